//! Hierarchical A* across chunks (Botea, Müller and Schaeffer, "Near optimal hierarchical path-finding", 2004): from
//! exit to exit, by the baked costs between their middles.
//!
//! | A chunk that is | Is crossed |
//! | --- | --- |
//! | Loaded, and holds an end or differs from what was baked | *Finely*: polygon by polygon, as is added ground |
//! | Not loaded, and known to the journey's [`Barriers`] | From gate to gate, by the costs that were measured then |
//! | Any other | From exit to exit |
//!
//! Each cost is that of a way which can be walked, but for the last bit to a goal whose chunk was never seen. So a
//! journey that finds its way dearer than planned has met something new.

mod expand;
mod measure;
mod state;

use navbake_format::NO_WAY;
use navbake_mesh::{Directory, EditedMesh, NONE, Position, Spot};
use navbake_search::landmarks::Bracket;
use navbake_search::{Metric, Reach, Unreachable};

use self::state::{Crossing, Worker};
pub use self::state::{Goal, HierarchicalAStar};
use crate::barriers::{Barriers, Gate};
use crate::legs::Leg;
use crate::taut::Sight;

/// Multiplies the heuristic, at first and once the search has left by [`PATIENCE`] exits. Proving a route the best
/// would take in much of an open level.
const HEURISTIC_WEIGHTS: [f64; 2] = [1.015, 1.03];
const PATIENCE: usize = 256;

/// After this many exits, the search makes sure that the goal is not in a pocket.
const DOUBT: usize = 1024;

/// The way to a goal in a chunk that was never seen is taken to wind as the ways from this many of the chunk's exits do,
/// but to cost at most this many times its straight distance.
const DETOUR_ROWS: usize = 8;
const MOST_DETOUR: f64 = 2.0;

impl HierarchicalAStar {
    pub fn search(
        &mut self,
        mesh: &EditedMesh,
        metric: Metric,
        start: Spot,
        goal: Goal,
        barriers: &Barriers,
        reach: &mut Reach,
    ) -> Result<(), Unreachable> {
        let directory = mesh.directory().ok_or(Unreachable)?;
        let chunk = mesh.lineage(start.polygon).chunk;
        self.entered.clear();
        self.is_fine.reset(directory.atlas.chunks.len());
        self.heuristic_weight = HEURISTIC_WEIGHTS[0];
        let is_unseen = goal.polygon.is_none() && barriers.of(goal.chunk).is_none_or(|known| known.to_goal.is_empty());
        self.detour = if is_unseen { detour(directory, goal.chunk) } else { 1.0 };
        if let Some(landmarks) = &directory.atlas.landmarks {
            let exits = if goal.chunk == NONE { 0..0 } else { directory.exits_of(goal.chunk) };
            let rest = |exit: u32| self.detour * Gate::whole(directory, exit).middle().distance(goal.at);
            let ways_in = exits.map(|exit| (exit, rest(exit)));
            self.bracket = Bracket::by_way_of(landmarks, ways_in);
        }
        let mut worker = Worker::new(self, mesh, metric, directory, barriers, Some(goal), None);
        for end in [chunk, goal.chunk].into_iter().filter(|&end| end != NONE && mesh.sheet_of(end).is_some()) {
            worker.state.is_fine.set(end, true);
            worker.state.entered.push(end);
        }
        let first = worker.cross(Crossing { into: chunk, at: start.at, height: 0.0, cost: 0.0, before: NONE });
        worker.cross_polygon(start.polygon, NONE, Sight::from_inside(start.at, 0.0), first);
        let mut work = 0;
        while let Some(label) = worker.next_exit() {
            work += 1;
            if work == PATIENCE {
                worker.raise_weight(HEURISTIC_WEIGHTS[1]);
            }
            if work == DOUBT && !worker.may_reach_goal(goal, directory.exit(label.node).island, reach) {
                break;
            }
            worker.pass(Gate::whole(directory, label.node), label.cost.into(), label.crossing);
        }
        if self.arrival.0.is_finite() { Ok(()) } else { Err(Unreachable) }
    }

    /// The legs of the way just found. Returns its cost, in the level's units.
    pub fn legs(&self, mesh: &EditedMesh, goal: Position, legs: &mut Vec<Leg>) -> f64 {
        let (unit, (cost, mut index)) = (mesh.legend.unit, self.arrival);
        let (mut end, mut rest) = (goal, 0.0);
        legs.clear();
        while let Some(crossing) = self.crossings.get(index as usize) {
            if crossing.into != NONE || legs.is_empty() {
                legs.push(Leg { chunk: crossing.into, end, rest });
            }
            (end, rest) = (mesh.to_position(crossing.at, crossing.height), (cost - crossing.cost) * unit);
            index = crossing.before;
        }
        legs.reverse();
        cost * unit
    }
}

impl Worker<'_> {
    /// False if no exit of `island` can lead to the goal.
    fn may_reach_goal(&self, goal: Goal, island: u32, reach: &mut Reach) -> bool {
        let (mesh, directory) = (self.mesh, self.directory);
        let leads_in = |is_joined: &dyn Fn(u32) -> bool, reach: &mut Reach| {
            let Some(polygon) = goal.polygon else { return directory.exits_of(goal.chunk).any(is_joined) };
            reach.flood(mesh, self.metric, polygon);
            let mut around = reach.regions().iter().flat_map(|&region| &mesh.regions[region as usize].polygons);
            around.any(|&(polygon, _)| {
                mesh.link_ends_of(polygon).next().is_some()
                    || mesh.edges_of(polygon).map(|edge| mesh.exit_on(edge)).any(|exit| exit != NONE && is_joined(exit))
            })
        };
        leads_in(&|exit| directory.exit(exit).island == island, reach)
            || (mesh.has_new_ways() && leads_in(&|_| true, reach))
    }
}

/// How many times their straight distance the ways across a chunk cost, by a sample of them.
fn detour(directory: &Directory, chunk: u32) -> f64 {
    let (exits, middle) = (directory.exits_of(chunk), |exit: u32| Gate::whole(directory, exit).middle());
    let (mut costs, mut distances) = (0.0, 0.0);
    for entry in exits.clone().step_by(exits.len() / DETOUR_ROWS + 1) {
        for (exit, &units) in exits.clone().zip(directory.costs_from(entry)).filter(|way| *way.1 != NO_WAY) {
            costs += directory.atlas.chunks[chunk as usize].unit * f64::from(units);
            distances += middle(entry).distance(middle(exit));
        }
    }
    (costs / distances.max(1.0)).clamp(1.0, MOST_DETOUR)
}
