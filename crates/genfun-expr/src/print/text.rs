//! The strict form.

use super::{Fraction, Style, is_atom, with_number};
use crate::{Expr, Syntax};
use itertools::Itertools;

/// A term without its sign: `x/2` inside another expression, and `1/2*x` as a term of the result.
pub(super) fn term(fraction: &Fraction, is_inner: bool) -> String {
    let Fraction { coefficient, above, below, .. } = fraction;
    let factors = |exprs: &[&Expr]| exprs.iter().map(|expr| factor(expr)).collect_vec().into_iter();
    if below.is_empty() && (!is_inner || coefficient.is_integer()) {
        let number = (above.is_empty() || !coefficient.is_one()).then(|| coefficient.to_string());
        return number.into_iter().chain(factors(above)).collect_vec().join("*");
    }
    let numerator = with_number(coefficient.num(), factors(above)).join("*");
    match &with_number(coefficient.den(), factors(below))[..] {
        [divisor] => format!("{numerator}/{divisor}"),
        divisors => format!("{numerator}/({})", divisors.join("*")),
    }
}

fn bracketed(expr: &Expr) -> String {
    if is_atom(expr) { factor(expr) } else { format!("({})", Style::Text.inner(expr)) }
}

fn factor(expr: &Expr) -> String {
    let list = |items: &[Expr]| items.iter().map(|item| Style::Text.inner(item)).join(", ");
    match &expr.syntax {
        Syntax::Name(text) | Syntax::Decimal(text) => text.clone(),
        Syntax::Number(value) if is_atom(expr) => value.num().to_string(),
        Syntax::Power(base, exponent) => [bracketed(base), bracketed(exponent)].join("^"),
        Syntax::Call(name, primes, arguments) => {
            format!("{name}{}({})", "'".repeat(*primes), list(arguments))
        }
        Syntax::Prime(inner) if matches!(inner.syntax, Syntax::Prime(_)) => {
            format!("{}'", factor(inner))
        }
        Syntax::Prime(inner) => format!("{}'", bracketed(inner)),
        Syntax::List(entries) => format!("[{}]", list(entries)),
        _ => bracketed(expr),
    }
}
