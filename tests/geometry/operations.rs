//! Operations on bundles, sheaves from modules, and cohomology.

use crate::{all_fields, case, case_file, companion, for_bundles, pieces, sample, slopes, syzygies};
use sheafstab::certificate::Certificate;
use sheafstab::format::parse_polynomial;
use sheafstab::sections::{self, Power, h0, h1};
use sheafstab::stability::filtration;
use sheafstab::{Bundle, Context, ErrorKind, Rational, Sheaf};

/// The rank and degree that an operation claims are those of its matrix.
fn measured(bundle: sheafstab::Result<Bundle>) -> Bundle {
    let bundle = bundle.unwrap();
    let again = Bundle::kernel(bundle.curve(), bundle.matrix().clone(), &Context::default()).unwrap();
    assert_eq!((again.rank(), again.degree()), (bundle.rank(), bundle.degree()));
    again
}

#[test]
fn the_dual_mirrors_the_polygon() {
    for_bundles(&all_fields(), 3, 0..40, |_, _, bundle| {
        let mirrored: Vec<_> = slopes(&bundle).into_iter().rev().map(|slope| -slope).collect();
        let (dual, context) = (bundle.dual(&Context::default()), Context::default());
        let (dual, again) = (dual.clone().unwrap(), measured(dual));
        assert_eq!([slopes(&dual), slopes(&again)], [mirrored.clone(), mirrored]);
        let certificate = Certificate::of_filtration(&filtration(&dual, &context).unwrap(), &context).unwrap();
        certificate.verify(&again, &context).unwrap();
    });
}

#[test]
fn slopes_add_in_characteristic_zero() {
    for_bundles(sample::CHARACTERISTIC_ZERO, 2, 100..115, |sampler, problem, bundle| {
        let (other, context) = (companion(sampler, problem), Context::default());
        let (own, others) = (slopes(&bundle), slopes(&other));
        let mut sums: Vec<Rational> = own.iter().flat_map(|a| others.iter().map(move |b| a.clone() + b)).collect();
        sums.sort_by(|a, b| b.cmp(a));
        assert_eq!(slopes(&measured(bundle.tensor(&other, &context))), sums);
        assert_eq!(slopes(&measured(bundle.symmetric_power(2, &context)))[0], own[0].clone() * 2);
    });
}

#[test]
fn exterior_powers_are_right_in_every_characteristic() {
    for_bundles(&all_fields(), 3, 200..225, |_, _, bundle| {
        let context = Context::default();
        let determinant = measured(bundle.determinant(&context));
        assert_eq!((determinant.rank(), determinant.degree()), (1, bundle.degree()));
        let mirrored: Vec<_> = slopes(&bundle).into_iter().rev().map(|slope| bundle.degree() - slope).collect();
        assert_eq!(slopes(&measured(bundle.exterior_power(bundle.rank() - 1, &context))), mirrored);
    });
}

#[test]
fn riemann_roch_and_serre_duality() {
    for_bundles(&all_fields(), 3, 300..340, |_, _, bundle| {
        let (curve, context) = (bundle.curve(), &Context::default());
        let canonical = measured(Bundle::canonical(curve, context));
        assert_eq!(
            (canonical.degree(), h0(&canonical, 0, context).unwrap() as i64),
            (2 * curve.genus() - 2, curve.genus())
        );
        let dual = bundle.hom(&canonical, context).unwrap();
        for twist in 0..6 {
            let (sections, obstructions) = (h0(&bundle, twist, context).unwrap(), h0(&dual, -twist, context).unwrap());
            let euler = bundle.degree() + bundle.rank() as i64 * (twist * curve.degree() + 1 - curve.genus());
            assert_eq!(sections as i64 - obstructions as i64, euler, "twist {twist}");
            assert_eq!(h1(&bundle, twist, context).unwrap(), obstructions);
        }
    });
}

#[test]
fn a_cokernel_is_dual_to_the_kernel_of_the_transpose() {
    for_bundles(&all_fields(), 3, 400..430, |_, _, bundle| {
        let (curve, context) = (bundle.curve(), &Context::default());
        let sheaf = Sheaf::cokernel(curve, bundle.matrix().transpose(), context).unwrap();
        let quotient = measured(sheaf.modulo_torsion());
        assert_eq!(pieces(&quotient), pieces(&bundle.dual(context).unwrap()));
        // A matrix and its transpose have the same elementary divisors at each point.
        assert_eq!(
            sheaf.torsion_length(),
            Sheaf::cokernel(curve, bundle.matrix().clone(), context).unwrap().torsion_length()
        );

        let top = filtration(&quotient, context).unwrap().subbundles()[0].clone();
        let generators = sheaf.preimage(&top, context).unwrap();
        let part = Sheaf::subquotient(curve, generators, Some(bundle.matrix().transpose()), context).unwrap();
        assert_eq!(pieces(&part.modulo_torsion().unwrap()), pieces(&top));
        assert_eq!(part.torsion_length(), sheaf.torsion_length());
    });
}

#[test]
fn torsion_is_reported_with_its_length() {
    let (bundle, context) = (case("constructed/common_zero"), Context::default());
    let sheaf = Sheaf::cokernel(bundle.curve(), bundle.matrix().transpose(), &context).unwrap();
    assert_eq!((sheaf.torsion_length(), sheaf.bundle().unwrap_err().kind()), (1, ErrorKind::Torsion));
    let points = Sheaf::cokernel(bundle.curve(), bundle.matrix().clone(), &context).unwrap();
    assert_eq!(points.modulo_torsion().unwrap_err().kind(), ErrorKind::RankZero);
}

#[test]
fn the_named_normal_bundle_has_the_known_polygon() {
    let context = Context::default();
    for name in
        ["canonical_g6", "d5_g2", "d6_g4_canonical", "elliptic_quartic", "rational_quartic_char0", "twisted_cubic"]
    {
        let name = format!("classical/normal_{name}");
        let curve = case(&name).curve().clone();
        let normal = measured(Bundle::normal(&curve, &context));
        let found: Vec<_> = pieces(&normal).into_iter().map(|(rank, slope)| (rank, slope.to_string())).collect();
        assert_eq!(serde_json::json!(found), case_file(&name)["expected"]["hn"], "{name}");
        assert_eq!(measured(Bundle::conormal(&curve, &context)).degree(), -normal.degree());
        let ambient = measured(Bundle::restricted_tangent(&curve, &context));
        assert_eq!(ambient.degree(), normal.degree() + measured(Bundle::tangent(&curve, &context)).degree());
    }
}

#[test]
fn low_twists_on_a_ring_that_is_not_normal_are_the_true_sections() {
    let (curve, context) = (case("edge/not_normal").curve().clone(), &Context::default());
    let line = Bundle::split(&curve, &[1], context).unwrap();
    let basis = sections::basis(&line, Power::default(), context).unwrap();
    assert_eq!((basis.numerators.source().len(), curve.ambient().display(&basis.denominator)), (5, "w".to_owned()));
    assert_eq!(pieces(&line.complete_linear_system(context).unwrap()), [(4, Rational::from(-1))]);
    let forms = |texts: &[&str]| {
        texts.iter().map(|text| parse_polynomial(curve.ambient(), text, context).unwrap()).collect::<Vec<_>>()
    };
    let incomplete = Bundle::linear_system(&curve, &forms(&["x", "y", "z", "w"]), context).unwrap();
    assert_eq!(slopes(&incomplete), [-1, -1, -2]);
    assert_eq!(
        Bundle::linear_system(&curve, &forms(&["x*w", "y*z"]), context).unwrap_err().kind(),
        ErrorKind::InvalidArgument
    );
}

#[test]
fn operands_must_fit() {
    let context = &Context::default();
    let (first, second) = (case("paper/quartic_332"), case("classical/fermat4_char0"));
    assert_eq!(first.tensor(&second, context).unwrap_err().kind(), ErrorKind::DifferentCurves);
    let stranger = syzygies(0, "xyz", &["x^4+y^4+z^4"], &["x+y", "y", "z"]).unwrap();
    assert_eq!(second.quotient(&stranger, context).unwrap_err().kind(), ErrorKind::InvalidArgument);
    assert_eq!(first.exterior_power(3, context).unwrap_err().kind(), ErrorKind::RankZero);
    assert_eq!(first.symmetric_power(900_000, context).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(first.twist(i64::MAX, context).unwrap_err().kind(), ErrorKind::Limit);
}
