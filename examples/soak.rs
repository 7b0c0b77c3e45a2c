//! Compares the methods and the certificate checkers on random input.
//!
//! Usage: `soak [COUNT [FIRST_SEED [KIND]]]`. It takes COUNT bundles on curves, and a tenth as many of each other kind.
//! Each problem file goes to standard output, and the counts and failures to standard error.

#[path = "../tests/geometry/agreement.rs"]
mod agreement;
#[path = "../tests/geometry/asking.rs"]
mod asking;
#[path = "../tests/geometry/ideals.rs"]
mod ideals;
#[path = "../tests/geometry/sample.rs"]
mod sample;
#[path = "../tests/geometry/trials.rs"]
mod trials;

use sample::{CHARACTERISTIC_ZERO, LARGE_FIELDS, SMALL_FIELDS, Sampler};
use sheafstab::{ErrorKind, Result};
use std::collections::BTreeMap;
use std::ops::Range;
use std::panic::catch_unwind;
use std::process::ExitCode;
use std::time::Instant;

fn curve(seed: u64) -> Result<&'static str> {
    let grounds = [CHARACTERISTIC_ZERO, CHARACTERISTIC_ZERO, SMALL_FIELDS, SMALL_FIELDS, LARGE_FIELDS].concat();
    let (problem, bundle) = Sampler::new(seed).bundle(&grounds, 4);
    println!("{problem}");
    let outcome = agreement::compare(&bundle, seed)?;
    let words = [
        ["unstable", "strictly semistable", "stable"],
        ["unstable, also by the paper", "strictly semistable, also by the paper", "stable, also by the paper"],
    ];
    Ok(words[outcome.confirmations.min(1)][usize::from(outcome.semistable) + usize::from(outcome.stable)])
}

/// Runs the trials of one kind, and says whether none failed.
fn soak(kind: &str, trial: trials::Trial, seeds: Range<u64>) -> bool {
    let (mut counts, mut slowest) = (BTreeMap::<_, u64>::new(), (0.0, seeds.start));
    for (done, seed) in (1..).zip(seeds.clone()) {
        print!("{kind} {seed}: ");
        let start = Instant::now();
        let word = match catch_unwind(|| trial(seed)) {
            Ok(Ok(word)) => word,
            Ok(Err(error)) => {
                eprintln!("{kind}, seed {seed}: {error}");
                if error.kind() == ErrorKind::Limit { "past a limit" } else { "failed" }
            }
            Err(_) => {
                eprintln!("{kind}, seed {seed}: a disagreement");
                "failed"
            }
        };
        *counts.entry(word).or_default() += 1;
        if start.elapsed().as_secs_f64() > slowest.0 {
            slowest = (start.elapsed().as_secs_f64(), seed);
        }
        if done % 500 == 0 || seed + 1 == seeds.end {
            eprintln!("{kind}, {done} trials: {counts:?}; slowest {:.2} s (seed {})", slowest.0, slowest.1);
        }
    }
    !counts.contains_key("failed")
}

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let number = |index: usize, default| arguments.get(index).map_or(default, |word| word.parse().expect("a number"));
    let (count, first, mut passed): (u64, _, _) = (number(0, 10_000), number(1, 0), true);
    for &(kind, trial) in [&[("curves", curve as trials::Trial)], trials::TRIALS].concat().iter() {
        match arguments.get(2) {
            None if kind != "curves" => passed &= soak(kind, trial, first..first + count / 10),
            chosen if chosen.is_none_or(|chosen| chosen == kind) => passed &= soak(kind, trial, first..first + count),
            _ => {}
        }
    }
    if passed { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
