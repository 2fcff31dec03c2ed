//! Tells a tread from a ledge that is too narrow for a foot, such as the top of a skirting board.
//!
//! The cells cannot: either may fill part of one cell. So from the edge of the upper ground, this looks square out by
//! the least depth of a tread, and takes the ground that it finds there as what the agent steps up from.
//!
//! ```text
//!            ______ upper                ______ upper
//!           |                           |
//!      __x__|                          _|
//!     |                               |
//!   __|        a tread         ___x___|      a board: x lies on the floor, more than a step down
//! ```

use navbake_kernel::space::{Flat, between, distance, dot, flat, minus, turn};

use crate::grid::HEIGHT_TOLERANCE;
use crate::heightfield::Heightfield;
use crate::spans::{Clearance, CompactSpan};
use crate::tiles::Tile;
use crate::triangles::{Kind, Triangle};

/// The look keeps this far from the ends of an edge, in cells, so that it does not miss a tread that ends there too.
const END_GAP: f64 = 0.3;

/// The look is also taken this many treads' depths to each side, since the tread of a spiral stair is a wedge.
const ASIDE: f64 = 1.5;

/// Ground this many cells past an edge tells whether it is the edge of a step at all.
const HAIR: f64 = 0.005;

/// An edge in one cell is never farther than this from the middle of the next, in cells.
const NEAR: f64 = 1.6 + END_GAP;

/// What lies before an edge of the upper ground. Heights are in cells.
pub(crate) struct Foothold {
    /// From it up to the edge.
    pub(crate) rise: f64,
    pub(crate) height: f64,
    /// Whether it is walkable, and the lower span lies square before that edge, and not past its end.
    pub(crate) is_ahead: bool,
}

/// Some for each edge of the ground of `upper` that is near the middle of a cell beside it, and has lower ground before it.
pub(crate) fn footholds<'a>(
    tile: &'a Tile,
    solid: &'a Heightfield,
    (upper, clearance): (&CompactSpan, Clearance),
    lower: Flat,
) -> impl Iterator<Item = Foothold> + 'a {
    let [least, most] = clearance.ground.map(f64::from);
    let is_top = move |high: f64| (least - HEIGHT_TOLERANCE..=most).contains(&high);
    let tops = solid.spans_at(upper.middle()).filter(move |own| own.kind == Kind::Walkable && is_top(own.high.into()));
    let edges = tops.flat_map(|own| (0..3).map(|side| tile.triangles[own.triangle as usize].side(side)));
    let looks = edges.flat_map(|edge| [0.0, -ASIDE, ASIDE].map(|aside| (edge, aside * tile.gauge.tread)));
    looks.filter_map(move |([from, to], aside)| {
        let [a, b] = [from, to].map(flat);
        let (along, length) = (minus(b, a), distance(a, b));
        let (foot, gap) = (dot(minus(lower, a), along) / length, END_GAP.min(length / 2.0));
        let [nearest, edge] =
            [foot, foot + aside].map(|place| between(from, to, place.max(gap).min(length - gap) / length));
        let ground = |out: f64| {
            ground_at(tile, solid, [edge[0] + along[1] / length * out, edge[1] - along[0] / length * out], edge[2])
        };
        if distance(flat(nearest), lower) > NEAR
            || ground(HAIR).is_some_and(|own| own.0 > edge[2] - HEIGHT_TOLERANCE && own.1.kind == Kind::Walkable)
        {
            return None;
        }
        let (height, triangle) = ground(tile.gauge.tread)?;
        // Sloping ground is taken on to the edge, so that a step on a hill is as high as it was built.
        let rise = edge[2] - if triangle.kind == Kind::Walkable { triangle.plane().height(flat(edge)) } else { height };
        let is_ahead = triangle.kind == Kind::Walkable && turn(a, b, lower) < 0.0 && (0.0..=length).contains(&foot);
        (rise > HEIGHT_TOLERANCE).then_some(Foothold { rise, height, is_ahead })
    })
}

/// The highest face that looks up at a point, with its height there, of those no more than a step above `level`.
fn ground_at<'a>(tile: &'a Tile, solid: &Heightfield, at: Flat, level: f64) -> Option<(f64, &'a Triangle)> {
    let under = solid.spans_at(at).map(|own| &tile.triangles[own.triangle as usize]).filter(|triangle| {
        !triangle.is_vertical() && (0..3).map(|side| triangle.side(side).map(flat)).all(|[a, b]| turn(a, b, at) >= 0.0)
    });
    let heights = under.map(|triangle| (triangle.plane().height(at), triangle));
    heights.filter(|own| own.0 <= level + tile.gauge.step).max_by(|a, b| a.0.total_cmp(&b.0))
}
