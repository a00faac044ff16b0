//! Products and differences that are likely powers, in copied text that has lost its superscripts.

use super::expression::Parser;
use super::remarks::is_broken;
use super::tokens::{Kind, Token};
use crate::{Expr, Span, Syntax, letters};
use genfun_series::Rat;

/// The parameters that are more often an exponent than a last factor.
const EXPONENTS: [&str; 5] = ["k", "m", "r", "alpha", "beta"];

impl Parser<'_, '_, '_> {
    /// Warns of `(1-z)3`, `z 2`, `log 2(1-z)` and `(-1)n`. The factor starts with the token `first`,
    /// and has been taken.
    pub(super) fn suspect_factor(&mut self, previous: &Expr, first: &Token, factor: &Expr) {
        let (written, span) = (self.source(previous.span), previous.span.to(factor.span));
        let base = self.quote(previous.span);
        if let Syntax::Call(name, 0, arguments) = &previous.syntax
            && let [argument] = &arguments[..]
            && argument.as_number().is_some_and(Rat::is_integer)
            && written.starts_with(name.as_str())
            && argument.span.end == previous.span.end
            && matches!(first.kind, Kind::Group('(', _))
        {
            let (power, bracket) = (self.quote(argument.span), self.quote(first.span));
            let reading = format!("is read as {name}({power})*{bracket}");
            self.warn_of_power(span, &reading, &format!("{name}{bracket}^{power}"));
        } else if factor.as_number().is_some()
            && !self.scope.is_latex
            && matches!(first.kind, Kind::Number(_))
            && is_broken(self.scope.text, previous.span, first.span)
        {
            let reading = format!("`{base}` is read as a factor of what starts the next line");
            self.scope.remarks.warn(span, reading, "for a fraction, write (...)/(...)".into());
        } else if !written.ends_with('}') && self.may_be_exponent(previous, first, factor) {
            let power = self.exponent_from(factor.span, self.tokens, "");
            let reading = format!("is read as a product with {}", self.quote(factor.span));
            self.warn_of_power(span, &reading, &format!("{base}^{power}"));
        }
    }

    fn may_be_exponent(&self, previous: &Expr, first: &Token, factor: &Expr) -> bool {
        let variable = self.scope.variable;
        let is_index = |name: &str| name == "n" || self.scope.bound.iter().any(|own| own == name);
        let is_bracket = self.source(previous.span).starts_with('(');
        match &factor.syntax {
            // The 1 of `z 1/(1-z)` is a numerator, and that of `(1-z) 1/2` starts an exponent.
            Syntax::Number(value) => {
                let is_numerator = value.is_one()
                    && first.spaced
                    && matches!(self.tokens, [slash, below, ..]
                        if slash.is("/") && !(is_bracket && matches!(below.kind, Kind::Number(_))));
                matches!(first.kind, Kind::Number(_)) && value.is_integer() && !is_numerator
            }
            Syntax::Name(name) if is_index(name) && is_bracket => {
                let is_sign = previous.as_number().is_some_and(Rat::is_negative);
                is_sign
                    || (previous.mentions(variable) && !previous.mentions(name) && !first.spaced)
            }
            Syntax::Name(name) if is_bracket && EXPONENTS.contains(&letters::spelled(name)) => {
                previous.mentions(variable) && !first.spaced && !self.scope.is_latex
            }
            Syntax::Name(name) => {
                previous.as_name() == Some(variable) && name == "n" && !self.scope.is_latex
            }
            _ => false,
        }
    }

    /// Warns of `(1−z)−2` and `e−z`. Print has space around a minus sign, except in an exponent.
    /// The sign has been taken.
    pub(super) fn suspect_sign(&mut self, before: Span, sign: &Token) {
        let [power, rest @ ..] = self.tokens else { return };
        let is_raised = !sign.spaced
            || (self.scope.has_spaced_signs && !is_broken(self.scope.text, before, sign.span));
        if !sign.is("-") || !is_raised || power.spaced || self.source(sign.span).is_ascii() {
            return;
        }
        let written = self.source(before);
        let is_suspect = match &power.kind {
            _ if written == "e" => true,
            Kind::Number(_) if written == self.scope.variable => self.scope.has_spaced_signs,
            Kind::Number(_) => written.ends_with(')'),
            Kind::Name(name) => {
                written.ends_with(')') && letters::is_letter(name) && name != self.scope.variable
            }
            _ => false,
        };
        if is_suspect {
            let power_text = self.exponent_from(power.span, rest, "-");
            let other = format!("{}^{power_text}", self.quote(before));
            self.warn_of_power(before.to(power.span), "is read as a difference", &other);
        }
    }

    /// Warns of `√1 − 4z`, whose bar is gone.
    pub(super) fn suspect_root(&mut self, sign: Span, argument: &Expr) {
        if self.source(sign) == "√" && self.source(argument.span) == "1" {
            let (reading, advice) =
                ("`√` is read as the root of 1 alone", "put brackets around its argument");
            self.scope.remarks.warn(sign.to(argument.span), reading.into(), advice.into());
        }
    }

    /// The text of an exponent that starts at `start`, and goes on if `rest` makes it a fraction.
    fn exponent_from(&self, start: Span, rest: &[Token], sign: &str) -> String {
        match rest {
            [slash, below @ Token { kind: Kind::Number(_), spaced: false, .. }, ..]
                if slash.is("/") && !slash.spaced =>
            {
                format!("({sign}{})", self.quote(start.to(below.span)))
            }
            _ if sign.is_empty() => self.quote(start),
            _ => format!("({sign}{})", self.quote(start)),
        }
    }

    fn warn_of_power(&mut self, span: Span, reading: &str, power: &str) {
        let reading = format!("`{}` {reading}", self.quote(span));
        self.scope.remarks.warn(span, reading, format!("for a power, write {power}"));
    }
}
