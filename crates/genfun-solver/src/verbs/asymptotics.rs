//! The verb that gives an asymptotic expansion.

use crate::failure::explain;
use crate::growth::{of_coefficients, of_expression};
use crate::workspace::{Workspace, with_expression};
use genfun_analytic::{Expansion, Reach, Scale, truncate};
use genfun_expr::graph::Id;
use genfun_expr::{Error, Expr, Result};
use genfun_series::Meter;

/// The orders to which the text of a rate is expanded.
const RATE_DEPTH: usize = 4;

/// The rate of growth that a text such as `1/n^3` or `O(1/n^3)` names.
fn named_rate(text: &str, meter: &Meter) -> Result<Scale> {
    let rate = with_expression(text, meter, |reader, term| {
        let reach = Reach { depth: RATE_DEPTH, floor: None, digits: None };
        let expansion = of_expression(reader.functions(), term, &reach)?;
        let is_error_term =
            expansion.terms().is_empty() && reader.context.graph[term].has_error_term;
        match expansion.error() {
            Some(rate) if is_error_term => Ok(rate.clone()),
            _ => expansion.rate(),
        }
    });
    rate.map_err(|error| {
        let message = format!("the size of the error term is not understood: {}", error.message);
        Error { span: None, message, ..error }.help("give a rate of growth, as in --to '1/n^3'")
    })
}

pub(super) fn expansion(
    workspace: &Workspace,
    id: Id,
    to: Option<&str>,
    digits: Option<usize>,
) -> Result<Expansion> {
    let to = to.map(|text| named_rate(text, workspace.context.meter)).transpose()?;
    let expand = |reach: &Reach| of_coefficients(workspace.functions(), id, 0, reach);
    let found = truncate(to.as_ref(), digits, expand)
        .map_err(|error| explain("no asymptotic expansion", error))?;
    if found.is_relative {
        workspace
            .context
            .note("the rate of --to is taken relative to the exponential factor of the terms");
    }
    Ok(found.expansion)
}

/// The expansion of the coefficients, with every term that is not `O(to)`.
pub fn asymptotics(
    workspace: &Workspace,
    id: Id,
    to: Option<&str>,
    digits: Option<usize>,
) -> Result<Expr> {
    expansion(workspace, id, to, digits)?.to_expr(digits)
}
