//! Big integers by malachite.

use crate::Int;
use malachite_base::num::arithmetic::traits::{
    AddMulAssign, DivExact, DivMod, FloorRoot, Gcd, Pow,
};
use malachite_base::num::logic::traits::SignificantBits;
use malachite_base::polynomial::{MulTruncated, Polynomial};
use malachite_nz::integer::Integer;
use malachite_nz::integer_polynomial::IntegerPolynomial;
use malachite_nz::natural::Natural;

pub(crate) type Raw = Integer;

pub(crate) fn signum(a: &Raw) -> i32 {
    a.partial_cmp(&0).map_or(0, |order| order as i32)
}

pub(crate) fn bits(a: &Raw) -> u64 {
    a.significant_bits()
}

pub(crate) fn pow(a: &Raw, exponent: u64) -> Raw {
    a.pow(exponent)
}

pub(crate) fn gcd(a: &Raw, b: &Raw) -> Raw {
    a.unsigned_abs_ref().gcd(b.unsigned_abs_ref()).into()
}

pub(crate) fn div_exact(a: &Raw, b: &Raw) -> Raw {
    a.div_exact(b)
}

pub(crate) fn div_mod(a: &Raw, b: &Raw) -> (Raw, Raw) {
    a.div_mod(b)
}

pub(crate) fn root(a: &Raw, degree: u32) -> Raw {
    a.floor_root(u64::from(degree))
}

pub(crate) fn add_mul(sum: &mut Raw, a: &Raw, b: &Raw) {
    sum.add_mul_assign(a, b);
}

pub(crate) fn limbs(a: &Raw) -> Vec<u64> {
    a.unsigned_abs_ref().to_limbs_asc()
}

pub(crate) fn from_limbs(limbs: Vec<u64>) -> Raw {
    Natural::from_owned_limbs_asc(limbs).into()
}

/// The first `len` coefficients of a product of integer polynomials.
pub(crate) fn convolve(a: &[Int], b: &[Int], len: usize) -> Vec<Int> {
    let load = |p: &[Int]| {
        IntegerPolynomial::from_coefficients_asc(p.iter().map(|c| c.0.clone()).collect())
    };
    let left = load(a);
    let product = if std::ptr::eq(a, b) {
        (&left).mul_truncated(&left, len as u64)
    } else {
        left.mul_truncated(load(b), len as u64)
    };
    product.into_coefficients_asc().into_iter().map(Int).collect()
}
