//! Where the cheapest way between two points crosses a border between two costs: Snell's law.

use navbake_kernel::Vec2;

/// The fraction of the way along `border`, within `range`, that minimises the weighted distances to two points.
pub(crate) fn crossing(border: (Vec2, Vec2), range: [f64; 2], points: [(Vec2, f64); 2]) -> f64 {
    let along = border.1 - border.0;
    let squared = along.dot(along);
    // Each point's foot on the border and its height over it, in lengths of the border.
    let [near, far] = points.map(|(at, weight)| {
        ((at - border.0).dot(along) / squared, (along.cross(at - border.0) / squared).abs(), weight)
    });
    let clamp = |fraction: f64| fraction.max(range[0]).min(range[1]);
    let feet = [near.0.min(far.0), near.0.max(far.0)].map(clamp);
    let [mut low, mut high] = feet;
    let slope_and_curvature = |fraction: f64| {
        [near, far].into_iter().fold((0.0, 0.0), |sums, (foot, height, weight)| {
            let distance = ((fraction - foot) * (fraction - foot) + height * height).sqrt().max(1e-12);
            let pull = weight / distance;
            (sums.0 + pull * (fraction - foot), sums.1 + pull * height * height / (distance * distance))
        })
    };
    // The cost is convex, so Newton's method is safe once a bracket catches the guesses that overshoot.
    let tolerance = 1e-5 * (high - low);
    let mut fraction = (low + high) / 2.0;
    for _ in 0..20 {
        let (slope, curvature) = slope_and_curvature(fraction);
        let newton = fraction - slope / curvature;
        if (newton - fraction).abs() <= tolerance || high - low <= tolerance {
            break;
        }
        *(if slope > 0.0 { &mut high } else { &mut low }) = fraction;
        fraction = if low < newton && newton < high { newton } else { (low + high) / 2.0 };
    }
    // A foot or an end of the range is often the answer, and a point a hair off it would add a needless step to the
    // path.
    feet.into_iter().find(|end| (end - fraction).abs() <= 2.0 * tolerance).unwrap_or(fraction)
}

/// About what moving a crossing from `at` to its best place on a border would save, by one round of Newton's method.
#[inline]
pub(crate) fn likely_gain(border: (Vec2, Vec2), at: Vec2, points: [(Vec2, f64); 2]) -> f64 {
    let along = (border.1 - border.0).normalised();
    let (slope, curvature) = points.into_iter().fold((0.0, 0.0), |sums, (point, weight)| {
        let distance = point.distance(at).max(1.0);
        let cosine = (at - point).dot(along) / distance;
        (sums.0 + weight * cosine, sums.1 + weight * (1.0 - cosine * cosine) / distance)
    });
    let room = if slope > 0.0 { at - border.0 } else { border.1 - at }.dot(along);
    (0.5 * slope * slope / curvature).min(slope.abs() * room)
}
