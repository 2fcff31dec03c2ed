//! A* over the midpoints of portals and the ends of links, as Detour's `findPath`, steered by landmarks.

use navbake_kernel::Vec2;
use navbake_mesh::{Ground, Mesh, NONE, Spot};

use crate::landmarks::{self, Bracket};
use crate::metric::Metric;
use crate::route::{Hop, Outcome};
use crate::scratch::{Queue, Stamped};

#[derive(Clone, Copy, Default)]
struct Node {
    /// In lattice units.
    cost: f64,
    parent: u32,
    /// The portal that leads here or, counted on from the portals, the link end that does.
    hop: u32,
    is_closed: bool,
}

#[derive(Default)]
pub struct AStar {
    nodes: Stamped<Node>,
    queue: Queue,
    /// The numbers of a world's own nodes depend on its past, and must break no tie. So they are queued by their places
    /// in this list, counted on from the baked nodes.
    queued: Vec<u32>,
    baked_nodes: u32,
    goal: Spot,
    /// `None` if dead ends may lead somewhere.
    goal_rank: Option<u32>,
    bracket: Bracket,
    by_shortcut: f64,
    heuristic_weight: f64,
    /// The priority of the node in hand.
    latest: f64,
    /// The cost of the best way found, and its last node.
    arrival: (f64, u32),
    /// The heuristic of the node that seems nearest to the goal, and that node.
    nearest: (f64, u32),
}

/// The nodes in a polygon, each with its place.
pub fn nodes_in(mesh: &Mesh, polygon: u32) -> impl Iterator<Item = (u32, Vec2)> {
    let portals = mesh.portals_of(polygon).map(|portal| mesh.portal(portal));
    let ends = mesh.link_ends_of(polygon).map(|end| mesh.link_end(end));
    portals.map(|portal| (portal.node, portal.middle())).chain(ends.map(|end| (end.node, end.at)))
}

impl AStar {
    pub fn start(&mut self, mesh: Ground, metric: Metric, [start, goal]: [Spot; 2], weight: f64) {
        self.nodes.reset(mesh.node_count);
        self.queue.clear();
        self.queued.clear();
        let baked = mesh.edited().map_or(Some(mesh.node_count), |edited| edited.base().map(|base| base.node_count));
        self.baked_nodes = baked.unwrap_or(0) as u32;
        self.goal_rank = (!mesh.has_new_ways()).then_some(mesh.polygon(goal.polygon).rank);
        (self.goal, self.heuristic_weight) = (goal, weight);
        (self.latest, self.arrival, self.nearest) = (0.0, (f64::INFINITY, NONE), (f64::INFINITY, NONE));
        self.by_shortcut = landmarks::by_shortcut(&mesh, metric, goal.at);
        if let Some(base) = mesh.base()
            && let Some(landmarks) = &base.landmarks.portals
        {
            let nodes = nodes_in(base, mesh.whole(goal.polygon));
            let neighbours = nodes.map(|(node, at)| (node, at.distance(goal.at)));
            self.bracket = Bracket::behind(landmarks, neighbours);
        }
        self.expand(mesh, metric, NONE, start.at, start.polygon, 0.0);
    }

    /// Each node expanded takes one from `budget`.
    pub fn run(&mut self, mesh: Ground, metric: Metric, budget: &mut usize) -> Outcome {
        while *budget > 0 {
            let Some((priority, entry)) = self.queue.pop().filter(|next| next.0 < self.arrival.0) else {
                return if self.arrival.0.is_finite() { Outcome::Reached(0) } else { Outcome::Exhausted };
            };
            let id = entry.checked_sub(self.baked_nodes).map_or(entry, |place| self.queued[place as usize]);
            let Some(node) = self.nodes.get(id).filter(|node| !node.is_closed) else { continue };
            self.nodes.set(id, Node { is_closed: true, ..node });
            (self.latest, *budget) = (priority, *budget - 1);
            if priority - node.cost < self.nearest.0 {
                self.nearest = (priority - node.cost, id);
            }
            let (at, polygon) = landing(&mesh, node.hop);
            self.expand(mesh, metric, id, at, polygon, node.cost);
        }
        Outcome::Paused
    }

    #[inline]
    fn expand(&mut self, mesh: Ground, metric: Metric, parent: u32, at: Vec2, polygon: u32, cost: f64) {
        let weight = metric.weight(mesh.polygon(polygon).zone);
        if polygon == self.goal.polygon && cost + weight * at.distance(self.goal.at) < self.arrival.0 {
            self.arrival = (cost + weight * at.distance(self.goal.at), parent);
        }
        for hop in mesh.portals_of(polygon) {
            let portal = mesh.portal(hop);
            // From costly ground, even a dead end may be the cheaper way round.
            let is_of_use = self.goal_rank.is_none_or(|rank| portal.leads_to(rank))
                || (metric.uses_links && portal.leads_to_link)
                || weight > 1.0;
            if is_of_use && portal.node != parent && metric.is_open(portal.zone_beyond) {
                let (place, cost) = (portal.middle(), cost + weight * at.distance(portal.middle()));
                self.relax(mesh, portal.node, place, Node { cost, parent, hop, is_closed: false });
            }
        }
        if metric.uses_links {
            for index in mesh.link_ends_of(polygon) {
                let (end, hop) = (mesh.link_end(index), mesh.portals.len() as u32 + index);
                let other = mesh.link_end(end.other);
                if metric.may_take(end) && metric.is_open(mesh.polygon(other.polygon).zone) {
                    let cost = cost + weight * at.distance(end.at) + end.cost;
                    self.relax(mesh, other.node, other.at, Node { cost, parent, hop, is_closed: false });
                }
            }
        }
    }

    #[inline]
    fn relax(&mut self, mesh: Ground, id: u32, place: Vec2, node: Node) {
        if self.nodes.get(id).is_some_and(|known| known.is_closed || known.cost <= node.cost) {
            return;
        }
        self.nodes.set(id, node);
        let by_landmarks = match mesh.base().and_then(|base| base.landmarks.portals.as_ref()) {
            // A portal that an obstacle has made is no nearer to the goal than the way to it was.
            Some(landmarks) if id as usize >= landmarks.rows.len() => (self.latest - node.cost) / self.heuristic_weight,
            Some(landmarks) => self.bracket.bound(landmarks, id),
            None => 0.0,
        };
        let heuristic = place.distance(self.goal.at).min(self.by_shortcut).max(by_landmarks);
        let entry = if id < self.baked_nodes { id } else { self.baked_nodes + self.queued.len() as u32 };
        self.queued.extend((id >= self.baked_nodes).then_some(id));
        self.queue.push(node.cost + self.heuristic_weight * heuristic, entry);
    }

    /// The route to the goal, once it is reached.
    pub fn route(&self, mesh: &Mesh, route: &mut Vec<Hop>) {
        self.route_from(mesh, self.arrival.1, route);
    }

    /// The route to the node that seems nearest to the goal.
    pub fn best_so_far(&self, mesh: &Mesh, route: &mut Vec<Hop>) {
        self.route_from(mesh, self.nearest.1, route);
    }

    fn route_from(&self, mesh: &Mesh, last: u32, route: &mut Vec<Hop>) {
        let node = |id: u32| if id == NONE { None } else { self.nodes.get(id) };
        let hop =
            |node: Node| node.hop.checked_sub(mesh.portals.len() as u32).map_or(Hop::through(node.hop), Hop::Link);
        route.clear();
        route.extend(std::iter::successors(node(last), |child| node(child.parent)).map(hop));
        route.reverse();
    }
}

/// Where a node's hop ends, and in which polygon.
#[inline]
fn landing(mesh: &Mesh, hop: u32) -> (Vec2, u32) {
    match mesh.portals.get(hop as usize) {
        Some(portal) => (portal.middle(), portal.beyond),
        None => {
            let end = mesh.link_end(mesh.link_end(hop - mesh.portals.len() as u32).other);
            (end.at, end.polygon)
        }
    }
}
