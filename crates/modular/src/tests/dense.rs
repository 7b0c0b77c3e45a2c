use super::{Random, at_each_level, extensions, plain, primes, with_threads};
use crate::{Galois, Unwatched, dense};

fn check_elimination(f: &Galois, rows: usize, columns: usize, entries: &[u64]) {
    let mut expected = entries.to_vec();
    let pivots = plain::rref(f, rows, columns, &mut expected);
    at_each_level(f, |f| {
        let (mut found, case) = (entries.to_vec(), format!("{rows}×{columns} over {f:?}, {:?}", f.level));
        assert_eq!(dense::rank(f, rows, columns, entries, &Unwatched), Ok(pivots.len()), "{case}");
        assert_eq!(dense::rref(f, rows, columns, &mut found, &Unwatched).as_ref(), Ok(&pivots), "{case}");
        assert!(found == expected, "{case}");
    });
}

fn check_product(f: &Galois, rows: usize, inner: usize, columns: usize, a: &[u64], b: &[u64]) {
    let expected = Ok(plain::product(f, rows, inner, columns, a, b));
    at_each_level(f, |f| {
        let found = dense::product(f, rows, inner, columns, a, b, &Unwatched);
        assert!(found == expected, "{rows}×{inner}×{columns} over {f:?}, {:?}", f.level);
    });
}

/// A matrix of rank at most `rank`, whose pivots are spread over the columns and the rows.
fn staircase(f: &Galois, random: &mut Random, rows: usize, rank: usize, columns: usize) -> Vec<u64> {
    let w = f.width();
    let (mut a, mut b) = (random.elements(f, rows * rank), random.elements(f, rank * columns));
    for row in b.chunks_mut(columns * w) {
        row[..random.below(columns as u64) as usize * w].fill(0);
    }
    for row in a.chunks_mut(rank * w) {
        row[..random.below(rank as u64 + 1) as usize * w].fill(0);
    }
    plain::product(f, rows, rank, columns, &a, &b)
}

#[test]
fn products_agree_with_plain_code() {
    let mut random = Random(3);
    for f in primes().into_iter().chain(extensions()) {
        let shapes = [(0, 3, 2), (3, 0, 2), (3, 2, 0), (1, 1, 1), (2, 70, 37), (7, 5, 131), (13, 33, 50), (4, 601, 9)];
        for (rows, inner, columns) in shapes.into_iter().chain((f.width() == 1).then_some((70, 7, 450))) {
            let (a, b) = (random.elements(&f, rows * inner), random.elements(&f, inner * columns));
            check_product(&f, rows, inner, columns, &a, &b);
        }
    }
}

#[test]
fn the_largest_sums_do_not_overflow() {
    for f in primes() {
        let p = f.characteristic();
        for (x, y) in [(p / 2, p / 2), (p / 2, p.div_ceil(2)), (p - 1, p - 1)] {
            for (rows, inner) in [(1, 1100), (3, 512), (3, 1100)] {
                check_product(&f, rows, inner, 19, &vec![x; rows * inner], &vec![y; inner * 19]);
            }
        }
    }
}

#[test]
fn elimination_agrees_with_plain_code() {
    let mut random = Random(4);
    for f in primes().into_iter().chain(extensions()) {
        let large = if f.degree() > 3 && (f.width() > 1 || f.degree() == 16) { 20 } else { 140 };
        for (rows, columns) in [(0, 0), (0, 5), (5, 0), (1, 1), (9, 7), (20, 70), (70, 33), (large, large + 1)] {
            check_elimination(&f, rows, columns, &random.elements(&f, rows * columns));
            check_elimination(&f, rows, columns, &vec![0; rows * columns * f.width()]);
            if rows * columns > 0 {
                check_elimination(&f, rows, columns, &staircase(&f, &mut random, rows, rows.div_ceil(2), columns));
            }
        }
    }
}

#[test]
fn threads_give_the_same_answer() {
    let mut random = Random(5);
    for f in [Galois::prime(2), Galois::prime(8191), Galois::prime(2_147_483_647), extensions().swap_remove(2)] {
        for (rows, rank, columns) in [(450, 330, 400), (150, 140, 1100), (1100, 100, 140)] {
            let entries = staircase(&f, &mut random, rows, rank, columns);
            with_threads(3, || check_elimination(&f, rows, columns, &entries));
        }
    }
}
