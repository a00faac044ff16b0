//! Numbers with error bounds: every result encloses the true value.

mod ball;
mod bessel;
mod complex;
mod confluent;
mod estimate;
pub mod functions;
pub mod gamma;
mod hypergeometric;
pub mod newton;
pub mod number;
pub mod roots;
pub mod special;
pub mod stepper;
pub mod taylor;
#[cfg(test)]
mod testing;

pub use ball::Ball;
pub use complex::Complex;
pub(crate) use estimate::Estimate;

use genfun_series::Rat;

/// The most terms of one series, and the most that their number times their bits may be.
const MAX_TERMS: (u64, u64) = (100_000, 200_000_000);
/// The bits by which a working precision exceeds that which is wanted.
const GUARD_BITS: u64 = 64;
/// The bits that may cancel in a value, beyond as many as are wanted.
const MAX_CANCELLED_BITS: u64 = 8192;

/// The most terms of a series at this precision.
fn most_terms(prec: u64) -> u64 {
    MAX_TERMS.0.min(MAX_TERMS.1 / prec)
}

/// A value from a working precision that is raised until `prec` bits are right, if that is
/// affordable. Of a value that may be 0, those are the bits after the point.
pub(crate) fn with_enough_precision(prec: u64, value_at: impl Fn(u64) -> Ball) -> Ball {
    let (mut working, most) = (prec + GUARD_BITS, 2 * prec + MAX_CANCELLED_BITS);
    loop {
        let value = value_at(working);
        let missing = prec as f64 - value.accuracy();
        let may_be_zero = !value.is_nonzero() && value.magnitude() < -(prec as f64);
        if missing <= 0.0 || may_be_zero || !value.is_bounded() || working == most {
            return value.with_precision(prec);
        }
        let more = if value.is_nonzero() { missing as u64 + GUARD_BITS } else { working };
        working = most.min(working + more.max(working / 8));
    }
}

/// The bits of working precision for this many decimal digits, with room for cancellation.
pub(crate) fn precision_for(digits: usize) -> u64 {
    4 * digits as u64 + 256
}

/// The least decimal with this many digits that is above a positive number.
pub(crate) fn decimal_above(value: &Rat, digits: usize) -> Rat {
    let power_of_ten = |exponent: i64| Rat::from(10).pow(exponent);
    // The float may be off by one, so the number of places before the point is sought from below.
    let mut places = (value.log2() * std::f64::consts::LOG10_2).floor() as i64 - 1;
    while power_of_ten(places) <= *value {
        places += 1;
    }
    let unit = power_of_ten(places - digits as i64);
    (Rat::from((value / &unit).floor()) + Rat::one()) * unit
}

#[cfg(test)]
mod tests;
