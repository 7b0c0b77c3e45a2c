//! Textbook linear algebra, one field element at a time.

use crate::context::{Context, bytes};
use crate::error::Result;
use crate::field::{Field, Scalar};

pub type Row = Vec<Scalar>;

#[derive(Clone, Copy)]
pub struct Plain<'a> {
    pub field: &'a Field,
    pub context: &'a Context,
}

impl Plain<'_> {
    /// Refuses a matrix that would not fit the memory.
    pub fn reserve(self, rows: usize, columns: usize) -> Result<()> {
        self.context.reserve(bytes(&[rows, columns.saturating_add(2), 48]), "a matrix of the certificate")
    }

    pub fn matrix(
        self,
        rows: usize,
        columns: usize,
        entries: impl Iterator<Item = (usize, usize, Scalar)>,
    ) -> Result<Vec<Row>> {
        self.reserve(rows, columns)?;
        let mut matrix = vec![vec![Scalar::ZERO; columns]; rows];
        entries.for_each(|(row, column, value)| matrix[row][column] = value);
        Ok(matrix)
    }

    pub fn identity(self, size: usize) -> Result<Vec<Row>> {
        self.matrix(size, size, (0..size).map(|i| (i, i, self.field.one())))
    }

    fn add_multiple(self, row: &mut [Scalar], factor: &Scalar, other: &[Scalar]) {
        if !factor.is_zero() {
            row.iter_mut().zip(other).for_each(|(sum, value)| self.field.add_product(sum, factor, value));
        }
    }

    /// Gauss–Jordan elimination: the nonzero rows of the reduced echelon form, each with its pivot column.
    pub fn echelon(self, rows: Vec<Row>) -> Result<Vec<(usize, Row)>> {
        let mut basis: Vec<(usize, Row)> = Vec::new();
        for mut row in rows {
            self.context.check()?;
            for (pivot, other) in &basis {
                let factor = self.field.neg(&row[*pivot]);
                self.add_multiple(&mut row[*pivot..], &factor, &other[*pivot..]);
            }
            let Some(pivot) = row.iter().position(|value| !value.is_zero()) else { continue };
            let inverse = self.field.inv(&row[pivot]);
            row.iter_mut().for_each(|value| *value = self.field.mul(value, &inverse));
            for (_, other) in &mut basis {
                let factor = self.field.neg(&other[pivot]);
                self.add_multiple(&mut other[pivot..], &factor, &row[pivot..]);
            }
            basis.push((pivot, row));
        }
        basis.sort_by_key(|(pivot, _)| *pivot);
        Ok(basis)
    }

    /// A basis of the row space.
    pub fn basis(self, rows: Vec<Row>) -> Result<Vec<Row>> {
        Ok(self.echelon(rows)?.into_iter().map(|(_, row)| row).collect())
    }

    pub fn rank(self, rows: Vec<Row>) -> Result<usize> {
        Ok(self.echelon(rows)?.len())
    }

    /// A basis of the right kernel of a matrix with so many columns.
    pub fn kernel(self, rows: Vec<Row>, columns: usize) -> Result<Vec<Row>> {
        let echelon = self.echelon(rows)?;
        self.reserve(columns - echelon.len(), columns)?;
        let vector = |free: usize| {
            let mut vector = vec![Scalar::ZERO; columns];
            vector[free] = self.field.one();
            echelon.iter().for_each(|(pivot, row)| vector[*pivot] = self.field.neg(&row[free]));
            vector
        };
        Ok((0..columns).filter(|column| echelon.iter().all(|(pivot, _)| pivot != column)).map(vector).collect())
    }

    /// The inverse of a square matrix, if it has one.
    pub fn inverse(self, rows: Vec<Row>) -> Result<Option<Vec<Row>>> {
        let size = rows.len();
        let joined = rows.into_iter().zip(self.identity(size)?).map(|(row, unit)| [row, unit].concat());
        let echelon = self.echelon(joined.collect())?;
        Ok(echelon.into_iter().map(|(pivot, row)| (pivot < size).then(|| row[size..].to_vec())).collect())
    }

    /// The product, where `right` has so many columns.
    pub fn product(self, left: &[Row], right: &[Row], columns: usize) -> Result<Vec<Row>> {
        let mut product = self.matrix(left.len(), columns, std::iter::empty())?;
        for (sum, factors) in product.iter_mut().zip(left) {
            self.context.check()?;
            factors.iter().zip(right).for_each(|(factor, row)| self.add_multiple(sum, factor, row));
        }
        Ok(product)
    }

    /// The transpose of a matrix with so many columns.
    pub fn transpose(self, rows: &[Row], columns: usize) -> Vec<Row> {
        (0..columns).map(|column| rows.iter().map(|row| row[column].clone()).collect()).collect()
    }
}
