//! What the reader tells the user about input that it has accepted.

use crate::Span;
use itertools::Itertools;

/// The most warnings about one input.
const MAX_WARNINGS: usize = 1000;
/// The most bytes of input that a message quotes in one piece.
const MAX_QUOTED_BYTES: usize = 60;

/// Input that has a value, and was likely meant in another way.
#[derive(Clone, Debug)]
pub(crate) struct Warning {
    /// The place, which has a part in each statement that is affected.
    pub span: Span,
    /// How it is read.
    pub reading: String,
    /// What to write for the other reading.
    pub advice: String,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Remarks {
    /// How a notation with a convention in it is read.
    pub notes: Vec<String>,
    pub warnings: Vec<Warning>,
}

impl Remarks {
    pub fn note(&mut self, note: String) {
        if !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }

    pub fn warn(&mut self, span: Span, reading: String, advice: String) {
        if self.warnings.len() < MAX_WARNINGS {
            self.warnings.push(Warning { span, reading, advice });
        }
    }

    /// The warnings in the order of the text, each in words that start with its line and column.
    pub fn placed_warnings(&self, text: &str) -> Vec<(Span, String)> {
        let (mut seen, mut line, mut column) = (0, 1, 1);
        let sorted = self.warnings.iter().sorted_by_key(|warning| warning.span.start);
        let placed = sorted.map(|Warning { span, reading, advice }| {
            for (at, c) in text.get(seen..span.start).unwrap_or_default().char_indices() {
                let is_break = c == '\n' || (c == '\r' && !text[seen + at..].starts_with("\r\n"));
                (line, column) = if is_break { (line + 1, 1) } else { (line, column + 1) };
            }
            seen = span.start;
            (*span, format!("line {line}, column {column}: {reading}; {advice}"))
        });
        placed.dedup().collect()
    }
}

/// The input at a span, shortened for a message.
pub(super) fn quote(text: &str, span: Span) -> String {
    let text = text.get(span.start..span.end).unwrap_or("...");
    let is_short = text.len() <= MAX_QUOTED_BYTES && !text.contains(['\n', '\r']);
    if is_short { text.into() } else { "(...)".into() }
}

/// The input between two spans.
pub(super) fn between(text: &str, before: Span, after: Span) -> &str {
    text.get(before.end..after.start).unwrap_or_default()
}

/// Whether a line ends between two spans.
pub(super) fn is_broken(text: &str, before: Span, after: Span) -> bool {
    between(text, before, after).contains(['\n', '\r'])
}
