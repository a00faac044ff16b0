//! D-finite functions: their differential equations, the recurrences of their coefficients, and
//! guesses at both from a list of terms.
//!
//! This crate is internal to `genfun`, and its interface may change in any release.

pub mod guess;
mod ode;
mod recurrence;
mod relation;
mod tower;

pub use ode::{Ode, clear_denominators, derivative, initial_value};
pub use recurrence::{Recurrence, rational_coefficient};
pub use tower::{Element, Kind, Monomial, Tower};
