//! Kummer's U, the incomplete gamma function, and the error and exponential integrals. Formulas
//! are numbered as in the DLMF.

use super::gamma::{gamma, reciprocal_gamma};
use super::hypergeometric::{asymptotic, hypergeometric, logarithmic};
use super::special::log_gamma_at;
use super::{Ball, Complex};
use genfun_series::Rat;

/// `U(a, n + 1, x)` (13.2.9).
fn kummer_whole(a: &Ball, n: u64, x: &Ball) -> Ball {
    let factorial = |k: u64| (1..=k).fold(x.like(1), |product, j| product * x.like(j));
    let (mut finite, mut term) = (x.like(0), factorial(n.saturating_sub(1)) / x.pow(&n.into()));
    for k in (1..=n).rev() {
        finite += term.clone();
        term = term * x * (x.like(k) - a) / x.like(((k - 1) * (n - k + 1)).max(1));
    }
    let series = logarithmic(std::slice::from_ref(a), &[x.like(n + 1)], x);
    let sign = x.like(Rat::sign_power(n as i64 + 1));
    series * sign * reciprocal_gamma(&(a - x.like(n))) / factorial(n) + finite * reciprocal_gamma(a)
}

/// `U(a, b, x)` for `x > 0`, where it is no finite sum. `whole` is b, if that is an integer.
pub fn kummer(a: &Ball, b: &Ball, whole: Option<i64>, x: &Ball) -> Ball {
    let one = x.like(1);
    let (c, rest) = (a - b + &one, &one - b);
    if !x.is_positive() {
        return Ball::whole_line(x.precision());
    } else if let Some(sum) = asymptotic(a, &c, &x.clone().into()) {
        return sum.re / x.power(a);
    }
    // 13.2.42, and 13.2.40 for a whole b below 1.
    let part = |a: &Ball, b: Ball, other: &Ball| {
        let scale = gamma(&(&one - &b)) * reciprocal_gamma(other);
        scale * hypergeometric(std::slice::from_ref(a), &[b], x)
    };
    match whole {
        Some(b @ 1..) => kummer_whole(a, b as u64 - 1, x),
        Some(b) => kummer_whole(&c, b.unsigned_abs() + 1, x) * x.power(&rest),
        None => part(a, b.clone(), &c) + part(&c, &rest + &one, a) * x.power(&rest),
    }
}

/// `Gamma(a, x)` for `x > 0` (8.5.1, 8.5.3). `whole` is a, if that is an integer.
pub fn upper_gamma(a: &Ball, whole: Option<i64>, x: &Ball) -> Ball {
    let one = x.like(1);
    let scale = x.power(a) * (-x).exp();
    if !x.is_positive() {
        Ball::whole_line(x.precision())
    } else if let Some(sum) = asymptotic(&one, &(&one - a), &x.clone().into()) {
        scale * sum.re / x
    } else if let Some(whole @ ..=0) = whole {
        kummer_whole(&(one - a), whole.unsigned_abs(), x) * (-x).exp()
    } else {
        gamma(a) - scale / a * hypergeometric(std::slice::from_ref(&one), &[a + &one], x)
    }
}

/// A hypergeometric series whose parameters are given in halves.
fn in_halves(upper: &[i32], lower: &[i32], x: &Ball) -> Ball {
    let row = |row: &[i32]| row.iter().map(|&k| x.like(k).doubled(-1)).collect::<Vec<_>>();
    hypergeometric(&row(upper), &row(lower), x)
}

/// `2/sqrt(pi)` times the integral of `exp(sign t^2)` from 0 to x (7.6.1).
pub fn error_function(sign: i32, x: &Ball) -> Ball {
    let (square, prec) = (x * x, x.precision());
    if sign < 0 && (&square - x.like(prec)).is_positive() {
        // What is missing of 1 is below exp(-x^2).
        return x.like(if x.is_positive() { 1 } else { -1 }).widened(-(prec as f64));
    }
    x.doubled(1) / Ball::pi(prec).sqrt() * in_halves(&[1], &[3], &(square * x.like(sign)))
}

/// `gamma + log|x|`.
fn logarithmic_part(x: &Ball) -> Ball {
    x.log() - log_gamma_at(1, &x.like(1))
}

/// `Ei(x)` (6.6.1, 6.2.6).
pub fn exponential_integral(x: &Ball) -> Ball {
    if (-x).is_positive() {
        return -upper_gamma(&x.like(0), Some(0), &-x);
    }
    logarithmic_part(x) + x * in_halves(&[2, 2], &[4, 4], x)
}

/// `E1(i x) = -Ci(x) + i (Si(x) - pi/2)`, for a large positive x.
fn on_imaginary_axis(x: &Ball) -> Option<Complex> {
    let (one, z) = (x.like(1), Complex::from(x.clone()).turned());
    let sum = asymptotic(&one, &one, &z).filter(|_| x.is_positive())?;
    let (re, im) = (-x).cos_sin();
    Some(sum * Complex { re, im } / z)
}

/// `Si(x)` (6.6.5).
pub fn sine_integral(x: &Ball) -> Ball {
    match on_imaginary_axis(x) {
        Some(value) => value.im + Ball::pi(x.precision()).doubled(-1),
        None => x * in_halves(&[1], &[3, 3], &-(x * x).doubled(-2)),
    }
}

/// `Ci(x)` for `x > 0` (6.6.6).
pub fn cosine_integral(x: &Ball) -> Ball {
    let point = -(x * x).doubled(-2);
    match on_imaginary_axis(x) {
        Some(value) => -value.re,
        None => logarithmic_part(&x.if_positive()) + in_halves(&[2, 2], &[4, 4, 3], &point) * point,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::testing::{assert_agree, assert_digits, ball, balls};

    #[test]
    fn kummers_function_is_right_for_whole_and_fractional_parameters() {
        let at = |b: &str, x: &str| kummer(&ball("1/3"), &ball(b), b.parse().ok(), &ball(x));
        assert_digits(&at("1/2", "5/2"), "0.67805597406723382583");
        assert_digits(&at("1", "5/2"), "0.71134264908224795807");
        assert_digits(&at("4", "5/2"), "1.1374143969508230402");
        assert_digits(&at("-2", "5/2"), "0.56668883637617848521");
        assert_digits(&at("4", "1000"), "0.10008898770551848412");
    }

    #[test]
    fn the_incomplete_gamma_function_obeys_its_recurrence() {
        for (a, whole) in [("-3", Some(-3)), ("0", Some(0)), ("-7/3", None)] {
            for x in balls("1/10 20 1000") {
                let (a, decay) = (ball(a), (-&x).exp());
                let next = upper_gamma(&(&a + x.like(1)), whole.map(|n| n + 1), &x);
                assert_agree(&next, &(&a * upper_gamma(&a, whole, &x) + x.power(&a) * decay));
            }
        }
        assert_digits(&upper_gamma(&ball("-3"), Some(-3), &ball("2")), "0.0031278551517075377300");
    }

    #[test]
    fn the_integrals_are_right_near_0_and_far_out() {
        assert_digits(&error_function(-1, &ball("-1/2")), "-0.52049987781304653768");
        assert_agree(&error_function(-1, &ball("-21")), &ball("-1"));
        assert!((error_function(-1, &ball("10")) - ball("1")).is_nonzero());
        assert_digits(&error_function(1, &ball("3")), "1629.9946226015656511");
        assert_digits(&exponential_integral(&ball("3")), "9.9338325706254165580");
        assert_digits(&exponential_integral(&ball("-3")), "-0.013048381094197037413");
        assert_digits(&sine_integral(&ball("3")), "1.8486525279994682564");
        assert_digits(&sine_integral(&ball("1000")), "1.5702331219687712181");
        assert_digits(&cosine_integral(&ball("3")), "0.11962978600800032763");
        assert_digits(&cosine_integral(&ball("1000")), "0.00082631551109068228200");
        assert!(!cosine_integral(&ball("-1000")).is_bounded());
    }
}
