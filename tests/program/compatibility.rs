//! The files in `tests/compat`, one folder for each release. They are never edited: see `docs/compatibility.md`.
//!
//! `answers` maps command lines to keys of their results. `NAME.COMMAND.certificate` belongs to the problem `NAME`.

use serde_json::{Map, Value, json};

use crate::{Desk, assert_keys, files, root};

fn releases() -> Vec<String> {
    let folders = root().join("tests/compat").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let folders = folders.filter(|folder| folder.join("answers").exists());
    let releases: Vec<String> = folders.map(|folder| folder.display().to_string()).collect();
    assert!(!releases.is_empty());
    releases
}

#[test]
fn problem_files_keep_their_answers() {
    let desk = Desk::new();
    for release in releases() {
        let answers: Map<String, Value> = serde_json::from_str(&desk.read(&format!("{release}/answers"))).unwrap();
        for (arguments, expected) in answers {
            assert_keys(&desk.json(&format!("cd '{release}' && sheafstab {arguments}")), &expected, &arguments);
        }
    }
}

#[test]
fn certificates_stay_valid() {
    let desk = Desk::new();
    for certificate in releases().iter().flat_map(|release| files(release, "certificate")) {
        let problem = certificate.with_extension("").with_extension("");
        let line = format!("sheafstab verify '{}' '{}'", problem.display(), certificate.display());
        assert_keys(&desk.json(&line), &json!({"valid": true}), &line);
    }
}
