//! Closed forms for differential equations, from `genfun-ode`.

use super::General;
use super::problem::StandIns;
use crate::failure::{first_found, optional};
use crate::unknowns::{group, reachable};
use genfun_calculus::{Ode, z};
use genfun_expr::{Error, Result};
use genfun_ode::{Form, Problem, Solution};
use genfun_series::Meter;
use genfun_symbolic::{Symbol, Symbolic};
use itertools::Itertools;
use std::rc::Rc;

/// A problem and its solution.
pub(crate) struct Solved {
    /// The places of its unknowns in the program.
    pub members: Vec<usize>,
    pub problem: Problem,
    pub solution: Solution,
}

fn explicit(solution: &Solution) -> Result<&[Symbolic]> {
    match &solution.form {
        Form::Explicit(functions) => Ok(functions),
        Form::Relation(..) => Err(Error::unsupported("its solution is known only by a relation")),
    }
}

impl Solved {
    /// The expression of each unknown.
    pub fn stand_ins(&self) -> Result<StandIns> {
        Ok(self.members.iter().copied().zip(explicit(&self.solution)?.iter().cloned()).collect())
    }
}

fn constant(name: &str) -> Symbol {
    Symbol::Parameter(name.into())
}

impl General<'_> {
    pub(super) fn solution_of(self, problem: &Problem) -> Result<Solution> {
        let meter = self.meter();
        meter.with_allowance(Meter::FULL_ALLOWANCE, || genfun_ode::solve(problem, meter))
    }

    /// The solution of the differential equations of some unknowns.
    pub fn solved(self, members: &[usize]) -> Result<Rc<Solved>> {
        if let Some(known) = self.cache.problems.borrow().get(members) {
            return known.clone();
        }
        let circular = Error::unsupported("its solution is needed while it is being solved for");
        self.cache.problems.borrow_mut().insert(members.to_vec(), Err(circular));
        let found = self.problem(members).and_then(|problem| {
            self.across_conditions(members, problem, |own| self.solve_system(members, own))
                .map(Rc::new)
        });
        let found = found.map_err(|error| error.at(self.unknown(members[0]).equation.span));
        self.cache.problems.borrow_mut().insert(members.to_vec(), found.clone());
        found
    }

    fn solve_system(self, members: &[usize], problem: &Problem) -> Result<Solution> {
        let program = self.context().program;
        let groups = members.iter().map(|&own| group(program, own)).unique();
        let groups = groups.sorted_by_key(|own| reachable(program, own[0]).len()).collect_vec();
        let in_turn = || self.solve_in_turn(members, &groups, &problem.variable);
        if groups.len() == 1 {
            self.solution_of(problem)
        } else if problem.unknowns.iter().any(String::is_empty) {
            in_turn()
        } else {
            first_found(self.solution_of(problem), in_turn)
        }
    }

    /// Solves groups of equations, each of which names only the unknowns of earlier ones.
    fn solve_in_turn(
        self,
        members: &[usize],
        groups: &[Vec<usize>],
        x: &Symbol,
    ) -> Result<Solution> {
        let parameters = &self.context().program.parameters;
        let mut names =
            (1..).map(|place| format!("C{place}")).filter(|own| !parameters.contains(own));
        let (mut known, mut constants) = (StandIns::new(), Vec::new());
        let (mut methods, mut notes) = (Vec::new(), Vec::new());
        for group in groups {
            let found = self.solution_of(&self.problem_in(group, x, &known)?)?;
            let new = names.by_ref().take(found.constants.len()).collect_vec();
            let renamed = found.constants.iter().zip(&new);
            let renamed = renamed.map(|(old, new)| (constant(old), Symbolic::parameter(new)));
            let renamed = renamed.collect_vec();
            for (&member, function) in group.iter().zip(explicit(&found)?) {
                known.insert(member, function.substitute_all(&renamed)?);
            }
            constants.extend(new);
            methods.extend(found.methods);
            notes.extend(found.notes);
        }
        let form = Form::Explicit(members.iter().map(|own| known[own].clone()).collect());
        Ok(Solution { form, constants, methods, notes })
    }

    /// The equation of an unknown, if it is one linear equation that may be singular at 0, or has
    /// other values than the usual ones there. Then its series says which solution is meant.
    pub fn equation_to_fit(self, unknown: usize) -> Result<Option<Ode>> {
        let own = self.unknown(unknown);
        if self.members(own.node) != [unknown] || !own.elsewhere.is_empty() {
            return Ok(None);
        }
        let ode = optional(self.differential_equation(unknown))?.as_ref().and_then(Ode::of);
        Ok(ode.filter(|ode| {
            let has_value = |p: &Symbolic| {
                let monic = p.over(&ode.coeffs[ode.order()]);
                monic.and_then(|p| p.substitute(&Symbol::Variable, &0.into())).is_ok()
            };
            let powers = own.initial.iter().map(|given| given.power).sorted();
            let is_usual = own.branch.is_empty() && powers.eq(0..ode.order());
            !is_usual || !ode.coeffs.iter().chain([&ode.right]).all(has_value)
        }))
    }

    /// Whether each of these unknowns has a linear equation of its own, and values only at 0.
    pub(super) fn is_linear_from_zero(self, members: &[usize]) -> bool {
        let is_linear = |&own: &usize| {
            self.differential_equation(own).is_ok_and(|equation| Ode::of(&equation).is_some())
        };
        !self.has_condition_elsewhere(members) && members.iter().all(is_linear)
    }

    /// The member of the general solution of a linear equation that has the unknown's series.
    pub fn fitted(self, unknown: usize, ode: &Ode) -> Result<(Symbolic, Solution)> {
        let x = self.variable_above(0.into());
        let general = self.solution_of(&self.equations_in(&[unknown], &x, &StandIns::new())?)?;
        let function = explicit(&general)?[0].substitute(&x, &z())?;
        let constants = general.constants.iter().map(|name| constant(name)).collect_vec();
        let basis: Vec<_> = constants.iter().map(|own| function.derivative(own)).try_collect()?;
        let zeros = constants.into_iter().map(|own| (own, 0.into())).collect_vec();
        let series = |power: &_| self.expand(self.unknown(unknown).node, power);
        Ok((ode.fit(&basis, function.substitute_all(&zeros)?, &series, self.meter())?, general))
    }

    /// The closed form near 0 of the unknown of a differential equation. It has the same series.
    pub fn solution_near_zero(self, unknown: usize) -> Result<Symbolic> {
        if let Some(ode) = self.equation_to_fit(unknown)? {
            return Ok(self.fitted(unknown, &ode)?.0);
        }
        let node = self.unknown(unknown).node;
        let members = self.members(node);
        let is_elsewhere = self.has_condition_elsewhere(&members);
        if !is_elsewhere && self.lacks_values(&members) {
            return Err(Error::unsupported("its equation lacks initial values"));
        }
        let solved = self.solved(&members)?;
        if is_elsewhere {
            self.check_is_unique(&solved)?;
            self.check_way_to_zero(&solved, node)?;
        } else {
            self.check_regular_start(&solved)?;
        }
        let form = solved.stand_ins()?.remove(&unknown);
        let form =
            form.ok_or_else(|| Error::unsupported("its equation is not a differential one"))?;
        form.substitute(&solved.problem.variable, &z())
    }
}
