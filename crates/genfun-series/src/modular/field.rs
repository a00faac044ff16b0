//! Montgomery arithmetic.

use crate::{Int, Rat};

/// The integers modulo an odd `p < 2^63`. An element `a` is stored as `a 2^64 mod p`.
#[derive(Clone, Copy, Debug)]
pub struct Field {
    p: u64,
    /// `1/p` modulo `2^64`.
    inverse: u64,
    /// `2^128` modulo `p`.
    square: u64,
}

impl Field {
    /// The arithmetic modulo `p`.
    pub fn new(p: u64) -> Field {
        let inverse = (0..5).fold(p, |x, _| x.wrapping_mul(2u64.wrapping_sub(p.wrapping_mul(x))));
        let square = ((u128::MAX % u128::from(p) + 1) % u128::from(p)) as u64;
        Field { p, inverse, square }
    }

    /// The modulus.
    pub fn modulus(&self) -> u64 {
        self.p
    }

    /// `1/p` modulo `2^64`.
    pub(crate) fn word_inverse(&self) -> u64 {
        self.inverse
    }

    /// `t / 2^64` modulo `p`, for `t < p 2^64`.
    #[inline]
    pub(crate) fn reduce(&self, t: u128) -> u64 {
        let multiple = u128::from((t as u64).wrapping_mul(self.inverse)) * u128::from(self.p);
        self.sub((t >> 64) as u64, (multiple >> 64) as u64)
    }

    /// The element that a word stands for.
    #[inline]
    pub fn load(&self, value: u64) -> u64 {
        self.mul(value, self.square)
    }

    /// The least non-negative integer that stands for an element.
    #[inline]
    pub fn value(&self, a: u64) -> u64 {
        self.reduce(a.into())
    }

    /// The element that an integer stands for.
    pub fn load_int(&self, value: &Int) -> u64 {
        self.load(value.residue(self.p))
    }

    /// The element that a fraction stands for, unless `p` divides its denominator.
    pub fn load_rat(&self, value: &Rat) -> Option<u64> {
        let den = Some(self.load_int(value.den())).filter(|&den| den != 0)?;
        Some(self.mul(self.load_int(value.num()), self.inv(den)))
    }

    /// The element 1.
    pub fn one(&self) -> u64 {
        self.load(1)
    }

    /// The sum.
    #[inline]
    pub fn add(&self, a: u64, b: u64) -> u64 {
        (a + b).min((a + b).wrapping_sub(self.p))
    }

    /// The difference.
    #[inline]
    pub fn sub(&self, a: u64, b: u64) -> u64 {
        let difference = a.wrapping_sub(b);
        difference.min(difference.wrapping_add(self.p))
    }

    /// The negative.
    #[inline]
    pub fn neg(&self, a: u64) -> u64 {
        self.sub(0, a)
    }

    /// The product. One factor may be any word.
    #[inline]
    pub fn mul(&self, a: u64, b: u64) -> u64 {
        self.reduce(u128::from(a) * u128::from(b))
    }

    /// A power.
    pub fn pow(&self, a: u64, exponent: u64) -> u64 {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(self.one(), |power, bit| {
            let square = self.mul(power, power);
            if exponent >> bit & 1 == 1 { self.mul(square, a) } else { square }
        })
    }

    /// The inverse of an element other than 0, for a prime modulus.
    pub fn inv(&self, a: u64) -> u64 {
        self.pow(a, self.p - 2)
    }

    /// The sum of `words[i] * elements[i]`, divided by `2^64`.
    pub(crate) fn dot(&self, words: &[u64], elements: &[u64]) -> u64 {
        let (mut sum, mut carries) = (0u128, 0u64);
        for (&a, &b) in words.iter().zip(elements) {
            let (next, carry) = sum.overflowing_add(u128::from(a) * u128::from(b));
            (sum, carries) = (next, carries + u64::from(carry));
        }
        let high = self.mul((sum >> 64) as u64, self.one());
        self.add(self.load(carries), self.reduce(u128::from(high) << 64 | u128::from(sum as u64)))
    }
}
