//! Each basis is put into its equation, and its Wronskian is compared with intervals.

use super::numbers::{half, int};
use super::pullback::schwarzian;
use super::*;
use crate::check::derivatives;
use crate::derivative_letter;
use crate::testing::{near, problem};
use genfun_series::Rat;
use genfun_symbolic::Symbolic;
use itertools::Itertools;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// The highest order of an equation here.
const MAX_ORDER: usize = 4;

fn operator(left: &str, home: &str) -> Operator {
    let problem = problem(&format!("{left} = 0; y({home}) = 0"));
    let coefficient = |k| problem.equations[0].derivative(&derivative_letter(0, k)).unwrap();
    let mut coeffs = (0..=MAX_ORDER).map(coefficient).collect_vec();
    while coeffs.pop_if(|c| c.is_zero()).is_some() {}
    Operator::new(&problem.variable, &coeffs).unwrap()
}

fn determinant(columns: &[Vec<Symbolic>]) -> Symbolic {
    let term = |rows: Vec<usize>| {
        let inversions = rows.iter().array_combinations().filter(|[a, b]| a > b).count();
        let entries = columns.iter().zip(rows).map(|(column, row)| column[row].clone());
        entries.product::<Symbolic>().scale(&Rat::sign_power(inversions as i64))
    };
    (0..columns.len()).permutations(columns.len()).map(term).sum()
}

/// The basis, once it is seen to solve the equation and to have its Wronskian near the home.
fn checked(operator: &Operator) -> Basis {
    let (x, name) = (&operator.x, operator.coeffs.iter().join(", "));
    let found = basis(operator, &Meter::default()).unwrap_or_else(|e| panic!("{name}: {e}"));
    let found = found.unwrap_or_else(|| panic!("{name} is not recognised"));
    let point = x.home().unwrap().point + Symbolic::from(Rat::new(1, 16));
    let at = |f: &Symbolic| {
        let f = f.substitute(x, &point).unwrap();
        let values = f.symbols().into_iter().map(|letter| {
            let size = Symbolic::symbol(&letter).to_string().as_bytes()[0] - b'a' + 2;
            (letter, Rat::new(i64::from(size), 7).into())
        });
        f.substitute_all(&values.collect_vec()).unwrap()
    };
    let mut columns = Vec::new();
    for y in &found.functions {
        assert!(operator.apply(y).unwrap().zero_test().is_yes(), "{name}: {y}");
        columns.push(derivatives(y, x, operator.order() - 1).unwrap().iter().map(at).collect());
    }
    let wronskian = at(found.wronskian.as_ref().unwrap());
    let gap = (determinant(&columns) - &wronskian).enclosure().unwrap();
    assert!(wronskian.zero_test().is_no() && !gap.is_nonzero(), "{name}: {wronskian}");
    found
}

fn assert_starts_with(rows: &[(&str, &str, &str)]) {
    for (left, home, first) in rows {
        let found = checked(&operator(left, home));
        let shown = found.functions.iter().join(", ");
        assert!(found.functions[0] == near(home, first).1, "{left} has {shown}");
    }
}

#[test]
fn classical_equations_have_their_own_functions() {
    assert_starts_with(&[
        ("y'' - (x - 1)*y", "1", "AiryAi(x - 1)"),
        ("y'' + 8*x*y", "0", "AiryAi(-2*x)"),
        ("x^2*y'' + x*y' + (x^2 - 4)*y", "0", "BesselJ(2, x)"),
        ("x^2*y'' + x*y' - (x^2 + a^2)*y", "1", "BesselI(a, x)"),
        ("x^2*y'' + x*y' + (x^2/c^2 - 1)*y", "1", "BesselJ(1, x/c)"),
        ("x*y'' + (b - x)*y' - a*y", "1", "hypergeom([a], [b], x)"),
        ("x*y'' + (2 - x)*y' - y/3", "1", "hypergeom([1/3], [2], x)"),
        ("(1 - x^2)*y'' - 2*x*y' + 4/9*y", "0", "LegendreP(1/3, 0, x)"),
        ("x*(1 - x)*y'' + (1 - 2*x)*y' - y/4", "0", "hypergeom([1/2, 1/2], [1], x)"),
    ]);
}

#[test]
fn arguments_are_powers_of_moebius_maps() {
    assert_starts_with(&[
        ("4*x^2*y'' + 4*x*y' + (x - 1/16)*y", "1", "BesselJ(1/4, sqrt(x))"),
        ("x*y'' + y' + y", "-1", "BesselI(0, 2*sqrt(-x))"),
        ("x^4*y'' + x^3*y' + y", "1", "BesselJ(0, 1/x)"),
        ("x^5*y'' - y", "1", "x*AiryAi(1/x)"),
    ]);
}

#[test]
fn an_argument_that_is_0_at_an_ordinary_point_gives_series() {
    assert_starts_with(&[
        ("y'' + x^2*y", "0", "hypergeom([], [3/4], -x^4/16)"),
        ("y'' + x*y' + y/2", "-1", "exp(-x^2/4)*hypergeom([], [3/4], x^4/64)"),
        ("y'' - 2*x*y' + y/2", "0", "hypergeom([-1/8], [1/2], x^2)"),
        ("(x^2 - 1)*y'' + 8*x*y' + 98/9*y", "0", "hypergeom([7/6, 7/3], [1/2], x^2)"),
        ("(x^2 + 2)*y'' + 2*x*y' + 2/9*y", "0", "hypergeom([1/6, 1/3], [1/2], -x^2/2)"),
    ]);
}

#[test]
fn no_function_branches_at_an_ordinary_point_ahead() {
    let operator = operator("(x^2 - 4)*y'' + x*y'/3 - y/5", "-3/2");
    for y in checked(&operator).functions {
        let slope = y.derivative(&operator.x).unwrap();
        let [before, after] = [-1, 1]
            .map(|side| slope.substitute(&operator.x, &Rat::new(side, 1_000_000).into()).unwrap());
        let jump = (after - before).to_constant().unwrap().estimate();
        assert!(jump.is_none_or(|(sign, log)| sign == 0.0 || log < -4.0), "{y}");
    }
}

#[test]
fn complex_exponents_give_real_functions_where_they_can() {
    for (left, home, is_real) in [
        ("x*(1 - x)*y'' + (1/3 - x)*y' - y", "1/2", true),
        ("x^2*y'' + x*y' + (x^2 + 1)*y", "1", false),
        ("x*y'' + (x + 1)*y", "1", false),
        // Kamke 2.154, 2.215 and 2.393.
        ("x^2*y'' + (x^2/4 + 2*x + 3)*y", "1", false),
        ("x^2*y'' + x*(x^2/3 + 3/2)*y' + (x^4 + x^2/2 + 1/4)*y", "1", false),
        ("x^2*(x - 1)^2*y'' + (2*x^2/3 + x/3 + 3)*y", "1/2", false),
        ("(x^2 + 1)*y'' + (x + 1)*y' - y/3", "0", false),
    ] {
        let found = checked(&operator(left, home));
        assert_eq!(found.functions.iter().all(Symbolic::is_real), is_real, "{left}");
    }
}

#[test]
fn singular_points_may_be_irrational_or_many() {
    for (left, home) in [
        ("(x^2 - 2)*y'' + (x + 1)*y' - y/3", "0"),
        ("x^2*(x^2 - 1)*y'' + 2*x^3*y' - 10/9*(x^2 - 1)*y", "1/2"),
        ("(x^3 + 2)*y'' + x^2*y' - x*y/5", "0"),
        ("x*(x^4 - 3)*y'' + y'/2 - x^3*y/7", "1"),
    ] {
        checked(&operator(left, home));
    }
}

#[test]
fn equations_of_other_classes_are_left() {
    for left in [
        "y'' - (x^4 + 1)*y",
        "x*(x - 1)*(x - 3)*y'' + y'/5 + (x + 1)*y",
        "x*(x - 1)*y'' + (x + 1/3)*y",
        "y''' + (x^2 + 1)*y",
    ] {
        assert!(basis(&operator(left, "2"), &Meter::default()).unwrap().is_none(), "{left}");
    }
}

#[test]
fn higher_orders_have_generalised_series_or_are_squares() {
    assert_starts_with(&[
        ("y''' - 4*x*y' - 2*y", "0", "AiryAi(x)^2"),
        ("y''' - x^2*y", "0", "hypergeom([], [3/5, 4/5], x^5/125)"),
        ("y'''' - (x - 1)*y", "0", "hypergeom([], [2/5, 3/5, 4/5], (x - 1)^5/625)"),
        ("y''' + x*y' + 2*y", "0", "hypergeom([2/3], [1/3, 2/3], -x^3/9)"),
    ]);
    for (left, home) in [
        ("y''' + x^2*y'' + 5*y", "1"),
        ("(1 - x^3)*y''' - 11/2*x^2*y'' - 11/2*x*y' - y/2", "0"),
        ("y''' - 3*y'' + 3*y' - (x + 1)*y", "0"),
        ("x^7*y''' + y", "1"),
    ] {
        checked(&operator(left, home));
    }
}

#[test]
fn bessels_operator_applied_twice_has_four_bessel_functions() {
    assert_starts_with(&[
        ("x^2*y'''' + 4*x*y''' + 2*y'' - 16*y", "1", "BesselJ(0, 4*sqrt(x))"),
        ("x^3*y'''' + 2*x^2*y''' - x*y'' + y' - x^3*y", "1", "BesselJ(0, x)"),
        ("x^2*y'''' - y", "1", "x*BesselJ(2, 2*sqrt(x))"),
        (
            "x^2*y'''' + 14/3*x*y''' + 28/9*y'' + 4*y",
            "1",
            "BesselI(1/3, 2*(1 + I)*sqrt(x))/x^(1/6)",
        ),
    ]);
}

#[test]
fn a_right_side_is_met_by_the_known_wronskian() {
    let problem = problem("y'' - x*y = 1; y(0) = 0; y'(0) = 0");
    let solution = crate::solve(&problem, &Meter::default()).unwrap();
    let crate::Form::Explicit(found) = solution.form else { panic!("it is a relation") };
    let second = derivatives(&found[0], &problem.variable, 2).unwrap().swap_remove(2);
    assert!((second.at_home().unwrap() - int(1)).zero_test().is_yes());
}

/// A classical invariant `R(t)` in the letter x, and an argument for it.
fn random_model(random: &mut ChaCha8Rng) -> (String, String) {
    let mut number = || format!("({}/{})", random.random_range(1..9), random.random_range(3..8));
    let [a, b, c, scale] = [(); 4].map(|()| number());
    let confluent = ["x", "x^2", "1/x^3", "(x + 1)/(x - 2)", "x^2 + x", "x + 1/x", "x^2/(x - 1)"];
    let gauss = ["x", "x^2", "x^3", "(x + 1)/(x - 2)", "x*(1 - x)", "x^2/(x + 1)^2", "x + 1/x"];
    let (model, maps) = match random.random_range(0..4) {
        0 => ("x".to_string(), confluent),
        1 => (format!("-1/x + ({a}^2 - 1)/(4*x^2)"), confluent),
        2 => (format!("1/4 - {b}/x + ({a}^2 - 1)/(4*x^2)"), confluent),
        _ => {
            let mixed = format!("({a}^2 + {b}^2 - {c}^2 - 1)/(x*(1 - x))");
            (format!("(({a}^2 - 1)/x^2 + ({b}^2 - 1)/(1 - x)^2 + {mixed})/4"), gauss)
        }
    };
    (model, format!("{scale}*({})/11", maps.choose(random).unwrap()))
}

#[test]
fn random_pullbacks_are_recovered() {
    for seed in 0..32 {
        let (model, map) = random_model(&mut ChaCha8Rng::seed_from_u64(seed));
        let ((x, model), f) = (near("1/3", &model), near("1/3", &map).1);
        let slope = f.derivative(&x).unwrap();
        let carried = model.substitute(&x, &f).unwrap() * &slope * &slope;
        let r = carried - half(schwarzian(&f, &x).unwrap());
        checked(&Operator::new(&x, &[-r, int(0), int(1)]).unwrap());
    }
}
