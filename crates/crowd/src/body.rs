//! The part of an agent or a moving obstacle that its neighbours read. Bodies have an array of their own, so that the
//! search for neighbours stays in cache.

use navbake_kernel::Vec2;

use crate::codec::saved;
use crate::right_of_way::Rank;

/// A moving cylinder, in the level's units and seconds. It fills one cache line.
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
pub(crate) struct Body {
    pub(crate) at: Vec2,
    pub(crate) velocity: Vec2,
    /// Its desired direction. Zero if it is not under way.
    pub(crate) heading: Bearing,
    /// The direction in which it pushes others: its heading, or away from whoever's rank it has inherited. Zero if it
    /// pushes nobody.
    pub(crate) push: Bearing,
    pub(crate) radius: f64,
    /// The height of the ground under it. NaN in an empty slot, so that every test of being on one floor fails.
    pub(crate) feet: f64,
    pub(crate) height: f32,
    pub(crate) rank: Rank,
}

saved!(Body { at, velocity, heading, push, radius, feet, height, rank });

/// A direction in two bytes, to within a degree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Bearing([i8; 2]);

saved!(Bearing { 0 });

impl Bearing {
    pub(crate) const NONE: Self = Self([0; 2]);

    pub(crate) fn new(direction: Vec2) -> Self {
        Self([direction.x, direction.y].map(|part| (part * 127.0) as i8))
    }

    pub(crate) fn direction(self) -> [f32; 2] {
        self.0.map(|part| f32::from(part) * (1.0 / 127.0))
    }
}

impl Body {
    pub(crate) const ABSENT: Self = Self {
        at: Vec2::ZERO,
        velocity: Vec2::ZERO,
        heading: Bearing::NONE,
        push: Bearing::NONE,
        radius: 0.0,
        feet: f64::NAN,
        height: 0.0,
        rank: Rank::IMMOVABLE,
    };

    pub(crate) fn is_present(&self) -> bool {
        !self.feet.is_nan()
    }

    /// Whether a restored one has a size that a body can have.
    pub(crate) fn is_sound(&self) -> bool {
        (0.0..=1e15).contains(&self.radius)
    }

    /// Whether it overlaps a body that could move out of its way, by more than 5% of the sum of their radii.
    pub(crate) fn crushes(&self, other: &Self) -> bool {
        other.rank != Rank::IMMOVABLE
            && self.is_level_with(other)
            && (other.at - self.at).is_within(0.95 * (self.radius + other.radius))
    }

    /// Whether the two are on one floor: neither has its feet above the other's head.
    pub(crate) fn is_level_with(&self, other: &Self) -> bool {
        let rise = (other.feet - self.feet) as f32;
        (rise < self.height) & (-rise < other.height)
    }
}
