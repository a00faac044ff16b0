//! What each verb computes from a program: series, solutions of equations, Krenn's analysis of
//! quickselect, closed forms, formulas, asymptotics and verdicts.
//!
//! This crate is internal to `genfun`, and its interface may change in any release.

mod analysis;
mod analytic_factor;
mod asymptotics;
mod claims;
mod coefficients;
mod context;
mod engine;
mod equation;
mod eval;
mod evaluator;
mod failure;
mod formula;
mod formulas;
mod functions;
mod growth;
mod guess;
mod index;
mod interpolate;
mod linear;
mod magnitude;
mod patterns;
mod read_back;
mod routes;
mod scheme;
mod sequences;
mod stack;
mod symbolic;
mod table;
mod unknowns;
mod values;
mod verdicts;
mod workspace;

pub use claims::{Finding, Mismatch, Verdict};
pub use coefficients::Coefficients;
pub use engine::Engine;
pub use formula::Formula;
pub use genfun_series::{Control, Limits, Meter};
pub use guess::{Guessed, guess, read_terms};
pub use magnitude::Magnitude;
pub use stack::on_large_stack;
pub use symbolic::Derived;
pub use table::Table;
