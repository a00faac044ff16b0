//! Hypergeometric factors.

use super::too_large;
use genfun_algebra::Combination;
use genfun_analytic::Constant;
use genfun_expr::{Error, Result};
use genfun_series::{Int, Poly, Rat, RatFun};
use std::collections::BTreeMap;

/// The most linear factors that moving a factorial's argument may bring in.
pub(super) const MAX_OFFSET: i64 = 300;
/// The most bits that a shift of the argument may bring in.
const MAX_SHIFT_BITS: f64 = 1e6;

/// `base^n` times the rising factorial `a (a + 1) ... (a + n - 1)` of each a, to its exponent.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Hyper {
    /// It is positive.
    pub base: Rat,
    /// Each a lies in (0, 1].
    pub rising: BTreeMap<Rat, i64>,
    /// An irrational factor, which is one monomial.
    pub unit: Option<Constant>,
}

pub(super) fn far_factorial() -> Error {
    too_large("the slope or the shift in a factorial", MAX_OFFSET)
}

/// `Gamma(x + count)/Gamma(x)` for `x = slope n + offset`.
pub(super) fn rising_factors(slope: i64, offset: &Rat, count: i64) -> Result<RatFun> {
    if count.abs() > MAX_OFFSET {
        return Err(far_factorial());
    }
    let factor = |k: i64| Poly::from_rats(&[offset + Rat::from(k), slope.into()]);
    let product = (count.min(0)..count.max(0)).fold(Poly::one(), |product, k| product * factor(k));
    if product.is_zero() {
        return Err(Error::unsupported("it has the factorial of a negative number"));
    }
    Ok(RatFun::from(product).pow(count.signum()))
}

/// The least n that is past the integer roots and poles of `f`, and at least 0.
pub(crate) fn past_roots(f: &RatFun) -> i64 {
    let roots = [f.num(), f.den()].into_iter().flat_map(Poly::integer_roots);
    roots.map(|root| root.saturating_add(1)).fold(0, i64::max)
}

impl Hyper {
    pub(super) fn exponential(base: Rat) -> Hyper {
        Hyper { base, rising: BTreeMap::new(), unit: None }
    }

    /// The base, if there is no other factor.
    pub fn as_exponential(&self) -> Option<&Rat> {
        (self.rising.is_empty() && self.unit.is_none()).then_some(&self.base)
    }

    /// The irrational factor, or 1.
    pub fn unit(&self) -> Constant {
        self.unit.clone().unwrap_or_else(|| 1.into())
    }

    /// The factor with another constant in the place of its own, taken apart into monomials.
    pub(super) fn with_constant(&self, constant: &Constant) -> Combination<Hyper, Rat> {
        let part = |(monomial, c): (Constant, Rat)| {
            let unit = monomial.as_rational().is_none().then_some(monomial);
            (Hyper { unit, ..self.clone() }, c)
        };
        constant.monomials().map(part).collect()
    }

    /// The product.
    pub(super) fn times(&self, other: &Hyper) -> Combination<Hyper, Rat> {
        let mut rising = self.rising.clone();
        for (start, exponent) in &other.rising {
            *rising.entry(start.clone()).or_default() += exponent;
        }
        rising.retain(|_, exponent| *exponent != 0);
        let unit = self.unit.clone().or_else(|| other.unit.clone());
        let product = Hyper { base: &self.base * &other.base, rising, unit };
        match (&self.unit, &other.unit) {
            (Some(a), Some(b)) => product.with_constant(&(a * b)),
            _ => Combination::single(product, Rat::one()),
        }
    }

    /// The reciprocal, if the constant is known not to be 0.
    pub(super) fn recip(&self) -> Result<Combination<Hyper, Rat>> {
        let rising =
            self.rising.iter().map(|(start, exponent)| (start.clone(), -exponent)).collect();
        let inverse = Hyper { base: self.base.recip(), rising, unit: None };
        Ok(inverse.with_constant(&self.unit().power(&(-1).into())?))
    }

    /// The value at `n + offset` over that at n.
    pub(super) fn shift(&self, offset: i64) -> Result<RatFun> {
        let factorials: f64 = self.rising.values().map(|exponent| exponent.abs() as f64).sum();
        let bits_per_step = self.base.num().log2() + self.base.den().log2() + 1000.0 * factorials;
        if bits_per_step * offset.abs() as f64 > MAX_SHIFT_BITS {
            return Err(too_large("the length in bits of a shifted power", MAX_SHIFT_BITS));
        }
        let power = if self.base.is_one() { Rat::one() } else { self.base.pow(offset) };
        self.rising.iter().try_fold(RatFun::constant(power), |product, (start, &exponent)| {
            Ok(product * rising_factors(1, start, offset)?.pow(exponent))
        })
    }

    /// The value at `n >= 0`, without the irrational factor.
    pub(super) fn value(&self, n: i64) -> Rat {
        let rising = |start: &Rat| {
            (start + Rat::from(n - 1)).binomial(n as u64) * Rat::from(Int::factorial(n as u64))
        };
        let times =
            |product: Rat, (start, &exponent): (&Rat, &i64)| product * rising(start).pow(exponent);
        self.rising.iter().fold(self.base.pow(n), times)
    }
}
