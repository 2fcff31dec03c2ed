//! AVX-512, which takes a block at once.

use std::arch::x86_64::*;
use std::mem::transmute;

use super::block::{Block, Kernel, LANES, Simd};

/// Proof that the processor has AVX-512. VBMI2 is not used, but the processors that lack it slow their clock for
/// wide instructions.
#[derive(Clone, Copy)]
pub(super) struct Avx512(());

impl Avx512 {
    #[inline]
    pub(super) fn detect() -> Option<Self> {
        let has_bits = is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("lzcnt")
            && is_x86_feature_detected!("popcnt");
        (has_bits && is_x86_feature_detected!("avx512vbmi2") && is_x86_feature_detected!("avx512vl"))
            .then_some(Self(()))
    }

    pub(super) fn run<K: Kernel>(self, kernel: K) -> K::Output {
        #[target_feature(enable = "avx512vbmi2,avx512vl,bmi1,bmi2,lzcnt,popcnt")]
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
    fn deal(self, offers: &[u32; LANES], lanes: u16, known: &mut [u32; LANES]) {
        let (offers, own) = (vector(Block(*offers)), vector(Block(*known)));
        // SAFETY: `self` proves the feature, and none of these touches memory.
        *known = block(unsafe { _mm512_min_epu32(own, _mm512_mask_expand_epi32(own, lanes, offers)) }).0;
    }

    #[inline(always)]
    fn differing(self, one: Block<u32>, other: Block<u32>) -> u32 {
        // SAFETY: `self` proves the feature, and this touches no memory.
        unsafe { _mm512_cmpneq_epu32_mask(vector(one), vector(other)).into() }
    }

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
