//! Rough values for plots, over a range that floats do not have.

use genfun_analytic::Constant;
use genfun_series::Rat;
use std::f64::consts::LOG10_2;
use std::fmt;

/// A number as its sign and the decimal logarithm of its size.
#[derive(Clone, Copy, Debug)]
pub struct Magnitude {
    sign: f64,
    log10: f64,
}

impl Magnitude {
    /// A rational number.
    pub fn of(value: &Rat) -> Magnitude {
        Magnitude { sign: value.num().signum().into(), log10: value.log2() * LOG10_2 }
    }

    /// A real number, unless it cannot be told from 0.
    pub(super) fn of_constant(value: &Constant) -> Option<Magnitude> {
        value.estimate().map(|(sign, log10)| Magnitude { sign, log10 })
    }

    /// A float.
    pub fn float(value: f64) -> Magnitude {
        Magnitude {
            sign: if value == 0.0 { 0.0 } else { value.signum() },
            log10: value.abs().log10(),
        }
    }

    /// `10^exponent`.
    pub fn power_of_ten(exponent: f64) -> Magnitude {
        Magnitude { sign: 1.0, log10: exponent }
    }

    pub(super) fn times(self, factor: Magnitude) -> Magnitude {
        Magnitude { sign: self.sign * factor.sign, log10: self.log10 + factor.log10 }
    }

    /// The quotient.
    pub fn over(self, divisor: Magnitude) -> Magnitude {
        Magnitude { sign: self.sign * divisor.sign, log10: self.log10 - divisor.log10 }
    }

    /// The value, which is infinite if it is too large.
    pub fn to_f64(self) -> f64 {
        self.sign * 10f64.powf(self.log10)
    }

    /// The decimal logarithm of a positive number.
    pub fn log10(self) -> Option<f64> {
        (self.sign > 0.0).then_some(self.log10)
    }

    pub(super) fn sum(terms: &[Magnitude]) -> Magnitude {
        let unit =
            Magnitude::power_of_ten(terms.iter().map(|term| term.log10).fold(-1e9, f64::max));
        Magnitude::float(terms.iter().map(|term| term.over(unit).to_f64()).sum()).times(unit)
    }

    pub(super) fn is_zero(self) -> bool {
        self.sign == 0.0
    }

    pub(super) fn is_finite(&self) -> bool {
        self.log10 < f64::INFINITY && !self.sign.is_nan()
    }
}

/// Up to eight significant digits.
impl fmt::Display for Magnitude {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let exponent = if self.sign == 0.0 { 0.0 } else { (self.log10 + 1e-9).floor() };
        let digits = (self.over(Magnitude::power_of_ten(exponent)).to_f64() * 1e7).round();
        if (-4.0..6.0).contains(&exponent) {
            write!(f, "{}", digits / 10f64.powi(7 - exponent as i32))
        } else {
            write!(f, "{}e{exponent}", digits / 1e7)
        }
    }
}
