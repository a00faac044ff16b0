//! The verbs that give a closed form in z and a formula in n.

use crate::failure::{explain, first_found, optional};
use crate::forms::{self, Extended, Forms};
use crate::read_back::{TESTED, least_valid};
use crate::workspace::Workspace;
use crate::{formulas, functions, tidy};
use genfun_calculus::{Eventual, Interlaced};
use genfun_expr::graph::{Id, Op};
use genfun_expr::{Cause, Error, Expr, Result};
use genfun_series::{Meter, Rat};
use genfun_symbolic::{Symbol, Symbolic};
use itertools::Itertools;
use std::ops::Range;

/// The most values before the start of a formula.
const MAX_EXCEPTIONS: i64 = 200_000;
/// The most initial values that constants stand in for.
const MAX_CONSTANTS: usize = 16;
const HELP: &str = "formulas cover polylogarithms, rational functions, logarithms and linear \
                    recurrences; `genfun series` lists the terms";

/// A formula for the coefficients.
pub struct Formula {
    /// An expression in n.
    pub expression: Expr,
    /// The least n, from 0 on, from which it holds.
    pub valid_from: i64,
    /// The powers below that, with their coefficients. One that is undefined is left out.
    pub before: Vec<(i64, Symbolic)>,
    /// The names of the constants that missing initial values leave.
    pub constants: Vec<String>,
}

/// The sum of scalars times the results for their parts.
fn combination(
    workspace: &Workspace,
    terms: impl Iterator<Item = Result<(Symbolic, Expr)>>,
) -> Result<Expr> {
    let term = |term: Result<(Symbolic, Expr)>| {
        let (scalar, expr) = term?;
        Ok(Expr::product([Forms::new(workspace).written(&scalar)?, expr]))
    };
    Ok(Expr::sum(terms.map(term).collect::<Result<Vec<_>>>()?))
}

fn closed_form_by_parts(workspace: &Workspace, parts: &[(Symbolic, Id)]) -> Result<Expr> {
    let form = |id| functions::closed_form(workspace.functions(), id);
    combination(workspace, parts.iter().map(|(scalar, id)| Ok((scalar.clone(), form(*id)?))))
}

/// The closed form of a series, if the routes over the rationals give it.
pub(super) fn rational_closed_form(workspace: &Workspace, id: Id) -> Result<Expr> {
    let rational = || functions::closed_form(workspace.functions(), id);
    let refusal = || Err(Error::unsupported("no route over the rationals reaches it"));
    Forms::new(workspace).by_first_route(id, rational, &closed_form_by_parts, refusal)
}

/// The closed form of a series.
pub fn closed_form(workspace: &Workspace, id: Id) -> Result<Expr> {
    let forms = Forms::new(workspace);
    let rational = || functions::closed_form(workspace.functions(), id);
    let general = || {
        // Its series shows whether it is real near 0. One without a series may still have a form.
        match forms.general().expand(id, &1.into()) {
            Err(error) if error.cause != Cause::NoSeries && !error.is_out_of_reach() => {
                return Err(error);
            }
            _ => {}
        }
        let value =
            forms.general().value(id).map_err(|error| explain("no closed form is found", error))?;
        forms.assume_real(&value);
        forms.written(&value)
    };
    with_series(forms, id, forms.by_any_route(id, rational, &closed_form_by_parts, general))
}

/// The form that was found, or else one with hypergeometric series for the solutions of equations.
fn with_series(forms: Forms, id: Id, found: Result<Expr>) -> Result<Expr> {
    if !found.as_ref().is_err_and(Error::is_out_of_reach) || !forms.has_relation(id) {
        return found;
    }
    let value = forms.meter().with_allowance(Meter::FULL_ALLOWANCE, || forms.with_series(id));
    forms.written(&value.map_err(|error| explain("no closed form is found", error))?)
}

/// The formula for the coefficients of a series. It has constants where a recurrence lacks initial
/// values.
pub fn formula(workspace: &Workspace, id: Id) -> Result<Formula> {
    let reason = match only_formula(workspace, id) {
        Err(reason) if !reason.is_interruption() => reason,
        found => return found,
    };
    if optional(Forms::new(workspace).missing_term(id))?.flatten().is_none() {
        return Err(reason);
    }
    let search = || match optional(from_family(workspace, id))?.flatten() {
        Some(formula) => Ok(Some(formula)),
        None => from_first_terms(workspace, id),
    };
    workspace.context.meter.with_allowance(Meter::FULL_ALLOWANCE, search)?.ok_or(reason)
}

/// The general solution of a recurrence, in which each constant multiplies one plain solution.
fn from_family(workspace: &Workspace, id: Id) -> Result<Option<Formula>> {
    let forms = Forms::new(workspace);
    let Some(family) = forms.family(id)? else { return Ok(None) };
    let mut extended = Extended::new(workspace.context.program);
    let mut value = family.particular.clone();
    for y in &family.basis {
        extended.add_constant()?;
        value += y * Symbolic::parameter(extended.constants.last().expect("one was added"));
    }
    let expression = tidy::formula(&family.to_expr(&extended.constants)?);
    let valid_from = family.from.max(0);
    let term = |n: i64| value.substitute(&Symbol::Index, &n.into());
    extended
        .ask(workspace, |own| forms::least_valid(own, &expression, valid_from, term))?
        .ok_or_else(failed_check)?;
    forms.assume_real(&value);
    Ok(Some(Formula { expression, valid_from, before: Vec::new(), constants: extended.constants }))
}

/// The general solution whose constants are the missing first terms themselves.
fn from_first_terms(workspace: &Workspace, id: Id) -> Result<Option<Formula>> {
    let mut extended = Extended::new(workspace.context.program);
    while let Some(missing) = extended.ask(workspace, |own| Forms::new(own).missing_term(id))? {
        match missing {
            (unknown, index, true) if extended.constants.len() < MAX_CONSTANTS => {
                extended.give_constant(unknown, index as usize)?;
            }
            _ => return Ok(None),
        }
    }
    let formula = extended.ask(workspace, |own| without_open_values(own, id))?;
    Ok(Some(Formula { constants: extended.constants, ..formula }))
}

/// The formula without those early values that rest on terms before the start of a sequence. Such
/// terms count as 0 elsewhere, and in a general solution they are not known.
fn without_open_values(workspace: &Workspace, id: Id) -> Result<Formula> {
    let mut formula = only_formula(workspace, id)?;
    for (index, value) in std::mem::take(&mut formula.before) {
        if !Forms::new(workspace).reaches_before_start(id, index)? {
            formula.before.push((index, value));
        }
    }
    Ok(formula)
}

/// The formula for a series that the input determines.
fn only_formula(workspace: &Workspace, id: Id) -> Result<Formula> {
    let forms = Forms::new(workspace);
    let general = || {
        let found = match (general_formula(workspace, id), &forms.graph()[id].op) {
            (found, &Op::Unknown(unknown)) if forms.is_sequence(id) => {
                let found = first_found(found, || standing_formula(workspace, id, unknown));
                // The generating function of a system may have poles that only a `rootsum` reaches.
                first_found(found, || forms.by_closed_form(id, &formula_by_parts))
            }
            (found, _) => found,
        };
        found.map_err(|error| explain("no formula is found", error))
    };
    forms.by_any_route(id, || rational_formula(workspace, id), &formula_by_parts, general)
}

fn failed_check() -> Error {
    Error::unsupported("the formula that was derived fails its check").help(HELP)
}

/// The coefficients in a range that have a value.
fn values_in(
    powers: Range<i64>,
    coefficient: impl Fn(i64) -> Result<Symbolic>,
) -> Result<Vec<(i64, Symbolic)>> {
    powers
        .filter_map(|n| Some(optional(coefficient(n)).transpose()?.map(|value| (n, value))))
        .collect()
}

fn formula_by_parts(workspace: &Workspace, parts: &[(Symbolic, Id)]) -> Result<Formula> {
    let formulas: Vec<Formula> =
        parts.iter().map(|part| rational_formula(workspace, part.1)).try_collect()?;
    let valid_from = formulas.iter().map(|own| own.valid_from).fold(0, i64::max);
    let lowest =
        formulas.iter().filter_map(|own| own.before.first()).map(|term| term.0).fold(0, i64::min);
    let coefficient = |n: i64| {
        parts
            .iter()
            .map(|(scalar, id)| Ok(scalar.scale(&rational_coefficient(workspace, *id, n)?)))
            .sum()
    };
    let terms = parts.iter().zip(formulas).map(|(part, own)| Ok((part.0.clone(), own.expression)));
    let before = values_in(lowest..valid_from, coefficient)?;
    Ok(Formula {
        expression: tidy::formula(&combination(workspace, terms)?),
        valid_from,
        before,
        constants: Vec::new(),
    })
}

fn general_formula(workspace: &Workspace, id: Id) -> Result<Formula> {
    let (forms, general) = (Forms::new(workspace), workspace.general());
    let lowest = match workspace.context.graph[id].op {
        Op::Generating(_) => 0,
        _ => general
            .expand(id, &0.into())?
            .order()
            .and_then(|order| order.floor().to_i64())
            .unwrap_or(0),
    };
    let (plain, interlaced): (Vec<_>, Vec<_>) =
        forms.coefficients(id)?.into_iter().partition(|part| part.0.len() == 1);
    let plain = Interlaced(vec![plain.into_iter().flat_map(|part| part.0).sum::<Eventual>()]);
    let parts = interlaced.into_iter().chain([plain]).collect_vec();
    let written = parts.iter().map(Interlaced::to_expr).collect::<Result<Vec<_>>>()?;
    let expression = tidy::formula(&Expr::sum(written));
    let from = parts.iter().map(Interlaced::from).fold(0, i64::max);
    let coefficient = |n: i64| general.coefficient(id, &n.into());
    let valid_from =
        forms::least_valid(workspace, &expression, from, coefficient)?.ok_or_else(failed_check)?;
    parts.iter().flat_map(|part| &part.0).for_each(|part| forms.assume_real(&part.value));
    Ok(Formula {
        expression,
        valid_from,
        before: values_in(lowest.min(0)..valid_from, coefficient)?,
        constants: Vec::new(),
    })
}

/// The solution of a recurrence of the first order, with its sum and its products left standing.
fn standing_formula(workspace: &Workspace, id: Id, unknown: usize) -> Result<Formula> {
    let recurrence = Forms::new(workspace).recurrence(unknown)?;
    let coefficient = |n: i64| workspace.general().coefficient(id, &n.into());
    let expression = recurrence.as_sum_of_products(&coefficient(recurrence.start() - 1)?)?;
    let valid_from = forms::least_valid(workspace, &expression, recurrence.start(), coefficient)?;
    let valid_from = valid_from.ok_or_else(failed_check)?;
    let before = values_in(0..valid_from, coefficient)?;
    Ok(Formula { expression, valid_from, before, constants: Vec::new() })
}

fn rational_coefficient(workspace: &Workspace, id: Id, n: i64) -> Result<Rat> {
    match workspace.context.graph[id].op {
        Op::Generating(_) if n < 0 => Ok(Rat::zero()),
        Op::Generating(term) => workspace.values().number_at(term, n),
        _ => workspace.values().coefficient(id, n),
    }
}

fn rational_formula(workspace: &Workspace, id: Id) -> Result<Formula> {
    let (values, node) = (workspace.values(), &workspace.context.graph[id]);
    let lowest = match node.op {
        Op::Generating(_) => 0,
        _ => values.expand_known(id, 1)?.valuation().min(0),
    };
    let by_binomials = formulas::with_high_powers(workspace.functions(), id).and_then(Result::ok);
    let parts = match by_binomials.map_or_else(|| formulas::parts(workspace.functions(), id), Ok) {
        Err(error) if error.is_out_of_reach() => {
            let error = Error::unsupported("no formula is found for these coefficients");
            return Err(error.at(node.span).help(HELP));
        }
        parts => parts?,
    };
    let from = parts.start();
    if from.saturating_sub(lowest) > MAX_EXCEPTIONS {
        let message =
            format!("the formula holds only after more than {MAX_EXCEPTIONS} other values");
        return Err(Error::limit(message).help("take the polynomial part out of the input"));
    }
    let coefficient = |n: i64| rational_coefficient(workspace, id, n);
    if !matches!(node.op, Op::Generating(_)) {
        values.expand(id, from + TESTED)?;
    }
    let expression = tidy::formula(&parts.into_expr()?);
    let expected = |n: i64| coefficient(n).map(Into::into);
    let valid_from = least_valid(&expression, from, workspace.context.meter, expected)?
        .ok_or_else(failed_check)?;
    let before = values_in(lowest..valid_from, |n| coefficient(n).map(Into::into))?;
    Ok(Formula { expression, valid_from, before, constants: Vec::new() })
}
