//! What a point sees through a portal.
//!
//! Cones that are followed always have some width. A line of sight that only grazes a corner goes on from that
//! corner instead, which is what keeps collinear corners from multiplying the work.

use navbake_kernel::vec2::{Vec2, fraction};

pub(crate) const RIGHT: usize = 0;
pub(crate) const LEFT: usize = 1;

/// The directions between two rays, which are less than half a turn apart and both included.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Cone {
    pub(crate) right: Vec2,
    pub(crate) left: Vec2,
}

/// Where an exit of a polygon lies in a cone that has entered it: how far left of each ray its two ends are.
#[derive(Clone, Copy)]
pub(crate) struct Overlap {
    of_right: [f64; 2],
    of_left: [f64; 2],
}

impl Cone {
    /// `right` and `left` lead from the apex to the exit's ends.
    #[inline]
    pub(crate) fn overlap(&self, right: Vec2, left: Vec2) -> Overlap {
        Overlap {
            of_right: [self.right.cross(right), self.right.cross(left)],
            of_left: [self.left.cross(right), self.left.cross(left)],
        }
    }

    /// Whether a point of the entered polygon lies beyond the right ray, and whether beyond the left.
    #[inline]
    pub(crate) fn hides(&self, direction: Vec2) -> [bool; 2] {
        [self.right.cross(direction) < 0.0, self.left.cross(direction) > 0.0]
    }

    /// The part that passes through a visible exit.
    #[inline]
    pub(crate) fn through(&self, overlap: Overlap, right: Vec2, left: Vec2) -> Self {
        let shows = overlap.shows_ends();
        Self { right: if shows[RIGHT] { right } else { self.right }, left: if shows[LEFT] { left } else { self.left } }
    }

    /// The stretch of a visible exit that it covers, in shares from the right end to the left.
    #[inline]
    pub(crate) fn stretch(&self, right: Vec2, left: Vec2) -> [f64; 2] {
        [self.right, self.left].map(|ray| fraction(ray.cross(right), ray.cross(right) - ray.cross(left)))
    }
}

impl Overlap {
    /// Whether some width of the exit is in the cone.
    #[inline]
    pub(crate) fn is_visible(self) -> bool {
        (self.of_right[LEFT] > 0.0) & (self.of_left[RIGHT] < 0.0)
    }

    /// Whether each end of a visible exit is in the cone.
    #[inline]
    pub(crate) fn shows_ends(self) -> [bool; 2] {
        [self.of_right[RIGHT] >= 0.0, self.of_left[LEFT] <= 0.0]
    }

    /// Whether part of the exit lies beyond the right ray, and whether beyond the left.
    #[inline]
    pub(crate) fn shadows(self) -> [bool; 2] {
        [(self.of_right[0] < 0.0) | (self.of_right[1] < 0.0), (self.of_left[0] > 0.0) | (self.of_left[1] > 0.0)]
    }

    /// The ray along which the exit lies edge-on. Its end on that side is the nearer one.
    #[inline]
    pub(crate) fn edge_on(self) -> Option<usize> {
        [self.of_right, self.of_left].iter().position(|ends| *ends == [0.0; 2])
    }
}

/// How an exit looks from a point in its own polygon.
pub(crate) enum Aspect {
    /// It is seen whole.
    Facing,
    /// The point lies on it.
    Touching,
    /// It lies in line with the point, and this end is the nearer.
    EdgeOn(usize),
}

impl Aspect {
    /// `right` and `left` lead from the point to the exit's ends.
    #[inline]
    pub(crate) fn of(right: Vec2, left: Vec2) -> Self {
        if right.cross(left) > 0.0 {
            Self::Facing
        } else if right.dot(left) <= 0.0 {
            Self::Touching
        } else {
            Self::EdgeOn(if right.dot(left - right) > 0.0 { RIGHT } else { LEFT })
        }
    }
}
