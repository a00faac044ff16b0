//! Values of harmonic polylogarithms.

use super::{Atom, Constant};
use crate::euler_sums::EulerSums;
use crate::numeric::special::harmonic_polylog;
use crate::numeric::{Ball, gamma};
use genfun_expr::{Error, Result};
use genfun_polylog::words::integral_to_sum;
use genfun_series::Rat;
use itertools::Itertools;

/// Unless a word is classical, its series is summed up to this many hundredths in size.
const LARGEST_ARGUMENT: i32 = 95;
/// The most letters of a word at 1 or -1 that is not that of a classical polylogarithm.
const MAX_LETTERS: usize = 8;

/// Whether the word is that of `Li(k, x)`.
pub(super) fn is_classical(word: &[i8]) -> bool {
    matches!(word.split_last(), Some((1, zeros)) if zeros.iter().all(|&letter| letter == 0))
}

/// The word at `-x`, and the sign between the two values.
fn mirrored(word: &[i8]) -> (Vec<i8>, Rat) {
    let depth = word.iter().filter(|&&letter| letter != 0).count();
    (word.iter().map(|letter| -letter).collect(), Rat::sign_power(depth as i64))
}

fn at_one(word: &[i8]) -> Result<Constant> {
    if word[0] == 1 {
        return Err(Error::no_value("this polylogarithm is infinite there"));
    }
    let (_, sum) = integral_to_sum(&word.iter().map(|&letter| letter.into()).collect_vec());
    if sum.len() > 1 && word.len() > MAX_LETTERS {
        return Err(Error::unsupported("this value of a polylogarithm has no exact form"));
    }
    let sign = Rat::sign_power(word.iter().filter(|&&letter| letter == -1).count() as i64);
    Ok(EulerSums::default().constant(&sum)?.scale(&sign))
}

/// `HPL(word, x)`, for a word that does not end in 0.
pub(super) fn polylog_ball(word: &[i8], x: &Ball) -> Ball {
    match word {
        [] => x.like(1),
        _ if is_classical(word) => gamma::polylog(word.len() as u32, x),
        _ => harmonic_polylog(word, x, x.precision()),
    }
}

impl Constant {
    /// `Li(k, 1/2)` for `k >= 2`.
    pub(crate) fn half_polylog(k: i32) -> Constant {
        let log = |power: i32| Constant::atom_power(Atom::LogPrime(2.into()), power.into());
        match k {
            2 => (Constant::zeta(2) - log(2)).scale(&Rat::new(1, 2)),
            3 => {
                Constant::zeta(3).scale(&Rat::new(7, 8)) + log(3).scale(&Rat::new(1, 6))
                    - (Constant::zeta(2) * log(1)).scale(&Rat::new(1, 2))
            }
            _ => Constant::atom(Atom::HalfPolylog(k)),
        }
    }

    /// `HPL(word, x)`, for a word that does not end in 0.
    pub fn polylog(word: &[i8], x: &Constant) -> Result<Constant> {
        let (mirror, sign) = mirrored(word);
        let equals = |value: Rat| (x - Constant::from(value)).zero_test().is_yes();
        match word {
            [] => return Ok(1.into()),
            [1] => return Ok(-(Constant::from(1) - x).log()?),
            _ if is_classical(&mirror) => return Ok(-Constant::polylog(&mirror, &-x)?),
            _ if equals(Rat::zero()) => return Ok(0.into()),
            _ if equals(Rat::one()) => return at_one(word),
            _ if equals((-1).into()) => return Ok(at_one(&mirror)?.scale(&sign)),
            _ if is_classical(word) && equals(Rat::new(1, 2)) => {
                return Ok(Constant::half_polylog(word.len() as i32));
            }
            _ if is_classical(word) => {
                let gap = (x - Constant::from(1)).certain_sign("the distance of a point from 1")?;
                if gap.is_gt() {
                    return Err(Error::unsupported("a polylogarithm is not real above 1"));
                }
                return Ok(Constant::atom(Atom::Polylog(word.to_vec(), x.clone())));
            }
            _ => {}
        }
        let room = Constant::from(Rat::new(LARGEST_ARGUMENT, 100).pow(2)) - x * x;
        if room.sign().is_none_or(|sign| sign.is_lt()) {
            return Err(Error::unsupported("this value of a polylogarithm has no exact form"));
        }
        Ok(Constant::atom(Atom::Polylog(word.to_vec(), x.clone())))
    }
}
