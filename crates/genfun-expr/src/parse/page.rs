//! What the layout of a printed page leaves in copied text: equation numbers, and fractions whose
//! bar is gone.

use super::expression::starts_operand;
use super::heads::collect_names;
use super::remarks::{Remarks, between, is_broken, quote};
use super::tokens::Token;
use crate::letters;
use crate::resolve::names;
use itertools::Itertools;
use std::collections::HashSet;

/// The most digits in one part of an equation number.
const MAX_LABEL_DIGITS: usize = 3;

/// Warns of the remains of a layout in the tokens of each statement.
pub(super) fn inspect(text: &str, lines: &[Vec<Token>], remarks: &mut Remarks) {
    for line in lines {
        for at in (0..line.len()).filter(|&at| is_label(text, &line[at])) {
            let role =
                if line.len() == 1 { "a statement of its own" } else { "part of the formula" };
            if stands_apart(text, line, at) && line.len() + lines.len() > 2 {
                let reading = format!("`{}` is read as {role}", quote(text, line[at].span));
                remarks.warn(
                    line[at].span,
                    reading,
                    "if it is an equation number, remove it".into(),
                );
            }
        }
    }
    let mut equated = HashSet::new();
    lines
        .iter()
        .filter(|line| is_equation(line))
        .for_each(|line| collect_names(line, &mut equated));
    for (above, below) in lines.iter().tuple_windows() {
        if may_be_fraction(text, above, below, &equated) {
            warn_of_fraction(text, above, below, remarks);
        }
    }
}

/// Whether a token looks like `(12)`, `(4.1)`, `(A.3)`, `(3a)`, `[4-1]` or `(ii)`.
fn is_label(text: &str, token: &Token) -> bool {
    let source = text.get(token.span.start..token.span.end).unwrap_or_default();
    let inner = source.strip_prefix(['(', '[']).and_then(|rest| rest.strip_suffix([')', ']']));
    let Some(inner) = inner.map(str::trim) else { return false };
    let unmarked = inner.strip_suffix(['a', 'b', 'c', 'd', '\'', '′']).unwrap_or(inner);
    let counts = match unmarked.strip_prefix(|c: char| c.is_ascii_uppercase()) {
        Some(rest) if !letters::is_free_constant(unmarked) => rest.trim_start_matches('.'),
        _ => unmarked,
    };
    let is_count = |part: &str| {
        (1..=MAX_LABEL_DIGITS).contains(&part.len()) && part.bytes().all(|b| b.is_ascii_digit())
    };
    ["ii", "iii", "iv"].contains(&inner)
        || (!counts.starts_with('0') && counts.split(['.', '-', '–']).all(is_count))
}

/// Whether a token stands where an equation number would: before or after a gap at one end of a
/// formula, or alone on its line. After a bracket, `(4.1)` needs no gap.
fn stands_apart(text: &str, line: &[Token], at: usize) -> bool {
    let (own, before, after) = (&line[at], line[..at].last(), line.get(at + 1));
    let is_first = before.is_none_or(|before| is_broken(text, before.span, own.span));
    let is_last = after
        .is_none_or(|after| is_broken(text, own.span, after.span) || after.name() == Some("for"));
    let ends_formula = |token: &Token| match token.name() {
        Some(name) => name.len() == 1 || names::function(name).or(names::special(name)).is_none(),
        None => starts_operand(token) || ["!", "!!", "'", ".", "..."].iter().any(|s| token.is(s)),
    };
    let starts_formula = |token: &Token| token.spaced && starts_operand(token);
    let is_glued_on = quote(text, own.span).contains('.')
        && before.is_some_and(|before| before.group().is_some());
    (is_last && (is_first || is_glued_on || (own.spaced && before.is_some_and(ends_formula))))
        || (at == 0 && after.is_some_and(starts_formula) && is_equation(line))
}

fn is_equation(line: &[Token]) -> bool {
    line.iter().any(|token| token.is("="))
}

/// Whether two statements on adjacent lines have no fraction, and one of them serves no purpose: an
/// expression before another statement, or one that uses nothing of the equations.
fn may_be_fraction(text: &str, above: &[Token], below: &[Token], equated: &HashSet<&str>) -> bool {
    let gap = between(text, above[above.len() - 1].span, below[0].span);
    let is_adjacent =
        gap.trim().is_empty() && matches!(gap.trim_matches([' ', '\t']), "\n" | "\r\n" | "\r");
    let divides = |tokens: &[Token]| {
        tokens.iter().any(|own| own.is("/") || own.name().is_some_and(|own| own.ends_with("frac")))
    };
    let (numerator, denominator) = parts(text, above, below);
    let is_idle = |line: &[Token]| {
        let mut used = HashSet::new();
        collect_names(line, &mut used);
        used.iter().all(|name| match names::function(name) {
            Some(function) => names::takes_bare_argument(function),
            None => ["z", "x", "t", "q", "n", "e"].contains(name) || !equated.contains(name),
        })
    };
    let is_lone_label = |line: &[Token]| matches!(line, [only] if is_label(text, only));
    is_adjacent
        && ![numerator, denominator].into_iter().any(|part| divides(part) || is_lone_label(part))
        && below[0].name() != Some("claim")
        && match (is_equation(above), is_equation(below)) {
            (false, false) => true,
            (false, true) => is_idle(above),
            (true, false) => is_idle(below),
            (true, true) => false,
        }
}

/// The end of one statement and the start of the next, as far as a line or a side goes.
fn parts<'t>(text: &str, above: &'t [Token], below: &'t [Token]) -> (&'t [Token], &'t [Token]) {
    let is_joined =
        |a: &Token, b: &Token| !a.is("=") && !b.is("=") && !is_broken(text, a.span, b.span);
    let numerator = above.chunk_by(is_joined).next_back().unwrap_or(above);
    (numerator, below.chunk_by(is_joined).next().unwrap_or(below))
}

fn warn_of_fraction(text: &str, above: &[Token], below: &[Token], remarks: &mut Remarks) {
    let extent = |part: &[Token]| Some(part.first()?.span.to(part.last()?.span));
    let (numerator, denominator) = parts(text, above, below);
    let Some((upper, lower)) = extent(numerator).zip(extent(denominator)) else { return };
    let (numerator, denominator) = (quote(text, upper), quote(text, lower));
    remarks.warn(
        upper.to(lower),
        format!("`{numerator}` ends a statement, and `{denominator}` on the next line starts one"),
        format!("for a fraction, write ({numerator})/({denominator})"),
    );
}
