//! Compiles the clients in `tests/c` and runs them against the shared library.

#![cfg(target_os = "linux")]

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::Command;

/// No client needs nearly so long, so a hang fails instead of blocking the suite.
const PATIENCE: &str = "600";

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn header() -> String {
    std::fs::read_to_string(root().join("include/sheafstab.h")).unwrap()
}

/// Cargo builds the library beside the test programs.
fn library() -> PathBuf {
    std::env::current_exe().unwrap().with_file_name("libsheafstab.so")
}

/// Builds a client against the header in `include`, runs it, and returns what it prints.
fn run_client(source: &str, include: &Path) -> String {
    let work = tempfile::tempdir().unwrap();
    let program = work.path().join("client");
    std::os::unix::fs::symlink(library(), work.path().join("libsheafstab.so.1")).unwrap();
    std::fs::write(work.path().join("calls.h"), hostile_calls()).unwrap();

    let target = format!("{}-unknown-linux-gnu", std::env::consts::ARCH);
    let mut build = cc::Build::new();
    build.target(&target).host(&target).opt_level(0).debug(true).cargo_metadata(false).cargo_warnings(false);
    build.std("c11").flag("-pedantic").warnings_into_errors(true).include(include).include(work.path());
    let mut compiler = build.get_compiler().to_command();
    compiler.arg(root().join(source)).arg(library()).arg("-pthread").arg("-o").arg(&program);
    let compiled = compiler.output().unwrap();
    assert!(compiled.status.success(), "{}", String::from_utf8_lossy(&compiled.stderr));

    let mut client = Command::new("timeout");
    client.args(["--foreground", PATIENCE]).args(std::env::var("SHEAFSTAB_EMULATOR"));
    client.arg(&program).env("LD_LIBRARY_PATH", work.path()).current_dir(root());
    let output = client.output().unwrap();
    let (stdout, stderr) = (String::from_utf8_lossy(&output.stdout), String::from_utf8_lossy(&output.stderr));
    let last = stdout.lines().last().unwrap_or_default();
    assert!(output.status.success(), "{source}: {}, after `{last}`\n{stderr}", output.status);
    assert_eq!(stderr, "", "the library must print nothing");
    stdout.into_owned()
}

/// A parameter of a C function.
struct Parameter<'a> {
    kind: &'a str,
    name: &'a str,
}

impl Parameter<'_> {
    fn is_pointer(&self) -> bool {
        self.kind.ends_with('*')
    }

    fn handle(&self) -> Option<&str> {
        self.kind.trim_start_matches("const ").strip_prefix("sheafstab_")?.strip_suffix(" *")
    }

    /// A valid argument, in the names of `tests/c/arguments.c`.
    fn valid(&self, position: usize) -> String {
        match self.handle() {
            Some(handle) if self.name != "out" => handle.to_owned(),
            _ if self.kind.starts_with("const ") && !self.kind.ends_with("**") => self.name.to_owned(),
            _ if self.is_pointer() => format!("(void *)outputs[{}]", position % 4),
            _ => if self.name == "characteristic" { "5" } else { "1" }.to_owned(),
        }
    }

    fn extremes(&self) -> &'static [&'static str] {
        match self.kind {
            "uint64_t" => &["0", "INT64_MAX", "UINT64_MAX"],
            "int64_t" => &["INT64_MIN", "-1000000", "1000000", "INT64_MAX"],
            "uint32_t" => &["0", "1000000", "UINT32_MAX"],
            "int32_t" => &["INT32_MIN", "0", "INT32_MAX"],
            _ if self.is_pointer() => &["NULL"],
            _ => &[],
        }
    }

    /// Whether a null pointer is an error whatever the other arguments are.
    fn is_required(&self) -> bool {
        let optional = ["context", "generators", "relations"].contains(&self.name);
        self.name == "out" || self.kind == "const char *" || (self.handle().is_some() && !optional)
    }
}

/// The calls for `tests/c/arguments.c`: each function of the header, with one bad argument at a time.
fn hostile_calls() -> String {
    let header = header();
    let mut calls = String::new();
    for declaration in header.split("*/\n").filter_map(|piece| piece.split_once(");")) {
        let Some((head, list)) = declaration.0.split_once('(') else { continue };
        let function = match head.split_once(' ') {
            Some(("int32_t", function)) => function,
            Some(("void", function)) => {
                writeln!(calls, "{function}(NULL);").unwrap();
                continue;
            }
            _ => continue,
        };
        let parameters: Vec<_> = (list.split(',').map(str::trim))
            .map(|text| text.split_at(text.rfind([' ', '*']).unwrap() + 1))
            .map(|(kind, name)| Parameter { kind: kind.trim(), name })
            .collect();
        for (position, parameter) in parameters.iter().enumerate() {
            for extreme in parameter.extremes() {
                let mut arguments: Vec<_> = parameters.iter().enumerate().map(|(i, other)| other.valid(i)).collect();
                arguments[position] = extreme.to_string();
                let subject = position == 0 && parameter.is_pointer();
                let verdict = if subject || parameter.is_required() { "REFUSES" } else { "SURVIVES" };
                writeln!(calls, "{verdict}({function}({}));", arguments.join(", ")).unwrap();
            }
        }
    }
    calls
}

macro_rules! clients {
    ($($name:ident),*) => {$(
        #[test]
        fn $name() {
            assert_eq!(run_client(concat!("tests/c/", stringify!($name), ".c"), &root().join("include")), "");
        }
    )*};
}

clients!(linear_algebra, geometry, verdicts, varieties, jobs, signals, concurrency, limits);

#[test]
fn bad_arguments_are_errors() {
    let calls = run_client("tests/c/arguments.c", &root().join("include"));
    let header = header();
    let functions = header.lines().filter_map(|line| line.strip_prefix("int32_t ")?.split_once('('));
    for function in functions.map(|(name, _)| name).chain(["sheafstab_decide"]) {
        assert!(calls.contains(&format!("{function}(")), "{function} was not called");
    }
}

/// The client is compiled against the header of its own release.
#[test]
fn the_client_of_release_0_1_still_works() {
    let folder = root().join("tests/c/release-0.1");
    let expected = std::fs::read_to_string(folder.join("client.out")).unwrap();
    assert_eq!(run_client("tests/c/release-0.1/client.c", &folder), expected);
}
