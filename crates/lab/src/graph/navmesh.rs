//! The two usual graphs of a navmesh. Their edges are worked out from the polygons as a search asks for them.

use navbake_runtime::{Location, Place, Position};

use super::{Edge, Graph, Node};
use crate::ground::{Ground, Side};

/// A node for each polygon. An edge goes by the middle of its portal, since a straight one may leave the ground.
pub(super) struct Centres<'a> {
    ground: &'a Ground,
    centres: Vec<Position>,
}

impl<'a> Centres<'a> {
    pub(super) fn new(ground: &'a Ground) -> Self {
        Self { ground, centres: (0..ground.rings.len()).map(|polygon| ground.centre(polygon)).collect() }
    }

    fn crossings(&self, node: Node) -> impl Iterator<Item = (&Side, Edge)> {
        self.ground.ring(node as usize).iter().filter_map(move |side| {
            let (to, middle) = (self.ground.beyond(side)? as Node, side.middle());
            let length = self.position(node).ground_distance(middle) + middle.ground_distance(self.position(to));
            Some((side, Edge { to, length }))
        })
    }

    /// Two polygons may share several portals, in a line.
    fn best_portal(&self, from: Node, to: Node) -> Option<&Side> {
        let shared = self.crossings(from).filter(|(_, edge)| edge.to == to);
        shared.min_by(|a, b| a.1.length.total_cmp(&b.1.length)).map(|(side, _)| side)
    }
}

impl Graph for Centres<'_> {
    fn nodes(&self) -> Node {
        self.centres.len() as Node
    }

    fn position(&self, node: Node) -> Position {
        self.centres[node as usize]
    }

    fn edges(&self, node: Node, edges: &mut Vec<Edge>) {
        edges.extend(self.crossings(node).map(|(_, edge)| edge));
    }

    fn entries(&self, end: Location) -> Vec<Edge> {
        let to = end.polygon().index() as Node;
        vec![Edge { to, length: end.position().ground_distance(self.position(to)) }]
    }

    fn bytes(&self) -> usize {
        self.ground.bytes() + size_of_val(&self.centres[..])
    }

    fn joins(&self, [start, goal]: [Location; 2]) -> bool {
        start.polygon() == goal.polygon()
    }

    fn place(&self, node: Node) -> Place {
        self.ground.place_in(node as usize, self.position(node))
    }

    fn bend(&self, from: Node, to: Node) -> Option<&Side> {
        self.best_portal(from, to)
    }

    fn portals(&self, _: [Location; 2], route: &[Node]) -> Vec<&Side> {
        route.windows(2).filter_map(|pair| self.best_portal(pair[0], pair[1])).collect()
    }
}

/// A node for each portal, joined to the other portals of both its polygons.
pub(super) struct Midpoints<'a> {
    ground: &'a Ground,
    middles: Vec<Position>,
    /// For each node, the portal as a side of each of its polygons.
    sides: Vec<[u32; 2]>,
    /// For each side that is a portal.
    nodes: Vec<Option<Node>>,
}

impl<'a> Midpoints<'a> {
    pub(super) fn new(ground: &'a Ground) -> Self {
        let (mut middles, mut sides, mut nodes) = (Vec::new(), Vec::new(), vec![None; ground.sides.len()]);
        for (index, side) in ground.sides.iter().enumerate() {
            if let Some(twin) = side.twin.filter(|&twin| twin > index) {
                [nodes[index], nodes[twin]] = [Some(sides.len() as Node); 2];
                sides.push([index as u32, twin as u32]);
                middles.push(side.middle());
            }
        }
        Self { ground, middles, sides, nodes }
    }

    fn sides(&self, node: Node) -> [&Side; 2] {
        self.sides[node as usize].map(|side| &self.ground.sides[side as usize])
    }

    fn edges_within(&self, polygon: usize, from: Position) -> impl Iterator<Item = Edge> {
        let nodes = self.nodes[self.ground.rings[polygon].clone()].iter().flatten();
        nodes.map(move |&to| Edge { to, length: from.ground_distance(self.position(to)) })
    }
}

impl Graph for Midpoints<'_> {
    fn nodes(&self) -> Node {
        self.middles.len() as Node
    }

    fn position(&self, node: Node) -> Position {
        self.middles[node as usize]
    }

    fn edges(&self, node: Node, edges: &mut Vec<Edge>) {
        for side in self.sides(node) {
            edges.extend(self.edges_within(side.polygon, self.position(node)).filter(|edge| edge.to != node));
        }
    }

    fn entries(&self, end: Location) -> Vec<Edge> {
        let mut entries = Vec::from_iter(self.edges_within(end.polygon().index(), end.position()));
        entries.sort_unstable_by_key(|edge| edge.to);
        entries
    }

    fn bytes(&self) -> usize {
        self.ground.bytes()
            + size_of_val(&self.middles[..])
            + size_of_val(&self.sides[..])
            + size_of_val(&self.nodes[..])
    }

    fn joins(&self, [start, goal]: [Location; 2]) -> bool {
        start.polygon() == goal.polygon()
    }

    fn place(&self, node: Node) -> Place {
        self.ground.place_in(self.sides(node)[0].polygon, self.position(node))
    }

    fn portals(&self, ends: [Location; 2], route: &[Node]) -> Vec<&Side> {
        let ([mut polygon, last], mut portals) = (ends.map(|end| end.polygon().index()), Vec::new());
        for (index, &node) in route.iter().enumerate() {
            // A route may touch a portal and go on in the same polygon.
            let stays = route
                .get(index + 1)
                .map_or(polygon == last, |&next| self.sides(next).iter().any(|side| side.polygon == polygon));
            if !stays {
                let [a, b] = self.sides(node);
                let (near, far) = if a.polygon == polygon { (a, b) } else { (b, a) };
                portals.push(near);
                polygon = far.polygon;
            }
        }
        portals
    }
}
