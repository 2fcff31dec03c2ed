//! A way that is pulled nearly taut as a search goes from polygon to polygon.
//!
//! A way by the midpoints of portals zigzags, and is a tenth or so too long. So, as in Theta* (Nash, Daniel, Koenig and
//! Felner, "Theta*: any-angle path planning on grids", 2007), a way runs straight from its last bend for as long as
//! that bend sees the next midpoint. When it does not, the way bends at the edge of what was seen:
//!
//! ```text
//!                     _ . o ends[LEFT]
//!             _ . - '     |
//!    bend  o <            |  the portal that was crossed
//!             ' - . _     |
//!                     ' - o ends[RIGHT]
//!                 ########  \
//!                 ########   x  a hidden midpoint
//! ```
//!
//! Unlike Polyanya this keeps one way for each portal. Every cost is that of a way which can be walked.

use navbake_kernel::{LEFT, RIGHT, Vec2};
use navbake_search::cone::Cone;

/// What the last bend of a way sees of a polygon.
#[derive(Clone, Copy)]
pub(crate) struct Sight {
    bend: Vec2,
    /// Of the way to the bend, in lattice units.
    cost: f64,
    cone: Cone,
    /// Where the cone's rays enter the polygon.
    ends: [Vec2; 2],
}

impl Sight {
    /// From a point of the polygon, which sees all of it.
    pub(crate) fn from_inside(bend: Vec2, cost: f64) -> Self {
        Self { bend, cost, cone: Cone::default(), ends: [bend; 2] }
    }

    /// One that sees a point of the polygon, whose ground has the given weight.
    #[inline]
    pub(crate) fn turned_to(self, at: Vec2, weight: f64) -> Self {
        match self.cone.hides(at - self.bend).iter().position(|&is_hidden| is_hidden) {
            Some(side) => Self::from_inside(self.ends[side], self.cost_to(self.ends[side], weight)),
            None => self,
        }
    }

    /// The cost of the way to a point that it sees.
    #[inline]
    pub(crate) fn cost_to(&self, at: Vec2, weight: f64) -> f64 {
        self.cost + weight * self.bend.distance(at)
    }

    /// What it sees beyond a portal whose middle it sees, on ground of the same weight.
    #[inline]
    pub(crate) fn through(self, [right, left]: [Vec2; 2], weight: f64) -> Self {
        let rays = [right - self.bend, left - self.bend];
        if rays[RIGHT].cross(rays[LEFT]) <= 0.0 {
            let nearest = self.bend.nearest_on(right, left);
            return Self::from_inside(nearest, self.cost_to(nearest, weight));
        }
        let cone = self.cone.overlap(rays[RIGHT], rays[LEFT]).cone;
        let ends = cone.stretch(rays[RIGHT], rays[LEFT]).map(|fraction| Vec2::between(right, left, fraction));
        Self { cone, ends, ..self }
    }
}
