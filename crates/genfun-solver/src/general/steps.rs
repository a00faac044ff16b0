//! The value of a solution by Taylor steps, for which its equations are made polynomial.
//!
//! Each function and each reciprocal in them becomes a further unknown, whose derivative is a
//! polynomial in the others (Kerner, Universal formats for nonlinear ordinary differential systems).

use super::General;
use super::problem::{StandIns, letters};
use super::way::{Explicit, home};
use genfun_analytic::{Constant, Flow};
use genfun_calculus::{open_letters, total_derivative_in};
use genfun_expr::graph::Id;
use genfun_expr::{Error, Result};
use genfun_ode::{Problem, derivative_letter};
use genfun_series::Rat;
use genfun_symbolic::{Kernel, Symbol, Symbolic};
use itertools::Itertools;

/// The most unknowns of the polynomial system.
const MAX_STATES: usize = 100;
/// The highest power of one of them.
const MAX_POWER: i64 = 64;

fn too_large() -> Error {
    Error::unsupported("the equation is too large for Taylor steps")
}

/// The expressions that are the unknowns of the polynomial system.
#[derive(Default)]
struct States(Vec<Symbolic>);

impl States {
    /// The place of a state, as often as it is a factor.
    fn factors(&mut self, state: Symbolic, count: i64) -> Result<Vec<usize>> {
        if count > MAX_POWER || self.0.len() > MAX_STATES {
            return Err(too_large());
        } else if count == 0 {
            return Ok(Vec::new());
        }
        let place = self.0.iter().position(|own| *own == state).unwrap_or_else(|| {
            self.0.push(state);
            self.0.len() - 1
        });
        Ok(vec![place; count as usize])
    }

    fn of_power(&mut self, kernel: &Kernel, exponent: &Rat) -> Result<Vec<usize>> {
        let power = |exponent: Rat| Symbolic::monomial(vec![(kernel.clone(), exponent)]);
        // A branch point that cancels from the derivative must still stop the steps.
        for gap in kernel.singularities()?.into_iter().filter(|gap| !gap.is_constant()) {
            self.factors(gap.recip()?, 1)?;
        }
        let whole = exponent.floor().to_i64().ok_or_else(too_large)?;
        let fraction = exponent - Rat::from(whole);
        let root = self.factors(power(fraction.clone()), i64::from(!fraction.is_zero()))?;
        Ok([root, self.factors(power(whole.signum().into()), whole.saturating_abs())?].concat())
    }

    /// The terms of an expression, each with the places of its factors.
    fn polynomial(&mut self, value: &Symbolic) -> Result<Vec<(Constant, Vec<usize>)>> {
        let (mut scale, mut shared) = (Symbolic::from(1), Vec::new());
        for (divisor, count) in value.denominators() {
            match divisor.is_constant() {
                true => scale = scale * divisor.pow(&-Rat::from(count))?,
                false => shared.extend(self.factors(divisor.recip()?, count as i64)?),
            }
        }
        let mut terms = Vec::new();
        for (monomial, c) in value.numerator().collect(|kernel| !kernel.symbols().is_empty()) {
            let mut factors = shared.clone();
            for (kernel, exponent) in &monomial {
                factors.extend(self.of_power(kernel, exponent)?);
            }
            terms.push(((c * &scale).to_constant()?, factors));
        }
        Ok(terms)
    }
}

/// The values of the letters at the home, if the conditions are just the initial values there.
fn initial_values(problem: &Problem, orders: &[usize]) -> Result<Vec<(Symbol, Symbolic)>> {
    let (start, conditions) = (home(problem), &problem.conditions);
    let needed =
        orders.iter().enumerate().flat_map(|(own, &order)| (0..order).map(move |k| (own, k)));
    let given = conditions.iter().map(|own| (own.unknown, own.order)).sorted();
    if !given.eq(needed) || conditions.iter().any(|own| own.point != start) {
        return Err(Error::unsupported("Taylor steps need all initial values at one point"));
    }
    let values =
        conditions.iter().map(|own| (derivative_letter(own.unknown, own.order), own.value.clone()));
    Ok(values.chain([(problem.variable.clone(), start)]).collect())
}

/// The derivatives of the highest derivatives, in those and the lower ones.
fn derived_rules(problem: &Problem, orders: &[usize]) -> Result<Vec<(Symbol, Symbolic)>> {
    let derived = problem.equations.iter().map(|own| total_derivative_in(own, &problem.variable));
    let orders = orders.iter().map(|order| order + 1).collect_vec();
    Ok(Explicit::of(&derived.collect::<Result<Vec<_>>>()?, &orders)?.rules)
}

fn start_of(state: &Symbolic, values: &[(Symbol, Symbolic)]) -> Result<Constant> {
    match state.substitute_all(values) {
        Ok(value) if open_letters(&value).is_empty() => value.to_constant(),
        Ok(_) => Err(Error::unsupported("Taylor steps give no derivative above the order")),
        Err(error) if error.is_interruption() => Err(error),
        Err(_) => Err(Error::unsupported("Taylor steps cannot start at a singular point")),
    }
}

impl General<'_> {
    /// The value at a point of a function of the solutions, and of integrals from 0.
    pub(super) fn value_by_steps(
        self,
        members: &[usize],
        function: Id,
        point: &Symbolic,
    ) -> Result<Symbolic> {
        let problem = match members {
            [] => self.problem_in(members, &self.variable_above(0.into()), &StandIns::new())?,
            _ => self.problem(members)?,
        };
        let (x, orders) = (&problem.variable, self.orders(members));
        let values = initial_values(&problem, &orders)?;
        let Explicit { rules, pivots } = Explicit::of(&problem.equations, &orders)?;
        // With a divisor, the polynomials are shorter if the highest derivatives stay as unknowns.
        let later = match pivots.iter().all(Symbolic::is_constant) {
            true => rules.clone(),
            false => derived_rules(&problem, &orders)?,
        };
        let wanted = self.walk_near(x, letters(members)).exact(function)?;
        let mut states = States(vec![wanted.substitute_all(&later)?]);
        let divisors: Vec<_> = pivots.iter().map(Symbolic::recip).try_collect()?;
        for part in self.parts(members, x, function)?.iter().chain(&divisors) {
            states.polynomial(&part.substitute_all(&later)?)?;
        }
        let (mut start, mut slopes) = (Vec::new(), Vec::new());
        while let Some(state) = states.0.get(slopes.len()).cloned() {
            self.meter().take_steps(state.term_count() as u64)?;
            start.push(start_of(&state.substitute_all(&rules)?, &values)?);
            slopes
                .push(states.polynomial(&total_derivative_in(&state, x)?.substitute_all(&later)?)?);
        }
        let span = (point - home(&problem)).to_constant()?;
        Symbolic::constant(&Flow { start, slopes, span }.value()?)
    }
}
