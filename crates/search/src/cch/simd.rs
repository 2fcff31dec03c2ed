//! Blocks of weights, and the vector instructions for them, which are chosen at run time.
//!
//! All choices give the same bits. The compiler finds good instructions for the customization's loops by itself, once
//! it may use AVX2, but not for the climb's masks. `docs/performance.md` has what AVX2 gains.

/// Weights in a cache line.
pub(super) const LANES: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(C, align(64))]
pub(super) struct Block<T>(pub(super) [T; LANES]);

/// One processor's way to work on blocks of weights. No sum may pass 32 bits.
pub(super) trait Simd: Copy {
    /// The least, lane by lane, of `block` and of `arcs` plus `weight`.
    fn lowered(self, block: Block<u32>, weight: u32, arcs: &Block<u32>) -> Block<u32>;

    /// A bit for each lane whose two values add up to at most `bound`.
    fn within(self, one: Block<u32>, other: Block<u32>, bound: u32) -> u32;

    /// The first `count` lanes of `first`, and the rest of `rest`.
    fn spliced(self, first: Block<u32>, count: u32, rest: Block<u32>) -> Block<u32>;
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

#[derive(Clone, Copy)]
struct Portable;

impl Simd for Portable {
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
mod avx2 {
    use std::arch::x86_64::*;
    use std::mem::transmute;

    use super::{Block, Kernel, LANES, Simd};

    /// Proof that the processor has AVX2.
    #[derive(Clone, Copy)]
    pub(super) struct Avx2(());

    impl Avx2 {
        #[inline]
        pub(super) fn detect() -> Option<Self> {
            is_x86_feature_detected!("avx2").then_some(Self(()))
        }

        pub(super) fn run<K: Kernel>(self, kernel: K) -> K::Output {
            #[target_feature(enable = "avx2")]
            fn enabled<K: Kernel>(simd: Avx2, kernel: K) -> K::Output {
                kernel.run(simd)
            }
            // SAFETY: `self` proves the feature.
            unsafe { enabled(self, kernel) }
        }
    }

    #[inline(always)]
    fn halves(block: Block<u32>) -> [__m256i; 2] {
        // SAFETY: both types are 64 bytes, of which any values are valid.
        unsafe { transmute(block) }
    }

    #[inline(always)]
    fn whole(halves: [__m256i; 2]) -> Block<u32> {
        // SAFETY: as in `halves`.
        unsafe { transmute(halves) }
    }

    impl Simd for Avx2 {
        #[inline(always)]
        fn lowered(self, block: Block<u32>, weight: u32, arcs: &Block<u32>) -> Block<u32> {
            let ([a, b], [c, d]) = (halves(block), halves(*arcs));
            // SAFETY: `self` proves the feature, and none of these touches memory.
            unsafe {
                let weight = _mm256_set1_epi32(weight.cast_signed());
                whole([
                    _mm256_min_epu32(a, _mm256_add_epi32(c, weight)),
                    _mm256_min_epu32(b, _mm256_add_epi32(d, weight)),
                ])
            }
        }

        #[inline(always)]
        fn within(self, one: Block<u32>, other: Block<u32>, bound: u32) -> u32 {
            let ([a, b], [c, d]) = (halves(one), halves(other));
            // SAFETY: as above.
            unsafe {
                let (bound, low, high) =
                    (_mm256_set1_epi32(bound.cast_signed()), _mm256_add_epi32(a, c), _mm256_add_epi32(b, d));
                let low =
                    _mm256_movemask_ps(_mm256_castsi256_ps(_mm256_cmpeq_epi32(_mm256_min_epu32(low, bound), low)));
                let high =
                    _mm256_movemask_ps(_mm256_castsi256_ps(_mm256_cmpeq_epi32(_mm256_min_epu32(high, bound), high)));
                (low | high << (LANES / 2)).cast_unsigned()
            }
        }

        #[inline(always)]
        fn spliced(self, first: Block<u32>, count: u32, rest: Block<u32>) -> Block<u32> {
            let ([a, b], [c, d]) = (halves(first), halves(rest));
            let [low, high] = halves(Block([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]));
            // SAFETY: as above.
            unsafe {
                let count = _mm256_set1_epi32(count.cast_signed());
                whole([
                    _mm256_blendv_epi8(c, a, _mm256_cmpgt_epi32(count, low)),
                    _mm256_blendv_epi8(d, b, _mm256_cmpgt_epi32(count, high)),
                ])
            }
        }
    }
}

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code, reason = "the only way to use instructions that the build does not assume")]
mod avx512 {
    use std::arch::x86_64::*;
    use std::mem::transmute;

    use super::{Block, Kernel, Simd};

    /// Proof that the processor has AVX-512. VBMI2 is not used, but the processors that lack it slow their clock for
    /// wide instructions.
    #[derive(Clone, Copy)]
    pub(super) struct Avx512(());

    impl Avx512 {
        #[inline]
        pub(super) fn detect() -> Option<Self> {
            (is_x86_feature_detected!("avx512vbmi2") && is_x86_feature_detected!("avx512vl")).then_some(Self(()))
        }

        pub(super) fn run<K: Kernel>(self, kernel: K) -> K::Output {
            #[target_feature(enable = "avx512vbmi2,avx512vl")]
            fn enabled<K: Kernel>(simd: Avx512, kernel: K) -> K::Output {
                kernel.run(simd)
            }
            // SAFETY: `self` proves the features.
            unsafe { enabled(self, kernel) }
        }
    }

    #[inline(always)]
    fn vector(block: Block<u32>) -> __m512i {
        // SAFETY: both types are 64 bytes, of which any values are valid.
        unsafe { transmute(block) }
    }

    #[inline(always)]
    fn block(vector: __m512i) -> Block<u32> {
        // SAFETY: as in `vector`.
        unsafe { transmute(vector) }
    }

    impl Simd for Avx512 {
        #[inline(always)]
        fn lowered(self, known: Block<u32>, weight: u32, arcs: &Block<u32>) -> Block<u32> {
            // SAFETY: `self` proves the feature, and none of these touches memory.
            unsafe {
                let offers = _mm512_add_epi32(vector(*arcs), _mm512_set1_epi32(weight.cast_signed()));
                block(_mm512_min_epu32(vector(known), offers))
            }
        }

        #[inline(always)]
        fn within(self, one: Block<u32>, other: Block<u32>, bound: u32) -> u32 {
            // SAFETY: as above.
            unsafe {
                let sums = _mm512_add_epi32(vector(one), vector(other));
                _mm512_cmple_epu32_mask(sums, _mm512_set1_epi32(bound.cast_signed())).into()
            }
        }

        #[inline(always)]
        fn spliced(self, first: Block<u32>, count: u32, rest: Block<u32>) -> Block<u32> {
            // SAFETY: as above.
            unsafe { block(_mm512_mask_blend_epi32(((1_u32 << count) - 1) as u16, vector(rest), vector(first))) }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    struct All([Block<u32>; 2], u32);

    impl Kernel for All {
        type Output = (Block<u32>, u32, Block<u32>);

        fn run(self, simd: impl Simd) -> Self::Output {
            let Self([one, other], number) = self;
            (simd.lowered(one, number, &other), simd.within(one, other, number), simd.spliced(one, number % 17, other))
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
