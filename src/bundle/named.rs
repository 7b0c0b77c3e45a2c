//! The bundles that come with a curve or a linear system.
//!
//! They come from the Euler sequence 0 → O → ⊕O(wᵢ) → T_P → 0 and the sequence 0 → T → T_P → N → 0 on the curve.

use super::{Bundle, Meaning, Sheaf};
use crate::algebra::{FormMatrix, Polynomial, PolynomialRing};
use crate::context::Context;
use crate::curve::Curve;
use crate::curve::ring::Columns;
use crate::error::{Result, require};

impl Bundle {
    /// The canonical bundle.
    pub fn canonical(curve: &Curve, context: &Context) -> Result<Self> {
        Self::tangent(curve, context)?.defined_dual("the canonical bundle", context)
    }

    /// The tangent bundle: the kernel of the Jacobian matrix modulo the Euler field.
    pub fn tangent(curve: &Curve, context: &Context) -> Result<Self> {
        let (name, jacobian) = ("the tangent bundle", curve.ambient().jacobian(curve.equations())?);
        if jacobian.target.len() == curve.ring().codimension() {
            // Adjunction, for a complete intersection.
            return Ok(
                Self::split(curve, &[jacobian.excess()], context)?.defined(name, Meaning::Line(jacobian.excess()))
            );
        }
        Ok(Sheaf::homology(curve, jacobian, euler_field(curve.ambient()), context)?
            .bundle()?
            .redefined(name, |_, _| {}))
    }

    /// The normal bundle in the ambient projective space. On a normalization it is the dual of the
    /// pull-back of I/I², for the ideal I of the singular curve.
    pub fn normal(curve: &Curve, context: &Context) -> Result<Self> {
        let name = "the normal bundle";
        if let Some(origin) = curve.origin() {
            let jacobian = origin.pull_back_matrix(&origin.ambient.jacobian(&origin.equations)?, curve.ambient());
            return Sheaf::subquotient(curve, jacobian.transpose(), None, context)?
                .modulo_torsion()?
                .defined_dual(name, context);
        }
        let rank = curve.ring().codimension();
        require!(rank > 0, RankZero, "the curve is the whole projective line, so its normal bundle is zero");
        // The conormal bundle I/I² is the image of the differentials of the equations.
        let jacobian = curve.ambient().jacobian(curve.equations())?;
        let degree = 2 - 2 * curve.genus() - curve.degree() * jacobian.source.iter().sum::<i64>();
        Self::dual_of_image(curve, jacobian.transpose(), (rank, degree), name, context)
    }

    /// The conormal bundle I/I².
    pub fn conormal(curve: &Curve, context: &Context) -> Result<Self> {
        Self::normal(curve, context)?.defined_dual("the conormal bundle", context)
    }

    /// The tangent bundle of the ambient projective space, restricted to the curve.
    pub fn restricted_tangent(curve: &Curve, context: &Context) -> Result<Self> {
        let field = match curve.origin() {
            Some(origin) => origin.pull_back_matrix(&euler_field(&origin.ambient), curve.ambient()),
            None => euler_field(curve.ambient()),
        };
        Ok(Sheaf::cokernel(curve, field, context)?.bundle()?.redefined("the restricted tangent bundle", |_, _| {}))
    }

    /// The kernel M_V of V ⊗ O → O(t), for a basis of forms of one degree t.
    pub fn linear_system(curve: &Curve, forms: &[Polynomial], context: &Context) -> Result<Self> {
        let row = FormMatrix::new(curve.ambient(), vec![forms.to_vec()], Some(vec![0; forms.len()]), None)?;
        let (matrix, _) = curve.ring().degree_matrix(&row, 0, Columns::Ring, context)?;
        let independent = matrix.rank(context)? == forms.len();
        require!(independent, InvalidArgument, "the forms of the linear system are linearly dependent on the curve");
        Self::kernel(curve, row, context)
    }

    /// The kernel M_L of H⁰(L) ⊗ O → L, for this bundle L.
    pub fn complete_linear_system(&self, context: &Context) -> Result<Self> {
        let (matrix, layout) = self.curve().ring().degree_matrix(self.matrix(), 0, Columns::Sheaf, context)?;
        let (sections, pole) = layout.fractions(&matrix.kernel_vectors(context)?, 0);
        require!(!sections.source.is_empty(), RankZero, "the bundle has no sections, so its linear system is empty");
        Self::kernel(self.curve(), sections.twisted(pole)?, context)
    }
}

/// The column O → ⊕O(wᵢ) of the wᵢ·xᵢ.
fn euler_field(ring: &PolynomialRing) -> FormMatrix {
    let mut column = FormMatrix::zero(Vec::new(), ring.weights().iter().map(|&weight| weight.into()).collect());
    let entry =
        |(row, &weight): (usize, &u32)| (row, ring.scale(&ring.variable(row), &ring.field().integer(weight.into())));
    column.push_column(0, ring.weights().iter().enumerate().map(entry));
    column
}
