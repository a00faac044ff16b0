//! Follows each candidate for a coefficient, and goes on only if exactly one leads to a solution.

use super::step::Step;
use super::{State, System};
use crate::Engine;
use genfun_expr::{Error, Result};
use itertools::Itertools;

/// How many coefficients of each member a candidate is followed for.
const LOOKAHEAD: usize = 12;

impl Engine<'_> {
    /// The state with at least one more coefficient.
    pub(super) fn search(&mut self, system: &System, state: &State) -> Result<State> {
        let (place, mut choices) = match self.step(system, state)? {
            Step::Choices(place, choices) => (place, choices),
            Step::Free(place) => return Err(self.missing_values(system, state, place)),
        };
        let (member, power) = (system.members[place], state.prefixes[place].precision());
        if choices.len() > 1 || choices.iter().any(|choice| !choice.1) {
            let depth = LOOKAHEAD * system.members.len();
            choices = choices
                .into_iter()
                .map(|choice| {
                    Ok(self.survives(system, &choice.0, choice.1, depth)?.then_some(choice))
                })
                .flatten_ok()
                .collect::<Result<_>>()?;
        }
        match choices.into_iter().exactly_one() {
            Ok(only) => Ok(only.0),
            Err(choices) => {
                let values = choices
                    .map(|choice| {
                        self.statement(member, power, &choice.0.prefixes[place].coeff(power))
                    })
                    .collect_vec();
                let Some(last) = values.last() else { return Err(self.no_solution(system, power)) };
                Err(Error::undefined(format!(
                    "the equation has several solutions: {}",
                    values.join(" or ")
                ))
                .help(format!("choose one by adding it, as in `; {last}`")))
            }
        }
    }

    /// Whether a state may start a solution.
    fn survives(
        &mut self,
        system: &System,
        state: &State,
        is_root: bool,
        depth: usize,
    ) -> Result<bool> {
        if state.is_regular() || depth == 0 {
            return Ok(is_root);
        }
        match self.step(system, state) {
            Ok(Step::Free(_)) => Ok(true),
            Ok(Step::Choices(_, choices)) => choices
                .iter()
                .map(|(next, is_root)| self.survives(system, next, *is_root, depth - 1))
                .process_results(|mut found| found.any(|alive| alive)),
            Err(error) if error.is_interruption() => Err(error),
            Err(_) => Ok(false),
        }
    }

    fn missing_values(&self, system: &System, state: &State, place: usize) -> Error {
        let power = state.prefixes[place].precision();
        // An equation of order r at an ordinary point needs all of its first r values.
        let last =
            if system.members.len() == 1 { power.max(system.order as i64 - 1) } else { power };
        let names = (power..=last)
            .filter(|power| !system.given[place].contains_key(power))
            .map(|power| self.value_name(system.members[place], power))
            .collect_vec();
        // Under a root or in a system, a value that is not found may be determined all the same.
        let is_plain = system.divisors.is_empty() && system.members.len() == 1;
        let example =
            names.iter().map(|name| format!("; {name} = {}", i32::from(!is_plain))).join("");
        let why = if is_plain {
            "the equation does not determine"
        } else {
            "the equations do not directly give"
        };
        let what = if names.len() == 1 { "an initial value is" } else { "initial values are" };
        Error::undefined(format!("{what} missing: {why} {}", names.join(" and ")))
            .help(format!("add what is missing, as in `{example}`"))
    }

    fn no_solution(&self, system: &System, power: i64) -> Error {
        let given = system
            .members
            .iter()
            .zip(&system.given)
            .flat_map(|(&member, given)| {
                given.iter().map(move |(power, value)| self.statement(member, *power, value))
            })
            .collect_vec();
        if given.is_empty() && !system.arguments.is_empty() {
            return Error::undefined("no power series solves the equation while each function in it has rational coefficients").help("check the equation, and cancel factors such as exp(A) that both sides have");
        } else if given.is_empty() {
            return Error::undefined(format!(
                "no power series solves the equation: no coefficient of {}^{power} fits",
                self.program.variable
            ))
            .help(
                "check the equation; a solution with a pole or a logarithm at 0 is out of reach",
            );
        }
        Error::undefined(format!(
            "the initial values contradict the equation: no power series solves it with {}",
            given.join(" and ")
        ))
        .help("change an initial value, or leave it out to see what the equation allows")
    }
}
