//! Builds equations from random known solutions, and recovers those.

use super::wronskian::{columns, determinant};
use crate::check::derivatives;
use crate::testing::near;
use crate::{Condition, Form, Problem, solve};
use genfun_calculus::jet;
use genfun_series::Meter;
use genfun_symbolic::{Symbol, Symbolic};
use itertools::Itertools;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// Spaces of solutions, in which each of `A`, `B` and `K` becomes a random number.
const SPACES: [&[&str]; 12] = [
    &["exp(A*x)", "x*exp(A*x)", "exp(-B*x)"],
    &["exp(A*x)*cos(B*x)", "exp(A*x)*sin(B*x)"],
    &["x^A", "x^A*log(x)", "x^(-B)"],
    &["(x + K)^A*cos(B*log(x + K))", "(x + K)^A*sin(B*log(x + K))"],
    &["(x + K)^A", "exp(B*x)"],
    &["x^2 + K", "exp(A/x)/(x + B)"],
    &["x^A", "exp(B*x^2)", "x + K"],
    &["exp(A*sqrt(x))*x^B", "exp(-A*sqrt(x))*x^B"],
    &["cos(A*arctan(x))*(x + K)", "sin(A*arctan(x))*(x + K)"],
    &["x + K", "(x + K)*log(x + A)"],
    &["exp(A*x)", "1/(K + exp(x))"],
    &["(K + sin(x))^A", "(K + sin(x))^(-B)"],
];
const RIGHT_SIDES: [&str; 3] = ["0", "x^2", "K*x"];

fn filled(template: &str, numbers: &[String; 3]) -> Symbolic {
    let put = |text: String, (letter, number)| text.replace::<&str>(letter, &format!("({number})"));
    near("1", &["A", "B", "K"].into_iter().zip(numbers).fold(template.to_string(), put)).1
}

/// The equation whose solutions are `particular` plus the span of some functions.
fn equation(x: &Symbol, functions: &[Symbolic], particular: &Symbolic) -> Symbolic {
    let mut all = columns(&[functions, std::slice::from_ref(particular)].concat(), x).unwrap();
    all.last_mut().unwrap().iter_mut().zip(0..).for_each(|(own, k)| *own = jet(k) - &*own);
    let left = determinant(&all, &Meter::default()).unwrap();
    let top = left.derivative(&Symbol::Unknown(functions.len() as u32)).unwrap();
    left.over(&top).unwrap()
}

#[test]
fn a_random_member_of_a_known_space_is_recovered() {
    let (mut random, x) = (ChaCha8Rng::seed_from_u64(13), near("1", "x").0);
    for space in SPACES.iter().cycle().take(2 * SPACES.len()) {
        let numbers =
            [3, 5, 1].map(|below| format!("{}/{below}", random.random_range(2..=4) + below));
        let functions = space.iter().map(|template| filled(template, &numbers)).collect_vec();
        let is_plain =
            space.len() == 2 && !space.concat().contains(['c', 's']) && space[0].starts_with('x');
        let particular =
            filled(if is_plain { RIGHT_SIDES.choose(&mut random).unwrap() } else { "0" }, &numbers);
        let member = functions.iter().map(|y| y.scale(&random.random_range(1..5).into()));
        let member = member.sum::<Symbolic>() + &particular;
        let condition = |(order, f): (usize, &Symbolic)| Condition {
            unknown: 0,
            order,
            point: 1.into(),
            value: f.at_home().unwrap(),
        };
        let problem = Problem {
            variable: x.clone(),
            unknowns: vec!["y".into()],
            equations: vec![equation(&x, &functions, &particular)],
            conditions: derivatives(&member, &x, space.len() - 1)
                .unwrap()
                .iter()
                .enumerate()
                .map(condition)
                .collect(),
        };
        let found =
            solve(&problem, &Meter::default()).unwrap_or_else(|error| panic!("{member}: {error}"));
        let Form::Explicit(found) = found.form else { panic!("{member} gives a relation") };
        assert!((&found[0] - &member).zero_test().is_yes(), "{member} gives {}", found[0]);
    }
}
