//! The initial values that tell the real branches of an equation apart.

use super::branches::{Given, real_branches, real_roots, squarefree_polynomial};
use super::walk::open_letters;
use super::{General, Walk, jet};
use crate::evaluator::Bindings;
use crate::failure::optional;
use genfun_algebra::Polynomial;
use genfun_expr::Result;
use genfun_series::{Meter, Rat, SeriesError};
use genfun_symbolic::{Puiseux, Symbol, Symbolic, with_enough_terms};
use itertools::Itertools;

/// Real branches of an equation without derivatives.
pub(crate) struct Branches {
    /// For each, coefficients that choose it.
    pub starts: Vec<Given>,
    /// Whether there is no other.
    pub is_complete: bool,
}

/// All real branches of a polynomial equation. Of any other, those that the first term of the
/// equation's series shows.
pub(crate) fn branches_of(general: General, unknown: usize) -> Result<Branches> {
    let equation = optional(general.differential_equation(unknown))?;
    let equation = equation.filter(|own| open_letters(own) == [Symbol::Unknown(0)]);
    if let Some(polynomial) = equation.as_ref().and_then(squarefree_polynomial)
        && let Some(starts) = optional(of_polynomial(general, &polynomial))?
    {
        return Ok(Branches { starts, is_complete: true });
    }
    let starts = optional(values_at_zero(general, unknown))?.unwrap_or_default();
    Ok(Branches { starts, is_complete: false })
}

fn of_polynomial(general: General, polynomial: &Polynomial<Symbolic>) -> Result<Vec<Given>> {
    let mut starts = Vec::new();
    with_enough_terms(general.meter(), &Rat::zero(), false, |width| {
        let branches = real_branches(general, polynomial, &Given::new(), width)?;
        if branches.iter().any(|branch| !branch.knows(&Rat::zero())) {
            return Err(SeriesError::Precision.into());
        }
        starts =
            (0..branches.len()).map(|own| start(&branches, own, general.meter())).try_collect()?;
        Ok(Puiseux::default())
    })?;
    Ok(starts)
}

/// The coefficients of one branch, up to the last power at which it parts from another.
fn start(branches: &[Puiseux], own: usize, meter: &Meter) -> Result<Given> {
    let (branch, mut partings) = (&branches[own], vec![Rat::zero()]);
    for other in branches[..own].iter().chain(&branches[own + 1..]) {
        let difference = branch.sub(other).trimmed()?;
        partings.push(difference.terms().first().ok_or(SeriesError::Precision)?.0.clone());
    }
    let last = partings.iter().max().expect("0 is among them").clone();
    let count = last.floor().to_i64().unwrap_or(i64::MAX);
    meter.check_order(count)?;
    let is_natural = |power: &Rat| power.is_integer() && !power.is_negative();
    let mut powers = (0..=count).map(Rat::from).collect_vec();
    // A power series is preferred to other branches, so whole powers are enough to choose one.
    if let Some((first, _)) = branch.terms().iter().find(|term| !is_natural(&term.0)) {
        powers.extend(partings.into_iter().chain([first.clone()]));
    }
    Ok(powers.into_iter().map(|power| (power.clone(), branch.coeff(&power))).collect())
}

/// The constants that make the first term of an equation vanish in the place of its unknown.
fn values_at_zero(general: General, unknown: usize) -> Result<Vec<Given>> {
    let equation = general.context().program.unknowns[unknown].equation.difference;
    let residual = with_enough_terms(general.meter(), &Rat::zero(), false, |width| {
        let mut walk = Walk::new(general, width, Bindings::default());
        walk.trial.insert(unknown, Puiseux::constant(jet(0)));
        walk.series(equation)
    })?;
    let roots = real_roots(&residual.leading()?.1)?.unwrap_or_default();
    Ok(roots.into_iter().map(|(root, _)| Given::from([(Rat::zero(), root)])).collect())
}
