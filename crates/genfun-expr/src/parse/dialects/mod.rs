//! Rewrites the notations of SymPy, Maple, Mathematica and textbooks into tokens of our own.
//!
//! That comes before anything else is decided, since the left sides of the statements tell what
//! the names are. A name that the input defines is never rewritten.

mod calls;
mod derivatives;
mod edit;
mod equations;
mod leibniz;
mod punctuation;

pub(super) use leibniz::OPERATOR;
pub(super) use punctuation::punctuate;

use super::Remarks;
use super::binders::mentions;
use super::heads::collect_names;
use super::tokens::Token;
use crate::Result;
use edit::Editor;
use std::collections::{BTreeSet, HashSet};

/// The letters that may be the variable.
const VARIABLES: [&str; 4] = ["z", "x", "t", "q"];

/// What names such as `lg` and `log_2` are, where no left side defines them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Logarithms {
    BuiltIn,
    /// Unknowns or indices.
    Own,
}

/// The tokens of each statement, in our own notation.
pub(super) struct Translation {
    pub lines: Vec<Vec<Token>>,
    /// Whether a name is read as a logarithm with a base.
    pub has_logarithm: bool,
}

/// What the rules know of the whole input.
struct Dialect<'a> {
    text: &'a str,
    /// The names that are declared, or stand alone on a left side.
    defined: HashSet<String>,
    /// Those of them that a formula gives.
    explicit: HashSet<String>,
    /// The names in the equations so far that have no derivative and are no conditions.
    settled: HashSet<String>,
    /// Whether `D(y)(x)` is Maple's derivative at x, and not the product of `D(y)` and x.
    is_maple: bool,
    /// Whether `gamma(x)` is SymPy's function.
    is_python: bool,
    has_numbered_constants: bool,
    logarithms: Logarithms,
    has_logarithm: bool,
    /// Whether the statement at hand has a derivative.
    has_derivative: bool,
    /// Whether it is an equation other than a claim, and so may have an unknown.
    may_be_unknown: bool,
    remarks: &'a mut Remarks,
}

pub(super) fn translate(
    text: &str,
    lines: Vec<Vec<Token>>,
    declared: &BTreeSet<String>,
    logarithms: Logarithms,
    remarks: &mut Remarks,
) -> Result<Translation> {
    let mut dialect = Dialect {
        text,
        defined: HashSet::new(),
        explicit: HashSet::new(),
        settled: HashSet::new(),
        is_maple: false,
        is_python: text.contains("**") || text.contains("Eq("),
        has_numbered_constants: lines.iter().all(|line| calls::are_constants_numbered(line)),
        logarithms,
        has_logarithm: false,
        has_derivative: false,
        may_be_unknown: false,
        remarks,
    };
    dialect.survey(&lines, declared);
    let mut lines = dialect.equations(lines)?;
    dialect.survey(&lines, declared);
    let mut editor = Editor::default();
    for line in &mut lines {
        dialect.has_derivative = false;
        dialect.may_be_unknown =
            line.iter().any(|token| token.is("=")) && line[0].name() != Some("claim");
        editor.rewrite(line, &mut |before, rest| dialect.edit(before, rest))?;
        dialect.settle(line);
    }
    Ok(Translation { lines, has_logarithm: dialect.has_logarithm })
}

/// The name and the rest of a left side such as `F`, `F(x)`, `y'(0)` or `a_n`, and the right side.
fn head(line: &[Token]) -> Option<(&str, &[Token], &[Token])> {
    let (name, equals) = (line.first()?.name()?, line.iter().position(|token| token.is("="))?);
    let primes = line[1..].iter().take_while(|token| token.is("'")).count();
    let is_head = match &line[1 + primes..equals] {
        [] => true,
        [only] => only.group().is_some(),
        [mark, _] => mark.is("_"),
        _ => false,
    };
    is_head.then(|| (name, &line[1..equals], &line[equals + 1..]))
}

/// Whether a bracket has none of the letters that vary.
fn is_point(bracket: &Token) -> bool {
    let is_constant = |inner| VARIABLES.iter().chain(&["n"]).all(|own| !mentions(inner, own));
    bracket.group().is_some_and(is_constant)
}

/// Whether a name with this after it may be defined by a left side, as `Derivative(y(x), x)` and
/// `log_2(8)` are not.
fn may_define(name: &str, bracket: &Token) -> bool {
    let Some(arguments) = edit::parts(bracket) else { return true };
    match arguments[..] {
        [[only]] if calls::named_base(name).is_some() => only.name().is_some(),
        [_, _, ..] if matches!(name, "D" | "Derivative") => false,
        _ => arguments.iter().all(|argument| matches!(argument, [own] if own.group().is_none())),
    }
}

/// Whether a statement is like `y'(0) = 1`.
fn is_condition(line: &[Token]) -> bool {
    head(line).is_some_and(|(_, left, _)| left.last().is_some_and(is_point))
}

impl Dialect<'_> {
    fn survey(&mut self, lines: &[Vec<Token>], declared: &BTreeSet<String>) {
        (self.defined, self.explicit) = (declared.iter().cloned().collect(), HashSet::new());
        for (name, left, right) in lines.iter().filter_map(|line| head(line)) {
            if left.last().is_none_or(|bracket| may_define(name, bracket)) {
                self.defined.insert(name.into());
            }
            let is_formula = match left {
                [] => true,
                [bracket] => !is_point(bracket) || mentions_argument(bracket, right),
                _ => false,
            };
            if is_formula && !mentions(right, name) {
                self.explicit.insert(name.into());
            }
        }
        let logarithms = lines.iter().filter_map(|line| calls::defined_logarithm(line));
        self.defined.extend(logarithms);
        self.is_maple |= lines.iter().any(|line| self.shows_maple(line));
    }

    fn settle(&mut self, line: &[Token]) {
        let is_plain = !self.has_derivative && line.iter().all(|token| !token.is("'"));
        if is_plain && line.iter().any(|token| token.is("=")) && !is_condition(line) {
            let mut names = HashSet::new();
            collect_names(line, &mut names);
            self.settled.extend(names.into_iter().map(String::from));
        }
    }

    /// The name of a token, unless the input defines it.
    fn word<'t>(&self, token: &'t Token) -> Option<&'t str> {
        token.name().filter(|name| !self.defined.contains(*name))
    }

    /// The edit of the first rule that applies where `before` ends and `rest` starts.
    fn edit(&mut self, before: &[Token], rest: &[Token]) -> Result<Option<edit::Edit>> {
        let edit = self
            .leibniz(before, rest)
            .or_else(|| self.newton(rest))
            .or_else(|| self.operator_d(rest));
        match edit.or_else(|| self.named_derivative(rest)).or_else(|| self.function(rest)) {
            None => self.method(before, rest),
            found => Ok(found),
        }
    }
}

/// Whether a right side has the letter in the bracket of its left side.
fn mentions_argument(bracket: &Token, right: &[Token]) -> bool {
    let first = bracket.group().and_then(<[Token]>::first).and_then(Token::name);
    first.is_some_and(|letter| mentions(right, letter))
}
