//! Searches for a way round those who stand fast, and round jams.
//!
//! The mesh's own searches know neither. This is A* on a visibility graph that is built as the search meets things. A
//! polygon is convex, so any two of its nodes see each other unless a stander is between. Its first nodes are a few
//! points on each portal. When an edge runs into a stander, the corners of an octagon round that become nodes too:
//!
//! ```text
//!                   * - - *
//!                 /   (#)   \            *  nodes
//!     start  *        (#)     *  goal    #  standers
//!                     (#)
//!                     (#)
//! ```

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::f64::consts::FRAC_1_SQRT_2;

use navbake_kernel::{Vec2, planar};
use navbake_runtime::for_crowds::{Leg, Terrain};
use navbake_runtime::{Location, Position};

use crate::position::{at_height, flat};
use crate::traffic::{Traffic, Traveller};
use crate::walker::Waypoint;

/// A search gives up after this much work, which is a few milliseconds. An edge, a cell and four standers count 1 each.
const MOST_WORK: usize = 200_000;

/// An octagon's corners are this many times the sum of the two radii from a stander, so that its sides clear it.
const OCTAGON: f64 = 1.2;

/// Where a portal is crossed, as fractions of it. A short one has only the first three.
const CROSSINGS: [f64; 7] = [0.0, 1.0, 0.5, 0.25, 0.75, 0.125, 0.875];

const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Node {
    /// Where it is reached, and where the way goes on from. The two differ at a link.
    ends: [Position; 2],
    /// The hop that it makes, if any, and what that costs.
    leg: Option<Leg>,
    toll: f64,
    /// The polygon in which the way goes on.
    polygon: u32,
    /// The next node that is reached from the same polygon.
    next: u32,
    /// The best way to it so far.
    cost: f64,
    parent: u32,
    is_closed: bool,
}

/// One search's ground and traffic, and whom it is for.
#[derive(Clone, Copy)]
pub(crate) struct Trip<'a> {
    pub(crate) terrain: Terrain<'a>,
    pub(crate) traffic: &'a Traffic,
    pub(crate) traveller: Traveller,
    pub(crate) start: Location,
    pub(crate) goal: Location,
}

#[derive(Default)]
pub(crate) struct DetourSearch {
    nodes: Vec<Node>,
    /// The first and last nodes of each polygon that has been visited, and which those are.
    lists: Vec<[u32; 2]>,
    visited: Vec<u32>,
    /// Each polygon with each stander that has an octagon in it, in order.
    ringed: Vec<(u32, usize)>,
    /// By the bits of the estimate, which is never negative.
    open: BinaryHeap<Reverse<(u64, u32)>>,
    /// Standers that are yet to be ringed, and the nodes of the way that was found.
    pending: Vec<usize>,
    chain: Vec<u32>,
    /// What the last search found, and how much work it took.
    pub(crate) legs: Vec<Leg>,
    pub(crate) waypoints: Vec<Waypoint>,
    pub(crate) work: usize,
}

impl DetourSearch {
    /// Finds the cheapest way that costs less than `limit`, and returns its cost.
    pub(crate) fn run(&mut self, trip: &Trip, limit: f64) -> Option<f64> {
        self.visited.drain(..).for_each(|polygon| self.lists[polygon as usize] = [NONE; 2]);
        self.lists.resize(trip.terrain.polygon_count().max(self.lists.len()), [NONE; 2]);
        self.nodes.clear();
        self.ringed.clear();
        self.open.clear();
        self.work = 0;
        let [start, goal] = [trip.start, trip.goal].map(|end| Node::at(end.position(), end.polygon().index() as u32));
        self.nodes.extend([Node { cost: 0.0, ..start }, goal]);
        self.open.push(Reverse((0, 0)));
        while let Some(Reverse((_, node))) = self.open.pop().filter(|_| self.work < MOST_WORK) {
            if node == 1 {
                self.retrace(trip);
                return Some(self.nodes[1].cost);
            }
            if !std::mem::replace(&mut self.nodes[node as usize].is_closed, true) {
                self.expand(trip, node, limit);
            }
        }
        None
    }

    fn expand(&mut self, trip: &Trip, parent: u32, limit: f64) {
        let Node { ends: [_, from], polygon, cost, leg, .. } = self.nodes[parent as usize];
        if self.lists[polygon as usize][0] == NONE {
            self.visit(trip, polygon);
        }
        let (weight, goal) = (trip.terrain.weight(polygon), trip.goal.position());
        let came_from = leg.and(self.nodes.get(self.nodes[parent as usize].parent as usize)).map(|own| own.polygon);
        let mut index = self.lists[polygon as usize][0];
        while let Some(&node) = self.nodes.get(index as usize).filter(|_| self.work < MOST_WORK) {
            let (line, to_go) = ([from, node.ends[0]], node.ends[1].ground_distance(goal));
            let least = cost + weight * from.ground_distance(node.ends[0]) + node.toll;
            let turns_back = node.leg.is_some_and(|leg| leg.link_end.is_none() && Some(leg.beyond) == came_from);
            self.work += 1;
            if !node.is_closed && !turns_back && least < node.cost && least + to_go < limit {
                if let Some(stander) = trip.traffic.first_hit(&trip.traveller, line, &mut self.work) {
                    self.pending.push(stander);
                    while let Some(stander) = self.pending.pop() {
                        self.ring(trip, polygon, stander);
                    }
                } else {
                    let total = least + trip.traffic.delay(line, &mut self.work);
                    if total < node.cost && total + to_go < limit {
                        (self.nodes[index as usize].cost, self.nodes[index as usize].parent) = (total, parent);
                        self.open.push(Reverse(((total + to_go).to_bits(), index)));
                    }
                }
            }
            // An octagon may just have made the list longer.
            index = self.nodes[index as usize].next;
        }
    }

    /// Gives a polygon its first nodes.
    fn visit(&mut self, trip: &Trip, polygon: u32) {
        self.visited.push(polygon);
        if polygon == self.nodes[1].polygon {
            self.lists[polygon as usize] = [1; 2];
        }
        for exit in trip.terrain.exits(polygon) {
            let leg = Leg { beyond: exit.beyond, link_end: exit.link.map(|link| link.0), fraction: 0.0 };
            if let Some((_, toll)) = exit.link {
                self.add(polygon, Node { ends: exit.ends, leg: Some(leg), toll, ..Node::at(exit.ends[0], leg.beyond) });
                continue;
            }
            let is_short = exit.ends[0].ground_distance(exit.ends[1]) < 16.0 * trip.traveller.radius;
            for &fraction in &CROSSINGS[..if is_short { 3 } else { CROSSINGS.len() }] {
                self.add_crossing(polygon, exit.ends, Leg { fraction: fraction as f32, ..leg });
            }
        }
    }

    fn add_crossing(&mut self, polygon: u32, portal: [Position; 2], leg: Leg) {
        let at = planar::between(portal, leg.fraction.into());
        self.add(polygon, Node { leg: Some(leg), ..Node::at(at, leg.beyond) });
    }

    /// Gives a polygon the nodes by which to pass a stander, unless it has them. Those who stand too close to it for
    /// that are ringed next.
    fn ring(&mut self, trip: &Trip, polygon: u32, stander: usize) {
        let Err(place) = self.ringed.binary_search(&(polygon, stander)) else { return };
        if self.work >= MOST_WORK {
            return;
        }
        self.ringed.insert(place, (polygon, stander));
        let body = &trip.traffic.standers[stander];
        let reach = OCTAGON * (body.radius + trip.traveller.radius);
        for direction in [Vec2 { x: 1.0, y: 0.0 }, Vec2 { x: FRAC_1_SQRT_2, y: FRAC_1_SQRT_2 }] {
            for direction in [direction, direction.perpendicular(), -direction, -direction.perpendicular()] {
                let Some(at) = trip.terrain.position_in(polygon, at_height(body.at + direction * reach, 0.0)) else {
                    continue;
                };
                let outside = at_height(body.at + direction * (1.01 * reach), at.z);
                let inside = at_height(body.at + direction * (0.99 * reach), at.z);
                let mut hit = |line| trip.traffic.first_hit(&trip.traveller, line, &mut self.work);
                match hit([outside, inside]).or_else(|| hit([inside, outside])) {
                    Some(neighbour) => self.pending.push(neighbour),
                    None => self.add(polygon, Node::at(at, polygon)),
                }
            }
        }
        // Where the octagon reaches over a portal, that is crossed on either side of it.
        for exit in trip.terrain.exits(polygon).filter(|exit| exit.link.is_none()) {
            let (along, length) = (flat(exit.ends[1]) - flat(exit.ends[0])).split();
            let offset = body.at - flat(exit.ends[0]);
            let half_chord = (reach * reach - along.cross(offset) * along.cross(offset)).sqrt();
            let fractions = [-half_chord, half_chord].map(|aside| ((along.dot(offset) + aside) / length) as f32);
            for fraction in fractions.into_iter().filter(|fraction| (0.0..=1.0).contains(fraction)) {
                self.add_crossing(polygon, exit.ends, Leg { beyond: exit.beyond, link_end: None, fraction });
            }
        }
    }

    fn add(&mut self, polygon: u32, node: Node) {
        let (index, list) = (self.nodes.len() as u32, &mut self.lists[polygon as usize]);
        match self.nodes.get_mut(std::mem::replace(&mut list[1], index) as usize) {
            Some(last) => last.next = index,
            None => list[0] = index,
        }
        self.nodes.push(node);
    }

    /// Lists the legs of the way that was found, and its waypoints up to its first link.
    fn retrace(&mut self, trip: &Trip) {
        let Self { nodes, chain, legs, waypoints, .. } = self;
        chain.clear();
        chain
            .extend(std::iter::successors(Some(1), |&node| Some(nodes[node as usize].parent).filter(|&up| up != NONE)));
        chain.reverse();
        legs.clear();
        legs.extend(chain.iter().filter_map(|&node| nodes[node as usize].leg));
        waypoints.clear();
        let mut from = trip.start.position();
        for pair in chain[1..].windows(2) {
            let [node, next] = [0, 1].map(|k| &nodes[pair[k] as usize]);
            if node.leg.is_some_and(|leg| leg.link_end.is_some()) {
                break;
            }
            // A node is skipped if the line past it is clear. Where that meets a wall, the corridor leads round.
            if trip.traffic.first_hit(&trip.traveller, [from, next.ends[0]], &mut 0).is_some() {
                let [inward, outward] =
                    [[from, node.ends[0]], [node.ends[0], next.ends[0]]].map(|[a, b]| (flat(b) - flat(a)).split().0);
                waypoints.push(Waypoint { position: node.ends[0], onward: (inward + outward).split().0 });
                from = node.ends[0];
            }
        }
        waypoints.reverse();
    }
}

impl Node {
    fn at(position: Position, polygon: u32) -> Self {
        let (ends, cost) = ([position; 2], f64::INFINITY);
        Self { ends, leg: None, toll: 0.0, polygon, next: NONE, cost, parent: NONE, is_closed: false }
    }
}
