//! The integer grid on which all geometry is exact.

pub(crate) use navbake_format::lattice::{Vertex, corners, cross, crossing, difference, distance, dot, sides, turn};
use rstar::primitives::Line;

/// A point in steps from the origin that need not be on the lattice.
pub(crate) type Position = [f64; 2];

/// A closed chain of vertices. Rings that bound a region keep it on their left.
pub(crate) type Ring = Vec<Vertex>;

/// The farthest that ground lies from the origin along an axis, in steps. A cross product of two differences then
/// stays within 2^53, which the runtime's `f64` arithmetic holds exactly.
pub(crate) const HALF_SPAN: f64 = (1 << 25) as f64;

/// A square grid whose step is a power of two, so that whole numbers, halves and quarters are not moved.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Lattice {
    /// The level's coordinates of the vertex (0, 0).
    pub origin: [f64; 2],
    /// The level's units in one step.
    pub step: f64,
}

impl Lattice {
    /// The finest lattice that spans the box from `low` to `high`.
    pub(crate) fn spanning(low: [f64; 2], high: [f64; 2]) -> Self {
        let extent = (high[0] - low[0]).max(high[1] - low[1]);
        let magnitude = low.iter().chain(&high).fold(0.0, |most: f64, value| most.max(value.abs()));
        // The slack is for shapes rounded outward. A step finer than `f64` tells apart would not map back exactly.
        let finest = (extent / (2.0 * HALF_SPAN - 64.0)).max(magnitude * f64::EPSILON).max(1e-30);
        let step = libm::ldexp(1.0, libm::frexp(finest).1);
        let origin = [0, 1].map(|axis| ((low[axis] + high[axis]) / 2.0 / step).round() * step);
        Self { origin, step }
    }

    /// A position of the level, in steps and not rounded.
    pub(crate) fn to_steps(self, position: [f64; 2]) -> [f64; 2] {
        [0, 1].map(|axis| (position[axis] - self.origin[axis]) / self.step)
    }

    /// A vertex in the level's coordinates.
    pub fn to_level(self, vertex: Vertex) -> [f64; 2] {
        [0, 1].map(|axis| self.origin[axis] + f64::from(vertex[axis]) * self.step)
    }
}

/// An edge as an R-tree holds it.
pub(crate) fn as_line((a, b): (Vertex, Vertex)) -> Line<Position> {
    Line::new(a.map(f64::from), b.map(f64::from))
}

/// The nearest vertex to a position.
pub(crate) fn snap(position: Position) -> Vertex {
    position.map(|value| value.round() as i32)
}

pub(crate) fn is_upright(a: Vertex, b: Vertex) -> bool {
    a[0] == b[0] || a[1] == b[1]
}

/// Twice the signed area, in square steps.
pub(crate) fn twice_area(ring: &[Vertex]) -> i128 {
    sides(ring).map(|(a, b)| i128::from(turn([0, 0], a, b))).sum()
}

/// The least and the greatest coordinates of any vertex.
pub(crate) fn bounds(rings: &[Ring]) -> Option<[Vertex; 2]> {
    let boxes = rings.iter().flatten().map(|&vertex| [vertex; 2]);
    boxes.reduce(|[low, high], [at, _]| [[0, 1].map(|k| low[k].min(at[k])), [0, 1].map(|k| high[k].max(at[k]))])
}

/// The part of a ring where the linear function `depth` is not negative (Sutherland and Hodgman, 1974). Every point
/// there keeps its winding number.
pub(crate) fn clip(ring: &[Position], depth: impl Fn(Position) -> f64) -> Vec<Position> {
    let mut clipped = Vec::with_capacity(ring.len() + 1);
    for (a, b) in sides(ring) {
        if depth(a) >= 0.0 {
            clipped.push(a);
        }
        if (depth(a) >= 0.0) != (depth(b) >= 0.0) {
            // Measured from the inner end, so that an edge shared by two rings is cut at one place.
            let (near, far) = if depth(a) >= 0.0 { (a, b) } else { (b, a) };
            let share = depth(near) / (depth(near) - depth(far));
            clipped.push([0, 1].map(|k| near[k] + share * (far[k] - near[k])));
        }
    }
    clipped
}
