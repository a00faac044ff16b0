//! Writes constants, exactly or as decimals.

use super::polylog::is_classical;
use super::{Atom, Constant, Powers};
use crate::numeric::{decimal_above, precision_for};
use genfun_expr::{Error, Expr, Result, Special, Syntax};
use genfun_series::{Elementary, Int, Rat};
use itertools::Itertools;

/// The digits of a constant that has no exact form, unless others are asked for.
pub(crate) const DEFAULT_DIGITS: usize = 20;

pub(super) fn polylog_call(word: &[i8], x: Expr) -> Expr {
    if is_classical(word) {
        return Expr::call("Li", [Expr::number(word.len()), x]);
    }
    Expr::call("HPL", [Expr::list(word.iter().map(|&letter| letter.into())), x])
}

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
        // `Expr::pow` would multiply this out.
        Atom::Positive(x) if x.as_rational().is_some() => {
            return x.exact().raised(Expr::number(exponent.clone()));
        }
        Atom::Positive(x) => x.exact(),
        Atom::Log(x) => call("log", x),
        Atom::Cos(x) => call("cos", x),
        Atom::Sin(x) => call("sin", x),
        Atom::Arctan(x) => call("arctan", x),
        Atom::Polylog(word, x) => polylog_call(word, x.exact()),
        Atom::Special(function, all) => function.call(all.iter().map(Constant::exact).collect()),
        Atom::Lambert(true, x) => Special::LowerLambert.call(vec![x.exact()]),
        Atom::Lambert(false, x) => call(Elementary::Lambert.name(), x),
        Atom::Root(root) => root.to_expr(),
        Atom::Polygamma(..)
        | Atom::EulerSum(_)
        | Atom::Norm(_)
        | Atom::Re(_)
        | Atom::Im(_)
        | Atom::Flow(_)
        | Atom::Solution(..) => {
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

fn decimal(text: &str) -> Expr {
    let size = Expr::from(Syntax::Decimal(text.trim_start_matches('-').into()));
    size.times(if text.starts_with('-') { -1 } else { 1 })
}

fn uncertified() -> Error {
    Error::undecided("the digits of a constant cannot be certified")
        .help("ask for another number of digits with --digits")
}

impl Constant {
    /// The roots that all of several terms share.
    fn common_roots(&self) -> Powers {
        let mut common = self.0.keys().next().cloned().unwrap_or_default();
        common.retain(|atom, exponent| {
            let is_shared = self.0.keys().all(|powers| powers.get(atom) == Some(exponent));
            is_shared && self.0.len() > 1 && !exponent.is_integer()
        });
        common
    }

    /// The exact form of a constant that has one, with the rational term last.
    pub(super) fn exact(&self) -> Expr {
        let common = self.common_roots();
        let rest = self.terms().map(|(powers, c)| (powers.plus(&common.scaled(&(-1).into())), c));
        let degree = |powers: &Powers| powers.values().cloned().sum::<Rat>();
        let sorted = rest.sorted_by_key(|(powers, _)| std::cmp::Reverse(degree(powers)));
        let sum = Expr::sum(sorted.map(|(powers, c)| term((&powers, c))));
        Expr::product([sum, term((&common, &Rat::one()))])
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
        if let Some(value) = rational {
            return Ok(decimal(&value.to_decimal(digits)));
        }
        let first = precision_for(digits);
        let higher = self.precisions().filter(|&prec| prec > 4 * first);
        let mut precisions = [first, 4 * first].into_iter().chain(higher);
        match precisions.find_map(|prec| self.ball(prec).to_decimal(digits)) {
            Some(text) => Ok(decimal(&text)),
            None if self.zero_test().is_yes() => Ok(Expr::number(0)),
            None if self.has_special_value() && !self.ball(first).is_bounded() => {
                Err(Error::limit("the digits of a special function are out of reach at this point"))
            }
            None if self.is_exact() => Ok(self.exact()),
            None => Err(uncertified()),
        }
    }

    /// A decimal that is above this positive constant.
    pub(crate) fn rounded_up(&self, digits: Option<usize>) -> Result<Expr> {
        let digits = digits.unwrap_or(DEFAULT_DIGITS);
        let upper = self.ball(precision_for(digits)).upper().ok_or_else(uncertified)?;
        Ok(decimal(&decimal_above(&upper, digits).to_decimal(digits)))
    }
}
