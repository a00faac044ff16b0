//! Linear equations and systems.

mod change;
mod constant;
mod exponential;
mod kovacic;
mod local;
mod operator;
mod particular;
mod place;
mod reduction;
mod roots;
mod system;
#[cfg(test)]
mod testing;
mod wronskian;

pub(crate) use operator::{Basis, Operator, exp_integral};

use crate::{Problem, Solution};
use genfun_expr::{Error, Result};
use genfun_series::Meter;

pub(crate) struct System;

impl System {
    pub fn of(_: &Problem) -> Option<System> {
        None
    }
}

pub(crate) fn solve(_: &Problem, _: &System, _: &Meter) -> Result<Solution> {
    Err(Error::unsupported("its differential equation is not solved"))
}

/// A basis of the solutions of a homogeneous equation.
pub(crate) fn basis(operator: &Operator, meter: &Meter) -> Result<Basis> {
    match &operator.coeffs[..] {
        [p, _] => Ok(Basis::new(vec![exp_integral(&-p, &operator.x, meter)?], "first order")),
        _ => Err(Error::unsupported("its differential equation is not solved")),
    }
}
