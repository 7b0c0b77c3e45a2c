//! Elimination over K\[t\], one condition at a time: Lemma 12 of `docs/method.md`.
//!
//! A space has the basis of all t^j·u up to a level, for a few generators u. So the work is quadratic in the size of a
//! degree matrix, where Gaussian elimination is cubic.

use super::plain::{Arithmetic, Plain, Row, with_arithmetic};
use crate::curve::ring::LineMatrix;
use crate::error::Result;
use crate::field::Scalar;

/// Functionals on the source of a matrix over K\[t\], each of which t multiplies by a scalar.
#[derive(Default)]
pub struct Functionals {
    pub scalars: Row,
    /// Their values on each row of the matrix, unless there are none.
    pub values: Vec<Row>,
    /// So many come first, and are evaluated. The others are to vanish.
    pub kept: usize,
}

struct Generator<S> {
    level: i64,
    /// The coefficients of the image that are not known to vanish, from the highest that the level allows.
    image: Vec<S>,
    values: Vec<S>,
}

impl Plain<'_> {
    /// The values of the kept functionals on a basis of the vectors up to the level `top` that the matrix and the
    /// other functionals kill.
    pub fn solve(self, matrix: &LineMatrix, top: i64, functionals: Functionals) -> Result<Vec<Row>> {
        let (scalars, mut basis) = (functionals.scalars[..functionals.kept].to_vec(), Vec::new());
        let generators = with_arithmetic!(self, |arithmetic| self.generators(arithmetic, matrix, top, functionals))?;
        for (level, mut values) in generators {
            let count = ((top - level) / matrix.step) as usize + 1;
            self.reserve(basis.len().saturating_add(count), scalars.len())?;
            for _ in 0..count {
                let next = values.iter().zip(&scalars).map(|(value, t)| self.field.mul(value, t)).collect();
                basis.push(std::mem::replace(&mut values, next));
            }
        }
        Ok(basis)
    }

    /// The level and the kept values of each generator of that space.
    fn generators<A: Arithmetic>(
        self,
        arithmetic: A,
        matrix: &LineMatrix,
        top: i64,
        Functionals { mut scalars, values, kept }: Functionals,
    ) -> Result<Vec<(i64, Row)>> {
        let (field, columns, zero) = (self.field, matrix.columns(), arithmetic.sum(&Scalar::ZERO));
        let (mut generators, mut values) = (Vec::new(), values.into_iter());
        for (row, &level) in matrix.levels.iter().enumerate() {
            let values = values.next().unwrap_or_default().iter().map(|value| arithmetic.sum(value)).collect();
            if level <= top {
                let length = matrix.powers(level).saturating_mul(columns);
                self.reserve((generators.len() + 1).div_ceil(4), length)?;
                let image = (0..length).rev().map(|at| arithmetic.sum(&matrix.entry(row, at % columns, at / columns)));
                generators.push(Generator { level, image: image.collect(), values });
            }
        }
        let elements = |sums: &[A::Sum]| -> Vec<_> {
            let values = sums.iter().map(|sum| arithmetic.value(sum)).skip_while(Scalar::is_zero);
            values.map(|value| arithmetic.element(&value)).collect()
        };
        let subtract = |sums: &mut [A::Sum], factor: &Scalar, row: &[A::Element]| {
            let start = sums.len() - row.len();
            arithmetic.subtract(&mut sums[start..], factor, row);
        };
        loop {
            self.context.check()?;
            // On what is left, t multiplies the lowest coefficient of the image by 0.
            let of_image = generators.iter().any(|generator| !generator.image.is_empty());
            if !of_image && scalars.len() == kept {
                let exact = |sums: Vec<A::Sum>| sums.iter().map(|sum| arithmetic.value(sum)).collect();
                return Ok(generators.into_iter().map(|own| (own.level, exact(own.values))).collect());
            }
            let root = if of_image { Scalar::ZERO } else { scalars.pop().expect("a condition is left") };
            let last = generators.iter_mut().map(|own| if of_image { own.image.pop() } else { own.values.pop() });
            let mut tests: Row = last.map(|sum| arithmetic.value(sum.as_ref().unwrap_or(&zero))).collect();
            let failing = (0..tests.len()).filter(|&at| !tests[at].is_zero());
            let Some(lowest) = failing.min_by_key(|&at| generators[at].level) else { continue };

            let (mut pivot, test) = (generators.swap_remove(lowest), tests.swap_remove(lowest));
            let mut others = generators.iter_mut().zip(&tests).filter(|(_, test)| !test.is_zero()).peekable();
            if others.peek().is_some() {
                let (inverse, image, values) = (field.inv(&test), elements(&pivot.image), elements(&pivot.values));
                for (other, test) in others {
                    let factor = field.mul(test, &inverse);
                    subtract(&mut other.image, &factor, &image);
                    subtract(&mut other.values, &factor, &values);
                }
            }
            // The pivot is multiplied by t − root.
            pivot.level += matrix.step;
            if of_image {
                pivot.image.push(arithmetic.sum(&test));
                pivot.image.resize(pivot.image.len() + columns - 1, zero.clone());
            }
            for (sum, t) in pivot.values.iter_mut().zip(&scalars) {
                *sum = arithmetic.sum(&field.mul(&arithmetic.value(sum), &field.sub(t, &root)));
            }
            generators.extend((pivot.level <= top).then_some(pivot));
        }
    }
}
