//! Any extension, on the engine of its prime field. An element is its coefficients side by side.
//!
//! A row of a, read over the prime field, lists the factors of the rows x^i·b_j. So a product over
//! the extension is one product over the prime field, with b expanded to those rows.

use super::{Engine, View, ViewMut, Word};
use crate::Galois;

pub(super) struct Extension<W> {
    field: Galois,
    prime: Box<dyn Engine<W>>,
    degree: usize,
    /// The nonzero lower coefficients of the modulus, and how far each lies below the last.
    factors: Vec<W>,
    offsets: Vec<usize>,
    minus_one: W,
}

impl<W: Word> Extension<W> {
    pub fn new(field: &Galois, prime: Box<dyn Engine<W>>) -> Self {
        let degree = field.degree();
        let import = |residue| {
            let mut word = [W::ZERO];
            prime.import(&[residue], &mut word);
            word[0]
        };
        let terms = field.modulus()[..degree].iter().enumerate().filter(|(_, c)| **c != 0);
        let (factors, offsets) = terms.map(|(i, &c)| (import(c), degree - 1 - i)).unzip();
        let minus_one = import(field.characteristic() - 1);
        Extension { field: field.clone(), prime, degree, factors, offsets, minus_one }
    }

    /// Multiplies a row by x. `tops` is `degree` words longer, and zero but for last coefficients.
    fn times_x(&self, row: &mut [W], tops: &mut [W]) {
        let (degree, length) = (self.degree, row.len());
        for last in (degree - 1..length).step_by(degree) {
            tops[last] = std::mem::replace(&mut row[last], W::ZERO);
        }
        if length > 0 {
            row.copy_within(..length - 1, 1);
            row[0] = W::ZERO;
        }
        self.prime.subtract_rows(row, &self.factors, &self.offsets, tops);
    }
}

impl<W: Word> Engine<W> for Extension<W> {
    fn width(&self) -> usize {
        self.degree
    }

    fn cost(&self) -> usize {
        self.prime.cost() * self.degree * self.degree
    }

    fn import(&self, from: &[u64], to: &mut [W]) {
        let mut coefficients = vec![0; to.len()];
        for (element, out) in from.chunks(self.field.width()).zip(coefficients.chunks_mut(self.degree)) {
            self.field.decode(element, out);
        }
        self.prime.import(&coefficients, to);
    }

    fn export(&self, from: &[W], to: &mut [u64]) {
        let mut coefficients = vec![0; from.len()];
        self.prime.export(from, &mut coefficients);
        for (element, out) in coefficients.chunks(self.degree).zip(to.chunks_mut(self.field.width())) {
            self.field.encode(element, out);
        }
    }

    fn subtract_product(&self, mut c: ViewMut<W>, a: View<W>, b: View<W>) {
        let degree = self.degree;
        let (depth, breadth) = ((512 / degree).clamp(1, b.rows().max(1)), (384 / degree).max(1) * degree);
        let longest = breadth.min(b.columns());
        let mut expanded = vec![W::ZERO; depth * degree * longest];
        let mut tops = vec![W::ZERO; longest + degree];
        for left in (0..b.columns()).step_by(breadth) {
            let length = breadth.min(b.columns() - left);
            for top in (0..b.rows()).step_by(depth) {
                let inner = top * degree..b.rows().min(top + depth) * degree;
                for at in 0..inner.len() {
                    let (before, rest) = expanded.split_at_mut(at * length);
                    if at % degree == 0 {
                        rest[..length].copy_from_slice(&b.row(top + at / degree)[left..][..length]);
                    } else {
                        rest[..length].copy_from_slice(&before[(at - 1) * length..]);
                        self.times_x(&mut rest[..length], &mut tops);
                    }
                }
                let (b, c) = (View::new(&expanded, inner.len(), length, length), c.reborrow());
                self.prime.subtract_product(c.part(0..a.rows(), left..left + length), a.part(0..a.rows(), inner), b);
            }
        }
    }

    /// Horner's rule in x.
    fn subtract_rows(&self, out: &mut [W], factors: &[W], offsets: &[usize], source: &[W]) {
        let mut scratch = vec![W::ZERO; 2 * out.len() + offsets.len() + self.degree];
        let (sum, rest) = scratch.split_at_mut(out.len());
        let (digits, tops) = rest.split_at_mut(offsets.len());
        for power in (0..self.degree).rev() {
            for (digit, factor) in digits.iter_mut().zip(factors.chunks(self.degree)) {
                *digit = factor[power];
            }
            self.prime.subtract_rows(sum, digits, offsets, source);
            if power > 0 {
                self.times_x(sum, tops);
            }
        }
        self.prime.subtract_rows(out, &[self.minus_one], &[0], sum);
    }
}
