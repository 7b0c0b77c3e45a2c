//! Exact sparse kernels against a plain elimination.

use crate::sample::Sampler;
use sheafstab::format::parse_field;
use sheafstab::{Context, Field, Integer, Rational, Scalar, SparseMatrix};

type Rows = Vec<Vec<Scalar>>;

/// The basis of the kernel in which each vector ends with a 1, by Gauss–Jordan elimination.
fn plain_kernel(field: &Field, mut rows: Rows, columns: usize) -> Rows {
    let (mut pivots, mut basis) = (Vec::new(), Vec::new());
    for column in 0..columns {
        let Some(found) = (pivots.len()..rows.len()).find(|&row| !rows[row][column].is_zero()) else {
            let mut vector = vec![Scalar::ZERO; columns];
            vector[column] = field.one();
            pivots.iter().zip(&rows).for_each(|(&pivot, row): (&usize, _)| vector[pivot] = field.neg(&row[column]));
            basis.push(vector);
            continue;
        };
        let row = rows.remove(found);
        let row: Vec<_> = row.iter().map(|a| field.mul(a, &field.inv(&row[column]))).collect();
        for other in &mut rows {
            *other = other.iter().zip(&row).map(|(a, b)| field.sub(a, &field.mul(b, &other[column]))).collect();
        }
        rows.insert(pivots.len(), row);
        pivots.push(column);
    }
    basis
}

fn sparse(field: &Field, rows: &Rows, columns: usize) -> SparseMatrix {
    let entries =
        rows.iter().enumerate().flat_map(|(i, row)| row.iter().enumerate().map(move |(j, a)| (i, j, a.clone())));
    SparseMatrix::from_triplets(field, rows.len(), columns, entries.collect()).unwrap()
}

fn columns_of(matrix: &SparseMatrix) -> Rows {
    let mut columns = vec![vec![Scalar::ZERO; matrix.rows()]; matrix.columns()];
    matrix.triplets().for_each(|(row, column, value)| columns[column][row] = value);
    columns
}

/// A sparse matrix in which some rows are sums of others. Some entries are long.
fn random_rows(field: &Field, sampler: &mut Sampler) -> (Rows, usize) {
    let (count, columns, density) = (sampler.below(12), sampler.below(14) as usize, 15 + sampler.below(70));
    let mut rows: Rows = Vec::new();
    for _ in 0..count {
        let coordinate = |sampler: &mut Sampler| {
            let numerator = (Integer::from(sampler.below(19)) - 9)
                * (Integer::from(Integer::u_pow_u(11, sampler.below(30).saturating_sub(24) as u32 * 9)));
            Rational::from((numerator, if field.characteristic() == 0 { 1 + sampler.below(3) } else { 1 }))
        };
        let entry = |_| match sampler.below(100) < density {
            true => field.element(&(0..field.degree()).map(|_| coordinate(sampler)).collect::<Vec<_>>()).unwrap(),
            false => Scalar::ZERO,
        };
        let row: Vec<_> = (0..columns).map(entry).collect();
        if let Some(last) = rows.last().filter(|_| sampler.below(3) == 0) {
            rows.push(row.iter().zip(last).map(|(a, b)| field.add(a, b)).collect());
        }
        rows.push(row);
    }
    (rows, columns)
}

#[test]
fn kernels_and_ranks_are_those_of_plain_elimination() {
    let (context, grounds) = (Context::default(), crate::all_fields());
    for seed in 0..150 {
        let (p, polynomial) = grounds[seed % grounds.len()];
        let field = parse_field(p, polynomial.map(|polynomial| ("a", polynomial)), &context).unwrap();
        let (rows, columns) = random_rows(&field, &mut Sampler::new(seed as u64));
        let (matrix, expected) = (sparse(&field, &rows, columns), plain_kernel(&field, rows, columns));
        assert_eq!(columns_of(&matrix.kernel(&context).unwrap()), expected, "seed {seed}");
        assert_eq!(matrix.rank(&context).unwrap(), columns - expected.len(), "seed {seed}");
    }
}

#[test]
fn an_integer_kernel_is_saturated() {
    let (field, context) = (Field::rationals(), Context::default());
    for seed in 0..60 {
        let (rows, columns) = random_rows(&field, &mut Sampler::new(seed));
        let matrix = sparse(&field, &rows, columns);
        let basis = columns_of(&matrix.integer_kernel(&context).unwrap());
        assert_eq!(basis.len(), columns - matrix.rank(&context).unwrap());
        let dot = |a: &[Scalar], b: &[Scalar]| {
            a.iter().zip(b).fold(Scalar::ZERO, |sum, (a, b)| field.add(&sum, &field.mul(a, b)))
        };
        assert!(rows.iter().all(|row| basis.iter().all(|vector| dot(row, vector).is_zero())));
        assert!(basis.iter().flatten().all(|a| field.coordinates(a)[0].is_integer()));
        // A basis of a saturated lattice stays independent modulo every prime.
        for p in [2, 3, 5, 7, 11, 13] {
            let small = Field::prime(p).unwrap();
            let reduced = basis
                .iter()
                .map(|vector| vector.iter().map(|a| small.element(&field.coordinates(a)).unwrap()).collect());
            assert_eq!(
                sparse(&small, &reduced.collect(), columns).rank(&context).unwrap(),
                basis.len(),
                "seed {seed}, prime {p}"
            );
        }
    }
}

#[test]
fn a_rank_is_proved_though_every_small_prime_lowers_it() {
    let (field, context) = (Field::rationals(), Context::default());
    let all = field.rational(&Integer::from(Integer::primorial(1 << 13)).into()).unwrap();
    let matrix = SparseMatrix::from_triplets(&field, 2, 2, vec![(0, 0, all), (1, 1, field.one())]).unwrap();
    assert_eq!((matrix.rank_bound(&context).unwrap(), matrix.rank(&context).unwrap()), (1, 2));
}
