//! Bessel functions at 0, at negative points, and of negative or half-integer orders.

use super::{Exact, infinite, is_negative, not_real, number, power, whole};
use crate::Constant;
use genfun_expr::Result;
use genfun_expr::Special::{self, *};
use genfun_series::{Elementary, Rat};
use std::cmp::Ordering;

/// Half-integer orders up to this size are written in elementary functions.
const MAX_ELEMENTARY_ORDER: i64 = 20;

/// The signs s and t of `f(nu + 1) = s 2 nu/x f(nu) + t f(nu - 1)` (10.6.1, 10.29.1).
pub fn bessel_recurrence(kind: Special) -> (i32, i32) {
    match kind {
        BesselI => (-1, 1),
        BesselK => (1, 1),
        _ => (1, -1),
    }
}

/// J, I or K of the order `n + 1/2`, by the recurrence from -1/2 and 1/2 (10.16.1, 10.39.1).
fn half_integer<T: Exact>(kind: Special, n: i64, x: &T) -> Result<T> {
    let half_pi = Constant::pi().scale(&Rat::new(1, 2));
    let (mut below, mut above, scale) = match kind {
        BesselJ => (x.mapped(Elementary::Cos)?, x.mapped(Elementary::Sin)?, half_pi.recip()?),
        BesselI => (x.mapped(Elementary::Cosh)?, x.mapped(Elementary::Sinh)?, half_pi.recip()?),
        _ => (-x.clone()).mapped(Elementary::Exp).map(|e| (e.clone(), e, half_pi))?,
    };
    let ((s, t), inverse) = (bessel_recurrence(kind), power(x, -1, 1)?);
    let weight = |twice: i64| number::<T>(i64::from(s) * twice) * &inverse;
    for k in 0..n {
        (above, below) = (weight(2 * k + 1) * &above + &(below * &number(t)), above);
    }
    for k in (n..0).rev() {
        (below, above) = ((above - &(weight(2 * k + 1) * &below)) * &number(t), below);
    }
    Ok(above * &T::real(scale.sqrt()?)? * &power(x, -1, 2)?)
}

pub(super) fn closed_form<T: Exact>(kind: Special, order: &T, x: &T) -> Result<Option<T>> {
    let signed = |kind: Special, parity: i64, order: T, x: T| {
        Ok(Some(T::function(kind, &[order, x])? * &number(Rat::sign_power(parity))))
    };
    let is_first_kind = matches!(kind, BesselJ | BesselI);
    let below_half = order.rational().and_then(|order| (order - Rat::new(1, 2)).to_i64());
    let (mirrored, point) = (-order.clone(), x.clone());
    match (kind, whole(order), below_half) {
        (BesselJ | BesselY, Some(n @ ..0), _) => signed(kind, n, mirrored, point),
        (BesselI, Some(..0), _) => signed(kind, 0, mirrored, point),
        (BesselK, ..) if is_negative(order) => signed(kind, 0, mirrored, point),
        (BesselY, _, Some(n)) => signed(BesselJ, n % 2 + 1, mirrored, point),
        (_, Some(n), _) if is_first_kind && is_negative(x) => signed(kind, n, -mirrored, -point),
        _ if is_negative(x) && order.known_sign().is_some() => Err(not_real(kind)),
        _ if whole(x) == Some(0) => match order.known_sign().filter(|_| is_first_kind) {
            Some(Ordering::Equal) => Ok(Some(number(1))),
            Some(Ordering::Greater) => Ok(Some(number(0))),
            None if is_first_kind => Ok(None),
            _ => Err(infinite(kind)),
        },
        (_, _, Some(n)) if n.unsigned_abs() <= MAX_ELEMENTARY_ORDER as u64 => {
            half_integer(kind, n, x).map(Some)
        }
        _ => Ok(None),
    }
}
