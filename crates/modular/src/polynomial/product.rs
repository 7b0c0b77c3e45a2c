//! Products by evaluation at roots of unity modulo a few primes, and Chinese remainders.
//!
//! The left factor is transformed once. The right one is cut into overlapping windows, each of which gives a run of
//! coefficients of the product, so a short factor or a short range takes short transforms. An element of GF(pⁿ) is
//! spread over 2n − 1 coefficients (Kronecker).

use super::transform::{Factor, LANES, LONGEST, Lanes, PRIMES, Transform, fold};
use super::{PolynomialMatrix, Window};
use crate::simd::{Matrix, ViewMut};
use crate::work::Work;
use crate::{Galois, Halt, Watch};
use std::ops::Range;

/// With fewer values than this, a product takes one thread.
const PARALLEL_VALUES: usize = 1 << 14;
/// The bytes of the values that one thread multiplies at a time.
const PIECE: usize = 1 << 19;
/// So many coefficients are combined from their residues at a time.
const RUN: usize = 32;

/// The product.
pub fn product(
    f: &Galois,
    a: &PolynomialMatrix,
    b: &PolynomialMatrix,
    watch: &dyn Watch,
) -> Result<PolynomialMatrix, Halt> {
    coefficients(f, a.whole(), b.whole(), 0..usize::MAX, &Work::new(watch, 0))
}

/// The coefficients of a·b in a range, as a polynomial.
pub(super) fn coefficients(
    f: &Galois,
    a: Window,
    b: Window,
    powers: Range<usize>,
    work: &Work,
) -> Result<PolynomialMatrix, Halt> {
    assert_eq!(a.columns, b.rows);
    let powers = powers.start..powers.end.min((a.length() + b.length()).saturating_sub(1));
    if powers.is_empty() || a.length() == 0 || b.length() == 0 {
        return Ok(PolynomialMatrix::zero(a.rows, b.columns, f.width(), 0));
    }
    let skipped = (powers.start + 1).saturating_sub(a.length());
    let (a, b) = (a.part(0..powers.end), b.part(skipped..powers.end));
    let powers = powers.start - skipped..powers.end - skipped;
    if f.degree() == 1 {
        return Ok(over_prime_field(f, a, b, powers, work)?.trimmed());
    }
    let (degree, spread) = (f.degree(), 2 * f.degree() - 1);
    let _claim = work.claim((a.words.len() + b.words.len()) / f.width() * spread * 8)?;
    let digits = |m: Window| {
        let (mut out, count) = (PolynomialMatrix::zero(m.rows, m.columns, 1, m.length() * spread), m.rows * m.columns);
        let mut digits = vec![0; degree];
        for (at, element) in m.words.chunks(f.width()).enumerate() {
            f.decode(element, &mut digits);
            (0..degree).for_each(|i| out.words[(at / count * spread + i) * count + at % count] = digits[i]);
        }
        out
    };
    let (a, b, count) = (digits(a), digits(b), a.rows * b.columns);
    let long = over_prime_field(f, a.whole(), b.whole(), powers.start * spread..powers.end * spread, work)?;
    let mut c = PolynomialMatrix::zero(a.rows, b.columns, f.width(), powers.len());
    let [mut top, mut low, mut high, mut rest] = [(); 4].map(|()| vec![0; f.width()]);
    let mut digits: Vec<u64> = f.modulus()[..degree].iter().map(|&c| f.base.neg(c)).collect();
    f.encode(&digits, &mut top);
    digits.resize(2 * degree, 0);
    for (at, element) in c.words.chunks_mut(f.width()).enumerate() {
        (0..spread).for_each(|i| digits[i] = long.words[(at / count * spread + i) * count + at % count]);
        f.encode(&digits[..degree], &mut low);
        f.encode(&digits[degree..], &mut high);
        f.mul_wide(&high, &top, &mut rest);
        f.add_wide(&low, &rest, element);
    }
    Ok(c.trimmed())
}

/// The cheapest number of points, and how many coefficients of the product each window gives.
fn plan(a: Window, b: Window, powers: &Range<usize>) -> Option<(usize, usize)> {
    // What wraps around must miss the range.
    let whole = powers.end.max(a.length() + b.length() - 1 - powers.start).max(a.length());
    let run = |points: usize| if points >= whole { powers.len() } else { points + 1 - a.length() };
    let cost = |&points: &usize| {
        let transform = |entries: usize| entries.next_multiple_of(LANES) * (8 + points.ilog2() as usize);
        let window = transform(b.rows * b.columns) + transform(a.rows * b.columns) + a.size() * b.columns;
        points * transform(a.size()) + powers.len().div_ceil(run(points)) * (points * window + (1 << 15))
    };
    let sizes = (0..=whole.next_power_of_two().min(LONGEST).ilog2()).map(|bits| 1 << bits);
    sizes.filter(|&points| points >= a.length()).min_by_key(cost).map(|points| (points, run(points)))
}

/// The coefficients in a range, for matrices of residues modulo the characteristic of the field.
fn over_prime_field(
    f: &Galois,
    a: Window,
    b: Window,
    powers: Range<usize>,
    work: &Work,
) -> Result<PolynomialMatrix, Halt> {
    let size = a.rows * b.columns;
    let (points, run) = plan(a, b, &powers).ok_or(Halt::Memory { bytes: u64::MAX })?;
    // Each prime is above 2^29.7, and their product must be above every coefficient over the integers.
    let bits = 2.0 * (f.base.p as f64).log2() + ((a.columns * a.length().min(b.length())) as f64).log2();
    let primes = &PRIMES[..(bits / 29.7) as usize + 1];
    let parallel = points * (a.size() + b.size() + size) >= PARALLEL_VALUES;
    // A thread that keeps a prime to itself has its values in its own cache.
    let product = Product { f, points, parallel: parallel && !primes.len().is_multiple_of(work.threads), work };
    let _claim = work.claim(powers.len().saturating_mul(8 * size))?;
    let mut residues: Vec<_> = primes.iter().map(|&q| (q, None)).collect();
    let mut c = PolynomialMatrix::zero(a.rows, b.columns, 1, powers.len());
    for (start, out) in powers.step_by(run).zip(c.words.chunks_mut(run * size)) {
        let skipped = (start + 1).saturating_sub(a.length());
        let window = b.part(skipped..start + out.len() / size);
        let step = |_: &mut (), (q, residue): &mut (u32, Option<Residue>)| {
            let Residue { transform, left, right, values } = match residue {
                Some(residue) => residue,
                None => residue.insert(product.residue(*q, a, b)?),
            };
            product.evaluate(transform, window, right)?;
            product.multiply(transform, [a.rows, a.columns, b.columns], left, right, values)?;
            product.interpolate(transform, values)
        };
        work.for_each(parallel, residues.iter_mut(), || Ok(()), step)?;
        let residues: Vec<_> = residues.iter().filter_map(|(_, residue)| residue.as_ref()).collect();
        Product { parallel, ..product }.combine(&residues, start - skipped, size, out)?;
    }
    Ok(c)
}

/// The steps of a product.
struct Product<'a> {
    f: &'a Galois,
    points: usize,
    parallel: bool,
    work: &'a Work<'a>,
}

/// A product modulo one prime. Values are kept in *strips* of [`LANES`] entries: a row holds one strip at every point.
struct Residue {
    transform: Transform,
    left: Matrix<u32>,
    right: Matrix<u32>,
    values: Matrix<u32>,
}

fn strips(values: &mut Matrix<u32>) -> impl ExactSizeIterator<Item = &mut [Lanes]> + Send {
    let (stride, columns) = (values.stride(), values.columns());
    values.words_mut().chunks_mut(stride).map(move |row| row[..columns].as_chunks_mut().0)
}

/// Cuts a view into pieces of `breadth` columns.
fn pieces<W: Copy>(mut rest: ViewMut<W>, breadth: usize) -> Vec<ViewMut<W>> {
    let mut pieces = Vec::new();
    while rest.columns() > breadth {
        let piece;
        (piece, rest) = rest.split_columns(breadth);
        pieces.push(piece);
    }
    pieces.push(rest);
    pieces
}

impl Product<'_> {
    /// The values of the left factor, and room for the rest.
    fn residue(&self, q: u32, a: Window, b: Window) -> Result<Residue, Halt> {
        let room = |entries: usize| Matrix::zero(entries.div_ceil(LANES), self.points * LANES, self.work);
        let (transform, mut left) = (Transform::new(q, self.points), room(a.size())?);
        self.evaluate(&transform, a, &mut left)?;
        Ok(Residue { transform, left, right: room(b.size())?, values: room(a.rows * b.columns)? })
    }

    fn evaluate(&self, transform: &Transform, m: Window, values: &mut Matrix<u32>) -> Result<(), Halt> {
        let step = |_: &mut (), (strip, values): (usize, &mut [Lanes])| {
            let entries = strip * LANES..m.size().min((strip + 1) * LANES);
            self.f.level.enter(
                #[inline(always)]
                || {
                    values[m.length()..].fill([0; LANES]);
                    for (to, from) in values.iter_mut().zip(m.words.chunks(m.size())) {
                        let from = &from[entries.clone()];
                        match from.first_chunk::<LANES>() {
                            _ if self.f.base.p >> 31 != 0 => {
                                to.iter_mut().zip(from).for_each(|(to, &a)| *to = transform.modulus.reduce(a) as u32)
                            }
                            Some(from) => (0..LANES).for_each(|i| to[i] = from[i] as u32),
                            None => to.iter_mut().zip(from).for_each(|(to, &a)| *to = a as u32),
                        }
                    }
                    transform.forward(values);
                },
            );
            Ok(())
        };
        self.work.for_each(self.parallel, strips(values).enumerate(), || Ok(()), step)
    }

    fn multiply(
        &self,
        transform: &Transform,
        shape: [usize; 3],
        a: &Matrix<u32>,
        b: &Matrix<u32>,
        c: &mut Matrix<u32>,
    ) -> Result<(), Halt> {
        let counts = [a.rows(), b.rows(), c.rows()];
        let breadth = PIECE.div_ceil(size_of::<Lanes>() * counts.iter().sum::<usize>());
        let start = || Ok(counts.map(|count| vec![0; (count + 1) * LANES + 3 * shape[1].max(shape[2])]));
        let step = |[x, y, sums]: &mut [Vec<u64>; 3], (piece, mut c): (usize, ViewMut<u32>)| {
            let mut z = vec![[0; LANES]; c.rows()];
            self.f.level.enter(
                #[inline(always)]
                || {
                    for offset in 0..c.columns() / LANES {
                        let point = piece * breadth + offset;
                        for (values, wide) in [(a, &mut *x), (b, &mut *y)] {
                            for (strip, to) in wide.as_chunks_mut::<LANES>().0[..values.rows()].iter_mut().enumerate() {
                                let from: Lanes = values.row(strip).as_chunks().0[point];
                                (0..LANES).for_each(|i| to[i] = from[i].into());
                            }
                        }
                        transform.multiply(shape, x, y, sums, z.as_flattened_mut());
                        (0..c.rows()).for_each(|strip| c.row(strip).as_chunks_mut().0[offset] = z[strip]);
                    }
                },
            );
            Ok(())
        };
        self.work.for_each(self.parallel, pieces(c.view_mut(), breadth * LANES).into_iter().enumerate(), start, step)
    }

    fn interpolate(&self, transform: &Transform, values: &mut Matrix<u32>) -> Result<(), Halt> {
        let backward = |_: &mut (), values: &mut [Lanes]| {
            self.f.level.enter(
                #[inline(always)]
                || transform.backward(values),
            );
            Ok(())
        };
        self.work.for_each(self.parallel, strips(values), || Ok(()), backward)
    }

    /// Writes the coefficients from `first` on, each of `size` entries, by Garner's digits v₀ + v₁q₀ + v₂q₀q₁ + ….
    fn combine(&self, residues: &[&Residue], first: usize, size: usize, out: &mut [u64]) -> Result<(), Halt> {
        let base = self.f.base;
        let radix = |i: usize, modulus: &crate::field::Modulus| {
            residues[..i]
                .iter()
                .fold(1, |product, other| modulus.mul(product, modulus.reduce(other.transform.q.into())))
        };
        // Digit i is a combination of the value modulo q_i and the earlier digits.
        let factors = |(i, residue): (usize, &&Residue)| {
            let Transform { q, modulus, .. } = &residue.transform;
            let (inverse, scale) = (modulus.inv(radix(i, modulus)), modulus.reduce((1 << 32) / self.points as u64));
            let earlier = (0..i).map(|j| modulus.neg(radix(j, modulus)));
            earlier.chain([scale]).map(|c| Factor::new(modulus.mul(c, inverse), *q)).collect::<Vec<_>>()
        };
        let factors: Vec<_> = residues.iter().enumerate().map(factors).collect();
        let radices: Vec<_> = (0..residues.len()).map(|i| radix(i, &base)).collect();
        let step = |digits: &mut Vec<[u32; RUN * LANES]>, (run, out): (usize, &mut [u64])| {
            let (start, length) = ((first + run * RUN) * LANES, out.len() / size * LANES);
            self.f.level.enter(
                #[inline(always)]
                || {
                    for strip in 0..size.div_ceil(LANES) {
                        for (i, Residue { transform, values, .. }) in residues.iter().enumerate() {
                            let ((earlier, own), q, scale) = (digits.split_at_mut(i), transform.q, factors[i][i]);
                            let own = &mut own[0][..length];
                            own.iter_mut()
                                .zip(&values.row(strip)[start..])
                                .for_each(|(to, &a)| *to = fold(scale.times(a, q), q));
                            earlier
                                .iter()
                                .zip(&factors[i])
                                .for_each(|(digits, &factor)| add_multiple(own, factor, digits, q));
                        }
                        let rows =
                            out.chunks_mut(size).map(|row| &mut row[strip * LANES..size.min((strip + 1) * LANES)]);
                        if base.p >> 31 != 0 {
                            for (power, row) in rows.enumerate() {
                                for (digits, &radix) in digits.iter().zip(&radices) {
                                    let terms = row.iter_mut().zip(&digits[power * LANES..]);
                                    terms
                                        .for_each(|(sum, &digit)| *sum = base.add(*sum, base.mul(digit.into(), radix)));
                                }
                            }
                            continue;
                        }
                        let ((sums, later), p) = (digits.split_at_mut(1), base.p as u32);
                        let (sums, one) = (&mut sums[0][..length], Factor::new(1, p));
                        sums.iter_mut().for_each(|a| *a = fold(one.times(*a, p), p));
                        for (digits, &radix) in later.iter().zip(&radices[1..]) {
                            add_multiple(sums, Factor::new(radix, p), digits, p);
                        }
                        for (row, sums) in rows.zip(sums.as_chunks::<LANES>().0) {
                            match row.first_chunk_mut::<LANES>() {
                                Some(to) => (0..LANES).for_each(|i| to[i] = sums[i].into()),
                                None => row.iter_mut().zip(sums).for_each(|(to, &sum)| *to = sum.into()),
                            }
                        }
                    }
                },
            );
            Ok(())
        };
        let start = || Ok(vec![[0; RUN * LANES]; residues.len()]);
        self.work.for_each(self.parallel, out.chunks_mut(RUN * size).enumerate(), start, step)
    }
}

#[inline(always)]
fn add_multiple(sums: &mut [u32], factor: Factor, terms: &[u32], q: u32) {
    sums.iter_mut().zip(terms).for_each(|(sum, &a)| *sum = fold(sum.wrapping_add(fold(factor.times(a, q), q)), q));
}
