//! Truncated Laurent series that know their precision.

mod compose;
mod elementary;

pub use elementary::Elementary;

use crate::dense::{self, Function};
use crate::{Budget, Int, Poly, Rat, RatFun, SeriesError};

type Outcome = Result<Series, SeriesError>;

/// The precision of a series that has no error term.
const EXACT: i64 = i64::MAX;
/// Powers beyond this are only known to be beyond it, which keeps their sums within `i64`.
const FARTHEST_POWER: i64 = 1 << 60;
/// Integer powers up to this are taken by repeated squaring.
const SQUARING_EXPONENT: u64 = 64;

/// `z^valuation poly(z) + O(z^precision)`, where `poly(0) != 0` or `poly` is 0.
///
/// Operations keep at most `budget.terms` terms and lower the precision to match, so every
/// coefficient below the precision is right.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Series {
    valuation: i64,
    poly: Poly,
    precision: i64,
}

/// The number of terms that a budget keeps, as a difference of powers.
fn kept_powers(budget: Budget) -> i64 {
    i64::try_from(budget.terms).map_or(FARTHEST_POWER, |terms| terms.min(FARTHEST_POWER))
}

/// A difference of powers as a number of terms. One that does not fit is as good as endless.
fn term_count(powers: i64) -> usize {
    usize::try_from(powers.max(0)).unwrap_or(usize::MAX)
}

/// Adds to a precision, which stays exact if it is.
fn advance(precision: i64, by: i64) -> i64 {
    if precision == EXACT || by == EXACT {
        EXACT
    } else {
        precision.saturating_add(by).min(EXACT - 1)
    }
}

impl Series {
    /// `z^shift poly(z) + O(z^precision)`; without a precision it is exact.
    pub fn new(shift: i64, poly: Poly, precision: Option<i64>) -> Series {
        let precision = precision.map_or(EXACT, |p| p.min(FARTHEST_POWER));
        if shift >= FARTHEST_POWER && !poly.is_zero() {
            return Series::unknown(precision.min(FARTHEST_POWER));
        }
        let known = precision.saturating_sub(shift).clamp(0, poly.length() as i64) as usize;
        let zeros = poly.valuation();
        if zeros >= known {
            return Series { valuation: precision, poly: Poly::zero(), precision };
        }
        let poly =
            if zeros == 0 && known == poly.length() { poly } else { poly.slice(zeros..known) };
        Series { valuation: shift + zeros as i64, poly, precision }
    }

    /// As [`Series::new`], for a shift and precision that come out of arithmetic.
    fn build(shift: i64, poly: Poly, precision: i64) -> Outcome {
        if shift.min(precision) < -FARTHEST_POWER {
            return Err(SeriesError::Fixed("the order of a pole at 0", FARTHEST_POWER as u64));
        }
        Ok(Series::new(shift, poly, (precision != EXACT).then_some(precision)))
    }

    /// Exactly 0.
    pub fn zero() -> Series {
        Poly::zero().into()
    }

    /// Exactly 1.
    pub fn one() -> Series {
        Poly::one().into()
    }

    /// An exact constant.
    pub fn constant(value: Rat) -> Series {
        Poly::constant(value).into()
    }

    /// Exactly `coefficient z^power`.
    pub fn monomial(coefficient: Rat, power: i64) -> Series {
        Series::new(power, Poly::constant(coefficient), None)
    }

    /// `O(z^precision)`.
    pub fn unknown(precision: i64) -> Series {
        Series::new(0, Poly::zero(), Some(precision))
    }

    /// The series that starts with these coefficients and goes on in an unknown way.
    pub fn from_prefix(coefficients: &[Rat]) -> Series {
        Series::new(0, Poly::from_rats(coefficients), Some(coefficients.len() as i64))
    }

    /// The expansion of a rational function.
    pub fn from_ratfun(f: &RatFun, budget: Budget) -> Outcome {
        Series::from(f.num().clone()).div(&f.den().clone().into(), budget)
    }

    /// The lowest power that occurs, or the precision if none is known to.
    pub fn valuation(&self) -> i64 {
        self.valuation
    }

    /// The first power whose coefficient is not known; `i64::MAX` if the series is exact.
    pub fn precision(&self) -> i64 {
        self.precision
    }

    /// The known terms, divided by the lowest power.
    pub fn poly(&self) -> &Poly {
        &self.poly
    }

    /// Whether there is no error term.
    pub fn is_exact(&self) -> bool {
        self.precision == EXACT
    }

    /// Whether every known coefficient is 0. It says nothing of those from the precision on.
    pub fn looks_zero(&self) -> bool {
        self.poly.is_zero()
    }

    /// Whether this is exactly 0.
    pub fn is_zero(&self) -> bool {
        self.looks_zero() && self.is_exact()
    }

    /// The value, if this is an exact constant.
    pub fn as_constant(&self) -> Option<Rat> {
        self.poly.as_constant().filter(|c| self.is_exact() && (self.valuation == 0 || c.is_zero()))
    }

    /// A coefficient below the precision. Panics at any other, so that unknown never reads as 0.
    pub fn coeff(&self, power: i64) -> Rat {
        assert!(power < self.precision || self.is_exact(), "the coefficient is not known");
        usize::try_from(power.saturating_sub(self.valuation))
            .map_or_else(|_| Rat::zero(), |k| self.poly.coeff(k))
    }

    /// The coefficients of a range of powers below the precision, in lowest terms.
    pub fn coeffs(&self, powers: std::ops::Range<i64>) -> Vec<Rat> {
        crate::parallel::map(&powers.collect::<Vec<_>>(), 8 * self.poly.den().bits(), |&k| {
            self.coeff(k)
        })
    }

    /// The constant term, if it is known.
    pub fn constant_term(&self) -> Result<Rat, SeriesError> {
        if self.precision > 0 { Ok(self.coeff(0)) } else { Err(SeriesError::Precision) }
    }

    /// The coefficient of the lowest power.
    pub fn leading(&self) -> Result<Rat, SeriesError> {
        match (self.looks_zero(), self.is_exact()) {
            (false, _) => Ok(self.poly.coeff(0)),
            (true, true) => Err(SeriesError::DivisionByZero),
            (true, false) => Err(SeriesError::Precision),
        }
    }

    /// Forgets the terms from `z^precision` on.
    pub fn truncate(&self, precision: i64) -> Series {
        if precision >= self.precision {
            return self.clone();
        }
        let known = term_count(precision.saturating_sub(self.valuation));
        Series::new(self.valuation.min(precision), self.poly.truncate(known), Some(precision))
    }

    /// The known terms as an exact polynomial.
    pub fn known_part(&self) -> Series {
        Series::new(if self.looks_zero() { 0 } else { self.valuation }, self.poly.clone(), None)
    }

    /// The known terms of a series without a pole, below `z^len`.
    pub fn to_poly(&self, len: usize) -> Poly {
        match usize::try_from(self.valuation).ok().filter(|&zeros| zeros < len) {
            Some(zeros) => self.poly.truncate(len - zeros).shift_up(zeros),
            None => Poly::zero(),
        }
    }

    /// The number of terms from the valuation to the precision, within the budget.
    fn known_terms(&self, budget: Budget) -> usize {
        if self.is_exact() {
            budget.terms
        } else {
            budget.terms.min(term_count(self.precision - self.valuation))
        }
    }

    /// The product with a number.
    pub fn scale(&self, factor: &Rat) -> Series {
        if factor.is_zero() {
            Series::zero()
        } else {
            Series { poly: self.poly.scale(factor), ..*self }
        }
    }

    /// The negative.
    pub fn negated(&self) -> Series {
        Series { poly: -&self.poly, ..*self }
    }

    /// The product with `z^places`.
    pub fn shift(&self, places: i64) -> Outcome {
        Series::build(
            advance(self.valuation, places),
            self.poly.clone(),
            advance(self.precision, places),
        )
    }

    /// The sum.
    pub fn add(&self, other: &Series, budget: Budget) -> Series {
        let mut precision = self.precision.min(other.precision);
        if self.looks_zero() || other.looks_zero() {
            return if self.looks_zero() { other } else { self }.truncate(precision);
        }
        let start = self.valuation.min(other.valuation);
        let end = |s: &Series| s.valuation + s.poly.length() as i64;
        let cap = start.saturating_add(kept_powers(budget));
        if end(self).max(end(other)) > cap {
            precision = precision.min(cap);
        }
        let aligned = |s: &Series| match precision.saturating_sub(s.valuation) {
            ..=0 => Poly::zero(),
            len => s.poly.truncate(term_count(len)).shift_up((s.valuation - start) as usize),
        };
        Series::new(
            start,
            aligned(self) + aligned(other),
            (precision != EXACT).then_some(precision),
        )
    }

    /// The difference.
    pub fn sub(&self, other: &Series, budget: Budget) -> Series {
        self.add(&other.negated(), budget)
    }

    /// The product.
    pub fn mul(&self, other: &Series, budget: Budget) -> Outcome {
        let start = advance(self.valuation, other.valuation);
        let mut precision =
            advance(self.precision, other.valuation).min(advance(other.precision, self.valuation));
        if self.looks_zero() || other.looks_zero() {
            return Series::build(0, Poly::zero(), precision);
        }
        let len = self.known_terms(budget).min(other.known_terms(budget));
        if self.poly.length() + other.poly.length() - 1 > len {
            precision = precision.min(start + len as i64);
        }
        let stride = num_integer::gcd(self.poly.stride(), other.poly.stride());
        let product = if stride > 1 {
            budget
                .product(
                    &self.poly.deflate(stride),
                    &other.poly.deflate(stride),
                    len.div_ceil(stride),
                )?
                .inflate(stride)
        } else {
            budget.product(&self.poly, &other.poly, len)?
        };
        Series::build(start, product, precision)
    }

    /// The quotient.
    pub fn div(&self, divisor: &Series, budget: Budget) -> Outcome {
        let leading = divisor.leading()?;
        if self.looks_zero() || (divisor.is_exact() && divisor.poly.length() == 1) {
            return self.scale(&leading.recip()).shift(-divisor.valuation);
        }
        let len = self.known_terms(budget).min(divisor.known_terms(budget));
        let start = self.valuation - divisor.valuation;
        Series::build(
            start,
            dense::quotient(&self.poly, &divisor.poly, len, budget)?,
            start + len as i64,
        )
    }

    /// A rational power, on the branch that is real with the sign of the leading term.
    pub fn pow(&self, exponent: &Rat, budget: Budget) -> Outcome {
        if let Some(small) = exponent.to_i64().filter(|e| e.unsigned_abs() <= SQUARING_EXPONENT) {
            let raise = |base: &Series| {
                crate::power(base, small.unsigned_abs(), Series::one(), |a, b| a.mul(b, budget))
            };
            return if small < 0 { Series::one().div(&raise(self)?, budget) } else { raise(self) };
        }
        let start = exponent * Rat::from(self.valuation);
        let clamp = |power: Int| {
            power.clamp((-2 * FARTHEST_POWER).into(), FARTHEST_POWER.into()).to_i64().unwrap_or(0)
        };
        if self.is_zero() && exponent.is_positive() {
            return Ok(Series::zero());
        } else if self.looks_zero() && exponent.is_positive() && exponent.is_integer() {
            return Series::build(0, Poly::zero(), clamp(start.floor()));
        }
        let leading = self.leading()?;
        if !start.is_integer() {
            return Err(SeriesError::NoSeries(format!(
                "its expansion starts with the fractional power {start}"
            )));
        }
        let start = clamp(start.floor());
        if start == FARTHEST_POWER && (exponent.is_integer() || leading.is_one()) {
            return Ok(Series::unknown(start));
        }
        let factor = budget.power(&leading, exponent)?;
        if self.is_exact() && self.poly.length() == 1 {
            return Series::build(start, Poly::constant(factor), EXACT);
        }
        let len = self.known_terms(budget);
        let degree = exponent
            .to_i64()
            .and_then(|e| usize::try_from(e).ok()?.checked_mul(self.poly.degree()));
        let complete = degree.filter(|&degree| self.is_exact() && degree < len);
        let len = complete.map_or(len, |degree| degree + 1);
        budget.afford(len as f64 * factor.bits() as f64)?;
        let unit = Function::Pow(exponent.clone()).apply(
            &self.poly.scale(&leading.recip()),
            len,
            budget,
        )?;
        Series::build(
            start,
            unit.scale(&factor),
            if complete.is_some() { EXACT } else { start + len as i64 },
        )
    }

    /// The derivative.
    pub fn derivative(&self) -> Outcome {
        let poly = self.poly.multiply_terms(|k| (self.valuation + k as i64).into());
        Series::build(advance(self.valuation, -1), poly, advance(self.precision, -1))
    }

    /// The integral without a constant term.
    pub fn integral(&self) -> Outcome {
        if self.precision < 0 {
            return Err(SeriesError::Precision);
        }
        if !self.coeff(-1).is_zero() {
            return Err(SeriesError::NoSeries(
                "the integrand has a term in the power -1, whose integral is a logarithm".into(),
            ));
        }
        let poly = self.poly.divide_terms(|k| self.valuation + k as i64 + 1);
        Series::build(advance(self.valuation, 1), poly, advance(self.precision, 1))
    }
}

impl From<Poly> for Series {
    fn from(poly: Poly) -> Series {
        Series::new(0, poly, None)
    }
}

#[cfg(test)]
mod tests;
