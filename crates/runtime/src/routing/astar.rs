//! A* over the midpoints of portals and the ends of links, steered by landmarks.

use super::lower_bound::{self, Bracket};
use super::{Hop, Outcome};
use crate::layout::{Layout, NONE, Spot};
use crate::scratch::{Queue, Stamped};
use crate::terrain::Terrain;
use navbake_kernel::vec2::Vec2;

#[derive(Clone, Copy, Default)]
struct Node {
    /// In steps.
    cost: f64,
    parent: u32,
    /// The portal that leads here or, counted on from the portals, the link end that does.
    hop: u32,
    is_closed: bool,
}

#[derive(Default)]
pub(crate) struct AStar {
    nodes: Stamped<Node>,
    queue: Queue,
    goal: Spot,
    goal_rank: u32,
    bracket: Bracket,
    by_shortcut: f64,
    weight: f64,
    /// The priority of the node in hand.
    latest: f64,
    /// The cost of the best way found, and its last node.
    arrival: (f64, u32),
    /// The estimate of the node that seems nearest to the goal, and that node.
    nearest: (f64, u32),
}

/// The nodes in a polygon, each with its place.
pub(crate) fn nodes_in(layout: &Layout, polygon: u32) -> impl Iterator<Item = (u32, Vec2)> {
    let portals = layout.portals_of(polygon).map(|portal| layout.portal(portal));
    let ends = layout.link_ends_of(polygon).map(|end| layout.link_end(end));
    portals.map(|portal| (portal.node, portal.middle())).chain(ends.map(|end| (end.node, end.at)))
}

impl AStar {
    pub(super) fn start(&mut self, layout: &Layout, terrain: Terrain, [start, goal]: [Spot; 2], weight: f64) {
        self.nodes.reset(layout.node_count);
        self.queue.clear();
        (self.goal, self.goal_rank, self.weight) = (goal, layout.cell(goal.polygon).rank, weight);
        (self.latest, self.arrival, self.nearest) = (0.0, (f64::INFINITY, NONE), (f64::INFINITY, NONE));
        self.by_shortcut = lower_bound::by_shortcut(layout, terrain, goal.at);
        if let Some(landmarks) = &layout.portal_landmarks {
            let nodes = nodes_in(layout.baked(), layout.baked_polygon(goal.polygon));
            let neighbours = nodes.map(|(node, at)| (node, at.distance(goal.at)));
            self.bracket = Bracket::behind(landmarks, neighbours);
        }
        self.expand(layout, terrain, NONE, start.at, start.polygon, 0.0);
    }

    /// Each node expanded takes one from `budget`.
    pub(super) fn run(&mut self, layout: &Layout, terrain: Terrain, budget: &mut usize) -> Outcome {
        while *budget > 0 {
            let Some((priority, id)) = self.queue.pop().filter(|next| next.0 < self.arrival.0) else {
                return if self.arrival.0.is_finite() { Outcome::Reached(0) } else { Outcome::Exhausted };
            };
            let Some(node) = self.nodes.get(id).filter(|node| !node.is_closed) else { continue };
            self.nodes.set(id, Node { is_closed: true, ..node });
            (self.latest, *budget) = (priority, *budget - 1);
            if priority - node.cost < self.nearest.0 {
                self.nearest = (priority - node.cost, id);
            }
            let (at, polygon) = landing(layout, node.hop);
            self.expand(layout, terrain, id, at, polygon, node.cost);
        }
        Outcome::Paused
    }

    #[inline]
    fn expand(&mut self, layout: &Layout, terrain: Terrain, parent: u32, at: Vec2, polygon: u32, cost: f64) {
        let weight = terrain.weight(layout.cell(polygon).zone);
        if polygon == self.goal.polygon && cost + weight * at.distance(self.goal.at) < self.arrival.0 {
            self.arrival = (cost + weight * at.distance(self.goal.at), parent);
        }
        for hop in layout.portals_of(polygon) {
            let portal = layout.portal(hop);
            // From costly ground, even a dead end may be the cheaper way round.
            let is_of_use =
                portal.leads_to(self.goal_rank) || (terrain.uses_links && portal.leads_to_link) || weight > 1.0;
            if is_of_use && portal.node != parent && terrain.is_open(portal.zone_beyond) {
                let (place, cost) = (portal.middle(), cost + weight * at.distance(portal.middle()));
                self.relax(layout, portal.node, place, Node { cost, parent, hop, is_closed: false });
            }
        }
        if terrain.uses_links {
            for index in layout.link_ends_of(polygon) {
                let (end, hop) = (layout.link_end(index), layout.portals.len() as u32 + index);
                let other = layout.link_end(end.other);
                if terrain.may_take(end) && terrain.is_open(layout.cell(other.polygon).zone) {
                    let cost = cost + weight * at.distance(end.at) + end.cost;
                    self.relax(layout, other.node, other.at, Node { cost, parent, hop, is_closed: false });
                }
            }
        }
    }

    #[inline]
    fn relax(&mut self, layout: &Layout, id: u32, place: Vec2, node: Node) {
        if self.nodes.get(id).is_some_and(|known| known.is_closed || known.cost <= node.cost) {
            return;
        }
        self.nodes.set(id, node);
        let by_landmarks = match &layout.portal_landmarks {
            // A portal that an obstacle has made is no nearer to the goal than the way to it was.
            Some(landmarks) if id as usize >= landmarks.rows.len() => (self.latest - node.cost) / self.weight,
            Some(landmarks) => self.bracket.bound(landmarks, id),
            None => 0.0,
        };
        let estimate = place.distance(self.goal.at).min(self.by_shortcut).max(by_landmarks);
        self.queue.push(node.cost + self.weight * estimate, id);
    }

    /// The route to the goal, once it is reached.
    pub(super) fn route(&self, layout: &Layout, route: &mut Vec<Hop>) {
        self.route_from(layout, self.arrival.1, route);
    }

    /// The route to the node that seems nearest to the goal.
    pub(super) fn best_so_far(&self, layout: &Layout, route: &mut Vec<Hop>) {
        self.route_from(layout, self.nearest.1, route);
    }

    fn route_from(&self, layout: &Layout, last: u32, route: &mut Vec<Hop>) {
        let node = |id: u32| if id == NONE { None } else { self.nodes.get(id) };
        let hop =
            |node: Node| node.hop.checked_sub(layout.portals.len() as u32).map_or(Hop::through(node.hop), Hop::Link);
        route.clear();
        route.extend(std::iter::successors(node(last), |child| node(child.parent)).map(hop));
        route.reverse();
    }
}

/// Where a node's hop ends, and in which polygon.
#[inline]
fn landing(layout: &Layout, hop: u32) -> (Vec2, u32) {
    match layout.portals.get(hop as usize) {
        Some(portal) => (portal.middle(), portal.beyond),
        None => {
            let end = layout.link_end(layout.link_end(hop - layout.portals.len() as u32).other);
            (end.at, end.polygon)
        }
    }
}
