//! The growth of harmonic sums, by the summation formulas of Euler and Maclaurin and of Boole.

use crate::euler_sums::EulerSums;
use crate::numeric::special::bernoulli;
use crate::numeric::{Ball, precision_for};
use crate::{Constant, Expansion, Scale, Wave};
use genfun_algebra::Combination;
use genfun_expr::{Error, Result};
use genfun_polylog::Sequence;
use genfun_polylog::words::{Word, Words};
use genfun_series::{Budget, Int, Rat, RatFun, Series};
use std::collections::BTreeMap;

/// The most orders of an expansion that a decimal value is taken from.
const MAX_ORDERS: i64 = 400;

/// A sum of terms `c (-1)^(a n) n^p L^k` with `L = log(n) + gamma`, by `(a, p, k)`.
#[derive(Clone, Default)]
struct Growth(Combination<(bool, i64, u32), Rat>);

impl Growth {
    /// A power series in `d/dn` applied to the factors of `(-1)^n` and of 1, down to `n^floor`.
    fn operate(&self, floor: i64, weight: impl Fn(bool, usize) -> Rat) -> Growth {
        let (mut sum, mut current) = (Growth::default(), self.clone());
        for order in 0.. {
            let weights = [false, true].map(|alternating| weight(alternating, order));
            let mut next = Growth::default();
            for ((alternating, p, k), c) in current.0.into_iter().filter(|term| term.0.1 > floor) {
                sum.0.add_term((alternating, p, k), &c * &weights[usize::from(alternating)]);
                next.0.add_term((alternating, p - 1, k), &c * Rat::from(p));
                next.0.add_term((alternating, p - 1, k.saturating_sub(1)), c * Rat::from(k));
            }
            if next.0.is_empty() {
                break;
            }
            current = next;
        }
        sum
    }

    /// The terms above `n^floor` of the product with a series in 1/n, and perhaps with `(-1)^n`.
    fn times(&self, factor: &Series, alternates: bool, floor: i64) -> Growth {
        let mut product = Growth::default();
        for (at, weight) in factor.poly().terms() {
            let power = -factor.valuation() - at as i64;
            for (&(alternating, p, k), c) in self.0.iter().filter(|term| term.0.1 + power > floor) {
                product.0.add_term((alternating != alternates, p + power, k), c * &weight);
            }
        }
        product
    }

    /// Adds a multiple to an expansion, with the powers of L multiplied out.
    fn add_to(&self, sum: &mut Expansion, factor: &Constant) -> Result<()> {
        for (&(alternating, p, k), c) in &self.0 {
            let wave = if alternating { Wave::Sign } else { Wave::One };
            let mut coefficient = factor.scale(c);
            for logs in (0..=k).rev() {
                let term = coefficient.scale(&Rat::from(k).binomial(logs.into()));
                sum.add_term(Scale::power(p, logs as i32), wave.clone(), term)?;
                coefficient = coefficient * Constant::euler();
            }
        }
        Ok(())
    }

    /// The value at n.
    fn ball(&self, n: i64, prec: u64) -> Ball {
        let point = Ball::rational(&n.into(), prec);
        let (log, mut sum) = (point.log() + Constant::euler().ball(prec), point.like(0));
        for (&(alternating, p, k), c) in &self.0 {
            let signed = c * Rat::sign_power(n * i64::from(alternating));
            sum += point.like(signed) * point.pow(&p.into()) * log.pow(&k.into());
        }
        sum
    }

    /// The sum over `k <= n` of `sign(letter)^k k^-|letter| self(k - 1)`, without a constant term.
    fn nest(&self, letter: i32, floor: i64) -> Growth {
        let earlier = self.operate(floor, |alternating, order| {
            Rat::sign_power(order as i64 + i64::from(alternating))
                / Rat::from(Int::factorial(order as u64))
        });
        // Both formulas are a series in d/dn: applied to the integral, or to the alternating term.
        let mut terms = Growth::default();
        for ((alternating, p, k), mut c) in earlier.0 {
            let (alternating, p) = (alternating != (letter < 0), p - i64::from(letter.abs()));
            if alternating || p == -1 {
                let rise = u32::from(!alternating);
                terms.0.add_term(
                    (alternating, p + i64::from(rise), k + rise),
                    c / Rat::from(1 + k * rise),
                );
                continue;
            }
            for k in (0..=k).rev() {
                c = c / Rat::from(p + 1);
                terms.0.add_term((false, p + 1, k), c.clone());
                c = -c * Rat::from(k);
            }
        }
        let numbers = bernoulli(floor.unsigned_abs() as usize + 3);
        terms.operate(floor, |alternating, order| {
            if alternating {
                &numbers[order + 1] * (Rat::from(2).pow(order as i64 + 1) - Rat::one())
            } else {
                numbers[order].clone()
            }
        })
    }
}

/// The expansions of nested sums with `O(n^floor)` left out, up to logarithms.
struct NestedSums {
    floor: i64,
    constants: EulerSums,
    growth: BTreeMap<Word, Growth>,
}

impl NestedSums {
    fn new(floor: i64) -> NestedSums {
        NestedSums {
            floor,
            constants: EulerSums::default(),
            growth: BTreeMap::from([(
                Word::new(),
                Growth(Combination::single((false, 0, 0), Rat::one())),
            )]),
        }
    }

    /// A nested sum is the sum, over the ways to cut its word, of the outer part's growth times the
    /// inner part's constant.
    fn parts(&mut self, word: &[i32]) -> Result<Vec<(Growth, Constant)>> {
        let mut parts = Vec::new();
        for cut in 0..=word.len() {
            for start in (0..cut).rev() {
                if !self.growth.contains_key(&word[start..cut]) {
                    let nested = self.growth[&word[start + 1..cut]].nest(word[start], self.floor);
                    self.growth.insert(word[start..cut].to_vec(), nested);
                }
            }
            parts.push((self.growth[&word[..cut]].clone(), self.constants.constant(&word[cut..])?));
        }
        Ok(parts)
    }
}

/// A rational function of n as a series in 1/n.
fn in_reciprocal(f: &RatFun, depth: usize) -> Result<Series> {
    let (num, den) = (f.num(), f.den());
    let mirrored = RatFun::new(num.reversed(), den.reversed());
    let series = Series::from_ratfun(&mirrored, Budget::default().with_terms(depth))?;
    Ok(series.shift(den.degree() as i64 - num.degree() as i64)?)
}

/// The expansion of a sequence, with `depth` orders below its fastest growing coefficient.
pub fn expand_sequence(sequence: &Sequence, depth: usize) -> Result<Expansion> {
    let mut factors = Vec::new();
    for (summand, c) in sequence.terms() {
        factors.push((summand, in_reciprocal(&c.to_ratfun(), depth)?));
    }
    let top = factors.iter().map(|(_, factor)| -factor.valuation()).max().unwrap_or(0);
    let floor = top - depth as i64;
    let mut sums = NestedSums::new(-(depth as i64));
    let mut by_constant = BTreeMap::<Constant, Growth>::new();
    for (summand, factor) in &factors {
        for (growth, constant) in sums.parts(&summand.word)? {
            let total = by_constant.entry(constant).or_default();
            total.0.extend(growth.times(factor, summand.alternating, floor).0);
        }
    }
    let logs = factors.iter().map(|(summand, _)| summand.word.len()).max().unwrap_or(0);
    let is_whole = |factor: &Series| {
        factor.is_exact() && -factor.valuation() - factor.poly().degree() as i64 > floor
    };
    let mut result = match logs == 0 && factors.iter().all(|(_, factor)| is_whole(factor)) {
        true => Expansion::default(),
        false => Expansion::bounded_by(Scale::power(floor, logs as i32)),
    };
    for (constant, growth) in by_constant {
        growth.add_to(&mut result, &constant)?;
    }
    Ok(result)
}

/// The binary logarithm of the allowance for the terms from `n^-orders` on, in a nested sum.
///
/// The coefficient of `n^-j` in a sum of weight w grows like `(j + w)!/pi^j`. The allowance is
/// `(j + w + 2)! (2 L)^w/n^j`, which is larger by more than `pi^j`.
fn omitted_size(weight: u64, n: i64, orders: i64) -> f64 {
    let logs = weight as f64 * (2.0 * (n as f64).ln() + 2.0).log2();
    Int::factorial(orders as u64 + weight + 2).log2() + logs - orders as f64 * (n as f64).log2()
}

/// The value of a sequence at a large n as a correctly rounded decimal, from its expansion.
pub fn decimal_value(sequence: &Sequence, n: i64, digits: usize) -> Result<String> {
    let words: Words = sequence.weights(&n.into())?.into_iter().collect();
    if words.keys().all(Word::is_empty) {
        return Ok(words.values().cloned().sum::<Rat>().to_decimal(digits));
    }
    let weight = sequence.weight();
    let omitted = |orders: i64| omitted_size(weight, n, orders);
    for prec in (0..4).map(|doublings| precision_for(digits) << doublings) {
        let Some(orders) = (1..=MAX_ORDERS).find(|&orders| omitted(orders) < 128.0 - prec as f64)
        else {
            break;
        };
        let (mut sums, zero) = (NestedSums::new(-orders), Ball::rational(&Rat::zero(), prec));
        let mut total = zero.clone();
        for (word, factor) in &words {
            let mut value = zero.widened(omitted(orders));
            for (growth, constant) in sums.parts(word)? {
                value += growth.ball(n, prec) * constant.ball(prec);
            }
            total += value * zero.like(factor.clone());
        }
        if let Some(text) = total.to_decimal(digits) {
            return Ok(text);
        }
    }
    Err(Error::limit(format!("{digits} digits are out of reach at this index"))
        .help("ask for fewer digits"))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The sum over `n >= k1 > k2 > ... >= 1`, term by term.
    fn nested_sum(word: &[i32], n: usize) -> Rat {
        let mut partial = vec![Rat::one(); n + 1];
        for &letter in word.iter().rev() {
            let term = |k: usize| {
                let sign = Rat::from(letter.signum()).pow(k as i64);
                sign * Rat::from(k).pow(-i64::from(letter.abs())) * &partial[k - 1]
            };
            let mut sums = vec![Rat::zero()];
            (1..=n).for_each(|k| sums.push(&sums[k - 1] + term(k)));
            partial = sums;
        }
        partial.swap_remove(n)
    }

    #[test]
    fn the_omitted_terms_of_nested_sums_are_within_their_allowance() {
        let words: [&[i32]; 8] =
            [&[1], &[-1], &[3], &[1, 1], &[-2, 1], &[1, -1], &[-1, -1, 2], &[1, 2, -1, 1]];
        for (word, n, orders) in itertools::iproduct!(words, [200, 201], [2, 9, 30]) {
            let mut error = Ball::rational(&nested_sum(word, n as usize), 256);
            for (growth, constant) in NestedSums::new(-orders).parts(word).unwrap() {
                error -= growth.ball(n, 256) * constant.ball(256);
            }
            let weight = word.iter().map(|letter| u64::from(letter.unsigned_abs())).sum();
            assert!(error.magnitude() < omitted_size(weight, n, orders), "{word:?} {n} {orders}");
        }
    }
}
