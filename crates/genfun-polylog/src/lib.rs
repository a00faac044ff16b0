//! Two normal forms: harmonic polylogarithms in z, and the harmonic sums in n that are their
//! coefficients. In both, equal functions have equal forms, which is what makes a proof.
//!
//! This crate is internal to `genfun`, and its interface may change in any release.

mod coefficients;
mod form;
mod print_form;
mod print_sequence;
mod products;
mod sequence;
mod summation;
#[cfg(test)]
mod tests;
mod values;
pub mod words;

pub use form::Form;
pub use sequence::{Sequence, Summand};

use genfun_expr::Error;

/// A quantity in a normal form is past its limit.
fn too_large(what: &str, most: impl std::fmt::Display) -> Error {
    Error::fixed_limit(what, most).help("`genfun series` and `genfun coeff` need no closed form")
}
