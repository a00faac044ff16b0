//! Where a special function is written in simpler ones. The formulas hold for constants and for
//! expressions in letters alike, and are numbered as in the DLMF.

mod bessel;
mod contiguous;
mod hypergeometric;
mod legendre;
#[cfg(test)]
mod tests;

pub use bessel::bessel_recurrence;
pub use contiguous::with_shift_removed;

use crate::Constant;
use genfun_expr::Special::{self, *};
use genfun_expr::{Error, Result};
use genfun_series::{Elementary, Int, Rat};
use std::cmp::Ordering;
use std::iter::{Product, Sum};
use std::ops::{Add, Mul, Neg, Sub};

/// The most terms of a finite sum that a function is written as.
const MAX_TERMS: i64 = 1000;

/// A field that has the elementary and the special functions.
pub trait Exact:
    Clone
    + Ord
    + From<Rat>
    + Sum
    + Product
    + Neg<Output = Self>
    + for<'a> Add<&'a Self, Output = Self>
    + for<'a> Sub<&'a Self, Output = Self>
    + for<'a> Mul<&'a Self, Output = Self>
{
    /// A real constant.
    fn real(value: Constant) -> Result<Self>;
    /// A special function.
    fn function(function: Special, arguments: &[Self]) -> Result<Self>;
    /// An elementary function.
    fn mapped(&self, function: Elementary) -> Result<Self>;
    /// A real power.
    fn raised(&self, exponent: &Self) -> Result<Self>;
    /// The value, if it is written as a rational number.
    fn rational(&self) -> Option<Rat>;
    /// The sign, if it is known.
    fn known_sign(&self) -> Option<Ordering>;
}

fn number<T: Exact>(value: impl Into<Rat>) -> T {
    value.into().into()
}

fn plus<T: Exact>(x: &T, shift: impl Into<Rat>) -> T {
    number::<T>(shift) + x
}

fn half<T: Exact>(x: T) -> T {
    x * &number(Rat::new(1, 2))
}

fn power<T: Exact>(x: &T, num: i64, den: i64) -> Result<T> {
    x.raised(&number(Rat::new(num, den)))
}

fn whole<T: Exact>(x: &T) -> Option<i64> {
    x.rational()?.to_i64()
}

/// The n for which x is -n, if that is a natural number.
fn negated_natural<T: Exact>(x: &T) -> Option<i64> {
    whole(x).filter(|&k| k <= 0).map(i64::saturating_neg)
}

fn is_negative<T: Exact>(x: &T) -> bool {
    x.known_sign() == Some(Ordering::Less)
}

fn gamma<T: Exact>(x: &T) -> Result<T> {
    T::function(Gamma, std::slice::from_ref(x))
}

fn reciprocal_gamma<T: Exact>(x: &T) -> Result<T> {
    if negated_natural(x).is_some() { Ok(number(0)) } else { power(&gamma(x)?, -1, 1) }
}

fn afford_terms(count: i64) -> Result<()> {
    let limit = || Error::limit(format!("this function is a sum of more than {MAX_TERMS} terms"));
    if count <= MAX_TERMS { Ok(()) } else { Err(limit()) }
}

pub(crate) fn infinite(function: Special) -> Error {
    Error::no_value(format!("{} has no finite value here", function.name()))
}

pub(crate) fn not_real(function: Special) -> Error {
    Error::unsupported(format!("this value of {} is not real", function.name()))
}

/// 8.4.8, and the value at 0.
fn upper_gamma<T: Exact>(a: &T, x: &T) -> Result<Option<T>> {
    if let Some(n @ 1..=MAX_TERMS) = whole(a) {
        let step = |(sum, c): (T, Rat), k: i64| (plus(&(sum * x), c.clone()), c * Rat::from(k));
        let (polynomial, _) = (0..n).rev().fold((number(0), Rat::one()), step);
        return Ok(Some((-x.clone()).mapped(Elementary::Exp)? * &polynomial));
    }
    match (whole(x), a.known_sign()) {
        (Some(0), Some(Ordering::Greater)) => gamma(a).map(Some),
        (Some(0), Some(_)) => Err(infinite(UpperGamma)),
        _ if is_negative(x) => Err(not_real(UpperGamma)),
        _ => Ok(None),
    }
}

/// 9.2.3 to 9.2.6.
fn airy_at_zero(function: Special) -> Result<Constant> {
    let (sign, sixths, thirds) = match function {
        AiryAi => (1, -4, 2),
        AiryAiPrime => (-1, -2, 1),
        AiryBi => (1, -1, 2),
        _ => (1, 1, 1),
    };
    let root = Constant::from(3).pow(&Rat::new(sixths, 6))?.scale(&sign.into());
    Ok(root * Constant::gamma(&Rat::new(thirds, 3))?.recip()?)
}

fn elliptic<T: Exact>(function: Special, m: &T) -> Result<Option<T>> {
    let (pi, half) = (Constant::pi(), |x: Constant| x.scale(&Rat::new(1, 2)));
    let value = match (m.rational(), function) {
        _ if is_negative(&(number::<T>(1) - m)) => return Err(not_real(function)),
        (Some(m), _) if m.is_zero() => half(pi),
        (Some(m), EllipticK) if m.is_one() => return Err(infinite(function)),
        (Some(m), _) if m.is_one() => 1.into(),
        (Some(m), _) if m == Rat::new(1, 2) => {
            let square = Constant::gamma(&Rat::new(1, 4))?.pow(&2.into())?;
            let first = half(half(square * pi.sqrt()?.recip()?));
            // Legendre's relation gives E.
            if function == EllipticK { first } else { half(half(pi * first.recip()?) + first) }
        }
        _ => return Ok(None),
    };
    T::real(value).map(Some)
}

/// `psi(k, x + shift) - psi(k, x)` (5.15.5).
pub fn polygamma_steps<T: Exact>(order: u32, x: &T, shift: i64) -> Result<T> {
    let pole = |k: i64| power(&plus(x, k), -1 - i64::from(order), 1);
    let sum =
        (0..shift).map(pole).sum::<Result<T>>()? - &(shift..0).map(pole).sum::<Result<T>>()?;
    Ok(sum * &number(Rat::from(Int::factorial(order.into())) * Rat::sign_power(order.into())))
}

/// The function in simpler ones, or in its own values at simpler arguments, if a formula gives it.
/// It fails where the function certainly has no real value.
pub fn closed_form<T: Exact>(function: Special, arguments: &[T]) -> Result<Option<T>> {
    let (x, orders) = arguments.split_last().expect("a function has a point");
    let is_origin = whole(x) == Some(0);
    match function {
        Abs => Ok(x.known_sign().map(|sign| number::<T>(sign as i32) * x)),
        Erf | Erfi | Si if is_origin => Ok(Some(number(0))),
        Ei | Ci | LowerLambert if is_origin => Err(infinite(function)),
        Ci if is_negative(x) => Err(not_real(function)),
        AiryAi | AiryBi | AiryAiPrime | AiryBiPrime if is_origin => {
            T::real(airy_at_zero(function)?).map(Some)
        }
        UpperGamma => upper_gamma(&orders[0], x),
        BesselJ | BesselY | BesselI | BesselK => bessel::closed_form(function, &orders[0], x),
        Hypergeometric(upper) => hypergeometric::closed_form(&orders[..upper], &orders[upper..], x),
        KummerU => hypergeometric::kummer(&orders[0], &orders[1], x),
        LegendreP | LegendreQ => legendre::closed_form(function, &orders[0], &orders[1], x),
        EllipticK | EllipticE => elliptic(function, x),
        _ => Ok(None),
    }
}
