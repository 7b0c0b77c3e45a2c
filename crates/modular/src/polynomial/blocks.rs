//! Kernels of matrices that fall into blocks, or whose entries are polynomials in a power of t.
//!
//! A curve and a matrix that are homogeneous for a finite group, as monomials on a Fermat curve are, give both.
//! Let t^(a_i − b_j) times the entry (i, j) be a polynomial in t^n, with all a_i and b_j in 0..n. Those polynomials form a
//! matrix with an n-th of the degree. Its kernel basis, with the coordinate i times t^(a_i), spans a module U that holds
//! t^n times the kernel. So the approximants of order n for U, divided by t^n, give a reduced basis of the kernel.

use super::approximant::{Levels, approximants, whole_kernel};
use super::{PolynomialMatrix, product};
use crate::simd::is_zero;
use crate::work::Work;
use crate::{Galois, Halt, Watch};

/// The largest power of t that is used as a new variable.
const MOST_STRIDE: usize = 64;

type Basis = (PolynomialMatrix, Vec<i64>);

/// Rows and columns that meet no others, each with its shift a_i or b_j.
struct Block {
    rows: Vec<(usize, usize)>,
    columns: Vec<(usize, usize)>,
    stride: usize,
}

fn gcd(a: usize, b: usize) -> usize {
    if b == 0 { a } else { gcd(b, a % b) }
}

/// For each nonzero entry, its lowest power of t and the greatest common divisor of the gaps between its powers.
fn supports(m: &PolynomialMatrix, watch: &dyn Watch) -> Result<Vec<Option<(usize, usize)>>, Halt> {
    let mut supports = vec![None; m.rows * m.columns];
    for (power, coefficient) in m.words.chunks(supports.len().max(1) * m.width).enumerate() {
        let values = coefficient.chunks(m.width);
        for (support, _) in supports.iter_mut().zip(values).filter(|(_, value)| !is_zero(value)) {
            match support {
                None => *support = Some((power, 0)),
                Some((_, 1)) => {}
                Some((first, gap)) => *gap = gcd(power - *first, *gap),
            }
        }
        if power % 256 == 0 && watch.stopped() {
            return Err(Halt::Stopped);
        }
        if power.is_power_of_two() && supports.iter().all(|support| matches!(support, Some((_, 1)))) {
            break;
        }
    }
    Ok(supports)
}

fn blocks(m: &PolynomialMatrix, watch: &dyn Watch) -> Result<Vec<Block>, Halt> {
    let supports = supports(m, watch)?;
    // The rows are the first nodes of a graph, and the columns the others. Along an entry the shift grows by its power.
    let (mut shifts, mut blocks) = (vec![None; m.rows + m.columns], Vec::new());
    for first in 0..m.rows {
        if shifts[first].is_some() {
            continue;
        }
        let (mut nodes, mut done, mut period) = (vec![(first, 0_i64)], 0, 0);
        shifts[first] = Some(0);
        while let Some(&(node, shift)) = nodes.get(done) {
            done += 1;
            for other in if node < m.rows { m.rows..shifts.len() } else { 0..m.rows } {
                let entry = node.min(other) * m.columns + node.max(other) - m.rows;
                let Some((power, gap)) = supports[entry] else { continue };
                let wanted = if node < m.rows { shift + power as i64 } else { shift - power as i64 };
                let known = *shifts[other].get_or_insert_with(|| {
                    nodes.push((other, wanted));
                    wanted
                });
                period = gcd(gcd(period, gap), known.abs_diff(wanted) as usize);
            }
        }
        let stride = (1..=MOST_STRIDE.min(period)).rfind(|stride| period % stride == 0).unwrap_or(1);
        nodes.sort();
        let (rows, columns) = nodes.split_at(nodes.partition_point(|(node, _)| *node < m.rows));
        let reduced = |nodes: &[(usize, i64)], first: usize| {
            nodes.iter().map(|(node, shift)| (node - first, shift.rem_euclid(stride as i64) as usize)).collect()
        };
        blocks.push(Block { rows: reduced(rows, 0), columns: reduced(columns, m.rows), stride });
    }
    Ok(blocks)
}

impl PolynomialMatrix {
    fn entry(&self, row: usize, column: usize, power: usize) -> &[u64] {
        &self.row(row, power)[column * self.width..][..self.width]
    }

    fn set(&mut self, row: usize, column: usize, power: usize, value: &[u64]) {
        self.row_mut(row, power)[column * value.len()..][..value.len()].copy_from_slice(value);
    }
}

impl Block {
    /// A reduced basis of the kernel, with a column for each row of the block.
    fn kernel(&self, f: &Galois, m: &PolynomialMatrix, levels: Levels, watch: &dyn Watch) -> Result<Basis, Halt> {
        let (n, count, step) = (self.stride, self.rows.len(), levels.step);
        let own: Vec<_> = self.rows.iter().map(|&(row, a)| levels.rows[row] + step * a as i64).collect();
        if self.columns.is_empty() {
            let mut unit = PolynomialMatrix::zero(1, 1, m.width, 1);
            f.encode(&Vec::from_iter((0..f.degree()).map(|power| u64::from(power == 0))), &mut unit.words);
            return Ok((unit, own));
        }
        let mut small = PolynomialMatrix::zero(count, self.columns.len(), m.width, m.length() / n + 2);
        for (i, &(row, a)) in self.rows.iter().enumerate() {
            for (j, &(column, b)) in self.columns.iter().enumerate() {
                for power in ((n + b - a) % n..m.length()).step_by(n) {
                    small.set(i, j, (power + a - b) / n, m.entry(row, column, power));
                }
            }
        }
        let (basis, found) = whole_kernel(f, &small.trimmed(), Levels { rows: &own, step: step * n as i64 }, watch)?;
        if n == 1 || found.is_empty() {
            return Ok((basis, found));
        }
        let mut spread = PolynomialMatrix::zero(basis.rows, count, m.width, basis.length() * n);
        for (power, vector) in (0..basis.length()).flat_map(|power| (0..basis.rows).map(move |row| (power, row))) {
            for (i, &(_, a)) in self.rows.iter().enumerate() {
                spread.set(vector, i, power * n + a, basis.entry(vector, i, power));
            }
        }
        let (change, raised) = approximants(f, &spread, Levels { rows: &found, step }, n, watch)?;
        let mut saturated = product(f, &change, &spread, watch)?;
        saturated.words.drain(..n * basis.rows * count * m.width);
        Ok((saturated, raised.into_iter().map(|level| level - step * n as i64).collect()))
    }
}

/// A reduced basis of the left kernel by increasing level, and those levels.
pub fn kernel(f: &Galois, m: &PolynomialMatrix, levels: Levels, watch: &dyn Watch) -> Result<Basis, Halt> {
    let blocks = blocks(m, watch)?;
    if blocks.len() <= 1 && blocks.iter().all(|block| block.stride == 1) {
        return whole_kernel(f, m, levels, watch);
    }
    let bases = blocks.iter().map(|block| block.kernel(f, m, levels, watch)).collect::<Result<Vec<_>, _>>()?;
    let mut vectors = Vec::new();
    for (block, (_, found)) in bases.iter().enumerate() {
        vectors.extend(found.iter().enumerate().map(|(row, &level)| (level, block, row)));
    }
    vectors.sort();
    let length = bases.iter().map(|(basis, _)| basis.length()).max().unwrap_or(0);
    let _claim = Work::new(watch, 0).claim(vectors.len() * m.rows * m.width * length * 8)?;
    let mut whole = PolynomialMatrix::zero(vectors.len(), m.rows, m.width, length);
    for power in 0..length {
        for (vector, &(_, block, row)) in vectors.iter().enumerate().filter(|(_, at)| power < bases[at.1].0.length()) {
            for (i, &(column, _)) in blocks[block].rows.iter().enumerate() {
                whole.set(vector, column, power, bases[block].0.entry(row, i, power));
            }
        }
    }
    Ok((whole.trimmed(), vectors.into_iter().map(|(level, ..)| level).collect()))
}
