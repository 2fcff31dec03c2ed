//! AVX2, which takes a block in two halves.

use std::arch::x86_64::*;
use std::mem::transmute;

use super::block::{Block, Kernel, LANES, Simd};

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
    fn differing(self, one: Block<u32>, other: Block<u32>) -> u32 {
        let ([a, b], [c, d]) = (halves(one), halves(other));
        // SAFETY: `self` proves the feature, and none of these touches memory.
        unsafe {
            let low = _mm256_movemask_ps(_mm256_castsi256_ps(_mm256_cmpeq_epi32(a, c)));
            let high = _mm256_movemask_ps(_mm256_castsi256_ps(_mm256_cmpeq_epi32(b, d)));
            (low | high << (LANES / 2)).cast_unsigned() ^ 0xffff
        }
    }

    #[inline(always)]
    fn lowered(self, block: Block<u32>, weight: u32, arcs: &Block<u32>) -> Block<u32> {
        let ([a, b], [c, d]) = (halves(block), halves(*arcs));
        // SAFETY: `self` proves the feature, and none of these touches memory.
        unsafe {
            let weight = _mm256_set1_epi32(weight.cast_signed());
            whole([_mm256_min_epu32(a, _mm256_add_epi32(c, weight)), _mm256_min_epu32(b, _mm256_add_epi32(d, weight))])
        }
    }

    #[inline(always)]
    fn within(self, one: Block<u32>, other: Block<u32>, bound: u32) -> u32 {
        let ([a, b], [c, d]) = (halves(one), halves(other));
        // SAFETY: as above.
        unsafe {
            let (bound, low, high) =
                (_mm256_set1_epi32(bound.cast_signed()), _mm256_add_epi32(a, c), _mm256_add_epi32(b, d));
            let low = _mm256_movemask_ps(_mm256_castsi256_ps(_mm256_cmpeq_epi32(_mm256_min_epu32(low, bound), low)));
            let high = _mm256_movemask_ps(_mm256_castsi256_ps(_mm256_cmpeq_epi32(_mm256_min_epu32(high, bound), high)));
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
