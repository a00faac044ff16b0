//! Takes a solution to more coefficients, by the fastest method that applies.

use super::newton::newton;
use super::search::search;
use super::system::{Problem, State};
use crate::failure::optional;
use genfun_expr::Result;
use genfun_series::Series;

/// The state with at least `goal` coefficients of each member.
pub(super) fn advance(problem: Problem, mut state: State, goal: i64) -> Result<State> {
    while state.len() < goal {
        // A given value is tested by the single steps after it.
        let may_hurry = state.is_regular() && state.len() >= problem.system.past_given();
        let faster = if may_hurry { hurry(problem, &state, goal)? } else { None };
        state = match faster {
            Some(prefixes) => State { prefixes, ..state },
            None => search(problem, &state)?,
        };
    }
    Ok(state)
}

/// More coefficients than `state` has, by a method that gains several at a time or costs less.
fn hurry(problem: Problem, state: &State, goal: i64) -> Result<Option<Vec<Series>>> {
    if problem.system.is_differential
        && let Some(prefixes) = newton(problem, state, goal)?
    {
        return Ok(Some(prefixes));
    }
    substitute(problem, state, goal)
}

/// Puts the known terms into equations of the form `A = G(A)`, if that lengthens every member.
/// What G gives from a prefix with an error term is certain.
pub(super) fn substitute(
    problem: Problem,
    state: &State,
    goal: i64,
) -> Result<Option<Vec<Series>>> {
    let (len, places) = (state.len(), 0..state.prefixes.len());
    if places.clone().any(|place| problem.member(place).equation.left != problem.member(place).node)
    {
        return Ok(None);
    }
    let (reach, mut prefixes) = (goal.min(2 * len + 8), state.prefixes.clone());
    // One member may gain only once another has.
    for _ in places.clone() {
        for place in places.clone() {
            let right = problem.member(place).equation.right;
            let better = optional(problem.pass(&prefixes, reach + 2).series(right))?;
            if let Some(better) = better.filter(|new| new.precision() > prefixes[place].precision())
            {
                prefixes[place] = better.truncate(reach);
            }
        }
        if prefixes.iter().all(|prefix| prefix.precision() > len) {
            return Ok(Some(prefixes));
        }
    }
    Ok(None)
}
