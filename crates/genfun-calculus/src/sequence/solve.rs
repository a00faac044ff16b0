//! Solves a recurrence by splitting off one hypergeometric solution after another.
//!
//! See S. A. Abramov and M. Petkovšek, "D'Alembertian solutions of linear differential and
//! difference equations".

use super::hypergeometric::{solution_quotient, term_with_quotient};
use super::{Eventual, Recurrence, Terms, partial_sum};
use crate::letters::{N, at, int, n, shifted};
use crate::polynomials::past_poles;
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
        let quotient = solution_quotient(&self.coeffs, meter)?.ok_or_else(|| {
            Error::unsupported("its recurrence has no real solution in powers and factorials")
        })?;
        // The rest y(n) = x(n) - quotient(n) x(n - 1) obeys a recurrence of a lower order.
        let h = term_with_quotient(&quotient, start - 1)?;
        let rest = |k: i64| Ok(terms(k)? - at(&quotient, k)? * terms(k - 1)?);
        let rest = self.divided_by(&quotient, h.from + order)?.solve(&rest, meter)?;
        let summand = rest.value.over(&h.value)?;
        let last_known = past_poles(&summand, rest.from.max(h.from + 1))? - 1;
        let sum = partial_sum(&summand, last_known + 1, meter)?;
        let constant = terms(last_known)?.over(&at(&h.value, last_known)?)?;
        Ok(Eventual { value: (constant + sum.value) * h.value, from: sum.from })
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
