//! The fewest nodes that part one set of nodes from another, by maximum flow.
//!
//! Each node lets one unit through, from its *way in* to its *way out*; edges have no limit. Each round is one
//! depth-first search that finds as many disjoint augmenting paths as it can (Pothen and Fan, "Computing the block
//! triangular form of a sparse matrix", 1990). When a round finds none, the cut is the nodes whose way in it reached,
//! but not their way out.

use navbake_format::NONE;

/// The flow into a node comes straight from the sources.
const SOURCE: u32 = NONE - 1;

pub(super) struct Graph {
    pub(super) starts: Vec<u32>,
    pub(super) neighbours: Vec<u32>,
}

impl Graph {
    pub(super) fn neighbours(&self, node: u32) -> &[u32] {
        &self.neighbours[self.starts[node as usize] as usize..self.starts[node as usize + 1] as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Side {
    Source,
    Cut,
    Sink,
}

pub(super) struct Flow<'a> {
    graph: &'a Graph,
    /// The node that each one's flow comes from, or [`SOURCE`], or [`NONE`].
    feeders: Vec<u32>,
    is_sink: Vec<bool>,
    /// Whether this round has reached each node's way in, and its way out.
    is_in: Vec<bool>,
    is_out: Vec<bool>,
    /// The path so far: each way in, the way out that it led to, and how many of that one's neighbours have been tried.
    path: Vec<(u32, u32, usize)>,
}

impl<'a> Flow<'a> {
    pub(super) fn new(graph: &'a Graph) -> Self {
        let flags = vec![false; graph.starts.len() - 1];
        Self {
            graph,
            feeders: vec![NONE; flags.len()],
            is_sink: flags.clone(),
            is_in: flags.clone(),
            is_out: flags,
            path: Vec::new(),
        }
    }

    /// Raises the flow as far as it goes. The two sets must hold those of any earlier call. Their own nodes may be cut
    /// too.
    pub(super) fn saturate(&mut self, sources: &[u32], sinks: &[u32]) {
        sinks.iter().for_each(|&sink| self.is_sink[sink as usize] = true);
        loop {
            self.is_in.fill(false);
            self.is_out.fill(false);
            // Every source is fed directly, so no path needs to enter one from elsewhere.
            sources.iter().for_each(|&source| self.is_in[source as usize] = true);
            if sources.iter().rev().filter(|&&source| self.augment(source)).count() == 0 {
                return;
            }
        }
    }

    pub(super) fn side(&self, node: u32) -> Side {
        match (self.is_in[node as usize], self.is_out[node as usize]) {
            (_, true) => Side::Source,
            (true, false) => Side::Cut,
            (false, false) => Side::Sink,
        }
    }

    /// Looks for a path from a source to a sink, and sends a unit along it.
    fn augment(&mut self, source: u32) -> bool {
        self.path.clear();
        self.enter(source);
        while let Some((_, node, tried)) = self.path.last_mut() {
            if self.is_sink[*node as usize] {
                let mut feeder = SOURCE;
                for &(entered, left, _) in &self.path {
                    // Going back from a node's way out to its own way in takes its flow away.
                    self.feeders[entered as usize] = if entered == feeder { NONE } else { feeder };
                    feeder = left;
                }
                return true;
            }
            let rest = &self.graph.neighbours(*node)[*tried..];
            let found = rest.iter().position(|&next| !self.is_in[next as usize]);
            *tried += found.unwrap_or(rest.len());
            match found.map(|place| rest[place]).or(Some(*node).filter(|&node| !self.is_in[node as usize])) {
                Some(next) => self.enter(next),
                None => _ = self.path.pop(),
            }
        }
        false
    }

    /// From a way in, a path goes on through the node if that is free, and otherwise back against the flow that fills
    /// it.
    fn enter(&mut self, node: u32) {
        self.is_in[node as usize] = true;
        let onward = if self.feeders[node as usize] == NONE { node } else { self.feeders[node as usize] };
        if onward != SOURCE && !std::mem::replace(&mut self.is_out[onward as usize], true) {
            self.path.push((node, onward, 0));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_cut_is_as_small_as_any_set_that_parts_the_two_ends() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..300 {
            let count = rng.u32(4..11);
            let edges = Vec::from_iter(
                (0..rng.u32(..3 * count)).map(|_| [rng.u32(..count), rng.u32(..count)]).filter(|[a, b]| a != b),
            );
            let mut graph = Graph { starts: vec![0], neighbours: Vec::new() };
            for node in 0..count {
                graph.neighbours.extend(edges.iter().filter(|edge| edge.contains(&node)).map(|[a, b]| a + b - node));
                graph.starts.push(graph.neighbours.len() as u32);
            }
            let (nodes, mut flow) = (Vec::from_iter(0..count), Flow::new(&graph));
            for held in 1..=count as usize / 2 {
                let (sources, sinks) = (&nodes[..held], &nodes[nodes.len() - held..]);
                let parts = |removed: u32| {
                    let mut reached = sources.iter().fold(0, |bits, node| bits | 1 << node) & !removed;
                    for &[a, b] in edges.iter().cycle().take(edges.len() * count as usize) {
                        reached |= ((reached >> a & 1) << b | (reached >> b & 1) << a) & !removed;
                    }
                    sinks.iter().all(|sink| reached >> sink & 1 == 0)
                };
                flow.saturate(sources, sinks);
                let cut = nodes
                    .iter()
                    .filter(|&&node| flow.side(node) == Side::Cut)
                    .fold(0u32, |bits, node| bits | 1 << node);
                assert!(parts(cut));
                assert_eq!(
                    Some(cut.count_ones()),
                    (0..1 << count).filter(|&set| parts(set)).map(u32::count_ones).min()
                );
            }
        }
    }
}
