//! Finds the corners at which a shortest way from a spot can first bend.
//!
//! A point sees hundreds of corners, but a corner counts only if its shadow holds the other end or a portal that
//! leads there. That leaves about a dozen, and the walk never enters a dead end.

use std::cmp::Reverse;
use std::ops::Range;

use super::Cone;
use super::cone::{Aspect, LEFT, RIGHT};
use crate::layout::{Layout, Portal, Spot};
use navbake_kernel::vec2::Vec2;

/// A corner in sight.
#[derive(Clone, Copy)]
pub(super) struct Corner {
    /// Twice its vertex, plus the side on which the way passes its wall.
    pub(super) label: u32,
    /// In steps.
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
    pub(super) fn new(layout: &Layout) -> Self {
        let (mut all, mut ends) = (Vec::with_capacity(layout.portals.len()), Vec::with_capacity(layout.portals.len()));
        let mut portals: Vec<&Portal> = Vec::new();
        for polygon in 0..layout.polygon_count() as u32 {
            portals.clear();
            portals.extend(layout.portals_of(polygon).map(|portal| layout.portal(portal)));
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

#[derive(Clone, Copy)]
struct Window {
    cone: Cone,
    opening: u32,
    /// The first openings of the polygons behind it and beyond it.
    behind: u32,
    onward: u32,
    /// Whether each ray grazes the opening's own end.
    fresh: [bool; 2],
}

#[derive(Default)]
pub(super) struct Sight {
    pub(super) corners: Vec<Corner>,
    windows: Vec<Window>,
    /// The first openings of the polygons that hold the spot.
    around: Vec<u32>,
}

impl Sight {
    pub(super) fn reserve(&mut self, count: usize) {
        self.corners.reserve(count);
        self.windows.reserve(count);
        self.around.reserve(count);
    }

    /// Lists the corners from `from` toward `to`, which is on the same island. True, with the list unfinished, if
    /// `to` is in plain sight.
    pub(super) fn look(&mut self, layout: &Layout, openings: &Openings, from: &Spot, to: &Spot) -> bool {
        let (goal, origin, target) = (*layout.cell(to.polygon), from.at, to.at - from.at);
        let Self { corners, windows, around } = self;
        corners.clear();
        let mut is_in_line = false;
        let mut note = |opening: u32, side: usize, ray: Vec2| {
            is_in_line |= ray.cross(target) == 0.0;
            corners.push(Corner {
                label: 2 * openings.ends[opening as usize][side] + side as u32,
                distance: ray.length(),
            });
        };
        windows.clear();
        around.clear();
        around.push(layout.cell(from.polygon).portals[0]);
        let mut next = 0;
        while let Some(&first) = around.get(next) {
            next += 1;
            if first == goal.portals[0] {
                return true;
            }
            for opening in openings.toward(first, goal.rank) {
                let Opening { right, left, onward, .. } = openings.all[opening as usize];
                let (right, left) = (Vec2::from(right) - origin, Vec2::from(left) - origin);
                match Aspect::of(right, left) {
                    Aspect::Facing => windows.push(Window {
                        cone: Cone { right, left },
                        opening,
                        behind: first,
                        onward,
                        fresh: [true; 2],
                    }),
                    Aspect::Touching if around.contains(&onward) => {}
                    Aspect::Touching => around.push(onward),
                    Aspect::EdgeOn(side) => note(opening, side, [right, left][side]),
                }
            }
        }
        while let Some(Window { cone, opening: entry, behind, onward: first, fresh }) = windows.pop() {
            let mut shadows = [false; 2];
            if first == goal.portals[0] {
                shadows = cone.hides(target);
                if shadows == [false; 2] {
                    return true;
                }
            } else {
                for opening in openings.toward(first, goal.rank) {
                    let Opening { right, left, onward, .. } = openings.all[opening as usize];
                    if onward == behind {
                        continue;
                    }
                    let (right, left) = (Vec2::from(right) - origin, Vec2::from(left) - origin);
                    let overlap = cone.overlap(right, left);
                    shadows = [RIGHT, LEFT].map(|side| shadows[side] | overlap.shadows()[side]);
                    if overlap.is_visible() {
                        windows.push(Window {
                            cone: cone.through(overlap, right, left),
                            opening,
                            behind: first,
                            onward,
                            fresh: overlap.shows_ends(),
                        });
                    } else if let Some(side) = overlap.edge_on() {
                        note(opening, side, [right, left][side]);
                    }
                }
            }
            if shadows[RIGHT] & fresh[RIGHT] {
                note(entry, RIGHT, cone.right);
            }
            if shadows[LEFT] & fresh[LEFT] {
                note(entry, LEFT, cone.left);
            }
        }
        // A line of sight that grazes a corner or ends on one may lie in no cone, so it is followed on its own.
        is_in_line && layout.sees(*from, *to, |_| true)
    }
}
