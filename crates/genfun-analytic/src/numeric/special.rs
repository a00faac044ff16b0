//! The gamma function and its logarithmic derivatives, and the limits of nested sums.

use super::Ball;
use super::gamma::steps_to_the_right;
use genfun_series::{Int, Rat};
use itertools::Itertools;

/// The most terms of a polylogarithm's series.
const MAX_TERMS: f64 = 200_000.0;

/// The tangent numbers 1, 2, 16, 272, ..., with quadratically many steps on integers.
fn tangent_numbers(count: usize) -> Vec<Int> {
    let mut numbers = (0..count as u64).map(Int::factorial).collect_vec();
    for k in 1..count {
        for j in k..count {
            numbers[j] = &numbers[j - 1] * Int::from(j - k) + &numbers[j] * Int::from(j - k + 2);
        }
    }
    numbers
}

/// The coefficients `B_k/k!` of `x/(1 - exp(-x))`, for `k < count`.
pub fn bernoulli(count: usize) -> Vec<Rat> {
    let tangents = tangent_numbers(count / 2);
    let coefficient = |k: usize| match k {
        0 => Rat::one(),
        1 => Rat::new(1, 2),
        _ if k % 2 == 1 => Rat::zero(),
        _ => {
            let power = &Int::one() << k as u64;
            let den = &power * (&power - Int::one()) * Int::factorial(k as u64 - 1);
            Rat::new(tangents[k / 2 - 1].clone(), den) * Rat::sign_power(k as i64 / 2 + 1)
        }
    };
    (0..count).map(coefficient).collect()
}

/// `zeta(k)` for `k >= 2`, as a derivative of `log(Gamma(x))` at 1.
pub(crate) fn zeta(k: u32, prec: u64) -> Ball {
    let derivative = log_gamma(k, &Rat::one(), prec);
    let divisor = Rat::from(Int::factorial((k - 1).into())) * Rat::sign_power(k.into());
    &derivative / &derivative.like(divisor)
}

/// The derivative of this order of `log(Gamma(x))`, at `x > 0`.
pub(crate) fn log_gamma(order: u32, x: &Rat, prec: u64) -> Ball {
    log_gamma_at(order, &Ball::rational(x, prec + 32))
}

/// The derivative of this order of `log|Gamma(x)|`.
///
/// Stirling's series is taken far to the right, where its error is below its first omitted term.
pub(crate) fn log_gamma_at(order: u32, x: &Ball) -> Ball {
    let (m, prec) = (i64::from(order), x.precision());
    let Some(steps) = steps_to_the_right(x) else { return Ball::whole_line(prec) };
    let steps = steps + prec as i64 + 4 * m;
    let y = x + x.like(steps);
    let factorial = |k: i64| Rat::from(Int::factorial(k as u64));
    let passed = (0..steps).map(|k| x + x.like(k));
    let (half, sign) = (y.like(Rat::new(1, 2)), y.like(Rat::sign_power(m)));
    let mut sum = match m {
        0 => {
            (&y - &half) * y.log() - &y + Ball::pi(prec).doubled(1).log() * half
                - passed.fold(y.like(1), |product, factor| product * factor).log()
        }
        _ => {
            let poles = passed
                .fold(y.pow(&(-m).into()) * half, |sum, point| sum + point.pow(&(-m).into()))
                * y.like(factorial(m - 1));
            poles * &sign
                + if m == 1 {
                    y.log()
                } else {
                    y.pow(&(1 - m).into()) * y.like(factorial(m - 2)) * &sign
                }
        }
    };
    let numbers = bernoulli(prec as usize / 5 + 8);
    let term = |k: usize| {
        y.like(&numbers[k] * factorial(k as i64 + m - 2))
            * y.pow(&(1 - m - k as i64).into())
            * &sign
    };
    let mut terms = (2..numbers.len()).step_by(2).map(term).collect_vec();
    let omitted = terms.pop().map_or(f64::INFINITY, |term| term.magnitude());
    terms.into_iter().for_each(|term| sum += term);
    sum.widened(omitted)
}

/// The iterated integral against `dt/(t - letter)` from 0 to x, the first letter outermost.
///
/// No letter but 0 is inside the unit circle, so no coefficient of its series is above 1.
fn iterated_integral(letters: &[i64], x: &Ball, prec: u64) -> Ball {
    let size = x.magnitude().max(-(prec as f64));
    let count = ((prec + 8) as f64 / -size).ceil() + 1.0;
    if !(size < 0.0 && count <= MAX_TERMS) {
        return Ball::whole_line(prec);
    }
    let zero = Ball::rational(&Rat::zero(), prec + 32);
    let mut series = (0..count as u64).map(|k| zero.like(i32::from(k == 0))).collect_vec();
    for &letter in letters.iter().rev() {
        let (mut running, mut previous) = (zero.clone(), zero.clone());
        for (k, slot) in series.iter_mut().enumerate() {
            if letter != 0 {
                running =
                    (running - std::mem::replace(&mut previous, slot.clone())) / zero.like(letter);
            }
            *slot = if k == 0 {
                zero.clone()
            } else {
                (if letter == 0 { &*slot } else { &running }) / &zero.like(k)
            };
        }
    }
    let tail = count * size - (1.0 - size.exp2()).log2();
    series.iter().rev().fold(zero, |sum, c| sum * x + c).widened(tail)
}

/// The iterated integral from 0 to 1/2.
pub(crate) fn at_half(letters: &[i64], prec: u64) -> Ball {
    iterated_integral(letters, &Ball::rational(&Rat::new(1, 2), prec), prec)
}

/// `HPL(word, x)` for `|x| < 1`. The letter 1 stands for `dt/(1 - t)`, with the other sign.
pub(crate) fn harmonic_polylog(word: &[i8], x: &Ball, prec: u64) -> Ball {
    let letters = word.iter().map(|&letter| i64::from(letter)).collect_vec();
    let integral = iterated_integral(&letters, x, prec);
    if word.iter().filter(|&&letter| letter == 1).count() % 2 == 1 { -integral } else { integral }
}

/// The letters of the iterated integral from 0 to 1 that is `(-1)^depth` times a nested sum's
/// limit.
pub(crate) fn integral_letters(word: &[i32]) -> Vec<i64> {
    let mut sign = 1;
    let block = |&letter: &i32| {
        sign *= i64::from(letter.signum());
        std::iter::repeat_n(0, letter.unsigned_abs() as usize - 1).chain([sign])
    };
    word.iter().flat_map(block).collect()
}

/// The limit of a strictly nested sum that does not start with the index 1, by cutting its integral
/// at 1/2 (Borwein, Bradley, Broadhurst and Lisoněk, "Special values of multiple polylogarithms").
pub(crate) fn euler_sum(word: &[i32], prec: u64) -> Ball {
    let letters = integral_letters(word);
    let term = |cut: usize| {
        let mirrored = letters[..cut].iter().rev().map(|letter| 1 - letter).collect_vec();
        let product = at_half(&mirrored, prec) * at_half(&letters[cut..], prec);
        if (cut + word.len()) % 2 == 1 { -product } else { product }
    };
    (1..=letters.len()).fold(term(0), |sum, cut| sum + term(cut))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The values are from Abramowitz and Stegun's tables.
    #[test]
    fn constants_have_their_tabulated_digits() {
        let cases = [
            (Ball::pi(200), "3.1415926535897932385"),
            (-log_gamma(1, &Rat::one(), 200), "0.57721566490153286061"),
            (log_gamma(0, &Rat::new(1, 2), 200).exp(), "1.7724538509055160273"),
            (log_gamma(2, &Rat::one(), 200), "1.6449340668482264365"),
            (-log_gamma(3, &Rat::one(), 200).doubled(-1), "1.2020569031595942854"),
            (euler_sum(&[2, 1], 200), "1.2020569031595942854"),
            (euler_sum(&[-1], 200), "-0.69314718055994530942"),
            (Ball::rational(&10.into(), 200).log(), "2.3025850929940456840"),
        ];
        for (ball, expected) in cases {
            assert_eq!(ball.to_decimal(20).unwrap(), expected);
        }
    }
}
