//! Integrals against the forms in tables, and against differentiation.

use super::*;
use crate::testing::{read, read_with};

/// The letter x just above a point, and an expression in it.
fn near(point: &str, text: &str) -> (Symbol, Symbolic) {
    let x = Symbol::above("x", read(point));
    (x.clone(), read_with(text, &[("x", Symbolic::symbol(&x))]))
}

#[track_caller]
fn assert_integrals(point: &str, table: &[(&str, &str)]) {
    for (integrand, expected) in table {
        let (x, f) = near(point, integrand);
        let found = antiderivative(&f, &x, &Meter::default()).expect(integrand);
        let gap = &found - near(point, expected).1;
        assert!(gap.zero_test().is_yes(), "{integrand} gives {found}");
    }
}

#[test]
fn rational_functions_have_real_logarithms_and_arc_tangents() {
    assert_integrals(
        "0",
        &[
            ("1/(x - 1)", "log(1 - x)"),
            ("(x + b)/(x^2 + a^2)", "log(x^2 + a^2)/2 + b/a arctan(x/a)"),
            ("1/(x^2 + 1)^2", "arctan(x)/2 + x/(2(x^2 + 1))"),
            ("x/(x^4 + 1)", "arctan(x^2)/2"),
            // Bronstein, example 2.8.1.
            (
                "(x^4 - 3x^2 + 6)/(x^6 - 5x^4 + 5x^2 + 4)",
                "arctan(x) + arctan(x^3) + arctan((x^5 - 3x^3 + x)/2)",
            ),
        ],
    );
    assert_integrals("2", &[("1/(x - 1)", "log(x - 1)")]);
}
