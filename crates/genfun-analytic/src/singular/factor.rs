//! A factor that is analytic beyond the dominant singularities, which intervals show.

use crate::numeric::{Ball, Complex};
use genfun_series::{Elementary, Int, Poly, Rat, RatFun};

/// The most squares that a disc is covered with.
const MAX_SQUARES: usize = 3000;
/// The bits with which a disc is tested.
const COARSE: u64 = 48;
/// The most terms of a polylogarithm's series.
const MAX_TERMS: f64 = 50_000.0;

/// A function in which every root and logarithm is on its principal branch.
pub enum Analytic {
    /// A rational function.
    Rational(RatFun),
    /// A sum.
    Sum(Vec<Analytic>),
    /// A product.
    Product(Vec<Analytic>),
    /// A power.
    Power(Box<Analytic>, Rat),
    /// An elementary function.
    Apply(Elementary, Box<Analytic>),
    /// The classical polylogarithm of an order.
    Polylog(u32, Box<Analytic>),
}

/// The first terms of a power series.
#[derive(Clone)]
pub(super) struct Jet(pub Vec<Complex>);

impl Jet {
    fn constant(&self, value: Complex) -> Jet {
        Jet(std::iter::once(value).chain(self.0[1..].iter().map(|c| c.like(0))).collect())
    }

    fn number(&self, value: impl Into<Rat>) -> Jet {
        self.constant(self.0[0].like(value))
    }

    fn add(&self, other: &Jet) -> Jet {
        Jet(self.0.iter().zip(&other.0).map(|(a, b)| a + b).collect())
    }

    pub fn mul(&self, other: &Jet) -> Jet {
        Jet((0..self.0.len())
            .map(|n| {
                (1..=n).fold(&self.0[0] * &other.0[n], |sum, k| sum + &self.0[k] * &other.0[n - k])
            })
            .collect())
    }

    fn scale(&self, factor: impl Into<Rat>) -> Jet {
        self.mul(&self.number(factor))
    }

    fn turned(&self) -> Jet {
        Jet(self.0.iter().map(Complex::turned).collect())
    }

    pub fn polynomial(&self, p: &Poly) -> Jet {
        p.coeffs()
            .into_iter()
            .rev()
            .fold(self.number(0), |sum, c| sum.mul(self).add(&self.number(c)))
    }

    /// The power series with these coefficients at the terms after the first, times `unit`.
    fn around(&self, unit: &Complex, coefficient: impl Fn(u64) -> Rat) -> Jet {
        let small = Jet(self
            .0
            .iter()
            .enumerate()
            .map(|(k, c)| if k == 0 { c.like(0) } else { c * unit })
            .collect());
        (0..self.0.len() as u64)
            .rev()
            .fold(self.number(0), |sum, k| sum.mul(&small).add(&self.number(coefficient(k))))
    }

    fn exp(&self) -> Jet {
        self.around(&self.0[0].like(1), |k| Rat::new(1, Int::factorial(k)))
            .mul(&self.constant(self.0[0].exp()))
    }

    /// The principal logarithm, if the value keeps off the negative axis.
    fn log(&self) -> Option<Jet> {
        let value = Some(&self.0[0]).filter(|value| {
            value.im.is_nonzero() || value.re.sign().is_some_and(|sign| sign.is_gt())
        })?;
        Some(
            self.around(&(value.like(1) / value), |k| {
                if k == 0 { Rat::zero() } else { Rat::sign_power(k as i64 + 1) / Rat::from(k) }
            })
            .add(&self.constant(value.log())),
        )
    }

    pub fn pow(&self, exponent: &Rat) -> Option<Jet> {
        let Some(count) = exponent.to_i64() else {
            return Some(self.log()?.scale(exponent.clone()).exp());
        };
        let unit = (count < 0).then(|| self.0[0].like(1) / &self.0[0]);
        let base = unit.map_or_else(
            || self.clone(),
            |unit| self.around(&unit, |k| Rat::sign_power(k as i64)).mul(&self.constant(unit)),
        );
        genfun_series::power(&base, count.unsigned_abs(), self.number(1), |a, b| {
            Some(a.mul(b)).filter(Jet::is_finite).ok_or(())
        })
        .ok()
        .filter(Jet::is_finite)
    }

    fn is_finite(&self) -> bool {
        self.0.iter().all(|c| c.magnitude() < 1e6)
    }

    fn apply(&self, function: Elementary) -> Option<Jet> {
        use Elementary::*;
        let (one, half) = (self.number(1), Rat::new(1, 2));
        let on_other_axis = |function| Some(self.turned().apply(function)?.turned().scale(-1));
        match function {
            Exp => Some(self.exp()),
            Log => self.log(),
            Sinh | Cosh => Some(
                self.exp()
                    .add(&self.scale(-1).exp().scale(if function == Sinh { -1 } else { 1 }))
                    .scale(half),
            ),
            Tanh => Some(one.add(&self.scale(2).exp().add(&one).pow(&(-1).into())?.scale(-2))),
            Arsinh => self.add(&one.add(&self.mul(self)).pow(&half)?).log(),
            Artanh => Some(
                one.add(self).log()?.add(&one.add(&self.scale(-1)).log()?.scale(-1)).scale(half),
            ),
            Cos => self.turned().apply(Cosh),
            Sin => on_other_axis(Sinh),
            Tan => on_other_axis(Tanh),
            Arcsin => on_other_axis(Arsinh),
            Arctan => on_other_axis(Artanh),
            Lambert => None,
        }
    }

    /// The polylogarithm by its series, inside the unit circle.
    fn polylog(&self, order: u32) -> Option<Jet> {
        let size = Some(self.0[0].norm().magnitude() / 2.0).filter(|size| *size < 0.0)?;
        if self.0.len() == 1 && self.0[0].re.precision() == COARSE {
            return Some(
                self.constant(self.0[0].like(0).widened(size - (1.0 - size.exp2()).log2())),
            );
        }
        // On the circle |u| = radius the argument stays below 2^(size/2), which bounds the tail's terms.
        let spread = self.0[1..].iter().map(Complex::magnitude).fold(0.0, f64::max) + 1.0;
        let radius = (((size / 2.0).exp2() - size.exp2()).log2() - spread).max(-1e3);
        let tail = |count: f64, k: usize| {
            count * size.max(-1e3) / 2.0 - (1.0 - (size / 2.0).exp2()).log2() - radius * k as f64
        };
        let count = Some(
            (tail(0.0, self.0.len()) + self.0[0].re.precision() as f64) / (-size / 2.0).min(500.0),
        )
        .filter(|count| *count < MAX_TERMS)?
        .ceil();
        let sum = (1..=count as i64).rev().fold(self.number(0), |sum, k| {
            sum.add(&self.number(Rat::from(k).pow(-i64::from(order)))).mul(self)
        });
        Some(Jet(sum.0.iter().enumerate().map(|(k, c)| c.widened(tail(count, k))).collect()))
    }
}

impl Analytic {
    /// The series at a point, if the function is analytic in the whole rectangle that holds it.
    pub(super) fn at(&self, z: &Jet) -> Option<Jet> {
        match self {
            Analytic::Rational(f) => {
                Some(z.polynomial(f.num()).mul(&z.polynomial(f.den()).pow(&(-1).into())?))
            }
            Analytic::Sum(terms) => {
                terms.iter().try_fold(z.number(0), |sum, term| Some(sum.add(&term.at(z)?)))
            }
            Analytic::Product(factors) => factors
                .iter()
                .try_fold(z.number(1), |product, factor| Some(product.mul(&factor.at(z)?))),
            Analytic::Power(base, exponent) => base.at(z)?.pow(exponent),
            Analytic::Apply(function, argument) => argument.at(z)?.apply(*function),
            Analytic::Polylog(order, argument) => argument.at(z)?.polylog(*order),
        }
        .filter(Jet::is_finite)
    }

    /// Whether squares on which it is analytic cover the closed disc. The lower half mirrors the upper.
    pub(super) fn is_analytic_within(&self, radius: f64) -> bool {
        let half = radius.log2().ceil().exp2() / 2.0;
        let mut squares =
            std::collections::VecDeque::from([(-half, half, half), (half, half, half)]);
        for _ in 0..MAX_SQUARES {
            let Some((x, y, half)) = squares.pop_front() else { return true };
            let square = Complex { re: Ball::float(x, COARSE), im: Ball::float(y, COARSE) }
                .widened(half.log2() - 1.0);
            if (x.abs() - half).hypot(y - half) <= radius * 1.000_001
                && self.at(&Jet(vec![square])).is_none()
            {
                squares.extend(
                    itertools::iproduct!([-0.5, 0.5], [-0.5, 0.5])
                        .map(|(right, up)| (x + right * half, y + up * half, half / 2.0)),
                );
            }
        }
        false
    }
}
