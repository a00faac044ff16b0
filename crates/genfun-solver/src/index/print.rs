//! Writes hypergeometric factors with factorials and binomials.

use super::terms::{Hyper, Terms};
use genfun_expr::{Expr, Result, Syntax};
use genfun_polylog::Sequence;
use genfun_series::{Int, Poly, Rat, RatFun};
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

/// The factorials and binomials of a factor at `variable`, and the base that is left. A factorial
/// takes over the next linear factors of `rational`, which is a function of the variable.
fn factorials(factor: &Hyper, variable: &Poly, rational: &mut RatFun) -> (Vec<Expr>, Rat) {
    let (mut rising, mut base) = (factor.rising.clone(), factor.base.clone());
    let mut counts = BTreeMap::<i64, i64>::new();
    let linear = |slope: i64, offset: Rat| {
        Expr::factored(&(variable.scale(&slope.into()) + Poly::constant(offset)).into(), "n")
    };
    let mut written = Vec::new();
    for d in (1..=LARGEST_MULTIPLE).rev() {
        let exponent_of = |j: i64| rising.get(&Rat::new(j, d)).copied().unwrap_or(0);
        let exponent = exponent_of(1);
        if exponent != 0
            && (1..d)
                .filter(|&j| Int::from(j).gcd(&d.into()).is_one())
                .all(|j| exponent_of(j) == exponent)
        {
            (1..=d).for_each(|j| *rising.entry(Rat::new(j, d)).or_default() -= exponent);
            base = base / Rat::from(d).pow(d * exponent);
            counts.insert(d, exponent);
        }
    }
    for (start, exponent) in rising.into_iter().filter(|entry| entry.1 != 0) {
        written.push(
            Expr::call(
                "binomial",
                [
                    Expr::polynomial(&(variable + Poly::constant(start - Rat::one())), "n"),
                    linear(1, Rat::zero()),
                ],
            )
            .pow(exponent),
        );
        *counts.entry(1).or_default() += exponent;
    }
    for (d, a) in (2..=LARGEST_MULTIPLE).rev().flat_map(|d| (1..=d / 2).map(move |a| (d, a))) {
        let [whole, first, second] =
            [d, a, d - a].map(|multiple| counts.get(&multiple).copied().unwrap_or(0));
        let room = (-whole.signum() * first).min(-whole.signum() * second)
            / if 2 * a == d { 2 } else { 1 };
        let exponent = whole.signum() * room.clamp(0, whole.abs());
        written.push(
            Expr::call("binomial", [linear(d, Rat::zero()), linear(a, Rat::zero())]).pow(exponent),
        );
        [(d, -1), (a, 1), (d - a, 1)]
            .into_iter()
            .for_each(|(multiple, sign)| *counts.entry(multiple).or_default() += sign * exponent);
    }
    for (d, exponent) in counts.into_iter().filter(|entry| entry.1 != 0) {
        let mut offset = 0;
        while let next = Poly::from_small(&[offset + 1, d]).pow(exponent.unsigned_abs())
            && if exponent > 0 { rational.num() } else { rational.den() }
                .checked_div(&next)
                .is_some()
        {
            *rational = &*rational / RatFun::from(next).pow(exponent.signum());
            offset += 1;
        }
        written.push(Expr::call("factorial", [linear(d, offset.into())]).pow(exponent));
    }
    (written, base)
}

impl Terms {
    /// The form as an expression in n.
    pub fn to_expr(&self) -> Result<Expr> {
        self.to_expr_at(&Poly::x())
    }

    /// The form at a linear polynomial in n.
    pub(crate) fn to_expr_at(&self, variable: &Poly) -> Result<Expr> {
        let index = Expr::factored(&variable.clone().into(), "n");
        let mut terms = Vec::new();
        for (factor, sequence) in self.parts() {
            let signed = sequence.times(&Sequence::sign())?.as_rational();
            let plain = factor.as_exponential().is_some_and(Rat::is_one) && *variable == Poly::x();
            let (sign, mut rational, rest) = match (sequence.as_rational(), signed) {
                (Some(f), _) if !plain => (1, f, Expr::number(1)),
                (_, Some(f)) if !plain => (-1, f, Expr::number(1)),
                _ => (1, RatFun::one(), substitute(&sequence.to_expr()?, &index)),
            };
            let (written, base) = factorials(factor, variable, &mut rational);
            let power = |base: Int| match Rat::from(base.clone())
                .root(2)
                .filter(|_| !variable.den().is_one())
            {
                Some(root) => {
                    Expr::number(root).raised(Expr::polynomial(&variable.scale(&2.into()), "n"))
                }
                None => Expr::number(base).raised(index.clone()),
            };
            let exponential = Expr::product([
                power(base.num() * Int::from(sign)),
                power(base.den().clone()).pow(-1),
            ]);
            let rational = Expr::factored(
                &rational.compose(&variable.clone().into()).unwrap_or_default(),
                "n",
            );
            terms.push(Expr::product([rational, rest, exponential].into_iter().chain(written)));
        }
        Ok(Expr::sum(terms.into_iter().rev()))
    }
}
