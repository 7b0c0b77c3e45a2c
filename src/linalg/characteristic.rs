//! The characteristic polynomial over any commutative ring.

use crate::error::Result;
use crate::field::{Field, Scalar};

/// The operations of a commutative ring that it needs.
pub(crate) trait Arithmetic {
    type Element: Clone;
    /// The negative of the sum of the products.
    fn negated_sum(&self, products: &[(&Self::Element, &Self::Element)]) -> Result<Self::Element>;
    fn integer(&self, value: i64) -> Self::Element;
}

/// The coefficients of det(t − M) from t^n down, without division (Berkowitz).
pub(crate) fn characteristic_polynomial<A: Arithmetic>(
    ring: &A,
    matrix: &[Vec<A::Element>],
) -> Result<Vec<A::Element>> {
    let one = ring.integer(1);
    let negated_dot = |a: &[A::Element], b: &[A::Element]| ring.negated_sum(&a.iter().zip(b).collect::<Vec<_>>());
    let dot = |a: &[A::Element], b: &[A::Element]| ring.negated_sum(&[(&one, &negated_dot(a, b)?)]);
    let mut coefficients = vec![one.clone()];
    for (size, row) in matrix.iter().enumerate() {
        let mut series = vec![one.clone(), ring.negated_sum(&[(&one, &row[size])])?];
        let mut column: Vec<_> = matrix[..size].iter().map(|row| row[size].clone()).collect();
        for power in 0..size {
            if power > 0 {
                column = matrix[..size].iter().map(|row| dot(row, &column)).collect::<Result<_>>()?;
            }
            series.push(negated_dot(row, &column)?);
        }
        series.reverse();
        coefficients = (0..size + 2).map(|i| dot(&series[size + 1 - i..], &coefficients)).collect::<Result<_>>()?;
    }
    Ok(coefficients)
}

impl Arithmetic for Field {
    type Element = Scalar;

    fn negated_sum(&self, products: &[(&Scalar, &Scalar)]) -> Result<Scalar> {
        Ok(products.iter().fold(Scalar::ZERO, |sum, (a, b)| self.sub(&sum, &self.mul(a, b))))
    }

    fn integer(&self, value: i64) -> Scalar {
        Field::integer(self, value)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::context::Random;

    fn laplace(field: &Field, matrix: &[Vec<Scalar>]) -> Scalar {
        let Some((first, rest)) = matrix.split_first() else { return field.one() };
        (0..first.len()).rev().fold(Scalar::ZERO, |sum, j| {
            let minor: Vec<_> = rest.iter().map(|row| [&row[..j], &row[j + 1..]].concat()).collect();
            field.sub(&field.mul(&first[j], &laplace(field, &minor)), &sum)
        })
    }

    #[test]
    fn its_values_are_determinants() {
        let (field, mut random) = (Field::prime(1009).unwrap(), Random::new(0));
        for size in 0..7 {
            let matrix: Vec<Vec<_>> =
                (0..size).map(|_| (0..size).map(|_| field.random(&mut random)).collect()).collect();
            let mut polynomial = characteristic_polynomial(&field, &matrix).unwrap();
            polynomial.reverse();
            for t in (0..8).map(|t| field.integer(t)) {
                let entry = |i: usize, j: usize| field.sub(if i == j { &t } else { &Scalar::ZERO }, &matrix[i][j]);
                let shifted: Vec<Vec<_>> = (0..size).map(|i| (0..size).map(|j| entry(i, j)).collect()).collect();
                assert_eq!(crate::field::univariate::evaluate(&field, &polynomial, &t), laplace(&field, &shifted));
            }
        }
    }
}
