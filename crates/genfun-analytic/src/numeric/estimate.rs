//! Floats in logarithmic form, with a bound on their error. They prove nothing.

use super::Ball;
use genfun_series::Rat;
use std::f64::consts::{LN_10, LOG10_2, LOG10_E};

/// The relative error of one step with floats.
const ROUNDING: f64 = f64::EPSILON;
/// The error that an accurate logarithm may have.
const TOLERANCE: f64 = 4e-10;
/// The relative error that an accurate logarithm may have, if that allows more.
const RELATIVE_TOLERANCE: f64 = 2e-15;
/// The relative error of a logarithm that is used where no accurate one can be had.
const LAST_RESORT_TOLERANCE: f64 = 2e-14;
/// The correct bits that an interval needs.
const LEAST_BITS: f64 = 50.0;

/// A number other than 0.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Estimate {
    /// 1 or -1.
    pub sign: f64,
    /// The decimal logarithm of the size.
    pub log10: f64,
    /// How far that logarithm may be off.
    error: f64,
}

impl Estimate {
    /// The result of a step, whose own rounding is added to the error.
    fn rounded(sign: f64, log10: f64, error: f64) -> Estimate {
        Estimate { sign, log10, error: error + ROUNDING * log10.abs() }
    }

    /// A float with this absolute error, unless that is much of it.
    pub fn float(value: f64, error: f64) -> Option<Estimate> {
        let relative_error = error / value.abs() + ROUNDING;
        let estimate = Estimate::rounded(value.signum(), value.abs().log10(), relative_error);
        (relative_error < 0.5).then_some(estimate)
    }

    /// A rational number other than 0.
    pub fn rational(value: &Rat) -> Estimate {
        let error = ROUNDING * LOG10_2 * value.bits() as f64;
        Estimate::rounded(value.num().signum().into(), value.log2() * LOG10_2, error)
    }

    /// The number in an interval, if that is narrow.
    pub fn of_ball(ball: &Ball) -> Option<Estimate> {
        let (leading, exponent) = ball.to_scaled_float();
        let log10 = (leading.abs().log2() + exponent) * LOG10_2;
        let error = (-ball.accuracy()).exp2() + ROUNDING;
        (ball.accuracy() >= LEAST_BITS).then(|| Estimate::rounded(leading.signum(), log10, error))
    }

    /// The number with this sign whose natural logarithm is in an interval, if that is narrow.
    pub fn of_logarithm(sign: f64, log: &Ball) -> Option<Estimate> {
        let (leading, exponent) = log.to_scaled_float();
        let log10 = if leading == 0.0 { 0.0 } else { leading * exponent.exp2() * LOG10_E };
        let is_narrow = log.log2_radius() < -LEAST_BITS || log.accuracy() >= LEAST_BITS;
        is_narrow.then(|| Estimate::rounded(sign, log10, log.log2_radius().exp2() * LOG10_E))
    }

    /// The product.
    pub fn times(self, other: Estimate) -> Estimate {
        let error = self.error + other.error;
        Estimate::rounded(self.sign * other.sign, self.log10 + other.log10, error)
    }

    /// A power, which multiplies the error too. Unless the exponent is whole, the base is positive.
    pub fn pow(self, exponent: &Rat) -> Estimate {
        let sign = if exponent.num().is_odd() { self.sign } else { 1.0 };
        let exponent = exponent.to_f64();
        Estimate::rounded(sign, self.log10 * exponent, self.error * exponent.abs())
    }

    /// The exponential, whose error grows with the size of the argument.
    pub fn exp(self) -> Estimate {
        let log10 = self.sign * 10f64.powf(self.log10) * LOG10_E;
        let error = 10f64.powf(self.log10 + self.error) * (self.error + ROUNDING);
        Estimate::rounded(1.0, log10, error)
    }

    /// The natural logarithm, unless the number may be 1.
    pub fn log(self) -> Option<Estimate> {
        Estimate::float(self.log10 * LN_10, self.error * LN_10)
    }

    /// The sum, unless the errors of its terms could cancel half of it.
    pub fn sum(terms: &[Estimate]) -> Option<Estimate> {
        let (place, top) =
            terms.iter().enumerate().max_by(|a, b| a.1.log10.total_cmp(&b.1.log10))?;
        let (mut sum, mut slack) = (top.sign, 0.0);
        for term in terms[..place].iter().chain(&terms[place + 1..]) {
            let log_ratio = term.log10 - top.log10;
            let ratio = 10f64.powf(log_ratio);
            let largest_ratio = 10f64.powf(log_ratio + term.error + top.error);
            sum += term.sign * ratio;
            slack += largest_ratio - ratio + ROUNDING * (ratio + sum.abs());
        }
        let factor = Estimate::float(sum, slack)?;
        Some(Estimate { sign: 1.0, ..*top }.times(factor))
    }

    fn is_within(&self, relative_tolerance: f64) -> bool {
        self.log10.is_finite() && self.error <= TOLERANCE.max(relative_tolerance * self.log10.abs())
    }

    /// Whether it has 9 digits, or else its logarithm has nearly all that a float holds.
    pub fn is_accurate(&self) -> bool {
        self.is_within(RELATIVE_TOLERANCE)
    }

    /// Whether it is at most a digit short of accurate.
    pub fn is_nearly_accurate(&self) -> bool {
        self.is_within(LAST_RESORT_TOLERANCE)
    }
}
