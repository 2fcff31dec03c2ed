//! The kernel's lattice, and its edges as an R-tree holds them.

pub(crate) use navbake_kernel::clip::clip;
pub use navbake_kernel::lattice::Lattice;
pub(crate) use navbake_kernel::lattice::{
    HALF_SPAN, Ring, Vertex, cross, crossing, difference, distance, dot, is_axis_aligned, snap, turn, twice_area,
};
pub(crate) use navbake_kernel::ring::{corners, sides};
use rstar::primitives::Line;

/// A point in lattice units from the origin that need not be on the lattice.
pub(crate) type Position = [f64; 2];

/// An edge as an R-tree holds it.
pub(crate) fn as_line((a, b): (Vertex, Vertex)) -> Line<Position> {
    Line::new(a.map(f64::from), b.map(f64::from))
}

/// The least and the greatest coordinates of any vertex.
pub(crate) fn bounds(rings: &[Ring]) -> Option<[Vertex; 2]> {
    let boxes = rings.iter().flatten().map(|&vertex| [vertex; 2]);
    boxes.reduce(|[low, high], [at, _]| [[0, 1].map(|k| low[k].min(at[k])), [0, 1].map(|k| high[k].max(at[k]))])
}
