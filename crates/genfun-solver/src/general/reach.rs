//! What the conditions of a problem fix: whether one formula reaches all of them, and whether it is
//! the only solution.
//!
//! `genfun-ode` sees the equation as it is near the home, where `abs(x)` may be `-x`. So conditions
//! further on are judged here, against the equation as it is written.

use super::General;
use super::solved::Solved;
use super::way::home;
use genfun_expr::graph::Op;
use genfun_expr::{Cause, Error, Result, Special};
use genfun_ode::{Problem, Solution, derivative_letter};
use genfun_series::{Rat, Truth};
use genfun_symbolic::{Kind, Symbol, Symbolic};
use itertools::Itertools;

/// The sizes at which parameters are tried, to see whether a way is ever clear.
const SIZES: [(i64, i64); 8] =
    [(1, 9), (-1, 9), (1, 1), (-1, 1), (9, 1), (-9, 1), (1, 200), (200, 1)];

fn has_several_points(problem: &Problem) -> bool {
    !problem.conditions.iter().map(|own| &own.point).all_equal()
}

/// Whether a function of z has no zero between 0 and a point. With parameters, that is `No` if no
/// values are found for which it holds.
pub(super) fn is_clear(factor: &Symbolic, end: &Symbolic) -> Truth {
    let holds = |factor: &Symbolic, end: &Symbolic| {
        end.to_constant().is_ok_and(|end| factor.has_no_zero_before(&end))
    };
    let letters = [factor.symbols(), end.symbols()].concat().into_iter();
    let letters =
        letters.filter(|own| matches!(own, Symbol::Parameter(_))).sorted().dedup().collect_vec();
    if letters.is_empty() {
        return holds(factor, end).into();
    } else if factor.numerator().as_powers(&Symbol::Variable).is_none() {
        // The zeros of other functions take too long to look for so often.
        return Truth::Unknown;
    }
    let holds_at = |sizes: Vec<(i64, i64)>| {
        let values = sizes
            .into_iter()
            .cycle()
            .zip(0..)
            .map(|((num, den), k)| Rat::new(num * (7 + k), den * 7).into());
        let point = letters.iter().cloned().zip(values).collect_vec();
        factor
            .substitute_all(&point)
            .is_ok_and(|f| end.substitute_all(&point).is_ok_and(|end| holds(&f, &end)))
    };
    let mut samples = std::iter::repeat_n(SIZES, letters.len().min(2)).multi_cartesian_product();
    if samples.any(holds_at) { Truth::Unknown } else { Truth::No }
}

impl General<'_> {
    fn check_between(self, solved: &Solved) -> Result<()> {
        let node = self.unknown(solved.members[0]).node;
        self.check_way(solved, node, &home(&solved.problem), false)
    }

    /// The solution of a problem by some method, if it holds between all conditions. That there is
    /// none counts only if the solutions of the first conditions reach the others.
    pub(super) fn across_conditions(
        self,
        members: &[usize],
        problem: Problem,
        method: impl FnOnce(&Problem) -> Result<Solution>,
    ) -> Result<Solved> {
        let with =
            |solution| Solved { members: members.to_vec(), problem: problem.clone(), solution };
        match method(&problem) {
            found if !has_several_points(&problem) => found.map(with),
            Ok(solution) => {
                let solved = with(solution);
                self.check_between(&solved).map(|()| solved)
            }
            Err(error) if error.cause == Cause::IllPosed => {
                let mut first = problem.clone();
                first.conditions.retain(|own| own.point == home(&problem));
                let family = with(self.solution_of(&first)?);
                if !problem.is_linear() && !family.solution.constants.is_empty() {
                    return Err(Error::unsupported(
                        "no solution is found that obeys all the conditions",
                    ));
                }
                self.check_between(&family).and(Err(error))
            }
            Err(error) => Err(error),
        }
    }

    /// Whether a problem has no solution but those that were found: it is linear, or has initial
    /// values at which Cauchy's theorem applies.
    pub fn has_no_other(self, solved: &Solved) -> bool {
        let (problem, start) = (&solved.problem, home(&solved.problem));
        let is_given = |unknown: usize, order: usize| {
            problem
                .conditions
                .iter()
                .any(|own| (own.unknown, own.order, &own.point) == (unknown, order, &start))
        };
        let has_start = |(unknown, &order): (usize, &usize)| {
            let highest = derivative_letter(unknown, order);
            let is_explicit = problem.equations.iter().all(|own| own.as_linear(&highest).is_some());
            (0..order + usize::from(!is_explicit)).all(|order| is_given(unknown, order))
        };
        problem.is_linear()
            || (self.orders(&solved.members).iter().enumerate().all(has_start)
                && self.is_smooth_at_start(solved))
    }

    /// Whether the written equations and their pivots are smooth at the values at the home.
    fn is_smooth_at_start(self, solved: &Solved) -> bool {
        let (problem, start) = (&solved.problem, home(&solved.problem));
        let given = problem.conditions.iter().filter(|own| own.point == start);
        let values =
            given.map(|own| (derivative_letter(own.unknown, own.order), own.value.clone()));
        let point = values.chain([(problem.variable.clone(), start.clone())]).collect_vec();
        let parts =
            self.parts(&solved.members, &problem.variable, self.unknown(solved.members[0]).node);
        let is_nonzero = |pivot: &Symbolic| {
            pivot.substitute_all(&point).is_ok_and(|own| own.zero_test().is_no())
        };
        parts.is_ok_and(|all| all.iter().all(|part| part.substitute_all(&point).is_ok()))
            && self.pivots(solved).is_ok_and(|all| all.iter().all(is_nonzero))
    }

    /// Fails unless the conditions leave one solution.
    pub(super) fn check_is_unique(self, solved: &Solved) -> Result<()> {
        if !solved.solution.constants.is_empty() {
            let message = "a condition is missing: the solution has a free constant";
            return Err(Error::new(Cause::MissingValue, message)
                .help("add one; `genfun solve` shows the constants"));
        } else if !self.has_no_other(solved) {
            return Err(Error::unsupported(
                "its conditions are not shown to leave only one solution",
            ));
        }
        solved.solution.notes.iter().for_each(|note| self.context().note(note.clone()));
        Ok(())
    }

    /// The expressions whose signs near the home have taken an `abs` or a root out of the equations.
    pub fn fixed_signs(self, solved: &Solved) -> Vec<Symbolic> {
        let graph = self.graph();
        let mut walk =
            self.walk_near(&solved.problem.variable, super::problem::letters(&solved.members));
        let equations = solved.members.iter().map(|&own| self.unknown(own).equation.difference);
        let nodes =
            equations.flat_map(|id| crate::patterns::below(graph, id, |own| graph[own].is_series));
        let mut sign_of = |id| {
            let inside = match &graph[id].op {
                Op::Special(Special::Abs, x) => x[0],
                &Op::Power(base, exponent)
                    if graph.number(exponent).is_some_and(|own| !own.den().is_odd()) =>
                {
                    base
                }
                _ => return None,
            };
            let (inside, value) = (walk.exact(inside).ok()?, walk.exact(id).ok()?);
            let is_gone = |(kernel, exponent): &(genfun_symbolic::Kernel, Rat)| {
                !kernel.varies()
                    || (exponent.is_integer()
                        && !matches!(kernel.kind(), Kind::Special(Special::Abs, _)))
            };
            let may_vanish = inside.has(&solved.problem.variable)
                && genfun_calculus::open_letters(&inside).is_empty();
            (may_vanish && value.collect(|_| true).iter().flat_map(|term| &term.0).all(is_gone))
                .then_some(inside)
        };
        nodes.filter_map(&mut sign_of).sorted().dedup().collect()
    }
}
