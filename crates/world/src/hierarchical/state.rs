//! What the hierarchical search keeps while it runs. Costs are in lattice units.

use navbake_kernel::Vec2;
use navbake_mesh::{Directory, EditedMesh, NONE};
use navbake_search::Metric;
use navbake_search::landmarks::Bracket;
use navbake_search::scratch::{Queue, Stamped};

use crate::barriers::{Barriers, Gate, is_altered};
use crate::taut::Sight;

/// A way replaces another only if it costs less than this share of it. Else rounding would have a chunk crossed anew.
const GAIN: f32 = 1.0 - 1e-6;

#[derive(Clone, Copy, Default)]
pub struct Goal {
    /// [`NONE`] on added ground.
    pub chunk: u32,
    pub at: Vec2,
    /// `None` if the chunk is not loaded.
    pub polygon: Option<u32>,
}

/// Where a way passes into a chunk.
#[derive(Clone, Copy)]
pub(super) struct Crossing {
    pub(super) into: u32,
    /// The last point before it, and the height there in the level's units.
    pub(super) at: Vec2,
    pub(super) height: f64,
    pub(super) cost: f64,
    pub(super) before: u32,
}

/// A way to a node. The nodes are the exits, and then the remembered gates, the edges and the link ends.
#[derive(Clone, Copy)]
pub(super) struct Label {
    pub(super) node: u32,
    pub(super) cost: f32,
    /// Its last crossing.
    pub(super) crossing: u32,
    /// Its place among the footholds, or [`NONE`] at an exit or a gate.
    pub(super) foothold: u32,
}

/// A way that has just come into a polygon.
#[derive(Clone, Copy)]
pub(super) struct Foothold {
    pub(super) polygon: u32,
    /// The polygon's edge that it came over, or [`NONE`].
    pub(super) edge: u32,
    pub(super) sight: Sight,
}

#[derive(Default)]
pub struct HierarchicalAStar {
    /// The least for each node, or 0 for an exit that has been left by.
    pub(super) costs: Stamped<f32>,
    /// The queue holds places in this. Ties thus go to the earlier way, whatever the numbers of the mesh's slots.
    pub(super) labels: Vec<Label>,
    pub(super) footholds: Vec<Foothold>,
    pub(super) crossings: Vec<Crossing>,
    pub(super) queue: Queue,
    pub(super) bracket: Bracket,
    pub(super) heuristic_weight: f64,
    /// Multiplies the straight distance to a goal that was never seen, from an exit of its chunk.
    pub(super) detour: f64,
    /// For each loaded chunk that was met, whether it is crossed finely; and those that are.
    pub(super) is_fine: Stamped<bool>,
    pub(super) entered: Vec<u32>,
    /// The ways out that a search within one chunk has found, with repeats.
    pub(super) reached: Vec<(Gate, f64)>,
    /// The cost of the best way found, and its last crossing.
    pub(super) arrival: (f64, u32),
}

/// A search at work.
pub(super) struct Worker<'a> {
    pub(super) mesh: &'a EditedMesh,
    pub(super) metric: Metric<'a>,
    pub(super) directory: &'a Directory,
    pub(super) barriers: &'a Barriers,
    pub(super) goal: Option<Goal>,
    /// The chunk that the search keeps within. It is then not steered, and goes on past the goal.
    pub(super) within: Option<u32>,
    /// The first node of each kind.
    pub(super) first_gate: u32,
    pub(super) first_edge: u32,
    pub(super) first_link_end: u32,
    /// The goal, if no way to it costs less than the straight distance.
    beacon: Option<Vec2>,
    pub(super) state: &'a mut HierarchicalAStar,
}

impl<'a> Worker<'a> {
    pub(super) fn new(
        state: &'a mut HierarchicalAStar,
        mesh: &'a EditedMesh,
        metric: Metric<'a>,
        directory: &'a Directory,
        barriers: &'a Barriers,
        goal: Option<Goal>,
        within: Option<u32>,
    ) -> Self {
        let first_gate = directory.atlas.exits.len() as u32;
        let first_edge = first_gate + barriers.gate_count() as u32;
        let first_link_end = first_edge + mesh.edges.len() as u32;
        state.costs.reset(first_link_end as usize + mesh.link_ends.len());
        state.labels.clear();
        state.footholds.clear();
        state.crossings.clear();
        state.queue.clear();
        state.reached.clear();
        state.arrival = (f64::INFINITY, NONE);
        let beacon = goal.filter(|_| within.is_none() && !metric.uses_shortcuts()).map(|goal| goal.at);
        Self { mesh, metric, directory, barriers, goal, within, first_gate, first_edge, first_link_end, beacon, state }
    }

    pub(super) fn is_fine(&mut self, chunk: u32) -> bool {
        if chunk == NONE || self.mesh.sheet_of(chunk).is_none() {
            return chunk == NONE;
        }
        self.state.is_fine.get(chunk).unwrap_or_else(|| {
            let is_fine = is_altered(self.mesh, self.metric, self.directory, chunk);
            self.state.is_fine.set(chunk, is_fine);
            self.state.entered.extend(is_fine.then_some(chunk));
            is_fine
        })
    }

    #[inline]
    pub(super) fn cross(&mut self, crossing: Crossing) -> u32 {
        self.state.crossings.push(crossing);
        self.state.crossings.len() as u32 - 1
    }

    pub(super) fn arrive(&mut self, cost: f64, crossing: u32) {
        if cost < self.state.arrival.0 {
            self.state.arrival = (cost, crossing);
        }
    }

    #[inline]
    pub(super) fn improves(&self, node: u32, cost: f64) -> bool {
        (cost as f32) < self.state.costs.get(node).map_or(f32::INFINITY, |least| GAIN * least)
    }

    /// Queues a way that improves on those to its node, which lies at `at`.
    #[inline]
    pub(super) fn push(&mut self, node: u32, at: Vec2, cost: f64, crossing: u32, foothold: Option<Foothold>) {
        let place = foothold.map_or(NONE, |_| self.state.footholds.len() as u32);
        let priority = cost + self.heuristic(node, at);
        let state = &mut *self.state;
        state.footholds.extend(foothold);
        state.costs.set(node, cost as f32);
        state.queue.push(priority, state.labels.len() as u32);
        state.labels.push(Label { node, cost: cost as f32, crossing, foothold: place });
    }

    /// Only exits have landmarks, and only their heuristic is weighted. So other nodes are taken early, and again if a
    /// better way comes to them.
    #[inline]
    fn heuristic(&self, node: u32, at: Vec2) -> f64 {
        let straight = self.beacon.map_or(0.0, |goal| goal.distance(at));
        if node >= self.first_gate {
            return straight;
        }
        let landmarks = self.directory.atlas.landmarks.as_ref();
        let by_landmarks = landmarks.map_or(0.0, |landmarks| self.state.bracket.bound(landmarks, node));
        self.state.heuristic_weight * straight.max(by_landmarks)
    }

    pub(super) fn raise_weight(&mut self, weight: f64) {
        let mut queue = std::mem::take(&mut self.state.queue);
        self.state.heuristic_weight = weight;
        queue.reorder(|index| {
            let Label { node, cost, .. } = self.state.labels[index as usize];
            let exit = (node < self.first_gate).then(|| Gate::whole(self.directory, node));
            f64::from(cost) + exit.map_or(0.0, |exit| self.heuristic(node, exit.middle()))
        });
        self.state.queue = queue;
    }
}
