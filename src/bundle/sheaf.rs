//! Coherent sheaves given by graded modules, and their presentation as kernels.
//!
//! On a smooth curve a coherent sheaf is the sum of its torsion and a bundle, which is its double dual.

use super::{Bundle, Meaning, Module, Route, Syzygies, check_ring};
use crate::algebra::FormMatrix;
use crate::context::Context;
use crate::curve::Curve;
use crate::error::{Result, error, require};

/// The sheaf of a graded module: a bundle, up to torsion.
#[derive(Clone, Debug)]
pub struct Sheaf {
    torsion_length: u64,
    /// The quotient by the torsion, unless it is zero.
    bundle: Option<Bundle>,
    projection: FormMatrix,
}

impl Sheaf {
    /// The cokernel of a matrix.
    ///
    /// Its dual is the kernel of the transpose, and the double dual is the quotient by the torsion.
    pub fn cokernel(curve: &Curve, relations: FormMatrix, context: &Context) -> Result<Self> {
        context.stage("presenting the sheaf as a kernel");
        check_ring(curve, &relations)?;
        let dual = Bundle::measured(curve, relations.transpose(), None, context)?;
        let (mut projection, mut bundle) = (FormMatrix::zero(relations.target.clone(), Vec::new()), None);
        if let Some(dual) = dual {
            let (generators, kernel) = dual.dual_by_generators(context)?;
            projection = generators.transpose();
            let module = Module { relations: Some(relations.clone()), ..Module::default() };
            let route = Route { cycles: None, syzygies: None, dual, projection: Some(projection.clone()) };
            bundle =
                Some(kernel.defined("the given cokernel modulo torsion", Meaning::Module(Box::new((module, route)))));
        }

        // Degrees add along 0 → kernel → source → target → cokernel → 0.
        let (rank, degree) = bundle.as_ref().map_or((0, 0), |bundle| (bundle.rank(), bundle.degree()));
        let mut length = -curve.degree() * relations.excess() - degree;
        if relations.source.len() + rank > relations.target.len() {
            length += Bundle::kernel(curve, relations, context)?.degree();
        }
        Ok(Self { torsion_length: length as u64, bundle, projection })
    }

    /// (image of `generators` + image of `relations`) / image of `relations`.
    pub fn subquotient(
        curve: &Curve,
        generators: FormMatrix,
        relations: Option<FormMatrix>,
        context: &Context,
    ) -> Result<Self> {
        let name = if relations.is_some() { "the given subquotient modulo torsion" } else { "the given image" };
        let relations = relations.unwrap_or_else(|| FormMatrix::zero(Vec::new(), generators.target.clone()));
        require!(
            relations.target == generators.target,
            NotHomogeneous,
            "the module is not graded: its generators and relations have different target twists"
        );
        let both = generators.beside(&relations);
        check_ring(curve, &both)?;
        let (columns, rank) = match Bundle::measured(curve, both.clone(), None, context)? {
            Some(syzygies) => (syzygies.generators(context)?, syzygies.rank()),
            None => (FormMatrix::zero(Vec::new(), both.source.clone()), 0),
        };
        let sheaf = Self::cokernel(curve, columns.select_rows(0..generators.source.len()), context)?;
        Ok(sheaf.redefined(name, |module, route| {
            *module = Module { kernel: None, map: Some(generators), relations: Some(relations) };
            route.syzygies = Some(Syzygies { both, columns, rank });
        }))
    }

    fn redefined(self, name: &'static str, change: impl FnOnce(&mut Module, &mut Route)) -> Self {
        Self { bundle: self.bundle.map(|bundle| bundle.redefined(name, change)), ..self }
    }

    /// The kernel of `outgoing` modulo the image of `incoming`.
    pub fn homology(curve: &Curve, outgoing: FormMatrix, incoming: FormMatrix, context: &Context) -> Result<Self> {
        check_ring(curve, &incoming)?;
        let zero = curve.ring().annihilates(&outgoing, &incoming, context)?;
        require!(zero, InvalidArgument, "the matrices are no monad: their composition is not zero");
        if outgoing.forms.is_empty() {
            return Self::cokernel(curve, incoming, context);
        }
        let cycles = Bundle::kernel(curve, outgoing.clone(), context)?;
        let sheaf = Self::subquotient(curve, cycles.generators(context)?, Some(incoming), context)?;
        Ok(sheaf.redefined("the given homology modulo torsion", |module, route| {
            (module.kernel, module.map, route.cycles) = (Some(outgoing), None, Some(cycles));
        }))
    }

    /// The length of the torsion subsheaf.
    pub fn torsion_length(&self) -> u64 {
        self.torsion_length
    }

    /// The sheaf as a bundle; a `Torsion` error if it is none.
    pub fn bundle(&self) -> Result<Bundle> {
        let length = self.torsion_length;
        require!(
            length == 0,
            Torsion,
            "the sheaf has torsion of length {length}, so it is no bundle; ask for its quotient modulo torsion"
        );
        self.modulo_torsion()
    }

    /// The quotient by the torsion.
    pub fn modulo_torsion(&self) -> Result<Bundle> {
        self.bundle.clone().ok_or(error!(RankZero, "the sheaf has rank zero"))
    }

    /// The map from the generators of the module onto the bundle, inside the source of its matrix.
    pub fn projection(&self) -> &FormMatrix {
        &self.projection
    }

    /// Combinations of the module's generators that generate the preimage of a subbundle.
    pub fn preimage(&self, subbundle: &Bundle, context: &Context) -> Result<FormMatrix> {
        let bundle = self.modulo_torsion()?;
        bundle.check_subbundle(subbundle, context)?;
        let to_quotient = bundle.curve().ring().compose(subbundle.matrix(), &self.projection, context)?;
        Bundle::kernel(bundle.curve(), to_quotient, context)?.generators(context)
    }
}
