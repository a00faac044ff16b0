//! The recurrence of a scheme: the costs for all ranks, size by size.
//!
//! Each division of `C(z, u)` by `1 - z` or `1 - z u` is a running sum over rows, so row n takes
//! O(n) steps.

use super::{Part, Scheme};
use genfun_series::{Int, Poly, Rat};
use std::collections::VecDeque;
use std::sync::Arc;

/// The rows of `C(z, u)`, as polynomials in u.
pub(crate) struct Rows {
    scheme: Scheme,
    costs: Arc<[Rat]>,
    /// With these many bits after the point, entries are rounded down to integers. Since a row is
    /// an average of earlier ones plus a cost, the error in row n is less than n + 1 units.
    bits: Option<u64>,
    n: usize,
    /// At `[a][b]`, the last row that is needed of `C/((1-z)^a (1-z u)^b)`.
    sums: Vec<Vec<Poly>>,
    /// The last rows, one for each pivot. They are not in the sums yet.
    recent: VecDeque<Poly>,
}

impl Rows {
    pub fn new(scheme: Scheme, costs: Arc<[Rat]>, bits: Option<u64>) -> Rows {
        let sums = (0..=scheme.pivots).map(|a| vec![Poly::zero(); scheme.pivots - a + 1]).collect();
        let recent = vec![Poly::zero(); scheme.pivots].into();
        Rows { scheme, costs, bits, n: 0, sums, recent }
    }

    /// Takes the oldest recent row into the running sums.
    fn accumulate(&mut self) {
        self.sums[0][0] = self.recent.pop_front().unwrap_or_default();
        for a in 0..self.sums.len() {
            if a > 0 {
                self.sums[a][0] = &self.sums[a][0] + &self.sums[a - 1][0];
            }
            let sums = &mut self.sums[a];
            for b in 1..sums.len() {
                sums[b] = sums[b].shift_up(1) + &sums[b - 1];
            }
        }
    }

    /// The next row.
    pub fn advance(&mut self) -> &Poly {
        self.n += 1;
        self.accumulate();
        let (n, pivots) = (self.n, self.scheme.pivots);
        let horner =
            |later: Poly, part: Part| later.shift_up(1) + &self.sums[part.after][part.before];
        let in_parts = self.scheme.parts().rev().fold(Poly::zero(), horner);
        let choices = Rat::from(n).binomial(pivots as u64);
        let row = match self.bits {
            _ if n < pivots => Poly::zero(),
            None => {
                let each_rank = Poly::from_ints(vec![Int::one(); n]).shift_up(1);
                in_parts.scale(&choices.recip()) + each_rank.scale(&self.costs[n])
            }
            Some(bits) => {
                let own = (&self.costs[n] * Rat::from(&Int::one() << bits) * &choices).floor();
                let entry = |j: usize| {
                    let total =
                        in_parts.nums().get(j).map_or_else(|| own.clone(), |sum| sum + &own);
                    total.div_mod(choices.num()).0
                };
                Poly::from_ints(std::iter::once(Int::zero()).chain((1..=n).map(entry)).collect())
            }
        };
        self.recent.push_back(row);
        &self.recent[pivots - 1]
    }

    /// Row n, which is the last one so far or a later one.
    pub fn advance_to(&mut self, n: usize) -> &Poly {
        while self.n < n {
            self.advance();
        }
        &self.recent[self.scheme.pivots - 1]
    }
}
