//! Claims that fall apart into claims without parameters.

use super::{Finding, Verdict, judge_over_rationals};
use crate::failure::optional;
use crate::forms::Separation;
use crate::patterns::split_error_terms;
use crate::workspace::Workspace;
use genfun_expr::graph::Op;
use genfun_expr::{Equation, Error, Expr, Result};
use genfun_series::Truth;
use genfun_symbolic::Symbolic;
use itertools::Itertools;

/// The claim that goes with each scalar. Each has all the error terms.
fn claims(separation: &mut Separation, claim: &Equation) -> Result<Vec<(Symbolic, Equation)>> {
    let (plain, errors) = split_error_terms(&separation.program.graph, claim)?;
    let (left, right) = (separation.parts(claim.left)?, separation.sum(&plain)?);
    let mut claims = Vec::new();
    for scalar in left.keys().chain(right.keys()).sorted().dedup() {
        let (left, right) = (separation.part(&left, scalar)?, separation.part(&right, scalar)?);
        let right = match errors[..] {
            [] => right,
            _ => separation.add(Op::Sum([&[right], &errors[..]].concat()))?,
        };
        if separation.program.is_symbolic(right) {
            return Err(Error::unsupported("an error term has a parameter"));
        }
        claims.push((scalar.clone(), separation.equation(left, right, claim)?));
    }
    Ok(claims)
}

/// A refutation of one part's expansion, as that of the whole.
fn refutation(scalar: &Symbolic, part: Finding) -> Result<Option<Finding>> {
    let (Some(mut mismatch), scalar) = (part.mismatch, scalar.to_expr("z")?) else {
        return Ok(None);
    };
    mismatch.term = mismatch.term.map(|term| Expr::product([scalar, term]));
    Ok(Some(Finding::refuted(mismatch, part.reason)))
}

/// The verdict, if all parts are proved or the expansion of one is wrong. Any other refutation is
/// left to the general routes, which find where the whole sides differ.
pub(super) fn check(
    workspace: &Workspace,
    claim: &Equation,
    order: Option<i64>,
) -> Result<Option<Finding>> {
    let node = &workspace.context.graph[claim.difference];
    let mut separation = Separation::new(workspace.general());
    let is_constant = !node.is_series && node.indices.is_empty();
    let Some(claims) = optional(claims(&mut separation, claim))?.filter(|_| !is_constant) else {
        return Ok(None);
    };
    let own = Workspace::new(&separation.program, workspace.context.meter);
    let may_refute = node.has_error_term
        && !node.is_series
        && claims.iter().all(|part| part.0.is_product_of_letters());
    let mut proof = Some(Finding::new(Truth::Yes, "equal parts for each parameter and constant"));
    for (scalar, part) in &claims {
        let found = judge_over_rationals(&own, part, order);
        match found.map(|found| (found.verdict(), found)) {
            Ok((Verdict::Proved, found)) => {
                proof
                    .iter_mut()
                    .for_each(|proof| proof.valid_from = proof.valid_from.max(found.valid_from));
            }
            Ok((Verdict::Refuted, found)) if may_refute => return refutation(scalar, found),
            _ if may_refute => proof = None,
            _ => return Ok(None),
        }
    }
    // A part that is a constant holds for every n.
    let is_sequence = !node.is_series && !node.has_error_term;
    let proof = proof.filter(|proof| !is_sequence || proof.valid_from.is_some());
    Ok(proof.map(|proof| super::asymptotic::without_range(&workspace.context, claim, proof)))
}
