//! Measures each *heap*: the agents that have settled round one goal.
//!
//! A heap's area says how far from the goal it would reach if it were round. A newcomer that meets it farther out than
//! that has met a bulge, and walks on round it.

use std::f64::consts::PI;

use navbake_kernel::Vec2;
use navbake_runtime::Position;

use crate::body::Body;
use crate::position::flat;
use crate::stance::{Doing, Stance};

/// The fraction of a heap's ground that its bodies cover. Discs that come to rest where they touch reach about this.
const PACKING: f64 = 0.58;

/// The length of a ring that an agent takes up, in its radii.
const RING_SPACING: f64 = 2.2;

/// Agents with one goal get one name for their heap.
pub(crate) fn name_for(goal: Position) -> u64 {
    goal.x.to_bits() ^ goal.y.to_bits().rotate_left(21) ^ goal.z.to_bits().rotate_left(42)
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Heap {
    name: u64,
    pub(crate) count: u32,
    /// The sum of its members' squared radii.
    squares: f64,
    /// The sum of their offsets from the goal, which points to the side on which it bulges.
    pub(crate) bulge: Vec2,
    /// How far the nearest is from the goal. Attackers leave a hole for their target.
    hole: f64,
    /// The sum of the radii of those that line the hole.
    lining: f64,
    /// When it last admitted anyone, in seconds on the crowd's clock.
    pub(crate) grown_at: f64,
}

impl Heap {
    /// How far from the goal it admits one more agent, which has this radius and would stop at `range`. Walls make
    /// that farther by the fraction `cramp`, and a long search by the length `slack`.
    pub(crate) fn reach(&self, radius: f64, range: f64, cramp: f64, slack: f64) -> f64 {
        let ring = range.max(self.hole);
        if self.has_room_in_ring(radius, range, cramp) {
            return ring;
        }
        (self.radius(radius) * (1.0 + cramp)).max(ring + 2.4 * radius) + slack
    }

    /// Whether the first ring round a target could take one more. That is filled before any other is begun, since only
    /// it is in reach.
    pub(crate) fn has_room_in_ring(&self, radius: f64, range: f64, cramp: f64) -> bool {
        let ring = range.max(self.hole);
        let length = 2.0 * PI * ring / ((1.0 + cramp) * (1.0 + cramp));
        ring > 1.5 * radius && length - RING_SPACING * self.lining > 2.0 * RING_SPACING * radius
    }

    /// Its radius in the open, with one more agent.
    pub(crate) fn radius(&self, newcomer: f64) -> f64 {
        let hole = (self.hole - newcomer).max(0.0);
        (hole * hole + (self.squares + newcomer * newcomer) / PACKING).sqrt()
    }
}

/// Worked out anew for each tick.
#[derive(Default)]
pub(crate) struct Heaps {
    /// In the order of their names.
    heaps: Vec<Heap>,
    /// The name of each settled agent's heap, and its slot.
    members: Vec<(u64, u32)>,
}

impl Heaps {
    pub(crate) fn find(&self, name: u64) -> Option<&Heap> {
        self.heaps.binary_search_by_key(&name, |heap| heap.name).ok().map(|index| &self.heaps[index])
    }

    pub(crate) fn measure(&mut self, stances: &[Stance], bodies: &[Body]) {
        self.heaps.clear();
        self.members.clear();
        self.heaps.reserve(stances.len());
        self.members.reserve(stances.len());
        if !stances.iter().any(|stance| stance.minds_heap) {
            return;
        }
        let settled = stances.iter().zip(0..).filter(|(stance, _)| stance.doing == Doing::Settled);
        self.members.extend(settled.map(|(stance, index)| (stance.heap, index)));
        self.members.sort_unstable();
        for members in self.members.chunk_by(|a, b| a.0 == b.0) {
            let each = || {
                let slots = members.iter().map(|member| (&stances[member.1 as usize], &bodies[member.1 as usize]));
                slots.map(|(stance, body)| (stance, body.at - flat(stance.end), body.radius))
            };
            let hole = each().map(|(_, offset, _)| offset.squared()).fold(f64::INFINITY, f64::min).sqrt();
            let (name, count) = (members[0].0, members.len() as u32);
            let mut heap = Heap { name, count, squares: 0.0, bulge: Vec2::ZERO, hole, lining: 0.0, grown_at: 0.0 };
            for (stance, offset, radius) in each() {
                heap.squares += radius * radius;
                heap.bulge += offset;
                let ring = hole.max(stance.stopping_distance.into());
                heap.lining += if offset.is_within(ring + 0.4 * radius) { radius } else { 0.0 };
                heap.grown_at = heap.grown_at.max(stance.admitted_at);
            }
            self.heaps.push(heap);
        }
    }
}
