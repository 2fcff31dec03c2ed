//! `--max-gap`: lays a strip of ground across each narrow gap between two edges of the ground, before any cell is filled.
//! So a gap is measured exactly, at any angle.

use navbake_kernel::space::{Vector, between, bounds, cross, distance, dot, flat, minus};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use crate::grid::{HEIGHT_TOLERANCE, PLAN_TOLERANCE};
use crate::triangles::{Kind, NONE, Triangle, twins};

/// The most pairs of edges that may be near each other.
pub(crate) const MOST_PAIRS: usize = 32_000_000;

/// Adds the strips to `triangles`. `gap` and `step` are in cells. `None` if the edges pass [`MOST_PAIRS`].
pub(crate) fn bridge(triangles: &mut Vec<Triangle>, gap: f64, step: f64) -> Option<()> {
    let twins = twins(triangles, |triangle| (triangle.kind == Kind::Walkable).then_some(0));
    let walkable = triangles.iter().zip(&twins).filter(|own| own.0.kind == Kind::Walkable);
    let edges = Vec::from_iter(
        walkable.flat_map(|(own, twins)| (0..3).filter(|&side| twins[side] == NONE).map(|side| own.side(side))),
    );
    let boxed =
        |(index, edge): (usize, &[Vector; 2])| GeomWithData::new(Rectangle::from(AABB::from_points(edge)), index);
    let tree = RTree::bulk_load(edges.iter().enumerate().map(boxed).collect());
    let (reach, mut pairs) = ([gap + HEIGHT_TOLERANCE, gap + HEIGHT_TOLERANCE, step + HEIGHT_TOLERANCE], 0);
    for (index, &edge) in edges.iter().enumerate() {
        let [low, high] = bounds(edge);
        let near = AABB::from_corners(minus(low, reach), minus(high, reach.map(|own| -own)));
        for other in tree.locate_in_envelope_intersecting(near).map(|own| own.data) {
            pairs = Some(pairs + 1).filter(|&pairs| pairs <= MOST_PAIRS)?;
            if let Some([a, b, c, d]) = strip(edge, edges[other], index < other, [reach[0], reach[2]]) {
                let halves = [[a, b, c], [a, c, d]].map(|corners| Triangle::new(corners, Kind::Walkable));
                triangles.extend(halves.into_iter().filter(|half| !half.is_vertical()));
            }
        }
    }
    Some(())
}

/// The corners of the ground that reaches square out from `edge` to `other`, at the height of `edge`. Only the lower edge
/// of two has any, and of two at one height the one that `wins_ties`.
fn strip([a, b]: [Vector; 2], other: [Vector; 2], wins_ties: bool, [gap, step]: [f64; 2]) -> Option<[Vector; 4]> {
    let (length, along) = (distance(flat(a), flat(b)), minus(flat(b), flat(a)));
    let along = along.map(|own| own / length);
    // How far along the edge, out from it, and above it.
    let [from, to] = other.map(|end| {
        let offset = minus(flat(end), flat(a));
        [dot(offset, along), cross(offset, along), end[2] - between(a, b, dot(offset, along) / length)[2]]
    });
    // The other edge must face this one.
    (from[0] - to[0] > (from[1] - to[1]).abs()).then_some(())?;
    let mut range = [0.0_f64, 1.0];
    for (axis, [least, most]) in [[0.0, length], [PLAN_TOLERANCE, gap], [-step, step]].into_iter().enumerate() {
        let [first, last] = [least, most].map(|limit| (limit - from[axis]) / (to[axis] - from[axis]));
        range = match from[axis] == to[axis] {
            true => (least..=most).contains(&from[axis]).then_some(range)?,
            false => [range[0].max(first.min(last)), range[1].min(first.max(last))],
        };
    }
    let [far, near] = range.map(|fraction| between(from, to, fraction));
    let rise = far[2].midpoint(near[2]);
    let is_lower = rise > HEIGHT_TOLERANCE || (wins_ties && rise >= -HEIGHT_TOLERANCE);
    let corner = |place: f64, out: f64| {
        let [x, y, z] = between(a, b, place / length);
        [x + along[1] * out, y - along[0] * out, z]
    };
    (is_lower && far[0] - near[0] > PLAN_TOLERANCE)
        .then(|| [corner(near[0], 0.0), corner(near[0], near[1]), corner(far[0], far[1]), corner(far[0], 0.0)])
}
