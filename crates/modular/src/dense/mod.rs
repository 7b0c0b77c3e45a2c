//! Dense matrices: row-major, with [`Galois::width`] words an entry.

use crate::{Galois, Halt, Watch};

fn subtract_multiple(f: &Galois, target: &mut [u64], factor: &[u64], source: &[u64]) {
    let w = f.width();
    if w == 1 {
        for (t, &s) in target.iter_mut().zip(source) {
            *t = f.sub(*t, f.mul(factor[0], s));
        }
        return;
    }
    let (mut product, mut difference) = (vec![0; w], vec![0; w]);
    for (t, s) in target.chunks_mut(w).zip(source.chunks(w)) {
        f.mul_wide(factor, s, &mut product);
        f.sub_wide(t, &product, &mut difference);
        t.copy_from_slice(&difference);
    }
}

/// The rank.
pub fn rank(f: &Galois, rows: usize, columns: usize, entries: &[u64], watch: &dyn Watch) -> Result<usize, Halt> {
    Ok(rref(f, rows, columns, &mut entries.to_vec(), watch)?.len())
}

/// Brings the matrix to reduced row echelon form and returns its pivot columns.
pub fn rref(
    f: &Galois,
    rows: usize,
    columns: usize,
    entries: &mut [u64],
    watch: &dyn Watch,
) -> Result<Vec<usize>, Halt> {
    let w = f.width();
    let stride = columns * w;
    let mut pivots = Vec::new();
    for column in 0..columns {
        if watch.stopped() {
            return Err(Halt::Stopped);
        }
        let (top, at) = (pivots.len(), column * w);
        let Some(found) = (top..rows).find(|i| entries[i * stride + at..][..w].iter().any(|&x| x != 0)) else {
            continue;
        };
        for j in 0..stride {
            entries.swap(top * stride + j, found * stride + j);
        }
        let mut inverse = vec![0; w];
        f.inv_wide(&entries[top * stride + at..][..w], &mut inverse);
        let mut pivot = vec![0; stride - at];
        for (out, x) in pivot.chunks_mut(w).zip(entries[top * stride + at..].chunks(w)) {
            f.mul_wide(x, &inverse, out);
        }
        for row in entries.chunks_mut(stride) {
            if row[at..at + w].iter().any(|&x| x != 0) {
                let factor = row[at..at + w].to_vec();
                subtract_multiple(f, &mut row[at..], &factor, &pivot);
            }
        }
        entries[top * stride + at..(top + 1) * stride].copy_from_slice(&pivot);
        pivots.push(column);
    }
    Ok(pivots)
}

/// The product of a `rows` × `inner` and an `inner` × `columns` matrix.
pub fn product(
    f: &Galois,
    rows: usize,
    inner: usize,
    columns: usize,
    a: &[u64],
    b: &[u64],
    watch: &dyn Watch,
) -> Result<Vec<u64>, Halt> {
    let w = f.width();
    let stride = columns * w;
    let mut c = vec![0; rows * stride];
    let (zero, mut factor) = (vec![0; w], vec![0; w]);
    for i in 0..rows {
        if watch.stopped() {
            return Err(Halt::Stopped);
        }
        for k in 0..inner {
            f.sub_wide(&zero, &a[(i * inner + k) * w..][..w], &mut factor);
            subtract_multiple(f, &mut c[i * stride..][..stride], &factor, &b[k * stride..][..stride]);
        }
    }
    Ok(c)
}
