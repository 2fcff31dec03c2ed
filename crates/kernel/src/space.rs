//! Points, planes and convex polygons in space.

pub use crate::clip::between;
use crate::clip::clip_with;
use crate::ring::sides;

/// X, Y and the height Z.
pub type Vector = [f64; 3];

/// X and Y.
pub type Flat = [f64; 2];

/// Drops the height.
#[inline]
pub fn flat([x, y, _]: Vector) -> Flat {
    [x, y]
}

/// From `b` to `a`.
pub fn minus<const N: usize>(a: [f64; N], b: [f64; N]) -> [f64; N] {
    std::array::from_fn(|k| a[k] - b[k])
}

/// The dot product.
pub fn dot<const N: usize>(a: [f64; N], b: [f64; N]) -> f64 {
    (0..N).map(|k| a[k] * b[k]).sum()
}

/// The same on every platform.
pub fn length<const N: usize>(a: [f64; N]) -> f64 {
    dot(a, a).sqrt()
}

/// On the ground plane.
#[inline]
pub fn distance(a: Flat, b: Flat) -> f64 {
    length(minus(a, b))
}

/// Positive if `b` points to the left of `a`.
#[inline]
pub fn cross(a: Flat, b: Flat) -> f64 {
    a[0] * b[1] - a[1] * b[0]
}

/// Twice the signed area of a triangle: positive if `point` is left of the line from `a` to `b`.
#[inline]
pub fn turn(a: Flat, b: Flat, point: Flat) -> f64 {
    cross(minus(b, a), minus(point, a))
}

/// How far along the segment from `a` to `b` its nearest point to `point` is, from 0 to 1.
#[inline]
pub fn fraction_nearest(a: Flat, b: Flat, point: Flat) -> f64 {
    let along = minus(b, a);
    let fraction = dot(minus(point, a), along) / dot(along, along);
    if fraction > 0.0 { fraction.min(1.0) } else { 0.0 }
}

/// A point just to the left of the middle of a segment.
pub fn just_left_of(a: Flat, b: Flat) -> Flat {
    let [x, y] = between(a, b, 0.5);
    [x - 1e-6 * (b[1] - a[1]), y + 1e-6 * (b[0] - a[0])]
}

/// Positive if the ring runs anticlockwise.
pub fn area(ring: &[Flat]) -> f64 {
    sides(ring).map(|(a, b)| turn(ring[0], a, b)).sum::<f64>() / 2.0
}

/// Whether a point is inside a ring, by the even-odd rule.
pub fn holds(ring: &[Flat], at: Flat) -> bool {
    encloses(sides(ring), at)
}

/// The same for the sides of any number of rings, in any order.
pub fn encloses(sides: impl Iterator<Item = (Flat, Flat)>, at: Flat) -> bool {
    let passes = |&(a, b): &(Flat, Flat)| (a[1] > at[1]) != (b[1] > at[1]) && (turn(a, b, at) > 0.0) == (b[1] > a[1]);
    sides.filter(passes).count() % 2 == 1
}

/// Outward, and twice the triangle's area long.
#[inline]
pub fn normal([a, b, c]: [Vector; 3]) -> Vector {
    let (u, v) = (minus(b, a), minus(c, a));
    [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]]
}

/// One instruction, where `f64::min` takes several to pass over a NaN on either side.
pub fn least<T: PartialOrd>(known: T, other: T) -> T {
    if other < known { other } else { known }
}

/// As [`least`].
pub fn greatest<T: PartialOrd>(known: T, other: T) -> T {
    if other > known { other } else { known }
}

/// The least and the greatest coordinates. With no points they are infinite, and the wrong way round.
pub fn bounds<const N: usize>(points: impl IntoIterator<Item = [f64; N]>) -> [[f64; N]; 2] {
    points.into_iter().fold([[f64::INFINITY; N], [f64::NEG_INFINITY; N]], |[low, high], point| {
        [std::array::from_fn(|k| least(low[k], point[k])), std::array::from_fn(|k| greatest(high[k], point[k]))]
    })
}

/// A plane that is not vertical.
#[derive(Clone, Copy, Debug, Default)]
pub struct Plane {
    /// Any point of it.
    pub anchor: Vector,
    /// Rise along X and along Y, for one unit of each.
    pub slope: Flat,
}

impl Plane {
    /// The plane of a triangle.
    #[inline]
    pub fn of(triangle: [Vector; 3]) -> Self {
        let [x, y, z] = normal(triangle);
        Self { anchor: triangle[0], slope: [-x / z, -y / z] }
    }

    /// Its Z over a point.
    #[inline]
    pub fn height(&self, at: Flat) -> f64 {
        self.anchor[2] + dot(self.slope, minus(at, flat(self.anchor)))
    }

    /// How far a point lies above it.
    #[inline]
    pub fn depth_under(&self, point: Vector) -> f64 {
        point[2] - self.height(flat(point))
    }
}

/// What is left of a triangle after some straight cuts.
#[derive(Clone, Copy)]
pub struct Piece {
    corners: [Vector; 10],
    count: usize,
}

impl Piece {
    /// A whole triangle.
    #[inline]
    pub fn new(triangle: [Vector; 3]) -> Self {
        let mut corners = [[0.0; 3]; 10];
        corners[..3].copy_from_slice(&triangle);
        Self { corners, count: 3 }
    }

    /// None, if nothing is left.
    #[inline]
    pub fn corners(&self) -> &[Vector] {
        &self.corners[..self.count]
    }

    /// Keeps the part where `measure`, which is linear, is 0 or more. There is room for seven cuts.
    pub fn cut(&mut self, measure: impl Fn(Vector) -> f64) -> &mut Self {
        // Most cuts keep all or nothing, and then no corner has to be copied.
        let inside = self.corners().iter().filter(|&&corner| measure(corner) >= 0.0).count();
        if inside == 0 || inside == self.count {
            self.count = inside;
            return self;
        }
        let (whole, mut count) = (*self, 0);
        clip_with(whole.corners(), measure, between, |corner| {
            self.corners[count.min(9)] = corner;
            count += 1;
        });
        self.count = count.min(10);
        self
    }

    /// Keeps the part where `measure`, which is linear, is from `least` to `most`. It takes two cuts.
    pub fn within(&mut self, least: f64, most: f64, measure: impl Fn(Vector) -> f64) -> &mut Self {
        self.cut(|point| measure(point) - least).cut(|point| most - measure(point))
    }

    /// Keeps the part over or under a triangle that runs anticlockwise, or within `slack` of its sides.
    pub fn over(&mut self, triangle: [Vector; 3], slack: f64) -> &mut Self {
        sides(&triangle.map(flat)).fold(self, |piece, (a, b)| {
            let reach = slack * distance(a, b);
            piece.cut(|point| turn(a, b, flat(point)) + reach)
        })
    }
}
