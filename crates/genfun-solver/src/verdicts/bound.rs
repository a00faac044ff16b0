//! Claims in n with one error term, whose parameters cannot be taken out.

use super::Finding;
use crate::failure::explain;
use crate::forms::Forms;
use crate::patterns;
use genfun_calculus::is_bounded;
use genfun_expr::graph::Op;
use genfun_expr::{Equation, Error, Result};
use genfun_symbolic::Symbol;

fn judge(forms: Forms, claim: &Equation) -> Result<Finding> {
    let graph = forms.graph();
    let nodes = patterns::below(graph, claim.difference, |id| graph[id].has_error_term);
    let is_single = nodes.filter(|&id| matches!(graph[id].op, Op::BigO(_))).count() == 1;
    let refusal = || Error::unsupported("with parameters, it needs one term O(...), on the right");
    if !is_single || graph[claim.left].has_error_term {
        return Err(refusal());
    }
    let difference = forms.with_error_term(claim.difference)?;
    let (size, rest) = difference
        .as_linear(&Symbol::Unknown(0))
        .filter(|own| own.0.has_few_zeros())
        .ok_or_else(refusal)?;
    let holds = is_bounded(&rest.over(&size)?, forms.meter())?;
    Ok(Finding::new(holds.into(), if holds { "equal expansions" } else { "different expansions" }))
}

pub(super) fn check(forms: Forms, claim: &Equation) -> Result<Finding> {
    let finding =
        judge(forms, claim).map_err(|error| explain("the claim cannot be judged", error))?;
    Ok(super::asymptotic::without_range(forms.general().context(), claim, finding))
}
