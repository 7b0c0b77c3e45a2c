//! The ring of a curve as a free module over K\[t\], and matrices of forms as matrices over K\[t\].
//!
//! Suppose that a second variable y, beside z, divides no leading monomial. Then t = y on the chart z = 1 makes the
//! curve a finite cover of the line. The standard monomials lie on *rays* b, b·y, b·y², …, whose first members are a
//! basis over K\[t\].

use super::Coordinates;
use super::tables::Tables;
use crate::algebra::{FormMatrix, Monomial, Polynomial};
use crate::context::{Context, bytes, lock};
use crate::error::Result;
use crate::field::Scalar;
use crate::linalg::{Vector, last_index, nonzeros};
use modular::polynomial::{self, PolynomialMatrix};
use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

/// Squaring costs about as much as this many products with a variable.
const SQUARING: usize = 24;

/// A matrix of forms over K\[t\], with a row for each ray of each summand of the source.
pub(crate) struct LineMatrix {
    pub(super) rows: PolynomialMatrix,
    /// For each row, the twist in which it becomes a vector of forms.
    pub levels: Vec<i64>,
    /// The degree of t.
    pub step: i64,
    variable: usize,
    /// The largest twist of the target.
    highest: i64,
    tables: Arc<Tables>,
}

impl LineMatrix {
    pub fn columns(&self) -> usize {
        self.rows.columns
    }

    /// How many powers of t the image of a vector of this level can have.
    pub fn powers(&self, level: i64) -> usize {
        ((level + self.highest).div_euclid(self.step) + 1).max(0) as usize
    }

    /// The coefficient of a power of t.
    pub fn entry(&self, row: usize, column: usize, power: usize) -> Scalar {
        if power < self.rows.length() { element(&self.rows, row, column, power) } else { Scalar::ZERO }
    }

    /// The values at a point of t, and of the first member of each ray.
    pub fn values(&self, point: &[Scalar]) -> (Scalar, Vec<Scalar>) {
        (point[self.variable].clone(), self.tables.ray_values(point))
    }
}

/// The largest degree of an entry, or 0.
fn degree(map: &FormMatrix) -> i64 {
    map.stored().map(|(column, entry)| map.target[entry.row] - map.source[column]).fold(0, i64::max)
}

/// Arithmetic on the rays, up to some degree.
struct Rays<'a> {
    ring: &'a Coordinates,
    tables: Arc<Tables>,
    variable: usize,
    context: &'a Context,
}

impl<'a> Rays<'a> {
    fn new(ring: &'a Coordinates, degree: i64, context: &'a Context) -> Result<Self> {
        let cover = ring.shape.cover.expect("the ring is free over K[t]");
        Ok(Self { ring, tables: ring.tables(degree + cover.top, context)?, variable: cover.variable, context })
    }

    fn count(&self) -> usize {
        self.tables.rays().len()
    }

    /// The products of an element with the first member of each ray.
    fn multiples(&self, f: Vector) -> Result<Vec<Vector>> {
        let mut multiples = vec![f];
        for (variable, parent) in self.tables.rays().iter().filter_map(|ray| self.tables.parent(ray[0] as usize)) {
            self.context
                .reserve(bytes(&[multiples[multiples.len() - 1].len(), 48]), "a multiplication map of the ring")?;
            multiples.push(self.tables.times(variable, &multiples[self.tables.place(parent).0]));
        }
        Ok(multiples)
    }

    fn zero(&self, rows: usize, columns: usize, degree: i64) -> Result<PolynomialMatrix> {
        let (width, length) = (self.ring.field().words().width(), (degree / self.step()) as usize + 1);
        self.context.reserve(bytes(&[rows, columns, length, width, 8]), "a matrix of polynomials")?;
        Ok(PolynomialMatrix::zero(rows, columns, width, length))
    }

    fn step(&self) -> i64 {
        self.ring.ambient.weights()[self.variable].into()
    }

    /// Writes `factor` times each element in a row, from the given row and column on.
    fn write(&self, matrix: &mut PolynomialMatrix, (top, left): (usize, usize), elements: &[Vector], factor: i64) {
        let (field, width) = (self.ring.field(), matrix.width);
        let factor = (factor != 1).then(|| field.integer(factor));
        for (row, element) in elements.iter().enumerate() {
            for (index, c) in element {
                let (ray, power) = self.tables.place(*index as usize);
                let out = &mut matrix.row_mut(top + row, power)[(left + ray) * width..][..width];
                factor.as_ref().map_or_else(|| c.clone(), |factor| field.mul(c, factor)).write_words(out);
            }
        }
    }

    fn multiply(&self, f: &Vector, g: &Vector) -> Result<Vector> {
        let matrix = |elements: &[Vector]| -> Result<_> {
            let degrees =
                elements.iter().filter_map(|f| f.last()).map(|(index, _)| self.tables.degree(*index as usize));
            let mut matrix = self.zero(elements.len(), self.count(), degrees.max().unwrap_or(0))?;
            self.write(&mut matrix, (0, 0), elements, 1);
            Ok(matrix)
        };
        let (left, right) = (matrix(std::slice::from_ref(f))?, matrix(&self.multiples(g.clone())?)?);
        let product = polynomial::product(self.ring.field().words(), &left, &right, self.context);
        let product = product.map_err(|halt| self.context.halted(halt))?;
        let degree = |f: &Vector| self.tables.degree(last_index(f));
        Ok(self.read(&product, (0, 0), degree(f) + degree(g)))
    }

    /// The element of at most this degree in a row, from the given column on.
    fn read(&self, matrix: &PolynomialMatrix, (row, left): (usize, usize), degree: i64) -> Vector {
        let length = matrix.length();
        nonzeros((0..self.ring.shape.dimension(degree)).map(|index| match self.tables.place(index) {
            (ray, power) if power < length => element(matrix, row, left + ray, power),
            _ => Scalar::ZERO,
        }))
    }

    /// A map over K\[t\], with a row for each of the first `count` rays of each summand of the source.
    fn matrix(&self, map: &FormMatrix, count: usize) -> Result<PolynomialMatrix> {
        let top = self.tables.degree(self.tables.rays()[count - 1][0] as usize);
        let mut matrix = self.zero(map.source.len() * count, map.target.len() * self.count(), degree(map) + top)?;
        let mut places = vec![Vec::new(); map.forms.len()];
        map.stored().for_each(|(column, entry)| places[entry.form].push((column, entry)));
        let shared = Mutex::new(&mut matrix);
        self.context.map(map.forms.len(), true, |form| {
            if !places[form].is_empty() {
                let element = self.normal_form(&map.forms[form])?;
                let multiples = if count == 1 { vec![element] } else { self.multiples(element)? };
                for (column, entry) in &places[form] {
                    let corner = (column * count, entry.row * self.count());
                    self.write(&mut lock(&shared), corner, &multiples, entry.factor);
                }
            }
            Ok(())
        })?;
        Ok(matrix.trimmed())
    }

    /// The normal form. A few high powers are found by squaring, where Horner's rule would take quadratic time.
    fn normal_form(&self, f: &Polynomial) -> Result<Vector> {
        let (ambient, shape) = (&self.ring.ambient, &self.ring.shape);
        let others = || shape.affine_variables().filter(|&variable| variable != self.variable);
        let height = |monomial: &Monomial| others().map(|variable| monomial[variable] as usize).sum::<usize>();
        let least = 2 * SQUARING + self.count();
        let mut groups: BTreeMap<Vec<u32>, Vector> = BTreeMap::new();
        let mut highest = 0;
        for (monomial, c) in f.terms().iter().filter(|(monomial, _)| height(monomial) >= least) {
            let term = (self.tables.rays()[0][monomial[self.variable] as usize], c.clone());
            groups.entry(others().map(|variable| monomial[variable]).collect()).or_default().push(term);
            highest = highest.max(height(monomial));
        }
        if groups.is_empty() || groups.len() * SQUARING > highest {
            return self.tables.normal_form(f, self.context);
        }
        let low = f.terms().iter().filter(|(monomial, _)| height(monomial) < least).cloned().collect();
        let mut sum = self.tables.normal_form(&ambient.from_terms(low), self.context)?;
        for (exponents, mut factor) in groups {
            let mut power = nonzeros([ambient.field().one()]);
            for bit in (0..=exponents.iter().fold(1, |any, e| any | e).ilog2()).rev() {
                power = self.multiply(&power, &power)?;
                for (variable, _) in others().zip(&exponents).filter(|(_, exponent)| *exponent >> bit & 1 == 1) {
                    power = self.tables.times(variable, &power);
                }
            }
            factor.sort_by_key(|(index, _)| *index);
            sum = self.tables.add(sum, self.multiply(&power, &factor)?);
        }
        Ok(sum)
    }
}

pub(super) fn element(matrix: &PolynomialMatrix, row: usize, column: usize, power: usize) -> Scalar {
    Scalar::from_words(&matrix.row(row, power)[column * matrix.width..][..matrix.width])
}

impl Coordinates {
    /// The field must be finite, and the ring free.
    pub fn line_matrix(&self, map: &FormMatrix, context: &Context) -> Result<LineMatrix> {
        let rays = Rays::new(self, degree(map), context)?;
        let degrees = || rays.tables.rays().iter().map(|ray| rays.tables.degree(ray[0] as usize));
        let levels = map.source.iter().flat_map(|twist| degrees().map(move |degree| degree - twist)).collect();
        let (rows, highest) = (rays.matrix(map, rays.count())?, map.target.iter().copied().max().unwrap_or(0));
        Ok(LineMatrix { rows, levels, step: rays.step(), variable: rays.variable, highest, tables: rays.tables })
    }

    /// Whether two matrices are better multiplied over K\[t\]: they are small, and the degrees are high.
    pub(super) fn has_long_product(&self, left: &FormMatrix, right: &FormMatrix) -> bool {
        let side = left.target.len().max(left.source.len()).max(right.source.len());
        let least = (2 * SQUARING).max(side) as i64 + self.shape.degree;
        self.shape.cover.is_some() && self.field().characteristic() > 0 && degree(left).min(degree(right)) >= least
    }

    /// The product of two matrices, in time quasi-linear in their degrees.
    pub(super) fn line_product(&self, left: &FormMatrix, right: &FormMatrix, context: &Context) -> Result<FormMatrix> {
        let reach = degree(left) + degree(right);
        let rays = Rays::new(self, reach, context)?;
        let product = polynomial::product(
            self.field().words(),
            &rays.matrix(right, 1)?,
            &rays.matrix(left, rays.count())?,
            context,
        );
        let (product, mut forms) =
            (product.map_err(|halt| context.halted(halt))?, FormMatrix::zero(Vec::new(), left.target.clone()));
        for (column, &source) in right.source.iter().enumerate() {
            let form = |(row, target): (usize, &i64)| {
                let element = rays.read(&product, (column, row * rays.count()), reach.min(target - source));
                (row, rays.tables.form(&element, target - source))
            };
            forms.push_column(source, left.target.iter().enumerate().map(form));
        }
        Ok(forms)
    }
}
