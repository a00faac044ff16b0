//! Rational numbers in lowest terms.

use crate::Int;
use num_rational::BigRational;
use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Div, Mul, Neg};

/// A fraction in lowest terms with a positive denominator.
///
/// It stands in for `BigRational` inside genfun, whose operators each pay for a slow gcd.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Rat {
    num: Int,
    den: Int,
}

impl Rat {
    /// The fraction `num/den`, whose denominator must not be zero.
    pub fn new(num: impl Into<Int>, den: impl Into<Int>) -> Rat {
        let (num, den) = (num.into(), den.into());
        assert!(!den.is_zero(), "zero denominator");
        if den.is_one() {
            return Rat { num, den };
        }
        let common = num.gcd(&den) * Int::from(den.signum());
        Rat { num: num.div_exact(&common), den: den.div_exact(&common) }
    }

    /// A fraction that is known to be in lowest terms.
    pub(crate) fn reduced(num: Int, den: Int) -> Rat {
        Rat { num, den }
    }

    /// The number 0.
    pub fn zero() -> Rat {
        0.into()
    }

    /// The number 1.
    pub fn one() -> Rat {
        1.into()
    }

    /// `(-1)^n`.
    pub fn sign_power(n: i64) -> Rat {
        (1 - 2 * (n & 1)).into()
    }

    /// Reads an integer, a fraction `a/b` or a decimal such as `-1.25`.
    pub fn parse(text: &str) -> Option<Rat> {
        if let Some((num, den)) = text.split_once('/') {
            let den = Int::parse(den).filter(|den| !den.is_zero())?;
            return Some(Rat::new(Int::parse(num)?, den));
        }
        let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
        let digits = Int::parse(&format!("{whole}{fraction}"))?;
        (!fraction.starts_with('-'))
            .then(|| Rat::new(digits, Int::from(10).pow(fraction.len() as u64)))
    }

    /// The numerator.
    pub fn num(&self) -> &Int {
        &self.num
    }

    /// The denominator.
    pub fn den(&self) -> &Int {
        &self.den
    }

    /// Whether this is 0.
    pub fn is_zero(&self) -> bool {
        self.num.is_zero()
    }

    /// Whether this is 1.
    pub fn is_one(&self) -> bool {
        self.num.is_one() && self.den.is_one()
    }

    /// Whether this is below 0.
    pub fn is_negative(&self) -> bool {
        self.num.is_negative()
    }

    /// Whether this is above 0.
    pub fn is_positive(&self) -> bool {
        self.num.signum() > 0
    }

    /// Whether this is a whole number.
    pub fn is_integer(&self) -> bool {
        self.den.is_one()
    }

    /// The value, if it is an integer that fits.
    pub fn to_i64(&self) -> Option<i64> {
        self.num.to_i64().filter(|_| self.is_integer())
    }

    /// The absolute value.
    pub fn abs(&self) -> Rat {
        Rat { num: self.num.abs(), den: self.den.clone() }
    }

    /// The greatest number of which both are whole multiples.
    pub fn gcd(&self, other: &Rat) -> Rat {
        Rat::new(self.num().gcd(other.num()), self.den().lcm(other.den()))
    }

    /// The greatest integer that is not above this.
    pub fn floor(&self) -> Int {
        self.num.div_mod(&self.den).0
    }

    /// The least integer that is not below this.
    pub fn ceil(&self) -> Int {
        -(-self).floor()
    }

    /// The bits of numerator and denominator together.
    pub fn bits(&self) -> u64 {
        self.num.bits() + self.den.bits()
    }

    /// The binary logarithm of the absolute value.
    pub fn log2(&self) -> f64 {
        self.num.log2() - self.den.log2()
    }

    /// An approximation that overflows to infinity.
    pub fn to_f64(&self) -> f64 {
        let shift = self.num.bits() as i64 - self.den.bits() as i64 - 60;
        let scaled =
            (&self.num << (-shift).max(0) as u64).div_mod(&(&self.den << shift.max(0) as u64));
        scaled.0.to_i64().unwrap_or(0) as f64 * (shift as f64).exp2()
    }

    /// The reciprocal of a number other than 0.
    pub fn recip(&self) -> Rat {
        assert!(!self.is_zero(), "reciprocal of zero");
        Rat { num: &self.den * Int::from(self.num.signum()), den: self.num.abs() }
    }

    /// An integer power. The caller checks its size, and that 0 is not inverted.
    pub fn pow(&self, exponent: i64) -> Rat {
        let size = exponent.unsigned_abs();
        let power = Rat { num: self.num.pow(size), den: self.den.pow(size) };
        if exponent < 0 { power.recip() } else { power }
    }

    /// The real root of this degree, if it is rational.
    pub fn root(&self, degree: u32) -> Option<Rat> {
        if self.is_negative() {
            return (degree % 2 == 1).then(|| (-self).root(degree)).flatten().map(Neg::neg);
        }
        let exact = |n: &Int| Some(n.root(degree)).filter(|root| root.pow(degree.into()) == *n);
        Some(Rat { num: exact(&self.num)?, den: exact(&self.den)? })
    }

    /// `self (self - 1) ... (self - k + 1) / k!`.
    pub fn binomial(&self, k: u64) -> Rat {
        let falling = Int::product((0..k).map(|i| &self.num - &self.den * Int::from(i)));
        Rat::new(falling, Int::factorial(k) * self.den.pow(k))
    }

    /// The value to `digits` significant digits, with ties rounded to even.
    pub fn to_decimal(&self, digits: usize) -> String {
        crate::rounding::significant(&self.num, &self.den, 0, digits)
    }
}

impl Default for Rat {
    fn default() -> Rat {
        Rat::zero()
    }
}

impl<T: Into<Int>> From<T> for Rat {
    fn from(value: T) -> Rat {
        Rat { num: value.into(), den: Int::one() }
    }
}

impl From<&Rat> for BigRational {
    fn from(value: &Rat) -> BigRational {
        BigRational::new_raw(value.num().into(), value.den().into())
    }
}

impl Add for &Rat {
    type Output = Rat;
    /// Henrici's sum: only the gcd of the denominators can cancel.
    fn add(self, other: &Rat) -> Rat {
        crate::checkpoint();
        if self.den == other.den {
            return Rat::new(&self.num + &other.num, self.den.clone());
        }
        let shared = self.den.gcd(&other.den);
        let cofactor = self.den.div_exact(&shared);
        let num = &self.num * other.den.div_exact(&shared) + &other.num * &cofactor;
        let common = num.gcd(&shared);
        Rat { num: num.div_exact(&common), den: cofactor * other.den.div_exact(&common) }
    }
}

impl Mul for &Rat {
    type Output = Rat;
    fn mul(self, other: &Rat) -> Rat {
        crate::checkpoint();
        if self.is_integer() && other.is_integer() {
            return (&self.num * &other.num).into();
        }
        let (g, h) = (self.num.gcd(&other.den), other.num.gcd(&self.den));
        Rat {
            num: self.num.div_exact(&g) * other.num.div_exact(&h),
            den: self.den.div_exact(&h) * other.den.div_exact(&g),
        }
    }
}

impl Div for &Rat {
    type Output = Rat;
    fn div(self, other: &Rat) -> Rat {
        Mul::mul(self, other.recip())
    }
}

impl Neg for &Rat {
    type Output = Rat;
    fn neg(self) -> Rat {
        Rat { num: -&self.num, den: self.den.clone() }
    }
}

crate::ring_ops!(Rat);
crate::forward_ops!(Rat: Div div);

impl std::iter::Sum for Rat {
    fn sum<I: Iterator<Item = Rat>>(terms: I) -> Rat {
        itertools::Itertools::tree_reduce(terms, |a, b| a + b).unwrap_or_default()
    }
}

impl Ord for Rat {
    fn cmp(&self, other: &Rat) -> Ordering {
        if self.den == other.den {
            return self.num.cmp(&other.num);
        }
        (&self.num * &other.den).cmp(&(&other.num * &self.den))
    }
}

impl PartialOrd for Rat {
    fn partial_cmp(&self, other: &Rat) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Rat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.num)?;
        if self.is_integer() { Ok(()) } else { write!(f, "/{}", self.den) }
    }
}

impl fmt::Debug for Rat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
