//! Seeded property tests of the mathematics, through the Rust interface.

mod agreement;
mod asking;
mod certificates;
mod closures;
mod constructions;
mod curves;
mod densities;
mod frobenius;
mod ideals;
mod kernels;
mod large;
mod limits;
mod normalization;
mod operations;
mod pinned;
mod sample;
mod sections;
mod structure;
mod sums;
mod trials;
mod varieties;
mod verdicts;
mod walls;

use asking::{ask, fraction, with};
use serde_json::{Value, json};
use sheafstab::{Bundle, Context, Rational};

fn all_fields() -> Vec<sample::Ground> {
    [sample::CHARACTERISTIC_ZERO, sample::SMALL_FIELDS, sample::LARGE_FIELDS].concat()
}

fn pieces(bundle: &Bundle) -> Vec<(usize, Rational)> {
    sheafstab::stability::filtration(bundle, &Context::default()).unwrap().pieces()
}

/// The slopes of a filtration, each as often as its rank.
fn slopes(bundle: &Bundle) -> Vec<Rational> {
    pieces(bundle).into_iter().flat_map(|(rank, slope)| vec![slope; rank]).collect()
}

fn case_file(name: &str) -> Value {
    let path = format!("{}/tests/cases/{name}.json", env!("CARGO_MANIFEST_DIR"));
    serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap()
}

/// A verdict, whose certificate must be valid.
#[track_caller]
fn certified(command: &str, problem: &Value, keys: Value) -> Value {
    asking::try_certified(command, problem, keys).unwrap_or_else(|error| panic!("{problem}: {error}"))
}

#[test]
fn the_first_trials_of_the_soak_hold() {
    for (kind, trial) in trials::TRIALS {
        let words: Vec<_> = (0..8).map(|seed| trial(seed).unwrap()).collect();
        assert!(words.iter().any(|word| *word != "refused"), "{kind}");
    }
}

fn case(name: &str) -> Bundle {
    sample::build(&case_file(name)).unwrap()
}

/// The syzygy bundle of forms on a curve in the variables that are the letters of `variables`.
fn syzygies(characteristic: u64, variables: &str, relations: &[&str], forms: &[&str]) -> sheafstab::Result<Bundle> {
    let variables: Vec<_> = variables.chars().collect();
    sample::build(
        &json!({"characteristic": characteristic, "variables": variables, "relations": relations, "matrix": [forms]}),
    )
}

/// Runs a test on `count` random bundles. The output of a failed test ends with the problem file.
fn for_bundles(
    grounds: &[sample::Ground],
    largest_rank: u64,
    seeds: std::ops::Range<u64>,
    mut test: impl FnMut(&mut sample::Sampler, Value, Bundle),
) {
    for seed in seeds {
        let mut sampler = sample::Sampler::new(seed);
        let (problem, bundle) = sampler.bundle(grounds, largest_rank);
        println!("seed {seed}: {problem}");
        test(&mut sampler, problem, bundle);
    }
}

/// Another random bundle on the curve of a problem.
fn companion(sampler: &mut sample::Sampler, mut problem: Value) -> Bundle {
    problem.as_object_mut().unwrap().append(sampler.matrix(2).as_object_mut().unwrap());
    sample::build(&problem).unwrap()
}
