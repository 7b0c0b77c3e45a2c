//! Endomorphisms of the double dual. A stable sheaf has only the scalars.
//!
//! Let C cut out N, let the columns G of M generate M/N in codimension 1, and let R span the kernel
//! of C·G. An endomorphism is then a matrix G′ of columns of M with C·G′·R = 0.

use crate::algebra::{Degree, Map};
use crate::context::Context;
use crate::error::Result;
use crate::linalg::Dense;
use crate::variety::Sheaf;
use crate::variety::kernel::{Kernel, Site};
use std::sync::Arc;

/// An endomorphism that is not a scalar.
#[derive(Debug)]
pub(crate) struct Endomorphism {
    pub generators: Map,
    pub images: Map,
    /// The kernel of C·G.
    pub relations: Arc<Kernel>,
    /// Where C·G′ is no multiple of C·G.
    pub site: Site,
}

/// Looks for one, with the generators multiplied by forms that clear the denominators of their images.
///
/// Those are the forms of degree `raise`, for a ring that is not normal, and the conductor, for a sheaf that is not reflexive.
pub(super) fn endomorphism(sheaf: &Sheaf, raise: i64, context: &Context) -> Result<Option<Endomorphism>> {
    context.stage("looking for an endomorphism");
    let (variety, ambient) = (sheaf.variety(), sheaf.variety().ambient());
    let (ring, generators) = (variety.ring(context)?, sheaf.upper.generators(variety, context)?);
    let times = |map: &Map, row: &Map| ring.compose(map, &row.tensor_identity(ambient, &map.source, true)?, context);
    let raised = |map: &Map, raise: i64| {
        let (degree, mut row) = (&variety.0.free * raise, Map::zero(Vec::new(), vec![ambient.zero()]));
        for monomial in ambient.monomials(&degree, &ring.leads, context)? {
            row.push_column(-&degree, [(0, ambient.from_terms(vec![(monomial, ambient.field().one())]))]);
        }
        times(map, &row)
    };
    let found = by_generators(sheaf, raised(&generators, raise)?, context)?;
    if found.is_some() || raise == 0 || sheaf.is_kernel() {
        return Ok(found);
    }
    // The conductor is costly. The dual is a kernel, and shows without one whether there is anything to find.
    let spanned = ring.compose(&sheaf.lower.rows(variety, context)?, &generators, context)?;
    let dual = Sheaf::kernel(variety, variety.spanning_syzygies(&spanned, context)?.transpose(), context)?;
    if endomorphism(&dual, raise - 1, context)?.is_none() {
        return Ok(None);
    }
    let conductor = conductor(&dual, context)?;
    if conductor.source.contains(&ambient.zero()) {
        return Ok(None);
    }
    by_generators(sheaf, raised(&times(&generators, &conductor)?, raise - 1)?, context)
}

/// A row of the forms that take the double dual into the span of the generators. They vanish only in codimension 2.
///
/// The `dual` is the kernel of the transposed relations among those generators.
fn conductor(dual: &Sheaf, context: &Context) -> Result<Map> {
    let (variety, ambient) = (dual.variety(), dual.variety().ambient());
    let (ring, dual) = (variety.ring(context)?, dual.upper.generators(variety, context)?);
    let hull = ring.syzygies(&variety.spanning_syzygies(&dual, context)?.transpose(), context)?;
    // All columns of the hull at once, as one vector of a sum of copies.
    let copies = dual.transpose().tensor_identity(ambient, &hull.transpose().target, false)?;
    let (mut vector, height) = (Map::zero(Vec::new(), copies.target.clone()), hull.target.len());
    let entries = hull.matrix.entries(ambient).into_iter();
    vector.push_column(ambient.zero(), entries.map(|(row, column, form)| (column * height + row, form)));
    let row = ring.syzygies(&vector.beside(&copies), context)?.select_rows([0]);
    Ok(row.select_columns(row.matrix.entries(ambient).iter().map(|(_, column, _)| *column)))
}

/// One that takes these generators to columns of M.
fn by_generators(sheaf: &Sheaf, generators: Map, context: &Context) -> Result<Option<Endomorphism>> {
    let (variety, ambient) = (sheaf.variety(), sheaf.variety().ambient());
    let (ring, rows, cutting) =
        (variety.ring(context)?, sheaf.upper.rows(variety, context)?, sheaf.lower.rows(variety, context)?);
    let relations = Kernel::new(variety, ring.compose(&cutting, &generators, context)?, context)?;
    let site = variety.site_of_rank(&relations.matrix, sheaf.rank(), context)?;

    // The unknowns are the entries of G′, column after column.
    let dual = relations.syzygies(variety, context)?.transpose();
    let times = |map: &Map, twists: &[Degree], inner: bool| map.tensor_identity(ambient, twists, inner);
    let respecting =
        ring.compose(&times(&cutting, &dual.target, false)?, &times(&dual, &rows.source, true)?, context)?;
    let (matrix, piece) =
        ring.degree_matrix(&times(&rows, &dual.source, false)?.above(&respecting), &ambient.zero(), context)?;
    let value = |map: &Map| -> Result<Option<Dense>> {
        let Some(local) = map.reduced(&site.curve.place) else { return Ok(None) };
        local.at(&site.curve.ambient, &site.point.image, context).map(Some)
    };
    let (Some(scalar), Some(cut)) = (value(&relations.matrix)?, value(&cutting)?) else { return Ok(None) };
    for vector in matrix.kernel_vectors(context)? {
        let (mut column, count) = (Map::zero(Vec::new(), respecting.source.clone()), rows.source.len());
        piece.append(ambient, &mut column, &vector);
        let mut images = Map::zero(generators.source.clone(), rows.source.clone());
        column
            .matrix
            .entries(ambient)
            .into_iter()
            .for_each(|(row, _, form)| images.matrix.insert(row % count, row / count, form));
        let Some(image) = value(&images)? else { continue };
        let both = scalar.clone().above(&cut.times(&image, context)?).reshaped(2, scalar.rows * scalar.columns);
        if both.rank(context)? == 2 {
            return Ok(Some(Endomorphism { generators, images, relations, site }));
        }
    }
    Ok(None)
}
