//! Reads problems for tests.

use crate::{Condition, Problem, derivative_letter};
use genfun_calculus::testing::{read, read_with};
use genfun_symbolic::{Symbol, Symbolic};
use itertools::Itertools;

/// The highest derivative that is read.
const MAX_ORDER: usize = 8;

/// An expression in x, which is at home just above a point.
pub fn near(point: &str, text: &str) -> (Symbol, Symbolic) {
    let x = Symbol::above("x", read(point));
    (x.clone(), read_with(text, &[("x", Symbolic::symbol(&x))]))
}

fn condition(text: &str, unknowns: &[String]) -> Option<Condition> {
    let (head, rest) = text.trim().split_once('(')?;
    let (point, value) = rest.split_once(") = ").filter(|parts| !parts.0.contains(['x', '\'']))?;
    let unknown = unknowns.iter().position(|name| name == head.trim_end_matches('\''))?;
    Some(Condition { unknown, order: head.len() - 1, point: read(point), value: read(value) })
}

/// A problem in x, for y or for u, v and w, such as `y'' + x*y = 0; y(1) = 2`.
pub fn problem(text: &str) -> Problem {
    let names = ["y", "u", "v", "w"].into_iter().filter(|name| text.contains(&format!("{name}'")));
    let unknowns = names.map(String::from).collect_vec();
    let (equations, given): (Vec<_>, Vec<_>) =
        text.split(';').partition(|part| condition(part, &unknowns).is_none());
    let conditions = given.iter().filter_map(|part| condition(part, &unknowns)).collect_vec();
    let home = conditions.first().map(|first| first.point.clone()).unwrap_or_default();
    let variable = Symbol::above("x", home);

    let mut spellings = Vec::new();
    for (order, (place, name)) in
        (0..=MAX_ORDER).rev().cartesian_product(unknowns.iter().enumerate())
    {
        let letter = Symbolic::symbol(&derivative_letter(place, order));
        let [typed, word] = ["'", "dot"].map(|mark| format!("{name}{}", mark.repeat(order)));
        spellings.push((typed, word, letter));
    }
    let mut letters = spellings.iter().map(|own| (&own.1[..], own.2.clone())).collect_vec();
    letters.push(("x", Symbolic::symbol(&variable)));
    let equation = |text: &str| {
        let text =
            spellings.iter().fold(text.to_string(), |text, own| text.replace(&own.0, &own.1));
        read_with(&format!("({})", text.replace('=', ") - (")), &letters)
    };
    let equations = equations.into_iter().map(equation).collect();
    Problem { variable, unknowns, equations, conditions }
}
