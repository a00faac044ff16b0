//! Rational functions near the points of the projective line.

use super::numbers::int;
use genfun_algebra::PowerSeries;
use genfun_calculus::polynomials::{coefficients, denominator, monic_factors, reduced_modulo};
use genfun_expr::{Error, Result};
use genfun_symbolic::{Symbol, Symbolic};
use itertools::Itertools;

/// A point, or the conjugate points at which an irreducible polynomial is 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Place {
    /// The zeros of a monic polynomial of this degree.
    Finite(Symbolic, i64),
    Infinity,
}

/// `s^order` times a power series with a constant term, in the local parameter s of a place.
pub(super) struct Laurent {
    pub order: i64,
    pub series: PowerSeries<Symbolic>,
}

impl Place {
    /// The zeros of a polynomial.
    pub fn zeros_of(polynomial: &Symbolic, x: &Symbol) -> Result<Vec<(Place, i64)>> {
        let place = |(factor, count): (Symbolic, i64)| {
            let degree = coefficients(&factor, x)?.len() as i64 - 1;
            Ok((Place::Finite(factor, degree), count))
        };
        monic_factors(polynomial, x)?.1.into_iter().map(place).collect()
    }

    /// Infinity, and the places at which the derivative of a rational function is 0.
    pub fn critical(f: &Symbolic, x: &Symbol) -> Result<Vec<Place>> {
        let slope = f.derivative(x)?;
        let zeros = Place::zeros_of(&(denominator(&slope, x)? * slope), x)?;
        Ok(zeros.into_iter().map(|zero| zero.0).chain([Place::Infinity]).collect())
    }

    /// The number of its points.
    pub fn degree(&self) -> i64 {
        if let Place::Finite(_, degree) = self { *degree } else { 1 }
    }

    /// Its polynomial, which for infinity is 1.
    pub fn polynomial(&self) -> Symbolic {
        if let Place::Finite(polynomial, _) = self { polynomial.clone() } else { int(1) }
    }

    /// Whether one of its points is seen to lie on the side to which the variable leaves its home.
    pub fn is_ahead(&self, x: &Symbol) -> Result<bool> {
        let (roots, Some(home)) = (self.polynomial().roots(x)?, x.home()) else { return Ok(false) };
        Ok(roots.found.iter().any(|root| (&root.0 - &home.point).sign() == Some(home.side)))
    }

    /// The local parameter of a single point: `x - a` or `1/x`.
    pub fn parameter(&self, x: &Symbol) -> Result<Symbolic> {
        match self {
            Place::Finite(polynomial, 1) => Ok(polynomial.clone()),
            Place::Finite(..) => Err(Error::unsupported("a singular point is irrational")),
            Place::Infinity => Symbolic::symbol(x).recip(),
        }
    }

    /// The first terms of a rational function that is not 0, at a single point.
    pub fn expand(&self, f: &Symbolic, x: &Symbol, terms: usize) -> Result<Laurent> {
        let (letter, parameter) = (Symbolic::symbol(x), self.parameter(x)?);
        let of_polynomial = |p: Symbolic| {
            let (order, mut coeffs) = if *self == Place::Infinity {
                let coeffs = coefficients(&p, x)?;
                (1 - coeffs.len() as i64, coeffs.into_iter().rev().collect_vec())
            } else {
                (0, coefficients(&p.substitute(x, &(&letter + &letter - &parameter))?, x)?)
            };
            let zeros = coeffs.iter().take_while(|c| c.is_zero()).count();
            let series = PowerSeries::padded(coeffs.split_off(zeros), terms);
            Ok::<_, Error>(Laurent { order: order + zeros as i64, series })
        };
        let below = denominator(f, x)?;
        let (above, below) = (of_polynomial(f * &below)?, of_polynomial(below)?);
        Ok(Laurent { order: above.order - below.order, series: above.series.over(&below.series)? })
    }

    /// The value of a rational function, if it is finite and the same at each point.
    pub fn value(&self, f: &Symbolic, x: &Symbol) -> Option<Symbolic> {
        if !f.has(x) {
            return Some(f.clone());
        } else if let Place::Finite(polynomial, _) = self {
            return reduced_modulo(f, polynomial, x).ok().filter(|value| !value.has(x));
        }
        let Laurent { order, series } = self.expand(f, x, 1).ok()?;
        (order >= 0).then(|| if order == 0 { series.constant_term().clone() } else { int(0) })
    }
}

/// A singular place of `u'' = r u`.
#[derive(Clone, Debug)]
pub(super) struct Pole {
    pub place: Place,
    /// The order of the pole of `r dx^2`.
    pub order: i64,
}

impl Pole {
    /// The singular places, for an r that is not 0.
    pub fn all(r: &Symbolic, x: &Symbol) -> Result<Vec<Pole>> {
        let mut all = Place::zeros_of(&denominator(r, x)?, x)?;
        all.push((Place::Infinity, 4 - Place::Infinity.expand(r, x, 1)?.order));
        Ok(all
            .into_iter()
            .filter(|own| own.1 > 0)
            .map(|(place, order)| Pole { place, order })
            .collect())
    }

    pub fn is_irregular(&self) -> bool {
        self.order > 2
    }

    /// The square of the difference of the exponents at a regular place, if its points share it.
    pub fn squared_difference(&self, r: &Symbolic, x: &Symbol) -> Result<Option<Symbolic>> {
        let distance = match &self.place {
            Place::Finite(polynomial, _) => polynomial.over(&polynomial.derivative(x)?)?,
            Place::Infinity => Symbolic::symbol(x),
        };
        Ok(self.place.value(&(r * &distance * &distance), x).map(|c| int(4) * c + int(1)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::near;
    use genfun_calculus::testing::read;

    #[test]
    fn legendres_equation_has_its_order_at_1_and_its_degree_at_infinity() {
        let (x, r) = near("0", "(m^2 - 1)/(1 - x^2)^2 - v*(v + 1)/(1 - x^2)");
        let poles = Pole::all(&r, &x).unwrap();
        let squares = poles.iter().map(|pole| pole.squared_difference(&r, &x).unwrap().unwrap());
        assert_eq!(squares.collect_vec(), ["m^2", "m^2", "(2v + 1)^2"].map(read));
    }

    #[test]
    fn conjugate_points_have_a_value_only_if_they_agree() {
        let (x, polynomial) = near("0", "x^2 + 1");
        let value = |text: &str| Place::Finite(polynomial.clone(), 2).value(&near("0", text).1, &x);
        assert_eq!([value("x^4/(x^2 + 3)"), value("x")], [Some(read("1/2")), None]);
        assert_eq!(value("1/(x^2 + 1)"), None);
    }
}
