//! From a position to a lattice point in a polygon.
//!
//! Searches start from lattice points alone, so that every test on the way is exact.

use super::Layout;
use crate::terrain::Terrain;
use crate::{Place, Position, QueryError};
use navbake_kernel::vec2::Vec2;

/// A position this many steps off the mesh is on it but for rounding: about what an `f32` loses at the level's edge.
pub(crate) const ROUNDING: f64 = 32.0;

/// A position that has to move by no more than this many steps is reported back as it was given.
const UNMOVED: f64 = 3.0;

/// A step aside counts as this many up or down, so that a position under a ramp is not moved downhill.
const SIDEWAYS: f64 = 1.5;

/// A place on the mesh.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Spot {
    /// In `polygon` or on its edge.
    pub(crate) at: Vec2,
    pub(crate) polygon: u32,
    /// What the game is told: within a few steps of `at`.
    pub(crate) position: Position,
}

impl Layout {
    /// How far a position may be from the mesh and still be moved onto it, in steps.
    pub(crate) fn margin(&self) -> f64 {
        1.5 * self.metadata.radius / self.metadata.unit + ROUNDING
    }

    #[inline]
    pub(crate) fn contains(&self, polygon: u32, at: Vec2) -> bool {
        self.sides(polygon).fold(true, |inside, (_, a, b)| inside & ((b - a).cross(at - a) >= 0.0))
    }

    /// How far a point is from a polygon on the ground plane, in steps.
    pub(crate) fn distance_to(&self, polygon: u32, at: Vec2) -> f64 {
        let to_edges = self.sides(polygon).map(|(_, a, b)| at.nearest_on(a, b).distance(at));
        if self.contains(polygon, at) { 0.0 } else { to_edges.fold(f64::INFINITY, f64::min) }
    }

    pub(crate) fn spot(&self, polygon: u32, at: Vec2) -> Spot {
        Spot { at, polygon, position: self.position_in(polygon, at) }
    }

    /// The spot for a position on open ground, or within the agent's margin of it.
    #[inline]
    pub(crate) fn find_open(&self, place: Place, terrain: Terrain) -> Result<Option<Spot>, QueryError> {
        let Place { position, hint } = place;
        if let Some(hint) = hint
            && let Some(hint) = hint.live_index_in(self)?
            && let Some(spot) = self.beside(hint, position, terrain)?
        {
            return Ok(Some(spot));
        }
        self.nearest(position, self.margin(), |polygon| terrain.is_open(self.cell(polygon).zone))
    }

    /// As [`find_open`](Self::find_open), for a start.
    #[inline]
    pub(crate) fn locate(&self, place: Place, terrain: Terrain) -> Result<Spot, QueryError> {
        self.find_open(place, terrain)?.ok_or(QueryError::StartOffMesh)
    }

    /// As [`find_open`](Self::find_open), for a goal.
    #[inline]
    pub(crate) fn locate_goal(&self, place: Place, terrain: Terrain) -> Result<Spot, QueryError> {
        self.find_open(place, terrain)?.ok_or(QueryError::GoalOffMesh)
    }

    /// A start and a goal. A goal that is not finite is reported before a start that is off the mesh.
    #[inline]
    pub(crate) fn locate_ends(&self, from: Place, to: Place, terrain: Terrain) -> Result<[Spot; 2], QueryError> {
        self.finite_steps(to.position)?;
        Ok([self.locate(from, terrain)?, self.locate_goal(to, terrain)?])
    }

    pub(crate) fn range_in_steps(&self, range: f64) -> Result<f64, QueryError> {
        if range >= 0.0 {
            Ok(range / self.metadata.unit)
        } else {
            Err(QueryError::OutOfRange { rule: "a range must be 0 or more" })
        }
    }

    /// The spot for a position in the polygon `hint` or a neighbour, or on its edge but for rounding.
    fn beside(&self, hint: u32, position: Position, terrain: Terrain) -> Result<Option<Spot>, QueryError> {
        let exact = self.finite_steps(position)?;
        let is_open = |polygon: u32| terrain.is_open(self.cell(polygon).zone);
        let neighbours = self.portals_of(hint).map(|portal| self.portal(portal).beyond);
        let holds = |&polygon: &u32| self.contains(polygon, exact.rounded()) && is_open(polygon);
        if let Some(polygon) = std::iter::once(hint).chain(neighbours).find(holds) {
            return Ok(Some(self.unmoved(polygon, exact.rounded(), position)));
        }
        let mut on_edges = self.sides(hint).map(|(_, a, b)| exact.nearest_on(a, b));
        let on_edge = on_edges.find(|point| point.distance(exact) <= UNMOVED).filter(|_| is_open(hint));
        Ok(on_edge.map(|point| self.unmoved(hint, self.settle(hint, point).at, position)))
    }

    /// The position in steps. One absurdly far off is brought nearer along each axis, so that no product overflows.
    #[inline]
    pub(crate) fn finite_steps(&self, position: Position) -> Result<Vec2, QueryError> {
        if !(position.x.is_finite() && position.y.is_finite() && position.z.is_finite()) {
            return Err(QueryError::NotFinite);
        }
        let Vec2 { x, y } = self.to_steps(position);
        Ok(Vec2 { x: x.clamp(-1e15, 1e15), y: y.clamp(-1e15, 1e15) })
    }

    /// The nearest point within `reach` steps on the ground plane, among the polygons that `accepts` picks. Of floors
    /// that lie over each other, the position's height picks the nearest.
    #[inline]
    pub(crate) fn nearest(
        &self,
        position: Position,
        reach: f64,
        accepts: impl Fn(u32) -> bool,
    ) -> Result<Option<Spot>, QueryError> {
        let exact = self.finite_steps(position)?;
        let at = exact.rounded();
        let (mut best, mut least) = (None, f64::INFINITY);
        self.any_holding(at, |polygon| {
            if !(self.contains(polygon, at) && accepts(polygon)) {
                return false;
            }
            let spot = self.unmoved(polygon, at, position);
            let drop = self.drop(spot.position, position);
            if drop < least {
                (best, least) = (Some(spot), drop);
            }
            least <= ROUNDING
        });
        if least <= ROUNDING {
            return Ok(best);
        }
        Ok(self.nearest_on_edge(position, exact, [reach, least], accepts).or(best))
    }

    /// How far a position is above or below a point of the ground, in steps. Only ground with several heights can lie
    /// over itself, so on any other it is 0.
    #[inline]
    fn drop(&self, ground: Position, position: Position) -> f64 {
        if self.flat.is_some() { 0.0 } else { ((ground.z - position.z).abs() / self.metadata.unit).min(1e15) }
    }

    /// The point on an edge of the accepted ground whose weighted distance is least, if that is below `least`.
    #[cold]
    fn nearest_on_edge(
        &self,
        position: Position,
        exact: Vec2,
        [reach, mut least]: [f64; 2],
        accepts: impl Fn(u32) -> bool,
    ) -> Option<Spot> {
        let mut best = None;
        self.near(exact, reach.min(least / SIDEWAYS), |polygon, reach| {
            if !accepts(polygon) {
                return;
            }
            for (edge, a, b) in self.sides(polygon) {
                let point = exact.nearest_on(a, b);
                let aside = point.distance(exact);
                let beyond = || self.portals.get(self.edge(edge).portal as usize).map(|portal| portal.beyond);
                if aside > *reach || (self.flat.is_none() && aside > ROUNDING && beyond().is_some_and(&accepts)) {
                    continue;
                }
                let distance = SIDEWAYS * aside + self.drop(self.position_in(polygon, point), position);
                if distance <= least {
                    (best, least, *reach) = (Some((polygon, point)), distance, reach.min(distance / SIDEWAYS));
                }
            }
        });
        let spot = best.map(|(polygon, point)| self.settle_nearby(polygon, point))?;
        Some(if spot.at.distance(exact) <= UNMOVED { self.unmoved(spot.polygon, spot.at, position) } else { spot })
    }

    #[inline]
    fn unmoved(&self, polygon: u32, at: Vec2, position: Position) -> Spot {
        Spot { at, polygon, position: Position { z: self.position_in(polygon, at).z, ..position } }
    }

    /// As [`settle`](Self::settle), but from a polygon too thin to hold a lattice point there, it may step next door.
    pub(crate) fn settle_nearby(&self, polygon: u32, point: Vec2) -> Spot {
        let own = self.settle(polygon, point);
        let portals = self.portals_of(polygon).map(|portal| self.portal(portal));
        let mut beside = portals.filter(|portal| portal.zone_beyond == self.cell(polygon).zone).filter_map(|portal| {
            let (right, left) = portal.span();
            let on_portal = point.nearest_on(right, left);
            (on_portal.distance(point) <= UNMOVED).then(|| self.settle(portal.beyond, on_portal))
        });
        let is_near = |spot: &Spot| spot.at.distance(point) <= 2.0 * UNMOVED;
        if is_near(&own) { own } else { beside.find(is_near).unwrap_or(own) }
    }

    /// The spot for a point that lies in `polygon` or on its edge, but perhaps between lattice points.
    pub(crate) fn settle(&self, polygon: u32, point: Vec2) -> Spot {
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
