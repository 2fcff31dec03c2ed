//! The cone walk: all that one point sees, found by following [cones](crate::cone) from portal to portal, depth first.
//!
//! It is the triangular expansion of Bungiu and others ("Efficient computation of visibility polygons", 2014), on
//! convex polygons. A [`Viewer`] says which portals to follow and what to do with what is seen. Polyanya takes the same
//! cones through the same portals, but from a queue of its own, since it must take the cheapest first.

use std::ops::{ControlFlow, Range};

use navbake_kernel::{LEFT, RIGHT, Vec2};
use navbake_mesh::Portal;

use crate::cone::{Aspect, Cone};

/// A way out of a polygon, as the walk reads it.
#[derive(Clone, Copy)]
pub struct Exit {
    pub right: [i32; 2],
    pub left: [i32; 2],
    pub beyond: u32,
}

impl From<&Portal> for Exit {
    #[inline]
    fn from(portal: &Portal) -> Self {
        Self { right: portal.right, left: portal.left, beyond: portal.beyond }
    }
}

/// What a walk is for. It may name polygons and their exits by any numbers.
pub trait Viewer {
    /// Sees to what lies in a polygon, of which `cone` is in sight. Tells whether anything of use lies in the cone's
    /// right and left shadows, and which exits to go on by; or ends the walk.
    fn enter(&mut self, polygon: u32, cone: Cone) -> ControlFlow<(), ([bool; 2], Range<u32>)>;

    /// `None` if the exit is of no use.
    fn exit(&self, exit: u32) -> Option<Exit>;

    /// Whether to look on through an exit that `cone` passes through.
    #[inline]
    fn follows(&mut self, _exit: u32, _cone: Cone) -> bool {
        true
    }

    /// The end on one `side` of an exit is in sight at the end of `ray`, and hides something of use.
    fn bend(&mut self, exit: u32, side: usize, ray: Vec2);
}

/// A cone that has passed through an exit.
#[derive(Clone, Copy)]
struct Window {
    cone: Cone,
    exit: u32,
    behind: u32,
    beyond: u32,
    /// Whether each ray grazes the exit's own end.
    grazes: [bool; 2],
}

/// The walk's memory.
#[derive(Default)]
pub struct Walk {
    windows: Vec<Window>,
    /// The polygons that hold the apex: several, if it lies on an edge.
    around: Vec<u32>,
}

impl Walk {
    pub fn reserve(&mut self, count: usize) {
        self.windows.reserve(count);
        self.around.reserve(count);
    }

    /// Looks all round from `apex`, which lies in `polygon`. It breaks if the viewer does.
    #[inline]
    pub fn look(&mut self, viewer: &mut impl Viewer, apex: Vec2, polygon: u32) -> ControlFlow<()> {
        let Self { windows, around } = self;
        let rays = |exit: Exit| [Vec2::from(exit.right) - apex, Vec2::from(exit.left) - apex];
        windows.clear();
        around.clear();
        around.push(polygon);
        let mut next = 0;
        while let Some(&behind) = around.get(next) {
            next += 1;
            for exit in viewer.enter(behind, Cone::default())?.1 {
                let Some(way @ Exit { beyond, .. }) = viewer.exit(exit) else { continue };
                match Aspect::from_inside(rays(way)[RIGHT], rays(way)[LEFT]) {
                    Aspect::Visible(cone, grazes) if viewer.follows(exit, cone) => {
                        windows.push(Window { cone, exit, behind, beyond, grazes });
                    }
                    Aspect::Touching if !around.contains(&beyond) && viewer.follows(exit, Cone::default()) => {
                        around.push(beyond);
                    }
                    Aspect::EdgeOn(side) => viewer.bend(exit, side, rays(way)[side]),
                    _ => {}
                }
            }
        }
        while let Some(Window { cone, exit: entry, behind, beyond: polygon, grazes }) = windows.pop() {
            let (mut shadows, exits) = viewer.enter(polygon, cone)?;
            for exit in exits {
                let Some(way) = viewer.exit(exit).filter(|way| way.beyond != behind) else { continue };
                match cone.exit(rays(way)[RIGHT], rays(way)[LEFT], &mut shadows) {
                    Aspect::Visible(cone, grazes) if viewer.follows(exit, cone) => {
                        windows.push(Window { cone, exit, behind: polygon, beyond: way.beyond, grazes });
                    }
                    Aspect::EdgeOn(side) => viewer.bend(exit, side, rays(way)[side]),
                    _ => {}
                }
            }
            if shadows[RIGHT] & grazes[RIGHT] {
                viewer.bend(entry, RIGHT, cone.right);
            }
            if shadows[LEFT] & grazes[LEFT] {
                viewer.bend(entry, LEFT, cone.left);
            }
        }
        ControlFlow::Continue(())
    }
}
