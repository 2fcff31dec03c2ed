//! Cuts a ring by a half-plane (Sutherland and Hodgman, "Reentrant Polygon Clipping", 1974).
//!
//! The ring need not be convex: every point of the half-plane keeps its winding number.

/// Calls `keep` with the corners of the part of `ring` where the linear function `depth` is not negative.
/// `between(a, b, fraction)` gives a point along a side.
#[inline]
pub fn clip_with<P: Copy>(
    ring: &[P],
    depth: impl Fn(P) -> f64,
    between: impl Fn(P, P, f64) -> P,
    mut keep: impl FnMut(P),
) {
    let Some((&first, rest)) = ring.split_first() else { return };
    let mut from = (first, depth(first));
    for to in rest.iter().map(|&corner| (corner, depth(corner))).chain([from]) {
        if from.1 >= 0.0 {
            keep(from.0);
        }
        if from.1 * to.1 < 0.0 {
            // Measured from the kept end, so that a side which two rings share is cut at one place.
            let (inner, outer) = if from.1 > 0.0 { (from, to) } else { (to, from) };
            keep(between(inner.0, outer.0, inner.1 / (inner.1 - outer.1)));
        }
        from = to;
    }
}

/// The part of `ring` where the linear function `depth` is not negative.
pub fn clip<const N: usize>(ring: &[[f64; N]], depth: impl Fn([f64; N]) -> f64) -> Vec<[f64; N]> {
    let mut kept = Vec::with_capacity(ring.len() + 1);
    clip_with(ring, depth, between, |corner| kept.push(corner));
    kept
}

/// `a` at a fraction of 0, and `b` at 1.
#[inline]
pub fn between<const N: usize>(a: [f64; N], b: [f64; N], fraction: f64) -> [f64; N] {
    std::array::from_fn(|k| a[k] + (b[k] - a[k]) * fraction)
}

#[cfg(test)]
mod tests {
    use super::*;

    const SQUARE: [[f64; 2]; 4] = [[0.0, 0.0], [4.0, 0.0], [4.0, 4.0], [0.0, 4.0]];

    #[test]
    fn a_cut_across_two_sides_adds_a_corner_on_each() {
        assert_eq!(clip(&SQUARE, |[x, _]| 1.0 - x), [[0.0, 0.0], [1.0, 0.0], [1.0, 4.0], [0.0, 4.0]]);
    }

    #[test]
    fn a_cut_through_corners_repeats_none() {
        assert_eq!(clip(&SQUARE, |[x, y]| x - y), [[0.0, 0.0], [4.0, 0.0], [4.0, 4.0]]);
    }

    #[test]
    fn a_side_is_cut_at_the_same_bits_whichever_way_it_runs() {
        let (a, b, depth) = ([0.1, 0.7], [9.3, 2.9], |[x, _]: [f64; 2]| 3.3 - x);
        assert_eq!(clip(&[a, b], depth)[1], clip(&[b, a], depth)[0]);
    }
}
