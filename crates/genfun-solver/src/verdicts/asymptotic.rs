//! Claims with an error term or with irrational constants, by comparing expansions.

use super::{Finding, Mismatch};
use crate::context::Context;
use crate::evaluator::{Domain, Memo, evaluate};
use crate::failure::explain;
use crate::functions::Functions;
use crate::growth::of_expression;
use genfun_analytic::{Comparison, Constant, Difference, Expansion, Reach, Side, compare};
use genfun_expr::graph::{Graph, Id, Op};
use genfun_expr::{Equation, Error, Result};
use genfun_series::{Rat, Truth};

/// The domain of expansions whose stated error terms are kept apart from their own.
struct Sides<'r, 'a> {
    functions: Functions<'a>,
    reach: &'r Reach<'r>,
    memo: Memo<Side>,
}

impl<'a> Domain<'a> for Sides<'_, 'a> {
    type Value = Side;

    fn graph(&self) -> &'a Graph {
        self.functions.graph()
    }

    fn memo(&self) -> &Memo<Side> {
        &self.memo
    }

    fn lacks(&self, _: &str) -> Error {
        Error::unsupported("O(...) may only be added to, or multiplied by, other terms")
    }

    fn whole(&mut self, id: Id) -> Option<Result<Side>> {
        let graph = self.graph();
        match graph[id].op {
            _ if !graph[id].has_error_term => {
                Some(of_expression(self.functions, id, self.reach).map(Side::from))
            }
            Op::BigO(size) if !graph[size].has_error_term => Some(
                of_expression(self.functions, size, self.reach).and_then(|size| Side::big_o(&size)),
            ),
            _ => None,
        }
    }

    fn number(&mut self, value: &Rat) -> Result<Side> {
        Ok(Expansion::from(Constant::from(value.clone())).into())
    }

    fn add(&mut self, a: &Side, b: &Side) -> Result<Side> {
        a.add(b)
    }

    fn mul(&mut self, a: &Side, b: &Side) -> Result<Side> {
        a.mul(b)
    }

    fn power(&mut self, _: Id, _: Id) -> Result<Side> {
        Err(self.lacks("a power"))
    }
}

/// The finding for sides that differ. A claim about constants has no term to name.
fn refutation(found: &Difference, has_index: bool) -> Finding {
    let [left, right] = [&found.left, &found.right].map(|value| value.to_expr(None).ok());
    let term = found.term.to_expr(None).ok().filter(|_| has_index);
    let mut finding =
        Finding::refuted(Mismatch { at: None, term, left, right }, "different expansions");
    finding.is_rounding = found.is_rounding();
    finding.difference = found.difference.to_expr(None).ok();
    finding.corrected = found.corrected.to_expr(None).ok().filter(|_| !finding.is_rounding);
    finding
}

pub(super) fn check(functions: Functions, claim: &Equation) -> Result<Finding> {
    let sides = |reach: &Reach| {
        let mut domain = Sides { functions, reach, memo: Memo::default() };
        Ok([evaluate(&mut domain, claim.left)?, evaluate(&mut domain, claim.right)?])
    };
    let comparison = compare(sides).map_err(|mut error| {
        let help = "state it exactly, or see what `genfun asymptotics` gives";
        error.help.get_or_insert_with(|| help.into());
        explain("the claim cannot be judged", error)
    })?;
    let node = &functions.graph()[claim.difference];
    let finding = match comparison {
        Comparison::Equal if node.has_error_term => Finding::new(Truth::Yes, "equal expansions"),
        Comparison::Equal => Finding::new(Truth::Yes, "equal constants"),
        Comparison::Close => Finding::unproved(
            "the constants of both sides agree to more than 50 digits, and are not shown to be \
             equal",
        ),
        Comparison::Different(found) => refutation(&found, !node.indices.is_empty()),
    };
    Ok(without_range(functions.values.context, claim, finding))
}

/// Says that the range of a claim with an error term is not checked.
pub(super) fn without_range(context: &Context, claim: &Equation, mut finding: Finding) -> Finding {
    if context.graph[claim.difference].has_error_term
        && let Some(from) = claim.from
    {
        let note = format!(
            "a claim with O(...) speaks of large n only, \
             so `for n >= {from}` is not checked"
        );
        finding.reason = format!("{}; {note}", finding.reason);
        // The text of a proved claim does not show its reason.
        context.note(note);
    }
    finding
}
