//! Forged certificates: the checker must not crash on one, and must accept no false claim.

use std::sync::LazyLock;

use serde_json::{Value, json};
use sheafstab::certificate::{Certificate, SheafCertificate};
use sheafstab::format::Problem;
use sheafstab::request::{Operands, Request};
use sheafstab::{Bundle, Context};

use super::{answer, check_refusal, context};

/// A certificate of the compatibility tests, with its bundle and its claim.
struct Genuine {
    file: Value,
    bundle: Bundle,
    claim: String,
}

static GENUINE: LazyLock<Vec<Genuine>> = LazyLock::new(|| {
    let entries = |folder: std::path::PathBuf| folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let mut paths: Vec<_> = entries("tests/compat".into()).flat_map(entries).collect();
    paths.retain(|path| std::fs::read_to_string(path).unwrap().starts_with(r#"{"format":"sheafstab-certificate""#));
    paths.sort();
    let read = |path: std::path::PathBuf| {
        let (text, context) = (std::fs::read_to_string(&path).unwrap(), Context::default());
        let problem = std::fs::read(path.with_extension("").with_extension("")).unwrap();
        let bundle = Problem::read(&problem, &context).unwrap().build(&context).unwrap().bundle;
        let claim = Certificate::from_json(&text).unwrap().verify(&bundle, &context).unwrap();
        Genuine { file: serde_json::from_str(&text).unwrap(), bundle, claim }
    };
    paths.into_iter().map(read).collect()
});

/// The input is the text of a certificate, or else edits to a genuine one: a byte that picks it, a byte that
/// may give it to another bundle, and five bytes for each edit.
pub fn certificate(bytes: &[u8]) -> bool {
    let text = match bytes {
        [] | [_] | [b'{', ..] => String::from_utf8_lossy(bytes).into_owned(),
        [first, owner, edits @ ..] => {
            let mut file = pick(*first).file.clone();
            if *owner >= 224 {
                file["problem"] = pick(*owner).file["problem"].clone();
            }
            edits.as_chunks().0.iter().take(8).for_each(|bytes| edit(&mut file, *bytes));
            file.to_string()
        }
    };
    // With a wrong digest the checker would never see the proof.
    let checked = Certificate::reseal(&text).and_then(|sealed| {
        let file: Value = serde_json::from_str(&sealed).unwrap();
        let owner = GENUINE.iter().find(|genuine| genuine.file["problem"] == file["problem"]).unwrap_or(pick(0));
        Ok((Certificate::from_json(&sealed)?.verify(&owner.bundle, &context())?, file))
    });
    checked.map(|(claim, file)| check_claim(&claim, &file)).inspect_err(check_refusal).is_ok()
}

/// Certificates on varieties, each with its sheaf and its claim.
static ON_VARIETIES: LazyLock<Vec<(Value, Operands, Value)>> = LazyLock::new(|| {
    let make = |(command, name): (&str, &str)| {
        let (problem, context) = (std::fs::read(format!("tests/cases/{name}.json")).unwrap(), Context::default());
        let operands = Operands::from_problem(&Problem::read(&problem, &context).unwrap(), &context).unwrap();
        let ask = |request| Request::from_json(request).unwrap().execute(&operands, &context).unwrap().result;
        let text = ask(json!({"command": command, "certificate": true}))["certificate"].take();
        let claim = ask(json!({"command": "verify", "certificate": text}))["claim"].take();
        (serde_json::from_str(text.as_str().unwrap()).unwrap(), operands, claim)
    };
    let cases = [
        ("stable", "spaces/null_correlation"),
        ("filtration", "varieties/line_on_cubic"),
        ("filtration", "varieties/quadric_cone"),
        ("walls", "products/quadric_two_walls"),
    ];
    cases.map(make).into()
});

/// Edits to a certificate on a variety: a byte that picks it, and five bytes for each edit.
pub fn evidence(bytes: &[u8]) -> bool {
    let [first, edits @ ..] = bytes else { return false };
    let (genuine, operands, claim) = &ON_VARIETIES[usize::from(*first) % ON_VARIETIES.len()];
    let mut file = genuine.clone();
    edits.as_chunks().0.iter().take(8).for_each(|bytes| edit(&mut file, *bytes));
    let Ok(text) = SheafCertificate::reseal(&file.to_string()).inspect_err(check_refusal) else { return false };
    let checked = answer(json!({"command": "verify", "certificate": text}), operands).unwrap_or_default();
    // Another polarization gives another true claim, and so does a region with fewer settled cones.
    let is_other = |text: &str| text.contains("unsettled") || (text.contains("H = O(") && !text.contains("H = O(1)"));
    checked["claim"].as_str().inspect(|&text| assert!(text == claim || is_other(text), "{text}: {file}")).is_some()
}

fn pick(byte: u8) -> &'static Genuine {
    &GENUINE[usize::from(byte) % GENUINE.len()]
}

/// An accepted claim contradicts no genuine one about the same bundle.
fn check_claim(claim: &str, file: &Value) {
    const EXCLUSIVE: [[&str; 2]; 5] = [
        ["semistable", "not_semistable"],
        ["stable", "not_stable"],
        ["stable", "not_semistable"],
        ["strongly_semistable", "not_strongly_semistable"],
        ["strongly_semistable", "not_semistable"],
    ];
    for genuine in GENUINE.iter().filter(|genuine| genuine.file["problem"] == file["problem"]) {
        let verdicts = [file["verdict"].as_str().unwrap(), genuine.file["verdict"].as_str().unwrap()];
        assert!(!EXCLUSIVE.iter().any(|pair| pair.iter().all(|verdict| verdicts.contains(verdict))), "{claim}: {file}");
        assert!(
            claim.contains(&format!("rank {} and degree {} ", genuine.bundle.rank(), genuine.bundle.degree())),
            "{claim}: {file}"
        );
        // These state the polygon, or the first unstable pull-back, and so can be made in one way only.
        if verdicts[0] == verdicts[1] && verdicts[0].ends_with("semistable") && verdicts[0].starts_with("not") {
            assert_eq!(claim.split(';').next(), genuine.claim.split(';').next(), "{file}");
        }
        let multiplicities = [claim, &genuine.claim].map(|claim| claim.split("multiplicity").nth(1));
        assert!(multiplicities.contains(&None) || multiplicities[0] == multiplicities[1], "{claim}: {file}");
    }
}

/// The JSON pointer of each part of a value.
fn pointers(value: &Value, prefix: String, all: &mut Vec<String>) {
    match value {
        Value::Array(items) => {
            items.iter().zip(0..).for_each(|(item, index)| pointers(item, format!("{prefix}/{index}"), all))
        }
        Value::Object(keys) => keys.iter().for_each(|(key, item)| pointers(item, format!("{prefix}/{key}"), all)),
        _ => {}
    }
    all.push(prefix);
}

fn edit(file: &mut Value, [high, low, operation, a, b]: [u8; 5]) {
    const EDGES: [i128; 12] =
        [0, 1, -1, 2, 64, 1000, 1_000_000, -1_000_000, (1 << 32) - 1, (1 << 63) - 1, -(1 << 63), (1 << 64) - 1];
    let mut all = Vec::new();
    pointers(file, String::new(), &mut all);
    let pointer = &all[usize::from(u16::from_be_bytes([high, low])) % all.len()];
    let part = file.pointer_mut(pointer).unwrap();
    let changed = |number: i128| match operation % 4 {
        1 => EDGES[usize::from(a) % EDGES.len()],
        2 => i128::from(a as i8),
        _ => number + i128::from(a % 5) - 2,
    };
    match part {
        // The same kind of part, from any genuine certificate.
        _ if operation % 4 == 0 => {
            let (donor, key) = (&pick(a).file, pointer.rsplit('/').next());
            let mut alike = Vec::new();
            pointers(donor, String::new(), &mut alike);
            alike.retain(|other| other.rsplit('/').next() == key);
            if let Some(other) = usize::from(b).checked_rem(alike.len()) {
                *part = donor.pointer(&alike[other]).unwrap().clone();
            }
        }
        Value::Number(number) => {
            *part = serde_json::from_str(&changed(number.as_i128().unwrap_or(0)).to_string()).unwrap();
        }
        Value::String(text) => {
            let number = changed(text.parse::<i64>().unwrap_or(0).into());
            *text = match b % 8 {
                0 => format!("{text},{number}"),
                1 => format!("{text}/{number}"),
                _ => number.to_string(),
            };
        }
        Value::Array(items) if !items.is_empty() => {
            let (first, second) = (usize::from(a) % items.len(), usize::from(b) % items.len());
            match operation % 16 / 4 {
                0 => drop(items.remove(first)),
                1 => items.insert(first, items[second].clone()),
                2 => items.swap(first, second),
                _ => items.truncate(first),
            }
        }
        _ => *part = json!(null),
    }
}
