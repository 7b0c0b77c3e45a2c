//! The linear map that a matrix of forms induces in one degree: the paper's B(k).

use super::Coordinates;
use super::tables::Tables;
use crate::algebra::{FormMatrix, Polynomial};
use crate::context::{Context, PARALLEL_TERMS, bytes, shared_out};
use crate::error::Result;
use crate::linalg::{Band, Part, SparseMatrix, Vector};
use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

/// What the columns of a degree matrix stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Columns {
    /// A basis of ⊕S_{k + a}, summand after summand.
    Ring,
    /// The same by increasing level, so that the matrix for a smaller twist is a first part.
    Graded,
    /// A space that holds all sections of ⊕O(k + a). Further rows cut those out.
    Sheaf,
}

/// A column: a monomial in one summand of the source.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Cell {
    /// The least twist in which the monomial fits its summand.
    pub level: i64,
    pub summand: u32,
    pub monomial: u32,
}

/// The meaning of each column of a degree matrix.
#[derive(Clone, Debug)]
pub(crate) struct Layout {
    pub source: Vec<i64>,
    pub cells: Vec<Cell>,
    pub tables: Arc<Tables>,
}

impl Layout {
    /// The least twist in which a nonzero vector is a vector of forms.
    pub fn level(&self, vector: &Vector) -> i64 {
        vector.iter().map(|(index, _)| self.cells[*index as usize].level).max().unwrap_or(0)
    }

    /// The product of a vector with t, in a ring that is free over K\[t\]. The cells must be sorted, and have
    /// room for it.
    pub fn shifted(&self, vector: Vector) -> Vector {
        let shifted = |(index, c): (u32, _)| {
            let Cell { summand, monomial, .. } = self.cells[index as usize];
            let (ray, power) = self.tables.place(monomial as usize);
            let product = self.tables.rays()[ray][power + 1];
            let cell = self.tables.cell(&self.source, summand as usize, product as usize);
            (self.cells.binary_search(&cell).expect("there is room") as u32, c)
        };
        vector.into_iter().map(shifted).collect()
    }

    /// Sections in one twist as forms divided by z^n, with the least n that serves.
    pub fn fractions(&self, vectors: &[Vector], twist: i64) -> (FormMatrix, i64) {
        let level = vectors.iter().map(|vector| self.level(vector)).fold(twist, i64::max);
        (self.forms(vectors.iter().map(|vector| (vector, level))), level - twist)
    }

    /// The matrix whose columns are the vectors, each as a section in the twist given with it.
    pub fn forms<'a>(&self, vectors: impl IntoIterator<Item = (&'a Vector, i64)>) -> FormMatrix {
        let vectors: Vec<_> = vectors.into_iter().collect();
        let column = |at: usize| {
            let (vector, twist) = vectors[at];
            let mut elements: BTreeMap<usize, Vector> = BTreeMap::new();
            for (index, c) in vector {
                let cell = self.cells[*index as usize];
                elements.entry(cell.summand as usize).or_default().push((cell.monomial, c.clone()));
            }
            let form = |(row, element): (usize, Vector)| (row, self.tables.form(&element, self.source[row] + twist));
            (twist, elements.into_iter().map(form).collect::<Vec<_>>())
        };
        let terms: usize = vectors.iter().map(|(vector, _)| vector.len()).sum();
        let columns: Vec<_> = shared_out(vectors.len(), terms > PARALLEL_TERMS, column);
        let mut matrix = FormMatrix::zero(Vec::new(), self.source.clone());
        columns.into_iter().for_each(|(twist, entries)| matrix.push_column(-twist, entries));
        matrix
    }
}

impl Coordinates {
    /// The matrix of ⊕S_{k + source} → ⊕S_{k + target} in the standard monomials.
    pub fn degree_matrix(
        &self,
        map: &FormMatrix,
        twist: i64,
        kind: Columns,
        context: &Context,
    ) -> Result<(SparseMatrix, Layout)> {
        let shape = &self.shape;
        // A section of O(t) is a function on the chart, and lies in S_u for each complete u ≥ t.
        let room = |t: i64| if kind == Columns::Sheaf && t >= 0 { t.max(shape.complete_from) } else { t };
        let degrees: Vec<i64> = map.source.iter().map(|a| room(a.saturating_add(twist))).collect();
        let mut row_degrees: Vec<i64> = map.target.iter().map(|b| b.saturating_add(twist)).collect();
        for (column, entry) in map.stored().filter(|(column, _)| degrees[*column] >= 0) {
            let image = degrees[column].saturating_add(map.target[entry.row] - map.source[column]);
            row_degrees[entry.row] = row_degrees[entry.row].max(image);
        }
        let columns = shape.total_dimension(&degrees, 0);
        SparseMatrix::check_shape(shape.total_dimension(&row_degrees, 0), columns, context)?;
        let reach = degrees.iter().chain(&row_degrees).fold(2 * room(0), |reach, &degree| reach.max(degree));
        let tables = self.tables(reach, context)?;

        let mut cells = Vec::with_capacity(columns);
        let mut bands: Vec<_> =
            row_degrees.iter().map(|&t| Band { height: shape.dimension(t), parts: Vec::new() }).collect();
        let mut blocks = Blocks { known: vec![None; map.forms.len()], numbers: HashMap::new(), wanted: Vec::new() };
        let mut short = Vec::new();
        for (summand, (&degree, entries)) in degrees.iter().zip(&map.columns).enumerate() {
            let (start, width, a) = (cells.len(), shape.dimension(degree), map.source[summand]);
            cells.extend((0..width).map(|monomial| tables.cell(&map.source, summand, monomial)));
            for entry in entries.iter().filter(|_| width > 0) {
                let block = blocks.number(map, entry.form, width);
                bands[entry.row].parts.push(Part { start, width, block, factor: entry.factor });
            }
            if degree > a + twist {
                short.push((start, degree - a - twist));
            }
        }
        let blocks = blocks.build(&tables, context)?;
        let field = self.field().clone();
        let mut matrix = SparseMatrix { field, columns, blocks, bands, positions: None };
        for (start, shortfall) in short {
            self.bound_poles(&mut matrix, &tables, start, shortfall, context)?;
        }
        if kind == Columns::Graded {
            let mut order: Vec<usize> = (0..columns).collect();
            order.sort_by_key(|&column| cells[column]);
            let mut positions = vec![0; columns];
            (0..).zip(&order).for_each(|(position, &column)| positions[column] = position);
            matrix.positions = Some(positions);
            cells = order.into_iter().map(|column| cells[column]).collect();
        }
        Ok((matrix, Layout { source: map.source.clone(), cells, tables }))
    }

    /// Adds the conditions for f in a complete S_u to be a section of O(u − n): its product with
    /// the n-th power of each linear variable lies in S_u again.
    fn bound_poles(
        &self,
        matrix: &mut SparseMatrix,
        tables: &Tables,
        start: usize,
        n: i64,
        context: &Context,
    ) -> Result<()> {
        let shape = &self.shape;
        let width = shape.dimension(shape.complete_from);
        for variable in shape.linear_variables().filter(|&variable| variable != shape.chart) {
            let power = tables.normal_form(&self.ambient.variable_power(variable, n as u32), context)?;
            let excess = |column: Vector| {
                column.into_iter().filter_map(|(row, c)| Some((row.checked_sub(width as u32)?, c))).collect()
            };
            let part = Part { start, width, block: matrix.blocks.len(), factor: 1 };
            matrix.blocks.push(tables.multiples(power, width, &mut 0, context)?.into_iter().map(excess).collect());
            matrix.bands.push(Band { height: shape.dimension(shape.complete_from + n) - width, parts: vec![part] });
        }
        Ok(())
    }
}

/// The distinct forms of a matrix, each with the number of its multiples that are needed.
struct Blocks<'a> {
    known: Vec<Option<usize>>,
    numbers: HashMap<&'a Polynomial, usize>,
    wanted: Vec<(&'a Polynomial, usize)>,
}

impl<'a> Blocks<'a> {
    fn number(&mut self, map: &'a FormMatrix, form: usize, width: usize) -> usize {
        let number = *self.known[form].get_or_insert_with(|| {
            *self.numbers.entry(&map.forms[form]).or_insert_with(|| {
                self.wanted.push((&map.forms[form], 0));
                self.wanted.len() - 1
            })
        });
        self.wanted[number].1 = self.wanted[number].1.max(width);
        number
    }

    fn build(self, tables: &Tables, context: &Context) -> Result<Vec<Vec<Vector>>> {
        let work: u64 = self.wanted.iter().map(|(form, width)| bytes(&[form.terms().len(), *width])).sum();
        let used = std::sync::atomic::AtomicU64::new(0);
        context.map(self.wanted.len(), work > 1 << 13, |number| {
            let (form, width) = self.wanted[number];
            let before = used.load(std::sync::atomic::Ordering::Relaxed);
            let mut after = before;
            let block = tables.multiples(tables.normal_form(form, context)?, width, &mut after, context)?;
            used.fetch_add(after - before, std::sync::atomic::Ordering::Relaxed);
            Ok(block)
        })
    }
}
