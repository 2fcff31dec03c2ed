//! Polyanya, the any-angle search that needs no index (Cui, Harabor and Grastien, "Compromise-free pathfinding on a
//! navigation mesh", 2017), extended to links and costs, to several goals and to none.
//!
//! A *root* is a point at which a way starts or bends. From each, *windows* spread from portal to portal: a window is a
//! [cone](crate::cone) in a portal, which the paper calls an interval. Where a window leaves something of use in its
//! shadow, the vertex that casts the shadow becomes a root. On ground of one cost this is exact. Where the cost
//! changes, windows stop, and points on the border become roots.

mod borders;
mod expand;
mod heuristic;
mod resume;
mod state;

use navbake_mesh::{Ground, NONE, Spot};

use self::heuristic::Heuristic;
pub(crate) use self::resume::Resumed;
pub(crate) use self::state::Descent;
use self::state::{Item, Job, Target, Worker, priority};
pub use self::state::{Polyanya, Root, RootKind, Task, View};
use crate::metric::Metric;
use crate::route::Outcome;

/// Makes up for the queue's rounding of priorities.
const ROUNDED: f64 = 1.0 + 1e-6;

/// A search that may err is exact for at least this many items, and then multiplies its heuristic by this. Proving the
/// last few percent of a long way is most of its work.
const PATIENCE: usize = 64;
const LATE_WEIGHT: f64 = 1.03;

impl Polyanya {
    /// With exactly one target, the search is steered toward it.
    pub fn start(&mut self, mesh: Ground, metric: Metric, task: Task, sources: &[Spot], targets: &[Spot]) {
        self.forget_work(&mesh, task);
        self.heuristic = match (sources, targets) {
            (&[start], &[goal]) => Some(Heuristic::new(mesh, metric, [start, goal], task.exact_up_to.is_some())),
            _ => None,
        };
        let target = |(index, &spot)| Target { spot, index, cost: f64::INFINITY, trail: NONE, is_reported: false };
        self.targets.extend((0..).zip(targets).map(target));
        self.targets.sort_unstable_by_key(|target| (target.spot.polygon, target.index));
        self.roots.clear();
        self.descents.clear();
        for (index, &source) in (0..).zip(sources) {
            self.roots.push(Root::of_source(&mesh, metric, index, source));
            let job = Job::Spread { polygon: source.polygon, behind: NONE, turn: None, key: NONE, bid: 0.0 };
            self.push(Item { job, root: index, trail: NONE, bound: 0.0 });
        }
    }

    pub(crate) fn task(&self) -> Task {
        self.task
    }

    /// The least that the way can still cost or, once a target is reached, its cost. In lattice units, to 24 bits.
    pub fn bid(&self) -> f64 {
        self.bid
    }

    /// Goes on to the next target, cheapest first. Each polygon looked into takes one from `budget`.
    pub fn run(&mut self, mesh: Ground, metric: Metric, budget: &mut usize) -> Outcome {
        let mut worker = Worker { mesh, metric, state: self };
        while *budget > 0 {
            let state = &mut *worker.state;
            let Some((priority, index)) = state
                .queue
                .pop()
                .filter(|next| next.0 <= state.task.limit * ROUNDED && state.work < state.task.most_work)
            else {
                return Outcome::Exhausted;
            };
            (state.work, state.bid) = (state.work + 1, priority);
            if state.work >= PATIENCE
                && state.task.heuristic_weight < LATE_WEIGHT
                && state.task.exact_up_to.is_some_and(|exact| priority > exact * ROUNDED)
            {
                state.raise_weight();
            }
            state.free_items.push(index);
            let item = state.items[index as usize];
            match item.job {
                Job::Window { portal, cone, grazes } => worker.look_through(item, portal, cone, grazes),
                Job::Spread { key, bid, .. } if key != NONE && state.claims.get(key).is_some_and(|won| won < bid) => {
                    continue;
                }
                Job::Spread { polygon, behind, turn, .. } => {
                    worker.spread(item, polygon, behind, turn.map(usize::from))
                }
                Job::Arrive(target) => {
                    let target = &mut state.targets[target as usize];
                    if !std::mem::replace(&mut target.is_reported, true) {
                        state.nearest = (0.0, target.trail);
                        return Outcome::Reached(target.index);
                    }
                }
            }
            *budget -= 1;
        }
        Outcome::Paused
    }

    #[cold]
    fn raise_weight(&mut self) {
        self.task.heuristic_weight = LATE_WEIGHT;
        self.queue.reorder(|index| priority(&self.items[index as usize], &self.roots, LATE_WEIGHT));
    }
}
