//! Series in rational powers of a variable and whole powers of its logarithm.

use crate::{Additive, Combination, PowerSeries, Ring};
use genfun_series::Rat;

/// `u^exponent log(1/u)^logs`.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct LogPower {
    /// The exponent of u.
    pub exponent: Rat,
    /// The exponent of the logarithm.
    pub logs: u32,
}

/// A log-Puiseux series: all terms whose exponent of u is below a precision.
///
/// Operations lower the precision as far as they must, so every term that is kept is right.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LogSeries<R> {
    terms: Combination<LogPower, R>,
    precision: Rat,
}

impl<R: Ring> LogSeries<R> {
    /// A power times a power series.
    pub fn new(start: &LogPower, series: &PowerSeries<R>) -> Self {
        let exponent = |k: usize| &start.exponent + Rat::from(k);
        let term = |(k, c): (usize, &R)| (LogPower { exponent: exponent(k), ..*start }, c.clone());
        let terms = series.coeffs().iter().enumerate().map(term).collect();
        LogSeries { terms, precision: exponent(series.coeffs().len()) }
    }

    /// The known terms, by the exponent of u and then by that of the logarithm.
    pub fn terms(&self) -> &Combination<LogPower, R> {
        &self.terms
    }

    /// The least exponent of u whose terms are not known.
    pub fn precision(&self) -> &Rat {
        &self.precision
    }

    /// No term has an exponent of u below this.
    fn least_exponent(&self) -> &Rat {
        self.terms.keys().next().map_or(&self.precision, |power| &power.exponent)
    }

    /// The product. Takes a product of coefficients for each pair of terms.
    pub fn times(&self, other: &Self) -> Self {
        let precision = (&self.precision + other.least_exponent())
            .min(&other.precision + self.least_exponent());
        let mut terms = Combination::default();
        for (first, a) in &self.terms {
            for (second, b) in &other.terms {
                let exponent = &first.exponent + &second.exponent;
                if exponent >= precision {
                    break;
                }
                terms.add_term(LogPower { exponent, logs: first.logs + second.logs }, a.times(b));
            }
        }
        LogSeries { terms, precision }
    }
}

impl<R: Ring> From<PowerSeries<R>> for LogSeries<R> {
    fn from(series: PowerSeries<R>) -> Self {
        LogSeries::new(&LogPower::default(), &series)
    }
}

impl<R: Ring> Additive for LogSeries<R> {
    fn plus(&self, other: &Self) -> Self {
        let precision = (&self.precision).min(&other.precision).clone();
        let mut terms = self.terms.plus(&other.terms);
        terms.retain(|power, _| power.exponent < precision);
        LogSeries { terms, precision }
    }

    fn negated(&self) -> Self {
        LogSeries { terms: self.terms.negated(), precision: self.precision.clone() }
    }

    /// Never, since the later terms are not known.
    fn is_written_zero(&self) -> bool {
        false
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{poly, seeded};
    use genfun_series::{Budget, Series};
    use rand::RngExt;

    /// `u^(shift/3) f(u)`, and the same as a Laurent series in `z = u^(1/3)`.
    fn twins(random: &mut rand_chacha::ChaCha8Rng) -> (LogSeries<Rat>, Series) {
        let (shift, len) = (random.random_range(-7..7), random.random_range(1..6));
        let f = PowerSeries::padded(poly(random, 6).coeffs(), len);
        let cube = Series::monomial(Rat::one(), 3);
        let twin = Series::from_prefix(f.coeffs()).compose(&cube, Budget::new(100, u64::MAX));
        let start = LogPower { exponent: Rat::new(shift, 3), logs: 0 };
        (LogSeries::new(&start, &f), twin.unwrap().shift(shift).unwrap())
    }

    #[test]
    fn terms_and_precisions_agree_with_laurent_series_in_a_root() {
        let budget = Budget::default();
        for mut random in seeded(200) {
            let [a, b, c] = [(); 3].map(|()| twins(&mut random));
            let found = a.0.minus(&b.0).times(&c.0);
            let expected = a.1.sub(&b.1, budget).mul(&c.1, budget).unwrap();
            assert_eq!(*found.precision(), Rat::new(expected.precision(), 3));
            let term = |(k, c)| (Rat::new(expected.valuation() + k as i64, 3), c);
            let terms = found.terms().iter().map(|(power, c)| (power.exponent.clone(), c.clone()));
            assert!(terms.eq(expected.poly().terms().map(term)));
        }
    }

    #[test]
    fn powers_of_the_logarithm_add_up() {
        let one = PowerSeries::padded(vec![Rat::one()], 2);
        let power = |logs| LogPower { exponent: Rat::zero(), logs };
        let [constant, log] = [0, 1].map(|logs| LogSeries::new(&power(logs), &one));
        let product = log.plus(&constant).times(&log.minus(&constant));
        assert_eq!(*product.terms(), [(power(2), 1.into()), (power(0), (-1).into())].into());
    }
}
