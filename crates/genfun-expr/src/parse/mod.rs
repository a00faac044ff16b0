//! From text to statements.

mod binders;
mod brackets;
mod declarations;
mod dialects;
mod dots;
mod expression;
mod footprint;
mod heads;
mod latex;
mod macros;
mod maple;
mod math_mode;
mod named;
mod page;
mod pieces;
mod remarks;
mod statement;
mod superscripts;
mod tokens;

pub(crate) use brackets::Bracket;
pub(crate) use dialects::Logarithms;
pub(crate) use remarks::Remarks;
pub(crate) use statement::Input;

use crate::{Error, Result, Room, Span, Statement};
use std::collections::BTreeSet;

/// The most bytes of input.
pub const MAX_INPUT_BYTES: usize = 8 << 20;
/// The deepest nesting of brackets, signs, exponents and functions.
pub(crate) const MAX_NESTING: usize = 1000;

/// The statements of an input, and the letter that is its variable.
pub(crate) struct Source {
    pub statements: Vec<Statement>,
    pub variable: &'static str,
    /// The names that are read as parameters. Of a draft, those that are declared.
    pub parameters: BTreeSet<String>,
    pub notes: brackets::Notes,
    pub remarks: Remarks,
}

fn expanded_tokens(text: &str, room: Room) -> Result<Vec<tokens::Token>> {
    if text.len() > MAX_INPUT_BYTES {
        return Err(Error::limit(format!(
            "the input is larger than {} MiB",
            MAX_INPUT_BYTES >> 20
        ))
        .help("split it into smaller files"));
    }
    let mut tokens = macros::Macros::within(room).expand(tokens::read(text, room)?, 0)?;
    maple::join_names(&mut tokens, text.contains('\\'));
    Ok(tokens)
}

fn too_deep(span: Span) -> Error {
    let start = Span { end: span.end.min(span.start + 1), ..span };
    Error::limit(format!("the input is nested more than {MAX_NESTING} levels deep"))
        .at(start)
        .help("name inner parts with definitions, as in A = ...; B = 1/(1 - z A)")
}
