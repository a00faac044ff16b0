//! Verdicts on claims.
//!
//! `proved` needs a certain equality at a precision that was reached. `refuted` needs a certain
//! difference, or a side that certainly has no value. All else agrees, or is an error.

mod asymptotic;
mod finding;
mod numbers;
mod pointwise;
mod sequence;
mod series;

pub use finding::{Finding, Mismatch, Verdict};

use crate::unknowns::reachable;
use crate::workspace::Workspace;
use genfun_expr::{Equation, Error, Result};
use genfun_series::Meter;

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
    let (context, functions) = (&workspace.context, workspace.functions());
    context.meter.check_order(order.unwrap_or(0))?;
    let node = &context.graph[claim.difference];
    let has_n = !node.indices.is_empty();
    if node.is_series && (has_n || claim.from.is_some()) {
        let message = format!("this claim has both {} and n", context.program.variable);
        let help = "compare coefficients, as in coeff(F, n) = ... for n >= 0";
        Err(Error::unsupported(message).help(help))
    } else if node.is_series {
        let mut finding = series::check(functions, claim, order)?;
        finding.is_series = true;
        Ok(finding)
    } else if node.has_error_term {
        asymptotic::check(functions, claim)
    } else if has_n {
        sequence::check(functions, claim, order)
    } else {
        numbers::check(functions, claim)
    }
}

/// The verdict on a claim. Without a proof, its sides are compared up to `order`.
pub fn check(workspace: &Workspace, claim: &Equation, order: Option<i64>) -> Result<Finding> {
    let (program, meter) = (workspace.context.program, workspace.context.meter);
    let finding = meter.with_allowance(Meter::FULL_ALLOWANCE, || judge(workspace, claim, order));
    meter.check()?;
    let mut finding = finding.map_err(|error| error.at(claim.span))?;
    let named = &program.graph[claim.difference].unknowns;
    let mut involved = named.iter().flat_map(|&unknown| reachable(program, unknown));
    if let Some(unknown) = involved.find(|&unknown| workspace.unknowns().is_only_assumed(unknown)) {
        let name = &program.unknowns[unknown].name;
        finding.doubt(&format!(
            "it holds if the equation for {name} has a solution, which is not shown"
        ));
    }
    Ok(finding)
}
