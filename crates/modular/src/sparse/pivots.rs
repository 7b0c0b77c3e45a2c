//! Structural pivots: entries that form a triangular system, found from the pattern alone.
//!
//! A list of pivots is *triangular* when the row of each has no entry in the column of a later one.
//! Given values on the other columns, the rows then determine the pivot columns one after another.

use super::Csr;

/// The row and column of each pivot.
pub(super) type Pivots = Vec<(u32, u32)>;

/// The first entry of a row as its pivot, from the shortest row for each column. A kernel vector
/// that ends in some column then has its pivot entries before that column.
pub(super) fn leftmost(m: &Csr) -> Pivots {
    let mut chosen: Vec<Option<u32>> = vec![None; m.columns];
    for row in 0..m.rows {
        if let Some(&first) = m.support(row).iter().min() {
            let best = &mut chosen[first as usize];
            if best.is_none_or(|best| m.span(row).len() < m.span(best as usize).len()) {
                *best = Some(row as u32);
            }
        }
    }
    chosen.iter().enumerate().rev().filter_map(|(column, row)| Some(((*row)?, column as u32))).collect()
}

/// Finds pivots by peeling: a row with one open column left determines it. When there is no such
/// row, an open column is given up, from a row with the fewest. `pattern` is the transpose.
pub(super) fn peel(m: &Csr, pattern: &Csr) -> Pivots {
    let mut state = Peeling {
        pattern,
        open: vec![true; m.columns],
        counts: (0..m.rows).map(|row| m.span(row).len() as u32).collect(),
        queues: vec![Vec::new(); (0..m.rows).map(|row| m.span(row).len()).max().unwrap_or(0) + 2],
        least: 1,
    };
    for row in (0..m.rows).rev() {
        state.queues[m.span(row).len()].push(row as u32);
    }
    let mut pivots = Vec::new();
    while let Some(row) = state.shortest() {
        let mut open = m.support(row).iter().copied().filter(|&column| state.open[column as usize]);
        let heaviest = match state.least {
            1 => open.next(),
            _ => open.max_by_key(|&column| pattern.span(column as usize).len()),
        };
        let column = heaviest.expect("a queued row has an open column");
        if state.least == 1 {
            pivots.push((row as u32, column));
        }
        state.close(column);
    }
    pivots
}

/// The same pivots, ordered so that neighbours do not wait for each other and have rows of equal length.
pub(super) fn by_level(m: &Csr, mut pivots: Pivots) -> Pivots {
    let mut levels = vec![0u32; m.columns];
    for &(row, column) in &pivots {
        levels[column as usize] = 1 + m.support(row as usize).iter().map(|&j| levels[j as usize]).max().unwrap_or(0);
    }
    pivots.sort_by_cached_key(|&(row, column)| (levels[column as usize], m.span(row as usize).len() as u32));
    pivots
}

struct Peeling<'a> {
    /// The transpose.
    pattern: &'a Csr,
    open: Vec<bool>,
    /// The number of open columns in each row.
    counts: Vec<u32>,
    /// The rows that have, or once had, each count.
    queues: Vec<Vec<u32>>,
    /// No row has a positive count below this.
    least: usize,
}

impl Peeling<'_> {
    /// The latest row with the least positive count.
    fn shortest(&mut self) -> Option<usize> {
        loop {
            let queue = self.queues.get_mut(self.least)?;
            match queue.last() {
                Some(&row) if self.counts[row as usize] as usize == self.least => return Some(row as usize),
                Some(_) => _ = queue.pop(),
                None => self.least += 1,
            }
        }
    }

    fn close(&mut self, column: u32) {
        self.open[column as usize] = false;
        for &row in self.pattern.support(column as usize) {
            let count = &mut self.counts[row as usize];
            *count -= 1;
            if *count > 0 {
                self.queues[*count as usize].push(row);
                self.least = self.least.min(*count as usize);
            }
        }
    }
}
