//! Sums, recurrences, integrals and differential equations, over the expressions of
//! `genfun-symbolic`. Every result holds for generic values of the parameters.
//!
//! This crate is internal to `genfun`, and its interface may change in any release.

mod algebraic;
mod closure;
mod equation;
mod growth;
mod integral;
mod letters;
mod linear;
pub mod polynomials;
mod rule;
mod sequence;
mod span;
pub mod testing;
mod transfer;
mod waves;

pub use algebraic::real_zeros;
pub use equation::Ode;
pub use growth::{Growth, Size, Truncated, is_bounded, truncated};
pub use integral::{antiderivative, integral, integrate};
pub use letters::{jet, n, open_letters, shifted, total_derivative, total_derivative_in, z};
pub use polynomials::past_zeros;
pub use sequence::{
    Eventual, Family, Interlaced, Recurrence, coefficients_of, complex_power,
    in_hypergeometric_functions, inverted_power, partial_product, partial_sum,
};
pub use span::{Solutions, match_coefficients};
pub use transfer::transfer;
pub use waves::linear_in_waves;
