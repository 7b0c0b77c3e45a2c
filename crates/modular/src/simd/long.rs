//! Primes below 2^63: residues in `0..p`, and sums that are too wide to overflow.
#![allow(unsafe_op_in_unsafe_fn)]

use super::lanes::{LONGEST_SUM, Lanes, Prime};
use super::{Engine, Level};
use crate::field::Modulus;

pub(super) fn engine(modulus: Modulus, level: Level) -> Box<dyn Engine<u64>> {
    #[cfg(target_arch = "x86_64")]
    if level.0 == super::Set::Avx512 && modulus.p >> 52 == 0 && is_x86_feature_detected!("avx512ifma") {
        return Box::new(Prime::<_, 4>(x86::Ifma(modulus)));
    }
    let _ = level;
    Box::new(Prime::<_, 3>(Portable(modulus)))
}

macro_rules! residues {
    () => {
        type Word = u64;
        #[inline(always)]
        fn period(&self) -> usize {
            LONGEST_SUM
        }
        #[inline(always)]
        fn import(&self, residue: u64) -> u64 {
            residue
        }
        #[inline(always)]
        fn export(&self, word: u64) -> u64 {
            word
        }
    };
}

#[derive(Clone, Copy)]
struct Portable(Modulus);

impl Lanes for Portable {
    residues!();
    type Vector = u64;
    /// The sum modulo 2^128, and the number of carries.
    type Sum = (u128, u64);
    const COUNT: usize = 1;
    const ACROSS: usize = 1;
    const COST: usize = 48;

    fn enter(&self, work: impl FnOnce()) {
        work()
    }
    #[inline(always)]
    unsafe fn zero() -> (u128, u64) {
        (0, 0)
    }
    #[inline(always)]
    unsafe fn load(from: *const u64, _count: usize) -> u64 {
        *from
    }
    #[inline(always)]
    unsafe fn splat(word: u64) -> u64 {
        word
    }
    #[inline(always)]
    unsafe fn multiply_add((sum, carries): (u128, u64), a: u64, b: u64) -> (u128, u64) {
        let (sum, carry) = sum.overflowing_add(u128::from(a) * u128::from(b));
        (sum, carries.wrapping_add(carry.into()))
    }
    #[inline(always)]
    unsafe fn subtract(&self, (sum, carries): (u128, u64), from: *mut u64, _count: usize) {
        let high = self.0.reduce_wide(u128::from(carries) << 64 | sum >> 64);
        *from = self.0.sub(*from, self.0.reduce_wide(u128::from(high) << 64 | u128::from(sum as u64)));
    }
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use super::*;
    use std::arch::x86_64::*;

    #[target_feature(enable = "avx512f,avx512ifma")]
    fn enter_ifma(work: impl FnOnce()) {
        work()
    }

    /// For primes below 2^52.
    #[derive(Clone, Copy)]
    pub struct Ifma(pub Modulus);

    impl Lanes for Ifma {
        residues!();
        type Vector = __m512i;
        /// The sums of the low and of the high 52 bits of the products.
        type Sum = [__m512i; 2];
        const COUNT: usize = 8;
        const ACROSS: usize = 3;
        const COST: usize = 9;

        #[inline(always)]
        fn enter(&self, work: impl FnOnce()) {
            // SAFETY: the value was made after detection.
            unsafe { enter_ifma(work) }
        }
        #[inline(always)]
        unsafe fn zero() -> [__m512i; 2] {
            [_mm512_setzero_si512(); 2]
        }
        #[inline(always)]
        unsafe fn load(from: *const u64, count: usize) -> __m512i {
            _mm512_maskz_loadu_epi64(((1u32 << count) - 1) as u8, from.cast())
        }
        #[inline(always)]
        unsafe fn splat(word: u64) -> __m512i {
            _mm512_set1_epi64(word as i64)
        }
        #[inline(always)]
        unsafe fn multiply_add([low, high]: [__m512i; 2], a: __m512i, b: __m512i) -> [__m512i; 2] {
            [_mm512_madd52lo_epu64(low, a, b), _mm512_madd52hi_epu64(high, a, b)]
        }
        #[inline(always)]
        unsafe fn subtract(&self, sum: [__m512i; 2], from: *mut u64, count: usize) {
            let [low, high] = std::mem::transmute::<[__m512i; 2], [[u64; 8]; 2]>(sum);
            for lane in 0..count {
                let sum = (u128::from(high[lane]) << 52) + u128::from(low[lane]);
                *from.add(lane) = self.0.sub(*from.add(lane), self.0.reduce_wide(sum));
            }
        }
    }
}
