//! The matches of the grammar, a few at a time, so that those of a long input are never all kept.

use super::{MAX_NESTING, too_deep};
use crate::{Result, Span};
use pest::Parser;
use pest::iterators::{Pair, Pairs};

#[derive(pest_derive::Parser)]
#[grammar = "parse/grammar.pest"]
struct Grammar;

/// The deepest brackets before macros are expanded, which takes some of them away.
pub(super) const MAX_BRACKETS: usize = 4 * MAX_NESTING;

/// Each word, bracket and space of a text, with its place.
pub(super) struct Pieces<'a> {
    text: &'a str,
    batch: Option<Pairs<'a, Rule>>,
    /// Where the batch starts.
    start: usize,
    /// Where the last piece ends.
    end: usize,
}

impl<'a> Pieces<'a> {
    /// The pieces of a part of an input.
    pub fn of_part(text: &'a str) -> Result<Pieces<'a>> {
        check_macro_bodies(text)?;
        Ok(Pieces { text, batch: None, start: 0, end: 0 })
    }

    /// The pieces of an input, which may open with words that introduce a formula.
    pub fn of_input(text: &'a str) -> Result<Pieces<'a>> {
        Ok(Pieces { batch: Grammar::parse(Rule::opening, text).ok(), ..Pieces::of_part(text)? })
    }
}

impl<'a> Iterator for Pieces<'a> {
    type Item = (Pair<'a, Rule>, Span);

    fn next(&mut self) -> Option<Self::Item> {
        let pair = self.batch.as_mut().and_then(Iterator::next).or_else(|| {
            self.start = self.end;
            let rest = Some(&self.text[self.start..]).filter(|rest| !rest.is_empty())?;
            let batch = Grammar::parse(Rule::batch, rest).expect("any character starts a piece");
            self.batch.insert(batch).next()
        })?;
        let start = self.start + pair.as_span().start();
        self.end = start + pair.as_str().len();
        Some((pair, Span { start, end: self.end }))
    }
}

/// Bounds the grammar's only recursion, that into the braces of a macro's body, before it starts.
fn check_macro_bodies(text: &str) -> Result<()> {
    if !text.contains("command") && !text.contains("\\Declare") {
        return Ok(());
    }
    let (mut braces, mut previous) = (0usize, ' ');
    for (at, c) in text.char_indices() {
        match c {
            '{' => braces += 1,
            '}' if previous != '\\' => braces = braces.saturating_sub(1),
            _ => {}
        }
        if braces > MAX_BRACKETS {
            return Err(too_deep(Span { start: at, end: at + 1 }));
        }
        previous = c;
    }
    Ok(())
}
