//! The candidates for one more coefficient.

use super::names::value_name;
use super::probe::Probe;
use super::system::{Problem, State};
use crate::failure::optional;
use genfun_expr::graph::Id;
use genfun_expr::{Cause, Error, Expr, Result};
use genfun_series::{Rat, RatFun};
use itertools::Itertools;

/// How far one member may get ahead of the others, besides the order of the equations.
const MAX_LEAD: i64 = 8;
/// The terms of the working precision that lie beyond the next coefficient and its derivatives.
const SPARE_TERMS: i64 = 4;
/// The most even roots whose signs depend on one coefficient.
const MAX_SIGNS: usize = 4;

/// A state that may start a solution.
pub(super) struct Choice {
    pub state: State,
    /// Whether an equation has its last coefficient as a root. Otherwise later steps must bear it
    /// out.
    pub is_root: bool,
}

/// What the equations say about the next coefficients.
pub(super) enum Step {
    /// The possible states after a coefficient of the member at this place.
    Choices(usize, Vec<Choice>),
    /// They do not fix the next coefficient of the member at this place.
    Free(usize),
}

/// The first certain coefficient of a probe. Made-up values can fail where the true ones do not.
fn leading(probe: Probe, highest: i64) -> Result<Option<RatFun>> {
    Ok(optional(probe.leading(highest))?.flatten())
}

/// What must vanish for each function to have a series with rational coefficients.
fn argument_condition(equations: &Probe) -> Result<Option<RatFun>> {
    for (argument, centre) in &equations.problem.system.arguments {
        let probe = Probe { ids: vec![*argument], centre: centre.clone(), ..equations.clone() };
        if let Some(condition) = leading(probe, 0)?.filter(|f| f.as_constant().is_none()) {
            return Ok(Some(condition));
        }
    }
    Ok(None)
}

/// The candidates that generic values do not show. Where the leading term of a divisor vanishes,
/// the residual has another shape. And `sqrt(t^2)` is t on one side of 0 and -t on the other.
fn special_values(equations: &Probe) -> Result<Vec<Rat>> {
    let system = equations.problem.system;
    let (mut special, mut moving) = (Vec::new(), Vec::<Id>::new());
    for &divisor in &system.divisors {
        let lead = leading(Probe { ids: vec![divisor], ..equations.clone() }, i64::MAX)?;
        if let Some(lead) = lead.filter(|lead| lead.as_constant().is_none()) {
            special.extend(lead.num().rational_roots());
            moving.push(divisor);
        }
    }
    let signs =
        system.even_roots.iter().copied().filter(|root| moving.contains(&root.0)).collect_vec();
    if signs.len() > MAX_SIGNS {
        let message = format!("the signs of more than {MAX_SIGNS} roots depend on one coefficient");
        return Err(
            Error::unsupported(message).help("give the first coefficients as initial values")
        );
    }
    for flipped in signs.into_iter().powerset().skip(1) {
        let condition = leading(Probe { flipped, ..equations.clone() }, i64::MAX)?;
        special.extend(condition.iter().flat_map(|f| f.num().rational_roots()));
    }
    Ok(special)
}

/// The choices for the next coefficient of the one varied member, if the equations limit them.
fn choices(equations: Probe) -> Result<Option<Vec<Choice>>> {
    let (problem, state, place) = (equations.problem, equations.state, equations.varied[0]);
    let forced = if state.is_regular() { None } else { argument_condition(&equations)? };
    let is_forced = forced.is_some();
    let condition = if is_forced { forced } else { leading(equations.clone(), i64::MAX)? };
    let Some(condition) = condition else { return Ok(None) };
    let roots = condition.num().rational_roots();
    let special =
        if is_forced || state.is_regular() { Vec::new() } else { special_values(&equations)? };
    if roots.is_empty() && special.is_empty() && condition.num().degree() > 0 {
        let name = value_name(problem.member(place), state.prefixes[place].precision());
        let equation = Expr::polynomial(&condition.num().primitive(), "r");
        let message = format!(
            "no solution has rational coefficients: {name} would come from a root of {equation}"
        );
        let help = "scale the unknown or the variable so that the root is rational";
        return Err(Error::new(Cause::Irrational, message).help(help));
    }
    // Below the order of the equations, a derivative has yet to show how the coefficient enters.
    let is_settled = state.prefixes[place].precision() >= problem.system.order as i64;
    let has_degree_one = condition.as_poly().is_some_and(|p| p.degree() == 1);
    let is_linear = is_settled && has_degree_one && !is_forced && special.is_empty();
    let choice = |value: &Rat| Choice {
        state: state.extended(place, value, is_linear),
        is_root: roots.contains(value),
    };
    Ok(Some(roots.iter().chain(&special).sorted().dedup().map(choice).collect()))
}

/// What the equations say about the coefficients after a state.
pub(super) fn step(problem: Problem, state: &State) -> Result<Step> {
    let (system, order) = (problem.system, problem.system.order as i64);
    let len = |place: usize| state.prefixes[place].precision();
    let places = (0..system.members.len()).sorted_by_key(|&place| len(place));
    let places = places.filter(|&place| len(place) <= state.len() + order + MAX_LEAD).collect_vec();
    let only =
        |place: usize, state: State| Step::Choices(place, vec![Choice { state, is_root: true }]);
    for &place in &places {
        if let Some(given) = system.given[place].get(&len(place)) {
            return Ok(only(place, state.extended(place, given, false)));
        }
    }
    let terms = places.iter().map(|&place| len(place)).max().unwrap_or(0) + order + SPARE_TERMS;
    let probe = |varied| {
        let ids = system.equations.clone();
        Probe { problem, state, varied, ids, centre: Rat::zero(), flipped: Vec::new(), terms }
    };
    for varied in places.chunks(1) {
        if let Some(choices) = choices(probe(varied))? {
            return Ok(Step::Choices(varied[0], choices));
        }
    }
    let shortest = places.iter().copied().filter(|&place| len(place) == state.len()).collect_vec();
    for varied in [&shortest, &places].into_iter().dedup().filter(|varied| varied.len() > 1) {
        if let Some(values) = optional(probe(varied).jointly())?.flatten() {
            let extend =
                |next: State, (&place, value)| next.extended(place, value, len(place) >= order);
            return Ok(only(varied[0], varied.iter().zip(&values).fold(state.clone(), extend)));
        }
    }
    // A fault that does not depend on the made-up values shows with the known ones alone.
    let mut pass = problem.pass(&state.prefixes, terms);
    for &equation in &system.equations {
        if let Some(fault) = pass.series(equation).err().filter(|error| !error.needs_precision()) {
            return Err(fault);
        }
    }
    Ok(Step::Free(places[0]))
}
