//! Where a statement ends in LaTeX.
//!
//! Between math delimiters a line break is a space. A new row starts a statement if it is an
//! equation.

use super::tokens::{Kind, Token};
use crate::Span;

#[derive(Default)]
pub(super) struct MathMode {
    depth: usize,
    in_dollars: bool,
    /// Where the last dollar sign ends, so that `$$` counts once.
    last_dollar: Option<usize>,
    /// The number of tokens before each `\\`.
    rows: Vec<usize>,
}

impl MathMode {
    /// Takes note of a piece of layout that comes after `count` tokens.
    pub fn follow(&mut self, text: &str, span: Span, count: usize) {
        match text {
            "$" => self.in_dollars ^= self.last_dollar.replace(span.end) != Some(span.start),
            _ if text.starts_with("\\\\") => self.rows.push(count),
            _ if ["\\[", "\\(", "\\begin"].iter().any(|opening| text.starts_with(opening)) => {
                self.depth += 1
            }
            _ if ["\\]", "\\)", "\\end"].iter().any(|closing| text.starts_with(closing)) => {
                self.depth = self.depth.saturating_sub(1)
            }
            _ => {}
        }
    }

    pub(crate) fn is_open(&self) -> bool {
        self.in_dollars || self.depth > 0
    }

    /// Puts a line break before each row that has an `=` after its start.
    pub(crate) fn break_rows(self, mut tokens: Vec<Token>) -> Vec<Token> {
        let mut pieces = Vec::new();
        for start in self.rows.into_iter().rev() {
            let row = tokens.split_off(start);
            let is_equation = row
                .iter()
                .take_while(|token| !matches!(token.kind, Kind::LineBreak) && !token.is(";"))
                .skip(1)
                .any(|token| token.is("="));
            let line_break = row.first().filter(|_| is_equation).map(|first| Token {
                kind: Kind::LineBreak,
                span: first.span,
                spaced: true,
            });
            pieces.extend([row, line_break.into_iter().collect()]);
        }
        tokens.extend(pieces.into_iter().rev().flatten());
        tokens
    }
}
