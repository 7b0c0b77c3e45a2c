//! What Brenner and Steinbuch print in arXiv 2103.12493, with its misprints corrected.

use serde_json::json;

use crate::{Desk, assert_keys};

/// The paper's source ends in O(-6); its column labels have the right twist, -4.
#[test]
fn the_matrix_of_the_second_symmetric_power() {
    let problem = Desk::new().printed("sheafstab powers examples/quartic.json --symmetric 2");
    insta::assert_snapshot!(problem);
}

#[test]
fn the_degree_matrix_in_twist_6() {
    let result = Desk::new().json("sheafstab degree-matrix tests/cases/table/fermat_9_small.json --twist 6");
    assert_keys(&result, &json!({"rows": 28, "columns": 18}), "B(6)");
    let mut rows = [["."; 18]; 28];
    let numbers: Vec<&str> = result["entries"].as_str().unwrap().split(',').collect();
    for [row, column, value] in numbers.as_chunks().0 {
        rows[row.parse::<usize>().unwrap()][column.parse::<usize>().unwrap()] = value;
    }
    let table = rows.map(|row| row.chunks(6).map(|block| block.join(" ")).collect::<Vec<_>>().join(" | ")).join("\n");
    insta::assert_snapshot!(table);
}

/// The paper prints v' without its multinomial coefficients.
#[test]
fn the_sections_on_the_quartic() {
    let transcript = Desk::new().transcript(&[
        "sheafstab sections examples/quartic.json --twist 4 --basis",
        "sheafstab sections examples/quartic.json --symmetric 4 --twist 15 --basis",
    ]);
    insta::assert_snapshot!(transcript);
}

#[test]
fn the_least_powers_on_the_fermat_curves() {
    let desk = Desk::new();
    for (degree, least) in (1..).zip([1, 1, 2, 1, 4, 2, 8, 2, 10, 8]) {
        let result =
            desk.json(&format!("sheafstab decide tests/cases/paper/fermat_{degree}_rank3.json --smallest-power"));
        assert_eq!((&result["smallest_power"], &result["witness"]["symmetric"]), (&json!(least), &json!(least)));
    }
}

#[test]
fn the_sizes_of_the_matrices_of_powers() {
    let desk = Desk::new();
    for (power, rows, columns) in [(1, 1, 4), (2, 4, 10), (5, 35, 56), (13, 455, 560)] {
        let problem = desk.json(&format!("sheafstab powers tests/cases/table/fermat_9_small.json --symmetric {power}"));
        let count = |key: &str| problem[key].as_array().unwrap().len();
        assert_eq!((count("target_twists"), count("source_twists")), (rows, columns));
    }
}
