use super::assemble::Pool;
use super::exact::Wanted;
use super::{SparseMatrix, Vector, last_index, nonzeros};
use crate::context::{Context, Random};
use crate::field::{Field, Scalar};
use rug::{Integer, Rational};

fn sparse(rows: &[Vec<Rational>]) -> SparseMatrix {
    let entry = |i: usize, j: usize| (i, j, Scalar::from_rational(rows[i][j].clone()));
    let triplets = (0..rows.len()).flat_map(|i| (0..rows[0].len()).map(move |j| entry(i, j))).collect();
    SparseMatrix::from_triplets(&Field::rationals(), rows.len(), rows[0].len(), triplets).unwrap()
}

/// The canonical kernel, by Gauss–Jordan elimination over Q.
fn plain_kernel(mut rows: Vec<Vec<Rational>>) -> Vec<Vector> {
    let (mut pivots, mut kernel) = (Vec::new(), Vec::new());
    for column in 0..rows[0].len() {
        let top = pivots.len();
        let Some(found) = (top..rows.len()).find(|&i| !rows[i][column].is_zero()) else {
            let mut vector = vec![Rational::new(); column];
            pivots.iter().zip(&rows).for_each(|(&pivot, row)| vector[pivot] = -row[column].clone());
            kernel.push(nonzeros(vector.into_iter().chain([1.into()]).map(Scalar::from_rational)));
            continue;
        };
        rows.swap(top, found);
        let pivot: Vec<Rational> = rows[top].iter().map(|a| Rational::from(a / &rows[top][column])).collect();
        for row in rows.iter_mut().filter(|row| !row[column].is_zero()) {
            let factor = row[column].clone();
            row.iter_mut().zip(&pivot).for_each(|(a, b)| *a -= Rational::from(&factor * b));
        }
        rows[top] = pivot;
        pivots.push(column);
    }
    kernel
}

/// Rows with a few entries each, in two blocks.
fn random_rows(random: &mut Random, shape: (usize, usize), bits: u32, denominators: u64) -> Vec<Vec<Rational>> {
    let mut rows = vec![vec![Rational::new(); shape.1]; shape.0];
    for (i, row) in rows.iter_mut().enumerate() {
        for _ in 0..5 {
            let numerator =
                (Integer::from(random.word()) * random.word()).keep_bits(bits) - (Integer::from(1) << (bits - 1));
            let column = (random.below(shape.1 as u64) as usize / 2 * 2 + usize::from(i % 4 == 0)) % shape.1;
            row[column] = Rational::from((numerator, 1 + random.below(denominators)));
        }
    }
    rows
}

#[test]
fn p_adic_kernels_agree_with_elimination_over_q() {
    let (context, mut random) = (Context::default(), Random::new(1));
    for (shape, bits, denominators) in [((60, 60), 3, 1), ((70, 100), 8, 1), ((50, 70), 5, 9), ((40, 56), 70, 1)] {
        let rows = random_rows(&mut random, shape, bits, denominators);
        let (matrix, expected) = (sparse(&rows), plain_kernel(rows));
        let lifted = |wanted| matrix.lift_p_adically(&Pool::new(&matrix), wanted, &context).unwrap().unwrap();
        assert!(expected.len() > 2 && lifted(Wanted::All) == expected);
        assert_eq!(lifted(Wanted::Count).len(), expected.len());
        assert!(lifted(Wanted::First) == expected[..1]);
        let last = &expected[expected.len() - 2..];
        let ends = [last_index(&last[0]), last_index(&last[1])];
        assert!(matrix.lift_p_adically(&Pool::new(&matrix), Wanted::Ending(&ends), &context).unwrap().unwrap() == last);
    }
}

#[test]
fn unlucky_primes_do_not_change_a_kernel() {
    let (context, mut random) = (Context::default(), Random::new(2));
    let primes = (0..modular::sparse::Solver::PRIME_BOUND).rev().filter(|&n| modular::is_prime(n));
    for count in [1, 2, 9] {
        let product: Integer = primes.clone().take(count).map(Integer::from).product();
        let mut rows = random_rows(&mut random, (300, 320), 2, 1);
        rows.iter_mut().enumerate().for_each(|(i, row)| row[(i + 40).min(320)..].fill(Rational::new()));
        rows.iter_mut().enumerate().for_each(|(i, row)| row[..i.saturating_sub(9)].fill(Rational::new()));
        // Modulo these primes the first pivots vanish, and two rows agree.
        rows.iter_mut().for_each(|row| row[..6].iter_mut().for_each(|a| *a *= &product));
        rows[100] = rows[101].clone();
        rows[100][105] += &product;
        let (matrix, expected) = (sparse(&rows), plain_kernel(rows));
        assert!(matrix.kernel_vectors(&context).unwrap() == expected);
        assert_eq!(matrix.rank_from(0, &context).unwrap(), 320 - expected.len());
    }
}
