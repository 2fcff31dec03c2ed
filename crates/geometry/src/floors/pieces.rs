//! The convex pieces that a margin is made of, each as a beam of rays from a wall.

use crate::lattice::{Position, Ring, Vertex, clip, distance, sides, snap, turn, twice_area};

/// Pieces reach this many steps behind their wall and beyond their seam's ends, so that rounding leaves no crack.
const OVERLAP: f64 = 8.0;

/// The same beside a piece that is cut short, whose corners are rounded anew.
const SPREAD: f64 = 2.0;

/// What is this many steps from a wall or a seam is well clear of any overlap.
const CLEAR: f64 = 4.0 * OVERLAP;

pub(super) enum Piece {
    /// A wall, or the side of an obstacle, swept by an offset.
    Strip { ends: [Vertex; 2], by: Vertex, is_wall: bool },
    /// A triangle of a fan, anticlockwise from its apex.
    Blade([Vertex; 3]),
}

impl Piece {
    /// Its outline, anticlockwise. Of a strip, only the part between two shares of its wall and a little more.
    pub(super) fn ring(&self, shares: [f64; 2]) -> Ring {
        match *self {
            Self::Blade(triangle) => triangle.to_vec(),
            Self::Strip { ends: [a, b], by, .. } => {
                // Measured across the rays, which may leave the wall at a shallow angle.
                let slack = OVERLAP * distance([0, 0], by) / turn(a, b, plus(a, by)).max(1) as f64;
                let [a, b] = [shares[0] - slack, shares[1] + slack].map(|share| {
                    [0, 1].map(|k| a[k] + (f64::from(b[k] - a[k]) * share.clamp(0.0, 1.0)).round() as i32)
                });
                let back = by.map(|value| (-OVERLAP * f64::from(value) / distance([0, 0], by)).round() as i32);
                vec![a, plus(a, back), plus(b, back), b, plus(b, by), plus(a, by)]
            }
        }
    }

    /// The outline of the part that lies beyond a segment which its rays cross, and a little more. The rest could lie
    /// over other ground of the floor beyond, as a ramp's margin does over the ground beneath it.
    pub(super) fn outline_beyond(&self, [right, left]: [Position; 2]) -> Vec<Position> {
        let ring = self.outline([left, right].map(|at| self.share(at)));
        let mut ring = clip(&ring, |at| side((left, [right[0] - left[0], right[1] - left[1]]), at) + OVERLAP);
        for (end, inward) in [(right, 1.0), (left, -1.0)].into_iter().filter(|_| matches!(self, Self::Blade(_))) {
            // The overlap is added at the seam, so that it spreads as the rays that rounding lost there do.
            let wide = self.moved(end, -inward * OVERLAP, 0.0);
            ring = clip(&ring, |at| inward * side((wide, self.ray(wide)), at));
        }
        ring
    }

    /// Rounds the outline of a part. Its sides are moved apart, so that no crack opens between it and the next piece.
    pub(super) fn round(&self, outline: &[Position]) -> Ring {
        let &[.., from, to] = &self.outline([0.0, 1.0])[..] else { return Ring::new() };
        let middle = [0, 1].map(|k| outline.iter().map(|at| at[k]).sum::<f64>() / outline.len() as f64);
        let spread = |at: Position| {
            let is_on_front = side((from, [to[0] - from[0], to[1] - from[1]]), at) < 1.0;
            if is_on_front { at } else { self.moved(at, SPREAD.copysign(side((middle, self.ray(middle)), at)), 0.0) }
        };
        outline.iter().map(|&at| snap(spread(at))).collect()
    }

    /// As [`ring`](Self::ring), but strictly convex.
    fn outline(&self, shares: [f64; 2]) -> Vec<Position> {
        let (ring, corners) =
            (self.ring(shares), if let Self::Strip { .. } = self { &[1, 2, 4, 5][..] } else { &[0, 1, 2] });
        corners.iter().map(|&corner| ring[corner].map(f64::from)).collect()
    }

    /// What its rays cover, from a little behind their start, since an obstacle may stand on a seam.
    pub(super) fn beam(&self) -> Vec<Position> {
        let mut beam = self.outline([0.0, 1.0]);
        let triangle = match self {
            Self::Blade(triangle) => triangle,
            Self::Strip { ends, is_wall: true, .. } => {
                // A wall lies on no seam, but one may leave its end at a slight angle, just behind it.
                beam[..2].copy_from_slice(&ends.map(|end| end.map(f64::from)));
                return beam;
            }
            Self::Strip { ends: [a, b], by, .. } => {
                // Rays at a shallow angle must start farther back, to be as far behind the wall.
                let height = turn(*a, *b, plus(*a, *by)).max(1) as f64 / distance(*a, *b);
                let share = (SPREAD / height).min(1.0);
                if share * distance([0, 0], *by) > OVERLAP {
                    for (corner, end) in beam.iter_mut().zip([a, b]) {
                        *corner = [0, 1].map(|k| f64::from(end[k]) - share * f64::from(by[k]));
                    }
                }
                return beam;
            }
        };
        let (apex, source) = (beam[0], source(triangle));
        let across = [apex[1] - source[1], source[0] - apex[0]];
        beam[0] = source;
        let is_thin = libm::hypot(across[0], across[1]) > 2.0 * OVERLAP;
        if is_thin { clip(&beam, |at| side((apex, across), at) + OVERLAP) } else { beam }
    }

    /// All that the rays cover after they cross a segment, from its right end to its left, and a little more.
    /// `None` for one at their very start.
    pub(super) fn shadow(&self, [right, left]: [Position; 2]) -> Option<Ring> {
        let reach = match *self {
            Self::Strip { by, .. } => distance([0, 0], by),
            Self::Blade([apex, a, b]) => distance(apex, a).max(distance(apex, b)),
        };
        let ahead = |at: Position| match *self {
            Self::Strip { ends, .. } => {
                let [a, b] = ends.map(|end| end.map(f64::from));
                side((a, [b[0] - a[0], b[1] - a[1]]), at)
            }
            Self::Blade([apex, ..]) => libm::hypot(at[0] - f64::from(apex[0]), at[1] - f64::from(apex[1])),
        };
        let ([first, last], mut ends) = ([ahead(right), ahead(left)], [right, left]);
        if first.min(last) <= CLEAR {
            // A seam may start at the end of a strip's wall, and still hide what lies beyond the rest of it.
            if first.max(last) <= 2.0 * CLEAR || matches!(self, Self::Blade(_)) {
                return None;
            }
            let share = (CLEAR - first) / (last - first);
            ends[usize::from(last < first)] = [0, 1].map(|k| right[k] + share * (left[k] - right[k]));
        }
        // It is widened at the segment, so that it spreads with the rays, as the outline beyond a seam does.
        let (aside, far) = (OVERLAP / 2.0, 4.0 * reach);
        let (right, left) = (self.moved(ends[0], -aside, 0.0), self.moved(ends[1], aside, 0.0));
        let corners = [(right, -aside), (right, far), (left, far), (left, -aside)];
        Some(corners.into_iter().map(|(at, onward)| snap(self.moved(at, 0.0, onward))).collect())
    }

    /// A point moved to the left of its ray and along it, in steps.
    fn moved(&self, at: Position, leftward: f64, onward: f64) -> Position {
        let [x, y] = self.ray(at);
        let [x, y] = [x, y].map(|value| value / libm::hypot(x, y).max(1e-9));
        [at[0] + onward * x - leftward * y, at[1] + onward * y + leftward * x]
    }

    /// How wide a bundle of rays crosses a segment, in steps. Negative if its start is on their left.
    pub(super) fn width_across(&self, [right, left]: [Position; 2]) -> f64 {
        let [one, other] = [side((right, self.ray(right)), left), -side((left, self.ray(left)), right)];
        if one.abs() > other.abs() { one } else { other }
    }

    /// The part of `beam` that its rays reach after they cross a segment, from its right end to its left.
    pub(super) fn beyond(&self, beam: &[Position], [right, left]: [Position; 2]) -> Vec<Position> {
        let beam = clip(beam, |at| side((left, [right[0] - left[0], right[1] - left[1]]), at));
        clip(&clip(&beam, |at| side((right, self.ray(right)), at)), |at| -side((left, self.ray(left)), at))
    }

    /// The direction of the ray through a point.
    fn ray(&self, at: Position) -> Position {
        match self {
            Self::Strip { by, .. } => by.map(f64::from),
            Self::Blade(triangle) => [0, 1].map(|k| at[k] - source(triangle)[k]),
        }
    }

    /// How far along a strip's wall the ray through a point starts, from 0 to 1.
    fn share(&self, at: Position) -> f64 {
        let Self::Strip { ends, .. } = self else { return 0.0 };
        let [first, last] = ends.map(|end| side((at, self.ray(at)), end.map(f64::from)));
        if first == last { 0.0 } else { first / (first - last) }
    }
}

/// The point behind a blade's apex that its rays start from: so far behind that even those of a thin blade have some
/// width at the apex, where a seam may lie.
fn source(&[apex, right, left]: &[Vertex; 3]) -> Position {
    let ahead = [0, 1].map(|k| f64::from(right[k] - apex[k]) + f64::from(left[k] - apex[k]));
    let length = libm::hypot(ahead[0], ahead[1]).max(1.0);
    let behind = (2.0 * length / distance(right, left)).max(OVERLAP);
    [0, 1].map(|k| f64::from(apex[k]) - behind * ahead[k] / length)
}

/// The fan from `apex` to a clockwise chain of offsets.
pub(super) fn blades(apex: Vertex, rim: &[Vertex]) -> impl Iterator<Item = Piece> {
    let triangles = rim.windows(2).map(move |pair| [apex, plus(apex, pair[1]), plus(apex, pair[0])]);
    triangles.filter(|triangle| twice_area(triangle) > 0).map(Piece::Blade)
}

fn plus(vertex: Vertex, by: Vertex) -> Vertex {
    [vertex[0] + by[0], vertex[1] + by[1]]
}

/// How far a point is to the left of the line through `from` in a direction, in steps.
fn side((from, along): (Position, Position), at: Position) -> f64 {
    (along[0] * (at[1] - from[1]) - along[1] * (at[0] - from[0])) / libm::hypot(along[0], along[1]).max(1e-9)
}

/// Whether some of a segment lies well to the left of a seam.
pub(super) fn is_clear_of(seam: [Vertex; 2], segment: [Position; 2]) -> bool {
    let [a, b] = seam.map(|end| end.map(f64::from));
    segment.into_iter().any(|at| side((a, [b[0] - a[0], b[1] - a[1]]), at) > CLEAR)
}

/// The part of a segment that lies in a convex polygon. A speck holds none.
pub(super) fn within([from, to]: [Position; 2], polygon: &[Position]) -> Option<[Position; 2]> {
    let (mut first, mut last, mut count) = (0.0_f64, 1.0_f64, 0);
    for (a, b) in sides(polygon).filter(|(a, b)| (a[0] - b[0]).abs() + (a[1] - b[1]).abs() > 1e-3) {
        count += 1;
        let [start, end] = [from, to].map(|at| side((a, [b[0] - a[0], b[1] - a[1]]), at));
        match (start >= 0.0, end >= 0.0) {
            (false, false) => return None,
            (false, true) => first = first.max(start / (start - end)),
            (true, false) => last = last.min(start / (start - end)),
            (true, true) => {}
        }
    }
    (first < last && count >= 3).then(|| [first, last].map(|share| [0, 1].map(|k| from[k] + (to[k] - from[k]) * share)))
}
