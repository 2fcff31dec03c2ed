//! Joins the labels of what the start sees with those of what the goal sees.
//!
//! The shortest way is the least, over a bend `a` of the start's, a bend `b` of the goal's and a hub `h` of both, of
//!
//! ```text
//!     (start to a  +  a to h)   +   (h to b  +  b to goal)
//! ```
//!
//! The first bracket does not depend on `b`. So one pass over the start's labels notes its least value for each hub,
//! the start's *offer*, and one pass over the goal's adds the second. That is linear in the labels, where joining every
//! `a` with every `b` would be quadratic.
//!
//! An offer is packed in one word, so that keeping the least needs no branch, and the table no clearing:
//!
//! ```text
//!     63          52 51                            20 19            0
//!     |    round    |    distance from the start    |   which bend   |
//! ```
//!
//! Comparing words compares rounds first. Rounds count down, so any offer of this query beats one that an earlier query
//! left. A sum whose round is still this query's is a real way, and the low bits of the winner tell where it began.

use navbake_mesh::{Mesh, Spot};

use super::sight::Sight;
use super::store::{Entry, HubLabels, Id, Labels};

const BEND_BITS: u32 = 20;
const DISTANCE_BITS: u32 = 32;
const ROUNDS: u64 = 1 << (64 - BEND_BITS - DISTANCE_BITS);

/// Scratch for queries of the labels.
#[derive(Default)]
pub struct Join {
    sights: [Sight; 2],
    /// The start's best offer for each hub.
    offers: Vec<u64>,
    round: u64,
    /// The reflex vertices of the latest path, if they were asked for.
    pub vertices: Vec<u32>,
}

impl Join {
    /// Makes room for ordinary queries, so that even the first need not allocate.
    pub fn prepare(&mut self, mesh: &Mesh) {
        self.offers.resize(mesh.vertices.len(), u64::MAX);
        self.round = ROUNDS - 1;
        self.sights.iter_mut().for_each(|sight| sight.reserve(256));
        self.vertices.reserve(256);
    }

    /// The length in lattice units of the shortest walk between two spots of one island. `None` if the labels hold
    /// none.
    #[inline]
    pub fn shortest(&mut self, mesh: &Mesh, labels: &HubLabels, ends: &[Spot; 2], with_vertices: bool) -> Option<f64> {
        match labels {
            HubLabels::Narrow(labels) => self.join(mesh, labels, ends, with_vertices),
            HubLabels::Wide(labels) => self.join(mesh, labels, ends, with_vertices),
        }
    }

    fn join<I: Id>(
        &mut self,
        mesh: &Mesh,
        labels: &Labels<I>,
        [start, goal]: &[Spot; 2],
        with_vertices: bool,
    ) -> Option<f64> {
        self.vertices.clear();
        if self.sights[0].look(mesh, &labels.openings, start, goal)
            || self.sights[1].look(mesh, &labels.openings, goal, start)
        {
            return Some(start.at.distance(goal.at));
        }
        let [firsts, lasts] = [&self.sights[0].bends, &self.sights[1].bends];
        if firsts.len() >> BEND_BITS > 0 {
            return None;
        }
        if self.round == 0 || self.offers.len() < labels.tree_starts.len() {
            self.offers.clear();
            self.offers.resize(mesh.vertices.len().max(labels.tree_starts.len()), u64::MAX);
            self.round = ROUNDS - 1;
        }
        self.round -= 1;
        let round = self.round << DISTANCE_BITS;
        let offers = &mut self.offers[..];
        for (index, bend) in (0..).zip(firsts) {
            let base = (round + labels.units(bend)) << BEND_BITS | index;
            for entry in labels.label(bend) {
                let offer = &mut offers[entry.hub.into() as usize];
                *offer = (*offer).min(base + (u64::from(entry.distance) << BEND_BITS));
            }
        }
        let by = |entry: &Entry<I>| (offers[entry.hub.into() as usize] >> BEND_BITS) + u64::from(entry.distance);
        let totals =
            lasts.iter().filter_map(|bend| Some((labels.label(bend).iter().map(by).min()? + labels.units(bend), bend)));
        let (total, last) = totals.min_by_key(|total| total.0).filter(|total| total.0 - round < 1 << DISTANCE_BITS)?;
        if with_vertices {
            let down = *labels.label(last).iter().find(|entry| by(entry) + labels.units(last) == total)?;
            let first = labels.label(&firsts[offers[down.hub.into() as usize] as usize % (1 << BEND_BITS)]);
            let up = *first.get(first.partition_point(|entry| entry.hub.into() < down.hub.into()))?;
            labels.climb(up, &mut self.vertices);
            self.vertices.pop();
            let hub = self.vertices.len();
            labels.climb(down, &mut self.vertices);
            self.vertices[hub..].reverse();
        }
        Some((total - round) as f64 * labels.unit)
    }
}
