//! Borrowed rectangles of a row-major matrix. Columns are counted in words.

use std::marker::PhantomData;
use std::ops::Range;

/// A shared rectangle.
#[derive(Clone, Copy)]
pub(crate) struct View<'a, W> {
    start: *const W,
    rows: usize,
    columns: usize,
    stride: usize,
    borrow: PhantomData<&'a [W]>,
}

/// An exclusive rectangle. Two of them may interleave in memory, which slices cannot express.
pub(crate) struct ViewMut<'a, W>(View<'a, W>, PhantomData<&'a mut [W]>);

// SAFETY: a view stands for a borrow of its rows.
unsafe impl<W: Send + Sync> Send for View<'_, W> {}
unsafe impl<W: Send + Sync> Sync for View<'_, W> {}

impl<'a, W: Copy> View<'a, W> {
    pub fn new(words: &'a [W], rows: usize, columns: usize, stride: usize) -> Self {
        Self::checked(words.as_ptr(), words.len(), rows, columns, stride)
    }

    fn checked(start: *const W, length: usize, rows: usize, columns: usize, stride: usize) -> Self {
        assert!(columns <= stride && rows.checked_mul(stride).is_some_and(|words| words <= length));
        View { start, rows, columns, stride, borrow: PhantomData }
    }

    pub fn rows(&self) -> usize {
        self.rows
    }

    pub fn columns(&self) -> usize {
        self.columns
    }

    #[inline(always)]
    pub fn row(&self, row: usize) -> &'a [W] {
        assert!(row < self.rows);
        // SAFETY: the row lies in the rectangle.
        unsafe { std::slice::from_raw_parts(self.start.add(row * self.stride), self.columns) }
    }

    #[inline(always)]
    pub fn part(self, rows: Range<usize>, columns: Range<usize>) -> Self {
        assert!(rows.start <= rows.end && rows.end <= self.rows);
        assert!(columns.start <= columns.end && columns.end <= self.columns);
        let start = self.start.wrapping_add(rows.start * self.stride + columns.start);
        View { start, rows: rows.len(), columns: columns.len(), ..self }
    }

    pub fn split_rows(self, at: usize) -> (Self, Self) {
        (self.part(0..at, 0..self.columns), self.part(at..self.rows, 0..self.columns))
    }

    pub fn split_columns(self, at: usize) -> (Self, Self) {
        (self.part(0..self.rows, 0..at), self.part(0..self.rows, at..self.columns))
    }
}

impl<'a, W: Copy> ViewMut<'a, W> {
    pub fn new(words: &'a mut [W], rows: usize, columns: usize, stride: usize) -> Self {
        ViewMut(View::checked(words.as_mut_ptr(), words.len(), rows, columns, stride), PhantomData)
    }

    pub fn rows(&self) -> usize {
        self.0.rows
    }

    pub fn columns(&self) -> usize {
        self.0.columns
    }

    pub fn shared(&self) -> View<'_, W> {
        self.0
    }

    pub fn reborrow(&mut self) -> ViewMut<'_, W> {
        ViewMut(self.0, PhantomData)
    }

    /// The start of a row, for kernels that write several rows at once.
    #[inline(always)]
    pub(super) fn pointer(&mut self, row: usize) -> *mut W {
        assert!(row < self.0.rows);
        self.0.start.wrapping_add(row * self.0.stride).cast_mut()
    }

    #[inline(always)]
    pub fn row(&mut self, row: usize) -> &mut [W] {
        // SAFETY: the row lies in the rectangle, which came from an exclusive borrow.
        unsafe { std::slice::from_raw_parts_mut(self.pointer(row), self.0.columns) }
    }

    pub fn part(self, rows: Range<usize>, columns: Range<usize>) -> Self {
        ViewMut(self.0.part(rows, columns), PhantomData)
    }

    pub fn split_rows(self, at: usize) -> (Self, Self) {
        let (top, bottom) = self.0.split_rows(at);
        (ViewMut(top, PhantomData), ViewMut(bottom, PhantomData))
    }

    pub fn split_columns(self, at: usize) -> (Self, Self) {
        let (left, right) = self.0.split_columns(at);
        (ViewMut(left, PhantomData), ViewMut(right, PhantomData))
    }
}
