//! End-to-end tests, through the public library and the command.

mod analysis;
mod asymptotics;
mod claims;
mod closed_forms;
mod command;
mod compatibility;
mod copied;
mod dialects;
mod divisors;
#[cfg(unix)]
mod docs;
mod dots;
mod equations;
#[cfg(unix)]
mod files;
mod formulas;
mod generic;
mod guesses;
mod language;
mod latex;
mod library;
mod limits;
mod maple;
mod odes;
mod parameters;
mod plots;
mod printing;
mod recurrences;
mod series;
mod soundness;
mod special;
mod support;
mod verdicts;
