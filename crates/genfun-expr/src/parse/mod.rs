//! From text to statements.

mod binders;
mod expression;
mod latex;
mod macros;
mod math_mode;
mod statement;
mod tokens;

use crate::{Error, Result, Span, Statement};

/// The most bytes of input.
pub const MAX_INPUT_BYTES: usize = 8 << 20;
/// The deepest nesting of brackets, signs, exponents and functions.
pub(crate) const MAX_NESTING: usize = 1000;

/// The statements of an input, and the letter that is its variable.
pub(crate) struct Source {
    pub statements: Vec<Statement>,
    pub variable: &'static str,
}

pub(crate) fn parse(text: &str) -> Result<Source> {
    if text.len() > MAX_INPUT_BYTES {
        return Err(Error::limit(format!(
            "the input is larger than {} MiB",
            MAX_INPUT_BYTES >> 20
        ))
        .help("split it into smaller files"));
    }
    statement::read(&macros::Macros::default().expand(tokens::read(text)?, 0)?, text)
}

fn too_deep(span: Span) -> Error {
    let start = Span { end: span.end.min(span.start + 1), ..span };
    Error::limit(format!("the input is nested more than {MAX_NESTING} levels deep"))
        .at(start)
        .help("name inner parts with definitions, as in A = ...; B = 1/(1 - z A)")
}
