//! What a bundle was given as, if not as a kernel, and the way from there to its kernel.
//!
//! A certificate repeats that way, so that it speaks of the given sheaf: Lemma 4a of `docs/method.md`.

use super::Bundle;
use crate::algebra::FormMatrix;
use crate::context::Context;
use crate::error::Result;
use std::sync::Arc;

/// The image of ker `kernel` under `map`, modulo the image of `relations` and torsion. A missing matrix does nothing.
#[derive(Clone, Debug, Default)]
pub(crate) struct Module {
    pub kernel: Option<FormMatrix>,
    pub map: Option<FormMatrix>,
    pub relations: Option<FormMatrix>,
}

/// How a module was presented as a kernel.
#[derive(Clone, Debug)]
pub(crate) struct Route {
    /// The kernel of `kernel`.
    pub cycles: Option<Bundle>,
    /// Unless the module is a cokernel.
    pub syzygies: Option<Syzygies>,
    /// The dual of the module.
    pub dual: Bundle,
    /// The map from the generators of the module onto the bundle. Without it, the bundle is `dual`.
    pub projection: Option<FormMatrix>,
}

/// Columns that span, at a general point, the kernel of the generators beside the relations.
#[derive(Clone, Debug)]
pub(crate) struct Syzygies {
    pub both: FormMatrix,
    pub columns: FormMatrix,
    pub rank: usize,
}

#[derive(Clone, Debug)]
pub(crate) enum Meaning {
    /// O(t), by adjunction.
    Line(i64),
    Module(Box<(Module, Route)>),
}

#[derive(Clone, Debug)]
pub(crate) struct Definition {
    /// Such as "the tangent bundle".
    pub name: &'static str,
    pub meaning: Meaning,
}

impl Bundle {
    pub(crate) fn definition(&self) -> Option<&Definition> {
        self.1.as_deref()
    }

    pub(super) fn defined(&self, name: &'static str, meaning: Meaning) -> Self {
        Self(self.0.clone(), Some(Arc::new(Definition { name, meaning })))
    }

    /// The kernel alone, for a module that the library chose.
    pub(super) fn undefined(&self) -> Self {
        Self(self.0.clone(), None)
    }

    /// The bundle with its definition changed, if it has one.
    pub(super) fn redefined(&self, name: &'static str, change: impl FnOnce(&mut Module, &mut Route)) -> Self {
        let Some(mut meaning) = self.definition().map(|own| own.meaning.clone()) else { return self.clone() };
        if let Meaning::Module(parts) = &mut meaning {
            change(&mut parts.0, &mut parts.1);
        }
        self.defined(name, meaning)
    }

    /// The dual, defined as that of this bundle's definition.
    pub(super) fn defined_dual(&self, name: &'static str, context: &Context) -> Result<Self> {
        let (module, route) = match self.definition().map(|own| &own.meaning) {
            None => return self.dual(context),
            Some(Meaning::Line(twist)) => return Ok(self.dual(context)?.defined(name, Meaning::Line(-twist))),
            Some(Meaning::Module(parts)) => (**parts).clone(),
        };
        let (projection, dual) = match route.projection {
            Some(_) => (None, route.dual.clone()),
            None => {
                route.dual.dual_by_generators(context).map(|(generators, dual)| (Some(generators.transpose()), dual))?
            }
        };
        Ok(dual.defined(name, Meaning::Module(Box::new((module, Route { projection, ..route })))))
    }
}
