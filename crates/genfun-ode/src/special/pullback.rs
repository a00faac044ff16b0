//! The identity that confirms a change of variable.
//!
//! If `U'' = R U`, then `u = U(f)/sqrt(f')` has `u'' = r u` with `r = R(f) f'^2 - S(f)/2`, where S
//! is the Schwarzian derivative.

use super::numbers::half;
use super::places::{Place, Pole};
use crate::linear::Operator;
use genfun_calculus::polynomials::denominator;
use genfun_expr::Result;
use genfun_series::{Meter, Rat};
use genfun_symbolic::{Symbol, Symbolic};

/// The equation `u'' = r u`.
pub(super) struct Invariant {
    pub x: Symbol,
    pub r: Symbolic,
    pub poles: Vec<Pole>,
}

pub(super) fn schwarzian(f: &Symbolic, x: &Symbol) -> Result<Symbolic> {
    let slope = f.derivative(x)?;
    let bend = slope.derivative(x)?.over(&slope)?;
    Ok(bend.derivative(x)? - half(&bend * &bend))
}

/// The constants with which `value = c_0 + c_1 f + c_2 f^2`, if there are any.
fn as_quadratic_in(value: Symbolic, f: &Symbolic, x: &Symbol) -> Result<Option<[Symbolic; 3]>> {
    let unit = f.derivative(x)?.recip()?;
    let first = value.derivative(x)? * &unit;
    let second = first.derivative(x)? * &unit;
    if second.has(x) {
        return Ok(None);
    }
    let linear = first - &second * f;
    let square = half(second);
    let coeffs = [value - (&linear + &square * f) * f, linear, square];
    Ok(coeffs.iter().all(|c| !c.has(x)).then_some(coeffs))
}

impl Invariant {
    /// That of an operator of the second order, unless r is 0.
    pub fn of(operator: &Operator) -> Result<Option<Invariant>> {
        let (x, r) = (operator.x.clone(), operator.invariant()?);
        if r.is_zero() {
            return Ok(None);
        }
        Ok(Some(Invariant { poles: Pole::all(&r, &x)?, x, r }))
    }

    /// The finite places at which a rational function is 0 and r has no pole.
    pub fn ordinary_zeros(&self, f: &Symbolic) -> Result<Vec<Place>> {
        let zeros = Place::zeros_of(&(f * denominator(f, &self.x)?), &self.x)?;
        let is_ordinary = |place: &Place| self.poles.iter().all(|pole| pole.place != *place);
        Ok(zeros.into_iter().map(|zero| zero.0).filter(is_ordinary).collect())
    }

    /// The coefficients of `weight^2 R(f)` as a quadratic polynomial in f, if it is one.
    pub fn carried_to(
        &self,
        f: &Symbolic,
        weight: &Symbolic,
        meter: &Meter,
    ) -> Result<Option<[Symbolic; 3]>> {
        meter.spend(self.r.product_work(f))?;
        let scale = weight.over(&f.derivative(&self.x)?)?.pow(&Rat::from(2))?;
        as_quadratic_in((&self.r + half(schwarzian(f, &self.x)?)) * scale, f, &self.x)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::near;

    #[test]
    fn only_moebius_maps_have_no_schwarzian() {
        let (x, map) = near("0", "(a*x + 1)/(x - 3)");
        assert!(schwarzian(&map, &x).unwrap().is_zero());
        assert_eq!(schwarzian(&near("0", "x^3").1, &x).unwrap(), near("0", "-4/x^2").1);
    }
}
