//! Polynomials, series, sparse sums and linear algebra over any field.
//!
//! A kind of number joins in by implementing [`Field`]. Its zero test may be unable to tell, and
//! a step that depends on such an answer fails with [`SeriesError::Undecided`]. Over the rationals,
//! the types of `genfun-series` are the fast twins of those here.
//!
//! This crate is internal to `genfun`, and its interface may change in any release.

mod combination;
mod field;
mod linear;
mod log_series;
mod multivariate;
mod number_field;
mod polynomial;
mod power_series;
mod rational_function;
mod residue;
#[cfg(test)]
mod testing;

pub use combination::Combination;
pub use field::{Additive, Field, Ring};
pub use linear::{Dependence, first_dependence, solve};
pub use log_series::{LogPower, LogSeries};
pub use multivariate::{Exponents, Multivariate};
pub use number_field::{Algebraic, NumberField};
pub use polynomial::Polynomial;
pub use power_series::PowerSeries;
pub use rational_function::RationalFunction;
pub use residue::Residue;

use genfun_series::SeriesError;

type Result<T> = std::result::Result<T, SeriesError>;
