//! Extensions of small characteristic, with all coefficients of an element in one word.
//!
//! Sums of words are cheap and products are not. So a product tabulates the multiples of each row of
//! b by every polynomial with a few consecutive coefficients, and adds up rows of these tables.

use super::{AnyEngine, Engine, Level, View, ViewMut, Word, is_zero};
use crate::Galois;
use crate::field::Representation;

/// The rows of tables in use at one time; they fill most of the first-level cache.
const TABLE_ROWS: usize = 208;
/// The most rows of a that share one set of tables.
const BATCH: usize = 1024;

/// The engine, where it beats a product over the prime field.
pub(super) fn engine(f: &Galois) -> Option<AnyEngine> {
    fn boxed<W: Word, const N: usize>(f: &Galois, bits: u32) -> Box<dyn Engine<W>> {
        match f.characteristic() {
            2 => Box::new(Tables::<W, N, false>::new(f, bits)),
            _ => Box::new(Tables::<W, N, true>::new(f, bits)),
        }
    }
    let bits = match &f.representation {
        Representation::Binary(_) => 1,
        _ if f.characteristic() > 7 || f.degree() < 3 => return None,
        Representation::Zech(zech) => zech.layout.bits,
        Representation::Packed(layout) => layout.bits,
        _ => return None,
    };
    Some(match bits as usize * f.degree() {
        ..=16 => AnyEngine::Short(boxed::<u16, 64>(f, bits)),
        17..=32 => AnyEngine::Medium(boxed::<u32, 32>(f, bits)),
        _ => AnyEngine::Long(boxed::<u64, 16>(f, bits)),
    })
}

/// Two cache lines of elements.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Strip<W, const N: usize>([W; N]);

impl<W: Word, const N: usize> Strip<W, N> {
    const ZERO: Self = Strip([W::ZERO; N]);

    /// The first words of a slice, padded with zeros.
    #[inline(always)]
    fn read(words: &[W]) -> Self {
        if let Some(words) = words.first_chunk() {
            return Strip(*words);
        }
        let mut strip = Self::ZERO;
        strip.0[..words.len()].copy_from_slice(words);
        strip
    }

    #[inline(always)]
    fn write(self, words: &mut [W]) {
        match words.first_chunk_mut() {
            Some(words) => *words = self.0,
            None => words.copy_from_slice(&self.0[..words.len()]),
        }
    }
}

/// Arithmetic on words. In odd characteristic each coefficient has a spare top bit.
#[derive(Clone, Copy)]
struct Layout<W, const ODD: bool> {
    bits: u32,
    degree: u32,
    /// In every coefficient: p; the spare bit; and their difference.
    moduli: W,
    spares: W,
    gaps: W,
    /// The bits of all coefficients but the last.
    lower: W,
    /// 2^t·x^degree.
    overflow: [W; 3],
}

impl<W: Word, const ODD: bool> Layout<W, ODD> {
    #[inline(always)]
    fn add_words(&self, a: W, b: W) -> W {
        if !ODD {
            return a ^ b;
        }
        let sum = a.plus(b);
        let large = sum.plus(self.gaps) & self.spares;
        sum.minus(large.minus(large >> (self.bits - 1)) & self.moduli)
    }

    /// The number of bits that a reduced coefficient may use.
    #[inline(always)]
    fn used_bits(&self) -> u32 {
        if ODD { self.bits - 1 } else { 1 }
    }

    #[inline(always)]
    fn add<const N: usize>(&self, mut a: Strip<W, N>, b: &Strip<W, N>) -> Strip<W, N> {
        for (a, &b) in a.0.iter_mut().zip(&b.0) {
            *a = self.add_words(*a, b);
        }
        a
    }

    #[inline(always)]
    fn neg<const N: usize>(&self, mut a: Strip<W, N>) -> Strip<W, N> {
        if ODD {
            for a in &mut a.0 {
                *a = self.add_words(self.moduli.minus(*a), W::ZERO);
            }
        }
        a
    }

    #[inline(always)]
    fn times_x<const N: usize>(&self, a: Strip<W, N>) -> Strip<W, N> {
        let mut product = a;
        for word in &mut product.0 {
            *word = (*word & self.lower) << self.bits;
        }
        for bit in 0..self.used_bits() {
            let (at, overflow) = (self.bits * (self.degree - 1) + bit, self.overflow[bit as usize]);
            for (word, &a) in product.0.iter_mut().zip(&a.0) {
                *word = self.add_words(*word, W::ZERO.minus(a >> at & W::truncate(1)) & overflow);
            }
        }
        product
    }
}

struct Tables<W, const N: usize, const ODD: bool> {
    field: Galois,
    level: Level,
    layout: Layout<W, ODD>,
}

impl<W: Word, const N: usize, const ODD: bool> Tables<W, N, ODD> {
    fn new(field: &Galois, bits: u32) -> Self {
        let (p, degree) = (field.characteristic(), field.degree() as u32);
        let ones: u64 = (0..degree).map(|i| 1 << (i * bits)).sum();
        let overflow = [1, 2, 4]
            .map(|scale| W::truncate(field.ring.tail.iter().map(|&(i, c)| (c * scale % p) << (i as u32 * bits)).sum()));
        let layout = Layout {
            bits,
            degree,
            moduli: W::truncate(ones.wrapping_mul(p)),
            spares: W::truncate(ones << (bits - 1)),
            gaps: W::truncate((ones << (bits - 1)).wrapping_sub(ones.wrapping_mul(p))),
            lower: W::truncate((1 << (bits * (degree - 1))) - 1),
            overflow,
        };
        Tables { field: field.clone(), level: field.level, layout }
    }

    /// The number whose digits in base p are `count` coefficients, from the `first` on.
    #[inline(always)]
    fn digits(&self, word: W, first: u32, count: u32) -> u64 {
        let (word, bits) = (word.into() >> (first * self.layout.bits), self.layout.bits);
        if !ODD {
            return word & ((1 << count) - 1);
        }
        (0..count).rev().fold(0, |sum, i| sum * self.field.characteristic() + (word >> (i * bits) & ((1 << bits) - 1)))
    }

    /// c −= a·b for at most `BATCH` rows.
    #[inline(always)]
    fn batch(&self, mut c: ViewMut<W>, a: View<W>, b: View<W>) {
        let (layout, p) = (self.layout, self.field.characteristic() as usize);
        let rows: Vec<usize> = (0..a.rows()).filter(|&row| !is_zero(a.row(row))).collect();
        if rows.is_empty() {
            return;
        }
        // A table for `span` coefficients costs its length to build, and one sum for each row.
        let spans = (1..=layout.degree.min(5)).filter(|&span| p.pow(span) < 50);
        let cost = |&span: &u32| (2 * p.pow(span) + rows.len()) * layout.degree.div_ceil(span) as usize;
        let span = spans.min_by_key(cost).unwrap_or(1);
        let (size, groups) = (p.pow(span), layout.degree.div_ceil(span) as usize);
        let (count, round) = (b.rows() * groups, (TABLE_ROWS / size).min(b.rows() * groups));

        // The table rows that each row of a selects, round by round.
        let mut selected = vec![0u8; count.next_multiple_of(round) * rows.len()];
        for (i, &row) in rows.iter().enumerate() {
            let (mut at, mut table) = (i * round, 0);
            for &word in a.row(row) {
                let mut first = 0;
                while first < layout.degree {
                    let digits = self.digits(word, first, span.min(layout.degree - first));
                    selected[at + table] = (table * size + (digits as usize).min(size - 1)) as u8;
                    (first, table) = (first + span, table + 1);
                    if table == round {
                        (at, table) = (at + round * rows.len(), 0);
                    }
                }
            }
        }

        let mut tables = vec![Strip::<W, N>::ZERO; round * size];
        let mut sums = vec![Strip::ZERO; rows.len()];
        for left in (0..b.columns()).step_by(N) {
            for (sum, &row) in sums.iter_mut().zip(&rows) {
                *sum = Strip::read(&c.row(row)[left..]);
            }
            let (mut multiple, mut source, mut power) = (Strip::ZERO, 0, layout.degree);
            for (index, selected) in selected.chunks_exact(round * rows.len()).enumerate() {
                for table in tables.chunks_exact_mut(size).take(count - index * round) {
                    if power == layout.degree {
                        (multiple, source, power) = (layout.neg(Strip::read(&b.row(source)[left..])), source + 1, 0);
                    }
                    let mut filled = 1;
                    while filled < size && power < layout.degree {
                        for at in filled..filled * p {
                            table[at] = layout.add(table[at - filled], &multiple);
                        }
                        (multiple, power, filled) = (layout.times_x(multiple), power + 1, filled * p);
                    }
                }
                for (sum, selected) in sums.iter_mut().zip(selected.chunks_exact(round)) {
                    let mut total = *sum;
                    for &at in selected {
                        // Otherwise the compiler may vectorise across the selections, with gathers.
                        std::hint::black_box(());
                        // SAFETY: a selection is a table's start plus digits below its size.
                        total = layout.add(total, unsafe { tables.get_unchecked(usize::from(at)) });
                    }
                    *sum = total;
                }
            }
            for (sum, &row) in sums.iter().zip(&rows) {
                sum.write(&mut c.row(row)[left..]);
            }
        }
    }
}

impl<W: Word, const N: usize, const ODD: bool> Engine<W> for Tables<W, N, ODD> {
    fn cost(&self) -> usize {
        (self.layout.degree as usize * size_of::<W>() * if ODD { 4 } else { 1 }).div_ceil(5)
    }

    fn import(&self, from: &[u64], to: &mut [W]) {
        let pairs = to.iter_mut().zip(from);
        match &self.field.representation {
            Representation::Zech(zech) => {
                pairs.for_each(|(to, &from)| *to = W::truncate(zech.to_packed[from as usize].into()));
            }
            _ => pairs.for_each(|(to, &from)| *to = W::truncate(from)),
        }
    }

    fn export(&self, from: &[W], to: &mut [u64]) {
        for (to, &from) in to.iter_mut().zip(from) {
            *to = match &self.field.representation {
                Representation::Zech(zech) if from != W::ZERO => {
                    zech.from_digits[self.digits(from, 0, self.layout.degree) as usize].into()
                }
                _ => from.into(),
            };
        }
    }

    fn subtract_product(&self, mut c: ViewMut<W>, a: View<W>, b: View<W>) {
        assert!(c.rows() == a.rows() && a.columns() == b.rows() && c.columns() == b.columns());
        self.level.enter(
            #[inline(always)]
            || {
                for top in (0..a.rows()).step_by(BATCH) {
                    for left in (0..b.rows()).step_by(256) {
                        let (rows, inner) = (top..a.rows().min(top + BATCH), left..b.rows().min(left + 256));
                        let c = c.reborrow().part(rows.clone(), 0..b.columns());
                        self.batch(c, a.part(rows, inner.clone()), b.part(inner, 0..b.columns()));
                    }
                }
            },
        );
    }

    /// Horner's rule in x, and within each coefficient in 2.
    fn subtract_rows(&self, out: &mut [W], factors: &[W], offsets: &[usize], source: &[W]) {
        let layout = self.layout;
        self.level.enter(
            #[inline(always)]
            || {
                for left in (0..out.len()).step_by(N) {
                    for (factors, offsets) in factors.chunks(64).zip(offsets.chunks(64)) {
                        let mut sum = Strip::<W, N>::ZERO;
                        for power in (0..layout.degree).rev() {
                            let mut part = Strip::ZERO;
                            for bit in (0..layout.used_bits()).rev() {
                                part = layout.add(part, &{ part });
                                let mut terms = 0u64;
                                for (term, &factor) in factors.iter().enumerate() {
                                    terms |= (factor.into() >> (power * layout.bits + bit) & 1) << term;
                                }
                                while terms != 0 {
                                    let offset = offsets[terms.trailing_zeros() as usize];
                                    part = layout.add(part, &Strip::read(&source[offset + left..]));
                                    terms &= terms - 1;
                                }
                            }
                            sum = layout.add(layout.times_x(sum), &part);
                        }
                        layout.add(layout.neg(sum), &Strip::read(&out[left..])).write(&mut out[left..]);
                    }
                }
            },
        );
    }
}
