//! Each method against another: the rational routes, a closed form, or the residual.

use super::{General, branches, frobenius, given_values, undetermined};
use crate::workspace::Workspace;
use genfun_expr::graph::Id;
use genfun_expr::{Program, Result};
use genfun_series::{Meter, Rat};
use genfun_symbolic::{Puiseux, Symbol, Symbolic};

const WIDTH: usize = 10;

fn with<T>(text: &str, run: impl FnOnce(General, Id) -> Result<T>) -> T {
    let (program, meter) = (Program::parse(text).unwrap(), Meter::default());
    let workspace = Workspace::new(&program, &meter);
    run(workspace.general(), program.target.unwrap()).unwrap_or_else(|e| panic!("{text}: {e:?}"))
}

fn expanded(text: &str) -> Puiseux {
    with(text, |general, id| general.expand(id, &WIDTH.into()))
}

fn assert_equal(found: &Puiseux, expected: &Puiseux, text: &str) {
    let difference = found.sub(expected);
    assert!(difference.reaches(&Rat::from(WIDTH - 1)), "{text}");
    assert!(difference.terms().iter().all(|term| term.1.zero_test().is_yes()), "{text}");
}

#[test]
fn undetermined_coefficients_agree_with_the_rational_solver() {
    for text in [
        "y = 1 + z y^3",
        "y = z exp(y)",
        "y' = 1 + y^2; y(0) = 0",
        "y(z) = z + y(z^2 + z^3); y(0) = 0",
        "z y' = 7 y + z; coeff(y, 7) = 2",
    ] {
        let found = with(text, |general, _| undetermined::solve(general, 0, WIDTH));
        assert_equal(&found, &expanded(text), text);
    }
}

#[test]
fn a_branch_solves_its_equation() {
    for text in [
        "y^3 = z + z y",
        "(y - z)^2 = a z^3 + z^4",
        "(y^2 - z^3)^2 = 4 z^5 y + z^7; coeff(y, 7/4) = 1",
        "z y^2 = a + y; coeff(y, -1) = 1",
    ] {
        let residual = with(text, |general, _| {
            let (equation, given) = (general.differential_equation(0)?, given_values(general, 0)?);
            let y = branches::solve(general, "y", &equation, &given, 2 * WIDTH)?.unwrap();
            equation.series_at(&Symbol::Unknown(0), &y, general.window(2 * WIDTH))
        });
        assert_equal(&residual, &Puiseux::default(), text);
    }
}

#[test]
fn frobenius_solutions_are_the_closed_forms() {
    for (text, expected) in [
        ("4 z y'' + 2 y' + y = 0", "C1 sin(sqrt(z)) + C2 cos(sqrt(z))"),
        ("z (1-z) y'' + (1 - 3z) y' - y = 0", "(C1 + C2 log(z))/(1-z)"),
        ("z y' = (a + z) y", "C1 z^a exp(z)"),
        ("z y' - 2y = z^2/(1-z); coeff(y, 2) = b", "z^2 (b + log(z/(1-z)))"),
    ] {
        let found = with(text, |general, _| {
            let (equation, given) = (general.differential_equation(0)?, given_values(general, 0)?);
            frobenius::solve(general, "y", &equation, &given, WIDTH)
        });
        assert_equal(&found.unwrap(), &expanded(expected), text);
    }
}

#[test]
fn the_series_of_a_node_is_that_of_its_expression() {
    for text in
        ["1/(1-z)^a", "log(a + z)/sqrt(2 - z)", "diff(z^z)", "coeff(exp(u z)/(1-u-z), u, 2)"]
    {
        let closed: Symbolic = with(text, |general, id| general.value(id));
        let expected = closed.series_through(&WIDTH.into(), &Meter::default()).unwrap();
        assert_equal(&expanded(text), &expected, text);
    }
}
