//! Checks a theta test: Theorems 5 and 7 of `docs/method.md`.

use super::super::schema::{Point, Theta, Weights};
use super::kernels::{Checker, Kernel};
use super::local::read_numbers;
use super::plain::{Plain, Row, sparse};
use crate::context::Context;
use crate::error::{Result, error, require};
use crate::field::{Field, Scalar};
use rug::Rational;

/// The space V of a test, by its values at the points.
pub struct Test<'a> {
    pub field: Field,
    pub context: &'a Context,
    pub copies: usize,
    pub dimension: usize,
    /// For each point, a basis of the functionals on V that factor through the value there.
    pub fibres: Vec<Vec<Row>>,
}

impl Checker<'_> {
    fn test(&self, bundle: &Kernel, threshold: &Rational, proof: &Theta) -> Result<Test<'_>> {
        let (local, shape, twist) = (self.local(&proof.place)?, &self.ring.shape, proof.twist);
        let copies = proof.weights.first().map_or(0, Vec::len);
        let wanted = (threshold.clone() + shape.euler(1, 0, twist)) * copies;
        let fits = copies > 0 && wanted == proof.points.len() + copies * proof.base.len();
        require!(fits, InvalidCertificate, "a theta test has the wrong number of points for the slope {threshold}");
        require!(
            twist >= shape.complete_twist(&bundle.matrix.source),
            InvalidCertificate,
            "the twist of a theta test is too low for this ring"
        );

        let read = |points: &[Point]| points.iter().map(|point| local.point(point)).collect::<Result<Vec<_>>>();
        let (plain, base, points) = (local.plain(), read(&proof.base)?, read(&proof.points)?);
        let (dimension, values) = local.sections(&local.reduce(&bundle.matrix)?, twist, &base, &points)?;
        let fibres = values.into_iter().map(|rows| plain.basis(rows, dimension)).collect::<Result<_>>()?;
        Ok(Test { field: plain.field.clone(), context: self.context, copies, dimension, fibres })
    }

    /// Checks that deg E − τ·rank E ≤ `excess` for every subbundle E, where τ is the threshold.
    pub fn bound(&self, bundle: &Kernel, threshold: &Rational, excess: &Rational, proof: &Theta) -> Result<()> {
        let test = self.test(bundle, threshold, proof)?;
        let nullity = test.nullity(&proof.weights)?;
        require!(
            excess.clone() * test.copies >= nullity,
            InvalidCertificate,
            "the theta matrix for the slope {threshold} has nullity {nullity}, which is too large"
        );
        Ok(())
    }

    /// A sum of line bundles of one degree needs no test.
    pub fn semistable(&self, bundle: &Kernel, proof: Option<&Theta>) -> Result<()> {
        let plain = bundle.is_split() && bundle.summands.iter().all(|line| line.slope() == bundle.slope());
        require!(proof.is_some() || plain, InvalidCertificate, "a theta test is missing");
        proof.map_or(Ok(()), |proof| self.bound(bundle, &bundle.slope(), &Rational::new(), proof))
    }

    pub fn stable(&self, bundle: &Kernel, proof: &Theta, steps: &[Weights]) -> Result<()> {
        self.test(bundle, &bundle.slope(), proof)?.stable(bundle.rank, &proof.weights, steps)
    }
}

impl Test<'_> {
    fn plain(&self) -> Plain<'_> {
        Plain { field: &self.field, context: self.context }
    }

    pub fn nullity(&self, weights: &Weights) -> Result<usize> {
        let (rows, columns) = (self.matrix(weights)?.into_iter().map(sparse), self.copies * self.dimension);
        Ok(columns - self.plain().rank(rows.collect(), columns)?)
    }

    /// Checks that the corner blocks of the products of the M(λ′)·M(λ)⁻¹ generate all matrices.
    pub fn stable(&self, rank: usize, first: &Weights, steps: &[Weights]) -> Result<()> {
        let (plain, size) = (self.plain(), rank * self.fibres.len());
        let square =
            size > 0 && self.fibres.iter().all(|fibre| fibre.len() == rank) && self.copies * self.dimension == size;
        let inverse = if square { plain.inverse(self.matrix(first)?)? } else { None };
        let inverse = inverse.ok_or(error!(InvalidCertificate, "the theta matrix is not invertible"))?;
        let mut columns = plain.identity(size, rank)?;
        let mut blocks = Vec::new();
        for weights in steps {
            columns = plain.product(&self.matrix(weights)?, &plain.product(&inverse, &columns, rank)?, rank)?;
            blocks.push(columns[..rank].to_vec());
        }
        // Multiply a basis by the blocks until its span stops growing.
        let mut algebra = vec![plain.identity(rank, rank)?.concat()];
        while algebra.len() < rank * rank {
            plain.reserve(algebra.len().saturating_mul(blocks.len() + 1), rank * rank)?;
            let (before, mut products) = (algebra.len(), algebra.clone());
            for element in &algebra {
                let element: Vec<Row> = element.chunks(rank).map(<[Scalar]>::to_vec).collect();
                for block in &blocks {
                    products.push(plain.product(&element, block, rank)?.concat());
                }
            }
            algebra = plain.basis(products, rank * rank)?;
            require!(
                algebra.len() > before,
                InvalidCertificate,
                "the blocks generate an algebra of dimension {before} only"
            );
        }
        Ok(())
    }

    /// The matrix M(λ).
    fn matrix(&self, weights: &Weights) -> Result<Vec<Row>> {
        let (plain, mut matrix) = (self.plain(), Vec::new());
        let fits = weights.len() == self.fibres.len() && weights.iter().all(|row| row.len() == self.copies);
        require!(fits, InvalidCertificate, "the weights of a theta test have the wrong shape");
        plain.reserve(self.fibres.iter().map(Vec::len).sum(), self.copies.saturating_mul(self.dimension))?;
        for (fibre, weights) in self.fibres.iter().zip(weights) {
            let weights = read_numbers(plain.field, weights)?;
            let spread = |row: &Row| {
                weights.iter().flat_map(|weight| row.iter().map(|value| plain.field.mul(weight, value))).collect()
            };
            matrix.extend(fibre.iter().map(spread));
        }
        Ok(matrix)
    }
}
