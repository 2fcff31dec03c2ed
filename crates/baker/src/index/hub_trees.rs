//! Pruned labelling (Akiba, Iwata and Yoshida, 2013): each reflex vertex in turn becomes the hub of all shortest ways
//! from it that no earlier hub covers.
//!
//! Hubs are taken in batches whose sizes depend on nothing but the graph, and each tree sees only the labels of
//! earlier batches. So the trees grow in parallel, and come out the same at any number of threads.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Mutex;

use navbake_format::{Forest, NONE, TreeNode};
use rayon::prelude::*;

use super::hub_order::{Member, Sample};
use super::visibility::Graph;
use crate::progress::{Halt, Progress, Report, Stage};

/// A way within this fraction of another's length is as short, but for rounding.
const TIE: f64 = 1e-12;

/// From this many reflex vertices on, it is worth giving up on labels by a forecast of their size.
const LARGE: usize = 10_000;

/// A hub's rank and the distance to it. Packed, since scanning these is most of the work.
#[derive(Clone, Copy)]
#[repr(C, packed(4))]
struct Entry {
    hub: u32,
    distance: f64,
}

struct Labelling<'a> {
    graph: &'a Graph,
    labels: Vec<Vec<Entry>>,
    /// Each reflex vertex's place among the hubs, or [`NONE`].
    ranks: Vec<u32>,
    scratch: Mutex<Vec<Scratch>>,
}

/// `None` if the labels would have more than `most_entries`, or are on their way to twice as many.
pub(super) fn build(graph: &Graph, most_entries: u64, report: Report) -> Result<Option<Forest>, Halt> {
    let count = graph.vertices.len();
    let mut labelling =
        Labelling { graph, labels: vec![Vec::new(); count], ranks: vec![NONE; count], scratch: Mutex::default() };
    let mut sample = Sample::new(count);
    let (mut nodes, mut done, mut growth) = (Vec::new(), 0, Vec::new());
    while done < count {
        // Early trees are the large ones, so the work goes roughly by the logarithm of the hubs done.
        report(Progress { stage: Stage::Index, fraction: (done as f64).ln_1p() / (count as f64).ln_1p() })?;
        while let Some(roots) = sample.wanted_roots(&labelling.ranks) {
            labelling.grow(&roots).iter().for_each(|tree| sample.add(tree));
        }
        let hubs = sample.pick((2 + done / 12).min(count - done), &labelling.ranks);
        for (rank, &hub) in (done as u32..).zip(&hubs) {
            labelling.ranks[hub as usize] = rank;
        }
        for tree in labelling.grow(&hubs) {
            for &Member { reflex, depth, distance } in &tree {
                labelling.labels[reflex as usize].push(Entry { hub: done as u32, distance });
                nodes.push(TreeNode { vertex: graph.vertices[reflex as usize], depth });
            }
            done += 1;
        }
        growth.push((done, nodes.len()));
        if nodes.len() as u64 > most_entries || count >= LARGE && forecast(&growth, count) / 2 > most_entries {
            return Ok(None);
        }
    }
    Ok(Some(Forest::from_nodes(nodes)))
}

/// The entries that `count` hubs would make, if each doubling of the hubs added as many as the last did. `growth` has
/// the hubs and the entries after each batch. On games' levels, mazes, rooms and scatters, it was at most 1.7 times
/// too high.
fn forecast(growth: &[(usize, usize)], count: usize) -> u64 {
    let Some(&(hubs, entries)) = growth.last() else { return 0 };
    let earlier = growth.iter().rfind(|earlier| 2 * earlier.0 <= hubs).map_or(entries, |earlier| earlier.1);
    entries as u64 + (entries - earlier) as u64 * u64::from((count / hubs).ilog2())
}

#[derive(Clone, Copy)]
struct Visit {
    distance: f64,
    /// The edge that leads here, and the parent's place among the reflex vertices kept.
    edge: u32,
    parent: u32,
}

const UNVISITED: Visit = Visit { distance: f64::INFINITY, edge: NONE, parent: NONE };

/// One search's memory, which it leaves as it found it.
struct Scratch {
    /// The root's distance to each hub.
    to_hubs: Vec<f64>,
    visits: Vec<Visit>,
    touched: Vec<u32>,
    queue: BinaryHeap<Reverse<(u64, u32)>>,
}

impl Labelling<'_> {
    fn grow(&self, roots: &[u32]) -> Vec<Vec<Member>> {
        let count = self.ranks.len();
        let fresh = || Scratch {
            to_hubs: vec![f64::INFINITY; count],
            visits: vec![UNVISITED; count],
            touched: Vec::new(),
            queue: BinaryHeap::new(),
        };
        let tree = |&root: &u32| {
            let mut scratch = self.scratch.lock().ok().and_then(|mut pool| pool.pop()).unwrap_or_else(fresh);
            let tree = self.tree(root, &mut scratch);
            if let Ok(mut pool) = self.scratch.lock() {
                pool.push(scratch);
            }
            tree
        };
        roots.par_iter().map(tree).collect()
    }

    /// The shortest ways from `root` that pass no earlier hub. Only taut ways are tried, since no other is shortest.
    fn tree(&self, root: u32, Scratch { to_hubs, visits, touched, queue }: &mut Scratch) -> Vec<Member> {
        let own = &self.labels[root as usize];
        own.iter().for_each(|entry| to_hubs[entry.hub as usize] = entry.distance);
        let mut kept: Vec<(u32, Visit)> = Vec::new();
        visits[root as usize].distance = 0.0;
        touched.push(root);
        queue.push(Reverse((0, root)));
        while let Some(Reverse((bits, reflex))) = queue.pop() {
            let visit = visits[reflex as usize];
            // Later hubs are nearer and cover more, so the scan starts from them.
            let covers = |entry: &Entry| to_hubs[entry.hub as usize] + entry.distance <= visit.distance * (1.0 + TIE);
            if bits != visit.distance.to_bits()
                || self.ranks[reflex as usize] < self.ranks[root as usize]
                || (reflex != root && self.labels[reflex as usize].iter().rev().any(covers))
            {
                continue;
            }
            let onward =
                self.graph.edges.get(visit.edge as usize).map_or(self.graph.edges_of(root), |edge| edge.onward.clone());
            for index in onward {
                let edge = &self.graph.edges[index as usize];
                let (distance, known) = (visit.distance + edge.length, &mut visits[edge.to as usize]);
                if distance < known.distance {
                    if known.distance.is_infinite() {
                        touched.push(edge.to);
                    }
                    *known = Visit { distance, edge: index, parent: kept.len() as u32 };
                    queue.push(Reverse((distance.to_bits(), edge.to)));
                }
            }
            kept.push((reflex, visit));
        }
        touched.drain(..).for_each(|reflex| visits[reflex as usize] = UNVISITED);
        own.iter().for_each(|entry| to_hubs[entry.hub as usize] = f64::INFINITY);
        preorder(&kept)
    }
}

/// Reorders a tree whose parents come before their children. Each node's largest subtree comes right after it, so
/// that a way to the root is mostly one run of memory.
fn preorder(kept: &[(u32, Visit)]) -> Vec<Member> {
    let (mut sizes, mut heaviest) = (vec![1; kept.len()], vec![0; kept.len()]);
    for (index, (_, visit)) in kept.iter().enumerate().skip(1).rev() {
        let parent = visit.parent as usize;
        sizes[parent] += sizes[index];
        if heaviest[parent] == 0 || sizes[index] > sizes[heaviest[parent]] {
            heaviest[parent] = index;
        }
    }
    let mut members = vec![Member { reflex: NONE, depth: 0, distance: 0.0 }; kept.len()];
    // Each node's place, and the next free place among its lighter subtrees.
    let mut places = vec![(0, 0); kept.len()];
    for (index, &(reflex, Visit { distance, parent, .. })) in kept.iter().enumerate() {
        let (place, depth) = match places.get_mut(parent as usize) {
            None => (0, 0),
            Some(&mut (above, _)) if heaviest[parent as usize] == index => (above + 1, members[above].depth + 1),
            Some((above, free)) => (std::mem::replace(free, *free + sizes[index]), members[*above].depth + 1),
        };
        places[index] = (place, place + 1 + if heaviest[index] == 0 { 0 } else { sizes[heaviest[index]] });
        members[place] = Member { reflex, depth, distance };
    }
    members
}
