//! How formulas are written: one notation for parity, common factors, and the legend.

use crate::support::random::Random;
use crate::support::strict::Tree;
use crate::support::{claim, json, program, run, series, stdout};
use genfun::Verdict;
use itertools::Itertools;

fn formula(input: &str) -> String {
    program(input).formula().unwrap().expression().to_string()
}

fn mixes_parities(formula: &str) -> bool {
    formula.contains("(-1)^n") && (formula.contains("odd(") || formula.contains("even("))
}

#[test]
fn a_rewritten_formula_has_the_values_of_its_series() {
    const PARTS: [&str; 14] = [
        "artanh(z)",
        "z^2 artanh(z)",
        "log(1+z)",
        "log(1+z)/(1-z)",
        "log(1-z)^2/(1+z)",
        "L2(z)/(1-z)^2",
        "(1-z)^2 log(1-z)",
        "1/(1+z)^3",
        "1/(1-z)^4",
        "z/(1-z^2)^2",
        "1/(1-2z)^3",
        "1/(1-4z^2)",
        "exp(-z)",
        "sin(z)",
    ];
    let mut random = Random::new(14);
    for _ in 0..60 {
        let count = 2 + random.below(3);
        let mut term = |_| format!("({}) ({})", random.fraction(), random.pick(&PARTS));
        let input = (0..count).map(&mut term).join(" + ");
        let found = program(&input).formula().unwrap_or_else(|error| panic!("{input}: {error}"));
        let (text, from) = (found.expression().to_string(), found.valid_from());
        let (tree, values) = (Tree::parse(&text), series(&input, from + 10));
        assert!(!mixes_parities(&text), "{input}: {text}");
        for n in from..=from + 10 {
            assert_eq!(tree.exact(n).as_ref(), Some(&values[n as usize]), "{input}: {text}");
        }
    }
}

#[test]
fn one_notation_for_parity_does_not_delay_a_formula() {
    for (input, from) in [
        ("quicksort(count)", 4),
        ("quicksort(clairvoyant)", 4),
        ("quickselect(count, 2)", 4),
        ("quickselect(count, all)", 4),
        ("artanh(z) + 1/(1+z)", 0),
        ("a artanh(z) + b/(1+z)", 0),
    ] {
        let found = program(input).formula().unwrap();
        assert!(!mixes_parities(&found.expression().to_string()), "{}", found.expression());
        assert_eq!(found.valid_from(), from, "{input}");
    }
    let refuted = claim("coeff(quicksort(count), n) = 2 n H(n) for n >= 4");
    for side in [refuted.difference(), refuted.corrected()] {
        assert!(!mixes_parities(&side.unwrap().to_string()));
    }
}

#[test]
fn common_factors_are_taken_out() {
    for (input, expected) in [
        ("sum(k^4, k, 1, n)", "1/30*n*(n+1)*(2*n+1)*(3*n^2+3*n-1)"),
        ("sum(k^2*2^k, k, 1, n)", "(n^2-2*n+3)*2^(n+1) - 6"),
        ("sum(1/(k(k+1)), k, 1, n)", "n/(n+1)"),
        ("z/(1-z-z^2)", "1/5*sqrt(5)*(((1 + sqrt(5))/2)^n - ((1 - sqrt(5))/2)^n)"),
        ("1/((1-a z)(1-b z))", "(a^(n+1) - b^(n+1))/(a-b)"),
        ("1/(1-z^2)", "even(n)"),
        ("arctan(a z)", "odd(n)*(-1)^((n-1)/2)*a^n/n"),
        ("artanh(z)/(1-z)", "1/2*(H(n) - Halt(n))"),
        ("exp(z) + exp(2z)", "(2^n+1)/factorial(n)"),
    ] {
        assert_eq!(formula(input), expected);
    }
    let stirling = program("n!").asymptotics(None).unwrap().to_string();
    assert_eq!(stirling.matches("sqrt(pi)").count(), 1, "{stirling}");
    assert!((Tree::parse(&stirling).float(10.0, 0.0) / 3_628_800.0 - 1.0).abs() < 1e-7);
}

#[test]
fn a_long_term_is_broken_in_text() {
    let printed = stdout(&["formula", "quickselect(count, 8)"]);
    assert!(printed.lines().all(|line| line.len() < 90 || line.starts_with('#')), "{printed}");
    let expected = program("quickselect(count, 8)").coefficient(12).unwrap();
    assert_eq!(program(&printed).coefficient(12).unwrap(), expected);
}

#[test]
fn each_notation_is_explained_once() {
    for (arguments, names) in [
        (&["formula", "quickselect(count, 1)"][..], &["H(n, r)", "Halt(", "S(", "odd("][..]),
        (&["formula", "1/(1-z-z^2-z^3)"], &["rootsum("]),
        (&["formula", "quicksort(classical)"], &[]),
        (&["solve", "int(log(1-z)^2/(1+z))"], &["L2(", "HPL("]),
        (&["quicksort", "--cost", "count"], &["Halt(", "odd("]),
        (&["check", "Halt(n) + 1 = 0", "2 Halt(n) = 1"], &["Halt("]),
    ] {
        let printed = stdout(arguments);
        let comments = printed.lines().filter_map(|line| line.strip_prefix("# "));
        let legend =
            comments.filter(|line| !line.starts_with("for") && !line.starts_with("before"));
        let legend = legend.collect_vec();
        assert_eq!(legend.len(), names.len(), "{printed}");
        assert!(legend.iter().zip(names).all(|(line, name)| line.starts_with(name)), "{printed}");
        let field = json(arguments)["legend"].as_array().cloned().unwrap_or_default();
        assert_eq!(field, legend);
    }
}

#[test]
fn a_legend_that_is_an_equation_is_true() {
    for (input, name) in [("log(1+z)/(1-z)", "Halt"), ("L2(z)", "L2")] {
        let program = program(input);
        let (form, formula) = (program.closed_form().unwrap(), program.formula().unwrap());
        let mut lines =
            form.legend().iter().chain(formula.expression().legend()).map(ToString::to_string);
        let line = lines.find(|line| line.starts_with(name)).unwrap();
        assert_eq!(claim(&format!("claim: {line}")).verdict(), Verdict::Proved, "{line}");
    }
}

#[test]
fn the_legend_of_a_value_is_a_note() {
    let (_, out, err) = run(&["value", "RootOf(x^5 - x - 1, x, 1.1)"]);
    assert!(out.lines().count() == 1 && err.starts_with("note: RootOf(p, x, v) = "), "{out}{err}");
}
