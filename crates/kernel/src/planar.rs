//! Segments and rings in a level's own coordinates, for the tools that look at a baked mesh. Heights are carried along,
//! and never measured. A bake works on the [lattice](crate::lattice) instead.

use crate::clip::{self, clip_with};
use crate::{ring, space};

/// X, Y and Z.
pub trait Point: Copy + Into<[f64; 3]> + From<[f64; 3]> {}

impl<P: Copy + Into<[f64; 3]> + From<[f64; 3]>> Point for P {}

/// The sides of a ring, as the segments that this module takes.
pub fn sides<T: Copy>(ring: &[T]) -> impl Iterator<Item = [T; 2]> {
    ring::sides(ring).map(Into::into)
}

/// The point at a fraction of the way along a segment.
pub fn between<P: Point>(segment: [P; 2], fraction: f64) -> P {
    clip::between(segment[0].into(), segment[1].into(), fraction).into()
}

/// Twice a triangle's area, positive if `c` is left of the line from `a` to `b`. The sign is exact.
#[inline]
pub fn turn<P: Into<[f64; 2]>>(a: P, b: P, c: P) -> f64 {
    let [a, b, c] = [a, b, c].map(Into::into).map(|[x, y]: [f64; 2]| robust::Coord { x, y });
    robust::orient2d(a, b, c)
}

/// Positive if the ring runs anticlockwise. It is reckoned from the ring's own corner, so that a level far from the
/// origin loses no digits.
pub fn area<P: Copy + Into<[f64; 2]>>(ring: &[P]) -> f64 {
    sides(ring).map(|[a, b]| turn(a, b, ring[0])).sum::<f64>() / 2.0
}

/// The mean of some points, which for the corners of a convex ring lies inside it. Of none, the origin.
#[inline]
pub fn middle<P: Point>(points: impl IntoIterator<Item = P>) -> P {
    let add = |(sum, count): ([f64; 3], f64), point: P| {
        let [x, y, z] = point.into();
        ([sum[0] + x, sum[1] + y, sum[2] + z], count + 1.0)
    };
    let (sum, count) = points.into_iter().fold(([0.0; 3], 0.0), add);
    sum.map(|sum| sum / count.max(1.0)).into()
}

/// The part of a ring where a linear `measure` is 0 or more.
pub fn clip<P: Point>(ring: &[P], measure: impl Fn(P) -> f64) -> Vec<P> {
    let mut kept = Vec::new();
    clip_with(ring, measure, |a, b, fraction| between([a, b], fraction), |corner| kept.push(corner));
    kept
}

/// The point of a segment that is nearest to `point`.
pub fn nearest_on<P: Point>(segment: [P; 2], point: P) -> P {
    let [a, b, point] = [segment[0], segment[1], point].map(|point| space::flat(point.into()));
    between(segment, space::fraction_nearest(a, b, point))
}

/// From a point to the nearest point of a segment.
pub fn distance_to<P: Point>(segment: [P; 2], point: P) -> f64 {
    space::distance(space::flat(point.into()), space::flat(nearest_on(segment, point).into()))
}

/// The point of `one` at which `other` crosses or touches it.
pub fn crossing<P: Point + Into<[f64; 2]>>(one: [P; 2], other: [P; 2]) -> Option<P> {
    let ([a, b], [c, d]) = (one.map(|end| turn(other[0], other[1], end)), other.map(|end| turn(one[0], one[1], end)));
    (a != b && a * b <= 0.0 && c * d <= 0.0).then(|| between(one, a / (a - b)))
}
