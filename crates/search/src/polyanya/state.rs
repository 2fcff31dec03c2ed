//! What Polyanya keeps while it runs.

use std::ops::Range;

use navbake_kernel::Vec2;
use navbake_mesh::{Ground, Mesh, NONE, Spot};

use super::heuristic::Heuristic;
use crate::cone::Cone;
use crate::metric::Metric;
use crate::route::Hop;
use crate::scratch::{Queue, Stamped};

/// Costs within this fraction of each other count as equal.
pub(super) const TIE: f64 = 1e-12;

/// The places on one border that can be roots.
pub(super) const BORDER_KEYS: usize = 67;

/// In a survey, an item's trail ends at the view that it came from. This bit tells the id of one from a hop's place.
pub(super) const VIEW: u32 = 1 << 31;

/// A point from which ways go on in straight lines.
#[derive(Clone, Copy, Debug)]
pub struct Root {
    pub at: Vec2,
    /// Of the way to here, in lattice units.
    pub cost: f64,
    /// Of the ground that it looks out on.
    pub weight: f64,
    /// The root before it, or [`NONE`].
    pub parent: u32,
    /// Which source its way starts from.
    pub source: u32,
    pub kind: RootKind,
}

impl Root {
    #[inline]
    pub(crate) fn of_source(mesh: &Mesh, metric: Metric, source: u32, spot: Spot) -> Self {
        let weight = metric.weight(mesh.polygon(spot.polygon).zone);
        Self { at: spot.at, cost: 0.0, weight, parent: NONE, source, kind: RootKind::Source }
    }
}

#[derive(Clone, Copy, Debug)]
pub enum RootKind {
    Source,
    /// The vertex at which `edge` starts. A way that came by the portal `behind` bends round it to one side.
    Vertex {
        edge: u32,
        behind: u32,
        side: u8,
    },
    /// Just across this portal, of which its parent sees the stretch between two fractions. `slot` tells which of the
    /// border's points it is.
    Border {
        portal: u32,
        slot: u8,
        stretch: [f32; 2],
    },
    /// The far side of the link entered at this end.
    Link(u32),
}

/// A root's sight of a polygon.
#[derive(Clone, Copy, Debug)]
pub struct View {
    pub polygon: u32,
    pub root: u32,
    /// The default, of no directions at all, hides nothing.
    pub cone: Cone,
    /// The least cost of any point that it sees there, in lattice units.
    pub least: f64,
    /// The portal that it came through, if it is a window.
    pub(crate) entry: u32,
    /// Its place among the descents.
    pub(crate) id: u32,
}

impl View {
    /// If not, its root lies in the polygon.
    pub(crate) fn is_window(&self) -> bool {
        self.cone.right != Vec2::ZERO
    }

    /// Whether another sight of its polygon is the same.
    #[inline]
    pub(crate) fn is(&self, root: u32, cone: Cone) -> bool {
        self.root == root && self.cone.right == cone.right && self.cone.left == cone.left
    }
}

/// Where a view came from. It is listed after its parent.
#[derive(Clone, Copy)]
pub(crate) struct Descent {
    /// The id of the view before it on its way, or [`NONE`].
    pub(crate) parent: u32,
    /// [`NONE`] once a repair has dropped it.
    pub(crate) polygon: u32,
}

impl Descent {
    #[inline]
    pub(crate) fn is_dropped(&self) -> bool {
        self.polygon == NONE
    }
}

#[derive(Clone, Copy)]
pub(super) enum Job {
    /// Look through a portal. `grazes` tells for each ray whether it grazes the portal's own end, and that vertex has
    /// yet to be made a root.
    Window { portal: u32, cone: Cone, grazes: [bool; 2] },
    /// Look all round from a root in a polygon, but not back through the portal `behind`. A vertex looks only into
    /// its shadow, on the side `turn`. The job is void if another has since claimed `key` for less than `bid`.
    Spread { polygon: u32, behind: u32, turn: Option<u8>, key: u32, bid: f64 },
    /// Report a target.
    Arrive(u32),
}

#[derive(Clone, Copy)]
pub(super) struct Item {
    pub(super) job: Job,
    pub(super) root: u32,
    /// The last hop so far. A window's own portal is not in it yet.
    pub(super) trail: u32,
    /// A lower bound on the cost of any answer by way of this, in lattice units.
    pub(super) bound: f64,
}

#[derive(Clone, Copy)]
pub(super) struct Target {
    pub(super) spot: Spot,
    /// Its place among the targets as they were given.
    pub(super) index: u32,
    pub(super) cost: f64,
    pub(super) trail: u32,
    pub(super) is_reported: bool,
}

/// What to search for.
#[derive(Clone, Copy)]
pub struct Task {
    /// Only ways cheaper than this many lattice units are followed.
    pub limit: f64,
    /// After this many items, the search gives up.
    pub most_work: usize,
    /// Multiplies the heuristic, where there is one target.
    pub heuristic_weight: f64,
    /// With this, only an answer of up to this cost has to be exact, and a long search may settle for a near one.
    pub exact_up_to: Option<f64>,
    /// Whether links run against their direction, so that costs are those of the way *to* the sources.
    pub backward: bool,
    /// Whether to keep a [`View`] of every polygon seen.
    pub surveys: bool,
}

impl Default for Task {
    fn default() -> Self {
        Self {
            limit: f64::INFINITY,
            most_work: usize::MAX,
            heuristic_weight: 1.0,
            exact_up_to: None,
            backward: false,
            surveys: false,
        }
    }
}

#[derive(Default)]
pub struct Polyanya {
    pub(super) task: Task,
    /// Items taken so far.
    pub(super) work: usize,
    /// The priority of the latest.
    pub(super) bid: f64,
    pub(super) heuristic: Option<Heuristic>,
    /// Sorted by polygon.
    pub(super) targets: Vec<Target>,
    pub roots: Vec<Root>,
    pub views: Vec<View>,
    pub(crate) descents: Vec<Descent>,
    pub(super) items: Vec<Item>,
    pub(super) free_items: Vec<u32>,
    pub(super) queue: Queue,
    /// Each hop with the one before it.
    pub(super) trails: Vec<(Hop, u32)>,
    /// The cost of the cheapest way seen to each vertex.
    pub(super) seen: Stamped<f64>,
    /// The least bid for each place that can be a root: vertices, then link ends, then points on borders.
    pub(super) claims: Stamped<f64>,
    /// The polygons that the root in hand lies in, each with its trail.
    pub(super) around: Vec<(u32, u32)>,
    /// The heuristic of the place that seems nearest to the goal, and its trail.
    pub(super) nearest: (f64, u32),
}

/// A search at work.
pub(super) struct Worker<'a> {
    pub(super) mesh: Ground<'a>,
    pub(super) metric: Metric<'a>,
    pub(super) state: &'a mut Polyanya,
}

impl Polyanya {
    /// Readies it for a task. Only its roots and descents stay.
    #[inline]
    pub(super) fn forget_work(&mut self, mesh: &Mesh, task: Task) {
        (self.task, self.work, self.bid, self.heuristic, self.nearest) = (task, 0, 0.0, None, (f64::INFINITY, NONE));
        self.targets.clear();
        self.views.clear();
        self.items.clear();
        self.free_items.clear();
        self.queue.clear();
        self.trails.clear();
        self.reset_tables(mesh);
    }

    /// The first call fills them, which takes far longer than a short search.
    pub(crate) fn reset_tables(&mut self, mesh: &Mesh) {
        self.seen.reset(mesh.vertices.len());
        self.claims.reset(mesh.vertices.len() + mesh.link_ends.len() + BORDER_KEYS * mesh.border_count);
    }

    /// The route to the target just reached or, before that, to the place that seems nearest to the goal.
    pub fn route(&self, route: &mut Vec<Hop>) {
        route.clear();
        self.extend_route(route);
    }

    /// Appends that route.
    pub(crate) fn extend_route(&self, route: &mut Vec<Hop>) {
        let (hop, first) = (|trail: u32| self.trails.get(trail as usize), route.len());
        route.extend(std::iter::successors(hop(self.nearest.1), |last| hop(last.1)).map(|entry| entry.0));
        route[first..].reverse();
    }

    /// The least cost found so far in a search that has one target, in lattice units.
    pub(crate) fn cost_to_only_target(&self) -> f64 {
        self.targets.first().map_or(f64::INFINITY, |target| target.cost)
    }

    #[inline]
    pub(super) fn push(&mut self, item: Item) {
        if item.bound > self.task.limit {
            return;
        }
        let index = self.free_items.pop().unwrap_or(self.items.len() as u32);
        match self.items.get_mut(index as usize) {
            Some(slot) => *slot = item,
            None => self.items.push(item),
        }
        self.queue.push(priority(&item, &self.roots, self.task.heuristic_weight), index);
    }

    #[inline]
    pub(super) fn extend_trail(&mut self, trail: u32, hop: Hop) -> u32 {
        self.trails.push((hop, trail));
        self.trails.len() as u32 - 1
    }

    /// Keeps an item's view of a polygon, and makes that its trail.
    #[inline]
    pub(super) fn keep_view(&mut self, item: &mut Item, polygon: u32, cone: Cone, least: f64) {
        let (entry, before) = match self.trails.get(item.trail as usize) {
            Some(&(Hop::Portal { portal, .. }, before)) => (portal, before),
            Some(&(Hop::Link(_), before)) => (NONE, before),
            None => (NONE, item.trail),
        };
        let id = self.descents.len() as u32;
        self.descents.push(Descent { parent: if before == NONE { NONE } else { before & !VIEW }, polygon });
        self.views.push(View { polygon, root: item.root, cone, least, entry, id });
        item.trail = VIEW | id;
    }

    #[inline]
    pub(super) fn targets_in(&self, polygon: u32) -> Range<usize> {
        let first = self.targets.partition_point(|target| target.spot.polygon < polygon);
        first..first + self.targets[first..].iter().take_while(|target| target.spot.polygon == polygon).count()
    }

    /// Notes a way to a target along the item's trail, if it is the cheapest so far.
    pub(super) fn arrive(&mut self, target: usize, cost: f64, item: &Item) {
        if cost < self.targets[target].cost {
            (self.targets[target].cost, self.targets[target].trail) = (cost, item.trail);
            self.push(Item { job: Job::Arrive(target as u32), bound: cost, ..*item });
        }
    }

    /// Takes `key` if `bid` is the least for it so far.
    #[inline]
    pub(super) fn claim(&mut self, key: u32, bid: f64) -> bool {
        let is_least = self.claims.get(key).is_none_or(|least| bid < least * (1.0 - TIE));
        if is_least {
            self.claims.set(key, bid);
        }
        is_least
    }

    /// Queues a new root's [`Job::Spread`]. `ahead` is a lower bound on the rest of the way from it.
    #[inline]
    pub(super) fn push_root(&mut self, parent: &Item, root: Root, job: Job, trail: u32, ahead: f64) {
        self.roots.push(root);
        self.push(Item { job, root: self.roots.len() as u32 - 1, trail, bound: parent.bound.max(root.cost + ahead) });
    }
}

#[inline]
pub(super) fn priority(item: &Item, roots: &[Root], weight: f64) -> f64 {
    let ahead = if let Job::Arrive(_) = item.job { 0.0 } else { item.bound - roots[item.root as usize].cost };
    item.bound + (weight - 1.0) * ahead
}
