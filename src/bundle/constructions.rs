//! Line bundles of divisors, extensions, elementary modifications, and maps of curves.
//!
//! Let 0 → K → P → G → 0 be exact, for a sum of line bundles P with H¹(Hom(P, F)) = 0. Then Ext¹(G, F) is
//! Hom(K, F) modulo Hom(P, F), and the class of φ is the extension (F ⊕ P)/K. The Frobenius push-forward of F is the
//! sheaf of ⊕H⁰(F(pn)), on which a form acts through its p-th power; by Castelnuovo and Mumford the
//! degree n generates it if H¹(F(pn − p)) = 0.

use super::{Bundle, Sheaf};
use crate::algebra::{FormMatrix, Polynomial};
use crate::context::Context;
use crate::curve::ring::Columns;
use crate::curve::{Curve, Divisor};
use crate::error::{Result, error, require};
use crate::field::Scalar;
use crate::linalg::last_index;

/// The space Ext¹(G, F) of the extensions 0 → F → E → G → 0, with a basis.
#[derive(Clone, Debug)]
pub struct Extensions {
    subbundle: Bundle,
    quotient: Bundle,
    /// Generators of K in P, and their images in F under each class of the basis.
    relations: FormMatrix,
    basis: Vec<FormMatrix>,
}

impl Extensions {
    /// The extensions of `quotient` by `subbundle`.
    pub fn new(subbundle: &Bundle, quotient: &Bundle, context: &Context) -> Result<Self> {
        subbundle.same_curve(quotient)?;
        let (curve, ring) = (subbundle.curve(), subbundle.curve().ring());
        let floor =
            subbundle.vanishing_multiple(1, context)?.max(ring.shape.complete_twist(subbundle.matrix().source()));
        let generators = quotient.raised(&quotient.generators(context)?, floor, context)?;
        let (relations, maps) = match Bundle::measured(curve, generators, None, context)? {
            Some(syzygies) => syzygies.maps_to(subbundle, context).map(|(found, maps)| (found.generators, maps))?,
            None => Default::default(),
        };
        let mut all = Vec::new();
        for (summand, &twist) in relations.target.iter().enumerate() {
            let sections = subbundle.sections(-twist, context)?.numerators;
            for section in 0..sections.source.len() {
                all.push(ring.compose(
                    &sections.select_columns([section]),
                    &relations.select_rows([summand]),
                    context,
                )?);
            }
        }
        let trivial = all.len();
        all.extend(maps);
        // Each map is one column, with a row for each of its entries.
        let (height, targets) = (subbundle.matrix().source.len(), subbundle.matrix().source());
        let rows = relations.source.iter().flat_map(|source| targets.iter().map(move |target| target - source));
        let mut flat = FormMatrix::zero(Vec::new(), rows.collect());
        for map in &all {
            let entries = map.entries(curve.ambient()).into_iter();
            flat.push_column(0, entries.map(|(row, column, form)| (column * height + row, form)));
        }
        let dependent = ring.degree_matrix(&flat, 0, Columns::Ring, context)?.0.kernel_vectors(context)?;
        let dependent: Vec<_> = dependent.iter().map(|vector| last_index(vector)).collect();
        let basis = all.into_iter().enumerate().filter(|(at, _)| *at >= trivial && !dependent.contains(at));
        let (subbundle, quotient) = (subbundle.clone(), quotient.clone());
        Ok(Self { subbundle, quotient, relations, basis: basis.map(|(_, map)| map).collect() })
    }

    /// The dimension of Ext¹(G, F).
    pub fn dimension(&self) -> usize {
        self.basis.len()
    }

    /// The bundle E of the class with these coordinates.
    pub fn bundle(&self, class: &[Scalar], context: &Context) -> Result<Bundle> {
        let (curve, ring, dimension) = (self.subbundle.curve(), self.subbundle.curve().ambient(), self.dimension());
        let given = class.len();
        require!(
            given == dimension,
            InvalidArgument,
            "Ext^1 has dimension {dimension}, and the class has {given} entries"
        );
        if class.iter().all(Scalar::is_zero) {
            return self.subbundle.direct_sum(&self.quotient, context);
        }
        let (source, target) = (&self.relations.source, self.subbundle.matrix().source());
        let mut rows = vec![vec![Polynomial::default(); source.len()]; target.len()];
        for (map, factor) in self.basis.iter().zip(class) {
            for (row, column, form) in map.entries(ring) {
                rows[row][column] = ring.sub(&rows[row][column], &ring.scale(&form, factor));
            }
        }
        let map = FormMatrix::new(ring, rows, Some(source.clone()), Some(target.to_vec()))?;
        let generators =
            self.subbundle.generators(context)?.direct_sum(&FormMatrix::identity(ring, &self.relations.target));
        Ok(Sheaf::subquotient(curve, generators, Some(map.above(&self.relations)), context)?.bundle()?.undefined())
    }
}

impl Bundle {
    /// The line bundle O(D).
    pub fn of_divisor(divisor: &Divisor, context: &Context) -> Result<Self> {
        let curve = divisor.curve();
        let (generators, _) = divisor.sections(curve.generating_level(-divisor.degree()).max(0), context)?;
        Ok(Sheaf::subquotient(curve, generators, None, context)?.bundle()?.undefined())
    }

    /// The sections that `rows` takes to zero along an effective divisor. The source of `rows` is that
    /// of this bundle's matrix. One row and one point give an elementary modification.
    pub fn modification(&self, divisor: &Divisor, rows: &FormMatrix, context: &Context) -> Result<Self> {
        let (curve, count) = (self.curve(), self.matrix().source.len());
        require!(divisor.curve() == curve, DifferentCurves, "the divisor is on another curve");
        require!(
            rows.source == self.matrix().source,
            InvalidArgument,
            "the rows need the source twists {:?} of the bundle's presentation",
            self.matrix().source
        );
        let ideal = divisor.ideal(context)?;
        let mut multiples = FormMatrix::zero(Vec::new(), self.matrix().target.clone());
        for &twist in &rows.target {
            multiples = multiples.direct_sum(&ideal.twisted(twist)?);
        }
        let both = Self::kernel(curve, self.matrix().above(rows).beside(&multiples), context)?;
        Ok(Sheaf::subquotient(curve, both.generators(context)?.select_rows(0..count), None, context)?
            .bundle()?
            .undefined())
    }

    /// The pull-back along the map from `source` that these forms give, one for each variable.
    pub fn pullback(&self, source: &Curve, forms: &[Polynomial], context: &Context) -> Result<Self> {
        let (ring, own) = (source.ambient(), self.curve().ambient());
        require!(ring.field() == own.field(), DifferentCurves, "the two curves are over different fields");
        let (count, given) = (own.names().len(), forms.len());
        require!(given == count, InvalidArgument, "a map to this curve has {count} forms, not {given}");
        let degrees = forms.iter().map(|form| ring.degree(form)).collect::<Result<Vec<_>>>()?;
        let weighted = || degrees.iter().zip(own.weights()).filter_map(|(degree, &w)| Some(((*degree)?, i64::from(w))));
        let scale = weighted().next().map_or(0, |(degree, weight)| degree / weight);
        let fits = scale > 0 && weighted().all(|(degree, weight)| degree == scale * weight);
        require!(
            fits,
            NotHomogeneous,
            "the forms of a map need one positive degree, times the weight of their variable"
        );
        let mut row = FormMatrix::zero(Vec::new(), vec![0]);
        self.curve().shape().linear_variables().for_each(|at| row.push_column(-scale, [(0, forms[at].clone())]));
        let is_map = Self::measured(source, row, None, context)?.is_some_and(|syzygies| syzygies.is_onto());
        require!(is_map, InvalidArgument, "the forms of the map have a common zero on the curve");

        let substitute = |form: &Polynomial| {
            let degree = crate::algebra::checked_twist(own.degree(form)?.unwrap_or(0) * scale)?;
            let (tables, mut sum) = (source.ring().tables(degree.max(scale), context)?, Vec::new());
            for (monomial, c) in form.terms() {
                let mut term = vec![(0, c.clone())];
                for (image, &exponent) in forms.iter().zip(monomial).filter(|(_, exponent)| **exponent > 0) {
                    let image = tables.normal_form(image, context)?;
                    term = (0..exponent).try_fold(term, |term, _| tables.multiply(&term, &image, context))?;
                }
                sum = tables.add(sum, term);
            }
            Ok(tables.form(&sum, degree))
        };
        for equation in self.curve().equations() {
            require!(substitute(equation)?.is_zero(), InvalidArgument, "the forms do not map to the bundle's curve");
        }
        let scaled = |twists: &[i64]| twists.iter().map(|twist| twist * scale).collect();
        let mut matrix = FormMatrix::zero(scaled(&self.matrix().source), scaled(&self.matrix().target));
        for (row, column, form) in self.matrix().entries(own) {
            matrix.insert(row, column, substitute(&form)?);
        }
        // A finite map of smooth curves is flat.
        Self::kernel(source, matrix, context)
    }

    /// The push-forward by Frobenius, of p times the rank.
    pub fn frobenius_pushforward(&self, context: &Context) -> Result<Self> {
        self.pushed_forward(false, context)
    }

    /// The bundle B¹ = F_*O/O of the locally exact differential forms.
    pub fn exact_forms(curve: &Curve, context: &Context) -> Result<Self> {
        Self::split(curve, &[0], context)?.pushed_forward(true, context)
    }

    /// With `modulo_one`, this bundle is O, and the section 1 is divided out.
    fn pushed_forward(&self, modulo_one: bool, context: &Context) -> Result<Self> {
        let (curve, ring, field) = (self.curve(), self.curve().ring(), self.curve().ambient().field());
        let p = self.positive_characteristic()?;
        let rank = (self.rank() as u64).saturating_mul(p);
        let size = rank.saturating_mul(curve.degree() as u64);
        context.reserve(size.saturating_mul(size).saturating_mul(256), "the push-forward")?;
        let p = crate::algebra::checked_twist(p as i64)?;
        let complete = ring.shape.complete_twist(self.matrix().source()).div_euclid(p) + 1;
        let level = (self.vanishing_multiple(p, context)? + 1).max(complete).max(if modulo_one { 0 } else { i64::MIN });
        let mut generators = self.sections(p * level, context)?.numerators;
        if modulo_one {
            generators
                .push_column(-p * level, [(0, ring.ambient.variable_power(ring.shape.chart, (p * level) as u32))]);
        }
        let count = generators.source.len();
        let root = |c: &Scalar| (1..field.degree()).fold(c.clone(), |c, _| field.pow(&c, p as u64));
        // The relations of some degree span all relations at a general point.
        for degree in 1.. {
            let (tables, size) = (ring.tables(degree, context)?, ring.shape.dimension(degree));
            let monomials: Vec<_> = (0..size as u32).map(|at| tables.form(&[(at, field.one())], degree)).collect();
            let mut powers = FormMatrix::zero(Vec::new(), generators.source.clone());
            for (generator, monomial) in (0..count).flat_map(|generator| monomials.iter().map(move |m| (generator, m)))
            {
                powers.push_column(-p * (level + degree), [(generator, ring.ambient.frobenius(monomial, p as u32))]);
            }
            let products = ring.compose(&generators, &powers, context)?;
            let (matrix, _) = ring.degree_matrix(&products, p * (level + degree), Columns::Ring, context)?;
            let mut relations = FormMatrix::zero(Vec::new(), vec![-level; count]);
            for vector in matrix.kernel_vectors(context)? {
                let entries = vector.chunk_by(|a, b| a.0 as usize / size == b.0 as usize / size).map(|terms| {
                    let element: Vec<_> = terms.iter().map(|(at, c)| (at % size as u32, root(c))).collect();
                    (terms[0].0 as usize / size, tables.form(&element, degree))
                });
                relations.push_column(-level - degree, entries);
            }
            if modulo_one {
                relations.push_column(-level, [(count - 1, ring.ambient.constant(field.one()))]);
            }
            let bundle = Sheaf::cokernel(curve, relations, context)?.modulo_torsion()?.undefined();
            if bundle.rank() as u64 == rank - u64::from(modulo_one) {
                return Ok(bundle);
            }
        }
        Err(error!(Internal, "internal fault: the push-forward has no presentation"))
    }

    /// Some small n with H¹(F(`step`·n)) = 0.
    fn vanishing_multiple(&self, step: i64, context: &Context) -> Result<i64> {
        let mut n = self.curve().shape().vanishing_twist(self.rank(), self.degree()).div_euclid(step);
        while i128::from(self.count_sections(step * n, 0, true, context)?.0) != self.euler(step * n) {
            n += 1;
        }
        Ok(n)
    }
}
