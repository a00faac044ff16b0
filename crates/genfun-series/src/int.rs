//! Integers of any size.

use crate::backend::{self, Raw};
use num_bigint::{BigInt, BigUint};
use std::fmt;
use std::ops::{Add, AddAssign, Mul, MulAssign, Neg, Shl, Shr, Sub, SubAssign};

/// An integer of any size.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Int(pub(crate) Raw);

impl Int {
    /// The number 0.
    pub fn zero() -> Int {
        Int::default()
    }

    /// The number 1.
    pub fn one() -> Int {
        1.into()
    }

    /// Reads decimal digits with an optional minus sign.
    pub fn parse(text: &str) -> Option<Int> {
        let digits = text.strip_prefix('-').unwrap_or(text);
        let valid = !digits.is_empty() && digits.bytes().all(|b| b.is_ascii_digit());
        valid.then(|| text.parse().ok().map(Int)).flatten()
    }

    /// -1, 0 or 1.
    pub fn signum(&self) -> i32 {
        backend::signum(&self.0)
    }

    /// Whether this is 0.
    pub fn is_zero(&self) -> bool {
        self.signum() == 0
    }

    /// Whether this is 1.
    pub fn is_one(&self) -> bool {
        self.to_i64() == Some(1)
    }

    /// Whether this is below 0.
    pub fn is_negative(&self) -> bool {
        self.signum() < 0
    }

    /// Whether this is odd.
    pub fn is_odd(&self) -> bool {
        self.0.trailing_zeros() == Some(0)
    }

    /// The absolute value.
    pub fn abs(&self) -> Int {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// The length of the absolute value in binary.
    pub fn bits(&self) -> u64 {
        backend::bits(&self.0)
    }

    /// The value, if it fits.
    pub fn to_i64(&self) -> Option<i64> {
        i64::try_from(&self.0).ok()
    }

    /// The value, if it fits.
    pub fn to_u64(&self) -> Option<u64> {
        u64::try_from(&self.0).ok()
    }

    /// The binary logarithm of the absolute value, to about 15 digits.
    pub fn log2(&self) -> f64 {
        let shift = self.bits().saturating_sub(60);
        ((self >> shift).to_i64().unwrap_or(0) as f64).abs().log2() + shift as f64
    }

    /// A power. The caller checks its size.
    pub fn pow(&self, exponent: u64) -> Int {
        Int(backend::pow(&self.0, exponent))
    }

    /// The greatest common divisor, never negative.
    pub fn gcd(&self, other: &Int) -> Int {
        Int(backend::gcd(&self.0, &other.0))
    }

    /// The least common multiple of positive numbers.
    pub fn lcm(&self, other: &Int) -> Int {
        self * other.div_exact(&self.gcd(other))
    }

    /// The quotient by a divisor.
    pub fn div_exact(&self, divisor: &Int) -> Int {
        Int(backend::div_exact(&self.0, &divisor.0))
    }

    /// The quotient rounded down, and the remainder.
    pub fn div_mod(&self, divisor: &Int) -> (Int, Int) {
        let (quotient, remainder) = backend::div_mod(&self.0, &divisor.0);
        (Int(quotient), Int(remainder))
    }

    /// The quotient, if the division leaves no remainder.
    pub fn checked_div(&self, divisor: &Int) -> Option<Int> {
        let (quotient, remainder) = self.div_mod(divisor);
        remainder.is_zero().then_some(quotient)
    }

    /// The least non-negative residue.
    pub fn residue(&self, modulus: u64) -> u64 {
        self.div_mod(&modulus.into()).1.to_u64().unwrap_or(0)
    }

    /// A root of a non-negative number, rounded down.
    pub fn root(&self, degree: u32) -> Int {
        if u64::from(degree) >= self.bits() {
            return self.signum().into();
        }
        Int(backend::root(&self.0, degree))
    }

    /// Adds `a * b` in place.
    pub fn add_mul(&mut self, a: &Int, b: &Int) {
        backend::add_mul(&mut self.0, &a.0, &b.0);
    }

    /// The product, by a balanced tree.
    pub fn product(factors: impl IntoIterator<Item = Int>) -> Int {
        itertools::Itertools::tree_reduce(factors.into_iter(), |a, b| a * b)
            .unwrap_or_else(Int::one)
    }

    /// `n!`.
    pub fn factorial(n: u64) -> Int {
        Int::product((2..=n).map(Int::from))
    }

    pub(crate) fn limbs(&self) -> Vec<u64> {
        backend::limbs(&self.0)
    }

    pub(crate) fn from_limbs(limbs: Vec<u64>) -> Int {
        Int(backend::from_limbs(limbs))
    }

    /// The value at `2^width` of the polynomial with these coefficients.
    pub(crate) fn pack(digits: &[Int], width: u64) -> Int {
        match digits {
            [] => Int::zero(),
            [digit] => digit.clone(),
            _ => {
                let (low, high) = digits.split_at(digits.len() / 2);
                Int::pack(low, width) + (&Int::pack(high, width) << (width * low.len() as u64))
            }
        }
    }

    /// The balanced digits in base `2^width`, lowest first: the inverse of [`Int::pack`].
    pub(crate) fn unpack(&self, width: u64) -> Vec<Int> {
        fn split(value: Int, count: u64, width: u64, digits: &mut Vec<Int>) {
            if count == 1 {
                return digits.push(value);
            }
            let cut = count / 2 * width;
            let high = &(&value + (&Int::one() << (cut - 1))) >> cut;
            split(value - (&high << cut), count / 2, width, digits);
            split(high, count - count / 2, width, digits);
        }
        let mut digits = Vec::new();
        split(self.clone(), self.bits() / width + 2, width, &mut digits);
        digits
    }
}

macro_rules! from_machine {
    ($($type:ty),*) => {$(
        impl From<$type> for Int {
            fn from(value: $type) -> Int {
                Int(value.into())
            }
        }
    )*};
}
from_machine!(i32, i64, u32, u64, usize);

macro_rules! arithmetic {
    ($($trait:ident $method:ident $assign_trait:ident $assign:ident),*) => {$(
        impl $trait<&Int> for &Int {
            type Output = Int;
            fn $method(self, other: &Int) -> Int {
                Int((&self.0).$method(&other.0))
            }
        }
        impl $trait<&Int> for Int {
            type Output = Int;
            fn $method(self, other: &Int) -> Int {
                Int(self.0.$method(&other.0))
            }
        }
        impl $trait<Int> for &Int {
            type Output = Int;
            fn $method(self, other: Int) -> Int {
                Int((&self.0).$method(other.0))
            }
        }
        impl $trait<Int> for Int {
            type Output = Int;
            fn $method(self, other: Int) -> Int {
                Int(self.0.$method(other.0))
            }
        }
        impl $assign_trait<&Int> for Int {
            fn $assign(&mut self, other: &Int) {
                self.0.$assign(&other.0);
            }
        }
    )*};
}
arithmetic!(
    Add add AddAssign add_assign,
    Sub sub SubAssign sub_assign,
    Mul mul MulAssign mul_assign
);

impl Neg for &Int {
    type Output = Int;
    fn neg(self) -> Int {
        Int(-&self.0)
    }
}

impl Neg for Int {
    type Output = Int;
    fn neg(self) -> Int {
        Int(-self.0)
    }
}

impl Shl<u64> for &Int {
    type Output = Int;
    fn shl(self, bits: u64) -> Int {
        Int(&self.0 << bits)
    }
}

/// Rounds down.
impl Shr<u64> for &Int {
    type Output = Int;
    fn shr(self, bits: u64) -> Int {
        Int(&self.0 >> bits)
    }
}

impl From<&Int> for BigInt {
    fn from(value: &Int) -> BigInt {
        let words = value.limbs().into_iter().flat_map(|l| [l as u32, (l >> 32) as u32]);
        let magnitude = BigInt::from(BigUint::new(words.collect()));
        if value.is_negative() { -magnitude } else { magnitude }
    }
}

impl From<&BigInt> for Int {
    fn from(value: &BigInt) -> Int {
        let (sign, limbs) = value.to_u64_digits();
        let magnitude = Int::from_limbs(limbs);
        if sign == num_bigint::Sign::Minus { -magnitude } else { magnitude }
    }
}

impl fmt::Display for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.to_i64() {
            Some(short) => fmt::Display::fmt(&short, f),
            None => fmt::Display::fmt(&self.0, f),
        }
    }
}

impl fmt::Debug for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
