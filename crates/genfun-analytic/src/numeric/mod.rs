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
#[cfg(test)]
mod testing;

pub use ball::Ball;
pub use complex::Complex;
pub(crate) use estimate::Estimate;

use genfun_series::Rat;

/// The most terms of one series, and the most that their number times their bits may be.
const MAX_TERMS: (u64, u64) = (100_000, 200_000_000);

/// The most terms of a series at this precision.
fn most_terms(prec: u64) -> u64 {
    MAX_TERMS.0.min(MAX_TERMS.1 / prec)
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
