//! Each request of `tests/long-requests.json` takes many seconds, unless it is stopped.

use serde_json::Value;
use sheafstab::format::Problem;
use sheafstab::request::{Operands, Request};
use sheafstab::{Context, ErrorKind, Options, Result};
use std::time::Duration;

fn requests() -> Vec<Value> {
    serde_json::from_str(include_str!("../long-requests.json")).unwrap()
}

/// With the key `twice`, the problem is also the second operand.
fn run(request: &Value, context: &Context) -> Result<Value> {
    let (mut request, mut second) = (request.clone(), Operands::default());
    if request.as_object_mut().unwrap().remove("twice").is_some() {
        second = Operands::from_problem(&Problem::from_json(&request["problem"], context)?, context)?;
    }
    Ok(Request::from_json(request)?.execute(&second, context)?.result)
}

#[test]
fn each_command_shows_its_stage_and_can_be_interrupted() {
    for request in requests() {
        let context = Context::default();
        let result = std::thread::scope(|scope| {
            let work = scope.spawn(|| run(&request, &context));
            while context.progress().stage.is_empty() && !work.is_finished() {
                std::thread::sleep(Duration::from_millis(5));
            }
            context.cancel();
            work.join().unwrap()
        });
        assert_eq!(result.unwrap_err().kind(), ErrorKind::Interrupted, "{request}");
    }
}

#[test]
fn each_command_keeps_the_time_limit() {
    let mut options = Options::default();
    options.time_limit = Some(Duration::from_millis(150));
    for request in requests() {
        let error = run(&request, &Context::new(&options)).unwrap_err();
        assert!(error.kind() == ErrorKind::Limit && error.message().contains("time limit"), "{request}: {error}");
    }
}

/// A search through pull-backs may end early instead, with what it has proved.
#[test]
fn each_command_keeps_the_memory_limit() {
    let mut options = Options::default();
    options.memory_limit = Some(1 << 20);
    for request in requests() {
        match run(&request, &Context::new(&options)) {
            Err(error) => {
                assert!(error.kind() == ErrorKind::Limit && error.message().contains("memory"), "{request}: {error}")
            }
            Ok(_) => assert!(request["command"] == "closure" || request["command"] == "hilbert_kunz", "{request}"),
        }
    }
}
