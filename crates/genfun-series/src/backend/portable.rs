//! Big integers by num-bigint, for builds with permissive dependencies only.

use crate::Int;
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{Pow, Signed, Zero};

pub(crate) type Raw = BigInt;

pub(crate) fn signum(a: &Raw) -> i32 {
    i32::from(a.is_positive()) - i32::from(a.is_negative())
}

pub(crate) fn bits(a: &Raw) -> u64 {
    a.bits()
}

pub(crate) fn pow(a: &Raw, exponent: u64) -> Raw {
    Pow::pow(a, exponent)
}

/// Euclid's steps come first: num-bigint's binary gcd is quadratic even when one operand is small.
pub(crate) fn gcd(a: &Raw, b: &Raw) -> Raw {
    let (mut a, mut b) = (a.abs(), b.abs());
    while !b.is_zero() {
        let rest = &a % &b;
        if !rest.is_zero() && rest.bits() + 32 > b.bits() {
            return b.gcd(&rest);
        }
        (a, b) = (b, rest);
    }
    a
}

pub(crate) fn div_exact(a: &Raw, b: &Raw) -> Raw {
    a / b
}

pub(crate) fn div_mod(a: &Raw, b: &Raw) -> (Raw, Raw) {
    a.div_mod_floor(b)
}

pub(crate) fn root(a: &Raw, degree: u32) -> Raw {
    a.nth_root(degree)
}

pub(crate) fn add_mul(sum: &mut Raw, a: &Raw, b: &Raw) {
    *sum += a * b;
}

pub(crate) fn limbs(a: &Raw) -> Vec<u64> {
    a.magnitude().to_u64_digits()
}

pub(crate) fn from_limbs(limbs: Vec<u64>) -> Raw {
    BigUint::new(limbs.into_iter().flat_map(|l| [l as u32, (l >> 32) as u32]).collect()).into()
}

/// The first `len` coefficients of a product of integer polynomials, by Kronecker substitution.
pub(crate) fn convolve(a: &[Int], b: &[Int], len: usize) -> Vec<Int> {
    let height = |p: &[Int]| p.iter().map(Int::bits).max().unwrap_or(0);
    let width = height(a) + height(b) + u64::from(a.len().max(1).ilog2()) + 2;
    let mut product = (Int::pack(a, width) * Int::pack(b, width)).unpack(width);
    product.truncate(len);
    product
}
