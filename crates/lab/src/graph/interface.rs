//! What a search needs of a graph, whichever way that represents the level.

use navbake_runtime::{Location, Place, Position};

use crate::ground::Side;

pub(crate) type Node = u32;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge {
    pub(crate) to: Node,
    pub(crate) length: f64,
}

pub(crate) trait Graph {
    /// Nodes are numbered from 0 up to this.
    fn nodes(&self) -> Node;

    fn position(&self, node: Node) -> Position;

    /// Appends the edges that leave a node.
    fn edges(&self, node: Node, edges: &mut Vec<Edge>);

    /// The nodes to which a query's end is joined, in order of their numbers.
    fn entries(&self, end: Location) -> Vec<Edge>;

    /// What a game would have to keep.
    fn bytes(&self) -> usize;

    /// Whether a query's ends are joined to each other.
    fn joins(&self, _ends: [Location; 2]) -> bool {
        false
    }

    /// A node as the start or end of a line of sight.
    fn place(&self, node: Node) -> Place {
        self.position(node).into()
    }

    /// The portal at whose middle an edge bends, if it is not straight.
    fn bend(&self, _from: Node, _to: Node) -> Option<&Side> {
        None
    }

    /// The portals that a route crosses, each as a side of the polygon that it leaves. Only a navmesh has any.
    fn portals(&self, _ends: [Location; 2], _route: &[Node]) -> Vec<&Side> {
        Vec::new()
    }
}

/// A graph with a query's start and goal as two more nodes.
pub(crate) struct Joined<'a> {
    pub(crate) graph: &'a dyn Graph,
    pub(crate) ends: [Location; 2],
    /// The ends' own nodes.
    pub(crate) terminals: [Node; 2],
    pub(crate) entries: [Vec<Edge>; 2],
    /// The length of the edge between the ends.
    pub(crate) direct: Option<f64>,
}

/// Indexes into a pair of ends.
pub(crate) const START: usize = 0;
pub(crate) const GOAL: usize = 1;

impl<'a> Joined<'a> {
    pub(crate) fn new(graph: &'a dyn Graph, ends: [Location; 2]) -> Self {
        let direct = graph.joins(ends).then(|| ends[START].position().ground_distance(ends[GOAL].position()));
        let terminals = [graph.nodes(), graph.nodes() + 1];
        Self { graph, ends, terminals, entries: ends.map(|end| graph.entries(end)), direct }
    }

    /// Which end a node is, if it is one.
    pub(crate) fn end(&self, node: Node) -> Option<usize> {
        node.checked_sub(self.terminals[START]).map(|end| end as usize)
    }

    pub(crate) fn position(&self, node: Node) -> Position {
        self.end(node).map_or_else(|| self.graph.position(node), |end| self.ends[end].position())
    }

    /// Replaces `edges` with those that leave a node, for a search that heads for the end `target`.
    pub(crate) fn edges(&self, node: Node, target: usize, edges: &mut Vec<Edge>) {
        edges.clear();
        let last = match self.end(node) {
            Some(end) if end == target => None,
            Some(end) => {
                edges.extend(&self.entries[end]);
                self.direct
            }
            None => {
                self.graph.edges(node, edges);
                let exits = &self.entries[target];
                exits.binary_search_by_key(&node, |exit| exit.to).ok().map(|index| exits[index].length)
            }
        };
        edges.extend(last.map(|length| Edge { to: self.terminals[target], length }));
    }
}
