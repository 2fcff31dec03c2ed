//! The cheapest way between two sets of seeds, from customized weights.
//!
//! From each end, the fronts above its seeds are taken from the lowest, and each pivot passes its weight on along its
//! row of arcs. No queue is needed. The way peaks at the node where the two ends' weights have the least sum.
//!
//! Most pivots lie far off the way. So the climb is given a *bound* on the way's weight, and passes over each pivot
//! whose weight and heuristic add up to more.

use navbake_mesh::NONE;

use super::customize::Weights;
use super::fronts::{Bunch, DOWN, Front, Fronts, UP};
use super::graph::{Edge, Graph};
use super::heuristic::Heuristic;
use super::look::Seed;
use super::pricing::INFINITE;
use super::rows::Rows;
use super::simd::{self, Block, Kernel, LANES, Simd, lanes_of, ones};

/// In a front of fewer blocks than this, trying every pivot is quicker than telling which to try.
const LEAST_STEERED: usize = 5;

/// What both means of joining two ends are given.
#[derive(Clone, Copy)]
pub(super) struct Ends<'a> {
    pub(super) seeds: [&'a [Seed]; 2],
    /// `None` if the query is not steered.
    pub(super) heuristics: Option<&'a [Heuristic<'a>; 2]>,
    /// Only a way that weighs less is wanted.
    pub(super) limit: u32,
}

/// A part of the way: an arc, until it is found to be an edge.
#[derive(Clone, Copy)]
struct Part {
    to: u32,
    /// The edge's, or [`NONE`].
    class: u32,
}

#[derive(Default)]
pub(super) struct Climb {
    /// For each side, the weight of each node. Between queries all are infinite.
    reached: [Vec<u32>; 2],
    /// Likewise the weights that they have passed on.
    passed: [Vec<u32>; 2],
    /// For each front, a bit for each side that has to take it.
    sides: Vec<u8>,
    /// The fronts that either has to take, ascending, and a bit for each of them.
    visited: Vec<u32>,
    marks: Vec<u64>,
    /// The weights of the front in hand, with a block to spare. Between fronts all are infinite.
    row: Vec<Block<u32>>,
    /// For each side, the pivots that passed their weights on, ascending, and each front with the end of its own among
    /// those.
    active: [Vec<u32>; 2],
    active_fronts: [Vec<(u32, usize)>; 2],
    parts: [Vec<Part>; 2],
    /// Blocks of arcs that the latest query read.
    pub(super) work: usize,
}

impl Climb {
    pub(super) fn prepare(&mut self, fronts: &Fronts) {
        if self.sides.len() != fronts.all.len() {
            let tables = self.reached.iter_mut().chain(&mut self.passed);
            tables.for_each(|table| table.resize(fronts.owners.len() + LANES, INFINITE));
            self.sides.resize(fronts.all.len(), 0);
            self.row.resize(fronts.all.iter().map(Front::blocks).max().unwrap_or(0) + 1, Block([INFINITE; LANES]));
            self.marks.resize(fronts.all.len().div_ceil(64), 0);
            self.visited.reserve(256);
            self.parts.iter_mut().for_each(|parts| parts.reserve(256));
            self.active.iter_mut().for_each(|active| active.reserve(1024));
            self.active_fronts.iter_mut().for_each(|fronts| fronts.reserve(256));
        }
    }

    /// The least weight that it finds below the limit, or else the limit. If that is within `bound` it is the cheapest
    /// way's, and any nodes of that way are put in `way`, each with the class of the edge that leads to it; the first
    /// has [`NONE`]. If not, it may be called again with a higher bound, and goes on from where it stopped.
    pub(super) fn run(
        &mut self,
        graph: &Graph,
        fronts: &Fronts,
        weights: &Weights,
        ends: Ends,
        bound: u32,
        way: &mut Vec<Edge>,
    ) -> u32 {
        self.prepare(fronts);
        self.sow(fronts, ends.seeds, bound);
        let (least, peak) = simd::run((&mut *self, Ascent { fronts, weights, ends, bound }));
        if peak != NONE && least <= bound {
            self.unpack(graph, fronts, weights, ends.seeds, peak, way);
        }
        least
    }

    /// Gives their weights to the seeds that can be on a way within `bound`, and lists the fronts above them.
    fn sow(&mut self, fronts: &Fronts, seeds: [&[Seed]; 2], bound: u32) {
        for side in [UP, DOWN] {
            self.active[side].clear();
            self.active_fronts[side].clear();
            for seed in seeds[side].iter().filter(|seed| seed.at_least <= bound) {
                let known = &mut self.reached[side][seed.node as usize];
                *known = seed.weight.min(*known);
                let mut front = fronts.owners[seed.node as usize];
                while let Some(sides) = self.sides.get_mut(front as usize).filter(|sides| **sides & 1 << side == 0) {
                    self.marks[front as usize / 64] |= 1 << (front % 64);
                    *sides |= 1 << side;
                    front = fronts.all[front as usize].parent;
                }
            }
        }
        // Reading the bits is quicker than sorting.
        self.visited.clear();
        for (first, &(mut bits)) in (0..).step_by(64).zip(&self.marks) {
            while bits != 0 {
                self.visited.push(first + bits.trailing_zeros());
                bits &= bits - 1;
            }
        }
    }

    /// Ends a query.
    pub(super) fn forget(&mut self, fronts: &Fronts) {
        self.marks.fill(0);
        for index in self.visited.drain(..) {
            let (Front { first, pivots, .. }, sides) =
                (&fronts.all[index as usize], std::mem::take(&mut self.sides[index as usize]));
            for side in [UP, DOWN].into_iter().filter(|side| sides & 1 << side != 0) {
                // Whole blocks are quicker, and the nodes that they spill onto are to be infinite too.
                for table in [&mut self.reached[side], &mut self.passed[side]] {
                    let blocks = table[*first as usize..].as_chunks_mut().0;
                    blocks[..(*pivots as usize).div_ceil(LANES)].fill([INFINITE; LANES]);
                }
            }
        }
    }

    /// The least sum and its lowest node, or the limit and [`NONE`]. They are right if the sum is within `bound`.
    #[inline(always)]
    fn climb(&mut self, simd: impl Simd, ascent: &Ascent) -> (u32, u32) {
        let Ascent { fronts, ends, bound, .. } = *ascent;
        let (mut least, mut peak) = (ends.limit, NONE);
        for place in 0..self.visited.len() {
            let index = self.visited[place];
            let (front, sides) = (&fronts.all[index as usize], self.sides[index as usize]);
            for side in [UP, DOWN] {
                if sides & 1 << side != 0 {
                    self.pass_on(simd, ascent, index, side, bound.min(least - 1));
                }
            }
            if sides == 1 << UP | 1 << DOWN {
                let end = (front.first + front.pivots) as usize;
                for first in (front.first as usize..end).step_by(LANES) {
                    let (Some(up), Some(down)) =
                        (self.reached[UP][first..].first_chunk(), self.reached[DOWN][first..].first_chunk())
                    else {
                        break;
                    };
                    for lane in
                        ones(simd.within(Block(*up), Block(*down), least - 1) & ((1 << LANES.min(end - first)) - 1))
                    {
                        if up[lane] + down[lane] < least {
                            (least, peak) = (up[lane] + down[lane], (first + lane) as u32);
                        }
                    }
                }
            }
        }
        (least, peak)
    }

    /// Passes along its arcs the weight of each pivot that can be on a way of at most `bound`.
    #[inline(always)]
    fn pass_on(&mut self, simd: impl Simd, ascent: &Ascent, index: u32, side: usize, bound: u32) {
        let Ascent { fronts, weights, ends, .. } = *ascent;
        let (front, earlier) = (&fronts.all[index as usize], self.active[side].len());
        let mut rows = Rows {
            front,
            arcs: fronts.side(front, &weights.fronts[index as usize].weights, side),
            reached: &mut self.reached[side],
            passed: &mut self.passed[side],
            row: &mut self.row[..front.blocks()],
            active: &mut self.active[side],
        };
        let work = match ends.heuristics.filter(|_| front.blocks() >= LEAST_STEERED) {
            Some(heuristics) => rows.pass_on_some(simd, &heuristics[side], bound),
            None => rows.pass_on_all(simd, bound),
        };
        if self.active[side].len() > earlier {
            self.active_fronts[side].push((index, self.active[side].len()));
        }
        if work > 0 {
            self.work += work;
            let (offers, known) = (lanes_of(&self.row), self.reached[side].as_chunks_mut().0);
            for &Bunch { block, lanes, column } in fronts.bunches(front) {
                if let Some(offers) = offers[column as usize..].first_chunk() {
                    simd.deal(offers, lanes, &mut known[block as usize]);
                }
            }
            self.row[..front.blocks()].fill(Block([INFINITE; LANES]));
        }
    }

    fn unpack(
        &mut self,
        graph: &Graph,
        fronts: &Fronts,
        weights: &Weights,
        seeds: [&[Seed]; 2],
        peak: u32,
        way: &mut Vec<Edge>,
    ) {
        let [mut parts, mut finer] = std::mem::take(&mut self.parts);
        let descent = |side: usize| {
            let (climb, seeds) = (&*self, seeds[side]);
            std::iter::successors(Some(peak), move |&node| climb.node_below(fronts, weights, seeds, side, node))
        };
        parts.clear();
        parts.extend(descent(UP).map(|to| Part { to, class: NONE }));
        parts.reverse();
        parts.extend(descent(DOWN).skip(1).map(|to| Part { to, class: NONE }));
        // All arcs are split in each round, and not one after another to the end, so that their cache misses overlap.
        let (first, classes) = (parts.remove(0).to, graph.classes.len() as u32);
        loop {
            let mut from = first;
            finer.clear();
            for &Part { to, class } in &parts {
                let code = if class == NONE { code(fronts, weights, from, to) } else { class };
                if code >= classes {
                    finer.push(Part { to: code - classes, class: NONE });
                }
                finer.push(Part { to, class: if code < classes { code } else { NONE } });
                from = to;
            }
            std::mem::swap(&mut parts, &mut finer);
            if parts.len() == finer.len() {
                break;
            }
        }
        way.clear();
        way.push(Edge { to: first, class: NONE });
        way.extend(parts.iter().map(|&Part { to, class }| Edge { to, class }));
        self.parts = [parts, finer];
    }

    /// The lowest node whose arc gave `node` its weight. `None` if a seed did.
    fn node_below(&self, fronts: &Fronts, weights: &Weights, seeds: &[Seed], side: usize, node: u32) -> Option<u32> {
        let (reached, weight) = (&self.reached[side], self.reached[side][node as usize]);
        if seeds.iter().any(|seed| seed.node == node && seed.weight == weight) {
            return None;
        }
        let mut start = 0;
        self.active_fronts[side].iter().take_while(|own| own.0 <= fronts.owners[node as usize]).find_map(
            |&(index, end)| {
                let (front, active) =
                    (&fronts.all[index as usize], &self.active[side][std::mem::replace(&mut start, end)..end]);
                let (column, arcs) =
                    (fronts.column(front, node)?, fronts.side(front, &weights.fronts[index as usize].weights, side));
                active.iter().copied().take_while(|&pivot| pivot < node).find(|&pivot| {
                    let (own, (block, lane)) =
                        (reached[pivot as usize], front.entry((pivot - front.first) as usize, column));
                    own < weight && own + arcs[block].0[lane] == weight
                })
            },
        )
    }
}

/// The code of the arc from one node to another.
#[inline]
fn code(fronts: &Fronts, weights: &Weights, from: u32, to: u32) -> u32 {
    let (lower, higher, side) = if from < to { (from, to, UP) } else { (to, from, DOWN) };
    let index = fronts.owners[lower as usize] as usize;
    let front = &fronts.all[index];
    let (block, lane) =
        front.entry((lower - front.first) as usize, fronts.column(front, higher).unwrap_or(front.width() - 1));
    let [low, high] = weights.fronts[index]
        .codes
        .each_ref()
        .map(|half| if half.is_empty() { 0 } else { fronts.side(front, half, side)[block][lane] });
    u32::from(high) << 16 | u32::from(low)
}

/// One climb, with a bound.
#[derive(Clone, Copy)]
struct Ascent<'a> {
    fronts: &'a Fronts,
    weights: &'a Weights,
    ends: Ends<'a>,
    bound: u32,
}

impl Kernel for (&mut Climb, Ascent<'_>) {
    type Output = (u32, u32);

    #[inline(always)]
    fn run(self, simd: impl Simd) -> Self::Output {
        self.0.climb(simd, &self.1)
    }
}
