//! Segments and rings in a level's own coordinates, for the tools that look at a baked mesh. Heights are carried along,
//! and never measured. A bake works on the [`Lattice`](crate::Lattice) instead.

/// X, Y and Z.
pub trait Point: Copy + Into<[f64; 3]> + From<[f64; 3]> {}

impl<P: Copy + Into<[f64; 3]> + From<[f64; 3]>> Point for P {}

/// Each corner with the next.
pub fn sides<T: Copy>(ring: &[T]) -> impl Iterator<Item = [T; 2]> {
    ring.iter().zip(ring.iter().cycle().skip(1)).map(|(&from, &to)| [from, to])
}

/// The point at a share of the way along a segment.
pub fn between<P: Point>(segment: [P; 2], share: f64) -> P {
    let [a, b]: [[f64; 3]; 2] = segment.map(Into::into);
    [0, 1, 2].map(|axis| a[axis] + (b[axis] - a[axis]) * share).into()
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

/// The part of a convex ring where a linear `measure` is 0 or more (Sutherland and Hodgman).
pub fn clip<P: Point>(ring: &[P], measure: impl Fn(P) -> f64) -> Vec<P> {
    let kept = |side: [P; 2]| {
        let [from, to] = side.map(&measure);
        [(from >= 0.0).then_some(side[0]), (from * to < 0.0).then(|| between(side, from / (from - to)))]
    };
    sides(ring).flat_map(kept).flatten().collect()
}

/// The point of a segment that is nearest to `point`.
pub fn nearest_on<P: Point>(segment: [P; 2], point: P) -> P {
    let [a, b, point]: [[f64; 3]; 3] = [segment[0], segment[1], point].map(Into::into);
    let (dx, dy) = (b[0] - a[0], b[1] - a[1]);
    let share = ((point[0] - a[0]) * dx + (point[1] - a[1]) * dy) / (dx * dx + dy * dy);
    between(segment, if share > 0.0 { share.min(1.0) } else { 0.0 })
}

/// From a point to the nearest point of a segment.
pub fn distance_to<P: Point>(segment: [P; 2], point: P) -> f64 {
    let [a, b]: [[f64; 3]; 2] = [nearest_on(segment, point), point].map(Into::into);
    let (dx, dy) = (b[0] - a[0], b[1] - a[1]);
    (dx * dx + dy * dy).sqrt()
}

/// The point of `one` at which `other` crosses or touches it.
pub fn crossing<P: Point + Into<[f64; 2]>>(one: [P; 2], other: [P; 2]) -> Option<P> {
    let ([a, b], [c, d]) = (one.map(|end| turn(other[0], other[1], end)), other.map(|end| turn(one[0], one[1], end)));
    (a != b && a * b <= 0.0 && c * d <= 0.0).then(|| between(one, a / (a - b)))
}
