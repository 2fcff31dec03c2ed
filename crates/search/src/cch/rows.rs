//! The inner loops of the climb: one front's pivots pass their weights on along their rows of arcs.

use super::fronts::Front;
use super::heuristic::Heuristic;
use super::simd::{Block, LANES, Simd, ones, prefetch};

/// One front, for one side of a query. Each way of passing on returns how many blocks of arcs it read.
pub(super) struct Rows<'a> {
    pub(super) front: &'a Front,
    pub(super) arcs: &'a [Block<u32>],
    /// The weight of each node, with a block of lanes to spare. The pivots' are made final.
    pub(super) reached: &'a mut [u32],
    /// For each node, the weight that it has passed on already, under a lower bound.
    pub(super) passed: &'a mut [u32],
    /// Starts infinite, and gets what the pivots offer to each column. It is left alone if none passes its weight on.
    pub(super) row: &'a mut [Block<u32>],
    /// Gets the pivots that do or did, ascending.
    pub(super) active: &'a mut Vec<u32>,
}

impl Rows<'_> {
    /// For a narrow front, where trying a pivot is quicker than telling whether to. All are taken if any is within
    /// `bound`.
    #[inline(always)]
    pub(super) fn pass_on_all(&mut self, simd: impl Simd, bound: u32) -> usize {
        let (first, mut arcs) = (self.front.first, self.arcs);
        let pivots = &mut self.reached[first as usize..][..self.front.pivots as usize];
        let Some(lowest) = pivots.iter().position(|&weight| weight <= bound) else { return 0 };
        self.active.extend(first + lowest as u32..first + self.front.pivots);
        let passed = &mut self.passed[first as usize..][..pivots.len()];
        if pivots.iter().zip(&*passed).skip(lowest).all(|(weight, passed)| weight == passed) {
            return 0;
        }
        arcs = &arcs[self.front.row_start(lowest)..];
        let all = arcs.len();
        for (pivot, known) in pivots.iter_mut().enumerate().skip(lowest) {
            let rest = &mut self.row[pivot / LANES..];
            let (own, weight) = (&arcs[..rest.len()], rest[0].0[pivot % LANES].min(*known));
            (arcs, *known, passed[pivot]) = (&arcs[rest.len()..], weight, weight);
            for (block, arcs) in rest.iter_mut().zip(own) {
                *block = simd.lowered(*block, weight, arcs);
            }
        }
        all - arcs.len()
    }

    /// Takes only the pivots whose weight and heuristic add up to at most `bound`.
    #[inline(always)]
    pub(super) fn pass_on_some(&mut self, simd: impl Simd, heuristic: &Heuristic, bound: u32) -> usize {
        let Self { front, arcs, reached, passed, row, active } = self;
        let (end, mut work) = ((front.first + front.pivots) as usize, 0);
        for (skipped, first) in (front.first as usize..end).step_by(LANES).enumerate() {
            // The lanes past the last pivot are the boundary's in `row`, and other fronts' in `reached`.
            let count = LANES.min(end - first) as u32;
            let (Some(known), Some(passed)) = (reached[first..].first_chunk_mut(), passed[first..].first_chunk_mut())
            else {
                break;
            };
            let mut diagonal = simd.spliced(simd.lowered(Block(*known), 0, &row[skipped]), count, row[skipped]);
            let (own, rest) = (&arcs[front.row_start(LANES * skipped)..], row.len() - skipped);
            let (ahead, mut lanes) = (Block(heuristic.bounds(first)), 0);
            let pivots = (1 << count) - 1;
            // The block's own pivots depend on each other, so they are settled first.
            while let more @ 1.. =
                simd.within(diagonal, ahead, bound) & pivots & simd.differing(diagonal, Block(*passed)) & !lanes
            {
                lanes |= more;
                for lane in ones(lanes & u32::MAX << more.trailing_zeros()) {
                    [rest / 2, rest - 1].into_iter().for_each(|block| prefetch(&own[lane * rest + block]));
                    diagonal = simd.lowered(diagonal, diagonal.0[lane], &own[lane * rest]);
                }
            }
            *known = simd.spliced(diagonal, count, Block(*known)).0;
            active.extend(ones(simd.within(diagonal, ahead, bound) & pivots).map(|lane| (first + lane) as u32));
            if lanes == 0 {
                continue;
            }
            ones(lanes).for_each(|lane| passed[lane] = diagonal.0[lane]);
            row[skipped] = diagonal;
            // They then go on two at a time, which halves the writes. An odd one goes twice.
            let (later, mut taken) = (&mut row[skipped + 1..], ones(lanes));
            while let Some(one) = taken.next() {
                let other = taken.next().unwrap_or(one);
                let rows = own[one * rest + 1..].iter().zip(&own[other * rest + 1..]);
                for (block, arcs) in later.iter_mut().zip(rows) {
                    *block = simd.lowered(simd.lowered(*block, diagonal.0[one], arcs.0), diagonal.0[other], arcs.1);
                }
            }
            work += rest * lanes.count_ones() as usize;
        }
        work
    }
}
