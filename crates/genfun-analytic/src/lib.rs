//! Asymptotic expansions, the constants in them, and the ball arithmetic that evaluates those.
//!
//! This crate is internal to `genfun`, and its interface may change in any release.

mod closed;
mod constant;
mod enclosure;
mod euler_sums;
mod expansion;
mod fields;
mod harmonic;
mod numeric;
mod singular;
mod value;

pub use closed::{Exact, bessel_recurrence, closed_form, polygamma_steps, with_shift_removed};
pub use constant::{Constant, Flow, Formula, Part};
pub use enclosure::Enclosure;
pub use expansion::{
    Comparison, Difference, Expansion, Reach, Scale, Side, Truncation, Wave, compare, truncate,
};
pub use harmonic::{decimal_value, expand_sequence};
pub use numeric::special::bernoulli;
pub use singular::{Analytic, expand_coefficients, has_known_singularities};

/// The most significant digits of a constant.
pub const MAX_DIGITS: usize = 1000;
