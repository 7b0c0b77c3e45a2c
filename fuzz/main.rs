//! The targets of `tests/fuzz` under libFuzzer. `fuzz/run` builds and starts this program.

#![no_main]

#[path = "../tests/fuzz/targets.rs"]
mod targets;

use std::sync::LazyLock;

static TARGET: LazyLock<targets::Target> = LazyLock::new(|| {
    let name = std::env::var("SHEAFSTAB_FUZZ_TARGET").expect("SHEAFSTAB_FUZZ_TARGET names the target");
    targets::TARGETS.iter().find(|(known, _)| *known == name).expect("the target exists").1
});

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    TARGET(input);
});
