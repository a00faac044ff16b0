//! What starts with a name: a letter, a call, or a function without brackets.

use super::expression::{Parser, call, joined, starts_operand};
use super::tokens::{Kind, Token};
use crate::resolve::names;
use crate::{Error, Expr, Result, Span, Syntax};
use genfun_series::Rat;

impl Parser<'_, '_, '_> {
    pub(super) fn named(&mut self, name: &str, span: Span) -> Result<Expr> {
        if name == super::dialects::OPERATOR {
            return self.quotient_applied(span);
        }
        let is_factor =
            self.scope.factors.contains(name) || self.scope.bound.iter().any(|index| index == name);
        if !is_factor && let Some(expr) = self.binder(name, span)? {
            return Ok(expr);
        }
        if let Some(expr) = self.latex_form(name, span)? {
            return Ok(expr);
        }
        let name = &self.subscripted_name(name);
        if let [b'n', letter, b'_', b'n'] = name.as_bytes() {
            return Err(Error::syntax(format!("unknown name `{name}`"), span)
                .help(format!("for a product, write n {}_n", char::from(*letter))));
        }
        let span = span.to(self.last);
        if self.scope.parameters.contains(name) {
            return Ok(Syntax::Name(name.into()).at(span));
        }
        let tight_bracket = self.peek().is_some_and(|next| next.group().is_some() && !next.spaced);
        if name == "gamma" && tight_bracket {
            return Err(Error::syntax("`gamma` is Euler's constant, not a function", span)
                .help("write gamma*(...) for a product, and Gamma(...) for the function"));
        }
        if is_factor
            && self
                .scope
                .text
                .get(span.start..span.end)
                .is_none_or(|text| text.rfind('_').is_none_or(|at| at == 0))
        {
            return Ok(Syntax::Name(name.into()).at(span));
        }
        let function = names::function(name);
        if function.is_none()
            && let Some(expr) = self.superscripted(name, span)?
        {
            return Ok(expr);
        }
        let primes = self.tokens.iter().take_while(|token| token.is("'")).count();
        let is_product = |inner: &[Token]| {
            inner.first().is_some_and(|first| self.scope.products.contains(&first.span.start))
        };
        match self.tokens.get(primes) {
            Some(group) if group.group().is_some_and(is_product) => {
                Ok(Syntax::Name(name.into()).at(span))
            }
            Some(group @ Token { kind: Kind::Group(..), .. }) => {
                (self.tokens, self.last) = (&self.tokens[primes + 1..], group.span);
                self.applied(name, span, primes, group)
            }
            _ if function.is_some_and(names::takes_bare_argument) => {
                self.bare_function(name, None, span)
            }
            _ => Ok(Syntax::Name(name.into()).at(span)),
        }
    }

    /// `log n`, `sin 2z` and `log^2(1-z)`, with the base of a logarithm if it has one.
    pub(super) fn bare_function(
        &mut self,
        name: &str,
        base: Option<Expr>,
        span: Span,
    ) -> Result<Expr> {
        let exponent = self.take("^").map(|_| self.script()).transpose()?;
        if exponent
            .as_ref()
            .is_some_and(|exponent| !exponent.as_number().is_some_and(Rat::is_positive))
        {
            return Err(Error::syntax(
                format!("this power of `{name}` can be read in two ways"),
                span.to(self.last),
            )
            .help(format!(
                "write {name}(z)^k for a power, or name the inverse function, as in arcsin(z)"
            )));
        }
        let is_letter = |parser: &Self, token: &Token| {
            token.name().is_some_and(|name| {
                parser.scope.factors.contains(name)
                    || parser.scope.bound.iter().any(|index| index == name)
            })
        };
        let argument = match self.peek() {
            Some(next) if next.group().is_some() => self.operand()?,
            Some(next) if starts_operand(next) => {
                let mut factors = vec![self.signed()?];
                // After a number, `sin 2z` is sin(2z), and `log 2 n` is too unclear to read.
                while let Some(next) = self.peek().filter(|next| is_letter(self, next)) {
                    if next.spaced {
                        return Err(Error::syntax(
                            format!("it is not clear where the argument of `{name}` ends"),
                            span.to(next.span),
                        )
                        .help(format!("put the argument in brackets: {name}(...)")));
                    }
                    factors.push(self.signed()?);
                }
                if let Some(slash) = self.peek().filter(|next| {
                    next.is("/")
                        && self
                            .tokens
                            .get(1)
                            .is_some_and(|after| matches!(after.kind, Kind::Number(_)))
                }) {
                    return Err(Error::syntax(
                        format!("it is not clear where the argument of `{name}` ends"),
                        span.to(slash.span),
                    )
                    .help(format!("put the argument in brackets: {name}(...)")));
                }
                joined(factors, Syntax::Product)
            }
            _ if exponent.is_none() && base.is_none() => {
                return Ok(Syntax::Name(name.into()).at(span));
            }
            _ => return Err(self.unexpected()),
        };
        self.suspect_root(span, &argument);
        let span = span.to(argument.span);
        let value = call(name, std::iter::once(argument).chain(base).collect(), span);
        Ok(exponent
            .into_iter()
            .fold(value, |value, exponent| Syntax::Power(value.into(), exponent.into()).at(span)))
    }
}
