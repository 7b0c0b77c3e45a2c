//! The homogeneous coordinate ring of a curve, modulo its torsion.

use super::deferred::Deferred;
use super::over_line::LineBasis;
use super::shear::Shear;
use super::staircase::{Staircase, is_torsion};
use super::tables::Tables;
use crate::algebra::{Basis, FormMatrix, Monomial, Polynomial, PolynomialRing};
use crate::context::{Context, Random, lock};
use crate::error::Result;
use crate::field::{Field, Reduction, Scalar};
use crate::linalg::{Vector, nonzeros};
use once_cell::race::OnceBox;
use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

/// The quotient of a polynomial ring by a saturated ideal, in which a variable z is no zero divisor.
///
/// Its basis of standard monomials is also a basis over the integers localised at any prime where
/// the Gröbner basis has no denominator. So every matrix built here commutes with reduction.
#[derive(Clone, Debug)]
pub(crate) struct Coordinates {
    pub ambient: PolynomialRing,
    pub shape: Arc<Staircase>,
    /// The reduced Gröbner basis. Unless it is `deferred`, it is there from the start.
    basis: Arc<OnceBox<Vec<Polynomial>>>,
    deferred: Option<Arc<Deferred>>,
    shear: Arc<OnceBox<Option<Shear>>>,
    /// The latest kernels over K\[t\].
    pub(super) kernels: Arc<Mutex<Vec<Arc<LineBasis>>>>,
    tables: Arc<Mutex<Arc<Tables>>>,
}

impl Coordinates {
    /// The ring of the curve with this basis, whose order ends in the variable `chart`.
    ///
    /// Returns `None` if that variable vanishes on a component or an embedded point.
    pub fn new(ambient: &PolynomialRing, basis: &Basis, chart: usize, context: &Context) -> Result<Option<Self>> {
        // In this order, dividing a basis by all the z it can spare gives a basis of I : z^∞.
        let divide = |(element, lead): (&Polynomial, &Monomial)| {
            let mut terms = element.terms().to_vec();
            terms.iter_mut().for_each(|(monomial, _)| monomial[chart] -= lead[chart]);
            ambient.from_terms(terms)
        };
        let saturated = match basis.leads.iter().any(|lead| lead[chart] > 0) {
            false => basis.clone(),
            true => Basis::new(
                ambient,
                &basis.elements.iter().zip(&basis.leads).map(divide).collect::<Vec<_>>(),
                chart,
                context,
            )?,
        };
        // It is the saturation if it adds finitely many leading monomials.
        if !saturated.leads.iter().all(|lead| is_torsion(&basis.leads, lead, 0..lead.len())) {
            return Ok(None);
        }
        let shape = Arc::new(Staircase::new(ambient, chart, saturated.leads, context)?);
        Ok(Some(Self::with(ambient.clone(), shape, OnceBox::with_value(saturated.elements.into()))))
    }

    /// The ring of a complete intersection in characteristic 0, if one prime shows its leading monomials.
    pub fn deferred(
        ambient: &PolynomialRing,
        equations: &[Polynomial],
        chart: usize,
        context: &Context,
    ) -> Result<Option<Self>> {
        Ok(Deferred::new(ambient, equations, chart, context)?.map(|(deferred, shape)| Self {
            deferred: Some(Arc::new(deferred)),
            ..Self::with(ambient.clone(), Arc::new(shape), OnceBox::new())
        }))
    }

    fn with(ambient: PolynomialRing, shape: Arc<Staircase>, basis: OnceBox<Vec<Polynomial>>) -> Self {
        let tables = Arc::new(Mutex::new(Arc::new(Tables::new(&ambient, &shape))));
        Self {
            ambient,
            shape,
            basis: Arc::new(basis),
            deferred: None,
            shear: Arc::default(),
            kernels: Arc::default(),
            tables,
        }
    }

    /// The reduced Gröbner basis.
    pub fn basis(&self, context: &Context) -> Result<&[Polynomial]> {
        let complete = || Basis::new(&self.ambient, self.equations(), self.shape.chart, context);
        Ok(self.basis.get_or_try_init(|| complete().map(|basis| basis.elements.into()))?)
    }

    /// Generators of the ideal that are at hand. Over a finite field they are the reduced Gröbner basis.
    pub fn equations(&self) -> &[Polynomial] {
        match &self.deferred {
            Some(deferred) => &deferred.equations,
            None => self.basis.get().expect("the basis is not deferred"),
        }
    }

    /// The ring over a finite field. It is `None` if the characteristic divides a denominator of the basis, and may be
    /// at finitely many other primes until [`Self::basis`] has been called.
    pub fn reduced(&self, reduction: &Reduction) -> Option<Self> {
        if reduction.is_identity() {
            return Some(self.clone());
        }
        let basis = match self.basis.get() {
            Some(basis) => basis.iter().map(|element| element.map(|c| reduction.apply(c))).collect::<Option<_>>()?,
            None => self.deferred.as_ref()?.reduced(&self.ambient, self.shape.chart, reduction)?,
        };
        Some(Self::with(self.ambient.over(&reduction.target), self.shape.clone(), OnceBox::with_value(Box::new(basis))))
    }

    /// Over a finite field, coordinates in which the ring is free over K\[y, z\], if it is not so in these.
    pub fn shear(&self, context: &Context) -> Result<Option<&Shear>> {
        if self.shape.cover.is_some() || self.field().characteristic() == 0 {
            return Ok(None);
        }
        Ok(self.shear.get_or_try_init(|| Shear::find(self, context).map(Box::new))?.as_ref())
    }

    pub fn field(&self) -> &Field {
        self.ambient.field()
    }

    /// Arithmetic up to the given degree.
    pub fn tables(&self, degree: i64, context: &Context) -> Result<Arc<Tables>> {
        let (known, degree) = (lock(&self.tables).clone(), degree.max(0));
        if known.reach() >= degree {
            return Ok(known);
        }
        self.shape.reserve(self.shape.dimension(degree), context)?;
        // The work is done on a copy, so that an interrupt loses nothing and no thread waits.
        let mut tables = Tables::clone(&known);
        while tables.reach() < degree {
            tables.grow(self.basis(context)?, context)?;
        }
        let tables = Arc::new(tables);
        *lock(&self.tables) = tables.clone();
        Ok(tables)
    }

    /// Whether these coordinates are those of a point of the curve with z = 1.
    pub fn contains(&self, point: &[Scalar]) -> bool {
        point.len() == self.ambient.names().len()
            && point[self.shape.chart] == self.field().one()
            && self.ambient.evaluate(self.equations(), point).iter().all(Scalar::is_zero)
    }

    /// The product of two matrices, in normal form. The source of `left` is the target of `right`.
    pub fn compose(&self, left: &FormMatrix, right: &FormMatrix, context: &Context) -> Result<FormMatrix> {
        assert_eq!(left.source, right.target);
        if self.has_long_product(left, right) {
            self.line_product(left, right, context)
        } else {
            self.table_product(left, right, context)
        }
    }

    pub(super) fn table_product(&self, left: &FormMatrix, right: &FormMatrix, context: &Context) -> Result<FormMatrix> {
        let span =
            |target: &[i64], source: &[i64]| target.iter().max().zip(source.iter().min()).map_or(0, |(b, a)| b - a);
        let spans =
            [span(&left.target, &right.source), span(&left.target, &left.source), span(&right.target, &right.source)];
        let (tables, field) = (self.tables(spans.into_iter().fold(0, i64::max), context)?, self.field());
        let elements = |matrix: &FormMatrix| {
            matrix.forms.iter().map(|f| tables.normal_form(f, context)).collect::<Result<Vec<_>>>()
        };
        let (left_forms, right_forms) = (elements(left)?, elements(right)?);
        let mut product = FormMatrix::zero(right.source.clone(), left.target.clone());
        for (column, entries) in right.columns.iter().enumerate() {
            let mut sums: BTreeMap<usize, Vector> = BTreeMap::new();
            for inner in entries {
                for outer in &left.columns[inner.row] {
                    context.check()?;
                    let factor = field.mul(&field.integer(inner.factor), &field.integer(outer.factor));
                    let mut term = tables.multiply(&left_forms[outer.form], &right_forms[inner.form], context)?;
                    term.iter_mut().for_each(|(_, c)| *c = field.mul(c, &factor));
                    let sum = sums.entry(outer.row).or_default();
                    *sum = tables.add(std::mem::take(sum), term);
                }
            }
            for (row, sum) in sums {
                product.insert(row, column, tables.form(&sum, left.target[row] - right.source[column]));
            }
        }
        Ok(product)
    }

    /// A map with random entries, over a finite field.
    pub fn random_matrix(
        &self,
        source: Vec<i64>,
        target: Vec<i64>,
        random: &mut Random,
        context: &Context,
    ) -> Result<FormMatrix> {
        let mut matrix = FormMatrix::zero(source, target);
        for row in 0..matrix.target.len() {
            for column in 0..matrix.source.len() {
                let degree = matrix.target[row] - matrix.source[column];
                let element = nonzeros((0..self.shape.dimension(degree)).map(|_| self.field().random(random)));
                matrix.insert(row, column, self.tables(degree, context)?.form(&element, degree));
            }
        }
        Ok(matrix)
    }

    /// Whether the product of two matrices exists and is zero on the curve.
    pub fn annihilates(&self, left: &FormMatrix, right: &FormMatrix, context: &Context) -> Result<bool> {
        Ok(left.source == right.target && self.compose(left, right, context)?.forms.is_empty())
    }
}
