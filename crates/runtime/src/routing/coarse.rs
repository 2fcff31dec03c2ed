//! A* across a world, from exit to exit by the baked costs between them.
//!
//! A chunk is crossed portal by portal instead where those costs do not hold: at the two ends, and where obstacles,
//! doors or a filter may bear on it. The baker measures the costs with the same search.

use navbake_format::NO_WAY;

use super::barriers::{Barriers, is_altered};
use super::lower_bound::Bracket;
use crate::layout::{Layout, NONE, Reach, Spot};
use crate::scratch::{Queue, Stamped};
use crate::terrain::Terrain;
use crate::world::Chart;
use crate::{Position, QueryError};
use navbake_kernel::vec2::Vec2;

/// Multiplies the estimates, at first and once the search has left by [`PATIENCE`] exits. Proving a route the best would
/// take in most of an open world.
const HASTE: [f64; 2] = [1.2, 1.5];
const PATIENCE: usize = 192;

/// After this many exits, the search makes sure that the goal is not in a pocket.
const DOUBT: usize = 1024;

/// The part of a journey in one chunk.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Leg {
    pub(crate) chunk: u32,
    pub(crate) end: Position,
    /// From the start to its end, in the level's units.
    pub(crate) cost: f64,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Goal {
    pub(crate) chunk: u32,
    pub(crate) at: Vec2,
    /// `None` if the chunk is not loaded.
    pub(crate) polygon: Option<u32>,
}

/// An exit that is left by or, counted on from the exits, a portal that is crossed or a link end that is landed on.
#[derive(Clone, Copy, Default)]
struct Node {
    /// In steps.
    cost: f32,
    is_closed: bool,
    /// The exit before it.
    parent: u32,
    at: [i32; 2],
}

#[derive(Default)]
pub(crate) struct Coarse {
    nodes: Stamped<Node>,
    queue: Queue,
    goal: Option<Goal>,
    bracket: Bracket,
    haste: f64,
    start_chunk: u32,
    /// The chunks that were crossed portal by portal, with repeats.
    entered: Vec<u32>,
    /// The cost of the best way found, and its last exit.
    arrival: (f64, u32),
}

struct Worker<'a> {
    layout: &'a Layout,
    terrain: Terrain<'a>,
    chart: &'a Chart,
    barriers: &'a Barriers,
    state: &'a mut Coarse,
}

impl Coarse {
    pub(crate) fn search(
        &mut self,
        layout: &Layout,
        terrain: Terrain,
        start: Spot,
        goal: Goal,
        barriers: &mut Barriers,
        reach: &mut Reach,
    ) -> Result<(), QueryError> {
        let chart = layout.chart.as_deref().ok_or(QueryError::Unreachable)?;
        self.start(layout, chart, layout.detail(start.polygon).chunk, Some(goal));
        let mut worker = Worker { layout, terrain, chart, barriers, state: self };
        worker.cross_polygon(start.polygon, start.at, 0.0, NONE);
        let mut work = 0;
        while let Some((exit, cost)) = worker.next_exit() {
            work += 1;
            if work == PATIENCE {
                worker.state.hasten(chart);
            }
            if work == DOUBT && !worker.may_reach_goal(goal, chart.exit(exit).island, reach) {
                break;
            }
            worker.leave_by(exit, cost);
        }
        barriers.learn(layout, terrain, chart, &mut self.entered, goal.polygon);
        if self.arrival.0.is_finite() { Ok(()) } else { Err(QueryError::Unreachable) }
    }

    /// The legs of the way just found.
    pub(crate) fn legs(&self, layout: &Layout, chart: &Chart, goal: Position, legs: &mut Vec<Leg>) {
        let step = layout.metadata.unit;
        legs.clear();
        legs.push(Leg { chunk: self.goal.map_or(0, |goal| goal.chunk), end: goal, cost: self.arrival.0 * step });
        let mut exit = self.arrival.1;
        while let Some(node) = chart.atlas.exits.get(exit as usize).and_then(|_| self.nodes.get(exit)) {
            let end = layout.to_position(node.at.into(), chart.exit(exit).height);
            legs.push(Leg { chunk: chart.owners[exit as usize], end, cost: f64::from(node.cost) * step });
            exit = node.parent;
        }
        legs.reverse();
    }

    /// The cost in steps from an exit of a loaded chunk to each of that chunk's exits, by ways inside it.
    #[cfg(feature = "baking")]
    pub(crate) fn costs_from(
        &mut self,
        layout: &Layout,
        terrain: Terrain,
        chart: &Chart,
        entry: u32,
    ) -> impl Iterator<Item = f64> {
        let chunk = chart.owners[entry as usize];
        self.start(layout, chart, chunk, None);
        let mut worker = Worker { layout, terrain, chart, barriers: &Barriers::default(), state: self };
        worker.enter_finely(entry, 0.0, NONE);
        while worker.next_exit().is_some() {}
        chart.exits_of(chunk).map(|exit| self.nodes.get(exit).map_or(f64::INFINITY, |node| node.cost.into()))
    }

    #[inline]
    fn priority(&self, chart: &Chart, id: u32, node: Node) -> f64 {
        let by_landmarks = || chart.atlas.landmarks.as_ref().map_or(0.0, |landmarks| self.bracket.bound(landmarks, id));
        let estimate = self.goal.map_or(0.0, |goal| goal.at.distance(node.at.into()).max(by_landmarks()));
        f64::from(node.cost) + self.haste * estimate
    }

    fn hasten(&mut self, chart: &Chart) {
        let mut queue = std::mem::take(&mut self.queue);
        self.haste = HASTE[1];
        queue.reorder(|id| self.priority(chart, id, self.nodes.get(id).unwrap_or_default()));
        self.queue = queue;
    }

    fn start(&mut self, layout: &Layout, chart: &Chart, start_chunk: u32, goal: Option<Goal>) {
        self.nodes.reset(chart.atlas.exits.len() + layout.portals.len() + layout.link_ends.len());
        self.queue.clear();
        self.entered.clear();
        self.entered.push(start_chunk);
        (self.goal, self.start_chunk, self.arrival, self.haste) = (goal, start_chunk, (f64::INFINITY, NONE), HASTE[0]);
        if let Some((goal, landmarks)) = goal.zip(chart.atlas.landmarks.as_ref()) {
            let exits = chart.exits_of(goal.chunk);
            self.bracket = Bracket::spanning(&landmarks.rows[exits.start as usize..exits.end as usize]);
        }
    }
}

impl Worker<'_> {
    /// Works through the portals and links in the queue, up to the next exit that may still lead to a better way.
    fn next_exit(&mut self) -> Option<(u32, f64)> {
        let (layout, exits) = (self.layout, self.chart.atlas.exits.len() as u32);
        loop {
            let (_, id) = self.state.queue.pop().filter(|next| next.0 < self.state.arrival.0)?;
            let Some(node) = self.state.nodes.get(id).filter(|node| !node.is_closed) else { continue };
            self.state.nodes.set(id, Node { is_closed: true, ..node });
            let Some(hop) = id.checked_sub(exits) else { return Some((id, node.cost.into())) };
            let polygon = match layout.portals.get(hop as usize) {
                Some(portal) => portal.beyond,
                None => layout.link_end(hop - layout.portals.len() as u32).polygon,
            };
            self.cross_polygon(polygon, node.at.into(), node.cost.into(), node.parent);
        }
    }

    fn leave_by(&mut self, exit: u32, mut cost: f64) {
        let (layout, chart) = (self.layout, self.chart);
        if let Some(end) = layout.link_ends.get(chart.exit(exit).link_end as usize) {
            if !self.terrain.permits(end) {
                return;
            }
            cost += end.cost;
        }
        let entry = chart.exit(exit).other;
        let chunk = chart.owners[entry as usize];
        let goal = self.state.goal.filter(|goal| goal.chunk == chunk);
        let is_an_end = goal.is_some() || chunk == self.state.start_chunk;
        if (is_an_end && layout.sheet_of(chunk).is_some()) || is_altered(layout, self.terrain, chart, chunk) {
            self.state.entered.push(chunk);
            return self.enter_finely(entry, cost, exit);
        }
        let (parts, exits) = (self.barriers.of(layout, chunk), chart.exits_of(chunk));
        let part = |exit: u32| parts.map(|parts| parts.exits[(exit - exits.start) as usize]);
        let own = part(entry);
        if let Some(goal) = goal.filter(|_| parts.and_then(|parts| parts.goal).is_none_or(|goal| Some(goal) == own)) {
            self.arrive(cost + Vec2::from(middle(chart.exit(entry).ends)).distance(goal.at), exit);
        }
        let unit = chart.atlas.chunks[chunk as usize].unit;
        for (next, &units) in exits.clone().zip(chart.costs_from(entry)) {
            if units != NO_WAY && next != entry && part(next) == own {
                self.relax(next, cost + unit * f64::from(units), exit, || middle(chart.exit(next).ends));
            }
        }
    }

    fn enter_finely(&mut self, entry: u32, cost: f64, parent: u32) {
        let layout = self.layout;
        if let Some(end) = layout.link_ends.get(self.chart.exit(entry).link_end as usize) {
            if end.is_present {
                self.cross_polygon(end.polygon, end.at, cost, parent);
            }
            return;
        }
        let Some(whole) = layout.edge_of_exit(self.chart, entry).map(|edge| layout.edge(edge).polygon) else { return };
        for edge in layout.pieces(whole).flat_map(|piece| layout.edges_of(piece)) {
            if layout.edge_exits[edge as usize] == entry {
                let (a, b) = layout.span(edge);
                self.cross_polygon(layout.edge(edge).polygon, (a + b) * 0.5, cost, parent);
            }
        }
    }

    fn cross_polygon(&mut self, polygon: u32, from: Vec2, cost: f64, parent: u32) {
        let (layout, exits) = (self.layout, self.chart.atlas.exits.len() as u32);
        let weight = self.terrain.weight(layout.cell(polygon).zone);
        if weight.is_infinite() {
            return;
        }
        let cost_to = |at: Vec2| cost + weight * from.distance(at);
        if let Some(goal) = self.state.goal.filter(|goal| goal.polygon == Some(polygon)) {
            self.arrive(cost_to(goal.at), parent);
        }
        for (edge, a, b) in layout.sides(polygon) {
            let id = match (layout.edge_exits[edge as usize], layout.edge(edge).portal) {
                (NONE, NONE) => continue,
                (NONE, portal) => exits + portal,
                (exit, _) => exit,
            };
            self.relax(id, cost_to((a + b) * 0.5), parent, || ((a + b) * 0.5).to_vertex());
        }
        for index in layout.link_ends_of(polygon) {
            let (end, landing) = (layout.link_end(index), exits + layout.portals.len() as u32 + (index ^ 1));
            match self.chart.link_exits[index as usize] {
                NONE if self.terrain.may_take(end) => {
                    self.relax(landing, cost_to(end.at) + end.cost, parent, || {
                        layout.link_end(end.other).at.to_vertex()
                    });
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
        state.queue.push(state.priority(self.chart, id, node), id);
    }

    /// False if no exit of `island` can lead to the goal.
    fn may_reach_goal(&self, goal: Goal, island: u32, reach: &mut Reach) -> bool {
        let (layout, is_joined) = (self.layout, |exit: u32| exit != NONE && self.chart.exit(exit).island == island);
        let Some(polygon) = goal.polygon else { return self.chart.exits_of(goal.chunk).any(is_joined) };
        reach.flood(layout, self.terrain, polygon);
        let mut around = reach.regions().iter().flat_map(|&region| &layout.regions.all[region as usize].polygons);
        around.any(|&(polygon, _)| {
            layout.link_ends_of(polygon).next().is_some()
                || layout.edges_of(polygon).any(|edge| is_joined(layout.edge_exits[edge as usize]))
        })
    }
}

fn middle([a, b]: [[i32; 2]; 2]) -> [i32; 2] {
    [a[0].midpoint(b[0]), a[1].midpoint(b[1])]
}
