//! Nonlinear equations.

mod equation;
mod gather;
mod inverse;
mod isolate;
mod shape;
mod symmetry;

use crate::{Problem, Solution};
use genfun_expr::{Error, Result};
use genfun_series::Meter;

pub(crate) fn solve(_: &Problem, _: &Meter) -> Result<Solution> {
    Err(Error::unsupported("its differential equation is not linear"))
}
