//! The input language: text, to tokens, to a syntax tree, to a graph of resolved operations; and
//! the printers that take a syntax tree back to text or LaTeX.
//!
//! This crate is internal to `genfun`, and its interface may change in any release.

mod arithmetic;
mod conditions;
mod decode;
mod error;
pub mod graph;
mod letters;
mod parse;
pub mod print;
mod program;
mod resolve;
mod room;
mod special;
mod strategy;
mod syntax;
#[cfg(test)]
mod tests;

pub use arithmetic::Arithmetic;
pub use decode::decode;
pub use error::{Cause, Error, Result, Span};
pub use parse::MAX_INPUT_BYTES;
pub use program::{Claim, Equation, InitialValue, PointValue, Program, Root, Unknown};
pub use room::Room;
pub use special::Special;
pub use strategy::Strategy;
pub use syntax::{Expr, Statement, Syntax};

/// The statements of a text, of whose names only the parameters are known.
pub fn statements(text: &str) -> Result<Vec<Statement>> {
    Ok(resolve::read(&parse::Input::new(text, Room::default())?, resolve::Reading::Equation)?
        .statements)
}
