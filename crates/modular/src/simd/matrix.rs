//! Zeroed matrices whose rows start on cache lines.

use super::{View, ViewMut, Word};
use crate::Halt;
use crate::work::{Claim, Work};
use std::alloc::{Layout, alloc_zeroed};

const LINE: usize = 64;

/// A matrix of words, counted against the memory limit while it lives.
pub(crate) struct Matrix<W> {
    words: Vec<W>,
    offset: usize,
    rows: usize,
    columns: usize,
    stride: usize,
    _claim: Claim,
}

impl<W: Word> Matrix<W> {
    pub fn zero(rows: usize, columns: usize, work: &Work) -> Result<Self, Halt> {
        let line = LINE / size_of::<W>();
        // With an odd number of lines in a row, a column spreads over all cache sets.
        let stride = match columns.div_ceil(line) {
            _ if 2 * columns <= line => columns,
            lines @ ..8 => lines * line,
            lines => (lines | 1) * line,
        };
        let length = rows.saturating_mul(stride).saturating_add(line);
        let bytes = length.saturating_mul(size_of::<W>());
        let claim = work.claim(bytes)?;
        let words = zeroed::<W>(length).ok_or(Halt::Memory { bytes: bytes as u64 })?;
        let offset = words.as_ptr().addr().wrapping_neg() % LINE / size_of::<W>();
        Ok(Matrix { words, offset, rows, columns, stride, _claim: claim })
    }

    pub fn rows(&self) -> usize {
        self.rows
    }

    pub fn columns(&self) -> usize {
        self.columns
    }

    pub fn stride(&self) -> usize {
        self.stride
    }

    /// All rows, with their padding.
    #[inline]
    pub fn words_mut(&mut self) -> &mut [W] {
        &mut self.words[self.offset..][..self.rows * self.stride]
    }

    #[inline]
    pub fn row(&self, row: usize) -> &[W] {
        &self.words[self.offset + row * self.stride..][..self.columns]
    }

    #[inline]
    pub fn row_mut(&mut self, row: usize) -> &mut [W] {
        &mut self.words[self.offset + row * self.stride..][..self.columns]
    }

    pub fn swap_rows(&mut self, low: usize, high: usize) {
        if low != high {
            let (stride, columns) = (self.stride, self.columns);
            let (above, below) = self.words_mut().split_at_mut(high * stride);
            above[low * stride..][..columns].swap_with_slice(&mut below[..columns]);
        }
    }

    pub fn view(&self) -> View<'_, W> {
        View::new(&self.words[self.offset..], self.rows, self.columns, self.stride)
    }

    pub fn view_mut(&mut self) -> ViewMut<'_, W> {
        ViewMut::new(&mut self.words[self.offset..], self.rows, self.columns, self.stride)
    }
}

/// Like `vec![0; length]`, which leaves fresh pages untouched, but it survives a refusal.
fn zeroed<W: Word>(length: usize) -> Option<Vec<W>> {
    let layout = Layout::array::<W>(length).ok().filter(|layout| layout.size() > 0)?;
    // SAFETY: the layout is that of the vector, and zero bytes are a word.
    unsafe {
        let start = std::ptr::NonNull::new(alloc_zeroed(layout))?.as_ptr();
        ask_for_huge_pages(start, layout.size());
        Some(Vec::from_raw_parts(start.cast(), length, length))
    }
}

/// Walking down a column touches a small page for each row.
#[cfg(target_os = "linux")]
fn ask_for_huge_pages(start: *mut u8, bytes: usize) {
    const HUGE: usize = 2 << 20;
    let skip = start.addr().wrapping_neg() % HUGE;
    if bytes >= skip + HUGE {
        // SAFETY: the advice changes no contents, and a refusal does no harm.
        unsafe { libc::madvise(start.wrapping_add(skip).cast(), (bytes - skip) / HUGE * HUGE, libc::MADV_HUGEPAGE) };
    }
}

#[cfg(not(target_os = "linux"))]
fn ask_for_huge_pages(_start: *mut u8, _bytes: usize) {}
