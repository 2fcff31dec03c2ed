//! The agent's margin, as a Minkowski sum.
//!
//! A ring is moved to its left as one raw curve. As a chain, that curve is the ring less a strip along each edge
//! and a wedge at each right turn, so a point has winding number 1 exactly if it is inside and no strip or wedge
//! covers it. One fill by the positive rule then gives the eroded region (Chen and McMains, 2005).

use geo::Centroid;
use i_overlay::core::fill_rule::FillRule;
use navbake_kernel::arc::round_corner;
pub(crate) use navbake_kernel::lattice::GUARD;
use navbake_kernel::lattice::{normal, outward};

use crate::agent::{self, AgentShape};
use crate::boolean::Booleans;
use crate::lattice::{
    Position, Ring, Vertex, corners, cross, difference, distance, is_axis_aligned, sides, snap, turn,
};

/// The agent's body in steps, turned half round: the places that a point of a wall forbids.
#[derive(Clone)]
pub(crate) enum Margin {
    None,
    Disc { radius: f64 },
    Convex { corners: Vec<Vertex>, centre: Vertex },
}

impl Margin {
    /// `exact` says that all walls are upright and were not moved by snapping, so that no guard is needed.
    pub(crate) fn new(agent: &AgentShape, step: f64, exact: bool) -> Self {
        if agent.radius() == 0.0 {
            return Self::None;
        }
        if agent.footprint().is_empty() {
            return Self::Disc { radius: (agent.radius() / step + if exact { 0.0 } else { GUARD }).ceil() };
        }
        let body: Vec<Position> = agent.footprint().iter().map(|corner| corner.map(|value| -value / step)).collect();
        let centre = agent::polygon(&body).centroid().map_or([0.0; 2], |point| [point.x(), point.y()]);
        let snapped = |points: &[Position]| -> Vec<Vertex> {
            let rounded: Vec<Position> = points.iter().map(|point| point.map(f64::round)).collect();
            agent::convex_hull(&rounded).into_iter().map(snap).collect()
        };
        let exact = exact
            && body.iter().flatten().all(|value| value.fract() == 0.0)
            && sides(&snapped(&body)).all(|(a, b)| is_axis_aligned(a, b));
        let corners = if exact { snapped(&body) } else { snapped(&guarded(&body)) };
        Self::Convex { corners, centre: snap(centre) }
    }

    /// A point inside the body, and the margin as seen from it. That point is the reference point where it can be.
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

    /// The clockwise chain of offsets round the corner `b`, from one wall's to the other's. Empty unless it juts.
    pub(crate) fn rim(&self, [a, b, c]: [Vertex; 3]) -> Vec<Vertex> {
        let mut rim = Vec::new();
        if turn(a, b, c) < 0 {
            rim.extend(self.offset_of(a, b));
            self.corner([a, b, c], &mut |by| rim.push(by));
            rim.extend(self.offset_of(b, c));
        }
        rim
    }

    /// As [`rim`](Self::rim), but all the way round from the wall between `a` and `b`.
    pub(crate) fn whole_rim(&self, a: Vertex, b: Vertex) -> Option<Vec<Vertex>> {
        let mut rim: Vec<Vertex> = match self {
            Self::None => return None,
            Self::Disc { radius } => {
                let (from, opposite) = (normal(a, b), normal(b, a));
                let chain = round_corner(from, opposite).chain(round_corner(opposite, from));
                chain.map(|normal| outward(normal.map(|value| radius * value))).collect()
            }
            Self::Convex { corners, .. } => corners.iter().rev().copied().collect(),
        };
        rim.push(rim[0]);
        Some(rim)
    }

    fn corner(&self, corner: [Vertex; 3], emit: &mut impl FnMut(Vertex)) {
        match self {
            Self::None => emit([0, 0]),
            Self::Disc { radius } => disc_corner(corner, *radius, emit),
            Self::Convex { corners, centre } => convex_corner(corner, corners, *centre, emit),
        }
    }

    /// The places for the agent at which its body lies wholly inside `region`.
    pub(crate) fn erode(&self, region: Vec<Ring>, booleans: &mut Booleans) -> Vec<Ring> {
        self.offset(region, FillRule::Positive, booleans)
    }

    /// The places for the agent at which its body overlaps `region`.
    pub(crate) fn dilate(&self, mut region: Vec<Ring>, booleans: &mut Booleans) -> Vec<Ring> {
        if !matches!(self, Self::None) {
            region.iter_mut().for_each(|ring| ring.reverse());
        }
        self.offset(region, FillRule::Negative, booleans)
    }

    /// Tells each corner of a ring's raw curve.
    pub(crate) fn trace(&self, ring: &Ring, mut emit: impl FnMut(Vertex)) {
        let bends: Ring = corners(ring).filter(|&[a, b, c]| turn(a, b, c) != 0).map(|[_, b, _]| b).collect();
        for corner in corners(&bends) {
            self.corner(corner, &mut |by| emit([corner[1][0] + by[0], corner[1][1] + by[1]]));
        }
    }

    fn offset(&self, region: Vec<Ring>, rule: FillRule, booleans: &mut Booleans) -> Vec<Ring> {
        if matches!(self, Self::None) {
            return region;
        }
        let curve = |ring: Ring| {
            let mut curve = Vec::with_capacity(2 * ring.len());
            self.trace(&ring, |corner| curve.push(corner));
            curve
        };
        booleans.fill(&region.into_iter().map(curve).collect::<Vec<_>>(), rule)
    }
}

/// The corner of `body` that is farthest to the left of the way from `a` to `b`.
fn leftmost(body: &[Vertex], a: Vertex, b: Vertex) -> usize {
    (0..body.len()).max_by_key(|&corner| cross(difference(b, a), body[corner].map(i64::from))).unwrap_or(0)
}

/// A convex polygon with each side moved outward by the guard.
fn guarded(body: &[Position]) -> Vec<Position> {
    let outward = |a: Position, b: Position| {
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
fn mitre(from: Position, to: Position) -> Position {
    let scale = 1.0 + from[0] * to[0] + from[1] * to[1];
    [(from[0] + to[0]) / scale, (from[1] + to[1]) / scale]
}

/// Emits the curve's vertices at the corner `b`, as offsets from it.
fn disc_corner([a, b, c]: [Vertex; 3], radius: f64, emit: &mut impl FnMut(Vertex)) {
    let lengths = [distance(a, b), distance(b, c)];
    let before = difference(b, a).map(|value| value as f64 / lengths[0]);
    let after = difference(c, b).map(|value| value as f64 / lengths[1]);
    let (from, to) = ([-before[1], before[0]], [-after[1], after[0]]);
    let mut emit_at = |normal: Position, along: Position, steps: f64| {
        emit(outward([0, 1].map(|axis| radius * normal[axis] + steps * along[axis])));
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

/// Emits the curve's vertices at the corner `b`, as offsets from it. Strips start at `centre`, inside the body.
fn convex_corner([a, b, c]: [Vertex; 3], body: &[Vertex], centre: Vertex, emit: &mut impl FnMut(Vertex)) {
    let (mut at, last) = (leftmost(body, a, b), leftmost(body, b, c));
    emit(body[at]);
    if turn(a, b, c) > 0 && at != last {
        emit(centre);
        return emit(body[last]);
    }
    while at != last {
        at = (at + body.len() - 1) % body.len();
        emit(body[at]);
    }
}
