//! Closed forms in z, and linear differential equations.

use super::{Forms, reader};
use crate::evaluator::Bindings;
use crate::failure::first_found;
use crate::functions::closed_form;
use crate::general::Walk;
use crate::scheme::{Closed, Scheme};
use crate::workspace::Workspace;
use genfun_calculus::{Eventual, Ode, integrate, jet, z};
use genfun_expr::graph::{Big, Id, Op};
use genfun_expr::{Error, Result};
use genfun_series::Rat;
use genfun_symbolic::{Symbol, Symbolic};

/// The terms that tell the solution of an algebraic equation from the other roots.
const TELLING_POWER: i64 = 8;

fn by_rational_route(workspace: &Workspace, id: Id) -> Result<Symbolic> {
    Ok(reader::expression_of(workspace, &closed_form(workspace.functions(), id)?)?.value)
}

impl Forms<'_> {
    /// The closed form of an unknown, an integral, an analysis or a generating function.
    pub(super) fn of_operation(self, id: Id) -> Result<Symbolic> {
        let by_parts = |workspace: &Workspace, parts: &[(Symbolic, Id)]| {
            parts.iter().map(|(scalar, id)| Ok(scalar * by_rational_route(workspace, *id)?)).sum()
        };
        let general = || match &self.graph()[id].op {
            &Op::Unknown(unknown) if self.general().is_differential(unknown) => {
                first_found(self.general().solution_near_zero(unknown), || {
                    self.of_unknown(id, unknown)
                })
            }
            &Op::Unknown(unknown) => self.of_unknown(id, unknown),
            &Op::Integral(f) => self.integral(id, f),
            &Op::Generating(term) => self.generating_function(id, self.sequence(term)?),
            &Op::Analysis(task, cost, pivots) => {
                // Its series shows that the cost is a power series.
                self.general().expand(id, &TELLING_POWER.into())?;
                let task = self.workspace.values().pass(1, Bindings::default()).task(task)?;
                let cost = Closed(self.general().value(cost)?, self.meter());
                Ok(Scheme::new(pivots).expected_cost(task, &cost)?.0)
            }
            Op::Revert(_) => self.isolated(id),
            Op::Big(big) if !big.product => self.power_series(big),
            _ => Err(Error::unsupported("this part has no closed form")),
        };
        self.by_first_route(id, || by_rational_route(self.workspace, id), &by_parts, general)
    }

    /// The integral from 0, which stays as it is if it has no closed form.
    fn integral(self, id: Id, f: Id) -> Result<Symbolic> {
        // Its series shows that it converges.
        let start = self.general().expand(id, &0.into())?;
        let found = integrate(&self.general().value(f)?, &Symbol::Variable, self.meter())?;
        let offset = match found.substitute(&Symbol::Variable, &0.into()) {
            Ok(value) => value,
            Err(_) => found.series_through(&0.into(), self.meter())?.sub(&start).coeff(&0.into()),
        };
        if offset.has(&Symbol::Variable) {
            return Err(Error::unsupported("the value of its antiderivative at 0 is not found"));
        }
        Ok(found - offset)
    }

    /// The closed form of a node that solves an equation.
    fn solution(self, id: Id, ode: &Ode) -> Result<Symbolic> {
        ode.solution_like(&|power| self.general().expand(id, power), self.meter())
    }

    fn of_unknown(self, id: Id, unknown: usize) -> Result<Symbolic> {
        let by_equation = self.equation_of_unknown(unknown).and_then(|equation| {
            if let Some(ode) = Ode::of(&equation) {
                return self.solution(id, &ode);
            }
            let start = self.general().expand(id, &TELLING_POWER.into())?;
            let root = self.general().radical_like(unknown, &start)?;
            root.ok_or_else(|| Error::unsupported("its equation is not solved"))
        });
        if !self.workspace.context.program.unknowns[unknown].is_sequence {
            return first_found(by_equation, || self.isolated(id));
        }
        first_found(by_equation, || self.generating_function(id, self.coefficients_as_one(id)?))
    }

    /// The closed form of a power series, from the formula for its coefficients.
    fn generating_function(self, id: Id, terms: Eventual) -> Result<Symbolic> {
        let later = terms.generating_function(self.meter())?;
        let term = |n: i64| Ok(self.general().coefficient(id, &n.into())? * z().pow(&n.into())?);
        Ok((0..terms.from).map(term).sum::<Result<Symbolic>>()? + later)
    }

    /// The closed form of an infinite sum of terms `c(k) z^(step k + offset)`.
    fn power_series(self, big: &Big) -> Result<Symbolic> {
        let (terms, first) = self.terms_of(big)?;
        let exponent = (terms.value.derivative(&Symbol::Variable)? * z()).over(&terms.value)?;
        let line = exponent.as_linear(&Symbol::Index).filter(|_| !exponent.has(&Symbol::Variable));
        let is_rising = |step: &Symbolic| step.as_rational().as_ref().is_some_and(Rat::is_positive);
        let Some((step, offset)) = line.filter(|line| is_rising(&line.0)) else {
            return Err(Error::unsupported("the terms of this sum are not powers of the variable"));
        };
        let value = terms.value.substitute(&Symbol::Variable, &1.into())?;
        let sum = Eventual { value, ..terms }.generating_function(self.meter())?;
        let later = sum.substitute(&Symbol::Variable, &z().power(&step)?)? * z().power(&offset)?;
        Ok(first.into_iter().sum::<Symbolic>() + later)
    }

    /// The equation of an unknown's series, as an expression in z and [`jet`]s that is 0.
    fn equation_of_unknown(self, unknown: usize) -> Result<Symbolic> {
        if !self.workspace.context.program.unknowns[unknown].is_sequence {
            return self.general().differential_equation(unknown);
        }
        let terms = |index| Ok(self.general().term(unknown, index)?.unwrap_or_default());
        Ok(self.recurrence(unknown)?.equation(&terms, self.meter())?.in_jets())
    }

    /// Whether a series that solves an equation has only whole powers, and no logarithm.
    pub fn is_laurent(self, id: Id, ode: &Ode) -> Result<bool> {
        let series = |power: &Rat| self.general().expand(id, power);
        Ok(self.is_sequence(id) || ode.is_laurent(&series, self.meter())?)
    }

    /// A linear equation for a series, whose coefficients and right side are polynomials.
    pub fn equation(self, id: Id) -> Result<Ode> {
        let (node, meter) = (&self.graph()[id], self.meter());
        let by_closed_form = || Ode::for_function(&self.general().value(id)?, meter);
        let by_own_rule = match (&node.op, &node.unknowns[..]) {
            (&Op::Generating(term), _) => self.sequence(term).and_then(|terms| {
                let term = |n: i64| self.general().coefficient(id, &n.into());
                Ok(terms.recurrence(meter)?.to_ode(&term, &0.into())?.cleared())
            }),
            _ if let Ok(relation) = self.relation(id) => {
                Ode::for_solution(&jet(0), &relation, meter)
            }
            (_, &[unknown]) => self.equation_of_unknown(unknown).and_then(|equation| {
                let mut walk = Walk::new(self.general(), 1, Bindings::default());
                walk.closed_trial.insert(unknown, jet(0));
                Ode::for_solution(&walk.exact(id)?, &equation, meter)
            }),
            _ => return by_closed_form(),
        };
        first_found(by_own_rule, by_closed_form)
    }
}
