//! The same way that a climb would find, by A* on the graph, for when the weights are not ready.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use navbake_mesh::NONE;

use super::climb::Ends;
use super::graph::{Edge, Graph};
use super::look::Seed;
use super::pricing::{INFINITE, Pricing};
use crate::scratch::Stamped;

#[derive(Clone, Copy, Default)]
struct State {
    /// Of the cheapest way from the start so far.
    weight: u32,
    heuristic: u32,
    /// Of the ways straight from the start and to the goal.
    seeds: [u32; 2],
    /// Whether it is on a cheapest way, and then the edge back along the best of those.
    is_tight: bool,
    back: Edge,
}

#[derive(Default)]
pub(super) struct GraphSearch {
    states: Stamped<State>,
    /// Each entry is a priority above a node.
    queue: BinaryHeap<Reverse<u64>>,
    tight: Vec<u32>,
}

impl GraphSearch {
    /// As [`Climb::run`](super::climb::Climb::run) with no bound.
    pub(super) fn run(
        &mut self,
        graph: &Graph,
        pricing: &Pricing,
        Ends { seeds, heuristics, limit }: Ends,
        way: &mut Vec<Edge>,
    ) -> u32 {
        let Self { states, queue, .. } = self;
        states.reset(graph.nodes.len());
        queue.clear();
        let state = |states: &Stamped<State>, node: u32| {
            let blank = || State {
                weight: INFINITE,
                heuristic: heuristics.map_or(0, |both| both[0].bounds::<1>(node as usize)[0]),
                seeds: [INFINITE; 2],
                ..State::default()
            };
            states.get(node).unwrap_or_else(blank)
        };
        let entry =
            |node: u32, state: State| Reverse(u64::from(state.weight + state.heuristic) << 32 | u64::from(node));
        for (side, seed) in [0, 1].into_iter().flat_map(|side| seeds[side].iter().map(move |seed| (side, seed))) {
            let mut own = state(states, seed.node);
            own.seeds[side] = own.seeds[side].min(seed.weight);
            own.weight = own.seeds[0];
            states.set(seed.node, own);
            queue.extend((side == 0).then(|| entry(seed.node, own)));
        }
        // It goes on through the ties, so that every node of every cheapest way has its weight.
        let mut least = limit;
        while let Some(next) = queue.pop().filter(|next| next.0 >> 32 <= u64::from(least)) {
            let (node, own) = (next.0 as u32, state(states, next.0 as u32));
            if next != entry(node, own) || own.weight == INFINITE {
                continue;
            }
            least = least.min(own.weight + own.seeds[1]);
            for &edge in graph.edges_of(node) {
                let known = states.get(edge.to).map_or(INFINITE, |known| known.weight);
                if known > own.weight
                    && let weight = own.weight + pricing.weigh(graph, node, edge)[0]
                    && weight < known
                {
                    let better = State { weight, ..state(states, edge.to) };
                    states.set(edge.to, better);
                    queue.extend((weight + better.heuristic <= least).then(|| entry(edge.to, better)));
                }
            }
        }
        if least < limit {
            self.break_ties(graph, pricing, seeds[1], least, way);
        }
        least
    }

    fn state(&self, node: u32) -> State {
        self.states.get(node).unwrap_or(State { weight: INFINITE, ..State::default() })
    }

    /// Of all the ways that weigh `least`, puts in `way` the one that keeps lowest.
    fn break_ties(&mut self, graph: &Graph, pricing: &Pricing, lasts: &[Seed], least: u32, way: &mut Vec<Edge>) {
        let is_last = |search: &Self, seed: &Seed| search.state(seed.node).weight + seed.weight == least;
        let is_tight = |search: &Self, node: u32, edge: Edge| {
            let (before, own) = (search.state(edge.to).weight, search.state(node).weight);
            before < own && before + pricing.weigh(graph, node, edge)[1] == own
        };
        self.tight.clear();
        for seed in lasts {
            is_last(self, seed).then(|| self.mark(seed.node));
        }
        let mut next = 0;
        while let Some(&node) = self.tight.get(next) {
            next += 1;
            for &edge in graph.edges_of(node) {
                is_tight(self, node, edge).then(|| self.mark(edge.to));
            }
        }
        let mut tight = std::mem::take(&mut self.tight);
        tight.sort_unstable_by_key(|&node| self.state(node).weight);
        let lower = |search: &Self, one: Edge, other: Edge| if search.is_lower(other.to, one.to) { other } else { one };
        let from_start = Edge { to: NONE, class: NONE };
        for &node in &tight {
            let own = self.state(node);
            let edges = graph
                .edges_of(node)
                .iter()
                .copied()
                .filter(|&edge| own.seeds[0] != own.weight && is_tight(self, node, edge));
            let back = edges.reduce(|one, other| lower(self, one, other)).unwrap_or(from_start);
            self.states.set(node, State { back, ..own });
        }
        self.tight = tight;
        let lasts = lasts.iter().filter(|seed| is_last(self, seed)).map(|seed| Edge { to: seed.node, class: NONE });
        let mut node = lasts.reduce(|one, other| lower(self, one, other)).unwrap_or(from_start).to;
        way.clear();
        while node != NONE {
            way.push(Edge { to: node, class: self.state(node).back.class });
            node = self.state(node).back.to;
        }
        way.reverse();
    }

    fn mark(&mut self, node: u32) {
        let own = self.state(node);
        if !own.is_tight {
            self.states.set(node, State { is_tight: true, ..own });
            self.tight.push(node);
        }
    }

    /// Whether the highest node that is on just one of the ways to two nodes is on the way to `other`.
    fn is_lower(&self, one: u32, other: u32) -> bool {
        let (mut nodes, mut highest) = ([one, other], [None; 2]);
        while nodes[0] != nodes[1] {
            let weights = nodes.map(|node| if node == NONE { 0 } else { self.state(node).weight });
            let side = usize::from(weights[1] > weights[0]);
            highest[side] = highest[side].max(Some(nodes[side]));
            nodes[side] = self.state(nodes[side]).back.to;
        }
        highest[0] < highest[1]
    }
}
