//! Writes hypergeometric factors with factorials and binomials.

use super::Terms;
use super::hyper::Hyper;
use genfun_expr::{Expr, Result, Syntax};
use genfun_polylog::Sequence;
use genfun_series::{Int, Poly, Rat, RatFun, SeriesError};
use std::collections::BTreeMap;

/// The largest d for which `(d n)!` is looked for.
const LARGEST_MULTIPLE: i64 = 12;

/// An expression with `value` in the place of the name n.
pub(crate) fn substitute(expr: &Expr, value: &Expr) -> Expr {
    let all = |items: &[Expr]| items.iter().map(|item| substitute(item, value)).collect();
    Expr::from(match &expr.syntax {
        Syntax::Name(name) if name == "n" => return value.clone(),
        Syntax::Sum(terms) => Syntax::Sum(all(terms)),
        Syntax::Product(factors) => Syntax::Product(all(factors)),
        Syntax::Call(name, primes, arguments) => {
            Syntax::Call(name.clone(), *primes, all(arguments))
        }
        Syntax::Reciprocal(inner) => Syntax::Reciprocal(substitute(inner, value).into()),
        Syntax::Power(base, exponent) => {
            Syntax::Power(substitute(base, value).into(), substitute(exponent, value).into())
        }
        other => other.clone(),
    })
}

/// A hypergeometric factor while it is being written at a linear polynomial in n.
struct Writer<'v> {
    variable: &'v Poly,
    base: Rat,
    /// The exponent of `(d n)!`, by d.
    factorials: BTreeMap<i64, i64>,
    written: Vec<Expr>,
}

impl Writer<'_> {
    fn linear(&self, slope: i64, offset: i64) -> Expr {
        let line = self.variable.scale(&slope.into()) + Poly::constant(offset.into());
        Expr::factored(&line.into(), "n")
    }

    /// Turns rising factorials into factorials by Gauss's multiplication formula, and the rest into
    /// binomials.
    fn take_rising(&mut self, mut rising: BTreeMap<Rat, i64>) {
        for d in (1..=LARGEST_MULTIPLE).rev() {
            let exponent_of = |j: i64| rising.get(&Rat::new(j, d)).copied().unwrap_or(0);
            let exponent = exponent_of(1);
            let mut coprime = (1..d).filter(|&j| Int::from(j).gcd(&d.into()).is_one());
            if exponent != 0 && coprime.all(|j| exponent_of(j) == exponent) {
                (1..=d).for_each(|j| *rising.entry(Rat::new(j, d)).or_default() -= exponent);
                self.base = &self.base / Rat::from(d).pow(d * exponent);
                self.factorials.insert(d, exponent);
            }
        }
        for (start, exponent) in rising.into_iter().filter(|entry| entry.1 != 0) {
            let top = Expr::polynomial(&(self.variable + Poly::constant(start - Rat::one())), "n");
            self.written.push(Expr::call("binomial", [top, self.linear(1, 0)]).pow(exponent));
            *self.factorials.entry(1).or_default() += exponent;
        }
    }

    /// Writes `(d n)!/((a n)! (d n - a n)!)` as a binomial, as often as it occurs.
    fn take_binomial(&mut self, d: i64, a: i64) {
        let [whole, first, second] =
            [d, a, d - a].map(|multiple| self.factorials.get(&multiple).copied().unwrap_or(0));
        let sign = whole.signum();
        let room = (-sign * first).min(-sign * second) / if 2 * a == d { 2 } else { 1 };
        let exponent = sign * room.clamp(0, whole.abs());
        let binomial = Expr::call("binomial", [self.linear(d, 0), self.linear(a, 0)]);
        self.written.push(binomial.pow(exponent));
        for (multiple, change) in [(d, -exponent), (a, exponent), (d - a, exponent)] {
            *self.factorials.entry(multiple).or_default() += change;
        }
    }

    /// Writes a factorial, which takes over the next linear factors of `rational`.
    fn take_factorial(&mut self, d: i64, exponent: i64, rational: &mut RatFun) {
        let mut offset = 0;
        loop {
            let next = Poly::from_small(&[offset + 1, d]).pow(exponent.unsigned_abs());
            let side = if exponent > 0 { rational.num() } else { rational.den() };
            if side.checked_div(&next).is_none() {
                break;
            }
            *rational = &*rational / RatFun::from(next).pow(exponent.signum());
            offset += 1;
        }
        self.written.push(Expr::call("factorial", [self.linear(d, offset)]).pow(exponent));
    }

    /// A power whose exponent is the variable. A square to n/2 is written as its root to n.
    fn power(&self, base: Int) -> Expr {
        match Rat::from(base.clone()).root(2).filter(|_| !self.variable.den().is_one()) {
            Some(root) => {
                let doubled = Expr::polynomial(&self.variable.scale(&2.into()), "n");
                Expr::number(root).raised(doubled)
            }
            None => Expr::number(base).raised(self.linear(1, 0)),
        }
    }
}

/// One part of a normal form at a linear polynomial in n.
fn part(factor: &Hyper, sequence: &Sequence, variable: &Poly) -> Result<Expr> {
    let base = factor.base.clone();
    let mut writer = Writer { variable, base, factorials: BTreeMap::new(), written: Vec::new() };
    let is_plain = factor.base.is_one() && factor.rising.is_empty() && *variable == Poly::x();
    let signed = sequence.times(&Sequence::sign())?.as_rational();
    let (sign, mut rational, sums) = match (sequence.as_rational(), signed) {
        (Some(f), _) if !is_plain => (1, f, Expr::number(1)),
        (_, Some(f)) if !is_plain => (-1, f, Expr::number(1)),
        _ => (1, RatFun::one(), substitute(&sequence.to_expr()?, &writer.linear(1, 0))),
    };
    writer.take_rising(factor.rising.clone());
    for d in (2..=LARGEST_MULTIPLE).rev() {
        (1..=d / 2).for_each(|a| writer.take_binomial(d, a));
    }
    for (d, exponent) in writer.factorials.clone().into_iter().filter(|entry| entry.1 != 0) {
        writer.take_factorial(d, exponent, &mut rational);
    }
    let above = writer.power(writer.base.num() * Int::from(sign));
    let exponential = Expr::product([above, writer.power(writer.base.den().clone()).pow(-1)]);
    let rational = rational.compose(&variable.clone().into()).ok_or(SeriesError::DivisionByZero)?;
    let plain = [factor.unit().to_expr(None)?, Expr::factored(&rational, "n"), sums, exponential];
    Ok(Expr::product(plain.into_iter().chain(writer.written)))
}

impl Terms {
    /// The form as an expression in n.
    pub fn to_expr(&self) -> Result<Expr> {
        self.to_expr_at(&Poly::x())
    }

    /// The form at a linear polynomial in n.
    pub fn to_expr_at(&self, variable: &Poly) -> Result<Expr> {
        let parts = self.parts().map(|(factor, sequence)| part(factor, sequence, variable));
        Ok(Expr::sum(parts.collect::<Result<Vec<Expr>>>()?.into_iter().rev()))
    }
}
