//! Refines the chain of points that was sampled along a border.

use crate::space::{Flat, between, cross, distance, dot, minus, turn};

/// How far a wall stands back from the true edge, in cells. It keeps apart the two sides of a cliff or a thin wall.
pub(super) const GAP: f64 = 1.0 / 64.0;

/// Samples nearer to each other than this, in cells, are one.
pub(super) const GRAIN: f64 = 0.03;

/// A point of a border, and the place of its side in a chain of sides.
pub(super) type Placed = (Flat, usize);

/// Where to start a closed border: its farthest point in an odd direction, which is a true corner.
pub(super) fn outermost(points: &[Placed]) -> usize {
    let reach = |&index: &usize| dot(points[index].0, [0.83, 0.56]);
    (0..points.len()).max_by(|a, b| reach(a).total_cmp(&reach(b))).unwrap_or(0)
}

/// Puts back the corners that fall between two samples, where two straight runs would meet.
pub(super) fn sharpen(samples: &[Placed], is_closed: bool) -> Vec<Placed> {
    let count = samples.len();
    let corner_after = |index: usize| {
        let [a, b, c, d, e, f] = [0, 1, 2, 3, 4, 5].map(|k| samples[(index + count + k - 2) % count].0);
        let is_straight = |a, b, c| distance(a, c) > 0.7 && turn(a, c, b).abs() < 0.01 * distance(a, c);
        let (ahead, behind) = (minus(c, a), minus(d, f));
        let sine = cross(ahead, behind);
        if sine.abs() < 0.2 * distance(a, c) * distance(d, f) || !is_straight(a, b, c) || !is_straight(d, e, f) {
            return None;
        }
        let shares = [cross(minus(d, c), behind) / sine, cross(minus(d, c), ahead) / sine];
        let is_near = |share: f64, run: f64| (GRAIN..2.0).contains(&(share * run));
        (is_near(shares[0], distance(a, c)) && is_near(shares[1], distance(d, f)))
            .then(|| between(a, c, 1.0 + shares[0]))
    };
    let mut sharp = Vec::with_capacity(count + 4);
    for (index, &(at, place)) in samples.iter().enumerate() {
        sharp.push((at, place));
        if count >= 6 && (is_closed || (2..count - 3).contains(&index)) {
            sharp.extend(corner_after(index).map(|corner| (corner, place)));
        }
    }
    sharp
}

/// Moves a closed wall to its left by [`GAP`].
pub(super) fn stand_back(samples: &[Placed]) -> Vec<Placed> {
    let count = samples.len();
    let left_of = |index: usize| {
        let (a, b) = (samples[index % count].0, samples[(index + 1) % count].0);
        [a[1] - b[1], b[0] - a[0]].map(|value| value / distance(a, b).max(1e-9))
    };
    let moved = samples.iter().enumerate().map(|(index, &(at, place))| {
        let (before, after) = (left_of(index + count - 1), left_of(index));
        let reach = GAP / (1.0 + dot(before, after)).max(0.3);
        ([0, 1].map(|k| at[k] + reach * (before[k] + after[k])), place)
    });
    moved.collect()
}
