//! Oversized input is refused, and large input within the limits works.

use crate::support::{int, program, refusal, run, series};
use genfun::{Analysis, Control, ErrorKind, Limits, Numbers, Program, Sampling, Task};
use itertools::Itertools;

#[test]
fn oversized_input_is_refused() {
    let nested =
        |open: &str, close: &str| format!("{}z{}", open.repeat(100_000), close.repeat(100_000));
    let inputs = [
        "9^9^9^9",
        "(2+z)^(10^18)",
        "(10^12)! z",
        "sum(k, k, 1, 10^15)",
        "sum(sum(j k, j, 1, 10^6), k, 1, 10^6)",
        "z^-1000000000000 + 1/(1-z)",
        "H(10^12)",
        "binomial(10^15, 10^14)",
    ];
    for input in inputs.map(String::from).into_iter().chain([
        nested("(", ")"),
        nested("sin(", ")"),
        nested("2^", ""),
        " ".repeat(9 << 20),
    ]) {
        assert_eq!(refusal(&input).kind(), ErrorKind::Limit, "{}", &input[..input.len().min(40)]);
    }
    for (input, order) in [
        ("1/(1-z)", 1_000_000_000_000),
        ("1/(1-z)", i64::MAX),
        ("tan(z)", 1_000_000),
        ("1/(1-3z)", 5_000_000),
    ] {
        assert_eq!(program(input).series(order).unwrap_err().kind(), ErrorKind::Limit, "{input}");
    }
}

#[test]
fn a_costly_formula_gives_way_to_the_series() {
    let shifted = program("z^700*L2(z)*L2(-z)");
    assert_eq!(shifted.coefficient(710).unwrap(), series("L2(z)*L2(-z)", 10)[10]);
    assert_eq!(shifted.formula().unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn limits_can_be_moved() {
    let long = program("sum(k, k, 1, 2000) + 1/(1-z)");
    assert_eq!(long.series(100).unwrap().coefficients()[0], int(2_001_001));
    for limits in
        [Limits::default().steps(1000), Limits::default().order(99), Limits::default().memory(1000)]
    {
        assert_eq!(
            long.clone().with_limits(limits).series(100).unwrap_err().kind(),
            ErrorKind::Limit
        );
    }
}

#[test]
fn large_input_within_the_limits_works() {
    assert_eq!(
        series(&(0..100_000).map(|k| format!("{k}*z^{}", k % 7)).join(" + "), 0),
        [int((0..100_000i64).step_by(7).sum::<i64>())]
    );
    let polynomial = (0..100_000).map(|k| format!("{k}*z^{k}")).join(" + ");
    assert_eq!(program(&polynomial).coefficient(99_999).unwrap(), int(99_999));
    assert_eq!(series("(1+z)^1000000000", 5)[2], int(499_999_999_500_000_000i64));
    assert_eq!(
        series(&format!("{}z{}", "(1+".repeat(900), ")".repeat(900)), 1),
        [int(900), int(1)]
    );
    assert_eq!(series("z^(10^30) + quickselect(count, 10^15)", 3), vec![int(0); 4]);
}

#[test]
fn what_the_fuzzer_found_is_refused() {
    let cases = [
        ("c(n) = n - F(n) = n - F", "has a series in it"),
        ("c(n) = c(n) n q", "has a series in it"),
        ("p^-199 = q^2", "initial value"),
        ("8 = 45550^9399 A^-91", "initial value"),
        ("10 A^99 = 2", "rational coefficients"),
        ("A^9604 = 9^88804", "initial value"),
    ];
    for (input, cause) in cases {
        assert!(refusal(input).to_string().contains(cause), "{input}: {}", refusal(input));
    }
    assert_eq!(series("A^99 = 1 + z", 4), series("(1 + z)^(1/99)", 4));
}

#[test]
fn reading_counts_against_the_memory_limit() {
    let within = |text: &str| Program::parse_within(text, &[], Limits::default().memory(16 << 20));
    let repeated = |part: &str, count| part.repeat(count) + "z";
    assert_eq!(within(&repeated("z+", 19_999)).unwrap().coefficient(1).unwrap(), int(20_000));
    let doubling = r"\newcommand{\d}[1]{#1+#1}".to_string() + &r"\d{".repeat(18) + &"z}".repeat(18);
    let chain = "z=".repeat(1000) + &repeated("z+", 1000);
    let powers = (1..2000).map(|k| format!("{k}*10^9999")).join("+");
    let parts = [("z+", 100_000), ("(z)", 60_000), ("z;", 50_000), ("1e9999+", 5000)];
    let long = parts.map(|(part, count)| repeated(part, count));
    for text in long.into_iter().chain([doubling, chain, powers]) {
        let error = within(&text).unwrap_err();
        assert!(error.help().unwrap().contains("--max-memory"), "{}: {error}", &text[..20]);
    }
}

#[test]
fn a_simulation_fits_its_lists_into_the_memory_limit() {
    let mean = |memory, keys| {
        let analysis = Analysis::new("count").with_limits(Limits::default().memory(memory));
        let found =
            analysis.simulate(Task::Rank(1), keys, Sampling::Random { samples: 3, seed: 1 });
        found.map(|found| found.mean().to_string())
    };
    assert_eq!(mean(400_000, 100_000).unwrap(), mean(1 << 30, 100_000).unwrap());
    assert!(mean(399_999, 100_000).unwrap_err().help().unwrap().contains("--max-memory"));
}

/// The exit status and the messages of the command under `ulimit -v`.
#[cfg(target_os = "linux")]
fn capped(kibibytes: u32, arguments: &str) -> (Option<i32>, String) {
    let script = format!("ulimit -v {kibibytes} && exec \"$0\" {arguments}");
    let mut shell = std::process::Command::new("sh");
    let output = shell.args(["-c", &script]).arg(crate::support::binary()).output().unwrap();
    (output.status.code(), String::from_utf8(output.stderr).unwrap())
}

#[test]
#[cfg(target_os = "linux")]
fn a_cap_on_the_process_gives_an_answer_or_a_refusal() {
    let path = crate::support::scratch("capped").join("long.gf");
    std::fs::write(&path, "z+".repeat(4_000_000) + "z").unwrap();
    let long = format!("series -f '{}'", path.display());
    for arguments in [&long, "simulate --cost count -n 10^8 --samples 2"] {
        let (status, message) = capped(520_000, &format!("{arguments} --max-memory 16G"));
        assert!(status == Some(2) && message.contains("memory limit"), "{arguments}: {message}");
    }
    assert_eq!(capped(520_000, "series 'tan(z)' -n 300 --threads 64"), (Some(0), String::new()));
}

#[test]
#[cfg(target_os = "linux")]
fn the_command_stops_when_it_is_past_the_memory_limit() {
    let (status, _, message) = run(&["formula", "z^190000 + 1/(1-z)", "--max-memory", "40M"]);
    assert!(status == 2 && message.contains("memory limit"), "{message}");
}

#[test]
fn a_pole_of_high_order_gives_a_binomial() {
    let formula = |text: &str| program(text).formula().unwrap();
    assert_eq!(formula("1/(1-z)^1000").expression().to_string(), "binomial(n+999, 999)");
    for text in [
        "1/(1-z)^1000000",
        "(3 - z^2)/(2+6z)^200 + 1/(1-2z)",
        "-z/(1-4z)^(2001/2)",
        "(z/(1-z))^30/z^28 + 1/(3z (1+z)^5000) - 1/(3z)",
        "(1+z)^100000 + (1-2z)^(81/2)",
    ] {
        let found = formula(text);
        let from = found.valid_from() as usize;
        let values = series(&found.expression().to_string(), 8);
        assert!(from <= 2 && values[from..] == series(text, 8)[from..], "{text}");
    }
    let growth = program("1/(1-z)^200").asymptotics(Some("n^198")).unwrap().to_string();
    let factorial: genfun::BigInt = (1..200).map(genfun::BigInt::from).product();
    assert!(growth.contains(&factorial.to_string()) && growth.ends_with("O(n^198)"), "{growth}");
}

#[test]
fn a_search_that_runs_out_of_work_names_the_flag_that_raises_it() {
    let solve = |rank: &str, work| {
        run(&["solve", &format!("quickselect(count, {rank})"), "--max-work", work])
    };
    for (status, _, message) in [solve("3000", "1"), solve("3", "0")] {
        assert!(status == 2 && message.contains("--max-work"), "{message}");
    }
    assert_eq!(solve("3", "1").0, 0);
}

#[test]
fn a_fixed_limit_is_named_and_holds_on_both_sides() {
    let cases = [("log(1-z)/(1-z)^", "", 60), ("sum(k^", ", k, 0, n)", 300), ("(n+", ")!/n!", 300)];
    for (before, after, most) in cases {
        let formula = |value| program(&format!("{before}{value}{after}")).formula();
        assert!(formula(most).is_ok(), "{before}");
        let message = formula(most + 1).unwrap_err().to_string();
        assert!(message.ends_with(&format!("fixed limit of {most}")), "{message}");
    }
}

#[test]
fn taylor_steps_count_as_progress_and_can_be_cancelled() {
    let control = Control::default();
    let value = program("y' = y^2 + sin(z); y(0) = 0; y(1)").with_control(&control);
    value.constant(Numbers::Rounded(5)).unwrap();
    let before_the_digits = 2 * control.progress();
    let worker = std::thread::spawn(move || value.constant(Numbers::Rounded(1000)));
    while control.progress() <= before_the_digits && !worker.is_finished() {
        std::thread::yield_now();
    }
    control.cancel();
    assert_eq!(worker.join().unwrap().unwrap_err().kind(), ErrorKind::Cancelled);
}

#[test]
fn a_search_that_leads_back_to_its_start_is_refused() {
    for text in ["a(n) revert(0) = 0", "a(n) revert(0) = p"] {
        for verb in ["solve", "formula", "asymptotics"] {
            assert_eq!(run(&[verb, text]).0, 2, "{verb} {text}");
        }
    }
}

#[test]
fn a_condition_that_holds_a_second_unknown_is_refused() {
    let (status, _, message) =
        run(&["formula", "x^3 y'' +Mcey' + (x^2- y)4 = 0; y(1)A = 1; y'(1) = 0"]);
    assert!(status == 2 && !message.contains("internal error"), "{message}");
}
