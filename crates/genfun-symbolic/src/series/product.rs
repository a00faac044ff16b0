//! The two quadratic operations: the product, and the recurrence that gives powers and
//! exponentials. Each takes one product of coefficients for each pair of terms.

use super::window::{Operation, Record};
use super::{Puiseux, Term, Window, lower};
use crate::Symbolic;
use crate::power::large_exponent;
use genfun_expr::{Error, Result};
use genfun_series::{Int, Rat};
use itertools::Itertools;
use std::collections::BTreeMap;

/// The most terms between two whole powers of a series that has no last term.
const MAX_TERMS_PER_POWER: i64 = 10_000;

/// The greatest number of which all these powers are whole multiples, or 1 if all are 0.
pub(super) fn common_step<'a>(powers: impl Iterator<Item = &'a Rat>) -> Rat {
    let fold = |(num, den): (Int, Int), power: &Rat| (num.gcd(power.num()), den.lcm(power.den()));
    let (num, den) = powers.fold((Int::zero(), Int::one()), fold);
    if num.is_zero() { Rat::one() } else { Rat::new(num, den) }
}

/// The number of steps that it takes to reach a power.
fn steps_to(power: &Rat, step: &Rat) -> Result<i64> {
    let count = (power / step).ceil().to_i64();
    count.filter(|count| count.unsigned_abs() < 1 << 60).ok_or_else(large_exponent)
}

fn on_grid<'a>(terms: &'a [Term], step: &Rat) -> Result<Vec<(i64, &'a Symbolic)>> {
    terms.iter().map(|(power, c)| Ok((steps_to(power, step)?, c))).collect()
}

fn offset(power: Option<Rat>, by: Option<&Rat>) -> Option<Rat> {
    Some(power? + by?)
}

/// The part of a recorded product that is also that of these operands.
fn reusable(record: &Record, a: &Puiseux, b: &Puiseux) -> Puiseux {
    let order = |place: usize, own: &Puiseux| {
        lower(record.operands[place].order().cloned(), own.order().cloned())
    };
    let from_first = offset(record.agreement(0, a), order(1, b).as_ref());
    let from_second = offset(record.agreement(1, b), order(0, a).as_ref());
    record.result.cut(lower(from_first, from_second))
}

impl Puiseux {
    /// The product.
    pub fn mul(&self, other: &Puiseux, window: Window) -> Result<Puiseux> {
        let (Some(first), Some(second)) = (self.order(), other.order()) else {
            return Ok(Puiseux::default());
        };
        let precision = lower(
            offset(self.precision.clone(), Some(second)),
            offset(other.precision.clone(), Some(first)),
        );
        let end = window.end(&(first + second));
        let highest = self.terms.last().zip(other.terms.last()).map(|(a, b)| &a.0 + &b.0);
        let is_long = self.terms.len().min(other.terms.len()) > 1 && highest >= Some(end.clone());
        let precision = lower(precision, is_long.then_some(end));
        let product = window.replayed(Operation::Product, &[self, other], |earlier| {
            let known = earlier.map(|record| reusable(record, self, other));
            let known = known.unwrap_or_else(|| Puiseux::unknown(first + second));
            let Some(from) = known.precision() else { return Ok(known.cut(precision)) };
            let new = self.convolution(other, from, precision.as_ref(), window)?;
            Ok(Puiseux::new(known.terms.iter().cloned().chain(new), precision))
        })?;
        Ok(product.with_tail(self.families().times(&other.families())))
    }

    /// The terms of the product whose powers are in a range.
    fn convolution(
        &self,
        other: &Puiseux,
        from: &Rat,
        end: Option<&Rat>,
        window: Window,
    ) -> Result<Vec<Term>> {
        let step = common_step(self.terms.iter().chain(other.terms.iter()).map(|term| &term.0));
        let (left, right) = (on_grid(&self.terms, &step)?, on_grid(&other.terms, &step)?);
        let from = steps_to(from, &step)?;
        let end = end.map_or(Ok(i64::MAX), |end| steps_to(end, &step))?;
        window.meter.expect_steps(left.len() as f64 * right.len() as f64 / 2.0)?;
        let mut pairs = BTreeMap::<i64, Vec<(&Symbolic, &Symbolic)>>::new();
        for &(i, a) in &left {
            let wanted = &right[right.partition_point(|term| i + term.0 < from)..];
            for &(j, b) in wanted.iter().take_while(|term| i + term.0 < end) {
                pairs.entry(i + j).or_default().push((a, b));
            }
        }
        let term =
            |(&k, own): (&i64, &Vec<_>)| Ok((&step * Rat::from(k), window.dot(own, pairs.len())?));
        pairs.iter().map(term).collect()
    }

    /// `exp(h)` for a series h with positive powers.
    pub(crate) fn small_exp(&self, window: Window) -> Result<Puiseux> {
        self.by_recurrence(Operation::Exp, window)
    }

    /// `(1 + h)^exponent` for a series h with positive powers.
    pub(crate) fn small_power(&self, exponent: &Symbolic, window: Window) -> Result<Puiseux> {
        self.by_recurrence(Operation::Power(exponent.clone()), window)
    }

    /// Solves `y' = h' y`, or `(1 + h) y' = exponent h' y`, term by term from `y(0) = 1`.
    fn by_recurrence(&self, operation: Operation, window: Window) -> Result<Puiseux> {
        self.check_ordered()?;
        let Some(order) = self.order() else { return Ok(Puiseux::number(1)) };
        let h = self.truncate(&window.end(&Rat::zero()).max(order + Rat::one()));
        let (step, end) = (common_step(h.terms.iter().map(|term| &term.0)), h.precision.clone());
        let count = steps_to(end.as_ref().expect("h is truncated"), &step)?;
        if step < Rat::new(1, MAX_TERMS_PER_POWER) && count > MAX_TERMS_PER_POWER {
            return Err(Error::fixed_limit(
                "the number of terms between two whole powers of an endless series",
                MAX_TERMS_PER_POWER,
            ));
        }
        window.meter.expect_steps(count as f64 * h.terms.len() as f64 / 2.0)?;
        let raised = match &operation {
            Operation::Power(exponent) => Some(exponent + Symbolic::from(1)),
            _ => None,
        };
        let terms = on_grid(&h.terms, &step)?;
        window.replayed(operation, &[&h], |earlier| {
            let known = earlier.map(|record| record.result.cut(record.agreement(0, &h)));
            // n y_n is the sum of these multiples of h_k, each times y_(n-k).
            let weighted = |n: i64, k: i64, c: &Symbolic| match &raised {
                None => c.scale(&k.into()),
                Some(raised) if let Some(raised) = raised.as_rational() => {
                    c.scale(&(raised * Rat::from(k) - Rat::from(n)))
                }
                Some(raised) => c * (raised.scale(&k.into()) - Symbolic::from(n)),
            };
            let mut y = vec![Symbolic::from(1)];
            for n in 1..if terms.is_empty() { 1 } else { count } {
                let power = &step * Rat::from(n);
                if let Some(known) = known.as_ref().filter(|known| known.knows(&power)) {
                    y.push(known.coeff(&power));
                    continue;
                }
                let reached = terms.iter().take_while(|term| term.0 <= n);
                let factors = reached.map(|&(k, c)| (weighted(n, k, c), n - k)).collect_vec();
                let pairs = factors.iter().map(|(c, at)| (c, &y[*at as usize])).collect_vec();
                y.push(window.dot(&pairs, count as usize)?.scale(&Rat::new(1, n)));
            }
            Ok(Puiseux::new(y.into_iter().zip(0..).map(|(c, n)| (&step * Rat::from(n), c)), end))
        })
    }
}
