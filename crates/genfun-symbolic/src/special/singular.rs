//! Special functions of a series that tends to a singular point of their differential equation.

use super::hypergeometric::{Hypergeometric, from_coefficients, reciprocal_gamma, second_kind};
use super::relations::is_fractional;
use super::series::{LETTER, letter, put_in};
use super::{as_integer, at, half, not_real, plus};
use crate::series::{no_series, z};
use crate::{Puiseux, Symbol, Symbolic, Window};
use genfun_analytic::Constant;
use genfun_expr::Special::{self, *};
use genfun_expr::{Error, Result};
use genfun_series::{Int, Rat};
use std::cmp::Ordering;

/// The most derivatives that lead to a Legendre function of a whole order.
const MAX_DERIVATIVES: i64 = 100;

/// A hypergeometric function whose parameters are given in halves.
fn in_halves(upper: &[i32], lower: &[i32], x: &Puiseux, window: Window) -> Result<Puiseux> {
    let [upper, lower] =
        [upper, lower].map(|row| row.iter().map(|&k| Rat::new(k, 2).into()).collect());
    Hypergeometric { upper, lower, alternates: false }.series(window)?.compose(x, window)
}

/// Fails if a series is negative, where a function of it is not real.
fn check_side(function: Special, x: &Puiseux) -> Result<()> {
    if x.leading()?.1.sign() == Some(Ordering::Less) { Err(not_real(function)) } else { Ok(()) }
}

/// 10.2.2, 10.25.2 and 10.27.4.
fn bessel(kind: Special, order: &Symbolic, x: &Puiseux, window: Window) -> Result<Puiseux> {
    let (alternates, halved) = (matches!(kind, BesselJ | BesselY), x.scale(&half()));
    if matches!(kind, BesselY | BesselK) || !order.is_whole() {
        check_side(kind, x)?;
    }
    let (local, exponent) = match kind {
        BesselJ | BesselI => {
            let next = plus(order, 1);
            let own = Hypergeometric { upper: Vec::new(), lower: vec![next.clone()], alternates };
            (own.series(window)?.scale(&reciprocal_gamma(&next)?), order.clone())
        }
        BesselY => {
            (second_kind(&[], order, true, window)?.scale(&-Symbolic::pi()?.recip()?), -order)
        }
        _ => (second_kind(&[], order, false, window)?.scale(&half()), -order),
    };
    // The square is put in first, so that its powers and its logarithm are those of x.
    let even = local.compose(&Puiseux::monomial(1.into(), 2.into()), window)?;
    even.compose(&halved, window)?.mul(&halved.power(&exponent, window)?, window)
}

/// `Gamma(a, z)` (8.7.3, 8.4.15).
fn upper_gamma(a: &Symbolic, window: Window) -> Result<Puiseux> {
    if as_integer(a).is_none() && !is_fractional(a) {
        return Err(Error::unsupported("this series depends on the value of a whole order"));
    }
    let (mut coeffs, mut weight) = (Vec::new(), Rat::from(-1));
    for k in 0..window.width as i64 {
        let factor = match plus(a, k) {
            power if power.is_zero() => z().log()? - at(Polygamma(0), &[], &(k + 1).into())?,
            power => power.recip()?,
        };
        coeffs.push(window.dot(&[(&factor, &weight.clone().into())], window.width)?);
        weight = weight / Rat::from(-k - 1);
    }
    let lower = from_coefficients(coeffs).mul(&Puiseux::variable().power(a, window)?, window)?;
    Ok(if is_fractional(a) { lower.add(&Puiseux::constant(a.gamma()?)) } else { lower })
}

/// A function of a series that tends to 0, if that point needs a formula of its own.
pub(super) fn at_zero(
    function: Special,
    orders: &[Symbolic],
    x: &Puiseux,
    window: Window,
) -> Result<Option<Puiseux>> {
    let square = |factor: Rat| Ok::<_, Error>(x.mul(x, window)?.scale(&factor.into()));
    let logarithm = |x: &Puiseux| {
        Ok::<_, Error>(
            x.log(window)?.add(&Puiseux::constant(Symbolic::constant(&Constant::euler())?)),
        )
    };
    if matches!(function, Ci | UpperGamma | KummerU) {
        check_side(function, x)?;
    }
    Ok(Some(match function {
        // 7.6.1, 6.6.5, 6.6.1 and 6.6.6.
        Erf | Erfi => {
            let point = square(Rat::sign_power((function == Erf).into()))?;
            let factor = Symbolic::pi()?.power(&-half())?.scale(&2.into());
            in_halves(&[1], &[3], &point, window)?.mul(&x.scale(&factor), window)?
        }
        Si => in_halves(&[1], &[3, 3], &square(Rat::new(-1, 4))?, window)?.mul(x, window)?,
        Ei => in_halves(&[2, 2], &[4, 4], x, window)?.mul(x, window)?.add(&logarithm(&x.abs()?)?),
        Ci => {
            let point = square(Rat::new(-1, 4))?;
            in_halves(&[2, 2], &[4, 4, 3], &point, window)?.mul(&point, window)?.add(&logarithm(x)?)
        }
        UpperGamma => upper_gamma(&orders[0], window)?.compose(x, window)?,
        BesselJ | BesselY | BesselI | BesselK => bessel(function, &orders[0], x, window)?,
        Special::Hypergeometric(count) => {
            let (upper, lower) = (orders[..count].to_vec(), orders[count..].to_vec());
            Hypergeometric { upper, lower, alternates: false }.series(window)?.compose(x, window)?
        }
        KummerU => {
            second_kind(&orders[..1], &plus(&-&orders[1], 1), false, window)?.compose(x, window)?
        }
        LowerLambert => return Err(no_series("this branch of LambertW tends to infinity")),
        _ => return Ok(None),
    }))
}

/// pFq with `p = q + 1` at `1 - rest` (15.8.4, 15.8.10).
pub(super) fn at_one(orders: &[Symbolic], rest: &Puiseux, window: Window) -> Result<Puiseux> {
    let [a, b, c] = orders else {
        return Err(Error::unsupported("of the functions hypergeom, only 2F1 has a series at 1"));
    };
    check_side(Special::Hypergeometric(2), rest)?;
    second_kind(&orders[..2], &(c - a - b), false, window)?.scale(&c.gamma()?).compose(rest, window)
}

/// Ferrers' P near 1 or -1 (14.3.1, 14.9.3).
fn legendre_p(degree: &Symbolic, order: &Symbolic, x: &Puiseux, window: Window) -> Result<Puiseux> {
    if let Some(m @ 1..) = as_integer(order) {
        let factor = plus(degree, 1 - m).rising(m.saturating_mul(2))?.scale(&Rat::sign_power(m));
        return Ok(legendre_p(degree, &-order, x, window)?.scale(&factor));
    }
    let (one, lower) = (Puiseux::number(1), plus(&-order, 1));
    let [a, b, c] = [plus(degree, 1), -degree, lower.clone()].map(Puiseux::constant);
    let series = Puiseux::special(
        Special::Hypergeometric(2),
        &[a, b, c, one.sub(x).scale(&half())],
        window,
    )?;
    let power = one.add(x).div(&one.sub(x), window)?.power(&(order * half()), window)?;
    series.mul(&power.scale(&reciprocal_gamma(&lower)?), window)
}

/// Ferrers' Q of a whole degree and order, from that of the order 0 (14.6.2, 14.9.4).
fn whole_legendre_q(n: i64, m: i64) -> Result<Symbolic> {
    let t = letter();
    let start = at(LegendreQ, &[n.into(), 0.into()], &t)?;
    let derivative = (0..m.abs()).try_fold(start, |f, _| f.derivative(&LETTER))?;
    let factorial = |k: i64| Rat::from(Int::factorial(k as u64));
    let factor = if m < 0 { factorial(n + m) / factorial(n - m) } else { Rat::sign_power(m) };
    Ok(derivative.scale(&factor) * plus(&-(&t * &t), 1).pow(&Rat::new(m.abs(), 2))?)
}

/// A Ferrers function near 1 or -1. Q comes from P by 14.9.10 or 14.9.2.
pub(super) fn legendre(
    kind: Special,
    degree: &Symbolic,
    order: &Symbolic,
    x: &Puiseux,
    window: Window,
) -> Result<Puiseux> {
    check_side(kind, &Puiseux::number(1).sub(&x.mul(x, window)?))?;
    let (sum, p) =
        (degree + order, |order: &Symbolic, x: &Puiseux| legendre_p(degree, order, x, window));
    let (angle, other) = match (as_integer(degree), as_integer(order)) {
        _ if order.has(&Symbol::Index) => {
            return Err(Error::unsupported("this series depends on the value of a whole order"));
        }
        _ if kind == LegendreP => return p(order, x),
        (Some(n @ 0..), Some(m)) if m.abs() <= MAX_DERIVATIVES => {
            return put_in(&whole_legendre_q(n, m)?, x, window);
        }
        _ if is_fractional(&sum) => (&sum, p(order, &x.scale(&(-1).into()))?),
        _ if is_fractional(order) => {
            let factor = plus(&sum, 1).gamma()? * reciprocal_gamma(&plus(&(degree - order), 1))?;
            (order, p(&-order, x)?.scale(&factor))
        }
        _ => return Err(Error::unsupported("LegendreQ of this degree has no series at 1 and -1")),
    };
    let (cos, sin) = (Symbolic::pi()? * angle).cos_sin()?;
    Ok(p(order, x)?.scale(&cos).sub(&other).scale(&(Symbolic::pi()? * half()).over(&sin)?))
}
