//! Sums and products that are written with dots, as `1^2 + 2^2 + \cdots + n^2`.

mod pattern;
mod sample;
mod terms;

use super::expression::{Parser, call, joined, negated, starts_operand};
use super::tokens::Token;
use crate::print::Style;
use crate::{Error, Expr, Result, Span, Syntax};
use pattern::{Pattern, Shown};
use sample::Point;

/// The most sums and products with dots in one input.
const MAX_DOTTED: usize = 200;
/// The most bytes of one.
const MAX_BYTES: usize = 500;
/// The most parts and bits of its terms, which macros may make more than its bytes.
const MAX_SIZE: u64 = 1000;
/// The letters for its index, in the order of preference.
const INDICES: [&str; 6] = ["k", "j", "i", "m", "l", "r"];

/// Terms or factors with dots among them.
struct Dotted {
    operator: &'static str,
    head: Vec<Expr>,
    tail: Vec<Expr>,
    is_endless: bool,
    span: Span,
}

impl Dotted {
    fn shown(&self) -> impl Iterator<Item = &Expr> {
        self.head.iter().chain(&self.tail)
    }

    fn is_small(&self) -> bool {
        let mut size = 0;
        for term in self.shown() {
            term.walk(&mut |expr| size += expr.as_number().map_or(1, |number| number.bits()));
        }
        size <= MAX_SIZE && self.span.end - self.span.start <= MAX_BYTES
    }
}

fn refusal(operator: &str, span: Span) -> Error {
    let (items, example) = match operator {
        "sum" => ("terms", "sum(k^2, k, 1, n); a series that is cut off ends in + O(z^3)"),
        _ => ("factors", "product(2k - 1, k, 1, n)"),
    };
    Error::syntax(format!("the {items} around these dots do not settle one pattern"), span).help(
        format!(
            "put brackets around those that have one, or write the {operator}, as in {example}"
        ),
    )
}

/// The number of tokens in dots at the start, with one of these operators before them.
fn dots_after(tokens: &[Token], operators: &[&str]) -> Option<usize> {
    match tokens {
        [first, dots, ..] if dots.is("...") && operators.iter().any(|own| first.is(own)) => Some(2),
        _ => None,
    }
}

impl Parser<'_, '_, '_> {
    fn skip(&mut self, count: Option<usize>) -> bool {
        for _ in 0..count.unwrap_or(0) {
            self.take_if(|_| true);
        }
        count.is_some()
    }

    pub(super) fn sum_has_dots(&self) -> bool {
        dots_after(self.tokens, &["+", "-"]).is_some()
    }

    /// The rest of a sum, from the sign before its dots on.
    pub(super) fn dotted_sum(&mut self, head: Vec<Expr>) -> Result<Expr> {
        let is_minus = self.tokens[0].is("-");
        self.skip(Some(2));
        let (mut tail, mut goes_on) = (Vec::new(), false);
        while !goes_on && let Some(sign) = self.take_if(|token| token.is("+") || token.is("-")) {
            goes_on = self.take("...").is_some();
            if !goes_on {
                let term = self.product()?;
                tail.push(if sign.is("-") { negated(term, sign.span) } else { term });
            }
        }
        let span = head[0].span.to(self.last);
        if is_minus && !head.iter().any(|term| terms::without_sign(term).0) {
            return Err(refusal("sum", span));
        }
        let is_endless = goes_on || tail.is_empty();
        self.written_out(Dotted { operator: "sum", head, tail, is_endless, span })
    }

    /// The number of tokens in the dots that come next in a product.
    pub(super) fn dots_in_product(&self) -> Option<usize> {
        dots_after(self.tokens, &["*"]).or(self.peek().filter(|next| next.is("...")).map(|_| 1))
    }

    /// The rest of a product up to a division, from its dots on.
    pub(super) fn dotted_product(&mut self, head: Vec<Expr>) -> Result<Expr> {
        self.skip(self.dots_in_product());
        let (mut tail, mut goes_on) = (Vec::new(), false);
        while !goes_on && self.peek().is_some_and(|next| next.is("*") || starts_operand(next)) {
            self.take("*");
            let mut parts = vec![self.signed()?];
            // The last factor of `2 * 4 ... 2n` has two parts.
            if parts[0].as_number().is_some()
                && self.peek().is_some_and(|next| next.name().is_some() && !next.spaced)
            {
                parts.push(self.signed()?);
            }
            tail.push(joined(parts, Syntax::Product));
            goes_on = self.skip(self.dots_in_product());
        }
        let (span, is_endless) = (head[0].span.to(self.last), goes_on || tail.is_empty());
        if self.peek().is_some_and(|next| is_endless && (next.is("+") || next.is("-"))) {
            // These are more likely the dots of a sum that lack a sign.
            return Err(refusal("sum", span));
        }
        self.written_out(Dotted { operator: "product", head, tail, is_endless, span })
    }

    /// Whether the sum that has just been read is one side of an equation.
    fn is_whole_side(&self) -> bool {
        self.scope.is_relation && self.scope.depth == 0
    }

    /// The sum or product over an index, of which a note tells.
    fn written_out(&mut self, dotted: Dotted) -> Result<Expr> {
        let Dotted { operator, is_endless, span, .. } = dotted;
        self.scope.dotted += 1;
        if self.scope.dotted > MAX_DOTTED {
            let message =
                format!("the input has more than {MAX_DOTTED} sums and products with dots");
            return Err(Error::limit(message).at(span).help("write them with sum and product"));
        }
        let is_spare = |name: &&str| {
            !self.scope.factors.contains(*name)
                && self.scope.bound.iter().all(|index| index != name)
                && dotted.shown().all(|term| !term.mentions(name))
        };
        let index = INDICES.into_iter().find(is_spare).filter(|_| dotted.is_small());
        let index = index.ok_or_else(|| refusal(operator, span))?;
        let points = Point::all(dotted.shown(), self.scope.variable);
        let shown = Shown { head: &dotted.head, tail: &dotted.tail, is_endless, index, points };
        let Some(Pattern { term, from, to }) = shown.pattern() else {
            // A draft reads `a(a+1)` as one factor, so the refusal waits for the final reading.
            self.scope.draft.as_mut().ok_or_else(|| refusal(operator, span))?.is_tentative = true;
            return Ok(Syntax::Product(dotted.shown().cloned().collect()).at(span));
        };
        let to = to.unwrap_or_else(|| Expr::name("infinity"));
        let whole = call(operator, vec![term, Expr::name(index), Expr::number(from), to], span);
        let reading = format!("`{}` is read as {}", self.quote(span), Style::Text.line(&whole));
        // In `F = 1 + z + z^2 + ...` people often mean the first terms of F, and no pattern.
        if operator == "sum" && dotted.tail.is_empty() && self.is_whole_side() {
            let order = format!("O({}^k)", self.scope.variable);
            let advice = format!("for the first terms alone, write {order} in place of the dots");
            self.scope.remarks.warn(span, reading, advice);
        } else {
            self.scope.remarks.note(reading);
        }
        Ok(terms::placed(&whole, span))
    }
}
