//! Complex intervals, and the exponential and logarithm, from which the real functions follow.

use super::Ball;
use genfun_series::{Poly, Rat};
use std::ops::{Add, Div, Mul, Neg};

/// The binary logarithm of the largest argument of `exp`.
const LARGEST_EXPONENT: f64 = 24.0;

/// The bits to which a rectangle has to be known for its angle as a float.
const ANGLE_BITS: f64 = 40.0;

/// A rectangle in the complex plane. `==` compares rectangles, not the numbers in them.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Complex {
    pub re: Ball,
    pub im: Ball,
}

impl From<Ball> for Complex {
    fn from(re: Ball) -> Complex {
        Complex { im: re.like(0), re }
    }
}

impl Complex {
    /// A number with the precision of this one.
    pub fn like(&self, value: impl Into<Rat>) -> Complex {
        self.re.like(value).into()
    }

    pub(super) fn map(&self, f: impl Fn(&Ball) -> Ball) -> Complex {
        Complex { re: f(&self.re), im: f(&self.im) }
    }

    /// The rectangle that says nothing.
    pub(crate) fn whole_plane(prec: u64) -> Complex {
        Complex { re: Ball::whole_line(prec), im: Ball::whole_line(prec) }
    }

    /// Whether the imaginary part is exactly 0.
    pub(crate) fn is_real(&self) -> bool {
        self.im.is_exact_zero()
    }

    /// The mirror image in the real axis.
    pub(crate) fn conjugate(&self) -> Complex {
        Complex { re: self.re.clone(), im: -&self.im }
    }

    /// About the number of leading bits that all numbers in the rectangle share.
    pub(crate) fn accuracy(&self) -> f64 {
        let radius = self.re.log2_radius().max(self.im.log2_radius());
        if self.is_nonzero() { self.magnitude() - radius } else { 0.0 }
    }

    /// The midpoint divided by a power of 2, as floats near 1, and that power's exponent.
    fn floats(&self) -> ([f64; 2], f64) {
        let scale = self.magnitude().floor();
        ([&self.re, &self.im].map(|part| part.doubled(-scale as i64).to_f64()), scale)
    }

    /// The principal angle to about 11 places, if the rectangle is narrow and not across the cut.
    pub(crate) fn angle(&self) -> Option<f64> {
        let is_on_one_side = self.im.sign().is_some() || self.re.sign()?.is_gt();
        (is_on_one_side && self.accuracy() >= ANGLE_BITS).then(|| {
            let ([x, y], _) = self.floats();
            y.atan2(x)
        })
    }

    /// The midpoint as an exact number.
    pub fn centre(&self) -> Complex {
        self.map(Ball::centre)
    }

    /// The rectangle with `2^log2` added on each side.
    pub(crate) fn widened(&self, log2: f64) -> Complex {
        self.map(|part| part.widened(log2))
    }

    /// The product with the imaginary unit.
    pub(crate) fn turned(&self) -> Complex {
        Complex { re: -&self.im, im: self.re.clone() }
    }

    /// The square of the absolute value.
    pub fn norm(&self) -> Ball {
        &self.re * &self.re + &self.im * &self.im
    }

    /// An upper bound on the binary logarithm of the absolute value.
    pub fn magnitude(&self) -> f64 {
        self.re.magnitude().max(self.im.magnitude()) + 0.5
    }

    /// Whether 0 is outside the rectangle.
    pub(crate) fn is_nonzero(&self) -> bool {
        self.re.is_nonzero() || self.im.is_nonzero()
    }

    /// The value of a polynomial here.
    pub fn substitute(&self, poly: &Poly) -> Complex {
        poly.nums().iter().rev().fold(self.like(0), |sum, c| sum * self + self.like(c.clone()))
            / self.like(poly.den().clone())
    }

    /// The sum of terms of which each is at most half the one before. It is real if `self` is.
    fn sum_terms(&self, terms: impl Iterator<Item = Complex>) -> Complex {
        let (mut sum, mut floor) = (self.like(0), None);
        for term in terms {
            let size = term.magnitude();
            if !size.is_finite() || size < *floor.get_or_insert(size - self.re.precision() as f64) {
                let sum = sum.widened(size + 1.0);
                return if self.is_real() { sum.re.into() } else { sum };
            }
            sum += term;
        }
        sum
    }

    /// The exponential, by Taylor's series at a small argument and repeated squaring.
    pub fn exp(&self) -> Complex {
        if self.magnitude() > LARGEST_EXPONENT {
            return self.widened(f64::INFINITY);
        }
        let halvings = (self.magnitude() + 12.0).max(0.0) as i64;
        let small = self.map(|part| part.doubled(-halvings));
        let terms = (1..).scan(self.like(1), |term, k: i64| {
            Some(std::mem::replace(term, (&*term * &small).map(|part| part / &part.like(k))))
        });
        (0..halvings).fold(self.sum_terms(terms), |power, _| &power * &power)
    }

    /// The principal logarithm; on the negative axis, the one with a positive imaginary part.
    /// A rectangle across that axis gets the logarithm that is principal at its midpoint.
    pub fn log(&self) -> Complex {
        if !self.is_nonzero() {
            return self.widened(f64::INFINITY);
        }
        let (([x, y], scale), prec) = (self.floats(), self.re.precision());
        let rough = Complex {
            re: Ball::float(x.hypot(y).ln() + scale * std::f64::consts::LN_2, prec),
            im: Ball::float(y.atan2(x), prec),
        };
        // What is left is 2 artanh(t) for a small t.
        let power = rough.exp();
        let t = (self - &power) / (self + &power);
        if t.magnitude() > -2.0 {
            return self.widened(f64::INFINITY);
        }
        let square = &t * &t;
        let powers = std::iter::successors(Some(t.clone()), |power| Some(power * &square));
        rough
            + t.sum_terms(powers.zip(0..).map(|(power, k): (Complex, i64)| {
                power.map(|part| part.doubled(1) / part.like(2 * k + 1))
            }))
    }

    /// The cosine and the sine.
    pub fn cos_sin(&self) -> (Complex, Complex) {
        if self.is_real() {
            let point = Complex::from(self.re.less_whole_turns()).turned().exp();
            return (point.re.into(), point.im.into());
        }
        let (rising, falling) = (self.turned().exp(), (-self.turned()).exp());
        (
            (&rising + &falling).map(|part| part.doubled(-1)),
            (falling - rising).turned().map(|part| part.doubled(-1)),
        )
    }
}

impl Ball {
    /// The number pi.
    pub fn pi(prec: u64) -> Ball {
        Complex::from(Ball::rational(&(-1).into(), prec)).log().im
    }

    /// The same angle, without a multiple of 2 pi if it is too large for `exp`.
    fn less_whole_turns(&self) -> Ball {
        if self.magnitude() < LARGEST_EXPONENT - 1.0 {
            return self.clone();
        }
        let turn = Ball::pi(self.precision()).doubled(1);
        match (self / &turn).near_integer() {
            Some(count) => self - turn * self.like(count),
            None => self.clone(),
        }
    }

    /// The exponential.
    pub fn exp(&self) -> Ball {
        Complex::from(self.clone()).exp().re
    }

    /// The logarithm of the absolute value.
    pub fn log(&self) -> Ball {
        Complex::from(self.clone()).log().re
    }

    /// The cosine and the sine.
    pub(crate) fn cos_sin(&self) -> (Ball, Ball) {
        let (cos, sin) = Complex::from(self.clone()).cos_sin();
        (cos.re, sin.re)
    }

    /// The square root, or the whole line unless the interval is positive.
    pub(crate) fn sqrt(&self) -> Ball {
        self.if_positive().root(&2.into())
    }

    /// A real power, or the whole line unless the interval is positive.
    pub(crate) fn power(&self, exponent: &Ball) -> Ball {
        (self.if_positive().log() * exponent).exp()
    }

    /// A power. Unless the exponent is an integer, the number is positive.
    pub fn pow(&self, exponent: &Rat) -> Ball {
        if !exponent.is_integer() && exponent.den().bits() <= 32 {
            return self.root(exponent.den()).pow(&exponent.num().clone().into());
        }
        let Some(count) = exponent.to_i64() else {
            let size = (self.log() * self.like(exponent.clone())).exp();
            let is_negative = self.sign().is_some_and(|sign| sign.is_lt());
            return if is_negative && exponent.num().is_odd() { -size } else { size };
        };
        let Ok(power) = genfun_series::power(self, count.unsigned_abs(), self.like(1), |a, b| {
            Ok::<_, std::convert::Infallible>(a * b)
        });
        if count < 0 { self.like(1) / power } else { power }
    }
}

impl Add for &Complex {
    type Output = Complex;
    fn add(self, other: &Complex) -> Complex {
        Complex { re: &self.re + &other.re, im: &self.im + &other.im }
    }
}

impl Mul for &Complex {
    type Output = Complex;
    fn mul(self, other: &Complex) -> Complex {
        Complex {
            re: &self.re * &other.re - &self.im * &other.im,
            im: &self.re * &other.im + &self.im * &other.re,
        }
    }
}

impl Div for &Complex {
    type Output = Complex;
    fn div(self, other: &Complex) -> Complex {
        let norm = other.norm();
        self.mul(other.conjugate()).map(|part| part / &norm)
    }
}

impl Neg for &Complex {
    type Output = Complex;
    fn neg(self) -> Complex {
        self.map(|part| -part)
    }
}

genfun_series::ring_ops!(Complex);
genfun_series::forward_ops!(Complex: Div div);
