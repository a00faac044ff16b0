//! Sums of hypergeometric factors times harmonic sums, with real constants as coefficients.
//!
//! No two hypergeometric factors have a rational quotient, so they are linearly independent. The
//! form is unique but for relations among the constants.

use super::hyper::{Hyper, past_roots};
use super::too_large;
use genfun_algebra::Combination;
use genfun_analytic::Constant;
use genfun_expr::{Error, Result};
use genfun_polylog::Sequence;
use genfun_series::{Fractions, Rat, RatFun, Truth};
use std::collections::BTreeMap;

/// The most pairs of parts in a product.
const MAX_PAIRS: usize = 2000;
/// The most bits in the base of an exponential, and the largest exponent of a power.
const MAX_SIZE: u64 = 1 << 20;

/// A sequence from some n on.
#[derive(Clone, Debug, Default)]
pub(crate) struct Terms {
    parts: Combination<Hyper, Sequence>,
    /// The form gives the values from here on.
    pub from: i64,
}

impl From<Sequence> for Terms {
    fn from(sequence: Sequence) -> Terms {
        Terms::single(Hyper::exponential(Rat::one()), sequence)
    }
}

/// Whether a sum of constants times rational functions is 0. Over a common denominator it is a
/// polynomial, so it is 0 if it vanishes at more points than its degree.
fn vanishes_identically(terms: &[(Constant, &Fractions)]) -> Truth {
    if let [(unit, _)] = terms {
        return unit.zero_test();
    }
    let degree: usize = terms.iter().map(|(_, f)| f.to_ratfun().degree()).sum();
    let value_at = |n: i64| {
        let values = terms.iter().map(|(unit, f)| Some(unit.scale(&f.eval(&n.into())?)));
        values.reduce(|sum, value| Some(sum? + value?)).flatten()
    };
    Truth::all((0..).filter_map(value_at).take(degree + 1).map(|value| value.zero_test()))
}

impl Terms {
    pub(super) fn single(factor: Hyper, sequence: Sequence) -> Terms {
        Terms { from: sequence.valid_from(), parts: Combination::single(factor, sequence) }
    }

    /// A sequence times each of several factors.
    fn spread(factors: Combination<Hyper, Rat>, sequence: Sequence) -> Terms {
        let from = sequence.valid_from();
        let scaled = |c: &Rat| if c.is_one() { sequence.clone() } else { sequence.scale(c) };
        Terms { parts: factors.map(scaled), from }
    }

    pub fn constant(value: impl Into<Rat>) -> Terms {
        Sequence::constant(value.into()).into()
    }

    /// A constant that may be irrational.
    pub fn real(value: &Constant) -> Terms {
        let factors = Hyper::exponential(Rat::one()).with_constant(value);
        Terms::spread(factors, Sequence::constant(Rat::one()))
    }

    pub fn rational(f: &RatFun) -> Result<Terms> {
        Ok(Sequence::rational(f)?.into())
    }

    /// `base^n` for a base that is not 0.
    pub fn exponential(base: &Rat) -> Terms {
        let sign =
            if base.is_negative() { Sequence::sign() } else { Sequence::constant(Rat::one()) };
        Terms::single(Hyper::exponential(base.abs()), sign)
    }

    pub fn parts(&self) -> impl Iterator<Item = (&Hyper, &Sequence)> {
        self.parts.iter()
    }

    fn only_part(&self) -> Option<(&Hyper, &Sequence)> {
        self.parts().next().filter(|_| self.parts.len() == 1)
    }

    /// The sum taken apart as far as it goes.
    pub fn summands(&self) -> impl Iterator<Item = Terms> {
        self.parts().flat_map(|(factor, sequence)| {
            let summands = sequence.summands();
            summands.map(|summand| Terms::single(factor.clone(), summand).starting_at(self.from))
        })
    }

    pub fn starting_at(mut self, from: i64) -> Terms {
        self.from = self.from.max(from);
        self
    }

    /// Whether all constants are rational.
    pub fn is_rational(&self) -> bool {
        self.parts.keys().all(|factor| factor.unit.is_none())
    }

    /// Whether the sequence is 0 from its start on. If it is not, it is not 0 for infinitely many
    /// n.
    pub fn zero_test(&self) -> Truth {
        let mut coefficients = BTreeMap::<_, Vec<(Constant, &Fractions)>>::new();
        for (factor, sequence) in self.parts() {
            for (summand, f) in sequence.terms() {
                let independent = (&factor.base, &factor.rising, summand);
                coefficients.entry(independent).or_default().push((factor.unit(), f));
            }
        }
        Truth::all(coefficients.values().map(|terms| vanishes_identically(terms)))
    }

    /// The harmonic sums, if they have no other factor.
    pub fn as_sequence(&self) -> Option<Sequence> {
        let sequence = match self.only_part() {
            Some((factor, sequence)) if factor.as_exponential()?.is_one() => sequence.clone(),
            _ if self.parts.is_empty() => Sequence::default(),
            _ => return None,
        };
        Some(sequence.starting_at(self.from))
    }

    pub fn as_rational(&self) -> Option<RatFun> {
        self.as_sequence()?.as_rational()
    }

    /// The term at n over that at `n - 1`, if it is rational, and an n from which no term is 0.
    pub fn ratio(&self) -> Option<(RatFun, i64)> {
        let (factor, sequence) = self.only_part().filter(|_| self.is_rational())?;
        let (f, sign) = match sequence.as_rational() {
            Some(f) => (f, 1),
            None => (sequence.times(&Sequence::sign()).ok()?.as_rational()?, -1),
        };
        let ratio = &f / f.translate(-1) / factor.shift(-1).ok()?;
        Some((ratio.scale(&sign.into()), past_roots(&f).max(self.from)))
    }

    /// The value of the form at `n >= 0`.
    pub fn real_value(&self, n: i64) -> Result<Constant> {
        self.parts().try_fold(Constant::default(), |sum, (factor, sequence)| {
            Ok(sum + factor.unit().scale(&(factor.value(n) * sequence.value(n)?)))
        })
    }

    /// The value of the form at `n >= 0`, which must be rational.
    pub fn value(&self, n: i64) -> Result<Rat> {
        self.real_value(n)?
            .as_rational()
            .ok_or_else(|| Error::unsupported("its terms are not rational"))
    }

    pub fn scale(&self, factor: impl Into<Rat>) -> Terms {
        let factor = factor.into();
        Terms { parts: self.parts.map(|sequence| sequence.scale(&factor)), from: self.from }
    }

    pub fn plus(mut self, other: &Terms) -> Terms {
        self.parts.extend(other.parts.clone());
        self.starting_at(other.from)
    }

    pub fn times(&self, other: &Terms) -> Result<Terms> {
        let has_long_base = self.parts.keys().any(|factor| factor.base.bits() > MAX_SIZE);
        if self.parts.len() * other.parts.len() > MAX_PAIRS {
            return Err(too_large(
                "the number of pairs of parts in a product of formulas",
                MAX_PAIRS,
            ));
        } else if has_long_base {
            return Err(too_large("an exponent, or the length in bits of a base,", MAX_SIZE));
        }
        let mut product = Terms::default().starting_at(self.from.max(other.from));
        for (a, r) in self.parts() {
            for (b, s) in other.parts() {
                let term = Terms::spread(a.times(b), r.times(s)?);
                product.parts.extend(term.parts);
                product.from = product.from.max(term.from);
            }
        }
        Ok(product)
    }

    pub fn pow(&self, exponent: i64) -> Result<Terms> {
        let base = match self.only_part() {
            _ if exponent.unsigned_abs() > MAX_SIZE => {
                return Err(too_large("an exponent, or the length in bits of a base,", MAX_SIZE));
            }
            _ if exponent >= 0 => self.clone(),
            Some((factor, sequence)) => Terms::spread(factor.recip()?, sequence.reciprocal()?),
            None => return Err(Error::unsupported("it divides by 0 or by a sum of unlike terms")),
        };
        let power =
            genfun_series::power(&base, exponent.unsigned_abs(), Terms::constant(1), Terms::times)?;
        Ok(power.starting_at(self.from))
    }

    /// The sequence at `n + offset`.
    pub fn shift(&self, offset: i64) -> Result<Terms> {
        let mut shifted = Terms::default().starting_at(self.from.saturating_sub(offset));
        for (factor, sequence) in self.parts() {
            let ratio = Sequence::rational(&factor.shift(offset)?)?;
            shifted = shifted
                .plus(&Terms::single(factor.clone(), sequence.shift(offset)?.times(&ratio)?));
        }
        Ok(shifted)
    }

    /// A sequence whose differences are this one, if it has only harmonic sums and constants.
    pub fn primitive(&self) -> Result<Option<Terms>> {
        if self.parts.keys().any(|factor| !factor.base.is_one() || !factor.rising.is_empty()) {
            return Ok(None);
        }
        let sums =
            |sequence: Sequence| sequence.starting_at(self.from).partial_sums(|_| Ok(Rat::zero()));
        let mut primitive = Terms::from(sums(Sequence::default())?);
        for (factor, sequence) in self.parts() {
            primitive = primitive.plus(&Terms::single(factor.clone(), sums(sequence.clone())?));
        }
        Ok(Some(primitive))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use genfun_series::{Elementary, Poly};

    fn n_plus(offset: i64) -> Terms {
        Terms::rational(&Poly::from_small(&[offset, 1]).into()).unwrap()
    }

    fn samples() -> Vec<Terms> {
        let harmonic = Terms::from(Sequence::harmonic(&[1]).unwrap());
        let root = Terms::real(&Constant::from(2).power(&Rat::new(1, 2).into()).unwrap());
        let factorial = Terms::gamma(2, &Rat::one()).unwrap();
        let mixed = root.times(&n_plus(3)).unwrap().plus(&Terms::real(&Constant::pi()));
        vec![harmonic, root, factorial, mixed, Terms::exponential(&Rat::new(-2, 3))]
    }

    #[test]
    fn operations_commute_with_taking_values() {
        let at = |terms: &Terms, n: i64| terms.real_value(n).unwrap();
        for (a, b) in itertools::iproduct!(&samples(), &samples()) {
            assert_eq!(at(&a.times(b).unwrap(), 5), at(a, 5) * at(b, 5));
            assert_eq!(at(&a.clone().plus(b), 5), at(a, 5) + at(b, 5));
            assert_eq!(at(&a.shift(-2).unwrap(), 7), at(a, 5));
        }
    }

    #[test]
    fn a_hidden_zero_is_never_found_to_differ_from_zero() {
        let of_one = |function| Constant::from(1).elementary(function).unwrap();
        let (sine, cosine) = (of_one(Elementary::Sin), of_one(Elementary::Cos));
        let hidden = Terms::real(&(&sine * &sine + &cosine * &cosine - Constant::from(1)));
        let product = hidden.times(&n_plus(0)).unwrap();
        assert!(!product.zero_test().is_no());
        assert!(product.plus(&Terms::constant(Rat::from(10).pow(-400))).zero_test().is_no());
    }

    #[test]
    fn constants_that_cancel_at_one_point_only_are_not_zero() {
        let pi_times = |terms: Terms| terms.times(&Terms::real(&Constant::pi())).unwrap();
        assert!(pi_times(n_plus(0)).plus(&n_plus(0)).zero_test().is_no());
        assert!(pi_times(n_plus(2)).plus(&pi_times(n_plus(2)).scale(-1)).zero_test().is_yes());
    }
}
