//! The program `sheafstab`, run as people run it.

mod cases;
mod commands;
mod compatibility;
mod docs;
mod drop_in;
mod faults;
mod operations;
mod paper;

use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use serde_json::Value;
use tempfile::TempDir;

const PROGRAM: &str = env!("CARGO_BIN_EXE_sheafstab");

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The files of a folder with this extension, in order. There is at least one.
fn files(folder: &str, extension: &str) -> Vec<PathBuf> {
    let entries = root().join(folder).read_dir().unwrap().map(|entry| entry.unwrap().path());
    let mut files: Vec<_> = entries.filter(|path| path.extension().is_some_and(|own| own == extension)).collect();
    files.sort();
    assert!(!files.is_empty(), "{folder} is empty");
    files
}

/// A scratch folder with `examples` and `tests/cases`, and the program on the path.
/// `SHEAFSTAB_EMULATOR` names what runs a program of another architecture.
struct Desk(TempDir, TempDir);

impl Desk {
    fn new() -> Self {
        let desk = Self(TempDir::new().unwrap(), TempDir::new().unwrap());
        if let Ok(emulator) = std::env::var("SHEAFSTAB_EMULATOR") {
            let script = format!("#!/bin/sh\nexec {emulator} '{PROGRAM}' \"$@\"\n");
            // A file that this process has open for writing could not be run by a child of another thread.
            let mut write = Command::new("sh");
            write.args(["-c", "printf %s \"$1\" >sheafstab && chmod +x sheafstab", "sh", &script]);
            assert!(write.current_dir(desk.1.path()).status().unwrap().success());
        }
        for folder in ["examples", "tests"] {
            std::fs::create_dir(desk.path(folder)).unwrap();
        }
        for file in [files("examples", "json"), files("examples", "txt")].concat() {
            std::fs::copy(&file, desk.path("examples").join(file.file_name().unwrap())).unwrap();
        }
        std::os::unix::fs::symlink(root().join("tests/cases"), desk.path("tests/cases")).unwrap();
        desk
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), contents).unwrap();
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    fn command(&self, line: &str) -> Command {
        let (emulated, built) = (self.1.path().display(), Path::new(PROGRAM).parent().unwrap().display());
        let path = format!("{emulated}:{built}:{}", std::env::var("PATH").unwrap());
        let mut command = Command::new("sh");
        command
            .args(["-c", line])
            .current_dir(self.0.path())
            .env("PATH", path)
            .env("NO_COLOR", "1")
            .stdin(Stdio::null());
        command
    }

    /// The exit status of a line of shell, and all that it prints.
    fn run(&self, line: &str) -> (i32, String) {
        let Output { status, stdout, stderr } = self.command(line).output().unwrap();
        (status.code().unwrap_or(-1), String::from_utf8([stdout, stderr].concat()).unwrap())
    }

    /// What a line prints, which must succeed.
    fn printed(&self, line: &str) -> String {
        let (status, printed) = self.run(line);
        assert_eq!(status, 0, "{line}: {printed}");
        printed
    }

    /// The result of a line that ends in a command of the program.
    fn json(&self, line: &str) -> Value {
        serde_json::from_str(&self.printed(&format!("{line} --json"))).unwrap()
    }

    /// Each line with its output, and its status unless that is 0.
    fn transcript(&self, lines: &[&str]) -> String {
        let entry = |line: &&str| match self.run(line) {
            (0, printed) => format!("$ {line}\n{printed}\n"),
            (status, printed) => format!("$ {line}\n{printed}[exit {status}]\n\n"),
        };
        lines.iter().map(entry).collect()
    }
}

/// Asserts that a result has each key of `expected`, with that value.
#[track_caller]
fn assert_keys(result: &Value, expected: &Value, label: &str) {
    for (key, value) in expected.as_object().unwrap() {
        assert_eq!(result.get(key), Some(value), "`{key}` of {label}");
    }
}
