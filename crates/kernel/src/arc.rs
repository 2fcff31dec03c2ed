//! Polygons that cover circles and arcs, and turns about a point. The trigonometry is libm's, which gives the same
//! bits on every platform.

use std::f64::consts::PI;

/// The widest turn, in radians, that one vertex of a rounded corner makes. It then lies within 1.095 radii.
const WIDEST_TURN: f64 = 48.0 * PI / 180.0;

/// A circle becomes a polygon with this many sides, which reaches 1.02 times its radius.
const CIRCLE_SIDES: u32 = 16;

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
