//! Hypergeometric series: convergent ones, their logarithmic companions, and asymptotic ones.

use super::special::log_gamma_at;
use super::stepper::Equation;
use super::{Ball, Complex, most_terms};
use itertools::Itertools;

/// A tail is bounded once the binary logarithm of the ratio of its terms stays below this.
const LARGEST_RATIO: f64 = -0.01;
/// The binary logarithm of the sum of a geometric series with that ratio, rounded up.
const GEOMETRIC_BITS: f64 = 8.0;
/// A series of radius 1 is summed up to this binary logarithm, and continued from there on.
const SUMMED_SIZE: f64 = -0.2;

/// A bound on the binary logarithm of the ratio of all terms from that with the index k on.
fn ratio_bound(upper: &[Ball], lower: &[Ball], x: &Ball, k: &Ball) -> Option<f64> {
    let is_past = |parameter: &Ball| (parameter + k - k.like(1)).is_positive();
    // A quotient (a + k)/(b + k) moves monotonically to 1.
    let factor = |(place, b): (usize, &Ball)| match upper.get(place) {
        Some(a) => ((a + k) / (b + k)).magnitude().max(0.0),
        None => (k.like(1) / (b + k)).magnitude(),
    };
    let is_bounded = upper.len() <= lower.len() && upper.iter().chain(lower).all(is_past);
    is_bounded.then(|| x.magnitude() + lower.iter().enumerate().map(factor).sum::<f64>())
}

/// The sum of `x^k (upper)_k/(lower)_k`. With a weight, each term is multiplied by one that starts
/// there and grows as `psi(upper + k) - psi(lower + k)` does.
fn sum(upper: &[Ball], lower: &[Ball], x: &Ball, mut weight: Option<Ball>) -> Ball {
    let prec = x.precision();
    let (mut sum, mut term, mut largest) = (x.like(0), x.like(1), 0.0f64);
    for k in (0..most_terms(prec)).map(|k| x.like(k)) {
        largest = largest.max(term.magnitude());
        if !largest.is_finite() {
            break;
        }
        if term.magnitude() < largest - prec as f64
            && ratio_bound(upper, lower, x, &k).is_some_and(|ratio| ratio < LARGEST_RATIO)
        {
            // From here on each parameter moves the weight by less than 1 in a step.
            let drift = ((upper.len() + lower.len()) as f64).log2() + GEOMETRIC_BITS;
            let weight = weight.map_or(0.0, |weight| weight.magnitude().max(drift) + 1.0);
            return sum.widened(term.magnitude() + GEOMETRIC_BITS + weight);
        }
        let [above, below] = [upper, lower].map(|row| row.iter().map(|p| p + &k).collect_vec());
        if let Some(weight) = &mut weight {
            sum += &term * &*weight;
            above.iter().for_each(|a| *weight += x.like(1) / a);
            below.iter().for_each(|b| *weight += x.like(-1) / b);
        } else {
            sum += term.clone();
        }
        let product = |start: Ball, row: &[Ball]| row.iter().fold(start, |all, p| all * p);
        term = product(term * x, &above) / product(x.like(1), &below);
    }
    Ball::whole_line(prec)
}

/// The coefficients of `x^i D^i` in the product of the operators `x D + c`.
fn euler_operator(shifts: impl Iterator<Item = Ball>, one: &Ball) -> Vec<Ball> {
    shifts.fold(vec![one.clone()], |old, c| {
        let kept = old.iter().enumerate().map(|(i, w)| w * (&c + one.like(i))).chain([one.like(0)]);
        let raised = std::iter::once(one.like(0)).chain(old.iter().cloned());
        kept.zip(raised).map(|(kept, raised)| kept + raised).collect()
    })
}

/// The function with as many upper parameters as lower ones and `k!`, along its equation.
fn continued(upper: &[Ball], lower: &[Ball], x: &Ball) -> Ball {
    let one = x.like(1);
    let left = euler_operator(lower.iter().map(|b| b - &one), &one);
    let right = euler_operator(upper.iter().cloned(), &one);
    let coefficient = |(i, (left, right)): (usize, (Ball, Ball))| {
        std::iter::repeat_n(x.like(0), i).chain([left, -right]).collect()
    };
    let coeffs = left.into_iter().zip(right).enumerate().map(coefficient).collect();
    Equation { coeffs, right: Vec::new() }.value(vec![one], x)
}

/// The function pFq, where it is real and no lower parameter is a pole.
pub fn hypergeometric(upper: &[Ball], lower: &[Ball], x: &Ball) -> Ball {
    let with_factorial = [lower, &[x.like(1)]].concat();
    match (upper, lower) {
        // Kummer's transformation avoids the cancellation.
        ([a], [b]) if (-x).is_positive() => x.exp() * sum(&[b - a], &with_factorial, &-x, None),
        _ if upper.len() != with_factorial.len() || x.magnitude() < SUMMED_SIZE => {
            sum(upper, &with_factorial, x, None)
        }
        _ if (x.like(1) - x).is_positive() => continued(upper, &with_factorial, x),
        _ => Ball::whole_line(x.precision()),
    }
}

/// The series pFq with each term times `log|x| + psi(upper + k) - psi(lower + k) - psi(1 + k)`.
pub fn logarithmic(upper: &[Ball], lower: &[Ball], x: &Ball) -> Ball {
    let lower = [lower, &[x.like(1)]].concat();
    let digammas = |row: &[Ball]| row.iter().fold(x.like(0), |sum, p| sum + log_gamma_at(1, p));
    sum(upper, &lower, x, Some(x.log() + digammas(upper) - digammas(&lower)))
}

/// `z^a U(a, a - c + 1, z)` from the divergent series `2F0(a, c; -1/z)`, if its terms get small
/// enough. The real part of z is not negative.
///
/// In U's Laplace integral, the binomial series of `(1 + t/z)^(-c)` errs by less than its first
/// omitted term once `c + k > 0`. Once `a + k > 0` as well, that bound can be integrated.
pub fn asymptotic(a: &Ball, c: &Ball, z: &Complex) -> Option<Complex> {
    let (prec, step) = (z.re.precision(), z.like(-1) / z);
    let (mut sum, mut term) = (z.like(0), z.like(1));
    for k in 0..most_terms(prec) {
        let [a, c] = [a, c].map(|parameter| parameter + z.re.like(k));
        let is_past = a.is_positive() && c.is_positive();
        if is_past && term.magnitude() < -(prec as f64) {
            return Some(sum.widened(term.magnitude()));
        }
        let ratio = &step * Complex::from(a * c / z.re.like(k + 1));
        let is_growing = ratio.magnitude() > 0.5;
        if (is_past && is_growing) || !ratio.magnitude().max(0.0).is_finite() {
            return None;
        }
        sum += term.clone();
        term = term * ratio;
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::testing::{assert_agree, assert_digits, ball, balls};

    fn at(upper: &str, lower: &str, x: &Ball) -> Ball {
        hypergeometric(&balls(upper), &balls(lower), x)
    }

    #[test]
    fn gauss_series_is_a_logarithm_where_it_is_summed_and_where_it_is_continued() {
        for x in balls("1/3 -6/7 6/7 7/8 -7/8 99/100 -1 -20") {
            assert_agree(&at("1 1", "2", &x), &(-(x.like(1) - &x).log() / &x));
        }
        assert!(
            !at("1 1", "2", &ball("1")).is_bounded() && !at("1 1", "2", &ball("2")).is_bounded()
        );
    }

    #[test]
    fn entire_series_give_elementary_functions() {
        for x in balls("1/3 -40 40") {
            assert_agree(&at("1", "2", &x), &((x.exp() - x.like(1)) / &x));
            assert_agree(&at("", "1/2", &-(&x * &x).doubled(-2)), &x.cos_sin().0);
        }
    }

    #[test]
    fn a_sum_goes_on_past_small_terms_that_grow_again() {
        // The terms are below 2^-400 long before the lower parameter comes near 0.
        let (x, lower) = (ball("150"), ball("-1001/2"));
        let plain =
            (0..3000).rev().fold(x.like(1), |sum, k| sum * &x / (&lower + x.like(k)) + x.like(1));
        assert_agree(&at("1", "-1001/2", &x), &plain);
        assert_digits(&at("1/3 1/5 2", "-7/2 2/7", &ball("-5")), "0.87422411774837761372");
    }

    #[test]
    fn the_logarithmic_series_gives_a_bessel_function() {
        assert_digits(
            &-logarithmic(&[], &balls("1"), &ball("9/4")).doubled(-1),
            "0.034739504386279248072",
        );
    }

    #[test]
    fn an_asymptotic_series_serves_only_where_its_terms_get_small_enough() {
        let at = |x: &str| asymptotic(&ball("1/3"), &ball("-5/2"), &ball(x).into());
        assert_digits(&at("1000").unwrap().re, "1.0008341669906058850");
        assert!(at("200").is_none());
    }
}
