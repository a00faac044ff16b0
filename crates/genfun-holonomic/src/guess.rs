//! Guesses an equation or a recurrence from terms. A guess fits all terms, and proves nothing.

use crate::Recurrence;
use crate::ode::{initial_value, integral};
use crate::relation::first_relation;
use genfun_expr::{Expr, Statement};
use genfun_series::modular::Field;
use genfun_series::{Poly, Rat};
use itertools::Itertools;

/// The fewest terms that must confirm a guess without having gone into it.
pub const LEAST_SPARE: usize = 3;
/// The most terms that go into the linear algebra. All terms are used to test the result.
const MAX_ROWS: usize = 300;

/// What was guessed, and how many terms confirm it.
pub struct Guess<T> {
    /// The guess.
    pub found: T,
    /// The number of terms beyond those that determine it.
    pub spare: usize,
}

fn least_spare(rows: usize) -> usize {
    LEAST_SPARE.max(rows.min(MAX_ROWS) / 10)
}

/// Deals weights out in turn to `count` polynomials.
fn deal(weights: &[Rat], count: usize) -> Vec<Poly> {
    (0..count)
        .map(|i| Poly::from_rats(&weights.iter().skip(i).step_by(count).cloned().collect_vec()))
        .collect()
}

/// Polynomials with `sum(p[i] f^i) = 0` for `i <= degree`, where `f` has these terms.
pub fn algebraic(terms: &[Rat], degree: usize) -> Option<Guess<Vec<Poly>>> {
    let rows = terms.len().min(MAX_ROWS);
    let count = (rows + 1).checked_sub(least_spare(rows))?;
    let columns = |field: Field| {
        let f: Option<Vec<u64>> = terms[..rows].iter().map(|term| field.load_rat(term)).collect();
        let next = |power: &Vec<u64>| {
            f.as_ref().map(|f| {
                (0..rows)
                    .map(|n| {
                        (0..=n).fold(0, |sum, k| field.add(sum, field.mul(f[k], power[n - k])))
                    })
                    .collect()
            })
        };
        let one = (0..rows).map(|n| field.load(u64::from(n == 0))).collect_vec();
        let powers = std::iter::successors(Some(one), next).take(degree + 1).collect_vec();
        (0..count).map(move |at| {
            Some(
                std::iter::repeat_n(0, at / (degree + 1))
                    .chain(powers.get(at % (degree + 1))?.iter().copied())
                    .take(rows)
                    .collect(),
            )
        })
    };
    let holds = |weights: &[Rat]| {
        let f = Poly::from_rats(terms);
        deal(weights, degree + 1)
            .iter()
            .rev()
            .fold(Poly::zero(), |sum, p| {
                sum.mul_truncated(&f, terms.len()) + p.truncate(terms.len())
            })
            .is_zero()
    };
    let relation = first_relation(columns, holds)?;
    let found = integral(deal(&relation.weights, degree + 1));
    let spare = terms.len() - relation.rows_needed;
    // Where the derivative in f vanishes to a high order, the last terms are not tested at all.
    let untested = slope_valuation(&found, terms)?;
    (!found[degree].is_zero() && spare >= least_spare(rows) + untested)
        .then_some(Guess { found, spare: spare - untested.min(spare) })
}

/// The order to which the derivative of `sum(polys[i] f^i)` in `f` vanishes.
fn slope_valuation(polys: &[Poly], terms: &[Rat]) -> Option<usize> {
    let len = terms.len().min(MAX_ROWS);
    let f = Poly::from_rats(&terms[..len]);
    let slope = polys.iter().enumerate().skip(1).rev().fold(Poly::zero(), |sum, (i, p)| {
        sum.mul_truncated(&f, len) + p.scale(&i.into()).truncate(len)
    });
    (!slope.is_zero()).then(|| slope.valuation())
}

/// The equation of [`algebraic`] for the unknown `name`, with the values that single out the terms.
pub fn algebraic_program(polys: &[Poly], terms: &[Rat], name: &str) -> Vec<Statement> {
    let top = &polys[polys.len() - 1];
    let sign = Rat::from(if top.coeff(top.valuation()).is_negative() { -1 } else { 1 });
    let parts = polys.iter().enumerate().rev().filter(|entry| !entry.1.is_zero());
    let left = Expr::sum(parts.map(|(i, p)| {
        Expr::product([Expr::factored(&p.scale(&sign).into(), "z"), Expr::name(name).pow(i)])
    }));
    let values = (0..=slope_valuation(polys, terms).unwrap_or(0))
        .map(|k| initial_value(name, k, terms[k].clone()));
    std::iter::once(Statement::equation(left, Expr::number(0))).chain(values).collect()
}

/// A recurrence that links each term to those at the given lags, of which the first is 0. It is
/// fitted from the index `from` on, which is at least the last lag.
pub fn recurrence(terms: &[Rat], lags: &[usize], from: usize) -> Option<Guess<Recurrence>> {
    let rows = terms.len().checked_sub(from)?.min(MAX_ROWS);
    let count = (rows + 1).checked_sub(least_spare(rows) + 1)?;
    let columns = |field: Field| {
        let values = terms[..from + rows].iter().map(|term| field.load_rat(term)).collect_vec();
        (0..count).map(move |at| {
            (from..from + rows)
                .map(|n| {
                    Some(field.mul(
                        values[n - lags[at % lags.len()]]?,
                        field.pow(field.load(n as u64), (at / lags.len()) as u64),
                    ))
                })
                .collect()
        })
    };
    let holds = |weights: &[Rat]| {
        let polys = deal(weights, lags.len());
        (from..terms.len()).all(|n| {
            polys
                .iter()
                .zip(lags)
                .map(|(p, lag)| p.eval(&n.into()) * &terms[n - lag])
                .sum::<Rat>()
                .is_zero()
        })
    };
    let relation = first_relation(columns, holds)?;
    let mut coeffs = vec![Poly::zero(); lags[lags.len() - 1] + 1];
    deal(&relation.weights, lags.len()).into_iter().zip(lags).for_each(|(p, &lag)| coeffs[lag] = p);
    // A row of zeros confirms nothing.
    let spare = (from + relation.rows_needed..terms.len())
        .filter(|n| lags.iter().any(|&lag| !coeffs[lag].is_zero() && !terms[n - lag].is_zero()))
        .count();
    if coeffs[0].is_zero() || coeffs[coeffs.len() - 1].is_zero() || spare <= least_spare(rows) {
        return None;
    }
    let found = Recurrence::new(coeffs, from as i64);
    (found.start() <= terms.len() as i64).then_some(Guess { found, spare })
}
