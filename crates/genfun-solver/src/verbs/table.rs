//! The expected cost `C(n, j)` for all sizes n and ranks j.

use crate::routes;
use crate::scheme::{Rows, Scheme};
use crate::workspace::Workspace;
use genfun_expr::graph::{Id, Op};
use genfun_expr::{Error, Result};
use genfun_series::rounding::significant;
use genfun_series::{Int, Meter, Rat, parallel};
use std::sync::Arc;

/// The bits that rounded rows keep beyond the digits that are asked for.
const GUARD_BITS: u64 = 80;
/// The most bits that they add for costs below 1.
const MAX_SMALLNESS: f64 = 4096.0;

/// Rows in fixed-point numbers, and the digits that they are to give.
struct Rounded {
    rows: Rows,
    /// What stands for 1.
    unit: Int,
    digits: usize,
}

impl Rounded {
    /// The entries of row n, if both ends of each one's interval round to the same decimal.
    fn texts(&mut self, n: usize, ranks: &[usize]) -> Option<Vec<String>> {
        let (row, slack) = (self.rows.advance_to(n), Int::from(2 * n + 2));
        let round = |end: &Int| significant(end, &self.unit, 0, self.digits);
        let entry = |&j: &usize| {
            let low = row.nums().get(j).cloned().unwrap_or_default();
            let text = round(&low);
            (text == round(&(low + &slack))).then_some(text)
        };
        parallel::map(ranks, 1 << 13, entry).into_iter().collect()
    }
}

/// The rows n = 1, 2, ... of a table. Row n has the ranks 1 to n.
pub struct Table {
    exact: Rows,
    rounded: Option<Rounded>,
    last: usize,
}

impl Table {
    /// The last row. If digits were asked for, it is close enough for them, and not exact.
    pub fn last_row(self, meter: &Meter) -> Result<Vec<Rat>> {
        let (mut rows, unit) = match self.rounded {
            Some(Rounded { rows, unit, .. }) => (rows, unit.into()),
            None => (self.exact, Rat::one()),
        };
        for n in 1..self.last {
            meter.check()?;
            rows.advance_to(n);
        }
        let row = rows.advance_to(self.last);
        Ok((1..=self.last).map(|j| row.coeff(j) / &unit).collect())
    }

    fn exact_texts(&mut self, n: usize, ranks: &[usize]) -> Vec<String> {
        let (row, digits) =
            (self.exact.advance_to(n), self.rounded.as_ref().map(|rounded| rounded.digits));
        parallel::map(ranks, 8 * row.height(), |&j| match digits {
            Some(digits) => row.coeff(j).to_decimal(digits),
            None => row.coeff(j).to_string(),
        })
    }

    /// The rows as text: in lowest terms, or correctly rounded.
    pub fn texts(mut self) -> impl Iterator<Item = Vec<String>> {
        (1..=self.last).map(move |n| {
            // Krenn's symmetry (3.1) halves the work.
            let ranks: Vec<usize> = (1..=n.div_ceil(2)).collect();
            let quick = self.rounded.as_mut().and_then(|rounded| rounded.texts(n, &ranks));
            let half = quick.unwrap_or_else(|| self.exact_texts(n, &ranks));
            half.iter().chain(half[..n / 2].iter().rev()).cloned().collect()
        })
    }
}

/// The table up to the size `last` for the cost of an analysis.
pub fn table(workspace: &Workspace, id: Id, last: usize, digits: Option<usize>) -> Result<Table> {
    let Op::Analysis(_, cost, pivots) = workspace.context.graph[id].op else {
        return Err(Error::unsupported("a table needs a partitioning cost"));
    };
    let entries = last as f64 * last as f64 / 2.0;
    let steps_per_entry = if digits.is_some() { 1.0 } else { (last as f64 / 100.0).max(1.0) };
    workspace.context.meter.expect_steps(entries * steps_per_entry).map_err(|error| {
        Error::from(error)
            .help("ask for a smaller table or for --digits, or raise the limit with --max-steps")
    })?;
    workspace.values().expand(id, 1)?;
    let costs: Arc<[Rat]> =
        routes::coefficients(workspace.functions(), cost, last as i64, false)?.values().collect();
    let (scheme, sizes) =
        (Scheme::new(pivots), costs.iter().filter(|cost| !cost.is_zero()).map(Rat::log2));
    let smallness = (-sizes.fold(0.0, f64::min)).min(MAX_SMALLNESS) as u64;
    let rounded = digits.map(|digits| {
        let bits = 4 * digits as u64 + GUARD_BITS + smallness;
        Rounded {
            rows: Rows::new(scheme, costs.clone(), Some(bits)),
            unit: &Int::one() << bits,
            digits,
        }
    });
    Ok(Table { exact: Rows::new(scheme, costs, None), rounded, last })
}
