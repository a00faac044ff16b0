//! The memory that tokens take, and that of the syntax tree which is read from them.

use super::tokens::{Kind, Token};
use crate::room::block;
use crate::{Expr, Statement};

/// What is kept about a statement besides its syntax: its place, its name or its label.
const STATEMENT_BYTES: usize = 256;

/// A term of a sum in the lists that are made while the sum is resolved.
const TERM_BYTES: usize = 24;

/// What a token keeps apart from itself. The tokens of a group count by themselves.
fn heap(kind: &Kind) -> usize {
    match kind {
        Kind::Number(value) => block(size_of_val(&**value)) + value.bits() as usize / 8,
        Kind::Name(text) | Kind::Command(text) | Kind::Label(text) => block(text.len()),
        Kind::Group(..) => block(0),
        _ => 0,
    }
}

/// A token while it is moved from one list to the next.
pub(super) fn of_token(kind: &Kind) -> usize {
    2 * size_of::<Token>() + heap(kind)
}

/// Tokens and their syntax tree. An operand or a sign makes a node, and an operator a list.
fn of_tokens(tokens: &[Token]) -> usize {
    let node = size_of::<Expr>();
    let of_one = |token: &Token| {
        let syntax = match &token.kind {
            Kind::Symbol("," | "=") => 0,
            Kind::Symbol("+") => TERM_BYTES,
            Kind::Symbol("*") => node / 2,
            Kind::Symbol("-") => TERM_BYTES + block(2 * node),
            Kind::Symbol(_) => block(node) + block(0),
            Kind::Group(_, inner) => node + of_tokens(inner),
            Kind::Number(value) => node + value.bits() as usize / 8,
            kind => node + heap(kind),
        };
        size_of::<Token>() + heap(&token.kind) + syntax
    };
    tokens.iter().map(of_one).sum()
}

/// The tokens of a line and its statements. Each of `a = b = c` has its own copy of the last side.
pub(super) fn of_line(line: &[Token]) -> usize {
    let mut sides = line.rsplit(|token| token.is("="));
    let (last, copies) = (sides.next().unwrap_or_default(), sides.count().saturating_sub(1));
    let statement = size_of::<Statement>() + STATEMENT_BYTES;
    let copied = if copies > 0 { copies.saturating_mul(statement + of_tokens(last)) } else { 0 };
    copied.saturating_add(statement + of_tokens(line))
}
