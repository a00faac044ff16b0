//! Rational functions in partial fractions at their integer poles.

use crate::{Budget, Poly, Rat, RatFun, Series, SeriesError};
use std::collections::BTreeMap;
use std::ops::{Add, Mul, Neg};

/// Poles further from 0 than this are not split off.
const FARTHEST_POLE: i64 = 1 << 40;

/// A polynomial, plus terms `c/(x - a)^m` with integer `a`, plus a proper fraction with no integer
/// pole.
///
/// The parts are unique. They are what integration in z and summation over n work on, and their
/// arithmetic needs no polynomial gcd while the last part is 0.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Fractions {
    poly: Poly,
    /// For each pole `a`, a polynomial in `1/(x - a)` without a constant term.
    poles: BTreeMap<i64, Poly>,
    rest: RatFun,
}

impl Fractions {
    /// A constant.
    pub fn constant(value: Rat) -> Fractions {
        Poly::constant(value).into()
    }

    /// The function 1.
    pub fn one() -> Fractions {
        Poly::one().into()
    }

    /// `(x - at)^exponent`.
    pub fn power(at: i64, exponent: i64) -> Fractions {
        match u64::try_from(exponent) {
            Ok(exponent) => Poly::from_small(&[-at, 1]).pow(exponent).into(),
            Err(_) => Fractions::pole(at, Poly::one().shift_up(exponent.unsigned_abs() as usize)),
        }
    }

    /// The terms of positive degree of a polynomial in `1/(x - at)`.
    pub fn pole(at: i64, part: Poly) -> Fractions {
        let mut result = Fractions::default();
        result.add_pole(at, part.slice(1..usize::MAX).shift_up(1));
        result
    }

    /// Splits a rational function. Fails if it has an integer pole too far out to work with.
    pub fn split(f: &RatFun) -> Result<Fractions, SeriesError> {
        let poles = f.den().integer_roots();
        if poles.iter().any(|at| at.abs() > FARTHEST_POLE) {
            return Err(SeriesError::Fixed("the size of a whole pole", FARTHEST_POLE as u64));
        }
        Fractions::split_at(f, poles)
    }

    /// Splits a rational function, and leaves the integer poles that are too far out in the rest.
    pub fn split_near(f: &RatFun) -> Result<Fractions, SeriesError> {
        let poles = f.den().integer_roots();
        Fractions::split_at(f, poles.into_iter().filter(|at| at.abs() <= FARTHEST_POLE))
    }

    /// Splits a rational function whose integer poles are among these points.
    fn split_at(
        f: &RatFun,
        points: impl IntoIterator<Item = i64>,
    ) -> Result<Fractions, SeriesError> {
        let (poly, num) = f.num().div_rem(f.den());
        let mut result = Fractions::from(poly);
        let (mut num, mut den) = (num, f.den().clone());
        for at in points {
            let linear = Poly::from_small(&[-at, 1]);
            let (order, cofactor) = den.remove_factor(&linear);
            if order == 0 {
                continue;
            }
            let local = crate::dense::quotient(
                &num.translate(at),
                &cofactor.translate(at),
                order,
                Budget::default(),
            )?;
            num = (num - local.translate(-at) * &cofactor).div_exact(&linear.pow(order as u64));
            den = cofactor;
            result.add_pole(at, local.reversed().shift_up(order - local.degree()));
        }
        result.rest = RatFun::new(num, den);
        Ok(result)
    }

    /// Adds a polynomial in `1/(x - at)` that has no constant term.
    pub fn add_pole(&mut self, at: i64, part: Poly) {
        let sum = self.poles.remove(&at).unwrap_or_default() + part;
        if !sum.is_zero() {
            self.poles.insert(at, sum);
        }
    }

    /// The function as one quotient.
    pub fn to_ratfun(&self) -> RatFun {
        let (mut num, mut den) = (self.poly.clone(), Poly::one());
        for (&at, part) in &self.poles {
            let power = Poly::from_small(&[-at, 1]).pow(part.degree() as u64);
            num = num * &power + part.reversed().translate(-at) * &den;
            den = den * power;
        }
        RatFun::coprime(num, den) + &self.rest
    }

    /// The polynomial part.
    pub fn poly(&self) -> &Poly {
        &self.poly
    }

    /// Each integer pole `a` in increasing order, with its part as a polynomial in `1/(x - a)`.
    pub fn poles(&self) -> impl DoubleEndedIterator<Item = (i64, &Poly)> {
        self.poles.iter().map(|(&at, part)| (at, part))
    }

    /// The proper fraction that has the other poles.
    pub fn rest(&self) -> &RatFun {
        &self.rest
    }

    /// [`Fractions::rest`] in this form.
    pub fn without_integer_poles(&self) -> Fractions {
        Fractions { rest: self.rest.clone(), ..Fractions::default() }
    }

    /// Whether this is 0.
    pub fn is_zero(&self) -> bool {
        self.poly.is_zero() && self.poles.is_empty() && self.rest.is_zero()
    }

    /// The value, if this is a constant.
    pub fn as_constant(&self) -> Option<Rat> {
        self.poly.as_constant().filter(|_| self.poles.is_empty() && self.rest.is_zero())
    }

    /// The number of stored coefficients.
    pub fn size(&self) -> usize {
        self.poly.length()
            + self.poles.values().map(Poly::degree).sum::<usize>()
            + self.rest.degree()
    }

    /// The bits of the largest number that is stored.
    pub fn height(&self) -> u64 {
        let parts = self.poles.values().chain([&self.poly]);
        parts.map(|p| p.height().max(p.den().bits())).fold(self.rest.height(), u64::max)
    }

    /// About how many operations on words a product takes.
    pub fn product_work(&self, other: &Fractions) -> usize {
        let words = 1 + (self.height() + other.height()) as usize / 64;
        let (size, other_size) = (self.size(), other.size());
        let is_poly = |f: &Fractions| f.size() == f.poly.length();
        let sparse =
            self.poly.term_count().min(other.poly.term_count()) <= crate::poly::SPARSE_TERMS;
        match (is_poly(self) && is_poly(other), sparse) {
            (true, true) => {
                size + other_size + self.poly.term_count() * other.poly.term_count() * words
            }
            (true, false) => (size + other_size) * words * 16,
            _ => (size * other_size).saturating_mul(words + size.min(other_size) / 8),
        }
    }

    /// The expansion at 0, with at least `budget.terms` terms from the power 0 on.
    pub fn series(&self, budget: Budget) -> Result<Series, SeriesError> {
        let mut sum = Series::from(self.poly.truncate(budget.terms)).truncate(budget.terms as i64);
        sum = sum.add(&Series::from_ratfun(&self.rest, budget)?, Budget::default());
        for (&at, part) in &self.poles {
            let below =
                Series::from(Poly::from_small(&[-at, 1])).pow(&part.degree().into(), budget)?;
            let above = Series::from(part.reversed().translate(-at));
            sum = sum.add(&above.div(&below, budget)?, Budget::default());
        }
        Ok(sum)
    }

    /// The value at a point, unless it is a pole.
    pub fn eval(&self, x: &Rat) -> Option<Rat> {
        let mut value = self.poly.eval(x) + self.rest.eval(x)?;
        for (&at, part) in &self.poles {
            value += part.eval(&Some(x - Rat::from(at)).filter(|d| !d.is_zero())?.recip());
        }
        Some(value)
    }

    /// The product with a number.
    pub fn scale(&self, factor: &Rat) -> Fractions {
        if factor.is_zero() {
            return Fractions::default();
        }
        let poles = self.poles().map(|(at, part)| (at, part.scale(factor))).collect();
        Fractions { poly: self.poly.scale(factor), poles, rest: self.rest.scale(factor) }
    }

    /// `f(x + offset)`.
    pub fn translate(&self, offset: i64) -> Fractions {
        let poles = self.poles().map(|(at, part)| (at - offset, part.clone())).collect();
        Fractions { poly: self.poly.translate(offset), poles, rest: self.rest.translate(offset) }
    }

    /// The derivative.
    pub fn derivative(&self) -> Fractions {
        let poles = self.poles().map(|(at, part)| (at, -part.derivative().shift_up(2))).collect();
        Fractions { poly: self.poly.derivative(), poles, rest: self.rest.derivative() }
    }

    /// The product with `1/(x - at)`, leaving `rest` aside.
    fn over_linear(&self, at: i64) -> Fractions {
        let (poly, value) = self.poly.div_rem(&Poly::from_small(&[-at, 1]));
        let mut result = Fractions::from(poly);
        let mut residue = value.coeff(0);
        for (pole, part) in self.poles() {
            if pole == at {
                result.add_pole(at, part.shift_up(1));
                continue;
            }
            // With u = 1/(x - pole) and d = at - pole, 1/(x - at) = u/(1 - d u).
            let (quotient, value) = part.div_rem(&Poly::from_small(&[1, pole - at]));
            result.add_pole(pole, quotient.shift_up(1));
            residue += value.coeff(0);
        }
        result.add_pole(at, Poly::constant(residue).shift_up(1));
        result
    }

    /// The product with a polynomial, leaving `rest` aside.
    fn times_poly(&self, factor: &Poly) -> Fractions {
        let mut result = Fractions::from(&self.poly * factor);
        for (at, part) in self.poles() {
            let linear = Poly::from_small(&[-at, 1]);
            let numerator = part.reversed().translate(-at) * factor;
            let (poly, remainder) = numerator.div_rem(&linear.pow(part.degree() as u64));
            let local = remainder.translate(at);
            result.poly += poly;
            result.add_pole(at, local.reversed().shift_up(part.degree() - local.degree()));
        }
        result
    }
}

impl From<Poly> for Fractions {
    fn from(poly: Poly) -> Fractions {
        Fractions { poly, ..Fractions::default() }
    }
}

impl Add for &Fractions {
    type Output = Fractions;
    fn add(self, other: &Fractions) -> Fractions {
        let (poly, rest) = (&self.poly + &other.poly, &self.rest + &other.rest);
        let mut sum = Fractions { poly, poles: self.poles.clone(), rest };
        other.poles().for_each(|(at, part)| sum.add_pole(at, part.clone()));
        sum
    }
}

impl Mul for &Fractions {
    type Output = Fractions;
    fn mul(self, other: &Fractions) -> Fractions {
        let (large, small) =
            if self.size() >= other.size() { (self, other) } else { (other, self) };
        if let Some(factor) = small.as_constant() {
            return large.scale(&factor);
        }
        if !(self.rest.is_zero() && other.rest.is_zero()) {
            let product = self.to_ratfun() * other.to_ratfun();
            let poles = self.poles.keys().chain(other.poles.keys()).copied();
            return Fractions::split_at(&product, poles).expect("there is no limit to reach");
        }
        let mut product =
            if small.poly.is_zero() { Fractions::default() } else { large.times_poly(&small.poly) };
        for (at, part) in small.poles() {
            let mut quotient = large.clone();
            for order in 1..part.length() {
                quotient = quotient.over_linear(at);
                product += quotient.scale(&part.coeff(order));
            }
        }
        product
    }
}

impl Neg for &Fractions {
    type Output = Fractions;
    fn neg(self) -> Fractions {
        self.scale(&(-1).into())
    }
}

crate::ring_ops!(Fractions);

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{dense, linear, seeded};
    use rand::RngExt;

    fn ratfun(random: &mut rand_chacha::ChaCha8Rng) -> RatFun {
        let mut den = if random.random() { Poly::one() } else { Poly::from_small(&[1, 1, 2]) };
        for _ in 0..random.random_range(0..5) {
            den = den * linear(&random.random_range(-2..3).into());
        }
        RatFun::new(dense(random, 5), den)
    }

    #[test]
    fn partial_fractions_follow_the_arithmetic_of_quotients() {
        let split = |f: &RatFun| Fractions::split(f).unwrap();
        let budget = Budget::default().with_terms(12);
        for mut random in seeded(60) {
            let (f, g) = (ratfun(&mut random), ratfun(&mut random));
            assert_eq!(split(&f).to_ratfun(), f);
            assert!(split(&f).rest().den().integer_roots().is_empty());
            assert_eq!(split(&f) * split(&g), split(&(&f * &g)));
            assert_eq!(split(&f) - split(&g), split(&(&f - &g)));
            assert_eq!(split(&f).derivative(), split(&f.derivative()));
            assert_eq!(split(&f).translate(3), split(&f.translate(3)));
            assert_eq!(split(&f).eval(&Rat::one()), f.eval(&Rat::one()));
            let series = [split(&f).series(budget), Series::from_ratfun(&f, budget)];
            let [found, expected] = series.map(|series| series.unwrap().coeffs(-4..8));
            assert_eq!(found, expected);
        }
    }

    #[test]
    fn a_far_pole_is_refused_but_one_that_was_moved_there_multiplies() {
        let pole = |at: i64| RatFun::from(linear(&at.into())).recip();
        let last = Fractions::split(&pole(FARTHEST_POLE)).unwrap();
        assert!(matches!(Fractions::split(&pole(FARTHEST_POLE + 1)), Err(SeriesError::Fixed(..))));
        let other = RatFun::from(Poly::from_small(&[1, 0, 1])).recip();
        let product = last.translate(-1) * Fractions::split(&other).unwrap();
        assert_eq!(product.to_ratfun(), pole(FARTHEST_POLE + 1) * other);
    }
}
