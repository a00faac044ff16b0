//! Differential equations with their conditions, as problems for `genfun-ode`.

use super::{General, Walk};
use crate::evaluator::Bindings;
use crate::unknowns::{group, reachable};
use genfun_expr::graph::Id;
use genfun_expr::{Error, Result, Unknown};
use genfun_ode::{Condition, Problem, derivative_letter};
use genfun_series::Int;
use genfun_symbolic::{Symbol, Symbolic};
use itertools::Itertools;
use std::collections::{BTreeMap, BTreeSet};

/// Without conditions, the variable stays just above the first of these at which all is real.
const HOMES: [i64; 7] = [0, 1, 2, -1, -2, 10, -10];

/// Expressions that stand for unknowns, by their places.
pub(crate) type StandIns = BTreeMap<usize, Symbolic>;

/// The letters of the members of a problem.
pub(super) fn letters(members: &[usize]) -> StandIns {
    let letter = |(place, &member)| (member, Symbolic::symbol(&derivative_letter(place, 0)));
    members.iter().enumerate().map(letter).collect()
}

/// The least point. One that has a parameter counts only if all have.
fn least_point(conditions: &[Condition]) -> Option<Symbolic> {
    let points = conditions.iter().map(|own| &own.point).sorted_by_key(|own| !own.is_constant());
    let is_below = |a: &Symbolic, b: &Symbolic| (a - b).sign().is_some_and(|sign| sign.is_lt());
    points.reduce(|least, other| if is_below(other, least) { other } else { least }).cloned()
}

impl<'a> General<'a> {
    pub(super) fn unknown(self, unknown: usize) -> &'a Unknown {
        &self.context().program.unknowns[unknown]
    }

    /// The highest derivative of an unknown in the equations of these.
    pub(super) fn order_among(self, members: &[usize], unknown: usize) -> usize {
        let program = self.context().program;
        let order = |&own: &usize| program.order_in(self.unknown(own).equation.difference, unknown);
        members.iter().map(order).max().unwrap_or(0)
    }

    /// The number of values that a system needs.
    fn total_order(self, members: &[usize]) -> usize {
        members.iter().map(|&own| self.order_among(members, own)).sum()
    }

    /// The number of values that are given for a system.
    pub fn given_count(self, members: &[usize]) -> usize {
        let count = |own: &Unknown| own.initial.len() + own.branch.len() + own.elsewhere.len();
        members.iter().map(|&own| count(self.unknown(own))).sum()
    }

    /// Whether fewer values are given than a system needs at a regular point.
    pub fn lacks_values(self, members: &[usize]) -> bool {
        self.given_count(members) < self.total_order(members)
    }

    /// Whether an unknown belongs to a differential equation, or to a system of them.
    pub fn is_differential(self, unknown: usize) -> bool {
        let members = group(self.context().program, unknown);
        members.iter().all(|&own| !self.unknown(own).is_sequence) && self.total_order(&members) > 0
    }

    /// The unknowns of the differential equations that a node rests on. A value that one lacks may
    /// follow from the conditions on another, whose equation names it.
    pub fn members(self, id: Id) -> Vec<usize> {
        let program = self.context().program;
        let (mut found, mut pending) = (BTreeSet::new(), self.graph()[id].unknowns.clone());
        while let Some(next) = pending.pop() {
            if found.contains(&next) || !self.is_differential(next) {
                continue;
            }
            found.insert(next);
            let named = |own: usize| &self.graph()[self.unknown(own).equation.difference].unknowns;
            pending.extend(named(next));
            if self.lacks_values(&group(program, next)) {
                let is_user = |&own: &usize| {
                    named(own).contains(&next) && !self.unknown(own).elsewhere.is_empty()
                };
                pending.extend((0..program.unknowns.len()).filter(is_user));
            }
        }
        found.into_iter().sorted_by_key(|&own| self.unknown(own).equation.span.start).collect()
    }

    /// Whether a value away from 0 is given for one of these.
    pub fn has_condition_elsewhere(self, members: &[usize]) -> bool {
        members.iter().any(|&own| !self.unknown(own).elsewhere.is_empty())
    }

    /// Whether a value away from 0 has a part in fixing an unknown, other than through the series
    /// of another.
    pub fn is_fixed_elsewhere(self, unknown: usize) -> bool {
        let program = self.context().program;
        if program.unknowns.iter().all(|own| own.elsewhere.is_empty()) {
            return false;
        }
        let (below, mut members) =
            (reachable(program, unknown), self.members(self.unknown(unknown).node));
        members.retain(|own| !below.contains(own));
        self.has_condition_elsewhere(&[members, group(program, unknown)].concat())
    }

    /// An evaluation in which the variable is this letter.
    pub fn walk_near(self, variable: &Symbol, stand_ins: StandIns) -> Walk<'a> {
        let mut walk = Walk::new(self, 1, Bindings::default());
        (walk.variable, walk.closed_trial) = (variable.clone(), stand_ins);
        walk
    }

    fn conditions(self, members: &[usize]) -> Result<Vec<Condition>> {
        let mut all = Vec::new();
        for (unknown, own) in members.iter().map(|&own| self.unknown(own)).enumerate() {
            if !own.branch.is_empty() {
                return Err(Error::unsupported("a coefficient of a fractional power is given"));
            }
            for given in &own.initial {
                let value = self.value(given.value)?;
                let value = value.scale(&Int::factorial(given.power as u64).into());
                all.push(Condition { unknown, order: given.power, point: 0.into(), value });
            }
            for given in &own.elsewhere {
                let (point, value) = (self.value(given.point)?, self.value(given.value)?);
                all.push(Condition { unknown, order: given.order, point, value });
            }
        }
        Ok(all)
    }

    /// The equations of some unknowns in a variable, where others are known, without conditions.
    pub(super) fn equations_in(
        self,
        members: &[usize],
        variable: &Symbol,
        known: &StandIns,
    ) -> Result<Problem> {
        let stand_ins = known.clone().into_iter().chain(letters(members)).collect();
        let mut walk = self.walk_near(variable, stand_ins);
        let own = members.iter().map(|&own| self.unknown(own));
        Ok(Problem {
            variable: variable.clone(),
            unknowns: own.clone().map(|own| own.name.clone()).collect(),
            equations: own.map(|own| walk.exact(own.equation.difference)).try_collect()?,
            conditions: Vec::new(),
        })
    }

    /// The same with their conditions.
    pub(super) fn problem_in(
        self,
        members: &[usize],
        variable: &Symbol,
        known: &StandIns,
    ) -> Result<Problem> {
        let conditions = self.conditions(members)?;
        Ok(Problem { conditions, ..self.equations_in(members, variable, known)? })
    }

    /// The variable, just above a point.
    pub fn variable_above(self, point: Symbolic) -> Symbol {
        Symbol::above(self.context().program.variable, point)
    }

    /// Whether the equations make a problem, and a node is an expression in its letters.
    pub fn is_posed(self, members: &[usize], id: Id) -> bool {
        let has_value =
            |problem: Problem| self.walk_near(&problem.variable, letters(members)).exact(id);
        self.problem(members).and_then(has_value).is_ok()
    }

    /// The problem of some unknowns, whose variable is at home above its least condition.
    pub(super) fn problem(self, members: &[usize]) -> Result<Problem> {
        let conditions = self.conditions(members)?;
        let at = |home| self.equations_in(members, &self.variable_above(home), &StandIns::new());
        if let Some(home) = least_point(&conditions) {
            return Ok(Problem { conditions, ..at(home)? });
        }
        let reason = match at(HOMES[0].into()) {
            Err(reason) if !reason.is_interruption() => reason,
            first => return first,
        };
        let found = HOMES[1..].iter().find_map(|&home| Some((home, at(home.into()).ok()?)));
        let (home, problem) = found.ok_or(reason)?;
        let variable = self.context().program.variable;
        let note =
            format!("the equation is not real above 0, and is solved above {variable} = {home}");
        self.context().note(note);
        Ok(problem)
    }
}
