//! Textbook Gaussian elimination, one row at a time.

use crate::context::{Context, bytes};
use crate::error::Result;
use crate::field::{Field, Scalar};

pub type Row = Vec<Scalar>;
/// Some coordinates of a row, each at most once. The others are zero.
pub type Sparse = Vec<(usize, Scalar)>;

pub fn sparse(row: impl IntoIterator<Item = Scalar>) -> Sparse {
    row.into_iter().enumerate().collect()
}

/// The one operation of elimination, on sums that need not be reduced.
pub trait Arithmetic {
    type Element;
    type Sum: Clone;
    fn element(&self, value: &Scalar) -> Self::Element;
    fn sum(&self, value: &Scalar) -> Self::Sum;
    fn value(&self, sum: &Self::Sum) -> Scalar;
    fn subtract(&self, sums: &mut [Self::Sum], factor: &Scalar, row: &[Self::Element]);
}

impl Arithmetic for &Field {
    type Element = Scalar;
    type Sum = Scalar;
    fn element(&self, value: &Scalar) -> Scalar {
        value.clone()
    }
    fn sum(&self, value: &Scalar) -> Scalar {
        value.clone()
    }
    fn value(&self, sum: &Scalar) -> Scalar {
        sum.clone()
    }
    fn subtract(&self, sums: &mut [Scalar], factor: &Scalar, row: &[Scalar]) {
        let factor = self.neg(factor);
        sums.iter_mut().zip(row).for_each(|(sum, value)| self.add_product(sum, &factor, value));
    }
}

/// The prime p in an unsigned type, of which it leaves one bit free, stands for F_p. Sums stay in 0..p².
macro_rules! residues {
    ($($element:ty, $sum:ty);*) => {$(
        impl Arithmetic for $element {
            type Element = $element;
            type Sum = $sum;
            fn element(&self, value: &Scalar) -> $element {
                value.word() as $element
            }
            fn sum(&self, value: &Scalar) -> $sum {
                value.word() as $sum
            }
            fn value(&self, sum: &$sum) -> Scalar {
                Scalar::from_words(&[if *sum == 0 { 0 } else { (sum % <$sum>::from(*self)) as u64 }])
            }
            // Alone, the loop is compiled to narrow vector products.
            #[inline(never)]
            fn subtract(&self, sums: &mut [$sum], factor: &Scalar, row: &[$element]) {
                let (factor, square) = (<$sum>::from(self.element(factor)), <$sum>::from(*self).pow(2));
                for (sum, &value) in sums.iter_mut().zip(row) {
                    let difference = sum.wrapping_sub(factor.wrapping_mul(value.into()));
                    *sum = difference.wrapping_add(if difference < 0 { square } else { 0 });
                }
            }
        }
    )*};
}
residues!(u16, i32; u32, i64; u64, i128);

/// Evaluates an expression with the narrowest arithmetic for the field of a [`Plain`].
macro_rules! with_arithmetic {
    ($plain:expr, |$arithmetic:ident| $body:expr) => {
        match ($plain.field.degree(), $plain.field.characteristic()) {
            (1, p @ ..0x8000) => with_arithmetic!($arithmetic = p as u16, $body),
            (1, p @ ..0x8000_0000) => with_arithmetic!($arithmetic = p as u32, $body),
            (1, p) => with_arithmetic!($arithmetic = p, $body),
            _ => with_arithmetic!($arithmetic = $plain.field, $body),
        }
    };
    ($arithmetic:ident = $value:expr, $body:expr) => {{
        let $arithmetic = $value;
        $body
    }};
}
pub(super) use with_arithmetic;

/// A space of rows. Its basis has at most one row that ends in each column, the pivot of that row.
pub trait Span {
    /// Adds a row to the space, and says whether that grew.
    fn insert(&mut self, row: &Sparse) -> Result<bool>;
    /// The row modulo the space, by its coordinates in the columns that are no pivots.
    fn remainder(&self, row: &Sparse) -> Result<Row>;
    fn dimension(&self) -> usize;
}

struct Echelon<'a, A: Arithmetic> {
    plain: Plain<'a>,
    arithmetic: A,
    /// For each pivot, its row from the first nonzero coordinate up to the 1 with which it ends. Else empty.
    rows: Vec<Vec<A::Element>>,
    dimension: usize,
}

impl<A: Arithmetic> Echelon<'_, A> {
    /// Clears the pivots of a row from the right. With `stop`, it ends at the first coordinate that stays, and the
    /// result is cut off there.
    fn reduce(&self, row: &Sparse, stop: bool) -> Result<Vec<A::Sum>> {
        self.plain.context.check()?;
        let mut sums = vec![self.arithmetic.sum(&Scalar::ZERO); self.rows.len()];
        row.iter().for_each(|(column, value)| sums[*column] = self.arithmetic.sum(value));
        for (column, basis) in self.rows.iter().enumerate().rev() {
            let factor = self.arithmetic.value(&sums[column]);
            match (factor.is_zero(), basis.len(), stop) {
                (false, 0, true) => break,
                (false, length, _) => self.arithmetic.subtract(&mut sums[column + 1 - length..], &factor, basis),
                (true, ..) => {}
            }
            sums.truncate(if stop { column } else { sums.len() });
        }
        Ok(sums)
    }
}

impl<A: Arithmetic> Span for Echelon<'_, A> {
    fn insert(&mut self, row: &Sparse) -> Result<bool> {
        let (sums, field, arithmetic) = (self.reduce(row, true)?, self.plain.field, &self.arithmetic);
        let Some(last) = sums.last() else { return Ok(false) };
        let inverse = field.inv(&arithmetic.value(last));
        let values = sums.iter().map(|sum| arithmetic.value(sum)).skip_while(Scalar::is_zero);
        let row: Vec<_> = values.map(|value| arithmetic.element(&field.mul(&value, &inverse))).collect();
        (self.rows[sums.len() - 1], self.dimension) = (row.into_boxed_slice().into(), self.dimension + 1);
        Ok(true)
    }

    fn remainder(&self, row: &Sparse) -> Result<Row> {
        let sums = self.reduce(row, false)?;
        let free = sums.iter().zip(&self.rows).filter(|(_, basis)| basis.is_empty());
        Ok(free.map(|(sum, _)| self.arithmetic.value(sum)).collect())
    }

    fn dimension(&self) -> usize {
        self.dimension
    }
}

#[derive(Clone, Copy)]
pub struct Plain<'a> {
    pub field: &'a Field,
    pub context: &'a Context,
}

impl<'a> Plain<'a> {
    /// Refuses a matrix that would not fit the memory.
    pub fn reserve(self, rows: usize, columns: usize) -> Result<()> {
        self.context.reserve(bytes(&[rows, columns.saturating_add(2), 48]), "a matrix of the certificate")
    }

    /// The zero space, to which up to so many rows with so many columns will be added.
    pub fn span(self, rows: usize, columns: usize) -> Result<Box<dyn Span + 'a>> {
        with_arithmetic!(self, |arithmetic| self.echelon(arithmetic, rows, columns))
    }

    fn echelon<A: Arithmetic + 'a>(self, arithmetic: A, rows: usize, columns: usize) -> Result<Box<dyn Span + 'a>> {
        let (rank, width) = (rows.min(columns), self.field.words().width());
        let size = bytes(&[rank + 64, columns - rank / 2, size_of::<A::Element>() + 64 * (width - 1)]);
        self.context.reserve(size, "a matrix of the certificate")?;
        Ok(Box::new(Echelon {
            plain: self,
            arithmetic,
            rows: (0..columns).map(|_| Vec::new()).collect(),
            dimension: 0,
        }))
    }

    /// The rank of rows with so many columns.
    pub fn rank(self, mut rows: Vec<Sparse>, columns: usize) -> Result<usize> {
        let mut span = self.span(rows.len(), columns)?;
        // Rows that end early need little work, and make little for the others.
        rows.sort_by_cached_key(|row| row.iter().map(|(column, _)| *column).max());
        for row in rows {
            if span.dimension() < columns {
                span.insert(&row)?;
            }
        }
        Ok(span.dimension())
    }

    /// The first rows that are a basis of the row space.
    pub fn basis(self, rows: Vec<Row>, columns: usize) -> Result<Vec<Row>> {
        let (mut span, mut basis) = (self.span(rows.len(), columns)?, Vec::new());
        for row in rows {
            if span.insert(&sparse(row.iter().cloned()))? {
                basis.push(row);
            }
        }
        Ok(basis)
    }

    /// The inverse of a square matrix M, if it has one. Modulo the rows of (1 | M), the row (0 | −v) is (v·M⁻¹ | 0).
    pub fn inverse(self, rows: Vec<Row>) -> Result<Option<Vec<Row>>> {
        let (size, one) = (rows.len(), self.field.one());
        if self.basis(rows.clone(), size)?.len() < size {
            return Ok(None);
        }
        let mut span = self.span(size, 2 * size)?;
        for (index, row) in rows.into_iter().enumerate() {
            span.insert(&(size..).zip(row).chain([(index, one.clone())]).collect())?;
        }
        (size..2 * size).map(|column| span.remainder(&vec![(column, self.field.neg(&one))]).map(Some)).collect()
    }

    /// The product, where `right` has so many columns.
    pub fn product(self, left: &[Row], right: &[Row], columns: usize) -> Result<Vec<Row>> {
        self.reserve(left.len(), columns)?;
        let mut product = vec![vec![Scalar::ZERO; columns]; left.len()];
        for (sums, factors) in product.iter_mut().zip(left) {
            self.context.check()?;
            factors.iter().zip(right).for_each(|(factor, row)| self.field.subtract(sums, &self.field.neg(factor), row));
        }
        Ok(product)
    }

    /// The first columns of an identity matrix.
    pub fn identity(self, rows: usize, columns: usize) -> Result<Vec<Row>> {
        self.reserve(rows, columns)?;
        Ok((0..rows).map(|i| (0..columns).map(|j| self.field.integer((i == j).into())).collect()).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::{Plain, sparse};
    use crate::context::{Context, Random};
    use crate::field::{Field, Reduction};
    use crate::linalg::Dense;

    #[test]
    fn it_agrees_with_the_fast_elimination() {
        let (context, random) = (&Context::default(), &mut Random::new(0));
        let primes =
            [2, 3, 32749, 32771, (1 << 31) - 1, (1 << 31) + 11, (1 << 63) - 25].map(|p| Field::prime(p).unwrap());
        let extensions =
            [(0, 9), (1, 2), (6, 2)].map(|(at, n)| Reduction::extension(&primes[at], n, context).unwrap().target);
        for field in primes.iter().chain(&extensions) {
            let plain = Plain { field, context };
            for (rows, inner, columns) in [(1, 1, 1), (7, 3, 40), (40, 25, 33), (20, 30, 20), (5, 6, 5)] {
                let mut factor = |shape| Dense::random(field, shape, random, context).unwrap();
                let matrix = factor((rows, inner)).times(&factor((inner, columns)), context).unwrap();
                let rank = plain.rank(matrix.to_rows().into_iter().map(sparse).collect(), columns).unwrap();
                assert_eq!(rank, matrix.rank(context).unwrap());
                if rows == columns {
                    let inverse = matrix.inverse(context).unwrap().map(|inverse| inverse.to_rows());
                    assert_eq!(plain.inverse(matrix.to_rows()).unwrap(), inverse);
                }
            }
        }
    }
}
