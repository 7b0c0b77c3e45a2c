//! Extensions of odd characteristic whose coefficients fit side by side in one word.

use super::polynomial::{Quotient, with_scratch};

/// The layout: each coefficient has a spare top bit, so that words add without carries.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Packed {
    pub bits: u32,
    p: u64,
    /// 1 in every coefficient.
    ones: u64,
}

impl Packed {
    pub fn new(p: u64, degree: usize) -> Option<Self> {
        let bits = p.ilog2() + 2;
        (bits as usize * degree <= 64).then(|| Packed {
            bits,
            p,
            ones: (0..degree as u32).map(|i| 1 << (i * bits)).sum(),
        })
    }

    #[inline]
    pub fn pack(&self, coefficients: &[u64]) -> u64 {
        (coefficients.iter().rev()).fold(0, |word, &c| word << self.bits | c)
    }

    #[inline]
    pub fn unpack(&self, mut word: u64, coefficients: &mut [u64]) {
        for c in coefficients {
            *c = word & ((1 << self.bits) - 1);
            word >>= self.bits;
        }
    }

    /// Reduces coefficients that are below 2p.
    #[inline]
    fn fold(&self, word: u64) -> u64 {
        let top = self.bits - 1;
        let large = (word + self.ones * ((1 << top) - self.p)) >> top & self.ones;
        word - large * self.p
    }

    #[inline]
    pub fn add(&self, a: u64, b: u64) -> u64 {
        self.fold(a + b)
    }

    #[inline]
    pub fn neg(&self, a: u64) -> u64 {
        self.fold(self.ones * self.p - a)
    }

    pub fn mul(&self, ring: &Quotient, a: u64, b: u64) -> u64 {
        let degree = ring.degree();
        with_scratch(3 * degree, |scratch| {
            let (factors, product) = scratch.split_at_mut(2 * degree);
            let (x, y) = factors.split_at_mut(degree);
            self.unpack(a, x);
            self.unpack(b, y);
            ring.mul(x, y, product);
            self.pack(product)
        })
    }

    pub fn inv(&self, ring: &Quotient, a: u64) -> u64 {
        with_scratch(2 * ring.degree(), |scratch| {
            let (x, inverse) = scratch.split_at_mut(ring.degree());
            self.unpack(a, x);
            ring.inv(x, inverse);
            self.pack(inverse)
        })
    }
}
