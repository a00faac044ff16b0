//! Composition and reversion.

use super::{EXACT, FARTHEST_POWER, Outcome, Series, kept_powers, term_count};
use crate::dense::{self, Function};
use crate::{Budget, Poly, Rat, SeriesError};

impl Series {
    /// `self(inner)`. Unless `self` is exact, `inner` must vanish at 0.
    pub fn compose(&self, inner: &Series, budget: Budget) -> Outcome {
        if self.is_zero() {
            return Ok(Series::zero());
        }
        if inner.valuation <= 0 {
            return self.compose_polynomial(inner, budget);
        }
        if inner.looks_zero() {
            if self.valuation < 0 {
                return Err(if self.looks_zero() {
                    SeriesError::Precision
                } else {
                    inner.leading().err().unwrap_or(SeriesError::Precision)
                });
            }
            return Ok(Series::constant(self.constant_term()?).truncate(inner.precision));
        }
        let step = inner.valuation;
        let stretched = |power: i64| power.saturating_mul(step).min(FARTHEST_POWER);
        if self.looks_zero() {
            return Series::build(0, Poly::zero(), stretched(self.precision));
        }
        // The unit u with self = z^valuation u is composed first.
        let mut precision =
            if self.is_exact() { EXACT } else { stretched(self.precision - self.valuation) };
        if let Some(next) = self.poly.terms().nth(1).filter(|_| !inner.is_exact()) {
            precision = precision.min(stretched(next.0 as i64 - 1) + inner.precision);
        }
        let degree = (self.poly.degree() as i64).saturating_mul(step + inner.poly.degree() as i64);
        if !(precision == EXACT && degree < kept_powers(budget)) {
            precision = precision.min(kept_powers(budget));
        }
        let len = term_count(precision.min(degree.saturating_add(1)));
        let outer = self.poly.truncate(len.div_ceil(term_count(step)));
        let unit = if inner.poly.length() == 1 || outer.length() <= 1 {
            let factor = inner.poly.coeff(0);
            budget.afford(
                (factor.num().log2() + factor.den().log2()) * (outer.length() as f64).powi(2),
            )?;
            outer.dilate(&factor).inflate(term_count(step))
        } else {
            dense::compose(&outer, &inner.to_poly(len), len, budget)?
        };
        Series::build(0, unit, precision)?.mul(&inner.pow(&self.valuation.into(), budget)?, budget)
    }

    /// Horner's rule, for an inner series that does not vanish at 0.
    fn compose_polynomial(&self, inner: &Series, budget: Budget) -> Outcome {
        if inner.looks_zero() {
            return Err(SeriesError::Precision);
        }
        if !self.is_exact() {
            return Err(SeriesError::NoSeries(
                "a series can be applied only to an argument that vanishes at 0".into(),
            ));
        }
        let mut sum = Series::zero();
        for c in self.poly.coeffs().into_iter().rev() {
            sum = sum.mul(inner, budget)?.add(&Series::constant(c), budget);
        }
        sum.mul(&inner.pow(&self.valuation.into(), budget)?, budget)
    }

    /// The compositional inverse.
    pub fn revert(&self, budget: Budget) -> Outcome {
        if self.looks_zero() && self.precision < 2 {
            return Err(SeriesError::Precision);
        }
        if self.valuation != 1 {
            let reason =
                "only a series that starts with the first power has a compositional inverse";
            return Err(SeriesError::NoSeries(reason.into()));
        }
        let unit: Rat = self.leading()?.recip();
        let len = self.known_terms(budget);
        let inverse = Function::Revert.apply(&self.poly.scale(&unit), len, budget)?;
        Series::new(1, inverse, Some(len as i64 + 1)).compose(&Series::monomial(unit, 1), budget)
    }
}
