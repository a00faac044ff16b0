//! Whether the closed form of a solution holds on the way from its conditions to a point.
//!
//! It does while the equation, the form and all that they are made of stay smooth, and the equation
//! can be solved for its highest derivative. `(1 - x/2)^2` solves `y' = -sqrt(y)` only up to 2.

use super::General;
use super::problem::letters;
use super::reach::is_clear;
use super::solved::Solved;
use genfun_calculus::z;
use genfun_expr::graph::{Id, Op};
use genfun_expr::{Cause, Error, Result, Special};
use genfun_ode::{Problem, derivative_letter};
use genfun_series::{Elementary, Truth};
use genfun_symbolic::{Symbol, Symbolic};
use itertools::Itertools;
use std::collections::HashSet;

/// The equations of a problem, solved for their highest derivatives.
pub(super) struct Explicit {
    /// The letter of each highest derivative, and its expression in the lower ones.
    pub rules: Vec<(Symbol, Symbolic)>,
    /// What was divided by.
    pub pivots: Vec<Symbolic>,
}

impl Explicit {
    pub fn of(equations: &[Symbolic], orders: &[usize]) -> Result<Explicit> {
        let (mut equations, mut rules, mut pivots) = (equations.to_vec(), vec![], vec![]);
        for (place, &order) in orders.iter().enumerate() {
            let letter = derivative_letter(place, order);
            let line = |own: &Symbolic| own.as_linear(&letter).filter(|line| !line.0.is_zero());
            let found = equations.iter().enumerate().find_map(|(row, own)| Some((row, line(own)?)));
            let (row, (slope, offset)) = found.filter(|_| order > 0).ok_or_else(|| {
                Error::unsupported("the equation is not linear in its highest derivative")
            })?;
            equations.remove(row);
            let value = -offset.over(&slope)?;
            for other in equations.iter_mut().chain(rules.iter_mut().map(|(_, own)| own)) {
                *other = other.substitute(&letter, &value)?;
            }
            rules.push((letter, value));
            pivots.push(slope);
        }
        Ok(Explicit { rules, pivots })
    }
}

/// The point that the variable of a problem stays near.
pub(super) fn home(problem: &Problem) -> Symbolic {
    problem.variable.home().map(|home| home.point).unwrap_or_default()
}

fn is_nonzero_at(factor: &Symbolic, point: &Symbolic) -> bool {
    factor.substitute(&Symbol::Variable, point).is_ok_and(|value| value.zero_test().is_no())
}

impl General<'_> {
    /// The order of each unknown of a system.
    pub(super) fn orders(self, members: &[usize]) -> Vec<usize> {
        members.iter().map(|&own| self.order_among(members, own)).collect()
    }

    /// The parts of the equations and of a function, which must stay smooth. They are taken as they
    /// are written, since an expression forgets the sign that `abs` had at the start.
    pub(super) fn parts(
        self,
        members: &[usize],
        x: &Symbol,
        function: Id,
    ) -> Result<Vec<Symbolic>> {
        let (graph, mut walk) = (self.graph(), self.walk_near(x, letters(members)));
        let equations = members.iter().map(|&own| self.unknown(own).equation.difference);
        let (mut pending, mut seen) = (equations.chain([function]).collect_vec(), HashSet::new());
        let is_natural = |id| graph.number(id).is_some_and(|k| k.is_integer() && !k.is_negative());
        let mut parts = Vec::new();
        while let Some(id) = pending.pop() {
            if !graph[id].is_series || !graph[id].indices.is_empty() || !seen.insert(id) {
                continue;
            }
            pending.extend(graph[id].op.operands());
            let divisor = match &graph[id].op {
                Op::Sum(_) | Op::Product(_) => continue,
                &Op::Power(base, exponent) if !is_natural(exponent) => walk.exact(base)?,
                &Op::Elementary(Elementary::Log, x) => walk.exact(x)?,
                &Op::Elementary(Elementary::Arcsin | Elementary::Artanh, x) => {
                    Symbolic::from(1) - walk.exact(x)?.pow(&2.into())?
                }
                Op::Special(Special::Abs, x) => walk.exact(x[0])?,
                Op::Compose(..) => {
                    return Err(Error::unsupported("its equation has a composition"));
                }
                _ => 1.into(),
            };
            parts.extend([walk.exact(id)?, divisor.recip()?]);
        }
        Ok(parts.into_iter().sorted().dedup().collect())
    }

    /// What must not vanish, for the equations to fix the highest derivatives.
    pub(super) fn pivots(self, solved: &Solved) -> Result<Vec<Symbolic>> {
        match (&solved.problem.equations[..], &self.orders(&solved.members)[..]) {
            ([only], &[order]) => Ok(vec![only.derivative(&derivative_letter(0, order))?]),
            (equations, orders) => Ok(Explicit::of(equations, orders)?.pivots),
        }
    }

    /// Expressions in the letters of a problem with its solution put in, at the distance z above
    /// the home.
    fn along(self, solved: &Solved, parts: &[Symbolic]) -> Result<Vec<Symbolic>> {
        let (x, stand_ins, mut values) = (&solved.problem.variable, solved.stand_ins()?, vec![]);
        for (place, member) in solved.members.iter().enumerate() {
            let mut function = stand_ins[member].clone();
            for letter in (0..).map(|order| derivative_letter(place, order)) {
                values.push((letter, function.clone()));
                let later = derivative_letter(place, 0)..derivative_letter(place + 1, 0);
                let is_needed =
                    |own: &Symbol| later.contains(own) && values.iter().all(|v| v.0 != *own);
                if !parts.iter().flat_map(Symbolic::symbols).any(|own| is_needed(&own)) {
                    break;
                }
                function = function.derivative(x)?;
            }
        }
        let moved = home(&solved.problem) + z();
        parts.iter().map(|part| part.substitute_all(&values)?.substitute(x, &moved)).collect()
    }

    /// Fails unless the initial values leave one solution, by Cauchy's theorem.
    pub(super) fn check_regular_start(self, solved: &Solved) -> Result<()> {
        let pivots = self.along(solved, &self.pivots(solved)?)?;
        let is_regular = pivots.iter().all(|pivot| is_nonzero_at(pivot, &0.into()));
        if is_regular && solved.solution.constants.is_empty() {
            return Ok(());
        }
        Err(Error::unsupported("its equation is singular at its initial values"))
    }

    /// Fails unless a closed form holds up to a point, and with `passes` a little beyond it.
    pub(super) fn check_way(
        self,
        solved: &Solved,
        function: Id,
        point: &Symbolic,
        passes: bool,
    ) -> Result<()> {
        let (problem, start) = (&solved.problem, home(&solved.problem));
        let mut parts = self.parts(&solved.members, &problem.variable, function)?;
        for pivot in self.pivots(solved)? {
            parts.push(pivot.recip()?);
        }
        let (parts, distance) = (self.along(solved, &parts)?, point - &start);
        let factors: Vec<_> =
            parts.iter().map(Symbolic::singular_factors).flatten_ok().try_collect()?;
        let from = self.show(&start);
        let between = |end: &Symbolic| format!("between {from} and {}", self.show(&(end + &start)));
        let refusal = |end: &Symbolic| {
            Error::unsupported(format!("the solution may have a singular point {}", between(end)))
        };
        // The form is made for the side above the home.
        let is_smooth_at = |at: &Symbolic| {
            factors.iter().all(|factor| is_nonzero_at(factor, at))
                && parts.iter().all(|part| part.substitute(&Symbol::Variable, at).is_ok())
        };
        let others = problem.conditions.iter().map(|own| &own.point - &start);
        let is_back = |end: &Symbolic| !end.is_zero() && end.sign().is_none_or(|sign| sign.is_lt());
        let goes_back = is_back(&distance)
            || (others.clone().any(|end| is_back(&end)) && !self.fixed_signs(solved).is_empty());
        if (goes_back && !is_smooth_at(&0.into())) || (passes && !is_smooth_at(&distance)) {
            return Err(refusal(&distance));
        }
        let ends = others.chain([distance.clone()]).filter(|end| !end.is_zero()).sorted().dedup();
        for (end, factor) in ends.cartesian_product(factors.iter().sorted().dedup().collect_vec()) {
            match is_clear(factor, &end) {
                Truth::Yes => {}
                Truth::Unknown => self
                    .context()
                    .note(format!("the solution is assumed to be smooth {}", between(&end))),
                Truth::No => return Err(refusal(&end)),
            }
        }
        Ok(())
    }

    /// Fails unless a closed form holds just above 0.
    pub(super) fn check_way_to_zero(self, solved: &Solved, function: Id) -> Result<()> {
        let is_below = home(&solved.problem).sign().is_some_and(|sign| sign.is_lt());
        self.check_way(solved, function, &0.into(), is_below)
    }

    fn value_by_form(self, members: &[usize], function: Id, point: &Symbolic) -> Result<Symbolic> {
        let solved = self.solved(members)?;
        self.check_is_unique(&solved)?;
        let x = &solved.problem.variable;
        let form = self.walk_near(x, solved.stand_ins()?).exact(function)?;
        if form.has_integral() {
            return Err(Error::unsupported("its closed form has an integral"));
        }
        self.check_way(&solved, function, point, false)?;
        match form.substitute(x, point) {
            // A limit is taken from the side of the conditions.
            Err(error) if error.cause == Cause::NoValue => {
                let mut points = solved.problem.conditions.iter().map(|own| &own.point);
                let towards = points.find(|own| *own != point).ok_or(error)? - point;
                let near = form.substitute(x, &(point + towards * z()))?;
                super::point::checked(self.limit(&near, &Symbol::Variable, &0.into())?)
            }
            value => super::point::checked(value?),
        }
    }

    /// The value at a point of a function of the solutions of differential equations.
    pub(super) fn solution_at(
        self,
        members: &[usize],
        function: Id,
        point: &Symbolic,
    ) -> Result<Symbolic> {
        self.or_by_steps(self.value_by_form(members, function, point), members, function, point)
    }

    /// A value, or else that from Taylor steps. If those fail too, the error has both reasons.
    pub(super) fn or_by_steps(
        self,
        value: Result<Symbolic>,
        members: &[usize],
        function: Id,
        point: &Symbolic,
    ) -> Result<Symbolic> {
        let Err(reason) = value else { return value };
        let is_beyond = matches!(reason.cause, Cause::Irrational | Cause::NoSeries | Cause::Limit);
        if !is_beyond && !reason.is_out_of_reach() {
            return Err(reason);
        }
        self.value_by_steps(members, function, point).map_err(|other| match other.cause {
            Cause::Unsupported if reason.is_out_of_reach() => {
                Error { message: format!("{reason}; {other}"), ..other }
            }
            _ if reason.cause == Cause::Limit && !other.is_interruption() => reason,
            _ => other,
        })
    }
}
