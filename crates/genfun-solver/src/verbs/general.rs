//! The verbs that give coefficients and values that need not be rational.

use super::coefficients::{coefficient, coefficients};
use super::error_term::past;
use crate::general::General;
use crate::routes::Coefficients;
use crate::workspace::Workspace;
use genfun_expr::graph::{Id, Op};
use genfun_expr::{Error, Result};
use genfun_series::{Int, Rat};
use genfun_symbolic::{Symbol, Symbolic, Term};

/// The terms of a series.
pub enum Listing {
    /// Rational coefficients of whole powers, computed as they are read.
    Rational(Coefficients),
    /// Any others. If all powers are whole, each from 0 or the lowest on is there; else those whose
    /// coefficient is not 0.
    General(Vec<Term>),
}

/// A value, or a plain 0 if it is shown to be that.
fn tidied(value: Symbolic) -> Symbolic {
    if value.zero_test().is_yes() { 0.into() } else { value }
}

fn with_factorial(general: General, power: &Rat, value: Symbolic) -> Result<Symbolic> {
    let Some(count) = power.to_i64().and_then(|n| u64::try_from(n).ok()) else {
        let error = Error::undefined(format!("the power {power} has no exponential coefficient"));
        return Err(error.help("leave out --egf"));
    };
    general.meter().budget(0).afford_number(count as f64 * (count as f64 + 1.0).log2())?;
    Ok(value.scale(&Int::factorial(count).into()))
}

fn terms(general: General, id: Id, order: i64, times_factorial: bool) -> Result<Vec<Term>> {
    let (last, series) = (Rat::from(order), general.expand(id, &order.into())?);
    if series.check_ordered().is_err() {
        general
            .context()
            .note("a power whose exponent is not rational is listed by the rational term of that exponent");
    }
    let known = series.terms().iter().take_while(|term| term.0 <= last);
    let mut terms: Vec<Term> = known.map(|(power, c)| (power.clone(), tidied(c.clone()))).collect();
    terms.retain(|term| !term.1.is_zero());
    if series.terms().iter().all(|term| term.0.is_integer()) {
        let lowest = terms.first().and_then(|term| term.0.to_i64()).unwrap_or(0).min(0);
        general.meter().check_order(order.saturating_sub(lowest))?;
        let mut filled = terms.into_iter().peekable();
        let term =
            |n: i64| filled.next_if(|term| term.0 == n.into()).unwrap_or((n.into(), 0.into()));
        terms = (lowest..=order).map(term).collect();
    }
    if times_factorial {
        for (power, value) in &mut terms {
            *value = with_factorial(general, power, value.clone())?;
        }
    }
    Ok(terms)
}

/// The terms up to the power `order`.
pub fn listing(
    workspace: &Workspace,
    id: Id,
    order: i64,
    times_factorial: bool,
) -> Result<Listing> {
    let general = workspace.general();
    general.either(
        id,
        || coefficients(workspace, id, order, times_factorial).map(Listing::Rational),
        || terms(general, id, order, times_factorial).map(Listing::General),
    )
}

/// A power above `order` below which a series over expressions has no further term.
pub fn next_power(workspace: &Workspace, id: Id, order: i64) -> Result<Rat> {
    let (general, last, next) =
        (workspace.general(), Rat::from(order), Rat::from(order) + Rat::one());
    let series = past(general, id, &last)?;
    let later = series.terms().iter().map(|term| &term.0).find(|power| **power > last);
    Ok(later.or(series.precision()).unwrap_or(&next).min(&next).clone())
}

/// The coefficient of any power, times its factorial or not.
pub fn general_coefficient(
    workspace: &Workspace,
    id: Id,
    power: &Rat,
    times_factorial: bool,
) -> Result<Symbolic> {
    let general = workspace.general();
    let of_any_kind = || {
        let value = tidied(general.coefficient(id, power)?);
        if times_factorial { with_factorial(general, power, value) } else { Ok(value) }
    };
    match power.to_i64() {
        Some(n) => general.either(
            id,
            || Ok(coefficient(workspace, id, n, times_factorial)?.into()),
            of_any_kind,
        ),
        None => of_any_kind(),
    }
}

/// The value of an expression that has neither the variable nor n.
pub fn value(workspace: &Workspace, id: Id) -> Result<Symbolic> {
    let (node, variable) = (&workspace.context.graph[id], workspace.context.program.variable);
    if node.is_series {
        let letter = if matches!(node.op, Op::Generating(_)) { "n" } else { variable };
        let error = Error::undefined(format!("this depends on {letter}, so it is not a constant"));
        return Err(error
            .at(node.span)
            .help("name it and give it an argument, as in F = ...; F(1/2)"));
    }
    let value = tidied(workspace.general().value(id)?);
    if value.has(&Symbol::Variable) {
        return Err(Error::undefined(format!("this coefficient has log({variable}) in it")));
    }
    Ok(value)
}
