//! Where on a mesh an agent stands to be at something that has an extent, such as a zone or a warp.

use navbake_kernel::{clip, planar, space};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

/// A mesh's polygons, for finding footholds among them. Lengths are in the level's units.
pub struct Footholds {
    /// Each polygon's floor and corners.
    polygons: Vec<(usize, Vec<[f64; 3]>)>,
    tree: RTree<GeomWithData<Rectangle<[f64; 2]>, usize>>,
    /// How far from the mesh a query's end may be.
    reach: f64,
    /// Less than this is rounding.
    slack: f64,
}

/// A place in one polygon.
#[derive(Clone, Copy, Debug)]
pub struct Foothold {
    /// The polygon's index.
    pub polygon: usize,
    /// The place.
    pub at: [f64; 3],
    /// How much of the polygon the extent covers, in the level's units squared.
    pub area: f64,
}

impl Footholds {
    /// `polygons` are convex, each with its floor. `radius` is the agent's.
    pub fn new(polygons: Vec<(usize, Vec<[f64; 3]>)>, radius: f64) -> Self {
        let boxes = polygons.iter().enumerate().map(|(index, (_, ring))| {
            GeomWithData::new(
                Rectangle::from(AABB::from_points(&Vec::from_iter(ring.iter().copied().map(space::flat)))),
                index,
            )
        });
        let tree = RTree::bulk_load(boxes.collect());
        let whole = tree.root().envelope();
        let slack = if polygons.is_empty() { 0.0 } else { 1e-6 * space::distance(whole.lower(), whole.upper()) };
        Self { polygons, tree, reach: 1.5 * radius + slack, slack }
    }

    /// A foothold in each polygon that the extent covers, the largest first, on the floor nearest to `height`. If it
    /// covers none, those nearest to it within a query's reach: a door in a wall is reached from both its sides.
    ///
    /// The extent's outlines run one way, and its holes the other.
    pub fn of(&self, extent: &[Vec<[f64; 2]>], height: f64) -> Vec<Foothold> {
        let corners = extent.iter().flatten().flat_map(|at| [-self.reach, self.reach].map(|by| at.map(|own| own + by)));
        let corners = Vec::from_iter(corners);
        if corners.is_empty() {
            return Vec::new();
        }
        let mut near =
            Vec::from_iter(self.tree.locate_in_envelope_intersecting(AABB::from_points(&corners)).map(|own| own.data));
        near.sort_unstable();
        let mut found = Vec::from_iter(near.iter().filter_map(|&polygon| self.covered(polygon, extent)));
        if found.is_empty() {
            let nearest = Vec::from_iter(near.iter().filter_map(|&polygon| self.nearest(polygon, extent)));
            let least = nearest.iter().map(|own| own.1).fold(f64::INFINITY, f64::min);
            found
                .extend(nearest.into_iter().filter(|own| own.1 <= self.reach.min(least + self.slack)).map(|own| own.0));
        }
        let floor = |foothold: &Foothold| self.polygons[foothold.polygon].0;
        let rise = |foothold: &&Foothold| (foothold.at[2] - height).abs();
        let own_floor = found.iter().min_by(|a, b| rise(a).total_cmp(&rise(b))).map(floor);
        found.retain(|foothold| Some(floor(foothold)) == own_floor);
        found.sort_by(|a, b| b.area.total_cmp(&a.area));
        found
    }

    fn covered(&self, polygon: usize, extent: &[Vec<[f64; 2]>]) -> Option<Foothold> {
        let corners = &self.polygons[polygon].1;
        let sides = || planar::sides(corners).map(|side| side.map(space::flat));
        let cut = |ring: &Vec<[f64; 2]>| {
            sides().fold(ring.clone(), |ring, [a, b]| clip::clip(&ring, |at| planar::turn(a, b, at)))
        };
        let pieces = Vec::from_iter(extent.iter().map(cut).map(|ring| (planar::area(&ring), ring)));
        let area = pieces.iter().map(|piece| piece.0).sum::<f64>().abs();
        let (_, largest) = pieces.into_iter().max_by(|a, b| a.0.abs().total_cmp(&b.0.abs()))?;
        let width = area / planar::sides(&largest).map(|[a, b]| space::distance(a, b)).sum::<f64>();
        let [x, y, _] = planar::middle(largest.iter().map(|&[x, y]| [x, y, 0.0]));
        (width > self.slack).then(|| Foothold { polygon, at: [x, y, planar::middle(corners.iter().copied())[2]], area })
    }

    /// The polygon's nearest point to the extent's edge, and its distance.
    fn nearest(&self, polygon: usize, extent: &[Vec<[f64; 2]>]) -> Option<(Foothold, f64)> {
        let (corners, raised) = (&self.polygons[polygon].1, |[x, y]: [f64; 2]| [x, y, 0.0]);
        let is_inside = |&at: &[f64; 2]| {
            planar::sides(corners).all(|[a, b]| planar::turn(space::flat(a), space::flat(b), at) >= 0.0)
        };
        let inside = extent.iter().flatten().copied().filter(is_inside).map(|[x, y]| ([x, y, corners[0][2]], 0.0));
        let edges = extent.iter().flat_map(|ring| planar::sides(ring));
        let beside = edges.flat_map(|edge| {
            planar::sides(corners).flat_map(move |side| {
                let [a, b] = side.map(|end| planar::turn(edge[0], edge[1], space::flat(end)));
                let crossing = (a * b < 0.0).then(|| planar::between(side, a / (a - b)));
                let places = [side[0], planar::nearest_on(side, raised(edge[0]))].into_iter().chain(crossing);
                places.map(move |at| (at, planar::distance_to(edge.map(raised), at)))
            })
        });
        let (at, distance) = inside.chain(beside).min_by(|a, b| a.1.total_cmp(&b.1))?;
        // A point on the polygon's very edge may be found in another, across a gap of no width.
        let middle = planar::middle(corners.iter().copied());
        let inward = (self.slack / space::distance(space::flat(at), space::flat(middle))).min(1.0);
        Some((Foothold { polygon, at: planar::between([at, middle], inward), area: 0.0 }, distance))
    }
}
