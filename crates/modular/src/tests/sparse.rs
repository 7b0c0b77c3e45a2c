use super::{Random, at_each_level, extensions, plain, primes, with_threads};
use crate::sparse::{self, Csr};
use crate::{Galois, Halt, Unwatched, Watch};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// Up to `weight` entries a row, some of them zero, in `blocks` interleaved blocks. Some rows repeat.
pub fn random_matrix(f: &Galois, random: &mut Random, shape: (usize, usize), weight: u64, blocks: u64) -> Csr {
    let (mut m, w) = (Csr::empty(shape.1), f.width());
    for row in 0..shape.0 {
        if row > 0 && random.below(8) == 0 {
            for at in m.span(random.below(row as u64) as usize) {
                m.push(m.indices[at], m.values[at * w..][..w].to_owned().as_slice());
            }
        } else {
            let block = random.below(blocks);
            for _ in 0..weight * u64::from(shape.1 > 0) {
                let column = (random.below(shape.1 as u64) / blocks * blocks + block) as u32;
                if (column as usize) < shape.1 && !m.indices[m.starts[row]..].contains(&column) {
                    let value = if random.below(20) == 0 { vec![0; w] } else { random.elements(f, 1) };
                    m.push(column, &value);
                }
            }
        }
        m.end_row();
    }
    m
}

fn check(f: &Galois, m: &Csr) {
    let expected = plain::kernel(f, m);
    at_each_level(f, |f| {
        let case = format!("{}×{} over {f:?}, {:?}", m.rows, m.columns, f.level);
        assert_eq!(sparse::rank(f, m, &Unwatched), Ok(m.columns - expected.rows), "{case}");
        assert!(sparse::kernel(f, m, &Unwatched).as_ref() == Ok(&expected), "{case}");
    });
}

#[test]
fn kernels_agree_with_plain_code() {
    let mut random = Random(6);
    for f in primes().into_iter().chain(extensions()) {
        for shape in [(0, 0), (0, 4), (4, 0), (6, 9), (90, 80), (60, 150)] {
            for (weight, blocks) in [(2, 1), (4, 1), (4, 3), (30, 1)] {
                if f.width() < 10 || weight < 30 {
                    check(&f, &random_matrix(&f, &mut random, shape, weight, blocks));
                }
            }
        }
    }
}

#[test]
fn large_kernels_agree_with_plain_code_on_any_threads() {
    let mut random = Random(7);
    for f in [Galois::prime(2), Galois::prime(8191), Galois::prime(536_870_909)] {
        for (shape, weight, blocks) in [((900, 900), 6, 1), ((900, 800), 5, 4), ((150, 1200), 9, 1), ((600, 800), 7, 1)]
        {
            let m = random_matrix(&f, &mut random, shape, weight, blocks);
            with_threads(3, || check(&f, &m));
        }
    }
}

/// Refuses memory past a limit, and stops after a number of questions.
struct Limits {
    memory: u64,
    questions: AtomicU64,
    progress: AtomicU64,
}

impl Limits {
    fn new(memory: u64, questions: u64) -> Self {
        Limits { memory, questions: questions.into(), progress: 0.into() }
    }
}

impl Watch for Limits {
    fn stopped(&self) -> bool {
        self.questions.fetch_update(Relaxed, Relaxed, |left| left.checked_sub(1)).is_err()
    }
    fn allows(&self, bytes: u64) -> bool {
        bytes <= self.memory
    }
    fn progress(&self, done: u64, total: u64) {
        assert!(done <= total);
        self.progress.fetch_max(done, Relaxed);
    }
}

#[test]
fn a_watch_limits_memory_stops_the_work_and_sees_progress() {
    let f = Galois::prime(8191);
    let m = random_matrix(&f, &mut Random(8), (3000, 2900), 8, 2);
    let free = Limits::new(u64::MAX, u64::MAX);
    let expected = sparse::kernel(&f, &m, &free);
    assert!(expected.is_ok() && free.progress.load(Relaxed) > 2800);
    let questions = u64::MAX - free.questions.load(Relaxed);
    for allowed in (0..10).map(|tenths| questions * tenths / 10) {
        assert_eq!(sparse::kernel(&f, &m, &Limits::new(u64::MAX, allowed)), Err(Halt::Stopped));
    }
    let refused = with_threads(2, || sparse::kernel(&f, &m, &Limits::new(400_000, u64::MAX)));
    assert!(matches!(refused, Err(Halt::Memory { bytes }) if bytes > 400_000));
}

#[test]
fn a_large_sparse_kernel_takes_little_memory() {
    let (f, columns) = (Galois::prime(101), 20_000);
    let mut m = Csr::empty(columns);
    for row in 0..50 {
        (row * 399..row * 399 + 400).for_each(|column| m.push(column, &[1 + u64::from(column) % 100]));
        m.end_row();
    }
    let basis = sparse::kernel(&f, &m, &Limits::new(40 << 20, u64::MAX)).unwrap();
    assert_eq!(basis.rows, columns - 50);
    let dense = plain::expand(&f, &m);
    for (vector, row) in (0..basis.rows).flat_map(|vector| dense.chunks(columns).map(move |row| (vector, row))) {
        let products = basis.span(vector).map(|at| basis.values[at] * row[basis.indices[at] as usize]);
        assert_eq!(products.sum::<u64>() % 101, 0);
    }
}
