//! Series, coefficients and values with constants, parameters, fractional powers and logarithms.

use crate::support::random::Random;
use crate::support::{json, program, run, series, stdout};
use genfun::{Error, Numbers, Program, Term};
use itertools::Itertools;
use serde_json::json;
use std::ops::ControlFlow;

fn terms(program: &Program, order: i64) -> Result<Vec<Term>, Error> {
    let mut terms = Vec::new();
    program.stream(order, Numbers::Exact, |term| {
        terms.push(term);
        ControlFlow::Continue(())
    })?;
    Ok(terms)
}

fn is_zero(term: &Term) -> bool {
    term.value().to_string() == "0"
}

fn as_sum(terms: &[Term]) -> String {
    let term = |term: &Term| format!(" + ({})*z^({})", term.value(), term.power());
    format!("(0{})", terms.iter().map(term).join(""))
}

/// Asserts that each text starts as a sum of terms does, up to the power `order`.
fn assert_starts(order: i64, cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        let found = terms(&program(text), order).unwrap_or_else(|error| panic!("{text}: {error}"));
        let difference = program(&format!("{} - ({expected})", as_sum(&found)));
        assert!(
            terms(&difference, order).unwrap().iter().all(is_zero),
            "{text}: {}",
            as_sum(&found)
        );
    }
}

#[test]
fn values_are_printed_without_spaces() {
    let lines = |text| stdout(&["series", text, "-n", "2"]);
    assert_eq!(lines("sqrt(2+z)"), "0 sqrt(2)\n1 sqrt(2)/4\n2 -sqrt(2)/32\n");
    assert_eq!(lines("1/(1-z)^a"), "0 1\n1 a\n2 a*(a+1)/2\n");
    assert_eq!(lines("z^z"), "0 1\n1 log(z)\n2 log(z)^2/2\n");
    assert_eq!(lines("sqrt(z + z^2)"), "1/2 1\n3/2 1/2\n");
    assert_eq!(lines("log(1 - a + z)").lines().next(), Some("0 log(1-a)"));
    assert_eq!(stdout(&["coeff", "sqrt(z + z^2)", "5/2"]), "-1/8\n");
    assert_eq!(stdout(&["value", "sqrt(8) + log(4)", "--digits", "12"]), "4.21472148587\n");
    assert_eq!(stdout(&["value", "zeta(2) - pi^2/6"]), "0\n");
    assert_eq!(
        stdout(&["series", "exp(log(1+z)/z)", "-n", "1", "--digits", "20"]),
        "0 2.7182818284590452354\n1 -1.3591409142295226177\n"
    );
}

#[test]
fn each_format_has_the_parameters_and_the_assumptions() {
    let words = ["series", "sqrt(z)/(a - z)", "-n", "1"];
    let coefficients = json!([{"n": "1/2", "value": "1/a"}]);
    assert_eq!(
        json(&words),
        json!({"coefficients": coefficients, "parameters": ["a"], "assuming": ["a != 0"]})
    );
    let (_, text, notes) = run(&words);
    assert_eq!([text, notes], ["1/2 1/a\n# assuming a != 0\n", "note: a is a parameter\n"]);
    let (_, csv, notes) = run(&[&words[..], &["--format", "csv"]].concat());
    assert!(csv == "n,value\n1/2,1/a\n" && notes.contains("assuming a != 0"));
    let latex = stdout(&[&words[..], &["--format", "latex"]].concat());
    assert!(latex.contains(r"\frac{1}{a} z^{1/2} + O(z^{3/2})") && latex.contains("assuming $"));
    let cut = stdout(&["series", "a z + O(z^2)", "-n", "1", "--format", "latex"]);
    assert!(cut.contains("a z + O(z^{2})"), "{cut}");
}

#[test]
fn a_value_that_is_kept_as_text_has_its_latex() {
    for text in ["alpha (a + b)^2/(1 - c)", "sqrt(a)/log(b)", "param rate; rate^2 - pi"] {
        let latex = |numbers| program(text).constant(numbers).unwrap().latex();
        assert_eq!(latex(Numbers::Text), latex(Numbers::Exact));
    }
}

#[test]
fn a_divisor_that_cancels_is_still_assumed() {
    for (text, expected) in [
        ("a z/(a z + z^2)", "a != 0"),
        ("(a^2 - 1)/(a - 1)", "a-1 != 0"),
        ("sqrt(a z + z^2)", "a != 0"),
        ("y^2 = a z + z^2", "a != 0"),
        ("a y = a + a z", "a != 0"),
        ("f(n) (c + 1) = (c + 1) f(n-1); f(0) = 1", "c+1 != 0"),
        ("z y' + c y = c; y(0) = 1", "c+1 != 0"),
        ("1/(a^2 + 1 - z)", ""),
        ("coeff(1/(1 - u - z), u, 2)", ""),
    ] {
        let found = terms(&program(text), 1).unwrap();
        let assumed = found.iter().flat_map(|term| term.value().assumptions()).unique().join(", ");
        assert_eq!(assumed, expected, "{text}");
    }
}

/// The expected terms are from the DLMF, or by hand.
#[test]
fn functions_have_their_known_expansions() {
    assert_starts(
        2,
        &[
            ("Li(2, 1-z)", "pi^2/6 + (log(z) - 1) z + (log(z)/2 - 1/4) z^2"),
            ("arcsin(1-z)", "pi/2 - sqrt(2z) (1 + z/12)"),
            ("arctan(1/z)", "pi/2 - z"),
            ("tan(pi/2 + z)", "-1/z + z/3"),
            ("a^z", "1 + log(a) z + log(a)^2 z^2/2"),
            ("revert(z^2 + z^3)", "z^(1/2) - z/2 + 5/8 z^(3/2) - z^2"),
            ("int(log(z))", "z log(z) - z"),
            ("product(1/(1 - u z^k), k, 1, oo)", "1 + u z + (u + u^2) z^2"),
        ],
    );
}

#[test]
fn equations_are_solved_over_expressions() {
    assert_starts(
        2,
        &[
            ("T = 1 + a z T + b z T^2", "1 + (a + b) z + (a + b) (a + 2b) z^2"),
            ("exp(y) = 1 + a z", "a z - a^2 z^2/2"),
            ("exp(y) = 2 + z", "log(2) + z/2 - z^2/8"),
            ("log(y) = a + z", "exp(a) (1 + z + z^2/2)"),
            ("y = sqrt(z) exp(y)", "z^(1/2) + z + 3/2 z^(3/2) + 8/3 z^2"),
            ("y' = y^2; y(0) = pi", "pi/(1 - pi z)"),
            ("f(n) = f(n-1) + sqrt(n); f(0) = 0", "z + (1 + sqrt(2)) z^2"),
            ("G(n) = (u+n-1)/n G(n-1); G(0) = 1", "(1-z)^(-u)"),
        ],
    );
    // From some order on, the solution is taken from its radical.
    assert_starts(14, &[("y^2 = a^2 + z; y(0) = a", "a sqrt(1 + z/a^2)")]);
}

#[test]
fn given_coefficients_choose_a_branch_or_a_frobenius_solution() {
    let bessel = |rest| format!("z^2 y'' + z y' + (z^2 - 1/4) y = 0; {rest}");
    assert_starts(
        6,
        &[
            ("y^2 = z + z^2", "sqrt(z + z^2)"),
            ("y^2 = z + z^2; coeff(y, 3/2) = -1/2", "-sqrt(z + z^2)"),
            ("z y^2 = 1 + y; coeff(y, -1) = 1", "(1 + sqrt(1 + 4z))/(2z)"),
            ("(y^3 + y - 1) (z y^2 - 1) = 0; coeff(y, -1/2) = 1; coeff(y, 1) = 0", "1/sqrt(z)"),
            ("(y^3 + y - 1) (y^2 - z) = 0; coeff(y, 1/2) = 1", "sqrt(z)"),
            (&bessel("coeff(y, 1/2) = 1"), "sin(z)/sqrt(z)"),
            (&bessel("coeff(y, -1/2) = a; coeff(y, 1/2) = b"), "(a cos(z) + b sin(z))/sqrt(z)"),
            ("z y' = y + z", "z log(z) + C1 z"),
        ],
    );
}

#[test]
fn what_is_not_determined_or_has_no_solution_is_refused() {
    for text in [
        "y^2 = a + z",
        "y^2 = -z",
        "y^2 = a^2 z",
        "y^2 = z + z^2; coeff(y, 21/2) = 2",
        "(y^3 + y - a) (y^2 - z) = z^2; coeff(y, 1/2) = 1",
        "y = 1 + a z y; coeff(y, 20) = 3",
        "y' = a y; y(0) = 1; y'(0) = b",
        "y'' = -y; y'(0) = 1",
        "y'' = -a y; y'(0) = 1",
        "z y' = 20 y + a z^20; y(0) = 0",
        "sin(y) = a z",
        "subs(sum(z^k/(u + z^2)^k, k, 0, oo), u, 0)",
        "subs(sum(z^k/u^k, k, 0, oo), u, z)",
        "sqrt(-z)",
        "exp(z^a)",
        "1/(1 - z^(1/1000003))",
        "1/(1 - rate z)",
    ] {
        assert_eq!(run(&["series", text, "-n", "2"]).0, 2, "{text}");
    }
    let (status, _, message) = run(&["plot", "1/(1 - a z)", "--format", "csv"]);
    assert!(status == 2 && message.contains("--at a=1"), "{message}");
}

#[test]
fn a_second_variable_gives_moments_and_diagonals() {
    let quicksort = "Q(n) = u^(n-1)/n sum(Q(k) Q(n-1-k), k, 0, n-1); Q(0) = 1";
    let cycles = "G(n) = (u+n-1)/n G(n-1); G(0) = 1";
    for (text, expected) in [
        (&format!("{quicksort}; subs(diff(Q, u), u, 1)")[..], "quicksort(classical)"),
        (&format!("{cycles}; subs(diff(G, u, 2), u, 1)"), "log(1-z)^2/(1-z)"),
        (&format!("{cycles}; coeff(G, u, 3)"), "-log(1-z)^3/6"),
        ("coeff(1/(1 - z - u z^2), u, 2)", "z^4/(1-z)^3"),
        ("coeff(1/(1 - z (u + 1/u)), u, 0)", "1/sqrt(1 - 4z^2)"),
        ("F(z, u) = 1 + z u (u F(z, u) - F(z, 1))/(u-1); F(z, 1)", "(1 - sqrt(1-4z))/(2z)"),
        ("subs(((1-z)^(-u) - 1)/u, u, 0)", "-log(1-z)"),
        ("subs(product(1 + u z^k, k, 1, oo), u, z)", "product(1 + z^k, k, 2, oo)"),
        // The value changes the lowest power.
        ("subs(int(z^20/(u + z^20)), u, 0)", "z"),
        ("subs(diff(u/(u + z), u), u, 0)", "1/z"),
        ("subs(diff(z^u), u, -2)", "-2/z^3"),
    ] {
        assert_eq!(series(text, 9), series(expected, 9), "{text}");
    }
    // In u first, this coefficient would be 0.
    let walks = program("F = coeff(1/(1 - z (u + 1/u)), u, 0); F(1/4)").constant(Numbers::Exact);
    assert!(walks.is_err(), "{walks:?}");
}

/// An expression in z, a and b.
fn expression(random: &mut Random, depth: u32) -> String {
    let Some(depth) = depth.checked_sub(1) else {
        let leaves = ["z", "z^2", "a", "b", "(a z)", "(a + z)", "(1 - b z)", "(a - b)", "sqrt(z)"];
        return random.pick(&leaves).into();
    };
    let (x, y) = (expression(random, depth), expression(random, depth.saturating_sub(1)));
    match random.below(8) {
        0 => format!("{}({x})", random.pick(&["exp", "log", "sin", "arctan", "int", "diff"])),
        1 => format!("({x})^({})", random.pick(&["-1", "1/2", "-2/3", "3"])),
        2 => format!("(1 + z*{x})^b"),
        _ => format!("({x} {} ({y}))", random.pick(&["+", "+", "-", "*", "/"])),
    }
}

/// An input in which a and b have no values.
fn input(random: &mut Random) -> String {
    let depth = 2 + random.below(2) as u32;
    let (p, q) = (expression(random, 1), expression(random, 1));
    let sum = "2/n sum(f(k), k, 0, n-1)";
    match random.below(12) {
        0 => format!("y = a + z*{p}*y + b z*{q}*y^2"),
        1 => format!("(a + z) y' = b y^{} + z*{p}; y(0) = 1", 1 + random.below(2)),
        2 => format!("y^2 = z*{p} + a b z y"),
        3 => format!("z y'' + b y' + {p}*y = 0; y(0) = a"),
        4 => format!("(n + a) f(n) = b f(n-1) + {} f(n-2); f(0) = 1; f(1) = a", random.fraction()),
        5 => format!("f(n) = a n + b + {sum}; f(0) = {}", random.fraction()),
        6 => {
            format!("quickselect(a n^{} + b, {})", random.below(3), random.pick(&["1", "3", "all"]))
        }
        _ => format!("{} + a z^3 + b z^4", expression(random, depth)),
    }
}

/// The values are small, so that they often are the ones that an assumption has to rule out.
#[test]
fn numbers_can_be_put_in_before_or_after_expanding() {
    const ORDER: i64 = 4;
    let (mut random, mut compared) = (Random::new(12), 0);
    for _ in 0..300 {
        let text = input(&mut random);
        let [a, b] = [(); 2].map(|()| random.pick(&["0", "1", "-1", "2", "-2", "1/2", "7/3"]));
        let at = |text: &str| program(&format!("a = {a}; b = {b}; {text}"));
        let Ok(generic) = terms(&program(&text), ORDER) else { continue };
        let is_met = |condition: String| {
            let value = at(condition.trim_end_matches(" != 0")).constant(Numbers::Exact);
            value.is_ok_and(|value| value.to_string() != "0")
        };
        let conditions = generic.iter().flat_map(|term| term.value().assumptions());
        // A factor z^b moves the powers that are listed.
        let is_moved = generic.iter().any(|term| term.value().to_string().contains("z^"));
        if is_moved || !conditions.map(ToString::to_string).unique().all(is_met) {
            continue;
        }
        // Either may have no real value here, or more solutions than one.
        let before = Program::parse_at(&text, &[("a", a), ("b", b)]).unwrap();
        let (Ok(before), Ok(_)) = (terms(&before, ORDER), terms(&at(&as_sum(&generic)), ORDER))
        else {
            continue;
        };
        let difference = at(&format!("{} - {}", as_sum(&generic), as_sum(&before)));
        assert!(terms(&difference, ORDER).unwrap().iter().all(is_zero), "{text} at {a}, {b}");
        if let Some(last) = generic.last() {
            let power = last.power().to_rational().unwrap();
            let alone = program(&text).value_of_power(&power, Numbers::Exact).unwrap();
            let difference = program(&format!("({alone}) - ({})", last.value()));
            assert!(terms(&difference, 0).unwrap().iter().all(is_zero), "{text}");
        }
        compared += 1;
    }
    assert!(compared > 150, "{compared}");
}

#[test]
fn parameters_are_tried_with_unlike_signs() {
    let checked = crate::support::claim("claim: abs(a) abs(b) = a b");
    assert_eq!(checked.verdict(), genfun::Verdict::Refuted);
}
