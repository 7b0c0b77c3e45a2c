//! F_p\[x\]/(m) on vectors of coefficients, low degree first.

use super::Modulus;

/// The quotient of F_p\[x\] by a monic irreducible polynomial.
#[derive(Debug)]
pub(crate) struct Quotient {
    pub base: Modulus,
    pub modulus: Vec<u64>,
    /// The nonzero terms (degree, coefficient) of the remainder of x^degree.
    pub tail: Vec<(usize, u64)>,
}

/// Runs `work` on zeroed scratch space, which is on the stack when it is short.
#[inline]
pub(crate) fn with_scratch<R>(length: usize, work: impl FnOnce(&mut [u64]) -> R) -> R {
    match length {
        0..=12 => work(&mut [0; 12][..length]),
        13..=96 => work(&mut [0; 96][..length]),
        _ => work(&mut vec![0; length]),
    }
}

impl Quotient {
    pub fn new(base: Modulus, modulus: &[u64]) -> Self {
        let lower = modulus[..modulus.len() - 1].iter().enumerate();
        Quotient {
            base,
            modulus: modulus.to_vec(),
            tail: lower.filter(|(_, c)| **c != 0).map(|(i, &c)| (i, base.neg(c))).collect(),
        }
    }

    pub fn degree(&self) -> usize {
        self.modulus.len() - 1
    }

    pub fn mul(&self, a: &[u64], b: &[u64], out: &mut [u64]) {
        let base = &self.base;
        // A coefficient collects fewer than 2·degree products, each below p².
        if 2 * base.p.ilog2() + self.degree().ilog2() + 4 <= 64 {
            self.mul_by(a, b, out, |sum, x, y| sum + x * y);
        } else {
            self.mul_by(a, b, out, |sum, x, y| base.add(sum, base.mul(x, y)));
        }
    }

    #[inline(always)]
    fn mul_by(&self, a: &[u64], b: &[u64], out: &mut [u64], step: impl Fn(u64, u64, u64) -> u64) {
        let degree = self.degree();
        with_scratch(2 * degree - 1, |sums| {
            for (i, &x) in a.iter().enumerate() {
                for (sum, &y) in sums[i..].iter_mut().zip(b) {
                    *sum = step(*sum, x, y);
                }
            }
            for shift in (0..degree - 1).rev() {
                let top = self.base.reduce(sums[shift + degree]);
                for &(i, c) in &self.tail {
                    sums[shift + i] = step(sums[shift + i], top, c);
                }
            }
            for (out, &sum) in out.iter_mut().zip(&*sums) {
                *out = self.base.reduce(sum);
            }
        });
    }

    /// The inverse of a nonzero element, by Euclid's algorithm.
    pub fn inv(&self, a: &[u64], out: &mut [u64]) {
        let (base, length) = (&self.base, self.modulus.len());
        let degree_of = |f: &[u64]| f.iter().rposition(|&c| c != 0).expect("zero has no inverse");
        with_scratch(4 * length, |scratch| {
            // Each half holds a remainder r and then a cofactor t, with r = t·a.
            let (mut large, mut small) = scratch.split_at_mut(2 * length);
            large[..length].copy_from_slice(&self.modulus);
            small[..length - 1].copy_from_slice(a);
            small[length] = 1;
            loop {
                let degree = degree_of(&small[..length]);
                let scale = base.inv(small[degree]);
                if degree == 0 {
                    for (out, &t) in out.iter_mut().zip(&small[length..]) {
                        *out = base.mul(t, scale);
                    }
                    return;
                }
                for shift in (0..=degree_of(&large[..length]) - degree).rev() {
                    let factor = base.mul(large[shift + degree], scale);
                    for (x, &y) in large[shift..].iter_mut().zip(&*small) {
                        *x = base.sub(*x, base.mul(factor, y));
                    }
                }
                std::mem::swap(&mut large, &mut small);
            }
        });
    }
}
