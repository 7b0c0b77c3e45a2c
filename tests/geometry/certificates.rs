//! The checker refuses what was altered, and never accepts a false claim.

use crate::{ask, case_file, certified, sample, syzygies, with};
use serde_json::{Value, json};
use sheafstab::certificate::{Certificate, SheafCertificate};
use sheafstab::stability::{filtration, stability};
use sheafstab::{Bundle, Context, ErrorKind, Result, frobenius};

/// One certificate of each kind, with the name of that kind.
fn certificates() -> Vec<(&'static str, Bundle, String)> {
    let context = &Context::default();
    let kinds = [
        ("filtration", "classical/fermat4_char0"),
        ("filtration", "edge/not_normal"),
        ("filtration", "fields/gaussian_quartic"),
        ("sum", "paper/quartic_332"),
        ("coprime", "constructed/dense_d4_rank3"),
        ("irreducible", "classical/fermat4_char0"),
        ("subbundle", "frobenius/atiyah_f2_fermat3_p5"),
        ("endomorphism", "classical/normal_rational_quartic_char0"),
        ("unstable_pullback", "frobenius/monsky_p2_m2"),
        ("low_genus_or_rank", "frobenius/fermat3_p5"),
        ("extension", "constructed/planted_d6_333"),
        ("periodic", "frobenius/periodicity_fermat4_p7"),
    ];
    let make = |(kind, name): (&'static str, &str)| -> Result<_> {
        let mut file = case_file(name);
        if kind == "extension" {
            file["characteristic"] = json!(101);
        }
        let mut bundle = sample::build(&file)?;
        if kind == "sum" {
            bundle = bundle.direct_sum(&Bundle::split(bundle.curve(), &[-1], context)?, context)?;
        }
        let certificate = match kind {
            "filtration" | "sum" => Certificate::of_filtration(&filtration(&bundle, context)?, context),
            "coprime" | "irreducible" | "subbundle" | "endomorphism" => {
                Certificate::of_stability(&bundle, &stability(&bundle, context)?, context)
            }
            _ => Certificate::of_frobenius(&bundle, &frobenius::analyse(&bundle, None, context)?, context),
        };
        Ok((kind, bundle, certificate?.to_json()))
    };
    kinds.into_iter().map(|kind| make(kind).unwrap()).collect()
}

fn verify(text: &str, bundle: &Bundle) -> Result<String> {
    Certificate::from_json(text)?.verify(bundle, &Context::default())
}

/// The JSON pointer of each value, with a changed value. Of a long list, only the ends are entered.
fn changes(value: &Value, path: String, found: &mut Vec<(String, Value)>) {
    let changed = match value {
        Value::Object(fields) => {
            return fields.iter().for_each(|(key, field)| changes(field, format!("{path}/{key}"), found));
        }
        Value::Array(items) => {
            let ends = items.iter().enumerate().filter(|(i, _)| items.len() <= 3 || *i == 0 || i + 1 == items.len());
            ends.for_each(|(i, item)| changes(item, format!("{path}/{i}"), found));
            items.split_last().map_or(json!([0]), |(_, rest)| json!(rest))
        }
        Value::Number(number) => json!(number.as_i64().unwrap() + 1),
        Value::String(text) => json!(format!("{text}1")),
        _ => json!(0),
    };
    found.push((path, changed));
}

/// A change to these, with the digest mended, must break the proof. Others, such as a weight, may
/// give another valid proof of the same claim.
fn is_essential(path: &str) -> bool {
    let ends = [
        "/rank",
        "/degree",
        "/problem",
        "/verdict",
        "/format",
        "/points",
        "/weights",
        "/edges",
        "/subbundles",
        "/source",
        "/target",
        "/point",
    ];
    ends.iter().any(|end| path.ends_with(end))
}

#[test]
fn each_changed_field_is_rejected() {
    for (kind, bundle, text) in certificates() {
        let (file, claim): (Value, _) = (serde_json::from_str(&text).unwrap(), verify(&text, &bundle).unwrap());
        assert!(file["proof"].get(kind).is_some(), "{kind}: {}", file["proof"]);
        let mut found = Vec::new();
        changes(&file, String::new(), &mut found);
        let (total, mut refuted) = (found.len(), 0);
        for (path, value) in found {
            let mut altered = file.clone();
            *altered.pointer_mut(&path).unwrap() = value;
            let altered = altered.to_string();
            assert_eq!(verify(&altered, &bundle).unwrap_err().kind(), ErrorKind::InvalidCertificate, "{kind} {path}");
            match Certificate::reseal(&altered).and_then(|text| verify(&text, &bundle)) {
                Ok(same) => assert!(same == claim && !is_essential(&path), "{kind} {path}: {same}"),
                Err(error) => {
                    assert_eq!(error.kind(), ErrorKind::InvalidCertificate, "{kind} {path}: {error}");
                    refuted += 1;
                }
            }
        }
        assert!(3 * refuted > 2 * total, "{kind}: {refuted} of {total}");
    }
}

/// The certificate of one bundle, made to name another.
fn transplanted(from: &Bundle, to: &Bundle, make: impl Fn(&Bundle) -> Result<Certificate>) -> Result<String> {
    let read = |bundle| serde_json::from_str::<Value>(&make(bundle).unwrap().to_json()).unwrap();
    let (foreign, mut forged) = (read(from), read(to));
    assert!(verify(&foreign.to_string(), to).unwrap_err().message().contains("another bundle"));
    (forged["proof"], forged["verdict"]) = (foreign["proof"].clone(), foreign["verdict"].clone());
    verify(&Certificate::reseal(&forged.to_string())?, to)
}

#[test]
fn a_proof_for_a_similar_bundle_is_refuted() {
    let context = &Context::default();
    let on_quartic = |forms: &[&str]| syzygies(0, "xyz", &["x^4+y^3*z+z^4"], forms).unwrap();
    let semistability = |bundle: &Bundle| Certificate::of_filtration(&filtration(bundle, context)?, context);
    let (semistable, unstable) =
        (on_quartic(&["x^3+y^2*z", "y^3+x*z^2", "z^2+x*y+y^2"]), on_quartic(&["x^3", "y^3", "z^2"]));
    assert!(transplanted(&semistable, &unstable, semistability).unwrap_err().message().contains("nullity"));
    assert!(transplanted(&unstable, &semistable, semistability).unwrap_err().message().contains("not in the kernel"));

    let on_sextic = |forms: &[&str]| syzygies(0, "xyz", &["x^6+y^6+z^6"], forms).unwrap();
    // Both are semistable, but the equation is a syzygy of the second, of the same slope.
    let stability = |bundle: &Bundle| Certificate::of_stability(bundle, &stability(bundle, context)?, context);
    let (stable, planted) =
        (on_sextic(&["x^4+y^3*z", "y^4+2*x*z^3", "z^4+x^2*y^2+x*y*z^2"]), on_sextic(&["x^4", "y^4", "z^4"]));
    let error = transplanted(&stable, &planted, stability).unwrap_err();
    assert!(error.message().contains("algebra"), "{error}");
}

#[test]
fn an_odd_number_of_duals_doubles_the_period() {
    let context = &Context::default();
    let bundle = crate::case("frobenius/periodicity_fermat4_p7");
    let analysis = frobenius::analyse(&bundle, None, context).unwrap();
    let (first, second) = analysis.period().unwrap();
    let text = Certificate::of_frobenius(&bundle, &analysis, context).unwrap().to_json();
    assert!(verify(&text, &bundle).unwrap().contains(&format!("from number {first} to {second}, up to a twist")));

    // O ⊕ O in characteristic 2: the dual of its pull-back is itself again, and the unit matrix does every job.
    let line = syzygies(2, "xyz", &["x^3*y+y^3*z+z^3*x"], &["x", "y"]).unwrap();
    let trivial = Bundle::split(line.curve(), &[0, 0], context).unwrap();
    let read =
        |certificate: Result<Certificate>| serde_json::from_str::<Value>(&certificate.unwrap().to_json()).unwrap();
    let mut file = read(Certificate::of_filtration(&filtration(&trivial, context).unwrap(), context));
    let site = &read(Certificate::of_filtration(&filtration(&line, context).unwrap(), context))["invariants"]["site"];
    let one = json!([[[0, 0, 0], "1"]]);
    let unit = json!({"source": [0, 0], "target": [0, 0], "entries": [[0, 0, one], [1, 1, one]]});
    let none = json!({"source": [], "target": [0, 0], "entries": []});
    let presentation = json!({"generators": unit, "site": site, "relations": none, "dual": []});
    file["verdict"] = json!("strongly_semistable");
    for (duals, end) in [(0, 1), (1, 2), (2, 1), (3, 2)] {
        let links = [vec![json!("pullback")], vec![json!({"dual": presentation}); duals]].concat();
        file["proof"] = json!({"periodic": {
            "to_first": [], "to_second": links, "presentation": presentation, "images": unit, "site": site,
        }});
        let claim = verify(&Certificate::reseal(&file.to_string()).unwrap(), &trivial).unwrap();
        assert!(claim.ends_with(&format!("from number 0 to {end}, up to a twist")), "{claim}");
    }
}

/// The claim of a resealed file, or `None` if it is refused.
fn claim_on_variety(file: &Value, problem: &Value) -> Option<Value> {
    let text = SheafCertificate::reseal(&file.to_string()).ok()?;
    ask("verify", problem, json!({"certificate": text})).unwrap().get("claim").cloned()
}

fn file_of(command: &str, problem: &Value) -> Value {
    serde_json::from_str(certified(command, problem, json!({}))["certificate"].as_str().unwrap()).unwrap()
}

#[test]
fn a_changed_certificate_on_a_variety_proves_nothing_new() {
    for (command, name) in [
        ("decide", "varieties/line_on_cubic"),
        ("stable", "varieties/tangent_k3"),
        ("stable", "spaces/conjugate_summands"),
        ("walls", "products/quadric_two_walls"),
    ] {
        let problem = case_file(name);
        let (file, mut found) = (file_of(command, &problem), Vec::new());
        let claim = claim_on_variety(&file, &problem).unwrap();
        changes(&file, String::new(), &mut found);
        let (mut total, mut refuted) = (0, 0);
        // With one grading, a multiple of the polarization gives another true claim.
        for (path, value) in found.into_iter().filter(|(path, _)| !path.contains("polarization")).step_by(3) {
            let mut altered = file.clone();
            *altered.pointer_mut(&path).unwrap() = value;
            assert!(SheafCertificate::from_json(&altered.to_string()).is_err(), "{name} {path}");
            let other = claim_on_variety(&altered, &problem);
            assert!(other.as_ref().is_none_or(|other| *other == claim), "{name} {path}: {other:?}");
            (total, refuted) = (total + 1, refuted + usize::from(other.is_none()));
        }
        assert!(2 * refuted > total, "{name}: {refuted} of {total}");
    }
}

#[test]
fn a_proof_for_a_similar_sheaf_is_refuted() {
    let plane = |forms: [&str; 4]| json!({"characteristic": 0, "variables": ["x", "y", "z"], "matrix": [forms]});
    let (semistable, unstable) = (plane(["x^4", "y^4", "z^4", "x^2*y^2"]), plane(["x^4", "y^4", "z^4", "x^3*y"]));
    for (from, to) in [(&semistable, &unstable), (&unstable, &semistable)] {
        let (mut forged, own) = (file_of("decide", from), file_of("decide", to));
        assert_ne!(forged["claim"], own["claim"]);
        forged["problem"] = own["problem"].clone();
        assert_eq!(claim_on_variety(&forged, to), None);
    }
}

fn given_sheaves() -> Vec<(Value, &'static str)> {
    let on = |relations: &[&str], keys| {
        let variables = &["x", "y", "z", "w"][..if relations.len() == 1 { 3 } else { 4 }];
        with(json!({"characteristic": 0, "variables": variables, "relations": relations}), keys)
    };
    let (quartic, cubic) = (["x^4+y^3*z+z^4"], ["x*z-y^2", "y*w-z^2", "x*w-y*z"]);
    let monad = json!({"sheaf": "homology", "matrix": [["x", "y", "z", "x+y"]], "incoming": ["y", "-x", "0", "0"]});
    let mut all = vec![
        (on(&quartic, json!({"sheaf": "cokernel", "matrix": [["x"], ["y"], ["z^2"]]})), "the given cokernel"),
        (
            on(&quartic, json!({"sheaf": "cokernel", "matrix": [["x^2"], ["x*y"]], "modulo_torsion": true})),
            "the given cokernel",
        ),
        (on(&quartic, json!({"sheaf": "image", "matrix": [["x", "y", "z^2"], ["y", "z", "x^2"]]})), "the given image"),
        (on(&quartic, json!({"sheaf": "image", "matrix": [["x"], ["z"]]})), "the given image"),
        (on(&quartic, monad), "the given homology"),
    ];
    for (key, name) in [
        ("tangent", "the tangent"),
        ("canonical", "the canonical"),
        ("normal", "the normal"),
        ("conormal", "the conormal"),
        ("restricted_tangent", "the restricted tangent"),
    ] {
        all.push((on(&quartic, json!({"bundle": key})), name));
        all.push((on(&cubic, json!({"bundle": key})), name));
        all.push((on(&["y^2*z-x^3"], json!({"bundle": key, "normalize": true})), name));
    }
    all
}

#[test]
fn a_certificate_speaks_of_the_given_sheaf() {
    for (mut problem, name) in given_sheaves() {
        for (characteristic, command) in [(0, "stable"), (5, "filtration")] {
            problem["characteristic"] = characteristic.into();
            let bundle = sample::build(&problem).unwrap();
            let mut file = file_of(command, &problem);
            let text = file.to_string();
            let claim = verify(&text, &bundle).unwrap();
            assert!(claim.contains(&format!("; it is {name}")), "{problem}: {claim}");

            // It is still one for the kernel, as the files of version 1 are.
            let kernel = Bundle::kernel(bundle.curve(), bundle.matrix().clone(), &Context::default()).unwrap();
            assert_eq!(Some(&*verify(&text, &kernel).unwrap()), claim.split("; it is").next());
            let mut found = Vec::new();
            changes(&file["given"], "/given".to_owned(), &mut found);
            for (path, value) in found.into_iter().filter(|(path, _)| characteristic > 0 && is_essential(path)) {
                let mut altered = file.clone();
                *altered.pointer_mut(&path).unwrap() = value;
                let result = Certificate::reseal(&altered.to_string()).and_then(|text| verify(&text, &bundle));
                assert_eq!(result.unwrap_err().kind(), ErrorKind::InvalidCertificate, "{problem} {path}");
            }
            file.as_object_mut().unwrap().remove("given");
            let older = verify(&Certificate::reseal(&file.to_string()).unwrap(), &bundle).unwrap();
            assert!(older.ends_with("is not covered"), "{older}");
        }
    }
}

/// The syzygies of the powers x^a, y^b, z^c and perhaps a monomial, on Fermat curves.
#[test]
fn a_certificate_proves_the_hilbert_kunz_multiplicity() {
    let mut ends = std::collections::BTreeSet::new();
    for (p, degree, forms) in [
        (3, 4, &["x", "y", "z"][..]),
        (7, 4, &["x", "y", "z"]),
        (5, 3, &["x", "y^2", "z^4"]),
        (3, 4, &["x", "y", "z", "x^5"]),
        (7, 4, &["x", "y", "z", "x^3"]),
        (5, 4, &["x^2", "y^2", "z^2", "x*y"]),
        (3, 4, &["x^2", "y^2", "z^2", "x*y"]),
        (2, 5, &["x", "y", "z^2", "x^3+y^3"]),
        (2, 5, &["x^2", "y^2", "z^2", "x*y*z"]),
    ] {
        let equation = format!("x^{degree}+y^{degree}+z^{degree}");
        let problem =
            json!({"characteristic": p, "variables": ["x", "y", "z"], "relations": [equation], "matrix": [forms]});
        let result = ask("frobenius", &problem, json!({"certificate": true})).unwrap();
        let Some((text, multiplicity)) = result["certificate"].as_str().zip(result["hilbert_kunz"].as_str()) else {
            continue;
        };
        let (bundle, wanted) = (sample::build(&problem).unwrap(), format!("Hilbert–Kunz multiplicity {multiplicity}"));
        assert!(verify(text, &bundle).unwrap().ends_with(&wanted), "{problem}");
        ends.extend(["\"pieces\"", "\"strong\"", "\"split\""].into_iter().filter(|end| text.contains(end)));

        // No change makes it prove another.
        let (file, mut found): (Value, _) = (serde_json::from_str(text).unwrap(), Vec::new());
        let path = "/proof/unstable_pullback/limits";
        file.pointer(path).into_iter().for_each(|limits| changes(limits, path.to_owned(), &mut found));
        for (path, value) in found.into_iter().step_by(17) {
            let mut altered = file.clone();
            *altered.pointer_mut(&path).unwrap() = value;
            let claim = Certificate::reseal(&altered.to_string()).and_then(|text| verify(&text, &bundle));
            assert!(claim.is_err() || claim.is_ok_and(|claim| claim.ends_with(&wanted)), "{problem} {path}");
        }
    }
    assert_eq!(ends.len(), 3, "{ends:?}");
}
