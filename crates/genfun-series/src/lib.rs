//! Exact numbers, polynomials and truncated Laurent series.
//!
//! This crate is internal to `genfun`, and its interface may change in any release.

mod backend;
mod budget;
mod control;
mod dense;
mod divisors;
mod fractions;
mod int;
mod meter;
pub mod modular;
mod ops;
pub mod parallel;
mod poly;
mod rat;
mod ratfun;
pub mod rounding;
mod series;
pub mod stream;
#[cfg(test)]
mod testing;
mod truth;

pub use budget::{Budget, SeriesError};
pub use control::{Control, checkpoint, without_checkpoints};
pub use divisors::Factors;
pub use fractions::Fractions;
pub use int::Int;
pub use meter::{Limits, Meter, Resource};
pub use poly::Poly;
pub use rat::Rat;
pub use ratfun::RatFun;
pub use series::{Elementary, Series};
pub use truth::Truth;

/// A power by repeated squaring, under a product that may fail.
pub fn power<T: Clone, E>(
    base: &T,
    exponent: u64,
    one: T,
    product: impl Fn(&T, &T) -> Result<T, E>,
) -> Result<T, E> {
    let Some(top) = exponent.checked_ilog2() else { return Ok(one) };
    (0..top).rev().try_fold(base.clone(), |power, bit| {
        let square = product(&power, &power)?;
        if exponent >> bit & 1 == 1 { product(&square, base) } else { Ok(square) }
    })
}
