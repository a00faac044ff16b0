//! The expected costs straight from their recurrences, with no generating function.

use super::int;
use genfun::BigRational;
use num_traits::Zero;

/// `table[n][j]` for the ranks up to `ranks`, by Proposition 3.1 or its single-pivot counterpart.
pub fn quickselect(
    costs: &[BigRational],
    is_classical: bool,
    ranks: usize,
) -> Vec<Vec<BigRational>> {
    let mut table = vec![vec![BigRational::zero(); ranks + 1]; costs.len()];
    for (n, j) in (2..costs.len()).flat_map(|n| (1..=n.min(ranks)).map(move |j| (n, j))) {
        // The pivots are 1 and 2 in n(n-1)/2 ways. A part of m keys after `before` others has this
        // many.
        let ways = |before: usize, m: usize| match (before, n - before - m) {
            (0, 0) => 0,
            (0, after) | (after, 0) => {
                if is_classical {
                    1
                } else {
                    after - 1
                }
            }
            _ => usize::from(!is_classical),
        };
        let parts = (0..j).flat_map(|before| (j - before..=n - before).map(move |m| (before, m)));
        let sum: BigRational = parts
            .filter(|&(before, m)| ways(before, m) > 0)
            .map(|(before, m)| &table[m][j - before] * int(ways(before, m)))
            .sum();
        table[n][j] = &costs[n] + sum / int(if is_classical { n } else { n * (n - 1) / 2 });
    }
    table
}

pub fn quicksort(costs: &[BigRational], is_classical: bool) -> Vec<BigRational> {
    let mut values = vec![BigRational::zero(); 2];
    for (n, cost) in costs.iter().enumerate().skip(2) {
        let weight = |m: usize| {
            if is_classical { int(2) / int(n) } else { int(6 * (n - 1 - m)) / int(n * (n - 1)) }
        };
        values.push(cost + (0..n).map(|m| &values[m] * weight(m)).sum::<BigRational>());
    }
    values
}
