//! Puts a solution into its problem.

use crate::problem::{Problem, derivative_of};
use genfun_calculus::z;
use genfun_expr::{Error, Result};
use genfun_series::{Meter, Rat, Truth};
use genfun_symbolic::{Kernel, Puiseux, Symbol, Symbolic};
use itertools::Itertools;

/// A function and its derivatives up to an order.
pub(crate) fn derivatives(f: &Symbolic, x: &Symbol, order: usize) -> Result<Vec<Symbolic>> {
    let mut all = vec![f.clone()];
    for k in 0..order {
        all.push(all[k].derivative(x)?);
    }
    Ok(all)
}

/// Whether an expression in z is a polynomial in `log(z)` and in waves, which has no limit at 0
/// unless it is a constant. `1/log(z)` has one.
fn has_limit_only_if_constant(f: &Symbolic) -> Result<bool> {
    let (log, varies) = (z().log()?.kernels(), |own: &Kernel| own.has(&Symbol::Variable));
    let is_plain = |(own, power): (Kernel, Rat)| {
        power.is_positive() && (log.contains(&own) || own.as_wave().is_some())
    };
    Ok(f.denominators().all(|sum| !sum.0.has(&Symbol::Variable))
        && f.collect(varies).into_iter().flat_map(|term| term.0).all(is_plain))
}

/// The value of a function at a point, and where it is written without one, the terms of its
/// series up to the constant. That is in z, the distance: upwards from the home, and else downwards.
pub(crate) fn start_at(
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
    if !has_limit_only_if_constant(&series.coeff(&0.into()))? {
        return Err(Error::unsupported(format!("the limit of a solution at {point} is not found")));
    }
    let terms =
        series.terms().iter().filter(|term| !term.0.is_positive() && !term.1.zero_test().is_yes());
    Puiseux::new(terms.cloned(), None).to_sum()
}

/// The value of a function at a point, or its limit there.
pub(crate) fn value_at(
    f: &Symbolic,
    x: &Symbol,
    point: &Symbolic,
    meter: &Meter,
) -> Result<Symbolic> {
    let limit = Some(start_at(f, x, point, meter)?).filter(|own| !own.has(&Symbol::Variable));
    limit.ok_or_else(|| Error::no_value(format!("the solution has no value at {point}")))
}

/// Fails unless some functions are smooth between the points of the conditions, so that one formula
/// holds at all of them. With parameters that is assumed, and this gives a note.
pub(crate) fn between_points<'a>(
    problem: &Problem,
    functions: impl Iterator<Item = &'a Symbolic>,
) -> Result<Option<String>> {
    let (x, home) =
        (&problem.variable, problem.variable.home().expect("the variable has a home").point);
    let distances = problem.conditions.iter().map(|own| &own.point - &home);
    let distances = distances.filter(|own| !own.is_zero()).collect_vec();
    let mut note = None;
    for f in functions.filter(|_| !distances.is_empty()) {
        let factors = f.substitute(x, &(&home + z()))?.singular_factors()?;
        for (factor, distance) in factors.iter().cartesian_product(&distances) {
            if factor.symbols() != [Symbol::Variable] || !distance.is_constant() {
                note =
                    Some("it is assumed that no singular point lies between the conditions".into());
            } else if !factor.has_no_zero_before(&distance.to_constant()?) {
                return Err(Error::unsupported(
                    "a singular point may lie between the points of the conditions",
                ));
            }
        }
    }
    Ok(note)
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

/// Whether functions obey the conditions of a problem.
pub(crate) fn obeys_conditions(
    problem: &Problem,
    functions: &[Symbolic],
    meter: &Meter,
) -> Result<Truth> {
    let (x, mut gaps) = (&problem.variable, Vec::new());
    for condition in &problem.conditions {
        let all = derivatives(&functions[condition.unknown], x, condition.order)?;
        gaps.push(value_at(&all[condition.order], x, &condition.point, meter)? - &condition.value);
    }
    Ok(Truth::all(gaps.iter().map(Symbolic::zero_test)))
}

/// Whether functions obey the equations and the conditions of a problem.
pub(crate) fn solves(problem: &Problem, functions: &[Symbolic], meter: &Meter) -> Result<Truth> {
    let gap = |equation| residual(equation, &problem.variable, functions);
    let gaps: Vec<Symbolic> = problem.equations.iter().map(gap).try_collect()?;
    Ok(Truth::all(gaps.iter().map(Symbolic::zero_test))
        .and(obeys_conditions(problem, functions, meter)?))
}
