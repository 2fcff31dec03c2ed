//! Lays the strips and fans of a ring of walls, each on the floor where its rays start.
//!
//! Between a wall and its front lies a quadrilateral, which ends at the spokes of the wall's two corners. The rays from
//! the wall sweep its middle. Where a spoke leans outward, rays from the corner sweep the rest.
//!
//! ```text
//!     +----+----------------+----+
//!      \   :  ^   ^   ^   ^ :   /   a spoke
//!       \  :  |   |   |   | :  /
//!        `-o================o-'
//! ```

use navbake_kernel::lattice::Vertex;

use super::cells::{Convex, Piece, Rays};
use crate::margin::Margin;
use crate::walls::{Bearing, Corner};

/// How far even the smallest agent keeps from a corner with a whole turn of ground round it, in lattice units. Searches
/// take every corner to have less than a whole turn, and rounding could close a smaller notch.
const NOTCH: i32 = 8;

/// Calls `emit` with each piece and the floor that it starts on.
pub(super) fn lay(corners: &[Corner], margin: &Margin, emit: &mut impl FnMut(u32, Piece)) {
    let count = corners.len();
    let at = |index: usize| corners[index % count].at;
    let points = |index: usize| [at(index + count - 1), at(index), at(index + 1)];
    let spokes_at = |(index, corner): (usize, &Corner)| {
        let [a, b, c] = points(index);
        if corner.is_unbroken() || corner.is_reflex() {
            return margin.spokes([a, b, c], corner.angle.half_turns());
        }
        // A mitre leaves half the corner to the other strip, so strips that do not meet must end square.
        margin.offset_of(a, b).into_iter().chain(margin.offset_of(b, c)).collect()
    };
    let spokes = Vec::from_iter(corners.iter().enumerate().map(spokes_at));

    for (index, from) in corners.iter().enumerate() {
        let (next, own) = ((index + 1) % count, &spokes[index]);
        let (to, [_, a, b]) = (&corners[next], points(index));
        let (Some(floor), Some(by), Some(&first), Some(&last)) =
            (from.floor, margin.offset_of(a, b), own.last(), spokes[next].first())
        else {
            continue;
        };
        let Some(shape) = Convex::round(&[a, b, plus(b, last), plus(a, first)]) else { continue };
        if let Some(strip) = shape.clone().left_of([plus(a, by), a]).and_then(|rest| rest.left_of([b, plus(b, by)])) {
            emit(floor, Piece { shape: strip, rays: Rays::Along(by) });
        }
        let (leaving, arriving) = (from.angle.nearest(by), to.angle.zero().nearest(by));
        lay_fan(from, &shape, [leaving.nearest(first), leaving], emit);
        lay_fan(to, &shape, [arriving, arriving.nearest(last)], emit);

        if to.is_reflex() {
            lay_rim(to, arriving.nearest(last), spokes[next].iter().copied(), emit);
        }
    }
}

/// Cuts a notch at each corner that has a whole turn of ground round it, or so nearly that rounding might make it one.
/// A margin that reaches farther has done that already.
pub(super) fn lay_notches(corners: &[Corner], margin: &Margin, emit: &mut impl FnMut(u32, Piece)) {
    let is_small = margin.reach() <= 3 * NOTCH;
    for corner in
        corners.iter().filter(|corner| is_small && corner.sectors.len() > 1 && corner.angle.is_nearly_whole_turn())
    {
        let diamond = [[NOTCH, 0], [0, -NOTCH], [-NOTCH, 0], [0, NOTCH]];
        // From a lap before the first wall, until past the second.
        let count = 2 * corner.angle.half_turns() as usize + 8;
        let start = corner.angle.zero().after(diamond[0].map(i64::from)).lap_before();
        lay_rim(corner, start, diamond.into_iter().cycle().take(count), emit);
    }
}

/// Lays a triangle between each two of a corner's spokes, of which the first has the bearing `start`.
fn lay_rim(
    corner: &Corner,
    start: Bearing,
    mut spokes: impl Iterator<Item = Vertex>,
    emit: &mut impl FnMut(u32, Piece),
) {
    let Some(first) = spokes.next() else { return };
    let mut from = (first, start);
    for spoke in spokes {
        let to = (spoke, from.1.nearest(spoke));
        if let Some(shape) = Convex::round(&[corner.at, plus(corner.at, from.0), plus(corner.at, to.0)]) {
            lay_fan(corner, &shape, [from.1, to.1], emit);
        }
        from = to;
    }
}

/// Lays the part of `shape` that lies clockwise between two bearings from a corner, sector by sector.
fn lay_fan(corner: &Corner, shape: &Convex, [from, to]: [Bearing; 2], emit: &mut impl FnMut(u32, Piece)) {
    let ray = |bearing: Bearing| plus(corner.at, bearing.direction());
    let mut start = corner.angle.zero();
    for &(floor, end) in &corner.sectors {
        let (first, last) =
            (if start.is_before(from) { from } else { start }, if to.is_before(end) { to } else { end });
        if first.is_before(last)
            && let Some(rest) = shape.clone().left_of([ray(first), corner.at])
            && let Some(shape) = rest.left_of([corner.at, ray(last)])
        {
            emit(floor, Piece { shape, rays: Rays::From(corner.at) });
        }
        start = end;
    }
}

fn plus(vertex: Vertex, by: Vertex) -> Vertex {
    [vertex[0] + by[0], vertex[1] + by[1]]
}
