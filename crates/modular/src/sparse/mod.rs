//! Rank and kernel of sparse matrices.

mod csr;

use crate::{Galois, Halt, Watch, dense};
pub use csr::Csr;

fn expand(f: &Galois, m: &Csr, watch: &dyn Watch) -> Result<Vec<u64>, Halt> {
    let w = f.width();
    let bytes = (8 * m.rows * m.columns * w) as u64;
    if !watch.allows(bytes) {
        return Err(Halt::Memory { bytes });
    }
    let mut entries = vec![0; m.rows * m.columns * w];
    for i in 0..m.rows {
        for at in m.span(i) {
            entries[(i * m.columns + m.indices[at] as usize) * w..][..w].copy_from_slice(&m.values[at * w..][..w]);
        }
    }
    Ok(entries)
}

/// The rank.
pub fn rank(f: &Galois, m: &Csr, _hints: &[(u32, u32)], watch: &dyn Watch) -> Result<usize, Halt> {
    dense::rank(f, m.rows, m.columns, &expand(f, m, watch)?, watch)
}

/// The canonical basis of the right kernel, one vector a row.
pub fn kernel(f: &Galois, m: &Csr, _hints: &[(u32, u32)], watch: &dyn Watch) -> Result<Csr, Halt> {
    let w = f.width();
    let mut entries = expand(f, m, watch)?;
    let pivots = dense::rref(f, m.rows, m.columns, &mut entries, watch)?;
    let mut basis =
        Csr { rows: m.columns - pivots.len(), columns: m.columns, starts: vec![0], indices: vec![], values: vec![] };
    let (zero, mut value) = (vec![0; w], vec![0; w]);
    for free in (0..m.columns).filter(|j| pivots.binary_search(j).is_err()) {
        for (i, &pivot) in pivots.iter().enumerate() {
            f.sub_wide(&zero, &entries[(i * m.columns + free) * w..][..w], &mut value);
            if value != zero {
                basis.indices.push(pivot as u32);
                basis.values.extend(&value);
            }
        }
        basis.indices.push(free as u32);
        basis.values.push(1);
        basis.values.extend(&zero[1..]);
        basis.starts.push(basis.indices.len());
    }
    Ok(basis)
}
