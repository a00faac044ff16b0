//! Gaussian elimination.

use crate::{Field, Result};
use genfun_series::{SeriesError, Truth};

/// The place of an entry that is certainly not 0, or `None` if all certainly are.
fn find_pivot<'a, F: Field + 'a>(entries: impl Iterator<Item = &'a F>) -> Result<Option<usize>> {
    let mut otherwise = Ok(None);
    for (place, entry) in entries.enumerate() {
        match entry.vanishes() {
            Truth::No => return Ok(Some(place)),
            Truth::Unknown => otherwise = Err(SeriesError::Undecided),
            Truth::Yes => {}
        }
    }
    otherwise
}

/// Subtracts a multiple of one row from another.
pub(crate) fn subtract_multiple<F: Field>(row: &mut [F], other: &[F], factor: &F) {
    if factor.is_written_zero() {
        return;
    }
    let factor = factor.negated();
    for (entry, source) in row.iter_mut().zip(other) {
        *entry = entry.plus(&source.times(&factor));
    }
}

/// The solution of the rows `a_0 x_0 + ... + a_(count-1) x_(count-1) = a_count`, or `None` if they
/// certainly fix none. Rows that are not needed to fix it are not tested.
///
/// ```
/// use genfun_series::Rat;
///
/// let rows = [[1, 1, 3], [1, -1, 1]].map(|row| row.map(Rat::from).to_vec());
/// assert_eq!(genfun_algebra::solve(rows.to_vec(), 2), Ok(Some(vec![2.into(), 1.into()])));
/// ```
pub fn solve<F: Field>(mut rows: Vec<Vec<F>>, count: usize) -> Result<Option<Vec<F>>> {
    for column in 0..count {
        let Some(offset) = find_pivot(rows[column..].iter().map(|row| &row[column]))? else {
            return Ok(None);
        };
        rows.swap(column, column + offset);
        let unit = rows[column][column].inverse()?;
        let pivot: Vec<F> = rows[column].iter().map(|entry| entry.times(&unit)).collect();
        for row in &mut rows {
            let factor = row[column].clone();
            subtract_multiple(&mut row[column..], &pivot[column..], &factor);
        }
        rows[column] = pivot;
    }
    Ok(Some(rows.into_iter().take(count).map(|mut row| row.swap_remove(count)).collect()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Blurred, poly, seeded};
    use genfun_series::{Rat, RatFun};

    #[test]
    fn a_vandermonde_system_gives_the_coefficients() {
        for mut random in seeded(20) {
            let p = poly(&mut random, 5);
            let row = |x: Rat| (0..6).map(|k| x.pow(k)).chain([p.eval(&x)]).collect();
            let rows = (-3..4).map(Rat::from).map(row).collect();
            assert_eq!(solve(rows, 6), Ok(Some((0..6).map(|k| p.coeff(k)).collect())));
        }
    }

    #[test]
    fn dependent_rows_fix_no_solution() {
        let (z, one) = (RatFun::x(), RatFun::one());
        let first = vec![one.clone(), z.clone(), one];
        let second = first.iter().map(|entry| entry * &z).collect();
        assert_eq!(solve(vec![first.clone(), second], 2), Ok(None));
        assert_eq!(solve(vec![first], 2), Ok(None));
    }

    #[test]
    fn an_uncertain_pivot_is_passed_over_or_refused() {
        let (unknown, two) = (Blurred(None), Blurred(Some(2.into())));
        let doubtful = vec![unknown, two.clone()];
        assert_eq!(solve(vec![doubtful.clone()], 1), Err(SeriesError::Undecided));
        let solution = solve(vec![doubtful, vec![two.clone(), two]], 1);
        assert_eq!(solution, Ok(Some(vec![Blurred(Some(1.into()))])));
    }
}
