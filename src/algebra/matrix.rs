//! Matrices of forms: maps between direct sums of line bundles O(t).

use super::{MAX_DEGREE, Polynomial, PolynomialRing};
use crate::context::{PARALLEL_TERMS, shared_out};
use crate::error::{Result, error, require};
use crate::field::{Reduction, Scalar};

/// A homogeneous map ⊕O(source) → ⊕O(target), stored sparse.
///
/// The entry in row j and column i has degree `target[j] - source[i]`. Entries are multiples of a
/// few shared forms, since a power or tensor product repeats each form many times.
#[derive(Clone, Debug, Default)]
pub struct FormMatrix {
    pub(crate) source: Vec<i64>,
    pub(crate) target: Vec<i64>,
    pub(crate) forms: Vec<Polynomial>,
    /// The entries of each column, in distinct rows.
    pub(crate) columns: Vec<Vec<Entry>>,
}

/// The entry `factor * forms[form]`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Entry {
    pub row: usize,
    pub form: usize,
    pub factor: i64,
}

impl FormMatrix {
    /// The matrix with these rows. Missing twists are inferred from the degrees of the entries; if
    /// both lists are missing, the first target twist is 0.
    pub fn new(
        ring: &PolynomialRing,
        rows: Vec<Vec<Polynomial>>,
        source: Option<Vec<i64>>,
        target: Option<Vec<i64>>,
    ) -> Result<Self> {
        let width = rows.first().map(Vec::len).or(source.as_ref().map(Vec::len));
        let width = width.ok_or(error!(InvalidArgument, "a matrix without rows needs source twists"))?;
        let known = |twists: Option<Vec<i64>>, count: usize, side: &str, lines: &str| {
            let Some(twists) = twists else { return Ok(vec![None; count]) };
            let given = twists.len();
            require!(given == count, InvalidArgument, "there are {given} {side} twists for {count} {lines}");
            twists.into_iter().map(|twist| checked_twist(twist).map(Some)).collect()
        };
        let free = source.is_none() && target.is_none();
        let mut source: Vec<_> = known(source, width, "source", "columns")?;
        let mut target: Vec<_> = known(target, rows.len(), "target", "rows")?;
        let mut matrix = Self { columns: vec![Vec::new(); width], ..Self::default() };
        let mut degrees = Vec::new();
        for (row, entries) in rows.into_iter().enumerate() {
            let (number, length) = (row + 1, entries.len());
            require!(length == width, InvalidArgument, "row {number} has {length} entries, and row 1 has {width}");
            for (column, form) in entries.into_iter().enumerate() {
                degrees.extend(ring.degree(&form)?.map(|degree| (row, column, degree)));
                matrix.insert(row, column, form);
            }
        }
        if free && let Some(first) = target.first_mut() {
            *first = Some(0);
        }
        infer_twists(&degrees, &mut source, &mut target)?;
        for (column, twist) in source.into_iter().enumerate() {
            let open = || {
                error!(
                    InvalidArgument,
                    "the entries do not determine the twist of column {}: give the twists",
                    column + 1
                )
            };
            matrix.source.push(checked_twist(twist.ok_or_else(open)?)?);
        }
        // A row is undetermined only if it is zero, and then its twist does not affect the kernel.
        matrix.target = target.into_iter().map(|twist| checked_twist(twist.unwrap_or(0))).collect::<Result<_>>()?;
        Ok(matrix)
    }

    /// The zero map.
    pub(crate) fn zero(source: Vec<i64>, target: Vec<i64>) -> Self {
        Self { columns: vec![Vec::new(); source.len()], source, target, forms: Vec::new() }
    }

    /// The identity of ⊕O(`twists`).
    pub(crate) fn identity(ring: &PolynomialRing, twists: &[i64]) -> Self {
        let mut matrix = Self::zero(Vec::new(), twists.to_vec());
        (0..twists.len()).for_each(|at| matrix.push_column(twists[at], [(at, ring.constant(ring.field().one()))]));
        matrix
    }

    /// The negative.
    pub(crate) fn negated(&self) -> Self {
        let mut negative = self.clone();
        negative.columns.iter_mut().flatten().for_each(|entry| entry.factor = -entry.factor);
        negative
    }

    /// Sets an entry that was zero to a form of the right degree.
    pub(crate) fn insert(&mut self, row: usize, column: usize, form: Polynomial) {
        if !form.is_zero() {
            self.columns[column].push(Entry { row, form: self.forms.len(), factor: 1 });
            self.forms.push(form);
        }
    }

    /// Appends a column with the given twist and entries (row, form).
    pub(crate) fn push_column(&mut self, twist: i64, entries: impl IntoIterator<Item = (usize, Polynomial)>) {
        self.source.push(twist);
        self.columns.push(Vec::new());
        entries.into_iter().for_each(|(row, form)| self.insert(row, self.source.len() - 1, form));
    }

    /// The twists of the source, one for each column.
    pub fn source(&self) -> &[i64] {
        &self.source
    }

    /// The twists of the target, one for each row.
    pub fn target(&self) -> &[i64] {
        &self.target
    }

    /// The sum of the twists of the source, less that of the target.
    pub(crate) fn excess(&self) -> i64 {
        self.source.iter().sum::<i64>() - self.target.iter().sum::<i64>()
    }

    /// The stored entries, each with its column.
    pub(crate) fn stored(&self) -> impl Iterator<Item = (usize, &Entry)> {
        let columns = self.columns.iter().enumerate();
        columns.flat_map(|(column, entries)| entries.iter().map(move |entry| (column, entry)))
    }

    /// The nonzero entries as (row, column, form), by rows.
    pub fn entries(&self, ring: &PolynomialRing) -> Vec<(usize, usize, Polynomial)> {
        let value = |entry: &Entry| ring.scale(&self.forms[entry.form], &ring.field().integer(entry.factor));
        let entries = self.stored().map(|(column, entry)| (entry.row, column, value(entry)));
        let mut entries: Vec<_> = entries.filter(|(_, _, form)| !form.is_zero()).collect();
        entries.sort_by_key(|&(row, column, _)| (row, column));
        entries
    }

    /// All entries, row by row.
    pub fn to_rows(&self, ring: &PolynomialRing) -> Vec<Vec<Polynomial>> {
        let mut rows = vec![vec![Polynomial::default(); self.source.len()]; self.target.len()];
        for (row, column, form) in self.entries(ring) {
            rows[row][column] = form;
        }
        rows
    }

    /// Whether the entries are those of `other` times one constant, as polynomials.
    pub(crate) fn is_multiple_of(&self, other: &Self, ring: &PolynomialRing) -> bool {
        let (own, others, field) = (self.entries(ring), other.entries(ring), ring.field());
        let Some(((_, _, f), (_, _, g))) = own.first().zip(others.first()) else { return own.is_empty() };
        let factor = field.mul(&f.terms()[0].1, &field.inv(&g.terms()[0].1));
        own.into_iter().eq(others.into_iter().map(|(row, column, form)| (row, column, ring.scale(&form, &factor))))
    }

    /// Whether this is a clone of `other`, or was built in the same way.
    pub(crate) fn is_same(&self, other: &Self) -> bool {
        (&self.source, &self.target, &self.columns, &self.forms)
            == (&other.source, &other.target, &other.columns, &other.forms)
    }

    /// The dual map.
    pub fn transpose(&self) -> Self {
        let negated = |twists: &[i64]| twists.iter().map(|twist| -twist).collect();
        let mut dual = Self::zero(negated(&self.target), negated(&self.source));
        dual.forms = self.forms.clone();
        for (column, entry) in self.stored() {
            dual.columns[entry.row].push(Entry { row: column, ..*entry });
        }
        dual
    }

    /// The same entries as a map between the twists by O(`twist`).
    pub(crate) fn twisted(&self, twist: i64) -> Result<Self> {
        let shifted =
            |twists: &[i64]| twists.iter().map(|t| checked_twist(t.saturating_add(twist))).collect::<Result<_>>();
        Ok(Self { source: shifted(&self.source)?, target: shifted(&self.target)?, ..self.clone() })
    }

    /// The columns of `other`, which has the same target, to the right of these.
    pub(crate) fn beside(&self, other: &Self) -> Self {
        self.joined(other, 0)
    }

    /// The rows of `other`, which has the same source, below these.
    pub(crate) fn above(&self, other: &Self) -> Self {
        self.transpose().beside(&other.transpose()).transpose()
    }

    /// The block diagonal matrix.
    pub(crate) fn direct_sum(&self, other: &Self) -> Self {
        let mut sum = self.joined(other, self.target.len());
        sum.target.extend(&other.target);
        sum
    }

    fn joined(&self, other: &Self, first_row: usize) -> Self {
        let mut joined = self.clone();
        let moved = |entry: &Entry| Entry { row: entry.row + first_row, form: entry.form + self.forms.len(), ..*entry };
        joined.source.extend(&other.source);
        joined.forms.extend_from_slice(&other.forms);
        joined.columns.extend(other.columns.iter().map(|column| column.iter().map(moved).collect()));
        joined
    }

    /// The chosen columns, in the given order.
    pub(crate) fn select_columns(&self, chosen: impl IntoIterator<Item = usize>) -> Self {
        let mut selection = Self::zero(Vec::new(), self.target.clone());
        let mut renamed = vec![None; self.forms.len()];
        for column in chosen {
            let mut entries = self.columns[column].clone();
            for entry in &mut entries {
                entry.form = *renamed[entry.form].get_or_insert_with(|| {
                    selection.forms.push(self.forms[entry.form].clone());
                    selection.forms.len() - 1
                });
            }
            selection.source.push(self.source[column]);
            selection.columns.push(entries);
        }
        selection
    }

    /// The chosen rows, in the given order.
    pub(crate) fn select_rows(&self, chosen: impl IntoIterator<Item = usize>) -> Self {
        self.transpose().select_columns(chosen).transpose()
    }

    /// The tensor product with the identity of ⊕O(`twists`), whose index varies fastest if `inner`.
    pub(crate) fn tensor_identity(&self, twists: &[i64], inner: bool) -> Self {
        let position = |own: usize, count: usize, other: usize| {
            if inner { own * twists.len() + other } else { other * count + own }
        };
        let spread = |own: &[i64]| {
            let (slow, fast) = if inner { (own, twists) } else { (twists, own) };
            slow.iter().flat_map(|a| fast.iter().map(move |b| a + b)).collect()
        };
        let mut product = Self::zero(spread(&self.source), spread(&self.target));
        product.forms = self.forms.clone();
        for (column, entry) in self.stored() {
            for other in 0..twists.len() {
                let row = position(entry.row, self.target.len(), other);
                product.columns[position(column, self.source.len(), other)].push(Entry { row, ..*entry });
            }
        }
        product
    }

    /// The matrix of `power`-th powers, for a power of the characteristic.
    pub(crate) fn frobenius(&self, ring: &PolynomialRing, power: u64) -> Result<Self> {
        let raise = |twists: &[i64]| -> Result<Vec<i64>> {
            twists.iter().map(|t| checked_twist(t.saturating_mul(power.min(i64::MAX as u64) as i64))).collect()
        };
        let mut pulled = Self { source: raise(&self.source)?, target: raise(&self.target)?, ..self.clone() };
        // The twists are bounded, so a power past u32 comes with constant entries only.
        for form in &mut pulled.forms {
            *form = match u32::try_from(power) {
                Ok(power) => ring.frobenius(form, power),
                Err(_) => form.map(|c| Some(ring.field().pow(c, power))).unwrap_or_default(),
            };
        }
        Ok(pulled)
    }

    /// The values (row, column, value) of the stored entries at a point.
    pub(crate) fn values(
        &self,
        ring: &PolynomialRing,
        point: &[Scalar],
    ) -> impl Iterator<Item = (usize, usize, Scalar)> {
        // The forms of one part share the powers of the coordinates.
        let is_long = self.forms.iter().map(|form| form.terms().len()).sum::<usize>() > 2 * PARALLEL_TERMS;
        let parts: Vec<_> = self.forms.chunks(self.forms.len().div_ceil(if is_long { 4 } else { 1 }).max(1)).collect();
        let values: Vec<_> = shared_out(parts.len(), is_long, |part| ring.evaluate(parts[part], point));
        let (field, values) = (ring.field().clone(), values.into_iter().flatten().collect::<Vec<_>>());
        self.stored().map(move |(column, entry)| match entry.factor {
            1 => (entry.row, column, values[entry.form].clone()),
            factor => (entry.row, column, field.mul(&values[entry.form], &field.integer(factor))),
        })
    }

    /// The image over a finite field, unless its characteristic divides a denominator.
    pub(crate) fn reduced(&self, reduction: &Reduction) -> Option<Self> {
        if reduction.is_identity() {
            return Some(self.clone());
        }
        let forms = self.forms.iter().map(|form| form.map(|c| reduction.apply(c))).collect::<Option<_>>()?;
        Some(Self { source: self.source.clone(), target: self.target.clone(), columns: self.columns.clone(), forms })
    }
}

pub(crate) fn checked_twist(twist: i64) -> Result<i64> {
    require!((-MAX_DEGREE..=MAX_DEGREE).contains(&twist), Limit, "the twist {twist} is past the limit of {MAX_DEGREE}");
    Ok(twist)
}

/// Spreads known twists along the nonzero entries, given as (row, column, degree).
fn infer_twists(degrees: &[(usize, usize, i64)], source: &mut [Option<i64>], target: &mut [Option<i64>]) -> Result<()> {
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for &(row, column, degree) in degrees {
            match (source[column], target[row]) {
                (Some(a), Some(b)) => {
                    require!(
                        b - a == degree,
                        NotHomogeneous,
                        "the matrix is not homogeneous: the entry in row {}, column {} has degree {degree}, where degree {} fits",
                        row + 1,
                        column + 1,
                        b - a
                    );
                }
                (Some(a), None) => (target[row], changed) = (Some(a + degree), true),
                (None, Some(b)) => (source[column], changed) = (Some(b - degree), true),
                (None, None) => {}
            }
        }
    }
    Ok(())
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
