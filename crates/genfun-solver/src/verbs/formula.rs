//! The verbs that give a closed form in z and a formula in n.

use crate::failure::optional;
use crate::read_back::{TESTED, least_valid};
use crate::workspace::Workspace;
use crate::{formulas, functions};
use genfun_expr::graph::{Id, Op};
use genfun_expr::{Error, Expr, Result};
use genfun_series::Rat;

/// The most values before the start of a formula.
const MAX_EXCEPTIONS: i64 = 200_000;
const HELP: &str = "formulas cover polylogarithms, rational functions, logarithms and first-order \
                    recurrences; `genfun series` lists the terms";

/// A formula for the coefficients.
pub struct Formula {
    /// An expression in n.
    pub expression: Expr,
    /// The least n, from 0 on, from which it holds.
    pub valid_from: i64,
    /// The powers below that, with their coefficients. One that is undefined is left out.
    pub before: Vec<(i64, Rat)>,
}

/// The closed form of a series.
pub fn closed_form(workspace: &Workspace, id: Id) -> Result<Expr> {
    functions::closed_form(workspace.functions(), id)
}

/// The formula for the coefficients of a series.
pub fn formula(workspace: &Workspace, id: Id) -> Result<Formula> {
    let (values, node) = (workspace.values(), &workspace.context.graph[id]);
    let lowest = match node.op {
        Op::Generating(_) => 0,
        _ => values.expand_known(id, 1)?.valuation().min(0),
    };
    let parts = match formulas::parts(workspace.functions(), id) {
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
    let coefficient = |n: i64| match node.op {
        Op::Generating(term) => values.number_at(term, n),
        _ => values.coefficient(id, n),
    };
    if !matches!(node.op, Op::Generating(_)) {
        values.expand(id, from + TESTED)?;
    }
    let expression = parts.into_expr()?;
    let expected = |n: i64| coefficient(n).map(Into::into);
    let Some(valid_from) = least_valid(&expression, from, workspace.context.meter, expected)?
    else {
        let message = "no formula is found: the one that was derived fails its check";
        return Err(Error::unsupported(message).help(HELP));
    };
    let mut before = Vec::new();
    for n in lowest..valid_from {
        before.extend(optional(coefficient(n))?.map(|value| (n, value)));
    }
    Ok(Formula { expression, valid_from, before })
}
