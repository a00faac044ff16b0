//! Feeds arbitrary bytes to every verb, under small limits. The first byte chooses the verb.
//!
//! An error is a fine answer. A panic aborts the process before it could become one, and a verb
//! that does not heed its cancellation runs into libFuzzer's timeout.

#![no_main]

use genfun::{Analysis, Control, Error, Expression, Limits, Numbers, Plot, Program, Task, Terms};
use genfun::{ErrorKind, Sampling, decode};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::ControlFlow::Continue;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

/// A verb is cancelled after this time.
const PATIENCE: Duration = Duration::from_secs(1);

type Outcome = Result<(), Error>;

/// The verbs, for the first bytes `a`, `b`, `c` and so on.
const VERBS: [fn(&Case) -> Outcome; 12] =
    [series, stream, coeff, value, solve, formula, growth, recurrence, check, plot, guess, analyse];

struct Case {
    text: String,
    control: Control,
}

fn limits() -> Limits {
    Limits::default().memory(1 << 22).order(2000).steps(20_000)
}

impl Case {
    fn program(&self) -> Result<Program, Error> {
        Ok(Program::parse(&self.text)?.with_limits(limits()).with_control(&self.control))
    }

    /// A choice among a verb's options.
    fn is_odd(&self) -> bool {
        self.text.len() % 2 == 1
    }

    fn numbers(&self) -> Numbers {
        if self.is_odd() { Numbers::Rounded(12) } else { Numbers::Text }
    }
}

/// Prints a result in each form, and reads it back.
fn show(expression: &Expression) -> Outcome {
    let _forms = (expression.wrapped(), expression.latex_display());
    let _ = Program::parse(expression.latex());
    Program::parse(&expression.to_string()).map(drop)
}

fn series(case: &Case) -> Outcome {
    let program = case.program()?;
    let (short, long) = (program.series(3)?, program.series(9)?);
    assert!(long.coefficients().starts_with(short.coefficients()), "a lower order gives a prefix");
    Ok(())
}

fn stream(case: &Case) -> Outcome {
    let program = case.program()?.with_egf(case.text.len().is_multiple_of(5));
    program.stream(5, case.numbers(), |term| {
        let _forms = (term.value().to_string(), term.value().latex());
        Continue(())
    })?;
    program.next_power(5).map(drop)
}

fn coeff(case: &Case) -> Outcome {
    let program = case.program()?;
    let values: Vec<_> = program.parameters().into_iter().zip(["1/2", "-3", "sqrt(2)"]).collect();
    let program = Program::parse_at(&case.text, &values)?;
    let program = program.with_limits(limits()).with_control(&case.control);
    program.value(12, case.numbers()).map(|value| drop(value.latex()))
}

fn value(case: &Case) -> Outcome {
    case.program()?.constant(case.numbers()).map(|value| drop(value.latex()))
}

fn solve(case: &Case) -> Outcome {
    let solution = case.program()?.solution()?;
    let _relation = solution.relation().map(|relation| relation.latex_display().len());
    let members = solution.solutions().iter().map(|member| &member.1);
    solution.expression().into_iter().chain(members).try_for_each(show)
}

fn formula(case: &Case) -> Outcome {
    show(case.program()?.formula()?.expression())
}

fn growth(case: &Case) -> Outcome {
    let program = case.program()?;
    show(&match case.is_odd() {
        true => program.rounded_asymptotics(Some("1/n^2"), 8)?,
        false => program.asymptotics(None)?,
    })
}

fn recurrence(case: &Case) -> Outcome {
    let holonomic = case.program()?.holonomic()?;
    Program::parse(&holonomic.differential_equation().to_string())?;
    Program::parse(&holonomic.recurrence().to_string()).map(drop)
}

fn check(case: &Case) -> Outcome {
    case.program()?.check_each(Some(20), |label, claim| {
        let _label = genfun::escape_latex(label);
        let _ = claim.map(|claim| claim.corrected().map(show));
        Continue(())
    })
}

fn plot(case: &Case) -> Outcome {
    let (plot, program) = (Plot::new(1..=12)?, case.program()?);
    plot.coefficients(&program)?;
    plot.with_divisor(&program)?.asymptotics(&program, None).map(drop)
}

fn guess(case: &Case) -> Outcome {
    let terms = Terms::parse(&case.text)?.with_limits(limits()).with_control(&case.control);
    Program::parse(terms.with_egf(case.is_odd()).guess()?.program()).map(drop)
}

fn analyse(case: &Case) -> Outcome {
    let analysis = Analysis::new(&case.text).with_limits(limits()).with_control(&case.control);
    match case.text.len() % 6 {
        0 => analysis.report(Task::Sort, None, None).map(drop),
        1 => analysis.report(Task::Rank(2), None, None).map(drop),
        2 => analysis.report(Task::RandomRank, None, None).map(drop),
        3 => analysis.table(5, case.numbers(), |_, _| Continue(())),
        4 => analysis.profile(6).map(drop),
        _ => analysis.simulate(Task::AllRanks, 4, Sampling::Exhaustive).map(drop),
    }
}

/// Keeps an input that had to be cancelled in the folder `SLOW_INPUTS`, if that is set.
fn keep_slow(bytes: &[u8]) {
    let Some(folder) = std::env::var_os("SLOW_INPUTS") else { return };
    let mut hasher = DefaultHasher::new();
    bytes.hash(&mut hasher);
    let path = std::path::Path::new(&folder).join(format!("{:016x}", hasher.finish()));
    std::fs::write(path, bytes).expect("the folder can be written");
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((first, Ok(text))) = bytes.split_first().map(|(first, rest)| (first, decode(rest)))
    else {
        return;
    };
    let verb = VERBS[usize::from(first.wrapping_sub(b'a')) % VERBS.len()];
    let (control, (running, watched)) = (Control::default(), mpsc::channel::<()>());
    let case = Case { text, control: control.clone() };
    std::thread::spawn(move || {
        if watched.recv_timeout(PATIENCE) == Err(RecvTimeoutError::Timeout) {
            control.cancel();
        }
    });
    if verb(&case).is_err_and(|error| error.kind() == ErrorKind::Cancelled) {
        keep_slow(bytes);
    }
    drop(running);
});
