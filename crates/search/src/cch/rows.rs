//! The inner loops of the climb: one front's pivots pass their weights on along their rows of arcs.

use super::fronts::Front;
use super::heuristic::Heuristic;
use super::simd::{Block, LANES, Simd};

/// One front, for one side of a query. Each way of passing on returns how many blocks of arcs it read.
pub(super) struct Rows<'a> {
    pub(super) front: &'a Front,
    pub(super) arcs: &'a [Block<u32>],
    /// The weight of each node, with a block of lanes to spare. The pivots' are made final.
    pub(super) reached: &'a mut [u32],
    /// Starts infinite, and gets what the pivots offer to each column. It is left alone if none passes its weight on.
    pub(super) row: &'a mut [Block<u32>],
    /// Gets the pivots that do, ascending.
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
        arcs = &arcs[self.front.row_start(lowest)..];
        let all = arcs.len();
        for (pivot, known) in pivots.iter_mut().enumerate().skip(lowest) {
            let rest = &mut self.row[pivot / LANES..];
            let (own, weight) = (&arcs[..rest.len()], rest[0].0[pivot % LANES].min(*known));
            (arcs, *known) = (&arcs[rest.len()..], weight);
            for (block, arcs) in rest.iter_mut().zip(own) {
                *block = simd.lowered(*block, weight, arcs);
            }
        }
        all - arcs.len()
    }

    /// Takes only the pivots whose weight and heuristic add up to at most `bound`.
    #[inline(always)]
    pub(super) fn pass_on_some(&mut self, simd: impl Simd, heuristic: &Heuristic, bound: u32) -> usize {
        let Self { front, arcs, reached, row, active } = self;
        let (end, mut work) = ((front.first + front.pivots) as usize, 0);
        for (skipped, first) in (front.first as usize..end).step_by(LANES).enumerate() {
            // The lanes past the last pivot are the boundary's in `row`, and other fronts' in `reached`.
            let (count, Some(known)) = (LANES.min(end - first) as u32, reached[first..].first_chunk_mut::<LANES>())
            else {
                break;
            };
            let mut diagonal = simd.spliced(simd.lowered(Block(*known), 0, &row[skipped]), count, row[skipped]);
            let (own, rest) = (&arcs[front.row_start(LANES * skipped)..], row.len() - skipped);
            let (ahead, mut lanes) = (Block(heuristic.bounds(first)), 0);
            // The block's own pivots depend on each other, so they are settled first.
            while let more @ 1.. = simd.within(diagonal, ahead, bound) & ((1 << count) - 1) & !lanes {
                lanes |= more;
                for lane in ones(lanes & u32::MAX << more.trailing_zeros()) {
                    diagonal = simd.lowered(diagonal, diagonal.0[lane], &own[lane * rest]);
                }
            }
            *known = simd.spliced(diagonal, count, Block(*known)).0;
            if lanes == 0 {
                continue;
            }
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
            active.extend(ones(lanes).map(|lane| (first + lane) as u32));
            work += rest * lanes.count_ones() as usize;
        }
        work
    }
}

/// The places of the bits that are set, ascending.
#[inline(always)]
pub(super) fn ones(mut bits: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then(|| bits.trailing_zeros() as usize % LANES)?;
        bits &= bits - 1;
        Some(lowest)
    })
}
