//! Picks as the next hub the reflex vertex that lies on the most shortest ways not yet covered, as told by a sample of
//! trees (Delling, Goldberg, Pajor and Werneck, "Robust Distance Queries on Massive Networks", 2014).

use std::collections::BinaryHeap;

use navbake_format::NONE;

/// A reflex vertex in a tree of shortest ways. Trees are in preorder.
#[derive(Clone, Copy)]
pub(super) struct Member {
    pub(super) reflex: u32,
    pub(super) depth: u32,
    /// From the root, in lattice units.
    pub(super) distance: f64,
}

/// The sample is topped up to this many tree nodes for each reflex vertex. More gives smaller labels and a slower bake.
const NODES_PER_REFLEX: usize = 16;

/// Trees are dealt into groups, and a reflex vertex's best group is left out of its score, since the reflex vertices
/// near a tree's root lie on most of its ways by chance alone.
const GROUPS: usize = 8;

#[derive(Clone, Copy)]
struct Node {
    reflex: u32,
    parent: u32,
    /// One past its subtree, which is in preorder.
    end: u32,
    /// The uncovered ways through it: its live descendants and itself. 0 once it is covered.
    ways: u32,
    /// The same reflex vertex's node in an earlier tree.
    sibling: u32,
    depth: u32,
    group: u8,
}

pub(super) struct Sample {
    nodes: Vec<Node>,
    live: usize,
    trees: usize,
    /// For each reflex vertex, its latest node, the ways through it in each group, and how many live trees hold it.
    latest: Vec<u32>,
    ways: Vec<[u32; GROUPS]>,
    holders: Vec<u32>,
    /// The reflex vertices that have not been a root, in a seeded random order.
    roots: Vec<u32>,
    /// Nodes in the latest tree added.
    latest_size: usize,
}

impl Sample {
    pub(super) fn new(reflexes: usize) -> Self {
        // Sorting by drawn keys shuffles alike whatever the platform's word size.
        let mut random = fastrand::Rng::with_seed(1);
        let mut roots: Vec<u32> = (0..reflexes as u32).collect();
        roots.sort_by_cached_key(|_| random.u64(..));
        Self {
            nodes: Vec::new(),
            live: 0,
            trees: 0,
            latest: vec![NONE; reflexes],
            ways: vec![[0; GROUPS]; reflexes],
            holders: vec![0; reflexes],
            roots,
            latest_size: reflexes,
        }
    }

    /// Roots for the trees that the sample lacks, if it lacks any.
    pub(super) fn wanted_roots(&mut self, ranks: &[u32]) -> Option<Vec<u32>> {
        if self.nodes.len() > 3 * self.live {
            self.compact();
        }
        let lacking = (NODES_PER_REFLEX * self.latest.len()).checked_sub(self.live)?;
        let count = (lacking / self.latest_size.max(1)).clamp(2, 2 + self.trees / 4);
        let roots = std::iter::from_fn(|| self.roots.pop()).filter(|&root| ranks[root as usize] == NONE);
        Some(roots.take(count).collect::<Vec<_>>()).filter(|roots| !roots.is_empty())
    }

    pub(super) fn add(&mut self, tree: &[Member]) {
        let group = (self.trees % GROUPS) as u8;
        self.trees += 1;
        self.latest_size = (3 * self.latest_size + tree.len()) / 4;
        self.insert(tree.iter().map(|member| (member.reflex, member.depth, group)));
    }

    /// Appends trees given in preorder as reflex vertex, depth and group.
    fn insert(&mut self, members: impl Iterator<Item = (u32, u32, u8)>) {
        let (first, mut ancestors) = (self.nodes.len(), Vec::new());
        for (reflex, depth, group) in members {
            let index = self.nodes.len() as u32;
            ancestors.truncate(depth as usize);
            let sibling = std::mem::replace(&mut self.latest[reflex as usize], index);
            self.nodes.push(Node {
                reflex,
                parent: ancestors.last().copied().unwrap_or(NONE),
                end: 0,
                ways: 1,
                sibling,
                depth,
                group,
            });
            ancestors.push(index);
        }
        for index in (first..self.nodes.len()).rev() {
            let Node { reflex, parent, ways, group, .. } = self.nodes[index];
            self.nodes[index].end = index as u32 + ways;
            self.ways[reflex as usize][usize::from(group)] += ways;
            self.holders[reflex as usize] += 1;
            if let Some(parent) = self.nodes.get_mut(parent as usize) {
                parent.ways += ways;
            }
        }
        self.live += self.nodes.len() - first;
    }

    /// Frees the memory of covered nodes.
    fn compact(&mut self) {
        let nodes = std::mem::take(&mut self.nodes);
        self.latest.fill(NONE);
        self.ways.fill([0; GROUPS]);
        self.holders.fill(0);
        self.live = 0;
        self.insert(nodes.iter().filter(|node| node.ways > 0).map(|node| (node.reflex, node.depth, node.group)));
    }

    /// The best `count` of the reflex vertices that have no rank, each judged with the earlier ones' ways covered.
    pub(super) fn pick(&mut self, count: usize, ranks: &[u32]) -> Vec<u32> {
        let open = (0..).zip(ranks).filter(|&(_, &rank)| rank == NONE);
        let mut queue: BinaryHeap<(u64, u32)> = open.map(|(reflex, _)| (self.score(reflex), reflex)).collect();
        let mut picked = Vec::new();
        while picked.len() < count
            && let Some((earlier, reflex)) = queue.pop()
        {
            let score = self.score(reflex);
            if score < earlier {
                queue.push((score, reflex));
            } else {
                self.cover(reflex);
                picked.push(reflex);
            }
        }
        picked
    }

    fn score(&self, reflex: u32) -> u64 {
        let ways = self.ways[reflex as usize].map(u64::from);
        let (all, best) = (ways.iter().sum::<u64>(), ways.into_iter().max().unwrap_or(0));
        (1024 * (all - best) + all) * 16 / (u64::from(self.holders[reflex as usize]) + 1)
    }

    /// Takes every way through a reflex vertex out of the sample.
    fn cover(&mut self, reflex: u32) {
        let mut next = self.latest[reflex as usize];
        while let Some(&top) = self.nodes.get(next as usize) {
            let (mut index, mut above) = (next, if top.ways > 0 { top.parent } else { NONE });
            while let Some(node) = self.nodes.get_mut(above as usize) {
                node.ways -= top.ways;
                self.ways[node.reflex as usize][usize::from(node.group)] -= top.ways;
                above = node.parent;
            }
            while index < top.end {
                let node = &mut self.nodes[index as usize];
                if node.ways == 0 {
                    index = node.end;
                    continue;
                }
                self.ways[node.reflex as usize][usize::from(node.group)] -= std::mem::take(&mut node.ways);
                self.holders[node.reflex as usize] -= 1;
                index += 1;
            }
            self.live -= top.ways as usize;
            next = top.sibling;
        }
    }
}
