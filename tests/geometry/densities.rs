//! Densities against the Hilbert functions of Frobenius powers, and long searches against plain pull-backs.

use crate::{for_bundles, sample, syzygies};
use sheafstab::certificate::Certificate;
use sheafstab::frobenius::{Graph, analyse, analyse_within};
use sheafstab::sections::{Power, degree_matrix};
use sheafstab::{Bundle, Context, Rational};
use std::time::Duration;

fn value(graph: &Graph, x: &Rational) -> Rational {
    let Some([(a, u), (b, v)]) = graph.windows(2).find(|edge| edge[0].0 <= *x && *x <= edge[1].0) else {
        return Rational::new();
    };
    (v.clone() - u) * (x.clone() - a) / (b.clone() - a) + u
}

fn integral(graph: &Graph) -> Rational {
    graph.windows(2).map(|edge| (edge[1].0.clone() - &edge[0].0) * (edge[0].1.clone() + &edge[1].1) / 2).sum()
}

#[test]
fn densities_are_the_limits_of_hilbert_functions() {
    let context = &Context::default();
    for (p, exponent, curve, forms) in [
        (3, 3, "x^4+y^4+z^4", &["x", "y", "z"][..]),
        (2, 4, "x^3*y+y^3*z+z^3*x", &["x^2", "y^2", "z^2", "x*y"]),
        // The last generator is redundant, so the least slope is not the threshold.
        (2, 5, "x^3+y^3+z^3", &["x", "y", "z", "x^3"]),
        (5, 2, "x^2+y*z", &["y", "z^2"]),
    ] {
        let bundle = syzygies(p, "xyz", &[curve], forms).unwrap();
        let analysis = analyse(&bundle, None, context).unwrap();
        let (density, q) = (analysis.density().unwrap(), p.pow(exponent) as i64);
        let (graph, [threshold, _]) = (density.exact().unwrap(), density.threshold().unwrap());
        assert_eq!(integral(graph), *analysis.hilbert_kunz().unwrap().exact().unwrap());
        let pulled = bundle.frobenius_pullback(exponent, context).unwrap();
        let error = forms.len() as i64 * (bundle.curve().genus() + bundle.curve().degree());
        for twist in 0.. {
            let matrix = degree_matrix(&pulled, Power { twist, ..Power::default() }, context).unwrap();
            let length = matrix.rows() - matrix.rank(context).unwrap();
            assert!((value(graph, &(twist, q).into()) * q - length).abs() <= error, "{curve}, degree {twist}");
            if length == 0 {
                assert!((threshold.clone() * q - twist).abs() <= 2, "{curve}, degree {twist}");
                break;
            }
        }
    }
}

/// Compares a search from the bundle itself with the listed pull-backs, if these settle. Gives its certificate.
fn search_again(bundle: &Bundle, depth: u32) -> Option<String> {
    let context = &Context::default();
    let plain = (0..=depth).step_by(4).map(|depth| analyse(bundle, Some(depth), context).unwrap());
    let plain = plain.into_iter().find(|plain| plain.strongly_semistable().is_some())?;
    let is_open = plain.hilbert_kunz().is_ok_and(|bounds| bounds.exact().is_none());
    if is_open || (plain.hilbert_kunz().is_err() && bundle.rank() > 2) {
        return None;
    }
    let search = analyse_within(bundle, Some(0), Duration::MAX, context).unwrap();
    assert_eq!(
        (search.strongly_semistable(), search.first_unstable()),
        (plain.strongly_semistable(), plain.first_unstable())
    );
    assert_eq!((search.hilbert_kunz().ok(), search.density().ok()), (plain.hilbert_kunz().ok(), plain.density().ok()));
    if let Ok(exact) = plain.density() {
        let early = analyse_within(bundle, Some(0), Duration::ZERO, context).unwrap().density().unwrap();
        for (x, _) in early.lower.iter().chain(&early.upper).chain(&exact.lower) {
            assert!([&early.lower, &exact.lower, &early.upper].map(|graph| value(graph, x)).is_sorted());
        }
    }
    let certificate = Certificate::of_frobenius(bundle, &search, context).unwrap();
    let claim = certificate.verify(bundle, context).unwrap();
    assert!(
        search.first_unstable().is_none_or(|first| format!("{claim};").contains(&format!("number {first};"))),
        "{claim}"
    );
    let exact = search.hilbert_kunz().ok().and_then(|found| found.exact().cloned());
    assert!(exact.is_none_or(|exact| claim.ends_with(&format!("multiplicity {exact}"))), "{claim}");
    assert!(search.period().is_none_or(|(first, last)| claim.contains(&format!("{first} to {last},"))), "{claim}");
    Some(certificate.to_json())
}

#[test]
fn a_search_agrees_with_the_listed_pullbacks() {
    let mut compared = 0;
    for_bundles(&sample::SMALL_FIELDS[..2], 3, 0..40, |_, _, bundle| {
        compared += usize::from(search_again(&bundle, 4).is_some());
    });
    assert!(compared > 20, "{compared}");
    for (p, curve) in
        [(7, "x^4+y^4+z^4"), (5, "x^3*y+y^3*z+z^3*x"), (2, "x^4*y+y^4*z+z^4*x"), (2, "x^5+y^5+z^5"), (3, "x^5+y^5+z^5")]
    {
        for forms in [&["x", "y", "z"][..], &["x^2", "y^2", "z^2", "x*y"]] {
            let found = search_again(&syzygies(p, "xyz", &[curve], forms).unwrap(), 8);
            assert!(found.is_some() || forms.len() > 3, "{curve}");
        }
    }
}

#[test]
fn a_period_is_found_up_to_a_line_bundle() {
    let context = &Context::default();
    // The kernel of (y, z) is a line bundle that is no twist of O, since these forms have a common zero.
    let curve = ["x^3*y+y^3*z+z^3*x"];
    let [bundle, line] = [&["x", "y", "z"][..], &["y", "z"]].map(|forms| syzygies(13, "xyz", &curve, forms).unwrap());
    let bundle = bundle.tensor(&line, context).unwrap();
    let search = analyse_within(&bundle, Some(0), Duration::MAX, context).unwrap();
    assert!(search.period().is_some_and(|(_, last)| last < 6), "{}", search.reason());
    let text = Certificate::of_frobenius(&bundle, &search, context).unwrap().to_json();
    assert!(text.contains(r#""version":3"#) && text.contains(r#""tensor""#));
    assert!(Certificate::from_json(&text).unwrap().verify(&bundle, context).is_ok());
    let mut file: serde_json::Value = serde_json::from_str(&text).unwrap();
    file["proof"]["periodic"]["to_second"].as_array_mut().unwrap().retain(|link| link.get("tensor").is_none());
    let altered = Certificate::reseal(&file.to_string()).unwrap();
    assert!(Certificate::from_json(&altered).unwrap().verify(&bundle, context).is_err());
}
