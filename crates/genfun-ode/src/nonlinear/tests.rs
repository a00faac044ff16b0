use super::shape::letter;
use crate::testing::problem;
use crate::{Form, Solution, derivative_letter};
use genfun_calculus::testing::read_with;
use genfun_expr::{Cause, Result};
use genfun_series::Meter;
use genfun_symbolic::{Symbol, Symbolic};
use itertools::Itertools;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

fn outcome(text: &str) -> Result<Solution> {
    super::solve(&problem(text), &Meter::default())
}

fn solution(text: &str) -> Solution {
    outcome(text).unwrap_or_else(|error| panic!("{text}: {}", error.message))
}

fn written(text: &str) -> String {
    match solution(text).form {
        Form::Explicit(functions) => functions[0].to_string(),
        Form::Relation(left, right) => format!("{left} = {right}"),
    }
}

/// Panics unless the solution is this function, and this method had a part in it.
#[track_caller]
fn assert_explicit(text: &str, expected: &str, method: &str) {
    let expected = read_with(expected, &[("x", letter(&problem(text).variable))]);
    let Solution { form, methods, .. } = solution(text);
    let Form::Explicit(found) = form else { panic!("{text} gives {}", written(text)) };
    assert!((&found[0] - expected).zero_test().is_yes(), "{text} gives {}", found[0]);
    assert!(methods.iter().any(|own| own.contains(method)), "{text}: {methods:?}");
}

/// Panics unless a function of x and y is constant on the solution, which is a curve.
#[track_caller]
fn assert_conserves(text: &str, function: &str) {
    let (x, y) = (problem(text).variable, derivative_letter(0, 0));
    let function = read_with(function, &[("x", letter(&x)), ("y", letter(&y))]);
    let drift = match solution(text).form {
        Form::Explicit(found) => {
            function.substitute(&y, &found[0]).unwrap().derivative(&x).unwrap()
        }
        Form::Relation(left, right) => {
            let gap = left - right;
            let is_y = |own: &Symbol| matches!(own, Symbol::Local(name, _) if **name == *"y");
            let own = gap.symbols().into_iter().find(is_y).unwrap();
            let function = function.substitute(&y, &letter(&own)).unwrap();
            let slope = |f: &Symbolic| f.derivative(&x).unwrap().over(&f.derivative(&own).unwrap());
            assert!(gap.at_home().unwrap().zero_test().is_yes(), "{text}");
            (slope(&gap).unwrap() - slope(&function).unwrap()).at_home().unwrap()
        }
    };
    assert!(drift.zero_test().is_yes(), "{text} gives {}", written(text));
}

#[test]
fn the_initial_value_picks_the_branch_of_an_inverse() {
    for (text, expected) in [
        ("y' = 1 + y^2; y(0) = 0", "tan(x)"),
        ("y' = y*(1-y); y(0) = 1/2", "1/(1+exp(-x))"),
        ("y*y' = x; y(0) = -2", "-sqrt(x^2+4)"),
        ("y*y' = x; y(0) = a", "a*sqrt(1+x^2/a^2)"),
        ("y' = exp(x-y); y(0) = 0", "x"),
        ("x*y'*cos(y) + sin(y) = 0; y(1) = 2", "pi - arcsin(sin(2)/x)"),
        ("y'*sin(y) = 1; y(0) = -pi/2", "-pi/2 - arcsin(x)"),
        ("y' = cos(y)^2; y(0) = pi", "pi + arctan(x)"),
        ("y' = sqrt(1+y^2); y(0) = 0", "sinh(x)"),
        ("y' = sqrt(y^2-1); y(0) = 3", "3*cosh(x) + sqrt(8)*sinh(x)"),
        ("y' = y/(1+y); y(0) = 1", "LambertW(exp(x+1))"),
        ("y' = y/(1+y); y(0) = -2", "LambertW(-2*exp(x-2), -1)"),
        ("y' = sqrt(y^2); y(0) = -1", "-exp(-x)"),
        ("y' = abs(y); y(0) = -1", "-exp(-x)"),
    ] {
        assert_explicit(text, expected, "separation");
    }
}

#[test]
fn each_method_of_the_first_order_solves_its_kind() {
    for (text, expected, method) in [
        ("y' = x*y*(y-1); y(0) = 1", "1", "equilibrium"),
        ("y' + y = x*y^2; y(0) = 1/2", "1/(1+x+exp(x))", "Bernoulli"),
        ("x*y'*exp(y) + exp(y) = 2*x; y(1) = 0", "log(x)", "linear"),
        ("(x + y^2)*y' = y; y(0) = 1", "(1+sqrt(1+4*x))/2", "exchange"),
        ("(x + y)*y' + y + 2*x = 0; y(0) = 1", "sqrt(1-x^2) - x", "exact"),
        ("x*y' = y + sqrt(x^2+y^2); y(1) = 0", "(x^2-1)/2", "homogeneous"),
        ("y' = (x+y)^2; y(0) = 0", "tan(x) - x", "symmetry"),
        ("y' = y^2 - y*sin(x) + cos(x); y(0) = 0", "sin(x)", "particular"),
        ("y = x*y' + y'^3; y(0) = 8; y'(0) = 2", "2*x + 8", "Clairaut"),
        ("y'^2 = 4*y; y(0) = 1; y'(0) = -2", "(1-x)^2", "separation"),
    ] {
        assert_explicit(text, expected, method);
    }
}

#[test]
fn curves_that_are_not_solved_for_the_unknown_are_relations() {
    assert_conserves("y' = (x+y)/(x-y); y(1) = 0", "2*arctan(y/x) - log(x^2+y^2)");
    assert_conserves("(y^3 - 3*x)*y' = 3*y - x^2; y(0) = 2", "y^4/4 - 3*x*y + x^3/3");
    assert_conserves("(x^2*y^3 + x*y)*y' = 1; y(1) = 1", "(1/x + y^2 - 2)*exp(y^2/2)");
}

#[test]
fn each_reduction_of_the_order_solves_its_kind() {
    for (text, expected, method) in [
        ("y'' = sqrt(1+y'^2); y(0) = 1; y'(0) = 0", "cosh(x)", "without the unknown"),
        ("y'' = 2*y^3; y(0) = 1; y'(0) = -1", "1/(1+x)", "autonomous"),
        ("y'' = 1/y^3; y(0) = 1; y'(0) = 0", "sqrt(1+x^2)", "autonomous"),
        ("x*y*y'' + x*y'^2 = y*y'; y(1) = 2; y'(1) = 1/2", "sqrt(3+x^2)", "Liouville"),
        ("y*y'' - y'^2 = y^2*log(y); y(0) = 1; y'(0) = 1", "exp(sinh(x))", "linear"),
        ("x^3*y'' = (x*y'-y)^2; y(1) = 0; y'(1) = 1/2", "x*log(2*x/(1+x))", ""),
        ("y''' = y''^2; y(0) = 0; y'(0) = 0; y''(0) = 1", "x + (1-x)*log(1-x)", "without"),
    ] {
        assert_explicit(text, expected, method);
    }
}

#[test]
fn a_fall_against_drag_is_written_as_a_hyperbolic_tangent() {
    assert_eq!(written("y' = 1 - y^2; y(0) = 0"), "tanh(x)");
    assert_eq!(written("y' = g - k*y^2; y(0) = 0"), "sqrt(g*k)*tanh(sqrt(g*k)*x)/k");
    assert!(!written("y' = 1 - y^2; y(0) = 1/2").contains("tanh(x)"));
}

#[test]
fn a_pendulum_that_starts_at_rest_moves_down() {
    let found = written("y'' + sin(y) = 0; y(0) = 1; y'(0) = 0");
    assert!(found.starts_with("int(") && found.contains("1, y) = -"), "{found}");
}

#[test]
fn a_start_where_two_branches_meet_gives_a_relation() {
    assert!(written("x*y^2*y'' = 1/2; y(1) = 2; y'(1) = 2").contains(" = "));
    assert!(written("y'' = -g*sin(y); y(0) = a; y'(0) = 0").contains("a, y)^2 = "));
}

#[test]
fn general_solutions_name_what_they_miss() {
    assert_eq!(written("y*y' = x"), "y^2 = C1 + x^2");
    assert_explicit("y' = y^2", "1/(C1-x)", "separation");
    assert!(solution("y' = y^2").notes[0].starts_with("y = 0 is a solution too"));
    assert_explicit("y = x*y' + y'^2", "C1*x + C1^2", "Clairaut");
    assert_explicit("y*y'' = y'^2", "C2*exp(C1*x)", "Liouville");
    assert_eq!(solution("y*y'' = y'^2; y(0) = 1").constants, ["C1"]);
}

#[test]
fn other_conditions_are_fitted() {
    assert_explicit("y' = exp(y); y'(0) = 1", "-log(1-x)", "separation");
    assert_explicit("y*y'' = y'^2; y(0) = 1; y(1) = 2", "2^x", "Liouville");
    assert_explicit("x*y'*(1-y) = y; y(0) = 0; y'(0) = 1", "-LambertW(-x)", "separation");
}

#[test]
fn conditions_that_fix_no_solution_or_several_are_errors() {
    for (text, words) in [
        ("y' = sqrt(y); y(0) = 0", "more than one"),
        ("y*y' = 1; y(0) = 0", "more than one"),
        ("y'^2 = y; y(0) = 1", "more than one"),
        ("y' = y^2; y(0) = 1; y'(0) = 2", "contradicts"),
        ("y' = y^2; y(0) = 1; y(1/2) = 3", "contradicts"),
    ] {
        let error = outcome(text).expect_err(text);
        assert!(error.is_undefined() && error.message.contains(words), "{text}: {}", error.message);
    }
    assert_eq!(
        outcome("y'' = y^2 + x; y(0) = 1; y'(0) = 1").unwrap_err().cause,
        Cause::Unsupported
    );
}

#[test]
fn equations_made_from_random_first_integrals_conserve_them() {
    const TERMS: [&str; 9] =
        ["x*y", "x^2*y", "y^3", "x*y^2", "exp(y)", "x*log(y)", "y*sin(x)", "x^3", "exp(x)*y^2"];
    let mut random = ChaCha8Rng::seed_from_u64(13);
    for _ in 0..25 {
        let terms = TERMS.sample(&mut random, 3).collect_vec();
        let sum =
            terms.iter().map(|term| format!("{}*{term}", random.random_range(1..5))).join("+");
        let function = format!("y + {sum}");
        let (x, y) = (Symbol::above("x", 1.into()), Symbol::above("y", 1.into()));
        let own = read_with(&function, &[("x", letter(&x)), ("y", letter(&y))]);
        let factor = ["1", "x", "1/y^2", "x*y", "exp(x)"].choose(&mut random).unwrap();
        let [m, n] = [x, y].map(|t| own.derivative(&t).unwrap());
        assert_conserves(&format!("({factor})*(({m}) + ({n})*y') = 0; y(1) = 1"), &function);
    }
}

#[test]
fn riccati_equations_made_from_random_solutions_give_them_back() {
    let mut random = ChaCha8Rng::seed_from_u64(13);
    for _ in 0..12 {
        let [p, q, r] = [(); 3].map(|_| random.random_range(1..5));
        let (known, slope) = (format!("({p}*x + {q}/(1+x))"), format!("{p} - {q}/(1+x)^2"));
        let text = format!("y' = {slope} + (y - {known})*(y + {r}); y(0) = {q}");
        assert_explicit(&text, &known, "");
    }
}
