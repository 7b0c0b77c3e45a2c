//! GF(2^n) for n < 64. Bit i of an element is its coefficient of x^i.

/// The modulus, scaled for Barrett's reduction.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Binary {
    pub degree: u32,
    /// The modulus with its leading term.
    pub modulus: u64,
    /// The quotient of x^(64 + degree) by the modulus, without its leading term.
    #[cfg_attr(not(target_arch = "x86_64"), expect(dead_code))]
    reciprocal: u64,
}

impl Binary {
    pub fn new(coefficients: &[u64]) -> Self {
        let degree = coefficients.len() as u32 - 1;
        let modulus = (coefficients.iter().rev()).fold(0, |word, &c| word << 1 | c);
        let (mut rest, mut reciprocal) = (modulus ^ 1 << degree, 0);
        for _ in 0..64 {
            let bit = rest >> (degree - 1);
            reciprocal = reciprocal << 1 | bit;
            rest = (rest << 1) ^ (modulus * bit);
        }
        Binary { degree, modulus, reciprocal }
    }

    #[inline]
    pub fn mul(&self, a: u64, b: u64) -> u64 {
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("pclmulqdq") {
            // SAFETY: the processor has the instruction.
            return unsafe { self.mul_carryless(a, b) };
        }
        self.mul_portable(a, b)
    }

    pub fn mul_portable(&self, a: u64, b: u64) -> u64 {
        (0..self.degree).rev().fold(0, |sum, i| self.times_x(sum) ^ (a & (b >> i & 1).wrapping_neg()))
    }

    #[inline(always)]
    pub fn times_x(&self, a: u64) -> u64 {
        (a << 1) ^ (self.modulus & (a >> (self.degree - 1)).wrapping_neg())
    }

    /// Barrett's quotient is exact for polynomials.
    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "pclmulqdq")]
    fn mul_carryless(&self, a: u64, b: u64) -> u64 {
        use std::arch::x86_64::*;
        let load = |word: u64| _mm_cvtsi64_si128(word as i64);
        let shift = 64 - self.degree;
        let product = _mm_clmulepi64_si128::<0>(load(a << shift), load(b));
        let estimate = _mm_clmulepi64_si128::<1>(product, load(self.reciprocal));
        let quotient = _mm_xor_si128(estimate, product);
        let multiple = _mm_clmulepi64_si128::<1>(quotient, load(self.modulus << shift));
        _mm_cvtsi128_si64(_mm_xor_si128(product, multiple)) as u64 >> shift
    }

    /// The inverse of a nonzero element, by Euclid's algorithm.
    pub fn inv(&self, a: u64) -> u64 {
        assert!(a != 0, "zero has no inverse");
        let (mut r, mut other_r, mut t, mut other_t) = (a, self.modulus, 1, 0);
        while r != 1 {
            if r < other_r {
                (r, other_r, t, other_t) = (other_r, r, other_t, t);
            }
            let shift = r.ilog2() - other_r.ilog2();
            r ^= other_r << shift;
            t ^= other_t << shift;
        }
        t
    }
}
