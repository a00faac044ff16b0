//! Nonlinear equations.
//!
//! An equation is solved for its highest derivative. Each method is a recogniser with a reduction
//! to integrals or to a linear equation, and gives a first integral. Set to its value at the start
//! or to a constant, that is an equation of a lower order, and in the end a curve. The curve is
//! solved for the unknown where that is possible.
//!
//! The methods are those of E. Kamke, "Differentialgleichungen: Lösungsmethoden und Lösungen".

mod clairaut;
mod curve;
mod equation;
mod exact;
mod first_order;
mod fit;
mod gather;
mod general;
mod higher_order;
mod initial;
mod inverse;
mod isolate;
mod level;
mod riccati;
mod shape;
mod start;
mod substitution;
mod symmetry;
#[cfg(test)]
mod tests;

pub use isolate::branches;

use crate::{Problem, Solution};
use genfun_expr::{Cause, Error, Result};
use genfun_series::Meter;
use initial::Start;
use start::Scalar;

const FIRST_ORDER: &str = "separation of variables, substitutions to a linear equation, exact \
    equations and integrating factors, symmetries, and the equations of Riccati, Chini and Clairaut";
const HIGHER_ORDER: &str = "the reductions of an equation without the variable or the unknown, \
    substitutions to a linear equation, integrating factors, and symmetries";

pub(crate) fn solve(problem: &Problem, meter: &Meter) -> Result<Solution> {
    let scalar = Scalar::of(problem)?;
    match clairaut::solve(&scalar, meter) {
        Ok(Some(solution)) => return Ok(solution),
        Err(error) if error.is_interruption() || error.cause == Cause::IllPosed => {
            return Err(error);
        }
        _ => {}
    }
    let tried = if scalar.order == 1 { FIRST_ORDER } else { HIGHER_ORDER };
    let unsolved = || {
        Error::unsupported(format!("its nonlinear differential equation is not solved by {tried}"))
    };
    if problem.conditions.is_empty() {
        return general::solve(&scalar, meter)?.ok_or_else(unsolved);
    }
    match Start::of(&scalar, meter)? {
        Some(start) => start.solve(&scalar, meter)?.ok_or_else(unsolved),
        None => fit::solve(&scalar, meter)?.ok_or_else(|| {
            Error::unsupported(
                "its conditions are not initial values at a regular point of the equation, and no \
                 solution in closed form is seen to meet them",
            )
        }),
    }
}
