//! The nodes that wait to be expanded. Their order is most of what tells one search from another.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use crate::graph::Node;

/// A node with its priority, as one number that sorts the best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Entry(u128);

impl Entry {
    /// Both numbers are 0 or more. Priorities that differ only by rounding tie, and the lesser `heuristic` then wins:
    /// on a grid that saves A* most of its work.
    pub(super) fn new(node: Node, priority: f64, heuristic: f64) -> Self {
        let rounded = (priority.to_bits() + (1 << 15)) >> 16;
        Self(u128::from(rounded) << 64 | u128::from((heuristic as f32).to_bits()) << 32 | u128::from(node))
    }

    fn node(self) -> Node {
        self.0 as Node
    }
}

#[derive(Clone)]
pub(super) enum Frontier {
    Queue(VecDeque<Node>),
    Stack(Vec<Node>),
    Heap(BinaryHeap<Reverse<Entry>>),
    /// Dial's buckets, each `width` of priority wide and in no order within. Those in `live` may hold nodes.
    Buckets {
        width: f64,
        buckets: Vec<VecDeque<Node>>,
        live: std::ops::Range<usize>,
    },
    /// The nodes at this depth, best last, and those at the next.
    Beam {
        width: usize,
        now: Vec<Entry>,
        next: Vec<Entry>,
    },
}

impl Frontier {
    pub(super) fn clear(&mut self) {
        match self {
            Self::Queue(queue) => queue.clear(),
            Self::Stack(stack) => stack.clear(),
            Self::Heap(heap) => heap.clear(),
            Self::Buckets { buckets, live, .. } => buckets[std::mem::take(live)].iter_mut().for_each(VecDeque::clear),
            Self::Beam { now, next, .. } => [now, next].into_iter().for_each(Vec::clear),
        }
    }

    #[inline]
    pub(super) fn push(&mut self, node: Node, priority: f64, heuristic: f64, is_goal: bool) {
        match self {
            Self::Queue(queue) => queue.push_back(node),
            Self::Stack(stack) => stack.push(node),
            Self::Heap(heap) => heap.push(Reverse(Entry::new(node, priority, heuristic))),
            Self::Buckets { width, buckets, live } => {
                // The goal waits for its whole bucket, any node of which may still bring it nearer.
                let index = (priority / *width) as usize + usize::from(is_goal);
                live.end = live.end.max(index + 1);
                buckets.resize_with(buckets.len().max(live.end), VecDeque::new);
                buckets[index].push_back(node);
            }
            Self::Beam { next, .. } => next.push(Entry::new(node, priority, heuristic)),
        }
    }

    #[inline]
    pub(super) fn pop(&mut self) -> Option<Node> {
        match self {
            Self::Queue(queue) => queue.pop_front(),
            Self::Stack(stack) => stack.pop(),
            Self::Heap(heap) => heap.pop().map(|entry| entry.0.node()),
            Self::Buckets { buckets, live, .. } => {
                live.start = live.clone().find(|&index| !buckets[index].is_empty())?;
                buckets[live.start].pop_front()
            }
            Self::Beam { width, now, next } => {
                if now.is_empty() {
                    next.sort_unstable();
                    next.truncate(*width);
                    now.extend(next.drain(..).rev());
                }
                now.pop().map(Entry::node)
            }
        }
    }
}
