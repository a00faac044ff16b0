//! The values and slopes of the special functions on intervals. Outside a function's real domain
//! they are the whole line.

use super::Ball;
use super::bessel::{airy, bessel};
use super::confluent::{self, error_function, kummer, upper_gamma};
use super::gamma::{gamma, reciprocal_gamma, zeta, zeta_slope};
use super::hypergeometric::hypergeometric;
use super::newton::lambert;
use super::special::log_gamma_at;
use genfun_expr::Special::{self, *};
use itertools::Itertools;

/// The most rounds of the arithmetic-geometric mean.
const MAX_ROUNDS: i64 = 64;

/// `K(m)` and `E(m)`, by the arithmetic-geometric mean (DLMF 19.8.5, 19.8.6).
fn elliptic(m: &Ball) -> (Ball, Ball) {
    let (mut a, mut b) = (m.like(1), (m.like(1) - m).sqrt());
    let (mut ratio, mut gap, mut term) = (m.like(1) - m.doubled(-1), m.like(1), m.like(1));
    for round in 0..MAX_ROUNDS {
        gap = (&a - &b).doubled(-1);
        term = (&gap * &gap).doubled(round);
        ratio = ratio - &term;
        (a, b) = ((&a + &b).doubled(-1), (a * b).sqrt());
        if !gap.is_nonzero() {
            break;
        }
    }
    // The mean lies within the gap, and each later term is at most half the one before.
    let first = Ball::pi(m.precision()).doubled(-1) / a.widened(gap.magnitude());
    (first.clone(), first * ratio.widened(term.magnitude()))
}

/// A Ferrers function at 0 (DLMF 14.5.1, 14.5.3).
fn legendre_at_zero(kind: Special, degree: &Ball, order: &Ball) -> Ball {
    let (one, pi) = (order.like(1), Ball::pi(order.precision()));
    let (sum, gap) = ((degree + order).doubled(-1), (degree - order).doubled(-1));
    let common = order.like(2).power(order) * pi.sqrt() * reciprocal_gamma(&(gap + &one));
    match kind {
        LegendreP => common * reciprocal_gamma(&(one.doubled(-1) - sum)),
        _ => -common.doubled(-1) * (pi * &sum).cos_sin().1 * gamma(&(one.doubled(-1) + sum)),
    }
}

/// A Ferrers function, from the even and the odd solution of its equation (DLMF 14.3.11).
fn legendre(kind: Special, degree: &Ball, order: &Ball, x: &Ball) -> Ball {
    let (one, square) = (x.like(1), x * x);
    let solution = |odd: i32| {
        let upper = [x.like(odd) - degree - order, x.like(odd + 1) + degree - order];
        hypergeometric(&upper.map(|a| a.doubled(-1)), &[x.like(2 * odd + 1).doubled(-1)], &square)
    };
    let slope = (order - degree - &one) * legendre_at_zero(kind, &(degree + &one), order);
    let sum = legendre_at_zero(kind, degree, order) * solution(0) + slope * x * solution(1);
    sum / (one - &square).power(&order.doubled(-1))
}

/// The value of a function. `whole` is its last order, if that is an integer.
pub fn value(function: Special, orders: &[Ball], whole: Option<i64>, x: &Ball) -> Ball {
    match function {
        Abs if x.is_positive() => x.clone(),
        Abs => (-x).if_positive(),
        Arcosh => (x + ((x - x.like(1)).if_positive() * (x + x.like(1))).sqrt()).log(),
        LowerLambert => lambert(true, x),
        Gamma => gamma(x),
        Polygamma(order) => log_gamma_at(order + 1, x),
        UpperGamma => upper_gamma(&orders[0], whole, x),
        Zeta => zeta(x),
        Erf => error_function(-1, x),
        Erfi => error_function(1, x),
        Ei => confluent::exponential_integral(x),
        Si => confluent::sine_integral(x),
        Ci => confluent::cosine_integral(x),
        AiryAi | AiryBi | AiryAiPrime | AiryBiPrime => airy(function, x),
        BesselJ | BesselY | BesselI | BesselK => {
            bessel(function, &orders[0], whole.and_then(|n| n.try_into().ok()), x)
        }
        Hypergeometric(upper) => hypergeometric(&orders[..upper], &orders[upper..], x),
        KummerU => kummer(&orders[0], &orders[1], whole, x),
        LegendreP | LegendreQ => legendre(function, &orders[0], &orders[1], x),
        EllipticK => elliptic(x).0,
        EllipticE => elliptic(x).1,
    }
}

/// The derivative of a function in its point.
pub fn slope(function: Special, orders: &[Ball], whole: Option<i64>, x: &Ball) -> Ball {
    let one = x.like(1);
    let at = |function: Special| value(function, orders, whole, x);
    let raised = orders.iter().map(|order| order + &one).collect_vec();
    let next = || value(function, &raised, whole.map(|n| n + 1), x);
    let product = |row: &[Ball]| row.iter().fold(one.clone(), |product, p| product * p);
    match function {
        Abs => at(Abs) / x,
        Arcosh => &one / ((x - &one).if_positive() * (x + &one)).sqrt(),
        LowerLambert => &one / (x + x / at(function)),
        Gamma => at(Gamma) * at(Polygamma(0)),
        Polygamma(order) => at(Polygamma(order + 1)),
        UpperGamma => -x.power(&orders[0]) / (x * x.exp()),
        Zeta => zeta_slope(x),
        Erf => (-(x * x)).exp().doubled(1) / Ball::pi(x.precision()).sqrt(),
        Erfi => (x * x).exp().doubled(1) / Ball::pi(x.precision()).sqrt(),
        Ei => x.exp() / x,
        Si => x.cos_sin().1 / x,
        Ci => x.cos_sin().0 / x.if_positive(),
        AiryAi => at(AiryAiPrime),
        AiryBi => at(AiryBiPrime),
        AiryAiPrime => x * at(AiryAi),
        AiryBiPrime => x * at(AiryBi),
        BesselI => &orders[0] / x * at(function) + next(),
        BesselJ | BesselY | BesselK => &orders[0] / x * at(function) - next(),
        Hypergeometric(upper) => product(&orders[..upper]) / product(&orders[upper..]) * next(),
        KummerU => -&orders[0] * next(),
        LegendreP | LegendreQ => {
            let above = legendre(function, &raised[0], &orders[1], x) * (&orders[1] - &raised[0]);
            (above + &raised[0] * x * at(function)) / (&one - x * x)
        }
        EllipticK => (at(EllipticE) / (&one - x) - at(EllipticK)) / x.doubled(1),
        EllipticE => (at(EllipticE) - at(EllipticK)) / x.doubled(1),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::testing::{assert_agree, assert_digits, ball, balls};

    #[test]
    fn the_elliptic_integrals_match_their_series() {
        for m in balls("1/3 -5 99/100") {
            let series =
                |upper| hypergeometric(&balls(upper), &balls("1"), &m) * Ball::pi(400).doubled(-1);
            assert_agree(&elliptic(&m).0, &series("1/2 1/2"));
            assert_agree(&elliptic(&m).1, &series("-1/2 1/2"));
        }
        assert!(!elliptic(&ball("1")).0.is_bounded());
    }

    #[test]
    fn ferrers_functions_have_their_tabulated_values() {
        let at = |kind, n: &str, m: &str, x: &str| legendre(kind, &ball(n), &ball(m), &ball(x));
        assert_digits(&at(LegendreP, "1/3", "2", "-99/100"), "-54.977015278594566644");
        assert_digits(&at(LegendreQ, "1/3", "-1/2", "1/2"), "1.0388273269348888935");
        assert_digits(&at(LegendreQ, "2", "1", "1/2"), "0.72980605980180493694");
        assert!(!at(LegendreP, "1/3", "0", "2").is_bounded());
    }

    #[test]
    fn each_slope_matches_a_difference_quotient() {
        let plain = [Abs, Gamma, Polygamma(1), Erf, Erfi, Ei, Si, Ci, EllipticK, EllipticE];
        let airy = [AiryAi, AiryBi, AiryAiPrime, AiryBiPrime];
        let one_order = [UpperGamma, BesselJ, BesselY, BesselI, BesselK];
        let two_orders = [Hypergeometric(1), KummerU, LegendreP, LegendreQ];
        let cases = (plain.into_iter().chain(airy).map(|f| (f, "", "2/7")))
            .chain(one_order.map(|f| (f, "1/3", "2/7")))
            .chain(two_orders.map(|f| (f, "1/3 1/5", "2/7")))
            .chain([(Arcosh, "", "2"), (Zeta, "", "2"), (LowerLambert, "", "-2/7")]);
        for (function, orders, x) in cases {
            let (orders, x) = (balls(orders), ball(x));
            let at = |x: &Ball| value(function, &orders, None, x);
            let quotient = (at(&(&x + x.like(1).doubled(-100))) - at(&x)).doubled(100);
            let gap = quotient - slope(function, &orders, None, &x);
            assert!(gap.magnitude() < -80.0, "{function:?}");
        }
    }
}
