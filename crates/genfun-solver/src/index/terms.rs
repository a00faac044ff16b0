//! Sums of hypergeometric factors times harmonic sums.
//!
//! Each factor is `base^n` times rising factorials of numbers in (0, 1]. No two such factors have a
//! rational quotient, so they are linearly independent and the form is unique.

use genfun_expr::{Error, Result};
use genfun_polylog::Sequence;
use genfun_series::{Int, Poly, Rat, RatFun};
use std::collections::BTreeMap;

/// The most linear factors that moving a factorial's argument may bring in.
const MAX_OFFSET: i64 = 300;
/// The most pairs of parts in a product.
const MAX_PAIRS: usize = 2000;

/// `base^n` times the rising factorial `a (a + 1) ... (a + n - 1)` of each a, to its exponent.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Hyper {
    /// It is positive.
    pub base: Rat,
    pub rising: BTreeMap<Rat, i64>,
}

/// A sequence from some n on.
#[derive(Clone, Debug, Default)]
pub(crate) struct Terms {
    parts: BTreeMap<Hyper, Sequence>,
    /// The form gives the values from here on.
    pub from: i64,
}

pub(super) fn too_large() -> Error {
    Error::limit("the formula is too large to work with")
        .help("`genfun series` and `genfun coeff` need no formula")
}

/// `Gamma(x + count)/Gamma(x)` for `x = slope n + offset`.
fn rising_factors(slope: i64, offset: &Rat, count: i64) -> Result<RatFun> {
    let factor = |k: i64| Poly::from_rats(&[offset + Rat::from(k), slope.into()]);
    let product = (count.abs() <= MAX_OFFSET)
        .then(|| (count.min(0)..count.max(0)).fold(Poly::one(), |product, k| product * factor(k)))
        .ok_or_else(too_large)?;
    if product.is_zero() {
        Err(Error::unsupported("it has the factorial of a negative number"))
    } else {
        Ok(RatFun::from(product).pow(count.signum()))
    }
}

/// The least n that is past the integer roots and poles of `f`, and at least 0.
pub(super) fn past_roots(f: &RatFun) -> i64 {
    [f.num(), f.den()]
        .into_iter()
        .flat_map(Poly::integer_roots)
        .map(|root| root.saturating_add(1))
        .fold(0, i64::max)
}

impl Hyper {
    fn exponential(base: Rat) -> Hyper {
        Hyper { base, rising: BTreeMap::new() }
    }

    /// The base, if there is no factorial.
    pub(crate) fn as_exponential(&self) -> Option<&Rat> {
        self.rising.is_empty().then_some(&self.base)
    }

    /// `self` times `other` to the power `sign`.
    fn times(&self, other: &Hyper, sign: i64) -> Hyper {
        let mut rising = self.rising.clone();
        other.rising.iter().for_each(|(start, exponent)| {
            *rising.entry(start.clone()).or_default() += sign * exponent
        });
        rising.retain(|_, exponent| *exponent != 0);
        Hyper { base: &self.base * other.base.pow(sign), rising }
    }

    /// The value at `n + offset` over that at n.
    fn shift(&self, offset: i64) -> Result<RatFun> {
        let size = self.base.num().log2()
            + self.base.den().log2()
            + self.rising.values().map(|exponent| exponent.abs() as f64 * 1000.0).sum::<f64>();
        if size * offset.abs() as f64 > 1e6 {
            return Err(too_large());
        }
        let power = if self.base.is_one() { Rat::one() } else { self.base.pow(offset) };
        self.rising.iter().try_fold(RatFun::constant(power), |product, (start, &exponent)| {
            Ok(product * rising_factors(1, start, offset)?.pow(exponent))
        })
    }

    fn value(&self, n: i64) -> Rat {
        let rising = |start: &Rat| {
            (start + Rat::from(n - 1)).binomial(n as u64) * Rat::from(Int::factorial(n as u64))
        };
        self.rising.iter().fold(self.base.pow(n), |product, (start, &exponent)| {
            product * rising(start).pow(exponent)
        })
    }
}

impl From<Sequence> for Terms {
    fn from(sequence: Sequence) -> Terms {
        Terms::single(Hyper::exponential(Rat::one()), sequence)
    }
}

impl Terms {
    fn single(factor: Hyper, sequence: Sequence) -> Terms {
        Terms {
            from: sequence.valid_from(),
            parts: (!sequence.is_zero()).then_some((factor, sequence)).into_iter().collect(),
        }
    }

    pub fn constant(value: impl Into<Rat>) -> Terms {
        Sequence::constant(value.into()).into()
    }

    pub fn rational(f: &RatFun) -> Result<Terms> {
        Ok(Sequence::rational(f)?.into())
    }

    /// `base^n` for a base that is not 0.
    pub fn exponential(base: &Rat) -> Terms {
        Terms::single(
            Hyper::exponential(base.abs()),
            if base.is_negative() { Sequence::sign() } else { Sequence::constant(Rat::one()) },
        )
    }

    /// `Gamma(slope n + offset)/Gamma(a)`, where a lies in (0, 1] and differs from `offset` by an integer.
    pub fn gamma(slope: i64, offset: &Rat) -> Result<Terms> {
        let steps = (offset.ceil() - Int::one())
            .to_i64()
            .filter(|_| (0..=MAX_OFFSET).contains(&slope))
            .ok_or_else(too_large)?;
        let start = offset - Rat::from(steps);
        // Gauss's multiplication formula.
        let rising = (0..slope).map(|j| ((&start + Rat::from(j)) / Rat::from(slope), 1)).collect();
        let factor = Hyper { base: Rat::from(slope.max(1)).pow(slope), rising };
        Ok(Terms::single(factor, Sequence::rational(&rising_factors(slope, &start, steps)?)?))
    }

    /// A sequence whose term at `n + 1` is `ratio(n)` times that at n, if factorials can write it.
    pub(crate) fn with_ratio(ratio: &RatFun) -> Result<Terms> {
        let mut product = Terms::exponential(&(ratio.num().leading() / ratio.den().leading()))
            .starting_at(past_roots(ratio));
        let mut others: Vec<(Poly, i64)> = Vec::new();
        for (poly, sign) in [(ratio.num(), 1), (ratio.den(), -1)] {
            for (factor, count) in poly.factors()? {
                let factor = factor.scale(&factor.leading().recip());
                if factor.degree() == 1 {
                    product = product
                        .times(&Terms::gamma(1, &factor.coeff(0))?.pow(sign * count as i64)?)?;
                    continue;
                }
                // A factor q(n + d) is q(n) times the ratio of the polynomial q(n) q(n+1) ... q(n+d-1).
                let distance = (factor.coeff(factor.degree() - 1) / Rat::from(factor.degree()))
                    .floor()
                    .to_i64()
                    .filter(|distance| distance.abs() <= MAX_OFFSET)
                    .ok_or_else(too_large)?;
                let base = factor.translate(-distance);
                let between = (distance.min(0)..distance.max(0))
                    .fold(Poly::one(), |between, k| between * base.translate(k));
                product = product.times(&Terms::rational(
                    &RatFun::from(between).pow(distance.signum() * sign * count as i64),
                )?)?;
                others.push((base, sign * count as i64));
            }
        }
        let cancel = others.iter().all(|(base, _)| {
            others.iter().filter(|other| other.0 == *base).map(|other| other.1).sum::<i64>() == 0
        });
        cancel.then_some(product).ok_or_else(|| {
            Error::unsupported("the ratio of its terms has factors that no factorial gives")
        })
    }

    pub fn parts(&self) -> impl Iterator<Item = (&Hyper, &Sequence)> {
        self.parts.iter()
    }

    /// The sum taken apart as far as it goes.
    pub fn summands(&self) -> impl Iterator<Item = Terms> {
        self.parts().flat_map(|(factor, sequence)| {
            sequence
                .summands()
                .map(|summand| Terms::single(factor.clone(), summand).starting_at(self.from))
        })
    }

    pub fn starting_at(mut self, from: i64) -> Terms {
        self.from = self.from.max(from);
        self
    }

    pub fn is_zero(&self) -> bool {
        self.parts.is_empty()
    }

    /// The harmonic sums, if they have no other factor.
    pub(crate) fn as_sequence(&self) -> Option<Sequence> {
        let plain = self.parts().try_fold(Sequence::default(), |_, (factor, sequence)| {
            factor.as_exponential()?.is_one().then(|| sequence.clone())
        });
        plain.map(|sequence| sequence.starting_at(self.from))
    }

    pub fn as_rational(&self) -> Option<RatFun> {
        self.as_sequence()?.as_rational()
    }

    /// The term at n over that at `n - 1`, if it is rational, and an n from which no term is 0.
    pub fn ratio(&self) -> Option<(RatFun, i64)> {
        let (factor, sequence) = self.parts.first_key_value().filter(|_| self.parts.len() == 1)?;
        let (f, sign) = sequence
            .as_rational()
            .map(|f| (f, 1))
            .or_else(|| Some((sequence.times(&Sequence::sign()).ok()?.as_rational()?, -1)))?;
        Some((
            (&f / f.translate(-1) / factor.shift(-1).ok()?).scale(&sign.into()),
            past_roots(&f).max(self.from),
        ))
    }

    /// The value of the form at `n >= 0`.
    pub fn value(&self, n: i64) -> Result<Rat> {
        self.parts().map(|(factor, sequence)| Ok(factor.value(n) * sequence.value(n)?)).sum()
    }

    pub fn scale(&self, factor: impl Into<Rat>) -> Terms {
        let factor = factor.into();
        Terms {
            parts: self
                .parts()
                .filter(|_| !factor.is_zero())
                .map(|(key, sequence)| (key.clone(), sequence.scale(&factor)))
                .collect(),
            from: self.from,
        }
    }

    pub fn plus(mut self, other: &Terms) -> Terms {
        for (factor, sequence) in other.parts() {
            let total = &self.parts.remove(factor).unwrap_or_default() + sequence;
            self.parts.extend((!total.is_zero()).then(|| (factor.clone(), total)));
        }
        self.starting_at(other.from)
    }

    pub fn times(&self, other: &Terms) -> Result<Terms> {
        if self.parts.len() * other.parts.len() > MAX_PAIRS
            || self.parts().any(|part| part.0.base.bits() > 1 << 20)
        {
            return Err(too_large());
        }
        let zero = Terms::default().starting_at(self.from.max(other.from));
        itertools::iproduct!(&self.parts, &other.parts).try_fold(zero, |sum, ((a, r), (b, s))| {
            Ok(sum.plus(&Terms::single(a.times(b, 1), r.times(s)?)))
        })
    }

    pub fn pow(&self, exponent: i64) -> Result<Terms> {
        let base = match self.parts.first_key_value() {
            _ if exponent.unsigned_abs() > 1 << 20 => return Err(too_large()),
            _ if exponent >= 0 => self.clone(),
            Some((factor, sequence)) if self.parts.len() == 1 => Terms::single(
                Hyper::exponential(Rat::one()).times(factor, -1),
                sequence.reciprocal()?,
            ),
            _ => return Err(Error::unsupported("it divides by 0 or by a sum of unlike terms")),
        };
        Ok(genfun_series::power(&base, exponent.unsigned_abs(), Terms::constant(1), Terms::times)?
            .starting_at(self.from))
    }

    /// The sequence at `n + offset`.
    pub fn shift(&self, offset: i64) -> Result<Terms> {
        self.parts().try_fold(
            Terms::default().starting_at(self.from.saturating_sub(offset)),
            |sum, (factor, sequence)| {
                Ok(sum.plus(&Terms::single(
                    factor.clone(),
                    sequence.shift(offset)?.times(&Sequence::rational(&factor.shift(offset)?)?)?,
                )))
            },
        )
    }
}
