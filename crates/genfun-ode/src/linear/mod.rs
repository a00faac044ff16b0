//! Linear equations and systems.

mod change;
mod constant;
mod exponential;
mod family;
mod fit;
mod klein;
mod kovacic;
mod local;
mod methods;
mod operator;
mod particular;
mod place;
#[cfg(test)]
mod recovery;
mod reduction;
mod roots;
mod system;
#[cfg(test)]
mod testing;
mod wronskian;

pub(crate) use methods::basis;
pub(crate) use operator::{Basis, Operator, exp_integral};
pub(crate) use system::is_linear;

use crate::check;
use crate::{Form, Problem, Solution};
use family::Family;
use genfun_expr::{Error, Result};
use genfun_series::Meter;
use itertools::Itertools;

/// Solves a problem whose equations are linear.
pub(crate) fn solve(problem: &Problem, meter: &Meter) -> Result<Solution> {
    let family = Family::of(problem, meter)?;
    let fit = fit::fit(problem, &family, meter)?;
    let functions = family.member(&fit.weights);
    let mut notes = fit.notes;
    notes.extend(check::between_points(problem, family.coefficients.iter().chain(&functions))?);
    let is_shown = family.obeys(problem, meter)?.is_yes()
        && (fit.is_by_wronskian || check::obeys_conditions(problem, &functions, meter)?.is_yes());
    if !is_shown {
        return Err(Error::unsupported(
            "the solution that was derived is not confirmed by its check",
        ));
    }
    Ok(Solution {
        form: Form::Explicit(functions),
        constants: fit.constants,
        methods: family.methods.into_iter().unique().collect(),
        notes,
    })
}
