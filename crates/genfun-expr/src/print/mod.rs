//! Prints syntax trees in the strict form or as LaTeX. Both read back.

mod latex;
mod text;

use crate::{Expr, Statement, Syntax};
use genfun_series::{Int, Rat};
use itertools::Itertools;

/// The most characters of terms on a line of text.
const TEXT_WIDTH: usize = 84;

/// A notation for results.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// The strict form.
    Text,
    /// LaTeX for math mode, with the amsmath package.
    Latex,
}

/// A term taken apart for printing as a fraction.
struct Fraction<'a> {
    negative: bool,
    /// The absolute value of the numeric factor.
    coefficient: Rat,
    above: Vec<&'a Expr>,
    below: Vec<&'a Expr>,
}

impl<'a> Fraction<'a> {
    fn new(term: &'a Expr) -> Fraction<'a> {
        let mut fraction = Fraction {
            negative: false,
            coefficient: Rat::one(),
            above: Vec::new(),
            below: Vec::new(),
        };
        fraction.include(term);
        fraction
    }

    fn include(&mut self, factor: &'a Expr) {
        match &factor.syntax {
            Syntax::Product(factors) => factors.iter().for_each(|factor| self.include(factor)),
            Syntax::Reciprocal(divisor) => self.below.push(divisor),
            Syntax::Number(value) => {
                self.negative ^= value.is_negative();
                let size = value.abs();
                self.coefficient =
                    if self.coefficient.is_one() { size } else { &self.coefficient * size };
            }
            _ => self.above.push(factor),
        }
    }
}

/// The printed factors, after a number unless that is a needless 1.
fn with_number(number: &Int, factors: impl Iterator<Item = String>) -> Vec<String> {
    let mut parts: Vec<String> = factors.collect();
    if parts.is_empty() || !number.is_one() {
        parts.insert(0, number.to_string());
    }
    parts
}

/// Whether an expression needs no brackets as the base of a power.
fn is_atom(expr: &Expr) -> bool {
    match &expr.syntax {
        Syntax::Number(value) => value.is_integer() && !value.is_negative(),
        Syntax::Name(_) | Syntax::Call(..) | Syntax::Decimal(_) => true,
        _ => false,
    }
}

/// A printed term in parts of at most `limit` characters, as far as it has signs inside. Those in
/// the fewest brackets are taken first.
fn parts(term: &str, limit: usize) -> Vec<&str> {
    let (mut fitting, mut pending) = (Vec::new(), vec![term]);
    while let Some(part) = pending.pop() {
        let gaps = if part.len() > limit { outermost_gaps(part) } else { Vec::new() };
        if gaps.is_empty() {
            fitting.push(part);
            continue;
        }
        let mut end = part.len();
        pending
            .extend(gaps.iter().rev().map(|&gap| &part[gap + 1..std::mem::replace(&mut end, gap)]));
        pending.push(&part[..gaps[0]]);
    }
    fitting
}

/// The places of the spaces before those signs that are in the fewest brackets.
fn outermost_gaps(text: &str) -> Vec<usize> {
    let (mut depth, mut gaps) = (0, Vec::new());
    for (at, c) in text.char_indices() {
        depth += i64::from(c == '(') - i64::from(c == ')');
        if text[at..].starts_with(" + ") || text[at..].starts_with(" - ") {
            gaps.push((depth, at));
        }
    }
    gaps.into_iter().min_set_by_key(|gap| gap.0).into_iter().map(|gap| gap.1).collect()
}

impl Style {
    /// The terms of a sum, each but the first after its sign and `gap`.
    fn terms(self, expr: &Expr, gap: &str, is_inner: bool) -> Vec<String> {
        let terms =
            if let Syntax::Sum(terms) = &expr.syntax { terms } else { std::slice::from_ref(expr) };
        let signed = |(at, term): (usize, &Expr)| {
            let fraction = Fraction::new(term);
            let size = if self == Style::Text {
                text::term(&fraction, is_inner)
            } else {
                latex::term(&fraction, !is_inner && at + 1 == terms.len())
            };
            match (at, fraction.negative) {
                (0, false) => size,
                (0, true) => format!("-{size}"),
                (_, negative) => [if negative { "-" } else { "+" }, gap, &size].concat(),
            }
        };
        terms.iter().enumerate().map(signed).collect()
    }

    /// An expression inside another. Short sums such as `1-z` are set without spaces.
    fn inner(self, expr: &Expr) -> String {
        fn is_short(term: &Expr, depth: u32) -> bool {
            !matches!(term.syntax, Syntax::Call(..))
                && term.children().into_iter().all(|part| depth > 0 && is_short(part, depth - 1))
        }
        let is_tight = match &expr.syntax {
            Syntax::Sum(terms) => terms.len() <= 3 && terms.iter().all(|term| is_short(term, 2)),
            _ => false,
        };
        let gap = if is_tight { "" } else { " " };
        self.terms(expr, gap, true).join(gap)
    }

    /// An expression as it stands inside another, as in `sqrt(2)/4`. In text it has no spaces.
    pub fn compact(self, expr: &Expr) -> String {
        let mut line = self.inner(expr);
        if self == Style::Text {
            line.retain(|c| c != ' ');
        }
        line
    }

    /// An expression on one line.
    pub fn line(self, expr: &Expr) -> String {
        self.terms(expr, " ", false).join(" ")
    }

    /// An expression in lines that fit a page, each further one starting with a sign. LaTeX is one
    /// line, since its breaks depend on the typeset width.
    pub fn lines(self, expr: &Expr) -> Vec<String> {
        let limit = if self == Style::Text { TEXT_WIDTH } else { usize::MAX };
        let (mut lines, mut used) = (Vec::<String>::new(), 0);
        let terms = self.terms(expr, " ", false);
        for term in terms.iter().flat_map(|term| parts(term, limit)) {
            match lines.last_mut() {
                Some(line) if used + term.len() <= limit => *line += &format!(" {term}"),
                _ => {
                    used = 0;
                    lines.push(term.into());
                }
            }
            used += term.len() + 1;
        }
        lines
    }

    /// Statements on one line.
    pub fn program(self, statements: &[Statement]) -> String {
        itertools::join(
            statements.iter().map(|statement| self.statement_lines(statement).join(" ")),
            "; ",
        )
    }

    /// A statement in lines that fit a page. If there are several, its `=` starts one of them.
    pub fn statement_lines(self, statement: &Statement) -> Vec<String> {
        match statement {
            Statement::Expression(expr) => self.lines(expr),
            Statement::Relation { left, right, from, .. } => {
                let range = match (from, self) {
                    (None, _) => String::new(),
                    (Some(from), Style::Text) => format!(" for n >= {from}"),
                    (Some(from), Style::Latex) => format!(" \\quad\\text{{for }} n \\ge {from}"),
                };
                let (mut lines, mut rest) = (self.lines(left), self.lines(right));
                rest.last_mut().into_iter().for_each(|last| *last += &range);
                rest[0].insert_str(0, "= ");
                if let [only] = &mut lines[..]
                    && only.len() < 60
                {
                    *only += &format!(" {}", rest.remove(0));
                }
                [lines, rest].concat()
            }
        }
    }
}

impl std::fmt::Display for Expr {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&Style::Text.line(self))
    }
}
