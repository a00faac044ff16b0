//! What each verb computes from a program: series, solutions of equations, Krenn's analysis of
//! quickselect, closed forms, formulas, asymptotics and verdicts.
//!
//! This crate is internal to `genfun`, and its interface may change in any release.

// The layers, from the bottom up. Each uses only those before it, which a test enforces.
mod context;

mod failure;

mod interpolate;

mod patterns;

mod tidy;

mod evaluator;

mod scheme;

mod values;

mod unknowns;

mod sequences;

mod functions;

mod formulas;

mod routes;

mod growth;

mod general;

mod workspace;

mod roots;

mod read_back;

mod forms;

mod verdicts;

mod verbs;

mod stack;

pub use roots::with_branches;
pub use routes::Coefficients;
pub use stack::{STACK_BYTES, on_large_stack, on_large_stack_watched};
pub use verbs::*;
pub use verdicts::{Finding, Mismatch, Verdict, check};
pub use workspace::Workspace;
