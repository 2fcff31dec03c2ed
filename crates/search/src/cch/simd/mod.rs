//! Blocks of weights, and the vector instructions for them, which are chosen at run time.
//!
//! All choices give the same bits. The compiler finds good instructions for the customization's loops by itself, once
//! it may use AVX2 or AVX-512, but not for the climb's masks. `docs/performance.md` has what they gain.

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code, reason = "the only way to use instructions that the build does not assume")]
mod avx2;

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code, reason = "the only way to use instructions that the build does not assume")]
mod avx512;
mod block;

use self::block::Portable;
pub(super) use self::block::{Block, Kernel, LANES, Simd, lanes_of, ones, prefetch};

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
