//! Relations between functions whose first orders differ by whole numbers.

use super::bessel::bessel_recurrence;
use super::{Exact, half, number, plus, power, whole};
use crate::Constant;
use genfun_expr::Result;
use genfun_expr::Special::{self, *};
use genfun_series::{Elementary, Rat};

/// The term `shift` of a sequence with `f(k + 1) = s f(k) + t f(k - 1)`, from the terms 0 and 1.
fn by_three_terms<T: Exact>(
    [mut below, mut above]: [T; 2],
    shift: i64,
    weights: impl Fn(i64) -> Result<(T, T)>,
) -> Result<T> {
    for k in 1..shift {
        let (s, t) = weights(k)?;
        (above, below) = (s * &above + &(t * &below), above);
    }
    for k in (shift + 1..=0).rev() {
        let (s, t) = weights(k)?;
        (below, above) = ((above - &(s * &below)) * &power(&t, -1, 1)?, below);
    }
    Ok(if shift > 0 { above } else { below })
}

/// 10.6.1 and 10.29.1.
fn bessel<T: Exact>(kind: Special, start: &T, shift: i64, x: &T) -> Result<T> {
    let at = |k: i64| T::function(kind, &[plus(start, k), x.clone()]);
    let ((s, t), inverse) = (bessel_recurrence(kind), power(x, -1, 1)?);
    let weights = |k: i64| Ok((plus(start, k) * &number(2 * s) * &inverse, number(t)));
    by_three_terms([at(0)?, at(1)?], shift, weights)
}

/// 14.10.3.
fn legendre<T: Exact>(kind: Special, start: &T, shift: i64, order: &T, x: &T) -> Result<T> {
    let at = |k: i64| T::function(kind, &[plus(start, k), order.clone(), x.clone()]);
    by_three_terms([at(0)?, at(1)?], shift, |k| {
        let degree = plus(start, k);
        let inverse = power(&(plus(&degree, 1) - order), -1, 1)?;
        Ok(((plus(&degree, 1) + &degree) * x * &inverse, -(degree + order) * &inverse))
    })
}

/// 8.8.2, from `Ei` or `erf` if those serve (8.4.4, 8.4.6).
fn upper_gamma<T: Exact>(start: &T, shift: i64, x: &T) -> Result<T> {
    let mut value = if whole(start) == Some(0) {
        -T::function(Ei, &[-x.clone()])?
    } else if *start == half(number(1)) {
        let erf = T::function(Erf, &[x.raised(&number(Rat::new(1, 2)))?])?;
        T::real(Constant::pi().sqrt()?)? * &(number::<T>(1) - &erf)
    } else {
        T::function(UpperGamma, &[start.clone(), x.clone()])?
    };
    let decay = (-x.clone()).mapped(Elementary::Exp)?;
    for a in (0..shift).map(|k| plus(start, k)) {
        value = value * &a + &(x.raised(&a)? * &decay);
    }
    for a in (shift..0).rev().map(|k| plus(start, k)) {
        value = (value - &(x.raised(&a)? * &decay)) * &power(&a, -1, 1)?;
    }
    Ok(value)
}

/// The function in those whose first order is less by `shift`, or by one less than that, if it has
/// such a relation.
pub fn with_shift_removed<T: Exact>(function: Special, arguments: &[T], shift: i64) -> Option<T> {
    let start = plus(&arguments[0], -shift);
    match (function, arguments) {
        (BesselJ | BesselY | BesselI | BesselK, [_, x]) => bessel(function, &start, shift, x).ok(),
        (LegendreP | LegendreQ, [_, order, x]) => legendre(function, &start, shift, order, x).ok(),
        (UpperGamma, [_, x]) => upper_gamma(&start, shift, x).ok(),
        _ => None,
    }
}
