//! Whether a bracket after a letter applies it or multiplies it.
//!
//! That depends on whether the letter is a parameter, which shows only once the equations have
//! their unknowns. So a draft reads each such bracket as a call, and notes what it looks like.

use super::binders::mentions;
use super::expression::Parser;
use super::maple::ROOT_LETTER;
use super::tokens::{Kind, Token};
use crate::resolve::names;
use crate::{Error, Expr, Result, Span, Syntax, letters};
use std::collections::HashMap;

/// What a bracket after a letter looks like.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Bracket {
    /// A factor, as in `a(1-z)` and `a (n+1)`.
    Factor,
    /// A term of a sequence or a factor, as in `a(n+1)`.
    Shift,
    /// An argument, as in `a(z)` and `f(1-z)`.
    Argument,
}

/// What a draft has noted.
#[derive(Clone, Debug, Default)]
pub(crate) struct Notes {
    /// For each letter, the bracket after it that looks most like an argument.
    pub brackets: HashMap<String, Bracket>,
    /// Whether it has let something pass that is an error unless a letter is a parameter.
    pub is_tentative: bool,
}

impl Parser<'_, '_, '_> {
    pub(super) fn note(&mut self, name: &str, bracket: Bracket) {
        if let Some(notes) = self.scope.draft.as_mut().filter(|_| letters::is_letter(name)) {
            let noted = notes.brackets.entry(name.into()).or_insert(bracket);
            *noted = bracket.max(*noted);
        }
    }

    /// Whether an error about a bracket after this name waits for the final reading.
    pub(super) fn defers(&mut self, name: &str) -> bool {
        let notes = self.scope.draft.as_mut().filter(|_| letters::is_letter(name));
        notes.map(|notes| notes.is_tentative = true).is_some()
    }

    /// The call of a name, whose primes and bracket have been taken.
    pub(super) fn applied(
        &mut self,
        name: &str,
        span: Span,
        primes: usize,
        group: &Token,
    ) -> Result<Expr> {
        let arguments = match names::special(name) {
            Some("hypergeom") => self.hypergeometric_arguments(group)?,
            Some("RootOf") => self.root_arguments(group)?,
            _ => self.arguments(group)?,
        };
        let is_function = names::function(name).or(names::special(name)).is_some();
        if letters::is_letter(name) {
            let bracket = match &arguments[..] {
                [only] if primes == 0 && (!is_function || names::is_also_factor(name)) => {
                    self.look(name, group, only)
                }
                _ => Bracket::Argument,
            };
            self.note(name, bracket);
        }
        if names::function(name).is_none() {
            self.check_application(name, span, group, &arguments)?;
        }
        Ok(Syntax::Call(name.into(), primes, arguments).at(span.to(group.span)))
    }

    fn look(&self, name: &str, group: &Token, inner: &Expr) -> Bracket {
        let is_single = matches!(group.group(), Some([_]));
        let terms = if let Syntax::Sum(terms) = &inner.syntax { &terms[..] } else { &[] };
        let is_sign = inner.as_number().is_some() && self.peek().is_some_and(|next| next.is("^"));
        if terms.iter().any(|term| term.as_name() == Some(name)) {
            Bracket::Factor
        } else if is_single || letters::suggests_function(name) {
            Bracket::Argument
        } else if group.spaced || is_sign {
            Bracket::Factor
        } else if terms.is_empty() || letters::is_capital(name) {
            Bracket::Argument
        } else if self.has_index(inner) {
            Bracket::Shift
        } else {
            Bracket::Factor
        }
    }

    fn has_index(&self, expr: &Expr) -> bool {
        expr.mentions("n") || self.scope.bound.iter().any(|index| expr.mentions(index))
    }

    /// Refuses `F (1 - z)`: it reads as a product, and the rule would make it a composition.
    fn check_application(
        &mut self,
        name: &str,
        span: Span,
        group: &Token,
        arguments: &[Expr],
    ) -> Result<()> {
        let [sum @ Expr { syntax: Syntax::Sum(_), .. }] = arguments else { return Ok(()) };
        if !group.spaced || self.has_index(sum) || self.defers(name) {
            return Ok(());
        }
        let argument = self.quote(group.span);
        let message = format!("a bracket after `{name}` and a space can be read in two ways");
        Err(Error::syntax(message, span.to(group.span)).help(format!(
            "write {name}*{argument} for the product, or {name}{argument} for the composition"
        )))
    }

    /// Two lists and a point. A list may be in any brackets, and may end in a comma.
    fn hypergeometric_arguments(&mut self, group: &Token) -> Result<Vec<Expr>> {
        let parts: Vec<&[Token]> = parts(group).collect();
        let [upper, lower, point] = parts[..] else { return self.arguments(group) };
        let mut arguments = Vec::new();
        for list in [upper, lower] {
            let (entries, span) = match list {
                [only @ Token { kind: Kind::Group(_, inner), .. }] => (&inner[..], only.span),
                _ => (list, group.span),
            };
            let entries = entries.split_inclusive(|token| token.is(",")).map(|entry| {
                let comma = entry.last().is_some_and(|last| last.is(","));
                Parser::whole(&entry[..entry.len() - usize::from(comma)], span, self.scope)
            });
            arguments.push(Syntax::List(entries.collect::<Result<_>>()?).at(span));
        }
        arguments.push(Parser::whole(point, group.span, self.scope)?);
        Ok(arguments)
    }

    /// The arguments of `RootOf(p, x)` or `RootOf(p, x, v)`, in which x is bound. Maple leaves the
    /// x out, and calls it `_Z`.
    fn root_arguments(&mut self, group: &Token) -> Result<Vec<Expr>> {
        let is_maples = mentions(group.group().unwrap_or_default(), ROOT_LETTER);
        match parts(group).nth(1) {
            Some([letter]) if let Some(letter) = letter.name() => {
                self.with_index(letter, |parser| parser.arguments(group))
            }
            Some([key, equals, ..]) if equals.is("=") => Err(Error::syntax(
                "a root is not chosen by its index or label",
                key.span,
            )
            .help(
                "leave that out, or give a decimal that is near it, as in RootOf(_Z^2 - 2, 1.4)",
            )),
            _ if is_maples => {
                let mut arguments =
                    self.with_index(ROOT_LETTER, |parser| parser.arguments(group))?;
                arguments.insert(1, Syntax::Name(ROOT_LETTER.into()).at(group.span));
                Ok(arguments)
            }
            _ => self.arguments(group),
        }
    }
}

fn parts(group: &Token) -> impl Iterator<Item = &[Token]> {
    group.group().unwrap_or_default().split(|token| token.is(","))
}
