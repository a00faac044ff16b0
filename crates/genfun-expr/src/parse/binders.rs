//! Sums, products and integrals, in the notations of the OEIS, LaTeX and other systems.
//!
//! All become a call whose arguments are the body, the index, and what that runs over.

use super::expression::{Parser, call, joined, starts_operand};
use super::maple::ROOT_LETTER;
use super::tokens::{Kind, Token};
use crate::syntax::{DIVISOR_PRODUCT, DIVISOR_SUM};
use crate::{Error, Expr, Result, Span, Syntax};
use std::borrow::Cow;

struct Range {
    index: String,
    over: Over,
}

/// What an index runs over.
enum Over {
    Interval(Expr, Expr),
    /// The roots of a polynomial in the index.
    Roots(Expr),
    Divisors(Expr),
}

fn canonical(name: &str) -> Option<&'static str> {
    match name {
        "sum" | "Sum" | "add" => Some("sum"),
        "product" | "Product" | "prod" | "Prod" | "mul" => Some("product"),
        "int" | "Int" | "Integral" | "integral" | "integrate" | "Integrate" => Some("int"),
        "rootsum" => Some("rootsum"),
        "sumdiv" => Some("sumdiv"),
        _ => None,
    }
}

pub(super) fn mentions(tokens: &[Token], name: &str) -> bool {
    tokens.iter().any(|token| {
        token.name() == Some(name) || token.group().is_some_and(|inner| mentions(inner, name))
    })
}

/// Gives each token with one name another.
pub(super) fn rename(tokens: &mut [Token], old: &str, new: &str) {
    for token in tokens {
        match &mut token.kind {
            Kind::Name(name) if name == old => *name = new.into(),
            Kind::Group(_, inner) => rename(inner, old, new),
            _ => {}
        }
    }
}

fn is_divisors(token: &Token) -> bool {
    matches!(token.name(), Some("divisors" | "Divisors"))
}

fn is_operator(token: &Token) -> bool {
    token.name().and_then(canonical).is_some()
}

/// The number of tokens before the next sign. The first token may be one.
fn term_length(tokens: &[Token]) -> usize {
    let sign = tokens.iter().skip(1).position(|token| token.is("+") || token.is("-"));
    sign.map_or(tokens.len(), |at| at + 1)
}

/// Whether a second operator starts here that binds the index anew or does not use it.
fn is_separate_operator(tokens: &[Token], index: &str) -> bool {
    let [name, mark, limits, ..] = tokens else { return false };
    let own_index = limits.group().and_then(<[Token]>::first).and_then(Token::name);
    is_operator(name)
        && mark.is("_")
        && (own_index == Some(index) || !mentions(&tokens[..term_length(tokens)], index))
}

/// Refuses `Product_{k=1..n} k x`, whose last factor may be meant once or n times.
fn check_last_factor(factors: &[Expr], index: &str) -> Result<()> {
    let Some(last) = factors.last().filter(|last| !last.mentions(index)) else { return Ok(()) };
    if !factors.iter().any(|factor| factor.mentions(index)) {
        return Ok(());
    }
    let message = "it is not clear whether this factor is inside the product";
    let help = "put brackets around the product's body, or move the factor in front of the product";
    Err(Error::syntax(message, last.span).help(help))
}

/// The number of tokens in a `dt` at the start, and its letter.
fn differential(tokens: &[Token]) -> Option<(usize, &str)> {
    match (tokens.first()?.name()?, tokens.get(1).and_then(Token::name)) {
        ("d" | "dd", Some(letter)) => Some((2, letter)),
        (name, _) => name.strip_prefix('d').filter(|rest| rest.len() == 1).map(|rest| (1, rest)),
    }
}

/// For an integrand that ends in `\frac{dt}{...}` at `at`: itself without the `dt`, its length,
/// and the letter.
fn in_numerator(tokens: &[Token], at: usize) -> Option<(Cow<'_, [Token]>, usize, &str)> {
    let [frac, above, _, ..] = &tokens[at..] else { return None };
    let inner = above.group().filter(|_| frac.name().is_some_and(|name| name.ends_with("frac")))?;
    let (start, letter) = (inner.len().saturating_sub(2)..inner.len()).find_map(|start| {
        let (len, letter) = differential(&inner[start..])?;
        (start + len == inner.len()).then_some((start, letter))
    })?;
    let one = Token { kind: Kind::Number(Box::new(1.into())), span: above.span, spaced: false };
    let mut body = tokens[..at + 3].to_vec();
    body[at + 1].kind =
        Kind::Group('{', if start == 0 { vec![one] } else { inner[..start].to_vec() });
    Some((body.into(), at + 3, letter))
}

fn infinity(span: Span) -> Expr {
    Syntax::Name("infinity".into()).at(span)
}

fn offset(bound: Expr, by: i32) -> Expr {
    let span = bound.span;
    Syntax::Sum(vec![bound, Expr::number(by)]).at(span)
}

/// The greatest integer below a bound.
fn last_below(bound: Expr) -> Expr {
    let span = bound.span;
    offset(call("ceil", vec![bound], span), -1)
}

impl Parser<'_, '_, '_> {
    /// The sum, product or integral that starts with `name`, if it is one.
    pub(crate) fn binder(&mut self, name: &str, start: Span) -> Result<Option<Expr>> {
        let (Some(operator), Some(next)) = (canonical(name), self.peek()) else { return Ok(None) };
        let scripted = operator != "sumdiv" && (next.is("_") || next.is("^"));
        let (body, range) = match operator {
            "int" if scripted || next.spaced || next.group().is_none() => {
                match self.integral(start)? {
                    Some(integral) => return Ok(Some(integral)),
                    None if scripted => {
                        return Err(Error::syntax("this integral has no differential", start)
                            .help("write int(f) for the integral of f from 0"));
                    }
                    None => return Ok(None),
                }
            }
            _ if scripted => return self.big_operator(operator, start).map(Some),
            _ => match self.in_brackets(operator, next)? {
                Some(found) => found,
                None => return Ok(None),
            },
        };
        self.take_if(|_| true);
        range.call(operator, body, start.to(self.last)).map(Some)
    }

    pub(super) fn with_index<T>(
        &mut self,
        index: &str,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        self.scope.bound.push(index.into());
        let result = read(self);
        self.scope.bound.pop();
        result
    }

    /// `sum(f, k, a, b)`, Maple's `sum(f, k=a..b)`, Mathematica's `Sum[f, {k, a, b}]`, SymPy's
    /// `Sum(f, (k, a, b))` and PARI's `sum(k=a, b, f)`.
    fn in_brackets(&mut self, operator: &str, group: &Token) -> Result<Option<(Expr, Range)>> {
        let Some(inner) = group.group() else { return Ok(None) };
        let mut parts: Vec<&[Token]> = inner.split(|token| token.is(",")).collect();
        if let [body, [limits]] = parts[..]
            && let Some(limits) = limits.group()
        {
            parts = std::iter::once(body).chain(limits.split(|token| token.is(","))).collect();
        }
        let span = group.span;
        let (body, range) = match parts[..] {
            [body, [index], polynomial]
                if operator == "rootsum"
                    && let Some(index) = index.name() =>
            {
                (body, self.roots(index, polynomial, span)?)
            }
            [number, [index], body]
                if operator == "sumdiv"
                    && let Some(index) = index.name() =>
            {
                (body, self.divisors(index, number, span)?)
            }
            [body, [index], [name, number]]
                if is_divisors(name)
                    && let Some(index) = index.name() =>
            {
                (body, self.divisors(index, std::slice::from_ref(number), span)?)
            }
            [body, [index], from, to] if let Some(index) = index.name() => {
                (body, self.bounds(index, from, to, span)?)
            }
            [[index, equals, from @ ..], to, body]
                if equals.is("=")
                    && let Some(index) = index.name() =>
            {
                (body, self.bounds(index, from, to, span)?)
            }
            [body, limits] if limits.len() > 2 => (body, self.range(limits, None, span)?),
            _ => return Ok(None),
        };
        let body =
            self.with_index(&range.index, |parser| Parser::whole(body, span, parser.scope))?;
        Ok(Some((body, range)))
    }

    fn bounds(&mut self, index: &str, from: &[Token], to: &[Token], span: Span) -> Result<Range> {
        let from = Parser::whole(from, span, self.scope)?;
        Ok(Range::interval(index, from, Parser::whole(to, span, self.scope)?))
    }

    fn roots(&mut self, index: &str, polynomial: &[Token], span: Span) -> Result<Range> {
        let polynomial =
            self.with_index(index, |parser| Parser::whole(polynomial, span, parser.scope))?;
        Ok(Range { index: index.into(), over: Over::Roots(polynomial) })
    }

    fn divisors(&mut self, index: &str, number: &[Token], span: Span) -> Result<Range> {
        let number = Parser::whole(number, span, self.scope)?;
        Ok(Range { index: index.into(), over: Over::Divisors(number) })
    }

    /// `d|n`, `d in divisors(n)`, `r : p = 0` or `r = RootOf(p)`, if it is one of them.
    fn set(&mut self, tokens: &[Token], span: Span) -> Result<Option<Range>> {
        let [index, relation, rest @ ..] = tokens else { return Ok(None) };
        let Some(index) = index.name() else { return Ok(None) };
        let is_member = relation.is("=") || relation.name() == Some("in");
        Ok(Some(match rest {
            _ if relation.is("|") => self.divisors(index, rest, span)?,
            [name, _] if is_member && is_divisors(name) => {
                self.divisors(index, &rest[1..], span)?
            }
            [name, group]
                if is_member
                    && name.name() == Some("RootOf")
                    && let Some(inner) = group.group() =>
            {
                let mut polynomial = inner.to_vec();
                rename(&mut polynomial, ROOT_LETTER, index);
                self.roots(index, &polynomial, group.span)?
            }
            [polynomial @ .., equals, Token { kind: Kind::Number(zero), .. }]
                if relation.is(":") && equals.is("=") && zero.is_zero() =>
            {
                self.roots(index, polynomial, span)?
            }
            _ => return Ok(None),
        }))
    }

    /// `k>=0`, `k>0`, `k=1..n`, `1<=k<n`, or `k=1` with the upper limit given apart.
    fn range(&mut self, tokens: &[Token], upper: Option<&[Token]>, span: Span) -> Result<Range> {
        if upper.is_none()
            && let Some(range) = self.set(tokens, span)?
        {
            return Ok(range);
        }
        let is_less = |token: &Token| token.is("<=") || token.is("<");
        let dots = tokens.iter().position(|token| token.is("..") || token.is("..."));
        match (tokens, tokens.iter().position(is_less), upper) {
            ([index, relation, from @ ..], None, None)
                if (relation.is(">=") || relation.is(">"))
                    && let Some(index) = index.name() =>
            {
                let from = Parser::whole(from, span, self.scope)?;
                let from = if relation.is(">") { offset(from, 1) } else { from };
                Ok(Range::interval(index, from, infinity(span)))
            }
            ([index, equals, ..], None, None)
                if equals.is("=")
                    && let (Some(index), Some(dots)) = (index.name(), dots) =>
            {
                self.bounds(index, &tokens[2..dots], &tokens[dots + 1..], span)
            }
            ([index, equals, from @ ..], None, Some(to))
                if equals.is("=")
                    && let Some(index) = index.name() =>
            {
                self.bounds(index, from, to, span)
            }
            (_, Some(at), None)
                if let [first, index, second, to @ ..] = &tokens[at..]
                    && is_less(second)
                    && let Some(index) = index.name() =>
            {
                let from = Parser::whole(&tokens[..at], span, self.scope)?;
                let to = Parser::whole(to, span, self.scope)?;
                let from = if first.is("<") { offset(from, 1) } else { from };
                Ok(Range::interval(index, from, if second.is("<") { last_below(to) } else { to }))
            }
            _ => Err(Error::syntax("this range is not understood", span)
                .help("write it as Sum_{k>=0}, Sum_{k=1..n}, Sum_{d|n} or sum(f, k, 1, n)")),
        }
    }

    /// The subscript and superscript of a big operator, in either order.
    fn scripts<'t>(tokens: &mut &'t [Token]) -> [Option<&'t Token>; 2] {
        let mut scripts = [None, None];
        while let [mark, script, rest @ ..] = *tokens
            && let Some(slot) = ["_", "^"]
                .iter()
                .position(|symbol| mark.is(symbol))
                .filter(|&slot| scripts[slot].is_none())
        {
            (scripts[slot], *tokens) = (Some(script), rest);
        }
        scripts
    }

    /// `Sum_{k>=0} body` and `\prod_{k=1}^{n} body`.
    ///
    /// The body is the product that follows, with any further terms that use the index.
    fn big_operator(&mut self, operator: &str, start: Span) -> Result<Expr> {
        let [Some(lower), upper] = Self::scripts(&mut self.tokens) else {
            return Err(Error::syntax("this range has no lower limit", start)
                .help("write it as Sum_{k>=0} or \\sum_{k=1}^{n}"));
        };
        self.last = upper.map_or(lower.span, |upper| upper.span.to(lower.span));
        let limits = lower.group().unwrap_or_default();
        let upper = upper.map(|upper| upper.group().unwrap_or(std::slice::from_ref(upper)));
        let range = self.range(limits, upper, lower.span)?;
        let index = range.index.as_str();
        let is_finite_product = operator == "product" && !range.is_endless();
        let body = self.with_index(index, |parser| {
            let factors = parser.factors(|rest| is_separate_operator(rest, index))?;
            if is_finite_product {
                check_last_factor(&factors, index)?;
            }
            let mut terms = vec![joined(factors, Syntax::Product)];
            while parser.body_goes_on(index) {
                terms.extend(parser.next_term()?);
            }
            Ok(joined(terms, Syntax::Sum))
        })?;
        let span = start.to(body.span);
        range.call(operator, body, span)
    }

    /// Whether a term follows that uses the index, and can only mean the innermost one.
    fn body_goes_on(&self, index: &str) -> bool {
        if !self.peek().is_some_and(|sign| sign.is("+") || sign.is("-")) {
            return false;
        }
        let term = &self.tokens[1..term_length(self.tokens)];
        let has_operator = term.iter().any(|token| {
            is_operator(token) || token.group().unwrap_or_default().iter().any(is_operator)
        });
        let is_bound_twice = self.scope.bound.iter().filter(|name| *name == index).count() > 1;
        mentions(term, index) && !has_operator && !is_bound_twice
    }

    /// `\int_0^z f \,dt` and `Integral f dx`, if a differential follows.
    fn integral(&mut self, start: Span) -> Result<Option<Expr>> {
        let mut tokens = self.tokens;
        let scripts = Self::scripts(&mut tokens);
        let mut open = 0usize;
        let found = (0..tokens.len()).find_map(|at| {
            open += usize::from(
                tokens[at].name().and_then(canonical) == Some("int")
                    && tokens.get(at + 1).is_some_and(|next| next.spaced || next.group().is_none()),
            );
            let found = differential(&tokens[at..])
                .map(|(len, letter)| (tokens[..at].into(), at + len, letter))
                .or_else(|| in_numerator(tokens, at))?;
            open.checked_sub(1).map(|fewer| open = fewer).is_none().then_some(found)
        });
        let Some((body, end, letter)) = found else { return Ok(None) };
        let is_factor = |next: &&Token| starts_operand(next) || next.is("*") || next.is("/");
        if let (Cow::Owned(_), Some(next)) = (&body, tokens.get(end).filter(is_factor)) {
            let message = "it is not clear whether this factor is inside the integral";
            return Err(Error::syntax(message, next.span)
                .help(format!("put d{letter} last, or the integral in brackets")));
        }
        let limit = |parser: &mut Self, script: Option<&Token>, default: Expr| {
            script.map_or(Ok(default), |token| {
                Parser::whole(std::slice::from_ref(token), token.span, parser.scope)
            })
        };
        let from = limit(self, scripts[0], Syntax::Number(0.into()).at(start))?;
        let to = limit(self, scripts[1], Syntax::Name(letter.into()).at(start))?;
        let body = self.with_index(letter, |parser| Parser::whole(&body, start, parser.scope))?;
        (self.tokens, self.last) = (&tokens[end..], tokens[end - 1].span);
        Range::interval(letter, from, to).call("int", body, start.to(self.last)).map(Some)
    }
}

impl Range {
    fn interval(index: &str, from: Expr, to: Expr) -> Range {
        Range { index: index.into(), over: Over::Interval(from, to) }
    }

    fn is_endless(&self) -> bool {
        matches!(&self.over, Over::Interval(_, to) if to.as_name() == Some("infinity"))
    }

    fn call(self, operator: &str, body: Expr, span: Span) -> Result<Expr> {
        let (name, limits) = match (operator, self.over) {
            ("sum" | "product" | "int", Over::Interval(from, to)) => (operator, vec![from, to]),
            ("sum" | "rootsum", Over::Roots(polynomial)) => ("rootsum", vec![polynomial]),
            ("sum" | "sumdiv", Over::Divisors(number)) => (DIVISOR_SUM, vec![number]),
            ("product", Over::Divisors(number)) => (DIVISOR_PRODUCT, vec![number]),
            _ => {
                return Err(Error::syntax(format!("`{operator}` does not take this range"), span)
                    .help("write, for example, sum(f, k, 1, n), Sum_{d|n} f or rootsum(f, r, p)"));
            }
        };
        let index = Syntax::Name(self.index).at(limits[0].span);
        Ok(call(name, [body, index].into_iter().chain(limits).collect(), span))
    }
}
