//! Which unknowns belong together, and their initial values.

use crate::values::Values;
use genfun_expr::print::Style;
use genfun_expr::{Error, Program, Result, Unknown};
use genfun_holonomic::initial_value;
use genfun_series::Rat;
use std::collections::{BTreeMap, BTreeSet};

/// The unknowns that the equation of `unknown` leads to, directly or not, and itself.
pub(crate) fn reachable(program: &Program, unknown: usize) -> BTreeSet<usize> {
    let (mut seen, mut pending) = (BTreeSet::from([unknown]), vec![unknown]);
    while let Some(next) = pending.pop() {
        let named = &program.graph[program.unknowns[next].equation.difference].unknowns;
        pending.extend(named.iter().filter(|&&other| seen.insert(other)));
    }
    seen
}

/// The unknowns that must be solved together with this one, and itself, in order.
pub(crate) fn group(program: &Program, unknown: usize) -> Vec<usize> {
    let leads_back =
        |&other: &usize| other == unknown || reachable(program, other).contains(&unknown);
    reachable(program, unknown).into_iter().filter(leads_back).collect()
}

/// The text that gives a coefficient of an unknown.
pub(super) fn statement(unknown: &Unknown, power: i64, value: &Rat) -> String {
    if unknown.is_sequence {
        return format!("{}({power}) = {value}", unknown.name);
    }
    Style::Text.program(&[initial_value(
        &unknown.name,
        power as usize,
        genfun_expr::Expr::number(value.clone()),
    )])
}

/// The left side of a [`statement`].
pub(crate) fn value_name(unknown: &Unknown, power: i64) -> String {
    statement(unknown, power, &Rat::zero()).trim_end_matches(" = 0").into()
}

/// The given coefficients of an unknown.
pub(crate) fn given(values: Values, unknown: usize) -> Result<BTreeMap<i64, Rat>> {
    let (own, mut given) = (&values.context.program.unknowns[unknown], BTreeMap::new());
    for initial in &own.initial {
        let (power, value) = (initial.power as i64, values.number(initial.value)?);
        if let Some(other) = given.insert(power, value.clone()).filter(|other| *other != value) {
            let [first, second] = [other, value].map(|value| statement(own, power, &value));
            let message = format!("the initial values {first} and {second} contradict each other");
            return Err(Error::undefined(message).at(initial.span).help("keep one of them"));
        }
    }
    Ok(given)
}
