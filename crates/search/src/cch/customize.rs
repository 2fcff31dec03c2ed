//! Works out the weights of the arcs for one pricing, a little at a time if need be.
//!
//! Fronts are taken from the lowest. Each starts from its pivots' own edges and its children's updates. Then, for each
//! entry `(row, column)`, every earlier pivot offers the way through itself:
//!
//! ```text
//!     up[row][column] = min(up[row][column], down[pivot][row] + up[pivot][column])
//! ```
//!
//! An entry is one `f64`: its weight, and below that a *code* for the way, which is an edge's class or a pivot. So one
//! vector minimum keeps the cheapest way, with the tie broken toward an edge, and then toward the lowest pivot.
//!
//! After a small change, only the fronts that it bears on are worked out, and the rest are shared with the earlier
//! weights.

use std::sync::Arc;

use navbake_format::Hierarchy;
use navbake_mesh::NONE;

use super::fronts::{Front, Fronts};
use super::graph::Graph;
use super::pricing::{INFINITE, Pricing};
use super::simd::{Block, LANES, widest};

/// One unit of weight in an entry. The codes are below it.
const ONE: f64 = (Hierarchy::MOST_NODES + 1) as f64;
const NO_WAY: f64 = INFINITE as f64 * ONE;

/// Work is counted in blocks of entries that a pivot is tried on. Reading or writing one entry alone takes about as
/// long.
pub(super) type Work = usize;

/// The rows of one front's pivots: those for the way up, and then any for the way down.
#[derive(Clone, Default)]
pub(super) struct Arcs {
    pub(super) weights: Arc<[Block<u32>]>,
    /// Below the number of classes, the class of an edge. From there on, the highest node between the arc's ends.
    /// These are their low 16 bits, and then, if the graph is so large that they need them, their high bits.
    pub(super) codes: [Arc<[[u16; LANES]]>; 2],
    /// Empty unless the front keeps it.
    update: Arc<[f64]>,
}

/// The customized hierarchy.
pub(super) struct Weights {
    pub(super) pricing: Arc<Pricing>,
    pub(super) fronts: Vec<Arcs>,
}

impl Weights {
    /// The memory that one set takes when it shares nothing.
    pub(super) fn bytes(graph: &Graph, fronts: &Fronts) -> usize {
        let own = |front: &Front| {
            let update = if front.keeps_update { front.update_entries() * size_of::<f64>() } else { 0 };
            let rows = front.row_start(front.pivots as usize) * LANES * if graph.has_wide_codes() { 8 } else { 6 };
            fronts.directions * (rows + update) + size_of::<Arcs>() + 2 * size_of::<Block<u32>>()
        };
        fronts.all.iter().map(own).sum::<usize>() + 8 * graph.classes.len() + 4 * graph.link_nodes.len()
    }
}

/// A customization under way.
pub(super) struct Customizer {
    pricing: Arc<Pricing>,
    /// The new arcs of the fronts that are done, and the earlier weights' of the others.
    arcs: Vec<Arcs>,
    /// The fronts whose edges, or whose children's updates, differ from the earlier weights'.
    is_dirty: Vec<bool>,
    /// The next front to look at, and the fronts to work out before then, the last first.
    next: usize,
    stack: Vec<u32>,
    /// The updates that are not kept, until their parents are done.
    updates: Vec<Option<Box<[f64]>>>,
    /// The next row of the front in hand, if it has been assembled.
    row: Option<usize>,
    table: Table,
}

impl Customizer {
    /// Starts from `earlier` if there is one.
    pub(super) fn new(graph: &Graph, fronts: &Fronts, pricing: Arc<Pricing>, earlier: Option<&Weights>) -> Self {
        let mut is_dirty = vec![earlier.is_none(); fronts.all.len()];
        if let Some(Weights { pricing: before, .. }) = earlier {
            let classes = (0..graph.classes.len()).filter(|&class| pricing.factors[class] != before.factors[class]);
            classes.flat_map(|class| &fronts.of_classes[class]).for_each(|&front| is_dirty[front as usize] = true);
            for end in (0..pricing.links.len()).filter(|&end| pricing.links[end] != before.links[end]) {
                let lower = graph.link_nodes[end].min(graph.link_nodes[end ^ 1]);
                fronts.owners.get(lower as usize).into_iter().for_each(|&front| is_dirty[front as usize] = true);
            }
        }
        let arcs = earlier.map_or_else(|| vec![Arcs::default(); fronts.all.len()], |earlier| earlier.fronts.clone());
        let table = Table { columns: vec![0; graph.nodes.len()], ..Table::default() };
        Self {
            pricing,
            arcs,
            is_dirty,
            next: 0,
            stack: Vec::new(),
            updates: vec![None; fronts.all.len()],
            row: None,
            table,
        }
    }

    /// Goes on for about `work`, and takes that from it. Gives the weights once they are done.
    pub(super) fn advance(&mut self, graph: &Graph, fronts: &Fronts, work: &mut Work) -> Option<Weights> {
        while *work > 0 {
            let Some(&index) = self.stack.last() else {
                let Some(skipped) = self.is_dirty[self.next..].iter().position(|&is_dirty| is_dirty) else {
                    return Some(Weights {
                        pricing: Arc::clone(&self.pricing),
                        fronts: std::mem::take(&mut self.arcs),
                    });
                };
                self.next += skipped + 1;
                self.stack.push(self.next as u32 - 1);
                continue;
            };
            let front = &fronts.all[index as usize];
            let done = match self.row {
                None => self.assemble(graph, fronts, front),
                Some(row) if row < front.width() => {
                    let first_code = graph.classes.len() as u32 + front.first;
                    let (row, done) = widest(
                        #[inline(always)]
                        || self.table.eliminate(front, first_code, row, *work),
                    );
                    self.row = Some(row);
                    done
                }
                Some(_) => self.store(graph, fronts, index),
            };
            *work = work.saturating_sub(done);
        }
        None
    }

    /// Fills the table with the front's edges and its children's updates, or first stacks the children that have none.
    fn assemble(&mut self, graph: &Graph, fronts: &Fronts, front: &Front) -> Work {
        let lacks_update =
            |&child: &u32| !fronts.all[child as usize].keeps_update && self.updates[child as usize].is_none();
        let waiting = self.stack.len();
        self.stack.extend(fronts.children(front).filter(lacks_update));
        if self.stack.len() > waiting {
            return 0;
        }
        let (table, mut work) = (&mut self.table, front.row_start(front.width()));
        table.reset(fronts, front);
        for (row, node) in (front.first..front.first + front.pivots).enumerate() {
            for &edge in graph.edges_up(node) {
                let (block, lane) = front.entry(row, table.columns[edge.to as usize] as usize);
                for (entries, weight) in
                    table.entries.iter_mut().zip(self.pricing.weigh(graph, node, edge)).take(table.directions)
                {
                    lower(&mut entries[block].0[lane], f64::from(weight) * ONE + f64::from(edge.class));
                }
                work += 2;
            }
        }
        for child in fronts.children(front) {
            let passing = self.updates[child as usize].take();
            let update = passing.as_deref().unwrap_or(&self.arcs[child as usize].update);
            table.add_update(front, fronts.boundary(&fronts.all[child as usize]), update);
            work += update.len() / 2;
        }
        self.row = Some(0);
        work
    }

    fn store(&mut self, graph: &Graph, fronts: &Fronts, index: u32) -> Work {
        let front = &fronts.all[index as usize];
        let (mut arcs, update) = widest(
            #[inline(always)]
            || (self.table.arcs(front, graph.has_wide_codes()), self.table.update(front)),
        );
        let work = 4 * arcs.weights.len() + update.len() / 4;
        // Where the update comes out as it was, the change goes no higher.
        if self.is_dirty[index as usize] && front.parent != NONE {
            self.is_dirty[front.parent as usize] |= !front.keeps_update || *update != *self.arcs[index as usize].update;
        }
        if front.keeps_update {
            arcs.update = update.into();
        } else {
            self.updates[index as usize] = Some(update);
        }
        if self.is_dirty[index as usize] {
            self.arcs[index as usize] = arcs;
        }
        self.stack.pop();
        self.row = None;
        work
    }
}

/// All the rows of one front.
#[derive(Default)]
struct Table {
    directions: usize,
    /// For the way up from each row's node, and for the way down to it.
    entries: [Vec<Block<f64>>; 2],
    /// The pivots' finished rows, without their codes.
    finished: [Vec<Block<f64>>; 2],
    /// The column of each node of the front.
    columns: Vec<u32>,
    /// For the row in hand, each pivot that it reaches: the entry for the way there, and where the pivot's whole row
    /// would start.
    offers: Vec<(f64, usize)>,
    places: Vec<usize>,
}

#[inline(always)]
fn lower(entry: &mut f64, offer: f64) {
    // Unlike `min`, this need not heed NaN, and is one instruction.
    *entry = if offer < *entry { offer } else { *entry };
}

/// An entry's weight, still scaled by [`ONE`].
#[inline(always)]
fn without_code(entry: f64) -> f64 {
    (entry * (1.0 / ONE)).floor() * ONE
}

/// A whole number below 2^32, by way of the low bits of its sum with 2^52. Vector instructions can do that, and not
/// `as`.
#[inline(always)]
fn narrow(whole: f64) -> u32 {
    (whole + (1u64 << 52) as f64).to_bits() as u32
}

impl Table {
    fn reset(&mut self, fronts: &Fronts, front: &Front) {
        self.directions = fronts.directions;
        for direction in 0..self.directions {
            self.entries[direction].clear();
            self.entries[direction].resize(front.row_start(front.width()), Block([NO_WAY; LANES]));
            self.finished[direction].clear();
        }
        let nodes = (front.first..front.first + front.pivots).chain(fronts.boundary(front).iter().copied());
        nodes.zip(0..).for_each(|(node, column)| self.columns[node as usize] = column);
    }

    fn add_update(&mut self, front: &Front, boundary: &[u32], mut update: &[f64]) {
        self.places.clear();
        self.places.extend(boundary.iter().map(|&node| self.columns[node as usize] as usize));
        for entries in &mut self.entries[..self.directions] {
            for (index, &row) in self.places.iter().enumerate() {
                let (own, later) = (&mut entries[front.row_start(row) - row / LANES..], &self.places[index + 1..]);
                for (&column, &offer) in later.iter().zip(update) {
                    lower(&mut own[column / LANES].0[column % LANES], offer);
                }
                update = &update[later.len()..];
            }
        }
    }

    /// Finishes rows from `row` on, for about `work`. Returns the next row and the work done.
    #[inline(always)]
    fn eliminate(&mut self, front: &Front, first_code: u32, mut row: usize, work: Work) -> (usize, Work) {
        let mut done = 0;
        while row < front.width() && done < work {
            let (skipped, blocks) = (row / LANES, front.row_start(row)..front.row_start(row + 1));
            for direction in 0..self.directions {
                let (toward, onward) = (&self.finished[self.directions - 1 - direction], &self.finished[direction]);
                self.offers.clear();
                let mut start = 0;
                for pivot in 0..row.min(front.pivots as usize) {
                    let weight = toward[start + skipped].0[row % LANES];
                    if weight < NO_WAY {
                        self.offers.push((weight + f64::from(first_code + pivot as u32), start));
                    }
                    start += front.blocks() - (pivot + 1) / LANES;
                }
                let (pairs, odd) = self.entries[direction][blocks.clone()].as_chunks_mut::<2>();
                for (index, pair) in pairs.iter_mut().enumerate() {
                    offer_all(pair, &self.offers, &onward[(skipped + 2 * index).min(onward.len())..]);
                }
                if let [last] = odd {
                    offer_all(
                        std::array::from_mut(last),
                        &self.offers,
                        &onward[(front.blocks() - 1).min(onward.len())..],
                    );
                }
                done += (self.offers.len() + 1) * (blocks.len() + 1);
            }
            if row < front.pivots as usize {
                for (entries, finished) in self.entries.iter_mut().zip(&mut self.finished).take(self.directions) {
                    // The first block starts with columns that are not above the diagonal.
                    entries[blocks.start].0[..=row % LANES].fill(NO_WAY);
                    finished.extend_from_slice(&entries[blocks.clone()]);
                    for block in &mut finished[blocks.clone()] {
                        for entry in &mut block.0 {
                            *entry = without_code(*entry);
                        }
                    }
                }
            }
            row += 1;
        }
        (row, done)
    }

    #[inline(always)]
    fn arcs(&self, front: &Front, has_wide_codes: bool) -> Arcs {
        let count = self.directions * front.row_start(front.pivots as usize);
        let (mut weights, mut codes) =
            (Vec::with_capacity(count), [count, count * usize::from(has_wide_codes)].map(Vec::with_capacity));
        for (entries, finished) in self.entries.iter().zip(&self.finished).take(self.directions) {
            for (entries, bare) in entries.iter().zip(finished) {
                let (mut own, mut low, mut high) = ([0; LANES], [0; LANES], [0; LANES]);
                for lane in 0..LANES {
                    let code = narrow(entries.0[lane] - bare.0[lane]);
                    (own[lane], low[lane], high[lane]) =
                        (narrow(bare.0[lane] * (1.0 / ONE)), code as u16, (code >> 16) as u16);
                }
                weights.push(Block(own));
                codes[0].push(low);
                codes[1].extend(has_wide_codes.then_some(high));
            }
        }
        Arcs {
            weights: weights.into(),
            codes: codes.map(|half| if half.is_empty() { Arc::default() } else { half.into() }),
            update: Arc::default(),
        }
    }

    /// The entries above the diagonal, row by row.
    #[inline(always)]
    fn update(&self, front: &Front) -> Box<[f64]> {
        let mut update = Vec::with_capacity(self.directions * front.update_entries());
        for entries in &self.entries[..self.directions] {
            for row in front.pivots as usize..front.width() {
                for (index, block) in (row / LANES..).zip(&entries[front.row_start(row)..front.row_start(row + 1)]) {
                    let [from, to] =
                        [row + 1, front.width()].map(|column| column.saturating_sub(LANES * index).min(LANES));
                    update.extend_from_slice(&block.0[from..to]);
                }
            }
        }
        update.into_boxed_slice()
    }
}

/// Lowers some neighbouring blocks of a row by every offer, while they stay in registers. `onward` starts at their
/// columns.
#[inline(always)]
fn offer_all<const N: usize>(blocks: &mut [Block<f64>; N], offers: &[(f64, usize)], onward: &[Block<f64>]) {
    let mut least = *blocks;
    for &(there, start) in offers {
        let onward = &onward[start..start + N];
        for block in 0..N {
            for lane in 0..LANES {
                lower(&mut least[block].0[lane], there + onward[block].0[lane]);
            }
        }
    }
    *blocks = least;
}
