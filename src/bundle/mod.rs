//! Vector bundles as kernels of matrices of forms, and the operations on them.
//!
//! A *bundle* is F = ker(A: ⊕O(aᵢ) → ⊕O(bⱼ)) on a smooth curve. It is locally free whatever the rank of A, and every
//! vector bundle has this form. Its *slope* is its degree divided by its rank. A *subbundle* is the kernel of A with
//! further rows. Ranks and degrees are exact: they follow from a construction, or from Lemma 3 of `docs/method.md`.
//! Duals, quotients and the sheaves of modules rest on Lemma 4.

mod constructions;
mod definition;
mod dual;
mod invariants;
mod named;
mod operations;
mod powers;
mod presentation;
mod sections;
mod sheaf;
mod small;
mod specialization;
mod splitting;
mod summands;

pub use constructions::Extensions;
pub(crate) use definition::{Definition, Meaning, Module, Route, Syzygies};
pub(crate) use invariants::{Invariants, in_some_model};
pub(crate) use powers::frobenius_power;
pub(crate) use presentation::Presentation;
pub use sections::Sections;
pub use sheaf::Sheaf;
pub(crate) use specialization::{LineSections, SectionModule, Specialization, TEST_POINTS};
pub(crate) use summands::Summand;

use crate::algebra::{FormMatrix, checked_twist};
use crate::context::Context;
use crate::curve::Curve;
use crate::error::{Result, error, require};
use once_cell::race::OnceBox;
use rug::Rational;
use std::sync::Arc;

/// The kernel of a map ⊕O(source) → ⊕O(target) on a curve. It is never zero. Cloning is cheap.
#[derive(Clone, Debug)]
pub struct Bundle(Arc<Inner>, Option<Arc<Definition>>);

/// No thread waits for a cache: threads that race compute the same value.
#[derive(Debug)]
struct Inner {
    curve: Curve,
    matrix: FormMatrix,
    rank: usize,
    degree: i64,
    invariants: OnceBox<Invariants>,
    generators: OnceBox<FormMatrix>,
    presentation: OnceBox<Presentation>,
    predual: OnceBox<Bundle>,
    summands: OnceBox<Vec<Summand>>,
}

impl Bundle {
    /// The kernel of a matrix over the ring of the curve. The matrix need not be onto.
    pub fn kernel(curve: &Curve, matrix: FormMatrix, context: &Context) -> Result<Self> {
        context.stage("finding the rank and degree");
        check_ring(curve, &matrix)?;
        Self::measured(curve, matrix, None, context)?
            .ok_or(error!(RankZero, "the matrix is injective, so its kernel is zero"))
    }

    /// The kernel, unless it is zero. A good `start` is one more than the twist from which H¹ vanishes.
    /// Without one, the blocks of the matrix are measured apart.
    pub(crate) fn measured(
        curve: &Curve,
        matrix: FormMatrix,
        start: Option<i64>,
        context: &Context,
    ) -> Result<Option<Self>> {
        let summands = if start.is_none() { summands::find(curve, &matrix, context)? } else { Vec::new() };
        if !summands.is_empty() {
            let parts: Vec<_> = summands.iter().filter_map(|summand| summand.bundle.as_ref()).collect();
            let sum = (!parts.is_empty()).then(|| Self::adding_up(curve, matrix, parts)).transpose()?;
            return Ok(sum.inspect(|sum| drop(sum.0.summands.set(summands.into()))));
        }
        let invariants = Invariants::new(curve, &matrix, start, false, context)?;
        if invariants.rank == 0 {
            return Ok(None);
        }
        let bundle = Self::known(curve, matrix, invariants.rank, invariants.degree.into())?;
        bundle.0.invariants.get_or_init(|| invariants.into());
        Ok(Some(bundle))
    }

    /// A kernel whose rank and degree follow from its construction.
    fn known(curve: &Curve, matrix: FormMatrix, rank: usize, degree: i128) -> Result<Self> {
        require!(rank > 0, RankZero, "the bundle is zero");
        require!(degree.abs() < 1 << 56, Limit, "the degree {degree} of the bundle is past the limit of 2^56");
        matrix.source.iter().chain(&matrix.target).try_for_each(|&twist| checked_twist(twist).map(drop))?;
        let (invariants, generators, presentation, predual, summands) = Default::default();
        let (curve, degree) = (curve.clone(), degree as i64);
        let inner = Inner { curve, matrix, rank, degree, invariants, generators, presentation, predual, summands };
        Ok(Self(Arc::new(inner), None))
    }

    /// The curve.
    pub fn curve(&self) -> &Curve {
        &self.0.curve
    }

    /// The matrix whose kernel this is.
    pub fn matrix(&self) -> &FormMatrix {
        &self.0.matrix
    }

    /// The rank.
    pub fn rank(&self) -> usize {
        self.0.rank
    }

    /// The degree.
    pub fn degree(&self) -> i64 {
        self.0.degree
    }

    /// The degree divided by the rank.
    pub fn slope(&self) -> Rational {
        Rational::from((self.degree(), self.rank()))
    }

    /// The Euler characteristic of a twist.
    pub(crate) fn euler(&self, twist: i64) -> i128 {
        self.curve().shape().euler(self.rank(), self.degree(), twist)
    }

    /// Whether the matrix is onto: an image with the rank and degree of the target is the target.
    pub(crate) fn is_onto(&self) -> bool {
        let FormMatrix { source, target, .. } = self.matrix();
        self.rank() + target.len() == source.len() && self.degree() == self.matrix().excess() * self.curve().degree()
    }

    /// The bundle of which this one was made the dual. Its matrix is the smaller, as a rule.
    pub(crate) fn predual(&self) -> Option<&Self> {
        self.0.predual.get()
    }

    /// Whether [`Self::invariants`] needs no work.
    pub(crate) fn is_measured(&self) -> bool {
        self.0.invariants.get().is_some()
    }

    /// The evidence for the rank and the degree.
    pub(crate) fn invariants(&self, context: &Context) -> Result<&Invariants> {
        self.0.invariants.get_or_try_init(|| self.measure(false, context).map(Box::new))
    }

    fn measure(&self, generate: bool, context: &Context) -> Result<Invariants> {
        let start = self.curve().shape().vanishing_twist(self.rank(), self.degree()) + 1;
        let found = Invariants::new(self.curve(), self.matrix(), Some(start), generate, context)?;
        let agrees = (found.rank, found.degree) == (self.rank(), self.degree());
        require!(agrees, Internal, "a bundle does not have the rank and degree of its construction");
        Ok(found)
    }

    /// A matrix whose columns generate the bundle, inside the source of its matrix.
    pub fn generators(&self, context: &Context) -> Result<FormMatrix> {
        let compute = || -> Result<_> {
            match self.0.invariants.get().and_then(|invariants| invariants.generators.clone()) {
                Some(generators) => Ok(generators),
                None if self.matrix().forms.is_empty() => Ok(self.unit_vectors()),
                None => Ok(self.measure(true, context)?.generators.unwrap_or_default()),
            }
        };
        self.0.generators.get_or_try_init(|| compute().map(Box::new)).cloned()
    }

    /// The unit vectors of the source, in the order of the canonical basis: by decreasing twist.
    fn unit_vectors(&self) -> FormMatrix {
        let (ring, source) = (self.curve().ambient(), self.matrix().source());
        let (mut order, mut units): (Vec<_>, _) =
            ((0..source.len()).collect(), FormMatrix::zero(Vec::new(), source.to_vec()));
        order.sort_by_key(|&column| -source[column]);
        order
            .into_iter()
            .for_each(|column| units.push_column(source[column], [(column, ring.constant(ring.field().one()))]));
        units
    }

    /// The same for clones of one bundle, and for no other.
    pub(crate) fn identity(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }

    pub(crate) fn same_curve(&self, other: &Self) -> Result<()> {
        require!(self.curve() == other.curve(), DifferentCurves, "the two bundles are on different curves");
        Ok(())
    }
}

/// Refuses a matrix that was made for a ring with other variables or degrees.
fn check_ring(curve: &Curve, matrix: &FormMatrix) -> Result<()> {
    let degrees = matrix.forms.iter().map(|form| curve.ambient().degree(form)).collect::<Result<Vec<_>>>()?;
    for (column, entry) in matrix.stored() {
        let fits = degrees[entry.form].is_none_or(|degree| degree == matrix.target[entry.row] - matrix.source[column]);
        require!(fits, NotHomogeneous, "the matrix is not homogeneous in the ring of the curve");
    }
    Ok(())
}
