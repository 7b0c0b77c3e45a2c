//! The program `sheafstab`. `docs/command-line.md` and `docs/drop-in.md` describe it.

mod arguments;
mod commands;
mod drop_in;
mod files;
mod report;
mod supervise;
mod units;

use std::ffi::OsString;
use std::io::{self, Write};
use std::process::ExitCode;

use clap::Parser;
use serde_json::json;
use sheafstab::{Error, ErrorKind, Result};

use arguments::Arguments;
use files::Destination;

const INVALID_CERTIFICATE: u8 = 1;
const BAD_INPUT: u8 = 2;
const LIMIT: u8 = 3;
const INTERNAL: u8 = 4;
/// As a shell reports SIGINT and SIGPIPE.
const INTERRUPTED: u8 = 130;
const CLOSED_PIPE: u8 = 141;

/// All that a run leaves behind. Nothing is written before the work is complete.
#[derive(Default)]
struct Outcome {
    file: Option<(Destination, String)>,
    printed: String,
    status: u8,
}

fn main() -> ExitCode {
    let words: Vec<OsString> = std::env::args_os().collect();
    let json = words.iter().any(|word| word == "--json");
    let outcome = if arguments::names_command(&words) {
        Arguments::try_parse_from(words).map(|Arguments { command, common }| {
            supervise::run(&common.limits, move |context| commands::run(&command, common.json, context))
        })
    } else {
        drop_in::Flags::try_parse_from(words).map(drop_in::run)
    };
    ExitCode::from(match outcome {
        Ok(outcome) => outcome.and_then(deliver).unwrap_or_else(|error| fail(&error, json)),
        Err(usage) if json && usage.use_stderr() => {
            let text = usage.to_string();
            let cause = text.split("\n\n").next().unwrap_or_default().trim_start_matches("error: ");
            fail(&invalid(cause.split_whitespace().collect::<Vec<_>>().join(" ")), true)
        }
        Err(usage) => usage.exit(),
    })
}

fn deliver(outcome: Outcome) -> Result<u8> {
    if let Some((destination, text)) = &outcome.file {
        destination.write(text)?;
    }
    let mut stdout = io::stdout().lock();
    match stdout.write_all(outcome.printed.as_bytes()).and_then(|()| stdout.flush()) {
        Ok(()) => Ok(outcome.status),
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(CLOSED_PIPE),
        Err(error) => Err(Error::new(ErrorKind::Io, format!("cannot write to standard output: {error}"))),
    }
}

fn fail(error: &Error, json: bool) -> u8 {
    let object = json!({"error": error.kind().name(), "message": error.message()});
    if !json || writeln!(io::stdout(), "{object}").is_err() {
        // With standard error closed as well, the status is all that can be reported.
        let _ = writeln!(io::stderr(), "error: {error}");
    }
    match error.kind() {
        ErrorKind::InvalidCertificate => INVALID_CERTIFICATE,
        ErrorKind::Limit => LIMIT,
        ErrorKind::Internal => INTERNAL,
        ErrorKind::Interrupted => INTERRUPTED,
        _ => BAD_INPUT,
    }
}

fn invalid(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::InvalidArgument, message)
}
