//! Closed forms for ordinary differential equations, over the expressions of `genfun-symbolic`.
//!
//! The variable is a letter with a home, the point of the first condition, and every result holds
//! on an interval that starts there. Each result is put into the problem before it is returned.
//!
//! This crate is internal to `genfun`, and its interface may change in any release.

mod check;
mod linear;
mod nonlinear;
mod problem;
mod search;
mod solution;
mod special;
#[cfg(test)]
mod testing;
mod written;

pub use nonlinear::branches;
pub use problem::{Condition, Problem, derivative_letter};
pub use solution::{Form, Solution};

use genfun_expr::Result;
use genfun_series::Meter;

/// Solves a problem, or says what was ruled out.
pub fn solve(problem: &Problem, meter: &Meter) -> Result<Solution> {
    let solve = if problem.is_linear() { linear::solve } else { nonlinear::solve };
    meter.with_allowance(Meter::FULL_ALLOWANCE, || solve(problem, meter))
}
