//! Compares the theta test, the paper's theorems and the certificate checker on random bundles.
//!
//! Usage: `soak [COUNT [FIRST_SEED]]`. A failure prints its seed and its problem file.

#[path = "../tests/geometry/agreement.rs"]
mod agreement;
#[path = "../tests/geometry/sample.rs"]
mod sample;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::process::ExitCode;
use std::time::Instant;

fn main() -> ExitCode {
    let mut arguments = std::env::args().skip(1).map(|word| word.parse::<u64>().expect("a number"));
    let (count, first) = (arguments.next().unwrap_or(10_000), arguments.next().unwrap_or(0));
    let grounds = [
        sample::CHARACTERISTIC_ZERO,
        sample::CHARACTERISTIC_ZERO,
        sample::SMALL_FIELDS,
        sample::SMALL_FIELDS,
        sample::LARGE_FIELDS,
    ]
    .concat();
    let (mut semistable, mut stable, mut confirmed, mut failures, mut slowest) = (0, 0, 0, 0, (0.0, first));
    for seed in first..first + count {
        let start = Instant::now();
        let (problem, bundle) = sample::Sampler::new(seed).bundle(&grounds, 4);
        match catch_unwind(AssertUnwindSafe(|| agreement::compare(&bundle, seed).unwrap())) {
            Ok(outcome) => {
                semistable += u64::from(outcome.semistable);
                stable += u64::from(outcome.stable);
                confirmed += u64::from(outcome.confirmations > 0);
            }
            Err(_) => {
                failures += 1;
                println!("seed {seed} fails: {problem}");
            }
        }
        if start.elapsed().as_secs_f64() > slowest.0 {
            slowest = (start.elapsed().as_secs_f64(), seed);
        }
        let done = seed - first + 1;
        if done % 500 == 0 || done == count {
            println!(
                "{done} bundles: {semistable} semistable, {stable} stable, {confirmed} also decided by the paper's theorems, \
                 {failures} failures; slowest {:.2} s (seed {})",
                slowest.0, slowest.1
            );
        }
    }
    if failures == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
