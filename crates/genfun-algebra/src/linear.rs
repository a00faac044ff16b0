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
        *entry = factor.times(source).plus(entry);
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

/// Weights under which some columns add up to 0 in every row.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dependence<F> {
    /// One for each column. The last is 1.
    pub weights: Vec<F>,
    /// How many of the first rows it takes to single out these weights.
    pub rows_needed: usize,
}

/// A sum of multiples of columns that is 1 at its pivot, and 0 at the pivots before it.
struct Reduced<F> {
    pivot: usize,
    /// The entries before this one are written as 0.
    start: usize,
    column: Vec<F>,
    weights: Vec<F>,
}

/// The dependence among the fewest first columns, or `None` if all are independent. The columns
/// have one length, and are read only as far as needed. `one` is the 1 of their field.
pub fn first_dependence<F: Field>(
    one: &F,
    columns: impl IntoIterator<Item = Vec<F>>,
) -> Result<Option<Dependence<F>>> {
    let mut basis: Vec<Reduced<F>> = Vec::new();
    for mut column in columns {
        let mut weights = vec![one.number(&0.into()); basis.len()];
        weights.push(one.clone());
        for other in &basis {
            let factor = column[other.pivot].clone();
            subtract_multiple(&mut column[other.start..], &other.column[other.start..], &factor);
            subtract_multiple(&mut weights, &other.weights, &factor);
        }
        let Some(pivot) = find_pivot(column.iter())? else {
            let rows_needed = basis.iter().map(|other| other.pivot + 1).max().unwrap_or(0);
            return Ok(Some(Dependence { weights, rows_needed }));
        };
        let unit = column[pivot].inverse()?;
        column.iter_mut().chain(&mut weights).for_each(|entry| *entry = entry.times(&unit));
        let start = column.iter().take_while(|entry| entry.is_written_zero()).count();
        basis.push(Reduced { pivot, start, column, weights });
    }
    Ok(None)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Blurred, poly, seeded};
    use crate::{NumberField, Residue};
    use genfun_series::{Poly, Rat, RatFun, modular};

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
    fn powers_of_a_root_first_depend_by_its_minimal_polynomial() {
        // sqrt(2) + sqrt(3) is r^3 + r^-3 + r^2 + r^-2, for a root of unity r of order 24.
        let field = NumberField::new(Poly::from_small(&[1, 0, 0, 0, -1, 0, 0, 0, 1]));
        let sum = [3, 21, 2, 22].iter().fold(Poly::zero(), |sum, &k| sum + Poly::x().pow(k));
        let column = |k| (0..8).map(|i| field.element(&sum.pow(k)).poly().coeff(i)).collect();
        let found = first_dependence(&Rat::one(), (0..).map(column)).unwrap().unwrap();
        assert_eq!(found.weights, [1, 0, -10, 0, 1].map(Rat::from));
        assert_eq!(first_dependence(&Rat::one(), (0..4).map(column)), Ok(None));
    }

    #[test]
    fn a_solution_modulo_a_prime_is_the_residue_of_the_rational_one() {
        let field = modular::Field::new(1_000_003);
        let load = |value: &Rat| Residue::new(&field, field.load_rat(value).unwrap());
        let hilbert = |i| (1..=6).map(|j| Rat::new(1, i + j)).collect();
        let rows: Vec<Vec<Rat>> = (0..5).map(hilbert).collect();
        let images = rows.iter().map(|row| row.iter().map(load).collect()).collect();
        let (found, expected) =
            (solve(images, 5).unwrap().unwrap(), solve(rows, 5).unwrap().unwrap());
        assert!(found.iter().map(Residue::word).eq(expected.iter().map(|x| load(x).word())));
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
