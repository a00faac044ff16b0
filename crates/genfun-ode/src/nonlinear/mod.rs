//! Nonlinear equations.

mod equation;
mod exact;
mod first_order;
mod gather;
mod higher_order;
mod inverse;
mod isolate;
mod level;
mod riccati;
mod shape;
mod substitution;
mod symmetry;

use crate::{Problem, Solution};
use genfun_expr::{Error, Result};
use genfun_series::Meter;

pub(crate) fn solve(_: &Problem, _: &Meter) -> Result<Solution> {
    Err(Error::unsupported("its differential equation is not linear"))
}
