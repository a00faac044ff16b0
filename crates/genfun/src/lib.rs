//! Exact generating functions: coefficients, closed forms, formulas, asymptotics and verdicts.
//!
//! This takes a partitioning cost P(z) to the cost of selecting the smallest element with
//! dual-pivot quickselect:
//!
//! ```
//! use genfun::{BigRational, Program};
//!
//! fn main() -> Result<(), genfun::Error> {
//!     let cost = "5/(3(1-z)^2) - 4/(1-z) - 2/3 (1-z) + 3";
//!     let minimum = Program::parse(&format!("quickselect({cost}, 1)"))?;
//!     assert_eq!(minimum.coefficient(3)?, BigRational::new(8.into(), 3.into()));
//!     println!("{}", minimum.closed_form()?);
//!     assert_eq!(minimum.formula()?.expression().to_string(), "5/2*n - 8/3*H(n) + 1/18");
//!     Ok(())
//! }
//! ```
//!
//! The `genfun` command is written on this library alone.
//!
//! | input | verbs |
//! | --- | --- |
//! | [`Program`], any input of the command | coefficients, closed forms, formulas, verdicts, ... |
//! | [`Terms`], a list of numbers | a guess |
//! | [`Analysis`], a partitioning cost | reports, tables, rank profiles and simulations |
//! | [`Plot`], a range of n | the points of programs |
//!
//! Bad or oversized input gives an [`Error`], never a panic. [`Limits`] bound a computation, and a
//! [`Control`] watches it, collects its notes and stops it.
//!
//! # Features
//!
//! Both are on by default, and neither changes the library's items or answers.
//!
//! - `cli` builds the command, with its dependencies.
//! - `malachite` makes long arithmetic faster, with a library under the LGPL-3.0.

mod analysis;
mod assumption;
mod caps;
mod checking;
mod claim;
mod control;
mod error;
mod expression;
mod guess;
mod latex;
mod limits;
mod notation;
mod plot;
mod program;
mod report;
mod results;
mod settings;
mod simulation;
mod solution;
mod solver;
mod text;
mod value;

pub use analysis::{Analysis, Task};
pub use assumption::Assumption;
pub use claim::{Claim, Mismatch, Verdict};
pub use control::Control;
pub use error::{Error, ErrorKind};
pub use expression::{Equations, Expression};
pub use guess::{Class, Guess, Terms, guess};
pub use latex::{escape_latex, latex_display, latex_inline};
pub use limits::Limits;
pub use notation::Notation;
pub use num_bigint::BigInt;
pub use num_rational::BigRational;
pub use plot::{Magnitude, Plot};
pub use program::Program;
pub use report::Report;
pub use results::{Formula, Holonomic, Series};
pub use simulation::{Sampling, Simulation};
pub use solution::Solution;
pub use text::decode;
pub use value::{Numbers, Term, Value};

/// The examples of the manual's page on the library are tests.
#[cfg(doctest)]
#[doc = include_str!("../../../docs/library.md")]
struct Manual;
