use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use sheafstab::format::{parse_field, parse_polynomial, parse_scalar};
use sheafstab::{Context, Field, Polynomial, Rational};

use crate::{plane, polynomial, refusals, ring};

#[test]
fn every_spelling_is_the_same_polynomial() {
    for text in [
        "3*x^2*y-1/2*z^3",
        "3x2y-1/2z3",
        " 3 x^2 y - z^3/2 ",
        "3*x**2*y - (1/2)*z**3",
        "3x²y − z³/2",
        "3·x²·y – 1⁄2×z³",
        "3𝑥²𝑦 − 𝑧³/2",
        "３ｘ^2ｙ－1/2ｚ^3",
        "3\u{a0}x^{2}y\u{2009}-\u{200b}z^(3)/2",
        "3x2y = z3/2",
        "3*x^2*y == 1/2*z^3;",
        "3x2y - z3/2 = 0",
        "-[z^3 - {6x^2y}]/2",
        "3*x^2*y +\n    -1/2*z^3",
        "3*xbar^2*ybar - 1/2*zbar^3",
        "x y x + 2yx^2 - 2^2 z^3/8 + 0x^3",
        "((x+y)^3 - x^3 - y^3 - 3xy^2) - z^3(x+y)^0/2",
        "“3x2y-1/2z3”",
    ] {
        assert_eq!(polynomial(&plane(), text).as_deref(), Ok("3*x^2*y-1/2*z^3"), "{text}");
    }
}

#[test]
fn the_longest_name_comes_first() {
    for (names, text, meaning) in [
        (&["x", "x1", "x10"][..], "x10x1x2+x12+x102", "x^2*x1*x10+x1^2+x10^2"),
        (&["a", "b", "ab"], "ab2+a b+ba", "2*a*b+ab^2"),
        (&["a", "abc", "b"], "ab", "a*b"),
        (&["z_{0,1}", "z_{1,0}"], "z_{0, 1}2z_{1,0}", "z_{0,1}^2*z_{1,0}"),
        (&["x(1)", "x(2)"], "x(1)^2*x(2)", "x(1)^2*x(2)"),
        (&["x_0", "x_1"], "x₀²x₁", "x_0^2*x_1"),
        (&["α", "μ"], "2α²µ+𝛼", "2*α^2*μ+α"),
        (&["x", "b", "a", "r"], "xbar", "x*b*a*r"),
        (&["e", "f"], "2e3", "2*e^3"),
    ] {
        assert_eq!(polynomial(&ring(Field::rationals(), names), text).as_deref(), Ok(meaning), "{text}");
    }
    assert!(polynomial(&ring(Field::rationals(), &["x0", "x_0"]), "x₀").is_err());
}

#[test]
fn coefficients_lie_in_the_field() {
    let field = |p, extension| parse_field(p, extension, &Context::default()).unwrap();
    for (field, text, meaning) in [
        (field(7, None), "x/2+14y+100000000000000000000z", "-3*x+2*z"),
        (field(0, None), "100000000000000000000/6x", "50000000000000000000/3*x"),
        (field(0, Some(("i", "i^2+1"))), "(x+iy)(x-iy)+z2/(1+i)", "x^2+y^2+(-1/2*i+1/2)*z^2"),
        (field(2, Some(("a", "a2+a+1"))), "a3x+a^2y+z/a", "x+(a+1)*y+(a+1)*z"),
    ] {
        assert_eq!(polynomial(&ring(field, &["x", "y", "z"]), text).as_deref(), Ok(meaning), "{text}");
    }
    let gaussian = field(0, Some(("i", "i^2+1")));
    assert_eq!(gaussian.display(&parse_scalar(&gaussian, "(1+i)^2/4").unwrap()), "1/2*i");
}

#[test]
fn ambiguous_text_is_refused_with_its_cause() {
    let texts = [
        "",
        "x+",
        "x^2+u^2",
        "x+yy1z0",
        "x0",
        "0.5*x",
        "1,25x",
        ".125x",
        "1e-3*x",
        "x^2 3",
        "x^2^3",
        "x^-1",
        "x^1.5",
        "x^y",
        "x/y",
        "x/0",
        "x/(1-1)",
        "(x+y",
        "(x+y]",
        "x+y)",
        "x = y = z",
        "x\ny",
        "x, y",
        "√2x",
        "x\u{1b}[2J",
        "x+\u{fffd}",
        "run(\"ls\")",
    ];
    let modular = ring(Field::prime(5).unwrap(), &["x"]);
    let all = refusals(&texts, |text| polynomial(&plane(), text)).replace('\u{1b}', "␛");
    let errors = all + &refusals(&["x/10"], |text| polynomial(&modular, text));
    insta::assert_snapshot!(errors);
}

/// A bracketed expression as text, with its value by the ring's own arithmetic.
fn expression() -> impl Strategy<Value = (String, Polynomial)> {
    let constant = (0..40_i64, 1..6_i64).prop_map(|(a, b)| {
        (format!("{a}/{b}"), plane().constant(Field::rationals().rational(&Rational::from((a, b))).unwrap()))
    });
    let power =
        (0..3_usize, 1..4_usize, prop::sample::select(&["", "^", "**"][..])).prop_map(|(index, exponent, raise)| {
            let ring = plane();
            let value = (1..exponent).fold(ring.variable(index), |power, _| ring.mul(&power, &ring.variable(index)));
            (format!("{}{raise}{exponent}", ring.names()[index]), value)
        });
    prop_oneof![constant, power].prop_recursive(5, 24, 2, |inner| {
        (inner.clone(), inner, 0..6).prop_map(|((s, f), (t, g), operation)| match operation {
            0 => (format!("{s} + {t}"), plane().add(&f, &g)),
            1 => (format!("{s}-({t})"), plane().sub(&f, &g)),
            2 => (format!("({s})*[{t}]"), plane().mul(&f, &g)),
            3 => (format!("({s})({t})"), plane().mul(&f, &g)),
            4 => (format!("-({s})²"), plane().neg(&plane().mul(&f, &f))),
            _ => (format!("({s})*-({t})"), plane().neg(&plane().mul(&f, &g))),
        })
    })
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn expressions_have_their_value((text, value) in expression()) {
        let read = |text: &str| parse_polynomial(&plane(), text, &Context::default());
        prop_assert_eq!(&read(&text)?, &value);
        prop_assert_eq!(&read(&plane().display(&value))?, &value);
    }
}
