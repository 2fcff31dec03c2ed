//! Plain geometry, and what a level's shapes mean point by point.

use navbake_level::{Figure, Level, Point, Shape};

pub type P = [f64; 2];

pub fn turn(a: P, b: P, c: P) -> f64 {
    (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
}

pub fn distance(a: P, b: P) -> f64 {
    ((b[0] - a[0]).powi(2) + (b[1] - a[1]).powi(2)).sqrt()
}

pub fn between(a: P, b: P, share: f64) -> P {
    [a[0] + (b[0] - a[0]) * share, a[1] + (b[1] - a[1]) * share]
}

pub fn share_along(p: P, (a, b): (P, P)) -> f64 {
    ((p[0] - a[0]) * (b[0] - a[0]) + (p[1] - a[1]) * (b[1] - a[1])) / distance(a, b).powi(2).max(1e-300)
}

pub fn to_segment(p: P, (a, b): (P, P)) -> f64 {
    // Measured from `p`, which keeps it true far from the origin.
    let [from, to] = [a, b].map(|end| [end[0] - p[0], end[1] - p[1]]);
    distance([0.0; 2], between(from, to, share_along(p, (a, b)).clamp(0.0, 1.0)))
}

pub fn sides(ring: &[P]) -> impl Iterator<Item = (P, P)> + Clone {
    (0..ring.len()).map(|k| (ring[k], ring[if k + 1 == ring.len() { 0 } else { k + 1 }]))
}

pub fn area(ring: &[P]) -> f64 {
    sides(ring).map(|(a, b)| turn(ring[0], a, b)).sum::<f64>() / 2.0
}

fn winds(ring: &[Point], p: P) -> bool {
    let ring: Vec<P> = ring.iter().map(|point| [point.x, point.y]).collect();
    let crossing = |(a, b): (P, P)| {
        i32::from(a[1] <= p[1] && p[1] < b[1] && turn(a, b, p) > 0.0)
            - i32::from(b[1] <= p[1] && p[1] < a[1] && turn(a, b, p) < 0.0)
    };
    sides(&ring).map(crossing).sum::<i32>() != 0
}

/// Those of a line that have any length.
fn segments(points: &[Point]) -> impl Iterator<Item = (P, P)> {
    points.windows(2).map(|ends| ([ends[0].x, ends[0].y], [ends[1].x, ends[1].y])).filter(|(a, b)| a != b)
}

/// The distance to the nearest place where the rules let a shape's edge lie. All round a line's bend is such a place.
pub fn to_outline(shape: &Shape, p: P) -> f64 {
    let from = |point: &Point| distance([point.x, point.y], p);
    match &shape.figure {
        Figure::Polygon { outline, holes } => {
            let rings = [outline].into_iter().chain(holes);
            let edges = rings.flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)));
            edges.map(|(a, b)| to_segment(p, ([a.x, a.y], [b.x, b.y]))).fold(f64::INFINITY, f64::min)
        }
        Figure::Circle { centre, radius } => (radius - from(centre)).max(from(centre) - 1.1 * radius).max(0.0),
        Figure::Line { points, width } => {
            let to_box = |(a, b): (P, P)| {
                let along = ((share_along(p, (a, b)) - 0.5).abs() - 0.5) * distance(a, b);
                along.max(turn(a, b, p).abs() / distance(a, b) - width / 2.0).abs()
            };
            let to_bends = points.iter().filter(|_| points.len() > 2).map(|bend| (from(bend) - 0.55 * width).max(0.0));
            segments(points).map(to_box).chain(to_bends).fold(f64::INFINITY, f64::min)
        }
        _ => panic!("the heaps have no other figure"),
    }
}

/// The height of a shape that is level, or lies in the plane of its first three points.
pub fn height_on(shape: &Shape, p: P) -> f64 {
    match Vec::from_iter(shape.figure.points().take(3))[..] {
        [a, b, c] if a.z != b.z || b.z != c.z => {
            let weight = |u: &Point, v: &Point| turn([u.x, u.y], [v.x, v.y], p);
            let weights = [weight(b, c), weight(c, a), weight(a, b)];
            (weights[0] * a.z + weights[1] * b.z + weights[2] * c.z) / weights.iter().sum::<f64>()
        }
        ref points => points[0].z,
    }
}

/// The least and the greatest coordinates.
pub fn bounds(points: impl Iterator<Item = P>) -> [P; 2] {
    points.fold([[f64::INFINITY; 2], [f64::NEG_INFINITY; 2]], |[low, high], p| {
        [[0, 1].map(|k| low[k].min(p[k])), [0, 1].map(|k| high[k].max(p[k]))]
    })
}

/// `None` where the rules leave it open: just outside a circle. A line's round joins are left out.
pub fn covers(shape: &Shape, p: P) -> Option<bool> {
    match &shape.figure {
        Figure::Polygon { outline, holes } => Some(winds(outline, p) && !holes.iter().any(|hole| winds(hole, p))),
        Figure::Circle { centre, radius } => {
            let radii = distance([centre.x, centre.y], p) / radius;
            (!(1.0..1.1).contains(&radii)).then_some(radii < 1.0)
        }
        Figure::Line { points, width } => {
            let is_beside = |ends| (0.0..1.0).contains(&share_along(p, ends)) && to_segment(p, ends) < width / 2.0;
            Some(segments(points).any(is_beside))
        }
        _ => panic!("the heaps have no other figure"),
    }
}

pub fn any_covers<'a>(shapes: impl IntoIterator<Item = &'a Shape>, p: P) -> Option<bool> {
    shapes.into_iter().try_fold(false, |any, shape| Some(covers(shape, p)? || any))
}

pub fn is_ground(level: &Level, p: P) -> Option<bool> {
    Some(any_covers(&level.walkable, p)? && !any_covers(&level.obstacles, p)?)
}
