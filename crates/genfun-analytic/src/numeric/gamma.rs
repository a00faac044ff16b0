//! The gamma and zeta functions, and the classical polylogarithms.

use super::Ball;
use super::special::{bernoulli, harmonic_polylog, log_gamma_at, zeta as whole_zeta};
use genfun_series::{Int, Rat};

/// The most whole steps from a negative argument to a positive one.
const MAX_STEPS: f64 = 100_000.0;
/// A polylogarithm's own series is summed up to this binary logarithm.
const SUMMED_SIZE: f64 = -0.15;
/// Above this argument, that of zeta in the Euler-Maclaurin formula needs no corrections.
const LARGE_ARGUMENT: u64 = 1 << 20;

/// The whole steps that lead from x to a number above 1.
pub(super) fn steps_to_the_right(x: &Ball) -> Option<i64> {
    let steps = if x.is_positive() { 1.0 } else { x.magnitude().exp2() + 2.0 };
    (steps <= MAX_STEPS).then_some(steps as i64)
}

/// `1/Gamma(x)`, which has no poles.
pub fn reciprocal_gamma(x: &Ball) -> Ball {
    let Some(steps) = steps_to_the_right(x) else { return Ball::whole_line(x.precision()) };
    let far = (-log_gamma_at(0, &(x + x.like(steps)))).exp();
    (0..steps).fold(far, |product, k| product * (x + x.like(k)))
}

/// The gamma function.
pub fn gamma(x: &Ball) -> Ball {
    x.like(1) / reciprocal_gamma(x)
}

/// The powers `k^(-s)` for k from 1 to `last`. Only the primes need an exponential.
fn inverse_powers(s: &Ball, last: usize) -> Vec<Ball> {
    let mut powers = vec![s.like(1)];
    for k in 2..=last {
        powers.push(match (2..=k.isqrt()).find(|factor| k % factor == 0) {
            Some(factor) => &powers[factor - 1] * &powers[k / factor - 1],
            None => s.like(k).power(&-s),
        });
    }
    powers
}

/// Riemann's zeta function, by the Euler-Maclaurin formula. For a real argument its error is below
/// its first omitted term. The functional equation serves below -1.
pub fn zeta(s: &Ball) -> Ball {
    let (one, prec) = (s.like(1), s.precision());
    if (-s - &one).is_positive() {
        let (pi, rest) = (Ball::pi(prec), &one - s);
        let sine = (&pi * s).doubled(-1).cos_sin().1;
        return pi.doubled(1).power(s) / pi * sine * gamma(&rest) * zeta(&rest);
    } else if (s - s.like(LARGE_ARGUMENT)).is_positive() {
        return one.widened(1.0 - LARGE_ARGUMENT as f64);
    } else if !(s + s.like(2)).is_positive() {
        return Ball::whole_line(prec);
    }
    let count = prec as usize / 4 + 16;
    let (powers, last) = (inverse_powers(s, count), s.like(count));
    let mut term = powers[count - 1].clone();
    let start = &term * (&last / (s - &one) - one.doubled(-1));
    let mut sum = powers.into_iter().fold(start, |sum, power| sum + power);
    let mut omitted = s.like(0);
    for (k, number) in bernoulli(count).into_iter().enumerate().skip(2) {
        term = term * (s + s.like(k - 2)) / &last;
        if k % 2 == 0 {
            sum += std::mem::replace(&mut omitted, &term * s.like(number));
        }
    }
    sum.widened(omitted.magnitude())
}

/// The derivative of zeta above 1, to about half the precision. It differs from the slope of a
/// secant by the distance times the second derivative, which is below `2/(s - 1)^3 + 1`.
pub fn zeta_slope(s: &Ball) -> Ball {
    let (one, centre) = (s.like(1), s.centre());
    let step = one.doubled(-(s.precision() as i64) / 2);
    let secant = (zeta(&(&centre + &step)) - zeta(&centre)) / &step;
    let curvature = (s - &one).if_positive().pow(&(-3).into()).doubled(1) + one;
    secant.widened(((s - centre + step) * curvature).magnitude())
}

/// `Li(k, exp(m))` for a small `m < 0`, by its series in m. Past `m^k`, the coefficient of
/// `m^(k + j)` is below `6^(-j)`.
fn polylog_near_one(k: u32, m: &Ball) -> Ball {
    let (prec, size) = (m.precision(), m.magnitude());
    if size > -1.0 || !(-m).is_positive() {
        return Ball::whole_line(prec);
    }
    let count = (prec as f64 / (2.5 - size)) as usize + 2;
    let numbers = bernoulli(count + 1);
    let coefficient = |j: u32| match k.checked_sub(j) {
        Some(1) => m.like((1..k).map(|i| Rat::new(1, i)).sum::<Rat>()) - m.log(),
        Some(order @ 2..) => whole_zeta(order, prec),
        _ => m.like(-&numbers[(j - k + 1) as usize] * Rat::from(Int::factorial((j - k).into()))),
    };
    let (mut sum, mut power) = (m.like(0), m.like(1));
    for j in 0..k + count as u32 {
        sum += coefficient(j) * &power;
        power = power * m / m.like(j + 1);
    }
    sum.widened((size - 2.5) * count as f64 + 1.0)
}

/// The sum `Li(k, x) + (-1)^k Li(k, 1/x)` for `x < 0`, as a polynomial in `log(-x)`: each power
/// with a rational number and the argument of the value of zeta that multiply it.
pub fn inversion_terms(k: u32) -> impl Iterator<Item = (u32, Rat, u32)> {
    (0..=k).step_by(2).map(move |even| {
        let alternating = Rat::from(2).pow(2 - i64::from(even)) - Rat::from(2);
        (k - even, alternating / Rat::from(Int::factorial((k - even).into())), even)
    })
}

/// `Li(k, x)` for `x < 1` other than -1.
pub fn polylog(k: u32, x: &Ball) -> Ball {
    let (one, prec) = (x.like(1), x.precision());
    if x.magnitude() < SUMMED_SIZE {
        let word: Vec<i8> = (1..=k).map(|place| i8::from(place == k)).collect();
        harmonic_polylog(&word, x, prec)
    } else if x.is_positive() {
        polylog_near_one(k, &x.log())
    } else if (-x).is_positive() && (x + &one).is_positive() {
        polylog(k, &(x * x)).doubled(1 - i64::from(k)) - polylog(k, &-x)
    } else if (-x - &one).is_positive() && (&one / x + &one).is_positive() {
        let log = x.log();
        let term = |(power, c, even): (u32, Rat, u32)| {
            let zeta = if even == 0 { -one.doubled(-1) } else { whole_zeta(even, prec) };
            log.pow(&power.into()) * x.like(c) * zeta
        };
        let inverted = polylog(k, &(&one / x)) * x.like(Rat::sign_power(i64::from(k) + 1));
        inversion_terms(k).map(term).fold(inverted, |sum, term| sum + term)
    } else {
        Ball::whole_line(prec)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::testing::{assert_agree, assert_digits, ball, balls};

    #[test]
    fn gamma_obeys_the_reflection_formula_and_has_poles() {
        let pi = Ball::pi(400);
        for x in balls("1/3 7/2 -41/7 1/100000000 2001/2") {
            let product = gamma(&x) * gamma(&(x.like(1) - &x));
            assert_agree(&product, &(&pi / (&pi * &x).cos_sin().1));
        }
        assert_digits(&gamma(&ball("-7/3")), "-1.3057565844468861163");
        assert_digits(&log_gamma_at(3, &ball("-7/3")), "47.616347837435066228");
        assert!(reciprocal_gamma(&ball("-3")).is_exact_zero());
        assert!(!gamma(&ball("-3")).is_bounded() && !log_gamma_at(1, &ball("0")).is_bounded());
    }

    #[test]
    fn zeta_has_its_values_on_both_sides_of_the_pole() {
        assert_agree(&zeta(&ball("5")), &whole_zeta(5, 400));
        assert_agree(&zeta(&ball("-1")), &ball("-1/12"));
        assert_agree(&zeta(&ball("-3")), &ball("1/120"));
        assert_digits(&zeta(&ball("1/2")), "-1.4603545088095868129");
        assert!(!zeta(&ball("1")).is_bounded());
    }

    #[test]
    fn the_slope_of_zeta_holds_on_a_whole_interval() {
        assert_digits(&zeta_slope(&ball("2")), "-0.93754825431584375370");
        let wide = zeta_slope(&ball("2").widened(-6.0));
        for end in balls("63/32 65/32") {
            assert!(wide.is_nonzero() && !(&wide - zeta_slope(&end)).is_nonzero());
        }
        assert!(!zeta_slope(&ball("1/2")).is_bounded());
    }

    #[test]
    fn polylogarithms_are_right_on_each_stretch() {
        let cases = [
            ("1/2", "0.53721319360804020094"),
            ("99/100", "1.1858329336450369343"),
            ("-99/100", "-0.89331153010224575737"),
            ("-101/100", "-0.90976089260170616217"),
            ("-50", "-16.433187329371038710"),
        ];
        for (x, expected) in cases {
            assert_digits(&polylog(3, &ball(x)), expected);
        }
        assert_agree(
            &polylog(3, &ball("19/20")),
            &harmonic_polylog(&[0, 0, 1], &ball("19/20"), 400),
        );
        assert!(!polylog(3, &ball("2")).is_bounded());
    }
}
