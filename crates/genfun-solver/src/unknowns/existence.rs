//! Whether the first coefficients of a solution go on to exactly one series.
//!
//! An equation can fail at any power: `z y' - 500 y = z^500` and `(y - 1)^2 = z^201` have no
//! solution. So a solution is first taken past every power at which that may happen.

use super::advance::{advance, substitute};
use super::algebraic::isolates_a_root;
use super::factor::zeros_of_factor;
use super::newton::singular_powers;
use super::system::{Problem, State};
use crate::failure::optional;
use genfun_expr::{Error, Result};
use genfun_series::Series;

/// The fewest coefficients that are solved for.
const LEAST_TERMS: i64 = 12;
/// How many coefficients a solution is followed for while nothing is certain about the later ones.
const SEARCHED_TERMS: i64 = 192;
/// The work after which that ends sooner.
const SEARCH_WORK: u64 = 1 << 27;
/// The highest power that a solution is taken to, unasked, to show that it exists.
const MAX_SINGULAR_POWER: i64 = 5000;

/// What is known about the coefficients that have not been computed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Existence {
    /// Each is fixed by the equations.
    Shown,
    /// Nothing. Every solution has the computed coefficients, but there may be none.
    Assumed,
}

/// What a state says about the later coefficients.
enum Outlook {
    /// Each is fixed by the equations.
    Certain,
    /// The equations may fail to fix the one at this power.
    SingularAt(i64),
    /// The equations name the one at this power.
    Named(i64),
    /// They come from linear equations, which may fail at any power.
    Open,
    /// They come from equations of a higher degree, which may have no root or two.
    Irregular,
    /// The first term of a divisor or of a radicand is not known yet.
    Vanishing,
}

/// The first coefficients of the solution, past all powers at which it is seen to be able to fail.
pub(super) fn start(problem: Problem) -> Result<(State, Existence)> {
    let (meter, past_given) = (problem.values.context.meter, problem.system.past_given());
    let mut state = State::empty(problem.system.members.len());
    let (mut goal, before) = (LEAST_TERMS.max(past_given + 6), meter.work());
    loop {
        state = advance(problem, state, goal)?;
        let len = state.len();
        let may_go_on = len < past_given + SEARCHED_TERMS && meter.work() - before < SEARCH_WORK;
        goal = match outlook(problem, &state)? {
            Outlook::Certain => return Ok((state, Existence::Shown)),
            Outlook::SingularAt(power @ ..=MAX_SINGULAR_POWER) => power + 2,
            Outlook::Named(power) => power.saturating_add(2),
            Outlook::SingularAt(power) => return Err(undetermined(problem, power)),
            Outlook::Open | Outlook::Irregular | Outlook::Vanishing if may_go_on => len + len / 2,
            Outlook::Open => return Ok((state, Existence::Assumed)),
            Outlook::Irregular | Outlook::Vanishing if is_polynomial_solution(problem, &state)? => {
                return Ok((state, Existence::Shown));
            }
            Outlook::Irregular => return Err(multiple_root(len)),
            Outlook::Vanishing => return Err(vanishing(len)),
        };
    }
}

fn undetermined(problem: Problem, power: i64) -> Error {
    let z = problem.values.context.program.variable;
    let message = format!(
        "the equation does not determine the coefficient of {z}^{power}, so it has no solution \
         or many"
    );
    Error::undefined(message).help("check the equation")
}

fn multiple_root(len: i64) -> Error {
    let message = format!(
        "it cannot be told whether the equation has one solution: each of its first {len} \
         coefficients is a multiple root"
    );
    Error::undecided(message).help("take repeated factors out of the equation")
}

fn vanishing(len: i64) -> Error {
    let message = format!(
        "no solution is found: the only candidate makes a divisor or a radicand vanish in all {len} \
         terms that were tried"
    );
    Error::undefined(message).help("check whether the equation has a meaning at its solution")
}

/// Whether the known terms solve the equations exactly.
fn is_polynomial_solution(problem: Problem, state: &State) -> Result<bool> {
    let mut pass = problem.pass(&[], state.len());
    let known = state.prefixes.iter().map(Series::known_part);
    pass.trial = problem.system.members.iter().copied().zip(known).collect();
    for &equation in &problem.system.equations {
        if !optional(pass.series(equation))?.is_some_and(|residual| residual.is_zero()) {
            return Ok(false);
        }
    }
    Ok(true)
}

fn outlook(problem: Problem, state: &State) -> Result<Outlook> {
    // Made-up values pass over a part that has no series, so the known terms are put in alone.
    let mut pass = problem.pass(&state.prefixes, state.len());
    for &equation in &problem.system.equations {
        match pass.series(equation) {
            Err(error) if error.needs_precision() => return Ok(Outlook::Vanishing),
            residual => residual?,
        };
    }
    let named = problem.system.named_power;
    if named >= state.len() {
        return Ok(Outlook::Named(named));
    } else if !state.is_regular() {
        let is_isolated = isolates_a_root(problem, state)?;
        return Ok(if is_isolated { Outlook::Certain } else { Outlook::Irregular });
    }
    // A linear equation for a coefficient fails only where its factor is 0.
    let mut singular = None;
    if problem.system.is_differential {
        singular = singular_powers(problem, state)?;
    }
    if singular.is_none() {
        let is_contraction = substitute(problem, state, state.len() + 1)?.is_some();
        singular = if is_contraction { Some(Vec::new()) } else { zeros_of_factor(problem, state)? };
    }
    Ok(match singular.as_deref() {
        None => Outlook::Open,
        Some([]) => Outlook::Certain,
        Some([first, ..]) => Outlook::SingularAt(*first),
    })
}
