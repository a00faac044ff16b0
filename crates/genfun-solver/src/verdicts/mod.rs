//! Verdicts on claims.
//!
//! `proved` needs a certain equality at a precision that was reached. `refuted` needs a certain
//! difference, or a side that certainly has no value. All else agrees, or is an error.

mod asymptotic;
mod bound;
mod eventual;
mod finding;
mod identity;
mod numbers;
mod parts;
mod pointwise;
mod sequence;
mod series;

pub use finding::{Finding, Mismatch, Verdict};

use crate::forms::{Forms, or_else};
use crate::unknowns::reachable;
use crate::workspace::Workspace;
use genfun_expr::{Cause, Equation, Error, Result};
use genfun_series::{Meter, Truth};

/// How far claims without a proof are compared by default.
const DEFAULT_ORDER: i64 = 1000;
/// The work that such a comparison may take.
const COMPARISON_WORK: u64 = 1 << 28;

/// Why a decision was not reached, in words. A cancelled one stays an error.
fn obstacle(meter: &Meter, error: Error) -> Result<String> {
    meter.check()?;
    Ok(if error.is_interruption() { "it is too large to decide".into() } else { error.message })
}

fn judge(workspace: &Workspace, claim: &Equation, order: Option<i64>) -> Result<Finding> {
    let context = &workspace.context;
    context.meter.check_order(order.unwrap_or(0))?;
    let node = &context.graph[claim.difference];
    if node.is_series && (!node.indices.is_empty() || claim.from.is_some()) {
        let message = format!("this claim has both {} and n", context.program.variable);
        let help = "compare coefficients, as in coeff(F, n) = ... for n >= 0";
        return Err(Error::unsupported(message).help(help));
    }
    let is_irrational = |error: &Error| matches!(error.cause, Cause::Irrational | Cause::NoSeries);
    let is_value_or_expansion = !node.is_series && (node.has_error_term || node.indices.is_empty());
    let is_symbolic = workspace.general().is_symbolic(claim.difference);
    let mut finding = match (!is_symbolic).then(|| judge_over_rationals(workspace, claim, order)) {
        // The general routes have more values and expansions, such as those of F(1/2) and psi(n).
        Some(Err(error)) if error.is_out_of_reach() && is_value_or_expansion => {
            or_else(Err(error), || judge_in_general(workspace, claim, order))?
        }
        Some(finding) if !finding.as_ref().is_err_and(is_irrational) => finding?,
        _ => judge_in_general(workspace, claim, order)?,
    };
    finding.is_series = node.is_series;
    Ok(finding)
}

fn judge_in_general(
    workspace: &Workspace,
    claim: &Equation,
    order: Option<i64>,
) -> Result<Finding> {
    let (forms, node) = (Forms::new(workspace), &workspace.context.graph[claim.difference]);
    let finding = match parts::check(workspace, claim, order)? {
        Some(finding) => return Ok(finding),
        None if node.is_series => identity::check(forms, claim, order)?,
        None if node.has_error_term => bound::check(forms, claim)?,
        None if !node.indices.is_empty() => eventual::check(workspace, claim, order)?,
        None => identity::check_values(forms, claim)?,
    };
    with_doubts(workspace, claim, finding, |unknown| forms.is_seen_to_exist(unknown))
}

/// Proves a claim whose sides only agree, by the closed forms for its differential equations.
fn with_solutions(workspace: &Workspace, claim: &Equation, finding: Finding) -> Result<Finding> {
    let general = workspace.general();
    if finding.verdict() != Verdict::Agrees || general.members(claim.difference).is_empty() {
        return Ok(finding);
    }
    let is_zero = general.value(claim.difference).is_ok_and(|gap| gap.zero_test().is_yes());
    workspace.context.meter.check()?;
    Ok(if is_zero { Finding::new(Truth::Yes, "equal closed forms") } else { finding })
}

fn judge_over_rationals(
    workspace: &Workspace,
    claim: &Equation,
    order: Option<i64>,
) -> Result<Finding> {
    let (functions, node) = (workspace.functions(), &workspace.context.graph[claim.difference]);
    let finding = if node.is_series {
        series::check(functions, claim, order).and_then(|own| with_solutions(workspace, claim, own))
    } else if node.has_error_term {
        asymptotic::check(functions, claim)
    } else if !node.indices.is_empty() {
        sequence::check(functions, claim, order)
    } else {
        numbers::check(functions, claim)
    };
    with_doubts(workspace, claim, finding?, |_| Ok(true))
}

/// The verdict on a claim. Without a proof, its sides are compared up to `order`.
pub fn check(workspace: &Workspace, claim: &Equation, order: Option<i64>) -> Result<Finding> {
    let meter = workspace.context.meter;
    let finding = meter.with_allowance(Meter::FULL_ALLOWANCE, || judge(workspace, claim, order));
    meter.check()?;
    finding.map_err(|error| error.at(claim.span))
}

/// Takes back a proof that rests on an equation which is not shown to have a solution.
fn with_doubts(
    workspace: &Workspace,
    claim: &Equation,
    mut finding: Finding,
    exists: impl Fn(usize) -> Result<bool>,
) -> Result<Finding> {
    let program = workspace.context.program;
    let named = &program.graph[claim.difference].unknowns;
    for unknown in named.iter().flat_map(|&unknown| reachable(program, unknown)) {
        if finding.verdict() == Verdict::Proved
            && (workspace.unknowns().is_only_assumed(unknown) || !exists(unknown)?)
        {
            let name = &program.unknowns[unknown].name;
            finding.doubt(&format!(
                "it holds if the equation for {name} has a solution, which is not shown"
            ));
        }
    }
    Ok(finding)
}
