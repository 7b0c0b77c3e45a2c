use sheafstab::format::{self, limits};
use sheafstab::{Context, ErrorKind, Options};

use crate::{contents, plane, polynomial, ring};

fn with_entry(entry: &str) -> String {
    format!("characteristic: 0\nvariables: x, y, z\nmatrix: {{{{{entry}}}}}\n")
}

fn with_variables(count: usize) -> String {
    format!("characteristic: 0\nvariables: {}\n", (0..count).map(|index| format!("x{index} ")).collect::<String>())
}

#[test]
fn input_past_a_limit_is_refused() {
    let nested = |open: &str, close: &str| format!("{}x{}", open.repeat(100_000), close.repeat(100_000));
    for (file, cause) in [
        (" ".repeat(limits::FILE_BYTES + 1), "larger than the limit"),
        (with_entry(&nested("(", ")")), "nested deeper"),
        (format!("{{\"note\": {}}}", nested("[", "]")), "nested deeper"),
        (
            format!("{{\"characteristic\": 0, \"variables\": [\"x\"], \"relations\": [\"{}\"]}}", nested("(", ")")),
            "nested deeper",
        ),
        (with_entry(&"x,\n".repeat(limits::LINES)), "more lines"),
        (with_entry(&"x},{".repeat(limits::VALUES / limits::LIST_VALUES)), "more values"),
        (with_variables(limits::VARIABLES + 1), "more variables"),
        (with_variables(1).replace("x0", &"x".repeat(limits::NAME_LENGTH + 1)), "a name is longer"),
        (with_entry("x^1000001"), "an exponent"),
        (with_entry("x99999999999999999999999999"), "an exponent"),
        (with_entry("(x^1000)^1001"), "an exponent"),
        (with_entry("x^1000000x"), "an exponent"),
        (with_entry("x¹⁰⁰⁰⁰⁰¹"), "an exponent"),
        (with_entry("x^1000000y"), "degree"),
        (with_entry("(x+y+z)^100000"), "multiplying this out"),
        (with_entry("(9^100000)^100000x"), "a number is longer"),
        (with_entry(&"9".repeat(400_000)), "a number is longer"),
        (with_entry(&"+x".repeat(limits::TERMS as usize + 1)), "more terms"),
        (with_entry(&"x^0".repeat(limits::FACTORS as usize + 1)), "more factors"),
        (with_entry(&"0,".repeat(limits::VALUES + 1)), "more values"),
        (with_variables(2) + "generator: a\nminimal_polynomial: a^1000000+2", "degree 1000000"),
        (with_entry("x") + "target_twists: 9223372036854775807", "past the limit"),
    ] {
        let error = contents(&file).expect_err(cause);
        assert!(error.kind() == ErrorKind::Limit && error.message().contains(cause), "{cause}: {error}");
    }
}

#[test]
fn input_at_a_limit_is_read() {
    let nested = format!("{}x{}", "(".repeat(limits::NESTING), ")".repeat(limits::NESTING));
    assert_eq!(polynomial(&plane(), &nested).as_deref(), Ok("x"));
    assert_eq!(polynomial(&plane(), "(x^1000)^1000").as_deref(), Ok("x^1000000"));
    assert!(contents(with_variables(limits::VARIABLES)).unwrap().contains("x255]"));
    let power = format::parse_polynomial(&plane(), "(x+2y+3z)^100", &Context::default()).unwrap();
    assert_eq!(power.terms().len(), 101 * 102 / 2);
}

#[test]
fn a_long_expansion_obeys_its_context() {
    let read = |context| format::parse_polynomial(&plane(), "(x+y+z)^90", &context).unwrap_err().kind();
    let cancelled = Context::default();
    cancelled.cancel();
    assert_eq!(read(cancelled), ErrorKind::Interrupted);
    let mut options = Options::default();
    options.memory_limit = Some(100_000);
    assert_eq!(read(Context::new(&options)), ErrorKind::Limit);
}

#[test]
fn dense_forms_over_large_fields_are_within_the_limits() {
    for (characteristic, minimal_polynomial, degree) in [(2, "a^64+a^4+a^3+a+1", 64), (0, "a^12-2", 12)] {
        let field = format::parse_field(characteristic, Some(("a", minimal_polynomial)), &Context::default()).unwrap();
        let coefficient: String = (0..degree).map(|power| format!("+a^{power}")).collect();
        let form: String = (0..=1000).map(|power| format!("+({coefficient})*x^{power}*y^{}", 1000 - power)).collect();
        let read = format::parse_polynomial(&ring(field, &["x", "y"]), &form, &Context::default());
        assert_eq!(read.unwrap().terms().len(), 1001);
    }
}
