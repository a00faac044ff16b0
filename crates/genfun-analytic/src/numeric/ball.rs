//! Real intervals as a midpoint and a radius.

use genfun_series::rounding::significant;
use genfun_series::{Int, Rat};
use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg};

/// The largest binary exponent, in size.
const MAX_EXPONENT: i64 = 1 << 30;
/// The largest binary exponent, in size, of a number that is written out.
const MAX_WRITTEN_EXPONENT: u64 = 1 << 26;
/// The highest degree of a root that is taken as that of an integer.
const MAX_ROOT_DEGREE: u64 = 12;

/// The interval `(mid ± rad) 2^exp`, or the whole line after a division by an interval around 0.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Ball {
    mid: Int,
    rad: Int,
    exp: i64,
    /// The bits that results keep.
    prec: u64,
    unbounded: bool,
}

impl Ball {
    fn new(mid: Int, rad: Int, exp: i64, prec: u64) -> Ball {
        let excess = mid.bits().max(rad.bits()).saturating_sub(prec);
        let exp = if mid.is_zero() && rad.is_zero() { 0 } else { exp };
        let (ball, kept) = (Ball { mid, rad, exp, prec, unbounded: false }, exp + excess as i64);
        match kept {
            MAX_EXPONENT.. => Ball::whole_line(prec),
            _ if excess == 0 && exp >= -MAX_EXPONENT => ball,
            _ => ball.at_exponent(kept.max(-MAX_EXPONENT)),
        }
    }

    /// The interval that says nothing.
    pub(crate) fn whole_line(prec: u64) -> Ball {
        Ball { unbounded: true, prec, ..Ball::default() }
    }

    fn at_exponent(&self, exp: i64) -> Ball {
        let by = exp.abs_diff(self.exp);
        let (mid, rad) = if exp <= self.exp {
            (&self.mid << by, &self.rad << by)
        } else {
            (&self.mid >> by, (&self.rad >> by) + Int::from(2))
        };
        Ball { mid, rad, exp, ..*self }
    }

    /// A rational number, to `prec` bits.
    pub fn rational(value: &Rat, prec: u64) -> Ball {
        let integer = |value: &Int| Ball::new(value.clone(), Int::zero(), 0, prec);
        if value.is_integer() {
            integer(value.num())
        } else {
            &integer(value.num()) / &integer(value.den())
        }
    }

    /// A float, exactly but for its last bits.
    pub fn float(value: f64, prec: u64) -> Ball {
        let exp = if value == 0.0 { 0 } else { value.abs().log2().floor() as i32 - 60 }.max(-1000);
        Ball::new(((value * 2f64.powi(-exp)) as i64).into(), Int::zero(), exp.into(), prec)
    }

    /// A number with the precision of this one.
    pub fn like(&self, value: impl Into<Rat>) -> Ball {
        Ball::rational(&value.into(), self.prec)
    }

    /// The bits that results keep.
    pub fn precision(&self) -> u64 {
        self.prec
    }

    /// The same interval, with results that keep `prec` bits.
    pub(crate) fn with_precision(&self, prec: u64) -> Ball {
        Ball { prec, ..self.clone() }
    }

    /// The midpoint as an exact number.
    pub fn centre(&self) -> Ball {
        Ball { rad: Int::zero(), ..self.clone() }
    }

    /// The interval with `2^log2` added to its radius.
    pub(crate) fn widened(&self, log2: f64) -> Ball {
        match log2 {
            f64::NEG_INFINITY => self.clone(),
            _ if log2.is_finite() => {
                self + &Ball::new(Int::zero(), Int::one(), log2.ceil() as i64 + 1, self.prec)
            }
            _ => Ball::whole_line(self.prec),
        }
    }

    /// The product with a power of 2.
    pub fn doubled(&self, times: i64) -> Ball {
        Ball { exp: self.exp + times, ..self.clone() }
    }

    /// An upper bound on the binary logarithm of the absolute value.
    pub fn magnitude(&self) -> f64 {
        if self.unbounded {
            f64::INFINITY
        } else {
            (self.mid.abs() + &self.rad).log2() + self.exp as f64 + 1e-6
        }
    }

    /// About the binary logarithm of the midpoint's size.
    pub(crate) fn log2(&self) -> f64 {
        if self.unbounded { f64::NAN } else { self.mid.log2() + self.exp as f64 }
    }

    /// About the binary logarithm of the radius.
    pub(crate) fn log2_radius(&self) -> f64 {
        if self.unbounded { f64::INFINITY } else { self.rad.log2() + self.exp as f64 }
    }

    /// About the number of leading bits that all numbers in the interval share.
    pub(crate) fn accuracy(&self) -> f64 {
        if self.is_nonzero() { self.mid.log2() - self.rad.log2() } else { 0.0 }
    }

    /// The midpoint as a float.
    pub fn to_f64(&self) -> f64 {
        f64::from(self.mid.signum()) * self.log2().exp2()
    }

    /// The midpoint as a float between 1/2 and 1 in size, and a binary exponent. The float has all
    /// its digits, whatever the exponent and the precision are.
    pub(crate) fn to_scaled_float(&self) -> (f64, f64) {
        let bits = self.mid.bits();
        let dropped = bits.saturating_sub(62);
        let leading = (&self.mid >> dropped).to_i64().unwrap_or(0) as f64;
        (leading / (1u64 << (bits - dropped)) as f64, self.exp as f64 + bits as f64)
    }

    /// Whether 0 is the only number in the interval.
    pub(crate) fn is_exact_zero(&self) -> bool {
        self.sign() == Some(Ordering::Equal)
    }

    /// An integer that is less than 1 away from all numbers in the interval, if it is narrow.
    pub(crate) fn near_integer(&self) -> Option<Int> {
        if self.magnitude() < -1.0 {
            return Some(Int::zero());
        }
        let upper = self.upper().filter(|_| self.log2_radius() < -3.0)?;
        Some((upper + Rat::new(1, 2)).floor())
    }

    /// A root of a positive number.
    pub(super) fn root(&self, degree: &Int) -> Ball {
        let degree = match degree.to_u64() {
            Some(degree @ ..=MAX_ROOT_DEGREE) if self.sign() == Some(Ordering::Greater) => degree,
            _ => return (self.log() / self.like(degree.clone())).exp(),
        };
        // The shift gives the root enough bits, and leaves an exponent that the degree divides.
        let least = (degree * (self.prec + 2)).saturating_sub(self.mid.bits());
        let shift = least + (self.exp - least as i64).rem_euclid(degree as i64) as u64;
        let floor = |end: Int| (&end << shift).root(degree as u32);
        let (low, high) = (floor(&self.mid - &self.rad), floor(&self.mid + &self.rad) + Int::one());
        let exp = (self.exp - shift as i64) / degree as i64;
        Ball::new(&low + &high, high - low, exp - 1, self.prec)
    }

    /// The sign, unless the interval has 0 in it and other numbers too.
    pub fn sign(&self) -> Option<Ordering> {
        (!self.unbounded && (self.mid.abs() > self.rad || self.rad.is_zero()))
            .then(|| self.mid.signum().cmp(&0))
    }

    /// Whether 0 is outside the interval.
    pub(crate) fn is_nonzero(&self) -> bool {
        self.sign().is_some_and(Ordering::is_ne)
    }

    /// Whether it is less than the whole line.
    pub(crate) fn is_bounded(&self) -> bool {
        !self.unbounded
    }

    /// Whether all numbers in the interval are above 0.
    pub(crate) fn is_positive(&self) -> bool {
        self.sign() == Some(Ordering::Greater)
    }

    /// The interval if it is positive, and otherwise the whole line.
    pub(crate) fn if_positive(&self) -> Ball {
        if self.is_positive() { self.clone() } else { Ball::whole_line(self.prec) }
    }

    /// The upper end, unless there is none or it is too long to write out.
    pub fn upper(&self) -> Option<Rat> {
        let is_short = !self.unbounded && self.exp.unsigned_abs() <= MAX_WRITTEN_EXPONENT;
        is_short.then(|| Rat::from(&self.mid + &self.rad) * Rat::from(2).pow(self.exp))
    }

    /// The correctly rounded decimal, if both ends round to the same one.
    pub fn to_decimal(&self, digits: usize) -> Option<String> {
        if self.exp.unsigned_abs() > MAX_WRITTEN_EXPONENT {
            return None;
        }
        let (up, down) = (self.exp.max(0) as u64, &Int::one() << (-self.exp).max(0) as u64);
        let round = |end: Int| significant(&(&end << up), &down, 0, digits);
        let low = self.sign().map(|_| round(&self.mid - &self.rad))?;
        (low == round(&self.mid + &self.rad)).then_some(low)
    }
}

impl Add for &Ball {
    type Output = Ball;
    fn add(self, other: &Ball) -> Ball {
        let prec = self.prec.max(other.prec);
        let top = |x: &Ball| {
            (!(x.mid.is_zero() && x.rad.is_zero()))
                .then(|| x.exp + x.mid.bits().max(x.rad.bits()) as i64)
        };
        match (top(self), top(other)) {
            _ if self.unbounded || other.unbounded => Ball::whole_line(prec),
            (None, _) => Ball { prec, ..other.clone() },
            (_, None) => Ball { prec, ..self.clone() },
            (Some(a), Some(b)) => {
                let exp = self.exp.min(other.exp).max(a.max(b) - prec as i64 - 8);
                let (a, b) = (self.at_exponent(exp), other.at_exponent(exp));
                Ball::new(a.mid + b.mid, a.rad + b.rad, exp, prec)
            }
        }
    }
}

impl Mul for &Ball {
    type Output = Ball;
    fn mul(self, other: &Ball) -> Ball {
        genfun_series::checkpoint();
        let prec = self.prec.max(other.prec);
        if self.unbounded || other.unbounded {
            return Ball::whole_line(prec);
        }
        let rad = self.mid.abs() * &other.rad + (other.mid.abs() + &other.rad) * &self.rad;
        Ball::new(&self.mid * &other.mid, rad, self.exp + other.exp, prec)
    }
}

impl Div for &Ball {
    type Output = Ball;
    fn div(self, other: &Ball) -> Ball {
        let prec = self.prec.max(other.prec);
        if self.unbounded || !other.is_nonzero() {
            return Ball::whole_line(prec);
        }
        if self.is_exact_zero() {
            return self.with_precision(prec);
        }
        let shift = (prec + other.mid.bits() + 2).saturating_sub(self.mid.bits());
        let (mid, rest) = (&self.mid << shift).div_mod(&other.mid);
        let spread = (&self.rad << shift) + (mid.abs() + Int::one()) * &other.rad;
        let rad = if spread.is_zero() && rest.is_zero() {
            spread
        } else {
            spread.div_mod(&(other.mid.abs() - &other.rad)).0 + Int::from(2)
        };
        Ball::new(mid, rad, self.exp - other.exp - shift as i64, prec)
    }
}

impl Neg for &Ball {
    type Output = Ball;
    fn neg(self) -> Ball {
        Ball { mid: -&self.mid, ..self.clone() }
    }
}

genfun_series::ring_ops!(Ball);
genfun_series::forward_ops!(Ball: Div div);
