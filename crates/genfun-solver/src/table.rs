//! The expected cost `C(n, j)` for all sizes n and ranks j.
//!
//! Krenn's Proposition 3.2 says of `C(z, u) = sum(C(n, j) z^n u^j)` that its second derivative in z is
//! `u/(1-u) (P''(z) - u^2 P''(z u)) + 2 C (1/(1-z)^2 + u/((1-z)(1-z u)) + u^2/(1-z u)^2)`.
//! Each division by `1 - z` or `1 - z u` is a running sum over rows, so a row takes O(n) steps.

use crate::Engine;
use genfun_expr::graph::{Id, Op};
use genfun_expr::{Error, Result};
use genfun_series::rounding::significant;
use genfun_series::{Int, Poly, Rat, parallel};
use std::rc::Rc;

/// Rows as polynomials in u.
struct Rows {
    costs: Rc<Vec<Rat>>,
    pivots: u8,
    /// With these many bits after the point, entries are rounded down to integers. Since a row is an
    /// average of earlier ones plus a cost, the error in row n is less than n + 1 units.
    bits: Option<u64>,
    n: usize,
    /// C over `1 - z`, `1 - z u`, `(1-z)^2`, `(1-z)(1-z u)` and `(1-z u)^2`, as far as the next row needs them.
    sums: [Poly; 5],
    previous: Poly,
}

impl Rows {
    fn new(costs: Rc<Vec<Rat>>, pivots: u8, bits: Option<u64>) -> Rows {
        Rows { costs, pivots, bits, n: 0, sums: Default::default(), previous: Poly::zero() }
    }

    /// Row n + 1.
    fn advance(&mut self) -> &Poly {
        self.n += 1;
        let (n, [left, right, twice_left, middle, twice_right]) = (self.n, &mut self.sums);
        let earlier = (self.pivots == 2).then(|| {
            (
                &*twice_left + (&*middle + twice_right.shift_up(1)).shift_up(1),
                Rat::new(2, (n * (n - 1)).max(1)),
            )
        });
        *left += self.previous.clone();
        *right = right.shift_up(1) + &self.previous;
        let (sum, weight) = earlier.unwrap_or_else(|| (&*left + right.shift_up(1), Rat::new(1, n)));
        *twice_left += left.clone();
        *middle = middle.shift_up(1) + &*left;
        *twice_right = twice_right.shift_up(1) + &*right;
        let cost = if n < usize::from(self.pivots) { Rat::zero() } else { self.costs[n].clone() };
        self.previous = match self.bits {
            None => {
                sum.scale(&weight)
                    + Poly::from_ints((0..=n).map(|j| Int::from(i32::from(j > 0))).collect())
                        .scale(&cost)
            }
            Some(bits) => {
                let cost = (cost * Rat::from(&Int::one() << bits) / &weight).floor();
                let entry = |j: usize| {
                    ((sum.nums().get(j).cloned().unwrap_or_default() + &cost) * weight.num())
                        .div_mod(weight.den())
                        .0
                };
                Poly::from_ints(std::iter::once(Int::zero()).chain((1..=n).map(entry)).collect())
            }
        };
        &self.previous
    }
}

/// The rows n = 1, 2, ... of a table. Row n has the ranks 1 to n.
pub struct Table {
    exact: Rows,
    rounded: Option<(Rows, usize)>,
    last: usize,
}

impl Table {
    /// The last row. If digits were asked for, it is close enough for them, and not exact.
    pub fn last_row(self) -> Vec<Rat> {
        let mut rows = self.rounded.map_or(self.exact, |rounded| rounded.0);
        while rows.n < self.last {
            rows.advance();
        }
        (1..=self.last)
            .map(|j| rows.previous.coeff(j) / Rat::from(&Int::one() << rows.bits.unwrap_or(0)))
            .collect()
    }

    /// The rows as text: in lowest terms, or correctly rounded.
    pub fn texts(mut self) -> impl Iterator<Item = Vec<String>> {
        (1..=self.last).map(move |n| {
            // The symmetry (3.1) halves the work.
            let ranks: Vec<usize> = (1..=n.div_ceil(2)).collect();
            let quick = self.rounded.as_mut().and_then(|(rows, digits)| {
                let (unit, slack, digits) =
                    (&Int::one() << rows.bits?, Int::from(2 * n + 2), *digits);
                let row = rows.advance();
                let round = |&j: &usize| {
                    let low = row.nums().get(j).cloned().unwrap_or_default();
                    Some(significant(&low, &unit, 0, digits))
                        .filter(|text| *text == significant(&(low + &slack), &unit, 0, digits))
                };
                parallel::map(&ranks, 1 << 13, round).into_iter().collect::<Option<Vec<String>>>()
            });
            let half = quick.unwrap_or_else(|| {
                while self.exact.n < n {
                    self.exact.advance();
                }
                let (row, digits) =
                    (&self.exact.previous, self.rounded.as_ref().map(|rounded| rounded.1));
                parallel::map(&ranks, 8 * row.height(), |&j| {
                    digits.map_or_else(
                        || row.coeff(j).to_string(),
                        |digits| row.coeff(j).to_decimal(digits),
                    )
                })
            });
            half.iter().chain(half[..n / 2].iter().rev()).cloned().collect()
        })
    }
}

impl Engine<'_> {
    /// The table up to the size `last` for the cost of an analysis.
    pub fn table(&mut self, id: Id, last: usize, digits: Option<usize>) -> Result<Table> {
        let Op::Analysis(_, cost, pivots) = self.graph[id].op else {
            return Err(Error::unsupported("a table needs a partitioning cost"));
        };
        let entries = last as f64 * last as f64 / 2.0;
        self.expect_steps(
            entries * if digits.is_some() { 1.0 } else { (last as f64 / 100.0).max(1.0) },
        )
        .map_err(|error| {
            error.help(
                "ask for a smaller table or for --digits, or raise the limit with --max-steps",
            )
        })?;
        self.expand(id, 1)?;
        let costs =
            Rc::new(self.coefficients(cost, last as i64, false)?.values().collect::<Vec<Rat>>());
        let smallest =
            costs.iter().filter(|cost| !cost.is_zero()).map(Rat::log2).fold(0.0, f64::min);
        let rounded = digits.map(|digits| {
            (
                Rows::new(
                    costs.clone(),
                    pivots,
                    Some(4 * digits as u64 + 80 + (-smallest).min(4096.0) as u64),
                ),
                digits,
            )
        });
        Ok(Table { exact: Rows::new(costs, pivots, None), rounded, last })
    }
}
