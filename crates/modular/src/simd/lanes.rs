//! Products modulo a prime with delayed reduction, for any kind of vector.
#![allow(unsafe_op_in_unsafe_fn, clippy::needless_range_loop)]

use super::{Engine, View, ViewMut, Word, is_zero};
use std::mem::MaybeUninit;

/// The most products that are summed before a full reduction.
pub(super) const LONGEST_SUM: usize = 512;

/// Vectors of residues and of unreduced sums.
///
/// The unsafe methods may be called only inside [`enter`](Self::enter), with pointers that are
/// valid for `count` words, where `count` is at most `COUNT`.
pub(super) trait Lanes: Copy + Send + Sync {
    type Word: Word;
    type Vector: Copy;
    type Sum: Copy;
    /// The number of lanes.
    const COUNT: usize;
    /// The number of products, 1 or 2, that `multiply_add` adds to a lane.
    const DEPTH: usize = 1;
    /// The number of vectors, 1 to 4, across a tile of sums.
    const ACROSS: usize;
    /// See [`Engine::cost`].
    const COST: usize;

    /// How many products may be added to a sum that is zero or folded; at least `DEPTH`.
    fn period(&self) -> usize;
    fn import(&self, residue: u64) -> Self::Word;
    fn export(&self, word: Self::Word) -> u64;
    /// Runs an inlined closure, compiled for the instructions of these vectors.
    fn enter(&self, work: impl FnOnce());

    unsafe fn zero() -> Self::Sum;
    /// One word in each lane; lanes past `count` are zero.
    unsafe fn load(from: *const Self::Word, count: usize) -> Self::Vector;
    /// For depth 2, the words of both vectors in each lane.
    #[inline(always)]
    unsafe fn interleave(first: Self::Vector, _second: Self::Vector) -> Self::Vector {
        first
    }
    /// The word in every lane, with zero as the second for depth 2.
    unsafe fn splat(word: Self::Word) -> Self::Vector;
    /// `DEPTH` words in every lane.
    #[inline(always)]
    unsafe fn splat_deep(from: *const Self::Word) -> Self::Vector {
        Self::splat(*from)
    }
    unsafe fn multiply_add(sum: Self::Sum, a: Self::Vector, b: Self::Vector) -> Self::Sum;
    /// A smaller sum with the same residues.
    #[inline(always)]
    unsafe fn fold(&self, sum: Self::Sum) -> Self::Sum {
        sum
    }
    /// Subtracts the sum from words in memory, and reduces them.
    unsafe fn subtract(&self, sum: Self::Sum, from: *mut Self::Word, count: usize);
}

/// The items of [`Lanes`] for signed residues, in a type that wraps its `p` and `period`.
macro_rules! signed_residues {
    ($word:ty, $signed:ty) => {
        type Word = $word;
        #[inline(always)]
        fn period(&self) -> usize {
            self.0.period
        }
        #[inline(always)]
        fn import(&self, residue: u64) -> $word {
            let (residue, p) = (residue as $signed, self.0.p as $signed);
            (if residue > p / 2 { residue - p } else { residue }) as $word
        }
        #[inline(always)]
        fn export(&self, word: $word) -> u64 {
            word.min(word.wrapping_add(self.0.p as $word)).into()
        }
    };
}

/// `count` words and then zeros, for instruction sets without masks.
#[inline(always)]
pub(super) unsafe fn read_padded<W: Word, const N: usize>(from: *const W, count: usize) -> [W; N] {
    if count == N {
        return from.cast::<[W; N]>().read();
    }
    let mut words = [W::ZERO; N];
    words.as_mut_ptr().copy_from_nonoverlapping(from, count);
    words
}

/// Writes the first `count` words.
#[inline(always)]
pub(super) unsafe fn write_first<W: Word, const N: usize>(words: [W; N], to: *mut W, count: usize) {
    if count == N { to.cast::<[W; N]>().write(words) } else { to.copy_from_nonoverlapping(words.as_ptr(), count) }
}

/// The engine of a prime field. A tile of sums has `DOWN` rows.
pub(super) struct Prime<L, const DOWN: usize>(pub L);

impl<L: Lanes, const DOWN: usize> Prime<L, DOWN> {
    const TILE: usize = L::COUNT * L::ACROSS;
    /// A block of the right factor has this many rows and columns, and stays in the second-level cache.
    const INNER: usize = LONGEST_SUM / 2 * L::DEPTH;
    const OUTER: usize = if size_of::<L::Vector>() == 64 { 6 } else { 12 } * Self::TILE;

    /// Lays out the nonzero tiles of `b` in the order they are read, and lists their first columns.
    #[inline(always)]
    unsafe fn pack(b: View<L::Word>, packed: *mut L::Vector, tiles: &mut Vec<usize>) {
        let steps = b.rows().div_ceil(L::DEPTH);
        tiles.clear();
        for start in (0..b.columns()).step_by(Self::TILE) {
            let end = b.columns().min(start + Self::TILE);
            if (0..b.rows()).all(|row| is_zero(&b.row(row)[start..end])) {
                continue;
            }
            let mut to = packed.add(tiles.len() * steps * L::ACROSS);
            tiles.push(start);
            for step in 0..steps {
                let first = b.row(step * L::DEPTH).as_ptr();
                // A missing last row meets zeros in the left factor.
                let second = b.row((b.rows() - 1).min(step * L::DEPTH + 1)).as_ptr();
                for vector in 0..L::ACROSS {
                    let at = start + vector * L::COUNT;
                    if at < end {
                        let count = L::COUNT.min(end - at);
                        to.write(L::interleave(L::load(first.add(at), count), L::load(second.add(at), count)));
                    }
                    to = to.add(1);
                }
            }
        }
    }

    /// Subtracts a tile of the product from the words at `columns` of the rows `c`.
    #[inline(always)]
    unsafe fn tile<const N: usize>(
        &self,
        c: &[*mut L::Word],
        columns: std::ops::Range<usize>,
        a: *const L::Word,
        b: *const L::Vector,
        steps: usize,
    ) {
        let lanes = self.0;
        let mut sums = [[L::zero(); N]; DOWN];
        let mut step = 0;
        loop {
            let end = steps.min(step + lanes.period() / L::DEPTH);
            while step < end {
                let right = b.add(step * L::ACROSS).cast::<[L::Vector; N]>().read();
                for i in 0..DOWN {
                    let left = L::splat_deep(a.add(i * LONGEST_SUM + step * L::DEPTH));
                    for j in 0..N {
                        sums[i][j] = L::multiply_add(sums[i][j], left, right[j]);
                    }
                }
                step += 1;
            }
            if step == steps {
                break;
            }
            for i in 0..DOWN {
                for j in 0..N {
                    sums[i][j] = lanes.fold(sums[i][j]);
                }
            }
        }
        // The copy lets `sums` live in registers, though the last loop is not unrolled.
        let mut finished = [[L::zero(); N]; DOWN];
        for i in 0..DOWN {
            for j in 0..N {
                finished[i][j] = sums[i][j];
            }
        }
        for (row, sums) in c.iter().zip(&finished) {
            self.finish(sums, row.add(columns.start), columns.len());
        }
    }

    /// Subtracts `N` sums from `count` words, which reach into the last of them.
    #[inline(always)]
    unsafe fn finish<const N: usize>(&self, sums: &[L::Sum; N], from: *mut L::Word, count: usize) {
        for j in 0..N - 1 {
            self.0.subtract(sums[j], from.add(j * L::COUNT), L::COUNT);
        }
        self.0.subtract(sums[N - 1], from.add((N - 1) * L::COUNT), count - (N - 1) * L::COUNT);
    }

    /// c −= a·b for one block of b. Zero rows of a and zero tiles of b cost nothing.
    #[inline(always)]
    unsafe fn block(&self, mut c: ViewMut<L::Word>, a: View<L::Word>, packed: *const L::Vector, tiles: &[usize]) {
        let (inner, steps) = (a.columns(), a.columns().div_ceil(L::DEPTH));
        let mut left = MaybeUninit::<[[L::Word; LONGEST_SUM]; DOWN]>::uninit();
        let left = left.as_mut_ptr().cast::<L::Word>();
        for i in 0..DOWN {
            left.add(i * LONGEST_SUM).write_bytes(0, steps * L::DEPTH);
        }
        let mut targets = [std::ptr::null_mut(); DOWN];
        let mut row = 0;
        while row < a.rows() {
            let mut count = 0;
            while count < DOWN && row < a.rows() {
                if row + DOWN < a.rows() {
                    prefetch(a.row(row + DOWN));
                }
                if !is_zero(a.row(row)) {
                    left.add(count * LONGEST_SUM).copy_from_nonoverlapping(a.row(row).as_ptr(), inner);
                    targets[count] = c.pointer(row);
                    count += 1;
                }
                row += 1;
            }
            for (index, &start) in tiles.iter().enumerate().take_while(|_| count > 0) {
                let (columns, rows) = (start..c.columns().min(start + Self::TILE), &targets[..count]);
                let b = packed.add(index * steps * L::ACROSS);
                for target in rows {
                    prefetch(std::slice::from_raw_parts(target.add(start), columns.len()));
                }
                match columns.len().div_ceil(L::COUNT) {
                    4 if L::ACROSS >= 4 => self.tile::<4>(rows, columns, left, b, steps),
                    3 if L::ACROSS >= 3 => self.tile::<3>(rows, columns, left, b, steps),
                    2 if L::ACROSS >= 2 => self.tile::<2>(rows, columns, left, b, steps),
                    _ => self.tile::<1>(rows, columns, left, b, steps),
                }
            }
        }
    }

    /// Subtracts the multiples of rows from `count` words, which reach into the `N`th vector.
    #[inline(always)]
    unsafe fn strip<const N: usize>(
        &self,
        out: *mut L::Word,
        count: usize,
        factors: &[L::Word],
        row: impl Fn(usize) -> *const L::Word,
    ) {
        let mut sums = [L::zero(); N];
        let mut room = self.0.period();
        for (term, &factor) in factors.iter().enumerate() {
            if room == 0 {
                room = self.0.period();
                for j in 0..N {
                    sums[j] = self.0.fold(sums[j]);
                }
            }
            room -= 1;
            let (factor, row) = (L::splat(factor), row(term));
            for j in 0..N {
                let count = if j + 1 < N { L::COUNT } else { count - j * L::COUNT };
                sums[j] = L::multiply_add(sums[j], factor, L::load(row.add(j * L::COUNT), count));
            }
        }
        self.finish(&sums, out, count);
    }

    /// Subtracts from `out` each factor times its row, which must be as long as `out`.
    #[inline(always)]
    unsafe fn combine(&self, out: &mut [L::Word], factors: &[L::Word], row: impl Fn(usize) -> *const L::Word) {
        for (chunk, factors) in factors.chunks(LONGEST_SUM).enumerate() {
            let mut at = 0;
            while at < out.len() {
                let (to, rest) = (out.as_mut_ptr().add(at), out.len() - at);
                let row = |term| row(chunk * LONGEST_SUM + term).add(at);
                if rest >= 4 * L::COUNT {
                    self.strip::<4>(to, 4 * L::COUNT, factors, row);
                    at += 4 * L::COUNT;
                } else if rest > L::COUNT {
                    self.strip::<2>(to, rest.min(2 * L::COUNT), factors, row);
                    at += 2 * L::COUNT;
                } else {
                    self.strip::<1>(to, rest, factors, row);
                    at += L::COUNT;
                }
            }
        }
    }
}

#[inline(always)]
fn prefetch<W>(words: &[W]) {
    #[cfg(target_arch = "x86_64")]
    for line in words.chunks(64 / size_of::<W>()) {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        // SAFETY: a prefetch reads nothing, and every x86-64 processor has it.
        unsafe { _mm_prefetch::<_MM_HINT_T0>(line.as_ptr().cast()) };
    }
    let _ = words;
}

impl<L: Lanes, const DOWN: usize> Engine<L::Word> for Prime<L, DOWN> {
    fn cost(&self) -> usize {
        L::COST
    }

    fn import(&self, from: &[u64], to: &mut [L::Word]) {
        let lanes = self.0;
        lanes.enter(
            #[inline(always)]
            move || to.iter_mut().zip(from).for_each(|(to, &from)| *to = lanes.import(from)),
        );
    }

    fn export(&self, from: &[L::Word], to: &mut [u64]) {
        let lanes = self.0;
        lanes.enter(
            #[inline(always)]
            move || to.iter_mut().zip(from).for_each(|(to, &from)| *to = lanes.export(from)),
        );
    }

    fn subtract_product(&self, mut c: ViewMut<L::Word>, a: View<L::Word>, b: View<L::Word>) {
        let (rows, inner, columns) = (a.rows(), b.rows(), b.columns());
        assert!(c.rows() == rows && a.columns() == inner && c.columns() == columns);
        if rows <= 2 || inner <= 2 {
            return self.0.enter(
                #[inline(always)]
                || {
                    for row in 0..rows {
                        if !is_zero(a.row(row)) {
                            // SAFETY: the rows of b are as long as those of c.
                            unsafe { self.combine(c.row(row), a.row(row), |term| b.row(term).as_ptr()) };
                        }
                    }
                },
            );
        }
        let depth = inner.div_ceil(inner.div_ceil(Self::INNER)).next_multiple_of(32).min(inner);
        let breadth = columns.div_ceil(columns.div_ceil(Self::OUTER).max(1)).max(1).next_multiple_of(Self::TILE);
        let mut packed = Vec::<L::Vector>::with_capacity(depth.div_ceil(L::DEPTH) * breadth / L::COUNT);
        let mut tiles = Vec::new();
        self.0.enter(
            #[inline(always)]
            || {
                for left in (0..columns).step_by(breadth) {
                    for top in (0..inner).step_by(depth) {
                        let (across, down) = (left..columns.min(left + breadth), top..inner.min(top + depth));
                        // SAFETY: `packed` has room for a block, which has at most `LONGEST_SUM` rows.
                        unsafe {
                            Self::pack(b.part(down.clone(), across.clone()), packed.as_mut_ptr(), &mut tiles);
                            if !tiles.is_empty() {
                                let c = c.reborrow().part(0..rows, across);
                                self.block(c, a.part(0..rows, down), packed.as_ptr(), &tiles);
                            }
                        }
                    }
                }
            },
        );
    }

    fn subtract_rows(&self, out: &mut [L::Word], factors: &[L::Word], offsets: &[usize], source: &[L::Word]) {
        assert!(factors.len() == offsets.len());
        assert!(offsets.iter().all(|&offset| source.len().checked_sub(offset).is_some_and(|rest| rest >= out.len())));
        self.0.enter(
            #[inline(always)]
            // SAFETY: each factor has an offset, and each row lies in `source`.
            || unsafe { self.combine(out, factors, |term| source.as_ptr().add(*offsets.get_unchecked(term))) },
        );
    }
}
