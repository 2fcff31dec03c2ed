//! Hierarchical A* across chunks (Botea, Müller and Schaeffer, "Near optimal hierarchical path-finding", 2004): from
//! exit to exit, by the baked costs between them.
//!
//! A chunk is crossed portal by portal instead where those costs do not hold: at the two ends, and where obstacles,
//! doors or a filter may bear on it. The baker measures the costs with the same search.

use navbake_format::NO_WAY;
use navbake_kernel::Vec2;
use navbake_mesh::{Directory, EditedMesh, NONE, Position, Spot};
use navbake_search::landmarks::Bracket;
use navbake_search::scratch::{Queue, Stamped};
use navbake_search::{Metric, Reach, Unreachable};

use crate::barriers::{Barriers, is_altered};

/// Multiplies the heuristic, at first and once the search has left by [`PATIENCE`] exits. Proving a route the best
/// would take in most of an open level.
const HEURISTIC_WEIGHTS: [f64; 2] = [1.2, 1.5];
const PATIENCE: usize = 192;

/// After this many exits, the search makes sure that the goal is not in a pocket.
const DOUBT: usize = 1024;

/// The part of a journey in one chunk.
#[derive(Clone, Copy, Debug)]
pub struct Leg {
    pub chunk: u32,
    pub end: Position,
    /// From the start to its end, in the level's units.
    pub cost: f64,
}

#[derive(Clone, Copy, Default)]
pub struct Goal {
    pub chunk: u32,
    pub at: Vec2,
    /// `None` if the chunk is not loaded.
    pub polygon: Option<u32>,
}

/// An exit that is left by or, counted on from the exits, a portal that is crossed or a link end that is landed on.
#[derive(Clone, Copy, Default)]
struct Node {
    /// In lattice units.
    cost: f32,
    is_closed: bool,
    /// The exit before it.
    parent: u32,
    at: [i32; 2],
}

#[derive(Default)]
pub struct HierarchicalAStar {
    nodes: Stamped<Node>,
    queue: Queue,
    goal: Option<Goal>,
    bracket: Bracket,
    heuristic_weight: f64,
    start_chunk: u32,
    /// The chunks that were crossed portal by portal, with repeats.
    entered: Vec<u32>,
    /// The cost of the best way found, and its last exit.
    arrival: (f64, u32),
}

struct Worker<'a> {
    mesh: &'a EditedMesh,
    metric: Metric<'a>,
    directory: &'a Directory,
    barriers: &'a Barriers,
    state: &'a mut HierarchicalAStar,
}

impl HierarchicalAStar {
    pub fn search(
        &mut self,
        mesh: &EditedMesh,
        metric: Metric,
        start: Spot,
        goal: Goal,
        barriers: &mut Barriers,
        reach: &mut Reach,
    ) -> Result<(), Unreachable> {
        let directory = mesh.directory().ok_or(Unreachable)?;
        self.start(mesh, directory, mesh.lineage(start.polygon).chunk, Some(goal));
        let mut worker = Worker { mesh, metric, directory, barriers, state: self };
        worker.cross_polygon(start.polygon, start.at, 0.0, NONE);
        let mut work = 0;
        while let Some((exit, cost)) = worker.next_exit() {
            work += 1;
            if work == PATIENCE {
                worker.state.raise_weight(directory);
            }
            if work == DOUBT && !worker.may_reach_goal(goal, directory.exit(exit).island, reach) {
                break;
            }
            worker.leave_by(exit, cost);
        }
        barriers.learn(mesh, metric, directory, &mut self.entered, goal.polygon);
        if self.arrival.0.is_finite() { Ok(()) } else { Err(Unreachable) }
    }

    /// The legs of the way just found.
    pub fn legs(&self, mesh: &EditedMesh, directory: &Directory, goal: Position, legs: &mut Vec<Leg>) {
        let unit = mesh.legend.unit;
        legs.clear();
        legs.push(Leg { chunk: self.goal.map_or(0, |goal| goal.chunk), end: goal, cost: self.arrival.0 * unit });
        let mut exit = self.arrival.1;
        while let Some(node) = directory.atlas.exits.get(exit as usize).and_then(|_| self.nodes.get(exit)) {
            let end = mesh.to_position(node.at.into(), directory.exit(exit).height);
            legs.push(Leg { chunk: directory.owners[exit as usize], end, cost: f64::from(node.cost) * unit });
            exit = node.parent;
        }
        legs.reverse();
    }

    /// The cost in lattice units from an exit of a loaded chunk to each of that chunk's exits, by ways inside it.
    pub fn costs_from(
        &mut self,
        mesh: &EditedMesh,
        metric: Metric,
        directory: &Directory,
        entry: u32,
    ) -> impl Iterator<Item = f64> {
        let chunk = directory.owners[entry as usize];
        self.start(mesh, directory, chunk, None);
        let mut worker = Worker { mesh, metric, directory, barriers: &Barriers::default(), state: self };
        worker.enter_finely(entry, 0.0, NONE);
        while worker.next_exit().is_some() {}
        directory.exits_of(chunk).map(|exit| self.nodes.get(exit).map_or(f64::INFINITY, |node| node.cost.into()))
    }

    #[inline]
    fn priority(&self, directory: &Directory, id: u32, node: Node) -> f64 {
        let by_landmarks =
            || directory.atlas.landmarks.as_ref().map_or(0.0, |landmarks| self.bracket.bound(landmarks, id));
        let heuristic = self.goal.map_or(0.0, |goal| goal.at.distance(node.at.into()).max(by_landmarks()));
        f64::from(node.cost) + self.heuristic_weight * heuristic
    }

    fn raise_weight(&mut self, directory: &Directory) {
        let mut queue = std::mem::take(&mut self.queue);
        self.heuristic_weight = HEURISTIC_WEIGHTS[1];
        queue.reorder(|id| self.priority(directory, id, self.nodes.get(id).unwrap_or_default()));
        self.queue = queue;
    }

    fn start(&mut self, mesh: &EditedMesh, directory: &Directory, start_chunk: u32, goal: Option<Goal>) {
        self.nodes.reset(directory.atlas.exits.len() + mesh.portals.len() + mesh.link_ends.len());
        self.queue.clear();
        self.entered.clear();
        self.entered.push(start_chunk);
        (self.goal, self.start_chunk, self.arrival, self.heuristic_weight) =
            (goal, start_chunk, (f64::INFINITY, NONE), HEURISTIC_WEIGHTS[0]);
        if let Some((goal, landmarks)) = goal.zip(directory.atlas.landmarks.as_ref()) {
            let exits = directory.exits_of(goal.chunk);
            self.bracket = Bracket::spanning(&landmarks.rows[exits.start as usize..exits.end as usize]);
        }
    }
}

impl Worker<'_> {
    /// Works through the portals and links in the queue, up to the next exit that may still lead to a better way.
    fn next_exit(&mut self) -> Option<(u32, f64)> {
        let (mesh, exits) = (self.mesh, self.directory.atlas.exits.len() as u32);
        loop {
            let (_, id) = self.state.queue.pop().filter(|next| next.0 < self.state.arrival.0)?;
            let Some(node) = self.state.nodes.get(id).filter(|node| !node.is_closed) else { continue };
            self.state.nodes.set(id, Node { is_closed: true, ..node });
            let Some(hop) = id.checked_sub(exits) else { return Some((id, node.cost.into())) };
            let polygon = match mesh.portals.get(hop as usize) {
                Some(portal) => portal.beyond,
                None => mesh.link_end(hop - mesh.portals.len() as u32).polygon,
            };
            self.cross_polygon(polygon, node.at.into(), node.cost.into(), node.parent);
        }
    }

    fn leave_by(&mut self, exit: u32, mut cost: f64) {
        let (mesh, directory) = (self.mesh, self.directory);
        if let Some(end) = mesh.link_ends.get(directory.exit(exit).link_end as usize) {
            if !self.metric.permits(end) {
                return;
            }
            cost += end.cost;
        }
        let entry = directory.exit(exit).other;
        let chunk = directory.owners[entry as usize];
        let goal = self.state.goal.filter(|goal| goal.chunk == chunk);
        let is_an_end = goal.is_some() || chunk == self.state.start_chunk;
        if (is_an_end && mesh.sheet_of(chunk).is_some()) || is_altered(mesh, self.metric, directory, chunk) {
            self.state.entered.push(chunk);
            return self.enter_finely(entry, cost, exit);
        }
        let (parts, exits) = (self.barriers.of(mesh, chunk), directory.exits_of(chunk));
        let part = |exit: u32| parts.map(|parts| parts.exits[(exit - exits.start) as usize]);
        let own = part(entry);
        if let Some(goal) = goal.filter(|_| parts.and_then(|parts| parts.goal).is_none_or(|goal| Some(goal) == own)) {
            self.arrive(cost + Vec2::from(middle(directory.exit(entry).ends)).distance(goal.at), exit);
        }
        let unit = directory.atlas.chunks[chunk as usize].unit;
        for (next, &units) in exits.clone().zip(directory.costs_from(entry)) {
            if units != NO_WAY && next != entry && part(next) == own {
                self.relax(next, cost + unit * f64::from(units), exit, || middle(directory.exit(next).ends));
            }
        }
    }

    fn enter_finely(&mut self, entry: u32, cost: f64, parent: u32) {
        let mesh = self.mesh;
        if let Some(end) = mesh.link_ends.get(self.directory.exit(entry).link_end as usize) {
            if end.is_present {
                self.cross_polygon(end.polygon, end.at, cost, parent);
            }
            return;
        }
        let Some(whole) = mesh.edge_of_exit(self.directory, entry).map(|edge| mesh.edge(edge).polygon) else { return };
        for edge in mesh.pieces(whole).flat_map(|piece| mesh.edges_of(piece)) {
            if mesh.exit_on(edge) == entry {
                let (a, b) = mesh.segment(edge);
                self.cross_polygon(mesh.edge(edge).polygon, (a + b) * 0.5, cost, parent);
            }
        }
    }

    fn cross_polygon(&mut self, polygon: u32, from: Vec2, cost: f64, parent: u32) {
        let (mesh, exits) = (self.mesh, self.directory.atlas.exits.len() as u32);
        let weight = self.metric.weight(mesh.polygon(polygon).zone);
        if weight.is_infinite() {
            return;
        }
        let cost_to = |at: Vec2| cost + weight * from.distance(at);
        if let Some(goal) = self.state.goal.filter(|goal| goal.polygon == Some(polygon)) {
            self.arrive(cost_to(goal.at), parent);
        }
        for (edge, a, b) in mesh.sides(polygon) {
            let id = match (mesh.exit_on(edge), mesh.edge(edge).portal) {
                (NONE, NONE) => continue,
                (NONE, portal) => exits + portal,
                (exit, _) => exit,
            };
            self.relax(id, cost_to((a + b) * 0.5), parent, || ((a + b) * 0.5).to_vertex());
        }
        for index in mesh.link_ends_of(polygon) {
            let (end, landing) = (mesh.link_end(index), exits + mesh.portals.len() as u32 + (index ^ 1));
            match self.directory.link_exits[index as usize] {
                NONE if self.metric.may_take(end) => {
                    self.relax(landing, cost_to(end.at) + end.cost, parent, || mesh.link_end(end.other).at.to_vertex());
                }
                NONE => {}
                exit => self.relax(exit, cost_to(end.at), parent, || end.at.to_vertex()),
            }
        }
    }

    fn arrive(&mut self, cost: f64, exit: u32) {
        if cost < self.state.arrival.0 {
            self.state.arrival = (cost, exit);
        }
    }

    #[inline]
    fn relax(&mut self, id: u32, cost: f64, parent: u32, place: impl FnOnce() -> [i32; 2]) {
        let (state, cost) = (&mut *self.state, cost as f32);
        if state.nodes.get(id).is_some_and(|known| known.is_closed || known.cost <= cost) {
            return;
        }
        let node = Node { cost, is_closed: false, parent, at: place() };
        state.nodes.set(id, node);
        state.queue.push(state.priority(self.directory, id, node), id);
    }

    /// False if no exit of `island` can lead to the goal.
    fn may_reach_goal(&self, goal: Goal, island: u32, reach: &mut Reach) -> bool {
        let (mesh, is_joined) = (self.mesh, |exit: u32| exit != NONE && self.directory.exit(exit).island == island);
        let Some(polygon) = goal.polygon else { return self.directory.exits_of(goal.chunk).any(is_joined) };
        reach.flood(mesh, self.metric, polygon);
        let mut around = reach.regions().iter().flat_map(|&region| &mesh.regions[region as usize].polygons);
        around.any(|&(polygon, _)| {
            mesh.link_ends_of(polygon).next().is_some()
                || mesh.edges_of(polygon).any(|edge| is_joined(mesh.exit_on(edge)))
        })
    }
}

fn middle([a, b]: [[i32; 2]; 2]) -> [i32; 2] {
    [a[0].midpoint(b[0]), a[1].midpoint(b[1])]
}
