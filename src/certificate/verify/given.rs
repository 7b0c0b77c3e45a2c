//! Checks that a kernel is the sheaf that was given: Lemma 4a of `docs/method.md`.

use super::super::schema::Given;
use super::kernels::{Checker, Kernel};
use crate::algebra::FormMatrix;
use crate::bundle::{Meaning, Module};
use crate::error::{Result, error, require};

impl Checker<'_> {
    /// Of the `meaning`, only the given matrices are read, and whether the dual is meant.
    pub fn given(&self, bundle: &Kernel, meaning: &Meaning, proof: &Given) -> Result<()> {
        self.same(&self.read(&proof.matrix)?, &bundle.matrix)?;
        match meaning {
            Meaning::Line(twist) => self.same(&FormMatrix::zero(vec![*twist], Vec::new()), &bundle.matrix),
            Meaning::Module(parts) if parts.1.projection.is_some() => self.module(bundle, &parts.0, proof),
            Meaning::Module(parts) => self.same(&self.relations(&parts.0, proof)?.transpose(), &bundle.matrix),
        }
    }

    /// That the bundle is the module, modulo torsion.
    pub fn module(&self, bundle: &Kernel, module: &Module, proof: &Given) -> Result<()> {
        let onto = proof.onto.as_ref().ok_or(error!(InvalidCertificate, "the map from the given sheaf is missing"))?;
        self.presented(bundle, self.read(&onto.images)?, self.relations(module, proof)?, &onto.site, &onto.dual)?;
        Ok(())
    }

    /// A matrix whose cokernel is the module, up to torsion.
    fn relations(&self, Module { kernel, map, relations }: &Module, proof: &Given) -> Result<FormMatrix> {
        let missing = || error!(InvalidCertificate, "a step from the given sheaf is missing");
        let mut generators = map.clone();
        if let Some(kernel) = kernel {
            let (invariants, presentation) = proof.cycles.as_ref().ok_or_else(missing)?;
            let cycles = self.presentation(&self.kernel(kernel.clone(), invariants)?, presentation)?.generators;
            generators = Some(match map {
                Some(map) => self.ring.compose(map, &cycles, self.context)?,
                None => cycles,
            });
        }
        let Some(generators) = generators else { return relations.clone().ok_or_else(missing) };
        let both = relations.as_ref().map_or_else(|| generators.clone(), |relations| generators.beside(relations));
        let (syzygies, [first, second]) = proof.syzygies.as_ref().ok_or_else(missing)?;
        let syzygies = self.read(syzygies)?;
        self.vanishes(&both, &syzygies, "the syzygies of the given sheaf do not hold")?;
        let span = self.rank_at(&both, first)? + self.rank_at(&syzygies, second)? == both.source.len();
        require!(span, InvalidCertificate, "the syzygies of the given sheaf do not span all");
        Ok(syzygies.select_rows(0..generators.source.len()))
    }

    fn same(&self, own: &FormMatrix, other: &FormMatrix) -> Result<()> {
        let contents =
            |matrix: &FormMatrix| (matrix.source.clone(), matrix.target.clone(), matrix.entries(&self.ring.ambient));
        require!(contents(own) == contents(other), InvalidCertificate, "the kernel is not that of the given sheaf");
        Ok(())
    }
}
