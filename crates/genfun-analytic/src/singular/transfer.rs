//! The coefficients of `(1 - z)^-a log(1/(1 - z))^k`.
//!
//! They are the k-th derivative in a of `Gamma(n + a)/(Gamma(a) n!)`, so all is done on power
//! series in the offset e from a.

use crate::constant::Atom;
use crate::{Constant, Scale};
use genfun_algebra::{PowerSeries, Ring};
use genfun_expr::{Error, Result};
use genfun_series::{Int, Poly, Rat};

/// The derivative of this order of `log(Gamma(x))`, for `0 < x <= 1`.
fn polygamma(order: u32, x: &Rat) -> Constant {
    let is_half = *x == Rat::new(1, 2);
    match order {
        _ if !is_half && !x.is_one() => Constant::atom(Atom::Polygamma(order, x.clone())),
        1 => {
            -Constant::euler()
                - Constant::atom(Atom::LogPrime(2.into())).scale(&(2 * i32::from(is_half)).into())
        }
        _ => {
            let halving =
                if is_half { Rat::from(2).pow(order.into()) - Rat::one() } else { Rat::one() };
            Constant::zeta(order as i32).scale(
                &(halving
                    * Rat::sign_power(order.into())
                    * Rat::from(Int::factorial(u64::from(order) - 1))),
            )
        }
    }
}

/// The first `len` coefficients in e of `1/Gamma(x + e)`, for `0 < x <= 1`.
fn reciprocal_gamma(x: &Rat, len: usize) -> Result<PowerSeries<Constant>> {
    let higher =
        (1..len as u32).map(|k| polygamma(k, x).scale(&Rat::new(-1, Int::factorial(k.into()))));
    let logarithm = PowerSeries::new(std::iter::once(0.into()).chain(higher).collect());
    Ok(logarithm.relative_exp().scale(&Constant::gamma(x)?.recip()?))
}

/// The series `s_j(e)` with `Gamma(n + a + e)/n! = n^(a + e - 1) sum(s_j/n^j)`, for `j < count`.
///
/// Each follows from the earlier ones, as neighbouring values have the ratio `(n + a + e)/(n + 1)`.
fn corrections(a: &Rat, count: usize, len: usize) -> Vec<Poly> {
    let mut series = vec![Poly::one()];
    // binomials[i] is binomial(a + e - i, j + 1 - i).
    let top = |i: usize| Poly::from_rats(&[a - Rat::from(i), Rat::one()]);
    let mut binomials = vec![top(0)];
    for j in 1..count {
        for (i, binomial) in binomials.iter_mut().enumerate() {
            *binomial = binomial.mul_truncated(&top(j), len).scale(&Rat::new(1, j + 1 - i));
        }
        let sum = series
            .iter()
            .zip(&binomials)
            .fold(Poly::zero(), |sum, (s, binomial)| sum + s.mul_truncated(binomial, len));
        series.push(sum.scale(&Rat::new(1, j)));
        binomials.push(top(j));
    }
    series
}

/// The terms of the coefficient that are above `n^floor`; without a floor, all those of a pole.
pub(super) fn coefficients(
    a: &Rat,
    logs: u32,
    floor: Option<i64>,
) -> Result<Vec<(Scale, Constant)>> {
    let steps = (a.ceil() - Int::one())
        .to_i64()
        .ok_or_else(|| Error::fixed_limit("an exponent", "2^63"))?;
    let (start, len) = (a - Rat::from(steps), logs as usize + 1);
    // Gamma(start + e)/Gamma(a + e) is a product of linear factors, or of their reciprocals.
    let factor = |k: i64| match &start + Rat::from(k) {
        value if k < 0 => Poly::from_rats(&[value, Rat::one()]),
        value => Poly::from_rats(
            &(0..len as i64).map(|i| Rat::sign_power(i) * value.pow(-i - 1)).collect::<Vec<_>>(),
        ),
    };
    let ratio = (steps.min(0)..steps.max(0))
        .fold(Poly::one(), |product, k| product.mul_truncated(&factor(k), len));
    let gamma = reciprocal_gamma(&start, len)?;
    let count = (steps - floor.unwrap_or(-1)).max(0) as usize;
    let mut terms = Vec::new();
    for (j, correction) in corrections(a, count, len).iter().enumerate() {
        let rational = correction.mul_truncated(&ratio, len);
        let rational = PowerSeries::new((0..len).map(|k| rational.coeff(k).into()).collect());
        // The derivatives that do not fall on this series fall on n^e, and give logarithms.
        for (kept, c) in gamma.times(&rational).coeffs().iter().rev().enumerate() {
            let choices = Rat::new(Int::factorial(logs.into()), Int::factorial(kept as u64));
            terms.push((Scale::power(a - Rat::from(j + 1), kept as i32), c.scale(&choices)));
        }
    }
    Ok(terms)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::Ball;
    use genfun_series::{Budget, Elementary, Series};

    const N: i64 = 200;
    const BITS: u64 = 200;

    /// The coefficient of `z^N`, from the series.
    fn exact(a: &Rat, logs: u32) -> Ball {
        let budget = Budget::default().with_terms(N as usize + 1);
        let u = Series::from(Poly::from_small(&[1, -1]));
        let log = u.apply(Elementary::Log, budget).unwrap().negated();
        let [power, log] = [u.pow(&-a, budget), log.pow(&logs.into(), budget)].map(|f| f.unwrap());
        Ball::rational(&power.mul(&log, budget).unwrap().coeff(N), BITS)
    }

    #[test]
    fn the_error_against_the_exact_coefficient_is_below_the_floor() {
        let n = Ball::rational(&N.into(), BITS);
        let exponents = [(1, 2), (-1, 2), (-5, 3), (7, 4), (3, 1), (0, 1), (-2, 1)];
        for ((num, den), logs) in itertools::iproduct!(exponents, 0..=3) {
            let (a, floor) = (Rat::new(num, den), -12);
            let mut error = exact(&a, logs);
            for (scale, c) in coefficients(&a, logs, Some(floor)).unwrap() {
                error -= c.ball(BITS) * n.pow(&scale.power) * n.log().pow(&scale.logs.into());
            }
            // The first term left out has a factor below 2^22, logarithms included.
            let bound = floor as f64 * (N as f64).log2() + 22.0;
            assert!(error.magnitude() < bound, "{a} {logs}: {}", error.magnitude());
        }
    }
}
