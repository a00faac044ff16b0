//! Exact generating functions: coefficients, closed forms, formulas, asymptotics and verdicts.
//!
//! This takes a partitioning cost P(z) to the cost of selecting the smallest element with dual-pivot
//! quickselect:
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
//! A [`Program`] is any input of the `genfun` command, and its methods are that command's verbs. Bad
//! or oversized input gives an [`Error`], never a panic.

mod claim;
mod error;
mod program;
mod results;

pub use claim::{Claim, Verdict};
pub use error::{Error, ErrorKind};
pub use num_bigint::BigInt;
pub use num_rational::BigRational;
pub use program::{Limits, Program, guess};
pub use results::{Expression, Formula, Guess, Series};
