//! The kernel over Z.

use super::{SparseMatrix, combine};
use crate::context::{Context, bytes};
use crate::error::{Result, require};
use crate::field::Scalar;
use rug::{Integer, Rational};
use std::collections::BTreeMap;

impl SparseMatrix {
    /// For a matrix over Q, the matrix whose columns are a Z-basis of the integer vectors in the kernel.
    pub fn integer_kernel(&self, context: &Context) -> Result<Self> {
        let over_q = self.field.characteristic() == 0 && self.field.degree() == 1;
        require!(over_q, BadField, "an integer kernel needs a matrix over Z or Q");
        // The rational basis is the identity in the free coordinates, so an integer vector is an
        // integer combination of it. Each coordinate with a denominator adds a congruence.
        let basis = self.kernel_vectors(context)?;
        let mut congruences: BTreeMap<u32, Vec<(usize, &Rational)>> = BTreeMap::new();
        let mut involved = Vec::new();
        let mut modulus = Integer::from(1);
        for (number, vector) in basis.iter().enumerate() {
            let fractions = vector.iter().filter(|(_, value)| !value.as_rational().is_integer());
            for (index, value) in fractions.clone() {
                congruences.entry(*index).or_default().push((involved.len(), value.as_rational()));
                modulus.lcm_mut(value.as_rational().denom());
            }
            involved.extend(fractions.map(|_| number).take(1));
        }
        let size = involved.len();
        context.reserve(bytes(&[size, size, 32 + modulus.significant_digits::<u8>()]), "the integer kernel")?;
        let unit = |j| (0..=j).map(|i| Integer::from(u8::from(i == j))).collect();
        let mut lattice: Vec<Vec<Integer>> = (0..size).map(unit).collect();
        for congruence in congruences.values() {
            restrict(&mut lattice, congruence, &modulus, context)?;
        }
        let mut vectors = basis.clone();
        for (factors, &number) in lattice.iter().zip(&involved) {
            context.check()?;
            let factors: Vec<_> = factors.iter().map(|factor| Scalar::from_rational(factor.into())).collect();
            let terms = factors.iter().zip(&involved).filter(|(factor, _)| !factor.is_zero());
            vectors[number] = combine(&self.field, &terms.map(|(a, &i)| (a, &basis[i][..])).collect::<Vec<_>>());
        }
        Ok(Self::from_columns(&self.field, self.columns, vectors))
    }
}

/// Shrinks a triangular basis to the vectors y for which Σ cᵢ yᵢ is an integer.
///
/// `modulus` clears every cᵢ, so the lattice holds its multiples of the unit vectors throughout.
fn restrict(
    lattice: &mut [Vec<Integer>],
    terms: &[(usize, &Rational)],
    modulus: &Integer,
    context: &Context,
) -> Result<()> {
    let cleared: Vec<_> = terms.iter().map(|&(i, c)| (i, Integer::from(modulus / c.denom()) * c.numer())).collect();
    // `carry` is a vector of the old lattice whose value generates all values so far.
    let (mut carry, mut generator) = (Vec::new(), modulus.clone());
    for vector in lattice {
        context.check()?;
        let products = cleared.iter().filter_map(|(i, c)| Some(Integer::from(c * vector.get(*i)?)));
        let value = products.sum::<Integer>() % modulus;
        if value == 0 {
            continue;
        }
        let (gcd, u, v) = generator.clone().extended_gcd(value.clone(), Integer::new());
        let (a, b) = (generator / &gcd, value / &gcd);
        carry.resize(vector.len(), Integer::new());
        let diagonal = vector.len() - 1;
        for (i, (y, c)) in vector.iter_mut().zip(&mut carry).enumerate() {
            let new = Integer::from(&a * &*y) - &b * &*c;
            *c = (Integer::from(&u * &*c) + &v * &*y) % modulus;
            *y = if i == diagonal { new } else { new % modulus };
        }
        generator = gcd;
    }
    Ok(())
}
