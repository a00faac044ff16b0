//! The growth of harmonic sums, by the summation formulas of Euler and Maclaurin and of Boole.

use crate::euler_sums::EulerSums;
use crate::numeric::special::bernoulli;
use crate::numeric::{Ball, precision_for};
use crate::{Constant, Expansion, Scale, Wave};
use genfun_expr::{Error, Result};
use genfun_polylog::Sequence;
use genfun_polylog::words::{Word, Words};
use genfun_series::{Budget, Int, Rat, RatFun, Series};
use std::collections::BTreeMap;

/// The most orders of an expansion that a decimal value is taken from.
const MAX_ORDERS: i64 = 400;

/// A sum of terms `c (-1)^(a n) n^p L^k` with `L = log(n) + gamma`, by `(a, p, k)`.
#[derive(Clone, Default)]
struct Growth(BTreeMap<(bool, i64, u32), Rat>);

impl Growth {
    fn add(&mut self, key: (bool, i64, u32), c: Rat) {
        let total = self.0.remove(&key).unwrap_or_default() + c;
        self.0.extend((!total.is_zero()).then_some((key, total)));
    }

    /// A power series in `d/dn` applied to the factors of `(-1)^n` and of 1, down to `n^floor`.
    fn operate(&self, floor: i64, weight: impl Fn(bool, usize) -> Rat) -> Growth {
        let (mut sum, mut current) = (Growth::default(), self.clone());
        for order in 0.. {
            let weights = [false, true].map(|alternating| weight(alternating, order));
            let mut next = Growth::default();
            for ((alternating, p, k), c) in current.0.into_iter().filter(|term| term.0.1 > floor) {
                sum.add((alternating, p, k), &c * &weights[usize::from(alternating)]);
                next.add((alternating, p - 1, k), &c * Rat::from(p));
                next.add((alternating, p - 1, k.saturating_sub(1)), c * Rat::from(k));
            }
            if next.0.is_empty() {
                break;
            }
            current = next;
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
                terms
                    .add((alternating, p + i64::from(rise), k + rise), c / Rat::from(1 + k * rise));
                continue;
            }
            for k in (0..=k).rev() {
                c = c / Rat::from(p + 1);
                terms.add((false, p + 1, k), c.clone());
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
                Growth(BTreeMap::from([((false, 0, 0), Rat::one())])),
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

/// The expansion of a sequence, with `depth` orders below its fastest growing coefficient.
pub fn expand_sequence(sequence: &Sequence, depth: usize) -> Result<Expansion> {
    let in_reciprocal = |f: RatFun| {
        Series::from_ratfun(
            &f.compose(&RatFun::x().recip()).unwrap_or_default(),
            Budget::default().with_terms(depth),
        )
    };
    let coefficients = sequence
        .terms()
        .map(|(summand, c)| Ok((summand, in_reciprocal(c.to_ratfun())?)))
        .collect::<Result<Vec<_>>>()?;
    let floor =
        coefficients.iter().map(|entry| -entry.1.valuation()).max().unwrap_or(0) - depth as i64;
    let (mut sums, mut by_constant) =
        (NestedSums::new(-(depth as i64)), BTreeMap::<Constant, Growth>::new());
    for (summand, factor) in &coefficients {
        for (growth, constant) in sums.parts(&summand.word)? {
            let total = by_constant.entry(constant).or_default();
            for (at, weight) in factor.poly().terms() {
                let power = -factor.valuation() - at as i64;
                let kept = growth.0.iter().filter(|term| term.0.1 + power > floor);
                kept.for_each(|(&(alternating, p, k), c)| {
                    total.add((alternating != summand.alternating, p + power, k), c * &weight)
                });
            }
        }
    }
    let logs = coefficients.iter().map(|entry| entry.0.word.len()).max().unwrap_or(0);
    let is_exact = logs == 0
        && coefficients.iter().all(|entry| {
            entry.1.is_exact() && -entry.1.valuation() - entry.1.poly().degree() as i64 > floor
        });
    let mut result = if is_exact {
        Expansion::default()
    } else {
        Expansion::bounded_by(Scale::power(floor, logs as i32))
    };
    for (constant, growth) in by_constant {
        for ((alternating, p, k), c) in growth.0 {
            let mut coefficient = constant.scale(&c);
            for logs in (0..=k).rev() {
                result.add_term(
                    Scale::power(p, logs as i32),
                    if alternating { Wave::Sign } else { Wave::One },
                    coefficient.scale(&Rat::from(k).binomial(logs.into())),
                );
                coefficient = coefficient * Constant::euler();
            }
        }
    }
    Ok(result)
}

/// The value of a sequence at a large n as a correctly rounded decimal, from its expansion.
///
/// The coefficient of `n^-j` in a sum of weight w grows like `(j + w)!/pi^j`. The terms that are
/// left out are allowed for with `(j + w + 2)! (2 L)^w/n^j`, which is larger by more than `pi^j`.
pub fn decimal_value(sequence: &Sequence, n: i64, digits: usize) -> Result<String> {
    let words: Words = sequence.weights(&n.into())?.into_iter().collect();
    if words.keys().all(Word::is_empty) {
        return Ok(words.values().cloned().sum::<Rat>().to_decimal(digits));
    }
    let weight = sequence.weight();
    let omitted = |orders: i64| {
        Int::factorial(orders as u64 + weight + 2).log2()
            + weight as f64 * (2.0 * (n as f64).ln() + 2.0).log2()
            - orders as f64 * (n as f64).log2()
    };
    for prec in (0..4).map(|doublings| precision_for(digits) << doublings) {
        let Some(orders) = (1..=MAX_ORDERS).find(|&orders| omitted(orders) < 128.0 - prec as f64)
        else {
            break;
        };
        let (mut sums, point) = (NestedSums::new(-orders), Ball::rational(&n.into(), prec));
        let log = point.log() + Constant::euler().ball(prec);
        let term = |((alternating, p, k), c): ((bool, i64, u32), Rat)| {
            point.like(c * Rat::sign_power(n * i64::from(alternating)))
                * point.pow(&p.into())
                * log.pow(&k.into())
        };
        let mut total = point.like(0);
        for (word, factor) in &words {
            let mut value = point.like(0).widened(omitted(orders));
            for (growth, constant) in sums.parts(word)? {
                value += growth.0.into_iter().fold(point.like(0), |sum, entry| sum + term(entry))
                    * constant.ball(prec);
            }
            total += value * point.like(factor.clone());
        }
        if let Some(text) = total.to_decimal(digits) {
            return Ok(text);
        }
    }
    Err(Error::limit(format!("{digits} digits are out of reach at this index"))
        .help("ask for fewer digits"))
}
