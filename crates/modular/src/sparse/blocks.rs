//! The connected components of a matrix, in which each nonzero entry joins its row and its column.

use super::Csr;
use crate::{Halt, Watch};

const NONE: u32 = u32::MAX;

/// Numbers sorted into groups.
struct Groups {
    starts: Vec<usize>,
    members: Vec<u32>,
}

impl Groups {
    /// Takes pairs (group, number), and keeps their order within each group.
    fn new(count: usize, items: impl Iterator<Item = (u32, u32)> + Clone) -> Self {
        let items = items.filter(|&(group, _)| group != NONE);
        let mut starts = vec![0; count + 2];
        items.clone().for_each(|(group, _)| starts[group as usize + 2] += 1);
        (0..count).for_each(|group| starts[group + 2] += starts[group + 1]);
        let mut members = vec![0; starts[count + 1]];
        for (group, item) in items {
            members[starts[group as usize + 1]] = item;
            starts[group as usize + 1] += 1;
        }
        Groups { starts, members }
    }

    fn get(&self, group: usize) -> &[u32] {
        &self.members[self.starts[group]..self.starts[group + 1]]
    }
}

/// The components that have an entry, those with the most columns first.
pub struct Blocks {
    /// The number of blocks.
    pub count: usize,
    rows: Groups,
    columns: Groups,
    /// The number of each column within its block.
    places: Vec<u32>,
}

fn root(parents: &mut [u32], mut column: u32) -> u32 {
    while parents[column as usize] != column {
        parents[column as usize] = parents[parents[column as usize] as usize];
        column = parents[column as usize];
    }
    column
}

impl Blocks {
    /// About the memory that `new` takes.
    pub fn bytes(m: &Csr) -> usize {
        16 * m.rows + 32 * m.columns
    }

    /// An entry has `width` words.
    pub fn new(m: &Csr, width: usize, watch: &dyn Watch) -> Result<Self, Halt> {
        let check = || if watch.stopped() { Err(Halt::Stopped) } else { Ok(()) };
        let mut parents: Vec<u32> = (0..m.columns as u32).collect();
        let mut row_blocks = vec![NONE; m.rows];
        for (row, block) in row_blocks.iter_mut().enumerate() {
            if row % 1024 == 1023 {
                check()?;
            }
            for at in m.span(row).filter(|&at| !m.is_zero(at, width)) {
                let other = root(&mut parents, m.indices[at]);
                let (low, high) = (other.min(*block), other.max(*block));
                if high != NONE {
                    parents[high as usize] = low;
                }
                *block = low;
            }
        }
        // A parent precedes its children, so one pass finds all roots.
        let mut sizes = vec![0u32; m.columns];
        for column in 0..m.columns {
            parents[column] = parents[parents[column] as usize];
            sizes[parents[column] as usize] += 1;
        }
        let (mut numbers, mut roots) = (vec![NONE; m.columns], Vec::new());
        for block in row_blocks.iter_mut().filter(|block| **block != NONE) {
            *block = parents[*block as usize];
            if std::mem::replace(&mut numbers[*block as usize], 0) == NONE {
                roots.push(*block);
            }
        }
        roots.sort_by_key(|&root| std::cmp::Reverse(sizes[root as usize]));
        (0..).zip(&roots).for_each(|(number, &root)| numbers[root as usize] = number);
        let number = |&root: &u32| if root == NONE { NONE } else { numbers[root as usize] };

        check()?;
        let count = roots.len();
        let rows = Groups::new(count, row_blocks.iter().map(number).zip(0..));
        let columns = Groups::new(count, parents.iter().map(number).zip(0..));
        let mut places = sizes;
        places.fill(NONE);
        for block in 0..count {
            (0..).zip(columns.get(block)).for_each(|(place, &column)| places[column as usize] = place);
        }
        Ok(Blocks { count, rows, columns, places })
    }

    /// The rows of a block, increasing.
    pub fn rows(&self, block: usize) -> &[u32] {
        self.rows.get(block)
    }

    /// The columns of a block, increasing.
    pub fn columns(&self, block: usize) -> &[u32] {
        self.columns.get(block)
    }

    /// The columns that lie in no block.
    pub fn zero_columns(&self) -> impl Iterator<Item = u32> {
        (0..).zip(&self.places).filter(|(_, place)| **place == NONE).map(|(column, _)| column)
    }

    /// A bound on the number of entries of a block.
    pub fn entries(&self, m: &Csr, block: usize) -> usize {
        self.rows(block).iter().map(|&row| m.span(row as usize).len()).sum()
    }

    /// A block as a matrix of its own, without zero entries.
    pub fn extract(&self, m: &Csr, width: usize, block: usize) -> Csr {
        let (rows, entries) = (self.rows(block), self.entries(m, block));
        let mut part = Csr::empty(self.columns(block).len());
        part.starts.reserve(rows.len());
        part.indices.reserve(entries);
        part.values.reserve(entries * width);
        for &row in rows {
            let span = m.span(row as usize);
            let (indices, values) = (&m.indices[span.clone()], &m.values[span.start * width..span.end * width]);
            if width == 1 && values.iter().all(|&word| word != 0) {
                part.indices.extend(indices.iter().map(|&column| self.places[column as usize]));
                part.values.extend(values.iter().copied());
            } else {
                for at in span.filter(|&at| !m.is_zero(at, width)) {
                    part.push(self.places[m.indices[at] as usize], m.value(at, width));
                }
            }
            part.end_row();
        }
        part
    }
}
