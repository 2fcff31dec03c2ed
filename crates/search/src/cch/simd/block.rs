//! Blocks of weights, and what a processor has to do with them.

/// Weights in a cache line.
pub(in crate::cch) const LANES: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(C, align(64))]
pub(in crate::cch) struct Block<T>(pub(in crate::cch) [T; LANES]);

/// The lanes of some blocks, one after another.
#[inline(always)]
#[allow(unsafe_code, reason = "a safe copy would cost as much as the work that is done with them")]
pub(in crate::cch) fn lanes_of(blocks: &[Block<u32>]) -> &[u32] {
    // SAFETY: a block is laid out as its array, and has no padding, since its size is its alignment.
    unsafe { std::slice::from_raw_parts(blocks.as_ptr().cast(), LANES * blocks.len()) }
}

/// One processor's way to work on blocks of weights. No sum may pass 32 bits.
pub(in crate::cch) trait Simd: Copy {
    /// The least, lane by lane, of `block` and of `arcs` plus `weight`.
    fn lowered(self, block: Block<u32>, weight: u32, arcs: &Block<u32>) -> Block<u32>;

    /// A bit for each lane whose two values add up to at most `bound`.
    fn within(self, one: Block<u32>, other: Block<u32>, bound: u32) -> u32;

    /// The first `count` lanes of `first`, and the rest of `rest`.
    fn spliced(self, first: Block<u32>, count: u32, rest: Block<u32>) -> Block<u32>;

    /// A bit for each lane whose two values differ.
    fn differing(self, one: Block<u32>, other: Block<u32>) -> u32;

    /// Deals the first few `offers` out to the `lanes` whose bits are set, in order. Each lane keeps the lesser.
    #[inline(always)]
    fn deal(self, offers: &[u32; LANES], lanes: u16, known: &mut [u32; LANES]) {
        ones(lanes.into()).zip(offers).for_each(|(lane, &offer)| known[lane] = offer.min(known[lane]));
    }
}

/// Work that is compiled once for each kind of [`Simd`]. It must be inlined, with all that it calls, to gain anything.
pub(in crate::cch) trait Kernel {
    type Output;

    fn run(self, simd: impl Simd) -> Self::Output;
}

/// The places of the bits that are set, ascending.
#[inline(always)]
pub(in crate::cch) fn ones(mut bits: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then(|| bits.trailing_zeros() as usize % LANES)?;
        bits &= bits - 1;
        Some(lowest)
    })
}

/// Asks the processor to fetch a block that is soon to be read.
#[inline(always)]
#[allow(unsafe_code, reason = "there is no safe way to ask")]
pub(in crate::cch) fn prefetch(_block: &Block<u32>) {
    // SAFETY: every x86-64 processor has the instruction, and it changes nothing that a program can see.
    #[cfg(target_arch = "x86_64")]
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(std::ptr::from_ref(_block).cast());
    }
}

#[derive(Clone, Copy)]
pub(super) struct Portable;

impl Simd for Portable {
    #[inline(always)]
    fn differing(self, one: Block<u32>, other: Block<u32>) -> u32 {
        (0..LANES).fold(0, |bits, lane| bits | u32::from(one.0[lane] != other.0[lane]) << lane)
    }

    #[inline(always)]
    fn lowered(self, mut block: Block<u32>, weight: u32, arcs: &Block<u32>) -> Block<u32> {
        block.0.iter_mut().zip(arcs.0).for_each(|(least, arc)| *least = (*least).min(weight + arc));
        block
    }

    #[inline(always)]
    fn within(self, one: Block<u32>, other: Block<u32>, bound: u32) -> u32 {
        (0..LANES).fold(0, |bits, lane| bits | u32::from(one.0[lane] + other.0[lane] <= bound) << lane)
    }

    #[inline(always)]
    fn spliced(self, first: Block<u32>, count: u32, rest: Block<u32>) -> Block<u32> {
        Block(std::array::from_fn(|lane| if (lane as u32) < count { first.0[lane] } else { rest.0[lane] }))
    }
}
