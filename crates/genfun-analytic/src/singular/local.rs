//! The expansion at a root r of an irreducible polynomial, in powers of `u = 1 - z/r` and `log(1/u)`.
//!
//! Each generator is a constant times a series over the field of r, so the expansion is found once
//! for all conjugate roots, and what cancels in that field cancels exactly.

use super::Factor;
use super::point::Point;
use crate::Constant;
use crate::value::Value;
use genfun_expr::{Error, Result};
use genfun_holonomic::{Element, Kind, Monomial, Tower};
use genfun_series::{Int, Poly, Rat, RatFun};
use std::collections::BTreeMap;

/// The coefficients of a power series in u, as polynomials in r.
type Terms = Vec<Poly>;

/// What a series is multiplied by. Polynomials are kept as their coefficients, to have an order.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Symbol {
    U,
    /// `log(1/u)`.
    LogU,
    /// The first coefficient in u of a polynomial, continued from 1 at 0: the polynomial, and that.
    Radical(Vec<Rat>, Vec<Rat>),
    /// The logarithm of the same.
    Log(Vec<Rat>, Vec<Rat>),
    Exp(Vec<Rat>),
    Cos(Vec<Rat>),
    Sin(Vec<Rat>),
}

type Symbols = BTreeMap<Symbol, Rat>;

/// Power series of a fixed length over the field of a root of `p`.
struct Ring<'a> {
    p: &'a Poly,
    len: usize,
}

impl Ring<'_> {
    fn reduce(&self, value: Poly) -> Poly {
        value.div_rem(self.p).1
    }

    fn one(&self) -> Terms {
        (0..self.len).map(|k| Poly::constant(i32::from(k == 0).into())).collect()
    }

    /// `q(r (1 - u))`, less its first `skip` terms.
    fn taylor(&self, q: &Poly, skip: usize) -> Terms {
        let next = |(k, term): &(i64, Poly)| {
            Some((k + 1, term.multiply_terms(|j| (k - j as i64).into()).scale(&Rat::new(1, k + 1))))
        };
        std::iter::successors(Some((0, q.clone())), next)
            .skip(skip)
            .take(self.len)
            .map(|term| self.reduce(term.1))
            .collect()
    }

    fn mul(&self, a: &[Poly], b: &[Poly]) -> Terms {
        (0..self.len)
            .map(|n| self.reduce((0..=n).fold(Poly::zero(), |sum, k| sum + &a[k] * &b[n - k])))
            .collect()
    }

    /// The reciprocal of the constant term, and the series divided by that term, less 1.
    fn split(&self, a: &[Poly]) -> (Poly, Terms) {
        let unit = a[0].inverse_mod(self.p).expect("the constant term is not 0 in the field");
        (
            unit.clone(),
            std::iter::once(Poly::zero())
                .chain(a[1..].iter().map(|c| self.reduce(c * &unit)))
                .collect(),
        )
    }

    /// The power series with these coefficients, at a series without a constant term.
    fn substitute(&self, small: &[Poly], coefficient: impl Fn(u64) -> Rat) -> Terms {
        (0..self.len as u64).rev().fold(vec![Poly::zero(); self.len], |sum, k| {
            let mut sum = self.mul(&sum, small);
            sum[0] = Poly::constant(coefficient(k));
            sum
        })
    }

    /// `f u^order`, where `order` is that of its pole.
    fn fraction(&self, f: &RatFun, order: usize) -> Terms {
        let (unit, rest) = self.split(&self.taylor(f.den(), order));
        let mut quotient = Terms::new();
        for (n, c) in self.taylor(f.num(), 0).into_iter().enumerate() {
            quotient.push(
                self.reduce((1..=n).fold(c * &unit, |sum, k| sum - &rest[k] * &quotient[n - k])),
            );
        }
        quotient
    }

    /// A generator as a sum of symbols times series: its power if it is a radical or an exponential.
    fn generator(&self, kind: &Kind, exponent: &Rat) -> Vec<(Symbols, Terms)> {
        let symbol = |symbol: Symbol, exponent: &Rat, trivial: bool| {
            if trivial { Symbols::new() } else { Symbols::from([(symbol, exponent.clone())]) }
        };
        let rational = |f: &Element| f.as_rational().unwrap_or_default();
        let of_polynomial = |q: &Poly| {
            let series = self.taylor(q, usize::from(q == self.p));
            (series[0].clone(), self.split(&series).1)
        };
        let of_argument = |f: RatFun| {
            let mut series = self.fraction(&f, 0);
            (std::mem::take(&mut series[0]), series)
        };
        let over_factorial = |k: u64| Rat::new(1, Int::factorial(k));
        let one = &Rat::one();
        let negated = |terms: Terms| terms.iter().map(|c| -c).collect();
        match kind {
            Kind::Radical(base) => {
                let q = rational(base).num().clone();
                let (value, small) = of_polynomial(&q);
                let mut symbols =
                    symbol(Symbol::Radical(q.coeffs(), value.coeffs()), exponent, false);
                symbols.extend(symbol(Symbol::U, exponent, q != *self.p));
                vec![(symbols, self.substitute(&small, |k| exponent.binomial(k)))]
            }
            Kind::Log(q) => {
                let (value, small) = of_polynomial(q);
                let series = self.substitute(&small, |k| {
                    if k == 0 { Rat::zero() } else { Rat::sign_power(k as i64 + 1) / Rat::from(k) }
                });
                let parts = [
                    (Symbols::new(), series),
                    (symbol(Symbol::Log(q.coeffs(), value.coeffs()), one, false), self.one()),
                ];
                parts
                    .into_iter()
                    .chain(
                        (q == self.p)
                            .then(|| (symbol(Symbol::LogU, one, false), negated(self.one()))),
                    )
                    .collect()
            }
            Kind::Exp(argument) => {
                let (value, small) = of_argument(rational(argument).scale(exponent));
                vec![(
                    symbol(Symbol::Exp(value.coeffs()), one, value.is_zero()),
                    self.substitute(&small, over_factorial),
                )]
            }
            Kind::Sin(argument) | Kind::Cos(argument) => {
                let (value, small) = of_argument(rational(argument));
                let [cos, sin] = [0, 1].map(|parity| {
                    self.substitute(&small, |k| {
                        if k % 2 == parity {
                            Rat::sign_power(k as i64 / 2) * over_factorial(k)
                        } else {
                            Rat::zero()
                        }
                    })
                });
                let (with_cos, with_sin) =
                    if matches!(kind, Kind::Sin(_)) { (sin, cos) } else { (cos, negated(sin)) };
                let parts = [
                    (symbol(Symbol::Cos(value.coeffs()), one, value.is_zero()), with_cos),
                    (symbol(Symbol::Sin(value.coeffs()), one, false), with_sin),
                ];
                parts.into_iter().take(if value.is_zero() { 1 } else { 2 }).collect()
            }
            Kind::Integral(_) | Kind::Root(_) | Kind::Solution => {
                unreachable!("these were refused when the factors were found")
            }
        }
    }
}

/// The number of logarithms in a monomial.
pub(super) fn log_count(tower: &Tower, monomial: &Monomial) -> i32 {
    monomial
        .iter()
        .filter(|(place, _)| matches!(tower.kind(**place), Kind::Log(_)))
        .map(|(_, exponent)| exponent.to_f64() as i32)
        .sum()
}

/// The singular terms, by the exponents of u and `log(1/u)`: constant symbols times polynomials in r.
pub(super) struct Local(BTreeMap<(Rat, u32), BTreeMap<Symbols, Poly>>);

impl Local {
    /// The terms of `f` below `u^top` at a root of `p`.
    pub fn new(tower: &Tower, f: &Element, p: &Poly, top: i64) -> Result<Local> {
        let mut terms = BTreeMap::<_, BTreeMap<Symbols, Poly>>::new();
        for (monomial, c) in f.terms() {
            let order = c.den().remove_factor(p).0;
            let Ok(len @ 1..) = usize::try_from(top + order as i64) else { continue };
            let ring = Ring { p, len };
            let mut parts = BTreeMap::from([(Symbols::new(), ring.fraction(c, order))]);
            for (&place, exponent) in monomial {
                let kind = tower.kind(place);
                let factor = ring.generator(kind, exponent);
                let repeats = if matches!(kind, Kind::Radical(_) | Kind::Exp(_)) {
                    1
                } else {
                    exponent.to_i64().unwrap_or(0)
                };
                for _ in 0..repeats {
                    for ((mut symbols, a), (others, b)) in
                        itertools::iproduct!(std::mem::take(&mut parts), &factor)
                    {
                        others.iter().for_each(|(symbol, exponent)| {
                            *symbols.entry(symbol.clone()).or_default() += exponent.clone()
                        });
                        let sum = parts.entry(symbols).or_insert_with(|| vec![Poly::zero(); len]);
                        sum.iter_mut().zip(ring.mul(&a, b)).for_each(|(sum, term)| *sum += term);
                    }
                }
            }
            for (mut symbols, series) in parts {
                let [start, logs] = [Symbol::U, Symbol::LogU]
                    .map(|symbol| symbols.remove(&symbol).unwrap_or_default());
                for (k, c) in series.into_iter().enumerate() {
                    let exponent = &start + Rat::from(k as i64 - order as i64);
                    if exponent.is_negative() || !exponent.is_integer() || !logs.is_zero() {
                        *terms
                            .entry((exponent, logs.to_f64() as u32))
                            .or_default()
                            .entry(symbols.clone())
                            .or_default() += c;
                    }
                }
            }
        }
        terms.values_mut().for_each(|parts| parts.retain(|_, c| !c.is_zero()));
        Ok(Local(terms))
    }

    /// The coefficients at one of the roots, without those that are 0 there.
    pub fn at(
        &self,
        point: &Point,
        points: &[Point],
        factors: &[Factor],
    ) -> Result<Vec<((Rat, u32), Value)>> {
        let (mut known, mut found) = (BTreeMap::new(), Vec::new());
        for (key, parts) in &self.0 {
            let mut sum = Value::default();
            for (symbols, c) in parts {
                let values = symbols.iter().map(|power| {
                    known
                        .entry(power)
                        .or_insert_with(|| symbol_power(power.0, power.1, point, points, factors))
                        .clone()
                });
                sum = sum
                    .add(&values.fold(point.substitute(c), |product, value| product.mul(&value)));
            }
            let ball = sum.ball(point.norm.precision());
            if ball.is_nonzero() {
                found.push((key.clone(), sum));
            } else if ball.magnitude() > -separation(parts, &factors[point.factor].poly) {
                return Err(Error::precision("a coefficient cannot be told from 0"));
            }
        }
        Ok(found)
    }
}

/// Liouville's bound: an algebraic sum of these parts is 0 or at least `2^-separation`.
fn separation(parts: &BTreeMap<Symbols, Poly>, p: &Poly) -> f64 {
    let size = |q: &Poly| (q.height() + q.den().bits()) as f64 + (q.length() as f64 + 1.0).log2();
    let height_of = |q: &Poly| size(q) + q.degree() as f64 * size(p) / p.degree() as f64;
    let (mut height, mut degrees) = (parts.len() as f64, BTreeMap::<&Symbol, Int>::new());
    for (symbols, c) in parts {
        height += height_of(c);
        for (symbol, exponent) in symbols {
            let Symbol::Radical(_, value) = symbol else { return f64::INFINITY };
            height += height_of(&Poly::from_rats(value));
            degrees
                .entry(symbol)
                .and_modify(|degree| *degree = degree.lcm(exponent.den()))
                .or_insert_with(|| exponent.den().clone());
        }
    }
    height * p.degree() as f64 * Int::product(degrees.into_values()).log2().exp2()
}

fn symbol_power(
    symbol: &Symbol,
    exponent: &Rat,
    point: &Point,
    points: &[Point],
    factors: &[Factor],
) -> Value {
    let (Symbol::Radical(_, value)
    | Symbol::Log(_, value)
    | Symbol::Exp(value)
    | Symbol::Cos(value)
    | Symbol::Sin(value)) = symbol
    else {
        unreachable!("u is no constant")
    };
    let value = Poly::from_rats(value);
    let (exact, ball) = (
        Some(point.substitute(&value))
            .filter(|value| value.im.has_no_terms())
            .map(|value| value.re),
        point.value.substitute(&value),
    );
    // Along the ray from 0, each factor 1 - z/root keeps to the principal branch.
    let continued_log = |q: &[Rat]| {
        let others = points.iter().filter(|other| {
            factors[other.factor].poly.coeffs() == q && !std::ptr::eq(*other, point)
        });
        let log = others.fold(ball.like(0), |sum, other| {
            sum + (ball.like(1) - &point.value / &other.value).log()
        });
        (exact.clone().filter(|_| log.im.magnitude() < 0.0), log)
    };
    let (exact, ball): (Option<Constant>, _) = match symbol {
        Symbol::Radical(q, _) => {
            let (exact, log) = continued_log(q);
            let exact = exact
                .and_then(|value| value.pow(exponent).ok())
                .map(Value::real)
                .or_else(|| point.substitute(&value).polar_power(log.im.to_f64(), exponent));
            return exact
                .unwrap_or_else(|| point.numeric((log * ball.like(exponent.clone())).exp()));
        }
        Symbol::Log(q, _) => {
            let (exact, log) = continued_log(q);
            (exact.and_then(|value| value.log().ok()), log)
        }
        Symbol::Cos(_) => (exact.map(|value| value.cos_sin().0), ball.cos_sin().0),
        Symbol::Sin(_) => (exact.map(|value| value.cos_sin().1), ball.cos_sin().1),
        _ => (exact.and_then(|value| value.exp().ok()), ball.exp()),
    };
    let value = exact.map_or_else(|| point.numeric(ball), Value::real);
    (1..exponent.to_i64().unwrap_or(1)).fold(value.clone(), |power, _| power.mul(&value))
}
