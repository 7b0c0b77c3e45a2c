//! Reports, options and operations.

use serde_json::json;

use crate::{Desk, assert_keys};

#[test]
fn reports() {
    let transcript = Desk::new().transcript(&[
        "sheafstab decide examples/quartic.json",
        "sheafstab decide examples/quintic.txt --smallest-power --exterior 2",
        "sheafstab decide tests/cases/paper/conic_cotangent.json --method symmetric --smallest-power",
        "sheafstab decide tests/cases/frobenius/fermat4_p3.json --method frobenius --certificate proof",
        "sheafstab filtration tests/cases/constructed/four_steps.json",
        "sheafstab stable examples/twisted-cubic.json",
        "sheafstab stable examples/klein.json --certificate proof",
        "sheafstab verify examples/klein.json proof",
        "sheafstab verify examples/quartic.json proof",
        "sheafstab frobenius examples/klein.json --depth 2 --colengths 2",
        "sheafstab frobenius tests/cases/frobenius/monsky_p2_degree11.json --depth 3",
        "sheafstab sections examples/quintic.txt --symmetric 4 --twist 25 --no-proof",
        "sheafstab sections examples/klein.json --frobenius 1 --twist 5",
        "sheafstab cohomology examples/quartic.json --twist -1",
        "sheafstab degree-matrix tests/cases/edge/projective_line.json --twist 3",
        "sheafstab info examples/twisted-cubic.json",
        "sheafstab info tests/cases/edge/not_normal.json",
        "grep -v matrix examples/quintic.txt | sheafstab info -",
    ]);
    insta::assert_snapshot!(transcript);
}

#[test]
fn errors() {
    let transcript = Desk::new().transcript(&[
        "sheafstab",
        "sheafstab decdie examples/quartic.json",
        "sheafstab decide missing.json",
        "sheafstab decide examples --json",
        "sheafstab decide examples/quartic.json --method fast --json",
        "sheafstab decide examples/quartic.json --memory-limit lots --json",
        "sheafstab decide examples/quartic.json --certificate examples/quartic.json",
        "sheafstab decide examples/quartic.json --certificate missing/proof",
        "sheafstab sections examples/quartic.json",
        "sheafstab sections examples/quartic.json --exterior 3 --twist 0",
        "sheafstab powers examples/klein.json --symmetric 3",
        "sheafstab frobenius examples/quartic.json",
        "sheafstab verify - -",
        "sheafstab verify examples/quartic.json examples/quintic.txt",
        "sheafstab bundle tensor examples/quartic.json examples/quintic.txt",
        "sheafstab bundle subbundle examples/quartic.json --step 3",
        "grep -v matrix examples/quintic.txt | sheafstab decide -",
    ]);
    insta::assert_snapshot!(transcript);
}

#[test]
fn operations_write_problem_files() {
    let desk = Desk::new();
    desk.printed("cp examples/quartic.json F && sheafstab bundle subbundle F -o L");
    for (operation, hn) in [
        ("bundle kernel F", json!([[1, "-15"], [1, "-17"]])),
        ("bundle twist F --twist -1", json!([[1, "-19"], [1, "-21"]])),
        ("bundle dual F", json!([[1, "17"], [1, "15"]])),
        ("bundle determinant F", json!([[1, "-32"]])),
        ("bundle direct-sum F L", json!([[2, "-15"], [1, "-17"]])),
        ("bundle tensor F L", json!([[1, "-30"], [1, "-32"]])),
        ("bundle hom L F", json!([[1, "0"], [1, "-2"]])),
        ("bundle quotient F L", json!([[1, "-17"]])),
        ("bundle graded-piece F --step 2", json!([[1, "-17"]])),
        ("bundle canonical F", json!([[1, "4"]])),
        ("bundle tangent F", json!([[1, "-4"]])),
        ("bundle normal F", json!([[1, "16"]])),
        ("bundle conormal F", json!([[1, "-16"]])),
        ("bundle restricted-tangent F", json!([[2, "6"]])),
        ("bundle canonical F | sheafstab bundle complete-linear-system -", json!([[2, "-2"]])),
        ("bundle kernel examples/twisted-cubic.json", json!([[2, "5"]])),
        ("powers F --symmetric 2", json!([[1, "-30"], [1, "-32"], [1, "-34"]])),
        ("powers F --exterior 2 --json", json!([[1, "-32"]])),
        ("powers examples/klein.json --frobenius 1", json!([[1, "-16"], [1, "-20"]])),
    ] {
        assert_eq!(desk.json(&format!("sheafstab {operation} | sheafstab filtration -"))["hn"], hn, "{operation}");
    }
}

#[test]
fn a_saved_bundle_keeps_its_field_and_its_answers() {
    let desk = Desk::new();
    for file in ["examples/cokernel.json", "tests/cases/frobenius/monsky_p2_m4_f4.json"] {
        let saved = desk.printed(&format!("sheafstab bundle kernel {file} | tee saved"));
        assert_eq!(desk.printed("sheafstab bundle kernel saved"), saved);
        assert_eq!(
            desk.json("sheafstab filtration saved")["hn"],
            desk.json(&format!("sheafstab filtration {file}"))["hn"]
        );
    }
}

#[test]
fn options_prevail_over_the_job_of_a_file() {
    let desk = Desk::new();
    desk.write("job", desk.read("examples/quintic.txt") + "exteriorpower: 2\ntwist: 12\n");
    assert_keys(&desk.json("sheafstab sections job"), &json!({"exterior": 2, "twist": 12, "dimension": 1}), "the job");
    assert_eq!(desk.json("sheafstab sections job --twist 11")["dimension"], 0);
    assert_eq!(desk.json("sheafstab sections job --exterior 1 --twist 7")["dimension"], 3);
}

#[test]
fn seed_and_threads_change_nothing() {
    let desk = Desk::new();
    let result =
        |options: &str| desk.json(&format!("sheafstab {options} filtration tests/cases/constructed/four_steps.json"));
    assert_eq!(result("--seed 1 --threads 1"), result("--seed=2 --threads=3 --quiet"));
}

#[test]
fn a_certificate_survives_an_editor_and_a_pipe() {
    let desk = Desk::new();
    let certificate = desk.printed("sheafstab decide examples/quartic.json --certificate -");
    let saved = format!("\u{feff}{}", certificate.replace('\n', "\r\n"));
    desk.write("proof", saved.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    assert_eq!(desk.json("cat proof | sheafstab verify examples/quartic.json -")["valid"], true);
}

#[test]
fn torsion_is_refused_or_divided_out() {
    let desk = Desk::new();
    let sheaf = "characteristic: 0\nvariables: x, y\nsheaf: cokernel\nmatrix: {{x^2}, {x*y}}\n";
    desk.write("sheaf", sheaf);
    let (status, printed) = desk.run("sheafstab decide sheaf --json");
    assert!(status == 2 && printed.contains("\"error\":\"torsion\""), "{printed}");
    desk.write("sheaf", format!("{sheaf}modulo_torsion: true"));
    assert_keys(&desk.json("sheafstab decide sheaf"), &json!({"rank": 1, "degree": 1, "torsion_length": 1}), sheaf);
    desk.write("sheaf", sheaf.replace("cokernel", "image"));
    assert_keys(&desk.json("sheafstab decide sheaf"), &json!({"rank": 1, "degree": -2}), sheaf);
}
