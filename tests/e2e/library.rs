//! What the library has beyond single results: streams, notes, threads and cancellation.

use crate::support::{STRATEGIES, int, json, program, rationals, root, series};
use genfun::{Analysis, BigRational, Class, Control, Error, ErrorKind, Limits, Numbers};
use genfun::{Plot, Program, Sampling, Task, Term, Terms, Value, Verdict};
use itertools::Itertools;
use std::ops::ControlFlow::{Break, Continue};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

fn streamed(program: &Program, order: i64, numbers: Numbers) -> Result<Vec<Term>, Error> {
    let mut terms = Vec::new();
    program.stream(order, numbers, |term| {
        terms.push(term);
        Continue(())
    })?;
    Ok(terms)
}

fn exact(value: &Value) -> BigRational {
    value.to_rational().unwrap()
}

fn kind<T>(result: Result<T, Error>) -> Option<ErrorKind> {
    result.err().map(|error| error.kind())
}

#[test]
fn the_command_uses_the_public_library_alone() {
    let files = std::fs::read_dir(root().join("crates/genfun/src/cli")).unwrap();
    for path in files.map(|entry| entry.unwrap().path()) {
        let code = std::fs::read_to_string(&path).unwrap();
        // The inner crates, the crates for numbers and threads, and ways to the library's files.
        for word in ["genfun_", "num_bigint", "num_rational", "rayon", "#[path", "include!"] {
            assert!(!code.contains(word), "{} has {word}", path.display());
        }
    }
}

#[test]
fn a_stream_gives_the_same_values_in_both_exact_forms() {
    // The order is high enough for the recurrence to be run.
    let mut expected = vec![int(1)];
    for n in 1..=300 {
        expected.push(&expected[n - 1] * int(1 - 2 * n as i64) / int(2 * n));
    }
    for numbers in [Numbers::Exact, Numbers::Text] {
        let terms = streamed(&program("1/(z^2 sqrt(1+z))"), 298, numbers).unwrap();
        assert!(terms.iter().map(|term| term.power().to_i64().unwrap()).eq(-2..=298));
        for (term, value) in terms.iter().zip(&expected) {
            assert_eq!(exact(term.value()), *value);
            assert_eq!(term.value().to_string(), value.to_string());
        }
    }
}

#[test]
fn a_stream_reaches_what_no_list_could_hold_and_stops_when_told() {
    let (central, order) = (program("1/sqrt(1-4z)"), 10_000_000);
    assert_eq!(kind(central.series(order)), Some(ErrorKind::Limit));
    let mut seen = Vec::new();
    let first_four = |term: Term| {
        seen.push(term.value().to_i64().unwrap());
        if seen.len() < 4 { Continue(()) } else { Break(()) }
    };
    central.stream(order, Numbers::Text, first_four).unwrap();
    assert_eq!(seen, [1, 2, 6, 20]);
}

#[test]
fn exponential_coefficients_are_given_or_refused_but_never_ignored() {
    let derangements = program("exp(-z)/(1-z)").with_egf(true);
    assert_eq!(derangements.series(6).unwrap().coefficients(), rationals("1,0,1,2,9,44,265"));
    assert_eq!(derangements.coefficient(7).unwrap(), int(1854));
    assert_eq!(derangements.value(7, Numbers::Rounded(2)).unwrap().to_string(), "1.9e3");
    let terms = streamed(&derangements, 7, Numbers::Rounded(3)).unwrap();
    assert_eq!(terms[7].value().to_string(), "1.85e3");
    let refusals = [
        kind(derangements.formula()),
        kind(derangements.asymptotics(None)),
        kind(derangements.recurrence()),
        kind(Plot::new(0..=5).unwrap().coefficients(&derangements)),
    ];
    assert_eq!(refusals, [Some(ErrorKind::Unsupported); 4]);
}

#[test]
fn arguments_out_of_range_are_refused() {
    let (harmonic, count) = (program("H(n)"), Analysis::new("count"));
    let random = |samples| Sampling::Random { samples, seed: 0 };
    let past_a_limit = [
        kind(harmonic.value(3, Numbers::Rounded(0))),
        kind(streamed(&harmonic, 3, Numbers::Rounded(Limits::MAX_DIGITS + 1))),
        kind(streamed(&harmonic, i64::MAX, Numbers::Text)),
        kind(harmonic.rounded_asymptotics(None, Limits::MAX_CONSTANT_DIGITS + 1)),
        kind(count.table(3, Numbers::Rounded(usize::MAX), |_, _| Continue(()))),
        kind(count.table(u64::MAX, Numbers::Text, |_, _| Continue(()))),
        kind(count.profile(u64::MAX)),
        kind(count.report(Task::Rank(u64::MAX), None, None)),
        kind(count.report(Task::Sort, Some(2002), None)),
        kind(count.simulate(Task::Sort, 0, Sampling::Exhaustive)),
        kind(count.simulate(Task::Sort, 20, Sampling::Exhaustive)),
        kind(count.simulate(Task::Sort, 5, random(1))),
        kind(Plot::new(0..=100_001)),
        kind(Plot::new(u64::MAX - 1..=u64::MAX)),
        kind(Terms::new(usize::MAX, &[])),
        kind(genfun::decode(&vec![b' '; Limits::MAX_FILE_BYTES + 1])),
    ];
    assert_eq!(past_a_limit, [Some(ErrorKind::Limit); 16]);
    let without_rank = [
        kind(count.report(Task::Rank(0), None, None)),
        kind(count.simulate(Task::Rank(0), 5, random(9))),
        kind(count.simulate(Task::Rank(6), 5, random(9))),
    ];
    assert_eq!(without_rank, [Some(ErrorKind::Undefined); 3]);
    assert_eq!(
        kind(Analysis::new("n").simulate(Task::Sort, 5, random(9))),
        Some(ErrorKind::Unsupported)
    );
}

#[test]
fn a_claim_that_cannot_be_judged_hides_no_other() {
    let text = "claim \"a\": exp(sin(z)) exp(-sin(2z)) = exp(sin(z) - sin(2z))
                claim \"b\": z = n
                claim \"c\": sum(k, k, 1, n) = n^2/2";
    let mut outcomes = Vec::new();
    let keep = |label: &str, outcome| {
        outcomes.push((label.to_owned(), outcome));
        Continue(())
    };
    program(text).check_each(Some(40), keep).unwrap();
    assert!(outcomes.iter().map(|(label, _)| label).eq(["a", "b", "c"]));
    let [(_, Ok(compared)), (_, Err(mixed)), (_, Ok(wrong))] = &outcomes[..] else {
        panic!("{outcomes:?}")
    };
    assert_eq!((compared.verdict(), compared.compared_to()), (Verdict::Agrees, Some(40)));
    assert_eq!(mixed.kind(), ErrorKind::Unsupported);
    let mismatch = wrong.mismatch().unwrap();
    let sides = [mismatch.left(), mismatch.right()].map(|side| side?.to_rational());
    assert_eq!((wrong.first_mismatch(), sides), (Some(1), [Some(int(1)), Some(int(1) / int(2))]));
    assert_eq!(series(&wrong.corrected().unwrap().to_string(), 4), rationals("0,1,3,6,10"));

    let printed = &json(&["check", "sum(k, k, 1, n) = n^2/2"])["claims"][0];
    assert_eq!(printed["difference_from"].as_i64(), wrong.difference_from());
    assert_eq!(printed["corrected_from"].as_i64(), wrong.corrected_from());
}

#[test]
fn a_guess_keeps_the_offset_of_a_b_file() {
    let catalan = [1, 1, 2, 5, 14, 42, 132, 429, 1430, 4862, 16796, 58786];
    let lines = (1..).zip(catalan).map(|(n, value)| format!("{n} {value}")).join("\r\n");
    let utf16 = lines.encode_utf16().flat_map(u16::to_le_bytes).collect_vec();
    let guess = Terms::parse(&genfun::decode(&utf16).unwrap()).unwrap().guess().unwrap();
    assert_eq!((guess.class(), guess.is_exponential()), (Class::Algebraic, false));
    for text in [guess.program(), &guess.closed_form().unwrap().to_string()] {
        assert_eq!(series(text, 13)[13], int(208_012));
    }
}

#[test]
fn a_table_a_report_and_a_profile_agree_with_the_real_algorithm() {
    for strategy in STRATEGIES {
        let analysis = Analysis::new(strategy);
        let mut last_row = Vec::new();
        let keep = |_, row| {
            last_row = row;
            Continue(())
        };
        analysis.table(5, Numbers::Exact, keep).unwrap();
        let run = analysis.simulate(Task::Rank(2), 5, Sampling::Exhaustive).unwrap();
        let report = analysis.report(Task::Rank(2), Some(5), None).unwrap();
        for value in [&last_row[1], report.coefficients()[3].value(), run.expected().unwrap()] {
            assert_eq!(exact(value), exact(run.mean()), "{strategy}");
        }
        let comparisons: u64 = run.distribution().map(|(cost, runs)| cost * runs).sum();
        let (x, y) = analysis.profile(5).unwrap()[1];
        assert!(x == 0.4 && (y.to_f64() - comparisons as f64 / 120.0 / 5.0).abs() < 1e-7);
    }
}

#[test]
fn a_report_keeps_the_parts_that_are_in_reach() {
    let report = Analysis::new("z^2 exp(sin(z))").report(Task::Sort, Some(2), None).unwrap();
    assert_eq!(kind(report.formula()), Some(ErrorKind::Unsupported));
    assert_eq!(exact(report.coefficients()[1].value()), int(1));
}

#[test]
fn notes_come_before_a_stream_and_with_an_error_and_only_once() {
    let control = Control::default();
    let mut counts = Vec::new();
    let count_notes = |_| {
        counts.push(control.take_notes().len());
        Continue(())
    };
    program("z; 1/(1-z)").with_control(&control).stream(2, Numbers::Exact, count_notes).unwrap();
    assert_eq!((counts, control.take_notes().len()), (vec![1, 0, 0], 0));

    let undefined = program("z; 1/0").with_control(&control);
    assert_eq!(
        [kind(undefined.series(2)), kind(undefined.series(3))],
        [Some(ErrorKind::Undefined); 2]
    );
    assert_eq!(control.take_notes().len(), 1);
}

#[test]
fn threads_change_no_result_and_keep_the_large_stack() {
    let nested = format!("{}z{}", "(1+z*".repeat(900), ")".repeat(900));
    for (input, order) in [("tan(z)", 400), (nested.as_str(), 3)] {
        let expected = series(input, order);
        for threads in [1, 3] {
            let limited = program(input).with_limits(Limits::default().threads(threads));
            assert_eq!(limited.series(order).unwrap().coefficients(), expected);
        }
    }
}

/// Cancels a computation from another thread, once it is seen to make progress.
fn cancelled_midway<T>(work: impl FnOnce(&Control) -> Result<T, Error>) -> Option<ErrorKind> {
    let (control, is_over) = (Control::default(), AtomicBool::new(false));
    std::thread::scope(|scope| {
        scope.spawn(|| {
            while control.progress() < 100 && !is_over.load(Relaxed) {
                std::thread::yield_now();
            }
            control.cancel();
        });
        let result = work(&control);
        is_over.store(true, Relaxed);
        kind(result)
    })
}

#[test]
fn another_thread_stops_work_that_would_take_hours() {
    let endless = Limits::default().steps(u64::MAX);
    let program = |text, control: &_| program(text).with_limits(endless).with_control(control);
    let count = |control: &_| Analysis::new("count").with_limits(endless).with_control(control);
    let kinds = [
        cancelled_midway(|control| {
            program("1/sqrt(1-4z)", control).stream(10_000_000, Numbers::Text, |_| Continue(()))
        }),
        cancelled_midway(|control| program("sum(floor(k/7), k, 1, 10^12)", control).series(0)),
        cancelled_midway(|control| count(control).table(5000, Numbers::Text, |_, _| Continue(()))),
        cancelled_midway(|control| count(control).simulate(Task::Sort, 15, Sampling::Exhaustive)),
    ];
    assert_eq!(kinds, [Some(ErrorKind::Cancelled); 4]);
}

#[test]
fn nothing_is_handed_over_after_a_cancellation() {
    // The second case cancels on the last item, when all work is done.
    for text in ["1 + 1 = 2; 2 + 2 = 4", "1 + 1 = 2"] {
        let (control, mut count) = (Control::default(), 0);
        let result = program(text).with_control(&control).check_each(None, |_, _| {
            count += 1;
            control.cancel();
            Continue(())
        });
        assert_eq!((kind(result), count), (Some(ErrorKind::Cancelled), 1));
    }
}
