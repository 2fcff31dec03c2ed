//! Heuristics: estimates of the distance that is left to the goal.

use super::table::distances;
use crate::Heuristic;
use crate::budget::{Deadline, Halt};
use crate::graph::{Edge, GOAL, Graph, Joined, Node};

const LANDMARKS: usize = 8;
const CLUSTERS: usize = 64;

/// A heuristic with what it has worked out about one graph.
pub(crate) struct Estimator {
    heuristic: Heuristic,
    /// For each node, its distance from each landmark.
    landmarks: Vec<[f64; LANDMARKS]>,
    /// For each node, its cluster.
    clusters: Vec<u8>,
    /// For each two clusters, the least distance from any node of one to any of the other.
    gaps: Vec<[f64; CLUSTERS]>,
}

impl Estimator {
    pub(crate) fn new(graph: &dyn Graph, heuristic: Heuristic, deadline: Deadline) -> Result<Self, Halt> {
        let (nodes, mut landmarks, mut clusters, mut gaps) =
            (graph.nodes() as usize, Vec::new(), Vec::new(), Vec::new());
        if heuristic == Heuristic::Landmarks {
            landmarks = vec![[0.0; LANDMARKS]; nodes];
            spread(graph, LANDMARKS, deadline, |landmark, node, distance, _| landmarks[node][landmark] = distance)?;
        }
        if heuristic == Heuristic::Clusters {
            // A node belongs to its nearest seed. Those that no seed reaches join the first, which is still a bound.
            clusters = vec![0; nodes];
            spread(graph, CLUSTERS, deadline, |seed, node, _, is_nearest| {
                if is_nearest {
                    clusters[node] = seed as u8;
                }
            })?;
            gaps = vec![[f64::INFINITY; CLUSTERS]; CLUSTERS];
            for (cluster, row) in (0..).zip(&mut gaps) {
                let members = (0..graph.nodes()).filter(|&node| clusters[node as usize] == cluster);
                let distances = distances(graph, members, |_, edge| edge.length, deadline)?;
                for (&other, distance) in clusters.iter().zip(distances) {
                    row[other as usize] = distance.min(row[other as usize]);
                }
            }
        }
        Ok(Self { heuristic, landmarks, clusters, gaps })
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&self.landmarks[..]) + size_of_val(&self.clusters[..]) + size_of_val(&self.gaps[..])
    }

    /// The estimate from any node to a query's goal. The tables never give less than the straight distance.
    pub(crate) fn toward<'a>(&'a self, joined: &'a Joined) -> impl Fn(Node) -> f64 + 'a {
        let exits = &joined.entries[GOAL];
        // Where one node leads to the goal, aiming at that keeps a grid's own metric admissible.
        let (aim, beyond) = match exits[..] {
            [Edge { to, length }] => (joined.position(to), length),
            _ => (joined.ends[GOAL].position(), 0.0),
        };
        // For each landmark, the least and the greatest distance from it at which a node may be at the goal.
        let mut rings = [[f64::INFINITY, f64::NEG_INFINITY]; LANDMARKS];
        let mut by_cluster = [f64::INFINITY; CLUSTERS];
        for &Edge { to, length } in exits {
            for ([near, far], distance) in rings.iter_mut().zip(self.landmarks.get(to as usize).into_iter().flatten()) {
                (*near, *far) = (near.min(distance + length), far.max(distance - length));
            }
            let gaps = self.clusters.get(to as usize).into_iter().flat_map(|&cluster| &self.gaps[cluster as usize]);
            by_cluster.iter_mut().zip(gaps).for_each(|(least, gap)| *least = least.min(gap + length));
        }
        move |node| {
            if self.heuristic == Heuristic::None || joined.end(node).is_some() {
                return 0.0;
            }
            let at = joined.graph.position(node);
            let (x, y) = ((at.x - aim.x).abs(), (at.y - aim.y).abs());
            let straight = || beyond + at.ground_distance(aim);
            match self.heuristic {
                Heuristic::Manhattan => beyond + x + y,
                Heuristic::Octile => beyond + x.max(y) + (std::f64::consts::SQRT_2 - 1.0) * x.min(y),
                Heuristic::None | Heuristic::Euclidean => straight(),
                Heuristic::Clusters => by_cluster[self.clusters[node as usize] as usize].max(straight()),
                // A landmark that reaches neither the node nor the goal gives NaN, which `max` passes over.
                Heuristic::Landmarks => (self.landmarks[node as usize].iter().zip(&rings))
                    .fold(straight(), |most, (distance, [near, far])| most.max(near - distance).max(distance - far)),
            }
        }
    }
}

/// Picks `count` nodes of the graph's largest piece, each the farthest from those before. For each of them and each
/// node, `visit` is told their numbers, their distance, and whether no earlier one was as near.
fn spread(
    graph: &dyn Graph,
    count: usize,
    deadline: Deadline,
    mut visit: impl FnMut(usize, usize, f64, bool),
) -> Result<(), Halt> {
    let flood = |source: Option<Node>| distances(graph, source.into_iter(), |_, edge| edge.length, deadline);
    let farthest = |distances: &[f64]| {
        let reached = (0..).zip(distances).filter(|(_, distance)| distance.is_finite());
        reached.max_by(|a, b| a.1.total_cmp(b.1)).map(|(node, _)| node)
    };
    let mut next = farthest(&flood(in_largest_piece(graph))?);
    let mut nearest = vec![f64::INFINITY; graph.nodes() as usize];
    for pick in 0..count {
        deadline.check()?;
        for (node, distance) in flood(next)?.into_iter().enumerate() {
            visit(pick, node, distance, distance < nearest[node]);
            nearest[node] = nearest[node].min(distance);
        }
        next = farthest(&nearest);
    }
    Ok(())
}

fn in_largest_piece(graph: &dyn Graph) -> Option<Node> {
    let (mut is_reached, mut stack) = (vec![false; graph.nodes() as usize], Vec::new());
    (0..graph.nodes()).max_by_key(|&to| {
        let mut size = 0;
        stack.push(Edge { to, length: 0.0 });
        while let Some(Edge { to, .. }) = stack.pop() {
            if !std::mem::replace(&mut is_reached[to as usize], true) {
                size += 1;
                graph.edges(to, &mut stack);
            }
        }
        size
    })
}
