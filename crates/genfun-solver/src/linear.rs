//! Small exact problems: linear systems, and a rational function from its values.

use genfun_expr::Result;
use genfun_series::{Poly, Rat, RatFun};

/// The most points that a rational function is sampled at.
const MAX_SAMPLES: u64 = 260;
/// The most bits that the differences of more than a few samples may take together.
const MAX_WORK: u64 = 1 << 29;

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

/// The rational function with these values. Sample k is taken at `generic(k)`, until one is predicted
/// by those before it. A function of high degree shows in numbers that swell, and gives `None`.
pub(crate) fn interpolate(mut sample: impl FnMut(u64) -> Result<Rat>) -> Result<Option<RatFun>> {
    let mut known: Vec<Rat> = Vec::new();
    let mut sample = |seed: u64| {
        if seed as usize == known.len() {
            known.push(sample(seed)?);
        }
        Ok(known[seed as usize].clone())
    };
    let linear = |at: &Rat| Poly::from_rats(&[-at, Rat::one()]);
    // Newton's divided differences.
    let difference = |step: Rat, rise: Rat| rise / step;
    match levels(&mut sample, difference, |sample, value| {
        value.den().bits() > 2 * sample.den().bits() + 200
    })? {
        Levels::Ended(levels, last) => {
            let horner = |sum: Poly, (at, level): &(Rat, Rat)| {
                sum * linear(at) + Poly::constant(level.clone())
            };
            return Ok(Some(levels.iter().rev().fold(Poly::constant(last), horner).into()));
        }
        Levels::Endless => return Ok(None),
        Levels::Swollen => {}
    }
    // Thiele's continued fraction.
    let inverse = |step: Rat, rise: Rat| step / rise;
    let Levels::Ended(levels, last) = levels(&mut sample, inverse, |sample, value| {
        value.bits() > 30_000 + (6 * sample.bits()).min(100_000)
    })?
    else {
        return Ok(None);
    };
    let fold = |(num, den): (Poly, Poly), (at, level): &(Rat, Rat)| {
        (num.scale(level) + den * linear(at), num)
    };
    let (num, den) = levels.iter().rev().fold((Poly::constant(last), Poly::one()), fold);
    Ok(Some(RatFun::new(num, den)))
}

enum Levels {
    /// The points with their levels, and the last level, which is the same at every further point.
    Ended(Vec<(Rat, Rat)>, Rat),
    Swollen,
    Endless,
}

/// Runs a scheme of differences, until one `is_swollen` beside its sample.
fn levels(
    sample: &mut impl FnMut(u64) -> Result<Rat>,
    next: impl Fn(Rat, Rat) -> Rat,
    is_swollen: impl Fn(&Rat, &Rat) -> bool,
) -> Result<Levels> {
    let mut levels: Vec<(Rat, Rat)> = Vec::new();
    for seed in 0..MAX_SAMPLES {
        let (point, mut value) = (generic(seed), sample(seed)?);
        if seed > 16 && seed * seed * value.bits() > MAX_WORK {
            break;
        }
        let first = value.clone();
        for (depth, (at, level)) in levels.iter().enumerate() {
            if value == *level {
                levels.truncate(depth);
                return Ok(Levels::Ended(levels, value));
            } else if is_swollen(&first, &value) {
                return Ok(Levels::Swollen);
            }
            value = next(&point - at, value - level);
        }
        levels.push((point, value));
    }
    Ok(Levels::Endless)
}
