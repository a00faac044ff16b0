//! The series of the gamma function and of its logarithmic derivatives.

use super::hypergeometric::from_coefficients;
use super::series::{letter, put_in};
use super::{as_integer, at};
use crate::{Puiseux, Symbolic, Window};
use genfun_analytic::polygamma_steps;
use genfun_expr::Result;
use genfun_expr::Special::Polygamma;
use genfun_series::Rat;

/// The whole steps from a pole to 1, and 0 at any other point.
fn steps_from_pole(centre: &Symbolic) -> Result<i64> {
    match as_integer(centre) {
        Some(..=0) => Ok(1 - centre.whole_shift()?.0),
        _ => Ok(0),
    }
}

fn regular_polygamma(order: u32, centre: &Symbolic, window: Window) -> Result<Puiseux> {
    let (mut coeffs, mut factorial) = (Vec::new(), Rat::one());
    for k in 0..window.width as u32 {
        let value = at(Polygamma(order + k), &[], centre)?;
        coeffs.push(window.dot(&[(&value, &factorial.recip().into())], window.width)?);
        factorial = factorial * Rat::from(k + 1);
    }
    Ok(from_coefficients(coeffs))
}

/// `psi(order, centre + z)`.
pub(super) fn polygamma(order: u32, centre: &Symbolic, window: Window) -> Result<Puiseux> {
    let steps = steps_from_pole(centre)?;
    let passed = polygamma_steps(order, &(centre + letter()), steps)?;
    let regular = regular_polygamma(order, &(centre + Symbolic::from(steps)), window)?;
    Ok(regular.sub(&put_in(&passed, &Puiseux::variable(), window)?))
}

/// `Gamma(centre + z)`, as the exponential of the integral of `psi`.
pub(super) fn gamma(centre: &Symbolic, window: Window) -> Result<Puiseux> {
    let steps = steps_from_pole(centre)?;
    let start = centre + Symbolic::from(steps);
    let regular = regular_polygamma(0, &start, window)?.integral()?.exp(window)?;
    let factor = |k: i64| Puiseux::constant(centre + Symbolic::from(k)).add(&Puiseux::variable());
    let passed = (0..steps).try_fold(Puiseux::number(1), |all, k| all.mul(&factor(k), window))?;
    regular.scale(&start.gamma()?).div(&passed, window)
}
