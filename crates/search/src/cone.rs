//! What a point sees through a portal.
//!
//! The point is the *apex*. What it sees through a portal is a *cone*, which each further portal can only narrow. What
//! the cone's two rays cut off the polygon beyond is in *shadow*, and is reached by bending at the vertex that casts
//! it:
//!
//! ```text
//!                    left shadow   _.-'|
//!                   #######o---.-'     |  an exit, of which the cone covers a part
//!                   _ . - '|           |
//!       apex  o <'    entry|           o - - - - -  the narrowed cone's right ray
//!                   ' - . _|           #
//!                   #######o---.__     #
//!                   right shadow  '-._ #
//! ```
//!
//! Cones that are followed always have some width. A line of sight that only grazes a vertex goes on from that vertex
//! instead, which keeps collinear vertices from multiplying the work. All tests are exact for an apex on the lattice.

use navbake_kernel::vec2::{Vec2, fraction};
use navbake_kernel::{LEFT, RIGHT};

/// The directions between two rays, which are less than half a turn apart and both included. The default hides nothing.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cone {
    pub right: Vec2,
    pub left: Vec2,
}

impl Cone {
    /// Whether a point of the entered polygon lies beyond the right ray, and whether beyond the left.
    #[inline]
    pub fn hides(&self, direction: Vec2) -> [bool; 2] {
        [self.right.cross(direction) < 0.0, self.left.cross(direction) > 0.0]
    }

    /// How an exit of the entered polygon lies in the cone. `right` and `left` lead from the apex to its ends.
    #[inline(always)]
    pub fn overlap(&self, right: Vec2, left: Vec2) -> Overlap {
        // How far left of each ray the exit's two ends are.
        let of_right = [self.right.cross(right), self.right.cross(left)];
        let of_left = [self.left.cross(right), self.left.cross(left)];
        let grazes = [of_right[RIGHT] >= 0.0, of_left[LEFT] <= 0.0];
        let pick = |is_own: bool, own: Vec2, ray: Vec2| [ray, own][usize::from(is_own)];
        Overlap {
            is_visible: (of_right[LEFT] > 0.0) & (of_left[RIGHT] < 0.0),
            cone: Self { right: pick(grazes[RIGHT], right, self.right), left: pick(grazes[LEFT], left, self.left) },
            grazes,
            shadows: [!grazes[RIGHT] | (of_right[LEFT] < 0.0), !grazes[LEFT] | (of_left[RIGHT] > 0.0)],
            is_edge_on: [of_right, of_left].map(|ends| ends[RIGHT].abs() + ends[LEFT].abs() == 0.0),
        }
    }

    /// The same, by cases. Sets each of `shadows` if part of the exit lies in the shadow on that side.
    #[inline]
    pub fn exit(&self, right: Vec2, left: Vec2, shadows: &mut [bool; 2]) -> Aspect {
        let overlap = self.overlap(right, left);
        *shadows = [RIGHT, LEFT].map(|side| shadows[side] | overlap.shadows[side]);
        if overlap.is_visible {
            return Aspect::Visible(overlap.cone, overlap.grazes);
        }
        overlap.is_edge_on.iter().position(|&is_edge_on| is_edge_on).map_or(Aspect::Hidden, Aspect::EdgeOn)
    }

    /// The stretch of a visible exit that it covers, in fractions from the right end to the left.
    #[inline]
    pub fn stretch(&self, right: Vec2, left: Vec2) -> [f64; 2] {
        [self.right, self.left].map(|ray| fraction(ray.cross(right), ray.cross(right) - ray.cross(left)))
    }
}

/// An exit in a cone, worked out with no branch. Each pair is for the right side and the left.
#[derive(Clone, Copy)]
pub struct Overlap {
    /// Whether some width of it is in the cone, and if so what passes through it.
    pub is_visible: bool,
    pub cone: Cone,
    /// Whether its own end is in sight, and so bounds that cone.
    pub grazes: [bool; 2],
    /// Whether part of it lies in the shadow.
    pub shadows: [bool; 2],
    /// Whether it lies along the ray.
    pub is_edge_on: [bool; 2],
}

/// How a portal looks from an apex.
#[derive(Clone, Copy, Debug)]
pub enum Aspect {
    /// This much is seen through it. For each side, whether its own end is in sight and so bounds the cone.
    Visible(Cone, [bool; 2]),
    /// It lies in line with the apex, and the end on this side is the nearer.
    EdgeOn(usize),
    /// The apex lies on it.
    Touching,
    Hidden,
}

impl Aspect {
    /// For an exit of the apex's own polygon. `right` and `left` lead from the apex to its ends.
    #[inline]
    pub fn from_inside(right: Vec2, left: Vec2) -> Self {
        if right.cross(left) > 0.0 {
            Self::Visible(Cone { right, left }, [true; 2])
        } else if right.dot(left) <= 0.0 {
            Self::Touching
        } else {
            Self::EdgeOn(if right.dot(left - right) > 0.0 { RIGHT } else { LEFT })
        }
    }
}
