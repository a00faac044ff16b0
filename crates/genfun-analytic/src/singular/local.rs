//! The expansion at a root r of an irreducible polynomial, in `u = 1 - z/r` and `log(1/u)`.
//!
//! Each generator is a constant times a series over the field of r, so the expansion is found once
//! for all conjugate roots, and what cancels in that field cancels exactly.

use super::Factor;
use super::point::Point;
use crate::numeric::number::Definition;
use crate::value::Value;
use genfun_algebra::{
    Additive, Algebraic, Combination, LogPower, LogSeries, NumberField, PowerSeries, Ring,
};
use genfun_expr::{Error, Result};
use genfun_holonomic::{Element, Kind, Monomial, Tower};
use genfun_series::{Int, Poly, Rat, RatFun};
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

/// A constant that is not in the field of r. Polynomials are kept as their coefficients, to have
/// an order, and the last stands for its value at r.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Symbol {
    /// A polynomial and its first coefficient in u, which is continued from 1 at 0.
    Radical(Vec<Rat>, Vec<Rat>),
    /// The logarithm of the same.
    Log(Vec<Rat>, Vec<Rat>),
    Exp(Vec<Rat>),
    Cos(Vec<Rat>),
    Sin(Vec<Rat>),
}

/// A product of powers of symbols.
type Symbols = Combination<Symbol, Rat>;

/// A function near r, as a sum of symbols times series.
type Parts = Combination<Symbols, LogSeries<Algebraic>>;

fn product(a: &Parts, b: &Parts) -> Parts {
    itertools::iproduct!(a, b)
        .map(|((first, a), (second, b))| (first.plus(second), a.times(b)))
        .collect()
}

/// The polynomial in r of a constant term, as a symbol keeps it.
fn value_at_root(series: &PowerSeries<Algebraic>) -> Vec<Rat> {
    series.constant_term().poly().coeffs()
}

/// Expands functions to a fixed number of terms.
struct Expander<'a> {
    field: &'a NumberField,
    len: usize,
}

impl Expander<'_> {
    /// `q(r (1 - u))/u^order`, where `order` is that of its zero.
    fn taylor(&self, q: &Poly, order: usize) -> PowerSeries<Algebraic> {
        // The k-th coefficient has the terms q_j (-1)^k binomial(j, k) r^j.
        let next = |(k, term): &(i64, Poly)| {
            let falling = term.multiply_terms(|j| (k - j as i64).into());
            Some((k + 1, falling.scale(&Rat::new(1, k + 1))))
        };
        let terms = std::iter::successors(Some((0, q.clone())), next).skip(order).take(self.len);
        PowerSeries::new(terms.map(|(_, term)| self.field.element(&term)).collect())
    }

    /// `f u^order`, where `order` is that of its pole.
    fn fraction(&self, f: &RatFun, order: usize) -> Result<PowerSeries<Algebraic>> {
        Ok(self.taylor(f.num(), 0).over(&self.taylor(f.den(), order))?)
    }

    /// An irreducible polynomial as `u^order` times a series that does not vanish at 0.
    fn factor(&self, q: &Poly) -> (usize, PowerSeries<Algebraic>) {
        let order = usize::from(q == self.field.modulus());
        (order, self.taylor(q, order))
    }

    fn radical(&self, q: &Poly, exponent: &Rat) -> Result<Parts> {
        let (order, unit) = self.factor(q);
        let symbol = Symbol::Radical(q.coeffs(), value_at_root(&unit));
        let start = LogPower { exponent: exponent * Rat::from(order), logs: 0 };
        let series = LogSeries::new(&start, &unit.relative_power(exponent)?);
        Ok(Parts::single(Symbols::single(symbol, exponent.clone()), series))
    }

    fn log(&self, q: &Poly) -> Result<Parts> {
        let (order, unit) = self.factor(q);
        let symbol = Symbols::single(Symbol::Log(q.coeffs(), value_at_root(&unit)), Rat::one());
        let log_u = LogPower { exponent: Rat::zero(), logs: 1 };
        Ok(Parts::from([
            (symbol, unit.number(&Rat::one()).into()),
            (Symbols::default(), LogSeries::new(&log_u, &unit.number(&-Rat::from(order)))),
            (Symbols::default(), unit.relative_log()?.into()),
        ]))
    }

    fn exp(&self, argument: &RatFun) -> Result<Parts> {
        let series = self.fraction(argument, 0)?;
        let count = i32::from(!series.constant_term().is_written_zero());
        let symbol = Symbols::single(Symbol::Exp(value_at_root(&series)), count.into());
        Ok(Parts::single(symbol, series.relative_exp().into()))
    }

    /// The cosine and the sine, by their addition theorems.
    fn cos_sin(&self, argument: &RatFun) -> Result<(Parts, Parts)> {
        let series = self.fraction(argument, 0)?;
        let (cos, sin) = series.relative_cos_sin();
        let (cos, sin) = (LogSeries::from(cos), LogSeries::from(sin));
        if series.constant_term().is_written_zero() {
            let plain = |series| Parts::single(Symbols::default(), series);
            return Ok((plain(cos), plain(sin)));
        }
        let [c, s] = [Symbol::Cos, Symbol::Sin]
            .map(|symbol| Symbols::single(symbol(value_at_root(&series)), Rat::one()));
        let cosine = Parts::from([(c.clone(), cos.clone()), (s.clone(), sin.negated())]);
        Ok((cosine, Parts::from([(c, sin), (s, cos)])))
    }

    /// A power of a generator.
    fn generator(&self, kind: &Kind, exponent: &Rat) -> Result<Parts> {
        let unknown = || Error::unsupported("a function has no local expansion");
        let rational = |f: &Element| f.as_rational().ok_or_else(unknown);
        let base = match kind {
            Kind::Radical(base) => return self.radical(rational(base)?.num(), exponent),
            Kind::Exp(argument) => return self.exp(&rational(argument)?.scale(exponent)),
            Kind::Log(q) => self.log(q)?,
            Kind::Cos(argument) => self.cos_sin(&rational(argument)?)?.0,
            Kind::Sin(argument) => self.cos_sin(&rational(argument)?)?.1,
            Kind::Integral(_) | Kind::Root(_) | Kind::Solution => return Err(unknown()),
        };
        let count = exponent.to_i64().ok_or_else(|| Error::fixed_limit("an exponent", "2^63"))?;
        Ok((1..count).fold(base.clone(), |power, _| product(&power, &base)))
    }
}

/// The number of logarithms in a monomial.
pub(super) fn log_count(tower: &Tower, monomial: &Monomial) -> i32 {
    let logs = monomial.iter().filter(|(place, _)| matches!(tower.kind(**place), Kind::Log(_)));
    let count: Rat = logs.map(|(_, exponent)| exponent.clone()).sum();
    count.to_i64().and_then(|count| count.try_into().ok()).unwrap_or(i32::MAX)
}

/// The singular terms, each with a sum of symbols times numbers of the field as its coefficient.
pub(super) struct Local(Combination<LogPower, Combination<Symbols, Algebraic>>);

impl Local {
    /// The terms of `f` below `u^top` at a root of `p`.
    pub fn new(tower: &Tower, f: &Element, p: &Poly, top: i64) -> Result<Local> {
        let (field, mut sum) = (NumberField::new(p.clone()), Parts::default());
        for (monomial, c) in f.terms() {
            let order = c.den().remove_factor(p).0;
            let Ok(len @ 1..) = usize::try_from(top + order as i64) else { continue };
            let expander = Expander { field: &field, len };
            let pole = LogPower { exponent: -Rat::from(order), logs: 0 };
            let series = LogSeries::new(&pole, &expander.fraction(c, order)?);
            let mut parts = Parts::single(Symbols::default(), series);
            for (&place, exponent) in monomial {
                parts = product(&parts, &expander.generator(tower.kind(place), exponent)?);
            }
            sum.extend(parts);
        }
        let top = Rat::from(top);
        let is_wanted = |LogPower { exponent, logs }: &LogPower| {
            *exponent < top && (exponent.is_negative() || !exponent.is_integer() || *logs > 0)
        };
        let mut terms = Combination::default();
        for (symbols, series) in sum {
            assert!(*series.precision() >= top, "each factor was expanded far enough");
            for (power, c) in series.terms().iter().filter(|(power, _)| is_wanted(power)) {
                terms.add_term(power.clone(), Combination::single(symbols.clone(), c.clone()));
            }
        }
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
        for (power, parts) in &self.0 {
            let mut sum = Value::default();
            for (symbols, c) in parts {
                let mut product = point.substitute(c.poly())?;
                for power in symbols {
                    let value = match known.entry(power) {
                        Entry::Occupied(value) => value.into_mut(),
                        Entry::Vacant(slot) => {
                            slot.insert(symbol_power(power.0, power.1, point, points, factors)?)
                        }
                    };
                    product = product.mul(value);
                }
                sum = sum.add(&product);
            }
            let ball = sum.ball(point.norm.precision());
            if ball.is_nonzero() {
                found.push(((power.exponent.clone(), power.logs), sum));
            } else if ball.magnitude() > -separation(parts, &factors[point.factor].poly) {
                return Err(Error::precision(
                    "it cannot be decided whether a singularity is removable",
                ));
            }
        }
        Ok(found)
    }
}

/// Liouville's bound: an algebraic sum of these parts is 0 or at least `2^-separation`.
fn separation(parts: &Combination<Symbols, Algebraic>, p: &Poly) -> f64 {
    let size = |q: &Poly| (q.height() + q.den().bits()) as f64 + (q.length() as f64 + 1.0).log2();
    let height_of = |q: &Poly| size(q) + q.degree() as f64 * size(p) / p.degree() as f64;
    let (mut height, mut degrees) = (parts.len() as f64, BTreeMap::<&Symbol, Int>::new());
    for (symbols, c) in parts {
        height += height_of(c.poly());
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
) -> Result<Value> {
    let (Symbol::Radical(_, value)
    | Symbol::Log(_, value)
    | Symbol::Exp(value)
    | Symbol::Cos(value)
    | Symbol::Sin(value)) = symbol;
    let value = Poly::from_rats(value);
    let (exact, number) = (point.substitute(&value)?, point.number(&value));
    let real = Some(&exact.re).filter(|_| exact.im.has_no_terms());
    let named = real.filter(|value| value.is_exact());
    let continued_angle = |q: &[Rat]| {
        point
            .continued_angle(points.iter().filter(|other| factors[other.factor].poly.coeffs() == q))
    };
    let (known, definition) = match symbol {
        Symbol::Radical(q, _) => {
            let angle = continued_angle(q)?;
            let principal = real.filter(|_| angle.abs() < 1.0).and_then(|x| x.pow(exponent).ok());
            let known = principal.map(Value::real).or_else(|| exact.polar_power(angle, exponent));
            let power = Definition::Exp(number.log(angle), exponent.clone());
            return Ok(known.unwrap_or_else(|| point.parts(power)));
        }
        Symbol::Log(q, _) => {
            let angle = continued_angle(q)?;
            (real.filter(|_| angle.abs() < 1.0).and_then(|x| x.log().ok()), number.log(angle))
        }
        Symbol::Cos(_) => (named.map(|x| x.cos_sin().0), Definition::Cos(number).into()),
        Symbol::Sin(_) => (named.map(|x| x.cos_sin().1), Definition::Sin(number).into()),
        Symbol::Exp(_) => {
            (named.and_then(|x| x.exp().ok()), Definition::Exp(number, Rat::one()).into())
        }
    };
    let value = known.map_or_else(|| point.parts(definition), Value::real);
    Ok(value.pow(exponent.num().to_u64().unwrap_or(1)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use genfun_series::{Elementary, Meter};

    /// The exponent, the logarithms and the polynomials in r of each singular term.
    fn terms(local: &Local) -> Vec<(Rat, u32, Vec<Poly>)> {
        let polys =
            |parts: &Combination<_, Algebraic>| parts.values().map(|c| c.poly().clone()).collect();
        local.0.iter().map(|(power, c)| (power.exponent.clone(), power.logs, polys(c))).collect()
    }

    #[test]
    fn a_simple_pole_has_the_residue_of_the_derivative() {
        // 1/p is -1/(r p'(r) u) near r, and 1/(r + 2 r^2) = (3 + r)/5.
        let p = Poly::from_small(&[1, -1, -1]);
        let f = RatFun::from(p.clone()).recip().into();
        let local = Local::new(&Tower::new(&Meter::default()), &f, &p, 3).unwrap();
        let residue = Poly::from_small(&[3, 1]).scale(&Rat::new(1, 5));
        assert_eq!(terms(&local), [((-1).into(), 0, vec![residue])]);
    }

    #[test]
    fn roots_and_logarithms_multiply_out() {
        // sqrt(1 - z) log(1 - z)/z = -(u^(1/2) + u^(3/2) + ...) log(1/u); log(1) is a symbol.
        let (p, mut tower) = (Poly::from_small(&[1, -1]), Tower::new(&Meter::default()));
        let u = Element::from(RatFun::from(p.clone()));
        let root = tower.power(&u, &Rat::new(1, 2)).unwrap();
        let log = tower.apply(Elementary::Log, &u).unwrap();
        let f = tower.mul(&tower.mul(&root, &log).unwrap(), &RatFun::x().recip().into()).unwrap();
        let expected = [(1, 0, 1), (1, 1, -1), (3, 0, 1), (3, 1, -1)]
            .map(|(halves, logs, c)| (Rat::new(halves, 2), logs, vec![Poly::from_small(&[c])]));
        assert_eq!(terms(&Local::new(&tower, &f, &p, 2).unwrap()), expected);
    }
}
