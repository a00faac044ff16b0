//! Rough complex intervals, which show that a value with complex parameters is not 0.

use crate::Constant;
use crate::numeric::special::log_gamma_at;
use crate::numeric::{Ball, Complex};
use genfun_expr::Special::{self, *};
use genfun_series::{Int, Rat};
use itertools::Itertools;
use std::ops::{Add, Mul};

/// The working precision. A product of rectangles loses up to half a bit.
const PRECISION: u64 = 384;
/// A series is summed until its terms are below this power of 2.
const LAST_TERM: f64 = -80.0;
/// The most terms of a series.
const MAX_TERMS: i64 = 2000;
/// A tail is bounded once the ratio of its terms stays below this.
const LARGEST_RATIO: f64 = 0.99;
/// The binary logarithm of the sum of a geometric series with that ratio, rounded up.
const GEOMETRIC_BITS: f64 = 8.0;
/// The least point at which the integral for Gamma is cut.
const GAMMA_END: i64 = 80;
/// The largest argument of Gamma.
const MAX_GAMMA: f64 = 100.0;

/// A rectangle around a complex number.
#[derive(Clone, Debug)]
pub struct Enclosure(Complex);

/// An upper bound on the absolute value.
fn size(z: &Complex) -> f64 {
    (z.norm().magnitude() / 2.0).exp2()
}

/// The series with the terms `x^k (upper)_k/(lower)_k`, if it converges fast enough. With a weight,
/// each term is multiplied by one that starts there and grows as `psi(upper + k) - psi(lower + k)`.
fn weighted_sum(
    upper: &[Complex],
    lower: &[Complex],
    x: &Complex,
    mut weight: Option<Complex>,
) -> Option<Complex> {
    let [above, below] = [upper, lower].map(|row| row.iter().map(size).collect_vec());
    // Each of these bounds falls as k grows.
    let ratio_bound = |k: f64| {
        let factor = |(place, b): (usize, &f64)| {
            (k > *b).then(|| above.get(place).map_or(1.0, |a| k + a) / (k - b))
        };
        Some(size(x) * below.iter().enumerate().map(factor).product::<Option<f64>>()?)
    };
    let largest = above.iter().chain(&below).copied().fold(0.0, f64::max);
    let (mut sum, mut term) = (x.like(0), x.like(1));
    for k in 0..MAX_TERMS {
        if term.magnitude() < LAST_TERM
            && k as f64 > largest + 1.0
            && ratio_bound(k as f64).is_some_and(|ratio| ratio < LARGEST_RATIO)
        {
            // From here on each parameter moves the weight by less than 1 in a step.
            let drift = ((upper.len() + lower.len()) as f64).log2() + GEOMETRIC_BITS;
            let weight = weight.map_or(0.0, |weight| weight.magnitude().max(drift) + 1.0);
            return Some(sum.widened(term.magnitude() + GEOMETRIC_BITS + weight));
        }
        let [above, below] =
            [upper, lower].map(|row| row.iter().map(|p| p + x.like(k)).collect_vec());
        sum += weight.as_ref().map_or_else(|| term.clone(), |weight| weight * &term);
        if let Some(weight) = &mut weight {
            above.iter().for_each(|a| *weight += x.like(1) / a);
            below.iter().for_each(|b| *weight += x.like(-1) / b);
        }
        let product = |row: &[Complex]| row.iter().fold(x.like(1), |all, p| all * p);
        term = term * (x * product(&above) / product(&below));
    }
    None
}

fn sum(upper: &[Complex], lower: &[Complex], x: &Complex) -> Option<Complex> {
    weighted_sum(upper, lower, x, None)
}

/// The function pFq, from its series or from that of Pfaff's transformation.
fn hypergeometric(upper: &[Complex], lower: &[Complex], x: &Complex) -> Option<Complex> {
    let (lower, rest) = ([lower, &[x.like(1)]].concat(), x.like(1) - x);
    match (upper, &lower[..]) {
        ([a, b], [c, _]) if (-&x.re).is_positive() => {
            Some(sum(&[a.clone(), c - b], &lower, &(-x / &rest))? * (-a * rest.log()).exp())
        }
        _ if upper.len() > lower.len() => None,
        _ if upper.len() == lower.len() && size(x) >= LARGEST_RATIO => None,
        _ => sum(upper, &lower, x),
    }
}

/// Gamma or its derivative, from the series of Euler's integral up to a point N (DLMF 8.7.1). For
/// `N > 2 |z| + 2`, the rest of either is below `|N^z| exp(-N)`.
fn eulers_integral(z: &Complex, is_derivative: bool) -> Option<Complex> {
    let end = z.like(Some(size(z)).filter(|&size| size < MAX_GAMMA)? as i64 * 4 + GAMMA_END);
    let (scale, inverse) = ((z * end.log() - &end).exp(), z.like(1) / z);
    let weight = is_derivative.then(|| end.log() - &inverse);
    let series = weighted_sum(&[], &[z + z.like(1)], &end, weight)?;
    Some((series * &scale * inverse).widened(scale.magnitude()))
}

fn gamma(z: &Complex) -> Option<Complex> {
    eulers_integral(z, false)
}

/// `U(a, n + 1, x)` off the negative axis (DLMF 13.2.9).
fn kummer(a: &Complex, n: i64, x: &Complex) -> Option<Complex> {
    let factorial = |k: i64| x.like(Int::factorial(k.max(0) as u64));
    let (mut finite, mut term) = (x.like(0), (0..n).fold(factorial(n - 1), |term, _| term / x));
    for k in (1..=n).rev() {
        finite += term.clone();
        term = term * x * (x.like(k) - a) / x.like(((k - 1) * (n - k + 1)).max(1));
    }
    let (whole, lower) = (gamma(a)?, [x.like(n + 1), x.like(1)]);
    let psi = |k: &Complex| Complex::from(log_gamma_at(1, &k.re));
    let weight = x.log() + eulers_integral(a, true)? / &whole - psi(&lower[0]) - psi(&lower[1]);
    let series = weighted_sum(std::slice::from_ref(a), &lower, x, Some(weight))?;
    let series = (1..=n).fold(-series, |series, k| series * (x.like(k) - a));
    Some((series / factorial(n) + finite) / whole)
}

/// A Bessel function off the negative axis. Y and K need an order that is no integer (DLMF 10.2.2,
/// 10.2.3, 10.25.2, 10.27.4).
fn bessel(kind: Special, order: &Complex, x: &Complex) -> Option<Complex> {
    let half = x.re.is_positive().then(|| x / x.like(2))?;
    let square = &half * &half * x.like(if matches!(kind, BesselJ | BesselY) { -1 } else { 1 });
    let first_kind = |order: &Complex| {
        let next = order + x.like(1);
        Some((order * half.log()).exp() / gamma(&next)? * hypergeometric(&[], &[next], &square)?)
    };
    let pi = Complex::from(Ball::pi(PRECISION));
    let (cos, sin) = (&pi * order).cos_sin();
    match kind {
        BesselY => Some((first_kind(order)? * cos - first_kind(&-order)?) / sin),
        BesselK => Some((first_kind(&-order)? - first_kind(order)?) * pi / (&sin + &sin)),
        _ => first_kind(order),
    }
}

impl Enclosure {
    /// A real constant.
    pub fn real(value: &Constant) -> Enclosure {
        Enclosure(value.ball(PRECISION).into())
    }

    /// The imaginary unit.
    pub fn imaginary() -> Enclosure {
        Enclosure(Complex::from(Ball::rational(&Rat::one(), PRECISION)).turned())
    }

    /// A whole power.
    pub fn pow(&self, exponent: i64) -> Enclosure {
        let one = self.0.like(1);
        let Ok(power) = genfun_series::power(&self.0, exponent.unsigned_abs(), one, |a, b| {
            Ok::<_, std::convert::Infallible>(a * b)
        });
        Enclosure(if exponent < 0 { power.like(1) / power } else { power })
    }

    /// Whether 0 is outside.
    pub fn is_nonzero(&self) -> bool {
        self.0.is_nonzero()
    }

    /// The principal value of a function, where a series for it converges fast enough. `whole` is
    /// its last order, if that is an integer.
    pub fn special(
        function: Special,
        arguments: &[Enclosure],
        whole: Option<i64>,
    ) -> Option<Enclosure> {
        let arguments = arguments.iter().map(|own| own.0.clone()).collect_vec();
        let value = match (function, arguments.split_last()?) {
            (Hypergeometric(p), (x, orders)) => hypergeometric(&orders[..p], &orders[p..], x),
            (Gamma, (x, _)) => gamma(x),
            (BesselJ | BesselY | BesselI | BesselK, (x, [order])) => bessel(function, order, x),
            (KummerU, (x, [a, _])) if x.re.is_positive() || x.im.is_nonzero() => {
                kummer(a, whole.filter(|b| (1..MAX_GAMMA as i64).contains(b))? - 1, x)
            }
            _ => None,
        };
        value.map(Enclosure)
    }
}

impl Add for Enclosure {
    type Output = Enclosure;
    fn add(self, other: Enclosure) -> Enclosure {
        Enclosure(self.0 + other.0)
    }
}

impl Mul for Enclosure {
    type Output = Enclosure;
    fn mul(self, other: Enclosure) -> Enclosure {
        Enclosure(self.0 * other.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn number(text: &str) -> Enclosure {
        let part = |part: &str| Enclosure::real(&Rat::parse(part).unwrap().into());
        let (re, im) = text.split(' ').map(part).collect_tuple().unwrap();
        re + im * Enclosure::imaginary()
    }

    /// The expected values are mpmath's.
    #[test]
    fn functions_with_complex_parameters_have_their_values() {
        let (a, b, c) = ("1/3 2", "-3/2 1/2", "1 -1");
        let value = |function, arguments: &[&str]| {
            Enclosure::special(
                function,
                &arguments.iter().copied().map(number).collect_vec(),
                Some(3),
            )
        };
        for (function, arguments, expected) in [
            (Hypergeometric(0), vec![c, "-7 0"], "-0.415295503348450072 -0.0219526180050306674"),
            (Hypergeometric(1), vec![a, c, "0 3"], "-0.19944556181248677 -0.399652625516231283"),
            (
                Hypergeometric(2),
                vec![a, b, c, "0.5 0.5"],
                "2.21850281347014184 -1.0662595054471427",
            ),
            (Hypergeometric(2), vec![a, b, c, "-4 0"], "-7.01598294468207895 20.5334747610538421"),
            (KummerU, vec![a, "3 0", "0 -2"], "-0.207824401290061976 0.33831096957615903"),
            (Gamma, vec!["-1.5 0.5"], "0.937916662787885051 0.349205668147804869"),
            (BesselJ, vec![a, "2 1"], "1.203887433738478 -0.115858491224143478"),
            (BesselY, vec![a, "2 1"], "-0.104729409226616316 -1.10256682412018908"),
            (BesselI, vec![a, "2 1"], "3.37351894231908484 -0.577781312712275014"),
            (BesselK, vec![a, "2 1"], "0.0480954264231999339 -0.0376755778820750326"),
        ] {
            let gap = value(function, &arguments).unwrap().0 - number(expected).0;
            assert!(gap.magnitude() < -45.0, "{function:?}");
        }
        assert!(value(Hypergeometric(2), &[a, b, c, "1/2 2"]).is_none());
        assert!(!value(BesselK, &["1 0", c]).is_some_and(|own| own.is_nonzero()));
    }
}
