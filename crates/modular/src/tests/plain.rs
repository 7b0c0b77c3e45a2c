//! Schoolbook elimination, one element at a time.

use crate::Galois;
use crate::sparse::Csr;

fn add_multiple(f: &Galois, target: &mut [u64], factor: &[u64], source: &[u64]) {
    let w = f.width();
    let (mut product, mut sum) = (vec![0; w], vec![0; w]);
    for (t, s) in target.chunks_mut(w).zip(source.chunks(w)).filter(|(_, s)| s.iter().any(|&x| x != 0)) {
        f.mul_wide(factor, s, &mut product);
        f.add_wide(t, &product, &mut sum);
        t.copy_from_slice(&sum);
    }
}

fn negative(f: &Galois, a: &[u64]) -> Vec<u64> {
    let mut out = a.to_vec();
    f.sub_wide(&vec![0; a.len()], a, &mut out);
    out
}

pub fn product(f: &Galois, rows: usize, inner: usize, columns: usize, a: &[u64], b: &[u64]) -> Vec<u64> {
    let (w, stride) = (f.width(), columns * f.width());
    let mut c = vec![0; rows * stride];
    for (i, k) in (0..rows).flat_map(|i| (0..inner).map(move |k| (i, k))) {
        let factor = &a[(i * inner + k) * w..][..w];
        if factor.iter().any(|&x| x != 0) {
            add_multiple(f, &mut c[i * stride..][..stride], factor, &b[k * stride..][..stride]);
        }
    }
    c
}

pub fn rref(f: &Galois, rows: usize, columns: usize, entries: &mut [u64]) -> Vec<usize> {
    let (w, stride) = (f.width(), columns * f.width());
    let mut pivots = Vec::new();
    for column in 0..columns {
        let (top, at) = (pivots.len(), column * w);
        let Some(found) = (top..rows).find(|i| entries[i * stride + at..][..w].iter().any(|&x| x != 0)) else {
            continue;
        };
        (0..stride).for_each(|j| entries.swap(top * stride + j, found * stride + j));
        let (mut inverse, mut pivot) = (vec![0; w], vec![0; stride]);
        f.inv_wide(&entries[top * stride + at..][..w], &mut inverse);
        add_multiple(f, &mut pivot, &inverse, &entries[top * stride..][..stride]);
        for row in entries.chunks_mut(stride).filter(|row| row[at..at + w].iter().any(|&x| x != 0)) {
            let factor = negative(f, &row[at..at + w]);
            add_multiple(f, row, &factor, &pivot);
        }
        entries[top * stride..][..stride].copy_from_slice(&pivot);
        pivots.push(column);
    }
    pivots
}

pub fn expand(f: &Galois, m: &Csr) -> Vec<u64> {
    let w = f.width();
    let mut entries = vec![0; m.rows * m.columns * w];
    for (i, at) in (0..m.rows).flat_map(|i| m.span(i).map(move |at| (i, at))) {
        entries[(i * m.columns + m.indices[at] as usize) * w..][..w].copy_from_slice(m.value(at, w));
    }
    entries
}

pub fn kernel(f: &Galois, m: &Csr) -> Csr {
    let (w, mut entries, mut basis) = (f.width(), expand(f, m), Csr::empty(m.columns));
    let pivots = rref(f, m.rows, m.columns, &mut entries);
    let one: Vec<u64> = (0..w).map(|i| u64::from(i == 0)).collect();
    for free in (0..m.columns).filter(|j| !pivots.contains(j)) {
        for (i, &pivot) in pivots.iter().enumerate() {
            let value = &entries[(i * m.columns + free) * w..][..w];
            if value.iter().any(|&x| x != 0) {
                basis.push(pivot as u32, &negative(f, value));
            }
        }
        basis.push(free as u32, &one);
        basis.end_row();
    }
    basis
}
