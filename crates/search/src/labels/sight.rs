//! Finds the reflex vertices at which a shortest way from a spot can first bend.
//!
//! A point sees hundreds of them, but one counts only if its shadow holds the other end or a portal that leads there.
//! That leaves about a dozen, and the walk never enters a dead end.

use std::cmp::Reverse;
use std::ops::{ControlFlow, Range};

use navbake_kernel::Vec2;
use navbake_mesh::{Mesh, Portal, Spot};

use crate::cone::Cone;
use crate::walk::{Exit, Viewer, Walk};

/// A reflex vertex in sight.
#[derive(Clone, Copy)]
pub(super) struct Bend {
    /// Twice its vertex, plus the side on which the way passes its wall.
    pub(super) label: u32,
    /// In lattice units.
    pub(super) distance: f64,
}

/// All that the walk reads of a portal, in half a cache line.
#[derive(Clone, Copy)]
#[repr(align(32))]
struct Opening {
    right: [i32; 2],
    left: [i32; 2],
    goals: [u32; 2],
    /// The first opening of the polygon beyond.
    onward: u32,
    /// One past the last of this polygon's openings that lead to the same goals.
    group_end: u32,
}

/// The portals again, with each polygon's grouped by the goals that they lead to, the most goals first. Exactly one
/// group leads to any other polygon of the island, so the walk does not even look at the rest.
pub(super) struct Openings {
    all: Vec<Opening>,
    /// The vertices at the right and left of each.
    ends: Vec<[u32; 2]>,
}

impl Openings {
    pub(super) fn new(mesh: &Mesh) -> Self {
        let (mut all, mut ends) = (Vec::with_capacity(mesh.portals.len()), Vec::with_capacity(mesh.portals.len()));
        let mut portals: Vec<&Portal> = Vec::new();
        for polygon in 0..mesh.polygon_count() as u32 {
            portals.clear();
            portals.extend(mesh.portals_of(polygon).map(|portal| mesh.portal(portal)));
            portals.sort_by_key(|portal| (Reverse(portal.goals[1]), portal.goals[0]));
            for group in portals.chunk_by(|a, b| a.goals == b.goals) {
                let group_end = (all.len() + group.len()) as u32;
                all.extend(group.iter().map(|p| Opening {
                    right: p.right,
                    left: p.left,
                    goals: p.goals,
                    onward: p.exits[0],
                    group_end,
                }));
                ends.extend(group.iter().map(|portal| portal.ends));
            }
        }
        Self { all, ends }
    }

    pub(super) fn bytes_for(portals: usize) -> usize {
        portals * (size_of::<Opening>() + size_of::<[u32; 2]>())
    }

    /// From a polygon's first opening, those that lead to another polygon of its island.
    #[inline]
    fn toward(&self, mut first: u32, rank: u32) -> Range<u32> {
        while let Some(opening) = self.all.get(first as usize) {
            if rank.wrapping_sub(opening.goals[0]) < opening.goals[1] {
                return first..opening.group_end;
            }
            first = opening.group_end;
        }
        0..0
    }
}

#[derive(Default)]
pub(super) struct Sight {
    pub(super) bends: Vec<Bend>,
    walk: Walk,
    /// The polygons that the latest look entered.
    entered: u64,
}

/// Names each polygon by its first opening.
struct Seeker<'a> {
    openings: &'a Openings,
    /// The other end's polygon and rank, and the way to it from the apex.
    goal: u32,
    rank: u32,
    target: Vec2,
    entered: u64,
}

impl Viewer for Seeker<'_> {
    type Carried = ();

    #[inline(always)]
    fn enter(&mut self, polygon: u32, cone: Cone, (): ()) -> ControlFlow<(), ([bool; 2], Range<u32>)> {
        self.entered += 1;
        if polygon != self.goal {
            return ControlFlow::Continue(([false; 2], self.openings.toward(polygon, self.rank)));
        }
        let shadows = cone.hides(self.target);
        if shadows == [false; 2] { ControlFlow::Break(()) } else { ControlFlow::Continue((shadows, 0..0)) }
    }

    #[inline(always)]
    fn exit(&self, opening: u32) -> Exit {
        let Opening { right, left, onward, .. } = self.openings.all[opening as usize];
        Exit { right, left, beyond: onward, is_of_use: true }
    }
}

impl Sight {
    pub(super) fn reserve(&mut self, count: usize) {
        self.bends.reserve(count);
        self.walk.reserve(count);
    }

    /// Lists the bends from `from` toward `to`, which is on the same island. True, with the list unfinished, if `to` is
    /// in plain sight.
    pub(super) fn look(&mut self, mesh: &Mesh, openings: &Openings, from: &Spot, to: &Spot) -> bool {
        let (goal, target) = (mesh.polygon(to.polygon), to.at - from.at);
        let mut seeker = Seeker { openings, goal: goal.portals[0], rank: goal.rank, target, entered: 0 };
        let bends = self.walk.look(&mut seeker, from.at, mesh.polygon(from.polygon).portals[0], ());
        self.entered = seeker.entered;
        let (ControlFlow::Continue(bends), mut is_in_line) = (bends, false) else { return true };
        self.bends.clear();
        self.bends.extend(bends.iter().map(|bend| {
            is_in_line |= bend.ray.cross(target) == 0.0;
            Bend {
                label: 2 * openings.ends[bend.exit as usize][bend.side as usize] + bend.side,
                distance: bend.ray.length(),
            }
        }));
        // A line of sight that grazes a vertex or ends on one may lie in no cone, so it is followed on its own.
        is_in_line && mesh.sees(*from, *to, |_| true)
    }
}

/// Over some trips that each keep to one island, the polygons that the looks enter and the bends whose labels are then
/// read.
pub(crate) fn look_counts(mesh: &Mesh, trips: &[[Spot; 2]]) -> [u64; 2] {
    let (openings, mut sight, [mut polygons, mut bends]) = (Openings::new(mesh), Sight::default(), [0; 2]);
    for [start, goal] in trips {
        for (from, to) in [(start, goal), (goal, start)] {
            let is_in_sight = sight.look(mesh, &openings, from, to);
            polygons += sight.entered;
            if is_in_sight {
                break;
            }
            bends += sight.bends.len() as u64;
        }
    }
    [polygons, bends]
}
