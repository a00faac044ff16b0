//! Integrals against the forms in tables, and against differentiation.

use super::*;
use crate::testing::{read, read_with};
use genfun_series::{Elementary, Rat};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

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
    assert_integrals("2", &[("1/(x - 1)", "log(x - 1)"), ("a/(1 + a x)", "log(1 + a x)")]);
}

#[test]
fn zeros_in_radicals_and_of_cubics_give_forms_with_values() {
    for below in [
        "x^3 - 2",
        "x^4 + 1",
        "x^5 - 32",
        "x^8 + 1",
        "x^4 + x^2 + 2",
        "x^3 + x + 1",
        "x^3 + 2^(1/3)",
        "x^3 - 3x + 1",
    ] {
        let (x, f) = near("0", &format!("(1 + 2x)/({below})"));
        let found = antiderivative(&f, &x, &Meter::default()).expect(below);
        assert!(found.at_home().is_ok_and(|value| value.is_real()), "{found}");
        let gap = found.derivative(&x).unwrap() - f;
        let gap = gap.substitute(&x, &Rat::new(1, 9).into()).unwrap().to_constant().unwrap();
        assert!(gap.zero_test().is_yes(), "{below}");
    }
}

#[test]
fn exponentials_and_waves_keep_their_frequencies() {
    assert_integrals(
        "1",
        &[
            ("x exp(a x)", "(x/a - 1/a^2) exp(a x)"),
            ("exp(a x) sin(b x)", "exp(a x) (a sin(b x) - b cos(b x))/(a^2 + b^2)"),
            ("sin(x)^2", "x/2 - sin(2x)/4"),
            ("x^a log(x)", "x^(a+1) (log(x)/(a+1) - 1/(a+1)^2)"),
            ("cos(log(x))", "x (cos(log(x)) + sin(log(x)))/2"),
            ("1/(1 + exp(x))", "x - log(1 + exp(x))"),
            ("exp(x) (x - 1)^2/(x^2 + 1)^2", "exp(x)/(x^2 + 1)"),
        ],
    );
}

#[test]
fn circular_functions_are_continuous_at_the_home() {
    assert_integrals(
        "0",
        &[
            ("tan(x)^2", "tan(x) - x"),
            ("1/cos(x)", "log(1 + sin(x)) - log(cos(x))"),
            ("1/(2 + cos(x))", "2/sqrt(3) arctan(tan(x/2)/sqrt(3))"),
            ("x/cos(x)^2", "x tan(x) + log(cos(x))"),
        ],
    );
    assert_integrals("2", &[("tan(x)", "-log(-cos(x))")]);
    assert_integrals("pi/2", &[("1/(1 + sin(x)^2)", "-arctan(cos(x)/sin(x)/sqrt(2))/sqrt(2)")]);
}

#[test]
fn roots_give_the_forms_of_the_tables() {
    assert_integrals(
        "0",
        &[
            ("sqrt(1 - x^2)", "(x sqrt(1 - x^2) + arcsin(x))/2"),
            ("1/sqrt(x^2 + 2x + 5)", "arsinh((x + 1)/2)"),
            ("x/sqrt(1 - x^4)", "arcsin(x^2)/2"),
            ("1/(1 + sqrt(x))", "2 sqrt(x) - 2 log(1 + sqrt(x))"),
            ("1/((1 + x^2) sqrt(1 - x^2))", "arctan(sqrt(2) x/sqrt(1 - x^2))/sqrt(2)"),
            ("sqrt(x + sqrt(1 + x^2))", "2/3 (2x - sqrt(1 + x^2)) sqrt(x + sqrt(1 + x^2))"),
        ],
    );
    assert_integrals("2", &[("1/(x sqrt(x^2 - 1))", "arctan(sqrt(x^2 - 1))")]);
    assert_integrals("-2", &[("1/sqrt(x^2 - 1)", "log(-x - sqrt(x^2 - 1))")]);
}

#[test]
fn parts_and_the_parallel_method_find_products() {
    assert_integrals(
        "1/2",
        &[
            ("x arctan(x)", "((1 + x^2) arctan(x) - x)/2"),
            ("arcsin(x)^2", "x arcsin(x)^2 + 2 sqrt(1 - x^2) arcsin(x) - 2x"),
            ("exp(sin(x)) (1 + x cos(x))", "x exp(sin(x))"),
            ("(1 + x) exp(x)/(1 + x^2 exp(2x))", "arctan(x exp(x))"),
            ("x BesselJ(0, x)^2", "x^2 (BesselJ(0, x)^2 + BesselJ(1, x)^2)/2"),
            ("LambertW(x)/x", "LambertW(x)^2/2 + LambertW(x)"),
        ],
    );
}

#[test]
fn special_functions_take_what_is_not_elementary() {
    assert_integrals(
        "0",
        &[
            ("x^2 exp(-x^2)", "sqrt(pi) erf(x)/4 - x exp(-x^2)/2"),
            ("exp(x)/x^2", "Ei(x) - exp(x)/x"),
            ("sin(x)/(x + 1)", "cos(1) Si(x + 1) - sin(1) Ci(x + 1)"),
            ("1/log(x)", "Ei(log(x))"),
            ("x^a exp(-x)", "-Gamma(a + 1, x)"),
            ("exp(x^3)", "x hypergeom([1/3], [4/3], x^3)"),
            ("log(1 - a x)/x", "-Li(2, a x)"),
            ("log(x)/(1 + x)", "log(x) log(1 + x) + Li(2, -x)"),
            ("1/sqrt(1 - x^4)", "x hypergeom([1/4, 1/2], [5/4], x^4)"),
        ],
    );
}

#[test]
fn the_letter_needs_no_home_and_other_letters_may_have_one() {
    let (x, y) = (Symbol::above("x", 1.into()), Symbol::above("y", 3.into()));
    let letters = [("x", Symbolic::symbol(&x)), ("y", Symbolic::symbol(&y))];
    let of = |text| read_with(text, &letters);
    let found = |text, letter| antiderivative(&of(text), letter, &Meter::default()).unwrap();
    assert_eq!(found("1/(x - y)", &x), of("log(y - x)"));
    assert_eq!(found("1/sqrt(y^2 - x^2)", &x), of("arcsin(x/y)"));
    assert_eq!(found("x/(1 + a^2)", &Symbol::Parameter("a".into())), of("x arctan(a)"));
}

#[test]
fn an_integral_stands_from_a_regular_point() {
    for (integrand, expected) in [
        ("x + 3 sin(x^2)", "3*int(sin(t^2), t, 0, x) + 1/2*x^2"),
        ("(exp(sin(x)) - 1)/x", "int(exp(sin(t))/t - 1/t, t, 0, x)"),
        ("1/(x sqrt(1 - x - x^3))", "int(1/(t*sqrt(1-t-t^3)), t, 1/2, x)"),
        ("exp(x)/(x cos(4x))", "int(exp(t)/(t*cos(4*t)), t, 1/4, x)"),
        ("1/(x (x^4 + x + 1))", "log(x) - int((1+t^3)/(1+t+t^4), t, 0, x)"),
    ] {
        let (x, f) = near("0", integrand);
        assert!(antiderivative(&f, &x, &Meter::default()).is_err());
        assert_eq!(integrate(&f, &x, &Meter::default()).unwrap().to_string(), expected);
    }
}

#[test]
fn integrals_do_not_nest_where_parts_avoid_it() {
    let (x, f) = near("0", "sin(sin(x))");
    let once = integrate(&f, &x, &Meter::default()).unwrap();
    let twice = integrate(&once, &x, &Meter::default()).unwrap();
    let moment = (f * Symbolic::symbol(&x)).standing_integral(&x, 0.into()).unwrap();
    assert_eq!(twice, once * Symbolic::symbol(&x) - moment);
}

fn random_expression(random: &mut ChaCha8Rng, x: &Symbolic, depth: u32) -> Result<Symbolic> {
    use Elementary::*;
    let number = Symbolic::from(random.random_range(1..4));
    if depth == 0 {
        return Ok([x.clone(), x * x, x + &number, x * number][random.random_range(0..4)].clone());
    }
    let inner = random_expression(random, x, depth - 1)?;
    let other = random_expression(random, x, depth - 1)?;
    match random.random_range(0..10) {
        0 => Ok(inner + other),
        1..=3 => Ok(inner * other),
        4 => inner.over(&(other + number)),
        5 => (inner + number).pow(&Rat::new(1, 2)),
        6 => (inner + number).log(),
        choice => inner.elementary([Exp, Sin, Arctan][choice - 7]),
    }
}

#[test]
fn derivatives_of_random_expressions_are_integrated_back() {
    let (x, mut solved) = (Symbol::above("x", Rat::new(1, 2).into()), 0);
    for seed in 0..40 {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let f = random_expression(&mut random, &Symbolic::symbol(&x), 2).unwrap();
        let found = integrate(&f.derivative(&x).unwrap(), &x, &Meter::default()).unwrap();
        let gap = (&found - &f).derivative(&x).unwrap();
        assert!(gap.zero_test().is_yes() && found.at_home().is_ok(), "{f} gives {found}");
        solved += usize::from(!found.has_integral());
    }
    assert!(solved >= 38, "{solved}");
}
