//! Algebras of square matrices over a finite field.

use crate::context::Context;
use crate::error::Result;
use crate::field::Field;
use crate::linalg::{Dense, characteristic_polynomial};

/// The algebra with 1 that some matrices generate.
pub(super) struct Algebra {
    size: usize,
    generators: Vec<Dense>,
    /// One matrix in each row.
    basis: Dense,
}

impl Algebra {
    pub fn scalars(field: &Field, size: usize, context: &Context) -> Result<Self> {
        Ok(Self {
            size,
            generators: Vec::new(),
            basis: Dense::identity(field, size, context)?.reshaped(1, size * size),
        })
    }

    /// Whether it holds all matrices. By Burnside, that is so unless a subspace over the algebraic
    /// closure is invariant.
    pub fn is_full(&self) -> bool {
        self.basis.rows == self.size * self.size
    }

    /// Adds a generator, and says whether the algebra grew.
    pub fn add(&mut self, generator: Dense, context: &Context) -> Result<bool> {
        self.generators.push(generator);
        let (size, before) = (self.size, self.basis.rows);
        loop {
            let count = self.basis.rows;
            let stacked = self.basis.clone().reshaped(count * size, size);
            let mut spanning = self.basis.clone();
            for generator in &self.generators {
                spanning = spanning.above(&stacked.times(generator, context)?.reshaped(count, size * size));
            }
            self.basis = spanning.echelon(context)?.0;
            if self.basis.rows == count || self.is_full() {
                return Ok(self.basis.rows > before);
            }
        }
    }

    /// A basis, in the rows, of the vectors that the radical kills.
    pub fn socle(&self, context: &Context) -> Result<Dense> {
        let radical = self.radical(context)?;
        let count = radical.rows;
        radical.reshaped(count * self.size, self.size).kernel(context)
    }

    /// The radical, after Cohen, Ivanyos and Wales: for q = 1, p, p², … up to the size, keep the x
    /// for which the q-th coefficient of the characteristic polynomial of every x·y vanishes. On
    /// what was kept before, that coefficient is additive and homogeneous of degree q.
    fn radical(&self, context: &Context) -> Result<Dense> {
        let (field, size) = (&self.basis.field, self.size);
        let transposed = |y: usize, at: usize| self.basis.get(y, at % size * size + at / size);
        let duals = Dense::from_fn(field, (self.basis.rows, size * size), transposed, context)?;
        let traces = duals.times(&self.basis.transpose(), context)?;
        let mut ideal = traces.kernel(context)?.times(&self.basis, context)?;
        let p = field.characteristic() as usize;
        let root = field.order() / p;
        let square = |rows: &Dense, row: usize| rows.select_rows([row]).reshaped(size, size);
        for steps in 1..=size.ilog(p) {
            let mut form = Dense::zero(field, self.basis.rows, ideal.rows, context)?;
            for (y, x) in (0..self.basis.rows).flat_map(|y| (0..ideal.rows).map(move |x| (y, x))) {
                let product = square(&ideal, x).times(&square(&self.basis, y), context)?.to_rows();
                let coefficient = characteristic_polynomial(field, &product)?.swap_remove(p.pow(steps));
                form.set(y, x, &(0..steps).fold(coefficient, |power, _| field.big_pow(&power, &root)));
            }
            ideal = form.kernel(context)?.times(&ideal, context)?;
        }
        Ok(ideal)
    }
}
