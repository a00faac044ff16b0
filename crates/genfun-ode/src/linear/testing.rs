//! Reads operators, and compares solutions, for tests.

use super::Operator;
use super::system::triangular;
use crate::Form;
use crate::testing::problem;
use genfun_calculus::testing::read_with;
use genfun_series::Meter;
use genfun_symbolic::{Symbol, Symbolic};

/// The operator of a linear equation.
pub fn operator(text: &str) -> Operator {
    triangular(&problem(text), &Meter::default()).unwrap().remove(0).operator
}

/// Panics unless the functions are the written ones in some order, up to constant factors.
#[track_caller]
pub fn assert_basis(found: &[Symbolic], expected: &[&str]) {
    let is_variable = |symbol: &Symbol| matches!(symbol, Symbol::Local(..));
    let x = found.iter().flat_map(Symbolic::symbols).find(is_variable).unwrap();
    let shown: Vec<String> = found.iter().map(Symbolic::to_string).collect();
    assert_eq!(found.len(), expected.len(), "{shown:?}");
    for text in expected {
        let y = read_with(text, &[("x", Symbolic::symbol(&x))]);
        let is_multiple =
            |f: &Symbolic| f.over(&y).unwrap().derivative(&x).unwrap().zero_test().is_yes();
        assert!(found.iter().any(is_multiple), "{text} is not among {shown:?}");
    }
}

/// Panics unless the first unknown of a problem is found to be the written function.
#[track_caller]
pub fn assert_solution(text: &str, expected: &str) {
    let problem = problem(text);
    let Form::Explicit(found) = crate::solve(&problem, &Meter::default()).unwrap().form else {
        panic!("{text} gives a relation");
    };
    let expected = read_with(expected, &[("x", Symbolic::symbol(&problem.variable))]);
    assert!((&found[0] - expected).zero_test().is_yes(), "{text} gives {}", found[0]);
}
