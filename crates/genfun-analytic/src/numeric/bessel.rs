//! Bessel and Airy functions. Formulas are numbered as in the DLMF.

use super::gamma::reciprocal_gamma;
use super::hypergeometric::{asymptotic, hypergeometric, logarithmic};
use super::{Ball, Complex};
use genfun_expr::Special::{self, *};
use genfun_series::Rat;

/// `x^2/4`, with the sign that the series of this kind has.
fn series_point(kind: Special, x: &Ball) -> Ball {
    let square = (x * x).doubled(-2);
    if matches!(kind, BesselJ | BesselY) { -square } else { square }
}

/// The series of J or I (10.2.2, 10.25.2).
fn first_kind(kind: Special, order: &Ball, x: &Ball) -> Ball {
    let next = order + x.like(1);
    let scale = x.doubled(-1).power(order) * reciprocal_gamma(&next);
    scale * hypergeometric(&[], &[next], &series_point(kind, x))
}

/// Y or K of an order that is no integer (10.2.3, 10.27.4).
fn second_kind(kind: Special, order: &Ball, x: &Ball) -> Ball {
    let pi = Ball::pi(x.precision());
    let (cos, sin) = (&pi * order).cos_sin();
    let (own, mirrored) = (first_kind(kind, order, x), first_kind(kind, &-order, x));
    match kind {
        BesselY => (own * cos - mirrored) / sin,
        _ => (mirrored - own) * pi.doubled(-1) / sin,
    }
}

/// Y or K of a natural order (10.8.1, 10.31.1).
fn second_kind_whole(kind: Special, n: u64, x: &Ball) -> Ball {
    let (point, power) = (series_point(kind, x), x.doubled(-1).pow(&n.into()));
    let factorial = |k: u64| (1..=k).fold(x.like(1), |product, j| product * x.like(j));
    let (mut finite, mut term) = (x.like(0), factorial(n.saturating_sub(1)));
    for k in 1..=n {
        finite += term.clone();
        term = -term * &point / x.like((k * (n - k)).max(1));
    }
    let finite = finite / &power;
    let series = logarithmic(&[], &[x.like(n + 1)], &point) * power / factorial(n);
    match kind {
        BesselY => (series - finite) / Ball::pi(x.precision()),
        _ => (finite - series * x.like(Rat::sign_power(n as i64))).doubled(-1),
    }
}

/// Hankel's expansions (10.17.5, 10.40.2).
fn far_out(kind: Special, order: &Ball, x: &Ball) -> Option<Ball> {
    let (half, twice) = (x.like(Rat::new(1, 2)), Complex::from(x.doubled(1)));
    let sum = |z: Complex| asymptotic(&(&half + order), &(&half - order), &z);
    let pi = Ball::pi(x.precision());
    match kind {
        BesselI => None,
        BesselK => Some(sum(twice)?.re * (pi / x.doubled(1)).sqrt() * (-x).exp()),
        _ => {
            let sum = sum(-twice.turned())?;
            let (re, im) = (x - (order + &half) * pi.doubled(-1)).cos_sin();
            let hankel = sum * Complex { re, im };
            let part = if kind == BesselJ { hankel.re } else { hankel.im };
            Some(part / (pi * x.doubled(-1)).sqrt())
        }
    }
}

/// A Bessel function at `x > 0`. `whole` is the order, if that is a natural number.
pub fn bessel(kind: Special, order: &Ball, whole: Option<u64>, x: &Ball) -> Ball {
    if !x.is_positive() {
        return Ball::whole_line(x.precision());
    }
    far_out(kind, order, x).unwrap_or_else(|| match (kind, whole) {
        (BesselJ | BesselI, _) => first_kind(kind, order, x),
        (_, Some(n)) => second_kind_whole(kind, n, x),
        _ => second_kind(kind, order, x),
    })
}

/// An Airy function or its derivative away from 0, from Bessel functions (9.6.2 to 9.6.9).
pub fn airy(kind: Special, x: &Ball) -> Ball {
    let is_slope = matches!(kind, AiryAiPrime | AiryBiPrime);
    let size = if x.is_positive() { x.clone() } else { -x };
    let zeta = &size * size.sqrt() * x.like(Rat::new(2, 3));
    let order = x.like(Rat::new(1 + i32::from(is_slope), 3));
    let at = |kind: Special, sign: i32| bessel(kind, &(&order * x.like(sign)), None, &zeta);
    let (root, pi) = (x.like(3).sqrt(), Ball::pi(x.precision()));
    let combination = match (kind, x.is_positive()) {
        (AiryAi, true) => at(BesselK, 1) / pi,
        (AiryAiPrime, true) => -at(BesselK, 1) / pi,
        (_, true) => at(BesselI, -1) + at(BesselI, 1),
        (AiryAi, false) => (at(BesselJ, 1) + at(BesselJ, -1)) / &root,
        (AiryAiPrime, false) => (at(BesselJ, 1) - at(BesselJ, -1)) / &root,
        (AiryBi, false) => at(BesselJ, -1) - at(BesselJ, 1),
        (_, false) => at(BesselJ, -1) + at(BesselJ, 1),
    };
    combination * if is_slope { size } else { size.sqrt() } / root
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::testing::{assert_agree, assert_digits, ball, balls};

    /// The last point is far enough out for Hankel's expansions.
    #[test]
    fn the_wronskians_hold_for_whole_and_fractional_orders() {
        for (order, whole) in [("0", Some(0)), ("3", Some(3)), ("1/3", None), ("-9/2", None)] {
            for x in balls("1/1000 5/2 30 400") {
                let at = |kind, k: u64| {
                    bessel(kind, &(ball(order) + x.like(k)), whole.map(|n| n + k), &x)
                };
                let ordinary = at(BesselJ, 1) * at(BesselY, 0) - at(BesselJ, 0) * at(BesselY, 1);
                assert_agree(&ordinary, &(x.like(2) / (Ball::pi(400) * &x)));
                let modified = at(BesselI, 0) * at(BesselK, 1) + at(BesselI, 1) * at(BesselK, 0);
                assert_agree(&modified, &(x.like(1) / &x));
            }
        }
    }

    #[test]
    fn each_kind_has_its_tabulated_value() {
        let at = |kind, x: &str| bessel(kind, &ball("2"), Some(2), &ball(x));
        assert_digits(&at(BesselJ, "400"), "0.038779071238641023958");
        assert_digits(&at(BesselY, "3"), "-0.16040039348492372968");
        assert_digits(&at(BesselI, "3"), "2.2452124409299511546");
        assert_digits(&at(BesselK, "3"), "0.061510458471742037657");
        assert!(!at(BesselY, "-3").is_bounded());
    }

    #[test]
    fn the_airy_functions_have_their_wronskian_on_both_sides() {
        for x in balls("1/100 3 -3 -100 100") {
            let at = |kind| airy(kind, &x);
            let wronskian = at(AiryAi) * at(AiryBiPrime) - at(AiryAiPrime) * at(AiryBi);
            assert_agree(&wronskian, &(x.like(1) / Ball::pi(400)));
        }
        assert_digits(&airy(AiryAi, &ball("-3")), "-0.37881429367765807435");
        assert_digits(&airy(AiryBi, &ball("3")), "14.037328963730232032");
    }
}
