//! Smooth, geometrically connected projective curves.
//!
//! A curve is Proj S, for a graded ring S whose variables of degree 1 have no common zero on it. Its *degree* d is that
//! of O(1). A *model* is its image over a finite field with many points, where ranks are computed; they bound the ranks
//! over the ground field from below. Smoothness and connectedness are proved by Lemma 2 of `docs/method.md`.

mod cover;
mod differentials;
mod divisor;
mod model;
mod normalization;
mod origin;
mod points;
pub(crate) mod ring;
mod smooth;

pub use divisor::Divisor;
pub(crate) use model::{Model, Point};
pub(crate) use origin::{Origin, Remark};
pub(crate) use smooth::Smoothness;

use crate::algebra::{Basis, FormMatrix, Polynomial, PolynomialRing};
use crate::context::{Context, Random};
use crate::curve::ring::{Columns, Coordinates, Staircase};
use crate::error::{Error, Result, error, require};
use rug::Rational;
use std::sync::{Arc, OnceLock};

/// The largest degree of an equation of a curve.
pub const MAX_EQUATION_DEGREE: i64 = 1000;

const WEIGHTED: &str = "Slopes are measured by O(1), which must be a line bundle that such variables generate. \
                        Hilbert–Kunz multiplicities and colengths are found for any weights";

/// The curve Proj S for a graded ring S, checked to be smooth and geometrically connected.
///
/// Cloning is cheap. Two curves are equal if their ideals in one ring have the same saturation.
#[derive(Clone, Debug)]
pub struct Curve(Arc<Inner>, Option<Arc<Origin>>, Option<Arc<Remark>>);

#[derive(Debug)]
struct Inner {
    ring: Coordinates,
    equations: Vec<Polynomial>,
    saturated: bool,
    models: model::Cache,
    smoothness: OnceLock<Smoothness>,
}

impl PartialEq for Curve {
    fn eq(&self, other: &Self) -> bool {
        let (own, others, context) = (self.ring(), other.ring(), &Context::default());
        let same_basis =
            || own.basis(context).is_ok_and(|basis| others.basis(context).is_ok_and(|other| basis == other));
        Arc::ptr_eq(&self.0, &other.0)
            || (own.ambient == others.ambient
                && own.shape.leads == others.shape.leads
                && (own.equations() == others.equations() || same_basis()))
    }
}

impl Eq for Curve {}

impl Curve {
    /// The curve with these homogeneous equations. They need not be a Gröbner basis, nor saturated.
    pub fn new(ambient: PolynomialRing, equations: &[Polynomial], context: &Context) -> Result<Self> {
        context.stage("checking the curve");
        let Some(curve) = Self::unchecked(&ambient, equations, context)? else {
            if let Some(moved) = Self::in_general_coordinates(&ambient, equations, context)? {
                moved.check(context)?;
            }
            return Err(not_integral());
        };
        curve.check(context)?;
        Ok(curve)
    }

    /// A scheme of dimension 1, unless each linear variable vanishes at one of its associated points.
    fn unchecked(ambient: &PolynomialRing, equations: &[Polynomial], context: &Context) -> Result<Option<Self>> {
        for equation in equations {
            let degree = ambient.degree(equation)?.unwrap_or(0);
            require!(
                degree <= MAX_EQUATION_DEGREE,
                Limit,
                "an equation has degree {degree}, and the limit is {MAX_EQUATION_DEGREE}"
            );
        }
        let count = ambient.names().len();
        let linear: Vec<_> = (0..count).rev().filter(|&variable| ambient.weights()[variable] == 1).collect();
        let one_dimensional = |basis: &Basis| {
            let found = ["are the empty set", "are finitely many points", "", "have dimension 2 or more"]
                [basis.dimension(count, 3)];
            require!(found.is_empty(), NotACurve, "the equations define no curve: their solutions {found}");
            Ok(())
        };
        if linear.is_empty() {
            require!(count > 0, NotACurve, "the ring has no variables");
            one_dimensional(&Basis::new(ambient, equations, count - 1, context)?)?;
            return Err(error!(Unsupported, "the ring has no variable of degree 1. {WEIGHTED}"));
        }
        let check_line_bundle = || {
            let cut = linear.iter().map(|&variable| ambient.variable(variable)).chain(equations.iter().cloned());
            let free = linear.len() == count
                || Basis::new(ambient, &cut.collect::<Vec<_>>(), linear[0], context)?.dimension(count, 1) == 0;
            require!(free, Unsupported, "the variables of degree 1 have a common zero on the curve. {WEIGHTED}");
            Ok(())
        };
        let curve = |ring, equations, saturated| {
            let (models, smoothness) = Default::default();
            Ok(Some(Self(Arc::new(Inner { ring, equations, saturated, models, smoothness }), None, None)))
        };
        if let Some(ring) = Coordinates::deferred(ambient, equations, linear[0], context)? {
            check_line_bundle()?;
            return curve(ring.clone(), ring.equations().to_vec(), true);
        }
        for &chart in &linear {
            let basis = Basis::new(ambient, equations, chart, context)?;
            if chart == linear[0] {
                one_dimensional(&basis)?;
                check_line_bundle()?;
            }
            if let Some(ring) = Coordinates::new(ambient, &basis, chart, context)? {
                let saturated = ring.equations() == basis.elements;
                return curve(ring, basis.generators, saturated);
            }
        }
        Ok(None)
    }

    /// The same curve in the coordinates of a shear of its ring.
    pub(crate) fn sheared(&self, shear: &ring::Shear) -> Self {
        let (ring, (models, smoothness)) = (shear.ring.clone(), Default::default());
        let equations = ring.equations().to_vec();
        Self(Arc::new(Inner { ring, equations, saturated: true, models, smoothness }), None, None)
    }

    fn check(&self, context: &Context) -> Result<()> {
        self.check_smooth(context)?;
        let components = self.line_sections(0, context)?;
        require!(
            components == 1,
            NotConnected,
            "the curve is reducible: it has {components} connected components over the algebraic closure"
        );
        Ok(())
    }

    /// h⁰(O(t)).
    fn line_sections(&self, t: i64, context: &Context) -> Result<usize> {
        if t >= self.shape().complete_from {
            return Ok(self.shape().dimension(t));
        }
        let (matrix, _) =
            self.ring().degree_matrix(&FormMatrix::zero(vec![0], Vec::new()), t, Columns::Sheaf, context)?;
        Ok(matrix.columns() - matrix.rank(context)?)
    }

    /// The polynomial ring of which S is a quotient.
    pub fn ambient(&self) -> &PolynomialRing {
        &self.0.ring.ambient
    }

    /// Those of the given equations that generate their ideal minimally.
    pub fn equations(&self) -> &[Polynomial] {
        &self.0.equations
    }

    /// The genus.
    pub fn genus(&self) -> i64 {
        self.shape().genus
    }

    /// The degree of O(1).
    pub fn degree(&self) -> i64 {
        self.shape().degree
    }

    /// Whether S is normal, that is, S_t = H⁰(O(t)) for all t.
    pub fn is_normal(&self, context: &Context) -> Result<bool> {
        let mut normal = self.0.saturated;
        for t in 1..self.shape().complete_from {
            normal = normal && self.line_sections(t, context)? == self.shape().dimension(t);
        }
        Ok(normal)
    }

    /// The normal form of a form on the curve.
    ///
    /// The order is degree reverse lexicographic, with the last variable of degree 1 that does not
    /// vanish on the curve moved to the end.
    pub fn reduce(&self, form: &Polynomial, context: &Context) -> Result<Polynomial> {
        let degree = self.ambient().degree(form)?.unwrap_or(0);
        let tables = self.ring().tables(degree, context)?;
        Ok(tables.form(&tables.normal_form(form, context)?, degree))
    }

    pub(crate) fn ring(&self) -> &Coordinates {
        &self.0.ring
    }

    pub(crate) fn shape(&self) -> &Staircase {
        &self.0.ring.shape
    }
}

impl Curve {
    /// For a scheme that is not integral: one with a general coordinate, which can show in which way.
    fn in_general_coordinates(
        ambient: &PolynomialRing,
        equations: &[Polynomial],
        context: &Context,
    ) -> Result<Option<Self>> {
        let linear: Vec<_> = (0..ambient.names().len()).filter(|&variable| ambient.weights()[variable] == 1).collect();
        let (mut random, last) = (Random::new(0), linear[linear.len() - 1]);
        for _ in 0..4 {
            let mut image = ambient.variable(last);
            for &variable in &linear[..linear.len() - 1] {
                let factor = ambient.field().integer(random.below(9) as i64 - 4);
                image = ambient.add(&image, &ambient.scale(&ambient.variable(variable), &factor));
            }
            let moved =
                equations.iter().map(|f| ambient.substitute(f, last, &image, context)).collect::<Result<Vec<_>>>()?;
            if let Some(curve) = Curve::unchecked(ambient, &moved, context)? {
                return Ok(Some(curve));
            }
        }
        Ok(None)
    }
}

fn not_integral() -> Error {
    error!(Singular, "the curve is reducible or not reduced: each variable vanishes on a part of it")
}

/// How far the slopes of the Frobenius pull-backs of a semistable bundle, scaled back, can lie from its own: the proof
/// of Theorem 11 of `docs/method.md`. In characteristic 0 nothing moves.
pub(crate) fn spread(rank: usize, genus: i64, p: u64) -> Rational {
    if p == 0 { Rational::new() } else { Rational::from(((rank as i64 - 1) * (2 * genus - 2).max(0), p - 1)) }
}
