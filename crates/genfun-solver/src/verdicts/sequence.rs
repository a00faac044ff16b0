//! Exact claims in n.

use super::pointwise::{compare, extend_down, holds_at, refutation};
use super::{Finding, obstacle};
use crate::failure::optional;
use crate::functions::{Functions, scaled_function};
use crate::patterns;
use crate::read_back::least_valid;
use crate::sequences::{Axis, Order, Terms, constant_order};
use crate::tidy;
use crate::values::Values;
use genfun_expr::graph::{Id, Op};
use genfun_expr::{Cause, Equation, Error, Expr, Result};
use genfun_holonomic::Element;
use genfun_series::{Poly, Truth};

/// The most values that are tested one by one to finish a decision.
const MAX_TESTED: i64 = 20_000;
/// The highest order of a recurrence with constant coefficients that is used.
const MAX_ORDER: u64 = 2000;
/// The terms of each series in a claim that are expanded to show that it exists.
const PROBED_TERMS: i64 = 12;

/// Whether a difference is 0 from some n on. If it is not, it is not 0 for infinitely many n.
struct Decision {
    vanishes: Truth,
    from: i64,
    /// The normal form that the decision rests on, if it does not rest on a recurrence.
    form: Option<Terms>,
}

impl Decision {
    fn reason(&self) -> &'static str {
        match self.form {
            Some(_) if self.vanishes.is_yes() => "equal normal forms",
            Some(_) => "different normal forms",
            None => "a linear recurrence for the difference",
        }
    }
}

/// Fails if a series or a constant in an expression does not exist, which is bad input and no
/// mismatch.
fn check_operands(values: Values, id: Id) -> Result<()> {
    let graph = values.context.graph;
    let is_whole =
        |id: Id| graph[id].indices.is_empty() && !matches!(graph[id].op, Op::Generating(_));
    for operand in patterns::below(graph, id, |id| !is_whole(id)).filter(|&id| is_whole(id)) {
        let outcome = match graph[operand].is_series {
            true => values.expand_known(operand, PROBED_TERMS).map(drop),
            false => values.constant(operand).map(drop),
        };
        match outcome {
            Err(error) if error.cause == Cause::Irrational && !graph[operand].is_series => {}
            outcome => outcome?,
        }
    }
    Ok(())
}

/// A recurrence with polynomial coefficients, from an n past which it runs both ways.
fn polynomial_order(functions: Functions, id: Id) -> Result<Order> {
    let scaled = scaled_function(functions, &[(id, 1)], Axis::N)?;
    let recurrence = functions.tower().ode(&scaled.element)?.recurrence();
    let trailing = &recurrence.coeffs()[recurrence.order()];
    let roots = [trailing, &scaled.divisor].into_iter().flat_map(Poly::integer_roots);
    let from = roots
        .map(|root| root.saturating_add(1))
        .fold(recurrence.start().max(scaled.from), i64::max);
    Ok(Order { order: recurrence.order() as u64, from })
}

/// A sequence that obeys a recurrence of order r is 0 if it has r zeros in a row.
fn by_recurrence(functions: Functions, id: Id) -> Result<Option<Decision>> {
    let as_rational = |series: Id| functions.function::<Element>(series).ok()?.as_rational();
    let constant = constant_order(functions.sequences, id, Axis::N, &as_rational).ok();
    let found = constant
        .filter(|found| found.order <= MAX_ORDER)
        .or_else(|| polynomial_order(functions, id).ok());
    let Some(Order { order, from }) = found.filter(|found| found.from <= MAX_TESTED) else {
        return Ok(None);
    };
    // All values are found, since the recurrence says nothing about a sequence that lacks one.
    let values = (from..from + order as i64).map(|n| functions.values.constant_at(id, n));
    let values = values.collect::<Result<Vec<_>>>()?;
    let vanishes = Truth::all(values.iter().map(|value| value.zero_test()));
    Ok(Some(Decision { vanishes, from, form: None }))
}

fn decide(functions: Functions, id: Id) -> Result<Decision> {
    let undecided = || Error::undecided("its constants are not shown to be equal");
    let reason = match functions.sequences.lower(id, Axis::N) {
        Ok(form) => match form.zero_test() {
            Truth::Unknown => undecided(),
            vanishes => return Ok(Decision { vanishes, from: form.from, form: Some(form) }),
        },
        Err(reason) => reason,
    };
    match by_recurrence(functions, id)? {
        Some(Decision { vanishes: Truth::Unknown, .. }) => Err(undecided()),
        decision => decision.ok_or(reason),
    }
}

/// Whether the claim as it is written fails at the first even or odd n of the decision. A normal
/// form may cancel a term that has no value, so a proof is checked against the values.
fn fails_where_decided(values: Values, claim: &Equation, decision: &Decision) -> bool {
    let fails = |n: i64| holds_at(values, claim, n).is_ok_and(Truth::is_no);
    fails(decision.from) || fails(decision.from + 1)
}

/// The verdict on a claim that holds for large n.
fn confirm(values: Values, claim: &Equation, decision: &Decision, floor: i64) -> Result<Finding> {
    let valid_from =
        extend_down(decision.from, floor, |n| Ok(holds_at(values, claim, n)?.is_yes()))?;
    let Some(stated) = claim.from.filter(|&stated| stated < valid_from) else {
        let mut finding = Finding::new(decision.vanishes, decision.reason());
        finding.valid_from = Some(valid_from);
        return Ok(finding);
    };
    let reason = format!("it holds only from n = {valid_from} on");
    if let Some(mut finding) = refutation(values, claim, stated..valid_from, &reason)? {
        finding.valid_from = Some(valid_from);
        return Ok(finding);
    }
    let obstacle =
        format!("it is proved from n = {valid_from} on, and before that its constants only agree");
    let mut finding = Finding::unproved(&obstacle);
    (finding.valid_from, finding.compared_to) = (Some(stated), Some(valid_from));
    Ok(finding)
}

/// A normal form as a formula for a node, and the least n from which that holds.
fn with_range(values: Values, id: Id, form: &Terms) -> Result<Option<(Expr, i64)>> {
    let Some(formula) = optional(form.to_expr())?.filter(|_| form.from <= MAX_TESTED) else {
        return Ok(None);
    };
    let formula = tidy::formula(&formula);
    let from =
        least_valid(&formula, form.from, values.context.meter, |n| values.constant_at(id, n))?;
    Ok(from.map(|from| (formula, from)))
}

/// The verdict on a claim that fails for infinitely many n.
fn refute(functions: Functions, claim: &Equation, decision: &Decision) -> Result<Finding> {
    let values = functions.values;
    let formula = |id: Id, form: Option<&Terms>| with_range(values, id, form?).ok().flatten();
    let difference = formula(claim.difference, decision.form.as_ref());
    // Without a range, a mismatch counts only where the difference follows its form.
    let start =
        claim.from.unwrap_or(difference.as_ref().map_or(decision.from, |formula| formula.1));
    let searched = start..start.saturating_add(2 * MAX_TESTED);
    let Some(mut finding) = refutation(values, claim, searched, decision.reason())? else {
        return Err(Error::limit("the sides differ, but not within the values that can be tested")
            .help("state the claim for a range that starts later"));
    };
    let left = functions.sequences.lower(claim.left, Axis::N).ok();
    (finding.difference, finding.difference_from) = difference.unzip();
    (finding.corrected, finding.corrected_from) = formula(claim.left, left.as_ref()).unzip();
    Ok(finding)
}

pub(super) fn check(functions: Functions, claim: &Equation, order: Option<i64>) -> Result<Finding> {
    check_operands(functions.values, claim.difference)?;
    let floor = claim.from.unwrap_or(0).min(0);
    match decide(functions, claim.difference) {
        Err(error) => compare(functions, claim, order, &obstacle(functions.meter(), error)?),
        Ok(decision) if decision.from.saturating_sub(floor) > MAX_TESTED => {
            compare(functions, claim, order, "it starts too late to decide")
        }
        Ok(decision) if decision.vanishes.is_yes() => {
            if fails_where_decided(functions.values, claim, &decision) {
                return compare(functions, claim, order, "its normal form misses a term");
            }
            confirm(functions.values, claim, &decision, floor)
        }
        Ok(decision) => refute(functions, claim, &decision),
    }
}
