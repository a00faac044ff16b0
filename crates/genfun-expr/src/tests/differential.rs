//! How differential equations and their conditions are read.

use crate::{Program, statements};
use itertools::Itertools;

/// The variable, each unknown with the numbers of its values at 0 and elsewhere, and the parameters.
fn roles(text: &str) -> String {
    let program = Program::parse(text).unwrap_or_else(|error| panic!("{text}: {error}"));
    let unknowns = program.unknowns.iter();
    let unknowns =
        unknowns.map(|own| format!("{}{}{}", own.name, own.initial.len(), own.elsewhere.len()));
    format!(
        "{}; {}; {}",
        program.variable,
        unknowns.sorted().join(" "),
        program.free_parameters().join(" ")
    )
}

#[test]
fn conditions_stand_at_any_point_and_any_letter_is_the_variable() {
    for (text, expected) in [
        ("y' = y; y(1/2) = 1", "z; y01; "),
        ("y'' = -y; y(0) = 0; y'(pi/2) = 1", "z; y11; "),
        ("y'' = x; y(-1) = 0; y(L) = 0", "x; y02; L"),
        ("y' = y; y(a) = b", "z; y01; a b"),
        ("y = x y' + y'^2; y(1) = 2", "x; y01; "),
        ("v'(t) = g - k v(t)^2; v(0) = 0", "t; v10; g k"),
        ("y'(s) = x y(s)", "s; y00; x"),
        ("diff(y(s), s) = s", "s; y00; "),
        ("r'(theta) = theta(1 + r(theta)); r(1) = 1", "theta; r01; "),
        ("x'' + x = 0", "z; x00; "),
        ("x' = y; y' = z; z' = t; x(0) = 1; z(1) = 2", "t; x10 y00 z01; "),
        ("y' = z; z' = -y", "t; y00 z00; "),
        ("z' = x z; z(0) = 1", "x; z10; "),
        ("F(s) = 1 + s^2 F'(s); F(z)", "z; F00; "),
        ("int(exp(t)/t, t, 1, x)", "x; 01; "),
        ("n a(n) = a(n-1); a(1) = 2", "z; a10; "),
    ] {
        assert_eq!(roles(text), expected, "{text}");
    }
}

#[test]
fn a_bracket_multiplies_an_unknown_that_cannot_be_applied_to_it() {
    for (text, meant) in [
        ("y' = y(1-y)^2; y(0) = 1/2", "y' = y*(1-y)^2; y(0) = 1/2"),
        ("y' = r y (1 - y/K)", "y' = r*y*(1 - y/K)"),
        ("y'(1 + x^2) = y(1 + cos(x))", "y'*(1 + x^2) = y*(1 + cos(x))"),
        ("u' = u(2-v); v' = v(u-1); u(0) = 1", "u' = u*(2-v); v' = v*(u-1); u(0) = 1"),
    ] {
        assert_eq!(printed(text), printed(meant));
    }
    for text in
        ["y' = y(1-y); y(0) = 1", "y' = y(exp(z) - 1)", "y'(x) = y(x-1)", "y = 1 + z y(1-y)"]
    {
        assert!(printed(text).contains("y("), "{text}");
        assert!(!printed(text).contains("y*("), "{text}");
    }
}

fn printed(text: &str) -> String {
    crate::print::Style::Text.program(&statements(text).unwrap())
}

#[test]
fn a_value_that_is_not_needed_may_be_a_claim() {
    let claims =
        |text: &str| Program::parse(text).unwrap().with_values_claimed.map(|own| own.claims.len());
    assert_eq!(claims("y' = y; y(0) = 1; y(1/2) = sqrt(e)"), Some(1));
    assert_eq!(claims("y' = y; y(0) = 1; y(1/2) = sqrt(e); claim: y' = y"), Some(2));
    assert_eq!(claims("y'' = y; y(0) = 1; y(1/2) = sqrt(e); claim: y' = y"), None);
    assert_eq!(Program::parse("F = 1/(1-z); G = F'; F(1/2) = 2").unwrap().claims.len(), 1);
    assert!(Program::parse("T = z + T^2; T(1) = 2").is_err());
}
