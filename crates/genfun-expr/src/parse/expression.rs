//! Operator precedence, juxtaposition and brackets.

use super::remarks::{Remarks, quote};
use super::tokens::{Kind, Token};
use super::{MAX_NESTING, too_deep};
use crate::{Error, Expr, Result, Span, Syntax};
use genfun_series::Rat;
use std::collections::{BTreeSet, HashSet};

/// What the names of an input are.
pub(super) struct Scope<'a> {
    pub text: &'a str,
    pub variable: &'static str,
    /// Names that a bracket after them multiplies.
    pub factors: HashSet<String>,
    /// Where the contents of further brackets start that multiply the name before them.
    pub products: HashSet<usize>,
    /// Names whose subscript is an argument.
    pub sequences: HashSet<String>,
    pub parameters: BTreeSet<String>,
    /// What is noted while the parameters are not yet known.
    pub draft: Option<super::brackets::Notes>,
    /// The indices of the enclosing sums and products.
    pub bound: Vec<String>,
    pub depth: usize,
    /// Whether the statement at hand has an `=`.
    pub is_relation: bool,
    pub is_latex: bool,
    /// Whether the text has a sign with space on both sides, as print has.
    pub has_spaced_signs: bool,
    pub remarks: Remarks,
    /// The number of sums and products with dots so far.
    pub dotted: usize,
}

/// Reads one run of tokens.
pub(super) struct Parser<'t, 's, 'a> {
    pub tokens: &'t [Token],
    /// The token before `tokens`, or what encloses them.
    pub last: Span,
    pub scope: &'s mut Scope<'a>,
}

pub(super) fn call(name: &str, arguments: Vec<Expr>, span: Span) -> Expr {
    Syntax::Call(name.into(), 0, arguments).at(span)
}

pub(super) fn negated(expr: Expr, sign: Span) -> Expr {
    let span = sign.to(expr.span);
    match expr.syntax {
        Syntax::Number(value) => Syntax::Number(-value).at(span),
        _ => Syntax::Product(vec![Expr::number(-1), expr]).at(span),
    }
}

pub(super) fn reciprocal(expr: Expr) -> Expr {
    let span = expr.span;
    Syntax::Reciprocal(expr.into()).at(span)
}

/// Joins one or more items into a sum or a product.
pub(super) fn joined(mut items: Vec<Expr>, join: fn(Vec<Expr>) -> Syntax) -> Expr {
    let span = items[0].span.to(items[items.len() - 1].span);
    items.shrink_to_fit();
    if items.len() == 1 { items.swap_remove(0) } else { join(items).at(span) }
}

impl<'t, 'a> Parser<'t, '_, 'a> {
    /// Reads `tokens` as one expression. An error in an empty run points at `around`.
    pub fn whole(tokens: &[Token], around: Span, scope: &mut Scope) -> Result<Expr> {
        let mut parser = Parser { tokens, last: around, scope };
        let expr = parser.sum()?;
        if parser.tokens.is_empty() { Ok(expr) } else { Err(parser.unexpected()) }
    }

    pub(crate) fn peek(&self) -> Option<&'t Token> {
        self.tokens.first()
    }

    pub(crate) fn take_if(&mut self, wanted: impl FnOnce(&Token) -> bool) -> Option<&'t Token> {
        let token = self.peek().filter(|token| wanted(token))?;
        (self.tokens, self.last) = (&self.tokens[1..], token.span);
        Some(token)
    }

    pub fn take(&mut self, symbol: &str) -> Option<&'t Token> {
        self.take_if(|token| token.is(symbol))
    }

    /// The input at a span, shortened for a message.
    pub(crate) fn quote(&self, span: Span) -> String {
        quote(self.scope.text, span)
    }

    /// The input at a span.
    pub(super) fn source(&self, span: Span) -> &'a str {
        self.scope.text.get(span.start..span.end).unwrap_or_default()
    }

    pub(crate) fn unexpected(&self) -> Error {
        let Some(token) = self.peek() else {
            return Error::syntax("an expression is missing here", self.last)
                .help("complete it, as in 1/(1 - z)");
        };
        let help = match &token.kind {
            Kind::Symbol("...") => "write the terms as a sum, as in sum(z^k, k, 0, infinity)",
            Kind::Symbol(",") => "a comma separates arguments; write a decimal as 1.5",
            Kind::Symbol("." | "..") => "write a product with * and a decimal as 1.5",
            Kind::Symbol("<" | ">" | "<=" | ">=") => {
                "claims and equations use =; a range is written: for n >= 3"
            }
            Kind::Symbol("=") => {
                "an equation cannot stand in brackets; check that each bracket is closed"
            }
            Kind::Symbol(":") | Kind::Label(_) => "write a claim as: claim \"name\": left = right",
            Kind::Symbol("|") => {
                "write an absolute value as abs(x), and a sum over divisors as Sum_{d|n} f"
            }
            Kind::Symbol("@") => "write a composition as F(G), and a derivative as (D@@2)(y)",
            Kind::Symbol("->") => "define a function as F(x) = ..., and put a value in with subs",
            Kind::Symbol("_") => "write a coefficient as coeff(F, n) and a harmonic number as H(n)",
            _ => "put a number, a name or a bracket on both sides of each operator",
        };
        Error::syntax(format!("unexpected `{}`", self.quote(token.span)), token.span).help(help)
    }

    /// Runs `read` one level deeper.
    pub fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        // A level of brackets usually holds a sign or an exponent too.
        if self.scope.depth > 3 * MAX_NESTING {
            return Err(too_deep(self.last));
        }
        self.scope.depth += 1;
        let result = read(self);
        self.scope.depth -= 1;
        result
    }

    pub fn sum(&mut self) -> Result<Expr> {
        let mut terms = vec![self.product()?];
        while !self.sum_has_dots() {
            let Some(term) = self.next_term()? else { return Ok(joined(terms, Syntax::Sum)) };
            terms.push(term);
        }
        self.dotted_sum(terms)
    }

    pub fn next_term(&mut self) -> Result<Option<Expr>> {
        let before = self.last;
        let Some(sign) = self.take_if(|token| token.is("+") || token.is("-")) else {
            return Ok(None);
        };
        self.suspect_sign(before, sign);
        let term = self.product()?;
        Ok(Some(if sign.is("-") { negated(term, sign.span) } else { term }))
    }

    pub fn product(&mut self) -> Result<Expr> {
        self.factors(|_| false).map(|factors| joined(factors, Syntax::Product))
    }

    /// The factors of a product, up to one at which `stop` holds.
    pub fn factors(&mut self, stop: impl Fn(&[Token]) -> bool) -> Result<Vec<Expr>> {
        let mut factors = vec![self.signed()?];
        let mut divided = false;
        while let Some(next) = self.peek() {
            if self.dots_in_product().is_some() {
                factors = vec![self.dotted_product(factors)?];
                continue;
            }
            let explicit = next.is("*") || next.is("/");
            if stop(&self.tokens[usize::from(explicit)..]) || !(explicit || starts_operand(next)) {
                break;
            }
            let previous = &factors[factors.len() - 1];
            let before = self.last;
            self.take_if(|_| explicit);
            let factor = self.signed()?;
            if !explicit {
                self.check_juxtaposition(
                    previous,
                    before,
                    next,
                    &factor,
                    divided,
                    factors[0].span,
                )?;
                self.suspect_factor(previous, next, &factor);
            }
            divided = next.is("/");
            factors.push(if divided { reciprocal(factor) } else { factor });
        }
        Ok(factors)
    }

    fn check_juxtaposition(
        &self,
        previous: &Expr,
        before: Span,
        next: &Token,
        factor: &Expr,
        divided: bool,
        start: Span,
    ) -> Result<()> {
        let quotes = || (self.quote(previous.span), self.quote(factor.span));
        let after_digit = self
            .scope
            .text
            .as_bytes()
            .get(before.end.wrapping_sub(1))
            .is_some_and(u8::is_ascii_digit);
        let are_powers =
            next.spaced && ends_in_power(previous) && matches!(factor.syntax, Syntax::Power(..));
        if after_digit && matches!(next.kind, Kind::Number(_)) && !are_powers {
            let (left, right) = quotes();
            return Err(Error::syntax("two numbers stand side by side", before.to(next.span))
                .help(format!("put an operator between them, as in {left}*{right}")));
        }
        if divided && !next.spaced {
            let (divisor, right) = quotes();
            let above =
                self.quote(Span { start: start.start, end: previous.span.start.max(start.start) });
            let power = format!("{above}{divisor}^{right} for a power, ");
            let power = if matches!(next.kind, Kind::Number(_)) { &power } else { "" };
            return Err(Error::syntax(
                "a product after a division can be read in two ways",
                previous.span.to(factor.span),
            )
            .help(format!("write {power}{above}({divisor}*{right}) or {above}{divisor}*{right}")));
        }
        Ok(())
    }

    /// A power with any signs before it. `^` binds tighter than a sign, and to the right.
    pub fn signed(&mut self) -> Result<Expr> {
        self.nested(|parser| {
            if let Some(sign) = parser.take_if(|token| token.is("+") || token.is("-")) {
                let operand = parser.signed()?;
                return Ok(if sign.is("-") { negated(operand, sign.span) } else { operand });
            }
            let mut base = parser.operand()?;
            for _ in 0..MAX_NESTING {
                let Some(mark) =
                    parser.take_if(|token| ["!", "!!", "'", "^"].iter().any(|mark| token.is(mark)))
                else {
                    return Ok(base);
                };
                let span = base.span.to(mark.span);
                base = match mark.kind {
                    Kind::Symbol("!") => call("factorial", vec![base], span),
                    Kind::Symbol("!!") => call("factorial2", vec![base], span),
                    Kind::Symbol("'") => Syntax::Prime(base.into()).at(span),
                    _ => {
                        let exponent = parser.signed()?;
                        let span = span.to(exponent.span);
                        return Ok(Syntax::Power(base.into(), exponent.into()).at(span));
                    }
                };
            }
            Err(too_deep(parser.last))
        })
    }

    pub fn operand(&mut self) -> Result<Expr> {
        let token = self.take_if(starts_operand).ok_or_else(|| self.unexpected())?;
        match &token.kind {
            Kind::Number(value) => Ok(Syntax::Number(Rat::clone(value)).at(token.span)),
            Kind::Name(name) => self.named(name, token.span),
            _ => {
                let expr = self.bracketed(token)?;
                let is_prefix = matches!(token.kind, Kind::Group('[', _))
                    && self.peek().is_some_and(starts_operand);
                if is_prefix { self.extraction(expr) } else { Ok(expr) }
            }
        }
    }

    pub(crate) fn bracketed(&mut self, group: &Token) -> Result<Expr> {
        let inner = group.group().unwrap_or_default();
        let expr = match inner {
            // The Iverson brackets `[n odd]` and `[n even]`.
            [index @ .., parity]
                if !index.is_empty()
                    && let Some(name @ ("odd" | "even")) = parity.name() =>
            {
                call(name, vec![Parser::whole(index, group.span, self.scope)?], group.span)
            }
            _ => Parser::whole(inner, group.span, self.scope)?,
        };
        Ok(Expr { span: group.span, ..expr })
    }

    /// The arguments in a bracket. The first one of `HPL` and `S` is a list.
    pub fn arguments(&mut self, group: &Token) -> Result<Vec<Expr>> {
        let inner = group.group().unwrap_or_default();
        let argument = |tokens: &[Token]| match tokens {
            [list @ Token { kind: Kind::Group('[' | '{', entries), .. }]
                if entries.is_empty() || entries.iter().any(|token| token.is(",")) =>
            {
                Ok(Syntax::List(self.nested(|parser| parser.arguments(list))?).at(list.span))
            }
            _ => Parser::whole(tokens, group.span, self.scope),
        };
        if inner.is_empty() {
            Ok(Vec::new())
        } else {
            inner.split(|token| token.is(",")).map(argument).collect()
        }
    }
}

/// Whether a factor is a power, apart from a sign or a division before it.
fn ends_in_power(factor: &Expr) -> bool {
    match &factor.syntax {
        Syntax::Power(..) => true,
        Syntax::Reciprocal(divisor) => ends_in_power(divisor),
        Syntax::Product(factors) => factors.last().is_some_and(ends_in_power),
        _ => false,
    }
}

pub(super) fn starts_operand(token: &Token) -> bool {
    matches!(token.kind, Kind::Number(_) | Kind::Name(_) | Kind::Group(..))
}
