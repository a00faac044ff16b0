//! A rational function from its values at generic points.

use genfun_expr::Result;
use genfun_series::{Poly, Rat, RatFun};

/// The most points that a rational function is sampled at.
const MAX_SAMPLES: u64 = 260;
/// The most bits that the differences of more than a few samples may take together.
const MAX_WORK: u64 = 1 << 29;

/// A number of 24 bits that has no relation to the input. Each seed gives another.
pub(crate) fn generic(seed: u64) -> Rat {
    let mixed = seed.wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    ((mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 40 | 1 << 23).into()
}

/// How a scheme of differences ends.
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
        let (point, first) = (generic(seed), sample(seed)?);
        if seed > 16 && seed * seed * first.bits() > MAX_WORK {
            break;
        }
        let mut value = first.clone();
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

fn linear(root: &Rat) -> Poly {
    Poly::from_rats(&[-root, Rat::one()])
}

/// The polynomial with Newton's divided differences.
fn newton(levels: &[(Rat, Rat)], last: Rat) -> RatFun {
    let horner =
        |sum: Poly, (at, level): &(Rat, Rat)| sum * linear(at) + Poly::constant(level.clone());
    levels.iter().rev().fold(Poly::constant(last), horner).into()
}

/// Thiele's continued fraction with these inverse differences.
fn thiele(levels: &[(Rat, Rat)], last: Rat) -> RatFun {
    let fold = |(num, den): (Poly, Poly), (at, level): &(Rat, Rat)| {
        (num.scale(level) + den * linear(at), num)
    };
    let (num, den) = levels.iter().rev().fold((Poly::constant(last), Poly::one()), fold);
    RatFun::new(num, den)
}

/// The rational function with these values. Sample k is taken at `generic(k)`, until one is
/// predicted by those before it. A function of high degree shows in numbers that swell, and gives
/// `None`.
pub(crate) fn interpolate(mut sample: impl FnMut(u64) -> Result<Rat>) -> Result<Option<RatFun>> {
    let mut known: Vec<Rat> = Vec::new();
    let mut sample = |seed: u64| {
        if seed as usize == known.len() {
            known.push(sample(seed)?);
        }
        Ok(known[seed as usize].clone())
    };
    let is_no_polynomial =
        |sample: &Rat, value: &Rat| value.den().bits() > 2 * sample.den().bits() + 200;
    match levels(&mut sample, |step, rise| rise / step, is_no_polynomial)? {
        Levels::Ended(levels, last) => return Ok(Some(newton(&levels, last))),
        Levels::Endless => return Ok(None),
        Levels::Swollen => {}
    }
    let is_too_high =
        |sample: &Rat, value: &Rat| value.bits() > 30_000 + (6 * sample.bits()).min(100_000);
    Ok(match levels(&mut sample, |step, rise| step / rise, is_too_high)? {
        Levels::Ended(levels, last) => Some(thiele(&levels, last)),
        Levels::Swollen | Levels::Endless => None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rational_functions_are_recovered() {
        let polys = [&[7][..], &[0, -3], &[1, 0, 2, 5], &[-4, 1, 1, 0, 0, 9]].map(Poly::from_small);
        for (num, den) in itertools::iproduct!(&polys, &polys) {
            let f = RatFun::new(num.clone(), den.clone());
            assert_eq!(interpolate(|seed| Ok(f.eval(&generic(seed)).unwrap())).unwrap(), Some(f));
        }
    }

    #[test]
    fn values_without_a_pattern_give_none() {
        assert_eq!(interpolate(|seed| Ok(generic(seed + 1000))).unwrap(), None);
    }
}
