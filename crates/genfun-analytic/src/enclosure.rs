//! Rough complex intervals, which show that a value with complex parameters is not 0.

use crate::Constant;
use crate::numeric::{Ball, Complex};
use genfun_series::Rat;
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

/// A rectangle around a complex number.
#[derive(Clone, Debug)]
pub struct Enclosure(Complex);

/// An upper bound on the absolute value.
fn size(z: &Complex) -> f64 {
    (z.norm().magnitude() / 2.0).exp2()
}

/// The series with the terms `x^k (upper)_k/(lower)_k`, if it converges fast enough.
fn sum(upper: &[Complex], lower: &[Complex], x: &Complex) -> Option<Complex> {
    let [above, below] = [upper, lower].map(|row| row.iter().map(size).collect_vec());
    // Each of these bounds falls as k grows.
    let ratio_bound = |k: f64| {
        let factor = |(place, b): (usize, &f64)| {
            (k > *b).then(|| above.get(place).map_or(1.0, |a| k + a) / (k - b))
        };
        Some(size(x) * below.iter().enumerate().map(factor).product::<Option<f64>>()?)
    };
    let (mut sum, mut term) = (x.like(0), x.like(1));
    for k in 0..MAX_TERMS {
        if term.magnitude() < LAST_TERM
            && ratio_bound(k as f64).is_some_and(|ratio| ratio < LARGEST_RATIO)
        {
            return Some(sum.widened(term.magnitude() + GEOMETRIC_BITS));
        }
        let product = |row: &[Complex]| row.iter().fold(x.like(1), |all, p| all * (p + x.like(k)));
        sum += term.clone();
        term = term * (x * product(upper) / product(lower));
    }
    None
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

    /// The function pFq, where its series or that of Pfaff's transformation converges fast enough.
    pub fn hypergeometric(upper: &[Self], lower: &[Self], Enclosure(x): &Self) -> Option<Self> {
        let upper = upper.iter().map(|a| a.0.clone()).collect_vec();
        let lower = lower.iter().map(|b| b.0.clone()).chain([x.like(1)]).collect_vec();
        let rest = x.like(1) - x;
        let value = match (&upper[..], &lower[..]) {
            ([a, b], [c, _]) if (-&x.re).is_positive() => {
                sum(&[a.clone(), c - b], &lower, &(-x / &rest))? * (-a * rest.log()).exp()
            }
            _ if upper.len() > lower.len() => return None,
            _ if upper.len() == lower.len() && size(x) >= LARGEST_RATIO => return None,
            _ => sum(&upper, &lower, x)?,
        };
        Some(Enclosure(value))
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

    fn number(re: &str, im: &str) -> Enclosure {
        let [re, im] = [re, im].map(|part| Enclosure::real(&Rat::parse(part).unwrap().into()));
        re + im * Enclosure::imaginary()
    }

    /// The expected values are mpmath's.
    #[test]
    fn series_with_complex_parameters_have_their_values() {
        let (a, b, c) = (number("1/3", "2"), number("-3/2", "1/2"), number("1", "-1"));
        for (upper, x, value) in [
            (
                vec![],
                number("-7", "0"),
                number("-0.41529550334845007169", "-0.021952618005030667387"),
            ),
            (
                vec![a.clone()],
                number("0", "3"),
                number("-0.19944556181248677013", "-0.39965262551623128303"),
            ),
            (
                vec![a.clone(), b.clone()],
                number("1/2", "1/2"),
                number("2.2185028134701418377", "-1.0662595054471426991"),
            ),
            (
                vec![a.clone(), b.clone()],
                number("-4", "0"),
                number("-7.0159829446820789529", "20.533474761053842056"),
            ),
        ] {
            let found = Enclosure::hypergeometric(&upper, std::slice::from_ref(&c), &x).unwrap();
            assert!((found.0 - value.0).magnitude() < -50.0);
        }
        assert!(Enclosure::hypergeometric(&[a, b], &[c], &number("1/2", "2")).is_none());
    }
}
