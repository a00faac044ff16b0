//! Small exact problems: linear systems, and a rational function from its values.

use genfun_expr::Result;
use genfun_series::{Poly, Rat, RatFun};

/// The most points that a rational function is sampled at.
const MAX_SAMPLES: usize = 130;

/// The solution of the rows `a_0 x_0 + ... + a_(count-1) x_(count-1) = a_count`, if they fix one.
/// Rows that are not needed for that are not tested.
pub(crate) fn solve(mut rows: Vec<Vec<Rat>>, count: usize) -> Option<Vec<Rat>> {
    for column in 0..count {
        let found = (column..rows.len()).find(|&row| !rows[row][column].is_zero())?;
        rows.swap(column, found);
        let pivot: Vec<Rat> =
            rows[column].iter().map(|entry| entry / &rows[column][column]).collect();
        for row in rows.iter_mut().filter(|row| !row[column].is_zero()) {
            let factor = row[column].clone();
            row.iter_mut().zip(&pivot).for_each(|(entry, p)| *entry -= p * &factor);
        }
        rows[column] = pivot;
    }
    Some(rows.into_iter().take(count).map(|mut row| row.swap_remove(count)).collect())
}

/// A number of 24 bits that has no relation to the input. Each seed gives another.
pub(crate) fn generic(seed: u64) -> Rat {
    let mixed = seed.wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    ((mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 40 | 1 << 23).into()
}

/// The rational function with these values, by Thiele's continued fraction. Sample k is taken at
/// `generic(k)`, until one is predicted by those before it.
pub(crate) fn interpolate(mut sample: impl FnMut(u64) -> Result<Rat>) -> Result<Option<RatFun>> {
    let mut levels: Vec<(Rat, Rat)> = Vec::new();
    for seed in 0..MAX_SAMPLES as u64 {
        let (point, mut value) = (generic(seed), sample(seed)?);
        for (depth, (at, level)) in levels.iter().enumerate() {
            if value == *level {
                let fold = |(num, den): (Poly, Poly), (at, level): &(Rat, Rat)| {
                    (num.scale(level) + den * Poly::from_rats(&[-at, Rat::one()]), num)
                };
                let (num, den) =
                    levels[..depth].iter().rev().fold((Poly::constant(value), Poly::one()), fold);
                return Ok(Some(RatFun::new(num, den)));
            }
            value = (&point - at) / (value - level);
        }
        levels.push((point, value));
    }
    Ok(None)
}
