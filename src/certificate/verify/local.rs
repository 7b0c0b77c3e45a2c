//! Reads the numbers of a certificate, and does the computations over one finite field.

use super::super::schema::{Matrix, Place, Point, Terms};
use super::line::Functionals;
use super::plain::{Plain, Row, Sparse};
use crate::algebra::{FormMatrix, Polynomial, PolynomialRing, checked_twist};
use crate::context::{Context, bytes};
use crate::curve::ring::{Columns, Coordinates, Layout};
use crate::error::{Result, error, require};
use crate::field::{Field, Reduction, Scalar};
use crate::linalg::SparseMatrix;
use rug::Rational;

pub fn read_number(field: &Field, text: &str) -> Result<Scalar> {
    let coordinates: Option<Vec<Rational>> = text.split(',').map(|part| part.parse().ok()).collect();
    let value = coordinates.filter(|list| list.len() == field.degree()).and_then(|list| field.element(&list));
    value.ok_or(error!(InvalidCertificate, "a number is not an element of its field"))
}

pub fn read_numbers(field: &Field, texts: &[String]) -> Result<Row> {
    texts.iter().map(|text| read_number(field, text)).collect()
}

pub fn read_form(ring: &PolynomialRing, terms: &Terms) -> Result<Polynomial> {
    let terms = terms.iter().map(|(exponents, c)| Ok((exponents[..].into(), read_number(ring.field(), c)?)));
    Ok(ring.from_terms(terms.collect::<Result<_>>()?))
}

pub fn read_rows(
    ring: &PolynomialRing,
    (height, width): (usize, usize),
    entries: &[(usize, usize, Terms)],
    context: &Context,
) -> Result<Vec<Vec<Polynomial>>> {
    context.reserve(bytes(&[height, width, 32]), "a matrix of the certificate")?;
    let mut rows = vec![vec![Polynomial::default(); width]; height];
    for (row, column, terms) in entries {
        let entry = rows.get_mut(*row).and_then(|row| row.get_mut(*column));
        *entry.ok_or(error!(InvalidCertificate, "an entry lies outside its matrix"))? = read_form(ring, terms)?;
    }
    Ok(rows)
}

pub fn read_matrix(ring: &PolynomialRing, matrix: &Matrix, context: &Context) -> Result<FormMatrix> {
    let rows = read_rows(ring, (matrix.target.len(), matrix.source.len()), &matrix.entries, context)?;
    FormMatrix::new(ring, rows, Some(matrix.source.clone()), Some(matrix.target.clone()))
}

pub fn read_place(ground: &Field, place: &Place, context: &Context) -> Result<Reduction> {
    let mut field = Field::prime(place.characteristic.parse().unwrap_or(0))?;
    if !place.modulus.is_empty() {
        field = field.adjoin("t", &read_numbers(&field, &place.modulus)?, context)?;
    }
    let generator = read_number(&field, &place.generator)?;
    Reduction::checked(ground, field, generator)
}

/// The dimension of a space, and some functionals on it for each point.
type Values = (usize, Vec<Vec<Row>>);

/// The curve at a place. Ranks here are lower bounds for ranks over the ground field.
pub struct Local<'a> {
    pub ring: Coordinates,
    reduction: Reduction,
    context: &'a Context,
}

impl<'a> Local<'a> {
    pub fn new(exact: &Coordinates, place: &Place, context: &'a Context) -> Result<Self> {
        let reduction = read_place(exact.field(), place, context)?;
        let ring = exact
            .reduced(&reduction)
            .ok_or(error!(InvalidCertificate, "a prime divides a denominator of the curve"))?;
        Ok(Self { ring, reduction, context })
    }

    pub fn plain(&self) -> Plain<'_> {
        Plain { field: self.ring.field(), context: self.context }
    }

    pub fn reduce(&self, exact: &FormMatrix) -> Result<FormMatrix> {
        exact.reduced(&self.reduction).ok_or(error!(InvalidCertificate, "a prime divides a denominator of a matrix"))
    }

    pub fn point(&self, point: &Point) -> Result<Row> {
        let point = read_numbers(self.ring.field(), point)?;
        require!(self.ring.contains(&point), InvalidCertificate, "a point is not on the curve");
        Ok(point)
    }

    /// The rank at a point of a matrix over the ground field.
    pub fn rank_at(&self, exact: &FormMatrix, point: &Point) -> Result<usize> {
        let (matrix, point) = (self.reduce(exact)?, self.point(point)?);
        let rows = grouped(matrix.target.len(), matrix.values(&self.ring.ambient, &point));
        self.plain().rank(rows, matrix.source.len())
    }

    fn degree_matrix(&self, matrix: &FormMatrix, twist: i64, columns: Columns) -> Result<(SparseMatrix, Layout)> {
        let (sparse, layout) = self.ring.degree_matrix(matrix, checked_twist(twist)?, columns, self.context)?;
        self.context.reserve(bytes(&[sparse.nonzeros(), 32]), "a matrix of the certificate")?;
        Ok((sparse, layout))
    }

    /// The rows of the degree matrix of a matrix over this field.
    pub fn rows(&self, matrix: &FormMatrix, twist: i64, columns: Columns) -> Result<(Vec<Sparse>, Layout)> {
        let (sparse, layout) = self.degree_matrix(matrix, twist, columns)?;
        Ok((grouped(sparse.rows(), sparse.triplets()), layout))
    }

    /// The dimension of the image in one twist, for a matrix over this field.
    pub fn rank_in(&self, matrix: &FormMatrix, twist: i64) -> Result<usize> {
        match self.over_line(matrix, twist, &[], &[])? {
            Some(kernel) => Ok(self.ring.shape.total_dimension(&matrix.source, twist) - kernel.len()),
            None => self.eliminated_rank(matrix, twist),
        }
    }

    fn eliminated_rank(&self, matrix: &FormMatrix, twist: i64) -> Result<usize> {
        let (sparse, _) = self.degree_matrix(matrix, twist, Columns::Ring)?;
        let columns = grouped(sparse.columns(), sparse.triplets().map(|(row, column, value)| (column, row, value)));
        self.plain().rank(columns, sparse.rows())
    }

    /// Let V be the vectors in the kernel of the degree matrix that vanish at the `base`. Returns dim V, and for each
    /// of the `points` the coordinates there, as functionals on V.
    pub fn sections(&self, matrix: &FormMatrix, twist: i64, base: &[Row], points: &[Row]) -> Result<Values> {
        let Some(basis) = self.over_line(matrix, twist, base, points)? else {
            return self.eliminated_sections(matrix, twist, base, points);
        };
        let summands = matrix.source.len();
        self.plain().reserve(points.len().saturating_mul(summands), basis.len())?;
        let functional = |at: usize| basis.iter().map(|values| values[at].clone()).collect();
        Ok((
            basis.len(),
            (0..points.len()).map(|i| (i * summands..(i + 1) * summands).map(functional).collect()).collect(),
        ))
    }

    fn eliminated_sections(&self, matrix: &FormMatrix, twist: i64, base: &[Row], points: &[Row]) -> Result<Values> {
        let (rows, layout) = self.rows(matrix, twist, Columns::Ring)?;
        let (columns, summands) = (layout.cells.len(), layout.source.len());
        let monomials = layout.cells.iter().map(|cell| cell.monomial as usize + 1).max().unwrap_or(0);
        let coordinates = |point: &Row| {
            let (powers, mut rows) = (layout.tables.values(point, monomials), vec![Vec::new(); summands]);
            for (column, cell) in layout.cells.iter().enumerate() {
                rows[cell.summand as usize].push((column, powers[cell.monomial as usize].clone()));
            }
            rows
        };
        // V is what these conditions kill, so the functionals on V are all functionals modulo them.
        let mut conditions =
            self.plain().span(rows.len().saturating_add(base.len().saturating_mul(summands)), columns)?;
        base.iter().flat_map(coordinates).chain(rows).try_for_each(|row| conditions.insert(&row).map(drop))?;
        let dimension = columns - conditions.dimension();
        self.plain().reserve(points.len().saturating_mul(summands), dimension)?;
        let on_space = |point| coordinates(point).iter().map(|row| conditions.remainder(row)).collect();
        Ok((dimension, points.iter().map(on_space).collect::<Result<_>>()?))
    }

    /// The coordinates at the `points` of a basis of V, if the degree matrix is large and is one over K\[t\].
    fn over_line(&self, matrix: &FormMatrix, twist: i64, base: &[Row], points: &[Row]) -> Result<Option<Vec<Row>>> {
        let (plain, twist, summands) = (self.plain(), checked_twist(twist)?, matrix.source.len());
        let shear = self.ring.shear_for(matrix, twist, self.context)?;
        if shear.is_none() && !self.ring.is_deep(matrix, twist) {
            return Ok(None);
        }
        plain.reserve(8, self.ring.shape.total_dimension(&matrix.source, twist))?;
        let line = match shear {
            Some(shear) => shear.ring.line_matrix(&shear.apply(matrix, self.context)?, self.context)?,
            None => self.ring.line_matrix(matrix, self.context)?,
        };
        plain.reserve(line.levels.len(), (base.len() + points.len()).saturating_mul(summands))?;
        let (values, kept) = (vec![Vec::new(); line.levels.len()], points.len() * summands);
        let mut functionals = Functionals { scalars: Vec::new(), values, kept };
        for point in points.iter().chain(base) {
            let (t, rays) = line.values(&shear.map_or_else(|| point.clone(), |shear| shear.point(point)));
            functionals.scalars.extend(vec![t; summands]);
            for (row, values) in functionals.values.iter_mut().enumerate() {
                values.resize(values.len() + summands, Scalar::ZERO);
                values[functionals.scalars.len() - summands + row / rays.len()] = rays[row % rays.len()].clone();
            }
        }
        plain.solve(&line, twist, functionals).map(Some)
    }

    /// Whether the image in this twist generates the target, so that the map of sheaves is onto.
    pub fn is_onto(&self, matrix: &FormMatrix, twist: i64) -> Result<bool> {
        let rank = self.rank_in(matrix, twist)?;
        Ok(matrix.target.iter().all(|b| b + twist >= 0)
            && rank == self.ring.shape.total_dimension(&matrix.target, twist))
    }
}

/// So many rows with these entries (row, column, value).
fn grouped(count: usize, entries: impl Iterator<Item = (usize, usize, Scalar)>) -> Vec<Sparse> {
    let mut rows = vec![Vec::new(); count];
    entries.for_each(|(row, column, value)| rows[row].push((column, value)));
    rows
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::context::Random;
    use crate::curve::Curve;
    use crate::format::parse_polynomial;

    /// The last curve needs a change of coordinates.
    #[test]
    fn both_eliminations_give_the_same_space() {
        let (context, mut random) = (&Context::default(), Random::new(0));
        let curves = [
            ([1, 1, 1], "x^3+y^2*z+y*z^2", 50),
            ([1, 3, 1], "y^2+y*z^3-x^5*z+x^6", 80),
            ([1, 1, 1], "x^3*y+y^3*z+z^3*x", 255),
        ];
        for (p, (weights, equation, twist)) in
            [2, 32003, 1000003, (1 << 63) - 25].into_iter().flat_map(|p| curves.map(|c| (p, c)))
        {
            if twist > 100 && p != 32003 {
                continue;
            }
            let names = ["x", "y", "z"].map(String::from).to_vec();
            let ambient = PolynomialRing::new(Field::prime(p).unwrap(), names, Some(weights.to_vec())).unwrap();
            let equation = parse_polynomial(&ambient, equation, context).unwrap();
            let curve = Curve::new(ambient, &[equation], context).unwrap();
            let model = curve.model(0, 0, context).unwrap().unwrap();
            let local = Local { ring: model.ring.clone(), reduction: model.reduction.clone(), context };
            let mut points: Vec<_> = (0..24).map(|index| model.point(index, context).unwrap().unwrap()).collect();
            points[9] = points[8].clone();
            let rows = local.ring.random_matrix(vec![-2, 0, -3, -twist + 9], vec![4, 1], &mut random, context);
            let rows = rows.unwrap();
            for (matrix, base) in [(rows.select_rows([0]), 0), (rows.select_rows([0, 0]), 5), (rows, 12)] {
                if twist > 100 && base != 5 {
                    continue;
                }
                let (base, points) = points.split_at(base);
                assert!(local.over_line(&matrix, twist, base, points).unwrap().is_some());
                assert_eq!(local.rank_in(&matrix, twist).unwrap(), local.eliminated_rank(&matrix, twist).unwrap());
                // The same space has the same relations among its functionals.
                let relations = |(dimension, fibres): Values| {
                    let (rows, field) = (fibres.concat(), local.ring.field());
                    let entry = |i: usize, j: usize| rows[j][i].clone();
                    let matrix = crate::linalg::Dense::from_fn(field, (dimension, rows.len()), entry, context).unwrap();
                    (dimension, matrix.echelon(context).unwrap().0)
                };
                let [fast, plain] = [Local::sections, Local::eliminated_sections];
                assert_eq!(
                    relations(fast(&local, &matrix, twist, base, points).unwrap()),
                    relations(plain(&local, &matrix, twist, base, points).unwrap())
                );
            }
        }
    }
}
