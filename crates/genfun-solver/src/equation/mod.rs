//! Series and sequences that equations define.
//!
//! The first coefficients of a series are found one by one, which shows whether the solution is
//! unique. Once each follows from a linear equation, Newton's iteration or substitution takes over.

mod newton;
mod recurrence;
mod search;
mod step;

pub(crate) use recurrence::Sequence;

use crate::Engine;
use crate::eval::Pass;
use genfun_expr::graph::{Id, Op};
use genfun_expr::{Error, Result};
use genfun_series::{Rat, Series};
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

/// The fewest coefficients that are solved for, so that low orders get the same refusals.
const LEAST_TERMS: i64 = 12;
/// The same, for equations whose coefficients do not yet follow from linear equations.
const IRREGULAR_TERMS: i64 = 32;

/// Unknown series whose equations name each other.
struct System {
    members: Vec<usize>,
    /// Left minus right, for each member.
    equations: Vec<Id>,
    /// The given coefficients of each member.
    given: Vec<BTreeMap<i64, Rat>>,
    /// The bases of negative and fractional powers that depend on the members.
    divisors: Vec<Id>,
    /// Arguments that depend on the members, with the constant term that their function needs.
    arguments: Vec<(Id, Rat)>,
    /// The highest derivative of a member.
    order: usize,
    /// Whether the equations are functions of z, the members and their derivatives.
    is_differential: bool,
}

/// The known coefficients of each member of a system.
#[derive(Clone)]
struct State {
    prefixes: Vec<Series>,
    /// For how many steps in a row a coefficient came from a linear equation, with no other choice.
    linear_steps: usize,
}

impl State {
    fn len(&self) -> i64 {
        self.prefixes.iter().map(Series::precision).min().unwrap_or(0)
    }

    fn is_regular(&self) -> bool {
        self.linear_steps >= 3 * self.prefixes.len()
    }
}

/// A system and how far it is solved. It is kept under its first member.
pub(crate) struct Solution(Rc<System>, State);

impl<'p> Engine<'p> {
    /// The unknowns that the equation of `unknown` leads to, directly or not.
    fn reachable(&self, unknown: usize) -> BTreeSet<usize> {
        let (mut seen, mut pending) = (BTreeSet::new(), vec![unknown]);
        while let Some(next) = pending.pop() {
            pending.extend(
                self.graph[self.program.unknowns[next].equation.difference]
                    .unknowns
                    .iter()
                    .filter(|&&other| seen.insert(other)),
            );
        }
        seen
    }

    /// The unknowns that must be solved together with this one, and itself.
    pub(crate) fn group(&self, unknown: usize) -> Vec<usize> {
        self.reachable(unknown)
            .into_iter()
            .chain([unknown])
            .filter(|&other| other == unknown || self.reachable(other).contains(&unknown))
            .collect::<BTreeSet<_>>()
            .into_iter()
            .collect()
    }

    /// The given coefficients of an unknown.
    pub(crate) fn given(&mut self, unknown: usize) -> Result<BTreeMap<i64, Rat>> {
        let mut given = BTreeMap::new();
        for initial in &self.program.unknowns[unknown].initial {
            let value = self.value(initial.value, &[])?;
            if let Some(other) =
                given.insert(initial.power as i64, value.clone()).filter(|other| *other != value)
            {
                let [first, second] = [other, value]
                    .map(|value| self.statement(unknown, initial.power as i64, &value));
                return Err(Error::undefined(format!(
                    "the initial values {first} and {second} contradict each other"
                ))
                .at(initial.span)
                .help("keep one of them"));
            }
        }
        Ok(given)
    }

    /// The text that gives a coefficient of an unknown.
    fn statement(&self, unknown: usize, power: i64, value: &Rat) -> String {
        let unknown = &self.program.unknowns[unknown];
        match unknown.is_sequence {
            true => format!("{}({power}) = {value}", unknown.name),
            false => genfun_expr::print::Style::Text.program(&[genfun_holonomic::initial_value(
                &unknown.name,
                power as usize,
                value.clone(),
            )]),
        }
    }

    /// The left side of [`Engine::statement`].
    fn value_name(&self, unknown: usize, power: i64) -> String {
        self.statement(unknown, power, &Rat::zero()).trim_end_matches(" = 0").into()
    }

    fn system(&mut self, members: Vec<usize>) -> Result<System> {
        let equations: Vec<Id> = members
            .iter()
            .map(|&member| self.program.unknowns[member].equation.difference)
            .collect();
        let given = members.iter().map(|&member| self.given(member)).collect::<Result<_>>()?;
        let mut system = System {
            members,
            equations,
            given,
            divisors: Vec::new(),
            arguments: Vec::new(),
            order: 0,
            is_differential: true,
        };
        let mut orders = BTreeMap::new();
        for equation in system.equations.clone() {
            system.order = self.survey(equation, &mut system, &mut orders).max(system.order);
        }
        Ok(system)
    }

    /// Notes how the members occur below a node, and gives their highest derivative there.
    fn survey(&self, id: Id, system: &mut System, orders: &mut BTreeMap<Id, usize>) -> usize {
        let node = &self.graph[id];
        if !node.unknowns.iter().any(|unknown| system.members.contains(unknown)) {
            return 0;
        } else if let Some(&order) = orders.get(&id) {
            return order;
        }
        let below = node
            .op
            .operands()
            .into_iter()
            .map(|operand| self.survey(operand, system, orders))
            .max()
            .unwrap_or(0);
        let is_watched = |id: Id| {
            self.graph[id].indices.is_empty()
                && self.graph[id].unknowns.iter().any(|unknown| system.members.contains(unknown))
        };
        match node.op {
            Op::Power(base, exponent) if is_watched(base) && self.graph[exponent].is_series => {
                system.arguments.push((base, Rat::one()))
            }
            Op::Power(base, exponent)
                if is_watched(base)
                    && self.graph.number(exponent).is_none_or(|exponent| {
                        exponent.is_negative() || !exponent.is_integer()
                    }) =>
            {
                system.divisors.push(base)
            }
            Op::Elementary(function, argument) if is_watched(argument) => {
                system.arguments.push((argument, function.centre()))
            }
            Op::Polylog(_, argument) | Op::Compose(_, argument) | Op::Revert(argument)
                if is_watched(argument) =>
            {
                system.arguments.push((argument, Rat::zero()))
            }
            _ => {}
        }
        let outer_is_known = matches!(node.op, Op::Compose(outer, _) if !self.graph[outer].unknowns.iter().any(|unknown| system.members.contains(unknown)));
        system.is_differential &= outer_is_known
            || matches!(
                node.op,
                Op::Unknown(_)
                    | Op::Sum(_)
                    | Op::Product(_)
                    | Op::Power(..)
                    | Op::Elementary(..)
                    | Op::Polylog(..)
                    | Op::Derivative(_)
                    | Op::Big(_)
            );
        *orders.entry(id).or_insert(below + usize::from(matches!(node.op, Op::Derivative(_))))
    }

    /// Whether an unknown is in the middle of being solved for.
    pub(crate) fn is_busy(&self, unknown: usize) -> bool {
        self.sequences.get(&unknown).is_some_and(|sequence| sequence.busy)
            || matches!(self.solutions.get(&self.group(unknown)[0]), Some(None))
    }

    /// The first `terms` coefficients of an unknown.
    pub(crate) fn solution(&mut self, unknown: usize, terms: usize) -> Result<Series> {
        let own = &self.program.unknowns[unknown];
        if own.is_sequence {
            return self.sequence_series(unknown, terms);
        }
        let members = self.group(unknown);
        let (first, place) =
            (members[0], members.iter().position(|&member| member == unknown).unwrap_or(0));
        let circular = || {
            Error::unsupported(format!(
                "`{}` is defined through itself in a way that cannot be solved",
                own.name
            ))
            .at(own.equation.span)
            .help("keep equations for series apart from recurrences and from initial values")
        };
        if members.iter().any(|&member| self.program.unknowns[member].is_sequence) {
            return Err(circular());
        }
        let known = self
            .solutions
            .insert(first, None)
            .map(|entry| entry.ok_or_else(circular))
            .transpose()?;
        let solve = |engine: &mut Self| {
            let Solution(system, state) = match known {
                Some(known) => known,
                None => Solution(
                    Rc::new(engine.system(members.clone())?),
                    State { prefixes: vec![Series::unknown(0); members.len()], linear_steps: 0 },
                ),
            };
            let state = engine
                .extend(&system, state, terms as i64)
                .map_err(|error| error.at(own.equation.span))?;
            Ok::<_, Error>(Solution(system, state))
        };
        let result = solve(self);
        self.solutions.remove(&first);
        let series = result
            .as_ref()
            .map(|solution| solution.1.prefixes[place].truncate(terms as i64))
            .map_err(Error::clone);
        self.solutions.extend(result.ok().map(|solution| (first, Some(solution))));
        series
    }

    fn extend(&mut self, system: &System, mut state: State, terms: i64) -> Result<State> {
        // A given value is tested by the steps after it.
        let past_given = system
            .given
            .iter()
            .filter_map(|given| given.keys().next_back())
            .max()
            .map_or(0, |last| last + 2);
        let mut goal = terms.max(LEAST_TERMS).max(past_given + 6);
        while state.len() < goal || (!state.is_regular() && state.len() < IRREGULAR_TERMS) {
            let faster = if state.is_regular() && state.len() >= past_given {
                self.accelerate(system, &state, &mut goal)?
            } else {
                None
            };
            state = match faster {
                Some(prefixes) => State { prefixes, ..state },
                None => self.search(system, &state)?,
            };
        }
        Ok(state)
    }

    /// More coefficients than `state` has, by a method that gains several at a time or costs less.
    fn accelerate(
        &mut self,
        system: &System,
        state: &State,
        goal: &mut i64,
    ) -> Result<Option<Vec<Series>>> {
        let len = state.len();
        if system.is_differential
            && let Some(prefixes) = self.newton(system, &state.prefixes, goal)?
        {
            return Ok(Some(prefixes));
        }
        // What the right side of `A = G(A)` gives from a prefix with an error term is certain.
        let mut prefixes = state.prefixes.clone();
        for (place, &member) in system.members.iter().enumerate() {
            let own = &self.program.unknowns[member];
            if own.equation.left != own.node {
                return Ok(None);
            }
            let reach = (*goal).min(2 * len + 8);
            match self
                .series(own.equation.right, &mut self.trial_pass(system, &prefixes, reach + 2))
            {
                Ok(better) if better.precision() > prefixes[place].precision() => {
                    prefixes[place] = better.truncate(reach)
                }
                Err(error) if error.is_interruption() => return Err(error),
                _ => {}
            }
        }
        Ok(prefixes.iter().all(|prefix| prefix.precision() > len).then_some(prefixes))
    }

    fn trial_pass(&self, system: &System, trial: &[Series], terms: i64) -> Pass<'p> {
        let mut pass = Pass::new(self.budget(terms as usize), &[]);
        pass.trial = system
            .members
            .iter()
            .copied()
            .zip(trial.iter().map(|series| series.truncate(terms)))
            .collect();
        pass
    }

    /// The nodes with made-up polynomials in the place of the members.
    fn residuals(
        &mut self,
        system: &System,
        ids: &[Id],
        trial: &[Series],
        terms: i64,
    ) -> Result<Vec<Series>> {
        self.take_steps(16)?;
        let mut pass = self.trial_pass(system, trial, terms);
        pass.made_up = true;
        ids.iter().map(|&id| self.series(id, &mut pass)).collect()
    }
}
