//! The shape of the agent's margin: how far it moves a wall, and how it goes round a corner.
//!
//! The margin is the Minkowski sum of the walls and the agent's body, with a polygon round each arc. At each corner it
//! has one or more *spokes*, the offsets from the corner to the vertices of the offset curve.
//!
//! ```text
//!       reflex vertex        convex, with a mitre      convex, with short walls
//!     ------+.
//!            `+                 #   |                     #   |
//!     =====o  |                 #   +------               +---|---+     The curve loops through
//!          #  |                 o==========               o===+====     the corner itself.
//! ```

use geo::Centroid;
use navbake_kernel::arc::round_corner;
use navbake_kernel::lattice::{
    GUARD, Ring, Vertex, cross, difference, distance, is_axis_aligned, normal, outward, snap, turn,
};
use navbake_kernel::ring::{corners, sides};
use navbake_kernel::space::Flat;

use crate::agent::{self, AgentShape};

/// The places that one point of a wall forbids to the agent: its body turned half round, in lattice units.
#[derive(Clone)]
pub(crate) enum Margin {
    None,
    Disc { radius: f64 },
    Convex { corners: Vec<Vertex>, centre: Vertex },
}

impl Margin {
    /// `unit` is the lattice's. `exact` says that all walls are axis-aligned and were not moved by snapping. Otherwise
    /// the margin is wider by [`GUARD`].
    pub(crate) fn new(agent: &AgentShape, unit: f64, exact: bool) -> Self {
        if agent.radius() == 0.0 {
            return Self::None;
        }
        if agent.footprint().is_empty() {
            return Self::Disc { radius: (agent.radius() / unit + if exact { 0.0 } else { GUARD }).ceil() };
        }
        let body: Vec<Flat> = agent.footprint().iter().map(|corner| corner.map(|value| -value / unit)).collect();
        let centre = agent::polygon(&body).centroid().map_or([0.0; 2], |point| [point.x(), point.y()]);
        let snapped = |points: &[Flat]| -> Vec<Vertex> {
            let rounded: Vec<Flat> = points.iter().map(|point| point.map(f64::round)).collect();
            agent::convex_hull(&rounded).into_iter().map(snap).collect()
        };
        let exact = exact
            && body.iter().flatten().all(|value| value.fract() == 0.0)
            && sides(&snapped(&body)).all(|(a, b)| is_axis_aligned(a, b));
        let corners = if exact { snapped(&body) } else { snapped(&guarded(&body)) };
        Self::Convex { corners, centre: snap(centre) }
    }

    /// A point inside the body, and the margin as offsets from that point. It is the reference point if that is inside.
    pub(crate) fn about_pivot(&self) -> (Vertex, Self) {
        match self {
            Self::Convex { corners, centre } if sides(corners).any(|(a, b)| turn(a, b, [0, 0]) <= 0) => {
                let corners = corners.iter().map(|corner| [corner[0] - centre[0], corner[1] - centre[1]]).collect();
                (*centre, Self::Convex { corners, centre: [0, 0] })
            }
            _ => ([0, 0], self.clone()),
        }
    }

    /// How far the margin moves the wall from `a` to `b`. `None` for an agent of no size.
    pub(crate) fn offset_of(&self, a: Vertex, b: Vertex) -> Option<Vertex> {
        match self {
            Self::None => None,
            Self::Disc { radius } => Some(outward(normal(a, b).map(|value| radius * value))),
            Self::Convex { corners, .. } => Some(corners[leftmost(corners, a, b)]),
        }
    }

    /// No point of the margin lies farther from the walls along either axis, in lattice units.
    pub(crate) fn reach(&self) -> i32 {
        match self {
            Self::None => 0,
            Self::Disc { radius } => (1.1 * radius + 2.0 * GUARD) as i32,
            Self::Convex { corners, .. } => corners.iter().flatten().map(|value| value.abs()).max().unwrap_or(0),
        }
    }

    /// The spokes of the corner `b`. The angle of the ground there, rounded down, is `half_turns`: on floors that join
    /// it can be a whole turn or more, and the spokes then go round as far.
    pub(crate) fn spokes(&self, [a, b, c]: [Vertex; 3], half_turns: i32) -> Vec<Vertex> {
        let (mut spokes, mut wall) = (Vec::new(), [a, b]);
        let emit = &mut |spoke| spokes.push(spoke);
        for _ in 1..half_turns {
            self.round(wall, [wall[1], wall[0]], emit);
            wall.reverse();
        }
        if half_turns < 2 {
            self.corner([a, b, c], emit);
        } else if cross(difference(wall[1], wall[0]), difference(c, b)) < 0 {
            self.round(wall, [b, c], emit);
        }
        spokes
    }

    /// Emits the spokes for a right turn from one wall to another, by half a turn at most.
    fn round(&self, [a, b]: [Vertex; 2], [c, d]: [Vertex; 2], emit: &mut impl FnMut(Vertex)) {
        match self {
            Self::None => {}
            Self::Disc { radius } => {
                round_corner(normal(a, b), normal(c, d)).for_each(|by| emit(outward(by.map(|value| radius * value))));
            }
            Self::Convex { corners, .. } => clockwise(corners, leftmost(corners, a, b), leftmost(corners, c, d), emit),
        }
    }

    /// Emits the spokes of a corner with less than a whole turn of ground.
    fn corner(&self, corner: [Vertex; 3], emit: &mut impl FnMut(Vertex)) {
        match self {
            Self::None => emit([0, 0]),
            Self::Disc { radius } => disc_corner(corner, *radius, emit),
            Self::Convex { corners, centre } => convex_corner(corner, corners, *centre, emit),
        }
    }

    /// Emits each vertex of a ring's offset curve.
    pub(crate) fn trace(&self, ring: &Ring, mut emit: impl FnMut(Vertex)) {
        let bends: Ring = corners(ring).filter(|&[a, b, c]| turn(a, b, c) != 0).map(|[_, b, _]| b).collect();
        for corner in corners(&bends) {
            self.corner(corner, &mut |by| emit([corner[1][0] + by[0], corner[1][1] + by[1]]));
        }
    }
}

/// The corner of `body` that is farthest to the left of the way from `a` to `b`.
fn leftmost(body: &[Vertex], a: Vertex, b: Vertex) -> usize {
    (0..body.len()).max_by_key(|&corner| cross(difference(b, a), body[corner].map(i64::from))).unwrap_or(0)
}

/// A convex polygon with each side moved outward by the guard.
fn guarded(body: &[Flat]) -> Vec<Flat> {
    let outward = |a: Flat, b: Flat| {
        let length = libm::hypot(b[0] - a[0], b[1] - a[1]);
        [(b[1] - a[1]) / length, (a[0] - b[0]) / length]
    };
    let mut grown = Vec::new();
    for [a, b, c] in corners(body) {
        let (from, to) = (outward(a, b), outward(b, c));
        // One vertex a corner keeps the mesh small, but a needle's mitre would reach far.
        let is_needle = from[0] * to[0] + from[1] * to[1] < -0.99;
        let rim = if is_needle { round_corner(to, from).collect() } else { vec![mitre(from, to)] };
        grown.extend(rim.into_iter().map(|by| [b[0] + GUARD * by[0], b[1] + GUARD * by[1]]));
    }
    grown
}

/// Where the tangents to the unit circle at two normals meet.
fn mitre(from: Flat, to: Flat) -> Flat {
    let scale = 1.0 + from[0] * to[0] + from[1] * to[1];
    [(from[0] + to[0]) / scale, (from[1] + to[1]) / scale]
}

/// Emits a disc's spokes at the corner `b`.
fn disc_corner([a, b, c]: [Vertex; 3], radius: f64, emit: &mut impl FnMut(Vertex)) {
    let lengths = [distance(a, b), distance(b, c)];
    let before = difference(b, a).map(|value| value as f64 / lengths[0]);
    let after = difference(c, b).map(|value| value as f64 / lengths[1]);
    let (from, to) = ([-before[1], before[0]], [-after[1], after[0]]);
    let mut emit_at = |normal: Flat, along: Flat, length: f64| {
        emit(outward([0, 1].map(|axis| radius * normal[axis] + length * along[axis])));
    };
    if turn(a, b, c) < 0 {
        return round_corner(from, to).for_each(|normal| emit_at(normal, before, 0.0));
    }
    let (sin, cos) = (before[0] * after[1] - before[1] * after[0], before[0] * after[0] + before[1] * after[1]);
    // The two strips overlap in a kite. Where it takes at most half of each, the curve can skip its loop.
    let kite = radius * sin.max(sin / (1.0 + cos));
    if cos > -0.9 && 2.0 * kite <= lengths[0].min(lengths[1]) {
        return emit_at(mitre(from, to), before, 0.0);
    }
    // A slight turn makes a loop so thin that rounding could turn it inside out, which would leave a spike of
    // ground. Lengthening both strips gives it width.
    let overlap = if cos > 0.99 { GUARD } else { 0.0 };
    emit_at(from, before, overlap);
    emit_at([0.0; 2], before, overlap);
    emit_at([0.0; 2], after, -overlap);
    emit_at(to, after, -overlap);
}

/// Emits a footprint's spokes at the corner `b`. A loop goes through `centre`, a point inside the body.
fn convex_corner([a, b, c]: [Vertex; 3], body: &[Vertex], centre: Vertex, emit: &mut impl FnMut(Vertex)) {
    let (first, last) = (leftmost(body, a, b), leftmost(body, b, c));
    if turn(a, b, c) > 0 && first != last {
        [body[first], centre, body[last]].into_iter().for_each(emit);
    } else {
        clockwise(body, first, last, emit);
    }
}

/// Emits the corners of `body` from one to another, both included.
fn clockwise(body: &[Vertex], mut at: usize, last: usize, emit: &mut impl FnMut(Vertex)) {
    emit(body[at]);
    while at != last {
        at = (at + body.len() - 1) % body.len();
        emit(body[at]);
    }
}
