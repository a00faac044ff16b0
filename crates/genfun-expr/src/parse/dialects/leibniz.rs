//! Derivatives as quotients: `dy/dx`, `\frac{d^2 y}{dx^2}` and `\frac{d}{dz} F`; and as dots.

use super::Dialect;
use super::derivatives::Primed;
use super::edit::{Edit, bracket, extent, integer, name, number};
use crate::parse::expression::{Parser, call, joined};
use crate::parse::tokens::{Kind, Token};
use crate::resolve::names;
use crate::{Error, Expr, Result, Span, Syntax, letters};

/// The name that stands for `d/dx` before an operand. Its bracket has the letter and the order.
pub(crate) const OPERATOR: &str = "d/d";

/// One half of a quotient.
struct Differential {
    /// What the `d` is applied to. Above the bar that may be nothing.
    operand: Vec<Token>,
    order: i64,
    /// The number of its tokens.
    length: usize,
}

/// The exponent at the start of some tokens, and the number of its tokens.
fn exponent(tokens: &[Token]) -> Option<(i64, usize)> {
    match tokens {
        [mark, rest @ ..] if mark.is("^") => Some((integer(rest.get(..1)?)?, 2)),
        _ => Some((1, 0)),
    }
}

/// Whether a token is a bracket with a number such as `0`, `-1` or `pi/2`, and no sum.
fn is_point(bracket: &Token) -> bool {
    let is_part = |(at, token): (usize, &Token)| match &token.kind {
        Kind::Number(_) => true,
        Kind::Name(name) => matches!(letters::spelled(name), "pi" | "Pi" | "e" | "frac" | "tfrac"),
        Kind::Group(..) => is_point(token),
        _ => token.is("/") || token.is("*") || (at == 0 && token.is("-")),
    };
    bracket.group().is_some_and(|inner| !inner.is_empty() && inner.iter().enumerate().all(is_part))
}

/// Takes the bracket off `y(0)`, whose derivative in a letter is meant at that point.
fn take_point(operand: &mut Vec<Token>, letter: &Token) -> Option<Token> {
    let name = Primed::of(operand)?.name.name()?;
    let is_built_in = names::function(name).or(names::special(name)).is_some() && name.len() > 1;
    let is_series = !is_built_in && letter.name() != Some(name);
    operand.pop_if(|last| is_series && is_point(last))
}

impl Dialect<'_> {
    fn is_d(&self, token: &Token) -> bool {
        matches!(token.name(), Some("d" | "dd" | "partial")) && self.word(token).is_some()
    }

    /// The y of the name `dy`.
    fn joined_letter(&self, token: &Token) -> Option<Token> {
        let letter = token.name()?.strip_prefix('d').filter(|own| letters::is_letter(own))?;
        self.word(token).map(|_| name(letter, token.span))
    }

    /// `d`, `dy`, `d^2 y`, `dy(x)` or `d(...)`.
    fn numerator(&self, tokens: &[Token]) -> Option<Differential> {
        let first = tokens.first()?;
        let (mut operand, order, mut length) = if self.is_d(first) {
            let (order, length) = exponent(&tokens[1..])?;
            let named = tokens.get(1 + length).filter(|own| own.name().is_some());
            (Vec::from_iter(named.cloned()), order, 1 + length + named.iter().len())
        } else {
            (vec![self.joined_letter(first)?], 1, 1)
        };
        if tokens.get(length).is_some_and(|own| own.is("_")) {
            operand.extend_from_slice(tokens.get(length..length + 2)?);
            length += 2;
        }
        if let Some(group) = tokens.get(length).filter(|own| own.group().is_some()) {
            operand.push(group.clone());
            length += 1;
        }
        Some(Differential { operand, order, length })
    }

    /// `dx`, `d x` or `dx^2`.
    fn denominator(&self, tokens: &[Token]) -> Option<Differential> {
        let (letter, start) = match tokens {
            [d, letter, ..] if self.is_d(d) => (letter.clone(), 2),
            _ => (self.joined_letter(tokens.first()?)?, 1),
        };
        letter.name().filter(|own| letters::is_letter(own) && *own != "n")?;
        let (order, length) = exponent(&tokens[start..])?;
        Some(Differential { operand: vec![letter], order, length: start + length })
    }

    /// The halves of the quotient at the start of some tokens, and the number of its tokens.
    fn quotient(&self, before: &[Token], tokens: &[Token]) -> Option<([Differential; 2], usize)> {
        if let [frac, above, below, ..] = tokens
            && matches!(frac.name(), Some("frac" | "tfrac" | "dfrac"))
        {
            let (above, below) = (above.group()?, below.group()?);
            let lower = self.denominator(below).filter(|own| own.length == below.len())?;
            return Some((
                [self.numerator(above).filter(|own| own.length == above.len())?, lower],
                3,
            ));
        }
        if before.last().is_some_and(|last| ["/", "^", "_"].iter().any(|own| last.is(own))) {
            return None;
        }
        let above = self.numerator(tokens)?;
        let slash = tokens.get(above.length).filter(|own| own.is("/"));
        let below = slash.and_then(|_| self.denominator(&tokens[above.length + 1..]))?;
        let length = above.length + 1 + below.length;
        Some(([above, below], length))
    }

    /// `\dot{x}` and `\ddot x`, which are in t.
    pub(super) fn newton(&mut self, tokens: &[Token]) -> Option<Edit> {
        let [accent, letter, rest @ ..] = tokens else { return None };
        let order =
            1 + ["dot", "ddot", "dddot"].iter().position(|own| self.word(accent) == Some(own))?;
        self.text.get(accent.span.start..).filter(|own| own.starts_with('\\'))?;
        let operand = letter.group().unwrap_or(std::slice::from_ref(letter));
        let (function, span) = (Primed::of(operand)?, accent.span.to(letter.span));
        if rest.first().is_some_and(|next| next.group().is_some() && !next.spaced) {
            return Some(Edit::of(2, function.raised(order, None, span)));
        }
        let step = (name("t", span), vec![number(order as i64, span)]);
        Some(Edit::of(2, self.derivative(operand, &[step], span)))
    }

    pub(super) fn leibniz(&mut self, before: &[Token], tokens: &[Token]) -> Option<Edit> {
        if let Kind::Group('(', inner) = &tokens[0].kind
            && matches!(&inner[..], [own, _] if own.name() == Some(OPERATOR))
        {
            return Some(Edit::of(1, inner.clone()));
        }
        let ([above, below], mut length) = self.quotient(before, tokens)?;
        if above.order != below.order {
            return None;
        }
        let (mut operand, letter) = (above.operand, below.operand.into_iter().next()?);
        if operand.is_empty() {
            let ends_term = |own: &Token| ["+", "-", "=", ","].iter().any(|sign| own.is(sign));
            let term = tokens[length..].iter().take(4).take_while(|own| !ends_term(own)).count();
            if Primed::of(&tokens[length..length + term]).is_some() && term < 4 {
                operand = tokens[length..length + term].to_vec();
                length += term;
            }
        }
        let span = extent(&tokens[..length]);
        let order = vec![number(above.order, span)];
        self.has_derivative = true;
        if operand.is_empty() {
            let steps = bracket(&[&[letter], &order], span);
            return Some(Edit::of(length, vec![name(OPERATOR, span), steps]));
        }
        // In `dy(0)/dx` and `dy/dx(0)` the bracket is the point.
        let mut point = take_point(&mut operand, &letter);
        if point.is_none() {
            point = tokens.get(length).filter(|own| !own.spaced && is_point(own)).cloned();
            length += point.iter().len();
        }
        let mut derivative = self.derivative(&operand, &[(letter.clone(), order)], span);
        if let Some(point) = point.as_ref().and_then(Token::group) {
            derivative = self.substitution(&derivative, (&letter, point), &tokens[..length]);
        }
        Some(Edit::of(length, derivative))
    }
}

impl Parser<'_, '_, '_> {
    /// The derivative of what follows [`OPERATOR`]. That is one factor, apart from numbers and
    /// divisors, since people differ on whether it reaches further.
    pub(crate) fn quotient_applied(&mut self, start: Span) -> Result<Expr> {
        let steps = self.take_if(|_| true).ok_or_else(|| self.unexpected())?;
        let steps = self.arguments(steps)?;
        let factors = self.nested(|parser| parser.factors(|_| false))?;
        let is_factor =
            |own: &&Expr| !matches!(own.syntax, Syntax::Number(_) | Syntax::Reciprocal(_));
        if let Some(second) = factors.iter().filter(is_factor).nth(1) {
            let message = "it is not clear whether this factor is inside the derivative";
            let help = "put brackets around what is differentiated, and other factors before it";
            return Err(Error::syntax(message, second.span).help(help));
        }
        let arguments = std::iter::once(joined(factors, Syntax::Product)).chain(steps).collect();
        Ok(call("diff", arguments, start.to(self.last)))
    }
}
