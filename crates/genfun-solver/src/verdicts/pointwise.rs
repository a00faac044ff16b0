//! A claim in n, value by value.

use super::{COMPARISON_WORK, DEFAULT_ORDER, Finding, Mismatch, Verdict, asymptotic};
use crate::failure::optional;
use crate::functions::Functions;
use crate::values::Values;
use genfun_analytic::Constant;
use genfun_expr::graph::Id;
use genfun_expr::{Cause, Equation, Error, Expr, Result};
use genfun_series::Truth;

/// The fewest values that a comparison covers.
const LEAST_COMPARED: i64 = 40;

/// A value, or `None` where there certainly is none.
fn value(values: Values, id: Id, n: i64) -> Result<Option<Constant>> {
    values.context.meter.take_steps(1)?;
    match values.constant_at(id, n) {
        Err(error) if error.cause == Cause::NoValue => Ok(None),
        value => value.map(Some),
    }
}

/// Whether both sides have a value at n, and the same one.
pub(super) fn holds_at(values: Values, claim: &Equation, n: i64) -> Result<Truth> {
    Ok(value(values, claim.difference, n)?.map_or(Truth::No, |difference| difference.zero_test()))
}

/// The least n, not below `floor`, for which `holds` is true from there up to `from`. A value that
/// cannot be found ends the way down.
pub(super) fn extend_down(
    mut from: i64,
    floor: i64,
    holds: impl Fn(i64) -> Result<bool>,
) -> Result<i64> {
    while from > floor && optional(holds(from - 1))? == Some(true) {
        from -= 1;
    }
    Ok(from)
}

fn sides(values: Values, claim: &Equation, n: i64) -> Result<[Option<Expr>; 2]> {
    let side = |id: Id| value(values, id, n)?.map(|value| value.to_expr(None)).transpose();
    Ok([side(claim.left)?, side(claim.right)?])
}

/// The refutation by the first of some n at which the claim certainly fails. If a value is not
/// found, a few more are tried before that is an error.
pub(super) fn refutation(
    values: Values,
    claim: &Equation,
    tried: impl Iterator<Item = i64>,
    reason: &str,
) -> Result<Option<Finding>> {
    let mut first_fault: Option<(i64, Error)> = None;
    for n in tried {
        match holds_at(values, claim, n) {
            Ok(Truth::No) => {
                let [left, right] = sides(values, claim, n)?;
                let mismatch = Mismatch { at: Some(n), term: None, left, right };
                return Ok(Some(Finding::refuted(mismatch, reason)));
            }
            Ok(_) => {}
            Err(error) if error.is_undefined() => drop(first_fault.get_or_insert((n, error))),
            Err(error) => return Err(error),
        }
        if first_fault.as_ref().is_some_and(|fault| n - fault.0 >= LEAST_COMPARED) {
            break;
        }
    }
    first_fault.map_or(Ok(None), |fault| Err(fault.1))
}

/// The values of n that a comparison covers: up to `order`, or as far as the work allows.
fn compared(values: Values<'_>, start: i64, order: Option<i64>) -> impl Iterator<Item = i64> {
    let (meter, least) = (values.context.meter, start.saturating_add(LEAST_COMPARED));
    let (end, before) =
        (order.map_or(DEFAULT_ORDER.max(least), |order| order.max(start)), meter.work());
    (start..=end).take_while(move |&n| {
        order.is_some() || n <= least || meter.work() - before <= COMPARISON_WORK
    })
}

fn agreement(obstacle: &str, valid_from: i64, last: i64) -> Finding {
    let mut finding = Finding::unproved(obstacle);
    (finding.valid_from, finding.compared_to) = (Some(valid_from), Some(last));
    finding
}

/// Compares a claim that has a range, in which one mismatch refutes it.
fn compare_in_range(
    values: Values,
    claim: &Equation,
    start: i64,
    order: Option<i64>,
    obstacle: &str,
) -> Result<Finding> {
    let mut last = start;
    let tried = compared(values, start, order).inspect(|&n| last = n);
    if let Some(finding) = refutation(values, claim, tried, "different values")? {
        return Ok(finding);
    }
    let valid_from = extend_down(start, 0, |n| Ok(!holds_at(values, claim, n)?.is_no()))?;
    Ok(agreement(obstacle, valid_from, last))
}

/// Compares a claim about large n, which no single mismatch refutes.
fn compare_eventually(
    functions: Functions,
    claim: &Equation,
    order: Option<i64>,
    obstacle: &str,
) -> Result<Finding> {
    let values = functions.values;
    // The first n at which the sides have different values, and the last that does not agree.
    let (mut first_mismatch, mut last_miss, mut last) = (None, None, 0);
    for n in compared(values, 0, order) {
        values.context.meter.take_steps(1)?;
        match values.constant_at(claim.difference, n) {
            Err(error) if error.is_undefined() => last_miss = Some((n, Some(error))),
            Err(error) => return Err(error),
            Ok(difference) if difference.zero_test().is_no() => {
                (first_mismatch, last_miss) = (first_mismatch.or(Some(n)), Some((n, None)));
            }
            Ok(_) => {}
        }
        last = n;
    }
    let (first, miss) = match (first_mismatch, last_miss) {
        (_, Some((miss, _))) if 2 * miss < last => return Ok(agreement(obstacle, miss + 1, last)),
        (_, Some((_, Some(undefined)))) => return Err(undefined),
        (Some(first), Some((miss, None))) => (first, miss),
        _ => return Ok(agreement(obstacle, 0, last)),
    };
    if let Ok(by_growth) = asymptotic::check(functions, claim)
        && by_growth.verdict() == Verdict::Refuted
        && let Some(finding) = refutation(values, claim, first..first + 1, &by_growth.reason)?
    {
        return Ok(finding);
    }
    let describe =
        |side: Option<Expr>| side.map_or_else(|| "undefined".into(), |value| value.to_string());
    let [left, right] = sides(values, claim, first)?.map(describe);
    let message = format!(
        "the sides differ at n = {first} ({left} against {right}) and still at n = {miss}, but it \
         is not decided whether they do for all large n"
    );
    let help = "state the range of the claim, as in `for n >= 0`, and a mismatch refutes it";
    Err(Error::unsupported(message).help(help))
}

/// Compares values where there is no decision.
pub(super) fn compare(
    functions: Functions,
    claim: &Equation,
    order: Option<i64>,
    obstacle: &str,
) -> Result<Finding> {
    match claim.from {
        Some(start) => compare_in_range(functions.values, claim, start, order, obstacle),
        None => compare_eventually(functions, claim, order, obstacle),
    }
}
