//! Reads printed results, as expressions and as values.

use crate::evaluator::Bindings;
use crate::failure::optional;
use crate::general::{ClosedForms, Walk};
use crate::read_back::TESTED;
use crate::workspace::{Workspace, with_target};
use genfun_calculus::Eventual;
use genfun_expr::graph::Id;
use genfun_expr::{Error, Expr, Program, Result};
use genfun_symbolic::Symbolic;

/// Has no closed forms, so that a result which prints its input back is not solved again.
struct AsWritten;

impl ClosedForms for AsWritten {
    fn closed_form(&self, _: Id) -> Result<Symbolic> {
        Err(Error::unsupported("this part has no closed form"))
    }
}

/// Reads a result, and gives its node to `read` in a workspace of its own.
pub(super) fn with_result<T>(
    workspace: &Workspace,
    result: &Expr,
    read: impl FnOnce(&Workspace, Id) -> Result<T>,
) -> Result<T> {
    let names = workspace.context.program.parameters.iter().filter(|name| result.mentions(name));
    let declared: String = names.map(|name| format!("param {name}; ")).collect();
    let program =
        Program::parse_in(&format!("{declared}{result}"), workspace.context.program.variable);
    let outcome = program.and_then(|program| with_target(&program, workspace.context.meter, read));
    outcome.map_err(|error| Error { span: None, ..error })
}

/// The expression of a result of the rational routes, and an n from which it has a value.
pub(super) fn expression_of(workspace: &Workspace, result: &Expr) -> Result<Eventual> {
    with_result(workspace, result, |reader, id| {
        let mut walk = Walk::new(reader.general_with(&AsWritten), 1, Bindings::default());
        Ok(Eventual { value: walk.exact(id)?, from: walk.range.from })
    })
}

/// The least n, from 0 on, from which a formula with parameters has the values that `expected`
/// gives. It was derived for `n >= from`, and there is no result if it fails there.
pub(crate) fn least_valid(
    workspace: &Workspace,
    formula: &Expr,
    from: i64,
    expected: impl Fn(i64) -> Result<Symbolic>,
) -> Result<Option<i64>> {
    let valid_from = with_result(workspace, formula, |reader, term| {
        for n in (0..from.max(0) + TESTED).rev() {
            let difference =
                reader.general().value_at(term, n).and_then(|own| Ok(own - expected(n)?));
            if !optional(difference)?.is_some_and(|difference| difference.zero_test().is_yes()) {
                return Ok(n + 1);
            }
        }
        Ok(0)
    })?;
    Ok((valid_from <= from.max(0)).then_some(valid_from))
}
