//! Exact tests on the file's lattice, and the rounding of curves. The baker and the runtime share them, so that an
//! obstacle carved in the game is the one that a bake would cut.

use std::f64::consts::PI;

/// A point of the lattice, in steps from its origin.
pub type Vertex = [i32; 2];

/// Steps added to the agent's margin to make up for snapping, welding and rounded crossings.
pub const GUARD: f64 = 4.0;

/// The widest turn, in radians, that one vertex of a rounded corner makes. It then lies within 1.095 radii.
const WIDEST_TURN: f64 = 48.0 * PI / 180.0;

/// A circle becomes a polygon with this many sides, which reaches 1.02 times its radius.
const CIRCLE_SIDES: u32 = 16;

/// The way from `from` to `to`, in steps.
pub fn difference(to: Vertex, from: Vertex) -> [i64; 2] {
    [i64::from(to[0]) - i64::from(from[0]), i64::from(to[1]) - i64::from(from[1])]
}

/// Positive if `v` points to the left of `u`.
pub fn cross(u: [i64; 2], v: [i64; 2]) -> i64 {
    u[0] * v[1] - u[1] * v[0]
}

/// Positive if the two point within a right angle of each other.
pub fn dot(u: [i64; 2], v: [i64; 2]) -> i64 {
    u[0] * v[0] + u[1] * v[1]
}

/// Twice the signed area of the triangle, in square steps: positive if `c` is left of the line from `a` to `b`.
pub fn turn(a: Vertex, b: Vertex, c: Vertex) -> i64 {
    cross(difference(b, a), difference(c, a))
}

/// In steps.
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

/// Each item of a closed chain with the one after it.
pub fn sides<T: Copy>(ring: &[T]) -> impl Iterator<Item = (T, T)> + Clone {
    (0..ring.len()).map(|k| (ring[k], ring[if k + 1 == ring.len() { 0 } else { k + 1 }]))
}

/// Each item of a closed chain between its two neighbours.
pub fn corners<T: Copy>(ring: &[T]) -> impl Iterator<Item = [T; 3]> {
    let count = ring.len();
    (0..count).map(move |i| [ring[(i + count - 1) % count], ring[i], ring[(i + 1) % count]])
}

/// Positive if the last point lies inside the circle through the first three, which turn left.
pub fn in_circle([a, b, c, d]: [Vertex; 4]) -> i128 {
    let [a, b, c] = [a, b, c].map(|vertex| difference(vertex, d));
    [(a, b, c), (b, c, a), (c, a, b)].into_iter().map(|(u, v, w)| i128::from(dot(u, u)) * i128::from(cross(v, w))).sum()
}

/// The pixel in which two segments cross, if each has an end strictly on either side of the other.
pub fn crossing(a: Vertex, b: Vertex, c: Vertex, d: Vertex) -> Option<Vertex> {
    let (from_a, from_b) = (turn(c, d, a), turn(c, d, b));
    if from_a.signum() * from_b.signum() >= 0 || turn(a, b, c).signum() * turn(a, b, d).signum() >= 0 {
        return None;
    }
    let (part, whole) = (i128::from(from_a.abs()), i128::from(from_a.abs()) + i128::from(from_b.abs()));
    let along = difference(b, a);
    Some([0, 1].map(|axis| a[axis] + (2 * part * i128::from(along[axis]) + whole).div_euclid(2 * whole) as i32))
}

/// Whether the segment meets the unit square about `centre`, which holds its low sides but not its high ones.
pub fn passes_pixel(a: Vertex, b: Vertex, centre: Vertex) -> bool {
    if (0..2).any(|axis| centre[axis] < a[axis].min(b[axis]) || centre[axis] > a[axis].max(b[axis])) {
        return false;
    }
    let along = difference(b, a);
    let (offset, half_width) = (2 * turn(a, b, centre), along[0].abs() + along[1].abs());
    // A segment that only grazes a corner meets the pixel at its low corner alone.
    offset.abs() < half_width || (offset.abs() == half_width && offset + cross(along, [-1, -1]) == 0)
}

/// Puts vertices that lie beside the edge from `a` to `b` in its order. Its reverse takes the same route.
pub fn sort_along([a, b]: [Vertex; 2], vertices: &mut [Vertex]) {
    vertices.sort_unstable_by_key(|&vertex| (dot(difference(vertex, a), difference(b, a)), turn(a, b, vertex)));
}

/// The vertices of a chain that goes clockwise round the unit circle, outside it, between the tangents at two
/// normals. A right angle takes two, as an octagon does.
pub fn round_corner(from: [f64; 2], to: [f64; 2]) -> impl Iterator<Item = [f64; 2]> {
    let angle = libm::atan2((from[0] * to[1] - from[1] * to[0]).abs(), from[0] * to[0] + from[1] * to[1]);
    let count = (angle / WIDEST_TURN).ceil().max(1.0) as u32;
    let slope = libm::tan(angle / f64::from(2 * count));
    (0..count).map(move |index| {
        // The last is reckoned from its own wall, so that an upright wall's margin is exact at both ends.
        if index + 1 == count {
            return [to[0] - slope * to[1], to[1] + slope * to[0]];
        }
        let [cos, sin] = heading(angle * f64::from(index) / f64::from(count));
        let normal = [from[0] * cos + from[1] * sin, from[1] * cos - from[0] * sin];
        [normal[0] + slope * normal[1], normal[1] - slope * normal[0]]
    })
}

/// A polygon that covers a circle, anticlockwise.
pub fn circle(centre: [f64; 2], radius: f64) -> Vec<[f64; 2]> {
    let half_side = PI / f64::from(CIRCLE_SIDES);
    let reach = radius / libm::cos(half_side);
    let headings = (0..CIRCLE_SIDES).map(|corner| heading(f64::from(2 * corner + 1) * half_side));
    headings.map(|[cos, sin]| [centre[0] + reach * cos, centre[1] + reach * sin]).collect()
}

/// The cosine and sine of an angle in radians, alike on every platform.
pub fn heading(angle: f64) -> [f64; 2] {
    let (sin, cos) = libm::sincos(angle);
    [cos, sin]
}

/// A point turned about the origin to a [`heading`].
pub fn turned([x, y]: [f64; 2], [cos, sin]: [f64; 2]) -> [f64; 2] {
    [x * cos - y * sin, x * sin + y * cos]
}
