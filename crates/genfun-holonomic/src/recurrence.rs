//! Linear recurrences with polynomial coefficients.

use crate::Ode;
use crate::ode::integral;
use genfun_expr::{Expr, Statement};
use genfun_series::stream::{Change, Output, System};
use genfun_series::{Budget, Int, Poly, Rat, RatFun, SeriesError, parallel};
use itertools::Itertools;
use std::ops::Range;

/// A product of at most this many companion matrices is taken one matrix at a time.
const LEAF_STEPS: i64 = 16;

/// The rows of a square matrix.
type Matrix = Vec<Vec<Int>>;

/// The sum of each row times its weight.
fn combine(weights: &[Int], rows: &Matrix) -> Vec<Int> {
    let mut sum = vec![Int::zero(); rows.len()];
    for (weight, row) in weights.iter().zip(rows) {
        sum.iter_mut().zip(row).for_each(|(sum, entry)| sum.add_mul(weight, entry));
    }
    sum
}

/// `sum(coeffs[i](n) a(n - i)) = 0` for `n >= from`, with integer coefficients.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Recurrence {
    coeffs: Vec<Poly>,
    from: i64,
}

impl Recurrence {
    /// Takes out what the coefficients share. The first and the last are not 0.
    pub fn new(coeffs: Vec<Poly>, from: i64) -> Recurrence {
        let common = coeffs
            .iter()
            .filter(|p| !p.is_zero())
            .fold(coeffs[0].clone(), |common, p| common.gcd(p));
        let common = common.scale(&(coeffs[0].leading() / common.leading()));
        let from = common
            .integer_roots()
            .into_iter()
            .map(|root| root.saturating_add(1))
            .fold(from, i64::max);
        Recurrence { coeffs: integral(coeffs.iter().map(|p| p.div_exact(&common)).collect()), from }
    }

    /// The coefficient of each `a(n - i)`.
    pub fn coeffs(&self) -> &[Poly] {
        &self.coeffs
    }

    /// How many earlier terms a term depends on.
    pub fn order(&self) -> usize {
        self.coeffs.len() - 1
    }

    /// The least index from which each term follows from earlier ones with an index from 0 on.
    pub fn start(&self) -> i64 {
        self.coeffs[0]
            .integer_roots()
            .into_iter()
            .map(|root| root.saturating_add(1))
            .fold(self.from.max(self.order() as i64), i64::max)
    }

    /// The recurrence for `n! a(n)`.
    pub fn times_factorial(&self) -> Recurrence {
        let mut falling = Poly::one();
        let weigh = |(i, p): (usize, &Poly)| {
            let next = &falling * Poly::from_small(&[-(i as i64), 1]);
            p * std::mem::replace(&mut falling, next)
        };
        Recurrence::new(
            self.coeffs.iter().enumerate().map(weigh).collect(),
            self.from.max(self.order() as i64),
        )
    }

    /// The differential operator whose term in `z^n` is `sum(coeffs[i](n) a(n - i))`.
    pub fn operator(coeffs: &[Poly]) -> Ode {
        let mut result = vec![Poly::zero(); coeffs.iter().map(Poly::length).max().unwrap_or(0)];
        for (lag, p) in coeffs.iter().enumerate() {
            // In falling factorials of m = n - lag, each of which is z^k times a derivative.
            let mut rest = p.translate(lag as i64);
            for (k, slot) in result.iter_mut().enumerate() {
                let (quotient, value) = rest.div_rem(&Poly::from_small(&[-(k as i64), 1]));
                *slot += value.shift_up(lag + k);
                rest = quotient;
            }
        }
        Ode { coeffs: result, right: Poly::zero() }
    }

    /// The weights of `a(n - order), ..., a(n - 1)` in `a(n)`, and their positive divisor.
    fn step(&self, n: i64) -> (Vec<Int>, Int) {
        let n = Int::from(n);
        let divisor = self.coeffs[0].eval_numerator(&n);
        let weights = self.coeffs[1..].iter().rev().map(|p| p.eval_numerator(&n));
        (
            weights.map(|weight| if divisor.is_negative() { weight } else { -weight }).collect(),
            divisor.abs(),
        )
    }

    /// The matrix that moves the last terms across a range of indices, and its divisor.
    fn transition(&self, range: Range<i64>, budget: Budget) -> Result<(Matrix, Int), SeriesError> {
        if range.end - range.start <= LEAF_STEPS {
            return budget.check().map(|()| self.step_by_step(range));
        }
        let middle = range.start.midpoint(range.end);
        let bits = 64 * (range.end - range.start) as u64;
        budget.check()?;
        let (low, high) = parallel::join(
            bits,
            || self.transition(range.start..middle, budget),
            || self.transition(middle..range.end, budget),
        );
        let (low, high) = (low?, high?);
        let row = |weights: &Vec<Int>| budget.check().map(|()| combine(weights, &low.0));
        let rows = parallel::map(&high.0, bits, row).into_iter().try_collect()?;
        Ok((rows, low.1 * high.1))
    }

    /// The same as a product of companion matrices.
    fn step_by_step(&self, range: Range<i64>) -> (Matrix, Int) {
        let size = self.order();
        let unit_row = |i| (0..size).map(|j| Int::from(i32::from(i == j))).collect();
        let (mut rows, mut den): (Matrix, Int) = ((0..size).map(unit_row).collect(), Int::one());
        for n in range {
            let (weights, divisor) = self.step(n);
            let last = combine(&weights, &rows);
            rows.remove(0);
            rows.iter_mut().flatten().for_each(|entry| *entry *= &divisor);
            rows.push(last);
            den *= &divisor;
        }
        (rows, den)
    }

    /// The term at `n >= start` by binary splitting, from the `order` terms before `start`.
    ///
    /// Takes about `order^3 M(n log n) log n` bit operations.
    pub fn term(
        &self,
        start: i64,
        window: &[Rat],
        n: i64,
        budget: Budget,
    ) -> Result<Rat, SeriesError> {
        if window.iter().all(Rat::is_zero) {
            return Ok(Rat::zero());
        }
        let step_bits =
            self.step(n).0.iter().chain([&self.step(n).1]).map(Int::bits).max().unwrap_or(0) + 1;
        budget.afford_number(
            (n - start) as f64 * step_bits as f64 * (self.order() as f64).powi(2) / 4.0,
        )?;
        let (rows, divisor) = self.transition(start..n + 1, budget)?;
        let den = window.iter().fold(Int::one(), |den, value| den.lcm(value.den()));
        let mut num = Int::zero();
        rows[rows.len() - 1].iter().zip(window).for_each(|(weight, value)| {
            num.add_mul(weight, &(value.num() * den.div_exact(value.den())))
        });
        Ok(Rat::new(num, den * divisor))
    }

    /// The recurrence for the sequence `name`, with its `terms` up to [`Recurrence::start`].
    pub fn to_program(&self, name: &str, terms: &[Rat]) -> Vec<Statement> {
        let holds = |n: &i64| {
            let at = |p: &Poly| p.eval(&(*n).into());
            !at(&self.coeffs[0]).is_zero()
                && self
                    .coeffs
                    .iter()
                    .enumerate()
                    .map(|(i, p)| at(p) * &terms[*n as usize - i])
                    .sum::<Rat>()
                    .is_zero()
        };
        let start = (self.order() as i64..self.start())
            .rev()
            .take_while(holds)
            .last()
            .unwrap_or(self.start());
        let term = |(lag, p): (usize, &Poly)| {
            Expr::product([
                Expr::factored(&p.clone().into(), "n"),
                Expr::call(name, [Expr::shifted("n", -(lag as i64))]),
            ])
        };
        let earlier = self
            .coeffs
            .iter()
            .enumerate()
            .skip(1)
            .filter(|entry| !entry.1.is_zero())
            .map(|(lag, p)| term((lag, &-p)));
        let rule = Statement::Relation {
            claim: None,
            left: term((0, &self.coeffs[0])),
            right: Expr::sum(earlier),
            from: Some(start),
        };
        let values = (0..start).map(|n| {
            Statement::equation(
                Expr::call(name, [Expr::number(n)]),
                Expr::number(terms[n as usize].clone()),
            )
        });
        std::iter::once(rule).chain(values).collect()
    }
}

/// The state at n is `a(n - order + 1), ..., a(n)`.
impl System for Recurrence {
    fn output(&self, _: i64) -> Output {
        Output { weights: vec![(self.order() - 1, Int::one())], divisors: Vec::new() }
    }

    fn advance(&self, n: i64) -> Vec<Change> {
        let (weights, divisor) = self.step(n + 1);
        vec![Change::Slide {
            weights: weights
                .into_iter()
                .enumerate()
                .filter(|entry| !entry.1.is_zero())
                .collect_vec(),
            divisor,
        }]
    }
}

/// A coefficient of a rational function, by halving the index (Bostan and Mori, "A simple and fast
/// algorithm for computing the N-th term of a linearly recurrent sequence").
pub fn rational_coefficient(f: &RatFun, n: i64, budget: Budget) -> Result<Rat, SeriesError> {
    let pole = f.den().valuation();
    let Ok(mut n) = u64::try_from(i128::from(n) + pole as i128) else { return Ok(Rat::zero()) };
    let (mut num, mut den) = (f.num().clone(), f.den().slice(pole..usize::MAX));
    let unit = den.coeff(0).recip();
    (num, den) = (num.scale(&unit), den.scale(&unit));
    while n > 0 && !num.is_zero() {
        // The numbers double in length at each step once they have grown past the degree.
        let bits = (den.height() + den.den().bits()).saturating_sub(2 * den.length() as u64 + 64);
        budget.afford_number(bits as f64 * n as f64 / 2.0)?;
        let mirrored = den.dilate(&(-1).into());
        let len = usize::try_from(n).map_or(usize::MAX, |n| n.saturating_add(1));
        let half = |p: Poly, parity: u64| {
            Poly::over(
                p.nums().iter().skip(parity as usize).step_by(2).cloned().collect(),
                p.den().clone(),
            )
        };
        (num, den) = (
            half(budget.product(&num, &mirrored, len)?, n % 2),
            half(budget.product(&den, &mirrored, len)?, 0),
        );
        n /= 2;
    }
    Ok(num.coeff(0))
}

#[cfg(test)]
mod tests {
    use super::*;
    use genfun_series::stream::Stream;
    use genfun_series::{Control, Limits, Meter, Series};

    /// `(2n - 7) a(n) = (n^2 + 1) a(n - 1) - 3 a(n - 3)`, and its first terms one by one.
    fn example() -> (Recurrence, Vec<Rat>) {
        let coeffs = [&[-7, 2][..], &[-1, 0, -1], &[], &[3]].map(Poly::from_small);
        let mut terms = vec![Rat::new(1, 2), Rat::from(5), Rat::new(-2, 53)];
        for n in 3..150 {
            let sum = Rat::from(n * n + 1) * &terms[n - 1] - Rat::from(3) * &terms[n - 3];
            terms.push(sum / Rat::from(2 * n as i64 - 7));
        }
        (Recurrence::new(coeffs.to_vec(), 0), terms)
    }

    #[test]
    fn binary_splitting_and_the_stream_agree_with_plain_steps() {
        let (recurrence, terms) = example();
        for n in [3, 2 + LEAF_STEPS, 3 + LEAF_STEPS, 149] {
            let found = recurrence.term(3, &terms[..3], n, Budget::default());
            assert_eq!(found.as_ref(), Ok(&terms[n as usize]));
        }
        let stream = Stream::<Int>::new(recurrence, 2, &terms[..3]);
        assert_eq!(stream.map(Rat::from).take(148).collect_vec(), terms[2..]);
    }

    #[test]
    fn the_operator_and_the_factorial_form_hold_for_the_terms() {
        let (recurrence, terms) = example();
        let image = Recurrence::operator(recurrence.coeffs()).apply(&Series::from_prefix(&terms));
        assert!(image.unwrap().coeffs(3..150).iter().all(Rat::is_zero));
        let scaled = |n: usize| &terms[n] * Rat::from(Int::factorial(n as u64));
        let found =
            recurrence.times_factorial().term(3, &[0, 1, 2].map(scaled), 40, Budget::default());
        assert_eq!(found, Ok(scaled(40)));
    }

    #[test]
    fn a_recurrence_starts_after_every_root_that_it_divides_by() {
        let root = |at: i64| Poly::from_small(&[-at, 1]);
        assert_eq!(Recurrence::new(vec![root(1000), Poly::one()], 0).start(), 1001);
        assert_eq!(Recurrence::new(vec![root(1000), -root(1000)], 0).start(), 1001);
        let beyond = Poly::x() - Poly::constant(Rat::from(10).pow(30));
        assert_eq!(Recurrence::new(vec![beyond, Poly::one()], 0).start(), i64::MAX);
    }

    #[test]
    fn halving_the_index_agrees_with_the_series() {
        let f = RatFun::new(
            Poly::from_small(&[1, 0, 0, 0, 0, 0, 5]),
            Poly::from_small(&[0, 0, 3, -1, 2]),
        );
        let series = Series::from_ratfun(&f, Budget::default().with_terms(70)).unwrap();
        for n in -4..66 {
            assert_eq!(rational_coefficient(&f, n, Budget::default()), Ok(series.coeff(n)));
        }
    }

    #[test]
    fn binary_splitting_can_be_cancelled() {
        let control = Control::default();
        let meter = Meter::new(Limits::default(), control.clone());
        control.cancel();
        assert_eq!(
            example().0.transition(3..1 << 40, meter.budget(0)),
            Err(SeriesError::Cancelled)
        );
    }
}
