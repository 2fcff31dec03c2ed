//! Tables of the distance from every node to every other, which answer a query with no search. All three algorithms
//! take edges that run one way or are negative, so long as no cycle is.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Route, Tally};
use crate::Search;
use crate::budget::{Deadline, Halt};
use crate::graph::{Edge, GOAL, Graph, Joined, Node, START};

/// The table for this many takes 134 MB.
const MOST_NODES: Node = 4096;

pub(crate) struct Table {
    /// A row for each start.
    rows: Vec<Vec<f64>>,
}

impl Table {
    pub(crate) fn new(graph: &dyn Graph, search: Search, deadline: Deadline) -> Result<Self, Halt> {
        let nodes = graph.nodes();
        if nodes > MOST_NODES {
            let limit = format!("a table may have {MOST_NODES} nodes, and this has {nodes}; use a coarser graph");
            return Err(Halt::TooLarge(limit));
        }
        let (mut arcs, mut edges) = (Vec::new(), Vec::new());
        for node in 0..nodes {
            graph.edges(node, &mut edges);
            arcs.extend(edges.drain(..).map(|edge| (node, edge)));
        }
        let alone = |from: Node| Vec::from_iter((0..nodes).map(|to| if to == from { 0.0 } else { f64::INFINITY }));
        let rows = match search {
            Search::BellmanFord => (0..nodes).map(|from| bellman_ford(&arcs, alone(from), deadline)).collect(),
            Search::FloydWarshall => floyd_warshall(&arcs, (0..nodes).map(alone).collect(), deadline),
            _ => johnson(graph, &arcs, deadline),
        };
        Ok(Self { rows: rows? })
    }

    pub(crate) fn bytes(&self) -> usize {
        self.rows.iter().map(|row| size_of_val(&row[..])).sum()
    }

    /// Picks the best way in and out, then walks downhill in the table.
    pub(crate) fn find(&self, joined: &Joined, tally: &mut Tally) -> Result<Route, Halt> {
        let by_way_of = |edge: &Edge, last: Node| edge.length + self.rows[edge.to as usize][last as usize];
        let pairs = joined.entries[START].iter().flat_map(|entry| {
            joined.entries[GOAL].iter().map(move |exit| (by_way_of(entry, exit.to) + exit.length, entry.to, exit.to))
        });
        let best = pairs.min_by(|a, b| a.0.total_cmp(&b.0));
        let Some((_, mut node, last)) = best.filter(|best| best.0 < joined.direct.unwrap_or(f64::INFINITY)) else {
            return Ok(joined.direct.map(|_| Vec::new()));
        };
        let (mut route, mut edges) = (vec![node], Vec::new());
        while node != last {
            tally.count(node)?;
            joined.graph.edges(node, &mut edges);
            let next = edges.drain(..).min_by(|a, b| by_way_of(a, last).total_cmp(&by_way_of(b, last)));
            // Edges of no length could lead round in a circle.
            let Some(next) = next.filter(|_| route.len() < self.rows.len()) else { return Ok(None) };
            node = next.to;
            route.push(node);
        }
        Ok(Some(route))
    }
}

/// Relaxes every edge until no distance falls.
fn bellman_ford(arcs: &[(Node, Edge)], mut distances: Vec<f64>, deadline: Deadline) -> Result<Vec<f64>, Halt> {
    for _ in 0..distances.len() {
        deadline.check()?;
        let mut has_fallen = false;
        for &(from, Edge { to, length }) in arcs {
            if distances[from as usize] + length < distances[to as usize] {
                (distances[to as usize], has_fallen) = (distances[from as usize] + length, true);
            }
        }
        if !has_fallen {
            break;
        }
    }
    Ok(distances)
}

fn floyd_warshall(arcs: &[(Node, Edge)], mut rows: Vec<Vec<f64>>, deadline: Deadline) -> Result<Vec<Vec<f64>>, Halt> {
    for &(from, Edge { to, length }) in arcs {
        rows[from as usize][to as usize] = length.min(rows[from as usize][to as usize]);
    }
    for via in 0..rows.len() {
        deadline.check()?;
        let onward = rows[via].clone();
        for row in rows.iter_mut().filter(|row| row[via].is_finite()) {
            let first = row[via];
            row.iter_mut().zip(&onward).for_each(|(known, rest)| *known = known.min(first + rest));
        }
    }
    Ok(rows)
}

/// Bellman–Ford gives each node a height by which no edge is negative, and Dijkstra then runs from every node.
fn johnson(graph: &dyn Graph, arcs: &[(Node, Edge)], deadline: Deadline) -> Result<Vec<Vec<f64>>, Halt> {
    let heights = bellman_ford(arcs, vec![0.0; graph.nodes() as usize], deadline)?;
    let drop = |from: Node, to: Node| heights[from as usize] - heights[to as usize];
    let lifted = |from: Node, edge: Edge| (edge.length + drop(from, edge.to)).max(0.0);
    let row = |from: Node| {
        deadline.check()?;
        let row = distances(graph, [from].into_iter(), lifted, deadline)?;
        Ok((0..).zip(row).map(|(to, distance)| distance - drop(from, to)).collect())
    };
    (0..graph.nodes()).map(row).collect()
}

/// The distance to every node from the nearest source, by Dijkstra. No `cost` may be negative.
pub(crate) fn distances(
    graph: &dyn Graph,
    sources: impl Iterator<Item = Node>,
    cost: impl Fn(Node, Edge) -> f64,
    deadline: Deadline,
) -> Result<Vec<f64>, Halt> {
    let mut distances = vec![f64::INFINITY; graph.nodes() as usize];
    // Numbers that are not negative sort as their bits do.
    let mut heap: BinaryHeap<_> = sources.map(|source| Reverse((0, source))).collect();
    heap.iter().for_each(|Reverse((_, source))| distances[*source as usize] = 0.0);
    let (mut edges, mut iterations) = (Vec::new(), 0);
    while let Some(Reverse((bits, node))) = heap.pop() {
        if bits != distances[node as usize].to_bits() {
            continue;
        }
        iterations += 1;
        deadline.check_at(iterations)?;
        graph.edges(node, &mut edges);
        for edge in edges.drain(..) {
            let distance = f64::from_bits(bits) + cost(node, edge);
            if distance < distances[edge.to as usize] {
                distances[edge.to as usize] = distance;
                heap.push(Reverse((distance.to_bits(), edge.to)));
            }
        }
    }
    Ok(distances)
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use navbake_runtime::{Location, Position};

    use super::*;

    struct Directed(Vec<(Node, Node, f64)>);

    impl Graph for Directed {
        fn nodes(&self) -> Node {
            4
        }
        fn position(&self, _: Node) -> Position {
            Position::default()
        }
        fn edges(&self, node: Node, edges: &mut Vec<Edge>) {
            edges.extend(self.0.iter().filter(|arc| arc.0 == node).map(|&(_, to, length)| Edge { to, length }));
        }
        fn entries(&self, _: Location) -> Vec<Edge> {
            Vec::new()
        }
        fn bytes(&self) -> usize {
            0
        }
    }

    #[test]
    fn the_tables_take_one_way_and_negative_edges() {
        let graph = Directed(vec![(0, 1, 1.0), (0, 2, 4.0), (2, 1, -5.0), (1, 0, 2.0), (1, 3, 3.0), (1, 3, 7.0)]);
        let far = f64::INFINITY;
        let rows = [[0.0, -1.0, 4.0, 2.0], [2.0, 0.0, 6.0, 3.0], [-3.0, -5.0, 0.0, -2.0], [far, far, far, 0.0]];
        for search in [Search::BellmanFord, Search::FloydWarshall, Search::Johnson] {
            assert_eq!(Table::new(&graph, search, Deadline::after(Duration::MAX)).unwrap().rows, rows, "{search:?}");
        }
    }
}
