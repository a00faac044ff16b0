//! Linear equations that a factor and a change of variable turn into those of special functions.
//!
//! An equation of the second order is written as `u'' = r u`. The singular places of r suggest an
//! argument f, and an exact identity confirms it and gives the parameters. Of the pairs of
//! solutions that the classical equation has, the one that suits the home of the variable is
//! returned. Formulas are numbered as in the DLMF.

mod bessel;
mod covers;
mod factor;
mod gauss;
mod generalised;
mod irregular;
mod iterated;
mod kummer;
mod numbers;
mod pair;
mod places;
mod pullback;
mod symmetric;
#[cfg(test)]
mod tests;

use crate::linear::{Basis, Operator};
use crate::search::attempt;
use genfun_expr::Result;
use genfun_series::Meter;
use pair::Pair;
use pullback::Invariant;

/// The pairs for `u'' = r u` with an irregular place.
fn confluent_pairs(invariant: &Invariant, meter: &Meter) -> Result<Vec<Pair>> {
    let x = &invariant.x;
    for f in irregular::arguments(invariant)? {
        // In both equations, `t^2 R(t)` is a polynomial.
        if let Some(coeffs) = invariant.carried_to(&f, &f, meter)? {
            return match bessel::Bessel::of(&f, &coeffs)? {
                Some(equation) => equation.pairs(invariant),
                None => kummer::pairs(&f, &coeffs, x),
            };
        }
    }
    Ok(Vec::new())
}

fn second_order(operator: &Operator, meter: &Meter) -> Result<Option<Basis>> {
    let Some(invariant) = Invariant::of(operator)? else { return Ok(None) };
    let pairs = match invariant.poles.iter().any(places::Pole::is_irregular) {
        true => confluent_pairs(&invariant, meter)?,
        false => gauss::pairs(&invariant, gauss::has_legendres_slope(operator), meter)?,
    };
    pair::best_basis(pairs, operator, meter)
}

/// A basis in special functions, for a homogeneous equation with rational coefficients. It is real
/// unless its parameters or its argument cannot be.
pub(crate) fn basis(operator: &Operator, meter: &Meter) -> Result<Option<Basis>> {
    match operator.order() {
        ..2 => Ok(None),
        _ if !operator.is_rational() => Ok(None),
        2 => second_order(operator, meter),
        _ => match attempt(meter, || symmetric::basis(operator, meter))? {
            None => generalised::basis(operator, meter),
            found => Ok(found),
        },
    }
}
