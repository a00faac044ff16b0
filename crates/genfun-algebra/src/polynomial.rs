//! Dense polynomials over any field. All algorithms are the classical, quadratic ones.

use crate::linear::subtract_multiple;
use crate::{Additive, Field, Result, Ring};
use genfun_series::SeriesError;
use itertools::{EitherOrBoth, Itertools};
use std::ops::{Add, Mul, Neg, Sub};

/// A polynomial whose last coefficient is not written as 0.
///
/// ```
/// use genfun_algebra::Polynomial;
/// use genfun_series::RatFun;
///
/// // y - z, as a polynomial in y.
/// let root = Polynomial::new(vec![-RatFun::x(), RatFun::one()]);
/// assert_eq!((&root * &root).squarefree_part(), Ok(root));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Polynomial<F>(Vec<F>);

impl<F> Default for Polynomial<F> {
    fn default() -> Self {
        Polynomial(Vec::new())
    }
}

impl<F: Ring> Polynomial<F> {
    /// From coefficients, lowest power first.
    pub fn new(mut coeffs: Vec<F>) -> Self {
        while coeffs.pop_if(|c| c.is_written_zero()).is_some() {}
        Polynomial(coeffs)
    }

    /// A constant.
    pub fn constant(value: F) -> Self {
        Polynomial::new(vec![value])
    }

    /// The coefficients, lowest power first.
    pub fn coeffs(&self) -> &[F] {
        &self.0
    }

    /// The highest power that is written, and 0 for the zero polynomial.
    pub fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    /// The product with a constant.
    pub fn scale(&self, factor: &F) -> Self {
        Polynomial::new(self.0.iter().map(|c| c.times(factor)).collect())
    }

    /// The product.
    pub fn times(&self, other: &Self) -> Self {
        let Some(any) = self.0.first() else { return Polynomial::default() };
        let zero = any.number(&0.into());
        let coefficient = |n: usize| {
            let skipped = n.saturating_sub(other.degree());
            let falling = other.0.iter().take(n + 1).rev();
            zero.plus_products(self.0[skipped..].iter().zip(falling))
        };
        Polynomial::new((0..=self.degree() + other.degree()).map(coefficient).collect())
    }

    /// The derivative.
    pub fn derivative(&self) -> Self {
        let terms = self.0.iter().enumerate().skip(1);
        Polynomial::new(terms.map(|(k, c)| c.scaled(&k.into())).collect())
    }
}

impl<F: Field> Polynomial<F> {
    /// The same polynomial, with a last coefficient that is certainly not 0.
    pub(crate) fn trimmed(&self) -> Result<Self> {
        let mut coeffs = self.coeffs();
        while let Some((last, rest)) = coeffs.split_last()
            && last.decide_zero()?
        {
            coeffs = rest;
        }
        Ok(Polynomial(coeffs.to_vec()))
    }

    /// The multiple whose leading coefficient is 1, or else 0.
    pub fn monic(&self) -> Result<Self> {
        let trimmed = self.trimmed()?;
        let Some(leading) = trimmed.0.last() else { return Ok(trimmed) };
        Ok(trimmed.scale(&leading.inverse()?))
    }

    /// The quotient and the remainder.
    pub fn div_rem(&self, divisor: &Self) -> Result<(Self, Self)> {
        let divisor = divisor.trimmed()?;
        let (leading, lower) = divisor.0.split_last().ok_or(SeriesError::DivisionByZero)?;
        let unit = leading.inverse()?;
        let (mut quotient, mut rest) = (Vec::new(), self.0.clone());
        while rest.len() > lower.len()
            && let Some(top) = rest.pop()
        {
            let factor = top.times(&unit);
            let shift = rest.len() - lower.len();
            subtract_multiple(&mut rest[shift..], lower, &factor);
            quotient.push(factor);
        }
        quotient.reverse();
        Ok((Polynomial::new(quotient), Polynomial::new(rest)))
    }

    /// The monic greatest common divisor, by Euclid's algorithm.
    pub fn gcd(&self, other: &Self) -> Result<Self> {
        let (mut a, mut b) = (self.monic()?, other.monic()?);
        while !b.is_written_zero() {
            let rest = a.div_rem(&b)?.1.monic()?;
            (a, b) = (b, rest);
        }
        Ok(a)
    }

    /// The monic polynomial with the same roots, each once. A characteristic other than 0 must
    /// exceed the degree.
    pub fn squarefree_part(&self) -> Result<Self> {
        let repeated = self.gcd(&self.derivative())?;
        if repeated.is_written_zero() {
            return Ok(repeated);
        }
        self.div_rem(&repeated)?.0.monic()
    }
}

impl<F: Ring> Additive for Polynomial<F> {
    fn plus(&self, other: &Self) -> Self {
        let sum = |pair: EitherOrBoth<&F>| match pair {
            EitherOrBoth::Both(a, b) => a.plus(b),
            EitherOrBoth::Left(c) | EitherOrBoth::Right(c) => c.clone(),
        };
        Polynomial::new(self.0.iter().zip_longest(&other.0).map(sum).collect())
    }

    fn negated(&self) -> Self {
        Polynomial(self.0.iter().map(F::negated).collect())
    }

    fn is_written_zero(&self) -> bool {
        self.0.is_empty()
    }
}

impl<F: Ring> Mul for &Polynomial<F> {
    type Output = Polynomial<F>;
    fn mul(self, other: Self) -> Polynomial<F> {
        self.times(other)
    }
}

impl<F: Ring> Add for &Polynomial<F> {
    type Output = Polynomial<F>;
    fn add(self, other: Self) -> Polynomial<F> {
        self.plus(other)
    }
}

impl<F: Ring> Sub for &Polynomial<F> {
    type Output = Polynomial<F>;
    fn sub(self, other: Self) -> Polynomial<F> {
        self.minus(other)
    }
}

impl<F: Ring> Neg for &Polynomial<F> {
    type Output = Polynomial<F>;
    fn neg(self) -> Polynomial<F> {
        self.negated()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Blurred, generic, poly, seeded};
    use genfun_series::Poly;

    #[test]
    fn arithmetic_agrees_with_the_rational_kernels() {
        for mut random in seeded(60) {
            let (a, b) = (poly(&mut random, 20), poly(&mut random, 15));
            assert_eq!(&generic(&a) * &generic(&b), generic(&(&a * &b)));
            assert_eq!(&generic(&a) - &generic(&b), generic(&(&a - &b)));
            assert_eq!(generic(&a).derivative(), generic(&a.derivative()));
            let (quotient, rest) = a.div_rem(&b);
            assert_eq!(generic(&a).div_rem(&generic(&b)), Ok((generic(&quotient), generic(&rest))));
        }
    }

    #[test]
    fn euclid_agrees_with_the_heuristic_gcd() {
        for mut random in seeded(60) {
            let [a, b, common] = [5, 5, 4].map(|degree| poly(&mut random, degree));
            let (a, b) = (a * common.pow(2), b * common);
            assert_eq!(generic(&a).gcd(&generic(&b)), generic(&a.gcd(&b)).monic());
            assert_eq!(generic(&a).squarefree_part(), generic(&a.squarefree_part()).monic());
        }
    }

    #[test]
    fn an_uncertain_leading_coefficient_is_refused() {
        let one = Blurred(Some(1.into()));
        let certain = Polynomial::new(vec![one.clone(), one.clone()]);
        let doubtful_top = Polynomial::new(vec![one.clone(), Blurred(None)]);
        let doubtful_root = Polynomial::new(vec![Blurred(None), one]);
        assert_eq!(certain.div_rem(&doubtful_top), Err(SeriesError::Undecided));
        assert!(certain.div_rem(&doubtful_root).is_ok());
        assert_eq!(certain.gcd(&doubtful_root), Err(SeriesError::Undecided));
        let zero = generic(&Poly::zero());
        assert_eq!(zero.div_rem(&zero), Err(SeriesError::DivisionByZero));
    }
}
