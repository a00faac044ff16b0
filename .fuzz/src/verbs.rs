//! Feeds arbitrary bytes to the parser and to the verbs, under small limits.

#![no_main]

use genfun_expr::{Program, Result, decode};
use genfun_solver::{Engine, Limits, on_large_stack};

const LIMITS: Limits = Limits { memory: 1 << 22, order: 2000, steps: 20_000 };

fn run(bytes: &[u8]) -> Result<()> {
    let program = Program::parse(&decode(bytes)?)?;
    let mut engine = Engine::new(&program, LIMITS);
    for claim in &program.claims {
        engine.check(&claim.equation, Some(20))?;
    }
    let target = engine.target()?;
    let short: Vec<_> =
        Engine::new(&program, LIMITS).coefficients(target, 3, false)?.values().collect();
    let long: Vec<_> = engine.coefficients(target, 9, false)?.values().collect();
    assert_eq!(short, long[..short.len()], "a lower order gives a prefix");
    match bytes.len() % 8 {
        0 => Program::parse(&engine.closed_form(target)?.to_string()).map(drop),
        1 => engine.formula(target).map(drop),
        2 => engine.asymptotics(target, None, None).map(drop),
        3 => engine.derive_recurrence(target).map(drop),
        _ => Ok(()),
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // An error is a fine answer. A panic aborts the process before it could become one.
    let _ = on_large_stack(|| run(bytes));
});
