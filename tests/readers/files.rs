use serde_json::json;
use sheafstab::Context;
use sheafstab::format::{JobKind, Problem};

use crate::{contents, refusals};

const QUARTIC: &str = "0 [x y z] / (x^4+y^3*z+z^4): x^3, y^3, z^2 from [-3, -3, -2] to [0]";

const JSON: &str = r#"{
  "note": "Gröbner",
  "characteristic": 0,
  "variables": ["x", "y", "z"],
  "relations": ["x^4+y^3*z+z^4"],
  "matrix": [["x^3", "y^3", "z^2"]]
}
"#;

const TEXT: &str = r#"semistability
note: Gröbner
characteristic: 0
variables: "x", "y", "z"
relations: x^4+y^3z+z^4
matrix: {{x3,y3,z2}}
"#;

#[test]
fn encodings_and_line_ends_do_not_matter() {
    for (clean, line_end, mark) in [JSON, TEXT]
        .into_iter()
        .flat_map(|clean| ["\n", "\r\n", "\r", "\r\r\n", "\u{2028}", " \t\n\n"].map(|end| (clean, end)))
        .flat_map(|(clean, end)| ["", "\u{feff}"].map(|mark| (clean, end, mark)))
    {
        let text = format!("{mark}{}", clean.replace('\n', line_end));
        let mut saved: Vec<Vec<u8>> = vec![
            text.bytes().collect(),
            text.bytes().chain([0x1a]).collect(),
            text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            text.chars().map(u32::from).flat_map(u32::to_le_bytes).collect(),
            text.chars().map(u32::from).flat_map(u32::to_be_bytes).collect(),
        ];
        // Latin-1
        saved.extend(text.chars().map(|character| u8::try_from(character).ok()).collect::<Option<Vec<u8>>>());
        for bytes in saved {
            assert_eq!(contents(&bytes).as_deref(), Ok(QUARTIC), "{bytes:?}");
        }
    }
}

#[test]
fn typed_files_equal_the_clean_one() {
    let files = [
        format!("The quartic: example 2\n\n{TEXT}"),
        format!("The quartic\n{JSON}"),
        format!("/* The quartic */ {JSON} // the end"),
        format!("```json\n{JSON}```\n"),
        format!("```\n{TEXT}```\n"),
        TEXT.replace("\nrel", " # one\n// two\n-- three\n% four\n/* five:\nsix */\nrel"),
        TEXT.replace("semistability", "Semistability:").replace("matrix:", "  MATRIX ="),
        TEXT.replace("semistability\n", "").replace("\"x\", \"y\", \"z\"", "x y z"),
        TEXT.replace("\"x\", \"y\", \"z\"", "“x”, “y”, ‘z’").replace("x^4+y^3z+z^4", "x⁴ + y³z = −z⁴"),
        TEXT.replace("{{x3,y3,z2}}", "\no5 = | x3 y3 z2 |\n\n             1       3\no5 : Matrix S  <--- S"),
        TEXT.replace("x^4+y^3z+z^4", "o2 = ideal(x^4+y^3*z+z^4)\n\no2 : Ideal of R"),
        TEXT.replace(": ", "：\t"),
        TEXT.replace(": ", ": '").replace('\n', "'\n").replacen('\'', "", 1),
        TEXT.lines().rev().collect::<Vec<_>>().join("\n"),
        TEXT.to_owned() + "Source Twists: −3, −3, −2\ntarget-twists: {0}\n",
        JSON.replace('"', "'"),
        JSON.replace(": 0", ": 0.0"),
        JSON.replace(" \"", " “").replace("[\"", "[“").replace('"', "”"),
        JSON.replace("]]", "],], # no more rows").replace("\"matrix\"", "Matrix"),
        JSON.replace("[[\"x^3\", \"y^3\", \"z^2\"]]", "\"matrix {{x^3, y^3, z^2}}\""),
        JSON.replace("[[\"x^3\", \"y^3\", \"z^2\"]]", "[x^3, y^3, z^2]"),
        JSON.replace(": 0", ": \"0\", \"field\": null, \"version\": 1, \"expected\": {\"rank\": [2]}"),
        JSON.replace("Gröbner", r#"a “stable” \mathcal{F}, \"so\" // we hope"#).replace("z^2", r"z\u00b2"),
    ];
    for file in files {
        assert_eq!(contents(&file).as_deref(), Ok(QUARTIC), "{file}");
    }
}

#[test]
fn a_text_file_names_its_job() {
    let job = |file: String| Problem::read(file.as_bytes(), &Context::default()).unwrap().job();
    let kernel = TEXT.replace("semistability", "kernel") + "spower: 9\nexteriorpower: 2\ntwist: -7\n";
    let rational = job(kernel.clone());
    assert_eq!(rational.kind, Some(JobKind::Kernel));
    assert_eq!(
        (rational.exterior, rational.symmetric, rational.frobenius, rational.twist),
        (Some(2), Some(9), None, Some(-7))
    );
    let modular = job(kernel.replace(": 0", ": 3"));
    assert_eq!((modular.symmetric, modular.frobenius), (None, Some(2)));
    assert_eq!(job(JSON.to_owned()).kind, None);
}

#[test]
fn parsed_json_needs_no_file() {
    let problem = json!({"characteristic": 0, "variables": ["x", "y"], "matrix": [["x", "0.25y"]]});
    let error = Problem::from_json(&problem, &Context::default()).err().unwrap();
    assert_eq!(
        error.message(),
        "in `matrix`, column 1 of `0.25y`: `0.25` is a decimal number, but coefficients are exact: write 1/4"
    );
}

/// Applies each edit `old → new` to a clean file.
fn edited(clean: &str, edits: &[&str]) -> String {
    refusals(edits, |edit| {
        let (old, new) = edit.split_once(" → ").unwrap();
        assert!(clean.contains(old), "{old}");
        contents(clean.replacen(old, new, 1))
    })
}

#[test]
fn faults_in_text_files_have_a_line_and_a_column() {
    let errors = edited(
        TEXT,
        &[
            "semistability → semistabilty",
            "semistability → semistability\nkernel",
            "relations → relatoins",
            "relations: → relations",
            "relations → equations of the curve",
            "note: Gröbner → matrix: {{x}}",
            "note: Gröbner → /* open",
            "note: Gröbner → source_twists: -3, -3",
            "note: Gröbner → source_twists: -3, -3, -3\ntarget_twists: 0",
            "note: Gröbner → bundle: normal",
            "note: Gröbner → sheaf: cokernal",
            "characteristic: 0\n → ",
            ": 0 → : 15",
            ": 0 → : -1",
            ": 0 → : zero",
            ": 0 → : 3\nspower: 6",
            ": 0 → : 0\ngenerator: a\nminimal polynomial: a^2-1",
            "\"y\" → \"x\"",
            "\"y\" → \"2y\"",
            "\"y\" → y$",
            "\"x\", \"y\", \"z\" → x_0..x_2",
            "+z^4 → +z",
            "y3, → y³ − 1.5z³,",
            "z2}} → w2}}",
            "z2}} → z2}",
        ],
    );
    insta::assert_snapshot!(errors);
}

#[test]
fn faults_in_json_have_a_line_and_a_column() {
    let errors = edited(
        JSON,
        &[
            "\"relations\" → \"relation\"",
            "\"note\" → \"Matrix\"",
            "\"note\": \"Gröbner\" → \"version\": 2, \"twists\": 1",
            "\"note\": \"Gröbner\" → \"field\": \"GF(4)\"",
            "\"note\": \"Gröbner\" → \"field\": {\"generator\": \"a\"}",
            "0, → 0",
            "0, → 0.5,",
            "\"x^3\" → 0.5",
            "\"x^3\" → \"x^3\\n+u\"",
            "\"x^3\" → {}",
            "]] → ], [\"x\"]]",
            "]]\n} → ]]",
            "]]\n} → ]]\n}\n{}",
            "z^2\" → z^2",
        ],
    );
    insta::assert_snapshot!(errors);
}

#[test]
fn other_kinds_of_file_are_named() {
    let files = ["", "# nothing\n", "[{}]", "{\\rtf1 matrix}", "%PDF-1.7", "PK\u{3}\u{4}"];
    let errors = refusals(&files, |file| contents(file)).replace("\u{3}\u{4}", "");
    insta::assert_snapshot!(errors);
}

#[test]
fn a_code_page_outside_a_note_is_not_guessed() {
    let file = [b"characteristic: 0\nvariables: x, y\nmatrix: {{x", &[0xb2][..], b", y}}"].concat();
    assert_eq!(
        contents(file).unwrap_err().message(),
        "line 3, column 12, in `matrix`: this character is in an unknown code page; save the file as UTF-8"
    );
}
