//! The verbs. Each is a function of a workspace and the node that it works on.

mod analysis;
mod asymptotics;
mod coefficients;
mod equations;
mod error_term;
mod formula;
mod general;
mod guess;
mod magnitude;
mod plot;
mod recurrence;
mod solve;
mod table;

pub use analysis::{Analysis, analysis};
pub use asymptotics::asymptotics;
pub use coefficients::{coefficient, coefficients, decimal_coefficient};
pub use error_term::error_term;
pub use formula::{Formula, closed_form, formula};
pub use general::{Listing, general_coefficient, listing, next_power, value};
pub use guess::{Class, Guessed, guess};
pub use magnitude::Magnitude;
pub use plot::{divisor_magnitudes, expansion_magnitudes, magnitudes};
pub use recurrence::{Derived, recurrence};
pub use solve::{Answer, Solution, solve};
pub use table::{Table, table};
