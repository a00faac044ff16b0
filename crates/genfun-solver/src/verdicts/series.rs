//! Claims between series.

use super::{COMPARISON_WORK, DEFAULT_ORDER, Finding, Mismatch, obstacle};
use crate::functions::{Functions, closed_form, first_power};
use crate::routes;
use crate::values::{ErrorTerms, Values};
use genfun_expr::graph::Id;
use genfun_expr::{Equation, Error, Expr, Result};
use genfun_polylog::Form;
use genfun_series::{Budget, Series, Truth};

/// The precision of the first comparison.
const FIRST_PRECISION: i64 = 32;
/// How far a claim is followed towards its error term by default, if the work allows.
const ERROR_TERM_ORDER: i64 = 1 << 16;
/// How far an error term's effect is looked for, beyond the power from which it may have one.
const WITNESS_REACH: [i64; 4] = [1, 16, 256, 4096];

/// The first power below `end` at which two series that are known that far differ.
fn first_difference(a: &Series, b: &Series, end: i64) -> Option<i64> {
    let difference = a.truncate(end).sub(&b.truncate(end), Budget::default());
    (!difference.looks_zero()).then(|| difference.valuation())
}

fn refute(functions: Functions, claim: &Equation, power: i64) -> Result<Finding> {
    let side = |id: Id| routes::coefficient(functions, id, power).map(Expr::number).map(Some);
    let mismatch = Mismatch {
        at: Some(power),
        term: None,
        left: side(claim.left)?,
        right: side(claim.right)?,
    };
    let mut finding = Finding::refuted(mismatch, "different coefficients");
    finding.difference = closed_form(functions, claim.difference).ok();
    finding.corrected = closed_form(functions, claim.left).ok();
    Ok(finding)
}

/// A power that the error terms of a side certainly affect, and the side without them up to there.
/// They affect none below `least`.
fn affected_power(values: Values, id: Id, least: i64) -> Result<(i64, Series)> {
    for reach in WITNESS_REACH {
        let end = least.saturating_add(reach);
        let plain = values.expand_with(id, ErrorTerms::Zero, end)?;
        let moved = values.expand_with(id, ErrorTerms::Witness, end)?;
        if let Some(power) = first_difference(&plain, &moved, end) {
            return Ok((power, plain));
        }
    }
    Err(Error::undecided("the claim cannot be judged: the order of its error term is not found")
        .help("add one term O(...) to the right side"))
}

fn unknown_on_the_left(variable: &str, power: i64) -> Error {
    let message = format!(
        "the claim cannot be judged: the error term on the left leaves the powers from \
         {variable}^{power} on unknown"
    );
    Error::unsupported(message).help(format!("add O({variable}^{power}) to the right side"))
}

/// The verdict on a claim whose difference is 0 below `reached`, where an error term ends it.
fn up_to_error_term(functions: Functions, claim: &Equation, reached: i64) -> Result<Finding> {
    let (values, variable) = (functions.values, functions.values.context.program.variable);
    if !functions.graph()[claim.right].has_error_term {
        return Err(unknown_on_the_left(variable, reached));
    }
    let (end, plain_right) = affected_power(values, claim.right, reached)?;
    let (left, right) =
        (values.expand_known(claim.left, end)?, values.expand_known(claim.right, end)?);
    if let Some(power) =
        first_difference(&left, &right, left.precision().min(right.precision()).min(end))
    {
        return refute(functions, claim, power);
    } else if left.precision() < end {
        return Err(unknown_on_the_left(variable, left.precision()));
    }
    match first_difference(&left, &plain_right, end) {
        None => Ok(Finding::new(Truth::Yes, "equal coefficients below the error term")),
        Some(power) => Err(Error::undecided(format!(
            "the claim cannot be judged: the sides differ at {variable}^{power}, and it is not \
             known whether the error term covers that"
        ))
        .help("take O(...) out of the function that it stands in")),
    }
}

/// Compares coefficients, until one differs or an error term or the end is reached.
fn compare(
    functions: Functions,
    claim: &Equation,
    order: Option<i64>,
    obstacle: &str,
) -> Result<Finding> {
    let (meter, id) = (functions.meter(), claim.difference);
    let default =
        if functions.graph()[id].has_error_term { ERROR_TERM_ORDER } else { DEFAULT_ORDER };
    let (end, before) =
        (order.unwrap_or(default.min(meter.limits().order as i64)) + 1, meter.work());
    let mut precision = FIRST_PRECISION;
    loop {
        let series = functions.values.expand_known(id, precision)?;
        if !series.looks_zero() {
            return refute(functions, claim, series.valuation());
        } else if series.is_exact() {
            return Ok(Finding::new(series.is_zero().into(), "equal polynomials"));
        } else if series.precision() < precision {
            return up_to_error_term(functions, claim, series.precision());
        } else if precision >= end || (order.is_none() && meter.work() - before >= COMPARISON_WORK)
        {
            let mut finding = Finding::unproved(obstacle);
            finding.compared_to = Some(precision.min(end) - 1);
            return Ok(finding);
        }
        precision = if 3 * precision < end { 2 * precision } else { end };
    }
}

pub(super) fn check(functions: Functions, claim: &Equation, order: Option<i64>) -> Result<Finding> {
    let first = functions.values.expand_known(claim.difference, FIRST_PRECISION)?;
    if !first.looks_zero() {
        return refute(functions, claim, first.valuation());
    }
    match first_power(functions, claim.difference) {
        Ok(Some(power)) => refute(functions, claim, power),
        Ok(None) if functions.function::<Form>(claim.difference).is_ok() => {
            Ok(Finding::new(Truth::Yes, "equal normal forms"))
        }
        Ok(None) => {
            let reason =
                "the difference solves a linear differential equation that forces it to be 0";
            Ok(Finding::new(Truth::Yes, reason))
        }
        Err(error) => compare(functions, claim, order, &obstacle(functions.meter(), error)?),
    }
}
