//! Writes constants, exactly or as decimals.

use super::polylog::is_classical;
use super::{Atom, Constant, Powers};
use crate::numeric::precision_for;
use genfun_expr::{Error, Expr, Result, Syntax};
use genfun_series::{Int, Rat};
use itertools::Itertools;

/// The digits of a constant that has no exact form, unless others are asked for.
pub(crate) const DEFAULT_DIGITS: usize = 20;

fn power(atom: &Atom, exponent: &Rat) -> Expr {
    let call = |name: &str, x: &Constant| Expr::call(name, [x.exact()]);
    let base = match atom {
        Atom::Exp(x) => return call("exp", &x.scale(exponent)),
        Atom::Prime(p) => Expr::number(p.clone()),
        Atom::Euler => Expr::name("gamma"),
        Atom::Pi => Expr::name("pi"),
        Atom::LogPrime(p) => Expr::call("log", [Expr::number(p.clone())]),
        Atom::Zeta(k) => Expr::call("zeta", [Expr::number(*k)]),
        Atom::HalfPolylog(k) => Expr::call("Li", [Expr::number(*k), Expr::number(Rat::new(1, 2))]),
        Atom::Gamma(x) => Expr::call("Gamma", [Expr::number(x.clone())]),
        Atom::Positive(x) => x.exact(),
        Atom::Log(x) => call("log", x),
        Atom::Cos(x) => call("cos", x),
        Atom::Sin(x) => call("sin", x),
        Atom::Arctan(x) => call("arctan", x),
        Atom::Polylog(word, x) if is_classical(word) => {
            Expr::call("Li", [Expr::number(word.len()), x.exact()])
        }
        Atom::Polylog(word, x) => {
            let letters = word.iter().map(|&letter| Expr::number(i32::from(letter))).collect();
            Expr::call("HPL", [Syntax::List(letters).into(), x.exact()])
        }
        Atom::Polygamma(..) | Atom::EulerSum(_) | Atom::Numeric(_) => {
            unreachable!("a constant without a name is written as a decimal")
        }
    };
    base.pow(exponent.clone())
}

fn term((powers, c): (&Powers, &Rat)) -> Expr {
    let prime = |(atom, exponent): (&Atom, &Rat)| {
        if let Atom::Prime(p) = atom { Some((exponent.clone(), p.clone())) } else { None }
    };
    let roots = powers
        .iter()
        .filter_map(prime)
        .into_group_map()
        .into_iter()
        .sorted()
        .map(|(exponent, primes)| Expr::number(Int::product(primes)).pow(exponent));
    let others = powers
        .iter()
        .filter(|entry| prime(*entry).is_none())
        .map(|(atom, exponent)| power(atom, exponent));
    Expr::product(roots.chain(others)).times(c.clone())
}

impl Constant {
    /// The exact form of a constant that has one, with the rational term last.
    pub(crate) fn exact(&self) -> Expr {
        let mut common = self.0.keys().next().cloned().unwrap_or_default();
        common.retain(|atom, exponent| {
            self.0.keys().all(|powers| powers.get(atom) == Some(exponent))
                && self.0.len() > 1
                && !exponent.is_integer()
        });
        let rest = self.0.iter().map(|(powers, c)| {
            (
                powers
                    .clone()
                    .into_iter()
                    .filter(|power| !common.contains_key(&power.0))
                    .collect::<Powers>(),
                c,
            )
        });
        let terms = rest
            .sorted_by_key(|(powers, _)| std::cmp::Reverse(powers.values().cloned().sum::<Rat>()))
            .map(|(powers, c)| term((&powers, c)));
        Expr::product([Expr::sum(terms), term((&common, &Rat::one()))])
    }

    /// The power of `exp(x)` or of a root of a prime, with its exponents multiplied.
    pub(crate) fn single_power(&self, outer: Expr) -> Option<Expr> {
        let (powers, _) =
            self.0.iter().exactly_one().ok().filter(|term| term.1.is_one() && self.is_exact())?;
        match powers.iter().exactly_one().ok()? {
            (Atom::Exp(x), exponent) => {
                Some(Expr::call("exp", [Expr::product([x.scale(exponent).exact(), outer])]))
            }
            (Atom::Prime(p), exponent) => {
                Some(Expr::number(p.clone()).raised(outer.times(exponent.clone())))
            }
            _ => None,
        }
    }

    /// The constant as an expression: a decimal if digits are asked for or it has no exact form.
    pub fn to_expr(&self, digits: Option<usize>) -> Result<Expr> {
        let rational = self.as_rational();
        if (digits.is_none() && self.is_exact()) || rational.as_ref().is_some_and(Rat::is_integer) {
            return Ok(self.exact());
        }
        let digits = digits.unwrap_or(DEFAULT_DIGITS);
        let rounded = rational.map(|value| value.to_decimal(digits)).or_else(|| {
            [1, 4]
                .iter()
                .find_map(|factor| self.ball(factor * precision_for(digits)).to_decimal(digits))
        });
        match rounded {
            Some(text) => Ok(Expr::from(Syntax::Decimal(text.trim_start_matches('-').into()))
                .times(if text.starts_with('-') { -1 } else { 1 })),
            None if self.is_exact() => Ok(self.exact()),
            None => Err(Error::unsupported("the digits of a constant cannot be certified")
                .help("ask for another number of digits with --digits")),
        }
    }
}
