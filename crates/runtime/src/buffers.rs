//! The lists that a query fills and lends out, and reuses.

use navbake_kernel::Vec2;
use navbake_mesh::Spot;
use navbake_search::scratch::{Queue, Stamped};

use crate::{PolygonId, Position};

/// A polygon that [`Query::polygons_in_range`](crate::Query::polygons_in_range) found.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ReachedPolygon {
    /// Which.
    pub polygon: PolygonId,
    /// The least cost of a path to any of its points, in the level's units.
    pub cost: f64,
}

/// An edge of open ground, which is on its left.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Wall {
    /// Where it starts.
    pub from: Position,
    /// Where it ends.
    pub to: Position,
}

/// Scratch for located goals.
#[derive(Default)]
pub(crate) struct Spots {
    pub(crate) found: Vec<Spot>,
    /// For each, its place among the goals as they were given.
    pub(crate) places: Vec<usize>,
    /// Straight distances to them in lattice units, with their places in `found`.
    pub(crate) order: Vec<(f64, usize)>,
    pub(crate) in_range: Vec<ReachedPolygon>,
    /// Boxes to draw random points from: a polygon, a corner and a size, with the area.
    pub(crate) windows: Vec<((u32, Vec2, Vec2), f64)>,
}

#[derive(Default)]
pub(crate) struct Nearby {
    pub(crate) seen: Stamped<()>,
    pub(crate) queue: Queue,
    /// The polygon of each entry in the queue.
    pub(crate) queued: Vec<u32>,
    pub(crate) walls: Vec<Wall>,
    pub(crate) polygons: Vec<PolygonId>,
}
