//! The series of an unknown, by the first method that applies to its equation.

use super::{General, Walk, branches, frobenius, undetermined};
use crate::evaluator::Bindings;
use crate::failure::optional;
use crate::unknowns::group;
use genfun_calculus::jet;
use genfun_expr::{Cause, Error, Result};
use genfun_series::Rat;
use genfun_symbolic::{Puiseux, Symbol, Symbolic};
use std::collections::BTreeMap;

/// Up to this many terms, no shorter way than undetermined coefficients is looked for.
const FIRST_TERMS: usize = 8;
/// So many terms are found to tell which root of an algebraic equation is the solution.
const TELLING_TERMS: usize = 3;

/// What is known of an unknown series.
#[derive(Clone)]
pub(super) enum Solution {
    Busy,
    /// Its terms, at least as far as a window of this width has them.
    Found(usize, Puiseux),
}

/// The given coefficients of an unknown, by their powers.
pub(crate) fn given_values(general: General, unknown: usize) -> Result<BTreeMap<Rat, Symbolic>> {
    let (own, mut given) = (&general.context().program.unknowns[unknown], BTreeMap::new());
    let natural = own.initial.iter().map(|initial| (Rat::from(initial.power), initial.value));
    for (power, id) in natural.chain(own.branch.iter().cloned()) {
        let value = general.value(id)?;
        let other = given.insert(power, value.clone());
        if other.is_some_and(|other: Symbolic| !(other - value).zero_test().is_yes()) {
            let error = Error::undefined("two initial values contradict each other");
            return Err(error.at(general.graph()[id].span).help("keep one of them"));
        }
    }
    Ok(given)
}

fn without_series(reason: Error) -> Error {
    if !reason.is_out_of_reach() {
        return reason;
    }
    let message = format!("values away from 0 give no series at 0 here: {reason}");
    let help = "give the values at 0, or ask `genfun solve` or `genfun value`";
    Error { message, ..reason }.help(help)
}

impl General<'_> {
    /// The equation of one unknown, as an expression in z and its [`jet`]s that is 0.
    pub fn differential_equation(self, unknown: usize) -> Result<Symbolic> {
        let program = self.context().program;
        if program.unknowns[unknown].is_sequence || group(program, unknown).len() > 1 {
            return Err(Error::unsupported("this is not one equation for one series"));
        }
        let mut walk = Walk::new(self, 1, Bindings::default());
        walk.closed_trial.insert(unknown, jet(0));
        Ok(walk.exact(program.unknowns[unknown].equation.difference)?.numerator())
    }

    /// The series of an unknown, as far as a window of this width has it.
    pub(super) fn solution(self, unknown: usize, width: usize) -> Result<Puiseux> {
        let own = &self.context().program.unknowns[unknown];
        if own.is_sequence {
            return self.sequence_series(unknown, width as i64);
        }
        let known = self.cache.solutions.borrow().get(&unknown).cloned();
        match known {
            Some(Solution::Found(reached, series)) if reached >= width => return Ok(series),
            Some(Solution::Busy) => {
                let message = format!("`{}` is needed while it is being solved for", own.name);
                return Err(Error::new(Cause::Circular, message));
            }
            _ => self.cache.solutions.borrow_mut().insert(unknown, Solution::Busy),
        };
        let found = self.solve(unknown, width);
        let mut solutions = self.cache.solutions.borrow_mut();
        solutions.remove(&unknown);
        let series = found.map_err(|error| error.at(own.equation.span))?;
        solutions.insert(unknown, Solution::Found(width, series.clone()));
        Ok(series)
    }

    /// A power series if there is one and no other branch is asked for, and else a branch of an
    /// algebraic equation or a solution at a regular singular point.
    fn solve(self, unknown: usize, width: usize) -> Result<Puiseux> {
        let own = &self.context().program.unknowns[unknown];
        if self.is_fixed_elsewhere(unknown) {
            let form = self.solution_near_zero(unknown).map_err(without_series)?;
            return form.series_through(&(width - 1).into(), self.meter()).map_err(without_series);
        }
        let reason = match self.power_series(unknown, width) {
            Err(error) if !error.is_interruption() => error,
            result => return result,
        };
        let Some(equation) = optional(self.differential_equation(unknown))? else {
            return Err(reason);
        };
        let given = given_values(self, unknown)?;
        let found = match super::walk::open_letters(&equation)[..] {
            [Symbol::Unknown(0)] => branches::solve(self, &own.name, &equation, &given, width),
            _ => frobenius::solve(self, &own.name, &equation, &given, width),
        };
        found?.ok_or(reason)
    }

    fn power_series(self, unknown: usize, width: usize) -> Result<Puiseux> {
        let own = &self.context().program.unknowns[unknown];
        if !own.branch.is_empty() {
            return Err(Error::unsupported(
                "a branch can be chosen only for an algebraic equation, or for a linear \
                 differential equation with a regular singular point",
            ));
        }
        // The rational solver looks further ahead, so its refusals stand for rational solutions.
        if !self.is_symbolic(own.node) {
            match self.values.expand(own.node, width as i64) {
                Err(error) if matches!(error.cause, Cause::Irrational | Cause::NoSeries) => {}
                Err(error) if error.cause == Cause::IllPosed => {
                    let start =
                        optional(undetermined::solve(self, unknown, 1))?.unwrap_or_default();
                    if start.terms().iter().all(|term| term.1.as_rational().is_some()) {
                        return Err(error);
                    }
                }
                result => return result.map(|series| Puiseux::from(&series)),
            }
        }
        if width > FIRST_TERMS
            && let Some(root) = optional(self.as_radical(unknown))?.flatten()
        {
            return root.series_through(&(width - 1).into(), self.meter());
        }
        undetermined::solve(self, unknown, width)
    }

    /// The solution of an algebraic equation in radicals, if only one root starts as it does.
    fn as_radical(self, unknown: usize) -> Result<Option<Symbolic>> {
        self.radical_like(unknown, &undetermined::solve(self, unknown, TELLING_TERMS)?)
    }

    /// The only root of an algebraic equation that has these first terms, if it is in radicals.
    pub fn radical_like(self, unknown: usize, start: &Puiseux) -> Result<Option<Symbolic>> {
        let equation = self.differential_equation(unknown)?;
        if super::walk::open_letters(&equation) != [Symbol::Unknown(0)] {
            return Ok(None);
        }
        let roots = equation.roots(&Symbol::Unknown(0))?;
        let power = start.precision().cloned().unwrap_or_else(|| FIRST_TERMS.into());
        let mut matching = Vec::new();
        for (root, _) in roots.found {
            let Some(series) = optional(root.series_through(&power, self.meter()))? else {
                continue;
            };
            if series.sub(start).terms().iter().all(|term| term.1.zero_test().is_yes()) {
                matching.push(root);
            }
        }
        Ok(matching.pop().filter(|_| matching.is_empty() && !roots.has_others))
    }
}
