//! How solutions behave at a singular point: as an exponential times a power.
//!
//! A term `c/gauge^m` of `y'/y` shows as an edge of slope m of Newton's polygon. It is divided out,
//! and what is left has only lower slopes. The last step is the indicial equation.

use super::operator::Operator;
use super::place::Place;
use genfun_calculus::jet;
use genfun_calculus::polynomials::{falling, monic_factors};
use genfun_expr::Result;
use genfun_series::{Meter, Rat};
use genfun_symbolic::Symbolic;
use itertools::Itertools;

/// `y` behaves as `exp(int(polar))` times a power: of the factor of a place, or of x at infinity.
#[derive(Clone, Debug)]
pub(super) struct Behaviour {
    pub polar: Symbolic,
    pub exponent: Symbolic,
}

/// The behaviours at a place.
pub(super) struct Behaviours {
    pub found: Vec<Behaviour>,
    /// Whether none in the field of the place is missing.
    pub is_complete: bool,
}

/// The first terms of the coefficients of an operator at a place, by the order of the derivative.
pub(super) struct Polygon<'a> {
    place: &'a Place,
    leads: Vec<(i64, i64, Symbolic)>,
}

impl Operator {
    /// Its singular points, and infinity last.
    pub(super) fn places(&self) -> Result<Vec<Place>> {
        let leading = Symbolic::cleared(&self.coeffs).pop().expect("it has a last coefficient");
        Place::all_of(&leading, self)
    }
}

impl Place {
    /// The zeros of a polynomial, and infinity last.
    pub fn all_of(p: &Symbolic, operator: &Operator) -> Result<Vec<Place>> {
        let factors = monic_factors(p, &operator.x)?.1.into_iter().map(|own| Some(own.0));
        Ok(factors.chain([None]).map(|factor| Place { x: operator.x.clone(), factor }).collect())
    }

    /// The order of the pole that `y'/y` has where y is a power.
    pub fn regular_slope(&self) -> i64 {
        if self.factor.is_some() { 1 } else { -1 }
    }
}

impl<'a> Polygon<'a> {
    /// The polygon of an operator with these polynomial coefficients.
    pub fn new(coeffs: &[Symbolic], place: &'a Place) -> Result<Polygon<'a>> {
        let present = coeffs.iter().zip(0..).filter(|own| !own.0.zero_test().is_yes());
        let lead = |(p, k)| place.lead(p).map(|(order, c)| (k, order, c));
        Ok(Polygon { place, leads: present.map(lead).try_collect()? })
    }

    /// The least order of a term of the left side over y, where `y'/y` has a pole of this order.
    pub fn height(&self, slope: i64) -> i64 {
        self.leads.iter().map(|(k, order, _)| order - k * slope).min().unwrap_or(0)
    }

    fn edge(&self, slope: i64) -> impl Iterator<Item = (i64, &Symbolic)> {
        let height = self.height(slope);
        self.leads
            .iter()
            .filter(move |own| own.1 - own.0 * slope == height)
            .map(|own| (own.0, &own.2))
    }

    fn steepest(&self) -> i64 {
        let (n, top, _) = self.leads.last().expect("the last coefficient is not 0");
        let slope = |(k, order, _): &(i64, i64, _)| (top - order).div_euclid(n - k);
        self.leads.iter().filter(|own| own.0 < *n).map(slope).max().unwrap_or(-1)
    }

    /// The indicial polynomial.
    pub fn indicial(&self) -> Result<Symbolic> {
        let stretch = match &self.place.factor {
            Some(factor) => factor.derivative(&self.place.x)?,
            None => 1.into(),
        };
        let term = |(k, c): (i64, &Symbolic)| {
            Ok(c * stretch.pow(&k.into())? * falling(&jet(0), k as usize)?)
        };
        self.edge(self.place.regular_slope()).map(term).sum()
    }

    /// The polynomial whose roots are the coefficients of a pole of this order.
    fn characteristic(&self, slope: i64) -> Result<Symbolic> {
        let lowest = self.edge(slope).map(|own| own.0).min().unwrap_or(0);
        self.edge(slope).map(|(k, c)| Ok(c * jet(0).pow(&(k - lowest).into())?)).sum()
    }
}

/// The behaviours whose `y'/y` has a pole of an order below a bound.
pub(super) fn behaviours(
    operator: &Operator,
    place: &Place,
    bound: i64,
    meter: &Meter,
) -> Result<Behaviours> {
    let coeffs = Symbolic::cleared(&operator.coeffs);
    meter.spend(coeffs.iter().map(|p| p.product_work(p)).sum())?;
    let polygon = Polygon::new(&coeffs, place)?;
    let exponents = place.roots(&polygon.indicial()?)?;
    let regular = |exponent| Behaviour { polar: 0.into(), exponent };
    let mut all = Behaviours {
        found: exponents.found.into_iter().map(regular).collect(),
        is_complete: exponents.is_complete,
    };
    for slope in place.regular_slope() + 1..bound.min(polygon.steepest() + 1) {
        let sizes = place.roots(&polygon.characteristic(slope)?)?;
        all.is_complete &= sizes.is_complete;
        for size in sizes.found {
            let term = size * place.gauge()?.pow(&Rat::from(-slope))?;
            let rest = behaviours(&operator.divided(&term)?, place, slope, meter)?;
            all.is_complete &= rest.is_complete;
            all.found.extend(
                rest.found.into_iter().map(|own| Behaviour { polar: own.polar + &term, ..own }),
            );
        }
    }
    Ok(all)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::linear::testing::operator;

    fn at_each_place(text: &str) -> Vec<Vec<String>> {
        let operator = operator(text);
        let shown = |own: &Behaviour| format!("{}, {}", own.polar, own.exponent);
        let at = |place| behaviours(&operator, place, i64::MAX, &Meter::default()).unwrap().found;
        operator
            .places()
            .unwrap()
            .iter()
            .map(|place| at(place).iter().map(shown).sorted().collect())
            .collect()
    }

    #[test]
    fn the_behaviours_are_those_of_the_known_expansions() {
        // DLMF 13.7.2 and 13.7.3, and the fractional slope of Airy's functions.
        let kummer = at_each_place("x*y'' + (1/3 - x)*y' - 2*y = 0");
        assert_eq!(kummer, [["0, 0", "0, 2/3"], ["0, -2", "1, 5/3"]]);
        assert_eq!(at_each_place("y'' = x*y"), [Vec::<String>::new()]);
        assert_eq!(at_each_place("x^4*y'' = y")[0], ["-1/x^2, 1", "1/x^2, 1"]);
    }
}
