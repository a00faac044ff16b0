//! Puts a solution into its problem.

use crate::problem::{Problem, derivative_of};
use genfun_calculus::z;
use genfun_expr::{Error, Result};
use genfun_series::{Meter, Truth};
use genfun_symbolic::{Symbol, Symbolic};
use itertools::Itertools;

/// A function and its derivatives up to an order.
pub(crate) fn derivatives(f: &Symbolic, x: &Symbol, order: usize) -> Result<Vec<Symbolic>> {
    let mut all = vec![f.clone()];
    for k in 0..order {
        all.push(all[k].derivative(x)?);
    }
    Ok(all)
}

/// The value of a function at a point. Where it is written without one, that is its limit from
/// above at the home, and from below elsewhere.
pub(crate) fn value_at(
    f: &Symbolic,
    x: &Symbol,
    point: &Symbolic,
    meter: &Meter,
) -> Result<Symbolic> {
    match f.substitute(x, point) {
        Err(error) if !error.is_interruption() => {}
        value => return value,
    }
    let is_home = x.home().is_some_and(|home| home.point == *point);
    let near = f.substitute(x, &if is_home { point + z() } else { point - z() })?;
    let series = near.series_through(&0.into(), meter)?;
    series.check_ordered()?;
    let limit = series.centred()?.map(|parts| parts.0).filter(|own| !own.has(&Symbol::Variable));
    limit.ok_or_else(|| Error::no_value(format!("the solution has no value at {point}")))
}

/// An equation with functions in the place of the unknowns.
pub(crate) fn residual(
    equation: &Symbolic,
    x: &Symbol,
    functions: &[Symbolic],
) -> Result<Symbolic> {
    let letters = equation.symbols().into_iter();
    let letters = letters.filter_map(|own| Some((derivative_of(&own)?, own))).collect_vec();
    let mut point = Vec::new();
    for (unknown, function) in functions.iter().enumerate() {
        let own = letters.iter().filter(|letter| letter.0.0 == unknown);
        let all =
            derivatives(function, x, own.clone().map(|letter| letter.0.1).max().unwrap_or(0))?;
        point.extend(own.map(|((_, order), letter)| (letter.clone(), all[*order].clone())));
    }
    equation.substitute_all(&point)
}

/// Whether functions obey the equations and the conditions of a problem.
pub(crate) fn solves(problem: &Problem, functions: &[Symbolic], meter: &Meter) -> Result<Truth> {
    let (x, mut gaps) = (&problem.variable, Vec::new());
    for equation in &problem.equations {
        gaps.push(residual(equation, x, functions)?);
    }
    for condition in &problem.conditions {
        let all = derivatives(&functions[condition.unknown], x, condition.order)?;
        gaps.push(value_at(&all[condition.order], x, &condition.point, meter)? - &condition.value);
    }
    Ok(Truth::all(gaps.iter().map(Symbolic::zero_test)))
}
