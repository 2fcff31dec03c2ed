//! Refines the chain of points that was sampled along a border.

use navbake_kernel::space::{Flat, between, cross, distance, dot, minus, turn};

/// How far a wall is moved onto the ground, in cells. It keeps apart the two sides of a cliff or a thin wall.
pub(super) const WALL_INSET: f64 = 1.0 / 64.0;

/// Samples nearer to each other than this, in cells, are one.
pub(super) const WELD_DISTANCE: f64 = 0.03;

/// A point of a border, and the index of the side that found it, which is called its place.
pub(super) type Placed = (Flat, usize);

/// Where to start a closed border. Simplifying always keeps the start, so it should be a true corner. The farthest
/// point in some direction is one, unless a wall is square to that direction, so this takes one that designers do not
/// use.
pub(super) fn outermost(points: &[Placed]) -> usize {
    let reach = |&index: &usize| dot(points[index].0, [0.83, 0.56]);
    (0..points.len()).max_by(|a, b| reach(a).total_cmp(&reach(b))).unwrap_or(0)
}

/// Puts back the corners that fall between two samples. If `a b c` and `d e f` are straight runs at an angle, and their
/// lines meet within two cells beyond `c` and `d`, that point is added:
///
/// ```text
///   a---b---c . *
///               .
///               d
///               |
///               e
///               |
///               f
/// ```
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
        let fractions = [cross(minus(d, c), behind) / sine, cross(minus(d, c), ahead) / sine];
        let is_near = |fraction: f64, run: f64| (WELD_DISTANCE..2.0).contains(&(fraction * run));
        (is_near(fractions[0], distance(a, c)) && is_near(fractions[1], distance(d, f)))
            .then(|| between(a, c, 1.0 + fractions[0]))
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

/// Moves a closed wall to its left by [`WALL_INSET`]. Corners are mitred, and a sharp one is cut short.
pub(super) fn inset(samples: &[Placed]) -> Vec<Placed> {
    let count = samples.len();
    let left_of = |index: usize| {
        let (a, b) = (samples[index % count].0, samples[(index + 1) % count].0);
        [a[1] - b[1], b[0] - a[0]].map(|value| value / distance(a, b).max(1e-9))
    };
    let moved = samples.iter().enumerate().map(|(index, &(at, place))| {
        let (before, after) = (left_of(index + count - 1), left_of(index));
        let reach = WALL_INSET / (1.0 + dot(before, after)).max(0.3);
        ([0, 1].map(|k| at[k] + reach * (before[k] + after[k])), place)
    });
    moved.collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_corner_between_two_straight_runs_is_put_back() {
        let runs = [[1.0, 0.0], [2.0, 0.0], [3.0, 0.0], [4.0, 1.0], [4.0, 2.0], [4.0, 3.0]];
        let mut samples = Vec::from_iter(runs.into_iter().zip(0..));
        let sharp = sharpen(&samples, false);
        samples.insert(3, ([4.0, 0.0], 2));
        assert_eq!(sharp, samples);
    }

    #[test]
    fn a_curve_gets_no_corner() {
        let samples = Vec::from_iter((0..12).map(|k| ([k as f64, (k * k) as f64 / 8.0], k)));
        assert_eq!(sharpen(&samples, false), samples);
    }
}
