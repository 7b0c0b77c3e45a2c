//! Odd primes below 2^31: least signed residues in 32 bits, and 64-bit sums.
//!
//! A sum h·2^32 + l, with signed halves, times 2^32 is congruent to h·(2^64 mod p) + l·(2^32 mod p).
//! That is below 2^31·p in size, so Montgomery's division by 2^32 leaves a residue within p of zero.
#![allow(unsafe_op_in_unsafe_fn)]

use super::lanes::{Lanes, Prime};
#[cfg(target_arch = "x86_64")]
use super::lanes::{read_padded, write_first};
use super::{Engine, Level, Set};
use crate::field::Modulus;

pub(super) const BOUND: u64 = 1 << 31;

pub(super) fn engine(modulus: Modulus, level: Level) -> Box<dyn Engine<u32>> {
    #[cfg(target_arch = "x86_64")]
    if let Some(engine) = super::double::engine(modulus, level) {
        return engine;
    }
    let p = modulus.p as i64;
    let least = |number: i64| (number.rem_euclid(p) + p / 2) % p - p / 2;
    let radix = least(1 << 32);
    // Newton's iteration doubles the number of correct bits, and p·p = 1 modulo 8.
    let inverse = (0..4).fold(p as i32, |x, _| x.wrapping_mul(2i32.wrapping_sub(x.wrapping_mul(p as i32))));
    let period = ((i64::MAX - (radix.abs() << 31) - (1 << 34)) / (p / 2).pow(2)).min(1 << 20) as usize;
    let constants =
        Constants { p: p as i32, radix: radix as i32, square: least(radix * radix) as i32, inverse, period };
    match level.0 {
        Set::Portable => Box::new(Prime::<_, 4>(Portable(constants))),
        #[cfg(target_arch = "x86_64")]
        Set::Avx2 => Box::new(Prime::<_, 5>(x86::Avx2(constants))),
        #[cfg(target_arch = "x86_64")]
        Set::Avx512 => Box::new(Prime::<_, 6>(x86::Avx512(constants))),
    }
}

#[derive(Clone, Copy)]
struct Constants {
    p: i32,
    /// The least residues of 2^32 and 2^64.
    radix: i32,
    square: i32,
    /// The inverse of p modulo 2^32.
    inverse: i32,
    period: usize,
}

#[derive(Clone, Copy)]
struct Portable(Constants);

impl Lanes for Portable {
    signed_residues!(u32, i32);
    type Vector = i64;
    type Sum = i64;
    const COUNT: usize = 1;
    const ACROSS: usize = 2;
    const COST: usize = 32;

    fn enter(&self, work: impl FnOnce()) {
        work()
    }
    #[inline(always)]
    unsafe fn zero() -> i64 {
        0
    }
    #[inline(always)]
    unsafe fn load(from: *const u32, _count: usize) -> i64 {
        Self::splat(*from)
    }
    #[inline(always)]
    unsafe fn splat(word: u32) -> i64 {
        (word as i32).into()
    }
    #[inline(always)]
    unsafe fn multiply_add(sum: i64, a: i64, b: i64) -> i64 {
        sum + a * b
    }
    #[inline(always)]
    unsafe fn fold(&self, sum: i64) -> i64 {
        (sum >> 32) * i64::from(self.0.radix) + (sum & 0xffff_ffff)
    }
    #[inline(always)]
    unsafe fn subtract(&self, sum: i64, from: *mut u32, count: usize) {
        let Constants { p, radix, square, inverse, .. } = self.0;
        let times = |a: i64, b: i32| i64::from(a as i32) * i64::from(b);
        let rest = Self::load(from, count) - sum;
        let scaled = times((rest + (1 << 31)) >> 32, square) + times(rest, radix);
        let rest = ((scaled - times(times(scaled, inverse), p)) >> 32) as i32;
        *from = self.import(self.export(rest as u32));
    }
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use super::*;
    use crate::simd::{enter_avx2, enter_avx512};
    use std::arch::x86_64::*;
    use std::mem::transmute;

    #[derive(Clone, Copy)]
    pub struct Avx2(pub(super) Constants);

    impl Lanes for Avx2 {
        signed_residues!(u32, i32);
        type Vector = __m256i;
        type Sum = __m256i;
        const COUNT: usize = 4;
        const ACROSS: usize = 2;
        const COST: usize = 5;

        #[inline(always)]
        fn enter(&self, work: impl FnOnce()) {
            // SAFETY: the value was made for this level.
            unsafe { enter_avx2(work) }
        }
        #[inline(always)]
        unsafe fn zero() -> __m256i {
            _mm256_setzero_si256()
        }
        #[inline(always)]
        unsafe fn load(from: *const u32, count: usize) -> __m256i {
            _mm256_cvtepi32_epi64(transmute::<[u32; 4], __m128i>(read_padded(from, count)))
        }
        #[inline(always)]
        unsafe fn splat(word: u32) -> __m256i {
            _mm256_set1_epi32(word as i32)
        }
        #[inline(always)]
        unsafe fn multiply_add(sum: __m256i, a: __m256i, b: __m256i) -> __m256i {
            _mm256_add_epi64(sum, _mm256_mul_epi32(a, b))
        }
        #[inline(always)]
        unsafe fn fold(&self, sum: __m256i) -> __m256i {
            let low = _mm256_and_si256(sum, _mm256_set1_epi64x(0xffff_ffff));
            Self::multiply_add(low, _mm256_srli_epi64::<32>(sum), _mm256_set1_epi32(self.0.radix))
        }
        #[inline(always)]
        unsafe fn subtract(&self, sum: __m256i, from: *mut u32, count: usize) {
            let Constants { p, radix, square, inverse, .. } = self.0;
            let rest = _mm256_sub_epi64(Self::load(from, count), sum);
            let high = _mm256_srli_epi64::<32>(_mm256_add_epi64(rest, _mm256_set1_epi64x(1 << 31)));
            let scaled = _mm256_mul_epi32(high, _mm256_set1_epi32(square));
            let scaled = Self::multiply_add(scaled, rest, _mm256_set1_epi32(radix));
            let quotient = _mm256_mul_epi32(scaled, _mm256_set1_epi32(inverse));
            let rest = _mm256_sub_epi64(scaled, _mm256_mul_epi32(quotient, _mm256_set1_epi32(p)));
            let rest = _mm256_permutevar8x32_epi32(rest, _mm256_setr_epi32(1, 3, 5, 7, 1, 3, 5, 7));
            let (rest, modulus) = (_mm256_castsi256_si128(rest), _mm_set1_epi32(p));
            let rest = _mm_min_epu32(rest, _mm_add_epi32(rest, modulus));
            let rest = _mm_sub_epi32(rest, _mm_and_si128(modulus, _mm_cmpgt_epi32(rest, _mm_set1_epi32(p / 2))));
            write_first(transmute::<__m128i, [u32; 4]>(rest), from, count);
        }
    }

    #[derive(Clone, Copy)]
    pub struct Avx512(pub(super) Constants);

    impl Lanes for Avx512 {
        signed_residues!(u32, i32);
        type Vector = __m512i;
        type Sum = __m512i;
        const COUNT: usize = 8;
        const ACROSS: usize = 4;
        const COST: usize = 4;

        #[inline(always)]
        fn enter(&self, work: impl FnOnce()) {
            // SAFETY: the value was made for this level.
            unsafe { enter_avx512(work) }
        }
        #[inline(always)]
        unsafe fn zero() -> __m512i {
            _mm512_setzero_si512()
        }
        #[inline(always)]
        unsafe fn load(from: *const u32, count: usize) -> __m512i {
            _mm512_cvtepi32_epi64(_mm256_maskz_loadu_epi32(((1u32 << count) - 1) as u8, from.cast()))
        }
        #[inline(always)]
        unsafe fn splat(word: u32) -> __m512i {
            _mm512_set1_epi32(word as i32)
        }
        #[inline(always)]
        unsafe fn multiply_add(sum: __m512i, a: __m512i, b: __m512i) -> __m512i {
            _mm512_add_epi64(sum, _mm512_mul_epi32(a, b))
        }
        #[inline(always)]
        unsafe fn fold(&self, sum: __m512i) -> __m512i {
            let low = _mm512_and_si512(sum, _mm512_set1_epi64(0xffff_ffff));
            Self::multiply_add(low, _mm512_srli_epi64::<32>(sum), _mm512_set1_epi32(self.0.radix))
        }
        #[inline(always)]
        unsafe fn subtract(&self, sum: __m512i, from: *mut u32, count: usize) {
            let Constants { p, radix, square, inverse, .. } = self.0;
            let rest = _mm512_sub_epi64(Self::load(from, count), sum);
            let high = _mm512_srli_epi64::<32>(_mm512_add_epi64(rest, _mm512_set1_epi64(1 << 31)));
            let scaled = _mm512_mul_epi32(high, _mm512_set1_epi32(square));
            let scaled = Self::multiply_add(scaled, rest, _mm512_set1_epi32(radix));
            let quotient = _mm512_mul_epi32(scaled, _mm512_set1_epi32(inverse));
            let rest = _mm512_sub_epi64(scaled, _mm512_mul_epi32(quotient, _mm512_set1_epi32(p)));
            let (rest, modulus) = (_mm512_cvtepi64_epi32(_mm512_srli_epi64::<32>(rest)), _mm256_set1_epi32(p));
            let rest = _mm256_min_epu32(rest, _mm256_add_epi32(rest, modulus));
            let large = _mm256_cmpgt_epi32_mask(rest, _mm256_set1_epi32(p / 2));
            let words = _mm256_mask_sub_epi32(rest, large, rest, modulus);
            _mm256_mask_storeu_epi32(from.cast(), ((1u32 << count) - 1) as u8, words);
        }
    }
}
