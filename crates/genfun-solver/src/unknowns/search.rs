//! Follows each candidate for a coefficient, and goes on only if exactly one leads to a solution.

use super::names::{statement, value_name};
use super::step::{Choice, Step, step};
use super::system::{Problem, State};
use genfun_expr::{Cause, Error, Result};
use itertools::Itertools;

/// How many coefficients of each member a candidate is followed for.
const LOOKAHEAD: usize = 12;

/// The state with at least one more coefficient.
pub(super) fn search(problem: Problem, state: &State) -> Result<State> {
    let (place, choices) = match step(problem, state)? {
        Step::Choices(place, choices) => (place, choices),
        Step::Free(place) => return Err(missing_values(problem, state, place)),
    };
    let is_plain = matches!(choices[..], [Choice { is_root: true, .. }]);
    let mut alive = Vec::new();
    for choice in choices {
        if is_plain || survives(problem, &choice, LOOKAHEAD * state.prefixes.len())? {
            alive.push(choice.state);
        }
    }
    let power = state.prefixes[place].precision();
    if alive.len() <= 1 {
        return alive.pop().ok_or_else(|| no_solution(problem, power));
    }
    let describe =
        |next: &State| statement(problem.member(place), power, &next.prefixes[place].coeff(power));
    let values = alive.iter().map(describe).collect_vec();
    let help = format!("choose one by adding it, as in `; {}`", values[values.len() - 1]);
    Err(Error::undefined(format!("the equation has several solutions: {}", values.join(" or ")))
        .help(help))
}

/// Whether a choice may start a solution. One that cannot be followed any further may.
fn survives(problem: Problem, choice: &Choice, depth: usize) -> Result<bool> {
    if choice.state.is_regular() || depth == 0 {
        return Ok(choice.is_root);
    }
    match step(problem, &choice.state) {
        Ok(Step::Free(_)) => Ok(true),
        Ok(Step::Choices(_, choices)) => {
            let fates = choices.iter().map(|next| survives(problem, next, depth - 1));
            fates.process_results(|mut fates| fates.any(|alive| alive))
        }
        Err(error) if error.is_interruption() => Err(error),
        Err(error) => Ok(error.is_out_of_reach()),
    }
}

fn missing_values(problem: Problem, state: &State, place: usize) -> Error {
    let (system, power) = (problem.system, state.prefixes[place].precision());
    if system.named_power > power {
        let name = value_name(problem.member(place), power);
        return Error::unsupported(format!(
            "the equation gives {name} only through later coefficients"
        ))
        .help("put a number in the place of the later coefficient, and check it with a claim");
    }
    // An equation of order r at an ordinary point needs all of its first r values.
    let last = if system.members.len() == 1 { power.max(system.order as i64 - 1) } else { power };
    let missing = (power..=last).filter(|power| !system.given[place].contains_key(power));
    let names = missing.map(|power| value_name(problem.member(place), power)).collect_vec();
    // Under a root or in a system, a value that is not found may be determined all the same.
    let (why, suggestion) = if system.divisors.is_empty() && system.members.len() == 1 {
        ("the equation does not determine", 0)
    } else {
        ("the equations do not directly give", 1)
    };
    let what = if names.len() == 1 { "an initial value is" } else { "initial values are" };
    let example = names.iter().map(|name| format!("; {name} = {suggestion}")).join("");
    Error::new(Cause::MissingValue, format!("{what} missing: {why} {}", names.join(" and ")))
        .help(format!("add what is missing, as in `{example}`"))
}

fn no_solution(problem: Problem, power: i64) -> Error {
    let mut given = Vec::new();
    for (place, values) in problem.system.given.iter().enumerate() {
        given.extend(
            values.iter().map(|(&power, value)| statement(problem.member(place), power, value)),
        );
    }
    let given = given.join(" and ");
    if !given.is_empty() {
        let message = "the initial values contradict the equation: no power series solves it with";
        return Error::undefined(format!("{message} {given}"))
            .help("change an initial value, or leave it out to see what the equation allows");
    } else if !problem.system.arguments.is_empty() {
        let message = "no power series solves the equation while each function in it has \
                       rational coefficients";
        return Error::undefined(message)
            .help("check the equation, and cancel factors such as exp(A) that both sides have");
    }
    let z = problem.values.context.program.variable;
    Error::undefined(format!(
        "no power series solves the equation: no coefficient of {z}^{power} fits"
    ))
    .help("check the equation; for a solution with a pole, add a term such as `coeff(y, -1) = 1`")
}
