//! The any-angle search that needs no index (Cui, Harabor and Grastien, "Compromise-free Pathfinding on a
//! Navigation Mesh", 2017), extended to links and costs, to several goals and to none.
//!
//! A *root* is a point at which a way starts or bends. From each, *windows* of sight spread from portal to portal.
//! Where a window leaves something of use in its shadow, the corner that casts the shadow becomes a root. On ground
//! of one cost this is exact. Where the cost changes, windows stop, and points on the border become roots.

mod borders;
mod estimate;
mod expand;

use std::ops::Range;

use self::estimate::Aim;
use super::{Cone, Hop, Outcome};
use crate::layout::{Layout, NONE, Spot};
use crate::scratch::{Queue, Stamped};
use crate::terrain::Terrain;
use navbake_kernel::vec2::Vec2;

/// Costs within this share of each other count as equal.
const TIE: f64 = 1e-12;

/// Makes up for the queue's rounding of priorities.
const ROUNDED: f64 = 1.0 + 1e-6;

/// A search that may err is exact for at least this many items, and then takes on this weight. Proving the last few percent
/// of a long way is most of its work.
const PATIENCE: usize = 64;
const HASTE: f64 = 1.03;

/// A point from which ways go on in straight lines.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Root {
    pub(crate) at: Vec2,
    /// Of the way to here, in steps.
    pub(crate) cost: f64,
    /// Of the ground that it looks out on.
    pub(crate) weight: f64,
    /// The root before it, or [`NONE`].
    pub(crate) parent: u32,
    /// Which source its way starts from.
    pub(crate) source: u32,
    pub(crate) kind: RootKind,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum RootKind {
    Source,
    Corner,
    /// Just across this portal, of which its parent sees the stretch between two shares.
    Border {
        portal: u32,
        stretch: [f32; 2],
    },
    /// The far side of the link entered at this end.
    Link(u32),
}

/// A root's sight of a polygon.
#[derive(Clone, Copy, Debug)]
pub(crate) struct View {
    pub(crate) polygon: u32,
    pub(crate) root: u32,
    /// The default, of no directions at all, hides nothing.
    pub(crate) cone: Cone,
    /// The least cost of any point that it sees there, in steps.
    pub(crate) least: f64,
}

#[derive(Clone, Copy)]
enum Job {
    /// Look through a portal. `fresh` tells for each ray whether it grazes the portal's own end, and that corner has
    /// yet to be made a root.
    Window { portal: u32, cone: Cone, fresh: [bool; 2] },
    /// Look all round from a root in a polygon, but not back through the portal `behind`. A corner looks only into
    /// its shadow, on the side `turn`. The job is void if another has since claimed `key` for less than `bid`.
    Spread { polygon: u32, behind: u32, turn: Option<u8>, key: u32, bid: f64 },
    /// Report a target.
    Arrive(u32),
}

#[derive(Clone, Copy)]
struct Item {
    job: Job,
    root: u32,
    /// The last hop so far. A window's own portal is not in it yet.
    trail: u32,
    /// A lower bound on the cost of any answer by way of this, in steps.
    bound: f64,
}

#[derive(Clone, Copy)]
struct Target {
    spot: Spot,
    /// Its place among the targets as they were given.
    index: u32,
    cost: f64,
    trail: u32,
    is_reported: bool,
}

/// What to search for.
#[derive(Clone, Copy)]
pub(crate) struct Task {
    /// Only ways cheaper than this many steps are followed.
    pub(crate) limit: f64,
    /// Multiplies the estimates, where there is one target.
    pub(crate) weight: f64,
    /// With this, only an answer of up to so many steps has to be exact, and a long search may settle for a near one.
    pub(crate) exact_up_to: Option<f64>,
    /// Whether links run against their direction, so that costs are those of the way *to* the sources.
    pub(crate) backward: bool,
    /// Whether to keep a [`View`] of every polygon seen.
    pub(crate) surveys: bool,
}

impl Default for Task {
    fn default() -> Self {
        Self { limit: f64::INFINITY, weight: 1.0, exact_up_to: None, backward: false, surveys: false }
    }
}

#[derive(Default)]
pub(crate) struct Intervals {
    task: Task,
    /// Items taken so far.
    work: usize,
    aim: Option<Aim>,
    /// Sorted by polygon.
    targets: Vec<Target>,
    pub(crate) roots: Vec<Root>,
    pub(crate) views: Vec<View>,
    items: Vec<Item>,
    free_items: Vec<u32>,
    queue: Queue,
    /// Each hop with the one before it.
    trails: Vec<(Hop, u32)>,
    /// The cost of the cheapest way seen to each vertex.
    seen: Stamped<f64>,
    /// The least bid for each place that can be a root: vertices, then link ends, then points on borders.
    claims: Stamped<f64>,
    /// The polygons that the root in hand lies in, each with its trail.
    around: Vec<(u32, u32)>,
    /// The estimate from the place that seems nearest to the goal, and its trail.
    nearest: (f64, u32),
}

/// A search at work.
struct Worker<'a> {
    layout: &'a Layout,
    terrain: Terrain<'a>,
    state: &'a mut Intervals,
}

impl Intervals {
    /// With exactly one target, the search is steered toward it.
    pub(crate) fn start(&mut self, layout: &Layout, terrain: Terrain, task: Task, sources: &[Spot], targets: &[Spot]) {
        (self.task, self.work) = (task, 0);
        self.aim = match (sources, targets) {
            (&[start], &[goal]) => Some(Aim::new(layout, terrain, [start, goal], task.exact_up_to.is_some())),
            _ => None,
        };
        let target = |(index, &spot)| Target { spot, index, cost: f64::INFINITY, trail: NONE, is_reported: false };
        self.targets.clear();
        self.targets.extend((0..).zip(targets).map(target));
        self.targets.sort_unstable_by_key(|target| (target.spot.polygon, target.index));
        self.roots.clear();
        self.views.clear();
        self.items.clear();
        self.free_items.clear();
        self.queue.clear();
        self.trails.clear();
        self.seen.reset(layout.vertices.len());
        self.claims.reset(layout.vertices.len() + layout.link_ends.len() + borders::KEYS * layout.border_count);
        self.nearest = (f64::INFINITY, NONE);
        for (index, source) in (0..).zip(sources) {
            let weight = terrain.weight(layout.cell(source.polygon).zone);
            self.roots.push(Root {
                at: source.at,
                cost: 0.0,
                weight,
                parent: NONE,
                source: index,
                kind: RootKind::Source,
            });
            let job = Job::Spread { polygon: source.polygon, behind: NONE, turn: None, key: NONE, bid: 0.0 };
            self.push(Item { job, root: index, trail: NONE, bound: 0.0 });
        }
    }

    /// Goes on to the next target, cheapest first. Each polygon looked into takes one from `budget`.
    pub(crate) fn run(&mut self, layout: &Layout, terrain: Terrain, budget: &mut usize) -> Outcome {
        let mut worker = Worker { layout, terrain, state: self };
        while *budget > 0 {
            let state = &mut *worker.state;
            let Some((priority, index)) = state.queue.pop().filter(|next| next.0 <= state.task.limit * ROUNDED) else {
                return Outcome::Exhausted;
            };
            state.work += 1;
            if state.work >= PATIENCE
                && state.task.weight < HASTE
                && state.task.exact_up_to.is_some_and(|exact| priority > exact * ROUNDED)
            {
                state.hasten();
            }
            state.free_items.push(index);
            let item = state.items[index as usize];
            match item.job {
                Job::Window { portal, cone, fresh } => worker.look_through(item, portal, cone, fresh),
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

    /// The route to the target just reached or, before that, to the place that seems nearest to the goal.
    pub(crate) fn route(&self, route: &mut Vec<Hop>) {
        let hop = |trail: u32| self.trails.get(trail as usize);
        route.clear();
        route.extend(std::iter::successors(hop(self.nearest.1), |last| hop(last.1)).map(|entry| entry.0));
        route.reverse();
    }

    #[inline]
    fn push(&mut self, item: Item) {
        if item.bound > self.task.limit {
            return;
        }
        let index = self.free_items.pop().unwrap_or(self.items.len() as u32);
        match self.items.get_mut(index as usize) {
            Some(slot) => *slot = item,
            None => self.items.push(item),
        }
        self.queue.push(priority(&item, &self.roots, self.task.weight), index);
    }

    #[cold]
    fn hasten(&mut self) {
        self.task.weight = HASTE;
        self.queue.reorder(|index| priority(&self.items[index as usize], &self.roots, HASTE));
    }

    #[inline]
    fn extend_trail(&mut self, trail: u32, hop: Hop) -> u32 {
        self.trails.push((hop, trail));
        self.trails.len() as u32 - 1
    }

    #[inline]
    fn targets_in(&self, polygon: u32) -> Range<usize> {
        let first = self.targets.partition_point(|target| target.spot.polygon < polygon);
        first..first + self.targets[first..].iter().take_while(|target| target.spot.polygon == polygon).count()
    }

    /// Notes a way to a target along the item's trail, if it is the cheapest so far.
    fn arrive(&mut self, target: usize, cost: f64, item: &Item) {
        if cost < self.targets[target].cost {
            (self.targets[target].cost, self.targets[target].trail) = (cost, item.trail);
            self.push(Item { job: Job::Arrive(target as u32), bound: cost, ..*item });
        }
    }

    /// Takes `key` if `bid` is the least for it so far.
    #[inline]
    fn claim(&mut self, key: u32, bid: f64) -> bool {
        let is_least = self.claims.get(key).is_none_or(|least| bid < least * (1.0 - TIE));
        if is_least {
            self.claims.set(key, bid);
        }
        is_least
    }

    /// Queues a new root's [`Job::Spread`]. `ahead` is a lower bound on the rest of the way from it.
    #[inline]
    fn push_root(&mut self, parent: &Item, root: Root, job: Job, trail: u32, ahead: f64) {
        self.roots.push(root);
        self.push(Item { job, root: self.roots.len() as u32 - 1, trail, bound: parent.bound.max(root.cost + ahead) });
    }
}

#[inline]
fn priority(item: &Item, roots: &[Root], weight: f64) -> f64 {
    let ahead = if let Job::Arrive(_) = item.job { 0.0 } else { item.bound - roots[item.root as usize].cost };
    item.bound + (weight - 1.0) * ahead
}
