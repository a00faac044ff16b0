//! From the syntax of an expression to nodes.

use super::{Resolver, names};
use crate::graph::{Id, Index, Op};
use crate::parse::MAX_NESTING;
use crate::{Error, Expr, Result, Span, Strategy, Syntax};
use genfun_series::{Elementary, Rat};
use std::collections::HashMap;

impl Resolver<'_> {
    pub(super) fn node(&mut self, op: Op, span: Span) -> Result<Id> {
        self.graph.add(op, self.fixed_span.unwrap_or(span))
    }

    pub(super) fn number(&mut self, value: impl Into<Rat>) -> Result<Id> {
        self.graph.add(Op::Number(value.into()), Span::default())
    }

    pub(super) fn times(&mut self, factor: Rat, id: Id, span: Span) -> Result<Id> {
        let factor = self.number(factor)?;
        self.node(Op::Product(vec![factor, id]), span)
    }

    pub(super) fn power(&mut self, base: Id, exponent: impl Into<Rat>, span: Span) -> Result<Id> {
        let exponent = self.number(exponent)?;
        self.node(Op::Power(base, exponent), span)
    }

    pub(super) fn lower(&mut self, expr: &Expr) -> Result<Id> {
        if self.depth > 10 * MAX_NESTING {
            return Err(Error::limit("the definitions are nested too deeply")
                .at(expr.span)
                .help("define each name before it is used"));
        }
        self.depth += 1;
        let result = self.lower_syntax(&expr.syntax, expr.span);
        self.depth -= 1;
        result
    }

    fn lower_syntax(&mut self, syntax: &Syntax, span: Span) -> Result<Id> {
        let mut all =
            |items: &[Expr]| items.iter().map(|item| self.lower(item)).collect::<Result<Vec<Id>>>();
        let op = match syntax {
            Syntax::Number(value) => Op::Number(value.clone()),
            Syntax::Name(name) => return self.name(name, span),
            Syntax::Sum(terms) => Op::Sum(all(terms)?),
            Syntax::Product(factors) => Op::Product(all(factors)?),
            Syntax::Reciprocal(divisor) => Op::Power(self.lower(divisor)?, self.number(-1)?),
            Syntax::Power(base, exponent) => {
                let (base, exponent) = (self.lower(base)?, self.lower(exponent)?);
                match self.graph[base].op {
                    Op::Elementary(Elementary::Exp, one)
                        if self.graph.number(one).is_some_and(Rat::is_one) =>
                    {
                        Op::Elementary(Elementary::Exp, exponent)
                    }
                    // Mathematica writes O(z^5) as O[z]^5.
                    Op::BigO(size) => Op::BigO(self.node(Op::Power(size, exponent), span)?),
                    _ => Op::Power(base, exponent),
                }
            }
            Syntax::Prime(inner) => Op::Derivative(self.lower(inner)?),
            Syntax::Call(name, primes, arguments) => {
                return self.call(name, *primes, arguments, span);
            }
            Syntax::List(_) | Syntax::Decimal(_) => {
                return Err(Error::syntax("a list cannot stand here", span)
                    .help("lists are the first argument of HPL and S, as in HPL([1, -1], z)"));
            }
        };
        self.node(op, span)
    }

    fn name(&mut self, name: &str, span: Span) -> Result<Id> {
        if let Some((_, id)) = self.bound.iter().rev().find(|entry| entry.0 == name) {
            return Ok(*id);
        }
        if let Some(entry) = self.entries.get(name) {
            let is_sequence = entry.index.is_some();
            let value = self.defined(name, span)?;
            // A sequence without an argument stands for its generating function.
            let is_term = is_sequence && !self.graph[value].is_series;
            return if is_term { self.node(Op::Generating(value), span) } else { Ok(value) };
        }
        let op = match name {
            _ if name == self.variable => Op::Variable,
            "n" => Op::Index(Index::N),
            "e" | "E" => Op::Elementary(Elementary::Exp, self.number(1)?),
            "pi" | "Pi" => Op::Pi,
            "gamma" | "EulerGamma" => Op::EulerGamma,
            _ if Strategy::named(name).is_some() => {
                return Err(Error::syntax(format!("`{name}` is a strategy, not a series"), span)
                    .help(format!(
                        "write cost({name}), quickselect({name}, 1) or quicksort({name})"
                    )));
            }
            _ if names::INFINITY.contains(&name) => {
                return Err(Error::syntax(
                    "infinity can only be a limit of a sum or product",
                    span,
                )
                .help("write sum(z^k, k, 0, infinity)"));
            }
            _ if name.len() > 1
                && let Some(function) = names::function(name) =>
            {
                return Err(Error::syntax(
                    format!("the function `{name}` needs an argument"),
                    span,
                )
                .help(format!("write {}", super::builtins::example(function))));
            }
            _ => return Err(self.unknown_name(name, span)),
        };
        self.node(op, span)
    }

    pub(super) fn unknown_name(&self, name: &str, span: Span) -> Error {
        let defined =
            self.entries.keys().copied().chain(self.bound.iter().map(|entry| entry.0.as_str()));
        names::unknown(name, span, self.variable, defined)
    }

    fn call(&mut self, name: &str, primes: usize, arguments: &[Expr], span: Span) -> Result<Id> {
        let Some(entry) = self.entries.get(name) else {
            let head = Span { end: span.end.min(span.start + name.len() + 1), ..span };
            let function = names::function(name).ok_or_else(|| {
                self.unknown_name(name, if span.end - span.start > 80 { head } else { span })
            })?;
            if primes > 0 {
                return Err(Error::syntax(
                    format!("a prime after `{name}` is not understood"),
                    span,
                )
                .help(format!("write diff({name}(...))")));
            }
            return self.builtin(function, arguments, span);
        };
        let is_sequence = entry.index.is_some();
        let [argument] = arguments else {
            return Err(Error::syntax(format!("`{name}` takes one argument"), span)
                .help("genfun works with series in one variable and sequences with one index"));
        };
        let (mut value, argument) = (self.defined(name, span)?, self.lower(argument)?);
        if is_sequence && self.entries[name].unknown.is_none() {
            value = self.graph.substitute_index(value, Index::N, argument, &mut HashMap::new())?;
            return (0..primes).try_fold(value, |value, _| self.node(Op::Derivative(value), span));
        }
        if is_sequence && primes == 0 && !self.graph[argument].is_series {
            return self.node(Op::Coeff(value, argument), span);
        }
        for _ in 0..primes {
            value = self.node(Op::Derivative(value), span)?;
        }
        if !self.graph[value].is_series {
            return Err(Error::syntax(
                format!("`{name}` is a number, and brackets after it would apply it"),
                span,
            )
            .help(format!("write {name}*(...) for a product")));
        }
        self.apply(value, argument, span)
    }

    pub(super) fn apply(&mut self, outer: Id, inner: Id, span: Span) -> Result<Id> {
        self.graph.apply(outer, inner, span, &mut HashMap::new())
    }

    /// Runs `read` with a letter bound to a node.
    pub(super) fn with_bound<T>(
        &mut self,
        letter: &str,
        id: Id,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        self.bound.push((letter.into(), id));
        let result = read(self);
        self.bound.pop();
        result
    }
}
