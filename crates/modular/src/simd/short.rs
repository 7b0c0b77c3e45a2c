//! Primes below 2^15: signed 16-bit residues and 32-bit sums.
//!
//! A sum s is reduced to s − p·round(s/p) with the quotient in single precision. Three roundings
//! move the result by at most 3·2^-24·|s|, which is at most 384, and is below p/2 for p < 2^10 as a
//! sum is short. So a residue lies within min(p − 1, p/2 + 385) of zero, and zero has one form.
#![allow(unsafe_op_in_unsafe_fn)]

use super::lanes::{Lanes, Prime, read_padded, write_first};
use super::{Engine, Level, Set};
use crate::field::Modulus;

pub(crate) const BOUND: u64 = 1 << 15;

pub(super) fn engine(modulus: Modulus, level: Level) -> Box<dyn Engine<u16>> {
    let p = modulus.p as i32;
    let radix = ((1 << 16) + p / 2) % p - p / 2;
    let largest = (p - 1).min(p / 2 + 385);
    let folded = (radix.abs() << 15) + (1 << 16);
    let period = ((i32::MAX - folded - largest) / (largest * largest)) as usize;
    let constants = Constants { p, radix, reciprocal: 1.0 / p as f32, period };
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
    /// The least residue of 2^16.
    radix: i32,
    reciprocal: f32,
    period: usize,
}

#[derive(Clone, Copy)]
struct Portable(Constants);

impl Lanes for Portable {
    signed_residues!(u16, i16);
    type Vector = [u16; 8];
    type Sum = [i32; 8];
    const COUNT: usize = 8;
    const ACROSS: usize = 1;
    const COST: usize = 8;

    fn enter(&self, work: impl FnOnce()) {
        work()
    }
    #[inline(always)]
    unsafe fn zero() -> [i32; 8] {
        [0; 8]
    }
    #[inline(always)]
    unsafe fn load(from: *const u16, count: usize) -> [u16; 8] {
        read_padded(from, count)
    }
    #[inline(always)]
    unsafe fn splat(word: u16) -> [u16; 8] {
        [word; 8]
    }
    #[inline(always)]
    unsafe fn multiply_add(sum: [i32; 8], a: [u16; 8], b: [u16; 8]) -> [i32; 8] {
        std::array::from_fn(|i| sum[i].wrapping_add(i32::from(a[i] as i16) * i32::from(b[i] as i16)))
    }
    #[inline(always)]
    unsafe fn fold(&self, sum: [i32; 8]) -> [i32; 8] {
        sum.map(|sum| (sum >> 16).wrapping_mul(self.0.radix).wrapping_add(sum & 0xffff))
    }
    #[inline(always)]
    unsafe fn subtract(&self, sum: [i32; 8], from: *mut u16, count: usize) {
        // Adding 1.5·2^52 rounds to an integer, and leaves it in the low bits.
        const ROUND: f64 = (3u64 << 51) as f64;
        let (old, reciprocal) = (Self::load(from, count), f64::from(self.0.reciprocal));
        let new: [u16; 8] = std::array::from_fn(|i| {
            let rest = i32::from(old[i] as i16).wrapping_sub(sum[i]);
            let quotient = (f64::from(rest) * reciprocal + ROUND).to_bits() as u16;
            (rest as u16).wrapping_sub(quotient.wrapping_mul(self.0.p as u16))
        });
        write_first(new, from, count);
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
        signed_residues!(u16, i16);
        type Vector = __m256i;
        type Sum = __m256i;
        const COUNT: usize = 8;
        const DEPTH: usize = 2;
        const ACROSS: usize = 2;
        const COST: usize = 2;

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
        unsafe fn load(from: *const u16, count: usize) -> __m256i {
            _mm256_cvtepi16_epi32(transmute::<[u16; 8], __m128i>(read_padded(from, count)))
        }
        #[inline(always)]
        unsafe fn interleave(first: __m256i, second: __m256i) -> __m256i {
            _mm256_blend_epi16::<0xaa>(first, _mm256_slli_epi32::<16>(second))
        }
        #[inline(always)]
        unsafe fn splat(word: u16) -> __m256i {
            _mm256_set1_epi32(word.into())
        }
        #[inline(always)]
        unsafe fn splat_deep(from: *const u16) -> __m256i {
            _mm256_set1_epi32(from.cast::<i32>().read_unaligned())
        }
        #[inline(always)]
        unsafe fn multiply_add(sum: __m256i, a: __m256i, b: __m256i) -> __m256i {
            _mm256_add_epi32(sum, _mm256_madd_epi16(a, b))
        }
        #[inline(always)]
        unsafe fn fold(&self, sum: __m256i) -> __m256i {
            let low = _mm256_and_si256(sum, _mm256_set1_epi32(0xffff));
            Self::multiply_add(low, sum, _mm256_set1_epi32(self.0.radix << 16))
        }
        #[inline(always)]
        unsafe fn subtract(&self, sum: __m256i, from: *mut u16, count: usize) {
            let rest = _mm256_sub_epi32(Self::load(from, count), sum);
            let quotient = _mm256_mul_ps(_mm256_cvtepi32_ps(rest), _mm256_set1_ps(self.0.reciprocal));
            let multiple = _mm256_mullo_epi32(_mm256_cvtps_epi32(quotient), _mm256_set1_epi32(self.0.p));
            let rest = _mm256_sub_epi32(rest, multiple);
            let words = _mm_packs_epi32(_mm256_castsi256_si128(rest), _mm256_extracti128_si256::<1>(rest));
            write_first(transmute::<__m128i, [u16; 8]>(words), from, count);
        }
    }

    #[derive(Clone, Copy)]
    pub struct Avx512(pub(super) Constants);

    impl Lanes for Avx512 {
        signed_residues!(u16, i16);
        type Vector = __m512i;
        type Sum = __m512i;
        const COUNT: usize = 16;
        const DEPTH: usize = 2;
        const ACROSS: usize = 4;
        const COST: usize = 1;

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
        unsafe fn load(from: *const u16, count: usize) -> __m512i {
            _mm512_cvtepi16_epi32(_mm256_maskz_loadu_epi16(((1u32 << count) - 1) as u16, from.cast()))
        }
        #[inline(always)]
        unsafe fn interleave(first: __m512i, second: __m512i) -> __m512i {
            _mm512_mask_blend_epi16(0xaaaa_aaaa, first, _mm512_slli_epi32::<16>(second))
        }
        #[inline(always)]
        unsafe fn splat(word: u16) -> __m512i {
            _mm512_set1_epi32(word.into())
        }
        #[inline(always)]
        unsafe fn splat_deep(from: *const u16) -> __m512i {
            _mm512_set1_epi32(from.cast::<i32>().read_unaligned())
        }
        #[inline(always)]
        unsafe fn multiply_add(sum: __m512i, a: __m512i, b: __m512i) -> __m512i {
            _mm512_dpwssd_epi32(sum, a, b)
        }
        #[inline(always)]
        unsafe fn fold(&self, sum: __m512i) -> __m512i {
            let low = _mm512_and_si512(sum, _mm512_set1_epi32(0xffff));
            Self::multiply_add(low, sum, _mm512_set1_epi32(self.0.radix << 16))
        }
        #[inline(always)]
        unsafe fn subtract(&self, sum: __m512i, from: *mut u16, count: usize) {
            let rest = _mm512_sub_epi32(Self::load(from, count), sum);
            let quotient = _mm512_mul_ps(_mm512_cvtepi32_ps(rest), _mm512_set1_ps(self.0.reciprocal));
            // Only the low half of each lane is kept.
            let multiple = _mm512_mullo_epi16(_mm512_cvtps_epi32(quotient), _mm512_set1_epi32(self.0.p));
            let words = _mm512_cvtepi32_epi16(_mm512_sub_epi32(rest, multiple));
            _mm256_mask_storeu_epi16(from.cast(), ((1u32 << count) - 1) as u16, words);
        }
    }
}
