//! Taylor steps with error bounds, for a system `y' = P(y)` of polynomials.
//!
//! If the Taylor polynomial on a step, plus the next term with its coefficient taken over a box,
//! stays inside that box, then the solution exists on the step and that term bounds the remainder
//! (Corliss and Rihm, Validating an a priori enclosure using high-order Taylor series).

use super::Ball;
use genfun_series::Rat;
use itertools::Itertools;
use std::collections::HashMap;

/// The bits with which a remainder is bounded.
const BOUND_PRECISION: u64 = 60;
/// The shortest step is the whole way, halved so often.
const MAX_HALVINGS: i64 = 28;
/// The most products of words that one way may take.
const MAX_WORK: u64 = 100_000_000;
/// A product of two short intervals costs as much as so many words.
const OVERHEAD_WORDS: u64 = 12;
/// The bits that each term of a step is to gain.
const BITS_PER_TERM: u64 = 3;

/// Values whose error is less than so many bits below them, and below 1, are lost.
const LEAST_ACCURACY: f64 = 10.0;
/// Steps that have been halved so often since the longest point to a singularity.
const TELLING_HALVINGS: i64 = 6;

/// Why a solution is not followed to the end.
#[derive(Debug, PartialEq)]
pub enum Stop {
    /// The errors have grown too large after this share of the way, so that more bits may help.
    Inaccurate(f64),
    /// The steps become too short or too many.
    OutOfReach,
}

/// A polynomial system. The products of its unknowns are numbered after them.
pub struct System {
    /// The two factors of each product, which come before it.
    products: Vec<(usize, usize)>,
    /// The terms of each derivative: a coefficient, and an unknown or a product unless it is 1.
    slopes: Vec<Vec<(Ball, Option<usize>)>>,
}

fn horner(coeffs: &[Ball], x: &Ball) -> Ball {
    coeffs.iter().rev().fold(x.like(0), |sum, c| sum * x + c)
}

/// The same interval in few bits.
fn coarse(x: &Ball) -> Ball {
    x.with_precision(BOUND_PRECISION) * Ball::rational(&Rat::one(), BOUND_PRECISION)
}

impl System {
    /// The system whose derivatives have these terms, each a coefficient and the places of its
    /// factors.
    pub fn new(slopes: Vec<Vec<(Ball, &[usize])>>) -> System {
        let (count, mut products, mut places) = (slopes.len(), Vec::new(), HashMap::new());
        let mut product = |a: usize, b: usize| {
            *places.entry((a, b)).or_insert_with(|| {
                products.push((a, b));
                count + products.len() - 1
            })
        };
        let mut term = |(c, factors): (Ball, &[usize])| {
            (c, factors.iter().copied().sorted().reduce(&mut product))
        };
        let slopes =
            slopes.into_iter().map(|own| own.into_iter().map(&mut term).collect()).collect();
        System { products, slopes }
    }

    fn coarse(&self) -> System {
        let row = |own: &Vec<(Ball, _)>| own.iter().map(|(c, place)| (coarse(c), *place)).collect();
        System { products: self.products.clone(), slopes: self.slopes.iter().map(row).collect() }
    }

    /// The Taylor coefficients, through an order, of all solutions that start in a box.
    fn series(&self, start: &[Ball], order: usize, work: &mut u64) -> Vec<Vec<Ball>> {
        let (count, zero) = (start.len(), start[0].like(0));
        let cost = OVERHEAD_WORDS + (zero.precision() / 64).pow(2) / 8;
        let mut all = start.iter().map(|y| vec![y.clone()]).collect_vec();
        all.resize(count + self.products.len(), Vec::new());
        for k in 0..order {
            for (place, &(a, b)) in self.products.iter().enumerate() {
                let pairs = (0..=k).map(|i| (&all[a][i], &all[b][k - i]));
                let pairs = pairs.filter(|(a, b)| !a.is_exact_zero() && !b.is_exact_zero());
                let sum =
                    pairs.inspect(|_| *work += cost).fold(zero.clone(), |sum, (a, b)| sum + a * b);
                all[count + place].push(sum);
            }
            for (place, terms) in self.slopes.iter().enumerate() {
                let sum = terms.iter().fold(zero.clone(), |sum, (c, factor)| match factor {
                    Some(factor) => sum + c * &all[*factor][k],
                    None if k == 0 => sum + c,
                    None => sum,
                });
                *work += cost * (terms.len() as u64 + 2);
                all[place].push(sum / zero.like(k + 1));
            }
        }
        all.truncate(count);
        all
    }

    /// The binary logarithms of bounds on the remainders of Taylor polynomials on a step of length
    /// `2^size`, if they are `bits` below the values.
    fn remainders(
        &self,
        series: &[Vec<Ball>],
        size: i64,
        bits: u64,
        work: &mut u64,
    ) -> Option<Vec<f64>> {
        let half = Ball::rational(&Rat::one(), BOUND_PRECISION).doubled(size - 1);
        let (step, order) = (half.widened((size - 2) as f64), series[0].len());
        let ranges = series.iter().map(|own| horner(&own.iter().map(coarse).collect_vec(), &step));
        let ranges = ranges.collect_vec();
        let allowed =
            ranges.iter().map(|own| own.magnitude().max(-4.0 * bits as f64) - bits as f64);
        let allowed = allowed.collect_vec();
        let scaled = |c: &Ball, k: usize| c.magnitude() + (size * k as i64) as f64;
        // The last known term tells cheaply that a step is too long.
        let is_hopeless = |(own, most): (&Vec<Ball>, &f64)| {
            scaled(&own[order - 1], order - 1) > most + (2 * BITS_PER_TERM) as f64
        };
        if allowed.iter().any(|own| !own.is_finite())
            || series.iter().zip(&allowed).any(is_hopeless)
        {
            return None;
        }
        // Widening adds at least twice as much, so an allowed remainder stays inside.
        let enclosure = ranges.iter().zip(&allowed).map(|(own, &most)| own.widened(most));
        let over_box = self.series(&enclosure.collect_vec(), order, work);
        let bounds = over_box.iter().map(|own| scaled(&own[order], order)).collect_vec();
        bounds.iter().zip(&allowed).all(|(bound, most)| bound <= most).then_some(bounds)
    }

    /// The solution at the time 1, from steps that each keep `bits` bits.
    pub fn advance(&self, mut values: Vec<Ball>, bits: u64) -> Result<Vec<Ball>, Stop> {
        let (order, rough) = ((bits / BITS_PER_TERM).max(4) as usize, self.coarse());
        let (mut left, mut size, mut work) = (1i64 << MAX_HALVINGS, 0, 0);
        let is_lost = |y: &Ball| y.log2_radius() > y.magnitude().max(0.0) - LEAST_ACCURACY;
        let mut longest = -MAX_HALVINGS;
        while left > 0 {
            if values.iter().any(is_lost) {
                let has_shrunk = size < longest - TELLING_HALVINGS;
                let share = 1.0 - left as f64 / (1i64 << MAX_HALVINGS) as f64;
                return Err(if has_shrunk { Stop::OutOfReach } else { Stop::Inaccurate(share) });
            }
            let series = self.series(&values, order, &mut work);
            size = (size + 1).min(i64::from(left.ilog2()) - MAX_HALVINGS);
            let bounds = loop {
                if size < -MAX_HALVINGS || work > MAX_WORK {
                    return Err(Stop::OutOfReach);
                }
                match rough.remainders(&series, size, bits, &mut work) {
                    Some(bounds) => break bounds,
                    None => size -= 1,
                }
            };
            let step = values[0].like(1).doubled(size);
            values = series
                .iter()
                .zip(bounds)
                .map(|(own, bound)| horner(own, &step).widened(bound))
                .collect();
            left -= 1 << (size + MAX_HALVINGS);
            longest = longest.max(size);
        }
        Ok(values)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ball(num: i64, den: i64) -> Ball {
        Ball::rational(&Rat::new(num, den), 150)
    }

    /// The solution of `y' = c y^2` with `y(0) = 1`, which is `1/(1 - c t)`.
    fn of_square(c: Ball) -> Result<Vec<Ball>, Stop> {
        System::new(vec![vec![(c, &[0, 0][..])]]).advance(vec![ball(1, 1)], 100)
    }

    #[test]
    fn a_solution_is_enclosed_up_to_its_pole_and_no_further() {
        let error = &of_square(ball(99, 100)).unwrap()[0] - ball(100, 1);
        assert!(!error.is_nonzero() && error.magnitude() < -70.0);
        for rate in [1, 2] {
            assert_eq!(of_square(ball(rate, 1)), Err(Stop::OutOfReach));
        }
    }

    #[test]
    fn a_rotation_gives_the_cosine_and_the_sine() {
        let slopes = vec![vec![(ball(-7, 1), &[1][..])], vec![(ball(7, 1), &[0][..])]];
        let end = System::new(slopes).advance(vec![ball(1, 1), ball(0, 1)], 100).unwrap();
        let (cos, sin) = ball(7, 1).cos_sin();
        for error in [&end[0] - cos, &end[1] - sin] {
            assert!(!error.is_nonzero() && error.magnitude() < -70.0);
        }
    }
}
