//! Functions and methods of other systems that are ours with other names or arguments.

use super::derivatives::Primed;
use super::edit::{Edit, bracket, call, extent, integer, name, number, parts, symbol};
use super::{Dialect, Logarithms};
use crate::parse::remarks::quote;
use crate::parse::tokens::{Kind, Token};
use crate::resolve::names;
use crate::{Error, Result};

/// SymPy's methods that keep the value.
const IDLE_METHODS: [&str; 7] =
    ["doit", "simplify", "expand", "factor", "together", "cancel", "apart"];

/// The two sides of `x = 0`, `{x: 0}` or `x, 0`.
fn assignment<'t>(arguments: &[&'t [Token]]) -> Option<(&'t Token, &'t [Token])> {
    match *arguments {
        [[letter], value] => Some((letter, value)),
        [[letter, mark, value @ ..]] if mark.is("=") || mark.is(":") => Some((letter, value)),
        [[list]] => assignment(&parts(list)?),
        _ => None,
    }
}

/// The number of tokens at the end that a method is called on.
fn receiver_length(tokens: &[Token]) -> Option<usize> {
    let (last, before) = tokens.split_last()?;
    if last.group().is_none() {
        return last.name().map(|_| 1);
    }
    let primes = before.iter().rev().take_while(|token| token.is("'")).count();
    let has_letter_alone = matches!(last.group(), Some([only]) if only.name().is_some());
    let is_called = |name: &&str| {
        !last.spaced
            || names::function(name).or(names::special(name)).is_some()
            || (has_letter_alone && !super::VARIABLES.contains(name))
    };
    let callee = before.iter().nth_back(primes).and_then(Token::name).filter(is_called);
    Some(callee.map_or(1, |_| primes + 2))
}

impl Dialect<'_> {
    /// An expression with a value for a letter. For an unknown that is its value at a point.
    pub(super) fn substitution(
        &self,
        operand: &[Token],
        (letter, value): (&Token, &[Token]),
        whole: &[Token],
    ) -> Vec<Token> {
        let span = extent(whole).to(extent(operand));
        match self.unknown_at(operand, letter) {
            Some(primed) => primed.raised(0, Some(value), span),
            None => call("subs", &[operand, std::slice::from_ref(letter), value], span),
        }
    }

    /// `y'(x)`, if the tokens are that and y is an unknown.
    fn unknown_at<'t>(&self, tokens: &'t [Token], letter: &Token) -> Option<Primed<'t>> {
        Primed::of(tokens).filter(|own| self.is_unknown(own.name) && own.is_at(letter))
    }

    /// `.diff(x)`, `.subs(x, 0)` and `.doit()`.
    pub(super) fn method(&mut self, before: &[Token], tokens: &[Token]) -> Result<Option<Edit>> {
        let [dot, method @ Token { spaced: false, .. }, group, ..] = tokens else {
            return Ok(None);
        };
        let Some(method) = method.name().filter(|_| dot.is(".")) else { return Ok(None) };
        let Some((arguments, length)) = parts(group).zip(receiver_length(before)) else {
            return Ok(None);
        };
        let receiver = &before[before.len() - length..];
        let span = extent(receiver).to(group.span);
        let new = match method {
            "diff" if arguments.is_empty() => call("diff", &[receiver], span),
            "diff" if let Some(steps) = self.steps(&arguments) => {
                self.derivative(receiver, &steps, span)
            }
            "subs" if let Some(pair) = assignment(&arguments) => {
                self.substitution(receiver, pair, &tokens[..3])
            }
            _ if IDLE_METHODS.contains(&method) => receiver.to_vec(),
            _ => {
                let message = format!(
                    "the method `{}` is not understood",
                    quote(self.text, extent(&tokens[..3]))
                );
                let help = "the methods are .diff(x), .subs(x, 0) and .doit(); a verb such as \
                            `genfun series` takes the expression alone";
                return Err(Error::syntax(message, extent(&tokens[..3])).help(help));
            }
        };
        Ok(Some(Edit { replaced: (length, 3), tokens: new }))
    }

    pub(super) fn function(&mut self, tokens: &[Token]) -> Option<Edit> {
        let [head, next, ..] = tokens else { return None };
        let word = self.word(head)?;
        if let Some(own) = scripted_logarithm(tokens).filter(|own| self.defined.contains(own)) {
            return Some(Edit::of(3, vec![name(&own, extent(&tokens[..3]))]));
        }
        if let Some(base) = self.base_of_logarithm(word, head, next) {
            let mark = symbol("_", head.span);
            return Some(Edit::of(1, vec![name("log", head.span), mark, number(base, head.span)]));
        }
        let Kind::Group(opening, _) = next.kind else { return None };
        let span = head.span.to(next.span);
        let renamed = |own| vec![name(own, head.span), next.clone()];
        let new = match (word, &parts(next)?[..]) {
            ("summation", [_, _, ..]) => renamed("sum"),
            ("gamma", [_]) if self.is_python && !next.spaced => renamed("Gamma"),
            ("Integer", [[own]]) if matches!(own.kind, Kind::Number(_)) => {
                vec![bracket(&[next.group()?], span)]
            }
            ("C", [count]) if opening == '[' && self.has_numbered_constants => {
                vec![name(&format!("C{}", integer(count).filter(|own| *own > 0)?), span)]
            }
            ("O" | "Order", [size, [place]]) if is_usual_place(place) => call("O", &[size], span),
            ("Sum" | "Product", [body, [range]])
                if opening == '['
                    && let [index, to] = parts(range)?[..]
                    && !super::mentions(to, "Divisors") =>
            {
                call(word, &[body, index, &[number(1, span)], to], span)
            }
            ("Subs" | "subs", [operand, [letter], value]) => {
                self.unknown_at(operand, letter)?.raised(0, Some(value), span)
            }
            ("subs", [pair, operand]) | ("eval", [operand, pair]) => {
                self.substitution(operand, assignment(&[pair])?, &tokens[..2])
            }
            ("log", [_]) if opening == '[' => return self.suspect_base(tokens),
            _ => return None,
        };
        Some(Edit::of(2, new))
    }

    /// The base of `lg`, `log2` or `log_10` before an argument.
    fn base_of_logarithm(&mut self, word: &str, head: &Token, next: &Token) -> Option<i64> {
        let base = named_base(word).filter(|_| self.logarithms == Logarithms::BuiltIn)?;
        let has_argument = crate::parse::expression::starts_operand(next) || next.is("^");
        let is_typed = next.group().is_some_and(|inner| {
            super::VARIABLES.iter().all(|letter| !super::mentions(inner, letter))
        });
        if word == "lg" && has_argument {
            self.remarks.note("`lg` is read as the logarithm to the base 2".into());
        } else if word == "log2" && has_argument && !is_typed {
            let reading = "`log2` is read as the logarithm to the base 2".into();
            self.remarks.warn(
                head.span,
                reading,
                "write log^2 for a square, and log_2 for the base".into(),
            );
        }
        self.has_logarithm |= has_argument;
        has_argument.then_some(base)
    }

    /// Warns of Maple's `log[2](n)`, which is a product here.
    fn suspect_base(&mut self, tokens: &[Token]) -> Option<Edit> {
        let base = integer(&tokens[1..2])?;
        let argument = tokens.get(2).filter(|own| own.group().is_some() && !own.spaced)?;
        let (span, argument) = (extent(&tokens[..3]), quote(self.text, argument.span));
        let reading = format!("`log[{base}]{argument}` is read as log({base})*{argument}");
        self.remarks.warn(span, reading, format!("for a base, write log_{base}{argument}"));
        None
    }
}

/// The base that a name such as `lg` or `log_3` gives a logarithm.
pub(super) fn named_base(word: &str) -> Option<i64> {
    match word {
        "lg" | "ld" | "lb" | "log2" | "Log2" => Some(2),
        "log10" | "Log10" => Some(10),
        _ => word.strip_prefix("log_")?.parse().ok(),
    }
}

/// The name `log_2`, if the tokens start with `\log_2` or `log_{2}`.
fn scripted_logarithm(tokens: &[Token]) -> Option<String> {
    let [log, mark, base, ..] = tokens else { return None };
    (log.name() == Some("log") && mark.is("_"))
        .then(|| Some(format!("log_{}", base.subscript()?)))?
}

/// The name that a statement such as `\log_2(x) = ...` defines.
pub(super) fn defined_logarithm(line: &[Token]) -> Option<String> {
    let [_, _, _, argument, equals, ..] = line else { return None };
    let is_letter = matches!(argument.group(), Some([only]) if only.name().is_some());
    scripted_logarithm(line).filter(|_| is_letter && equals.is("="))
}

/// Whether each `C` in some tokens is one of Mathematica's constants `C[1]`, `C[2]`, ....
pub(super) fn are_constants_numbered(tokens: &[Token]) -> bool {
    tokens.iter().enumerate().all(|(at, token)| match (token.name(), tokens.get(at + 1)) {
        (Some("C"), Some(Token { kind: Kind::Group('[', inner), .. })) => integer(inner) > Some(0),
        (Some("C"), _) => false,
        _ => token.group().is_none_or(are_constants_numbered),
    })
}

/// Whether the place of an error term is `(x, 0)` or `(n, oo)`.
fn is_usual_place(place: &Token) -> bool {
    match place.group() {
        Some([letter, _, limit]) if letter.name() == Some("n") => limit.name() == Some("oo"),
        Some([letter, _, limit]) => {
            letter.name().is_some() && integer(std::slice::from_ref(limit)) == Some(0)
        }
        _ => false,
    }
}
