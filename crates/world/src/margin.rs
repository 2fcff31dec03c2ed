//! The places at which the agent's body would overlap a convex shape. All rings are convex and anticlockwise.

use navbake_kernel::arc::round_corner;
use navbake_kernel::lattice::{GUARD, Vertex, convex_hull, normal, outward};
use navbake_kernel::ring::corners;
use navbake_mesh::Legend;

/// No margin reaches farther than this from its shape along an axis, in lattice units.
pub(crate) fn reach(legend: &Legend) -> f64 {
    let body = legend.footprint.as_flattened().iter().fold(legend.radius, |most, value| most.max(value.abs()));
    1.1 * body / legend.unit + 3.0 * GUARD
}

/// That of an obstacle, as a bake would cut it.
pub(crate) fn round_shape(legend: &Legend, shape: &[Vertex]) -> Vec<Vertex> {
    let Some(radius) = disc(legend, GUARD) else {
        // The guard makes an obstacle that touches a wall close the gap, however either was rounded.
        return sum(shape, &footprint(legend, GUARD / 2.0));
    };
    let rim = |[c, b, a]: [Vertex; 3]| {
        round_corner(normal(a, b), normal(b, c)).map(move |by| plus(b, outward(by.map(|value| radius * value))))
    };
    convex_hull(corners(shape).flat_map(rim).collect())
}

/// That of a stretch of the wall `whole`, and `guard` lattice units more. A short stretch has lost its direction to
/// rounding, so that is taken from the whole.
pub(crate) fn round_wall(legend: &Legend, [a, b]: [Vertex; 2], stretch: [Vertex; 2], guard: f64) -> Vec<Vertex> {
    let Some(radius) = disc(legend, guard) else { return sum(&stretch, &footprint(legend, guard)) };
    let [x, y] = normal(a, b);
    let half = round_corner([x, y], [y, -x]).chain(round_corner([y, -x], [-x, -y]));
    let offsets = half.flat_map(|by| [radius, -radius].map(|length| outward(by.map(|value| length * value))));
    sum(&stretch, &Vec::from_iter(offsets))
}

/// A shape with `slack` lattice units more along each axis.
pub(crate) fn padded(shape: &[Vertex], slack: i32) -> Vec<Vertex> {
    sum(shape, &[[-slack, -slack], [slack, -slack], [slack, slack], [-slack, slack]])
}

/// The radius in lattice units, unless the agent is a point or has a footprint.
fn disc(legend: &Legend, guard: f64) -> Option<f64> {
    (legend.footprint.is_empty() && legend.radius > 0.0).then(|| (legend.radius / legend.unit + guard).ceil())
}

/// The agent's body turned half round, and `guard` lattice units more.
fn footprint(legend: &Legend, guard: f64) -> Vec<Vertex> {
    let corners = legend.footprint.iter().map(|corner| corner.map(|value| (-value / legend.unit).round() as i32));
    padded(&Vec::from_iter(corners.chain(legend.footprint.is_empty().then_some([0; 2]))), guard as i32)
}

/// The Minkowski sum.
fn sum(one: &[Vertex], other: &[Vertex]) -> Vec<Vertex> {
    convex_hull(one.iter().flat_map(|&at| other.iter().map(move |&by| plus(at, by))).collect())
}

fn plus(at: Vertex, by: Vertex) -> Vertex {
    [at[0] + by[0], at[1] + by[1]]
}
