//! Derivatives as SymPy, Maple and Mathematica write them.

use super::edit::{Edit, bracket, call, extent, integer, number, parts, symbol};
use super::{Dialect, VARIABLES, is_point};
use crate::Span;
use crate::parse::remarks::{between, quote};
use crate::parse::tokens::{Kind, Token};
use crate::resolve::names;

/// The highest order that is written with primes, and the most letters of one derivative.
const MAX_ORDER: usize = 100;

/// A letter, and how often the derivative in it is taken.
pub(super) type Step = (Token, Vec<Token>);

/// A name with primes, and its bracket if it has one.
pub(super) struct Primed<'t> {
    pub name: &'t Token,
    pub order: usize,
    pub bracket: Option<&'t Token>,
}

impl<'t> Primed<'t> {
    pub fn of(tokens: &'t [Token]) -> Option<Primed<'t>> {
        let name = tokens.first().filter(|first| first.name().is_some())?;
        let order = tokens[1..].iter().take_while(|token| token.is("'")).count();
        match &tokens[1 + order..] {
            [] => Some(Primed { name, order, bracket: None }),
            [own] if own.group().is_some() => Some(Primed { name, order, bracket: Some(own) }),
            _ => None,
        }
    }

    /// Whether its bracket has just this letter.
    pub fn is_at(&self, letter: &Token) -> bool {
        matches!(self.bracket.and_then(Token::group), Some([own]) if own.name() == letter.name())
    }

    /// The tokens with more primes, at a point.
    pub fn raised(&self, by: usize, point: Option<&[Token]>, span: Span) -> Vec<Token> {
        let primes = std::iter::repeat_n(symbol("'", span), self.order + by);
        let point = point.map(|point| bracket(&[point], span));
        std::iter::once(Token { span, ..self.name.clone() }).chain(primes).chain(point).collect()
    }
}

fn small_order(tokens: &[Token]) -> Option<usize> {
    usize::try_from(integer(tokens)?).ok().filter(|order| *order <= MAX_ORDER)
}

impl Dialect<'_> {
    /// Whether a name can only be the unknown of a differential equation.
    pub(super) fn is_unknown(&self, name: &Token) -> bool {
        name.name().is_some_and(|name| {
            !self.explicit.contains(name)
                && !names::is_reserved(name)
                && names::special(name).is_none()
        })
    }

    /// The tokens of a derivative. That of an unknown has primes, since it tells which letter is
    /// the variable.
    pub(super) fn derivative(
        &mut self,
        operand: &[Token],
        steps: &[Step],
        span: Span,
    ) -> Vec<Token> {
        self.has_derivative = true;
        steps.iter().fold(operand.to_vec(), |operand, (letter, order)| {
            let letters = std::slice::from_ref(letter);
            let primed = Primed::of(&operand).filter(|own| self.takes_primes(own, letter));
            match (primed, small_order(order)) {
                (Some(primed), Some(order)) if primed.bracket.is_some() => {
                    primed.raised(order, Some(letters), span)
                }
                // A letter that the user has not written as an argument has the place of the whole.
                (Some(primed), Some(order)) => {
                    primed.raised(order, Some(&[Token { span, ..letter.clone() }]), span)
                }
                _ => call("diff", &[&operand, letters, order], span),
            }
        })
    }

    fn takes_primes(&self, operand: &Primed, letter: &Token) -> bool {
        let name = operand.name.name().unwrap_or_default();
        let is_new = operand.bracket.is_none() && !self.settled.contains(name);
        self.is_unknown(operand.name)
            && letter.name() != Some(name)
            && (operand.is_at(letter) || (is_new && self.may_be_unknown))
    }

    /// The steps of `x, x`, `x, 2`, `(x, 2)`, `{x, 2}` and `x$2`.
    pub(super) fn steps(&self, arguments: &[&[Token]]) -> Option<Vec<Step>> {
        let mut steps: Vec<Step> = Vec::new();
        for argument in arguments {
            let argument = match argument {
                [list] => list.group().filter(|inner| inner.len() > 1).unwrap_or(argument),
                _ => argument,
            };
            let is_repeated =
                |a: &Token, b: &Token| between(self.text, a.span, b.span).trim() == "$";
            let (letter, order) = match argument {
                [order @ Token { kind: Kind::Number(_), .. }] => {
                    (steps.pop()?.0, vec![order.clone()])
                }
                [letter] => (letter.clone(), vec![number(1, letter.span)]),
                [letter, comma, order @ ..] if comma.is(",") => (letter.clone(), order.to_vec()),
                [letter, order] if is_repeated(letter, order) => {
                    (letter.clone(), vec![order.clone()])
                }
                _ => return None,
            };
            letter.name()?;
            steps.push((letter, order));
        }
        Some(steps).filter(|steps| (1..=MAX_ORDER).contains(&steps.len()))
    }

    /// `Derivative(f, x)` and `Derivative[2][y]`, and a `diff` that is not ours as it stands.
    pub(super) fn named_derivative(&mut self, tokens: &[Token]) -> Option<Edit> {
        let [head, call, rest @ ..] = tokens else { return None };
        let is_diff = |own: &&str| *own == "Derivative" || names::function(own) == Some("diff");
        let is_foreign =
            self.word(head).filter(|_| call.group().is_some()).filter(is_diff)? == "Derivative";
        let (arguments, span) = (parts(call)?, head.span.to(call.span));
        self.has_derivative = true;
        if let ([order], Some(function)) = (&arguments[..], rest.first().filter(|_| is_foreign)) {
            let function = Primed::of(function.group()?)?;
            return Some(Edit::of(3, function.raised(small_order(order)?, None, span)));
        }
        let (operand, letters) = arguments.split_first()?;
        let is_plain = |argument: &&[Token]| matches!(argument, [own] if own.group().is_none());
        let steps = self.steps(letters)?;
        // Our `diff(x(t), t)` would be that of a product.
        let is_letter_applied = Primed::of(operand).is_some_and(|own| {
            own.name.name().is_some_and(|name| VARIABLES.contains(&name))
                && steps.iter().all(|(letter, _)| own.is_at(letter))
        });
        if !is_foreign && !is_letter_applied && letters.iter().all(is_plain) {
            return None;
        }
        Some(Edit::of(2, self.derivative(operand, &steps, span)))
    }

    /// The order and the operand of `D(y)` or `(D@@2)(y)`.
    fn power_of_d<'t>(&self, tokens: &'t [Token]) -> Option<(usize, &'t [Token])> {
        let [operator, Token { kind: Kind::Group('(', operand), .. }, ..] = tokens else {
            return None;
        };
        let is_d = |token| self.word(token) == Some("D");
        let order = match operator.group() {
            None if is_d(operator) => 1,
            Some([d, at, again, order @ ..]) if is_d(d) && at.is("@") && again.is("@") => {
                small_order(order)?
            }
            _ => return None,
        };
        Some((order, operand))
    }

    /// Whether a statement has `@@`, or is a condition such as `D(y)(0) = 1` on an unknown. Neither
    /// makes sense if a bracket after `D(y)` multiplies it.
    pub(super) fn shows_maple(&self, line: &[Token]) -> bool {
        let has_at =
            |token: &Token| token.group().is_some_and(|own| own.iter().any(|own| own.is("@")));
        let is_condition = |side: &[Token]| {
            let [_, _, point, _] = side else { return false };
            let mut operand = side;
            while let Some((_, inner)) = self.power_of_d(operand) {
                operand = inner;
            }
            is_point(point) && matches!(operand, [own] if self.is_unknown(own))
        };
        line.iter().any(has_at)
            || line
                .split_inclusive(|token| token.is("="))
                .any(|side| side[side.len() - 1].is("=") && is_condition(side))
    }

    /// Maple's `D(y)`, whose point follows it. In other input that is a product, with a warning.
    pub(super) fn operator_d(&mut self, tokens: &[Token]) -> Option<Edit> {
        let (order, operand) = self.power_of_d(tokens)?;
        let function = Primed::of(operand).filter(|own| own.bracket.is_none())?;
        let span = extent(&tokens[..2]);
        if self.is_maple || tokens[0].group().is_some() {
            self.has_derivative = true;
            return Some(Edit::of(2, function.raised(order, None, span)));
        }
        let point = tokens.get(2).filter(|point| point.group().is_some() && !point.spaced)?;
        let (written, bracket) = (quote(self.text, span), quote(self.text, point.span));
        let reading = format!("`{written}{bracket}` is read as the product {written}*{bracket}");
        let function = quote(self.text, extent(operand));
        let advice = format!("for the derivative there, write {function}'{bracket}");
        self.remarks.warn(span.to(point.span), reading, advice);
        None
    }
}
