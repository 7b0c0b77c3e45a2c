//! One pull-back, presented anew so that its matrix is as small as the one before.

use crate::algebra::FormMatrix;
use crate::bundle::{Bundle, Presentation, TEST_POINTS, in_some_model};
use crate::context::{Context, Random};
use crate::error::Result;
use crate::stability::{Filtration, filtration};

/// How many random maps are looked at in search of an isomorphism.
const MAP_TRIALS: usize = 32;

/// A step from one kernel bundle to the next.
#[derive(Clone, Debug)]
pub(crate) enum Link {
    Twist(i64),
    Pullback,
    Dual(Box<Presentation>),
    /// The tensor product with a line bundle.
    Tensor(Bundle),
}

/// A bundle, twisted to a slope in 0..d, with the way there and its filtration.
#[derive(Clone, Debug)]
pub(crate) struct Stage {
    pub links: Vec<Link>,
    pub filtration: Filtration,
    /// The twist that leads back.
    pub shift: i64,
}

impl Stage {
    pub(super) fn of(bundle: &Bundle, context: &Context) -> Result<Self> {
        Self::normalised(bundle, Vec::new(), context)
    }

    fn normalised(bundle: &Bundle, mut links: Vec<Link>, context: &Context) -> Result<Self> {
        let shift = reduced_twist(bundle);
        links.push(Link::Twist(-shift));
        Ok(Self { links, filtration: filtration(&bundle.twist(-shift, context)?, context)?, shift })
    }

    pub fn bundle(&self) -> &Bundle {
        self.filtration.bundle()
    }

    /// Line bundles, and semistable bundles in genus at most 1, are strongly semistable.
    pub(super) fn has_plain_pieces(&self) -> bool {
        self.bundle().curve().genus() <= 1 || self.filtration.pieces().len() == self.bundle().rank()
    }

    /// The first term of the filtration that splits off, since the next slope is lower by more than 2g − 2.
    pub(super) fn summand(&self) -> Option<&Bundle> {
        let (pieces, genus) = (self.filtration.pieces(), self.bundle().curve().genus());
        let wide = pieces.windows(2).position(|pair| pair[0].1.clone() - &pair[1].1 > 2 * genus - 2);
        wide.map(|cut| &self.filtration.subbundles()[cut])
    }

    /// The stage of the pull-back.
    pub(super) fn next(&self, context: &Context) -> Result<Self> {
        context.stage("pulling back");
        let (mut bundle, mut links) = (self.bundle().clone(), Vec::new());
        // The cost of a pull-back grows with the twists, which a presentation brings down to about g/d.
        let usual = 4 + 4 * bundle.curve().genus() / bundle.curve().degree();
        if bundle.matrix().source().iter().any(|&twist| twist > usual) {
            bundle = double_dual(bundle, &mut links, context)?;
        }
        links.push(Link::Pullback);
        let pulled = double_dual(bundle.frobenius_pullback(1, context)?, &mut links, context)?;
        Self::normalised(&pulled, links, context)
    }
}

/// The k for which F(−k) has a slope in 0..d.
pub(super) fn reduced_twist(bundle: &Bundle) -> i64 {
    bundle.degree().div_euclid(bundle.rank() as i64 * bundle.curve().degree())
}

/// The dual, with a matrix whose size depends only on rank, genus, degree and the spread of slopes.
pub(super) fn dual(bundle: &Bundle, links: &mut Vec<Link>, context: &Context) -> Result<Bundle> {
    let presentation = bundle.presentation(context)?;
    links.push(Link::Dual(Box::new(presentation.clone())));
    Ok(presentation.dual.clone())
}

/// The same bundle with such a matrix.
pub(super) fn double_dual(bundle: Bundle, links: &mut Vec<Link>, context: &Context) -> Result<Bundle> {
    dual(&dual(&bundle, links, context)?, links, context)
}

/// An isomorphism, by the images of the generators of a presentation of its source.
#[derive(Clone, Debug)]
pub(crate) struct Isomorphism {
    pub presentation: Presentation,
    pub images: FormMatrix,
}

impl Isomorphism {
    /// Looks for one. Between bundles of one rank and degree, it is any map that is injective at a point.
    pub(crate) fn find(source: &Bundle, target: &Bundle, context: &Context) -> Result<Option<Self>> {
        if (source.rank(), source.degree()) != (target.rank(), target.degree()) {
            return Ok(None);
        }
        let (presentation, maps) = source.maps_to(target, context)?;
        let (ambient, mut random) = (source.curve().ambient(), Random::new(0));
        let basis: Vec<_> = maps.iter().map(|map| map.to_rows(ambient)).collect();
        for trial in 0..if maps.len() > 1 { MAP_TRIALS } else { maps.len() } {
            let mut rows = basis[trial % basis.len()].clone();
            for other in basis.iter().filter(|_| trial > 0) {
                let factor = ambient.field().random(&mut random);
                for (sum, form) in rows.iter_mut().flatten().zip(other.iter().flatten()) {
                    *sum = ambient.add(sum, &ambient.scale(form, &factor));
                }
            }
            let images = FormMatrix::new(ambient, rows, Some(maps[0].source.clone()), Some(maps[0].target.clone()))?;
            let (_, rank) = in_some_model(source.curve(), &images, context, |reduced| {
                reduced.model.best_point(&reduced.local, TEST_POINTS, context)
            })?;
            if rank == source.rank() {
                return Ok(Some(Self { presentation, images }));
            }
        }
        Ok(None)
    }
}
