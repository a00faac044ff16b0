//! Values of terms at a few points, to tell whether two terms are the same.

use crate::resolve::names;
use crate::{Expr, Syntax};
use genfun_series::Rat;
use itertools::Itertools;
use std::hash::{DefaultHasher, Hash, Hasher};

/// The number of points. Each letter is even at some and odd at others.
const POINTS: usize = 4;
/// The most bits of a power that is computed.
const MAX_BITS: u64 = 1024;
/// The most factors of a factorial or a binomial that is computed.
const MAX_FACTORS: i64 = 200;

/// A value for each name: a fraction for the variable, and an integer for any other.
pub(super) struct Point<'e> {
    values: Vec<(&'e str, Rat)>,
}

impl<'e> Point<'e> {
    /// The points for the names in some terms.
    pub fn all(terms: impl Iterator<Item = &'e Expr>, variable: &str) -> Vec<Point<'e>> {
        let mut names = Vec::new();
        terms.for_each(|term| term.walk(&mut |expr| names.extend(expr.as_name())));
        let names = names.into_iter().unique().collect_vec();
        let point = |number: i64| {
            let values = names.iter().zip(0..).map(|(&name, place): (_, i64)| {
                let whole = 7 + 4 * place + number * (2 * place + 1);
                (name, Rat::new(whole, if name == variable { 101 } else { 1 }))
            });
            Point { values: values.collect() }
        };
        (0..POINTS as i64).map(point).collect()
    }

    /// The value of an expression, with one name more. A function that is not computed here has
    /// an arbitrary value that its arguments decide.
    pub fn value(&self, expr: &Expr, index: Option<(&str, &Rat)>) -> Option<Rat> {
        let operands = expr.children().into_iter().map(|child| self.value(child, index));
        let operands: Vec<Rat> = operands.collect::<Option<_>>()?;
        Some(match (&expr.syntax, &operands[..]) {
            (Syntax::Number(value), _) => value.clone(),
            (Syntax::Name(name), _) => {
                let known = self.values.iter().map(|(name, value)| (*name, value));
                index.into_iter().chain(known).find(|entry| entry.0 == name)?.1.clone()
            }
            (Syntax::Sum(_), _) => operands.into_iter().sum(),
            (Syntax::Product(_), _) => operands.into_iter().fold(Rat::one(), |a, b| a * b),
            (Syntax::Reciprocal(_), [divisor]) => (!divisor.is_zero()).then(|| divisor.recip())?,
            (Syntax::Power(..), [base, exponent]) => power(base, exponent)?,
            (Syntax::Call(name, 0, _), _) if expr.binder().is_none() => {
                function(names::function(name).unwrap_or(name), &operands)?
            }
            _ => return None,
        })
    }
}

fn arbitrary(name: &str, arguments: &[Rat]) -> Rat {
    let mut hasher = DefaultHasher::new();
    (name, arguments).hash(&mut hasher);
    Rat::new((hasher.finish() >> 2) as i64 | 1, 2)
}

fn power(base: &Rat, exponent: &Rat) -> Option<Rat> {
    match exponent.to_i64() {
        _ if base.is_one() => Some(Rat::one()),
        Some(k) if base.is_zero() => (k >= 0).then(|| Rat::from(i64::from(k == 0))),
        Some(k) if base.abs().is_one() => Some(Rat::sign_power(k)),
        Some(k) if base.bits().saturating_mul(k.unsigned_abs()) <= MAX_BITS => Some(base.pow(k)),
        _ => Some(arbitrary("^", &[base.clone(), exponent.clone()])),
    }
}

fn function(name: &str, arguments: &[Rat]) -> Option<Rat> {
    let count = arguments.last().and_then(Rat::to_i64).filter(|count| *count <= MAX_FACTORS);
    Some(match (name, arguments, count) {
        ("sqrt", [square], _) => power(square, &Rat::new(1, 2))?,
        ("factorial" | "binomial", _, Some(..0)) => return None,
        ("factorial", [_], Some(count)) => (1..=count).fold(Rat::one(), |a, b| a * Rat::from(b)),
        ("binomial", [above, _], Some(count)) if above.bits() <= 64 => above.binomial(count as u64),
        _ => arbitrary(name, arguments),
    })
}
