//! Twists, sums, tensor products, images and quotients.
//!
//! ker A ⊗ ker B is the kernel of A ⊗ 1 above 1 ⊗ B. The quotient of F by ker A′ is the image of F under A′, and the
//! dual of the image of a matrix is the kernel of its transposed syzygies. Ranks and degrees follow by additivity.

use super::invariants::spanning_sections;
use super::{Bundle, Meaning, Module, Route, Syzygies};
use crate::algebra::{FormMatrix, tensor_matrix};
use crate::context::Context;
use crate::curve::Curve;
use crate::error::{Result, require};

impl Bundle {
    /// The sum of the line bundles O(t).
    pub fn split(curve: &Curve, twists: &[i64], _context: &Context) -> Result<Self> {
        let degree = twists.iter().map(|&twist| i128::from(twist)).sum::<i128>() * i128::from(curve.degree());
        Self::known(curve, FormMatrix::zero(twists.to_vec(), Vec::new()), twists.len(), degree)
    }

    /// The tensor product with O(`twist`).
    pub fn twist(&self, twist: i64, _context: &Context) -> Result<Self> {
        let degree = self.euler(twist) - self.euler(0) + i128::from(self.degree());
        let twisted = Self::known(self.curve(), self.matrix().twisted(twist)?, self.rank(), degree)?;
        if let Some(generators) = self.0.generators.get().and_then(|generators| generators.twisted(twist).ok()) {
            twisted.0.generators.get_or_init(|| generators.into());
        }
        Ok(twisted)
    }

    /// The direct sum.
    pub fn direct_sum(&self, other: &Self, _context: &Context) -> Result<Self> {
        self.same_curve(other)?;
        let (rank, degree) = (self.rank() + other.rank(), self.degree() + other.degree());
        Self::known(self.curve(), self.matrix().direct_sum(other.matrix()), rank, degree.into())
    }

    /// The tensor product. In its source, the summands of `other` vary fastest.
    pub fn tensor(&self, other: &Self, context: &Context) -> Result<Self> {
        self.same_curve(other)?;
        let matrix = tensor_matrix(self.matrix(), other.matrix(), context)?;
        let share = |a: &Self, b: &Self| i128::from(a.degree()) * b.rank() as i128;
        Self::known(self.curve(), matrix, self.rank() * other.rank(), share(self, other) + share(other, self))
    }

    /// The bundle of maps from this bundle to `other`.
    pub fn hom(&self, other: &Self, context: &Context) -> Result<Self> {
        self.same_curve(other)?;
        self.dual(context)?.tensor(other, context)
    }

    /// The top exterior power.
    pub fn determinant(&self, context: &Context) -> Result<Self> {
        if self.is_onto() {
            return Self::split(self.curve(), &[self.matrix().excess()], context);
        }
        self.exterior_power(self.rank(), context)
    }

    /// The quotient by a subbundle, which must be a kernel in the same source.
    pub fn quotient(&self, subbundle: &Self, context: &Context) -> Result<Self> {
        self.check_subbundle(subbundle, context)?;
        require!(subbundle.rank() < self.rank(), RankZero, "the quotient of a bundle by itself is zero");
        let map = self.curve().ring().compose(subbundle.matrix(), &self.generators(context)?, context)?;
        let (rank, degree) = (self.rank() - subbundle.rank(), self.degree() - subbundle.degree());
        let name = "the quotient of the two kernels";
        let image =
            Self::dual_of_image(self.curve(), map, (rank, degree), name, context)?.defined_dual(name, context)?;
        Ok(image.redefined(name, |module, route| {
            (module.kernel, module.map) = (Some(self.matrix().clone()), Some(subbundle.matrix().clone()));
            route.cycles = Some(self.undefined());
        }))
    }

    pub(crate) fn check_subbundle(&self, subbundle: &Self, context: &Context) -> Result<()> {
        self.same_curve(subbundle)?;
        let inside = self.curve().ring().annihilates(self.matrix(), &subbundle.generators(context)?, context)?;
        require!(
            inside,
            InvalidArgument,
            "the second bundle is not a subbundle of the first, as a kernel in the same source"
        );
        Ok(())
    }

    /// The dual of the image of a matrix, given the rank and degree of that image.
    pub(super) fn dual_of_image(
        curve: &Curve,
        map: FormMatrix,
        (rank, degree): (usize, i64),
        name: &'static str,
        context: &Context,
    ) -> Result<Self> {
        require!(rank > 0, RankZero, "the bundle is zero");
        let corank = map.source.len() - rank;
        let columns = spanning_sections(curve, &map, corank, context)?;
        let dual = Self::known(curve, columns.transpose(), rank, (-degree).into())?;
        let syzygies = Some(Syzygies { both: map.clone(), columns, rank: corank });
        let route = Route { cycles: None, syzygies, dual: dual.clone(), projection: None };
        Ok(dual.defined(name, Meaning::Module(Box::new((Module { map: Some(map), ..Module::default() }, route)))))
    }
}
