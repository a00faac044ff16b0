//! Formulas in n, read by the tests' own evaluator.

use crate::support::random::Random;
use crate::support::strict::Tree;
use crate::support::{STRATEGIES, claim, program, series};
use genfun::{Formula, Verdict};
use itertools::Itertools;

/// The strategies at ten ranks and a random one, and random members of the class.
pub fn subjects() -> Vec<String> {
    let mut random = Random::new(6);
    let ranks = (1..=10).map(|j| j.to_string()).chain(["random".into()]).collect_vec();
    STRATEGIES
        .iter()
        .cartesian_product(ranks)
        .map(|(name, rank)| format!("quickselect({name}, {rank})"))
        .chain((0..25).map(|_| random.member(4)))
        .collect()
}

fn formula(input: &str) -> Formula {
    program(input).formula().unwrap_or_else(|error| panic!("{input}: {error}"))
}

#[test]
fn a_formula_holds_from_its_start_and_not_before() {
    let others = [
        "(1-sqrt(1-4z))/(2z)",
        "T = 1 + z T^3",
        "log(1-2z)^2/(1+2z)",
        "1/((1-2z)^2 (1+z/3))",
        "(1+z+z^5) (1-z)^(1/3)",
        "(exp(z)-1)^3",
        "sin(z)",
        "arcsin(z)",
        "z^7 + 1/(1-z)",
    ];
    for input in subjects().into_iter().chain(others.map(String::from)) {
        let found = formula(&input);
        let (tree, from) = (Tree::parse(&found.expression().to_string()), found.valid_from());
        let values = series(&input, from + 8);
        for n in (from - 1).max(0)..=from + 8 {
            assert_eq!(
                tree.exact(n).as_ref() == Some(&values[n as usize]),
                n >= from,
                "{input} at {n}: {}",
                found.expression()
            );
        }
    }
}

#[test]
fn formulas_are_written_as_in_the_textbooks() {
    let cases = [
        ("quicksort(classical)", "2*(n+1)*H(n) - 4*n"),
        ("c(n) = n - 1 + 2/n*sum(c(k), k, 0, n-1); c(0) = 0", "2*(n+1)*H(n) - 4*n"),
        ("c(n) = n - 1 + sum(c(k-1) + c(n-k), k, 1, n)/n; c(0) = 0", "2*(n+1)*H(n) - 4*n"),
        ("log(1-z)^2/(1-z)", "H(n)^2 - H(n, 2)"),
        ("T = 1 + z T^2", "binomial(2*n, n)/(n+1)"),
        ("log(1-2z)", "-2^n/n"),
        ("t(n) = 2t(n-1) + 1; t(0) = 0", "2^n - 1"),
    ];
    for (input, expected) in cases {
        assert_eq!(formula(input).expression().to_string(), expected);
    }
}

#[test]
fn formulas_with_roots_and_sums_read_back_as_text_and_as_latex() {
    let mut random = Random::new(7);
    let fixed = [
        "z/(1-z-z^2)",
        "1/((1-z)(1-z^2)(1-z^5))",
        "1/(1+z+z^2)^2",
        "(1+z^7)/(1-z-z^2-z^3)^3",
        "log(1-z-z^2)",
        "exp(-z)/(1-z)",
        "log(1-2z)/(1-z)",
        "cos(2z)",
        "a(n) = (n^2+1) a(n-1); a(0) = 2",
    ];
    for input in fixed.map(String::from).into_iter().chain((0..10).map(|_| random.rational())) {
        let (found, values) = (formula(&input), series(&input, 25));
        for text in [&found.expression().to_string(), found.expression().latex()] {
            assert!(
                (found.valid_from()..=25)
                    .all(|n| program(text).coefficient(n).unwrap() == values[n as usize]),
                "{input}: {text}"
            );
        }
        let verdict = claim(&format!(
            "{}; claim \"\": coeff(a, n) = {} for n >= {}",
            if input.contains('=') { input.clone() } else { format!("a = {input}") },
            found.expression(),
            found.valid_from()
        ))
        .verdict();
        assert!(
            verdict == Verdict::Proved
                || (verdict == Verdict::Agrees
                    && ["log", "cos", "a(n)"].iter().any(|name| input.contains(name))),
            "{input}"
        );
    }
}

#[test]
fn a_pole_may_be_far_out() {
    for input in ["1/(1 - z/7^40)", "log(1-z) + 1/(z - 10^13)^2"] {
        let (formula, expected) = (formula(input), series(input, 6));
        let from = formula.valid_from();
        let shifted = format!("a(n) = {}; a(n + {from})", formula.expression());
        assert_eq!(series(&shifted, 6 - from), expected[from as usize..], "{input}");
    }
}
