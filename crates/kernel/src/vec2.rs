//! Points and directions on the ground plane. Every operation here is one that IEEE 754 rounds in only one way, which
//! keeps paths and crowds the same from machine to machine.
//!
//! Searches hold lattice points in them: whole numbers within 2^25, so [`Vec2::cross`] of their differences is exact.
//! Points along a portal are made by [`Vec2::between`], and lie exactly on it. Their cross products may round, but
//! never to the wrong sign, since rounding keeps the order of the two products.

use std::ops::{Add, AddAssign, Mul, Neg, Sub, SubAssign};

/// A point or a direction.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Vec2 {
    /// Along the ground.
    pub x: f64,
    /// Along the ground, a quarter turn to the left of X.
    pub y: f64,
}

/// Adding and subtracting this rounds to a whole number, without the library call that `round` is on plain x86-64.
const ROUNDER: f64 = 1.5 * (1u64 << 52) as f64;

impl Vec2 {
    /// The origin.
    pub const ZERO: Self = Self { x: 0.0, y: 0.0 };

    /// Positive if `other` points to the left of this.
    #[inline]
    pub fn cross(self, other: Self) -> f64 {
        self.x * other.y - self.y * other.x
    }

    /// Positive if the two point within a right angle of each other.
    #[inline]
    pub fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y
    }

    /// The distance from the origin.
    #[inline]
    pub fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    /// The length of their difference.
    #[inline]
    pub fn distance(self, other: Self) -> f64 {
        (self - other).length()
    }

    /// Of length 1, or zero if this is.
    #[inline]
    pub fn normalised(self) -> Self {
        let length = self.length();
        if length > 0.0 { Self { x: self.x / length, y: self.y / length } } else { Self::ZERO }
    }

    /// The square of its length.
    #[inline]
    pub fn squared(self) -> f64 {
        self.dot(self)
    }

    /// Whether it is no longer than `reach`.
    #[inline]
    pub fn is_within(self, reach: f64) -> bool {
        self.squared() <= reach * reach
    }

    /// Its direction, which is zero if it has none, and its length.
    #[inline]
    pub fn split(self) -> (Self, f64) {
        let length = self.length();
        (if length > 0.0 { self * (1.0 / length) } else { Self::ZERO }, length)
    }

    /// Shortened, if need be, to a length of `most`.
    #[inline]
    pub fn at_most(self, most: f64) -> Self {
        if self.is_within(most) { self } else { self * (most / self.length()) }
    }

    /// In half the memory.
    #[inline]
    pub fn narrow(self) -> [f32; 2] {
        [self.x as f32, self.y as f32]
    }

    /// Undoes [`narrow`](Self::narrow), but for its rounding.
    #[inline]
    pub fn widen([x, y]: [f32; 2]) -> Self {
        Self { x: x.into(), y: y.into() }
    }

    /// Turned a quarter to the left.
    #[inline]
    pub fn perpendicular(self) -> Self {
        Self { x: -self.y, y: self.x }
    }

    /// The nearest lattice point.
    #[inline]
    pub fn rounded(self) -> Self {
        Self { x: self.x + ROUNDER - ROUNDER, y: self.y + ROUNDER - ROUNDER }
    }

    /// Saturates beyond the range of `i32`.
    #[inline]
    pub fn to_vertex(self) -> [i32; 2] {
        [self.x as i32, self.y as i32]
    }

    /// The point a `fraction` of the way from the lattice point `a` to `b`, to within 2^-24 of that way.
    #[inline]
    pub fn between(a: Self, b: Self, fraction: f64) -> Self {
        const FINE: f64 = ROUNDER / (1 << 24) as f64;
        a + (b - a) * (fraction + FINE - FINE)
    }

    /// How far along the segment, from 0 to 1, its nearest point to this one lies.
    #[inline]
    pub fn fraction_along(self, a: Self, b: Self) -> f64 {
        fraction((self - a).dot(b - a), (b - a).dot(b - a))
    }

    /// The point of the segment that is nearest to this one.
    #[inline]
    pub fn nearest_on(self, a: Self, b: Self) -> Self {
        a + (b - a) * self.fraction_along(a, b)
    }
}

/// A quotient held between 0 and 1. It is 0 where the quotient is not a number.
#[inline]
pub fn fraction(part: f64, whole: f64) -> f64 {
    let quotient = part / whole;
    if quotient > 0.0 { quotient.min(1.0) } else { 0.0 }
}

/// How far from `a` to `b`, from 0 to 1, the line through `from` and `to` crosses.
#[inline]
pub fn crossing_fraction(a: Vec2, b: Vec2, from: Vec2, to: Vec2) -> f64 {
    fraction((to - from).cross(from - a), (to - from).cross(b - a))
}

impl From<[i32; 2]> for Vec2 {
    #[inline]
    fn from([x, y]: [i32; 2]) -> Self {
        Self { x: f64::from(x), y: f64::from(y) }
    }
}

impl Add for Vec2 {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        Self { x: self.x + other.x, y: self.y + other.y }
    }
}

impl Sub for Vec2 {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        Self { x: self.x - other.x, y: self.y - other.y }
    }
}

impl Mul<f64> for Vec2 {
    type Output = Self;
    #[inline]
    fn mul(self, factor: f64) -> Self {
        Self { x: self.x * factor, y: self.y * factor }
    }
}

impl Neg for Vec2 {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self { x: -self.x, y: -self.y }
    }
}

impl AddAssign for Vec2 {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl SubAssign for Vec2 {
    #[inline]
    fn sub_assign(&mut self, other: Self) {
        *self = *self - other;
    }
}
