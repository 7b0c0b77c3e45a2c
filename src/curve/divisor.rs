//! Divisors, by the forms that vanish on them.
//!
//! Let S be complete and H¹(O(t)) = 0 from the degree u on. If forms of degree at most e cut out D, their
//! multiples fill H⁰(O(t)(−D)) for t ≥ 2e + u, since two general ones have an exact Koszul complex. And
//! H⁰(O(t)(−D)) cuts out D once its degree is at least 2g.

use super::Curve;
use crate::algebra::{FormMatrix, Polynomial, PolynomialRing};
use crate::context::Context;
use crate::error::{Result, error, require};
use crate::field::Scalar;
use crate::linalg::{SparseMatrix, Vector};

/// The largest multiplicity of a part of a divisor.
const MAX_MULTIPLICITY: i64 = 10_000;

/// A divisor on a curve, as the difference of two effective ones.
#[derive(Clone, Debug)]
pub struct Divisor {
    curve: Curve,
    positive: Effective,
    negative: Effective,
}

/// Nonzero forms that cut out an effective divisor, each with its degree as a form.
type Forms = Vec<(Vector, i64)>;

#[derive(Clone, Debug)]
struct Effective {
    forms: Forms,
    degree: i64,
}

/// The functionals on S_level that vanish on the ideal of an effective divisor.
struct Conditions {
    level: i64,
    functionals: Vec<Vector>,
}

impl Divisor {
    /// A sum of parts with multiplicities. A part is the coordinates of a point, or forms that cut out
    /// an effective divisor. On a normalization, a point may be given on the singular curve.
    pub fn new(curve: &Curve, parts: &[(Vec<Polynomial>, i64)], context: &Context) -> Result<Self> {
        context.stage("finding the ideal of the divisor");
        let fits = parts.iter().all(|(_, multiplicity)| multiplicity.saturating_abs() <= MAX_MULTIPLICITY);
        require!(fits, Limit, "a multiplicity is past the limit of {MAX_MULTIPLICITY}");
        let zero = Effective { forms: vec![(vec![(0, curve.ambient().field().one())], 0)], degree: 0 };
        let mut sides = [zero.clone(), zero];
        for (number, (part, multiplicity)) in (1..).zip(parts) {
            let count = multiplicity.abs();
            let part = curve.effective(part, number, context)?;
            let side = &mut sides[usize::from(*multiplicity < 0)];
            // On a smooth curve the m-th powers of the generators generate the m-th power of an ideal.
            let power = |(form, degree): &(Vector, i64)| {
                let tables = curve.ring().tables(degree * count, context)?;
                let one = vec![(0, curve.ambient().field().one())];
                Ok(((0..count).try_fold(one, |power, _| tables.multiply(&power, form, context))?, degree * count))
            };
            let powers: Forms = part.forms.iter().map(power).collect::<Result<_>>()?;
            let degree = side.degree + count * part.degree;
            let level = curve.generating_level(degree);
            let one = vec![(vec![(0, curve.ambient().field().one())], 0)];
            let forms = curve.colon(&curve.products(&side.forms, &powers, context)?, &one, level, context)?;
            *side = Effective { forms: forms.into_iter().map(|form| (form, level)).collect(), degree };
        }
        let [positive, negative] = sides;
        Ok(Self { curve: curve.clone(), positive, negative })
    }

    /// The curve.
    pub fn curve(&self) -> &Curve {
        &self.curve
    }

    /// The degree.
    pub fn degree(&self) -> i64 {
        self.positive.degree - self.negative.degree
    }

    /// A row of forms that cut out the divisor, if it was given without negative parts.
    pub(crate) fn ideal(&self, context: &Context) -> Result<FormMatrix> {
        require!(self.negative.degree == 0, InvalidArgument, "the multiplicities must not be negative");
        let (level, forms) = (self.positive.forms[0].1, self.positive.forms.iter().map(|(form, _)| form));
        self.curve.row(forms, level, 0, context)
    }

    /// H⁰(O(D)(k)) as the fractions a/c: the map ⊕O(−k) → O(deg c) of the numerators, and c.
    pub(crate) fn sections(&self, twist: i64, context: &Context) -> Result<(FormMatrix, Polynomial)> {
        // The numerators are those a with a·I₊ ⊂ c·I₋, for a form c in I₊.
        let (curve, (c, level)) = (&self.curve, &self.positive.forms[0]);
        let raised = (*level).max(curve.shape().complete_from);
        let tables = curve.ring().tables(raised, context)?;
        let ideal = curve.products(&vec![(c.clone(), raised)], &self.negative.forms, context)?;
        let numerators = curve.colon(&ideal, &self.positive.forms, raised + twist, context)?;
        Ok((curve.row(&numerators, raised + twist, raised, context)?, tables.form(c, raised)))
    }

    /// A basis of L(D) = {f : div f + D ≥ 0}, as numerators and their denominator. On a normalization
    /// they are written in the variables of the singular curve.
    pub fn riemann_roch(&self, context: &Context) -> Result<(Vec<Polynomial>, Polynomial)> {
        let (row, denominator) = self.sections(0, context)?;
        let mut forms: Vec<_> = row.entries(self.curve.ambient()).into_iter().map(|(_, _, form)| form).collect();
        forms.push(denominator);
        let mut forms = self.curve.in_given_variables(forms, context)?;
        let denominator = forms.pop().unwrap_or_default();
        Ok((forms, denominator))
    }
}

impl Curve {
    /// A degree in which the forms through any effective divisor of this degree cut it out.
    pub(crate) fn generating_level(&self, degree: i64) -> i64 {
        (degree + 2 * self.genus() + self.degree() - 1).div_euclid(self.degree()).max(self.shape().complete_from)
    }

    fn effective(&self, part: &[Polynomial], number: usize, context: &Context) -> Result<Effective> {
        let degrees = part.iter().map(|form| self.ambient().degree(form)).collect::<Result<Vec<_>>>()?;
        let is_point = degrees.iter().all(|degree| degree.is_none_or(|degree| degree == 0));
        let ideal = if is_point { self.ideal_of_point(part, number)? } else { part.to_vec() };
        let mut forms = Forms::new();
        for form in &ideal {
            let degree = self.ambient().degree(form)?.unwrap_or(0);
            let form = self.ring().tables(degree, context)?.normal_form(form, context)?;
            forms.extend((!form.is_empty()).then_some((form, degree)));
        }
        require!(!forms.is_empty(), InvalidArgument, "part {number} of the divisor vanishes on the whole curve");
        let degree = self.conditions(&forms, 0, context)?.functionals.len() as i64;
        require!(degree > 0, InvalidArgument, "part {number} of the divisor does not lie on the curve");
        require!(
            degree == 1 || !is_point,
            InvalidArgument,
            "part {number} of the divisor is a singular point; give a place above it by its ideal on the normalization"
        );
        Ok(Effective { forms, degree })
    }

    fn ideal_of_point(&self, point: &[Polynomial], number: usize) -> Result<Vec<Polynomial>> {
        let (ring, field) = (self.ambient(), self.ambient().field());
        let (offset, count) = match self.origin() {
            Some(origin) if point.len() != ring.names().len() => (origin.offset, origin.ambient.names().len()),
            _ => (0, ring.names().len()),
        };
        let given = point.len();
        require!(given == count, InvalidArgument, "part {number} of the divisor has {given} coordinates, not {count}");
        let value = |at: usize| point[at].terms().first().map_or(Scalar::ZERO, |(_, c)| c.clone());
        let chart = (0..count).rfind(|&at| ring.weights()[offset + at] == 1 && !point[at].is_zero());
        let chart = chart.ok_or(error!(InvalidArgument, "part {number} of the divisor is no point of the curve"))?;
        let equation = |at: usize| {
            let weight = ring.weights()[offset + at];
            let own = ring.scale(&ring.variable(offset + at), &field.pow(&value(chart), weight.into()));
            ring.sub(&own, &ring.scale(&ring.variable_power(offset + chart, weight), &value(at)))
        };
        Ok((0..count).map(equation).collect())
    }

    fn products(&self, left: &Forms, right: &Forms, context: &Context) -> Result<Forms> {
        let product = |((f, a), (g, b)): (&(Vector, i64), &(Vector, i64))| {
            Ok((self.ring().tables(a + b, context)?.multiply(f, g, context)?, a + b))
        };
        left.iter().flat_map(|f| right.iter().map(move |g| (f, g))).map(product).collect()
    }

    fn conditions(&self, forms: &Forms, least: i64, context: &Context) -> Result<Conditions> {
        let (shape, highest) = (self.shape(), forms.iter().map(|&(_, degree)| degree).max().unwrap_or(0));
        let level = least.max(2 * highest + shape.regular_from);
        let (tables, mut rows, mut used) = (self.ring().tables(level, context)?, Vec::new(), 0);
        for (form, degree) in forms {
            rows.extend(tables.multiples(form.clone(), shape.dimension(level - degree), &mut used, context)?);
        }
        Ok(Conditions { level, functionals: self.kernel(rows, shape.dimension(level), context)? })
    }

    /// A basis of the forms a of this degree for which a·`factors` lies in the sheaf of `ideal`.
    fn colon(&self, ideal: &Forms, factors: &Forms, degree: i64, context: &Context) -> Result<Vec<Vector>> {
        let (ring, size) = (self.ambient(), self.shape().dimension(degree));
        let least = degree + factors.iter().map(|&(_, degree)| degree).max().unwrap_or(0);
        let Conditions { level, functionals } = self.conditions(ideal, least, context)?;
        let (tables, mut rows) = (self.ring().tables(level, context)?, Vec::new());
        // The powers of the linear variables have no common zero.
        for ((factor, own), variable) in
            factors.iter().flat_map(|f| self.shape().linear_variables().map(move |v| (f, v)))
        {
            let power = tables.normal_form(&ring.variable_power(variable, (level - degree - own) as u32), context)?;
            let multiples = tables.multiples(tables.multiply(factor, &power, context)?, size, &mut 0, context)?;
            for functional in &functionals {
                context.check()?;
                rows.push(crate::linalg::nonzeros(multiples.iter().map(|multiple| dot(ring, functional, multiple))));
            }
        }
        self.kernel(rows, size, context)
    }

    fn kernel(&self, rows: Vec<Vector>, columns: usize, context: &Context) -> Result<Vec<Vector>> {
        SparseMatrix::from_columns(self.ambient().field(), columns, rows).transpose(context)?.kernel_vectors(context)
    }

    /// Forms of one degree, as a row with this target.
    fn row<'a>(
        &self,
        forms: impl IntoIterator<Item = &'a Vector>,
        degree: i64,
        target: i64,
        context: &Context,
    ) -> Result<FormMatrix> {
        let (tables, mut row) = (self.ring().tables(degree, context)?, FormMatrix::zero(Vec::new(), vec![target]));
        forms.into_iter().for_each(|form| row.push_column(target - degree, [(0, tables.form(form, degree))]));
        Ok(row)
    }

    /// Multiplies forms of one degree by a common factor that takes them into the ring that the user gave.
    fn in_given_variables(&self, forms: Vec<Polynomial>, context: &Context) -> Result<Vec<Polynomial>> {
        let (ring, shape) = (self.ambient(), self.shape());
        let Some(origin) = self.origin() else { return Ok(forms) };
        let given = Self::unchecked(&origin.ambient, &origin.equations, context)?;
        let given = given.ok_or(error!(Internal, "internal fault: the given curve is not integral"))?;
        let degree = forms.iter().find_map(|form| ring.degree(form).ok()?).unwrap_or(0);
        for extra in (0..).map(|step| (1 << step) - 1) {
            let level = degree + extra;
            let (tables, own) = (self.ring().tables(level, context)?, given.ring().tables(level, context)?);
            let monomial = |index| origin.pull_back(&own.form(&[(index as u32, ring.field().one())], level), ring);
            let monomials: Vec<_> = (0..given.shape().dimension(level)).map(monomial).collect();
            let images = monomials.iter().map(|form| tables.normal_form(form, context)).collect::<Result<Vec<_>>>()?;
            let functionals = self.kernel(images.clone(), shape.dimension(level), context)?;
            let forms = forms.iter().map(|form| tables.normal_form(form, context)).collect::<Result<Vec<_>>>()?;
            let mut rows = Vec::new();
            for form in &forms {
                let multiples = tables.multiples(form.clone(), shape.dimension(extra), &mut 0, context)?;
                let row = |functional| crate::linalg::nonzeros(multiples.iter().map(|m| dot(ring, functional, m)));
                rows.extend(functionals.iter().map(row));
            }
            let Some(factor) = self.kernel(rows, shape.dimension(extra), context)?.into_iter().next() else { continue };
            // Each vector of this kernel ends in one product, and writes it in the monomials.
            let products = forms.iter().map(|form| tables.multiply(form, &factor, context));
            let columns = images.into_iter().map(Ok).chain(products).collect::<Result<_>>()?;
            let matrix = SparseMatrix::from_columns(ring.field(), shape.dimension(level), columns);
            let written = |vector: Vector| {
                let terms = vector.iter().filter_map(|(at, c)| Some(ring.scale(monomials.get(*at as usize)?, c)));
                ring.neg(&ring.from_terms(terms.flat_map(|term| term.terms().to_vec()).collect()))
            };
            return Ok(matrix.kernel_vectors(context)?.into_iter().map(written).collect());
        }
        unreachable!("the conductor is not zero")
    }
}

fn dot(ring: &PolynomialRing, f: &Vector, g: &Vector) -> Scalar {
    let mut sum = Scalar::ZERO;
    for (index, a) in f {
        if let Ok(at) = g.binary_search_by_key(index, |(index, _)| *index) {
            ring.field().add_product(&mut sum, a, &g[at].1);
        }
    }
    sum
}
