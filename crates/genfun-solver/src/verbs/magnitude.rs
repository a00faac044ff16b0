//! Rough values for plots, over a range that floats do not have.

use genfun_analytic::Constant;
use genfun_series::Rat;
use std::f64::consts::LOG10_2;
use std::fmt;

/// The digits of a logarithm that are trusted, before and after its point.
const LOGARITHM_DIGITS: f64 = 14.0;
/// The most significant digits that are shown.
const SHOWN_DIGITS: f64 = 8.0;

/// A number as its sign and the decimal logarithm of its size.
#[derive(Clone, Copy, Debug)]
pub struct Magnitude {
    sign: f64,
    log10: f64,
    /// The size of the largest logarithm that went into it, to which the error is proportional.
    largest_log: f64,
}

impl Magnitude {
    pub(super) fn new(sign: f64, log10: f64) -> Magnitude {
        Magnitude { sign, log10, largest_log: if sign == 0.0 { 0.0 } else { log10.abs() } }
    }

    /// A rational number.
    pub fn of(value: &Rat) -> Magnitude {
        Magnitude::new(value.num().signum().into(), value.log2() * LOG10_2)
    }

    /// A real number, unless it cannot be told from 0.
    pub(super) fn of_constant(value: &Constant) -> Option<Magnitude> {
        value.estimate().map(|(sign, log10)| Magnitude::new(sign, log10))
    }

    /// A float.
    pub fn float(value: f64) -> Magnitude {
        Magnitude::new(if value == 0.0 { 0.0 } else { value.signum() }, value.abs().log10())
    }

    /// `10^exponent`.
    pub fn power_of_ten(exponent: f64) -> Magnitude {
        Magnitude::new(1.0, exponent)
    }

    /// The quotient.
    pub fn over(self, divisor: Magnitude) -> Magnitude {
        Magnitude {
            sign: self.sign * divisor.sign,
            log10: self.log10 - divisor.log10,
            largest_log: self.largest_log.max(divisor.largest_log),
        }
    }

    /// The significant digits that the logarithm leaves to the value, which may be none.
    fn known_digits(self) -> f64 {
        LOGARITHM_DIGITS - self.largest_log.log10().ceil()
    }

    /// Whether it is a quotient in which two huge logarithms cancel, and leave only their errors.
    pub fn is_noise(self) -> bool {
        let known_digits_of_logarithm = self.known_digits() + self.log10.abs().log10();
        self.known_digits() < 1.0 && known_digits_of_logarithm < SHOWN_DIGITS
    }

    /// The value, which is infinite if it is too large.
    pub fn to_f64(self) -> f64 {
        self.sign * 10f64.powf(self.log10)
    }

    /// The decimal logarithm of a positive number.
    pub fn log10(self) -> Option<f64> {
        (self.sign > 0.0).then_some(self.log10)
    }

    pub(super) fn is_zero(self) -> bool {
        self.sign == 0.0
    }
}

/// Up to eight significant digits, and fewer if the exponent is long.
impl fmt::Display for Magnitude {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_zero() {
            return f.write_str("0");
        }
        let places = self.known_digits().clamp(1.0, SHOWN_DIGITS) as i32 - 1;
        let (unit, mut exponent) = (10f64.powi(places), self.log10.floor());
        let mut digits = (10f64.powf(self.log10 - exponent) * unit).round();
        if digits >= 10.0 * unit {
            (digits, exponent) = (unit, exponent + 1.0);
        }
        if (-4.0..6.0).contains(&exponent) {
            let (shift, signed) = (exponent as i32 - places, self.sign * digits);
            write!(f, "{}", signed * 10f64.powi(shift.max(0)) / 10f64.powi((-shift).max(0)))
        } else {
            write!(f, "{}e{exponent}", self.sign * digits / unit)
        }
    }
}
