//! Solves a recurrence by splitting off one hypergeometric solution after another.
//!
//! See S. A. Abramov and M. Petkovšek, "D'Alembertian solutions of linear differential and
//! difference equations".

use super::hypergeometric::solution_quotient;
use super::product::term_with_quotient;
use super::{Eventual, Recurrence, Terms, partial_product, partial_sum};
use crate::letters::{N, at, int, n, shifted};
use crate::polynomials::past_poles;
use crate::waves::angles;
use genfun_expr::{Error, Result};
use genfun_series::Meter;
use genfun_symbolic::Symbolic;
use itertools::Itertools;

/// A sequence by the remainders of its index: with m parts, the r-th gives the terms `m n + r`.
pub struct Interlaced(pub Vec<Eventual>);

impl Interlaced {
    /// An index from which all parts hold.
    pub fn from(&self) -> i64 {
        let stride = self.0.len() as i64;
        self.0.iter().map(|part| part.from * stride).max().unwrap_or(0)
    }
}

impl Recurrence {
    /// The greatest number that divides every lag.
    fn stride(&self) -> usize {
        let lags = || self.coeffs.iter().positions(|c| !c.is_zero());
        (2..=self.order()).rev().find(|m| lags().all(|lag| lag % m == 0)).unwrap_or(1)
    }

    /// The solution with these terms. A recurrence that skips terms is solved for each remainder.
    pub fn solve_by_remainders(&self, terms: Terms, meter: &Meter) -> Result<Interlaced> {
        let stride = self.stride() as i64;
        // Roots of numbers are plainer than remainders, and roots of parameters need their signs.
        if stride > 1
            && self.coeffs.iter().all(Symbolic::is_constant)
            && let Some(whole) = self.by_fitting(terms, meter)?
        {
            return Ok(Interlaced(vec![whole]));
        }
        let part = |remainder: i64| {
            let moved = |c: &Symbolic| c.substitute(&N, &(n() * int(stride) + int(remainder)));
            let coeffs = self.coeffs.iter().step_by(stride as usize).map(moved).try_collect()?;
            let from = (self.start() - remainder + stride - 1) / stride;
            let own = Recurrence::new(coeffs, moved(&self.right)?, from)?;
            own.solve(&|k| terms(stride * k + remainder), meter)
        };
        Ok(Interlaced((0..stride).map(part).try_collect()?))
    }

    /// The solution with these terms.
    pub fn solve(&self, terms: Terms, meter: &Meter) -> Result<Eventual> {
        let (order, start) = (self.order() as i64, self.start());
        if order == 0 {
            return Ok(Eventual { value: self.right.over(&self.coeffs[0])?, from: start });
        }
        let window: Vec<Symbolic> = (start - order..start).map(terms).try_collect()?;
        if self.right.is_zero() && window.iter().all(|term| term.zero_test().is_yes()) {
            return Ok(Eventual { value: 0.into(), from: start - order });
        }
        if let Some(found) = self.by_fitting(terms, meter)? {
            return Ok(found);
        }
        let (quotient, h, lower) = match self.split(meter) {
            // A product needs no knowledge of the zeros of its factors.
            Err(error) if error.is_out_of_reach() && order == 1 && self.right.is_zero() => {
                let quotient = -self.coeffs[1].over(&self.coeffs[0])?;
                let product = partial_product(&quotient, start, meter)?;
                return Ok(Eventual { value: product.value * &window[0], ..product });
            }
            split => split?,
        };
        let rest = |k: i64| Ok(terms(k)? - at(&quotient, k)? * terms(k - 1)?);
        let rest = lower.solve(&rest, meter)?;
        let summand = rest.value.over(&h.value)?;
        let last_known = past_poles(&summand, rest.from.max(h.from + 1))? - 1;
        let sum = partial_sum(&summand, last_known + 1, meter)?;
        let constant = terms(last_known)?.over(&at(&h.value, last_known)?)?;
        Ok(Eventual { value: (constant + sum.value) * h.value, from: sum.from })
    }

    /// The member of the family that has these terms, if the coefficients are constants whose
    /// characteristic roots are found.
    fn by_fitting(&self, terms: Terms, meter: &Meter) -> Result<Option<Eventual>> {
        let is_plain_sum = self.order() == 1 && angles(&self.right).is_empty();
        if is_plain_sum || !self.has_constant_coeffs() {
            return Ok(None);
        }
        let found = self.family(meter).and_then(|family| {
            let window = (family.from..).take(self.order()).map(|k| Ok((k, terms(k)?)));
            let value = family.member(&window.collect::<Result<Vec<_>>>()?, meter)?;
            Ok(Eventual { value, from: family.from })
        });
        match found {
            Err(error) if error.is_out_of_reach() => Ok(None),
            found => found.map(Some),
        }
    }

    /// The quotient of one solution h without the right side, h itself, and the recurrence of a
    /// lower order that `x(n) - quotient(n) x(n - 1)` obeys.
    pub(super) fn split(&self, meter: &Meter) -> Result<(Symbolic, Eventual, Recurrence)> {
        let quotient = solution_quotient(&self.coeffs, meter)?.ok_or_else(|| {
            Error::unsupported("its recurrence has no real solution in powers and factorials")
        })?;
        let h = term_with_quotient(&quotient, self.start() - 1, meter)?;
        let lower = self.divided_by(&quotient, h.from + self.order() as i64)?;
        Ok((quotient, h, lower))
    }

    /// The recurrence for `x(n) - quotient(n) x(n - 1)`, where the quotient is that of a solution.
    fn divided_by(&self, quotient: &Symbolic, from: i64) -> Result<Recurrence> {
        let mut coeffs = vec![self.coeffs[0].clone()];
        for lag in 1..self.order() {
            coeffs.push(&self.coeffs[lag] + &coeffs[lag - 1] * shifted(quotient, 1 - lag as i64)?);
        }
        Recurrence::new(coeffs, self.right.clone(), from.max(self.start()))
    }
}
