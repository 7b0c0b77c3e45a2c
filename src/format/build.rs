//! From a problem to its curve and its bundle.

use super::node::Node;
use super::problem::{Named, Object, Problem};
use super::values::Values;
use crate::bundle::{Bundle, Sheaf};
use crate::context::Context;
use crate::curve::Curve;
use crate::error::{Error, ErrorKind, Result};

/// The bundle of a problem, and the sheaf that it comes from if that is not a kernel.
#[derive(Clone)]
pub struct Input {
    /// The bundle, as a kernel.
    pub bundle: Bundle,
    /// The cokernel or image that the problem gives.
    pub sheaf: Option<Sheaf>,
}

impl Problem {
    /// Reads a problem on a given curve, for [`Self::build_on`]. The keys of the curve may be absent.
    pub fn from_json_on(curve: &Curve, json: &serde_json::Value, ctx: &Context) -> Result<Self> {
        let root = Node::from_json(json, 3);
        Self::from_values(&Values::new(&root, None)?, Some(curve.ambient()), ctx)
    }

    /// Builds and checks the curve.
    pub fn curve(&self, ctx: &Context) -> Result<Curve> {
        Curve::new(self.ring().clone(), self.relations(), ctx)
    }

    /// Builds the curve and the bundle.
    pub fn build(&self, ctx: &Context) -> Result<Input> {
        self.object()?;
        self.build_on(&self.curve(ctx)?, ctx)
    }

    /// Builds the bundle on a curve that exists already. A curve in the problem must be this one.
    pub fn build_on(&self, curve: &Curve, ctx: &Context) -> Result<Input> {
        let sheaf = self.sheaf_on(curve, ctx)?;
        let bundle = match (&sheaf, self.object()?) {
            (Some(sheaf), _) if self.modulo_torsion() => sheaf.modulo_torsion()?,
            (Some(sheaf), _) => sheaf.bundle()?,
            (None, Object::Named(Named::Canonical)) => Bundle::canonical(curve, ctx)?,
            (None, Object::Named(Named::Tangent)) => Bundle::tangent(curve, ctx)?,
            (None, Object::Named(Named::Normal)) => Bundle::normal(curve, ctx)?,
            (None, Object::Named(Named::Conormal)) => Bundle::conormal(curve, ctx)?,
            (None, Object::Named(Named::RestrictedTangent)) => Bundle::restricted_tangent(curve, ctx)?,
            (None, Object::Kernel(matrix) | Object::Cokernel(matrix) | Object::Image(matrix)) => {
                Bundle::kernel(curve, matrix.clone(), ctx)?
            }
        };
        Ok(Input { bundle, sheaf })
    }

    /// The cokernel or the image that the problem gives, torsion and all. `None` for a bundle.
    pub fn sheaf_on(&self, curve: &Curve, ctx: &Context) -> Result<Option<Sheaf>> {
        let same = *curve.ambient() == *self.ring()
            && match &self.relations {
                Some(relations) => relations == curve.equations() || self.curve(ctx)? == *curve,
                None => true,
            };
        if !same {
            let message = "the problem is on another curve";
            return Err(Error::new(ErrorKind::DifferentCurves, message));
        }
        match self.object()? {
            Object::Cokernel(matrix) => Sheaf::cokernel(curve, matrix.clone(), ctx).map(Some),
            Object::Image(matrix) => Sheaf::subquotient(curve, matrix.clone(), None, ctx).map(Some),
            Object::Kernel(_) | Object::Named(_) => Ok(None),
        }
    }

    fn object(&self) -> Result<&Object> {
        let missing = || Error::new(ErrorKind::Parse, "the key `matrix` is missing");
        self.object.as_ref().ok_or_else(missing)
    }
}
