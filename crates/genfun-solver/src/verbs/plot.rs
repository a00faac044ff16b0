//! The values that a plot shows.

use super::Magnitude;
use super::asymptotics::expansion;
use crate::routes;
use crate::values::Values;
use crate::workspace::Workspace;
use genfun_expr::graph::{Id, Op};
use genfun_expr::{Error, Result};
use std::ops::RangeInclusive;

/// A rough value for each n of a range, where there is one.
type Magnitudes = Vec<Option<Magnitude>>;

/// The values of an expression in n. One that is undefined, or is not found to be a real number,
/// is a gap. If the latter goes for all, that is an error.
fn of_term(values: Values, term: Id, range: RangeInclusive<i64>) -> Result<Magnitudes> {
    let (mut found, mut fault) = (Vec::new(), None);
    for n in range {
        found.push(match values.constant_at(term, n) {
            Ok(value) => Magnitude::of_constant(&value),
            Err(error) if error.is_interruption() => return Err(error),
            Err(error) => {
                fault = if error.is_undefined() { fault } else { Some(error) };
                None
            }
        });
    }
    // A rational value here and there, such as log(1), does not make a plot.
    let gaps = found.iter().filter(|value| value.is_none()).count();
    match fault {
        Some(fault) if found.last().is_some_and(Option::is_none) && 2 * gaps > found.len() => {
            Err(fault)
        }
        _ => Ok(found),
    }
}

/// The coefficients of a series, or the values of an expression in n where it is defined.
pub fn magnitudes(workspace: &Workspace, id: Id, range: RangeInclusive<i64>) -> Result<Magnitudes> {
    let listed = routes::coefficients(workspace.functions(), id, *range.end(), false);
    let coefficients = match (listed, &workspace.context.graph[id].op) {
        (Err(error), Op::Generating(term)) if !error.is_interruption() => {
            return of_term(workspace.values(), *term, range);
        }
        (listed, _) => listed?,
    };
    let mut found = Vec::new();
    for (n, value) in coefficients.powers().zip(coefficients.values()) {
        workspace.context.meter.check()?;
        found.extend(range.contains(&n).then(|| Some(Magnitude::of(&value))));
    }
    Ok(found)
}

/// The values of an expression in n where it is defined and not 0.
pub fn divisor_magnitudes(
    workspace: &Workspace,
    id: Id,
    range: RangeInclusive<i64>,
) -> Result<Magnitudes> {
    let node = &workspace.context.graph[id];
    let term = match node.op {
        Op::Generating(term) => term,
        _ if !node.is_series => id,
        _ => {
            let error = Error::unsupported("the divisor must be an expression in n").at(node.span);
            return Err(error.help("write, for example, n log(n) or coeff(F, n)"));
        }
    };
    let values = of_term(workspace.values(), term, range)?;
    Ok(values.into_iter().map(|value| value.filter(|value| !value.is_zero())).collect())
}

/// The values of the asymptotic expansion, from n = 1 on.
pub fn expansion_magnitudes(
    workspace: &Workspace,
    id: Id,
    to: Option<&str>,
    range: RangeInclusive<i64>,
) -> Result<Magnitudes> {
    let expansion = expansion(workspace, id, to, None)?;
    let value_at = expansion.evaluator();
    let mut found = Vec::new();
    for n in range {
        workspace.context.meter.check()?;
        found.push(value_at(n).map(|(sign, log10)| Magnitude::new(sign, log10)));
    }
    Ok(found)
}
