//! Lattice points in polygons. Searches start from these alone, so that every test on the way is exact.

use navbake_kernel::Vec2;

use crate::mesh::Mesh;
use crate::position::Position;

/// A position that has to move by no more than this many lattice units is reported back as it was given.
pub(crate) const UNMOVED: f64 = 3.0;

/// A place on the mesh.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Spot {
    /// In `polygon` or on its edge.
    pub at: Vec2,
    pub polygon: u32,
    /// What the game is told: within a few lattice units of `at`.
    pub position: Position,
}

impl Mesh {
    #[inline]
    pub fn contains(&self, polygon: u32, at: Vec2) -> bool {
        self.sides(polygon).fold(true, |inside, (_, a, b)| inside & ((b - a).cross(at - a) >= 0.0))
    }

    /// How far a point is from a polygon on the ground plane, in lattice units.
    pub fn distance_to(&self, polygon: u32, at: Vec2) -> f64 {
        let to_edges = self.sides(polygon).map(|(_, a, b)| at.nearest_on(a, b).distance(at));
        if self.contains(polygon, at) { 0.0 } else { to_edges.fold(f64::INFINITY, f64::min) }
    }

    pub fn spot(&self, polygon: u32, at: Vec2) -> Spot {
        Spot { at, polygon, position: self.position_in(polygon, at) }
    }

    #[inline]
    pub(crate) fn unmoved(&self, polygon: u32, at: Vec2, position: Position) -> Spot {
        Spot { at, polygon, position: Position { z: self.position_in(polygon, at).z, ..position } }
    }

    /// As [`settle`](Self::settle), but from a polygon too thin to hold a lattice point there, it may go next door.
    pub fn settle_nearby(&self, polygon: u32, point: Vec2) -> Spot {
        let own = self.settle(polygon, point);
        let portals = self.portals_of(polygon).map(|portal| self.portal(portal));
        let mut beside =
            portals.filter(|portal| portal.zone_beyond == self.polygon(polygon).zone).filter_map(|portal| {
                let (right, left) = portal.segment();
                let on_portal = point.nearest_on(right, left);
                (on_portal.distance(point) <= UNMOVED).then(|| self.settle(portal.beyond, on_portal))
            });
        let is_near = |spot: &Spot| spot.at.distance(point) <= 2.0 * UNMOVED;
        if is_near(&own) { own } else { beside.find(is_near).unwrap_or(own) }
    }

    /// The spot for a point that lies in `polygon` or on its edge, but perhaps between lattice points.
    pub fn settle(&self, polygon: u32, point: Vec2) -> Spot {
        const AROUND: [[i32; 2]; 9] = [[0, 0], [1, 0], [-1, 0], [0, 1], [0, -1], [1, 1], [1, -1], [-1, 1], [-1, -1]];
        let inside_near = |point: Vec2| {
            AROUND.into_iter().map(|by| point.rounded() + by.into()).find(|&at| self.contains(polygon, at))
        };
        if let Some(at) = inside_near(point) {
            return Spot { at, ..self.spot(polygon, point) };
        }
        // In a sharp tip, go inward until there is room. A vertex is a lattice point if nothing nearer is.
        let corners = || self.ring(polygon).iter().map(|edge| Vec2::from(edge.at));
        let vertex = corners().min_by(|a, b| a.distance(point).total_cmp(&b.distance(point))).unwrap_or(point);
        let middle = corners().fold(Vec2::ZERO, |sum, corner| sum + corner) * (1.0 / corners().len() as f64);
        let strides = (1..27).map(|power| f64::from(1 << power)).take_while(|&stride| stride < vertex.distance(point));
        let mut inward = strides.map(|stride| point + (middle - point).normalised() * stride);
        self.spot(polygon, inward.find_map(inside_near).unwrap_or(vertex))
    }
}
