//! Determinants over the coordinate ring, and the forms that the Jacobian criterion asks about.

use super::{Coordinates, FormMatrix, Polynomial, PolynomialRing};
use crate::context::Context;
use crate::error::{Result, require};
use crate::linalg::Vector;

/// The most minors that are ever listed.
pub(crate) const MAX_MINORS: u64 = 20_000;

/// The operations of a commutative ring that a determinant needs.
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
    let minus = ring.integer(-1);
    let negated_dot = |a: &[A::Element], b: &[A::Element]| ring.negated_sum(&a.iter().zip(b).collect::<Vec<_>>());
    let dot = |a: &[A::Element], b: &[A::Element]| ring.negated_sum(&[(&minus, &negated_dot(a, b)?)]);
    let mut coefficients = vec![ring.integer(1)];
    for (size, row) in matrix.iter().enumerate() {
        let mut series = vec![ring.integer(1), ring.negated_sum(&[(&ring.integer(1), &row[size])])?];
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

struct Functions<'a>(&'a Coordinates, &'a Context);

impl Arithmetic for Functions<'_> {
    type Element = Vector;

    fn negated_sum(&self, products: &[(&Vector, &Vector)]) -> Result<Vector> {
        let (Self(ring, context), mut sum) = (self, Vec::new());
        for (f, g) in products.iter().filter(|(f, g)| !f.is_empty() && !g.is_empty()) {
            context.check()?;
            let known = ring.tables(0, context)?;
            let degree = |f: &Vector| known.degree(crate::linalg::last_index(f));
            let tables = ring.tables(degree(f) + degree(g), context)?;
            sum = tables.add(sum, tables.multiply(f, g, context)?);
        }
        Ok(sum.into_iter().map(|(index, c)| (index, ring.field().neg(&c))).collect())
    }

    fn integer(&self, value: i64) -> Vector {
        crate::linalg::nonzeros([self.0.field().integer(value)])
    }
}

impl PolynomialRing {
    /// The map ⊕O(degrees of the variables) → ⊕O(degrees of the equations) of partial derivatives.
    pub(crate) fn jacobian(&self, equations: &[Polynomial]) -> Result<FormMatrix> {
        let source = self.weights().iter().map(|&weight| weight.into()).collect();
        let target = equations.iter().map(|f| Ok(self.degree(f)?.unwrap_or(0))).collect::<Result<_>>()?;
        let mut matrix = FormMatrix::zero(source, target);
        for (row, equation) in equations.iter().enumerate() {
            (0..self.names().len()).for_each(|column| matrix.insert(row, column, self.derivative(equation, column)));
        }
        Ok(matrix)
    }
}

impl Coordinates {
    /// The codimension of the curve: the rank of the Jacobian matrix at a smooth point.
    pub fn codimension(&self) -> usize {
        self.ambient.names().len() - 2
    }

    /// The number of minors of that size.
    pub fn minor_count(&self, jacobian: &FormMatrix) -> u64 {
        let choices = |twists: &[i64]| binomial(twists.len(), self.codimension());
        choices(&jacobian.source).saturating_mul(choices(&jacobian.target))
    }

    /// A row of forms that vanish at every singular point, up to sign: det(U·J·V) for the given pairs
    /// (U, V), or all minors of J if there are none.
    pub fn jacobian_row(
        &self,
        jacobian: &FormMatrix,
        pairs: &[(FormMatrix, FormMatrix)],
        context: &Context,
    ) -> Result<FormMatrix> {
        let size = self.codimension();
        let mut row = FormMatrix::zero(Vec::new(), vec![0]);
        let mut push = |square: FormMatrix| -> Result<()> {
            let degree = square.target.iter().sum::<i64>() - square.source.iter().sum::<i64>();
            let entries = square.to_rows(&self.ambient);
            let element =
                |f: &Polynomial| self.tables(self.ambient.degree(f)?.unwrap_or(0), context)?.normal_form(f, context);
            let entries: Vec<Vec<_>> =
                entries.iter().map(|row| row.iter().map(element).collect()).collect::<Result<_>>()?;
            let determinant = characteristic_polynomial(&Functions(self, context), &entries)?.swap_remove(size);
            if !determinant.is_empty() {
                row.push_column(-degree, [(0, self.tables(degree, context)?.form(&determinant, degree))]);
            }
            Ok(())
        };
        for (left, right) in pairs {
            let fits = left.source == jacobian.target && right.target == jacobian.source;
            require!(
                fits && left.target.len() == size && right.source.len() == size,
                InvalidArgument,
                "a combination does not fit the Jacobian matrix"
            );
            push(self.compose(left, &self.compose(jacobian, right, context)?, context)?)?;
        }
        if pairs.is_empty() {
            require!(
                self.minor_count(jacobian) <= MAX_MINORS,
                Limit,
                "the Jacobian matrix has more than {MAX_MINORS} minors"
            );
            for rows in subsets(jacobian.target.len(), size) {
                let rows = jacobian.select_rows(rows);
                subsets(jacobian.source.len(), size).try_for_each(|columns| push(rows.select_columns(columns)))?;
            }
        }
        Ok(row)
    }
}

/// The binomial coefficient, which stops at `u64::MAX`.
pub(crate) fn binomial(n: usize, k: usize) -> u64 {
    let Some(rest) = n.checked_sub(k) else { return 0 };
    let step = |value: u64, i: usize| u64::try_from(u128::from(value) * (n - i) as u128 / (i as u128 + 1)).ok();
    (0..k.min(rest)).try_fold(1, step).unwrap_or(u64::MAX)
}

/// The increasing lists of `size` numbers below `count`, in lexicographic order.
pub(crate) fn subsets(count: usize, size: usize) -> impl Iterator<Item = Vec<usize>> {
    std::iter::successors((size <= count).then(|| (0..size).collect()), move |subset: &Vec<usize>| {
        let at = (0..size).rfind(|&at| subset[at] + size - at < count)?;
        Some(subset[..at].iter().copied().chain(subset[at] + 1..).take(size).collect())
    })
}
