//! Sixteen exact integer sums of multiples of p-adic digits.

use super::Level;
use std::array::from_fn;

/// The number of vectors that are lifted together.
pub const LANES: usize = 16;

/// One digit of one coordinate, in each vector.
pub type Digits = [i16; LANES];

/// p and its reciprocal.
pub(crate) type Divisor = (i32, f64);

/// The caller keeps every sum within the range of the type.
pub(crate) trait Sums: Copy {
    fn plus(self, factor: i32, digits: &Digits) -> Self;
    fn times(self, factor: i32) -> Self;
    /// Quotients and remainders. A multiple of p leaves 0, and any other sum at most p/2 + 385.
    fn divide(self, p: Divisor) -> (Self, Self);
    /// Remainders, as digits.
    fn digits(self) -> Digits;
    /// Bits that are zero only where both are.
    fn or(self, other: Self) -> Self;
    fn is_zero(self) -> bool;
}

/// A list of sums, in the fastest type that holds them.
pub(crate) enum AnySums {
    Wide(Vec<Wide>),
    #[cfg(target_arch = "x86_64")]
    Avx2(Vec<x86::Avx2>),
    #[cfg(target_arch = "x86_64")]
    Avx512(Vec<x86::Avx512>),
}

impl AnySums {
    /// Zeros for sums below 2^52, or if `narrow` for sums below 2^31 and p above 2^10.
    pub fn zeros(level: Level, narrow: bool, count: usize) -> Self {
        match (level.0, narrow) {
            #[cfg(target_arch = "x86_64")]
            (super::Set::Avx2, true) => AnySums::Avx2(vec![x86::Avx2::ZERO; count]),
            #[cfg(target_arch = "x86_64")]
            (super::Set::Avx512, true) => AnySums::Avx512(vec![x86::Avx512::ZERO; count]),
            _ => AnySums::Wide(vec![Wide([0.0; LANES]); count]),
        }
    }
}

/// Evaluates an expression that is generic in the sums, compiled for the level.
macro_rules! with_sums {
    ($level:expr, $any:expr, |$sums:ident| $body:expr) => {
        match $any {
            $crate::simd::AnySums::Wide($sums) => $level.enter(
                #[inline(always)]
                || $body,
            ),
            #[cfg(target_arch = "x86_64")]
            $crate::simd::AnySums::Avx2($sums) => $level.enter(
                #[inline(always)]
                || $body,
            ),
            #[cfg(target_arch = "x86_64")]
            $crate::simd::AnySums::Avx512($sums) => $level.enter(
                #[inline(always)]
                || $body,
            ),
        }
    };
}
pub(crate) use with_sums;

#[derive(Clone, Copy)]
#[repr(align(64))]
pub(crate) struct Wide([f64; LANES]);

/// Adding this rounds to an integer, and leaves it in the low bits.
const ROUND: f64 = (3u64 << 51) as f64;

impl Sums for Wide {
    #[inline(always)]
    fn plus(self, factor: i32, digits: &Digits) -> Self {
        Wide(from_fn(|i| self.0[i] + f64::from(factor) * f64::from(digits[i])))
    }
    #[inline(always)]
    fn times(self, factor: i32) -> Self {
        Wide(from_fn(|i| self.0[i] * f64::from(factor)))
    }
    #[inline(always)]
    fn divide(self, (p, reciprocal): Divisor) -> (Self, Self) {
        let quotient: [f64; LANES] = from_fn(|i| (self.0[i] * reciprocal + ROUND) - ROUND);
        (Wide(quotient), Wide(from_fn(|i| self.0[i] - quotient[i] * f64::from(p))))
    }
    #[inline(always)]
    fn digits(self) -> Digits {
        from_fn(|i| (self.0[i] + ROUND).to_bits() as i16)
    }
    #[inline(always)]
    fn or(self, other: Self) -> Self {
        Wide(from_fn(|i| f64::from_bits(self.0[i].to_bits() | other.0[i].to_bits())))
    }
    #[inline(always)]
    fn is_zero(self) -> bool {
        self.0.iter().all(|&sum| sum == 0.0)
    }
}

/// SAFETY, throughout: values of these types are made only for a level that has their instructions.
#[cfg(target_arch = "x86_64")]
mod x86 {
    use super::{Digits, Divisor, Sums};
    use std::arch::x86_64::*;
    use std::mem::transmute;

    #[derive(Clone, Copy)]
    pub struct Avx2(__m256i, __m256i);

    impl Avx2 {
        pub(super) const ZERO: Self = unsafe { transmute([0i32; 16]) };
    }

    impl Sums for Avx2 {
        #[inline(always)]
        fn plus(self, factor: i32, digits: &Digits) -> Self {
            unsafe {
                let [low, high] = transmute::<Digits, [__m128i; 2]>(*digits);
                let term = Avx2(_mm256_cvtepi16_epi32(low), _mm256_cvtepi16_epi32(high)).times(factor);
                Avx2(_mm256_add_epi32(self.0, term.0), _mm256_add_epi32(self.1, term.1))
            }
        }
        #[inline(always)]
        fn times(self, factor: i32) -> Self {
            unsafe {
                let factor = _mm256_set1_epi32(factor);
                Avx2(_mm256_mullo_epi32(self.0, factor), _mm256_mullo_epi32(self.1, factor))
            }
        }
        #[inline(always)]
        fn divide(self, (p, reciprocal): Divisor) -> (Self, Self) {
            unsafe {
                let reciprocal = _mm256_set1_ps(reciprocal as f32);
                let quotient = Avx2(
                    _mm256_cvtps_epi32(_mm256_mul_ps(_mm256_cvtepi32_ps(self.0), reciprocal)),
                    _mm256_cvtps_epi32(_mm256_mul_ps(_mm256_cvtepi32_ps(self.1), reciprocal)),
                );
                let multiple = quotient.times(p);
                (quotient, Avx2(_mm256_sub_epi32(self.0, multiple.0), _mm256_sub_epi32(self.1, multiple.1)))
            }
        }
        #[inline(always)]
        fn digits(self) -> Digits {
            unsafe { transmute(_mm256_permute4x64_epi64::<0xd8>(_mm256_packs_epi32(self.0, self.1))) }
        }
        #[inline(always)]
        fn or(self, other: Self) -> Self {
            unsafe { Avx2(_mm256_or_si256(self.0, other.0), _mm256_or_si256(self.1, other.1)) }
        }
        #[inline(always)]
        fn is_zero(self) -> bool {
            unsafe { transmute::<Self, [i32; 16]>(self) == [0; 16] }
        }
    }

    #[derive(Clone, Copy)]
    pub struct Avx512(__m512i);

    impl Avx512 {
        pub(super) const ZERO: Self = unsafe { transmute([0i32; 16]) };
    }

    impl Sums for Avx512 {
        #[inline(always)]
        fn plus(self, factor: i32, digits: &Digits) -> Self {
            unsafe {
                let term = Avx512(_mm512_cvtepi16_epi32(transmute::<Digits, __m256i>(*digits))).times(factor);
                Avx512(_mm512_add_epi32(self.0, term.0))
            }
        }
        #[inline(always)]
        fn times(self, factor: i32) -> Self {
            unsafe { Avx512(_mm512_mullo_epi32(self.0, _mm512_set1_epi32(factor))) }
        }
        #[inline(always)]
        fn divide(self, (p, reciprocal): Divisor) -> (Self, Self) {
            unsafe {
                let quotient = _mm512_mul_ps(_mm512_cvtepi32_ps(self.0), _mm512_set1_ps(reciprocal as f32));
                let quotient = Avx512(_mm512_cvtps_epi32(quotient));
                (quotient, Avx512(_mm512_sub_epi32(self.0, quotient.times(p).0)))
            }
        }
        #[inline(always)]
        fn digits(self) -> Digits {
            unsafe { transmute(_mm512_cvtepi32_epi16(self.0)) }
        }
        #[inline(always)]
        fn or(self, other: Self) -> Self {
            unsafe { Avx512(_mm512_or_si512(self.0, other.0)) }
        }
        #[inline(always)]
        fn is_zero(self) -> bool {
            unsafe { transmute::<Self, [i32; 16]>(self) == [0; 16] }
        }
    }
}
