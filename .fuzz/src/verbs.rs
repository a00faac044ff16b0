//! Feeds arbitrary bytes to the parser and to the verbs, under small limits.

#![no_main]

use genfun::{Error, Limits, Program, decode};
use std::ops::ControlFlow;

fn run(bytes: &[u8]) -> Result<(), Error> {
    let limits = Limits::default().memory(1 << 22).order(2000).steps(20_000);
    let program = Program::parse(&decode(bytes)?)?.with_limits(limits);
    // A fault in the claims does not keep the other verbs from running.
    let _ = program.check_each(Some(20), |_, _| ControlFlow::Continue(()));
    let (short, long) = (program.series(3)?, program.series(9)?);
    assert!(long.coefficients().starts_with(short.coefficients()), "a lower order gives a prefix");
    match bytes.len() % 8 {
        0 => Program::parse(&program.closed_form()?.to_string()).map(drop),
        1 => program.formula().map(drop),
        2 => program.asymptotics(None).map(drop),
        3 => program.holonomic().map(drop),
        _ => Ok(()),
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // An error is a fine answer. A panic aborts the process before it could become one.
    let _ = run(bytes);
});
