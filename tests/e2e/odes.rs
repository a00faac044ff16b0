//! Differential equations: general solutions, conditions at any point, systems and values.

use crate::support::{claim, json, program, refusal, run, series, stdout};
use genfun::{ErrorKind, Numbers, Program, Verdict};

fn solved(text: &str) -> String {
    let solution = program(text).solution().unwrap_or_else(|error| panic!("{text}: {error}"));
    solution.expression().unwrap_or_else(|| panic!("{text} gives a relation")).to_string()
}

/// The digits of a constant, where parameters have values.
fn digits(text: &str, values: &[(&str, &str)]) -> String {
    let value = Program::parse_at(text, values).and_then(|own| own.constant(Numbers::Rounded(20)));
    value.unwrap_or_else(|error| panic!("{text}: {error}")).to_string()
}

fn assert_solves(text: &str, expected: &str) {
    let found = solved(text);
    assert_eq!(
        claim(&format!("claim: {found} = {expected}")).verdict(),
        Verdict::Proved,
        "{found}"
    );
}

#[test]
fn each_missing_value_leaves_a_constant() {
    let result = json(&["solve", "y'' + y = 0"]);
    assert_eq!(result["expression"], "C1*cos(z) + C2*sin(z)");
    assert_eq!(result["constants"], serde_json::json!(["C1", "C2"]));
    assert!(result.get("parameters").is_none() && result["method"].is_string());
    for (text, count) in
        [("y'' = a y; y(1) = 0", 1), ("x y' + y = x^2", 1), ("u' = u; v' = v^2", 2)]
    {
        assert_eq!(program(text).solution().unwrap().constants().len(), count, "{text}");
    }
}

#[test]
fn conditions_stand_at_any_point() {
    assert_solves("y' = y; y(1/2) = 1", "exp(z - 1/2)");
    assert_eq!(series(&solved("y' = y(1-y); y(0) = 1/2"), 9), series("1/(1 + exp(-z))", 9));
    assert_solves("y'' + y = 0; y(0) = 0; y(pi/2) = 3", "3 sin(z)");
    assert_solves("y' = y; y(a) = b", "b exp(z - a)");
    assert_solves("x y' = 1; y(-1) = 0; exp(y) + y'", "1/x - x");
    assert_solves("u' = u; v' = u; v(0) = 0; v(1) = e - 1; u", "exp(z)");
    assert_eq!(solved("r'(theta) = 2 theta; r(1) = 1"), "theta^2");
    assert_eq!(solved("y'(s) = y(s); y(0) = 1"), "exp(s)");
}

#[test]
fn a_value_at_a_singular_point_picks_the_solution_with_a_series() {
    assert_eq!(solved("x y'' + y' + x y = 0; y(0) = 1"), "BesselJ(0, x)");
}

#[test]
fn a_system_gives_each_unknown() {
    let text = "u' = v; v' = -u + z; u(0) = 0; v(0) = 0";
    let result = json(&["solve", text]);
    for (name, expected) in [("u", "z - sin(z)"), ("v", "1 - cos(z)")] {
        let found = result["solutions"][name].as_str().unwrap();
        assert_eq!(claim(&format!("claim: {found} = {expected}")).verdict(), Verdict::Proved);
    }
    assert_eq!(result["expression"], result["solutions"]["v"]);
    assert_eq!(series(&stdout(&["solve", text]), 9), series(text, 9));
    assert_eq!(series(&stdout(&["solve", &format!("{text}; u")]), 9), series("z - sin(z)", 9));
}

#[test]
fn a_solution_that_cannot_be_isolated_is_a_relation() {
    let text = "(2 + cos(y)) y' = 1; y(0) = 0";
    let result = json(&["solve", text]);
    assert!(result.get("expression").is_none());
    let relation = result["relation"].as_str().unwrap();
    assert_eq!(series(&format!("{relation}; y(0) = 0"), 9), series(text, 9));
    assert!(program(text).closed_form().is_err());
}

/// The values are from numerical integration with mpmath.
#[test]
fn printed_solutions_read_back_with_the_right_values() {
    let none = &[][..];
    for (text, point, values, expected) in [
        (
            "u' = u - 3v + exp(t); v' = 3u + v; u(0) = 1; v(0) = 2; v",
            "1/2",
            none,
            "2.388541507096463917",
        ),
        (
            "v'(t) = g - k v(t)^2; v(0) = 0",
            "1/2",
            &[("g", "10"), ("k", "1/3")],
            "3.957335781093664111",
        ),
        ("3F'(x) + 2F(x) = 7; F(0) = 1", "1/2", none, "1.708671723565526873"),
        ("y' = sqrt(y^2 - 1); y(0) = 3", "1/2", none, "4.856757992255559762"),
        (
            "x(1-x) y'' + (c - (a+3) x) y' - 2a y = 0; y(0) = 1; y'(0) = 2a/c",
            "1/4",
            &[("a", "1/3"), ("c", "3/2")],
            "1.139770183650586149",
        ),
        ("y'' = (x - 1) y; y(1) = 1; y'(1) = 0", "3/2", none, "1.020920289735775583"),
        ("y' = y^2 - x y + 1; y(0) = 1", "1/4", none, "1.630496541876893174"),
        ("y'' = 3 sin(x) + 2 sec(x)^2; y(0) = 0; y'(0) = 0", "1/2", none, "0.322891865074836432"),
        ("(2 - x) y'' = 1; y(0) = 0; y(1) = 0", "1/2", none, "-0.08494951839769873"),
        (
            "x^2 y'' + x y' + (x^2/c^2 - 1) y = 0; y(1) = 1; y'(1) = 0",
            "3/2",
            &[("c", "2")],
            "1.055227678645909585",
        ),
        (
            "y'' - 2y' + 5y = exp(t) sin(2t); y(0) = 0; y'(0) = 1",
            "1/2",
            none,
            "0.755743456544461019",
        ),
        ("y' = x^x; y(1) = 0", "2", none, "2.050446234534731259"),
    ] {
        let found = digits(&format!("Y = {}; Y({point})", solved(text)), values);
        assert!(found.starts_with(expected), "{text}: {found}");
    }
}

/// The values are from numerical integration with mpmath.
#[test]
fn a_value_needs_no_closed_form() {
    for (text, expected) in [
        ("y' = x^2 + y^3; y(0) = 1; y(1/4)", "1.4215647768974227125"),
        ("y'' = -sin(y); y(0) = 1; y'(0) = 0; y(10)", "-0.99894981462385065173"),
        ("int(exp(t^3), t, 0, 1)", "1.3419044179774197412"),
    ] {
        assert_eq!(digits(text, &[]), expected);
    }
    let back = digits("y' = x^2 + y^3; y(1/4) = 1.4215647768974227125; y(0)", &[]);
    assert!((back.parse::<f64>().unwrap() - 1.0).abs() < 1e-15);
}

#[test]
fn no_value_is_given_beyond_a_singular_point() {
    assert_eq!(digits("y' = -sqrt(y); y(0) = 1; y(1)", &[]), digits("1/4", &[]));
    for text in [
        "y' = -sqrt(y); y(0) = 1; y(3)",
        "y' = y^2; y(1) = 1; y(3)",
        "y' = abs(x); y(1) = 0; y(-1)",
        "y' = abs(x - 1); y(1) = 0; y(0)",
        "int(1/t^2, t, 1, -1)",
    ] {
        assert!(program(text).constant(Numbers::Exact).is_err(), "{text}");
    }
}

#[test]
fn the_other_verbs_heed_conditions_away_from_zero() {
    assert_eq!(series("y' = -y^2; y(1) = 1/2", 6), series("1/(1+z)", 6));
    assert_eq!(series("y'' = 2; y(0) = 0; y(1) = 0", 4), series("z^2 - z", 4));
    let verdict = |right: &str| claim(&format!("y' = y; y(1) = 1; claim: y = {right}")).verdict();
    assert_eq!([verdict("exp(z-1)"), verdict("exp(z)")], [Verdict::Proved, Verdict::Refuted]);
    assert_eq!(claim("y' = 1 + y^2; y(0) = 0; claim: y = tan(z)").verdict(), Verdict::Proved);
    // The first has a pole at 1/2, and the second no closed form.
    for text in ["y' = -y^2; y(1) = 2", "y' = x^2 + y^3; y(1) = 1"] {
        assert_eq!(refusal(text).kind(), ErrorKind::Unsupported, "{text}");
    }
}

#[test]
fn conditions_without_a_solution_are_an_error() {
    for text in [
        "y' = y; y(0) = 1; y(1) = 1",
        "y' = y; y(1/2) = 1; y(1/2) = 2",
        "y'' + y = 0; y(0) = 0; y(pi) = 1",
        "y' = y^2; y(0) = 1; y(1/2) = 1",
    ] {
        assert_eq!(program(text).solution().unwrap_err().kind(), ErrorKind::Undefined, "{text}");
    }
}

#[test]
fn without_a_closed_form_the_help_names_other_verbs() {
    let (status, _, error) = run(&["solve", "y' = x^2 + y^3; y(0) = 1"]);
    assert!(status == 2 && error.contains("genfun series") && error.contains("genfun value"));
}

#[test]
fn no_formula_is_carried_across_a_kink_or_a_pole() {
    for text in [
        "y'' = sqrt(x^2); y(-1) = 0; y(1) = 0",
        "y' = abs(x); y(-1) = 0; y(1) = 1",
        "y'' = abs(x); y(0) = 0; y(-a^2) = 0",
        "y' = -sqrt(y); y(0) = 1; y(4) = 1",
        "y' = -sqrt(y); y(0) = 1; y(3) = 0",
        "y' = y^2; y(0) = 1; y(2) = -1",
        "u' = abs(x); v' = u; u(-1) = 0; v(1) = 0",
        "x y' = 2y; y(-1) = 1; y(1) = 2",
        "x y' = a y; y(0) = 0; y(1) = 1",
        "x log(x) y' = -y; y(0) = 0; y(1/2) = 1",
    ] {
        let error = program(text).solution().map(|own| own.constants().len()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Unsupported, "{text}: {error}");
    }
    for text in [
        "int(1/t^2, t, -a, a)",
        "int(sqrt(t^2), t, 0, a)",
        "y'' = abs(x); y(0) = 0; y'(0) = 0; y(-1)",
        "y'' = abs(x) y; y(0) = 1; y'(0) = 0; y(-1)",
        "y' = abs(x - 1); y(1) = 0; y(-a^2)",
    ] {
        assert_ne!(run(&["value", text]).0, 0, "{text}");
    }
    assert_eq!(stdout(&["value", "int(log(t^2), t, -1, 0)"]).trim(), "-2");
}

#[test]
fn one_solution_among_several_is_not_taken_for_the_only_one() {
    // This also has a solution with y(1/2) = 2 EllipticK(1/2).
    let problem = "y'' + y^3 = 0; y(0) = 0; y(1) = 0";
    assert_ne!(run(&["value", &format!("{problem}; y(1/2)")]).0, 0);
    assert!(!run(&["check", &format!("{problem}; claim: y = 0")]).1.starts_with("proved"));
    for (text, note) in [
        (problem, "other solutions"),
        ("2x y' = y; y(0) = 0", "only the solutions that have a power series"),
        ("y' = 2 + cos(y); y(0) = pi", "holds above 0"),
        ("y' = abs(x); y(-1) = 0", "as long as x is not 0"),
    ] {
        assert!(run(&["solve", text]).2.contains(note), "{text}");
    }
}

#[test]
fn a_riccati_equation_is_solved_where_both_outer_coefficients_vanish() {
    // The closed form against Taylor steps, on an equal equation that no method recognises.
    let form = solved("y' = x + x^3 y^2; y(0) = 1");
    let by_steps = digits("u' = x + v u^2; v' = 3x^2; u(0) = 1; v(0) = 0; u(1/2)", &[]);
    assert_eq!(digits(&format!("param x; {form}"), &[("x", "1/2")]), by_steps);
}

#[test]
fn a_bracket_with_a_slope_is_a_factor() {
    assert_solves("y'' + y' (y' + 1) = 0; y(1) = 0; y'(1) = -1/2", "log((1 + exp(1 - z))/2)");
    let found = solved("y'' + y' (y' + 1) = 0; y(0) = 0; y'(0) = 1");
    assert_eq!(series(&found, 9), series("log(2 - exp(-z))", 9));
}
