//! What the timing programs share.

use modular::Galois;
use std::time::Instant;

/// The command line's argument at `position`, as a number.
pub fn argument(position: usize, default: u64) -> u64 {
    let text = std::env::args().nth(position);
    text.map_or(default, |text| text.parse().expect("an argument is a number"))
}

/// A fixed stream of pseudo-random numbers, each below the bound that it is given.
pub fn random() -> impl FnMut(u64) -> u64 {
    let mut state = 0x2545_f491_4f6c_dd1d_u128;
    move |bound| {
        state = state.wrapping_mul(0xda94_2042_e4dd_58b5);
        (state >> 64) as u64 % bound
    }
}

/// The result of `work` and its least time in seconds over `runs` runs on `threads` threads.
pub fn best_time<R: Send>(threads: u64, runs: u64, work: impl Fn() -> R + Sync) -> (R, f64) {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads as usize);
    let pool = pool.build().expect("threads start");
    let timed = |_| {
        let start = Instant::now();
        (work(), start.elapsed().as_secs_f64())
    };
    let best = pool.install(|| (0..runs).map(timed).min_by(|a, b| a.1.total_cmp(&b.1)));
    best.expect("there is at least one run")
}

/// The field `p`, or `p:c0,c1,..,1` with the coefficients of an irreducible modulus.
pub fn field(position: usize) -> Galois {
    let text = std::env::args().nth(position).unwrap_or("4093".into());
    let parse = |number: &str| number.parse().expect("a field is p or p:c0,c1,..,1");
    let numbers: Vec<u64> = text.split([':', ',']).map(parse).collect();
    assert!(modular::is_prime(numbers[0]), "p is a prime");
    match numbers[..] {
        [p] => Galois::prime(p),
        _ => Galois::extension(numbers[0], &numbers[1..]),
    }
}
