//! From the syntax of an expression to nodes.

use super::{Resolver, names};
use crate::graph::{Id, Index, Op};
use crate::parse::MAX_NESTING;
use crate::{Error, Expr, Result, Span, Strategy, Syntax, letters};
use genfun_series::{Elementary, Rat};

/// In a longer call of an unknown function, an error marks only the name.
const MARKED_BYTES: usize = 80;

fn is_natural(value: &Rat) -> bool {
    value.is_integer() && !value.is_negative()
}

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
                    Op::BigO(size) if self.graph.number(exponent).is_some_and(is_natural) => {
                        Op::BigO(self.node(Op::Power(size, exponent), span)?)
                    }
                    _ => Op::Power(base, exponent),
                }
            }
            Syntax::Prime(inner) => Op::Derivative(self.primed(inner, span)?),
            Syntax::Call(name, primes, arguments) => {
                return self.function(name, *primes, arguments, span);
            }
            Syntax::List(_) | Syntax::Decimal(_) => {
                return Err(Error::syntax("a list cannot stand here", span)
                    .help("lists are arguments of HPL, S and hypergeom, as in HPL([1, -1], z)"));
            }
        };
        self.node(op, span)
    }

    /// The operand of a prime.
    fn primed(&mut self, expr: &Expr, span: Span) -> Result<Id> {
        let id = self.differentiated(expr)?;
        match &expr.syntax {
            Syntax::Name(name) | Syntax::Call(name, ..)
                if let Some(entry) = self.entries.get(name.as_str())
                    && self.scope.letter(name).is_none()
                    && (entry.has_two_variables()
                        || (entry.index.is_some() && !self.graph[id].is_series)) =>
            {
                Err(self.no_derivative(name, span))
            }
            _ => Ok(id),
        }
    }

    /// The operand of a derivative that does not name its variable.
    pub(super) fn differentiated(&mut self, expr: &Expr) -> Result<Id> {
        let id = self.series(expr)?;
        if !self.graph[id].is_series && !self.graph[id].indices.is_empty() {
            let variable = self.variable;
            let message = format!("a derivative is in {variable}, and this has only an index");
            let help = "for a sequence, use a difference, as in a(n+1) - a(n)";
            return Err(Error::unsupported(message).at(expr.span).help(help));
        }
        Ok(id)
    }

    /// The operand of an operation that works in z without naming it.
    pub(super) fn series(&mut self, expr: &Expr) -> Result<Id> {
        let id = self.lower(expr)?;
        let has_only_parameter =
            !self.graph[id].is_series && self.graph.is_free_in(Index::PARAMETER, id);
        if self.scope.has_two_variables && has_only_parameter {
            let message = "it is not clear in which of two variables this is a series";
            let help = "give that part a definition of its own, with one variable";
            return Err(Error::syntax(message, expr.span).help(help));
        }
        Ok(id)
    }

    fn name(&mut self, name: &str, span: Span) -> Result<Id> {
        if let Some(id) = self.scope.letter(name) {
            return Ok(id);
        }
        if self.entries.contains_key(name) {
            let value = self.bare(name, span)?;
            self.check_variable_is_known(name, value, span)?;
            return Ok(value);
        }
        let op = match name {
            _ if let Some(parameter) = self.parameter(name) => match self.values.get(&parameter) {
                Some(&value) => return Ok(value),
                None => Op::Parameter(parameter),
            },
            _ if name == self.variable => Op::Variable,
            "I" => Op::Imaginary,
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
                && let Some(function) = names::function(name).or(names::special(name)) =>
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
        let defined = self
            .entries
            .keys()
            .copied()
            .chain(self.scope.bound.iter().map(|entry| entry.0.as_str()));
        let parameters = self.parameters.iter().map(String::as_str);
        let error = names::unknown(name, span, self.variable, defined.chain(parameters));
        match self.twin(name).filter(|_| letters::is_letter(name)) {
            Some(twin) => {
                error.help(format!("did you mean `{twin}`? For a parameter, add `param {name};`"))
            }
            None => error,
        }
    }

    fn function(
        &mut self,
        name: &str,
        primes: usize,
        arguments: &[Expr],
        span: Span,
    ) -> Result<Id> {
        if self.entries.contains_key(name) {
            return self.call_with(name, primes, arguments, span);
        }
        let Some(function) = names::function(name).or(names::special(name)) else {
            let head = Span { end: span.end.min(span.start + name.len() + 1), ..span };
            let is_long = span.end - span.start > MARKED_BYTES;
            return Err(self.unknown_name(name, if is_long { head } else { span }));
        };
        self.note_greek_function(name, function);
        if primes > 0 {
            let message = format!("a prime after `{name}` is not understood");
            return Err(Error::syntax(message, span).help(format!("write diff({name}(...))")));
        }
        match arguments {
            // Mathematica has the branch and the base first.
            [first, point] if matches!(name, "ProductLog" | "Log") => {
                self.builtin(function, &[point.clone(), first.clone()], span)
            }
            _ => self.builtin(function, arguments, span),
        }
    }

    /// Runs `read` with a letter bound to a node.
    pub(super) fn with_bound<T>(
        &mut self,
        letter: &str,
        id: Id,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        self.scope.bound.push((letter.into(), id));
        let result = read(self);
        self.scope.bound.pop();
        result
    }
}
