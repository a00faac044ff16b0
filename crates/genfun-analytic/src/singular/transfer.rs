//! The coefficients of `(1 - z)^-a log(1/(1 - z))^k`.
//!
//! They are the k-th derivative in a of `Gamma(n + a)/(Gamma(a) n!)`, so all is done on power series
//! in the offset e from a.

use crate::constant::Atom;
use crate::{Constant, Scale};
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
fn reciprocal_gamma(x: &Rat, len: usize) -> Result<Vec<Constant>> {
    let mut series = vec![Constant::gamma(x)?.recip()?];
    for n in 1..len {
        let terms = (1..=n).map(|k| {
            polygamma(k as u32, x).scale(&Rat::new(-1, Int::factorial(k as u64 - 1) * Int::from(n)))
                * &series[n - k]
        });
        series.push(terms.fold(Constant::default(), |sum, term| sum + term));
    }
    Ok(series)
}

/// The series `s_j(e)` with `Gamma(n + a + e)/n! = n^(a + e - 1) sum(s_j/n^j)`, for `j < count`.
///
/// Each follows from the earlier ones, as the ratio of two neighbouring values is `(n + a + e)/(n + 1)`.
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
    let steps =
        (a.ceil() - Int::one()).to_i64().ok_or_else(|| Error::limit("an exponent is too large"))?;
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
    let mut terms = Vec::new();
    for (j, correction) in
        corrections(a, (steps - floor.unwrap_or(-1)).max(0) as usize, len).iter().enumerate()
    {
        let rational = correction.mul_truncated(&ratio, len);
        for kept in 0..len {
            let sum = (0..len - kept).fold(Constant::default(), |sum, i| {
                sum + gamma[i].scale(&rational.coeff(len - 1 - kept - i))
            });
            terms.push((
                Scale::power(a - Rat::from(j + 1), kept as i32),
                sum.scale(&Rat::new(Int::factorial(logs.into()), Int::factorial(kept as u64))),
            ));
        }
    }
    Ok(terms)
}
