//! The visibility graph: reflex vertices, joined where they see each other along a tangent. Its routes are the
//! shortest walks. It tries every pair, and so shares nothing with the cones of sight behind navbake's index,
//! which it is there to be measured against.

use navbake_runtime::{Location, Place, Position};

use super::network::Network;
use super::{Edge, Graph, Node};
use crate::budget::{Deadline, Halt};
use crate::ground::Ground;

pub(super) struct Visibility<'a> {
    ground: &'a Ground,
    network: Network,
    wedges: Vec<Wedge>,
}

/// The solid behind a reflex vertex.
struct Wedge {
    tip: Position,
    /// Along its two walls, scaled so that a point's cross product with one is its distance in rounding errors.
    walls: [[f64; 2]; 2],
}

impl Wedge {
    /// Whether the line from the tip through a point has the whole wedge on one side. A taut path takes no other.
    fn is_tangent(&self, point: Position) -> bool {
        let [a, b] = self.walls.map(|[x, y]| x * (point.y - self.tip.y) - y * (point.x - self.tip.x));
        a.min(b) > -1.0 || a.max(b) < 1.0
    }
}

impl<'a> Visibility<'a> {
    pub(super) fn new(ground: &'a Ground, deadline: Deadline) -> Result<Self, Halt> {
        let corners = ground.corners().filter(|corner| corner.is_reflex()).filter_map(|corner| {
            let [before, tip, after] = corner.points;
            let walls = [before, after].map(|end| {
                [end.x - tip.x, end.y - tip.y].map(|along| along / tip.ground_distance(end) / ground.rounding())
            });
            Some((ground.locate_in(ground.sides[corner.walls[1]].polygon, tip)?, Wedge { tip, walls }))
        });
        let (locations, wedges): (Vec<Location>, Vec<Wedge>) = corners.unzip();
        let mut pairs = Vec::new();
        for (a, wedge) in wedges.iter().enumerate() {
            deadline.check()?;
            let tangents = (0..a).filter(|&b| wedge.is_tangent(wedges[b].tip) && wedges[b].is_tangent(wedge.tip));
            pairs.extend(tangents.filter(|&b| ground.sees(locations[a], locations[b])).map(|b| [a as Node, b as Node]));
        }
        Ok(Self { ground, network: Network::new(locations, &pairs), wedges })
    }
}

impl Graph for Visibility<'_> {
    fn nodes(&self) -> Node {
        self.wedges.len() as Node
    }

    fn position(&self, node: Node) -> Position {
        self.network.position(node)
    }

    fn edges(&self, node: Node, edges: &mut Vec<Edge>) {
        self.network.edges(node, edges);
    }

    fn entries(&self, end: Location) -> Vec<Edge> {
        let tangents = (0..self.nodes()).filter(|&node| self.wedges[node as usize].is_tangent(end.position()));
        tangents.filter(|&node| self.ground.sees(end, self.place(node))).map(|to| self.network.edge(end, to)).collect()
    }

    fn bytes(&self) -> usize {
        self.network.bytes() + size_of_val(&self.wedges[..])
    }

    fn joins(&self, [start, goal]: [Location; 2]) -> bool {
        self.ground.sees(start, goal)
    }

    fn place(&self, node: Node) -> Place {
        self.network.locations[node as usize].into()
    }
}
