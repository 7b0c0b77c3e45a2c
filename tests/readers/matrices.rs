use sheafstab::format::Parser;
use sheafstab::{Context, Error, Polynomial};

use crate::{plane, refusals};

fn shown(row: &[Polynomial]) -> String {
    row.iter().map(|entry| plane().display(entry)).collect::<Vec<_>>().join(", ")
}

fn matrix(text: &str) -> Result<String, Error> {
    let rows = Parser::new(&plane(), &Context::default()).matrix(text)?;
    Ok(rows.iter().map(|row| shown(row)).collect::<Vec<_>>().join("; "))
}

fn list(text: &str) -> Result<String, Error> {
    Ok(shown(&Parser::new(&plane(), &Context::default()).list(text)?))
}

#[test]
fn every_system_prints_the_same_matrix() {
    for text in [
        "{{x^2+y*z, -y^2}, {0, 2*x-z}}",
        "[[\"x^2+y*z\", \"-y^2\"], [\"0\", \"2*x-z\"],]",
        "((x2+yz, -y2), (0, 2x-z))",
        "[x2+yz, -y2; 0, 2x-z]",
        // Macaulay2
        "matrix {{x^2+y*z, -y^2}, {0, 2*x-z}}",
        "M = matrix{{x^2+y*z, -y^2},\n  {0, 2*x-z}};",
        "o3 = | x2+yz -y2  |\n     | 0     2x-z |",
        "{0} | x2+yz -y2  |\n{1} | 0     2x-z |",
        // Sage
        "[x^2 + y*z      -y^2]\n[        0   2*x - z]",
        "[xbar^2 + ybar*zbar -ybar^2]\n[0 2*xbar - zbar]",
        "matrix(R, [[x**2 + y*z, -y**2], [0, 2*x - z]])",
        "matrix(R, 2, 2, [x^2 + y*z, -y^2, 0, 2*x - z])",
        "[(x^2 + y*z, -y^2), (0, 2*x - z)]",
        // Singular
        "matrix m[2][2] = x2+yz, -y2, 0, 2x-z;",
        "m[1,1]=x2+yz\nm[1,2]=-y2\nm[2,1]=0\nm[2,2]=2x-z",
        // Magma
        "M := Matrix(R, 2, 2, [x^2 + y*z, -y^2, 0, 2*x - z]);",
        "Matrix([[x^2 + y*z, -y^2], [0, 2*x - z]])",
    ] {
        assert_eq!(matrix(text).as_deref(), Ok("x^2+y*z, -y^2; 0, 2*x-z"), "{text}");
    }
}

#[test]
fn one_row_needs_no_inner_brackets() {
    for text in ["x+y, -z", "{x+y, -z}", "[x + y  -z]", "{(x+y), (-z)}", "Syz(x+y, -z)", "| x+y -z |", "(x+y), (-z)"] {
        assert_eq!(matrix(text).as_deref(), Ok("x+y, -z"), "{text}");
    }
    assert_eq!(matrix("{{x}, {y}}").as_deref(), Ok("x; y"));
    assert_eq!(matrix("{{0,5x,-1,2y2,3z}}").as_deref(), Ok("0, 5*x, -1, 2*y^2, 3*z"));
}

#[test]
fn every_system_prints_the_same_ideal() {
    for text in [
        "x^2-y*z, y^3+z^3",
        "x2 = yz; y3 = -z3",
        "x^2 - y*z\ny^3 + z^3",
        "x^2\n - y*z,\ny^3 +\n z^3",
        "(x^2-y*z), (y^3+z^3)",
        "ideal(x^2-y*z,y^3+z^3)",
        "I = ideal (x^2 - y*z, y^3 + z^3);",
        "Ideal (x^2 - y*z, y^3 + z^3) of Multivariate Polynomial Ring in x, y, z over Rational Field",
        "ideal I = x2-yz, y3+z3;",
        "I[1]=x2-yz\nI[2]=y3+z3",
        "I := ideal<R | x^2 - y*z, y^3 + z^3>;",
        "[\n    x^2 - y*z,\n    y^3 + z^3\n]",
    ] {
        assert_eq!(list(text).as_deref(), Ok("x^2-y*z, y^3+z^3"), "{text}");
    }
}

#[test]
fn unclear_layouts_are_refused() {
    let matrices = [
        "{{x, y}, {z}}",
        "{{x, y} {z, x}}",
        "{{x, y}, {z, x}",
        "{{x,, y}}",
        "{{x+1,5y, z}}",
        "{{-0,25x, z}}",
        "x,y,\nz,0",
        "matrix m[2][2] = x, y, z",
        "m[1,1]=x\nm[2,2]=y",
        "| x y |\n z x |",
        "map(R^1,R^{{-1},{-1}},{{x,y}})",
    ];
    let errors = refusals(&matrices, matrix) + &refusals(&[" 2    2\nx  + y", "x^2 + 0,5*y^2"], list);
    insta::assert_snapshot!(errors);
}
