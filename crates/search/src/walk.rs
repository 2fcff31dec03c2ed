//! The cone walk: all that one point sees, found by following [cones](crate::cone) from portal to portal, depth first.
//!
//! It is the triangular expansion of Bungiu and others ("Efficient computation of visibility polygons", 2014), on
//! convex polygons. A [`Viewer`] says which portals to follow and what to do with what is seen. Polyanya takes the same
//! cones through the same portals, but from a queue of its own, since it must take the cheapest first.
//!
//! Whether an exit is in sight is a coin toss to the processor, and a wrong guess costs as much as the test. So the
//! walk writes every window and every bend, and then counts only the real ones.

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
    /// If not, it counts as a wall.
    pub is_of_use: bool,
}

impl From<&Portal> for Exit {
    #[inline]
    fn from(portal: &Portal) -> Self {
        Self { right: portal.right, left: portal.left, beyond: portal.beyond, is_of_use: true }
    }
}

/// What a walk is for. It may name polygons and their exits by any numbers.
pub trait Viewer {
    /// What each cone remembers of its way from the apex.
    type Carried: Copy + Default;

    /// Sees to what lies in a polygon, of which `cone` is in sight. Tells whether anything of use lies in the cone's
    /// right and left shadows, and which exits to go on by; or ends the walk.
    fn enter(&mut self, polygon: u32, cone: Cone, carried: Self::Carried) -> ControlFlow<(), ([bool; 2], Range<u32>)>;

    fn exit(&self, exit: u32) -> Exit;

    /// What `cone` carries on through an exit, or `None` to look no farther there. The cone is the default if the apex
    /// lies on the exit.
    #[inline]
    fn follow(&mut self, _exit: u32, _cone: Cone, carried: Self::Carried) -> Option<Self::Carried> {
        Some(carried)
    }
}

/// The end on one side of an exit, which is in sight and hides something of use.
#[derive(Clone, Copy, Default)]
pub struct Bend {
    /// From the apex to it.
    pub ray: Vec2,
    pub exit: u32,
    pub side: u32,
}

/// A cone that has passed through an exit.
#[derive(Clone, Copy, Default)]
struct Window<T> {
    cone: Cone,
    exit: u32,
    behind: u32,
    beyond: u32,
    /// Whether each ray grazes the exit's own end.
    grazes: [bool; 2],
    carried: T,
}

/// The walk's memory, for cones that carry a `T`.
#[derive(Default)]
pub struct Walk<T = ()> {
    /// Only the first few of each are in use.
    windows: Vec<Window<T>>,
    bends: Vec<Bend>,
    /// The polygons that hold the apex: several, if it lies on an edge.
    around: Vec<(u32, T)>,
}

#[inline(always)]
fn make_room<T: Clone + Default>(list: &mut Vec<T>, count: usize) {
    #[cold]
    fn grow<T: Clone + Default>(list: &mut Vec<T>, count: usize) {
        list.resize(2 * count, T::default());
    }
    if list.len() < count {
        grow(list, count);
    }
}

impl<T: Copy + Default> Walk<T> {
    pub fn reserve(&mut self, count: usize) {
        make_room(&mut self.windows, count / 2);
        make_room(&mut self.bends, count / 2);
        self.around.reserve(count);
    }

    /// Looks all round from `apex`, which lies in `polygon`, and gives the bends. It breaks if the viewer does.
    #[inline]
    pub fn look(
        &mut self,
        viewer: &mut impl Viewer<Carried = T>,
        apex: Vec2,
        polygon: u32,
        carried: T,
    ) -> ControlFlow<(), &[Bend]> {
        let Self { windows, bends, around } = self;
        let rays = |exit: Exit| [Vec2::from(exit.right) - apex, Vec2::from(exit.left) - apex];
        let (mut pending, mut found, mut next) = (0, 0, 0);
        around.clear();
        around.push((polygon, carried));
        while let Some(&(behind, carried)) = around.get(next) {
            next += 1;
            let exits = viewer.enter(behind, Cone::default(), carried)?.1;
            make_room(windows, pending + exits.len());
            make_room(bends, found + exits.len());
            for exit in exits {
                let way @ Exit { beyond, is_of_use: true, .. } = viewer.exit(exit) else { continue };
                match Aspect::from_inside(rays(way)[RIGHT], rays(way)[LEFT]) {
                    Aspect::Visible(cone, grazes) => {
                        (windows[pending], pending) =
                            (Window { cone, exit, behind, beyond, grazes, carried }, pending + 1);
                    }
                    Aspect::Touching if around.iter().all(|known| known.0 != beyond) => {
                        around.extend(viewer.follow(exit, Cone::default(), carried).map(|carried| (beyond, carried)));
                    }
                    Aspect::EdgeOn(side) => {
                        (bends[found], found) = (Bend { ray: rays(way)[side], exit, side: side as u32 }, found + 1)
                    }
                    Aspect::Touching | Aspect::Hidden => {}
                }
            }
        }
        while pending > 0 {
            pending -= 1;
            let Window { cone, exit: entry, behind, beyond: polygon, grazes, carried } = windows[pending];
            let Some(carried) = viewer.follow(entry, cone, carried) else { continue };
            let (mut shadows, exits) = viewer.enter(polygon, cone, carried)?;
            make_room(windows, pending + exits.len());
            make_room(bends, found + exits.len() + 2);
            for exit in exits {
                let way = viewer.exit(exit);
                let (overlap, counts) =
                    (cone.overlap(rays(way)[RIGHT], rays(way)[LEFT]), way.is_of_use & (way.beyond != behind));
                shadows = [RIGHT, LEFT].map(|side| shadows[side] | (overlap.shadows[side] & counts));
                windows[pending] = Window {
                    cone: overlap.cone,
                    exit,
                    behind: polygon,
                    beyond: way.beyond,
                    grazes: overlap.grazes,
                    carried,
                };
                pending += usize::from(overlap.is_visible & counts);
                if (overlap.is_edge_on[RIGHT] | overlap.is_edge_on[LEFT]) && counts {
                    let side = usize::from(!overlap.is_edge_on[RIGHT]);
                    (bends[found], found) = (Bend { ray: rays(way)[side], exit, side: side as u32 }, found + 1);
                }
            }
            for (side, ray) in [(RIGHT, cone.right), (LEFT, cone.left)] {
                bends[found] = Bend { ray, exit: entry, side: side as u32 };
                found += usize::from(shadows[side] & grazes[side]);
            }
        }
        ControlFlow::Continue(&bends[..found])
    }
}
