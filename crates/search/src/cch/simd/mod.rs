//! Blocks of weights, and the vector instructions for them, which are chosen at run time.
//!
//! All choices give the same bits. The compiler finds good instructions for the customization's loops by itself, once
//! it may use AVX2 or AVX-512, but not for the climb's masks. `docs/performance.md` has what they gain.

/// Weights in a cache line.
pub(super) const LANES: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(C, align(64))]
pub(super) struct Block<T>(pub(super) [T; LANES]);

/// The lanes of some blocks, one after another.
#[inline(always)]
#[allow(unsafe_code, reason = "a safe copy would cost as much as the work that is done with them")]
pub(super) fn lanes_of(blocks: &[Block<u32>]) -> &[u32] {
    // SAFETY: a block is laid out as its array, and has no padding, since its size is its alignment.
    unsafe { std::slice::from_raw_parts(blocks.as_ptr().cast(), LANES * blocks.len()) }
}

/// One processor's way to work on blocks of weights. No sum may pass 32 bits.
pub(super) trait Simd: Copy {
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
pub(super) trait Kernel {
    type Output;

    fn run(self, simd: impl Simd) -> Self::Output;
}

/// Runs a kernel with the widest instructions that this processor has.
#[inline]
pub(super) fn run<K: Kernel>(kernel: K) -> K::Output {
    #[cfg(target_arch = "x86_64")]
    if let Some(avx512) = avx512::Avx512::detect() {
        return avx512.run(kernel);
    } else if let Some(avx2) = avx2::Avx2::detect() {
        return avx2.run(kernel);
    }
    kernel.run(Portable)
}

/// As [`run`], for plain loops.
#[inline]
pub(super) fn widest<T>(work: impl FnOnce() -> T) -> T {
    struct Plain<F>(F);
    impl<T, F: FnOnce() -> T> Kernel for Plain<F> {
        type Output = T;

        #[inline(always)]
        fn run(self, _: impl Simd) -> T {
            self.0()
        }
    }
    run(Plain(work))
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

/// Asks the processor to fetch a block that is soon to be read.
#[inline(always)]
#[allow(unsafe_code, reason = "there is no safe way to ask")]
pub(super) fn prefetch(_block: &Block<u32>) {
    // SAFETY: every x86-64 processor has the instruction, and it changes nothing that a program can see.
    #[cfg(target_arch = "x86_64")]
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(std::ptr::from_ref(_block).cast());
    }
}

#[derive(Clone, Copy)]
struct Portable;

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

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code, reason = "the only way to use instructions that the build does not assume")]
mod avx2;

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code, reason = "the only way to use instructions that the build does not assume")]
mod avx512;

#[cfg(test)]
mod tests {
    use super::*;

    struct All([Block<u32>; 2], u32);

    impl Kernel for All {
        type Output = ([Block<u32>; 3], [u32; 2]);

        fn run(self, simd: impl Simd) -> Self::Output {
            let Self([one, other], number) = self;
            let mut blocks = [simd.lowered(one, number, &other), simd.spliced(one, number % 17, other), other];
            simd.deal(&one.0, number as u16, &mut blocks[2].0);
            (blocks, [simd.within(one, other, number), simd.differing(one, other)])
        }
    }

    #[test]
    fn this_processors_instructions_give_the_portable_bits() {
        let mut rng = fastrand::Rng::with_seed(1);
        for most in [4, 1 << 31].into_iter().cycle().take(1000) {
            let (blocks, number) = ([(); 2].map(|()| Block(std::array::from_fn(|_| rng.u32(..most)))), rng.u32(..most));
            assert_eq!(run(All(blocks, number)), All(blocks, number).run(Portable));
            #[cfg(target_arch = "x86_64")]
            if let Some(avx2) = avx2::Avx2::detect() {
                assert_eq!(avx2.run(All(blocks, number)), All(blocks, number).run(Portable));
            }
        }
    }
}
