use super::sparse::random_matrix;
use super::{Random, at_each_level, plain};
use crate::sparse::{Csr, LANES, Solver};
use crate::{Galois, Unwatched};

type Row = Vec<(u32, i128)>;

/// [A | −A·X] for a sparse A with entries of about `bits` bits, and the X with `LANES` columns.
fn planted(random: &mut Random, size: usize, weight: u64, bits: u32) -> (Vec<Row>, Vec<[i128; LANES]>) {
    let pattern = random_matrix(&Galois::prime(3), random, (size + 9, size), weight, 1);
    let mut signed = |bits: u32| i128::from(random.below(2 << bits)) - (1 << bits);
    let x: Vec<[i128; LANES]> = (0..size).map(|_| std::array::from_fn(|_| signed(50))).collect();
    let mut rows = Vec::new();
    for i in 0..pattern.rows {
        let others = pattern.support(i).iter().copied().filter(|&j| j as usize != i % size);
        let mut row: Vec<_> = others.chain([(i % size) as u32]).map(|j| (j, signed(bits) | 1)).collect();
        let sums = (0..LANES).map(|lane| row.iter().map(|&(j, a)| -a * x[j as usize][lane]).sum::<i128>());
        row.extend((size as u32..).zip(sums.collect::<Vec<_>>()));
        rows.push(row);
    }
    (rows, x)
}

fn encoded(rows: &[Row], columns: usize, words: impl Fn(i128) -> Vec<u64>) -> Csr {
    let mut m = Csr::empty(columns);
    for row in rows {
        row.iter().for_each(|&(j, a)| m.push(j, &words(a)));
        m.end_row();
    }
    m
}

#[test]
fn lifting_ends_with_the_planted_integer_vectors() {
    let mut random = Random(9);
    for (p, size, weight, bits) in [(32749, 5, 5, 3), (32749, 300, 3, 4), (32749, 300, 4, 60), (8191, 70, 70, 40)] {
        let (f, (rows, x)) = (Galois::prime(p), planted(&mut random, size, weight, bits));
        let m = encoded(&rows, size + LANES, |a| vec![a as u64, (a >> 64) as u64]);
        let residues = encoded(&rows, size + LANES, |a| vec![a.rem_euclid(p.into()) as u64]);
        assert_eq!(plain::kernel(&f, &residues).rows, LANES);
        at_each_level(&f, |f| {
            let solver = Solver::new(f, &m, 2, true, &Unwatched).unwrap();
            assert!(solver.rank() == size && solver.free_columns()[0] == size as u32);
            let mut lift = solver.lift(&Unwatched).unwrap();
            let (mut found, mut power) = (vec![[0i128; LANES]; size], 1i128);
            let mut free: Vec<_> = (0..LANES).map(|i| std::array::from_fn(|lane| i16::from(i == lane))).collect();
            for step in 0.. {
                assert!(step < 20 && lift.step(&free).unwrap());
                for (sums, digits) in found.iter_mut().zip(lift.digits()) {
                    (0..LANES).for_each(|lane| sums[lane] += power * i128::from(digits[lane]));
                }
                if lift.is_exact() {
                    break;
                }
                assert!(step > 1 || found != x);
                free.fill([0; LANES]);
                power = power.saturating_mul(p.into());
            }
            assert!(found == x);
        });
    }
}

#[test]
fn short_entries_and_multiples_of_p_are_lifted_exactly() {
    let mut random = Random(10);
    for (p, largest) in [(32749, 9), (32749, 7000), (1031, 7000), (32749, 1 << 27), (5, 30)] {
        // A unit triangle makes the kernel integral; multiples of p lie where they upset its order.
        let (size, mut rows) = (120, Vec::new());
        for i in 0..size {
            let mut row = vec![(i, 1), (size + i % 3, i128::from(random.below(2 * largest)) - i128::from(largest))];
            row.extend((i % 3 != 0).then(|| (i - 1, i128::from(random.below(2 * largest)) - i128::from(largest))));
            row.extend((i % 30 == 0 && largest != 7000).then_some((i + 5, i128::from(p))));
            rows.push(row);
        }
        let m = encoded(&rows, size as usize + 3, |a| vec![a as u64]);
        at_each_level(&Galois::prime(p), |f| {
            let solver = Solver::new(f, &m, 1, true, &Unwatched).unwrap();
            let (mut lift, mut vector) = (solver.lift(&Unwatched).unwrap(), vec![0i128; m.columns]);
            for step in 0.. {
                assert!(step < 40 && lift.step(&[[i16::from(step == 0); LANES]; 3]).unwrap());
                let power = i128::from(p).wrapping_pow(step);
                vector
                    .iter_mut()
                    .zip(lift.digits())
                    .for_each(|(x, digits)| *x = x.wrapping_add(power.wrapping_mul(digits[7].into())));
                if lift.is_exact() {
                    break;
                }
            }
            // The coordinates may pass 2^127, so the identity is checked modulo 2^128.
            let add = |sum: i128, &(j, a): &(u32, i128)| sum.wrapping_add(a.wrapping_mul(vector[j as usize]));
            assert_eq!(vector[size as usize..], [1; 3]);
            assert!(rows.iter().all(|row| row.iter().fold(0, add) == 0));
        });
    }
}

#[test]
fn a_rank_that_drops_modulo_p_is_noticed() {
    let cube = 101i128.pow(3);
    let m = encoded(&[vec![(0, 1), (1, 2)], vec![(0, 1), (1, 2 + cube)]], 2, |a| vec![a as u64]);
    let solver = Solver::new(&Galois::prime(101), &m, 1, false, &Unwatched).unwrap();
    let mut lift = solver.lift(&Unwatched).unwrap();
    for digit in [1, 0, 0] {
        assert!(lift.step(&[[digit; LANES]]).unwrap() && !lift.is_exact());
    }
    assert!(!lift.step(&[[0; LANES]]).unwrap());
}
