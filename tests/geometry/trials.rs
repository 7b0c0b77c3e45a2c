//! One random trial each for varieties, polarizations, normalization and closures, for the tests and `make soak`.
//!
//! A trial panics on a disagreement, and otherwise says in a word or two what it met.

use crate::asking::{ask, fraction, try_certified, with};
use crate::ideals::Ideal;
use crate::sample::{CHARACTERISTIC_ZERO, LARGE_FIELDS, SMALL_FIELDS, Sampler};
use serde_json::{Value, json};
use sheafstab::{ErrorKind, Rational, Result};

pub type Trial = fn(u64) -> Result<&'static str>;

pub const TRIALS: &[(&str, Trial)] =
    &[("varieties", variety), ("polarizations", polarization), ("normalization", normalization), ("closures", closure)];

/// Variables, weights and equations. Some are singular in codimension 1 in small characteristic.
const VARIETIES: &[(&str, &[u32], &[&str])] = &[
    ("xyz", &[1, 1, 1], &[]),
    ("xyz", &[1, 1, 1], &[]),
    ("xyzw", &[1, 1, 1, 1], &[]),
    ("xyz", &[1, 1, 2], &[]),
    ("xyzw", &[1, 1, 1, 1], &["x*w-y*z"]),
    ("xyzw", &[1, 1, 1, 1], &["x*z-y^2"]),
    ("xyzw", &[1, 1, 1, 1], &["x^3+y^3+z^3+w^3"]),
    ("xyzw", &[1, 1, 1, 1], &["x^3*y+y^3*z+z^3*w+w^3*x"]),
    ("xyzw", &[1, 1, 1, 3], &["w^2+w*x^3-x*y^5-y*z^5-z*x^5"]),
    ("xyzwv", &[1, 1, 1, 1, 1], &["x*z-y^2", "x*v-y*w", "y*v-z*w"]),
    ("xyzwv", &[1, 1, 1, 1, 1], &["x*y+z*w+v^2"]),
];

fn keys(seed: u64) -> Value {
    json!({"matrices": false, "options": {"seed": seed, "time_limit": 120}})
}

/// Runs a trial, unless its random input is rightly refused.
fn unless_refused(trial: impl FnOnce() -> Result<&'static str>) -> Result<&'static str> {
    use ErrorKind::{NotACurve, NotConnected, RankZero, Singular};
    trial().or_else(|error| match error.kind() {
        NotACurve | NotConnected | RankZero | Singular => Ok("refused"),
        _ => Err(error),
    })
}

/// The filtration and the verdict on stability, which must fit together.
fn verdicts(problem: &Value, keys: &Value) -> Result<(Value, &'static str)> {
    let filtration = try_certified("filtration", problem, keys.clone())?;
    let stable = try_certified("stable", problem, keys.clone())?["stable"] == true;
    let semistable = filtration["semistable"] == true;
    assert!(semistable || !stable, "{problem}");
    Ok((filtration, [["unstable"; 2], ["strictly semistable", "stable"]][usize::from(semistable)][usize::from(stable)]))
}

/// The kernel of a matrix and the cokernel of its transpose are dual, so their polygons are mirror images.
fn variety(seed: u64) -> Result<&'static str> {
    let mut sampler = Sampler::new(seed);
    let (names, weights, equations) = VARIETIES[sampler.below(VARIETIES.len() as u64) as usize];
    let ring = sampler.ring(&[CHARACTERISTIC_ZERO, SMALL_FIELDS, LARGE_FIELDS].concat(), names, weights);
    let problem = with(with(ring, json!({"relations": equations})), sampler.matrix(3));
    println!("{problem}");
    let negated = |key: &str| problem[key].as_array().unwrap().iter().map(|t| -t.as_i64().unwrap()).collect::<Vec<_>>();
    let (rows, source, target) =
        (problem["matrix"].as_array().unwrap(), negated("target_twists"), negated("source_twists"));
    let transpose: Vec<Vec<_>> =
        (0..target.len()).map(|column| rows.iter().map(|row| &row[column]).collect()).collect();
    let dual = json!({
        "sheaf": "cokernel", "modulo_torsion": true, "matrix": transpose, "source_twists": source, "target_twists": target,
    });
    unless_refused(|| {
        let (own, word) = verdicts(&problem, &keys(seed))?;
        let (other, same) = verdicts(&with(problem.clone(), dual), &keys(!seed))?;
        let pieces = |found: &Value, sign: i32| -> Vec<(Value, Rational)> {
            found["hn"].as_array().unwrap().iter().map(|piece| (piece[0].clone(), fraction(&piece[1]) * sign)).collect()
        };
        assert_eq!((pieces(&own, 1), word), (pieces(&other, -1).into_iter().rev().collect(), same), "{problem}");
        Ok(word)
    })
}

/// On a surface or a threefold in a product, the region must predict the verdicts for a few polarizations.
fn polarization(seed: u64) -> Result<&'static str> {
    let mut sampler = Sampler::new(seed);
    let configurations = json!([
        [[1], [1]],
        [[1], [2]],
        [[1], [1], [1]],
        [[1, 2], [2, 3]],
        [[2, 1], [2, 1]],
        [[2, 3], [2, 3]],
        [[1, 2], [3, 4]],
        [[1, 2], [1, 2], [1, 2]],
    ]);
    let configuration = &configurations[sampler.below(8) as usize];
    let (factors, count) = (configuration.as_array().unwrap().len(), 3 + sampler.below(3));
    let source: Vec<Vec<_>> =
        (0..count).map(|_| (0..factors).map(|_| -(sampler.below(6) as i64 * 2 / 5)).collect()).collect();
    let problem = json!({
        "characteristic": ([0, 0, 32003, 5][sampler.below(4) as usize]), "configuration": configuration, "member": seed,
        "source_twists": source, "target_twists": [vec![0; factors]],
    });
    println!("{problem}");
    unless_refused(|| {
        let region = try_certified("walls", &problem, keys(seed))?;
        for _ in 0..if region["unsettled"] == json!([]) { 3 } else { 0 } {
            let polarization: Vec<_> = (0..factors).map(|_| 1 + sampler.below(4) as i64).collect();
            let keys = with(keys(seed), json!({"polarization": polarization}));
            let highest =
                |key: &str| region[key].as_array().unwrap().iter().map(|text| value(text, &polarization)).max();
            let word = verdicts(&problem, &keys)?.1;
            assert_eq!(word == "stable", highest("inequalities") < Some(0), "{problem} at {polarization:?}");
            assert_eq!(
                word != "unstable",
                highest("semistable_inequalities") <= Some(0),
                "{problem} at {polarization:?}"
            );
        }
        let words = ["everywhere", "open", "no_interior", "empty"];
        let settled = words.into_iter().find(|&word| region["region"] == word && region["unsettled"] == json!([]));
        Ok(settled.unwrap_or("partly unsettled"))
    })
}

/// The value of a polynomial such as `4*t1*t2-t2^2`.
pub fn value(polynomial: &Value, point: &[i64]) -> i64 {
    let factor = |text: &str| match text.strip_prefix('t') {
        Some(power) => {
            let (index, exponent) = power.split_once('^').unwrap_or((power, "1"));
            point[index.parse::<usize>().unwrap() - 1].pow(exponent.parse().unwrap())
        }
        None => text.parse().unwrap(),
    };
    let signed = polynomial.as_str().unwrap().replace('-', "+-1*");
    signed.split('+').filter(|term| !term.is_empty()).map(|term| term.split('*').map(factor).product::<i64>()).sum()
}

/// A plane curve with a singular point and its image under a quadratic transformation have the same genus.
fn normalization(seed: u64) -> Result<&'static str> {
    let mut sampler = Sampler::new(seed);
    let ring = sampler.ring(&[CHARACTERISTIC_ZERO, SMALL_FIELDS, LARGE_FIELDS].concat(), "xyz", &[1, 1, 1]);
    let (first, second) = (2 + sampler.below(2), 2 + sampler.below(2));
    let terms: Vec<_> = (0..=first).flat_map(|i| (0..=second).map(move |j| (i, j))).collect();
    let terms: Vec<_> = terms.into_iter().map(|(i, j)| (sampler.coefficient(), i, j)).collect();
    let curve = |mirror: bool| {
        let term = |(c, i, j): &(String, u64, u64)| {
            let j = if mirror { second - j } else { *j };
            format!("({c})*x^{i}*y^{j}*z^{}", first + second - i - j)
        };
        let equation = terms.iter().map(term).collect::<Vec<_>>().join("+");
        with(ring.clone(), json!({"relations": [equation], "normalize": true, "matrix": [["x", "y", "z"]]}))
    };
    println!("{}", curve(false));
    unless_refused(|| {
        let genus = try_certified("filtration", &curve(false), keys(seed))?["genus"].take();
        assert_eq!(ask("invariants", &curve(true), keys(seed))?["genus"], genus, "{}", curve(false));
        let most = (first - 1) * (second - 1);
        assert!(genus.as_u64().unwrap() <= most, "{}", curve(false));
        Ok(if genus == most { "two singular points" } else { "further singular points" })
    })
}

fn closure(seed: u64) -> Result<&'static str> {
    if seed % 5 == 4 {
        return Ideal::draw(CHARACTERISTIC_ZERO, seed).compare_solid().map(|_| "solid");
    }
    let answers = Ideal::draw(SMALL_FIELDS, seed).compare()?;
    let is_open = answers.iter().any(|words| words.split(' ').take(2).any(|word| word == "null"));
    Ok(if is_open { "partly unknown" } else { "decided" })
}
