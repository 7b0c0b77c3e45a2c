//! Compressed sparse rows.

/// A sparse matrix by rows. Within a row the indices are distinct, in any order.
/// Entries may be zero.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Csr {
    /// The number of rows.
    pub rows: usize,
    /// The number of columns.
    pub columns: usize,
    /// Row i has the entries `starts[i]..starts[i + 1]`.
    pub starts: Vec<usize>,
    /// The column of each entry.
    pub indices: Vec<u32>,
    /// The entries, each of [`Galois::width`](crate::Galois::width) words.
    pub values: Vec<u64>,
}

impl Csr {
    /// The transpose, with sorted indices. An entry has `width` words.
    pub fn transpose(&self, width: usize) -> Csr {
        let mut starts = vec![0; self.columns + 1];
        for &j in &self.indices {
            starts[j as usize + 1] += 1;
        }
        for j in 0..self.columns {
            starts[j + 1] += starts[j];
        }
        let mut next = starts.clone();
        let mut indices = vec![0; self.indices.len()];
        let mut values = vec![0; self.values.len()];
        for i in 0..self.rows {
            for from in self.span(i) {
                let to = &mut next[self.indices[from] as usize];
                indices[*to] = i as u32;
                if width == 1 {
                    values[*to] = self.values[from];
                } else {
                    values[*to * width..][..width].copy_from_slice(&self.values[from * width..][..width]);
                }
                *to += 1;
            }
        }
        Csr { rows: self.columns, columns: self.rows, starts, indices, values }
    }

    pub(crate) fn span(&self, row: usize) -> std::ops::Range<usize> {
        self.starts[row]..self.starts[row + 1]
    }
}
