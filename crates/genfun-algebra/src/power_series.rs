//! Truncated power series over any ring. Each operation takes a quadratic number of products.

use crate::{Additive, Field, Result, Ring};
use genfun_series::{Poly, Rat};

/// The first coefficients of a power series, of which there is at least one.
///
/// A ring need not hold the exponential or a root of the constant term, so the functions leave
/// that factor to the caller.
///
/// ```
/// use genfun_algebra::PowerSeries;
/// use genfun_series::Rat;
///
/// // sqrt(2 + 2u) = sqrt(2) (1 + u/2 - u^2/8 + ...)
/// let f = PowerSeries::padded(vec![Rat::from(2), Rat::from(2)], 3);
/// let root = f.relative_power(&Rat::new(1, 2)).unwrap();
/// assert_eq!(root.coeffs(), [Rat::one(), Rat::new(1, 2), Rat::new(-1, 8)]);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PowerSeries<R>(Vec<R>);

/// `start` plus the next coefficient of `f y`, less the part that the next one of `y` adds.
fn plus_earlier<R: Ring>(start: &R, f: &[R], y: &[R]) -> R {
    start.plus_products(f[1..].iter().zip(y.iter().rev()))
}

impl<R: Ring> PowerSeries<R> {
    /// From coefficients, lowest power first. Panics if there is none.
    pub fn new(coeffs: Vec<R>) -> Self {
        assert!(!coeffs.is_empty(), "a power series has a constant term");
        PowerSeries(coeffs)
    }

    /// The first `len` coefficients of a polynomial. Panics if there is none.
    pub fn padded(mut coeffs: Vec<R>, len: usize) -> Self {
        let zero = coeffs[0].number(&Rat::zero());
        coeffs.resize(len, zero);
        PowerSeries::new(coeffs)
    }

    /// The coefficients, lowest power first.
    pub fn coeffs(&self) -> &[R] {
        &self.0
    }

    /// The first coefficient.
    pub fn constant_term(&self) -> &R {
        &self.0[0]
    }

    /// The same series with another constant term.
    pub fn with_constant_term(mut self, value: R) -> Self {
        self.0[0] = value;
        self
    }

    /// Applies a function to each coefficient.
    pub fn map<S>(&self, f: impl FnMut(&R) -> S) -> PowerSeries<S> {
        PowerSeries(self.0.iter().map(f).collect())
    }

    /// The product with a constant.
    pub fn scale(&self, factor: &R) -> Self {
        self.map(|c| c.times(factor))
    }

    /// The value of a polynomial at this series.
    pub fn put_into(&self, poly: &Poly) -> Self {
        let horner = |sum: Self, c: &Rat| sum.times(self).plus(&self.number(c));
        poly.coeffs().iter().rev().fold(self.number(&Rat::zero()), horner)
    }

    fn integer(&self, value: i32) -> R {
        self.constant_term().number(&value.into())
    }

    /// `u f'(u)`.
    fn slope(&self) -> Self {
        PowerSeries(self.0.iter().enumerate().map(|(k, c)| c.scaled(&k.into())).collect())
    }

    /// `exp(f - f(0))`, from `y' = f' y`.
    pub fn relative_exp(&self) -> Self {
        let (slope, zero) = (self.slope().0, self.integer(0));
        let mut y = vec![self.integer(1)];
        for n in 1..self.0.len() {
            y.push(plus_earlier(&zero, &slope, &y).scaled(&Rat::new(1, n)));
        }
        PowerSeries(y)
    }

    /// The cosine and the sine of `f - f(0)`, from `c' = -f' s` and `s' = f' c`.
    pub fn relative_cos_sin(&self) -> (Self, Self) {
        let (slope, zero) = (self.slope().0, self.integer(0));
        let (mut cos, mut sin) = (vec![self.integer(1)], vec![zero.clone()]);
        for n in 1..self.0.len() {
            let next_cos = plus_earlier(&zero, &slope, &sin).scaled(&Rat::new(-1, n));
            sin.push(plus_earlier(&zero, &slope, &cos).scaled(&Rat::new(1, n)));
            cos.push(next_cos);
        }
        (PowerSeries(cos), PowerSeries(sin))
    }
}

impl<F: Field> PowerSeries<F> {
    /// The quotient by a series whose constant term is certainly not 0.
    pub fn over(&self, divisor: &Self) -> Result<Self> {
        let unit = divisor.constant_term().inverse()?;
        let weights = divisor.scale(&unit.negated()).0;
        let mut quotient = Vec::new();
        for c in self.0.iter().take(weights.len()) {
            quotient.push(plus_earlier(&c.times(&unit), &weights, &quotient));
        }
        Ok(PowerSeries(quotient))
    }

    /// `log(f/f(0))`, as the integral of `f'/f`.
    pub fn relative_log(&self) -> Result<Self> {
        let slope = self.slope().over(self)?;
        let higher = (1..slope.0.len()).map(|k| slope.0[k].scaled(&Rat::new(1, k)));
        Ok(PowerSeries(std::iter::once(self.integer(0)).chain(higher).collect()))
    }

    /// `(f/f(0))^exponent`.
    pub fn relative_power(&self, exponent: &Rat) -> Result<Self> {
        Ok(self.relative_log()?.scaled(exponent).relative_exp())
    }
}

/// A result has as many coefficients as the shorter operand.
impl<R: Ring> Additive for PowerSeries<R> {
    fn plus(&self, other: &Self) -> Self {
        PowerSeries(self.0.iter().zip(&other.0).map(|(a, b)| a.plus(b)).collect())
    }

    fn negated(&self) -> Self {
        self.map(R::negated)
    }

    /// Never, since the later coefficients are not known.
    fn is_written_zero(&self) -> bool {
        false
    }
}

impl<R: Ring> Ring for PowerSeries<R> {
    fn number(&self, value: &Rat) -> Self {
        PowerSeries::padded(vec![self.constant_term().number(value)], self.0.len())
    }

    fn times(&self, other: &Self) -> Self {
        let (len, zero) = (self.0.len().min(other.0.len()), self.integer(0));
        let coefficient = |n| zero.plus_products(self.0.iter().zip(other.0[..=n].iter().rev()));
        PowerSeries((0..len).map(coefficient).collect())
    }

    fn scaled(&self, factor: &Rat) -> Self {
        self.map(|c| c.scaled(factor))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::NumberField;
    use crate::testing::{Blurred, poly, seeded};
    use genfun_series::{Budget, Elementary, Series, SeriesError};

    const LEN: usize = 12;

    fn generic(series: &Series) -> PowerSeries<Rat> {
        PowerSeries::new(series.coeffs(0..LEN as i64))
    }

    #[test]
    fn functions_agree_with_the_rational_kernels() {
        let budget = Budget::default().with_terms(LEN);
        for mut random in seeded(30) {
            let small = Series::from(poly(&mut random, 15).shift_up(1));
            let unit = small.add(&Series::one(), budget);
            let of = |function, f: &Series| generic(&f.apply(function, budget).unwrap());
            let (shifted, scaled) = (generic(&unit), generic(&unit).scaled(&Rat::new(-2, 3)));
            assert_eq!(shifted.relative_exp(), of(Elementary::Exp, &small));
            let expected = (of(Elementary::Cos, &small), of(Elementary::Sin, &small));
            assert_eq!(shifted.relative_cos_sin(), expected);
            assert_eq!(scaled.relative_log(), Ok(of(Elementary::Log, &unit)));
            let power = unit.pow(&Rat::new(-5, 3), budget).unwrap();
            assert_eq!(scaled.relative_power(&Rat::new(-5, 3)), Ok(generic(&power)));
            let quotient = small.div(&unit, budget).unwrap();
            assert_eq!(generic(&small).over(&shifted), Ok(generic(&quotient)));
            let outer = poly(&mut random, 4);
            let composed = Series::from(outer.clone()).compose(&unit, budget).unwrap();
            assert_eq!(shifted.put_into(&outer), generic(&composed));
        }
    }

    #[test]
    fn binet_gives_the_fibonacci_numbers() {
        let field = NumberField::new(Poly::from_small(&[-1, -1, 1]));
        let one = field.element(&Poly::one());
        let (golden, conjugate) =
            (field.element(&Poly::x()), field.element(&-Poly::x()).plus(&one));
        let geometric = |ratio: &crate::Algebraic| {
            let below = PowerSeries::padded(vec![one.clone(), ratio.negated()], 8);
            below.number(&Rat::one()).over(&below).unwrap()
        };
        let unit = golden.minus(&conjugate).inverse().unwrap();
        let series = geometric(&golden).minus(&geometric(&conjugate)).scale(&unit);
        let expected = [0, 1, 1, 2, 3, 5, 8, 13].map(|value| one.number(&value.into()));
        assert_eq!(series.coeffs(), expected);
    }

    #[test]
    fn a_divisor_is_refused_unless_it_certainly_starts_with_a_unit() {
        let log = |start| PowerSeries::padded(vec![Blurred(start)], 2).relative_log();
        assert_eq!(log(None), Err(SeriesError::Undecided));
        assert_eq!(log(Some(Rat::zero())), Err(SeriesError::DivisionByZero));
    }
}
