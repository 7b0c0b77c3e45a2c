//! Approximant bases one order at a time (Beckermann and Labahn; Giorgi, Jeannerod and Villard).
//!
//! A step takes the next coefficient of the residual P·F, with its rows by increasing level. A row that depends on
//! those before it is cleared with them. The others, the *pivots*, are multiplied by t.

use super::approximant::Search;
use super::{PolynomialMatrix, Window};
use crate::Halt;
use crate::dense::{Echelon, copy_element, subtract_product};
use crate::simd::{Matrix, Word, is_zero};
use crate::task::Task;
use crate::work::PARALLEL_WORK;
use std::ops::Range;

/// A polynomial matrix whose rows hold their coefficients one after another, up to a fixed number.
struct Rows<W> {
    matrix: Matrix<W>,
    /// The words of one coefficient in a row.
    size: usize,
    /// For each row, a number of coefficients after which it is zero.
    lengths: Vec<usize>,
    pivots: Matrix<W>,
}

impl<W: Word> Rows<W> {
    fn zero(task: Task<W>, rows: usize, columns: usize, room: usize, rank: usize) -> Result<Self, Halt> {
        let size = columns * task.width;
        let [matrix, pivots] = [rows, rank].map(|rows| Matrix::zero(rows, room * size, task.work));
        Ok(Self { matrix: matrix?, size, lengths: vec![0; rows], pivots: pivots? })
    }

    /// Subtracts `factors` times the pivots and multiplies these by t, in the coefficients from `first` on.
    fn update(&mut self, task: Task<W>, step: &Step<W>, first: usize) -> Result<(), Halt> {
        let (size, mut length) = (self.size, first);
        for &row in &step.pivots {
            let (words, own) = (self.matrix.row(row), &mut self.lengths[row]);
            while *own > first && is_zero(&words[(*own - 1) * size..][..size]) {
                *own -= 1;
            }
            length = length.max(*own);
        }
        let (span, room) = (first * size..length * size, self.matrix.columns());
        for (place, &row) in step.pivots.iter().enumerate() {
            let words = self.matrix.row_mut(row);
            if !step.cleared.is_empty() {
                self.pivots.row_mut(place)[..span.len()].copy_from_slice(&words[span.clone()]);
            }
            words.copy_within(span.start..(self.lengths[row] * size).clamp(span.start, room - size), span.start + size);
            words[span.start..][..size].fill(W::ZERO);
            self.lengths[row] = (self.lengths[row] + 1).min(room / size);
        }
        if step.cleared.is_empty() {
            return Ok(());
        }
        step.cleared.iter().for_each(|&row| self.lengths[row] = self.lengths[row].max(length));
        let pivots = self.pivots.view().part(0..step.pivots.len(), 0..span.len());
        subtract_product(task, self.matrix.view_mut().part(0..self.lengths.len(), span), step.factors.view(), pivots)
    }
}

struct Step<W> {
    pivots: Vec<usize>,
    /// The other rows whose coefficient is not zero.
    cleared: Vec<usize>,
    /// For each row, the combination of the pivots that clears it.
    factors: Matrix<W>,
}

impl<W: Word> Step<W> {
    fn new(task: Task<W>, residual: &Rows<W>, power: usize, levels: &[i64]) -> Result<Self, Halt> {
        let (w, size) = (task.width, residual.size);
        let coefficient = |row: usize| &residual.matrix.row(row)[power * size..][..size];
        let mut active: Vec<usize> = (0..levels.len()).filter(|&row| !is_zero(coefficient(row))).collect();
        active.sort_by_key(|&row| levels[row]);
        let mut transposed = Matrix::zero(size / w, active.len() * w, task.work)?;
        for (place, &row) in active.iter().enumerate() {
            for (column, element) in coefficient(row).chunks_exact(w).enumerate() {
                copy_element(element, &mut transposed.row_mut(column)[place * w..][..w]);
            }
        }
        let mut echelon = Echelon::new(task, transposed, false)?;
        let (free, reduced) = echelon.reduce(task)?;
        let mut factors = Matrix::zero(levels.len(), echelon.rank() * w, task.work)?;
        for (place, &column) in free.iter().enumerate() {
            for (pivot, element) in factors.row_mut(active[column]).chunks_exact_mut(w).enumerate() {
                copy_element(&reduced.row(pivot)[place * w..][..w], element);
            }
        }
        let [pivots, cleared] = [echelon.pivots, free].map(|places| places.into_iter().map(|at| active[at]).collect());
        Ok(Self { pivots, cleared, factors })
    }
}

/// Raises the order by `order`, unless the search ends first. Returns the change of basis if it is `wanted`.
pub(super) fn iterate<W: Word>(
    task: Task<W>,
    search: &mut Search,
    m: Window,
    order: usize,
    wanted: bool,
) -> Result<Option<PolynomialMatrix>, Halt> {
    let (rows, rank, mut words) = (m.rows, m.rows.min(m.columns), Vec::new());
    let mut residual = Rows::zero(task, rows, m.columns, order, rank)?;
    for row in 0..rows {
        words.clear();
        (0..m.length()).for_each(|power| words.extend_from_slice(m.row(row, power)));
        task.engine.import(&words, &mut residual.matrix.row_mut(row)[..m.length() * residual.size]);
        residual.lengths[row] = m.length();
    }
    let mut steps = Vec::new();
    for power in 0..order {
        task.work.check()?;
        let step = Step::new(task, &residual, power, &search.levels)?;
        residual.update(task, &step, power)?;
        let ended = search.advance(step.pivots.clone(), step.cleared.is_empty());
        steps.extend(wanted.then_some(step));
        if ended {
            break;
        }
    }
    if !wanted {
        return Ok(None);
    }
    // The columns of the basis do not meet, so each thread takes all steps for some of them.
    let breadth = rows.div_ceil(task.work.threads).max(1);
    let mut parts: Vec<_> = (0..rows).step_by(breadth).map(|left| (left..rows.min(left + breadth), None)).collect();
    let replay = |(): &mut (), (columns, part): &mut (Range<usize>, Option<Rows<W>>)| {
        let basis = part.insert(Rows::zero(task, rows, columns.len(), steps.len() + 1, rank)?);
        let one = task.unit(false);
        for (place, row) in columns.clone().enumerate() {
            copy_element(&one, &mut basis.matrix.row_mut(row)[place * task.width..][..task.width]);
            basis.lengths[row] = 1;
        }
        steps.iter().try_for_each(|step| basis.update(task, step, 0))
    };
    task.work.for_each(
        steps.len() * steps.len() * rows * rows * rank > PARALLEL_WORK,
        parts.iter_mut(),
        || Ok(()),
        replay,
    )?;
    let parts: Vec<_> = parts.into_iter().filter_map(|(columns, part)| Some((columns, part?))).collect();

    // Once the kernel is known, the pivots are of no use.
    let kept = if search.ended { search.candidates() } else { (0..rows).collect() };
    let length = parts.iter().flat_map(|(_, basis)| kept.iter().map(|&row| basis.lengths[row])).max().unwrap_or(0);
    let _claim = task.work.claim(8 * rows * rows * m.width * length)?;
    let mut result = PolynomialMatrix::zero(rows, rows, m.width, length);
    for ((columns, basis), &row) in parts.iter().flat_map(|part| kept.iter().map(move |row| (part, row))) {
        words.resize(basis.lengths[row] * columns.len() * m.width, 0);
        task.engine.export(&basis.matrix.row(row)[..basis.lengths[row] * basis.size], &mut words);
        for (power, words) in words.chunks(columns.len() * m.width).enumerate() {
            result.row_mut(row, power)[columns.start * m.width..][..words.len()].copy_from_slice(words);
        }
    }
    Ok(Some(result.trimmed()))
}
