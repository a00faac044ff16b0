//! Rational functions of one variable.

use crate::{Poly, Rat};
use std::ops::{Add, Div, Mul, Neg};

/// A quotient of coprime polynomials whose denominator is primitive.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct RatFun {
    num: Poly,
    den: Poly,
}

impl RatFun {
    /// The quotient `num/den`, whose denominator must not be zero.
    pub fn new(num: Poly, den: Poly) -> RatFun {
        let common = num.gcd(&den);
        RatFun::coprime(cancel(&num, &common), cancel(&den, &common))
    }

    pub(crate) fn coprime(num: Poly, den: Poly) -> RatFun {
        assert!(!den.is_zero(), "zero denominator");
        let primitive = den.primitive();
        RatFun { num: num.scale(&(primitive.leading() / den.leading())), den: primitive }
    }

    /// The function 0.
    pub fn zero() -> RatFun {
        Poly::zero().into()
    }

    /// The function 1.
    pub fn one() -> RatFun {
        Poly::one().into()
    }

    /// The variable.
    pub fn x() -> RatFun {
        Poly::x().into()
    }

    /// A constant.
    pub fn constant(value: Rat) -> RatFun {
        Poly::constant(value).into()
    }

    /// The numerator.
    pub fn num(&self) -> &Poly {
        &self.num
    }

    /// The denominator.
    pub fn den(&self) -> &Poly {
        &self.den
    }

    /// Whether this is 0.
    pub fn is_zero(&self) -> bool {
        self.num.is_zero()
    }

    /// The polynomial, if this is one.
    pub fn as_poly(&self) -> Option<&Poly> {
        (self.den.degree() == 0).then_some(&self.num)
    }

    /// The value, if this is a constant.
    pub fn as_constant(&self) -> Option<Rat> {
        self.as_poly()?.as_constant()
    }

    /// The larger degree of numerator and denominator.
    pub fn degree(&self) -> usize {
        self.num.degree().max(self.den.degree())
    }

    /// The bits of the largest number that is stored.
    pub fn height(&self) -> u64 {
        self.num.height().max(self.num.den().bits()).max(self.den.height())
    }

    /// The order of the zero at 0, negative for a pole.
    pub fn valuation(&self) -> i64 {
        self.num.valuation() as i64 - self.den.valuation() as i64
    }

    /// The value at a point, unless it is a pole.
    pub fn eval(&self, x: &Rat) -> Option<Rat> {
        Some(self.den.eval(x)).filter(|den| !den.is_zero()).map(|den| self.num.eval(x) / den)
    }

    /// The product with a number.
    pub fn scale(&self, factor: &Rat) -> RatFun {
        if factor.is_zero() {
            RatFun::zero()
        } else {
            RatFun { num: self.num.scale(factor), den: self.den.clone() }
        }
    }

    /// The reciprocal of a function other than 0.
    pub fn recip(&self) -> RatFun {
        RatFun::coprime(self.den.clone(), self.num.clone())
    }

    /// An integer power. The caller checks its size, and that 0 is not inverted.
    pub fn pow(&self, exponent: i64) -> RatFun {
        let size = exponent.unsigned_abs();
        let power = RatFun { num: self.num.pow(size), den: self.den.pow(size) };
        if exponent < 0 { power.recip() } else { power }
    }

    /// The derivative.
    pub fn derivative(&self) -> RatFun {
        let slope = self.den.derivative();
        let common = self.den.gcd(&slope);
        let distinct = cancel(&self.den, &common);
        let num = self.num.derivative() * &distinct - &self.num * cancel(&slope, &common);
        RatFun::coprime(num, &self.den * distinct)
    }

    /// `f(x + offset)`.
    pub fn translate(&self, offset: i64) -> RatFun {
        RatFun { num: self.num.translate(offset), den: self.den.translate(offset) }
    }

    /// `f(factor x)`, for a factor other than 0.
    pub fn dilate(&self, factor: &Rat) -> RatFun {
        RatFun::coprime(self.num.dilate(factor), self.den.dilate(factor))
    }

    /// `f(inner)`, unless `inner` is a constant and a pole.
    pub fn compose(&self, inner: &RatFun) -> Option<RatFun> {
        let homogeneous = |p: &Poly| {
            let (mut sum, mut scale) = (Poly::zero(), Poly::one());
            for k in (0..=self.degree()).rev() {
                sum = sum * &inner.num + scale.scale(&p.coeff(k));
                scale = scale * &inner.den;
            }
            sum
        };
        let den = homogeneous(&self.den);
        (!den.is_zero()).then(|| RatFun::new(homogeneous(&self.num), den))
    }

    /// Writes a proper fraction as `g' + h`, where `h` has simple poles only (Hermite's reduction).
    pub fn hermite(&self) -> (RatFun, RatFun) {
        let (mut integrated, mut rest) = (RatFun::zero(), self.clone());
        while let Some((v, m)) = rest.den.squarefree_factors().pop().filter(|(_, m)| *m > 1) {
            let lower = v.pow(m as u64 - 1);
            let cofactor = rest.den.div_exact(&(&lower * &v)) * v.derivative();
            let inverse = cofactor.inverse_mod(&v).expect("squarefree factors are coprime");
            let top = (&rest.num * inverse).div_rem(&v).1.scale(&Rat::new(-1, m - 1));
            let step = RatFun::new(top, lower);
            rest -= step.derivative();
            integrated += step;
        }
        (integrated, rest)
    }
}

fn cancel(p: &Poly, common: &Poly) -> Poly {
    if common.degree() == 0 { p.clone() } else { p.div_exact(common) }
}

impl Default for RatFun {
    fn default() -> RatFun {
        RatFun::zero()
    }
}

impl From<Poly> for RatFun {
    fn from(num: Poly) -> RatFun {
        RatFun { num, den: Poly::one() }
    }
}

impl Add for &RatFun {
    type Output = RatFun;
    fn add(self, other: &RatFun) -> RatFun {
        if self.is_zero() || other.is_zero() {
            return if self.is_zero() { other } else { self }.clone();
        }
        if self.den == other.den {
            return RatFun::new(&self.num + &other.num, self.den.clone());
        }
        let shared = self.den.gcd(&other.den);
        let cofactor = cancel(&self.den, &shared);
        let num = &self.num * cancel(&other.den, &shared) + &other.num * &cofactor;
        let common = num.gcd(&shared);
        RatFun { num: cancel(&num, &common), den: cofactor * cancel(&other.den, &common) }
    }
}

impl Mul for &RatFun {
    type Output = RatFun;
    fn mul(self, other: &RatFun) -> RatFun {
        let (g, h) = (self.num.gcd(&other.den), other.num.gcd(&self.den));
        RatFun {
            num: cancel(&self.num, &g) * cancel(&other.num, &h),
            den: cancel(&self.den, &h) * cancel(&other.den, &g),
        }
    }
}

impl Div for &RatFun {
    type Output = RatFun;
    fn div(self, other: &RatFun) -> RatFun {
        Mul::mul(self, other.recip())
    }
}

impl Neg for &RatFun {
    type Output = RatFun;
    fn neg(self) -> RatFun {
        RatFun { num: -&self.num, den: self.den.clone() }
    }
}

crate::ring_ops!(RatFun);
crate::forward_ops!(RatFun: Div div);

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{dense, seeded};

    #[test]
    fn arithmetic_commutes_with_evaluation_and_keeps_lowest_terms() {
        let x = Rat::new(101, 103);
        for mut random in seeded(30) {
            let [a, b, c, shared] = [3, 2, 2, 2].map(|degree| dense(&mut random, degree));
            let (f, g) = (RatFun::new(a, &b * &shared), RatFun::new(b, c * shared));
            let (u, v) = (f.eval(&x).unwrap(), g.eval(&x).unwrap());
            let composed = (f.compose(&g).unwrap(), f.eval(&v).unwrap());
            for (h, value) in [(&f + &g, &u + &v), (&f * &g, &u * &v), (&f / &g, &u / &v), composed]
            {
                assert_eq!((h.eval(&x), h.num.gcd(&h.den)), (Some(value), Poly::one()));
            }
        }
    }

    #[test]
    fn hermite_recovers_the_parts_that_were_put_in() {
        for mut random in seeded(20) {
            let [a, b, p, q] = [4, 2, 2, 1].map(|degree| dense(&mut random, degree));
            let integrated = RatFun::new(a, p.pow(3) * &q);
            let simple =
                RatFun::new(b.div_rem(&(&p * &q).squarefree_part()).1, (p * q).squarefree_part());
            assert_eq!((integrated.derivative() + &simple).hermite(), (integrated, simple));
        }
    }
}
