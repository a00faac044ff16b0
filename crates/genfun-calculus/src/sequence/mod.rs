//! Linear recurrences with polynomial coefficients, and their solutions.

mod characteristic;
mod family;
mod generating;
mod hypergeometric;
mod lagrange;
mod particular;
mod print;
mod product;
mod rational;
mod series;
mod solve;
mod sum;
#[cfg(test)]
mod tests;

pub use characteristic::complex_power;
pub use family::Family;
pub use generating::coefficients_of;
pub use lagrange::inverted_power;
pub use product::partial_product;
pub use series::in_hypergeometric_functions;
pub use solve::Interlaced;
pub use sum::partial_sum;

use crate::closure::first_relation;
use crate::equation::Ode;
use crate::letters::{N, at, shifted, z};
use crate::polynomials::{degree, factorial, past_poles, past_zeros};
use crate::waves::linear_in_waves;
use genfun_expr::{Error, Result};
use genfun_series::Meter;
use genfun_symbolic::Symbolic;
use itertools::Itertools;

/// The highest n from which a recurrence or a formula may start.
const MAX_START: i64 = 500;

/// The terms of a sequence.
pub(crate) type Terms<'a> = &'a dyn Fn(i64) -> Result<Symbolic>;

/// An expression in n that gives a sequence from some n on.
#[derive(Clone, Debug, Default)]
pub struct Eventual {
    /// The expression.
    pub value: Symbolic,
    /// An n from which it holds.
    pub from: i64,
}

impl std::iter::Sum for Eventual {
    fn sum<I: Iterator<Item = Eventual>>(parts: I) -> Eventual {
        parts.fold(Eventual::default(), |sum, part| Eventual {
            value: sum.value + part.value,
            from: sum.from.max(part.from),
        })
    }
}

/// `sum(coeffs[i](n) x(n - i)) = right(n)` for `n >= from`. The coefficients have no poles there,
/// and the first has no zero. Past the first order, only polynomial ones lead to a solution.
#[derive(Clone, Debug)]
pub struct Recurrence {
    coeffs: Vec<Symbolic>,
    right: Symbolic,
    from: i64,
}

fn checked_start(from: i64) -> Result<i64> {
    if from > MAX_START {
        return Err(Error::unsupported(format!("its rule starts only after {MAX_START} terms")));
    }
    Ok(from)
}

impl Recurrence {
    /// The recurrence with these rational coefficients, of which the first is not 0.
    pub fn new(mut coeffs: Vec<Symbolic>, right: Symbolic, from: i64) -> Result<Recurrence> {
        coeffs.truncate(coeffs.iter().rposition(|c| !c.is_zero()).map_or(1, |last| last + 1));
        let from = past_zeros(&coeffs[0], from)?;
        let from = coeffs.iter().chain([&right]).try_fold(from, |from, c| past_poles(c, from))?;
        let unit = coeffs[0].recip()?;
        let coeffs = Symbolic::cleared(&coeffs.iter().map(|c| c * &unit).collect_vec());
        let right = linear_in_waves(&(right * unit * &coeffs[0]))?;
        let from = checked_start(past_zeros(&coeffs[0], from)?)?;
        Ok(Recurrence { coeffs, right, from })
    }

    /// A recurrence without a right side, for an expression that holds from some n on.
    pub(crate) fn for_sequence(value: &Symbolic, from: i64, meter: &Meter) -> Result<Recurrence> {
        let value = &linear_in_waves(value)?;
        let (weights, _) = first_relation(value, &N, &|x| shifted(x, 1), &|_| false, meter)?;
        let order = weights.len() as i64 - 1;
        let coeffs = weights.iter().rev().map(|c| shifted(c, -order)).try_collect()?;
        Recurrence::new(coeffs, Symbolic::default(), past_poles(value, from)? + order)
    }

    /// The coefficient of each `x(n - i)`.
    pub fn coeffs(&self) -> &[Symbolic] {
        &self.coeffs
    }

    /// The right side.
    pub fn right(&self) -> &Symbolic {
        &self.right
    }

    /// How many earlier terms a term depends on.
    pub fn order(&self) -> usize {
        self.coeffs.len() - 1
    }

    /// The least index from which each term follows from earlier ones with an index from 0 on.
    pub fn start(&self) -> i64 {
        self.from.max(self.order() as i64)
    }

    /// The least such index for the solution with these terms, where the right side is 0.
    pub fn least_start(&self, terms: Terms) -> Result<i64> {
        let mut start = self.start();
        while start > self.order() as i64
            && at(&self.coeffs[0], start - 1)?.zero_test().is_no()
            && self.left_side(start - 1, terms)?.zero_test().is_yes()
        {
            start -= 1;
        }
        Ok(start)
    }

    /// An index from which each term also follows from the later ones.
    pub fn reversible_from(&self) -> Result<i64> {
        checked_start(past_zeros(&self.coeffs[self.order()], self.start())?)
    }

    /// The left side at one index. Terms before the index 0 count as 0.
    pub fn left_side(&self, index: i64, terms: Terms) -> Result<Symbolic> {
        let lags = self.coeffs.iter().zip((0..=index).rev());
        lags.map(|(c, place)| Ok(at(c, index)? * terms(place)?)).sum()
    }

    /// The equation of the generating function, given that of the right side from the start on.
    pub fn to_ode(&self, terms: Terms, later: &Symbolic) -> Result<Ode> {
        let degrees = self.coeffs.iter().map(|c| degree(c, &N)).try_collect::<_, Vec<_>, _>()?;
        let mut coeffs =
            vec![Symbolic::default(); degrees.into_iter().fold(0, i64::max) as usize + 1];
        for (lag, p) in self.coeffs.iter().enumerate() {
            // Newton's series in m = n - lag, whose falling factorials are z^k times a derivative.
            let mut difference = shifted(p, lag as i64)?;
            for (k, slot) in coeffs.iter_mut().enumerate() {
                let weight = at(&difference, 0)?.scale(&factorial(k).recip());
                *slot += weight * z().pow(&(lag + k).into())?;
                difference = shifted(&difference, 1)? - difference;
            }
        }
        let early = |k: i64| Ok(self.left_side(k, terms)? * z().pow(&k.into())?);
        Ok(Ode { coeffs, right: (0..self.start()).map(early).sum::<Result<Symbolic>>()? + later })
    }
}
