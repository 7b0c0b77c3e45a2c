//! Odd primes below 2^22: signed residues in 32 bits, and sums in double precision.
//!
//! A residue lies within p/2 + 2 of zero, so a sum of `LONGEST_SUM` products is below 2^53 and exact.
#![allow(unsafe_op_in_unsafe_fn)]

use super::lanes::{LONGEST_SUM, Lanes, Prime, read_padded, write_first};
use super::{Engine, Level, Set, enter_avx2, enter_avx512};
use crate::field::Modulus;
use std::arch::x86_64::*;
use std::mem::transmute;

/// The engine, if the prime is small enough and there is a fused multiply-add.
pub(super) fn engine(modulus: Modulus, level: Level) -> Option<Box<dyn Engine<u32>>> {
    let constants = Constants { p: modulus.p as i32, reciprocal: 1.0 / modulus.p as f64, period: LONGEST_SUM };
    match level.0 {
        Set::Avx2 if modulus.p < 1 << 22 => Some(Box::new(Prime::<_, 6>(Avx2(constants)))),
        Set::Avx512 if modulus.p < 1 << 22 => Some(Box::new(Prime::<_, 6>(Avx512(constants)))),
        _ => None,
    }
}

#[derive(Clone, Copy)]
struct Constants {
    p: i32,
    reciprocal: f64,
    period: usize,
}

const NEAREST: i32 = _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC;

#[derive(Clone, Copy)]
struct Avx2(Constants);

impl Lanes for Avx2 {
    signed_residues!(u32, i32);
    type Vector = __m256d;
    type Sum = __m256d;
    const COUNT: usize = 4;
    const ACROSS: usize = 2;
    const COST: usize = 4;

    #[inline(always)]
    fn enter(&self, work: impl FnOnce()) {
        // SAFETY: the value was made for this level.
        unsafe { enter_avx2(work) }
    }
    #[inline(always)]
    unsafe fn zero() -> __m256d {
        _mm256_setzero_pd()
    }
    #[inline(always)]
    unsafe fn load(from: *const u32, count: usize) -> __m256d {
        _mm256_cvtepi32_pd(transmute::<[u32; 4], __m128i>(read_padded(from, count)))
    }
    #[inline(always)]
    unsafe fn splat(word: u32) -> __m256d {
        _mm256_cvtepi32_pd(_mm_set1_epi32(word as i32))
    }
    #[inline(always)]
    unsafe fn multiply_add(sum: __m256d, a: __m256d, b: __m256d) -> __m256d {
        _mm256_fmadd_pd(a, b, sum)
    }
    #[inline(always)]
    unsafe fn subtract(&self, sum: __m256d, from: *mut u32, count: usize) {
        let rest = _mm256_sub_pd(Self::load(from, count), sum);
        let quotient = _mm256_round_pd::<NEAREST>(_mm256_mul_pd(rest, _mm256_set1_pd(self.0.reciprocal)));
        let rest = _mm256_fnmadd_pd(quotient, _mm256_set1_pd(self.0.p.into()), rest);
        write_first(transmute::<__m128i, [u32; 4]>(_mm256_cvtpd_epi32(rest)), from, count);
    }
}

#[derive(Clone, Copy)]
struct Avx512(Constants);

impl Lanes for Avx512 {
    signed_residues!(u32, i32);
    type Vector = __m512d;
    type Sum = __m512d;
    const COUNT: usize = 8;
    const ACROSS: usize = 4;
    const COST: usize = 4;

    #[inline(always)]
    fn enter(&self, work: impl FnOnce()) {
        // SAFETY: the value was made for this level.
        unsafe { enter_avx512(work) }
    }
    #[inline(always)]
    unsafe fn zero() -> __m512d {
        _mm512_setzero_pd()
    }
    #[inline(always)]
    unsafe fn load(from: *const u32, count: usize) -> __m512d {
        _mm512_cvtepi32_pd(_mm256_maskz_loadu_epi32(((1u32 << count) - 1) as u8, from.cast()))
    }
    #[inline(always)]
    unsafe fn splat(word: u32) -> __m512d {
        _mm512_cvtepi32_pd(_mm256_set1_epi32(word as i32))
    }
    #[inline(always)]
    unsafe fn multiply_add(sum: __m512d, a: __m512d, b: __m512d) -> __m512d {
        _mm512_fmadd_pd(a, b, sum)
    }
    #[inline(always)]
    unsafe fn subtract(&self, sum: __m512d, from: *mut u32, count: usize) {
        let rest = _mm512_sub_pd(Self::load(from, count), sum);
        let quotient = _mm512_roundscale_pd::<NEAREST>(_mm512_mul_pd(rest, _mm512_set1_pd(self.0.reciprocal)));
        let rest = _mm512_fnmadd_pd(quotient, _mm512_set1_pd(self.0.p.into()), rest);
        _mm256_mask_storeu_epi32(from.cast(), ((1u32 << count) - 1) as u8, _mm512_cvtpd_epi32(rest));
    }
}
