//! The integer grid on which all baking and carving is exact.
//!
//! Every point of a level is snapped to it once. From then on each test of sides is the sign of an integer, and needs
//! no tolerance. The grid's spacing is called a *lattice unit*.

use crate::ring::sides;

/// A point of the lattice, in lattice units from its origin.
pub type Vertex = [i32; 2];

/// A closed chain of vertices. Rings that bound a region keep it on their left.
pub type Ring = Vec<Vertex>;

/// The farthest that ground lies from the origin along an axis, in lattice units. A cross product of two differences
/// then stays within 2^53, which `f64` holds exactly.
pub const HALF_SPAN: f64 = (1 << 25) as f64;

/// Lattice units added to the agent's margin to make up for snapping, welding and rounded crossings.
pub const GUARD: f64 = 4.0;

/// A square grid whose spacing is a power of two, so that whole numbers, halves and quarters are not moved.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Lattice {
    /// The level's coordinates of the vertex (0, 0).
    pub origin: [f64; 2],
    /// The level's units in one lattice unit.
    pub unit: f64,
}

impl Lattice {
    /// The finest lattice that spans the box from `low` to `high`.
    pub fn spanning(low: [f64; 2], high: [f64; 2]) -> Self {
        let extent = (high[0] - low[0]).max(high[1] - low[1]);
        let magnitude = low.iter().chain(&high).fold(0.0, |most: f64, value| most.max(value.abs()));
        // The slack is for shapes rounded outward. A unit finer than `f64` tells apart would not map back exactly.
        let finest = (extent / (2.0 * HALF_SPAN - 64.0)).max(magnitude * f64::EPSILON).max(1e-30);
        let unit = libm::ldexp(1.0, libm::frexp(finest).1);
        let origin = [0, 1].map(|axis| ((low[axis] + high[axis]) / 2.0 / unit).round() * unit);
        Self { origin, unit }
    }

    /// A position of the level, in lattice units and not rounded.
    pub fn to_units(self, position: [f64; 2]) -> [f64; 2] {
        [0, 1].map(|axis| (position[axis] - self.origin[axis]) / self.unit)
    }

    /// A vertex in the level's coordinates.
    pub fn to_level(self, vertex: Vertex) -> [f64; 2] {
        [0, 1].map(|axis| self.origin[axis] + f64::from(vertex[axis]) * self.unit)
    }
}

/// The way from `from` to `to`, in lattice units.
#[inline]
pub fn difference(to: Vertex, from: Vertex) -> [i64; 2] {
    [i64::from(to[0]) - i64::from(from[0]), i64::from(to[1]) - i64::from(from[1])]
}

/// Positive if `v` points to the left of `u`.
#[inline]
pub fn cross(u: [i64; 2], v: [i64; 2]) -> i64 {
    u[0] * v[1] - u[1] * v[0]
}

/// Positive if the two point within a right angle of each other.
#[inline]
pub fn dot(u: [i64; 2], v: [i64; 2]) -> i64 {
    u[0] * v[0] + u[1] * v[1]
}

/// Twice the signed area of the triangle, in square lattice units: positive if `c` is left of the line from `a` to `b`.
#[inline]
pub fn turn(a: Vertex, b: Vertex, c: Vertex) -> i64 {
    cross(difference(b, a), difference(c, a))
}

/// In lattice units.
#[inline]
pub fn distance(a: Vertex, b: Vertex) -> f64 {
    let along = difference(b, a);
    (dot(along, along) as f64).sqrt()
}

/// Of length 1, to the left of the way from `a` to `b`.
pub fn normal(a: Vertex, b: Vertex) -> [f64; 2] {
    let [x, y] = difference(b, a).map(|value| value as f64 / distance(a, b));
    [-y, x]
}

/// Rounds an offset away from zero.
pub fn outward(offset: [f64; 2]) -> Vertex {
    offset.map(|value| value.abs().ceil().copysign(value) as i32)
}

/// Positive if the last point lies inside the circle through the first three, which turn left.
#[inline]
pub fn in_circle([a, b, c, d]: [Vertex; 4]) -> i128 {
    let [a, b, c] = [a, b, c].map(|vertex| difference(vertex, d));
    [(a, b, c), (b, c, a), (c, a, b)].into_iter().map(|(u, v, w)| i128::from(dot(u, u)) * i128::from(cross(v, w))).sum()
}

/// The pixel in which two segments cross, if each has an end strictly on either side of the other.
#[inline]
pub fn crossing(a: Vertex, b: Vertex, c: Vertex, d: Vertex) -> Option<Vertex> {
    let (from_a, from_b) = (turn(c, d, a), turn(c, d, b));
    if from_a.signum() * from_b.signum() >= 0 || turn(a, b, c).signum() * turn(a, b, d).signum() >= 0 {
        return None;
    }
    let (part, whole) = (i128::from(from_a.abs()), i128::from(from_a.abs()) + i128::from(from_b.abs()));
    let along = difference(b, a);
    Some([0, 1].map(|axis| a[axis] + (2 * part * i128::from(along[axis]) + whole).div_euclid(2 * whole) as i32))
}

/// The nearest vertex to a position in lattice units.
pub fn snap(position: [f64; 2]) -> Vertex {
    position.map(|value| value.round() as i32)
}

/// Whether an edge runs along X or along Y.
pub fn is_axis_aligned(a: Vertex, b: Vertex) -> bool {
    a[0] == b[0] || a[1] == b[1]
}

/// Twice the signed area, in square lattice units.
pub fn twice_area(ring: &[Vertex]) -> i128 {
    sides(ring).map(|(a, b)| i128::from(turn([0, 0], a, b))).sum()
}

/// Anticlockwise, with no straight corner (Andrew, 1979).
pub fn convex_hull(mut points: Vec<Vertex>) -> Vec<Vertex> {
    points.sort_unstable();
    points.dedup();
    let mut ring = Vec::with_capacity(points.len());
    for _ in 0..2 {
        let start = ring.len();
        for &point in &points {
            while matches!(ring[start..], [.., a, b] if turn(a, b, point) <= 0) {
                ring.pop();
            }
            ring.push(point);
        }
        ring.pop();
        points.reverse();
    }
    ring
}
