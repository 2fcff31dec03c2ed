//! The searches. All are one sweep that takes a node from a frontier and relaxes its edges: run once, run from both
//! ends, or run again and again with a growing bound.

mod frontier;
pub(crate) mod heuristic;
pub(crate) mod table;
mod tally;

use frontier::Frontier;
pub(crate) use tally::{Route, Tally};

use crate::budget::Halt;
use crate::graph::{Edge, GOAL, Graph, Joined, Node, START};
use crate::ground::straightness;
use crate::{Search, Tuning};

/// Costs whose ratio is within this are the same but for rounding.
const ROUNDED: f64 = 1.0 + 1e-10;

/// When a node that has been reached takes a new parent.
#[derive(Clone, Copy)]
enum Revisit {
    Never,
    WhileOpen,
    WhileOpenIfCheaper,
    IfCheaper,
}

/// What a sweep needs to know of its query.
#[derive(Clone, Copy)]
struct Task<'a> {
    joined: &'a Joined<'a>,
    heuristic: &'a dyn Fn(Node) -> f64,
    /// The end that it heads for.
    target: usize,
    /// Nodes of a greater priority are not followed.
    bound: f64,
}

#[derive(Clone, Copy, Default)]
struct Record {
    cost: f64,
    parent: Node,
    /// The sweep's own stamp while the node is open, and one more once it is closed. Anything less is left over.
    stamp: u32,
}

#[derive(Clone)]
struct Sweep {
    counts_edges: bool,
    /// What the cost so far and the heuristic are multiplied by, to give a priority.
    weights: [f64; 2],
    revisit: Revisit,
    /// The cost of a right angle, in the level's units.
    turn_penalty: f64,
    frontier: Frontier,
    records: Vec<Record>,
    stamp: u32,
    /// Of the node last expanded.
    edges: Vec<Edge>,
    /// The least priority that was past the bound.
    next_bound: f64,
}

impl Sweep {
    fn begin(&mut self, task: Task) {
        if self.stamp > u32::MAX - 4 {
            self.records.fill(Record::default());
            self.stamp = 0;
        }
        let origin = task.joined.terminals[1 - task.target];
        (self.stamp, self.next_bound) = (self.stamp + 2, f64::INFINITY);
        self.records[origin as usize] = Record { cost: 0.0, parent: origin, stamp: self.stamp };
        self.frontier.clear();
        self.frontier.push(origin, 0.0, 0.0, false);
    }

    /// Closes the next open node.
    fn close_next(&mut self) -> Option<Node> {
        let node =
            std::iter::from_fn(|| self.frontier.pop()).find(|&n| self.records[n as usize].stamp == self.stamp)?;
        self.records[node as usize].stamp += 1;
        Some(node)
    }

    fn cost(&self, node: Node) -> f64 {
        let record = self.records[node as usize];
        if record.stamp >= self.stamp { record.cost } else { f64::INFINITY }
    }

    fn expand(&mut self, node: Node, Task { joined, heuristic, target, bound }: Task) {
        let here = self.records[node as usize];
        let heading = (self.turn_penalty > 0.0).then(|| [here.parent, node].map(|node| joined.position(node)));
        joined.edges(node, target, &mut self.edges);
        for &Edge { to, length } in &self.edges {
            let turn =
                heading.map_or(0.0, |[a, b]| self.turn_penalty * (1.0 - straightness(a, b, joined.position(to))));
            let cost = here.cost + if self.counts_edges { 1.0 } else { length + turn };
            let known = &mut self.records[to as usize];
            let (is_open, is_cheaper) = (known.stamp == self.stamp, cost * ROUNDED < known.cost);
            let is_wanted = match self.revisit {
                _ if known.stamp < self.stamp => true,
                Revisit::Never => false,
                Revisit::WhileOpen => is_open,
                Revisit::WhileOpenIfCheaper => is_open && is_cheaper,
                Revisit::IfCheaper => is_cheaper,
            };
            if !is_wanted {
                continue;
            }
            let rest = heuristic(to);
            let priority = self.weights[0] * cost + self.weights[1] * rest;
            if priority <= bound * ROUNDED {
                *known = Record { cost, parent: node, stamp: self.stamp };
                self.frontier.push(to, priority, rest, to == joined.terminals[target]);
            } else {
                self.next_bound = self.next_bound.min(priority);
            }
        }
    }

    /// The nodes from this one back to the sweep's origin.
    fn trail(&self, node: Node) -> impl Iterator<Item = Node> {
        std::iter::successors(Some(node), |&node| Some(self.records[node as usize].parent).filter(|&up| up != node))
    }

    /// Whether it reaches the goal.
    fn run(&mut self, task: Task, tally: &mut Tally) -> Result<bool, Halt> {
        self.begin(task);
        while let Some(node) = self.close_next() {
            if node == task.joined.terminals[GOAL] {
                return Ok(true);
            }
            tally.count(node)?;
            self.expand(node, task);
        }
        Ok(false)
    }
}

/// One search of one graph, with the memory that it reuses.
pub(crate) struct Searcher {
    forward: Sweep,
    backward: Option<Sweep>,
    deepens: bool,
}

impl Searcher {
    /// `turn_penalty` is the cost of a right angle, and `extent` the size of the level, both in its units.
    pub(crate) fn new(graph: &dyn Graph, search: Search, tuning: &Tuning, turn_penalty: f64, extent: f64) -> Self {
        use Search::*;
        let (queue, stack) = (Frontier::Queue(Default::default()), Frontier::Stack(Vec::new()));
        let heap = Frontier::Heap(Default::default());
        let (frontier, revisit, weights) = match search {
            Bfs | BidirectionalBfs => (queue, Revisit::Never, [1.0, 0.0]),
            Dfs => (stack, Revisit::WhileOpen, [1.0, 0.0]),
            // The records are a transposition table, without which these take exponential time.
            Iddfs | IdaStar => (stack, Revisit::IfCheaper, [1.0, 1.0]),
            DijkstraBuckets => {
                let width = bucket_width(graph, extent + turn_penalty);
                (Frontier::Buckets { width, buckets: Vec::new(), live: 0..0 }, Revisit::IfCheaper, [1.0, 0.0])
            }
            Greedy => (heap, Revisit::Never, [0.0, 1.0]),
            Beam => {
                let beam = Frontier::Beam { width: tuning.beam as usize, now: Vec::new(), next: Vec::new() };
                (beam, Revisit::WhileOpenIfCheaper, [1.0, 1.0])
            }
            WeightedAstar => (heap, Revisit::WhileOpenIfCheaper, [1.0, tuning.weight]),
            // A closed node opens again, since the cluster heuristic is admissible but not consistent.
            _ => (heap, Revisit::IfCheaper, [1.0, 1.0]),
        };
        let forward = Sweep {
            counts_edges: search.counts_edges(),
            weights,
            revisit,
            turn_penalty,
            frontier,
            records: vec![Record::default(); graph.nodes() as usize + 2],
            stamp: 0,
            edges: Vec::new(),
            next_bound: f64::INFINITY,
        };
        let backward = matches!(search, Bidirectional | BidirectionalBfs).then(|| forward.clone());
        Self { forward, backward, deepens: matches!(search, Iddfs | IdaStar) }
    }

    pub(crate) fn find(
        &mut self,
        joined: &Joined,
        heuristic: &dyn Fn(Node) -> f64,
        tally: &mut Tally,
    ) -> Result<Route, Halt> {
        // An infinite heuristic, which says that the goal is out of reach, is past even the largest bound.
        let mut task = Task { joined, heuristic, target: GOAL, bound: if self.deepens { 0.0 } else { f64::MAX / 2.0 } };
        let last = match &mut self.backward {
            Some(backward) => meet([&mut self.forward, backward], task, tally)?,
            None => loop {
                if self.forward.run(task, tally)? {
                    break Some(joined.terminals[GOAL]);
                }
                task.bound = self.forward.next_bound;
                if task.bound.is_infinite() {
                    break None;
                }
            },
        };
        Ok(last.map(|last| {
            let mut route = Vec::from_iter(self.forward.trail(last));
            route.reverse();
            route.extend(self.backward.iter().flat_map(|backward| backward.trail(last).skip(1)));
            route.retain(|&node| joined.end(node).is_none());
            route
        }))
    }
}

/// Sweeps from both ends in turn, and returns the node at which the best route's halves meet.
fn meet(mut sweeps: [&mut Sweep; 2], task: Task, tally: &mut Tally) -> Result<Option<Node>, Halt> {
    let tasks = [task, Task { target: START, ..task }];
    sweeps.iter_mut().zip(tasks).for_each(|(sweep, task)| sweep.begin(task));
    let (mut best, mut meeting, mut radii, mut side) = (f64::INFINITY, None, [0.0; 2], 0);
    while let Some(node) = sweeps[side].close_next() {
        radii[side] = sweeps[side].cost(node);
        // Any route not yet seen has to leave both circles.
        if radii[0] + radii[1] >= best {
            break;
        }
        tally.count(node)?;
        sweeps[side].expand(node, tasks[side]);
        for edge in &sweeps[side].edges {
            let whole = sweeps[0].cost(edge.to) + sweeps[1].cost(edge.to);
            if whole < best {
                (best, meeting) = (whole, Some(edge.to));
            }
        }
        side = 1 - side;
    }
    Ok(meeting)
}

/// A quarter of the mean edge, so that few nodes are expanded twice, but never so little that buckets are countless.
fn bucket_width(graph: &dyn Graph, extent: f64) -> f64 {
    let (mut edges, mut total, mut count) = (Vec::new(), 0.0, 0);
    for node in 0..graph.nodes() {
        graph.edges(node, &mut edges);
        count += edges.len();
        total += edges.drain(..).map(|edge| edge.length).sum::<f64>();
    }
    (total / count.max(1) as f64 / 4.0).max(extent / 4096.0)
}
