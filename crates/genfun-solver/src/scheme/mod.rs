//! The expected costs of quickselect and quicksort, from the cost `P(z)` of one partitioning step.
//!
//! With s pivots, a list of n keys falls into s + 1 parts, and all their sizes are equally likely.
//! If u marks the rank, the s-th derivative in z of the cost `C(z, u)` of selecting is that of the
//! partitioning cost plus
//!
//! ```text
//! s! C(z, u) sum((u/(1 - z u))^i (1 - z)^-(s - i), i, 0, s),
//! ```
//!
//! where the i-th term is the part that has i pivots before it. For two pivots this is Proposition
//! 3.2 of D. Krenn, "An Extended Note on the Comparison-optimal Dual-Pivot Quickselect". A
//! [`Scheme`] holds that kernel once. The solution, the printed equation and the table follow.

mod calculus;
mod rows;
mod text;

pub(crate) use calculus::{Calculus, Closed, Truncated, Windowed};
pub(crate) use rows::Rows;

use genfun_expr::graph::Task;
use genfun_expr::{Error, Result};

/// How an algorithm divides its input.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scheme {
    pivots: usize,
}

/// One of the parts that the pivots leave, and its term `(u/(1 - z u))^before (1 - z)^-after`.
#[derive(Clone, Copy)]
struct Part {
    /// The number of pivots that are smaller than its keys.
    before: usize,
    /// The number that are larger.
    after: usize,
}

/// The operator `C^(order) - weight C/(1 - z)^order`.
#[derive(Clone, Copy)]
struct Euler {
    order: usize,
    weight: i64,
}

/// Solves `C' - r C/(1-z) = Q` with `C(0) = 0`.
fn first_order<F: Calculus>(r: i64, q: &F) -> Result<F> {
    q.times_one_minus_z(r)?.integral()?.times_one_minus_z(-r)
}

/// Solves `C'' - r(r-1) C/(1-z)^2 = Q` with `C(0) = C'(0) = 0`. With `r = 2` this is Remark 5.2:
/// `C = (1-z)^2 int((1-z)^-4 int((1-z)^2 Q))`.
fn second_order<F: Calculus>(r: i64, q: &F) -> Result<F> {
    let inner = q.times_one_minus_z(r)?.integral()?;
    inner.times_one_minus_z(-2 * r)?.integral()?.times_one_minus_z(r)
}

impl Euler {
    /// The solution for a right side whose first `order` coefficients are 0.
    fn solve<F: Calculus>(self, right: &F) -> Result<F> {
        let root = (2..=self.weight).find(|r| r * (r - 1) == self.weight);
        match (self.order, root) {
            (1, _) => first_order(self.weight, right),
            (2, Some(r)) => second_order(r, right),
            _ => Err(Error::unsupported("the equation has exponents that are not integers")),
        }
    }
}

impl Scheme {
    pub fn new(pivots: u8) -> Scheme {
        Scheme { pivots: pivots.into() }
    }

    fn parts(self) -> impl DoubleEndedIterator<Item = Part> {
        (0..=self.pivots).map(move |before| Part { before, after: self.pivots - before })
    }

    /// The factor s! of each part.
    fn part_weight(self) -> i64 {
        (1..=self.pivots as i64).product()
    }

    /// The left side of a task's equation. A fixed rank stays the same only in the first part.
    fn operator(self, task: Task<i64>) -> Euler {
        let parts = if let Task::Rank(_) = task { 1 } else { self.parts().count() as i64 };
        Euler { order: self.pivots, weight: parts * self.part_weight() }
    }

    /// The derivative of the equation's order.
    fn differentiate<F: Calculus>(self, f: &F) -> Result<F> {
        (0..self.pivots).try_fold(f.clone(), |f, _| f.derivative())
    }

    /// Lemma 5.1: the right side for `C_j` is the derivative of `P` without its powers below j,
    /// plus the coefficient of `u^j` in the later parts, which has only smaller ranks in it.
    fn fixed_rank<F: Calculus>(self, p: &F, rank: i64) -> Result<F> {
        let operator = self.operator(Task::Rank(rank));
        // Entry i is the coefficient of u^j in C (u/(1 - z u))^i, so entry 0 is C_j.
        let mut shifted = vec![p.times(0); self.pivots + 1];
        for j in 1..=rank {
            let mut smaller_ranks = p.times(0);
            for Part { before, after } in self.parts().rev().take(self.pivots) {
                shifted[before] = shifted[before].times_z(1)?.plus(&shifted[before - 1]);
                let term = match after {
                    0 => shifted[before].clone(),
                    _ => shifted[before].times_one_minus_z(-(after as i64))?,
                };
                smaller_ranks = smaller_ranks.plus(&term);
            }
            let own_cost = self.differentiate(&p.tail(j)?)?;
            shifted[0] =
                operator.solve(&own_cost.plus(&smaller_ranks.times(self.part_weight())))?;
        }
        Ok(shifted.swap_remove(0))
    }

    /// The generating function of a task's expected cost.
    pub fn expected_cost<F: Calculus>(self, task: Task<i64>, p: &F) -> Result<F> {
        match task {
            Task::Rank(rank) => self.fixed_rank(p, rank),
            Task::Sort => self.operator(task).solve(&self.differentiate(p)?),
            // Formula (4.1): summed over all n ranks, the cost is that of sorting with n P_n for
            // P_n.
            Task::AllRanks => self.expected_cost(Task::Sort, &p.derivative()?.times_z(1)?),
            Task::RandomRank => self.expected_cost(Task::AllRanks, p)?.times_z(-1)?.integral(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use genfun_series::{Budget, Rat, Series};
    use itertools::Itertools;

    const SIZES: usize = 9;

    /// The costs by size and rank, from the mean over all choices of pivots.
    fn by_enumeration(pivots: usize, costs: &[Rat]) -> Vec<Vec<Rat>> {
        let mut table: Vec<Vec<Rat>> = Vec::new();
        for (n, cost) in costs.iter().enumerate() {
            let choices = (1..=n).combinations(pivots).collect_vec();
            let entry = |j: usize| {
                let after_step = |chosen: &Vec<usize>| {
                    let low = chosen.iter().copied().filter(|&p| p <= j).max().unwrap_or(0);
                    let high = chosen.iter().copied().find(|&p| p >= j).unwrap_or(n + 1);
                    if low == j { Rat::zero() } else { table[high - low - 1][j - low - 1].clone() }
                };
                let total: Rat = choices.iter().map(|chosen| cost + after_step(chosen)).sum();
                total / Rat::from(choices.len().max(1))
            };
            let row = (1..=n).map(entry).collect();
            table.push(row);
        }
        table
    }

    #[test]
    fn solutions_and_rows_equal_the_mean_over_all_pivots() {
        let costs = (0..SIZES).map(|n| Rat::new(n * n + 3, n + 1)).collect_vec();
        let p = Truncated(Series::from_prefix(&costs), Budget::default().with_terms(SIZES));
        for pivots in [1, 2] {
            let (scheme, table) = (Scheme::new(pivots), by_enumeration(pivots.into(), &costs));
            let solved = |task| scheme.expected_cost(task, &p).unwrap().0;
            let mut rows = Rows::new(scheme, costs.clone().into(), None);
            for (n, row) in table.iter().enumerate().skip(1) {
                let computed = rows.advance();
                for (j, expected) in (1..).zip(row) {
                    assert_eq!(solved(Task::Rank(j)).coeff(n as i64), *expected);
                    assert_eq!(computed.coeff(j as usize), *expected);
                }
                let total: Rat = row.iter().cloned().sum();
                assert_eq!(solved(Task::AllRanks).coeff(n as i64), total);
                assert_eq!(solved(Task::RandomRank).coeff(n as i64), total / Rat::from(n));
            }
        }
    }
}
