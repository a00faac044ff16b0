//! The verb that gives an asymptotic expansion.

use crate::failure::{explain, optional};
use crate::forms::Forms;
use crate::growth::{of_coefficients, of_expression};
use crate::tidy;
use crate::workspace::{Workspace, with_expression};
use genfun_analytic::{Expansion, Reach, Scale, Truncation, Wave, truncate};
use genfun_calculus::{Growth, Size, transfer, truncated};
use genfun_expr::graph::Id;
use genfun_expr::{Error, Expr, Result};
use genfun_series::{Meter, Rat};
use genfun_symbolic::Symbolic;
use itertools::Itertools;

/// The orders to which the text of a rate is expanded.
const RATE_DEPTH: usize = 4;
/// The orders that are shown of parts that all decay.
const DECAYING_ORDERS: i64 = 4;
const REFUSAL: &str = "no asymptotic expansion";
const RELATIVE: &str = "the rate of --to is taken relative to the exponential factor of the terms";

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

fn truncation(
    workspace: &Workspace,
    id: Id,
    to: Option<&Scale>,
    digits: Option<usize>,
) -> Result<Truncation> {
    let expand = |reach: &Reach| of_coefficients(workspace.functions(), id, 0, reach);
    truncate(to, digits, expand).map_err(|error| explain(REFUSAL, error))
}

pub(super) fn expansion(
    workspace: &Workspace,
    id: Id,
    to: Option<&str>,
    digits: Option<usize>,
) -> Result<Expansion> {
    let to = to.map(|text| named_rate(text, workspace.context.meter)).transpose()?;
    let found = truncation(workspace, id, to.as_ref(), digits)?;
    if found.is_relative {
        workspace.context.note(RELATIVE);
    }
    Ok(found.expansion)
}

/// A coefficient before a function of n. With `digits`, one without parameters is a decimal.
fn term(coefficient: &Symbolic, factor: Expr, digits: Option<usize>) -> Result<Expr> {
    let coefficient = match coefficient.to_constant() {
        Ok(constant) => constant.to_expr(digits)?,
        Err(_) => coefficient.to_expr("z")?,
    };
    Ok(Expr::product([coefficient, factor]))
}

/// The expansion of each part. By default, no part's error may hide the first term of the whole.
fn truncations(
    workspace: &Workspace,
    parts: &[(Symbolic, Id)],
    to: Option<&Scale>,
    digits: Option<usize>,
) -> Result<Vec<(Symbolic, Truncation)>> {
    let part = |(scalar, id): &(Symbolic, Id)| {
        Ok((scalar.clone(), truncation(workspace, *id, to, digits)?))
    };
    let found = parts.iter().map(part).collect::<Result<Vec<_>>>()?;
    let expansions = || found.iter().map(|part| &part.1.expansion);
    let lead = expansions()
        .map(|own| own.terms().first().map(|term| term.0.clone()))
        .try_fold(None, Scale::larger)?;
    let error = expansions().map(|own| own.error().cloned()).try_fold(None, Scale::larger)?;
    match (to, lead, error) {
        (None, Some(lead), Some(error)) if error.cmp_growth(&lead)?.is_ge() => {
            let end = lead.with_power(&lead.power - Rat::from(DECAYING_ORDERS), 0);
            truncations(workspace, parts, Some(&end), digits)
        }
        _ => Ok(found),
    }
}

/// The sum of scalars times the expansions of their parts, up to the largest of their errors.
fn by_parts(parts: &[(Symbolic, Truncation)], digits: Option<usize>) -> Result<Expr> {
    let mut errors = parts.iter().map(|part| part.1.expansion.error().cloned());
    let error = errors.try_fold(None, Scale::larger)?;
    // The fastest growing come first.
    let mut sums: Vec<(Scale, Wave, Symbolic)> = Vec::new();
    for (scalar, Truncation { expansion, .. }) in parts {
        let cut = error.as_ref().map_or(Ok(expansion.clone()), |error| expansion.cut(error))?;
        for (scale, wave, c) in cut.terms() {
            let c = scalar * Symbolic::constant(c)?;
            if let Some(sum) = sums.iter_mut().find(|sum| (&sum.0, &sum.1) == (scale, wave)) {
                sum.2 += c;
                continue;
            }
            let orders: Vec<_> = sums.iter().map(|sum| sum.0.cmp_growth(scale)).try_collect()?;
            sums.insert(
                orders.partition_point(|order| order.is_ge()),
                (scale.clone(), wave.clone(), c),
            );
        }
    }
    let mut terms = Vec::new();
    for (scale, wave, c) in sums {
        let factor = Expansion::term(scale, wave, 1.into()).to_expr(None)?;
        terms.push(term(&c, factor, digits)?);
    }
    terms.extend(error.map(|error| Expansion::bounded_by(error).to_expr(digits)).transpose()?);
    Ok(Expr::sum(terms))
}

/// The expansion from a formula for the coefficients, or else from the nearest singularity.
fn general_expansion(
    workspace: &Workspace,
    id: Id,
    to: Option<&Scale>,
    digits: Option<usize>,
) -> Result<Expr> {
    let (forms, meter) = (Forms::new(workspace), workspace.context.meter);
    let size = to.map(|to| Size { power: to.power.clone(), logs: to.logs.into() });
    if to.map_or(Ok(false), |to| to.cmp_rate(&Scale::one()).map(|order| order.is_ne()))? {
        let error = Error::unsupported("the error term of this expansion must be a power of n");
        return Err(error.help("it is taken relative to the other factors, as in --to '1/n^3'"));
    }
    let by_formula = forms.coefficients_as_one(id).and_then(|terms| {
        truncated(&|window| Growth::of(&terms.value, window), size.as_ref(), meter)
    });
    let found = match by_formula {
        Err(reason) if reason.is_out_of_reach() => {
            let f = optional(forms.general().value(id))?.ok_or(reason)?;
            truncated(&|window| transfer(&f, window), size.as_ref(), meter)?
        }
        found => found?,
    };
    if found.is_relative {
        workspace.context.note("the rate of --to is taken relative to factors such as a^n and n^a");
    }
    let mut terms = Vec::new();
    for (c, factor) in &found.terms {
        forms.assume_real(&(c * factor));
        terms.push(term(c, forms.written(factor)?, digits)?);
    }
    for size in &found.errors {
        terms.push(Expr::call("O", [forms.written(size)?]));
    }
    Ok(Expr::sum(terms))
}

/// The expansion of the coefficients, with every term that is not `O(to)`.
pub fn asymptotics(
    workspace: &Workspace,
    id: Id,
    to: Option<&str>,
    digits: Option<usize>,
) -> Result<Expr> {
    let rate = to.map(|text| named_rate(text, workspace.context.meter)).transpose()?;
    let of_parts = |own: &Workspace, parts: &[(Symbolic, Id)]| {
        let found = truncations(own, parts, rate.as_ref(), digits)?;
        if rate.is_some() && found.iter().any(|part| part.1.is_relative) {
            workspace.context.note(RELATIVE);
        }
        by_parts(&found, digits)
    };
    let found = Forms::new(workspace).by_any_route(
        id,
        || expansion(workspace, id, to, digits)?.to_expr(digits),
        &of_parts,
        || {
            general_expansion(workspace, id, rate.as_ref(), digits)
                .map_err(|error| explain(REFUSAL, error))
        },
    );
    found.map(tidy::expansion)
}
