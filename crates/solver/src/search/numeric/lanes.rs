//! Eight `f32` at a time, in AVX2 where the processor has it.
//!
//! Both forms do the same operations in the same order and neither fuses them, so every node of a cluster computes
//! the same bits.
#![allow(unsafe_code)]

use std::ops::{Add, Div, Mul, Sub};

/// What one vector holds, in memory.
pub type Block = [f32; 8];

pub trait Lanes: Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self> {
    fn splat(value: f32) -> Self;
    fn load(block: &Block) -> Self;
    fn store(self) -> Block;
    fn max(self, other: Self) -> Self;
    fn min(self, other: Self) -> Self;
    fn sqrt(self) -> Self;
    /// One bit for each lane whose sign is set.
    fn negatives(self) -> u32;
    /// `then` in the lanes whose sign is set, and `otherwise` in the rest.
    fn if_negative(self, then: Self, otherwise: Self) -> Self;
    /// The first four lanes exchanged with the last four.
    fn flipped(self) -> Self;
    /// The least lane, in every lane.
    fn least(self) -> Self;
    /// Lane `k` of vector `j` is entry `j` of row `k`.
    fn transposed(rows: [&Block; 8]) -> [Self; 8];

    #[inline(always)]
    fn sum(self) -> f32 {
        let [a, b, c, d, ..] = (self + self.flipped()).store();
        (a + c) + (b + d)
    }
}

/// A computation written once for any [`Lanes`]. Its `run` must be `#[inline(always)]`, and use no closure around
/// vector operations, to be compiled with the wider instructions.
pub trait Kernel {
    type Output;
    fn run<L: Lanes>(self) -> Self::Output;
}

/// The instruction set that kernels run in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Instructions {
    /// True only where the processor was seen to have it.
    avx2: bool,
}

impl Instructions {
    pub const PORTABLE: Self = Self { avx2: false };

    pub fn best() -> Self {
        #[cfg(target_arch = "x86_64")]
        return Self {
            avx2: is_x86_feature_detected!("avx2")
                && is_x86_feature_detected!("bmi1")
                && is_x86_feature_detected!("popcnt"),
        };
        #[cfg(not(target_arch = "x86_64"))]
        Self::PORTABLE
    }

    #[inline(always)]
    pub fn run<K: Kernel>(self, kernel: K) -> K::Output {
        #[cfg(target_arch = "x86_64")]
        if self.avx2 {
            // SAFETY: the processor has these instructions.
            return unsafe { avx2::run(kernel) };
        }
        run_portable(kernel)
    }

    /// Runs plain code, compiled with the wider instructions as far as it is `#[inline(always)]`.
    #[inline(always)]
    pub fn run_plain<T>(self, code: impl FnOnce() -> T) -> T {
        struct Plain<F>(F);
        impl<T, F: FnOnce() -> T> Kernel for Plain<F> {
            type Output = T;
            #[inline(always)]
            fn run<L: Lanes>(self) -> T {
                self.0()
            }
        }
        self.run(Plain(code))
    }
}

#[inline(never)]
fn run_portable<K: Kernel>(kernel: K) -> K::Output {
    kernel.run::<Portable>()
}

#[derive(Clone, Copy)]
struct Portable(Block);

impl Portable {
    #[inline(always)]
    fn zip(self, other: Self, operation: impl Fn(f32, f32) -> f32) -> Self {
        Self(std::array::from_fn(|lane| operation(self.0[lane], other.0[lane])))
    }
}

macro_rules! operators {
    ($lanes:ty, $($trait:ident $method:ident |$a:ident, $b:ident| $body:expr;)*) => {$(
        impl std::ops::$trait for $lanes {
            type Output = Self;
            #[inline(always)]
            fn $method(self, $b: Self) -> Self {
                let $a = self;
                $body
            }
        }
    )*};
}

operators! { Portable,
    Add add |a, b| a.zip(b, f32::add);
    Sub sub |a, b| a.zip(b, f32::sub);
    Mul mul |a, b| a.zip(b, f32::mul);
    Div div |a, b| a.zip(b, f32::div);
}

#[rustfmt::skip]
impl Lanes for Portable {
    #[inline(always)] fn splat(value: f32) -> Self { Self([value; 8]) }
    #[inline(always)] fn load(block: &Block) -> Self { Self(*block) }
    #[inline(always)] fn store(self) -> Block { self.0 }
    #[inline(always)] fn max(self, other: Self) -> Self { self.zip(other, |a, b| if a > b { a } else { b }) }
    #[inline(always)] fn min(self, other: Self) -> Self { self.zip(other, |a, b| if a < b { a } else { b }) }
    #[inline(always)] fn sqrt(self) -> Self { Self(self.0.map(f32::sqrt)) }
    #[inline(always)] fn negatives(self) -> u32 { (0..8).map(|lane| self.0[lane].to_bits() >> 31 << lane).sum() }
    #[inline(always)] fn flipped(self) -> Self { Self(std::array::from_fn(|lane| self.0[lane ^ 4])) }
    #[inline(always)] fn least(self) -> Self { Self::splat(self.0.into_iter().fold(f32::INFINITY, f32::min)) }

    #[inline(always)]
    fn if_negative(self, then: Self, otherwise: Self) -> Self {
        Self(std::array::from_fn(|lane| if self.0[lane].is_sign_negative() { then.0[lane] } else { otherwise.0[lane] }))
    }

    #[inline(always)]
    fn transposed(rows: [&Block; 8]) -> [Self; 8] {
        std::array::from_fn(|entry| Self(rows.map(|row| row[entry])))
    }
}

#[cfg(target_arch = "x86_64")]
mod avx2 {
    use std::arch::x86_64 as x86;

    use super::{Block, Kernel, Lanes};

    #[target_feature(enable = "avx2,bmi1,popcnt")]
    pub fn run<K: Kernel>(kernel: K) -> K::Output {
        kernel.run::<Wide>()
    }

    #[derive(Clone, Copy)]
    struct Wide(x86::__m256);

    macro_rules! avx {
        ($expression:expr) => {
            // SAFETY: `Wide` is private and named only by `run`, which needs AVX2. Blocks are as large as vectors.
            unsafe { $expression }
        };
    }

    operators! { Wide,
        Add add |a, b| Self(avx!(x86::_mm256_add_ps(a.0, b.0)));
        Sub sub |a, b| Self(avx!(x86::_mm256_sub_ps(a.0, b.0)));
        Mul mul |a, b| Self(avx!(x86::_mm256_mul_ps(a.0, b.0)));
        Div div |a, b| Self(avx!(x86::_mm256_div_ps(a.0, b.0)));
    }

    #[rustfmt::skip]
    impl Lanes for Wide {
        #[inline(always)] fn splat(value: f32) -> Self { Self(avx!(x86::_mm256_set1_ps(value))) }
        #[inline(always)] fn load(block: &Block) -> Self { Self(avx!(x86::_mm256_loadu_ps(block.as_ptr()))) }
        #[inline(always)] fn store(self) -> Block { avx!(std::mem::transmute::<x86::__m256, Block>(self.0)) }
        #[inline(always)] fn max(self, other: Self) -> Self { Self(avx!(x86::_mm256_max_ps(self.0, other.0))) }
        #[inline(always)] fn min(self, other: Self) -> Self { Self(avx!(x86::_mm256_min_ps(self.0, other.0))) }
        #[inline(always)] fn sqrt(self) -> Self { Self(avx!(x86::_mm256_sqrt_ps(self.0))) }
        #[inline(always)] fn negatives(self) -> u32 { avx!(x86::_mm256_movemask_ps(self.0)) as u32 }
        #[inline(always)] fn flipped(self) -> Self { Self(avx!(x86::_mm256_permute2f128_ps::<1>(self.0, self.0))) }

        #[inline(always)]
        fn if_negative(self, then: Self, otherwise: Self) -> Self {
            Self(avx!(x86::_mm256_blendv_ps(otherwise.0, then.0, self.0)))
        }

        #[inline(always)]
        fn least(self) -> Self {
            let four = self.min(self.flipped());
            let two = four.min(Self(avx!(x86::_mm256_permute_ps::<0b01_00_11_10>(four.0))));
            two.min(Self(avx!(x86::_mm256_permute_ps::<0b10_11_00_01>(two.0))))
        }

        #[inline(always)]
        fn transposed(rows: [&Block; 8]) -> [Self; 8] {
            let ([a, b, c, d], [e, f, g, h]) = (columns(rows, 0), columns(rows, 4));
            [a, b, c, d, e, f, g, h]
        }
    }

    /// Four columns of the rows, starting at `first`.
    #[inline(always)]
    fn columns(rows: [&Block; 8], first: usize) -> [Wide; 4] {
        avx!({
            let a = x86::_mm256_loadu2_m128(rows[4][first..first + 4].as_ptr(), rows[0][first..first + 4].as_ptr());
            let b = x86::_mm256_loadu2_m128(rows[5][first..first + 4].as_ptr(), rows[1][first..first + 4].as_ptr());
            let c = x86::_mm256_loadu2_m128(rows[6][first..first + 4].as_ptr(), rows[2][first..first + 4].as_ptr());
            let d = x86::_mm256_loadu2_m128(rows[7][first..first + 4].as_ptr(), rows[3][first..first + 4].as_ptr());
            let (low, other_low) = (x86::_mm256_unpacklo_ps(a, b), x86::_mm256_unpacklo_ps(c, d));
            let (high, other_high) = (x86::_mm256_unpackhi_ps(a, b), x86::_mm256_unpackhi_ps(c, d));
            [
                Wide(x86::_mm256_shuffle_ps::<0x44>(low, other_low)),
                Wide(x86::_mm256_shuffle_ps::<0xEE>(low, other_low)),
                Wide(x86::_mm256_shuffle_ps::<0x44>(high, other_high)),
                Wide(x86::_mm256_shuffle_ps::<0xEE>(high, other_high)),
            ]
        })
    }
}

/// The positions of the set bits, lowest first.
#[inline(always)]
pub fn bits(mut mask: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (mask != 0).then(|| mask.trailing_zeros() as usize);
        mask &= mask.wrapping_sub(1);
        bit
    })
}
