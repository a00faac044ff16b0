//! The field of expressions in constants, parameters, z and n, and series over it.
//!
//! An expression is a rational function of kernels: letters, constants, and functions of other
//! expressions. Values of functions at constants, and the signs of constants, come from
//! `genfun-analytic`.
//!
//! This crate is internal to `genfun`, and its interface may change in any release.

mod conjugate;
mod constants;
mod derivative;
mod discrete;
mod elementary;
mod expanded;
mod home;
mod integral;
mod inverse;
mod kernel;
mod lambert;
mod parts;
mod polar;
mod power;
mod print;
mod pythagoras;
mod quotient;
mod roots;
mod series;
mod smooth;
mod special;
mod substitute;
mod summands;
#[cfg(test)]
mod tests;
mod trigonometry;
mod zero;

pub use expanded::Monomial;
pub use home::Home;
pub use integral::Integral;
pub use kernel::{Big, Kernel, Kind, Symbol};
pub use parts::Factored;
pub use quotient::Symbolic;
pub use roots::Roots;
pub use series::{Puiseux, Replay, Term, Window, solve_euler, with_enough_terms};
