//! Exact claims in n whose values are not rational.

use super::pointwise::extend_down;
use super::{Finding, Mismatch, obstacle};
use crate::forms::{Forms, least_valid};
use crate::tidy;
use crate::workspace::Workspace;
use genfun_calculus::{Eventual, Interlaced};
use genfun_expr::graph::Id;
use genfun_expr::{Cause, Equation, Error, Expr, Result};
use genfun_series::Truth;
use genfun_symbolic::{Symbol, Symbolic};
use std::ops::Range;

/// How many values a claim without a proof is compared at by default.
const DEFAULT_COUNT: i64 = 24;
/// The most values that are tested one by one to finish a decision.
const MAX_TESTED: i64 = 1000;

/// A claim, value by value.
#[derive(Clone, Copy)]
struct Points<'a> {
    workspace: &'a Workspace<'a>,
    claim: &'a Equation,
}

impl Points<'_> {
    /// A value, or `None` where there certainly is none.
    fn value(self, id: Id, n: i64) -> Result<Option<Symbolic>> {
        match self.workspace.general().value_at(id, n) {
            Err(error) if error.cause == Cause::NoValue => Ok(None),
            value => value.map(Some),
        }
    }

    fn holds_at(self, n: i64) -> Result<Truth> {
        Ok(self
            .value(self.claim.difference, n)?
            .map_or(Truth::No, |difference| difference.zero_test()))
    }

    /// The refutation by the first n of a range at which the claim certainly fails.
    fn refutation(self, range: Range<i64>, reason: &str) -> Result<Option<Finding>> {
        for n in range {
            if self.holds_at(n)?.is_no() {
                let side = |id| self.value(id, n)?.map(|value| value.to_expr("z")).transpose();
                let (left, right) = (side(self.claim.left)?, side(self.claim.right)?);
                return Ok(Some(Finding::refuted(
                    Mismatch { at: Some(n), term: None, left, right },
                    reason,
                )));
            }
        }
        Ok(None)
    }

    /// The formula for a node, and the least n from which it holds.
    fn formula(self, id: Id) -> Option<(Expr, i64)> {
        let terms =
            Forms::new(self.workspace).sequence(id).ok().filter(|own| own.from <= MAX_TESTED)?;
        let (from, formula) = (terms.from, tidy::formula(&Interlaced(vec![terms]).to_expr().ok()?));
        let from = least_valid(self.workspace, &formula, from, |n| {
            self.workspace.general().value_at(id, n)
        });
        Some((formula, from.ok()??))
    }

    /// The verdict on a claim that holds from some n on.
    fn confirm(self, from: i64, reason: &str) -> Result<Finding> {
        let floor = self.claim.from.unwrap_or(0).min(0);
        let valid_from = extend_down(from, floor, |n| Ok(self.holds_at(n)?.is_yes()))?;
        let mut finding = match self.claim.from.filter(|&stated| stated < valid_from) {
            None => Finding::new(Truth::Yes, reason),
            Some(stated) => {
                let reason = format!("it holds only from n = {valid_from} on");
                let undecided = || {
                    Error::undecided(format!("the claim is decided only from n = {valid_from} on"))
                };
                self.refutation(stated..valid_from, &reason)?.ok_or_else(undecided)?
            }
        };
        finding.valid_from = Some(valid_from);
        Ok(finding)
    }

    /// The verdict on a claim that fails at infinitely many n, and at one before `end`.
    fn refute(self, end: i64) -> Result<Finding> {
        let difference = self.formula(self.claim.difference);
        let start = self.claim.from.or(difference.as_ref().map(|own| own.1)).unwrap_or(0);
        let range = start..start.max(end).saturating_add(DEFAULT_COUNT);
        let found = self.refutation(range, "a linear recurrence for the difference")?;
        let mut finding = found
            .ok_or_else(|| Error::undecided("the place where the sides differ is not found"))?;
        (finding.difference, finding.difference_from) = difference.unzip();
        (finding.corrected, finding.corrected_from) = self.formula(self.claim.left).unzip();
        Ok(finding)
    }

    /// Compares values. Only in a claim that has a range does one mismatch refute it.
    fn compare(self, order: Option<i64>, obstacle: &str) -> Result<Finding> {
        let start = self.claim.from.unwrap_or(0);
        let last = order.unwrap_or(start.saturating_add(DEFAULT_COUNT)).max(start);
        if self.claim.from.is_some()
            && let Some(finding) = self.refutation(start..last + 1, "different values")?
        {
            return Ok(finding);
        }
        self.holds_at(last).map(drop)?;
        let valid_from = extend_down(last + 1, start.min(0), |n| Ok(!self.holds_at(n)?.is_no()))?;
        if self.claim.from.is_none() && 2 * valid_from > last + 1 {
            let message = format!(
                "the sides differ at n = {}, but it is not decided whether they do for all large n",
                valid_from - 1
            );
            let help =
                "state the range of the claim, as in `for n >= 0`, and a mismatch refutes it";
            return Err(Error::unsupported(message).help(help));
        }
        let mut finding = Finding::unproved(obstacle);
        (finding.valid_from, finding.compared_to) = (Some(valid_from), Some(last));
        Ok(finding)
    }
}

/// Whether a difference is 0 from some n on, with an n past which that shows. If it is not, it is
/// not 0 for infinitely many n, since its recurrence runs both ways.
fn decide(forms: Forms, difference: &Eventual) -> Result<(Truth, i64)> {
    if difference.value.zero_test().is_yes() {
        return Ok((Truth::Yes, difference.from));
    }
    let recurrence = difference.recurrence(forms.meter())?;
    let end = recurrence.reversible_from()?;
    let value = |n: i64| Ok(difference.value.substitute(&Symbol::Index, &n.into())?.zero_test());
    let window = (end - recurrence.order() as i64..end).map(value).collect::<Result<Vec<_>>>()?;
    Ok((Truth::all(window), end))
}

pub(super) fn check(
    workspace: &Workspace,
    claim: &Equation,
    order: Option<i64>,
) -> Result<Finding> {
    let (forms, points) = (Forms::new(workspace), Points { workspace, claim });
    let obstacle = match forms.sequence(claim.difference).and_then(|own| decide(forms, &own)) {
        Err(error) => obstacle(forms.meter(), error)?,
        Ok((_, from)) if from.saturating_sub(claim.from.unwrap_or(0).min(0)) > MAX_TESTED => {
            "it starts too late to decide".into()
        }
        Ok((Truth::Unknown, _)) => "its constants are not shown to be equal".into(),
        Ok((Truth::No, end)) => return points.refute(end),
        // A normal form may cancel a term that has no value, so it is checked against the values.
        Ok((Truth::Yes, from)) if points.refutation(from..from + 2, "")?.is_some() => {
            "its normal form misses a term".into()
        }
        Ok((Truth::Yes, from)) => return points.confirm(from, "equal normal forms"),
    };
    points.compare(order, &obstacle)
}
