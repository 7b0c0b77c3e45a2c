//! Verdicts agree between methods, and depend only on the bundle.

use crate::{agreement, all_fields, case, companion, for_bundles, pieces, sample, slopes, syzygies};
use serde_json::json;
use sheafstab::certificate::Certificate;
use sheafstab::stability::{Method, decide, filtration, smallest_power, splitting_type, stability};
use sheafstab::{Bundle, Context, ErrorKind, FormMatrix, Options};

#[test]
fn methods_and_certificates_agree() {
    let (mut semistable, mut confirmed) = (0, 0);
    for_bundles(&all_fields(), 3, 0..60, |sampler, _, bundle| {
        let outcome = agreement::compare(&bundle, sampler.below(1000)).unwrap();
        semistable += usize::from(outcome.semistable);
        confirmed += usize::from(outcome.confirmations > 0);
    });
    assert!((10..50).contains(&semistable) && confirmed > 30, "{semistable} semistable, {confirmed} confirmed");
}

#[test]
fn a_twist_shifts_the_slopes() {
    for_bundles(&all_fields(), 4, 100..130, |sampler, _, bundle| {
        let twist = sampler.below(2001) as i64 - 1000;
        let twisted = bundle.twist(twist, &Context::default()).unwrap();
        let shifted: Vec<_> =
            slopes(&bundle).into_iter().map(|slope| slope + twist * bundle.curve().degree()).collect();
        assert_eq!(slopes(&twisted), shifted);
    });
}

#[test]
fn coordinates_do_not_matter() {
    for_bundles(&all_fields(), 3, 200..240, |_, mut problem, bundle| {
        if bundle.curve().ambient().weights() != [1, 1, 1] {
            return;
        }
        for key in ["relations", "matrix"] {
            let image = |letter| match letter {
                'x' => "(z+x-y)".to_owned(),
                'y' => "(x+2*y)".to_owned(),
                'z' => "(y)".to_owned(),
                other => other.to_string(),
            };
            problem[key] =
                serde_json::from_str(&problem[key].to_string().chars().map(image).collect::<String>()).unwrap();
        }
        let (moved, context) = (sample::build(&problem).unwrap(), Context::default());
        assert_eq!(pieces(&moved), pieces(&bundle));
        assert_eq!(stability(&moved, &context).unwrap().is_stable(), stability(&bundle, &context).unwrap().is_stable());
    });
}

#[test]
fn column_operations_do_not_matter() {
    for_bundles(&all_fields(), 4, 300..330, |sampler, mut problem, bundle| {
        let source = bundle.matrix().source();
        let (to, from) = if source[0] <= source[1] { (0, 1) } else { (1, 0) };
        let factor = sampler.form(source[from] - source[to]);
        for row in problem["matrix"].as_array_mut().unwrap() {
            row[to] = json!(format!("{}+({factor})*({})", row[to].as_str().unwrap(), row[from].as_str().unwrap()));
            row.as_array_mut().unwrap().reverse();
        }
        problem["source_twists"].as_array_mut().unwrap().reverse();
        assert_eq!(pieces(&sample::build(&problem).unwrap()), pieces(&bundle));
    });
}

#[test]
fn a_direct_sum_has_the_merged_polygon_and_is_not_stable() {
    for_bundles(&all_fields(), 3, 400..425, |sampler, problem, bundle| {
        let (other, context) = (companion(sampler, problem), Context::default());
        for other in [&other, &bundle] {
            let sum = bundle.direct_sum(other, &context).unwrap();
            let mut merged = [slopes(&bundle), slopes(other)].concat();
            merged.sort_by(|a, b| b.cmp(a));
            assert_eq!(slopes(&sum), merged);
            assert!(!stability(&sum, &context).unwrap().is_stable());
        }
    });
}

#[test]
fn seeds_and_threads_change_no_answer() {
    for_bundles(&all_fields(), 4, 500..525, |_, problem, _| {
        let answer = |seed, threads| {
            let mut options = Options::default();
            (options.seed, options.threads) = (seed, threads);
            let (bundle, context) = (sample::build(&problem).unwrap(), Context::new(&options));
            let both = context.run(|| Ok((filtration(&bundle, &context)?, stability(&bundle, &context)?))).unwrap();
            (both.0.polygon(), both.1.is_stable())
        };
        assert_eq!(answer(1, 1), answer(0, 2));
        assert_eq!(answer(u64::MAX, 3), answer(0, 2));
    });
}

#[test]
fn subbundles_are_nested_and_pieces_semistable() {
    for_bundles(&all_fields(), 4, 600..640, |_, _, bundle| {
        let context = Context::default();
        let filtration = filtration(&bundle, &context).unwrap();
        for (piece, expected) in filtration.graded_pieces(&context).unwrap().iter().zip(filtration.pieces()) {
            let measured = Bundle::kernel(piece.curve(), piece.matrix().clone(), &context).unwrap();
            assert_eq!(pieces(&measured), [expected]);
        }
    });
}

/// 0 → O → F → O → 0 does not split, so its socle is O. Rank 2 is the least case for the radical in
/// characteristic 2, where every trace vanishes.
#[test]
fn the_socle_of_an_atiyah_bundle_is_found_in_every_characteristic() {
    for (p, curve) in [(0, "x^3+y^3+z^3"), (2, "x^3+y^3+z^3"), (5, "x^3+y^3+z^3")] {
        let bundle = syzygies(p, "xyz", &[curve], &["x^2", "y^2", "z^2"]).unwrap();
        let verdict = stability(&bundle, &Context::default()).unwrap();
        let socle = verdict.subbundle().unwrap();
        assert_eq!((socle.rank(), socle.degree()), (1, -9));
    }
}

#[test]
fn the_smallest_powers_are_the_papers() {
    let context = Context::default();
    for (degree, least) in (1..).zip([1, 1, 2, 1, 4, 2, 8, 2, 10, 8]) {
        let found = smallest_power(&case(&format!("paper/fermat_{degree}_rank3")), 1, &context).unwrap();
        assert_eq!(found.unwrap().symmetric, least, "degree {degree}");
    }
    assert!(smallest_power(&case("classical/fermat4_char0"), 1, &context).unwrap().is_none());
}

#[test]
fn a_witness_is_in_the_kernel() {
    let (bundle, context) = (case("paper/quartic_332"), Context::default());
    let found = decide(&bundle, Method::Symmetric, &context).unwrap().section.unwrap();
    assert_eq!((found.symmetric, found.twist), (4, 15));
    let power = bundle.symmetric_power(4, &context).unwrap();
    let (ring, section): (_, &FormMatrix) = (bundle.curve().ambient(), &found.section.numerators);
    assert!(!section.entries(ring).is_empty());
    for row in power.matrix().to_rows(ring) {
        let products = row.iter().zip(section.to_rows(ring)).map(|(a, v)| ring.mul(a, &v[0]));
        let sum = products.reduce(|a, b| ring.add(&a, &b)).unwrap();
        assert!(bundle.curve().reduce(&sum, &context).unwrap().is_zero());
    }
}

#[test]
fn a_section_of_a_pullback_says_nothing_about_semistability() {
    let (bundle, context) = (case("frobenius/fermat4_p3"), Context::default());
    let verdict = decide(&bundle, Method::Frobenius, &context).unwrap();
    assert_eq!((verdict.semistable, verdict.strongly_semistable), (None, Some(false)));
    assert_eq!(decide(&bundle, Method::Symmetric, &context).unwrap().semistable, None);
    assert_eq!(bundle.symmetric_power(3, &context).unwrap_err().kind(), ErrorKind::Unsupported);
    let lifted = decide(&case("classical/fermat4_char0"), Method::Frobenius, &context).unwrap();
    assert_eq!(lifted.semistable, Some(true));
}

#[test]
fn splitting_types_need_genus_zero() {
    let context = Context::default();
    assert_eq!(splitting_type(&case("edge/not_normal"), &context).unwrap(), [-5, -5, -6]);
    assert_eq!(splitting_type(&case("paper/quartic_332"), &context).unwrap_err().kind(), ErrorKind::InvalidArgument);
}

/// For L of degree 9 in genus 3, ∧² M_L has an integer slope and no theta divisor: no line bundle
/// kills its cohomology, so one copy cannot suffice.
#[test]
fn a_bundle_without_a_theta_divisor_needs_more_copies() {
    let context = &Context::default();
    let line = syzygies(0, "xyz", &["x^3*y+y^3*z+z^3*x"], &["x", "y"]).unwrap().twist(4, context).unwrap();
    let bundle = line.complete_linear_system(context).unwrap().exterior_power(2, context).unwrap();
    assert_eq!((line.degree(), bundle.rank(), bundle.degree()), (9, 15, -45));
    let filtration = filtration(&bundle, context).unwrap();
    assert!(filtration.is_semistable());
    let file: serde_json::Value =
        serde_json::from_str(&Certificate::of_filtration(&filtration, context).unwrap().to_json()).unwrap();
    assert!(file["proof"]["filtration"]["edges"][0]["weights"][0].as_array().unwrap().len() > 1);
}

#[test]
fn a_summand_of_its_own_kind_is_found_as_a_subbundle() {
    let context = &Context::default();
    for name in ["constructed/dense_d4_rank2", "frobenius/periodicity_fermat4_p7"] {
        let bundle = case(name);
        let verdict = stability(&bundle.tensor(&bundle, context).unwrap(), context).unwrap();
        assert_eq!(
            verdict.subbundle().map(|determinant| (determinant.rank(), determinant.degree())),
            Some((1, bundle.degree()))
        );
    }
}
