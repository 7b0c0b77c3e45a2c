//! Random primary ideals, and their closures by other methods. The property tests and `make soak` share them.

use crate::asking::{ask, try_certified};
use crate::sample::{self, Ground, Sampler};
use serde_json::{Value, json};
use sheafstab::{Context, ErrorKind, Result, frobenius, stability};

/// The problem with other generators.
pub fn with(problem: &Value, forms: &[String]) -> Value {
    let mut problem = problem.clone();
    problem.as_object_mut().unwrap().retain(|key, _| !key.ends_with("twists"));
    problem["matrix"] = json!([forms]);
    problem
}

pub fn row(matrix: &Value) -> Vec<String> {
    serde_json::from_value(matrix["matrix"][0].clone()).unwrap()
}

fn colength(problem: &Value, forms: &[String], exponent: u64) -> u64 {
    let result = ask("colength", &with(problem, forms), json!({"exponent": exponent})).unwrap();
    result["colength"].as_str().unwrap().parse().unwrap()
}

/// Whether f^q lies in the Frobenius power of the ideal.
pub fn is_in_power(problem: &Value, forms: &[String], element: &str, exponent: u64) -> bool {
    colength(problem, forms, exponent) == colength(problem, &[forms, &[element.to_owned()]].concat(), exponent)
}

fn multiplicity(problem: &Value, forms: &[String]) -> frobenius::Multiplicity {
    let bundle = sample::build(&with(problem, forms)).unwrap();
    frobenius::analyse(&bundle, Some(3), &Context::default()).unwrap().hilbert_kunz().unwrap()
}

/// An ideal with its closures, and some nonzero forms of the degrees where those grow.
pub struct Ideal {
    problem: Value,
    whole: Value,
    forms: Vec<String>,
}

impl Ideal {
    pub fn draw(grounds: &[Ground], seed: u64) -> Self {
        let mut sampler = Sampler::new(seed);
        let (problem, whole) = loop {
            let problem = sampler.bundle(grounds, 3).0;
            let forms: Vec<_> =
                (0..2 + sampler.below(2)).map(|at| sampler.form(2 + (at + seed) as i64 % 3 / 2)).collect();
            let problem = with(&problem, &forms);
            match ask("closure", &problem, json!({"depth": 5})) {
                Ok(whole) if whole["genus"] != 0 || seed.is_multiple_of(4) => break (problem, whole),
                Ok(_) => {}
                Err(error) => assert!(
                    matches!(error.kind(), ErrorKind::NotPrimary | ErrorKind::InvalidArgument | ErrorKind::RankZero),
                    "{problem}: {error}"
                ),
            }
        };
        println!("{problem}");
        let [low, high] = ["exclusion_degree", "inclusion_degree"].map(|key| whole[key].as_i64().unwrap());
        let mut forms: Vec<_> = (low.max(2)..=high).map(|degree| sampler.form(degree)).collect();
        forms.extend(row(&whole["tight_closure"]["outer"]).into_iter().rev().take(2));
        forms.retain(|form| ask("invariants", &with(&problem, &[form.clone(), form.clone()]), json!({})).is_ok());
        Self { problem, whole, forms }
    }

    /// Compares membership with Frobenius powers, multiplicities and the generators. Returns the answers for each form.
    pub fn compare(&self) -> Result<Vec<String>> {
        let Self { problem, whole, forms } = self;
        let (ideal, before, mut seen) = (row(problem), multiplicity(problem, &row(problem)), Vec::new());
        for form in forms {
            let result = ask("closure", problem, json!({"element": form, "depth": 5}))?;
            let first = (0..=2).find(|&exponent| is_in_power(problem, &ideal, form, exponent));
            assert_eq!(first, result["exponent"].as_u64().filter(|&exponent| exponent <= 2), "{form}: {result}");
            let after = multiplicity(problem, &[&ideal[..], std::slice::from_ref(form)].concat());
            match result["tight"].as_bool() {
                Some(true) => assert!(after.upper >= before.lower, "{form}: {result}"),
                Some(false) => assert!(after.lower < before.upper, "{form}: {result}"),
                None => {}
            }
            for key in ["tight", "frobenius"] {
                let holds = |side: &str| is_in_power(problem, &row(&whole[format!("{key}_closure")][side]), form, 0);
                assert!(!holds("inner") || result[key] != false, "{form}: {result}");
                assert!(holds("outer") || result[key] != true, "{form}: {result}");
            }
            if result["tight"].is_boolean() {
                let proved = try_certified("closure", problem, json!({"element": form, "depth": 5}))?;
                assert!(["tight", "frobenius", "exponent"].iter().all(|key| proved[key] == result[key]), "{form}");
            }
            seen.push(format!("{} {} {}", result["tight"], result["frobenius"], result["exponent"]));
        }
        assert!(multiplicity(problem, &row(&whole["tight_closure"]["inner"])).upper >= before.lower);
        let found = ask("frobenius", problem, json!({"depth": 5, "certificate": true}))?;
        if let Some(exact) = found["hilbert_kunz"].as_str() {
            let checked = ask("verify", problem, json!({"certificate": found["certificate"]}))?;
            assert!(checked["claim"].as_str().is_some_and(|claim| claim.ends_with(&format!(" {exact}"))), "{checked}");
        }
        Ok(seen)
    }

    /// A form is in the solid closure exactly if it keeps the multiplicity that the ordinary filtration gives.
    pub fn compare_solid(&self) -> Result<Vec<bool>> {
        let Self { problem, whole, forms } = self;
        let nonnegative = |forms: &[String], degree: i64| -> Result<usize> {
            let bundle = sample::build(&with(problem, forms))?;
            let (twist, pieces) =
                (degree * bundle.curve().degree(), stability::filtration(&bundle, &Context::default())?.pieces());
            Ok(pieces.into_iter().filter(|(_, slope)| slope.clone() + twist >= 0).map(|(rank, _)| rank).sum())
        };
        assert!(whole["closure"] == "solid" && whole["frobenius_closure"].is_null());
        assert_eq!(whole["tight_closure"]["exact"], true);
        let compare = |form: &String| {
            let result = try_certified("closure", problem, json!({"element": form}))?;
            let larger = [&row(problem)[..], std::slice::from_ref(form)].concat();
            let degree = -*sample::build(&with(problem, &larger))?.matrix().source().last().unwrap();
            let gained = nonnegative(&larger, degree)? > nonnegative(&row(problem), degree)?;
            assert!(result["tight"] == gained && result["frobenius"].is_null(), "{form}: {result}");
            Ok(gained)
        };
        forms.iter().map(compare).collect()
    }
}
