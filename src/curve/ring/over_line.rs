//! The kernels of matrices of forms, as kernels over K\[t\].
//!
//! One reduced basis of the kernel gives the sections in every twist: a vector of level k is one of F(k). The work is
//! quasi-linear in the degrees of the forms.

use super::rays::element;
use super::{Columns, Coordinates, Layout, Shear};
use crate::algebra::FormMatrix;
use crate::context::{Context, bytes, lock};
use crate::error::Result;
use crate::field::Scalar;
use crate::linalg::{Dense, Vector, nonzeros};
use modular::polynomial::{self, Levels, PolynomialMatrix};
use std::sync::Arc;

/// A degree matrix with fewer rows and columns than this is eliminated as it is.
const LEAST_SIDE: usize = 400;
/// So is one whose rays are shorter than this, on average.
const LEAST_DEPTH: usize = 6;
/// A change of coordinates makes sparse forms dense, so it pays only from this size on.
const LEAST_SHEARED_SIDE: usize = 3000;
/// A ring keeps so many kernels, since a filtration asks for the same one again and again.
const KEPT: usize = 3;
/// Up to this depth, the levels of a kernel come much sooner than its basis.
const SHALLOW: usize = 400;

/// A reduced basis, over K\[t\], of the kernel of a matrix of forms.
#[derive(Debug)]
pub(crate) struct LineBasis {
    /// A column for each ray of each summand of the source.
    rows: PolynomialMatrix,
    /// Increasing.
    pub levels: Vec<i64>,
    map: FormMatrix,
    /// The degree of t.
    pub step: i64,
    /// The variable y.
    pub variable: usize,
}

impl Coordinates {
    /// Whether the kernel in this twist is better found over K\[t\]: the matrix is small, and the rays are long.
    pub fn is_deep(&self, map: &FormMatrix, twist: i64) -> bool {
        self.shape.cover.is_some() && self.field().characteristic() > 0 && self.has_side(map, twist, LEAST_SIDE)
    }

    /// Whether the degree matrix has that shape, with at least so many rows or columns.
    fn has_side(&self, map: &FormMatrix, twist: i64, least: usize) -> bool {
        let deep = |twists: &[i64]| {
            let side = self.shape.total_dimension(twists, twist);
            let depth = side / (twists.len() * self.shape.degree as usize).max(1);
            side >= least && depth >= LEAST_DEPTH.max(map.source.len().max(map.target.len()))
        };
        self.shape.total_dimension(&map.source, twist) > 0
            && !map.target.is_empty()
            && (deep(&map.source) || deep(&map.target))
    }

    /// The change of coordinates that brings a degree matrix over K\[t\], if it needs one and is worth it.
    pub fn shear_for(&self, map: &FormMatrix, twist: i64, context: &Context) -> Result<Option<&Shear>> {
        if self.has_side(map, twist, LEAST_SHEARED_SIDE) { self.shear(context) } else { Ok(None) }
    }

    /// Runs `work` on the matrix over K\[t\].
    fn over_line<T>(
        &self,
        map: &FormMatrix,
        context: &Context,
        work: impl FnOnce(&PolynomialMatrix, Levels) -> std::result::Result<T, modular::Halt>,
    ) -> Result<T> {
        let line = self.line_matrix(map, context)?;
        work(&line.rows, Levels { rows: &line.levels, step: line.step }).map_err(|halt| context.halted(halt))
    }

    fn known_basis(&self, map: &FormMatrix) -> Option<Arc<LineBasis>> {
        lock(&self.kernels).iter().find(|basis| basis.map.is_same(map)).cloned()
    }

    /// The kernel over K\[t\]. The field must be finite, and the ring free.
    pub fn line_basis(&self, map: &FormMatrix, context: &Context) -> Result<Arc<LineBasis>> {
        if let Some(known) = self.known_basis(map) {
            return Ok(known);
        }
        let kernel = |matrix: &_, levels: Levels| polynomial::kernel(self.field().words(), matrix, levels, context);
        let ((rows, levels), cover) =
            (self.over_line(map, context, kernel)?, self.shape.cover.expect("the ring is free"));
        let step = self.ambient.weights()[cover.variable].into();
        let basis = Arc::new(LineBasis { rows, levels, map: map.clone(), step, variable: cover.variable });
        let mut kept = lock(&self.kernels);
        kept.insert(0, basis.clone());
        kept.truncate(KEPT);
        Ok(basis)
    }

    /// The canonical kernel of the graded degree matrix, by the fastest method.
    pub fn graded_kernel(&self, map: &FormMatrix, twist: i64, context: &Context) -> Result<(Layout, Vec<Vector>)> {
        if self.is_deep(map, twist) {
            return self.line_basis(map, context)?.canonical(self, twist, context);
        }
        if self.is_tall(map, twist)
            && let Some(kernel) = self.kernel_by_levels(map, twist, context)?
        {
            return Ok(kernel);
        }
        let (matrix, layout) = self.degree_matrix(map, twist, Columns::Graded, context)?;
        Ok((layout, matrix.kernel_vectors(context)?))
    }

    /// The rank of the degree matrix, by the faster method.
    pub fn rank_in(&self, map: &FormMatrix, twist: i64, context: &Context) -> Result<usize> {
        if let Some(shear) = self.shear_for(map, twist, context)? {
            return shear.ring.rank_in(&shear.apply(map, context)?, twist, context);
        }
        if !self.is_deep(map, twist) {
            return self.degree_matrix(map, twist, Columns::Ring, context)?.0.rank(context);
        }
        let columns = self.shape.total_dimension(&map.source, twist);
        if columns > SHALLOW * map.source.len() * self.shape.degree as usize || self.known_basis(map).is_some() {
            return Ok(columns - self.line_basis(map, context)?.nullity(twist));
        }
        let nullity = |matrix: &_, levels: Levels| {
            let found = polynomial::kernel_levels(self.field().words(), matrix, levels, twist, context)?;
            Ok(found.iter().map(|level| (twist - level) / levels.step + 1).sum::<i64>())
        };
        Ok(columns - self.over_line(map, context, nullity)? as usize)
    }
}

impl LineBasis {
    /// The rows up to a twist, each with each power of t that keeps it there.
    fn multiples(&self, twist: i64) -> impl Iterator<Item = (usize, usize)> {
        let powers = move |(row, &level): (usize, &i64)| {
            (0..(level..=twist).step_by(self.step as usize).count()).map(move |power| (row, power))
        };
        self.levels.iter().enumerate().flat_map(powers)
    }

    /// The dimension of the kernel of the degree matrix.
    pub fn nullity(&self, twist: i64) -> usize {
        self.levels
            .iter()
            .filter(|&&level| level <= twist)
            .map(|level| ((twist - level) / self.step) as usize + 1)
            .sum()
    }

    /// The columns of the graded degree matrix, each with its column of the basis and its power of t.
    fn layout(&self, ring: &Coordinates, twist: i64, context: &Context) -> Result<(Layout, Vec<(usize, usize)>)> {
        let rays = ring.shape.cover.map_or(0, |cover| cover.rays);
        let tables = ring.tables(self.map.source.iter().max().map_or(0, |highest| highest + twist), context)?;
        context.reserve(bytes(&[ring.shape.total_dimension(&self.map.source, twist), 48]), "the kernel")?;
        let mut cells = Vec::new();
        for (summand, own) in self.map.source.iter().enumerate() {
            cells.extend(
                (0..ring.shape.dimension(own + twist)).map(|monomial| tables.cell(&self.map.source, summand, monomial)),
            );
        }
        cells.sort();
        let place = |cell: &super::Cell| {
            let (ray, power) = tables.place(cell.monomial as usize);
            (cell.summand as usize * rays + ray, power)
        };
        let places = cells.iter().map(place).collect();
        Ok((Layout { source: self.map.source.clone(), cells, tables }, places))
    }

    /// A coefficient of t^`shift` times a row.
    fn coefficient(&self, (row, shift): (usize, usize), (column, power): (usize, usize), length: usize) -> Scalar {
        let power = power.checked_sub(shift).filter(|&power| power < length);
        power.map_or(Scalar::ZERO, |power| element(&self.rows, row, column, power))
    }

    /// The rows up to a twist, in the columns of the graded degree matrix.
    pub fn vectors(&self, ring: &Coordinates, twist: i64, context: &Context) -> Result<(Layout, Vec<Vector>)> {
        let ((layout, places), length) = (self.layout(ring, twist, context)?, self.rows.length());
        let count = self.levels.partition_point(|&level| level <= twist);
        context.reserve(bytes(&[count, places.len(), 32]), "the kernel")?;
        let vector = |row| Ok(nonzeros(places.iter().map(|&place| self.coefficient((row, 0), place, length))));
        Ok((layout, context.map(count, true, vector)?))
    }

    /// The canonical basis of the kernel of the graded degree matrix: the reduced echelon form, read from the right.
    pub fn canonical(&self, ring: &Coordinates, twist: i64, context: &Context) -> Result<(Layout, Vec<Vector>)> {
        let columns = ring.shape.total_dimension(&self.map.source, twist);
        context.reserve(bytes(&[self.nullity(twist), columns, 32]), "the kernel")?;
        let ((layout, places), length) = (self.layout(ring, twist, context)?, self.rows.length());
        let multiples: Vec<_> = self.multiples(twist).collect();
        let rows = context.map(multiples.len(), true, |i| {
            let entry = |_, j: usize| self.coefficient(multiples[i], places[columns - 1 - j], length);
            Dense::from_fn(ring.field(), (1, columns), entry, context)
        })?;
        let matrix = rows.into_iter().fold(Dense::zero(ring.field(), 0, columns, context)?, |all, row| all.above(&row));
        let (basis, _) = matrix.echelon(context)?;
        let vector = |i: usize| Ok(nonzeros((0..columns).rev().map(|j| basis.get(basis.rows - 1 - i, j))));
        Ok((layout, context.map(basis.rows, true, vector)?))
    }
}

#[cfg(test)]
mod tests {
    use crate::algebra::{FormMatrix, PolynomialRing};
    use crate::context::{Context, Random};
    use crate::curve::Curve;
    use crate::curve::ring::Columns;
    use crate::error::Result;
    use crate::field::{Field, Reduction};
    use crate::format::parse_polynomial;

    #[test]
    fn it_gives_the_kernel_of_the_degree_matrix() {
        let (context, mut random) = (&Context::default(), Random::new(0));
        let curves: [(&[u32], &[&str]); 5] = [
            (&[1, 1], &[]),
            (&[1, 1, 1], &["x^3+y^2*z+y*z^2"]),
            (&[1, 3, 1], &["y^2+y*z^3-x^5*z"]),
            (&[1, 3, 1], &["y^2+y*z^3-x^5*z+x^6"]),
            (&[1, 1, 1, 1], &["x*y+z^2+z*w", "x^2+x*z+y*w+w^2+y^2"]),
        ];
        let mut count = 0;
        for (p, degree) in [(2, 1), (2, 5), (7, 2), (32003, 1), (1000003, 1), (9223372036854775783, 1)] {
            let field = Reduction::extension(&Field::prime(p).unwrap(), degree, context).unwrap().target;
            for (weights, equations) in curves {
                let names = ["x", "y", "z", "w"][..weights.len()].iter().map(|name| name.to_string()).collect();
                let ambient = PolynomialRing::new(field.clone(), names, Some(weights.to_vec())).unwrap();
                let parse = |text: &&str| parse_polynomial(&ambient, text, context).unwrap();
                let equations: Vec<_> = equations.iter().map(parse).collect();
                let Ok(curve) = Curve::new(ambient.clone(), &equations, context) else { continue };
                let ring = curve.ring();
                let mut powers = ring.random_matrix(vec![-1, -3, -1], vec![0], &mut random, context).unwrap();
                powers.source.iter_mut().for_each(|twist| *twist *= 61);
                for form in &mut powers.forms {
                    let terms = form.terms().iter().map(|(m, c)| (m.iter().map(|e| 61 * e).collect(), c.clone()));
                    *form = ambient.from_terms(terms.collect());
                }
                let [row, rows] = [(vec![-5, -7, -6], vec![0]), (vec![0, -3, -3, -20], vec![1, -2])]
                    .map(|(source, target)| ring.random_matrix(source, target, &mut random, context).unwrap());
                for (left, source) in [(&powers, vec![-70]), (&rows, vec![-4, -23, 5])] {
                    let right = ring.random_matrix(source, left.source.clone(), &mut random, context).unwrap();
                    let entries = |product: Result<FormMatrix>| product.unwrap().entries(&ambient);
                    assert_eq!(
                        entries(ring.line_product(left, &right, context)),
                        entries(ring.table_product(left, &right, context))
                    );
                }
                for (map, twist) in [(row.above(&row), 14), (rows, 21), (powers, 210)] {
                    let (matrix, layout) = ring.degree_matrix(&map, twist, Columns::Graded, context).unwrap();
                    let rank = ring.rank_in(&map, twist, context).unwrap();
                    let basis = ring.line_basis(&map, context).unwrap();
                    let (found, vectors) = basis.canonical(ring, twist, context).unwrap();
                    assert!(!vectors.is_empty() && vectors.len() == basis.nullity(twist));
                    assert_eq!(rank, matrix.columns() - vectors.len());
                    assert_eq!((found.cells, vectors), (layout.cells, matrix.kernel_vectors(context).unwrap()));
                    count += 1;
                }
            }
        }
        assert!(count > 75);
    }
}
