//! Proves that a vector is in the kernel from a congruence and a bound on its size.
//!
//! With denominators cleared, the coordinates of B·v are integers. If they are divisible by M and
//! smaller than M, they are zero.

use super::assemble::Pool;
use super::{SparseMatrix, Vector};
use crate::field::Scalar;
use rug::Integer;

/// The bits that multiplication by a matrix can add to a vector with integer coordinates.
pub(super) struct Growth(i64);

impl Growth {
    pub fn new(matrix: &SparseMatrix, pool: &Pool) -> Self {
        let (field, degree) = (&matrix.field, matrix.field.degree());
        // A product of two elements is a sum of degree² terms, each a multiple of such a power.
        let powers: Vec<_> = (0..2 * degree as u64 - 1).map(|i| field.pow(&field.generator(), i)).collect();
        let factor = matrix.parts().map(|(_, part)| part.factor.unsigned_abs()).max().unwrap_or(0);
        let counts = [factor, matrix.columns as u64, (degree * degree) as u64];
        let sums: i64 = counts.iter().map(|count| i64::from(u64::BITS - count.leading_zeros())).sum();
        Self(cleared_bits(pool.values.iter().copied()) + cleared_bits(powers.iter()) + sums)
    }

    /// How many bits the product of `primes` lacks to prove that B·v = 0 from B·v ≡ 0.
    pub fn missing_bits(&self, vector: &Vector, primes: &[u64]) -> i64 {
        let modulus: Integer = primes.iter().map(|&p| Integer::from(p)).product();
        self.0 + cleared_bits(vector.iter().map(|(_, value)| value)) - (i64::from(modulus.significant_bits()) - 1)
    }
}

/// A number b such that the coordinates, times their common denominator, are below 2^b.
fn cleared_bits<'a>(elements: impl Iterator<Item = &'a Scalar>) -> i64 {
    let (mut common, mut largest) = (Integer::from(1), 0);
    for coordinate in elements.flat_map(Scalar::coefficients).map(Scalar::as_rational) {
        let (numerator, denominator) = (coordinate.numer(), coordinate.denom());
        if !common.is_divisible(denominator) {
            common.lcm_mut(denominator);
        }
        largest = largest.max(i64::from(numerator.significant_bits()) - i64::from(denominator.significant_bits()) + 1);
    }
    largest + i64::from(common.significant_bits())
}
