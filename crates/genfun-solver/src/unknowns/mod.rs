//! Series and sequences that equations define.
//!
//! The first coefficients of a series are found one by one, which shows whether the solution is
//! unique. Once each follows from a linear equation, Newton's iteration or substitution takes over.

mod advance;
mod algebraic;
mod existence;
mod factor;
mod implicit;
mod names;
mod newton;
mod place;
mod probe;
mod recurrence;
mod search;
mod step;
mod system;

pub(crate) use names::{given, group, reachable, value_name};
pub(crate) use place::Place;
pub(crate) use recurrence::lead;

use crate::values::Values;
use existence::Existence;
use genfun_expr::{Error, Result};
use genfun_series::Series;
use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;
use system::{Problem, State, System};

/// A system and how far it is solved.
#[derive(Clone)]
struct Solution {
    system: Rc<System>,
    state: State,
    existence: Existence,
}

/// What this layer keeps from one question to the next.
#[derive(Default)]
pub(crate) struct Cache {
    /// By the first member of each system. There is none while it is being solved.
    solutions: RefCell<HashMap<usize, Option<Solution>>>,
    sequences: RefCell<HashMap<usize, recurrence::Terms>>,
}

/// Solves for unknowns.
#[derive(Clone, Copy)]
pub(crate) struct Unknowns<'a> {
    values: Values<'a>,
    cache: &'a Cache,
}

impl<'a> Unknowns<'a> {
    pub fn new(values: Values<'a>, cache: &'a Cache) -> Self {
        Unknowns { values, cache }
    }

    fn first_member(self, unknown: usize) -> usize {
        group(self.values.context.program, unknown)[0]
    }

    /// Whether an unknown is in the middle of being solved for.
    pub fn is_busy(self, unknown: usize) -> bool {
        self.cache.sequences.borrow().get(&unknown).is_some_and(|terms| terms.busy)
            || matches!(self.cache.solutions.borrow().get(&self.first_member(unknown)), Some(None))
    }

    /// Whether an unknown has been solved for as far as it was needed, and it is not shown that
    /// the later coefficients can be fitted.
    pub fn is_only_assumed(self, unknown: usize) -> bool {
        let solutions = self.cache.solutions.borrow();
        let solution = solutions.get(&self.first_member(unknown)).and_then(Option::as_ref);
        solution.is_some_and(|solution| solution.existence == Existence::Assumed)
    }

    /// The first `terms` coefficients of an unknown.
    pub fn solution(self, unknown: usize, terms: usize) -> Result<Series> {
        let program = self.values.context.program;
        let own = &program.unknowns[unknown];
        if own.is_sequence {
            return self.sequence_series(unknown, terms);
        }
        let members = group(program, unknown);
        let (first, place) = (members[0], members.partition_point(|&member| member < unknown));
        if members.iter().any(|&member| program.unknowns[member].is_sequence) || self.is_busy(first)
        {
            let message =
                format!("`{}` is defined through itself in a way that cannot be solved", own.name);
            let help = "keep equations for series apart from recurrences and from initial values";
            return Err(Error::unsupported(message).at(own.equation.span).help(help));
        }
        if members.iter().any(|&member| !program.unknowns[member].elsewhere.is_empty()) {
            let error = Error::unsupported("this needs the initial values at 0");
            return Err(error.at(own.equation.span));
        }
        let known = self.cache.solutions.borrow_mut().insert(first, None).flatten();
        let result = self.extend(known, members, terms as i64);
        let mut solutions = self.cache.solutions.borrow_mut();
        solutions.remove(&first);
        let solution = result.map_err(|error| error.at(own.equation.span))?;
        let series = solution.state.prefixes[place].truncate(terms as i64);
        solutions.insert(first, Some(solution));
        Ok(series)
    }

    fn extend(self, known: Option<Solution>, members: Vec<usize>, terms: i64) -> Result<Solution> {
        let Solution { system, state, existence } = match known {
            Some(known) => known,
            None => {
                let system = Rc::new(System::new(self.values, members)?);
                let (state, existence) = existence::start(Problem::new(self.values, &system))?;
                if existence == Existence::Assumed {
                    let name = &self.values.context.program.unknowns[system.members[0]].name;
                    self.values.context.note(format!(
                        "the equation for {name} is solved as far as it is needed; that the later \
                         coefficients can be fitted is not shown"
                    ));
                }
                Solution { system, state, existence }
            }
        };
        let state = advance::advance(Problem::new(self.values, &system), state, terms)?;
        Ok(Solution { system, state, existence })
    }
}
