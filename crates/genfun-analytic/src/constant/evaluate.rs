//! The value of a constant, as an interval or as a float.

use super::{Atom, Constant, Powers};
use crate::numeric::{Ball, Estimate};
use genfun_series::Rat;
use std::cell::RefCell;
use std::collections::BTreeMap;

/// The most values that are remembered.
const REMEMBERED: usize = 2048;
/// The bits of an atom that a float is taken from.
const FLOAT_PRECISION: u64 = 128;

thread_local! {
    /// Powers of atoms, by precision. A value does not depend on whether it is found here.
    static VALUES: RefCell<BTreeMap<(u64, Atom, Rat), Ball>> = RefCell::default();
}

fn power_ball(atom: &Atom, exponent: &Rat, prec: u64) -> Ball {
    let key = (prec, atom.clone(), exponent.clone());
    if let Some(value) = VALUES.with_borrow(|values| values.get(&key).cloned()) {
        return value;
    }
    let value = match atom {
        _ if exponent.is_one() => atom.ball(prec),
        Atom::Exp(x) => x.scale(exponent).ball(prec).exp(),
        _ => power_ball(atom, &Rat::one(), prec).pow(exponent),
    };
    VALUES.with_borrow_mut(|values| {
        if values.len() >= REMEMBERED {
            values.clear();
        }
        values.insert(key, value.clone());
    });
    value
}

fn atom_estimate(atom: &Atom) -> Option<Estimate> {
    let by_floats = match atom {
        Atom::Prime(p) => return Some(Estimate::rational(&p.clone().into())),
        Atom::Positive(x) => return x.nonzero_estimate(),
        Atom::Exp(x) => return x.nonzero_estimate().map(Estimate::exp),
        Atom::LogPrime(p) => Estimate::rational(&p.clone().into()).log(),
        Atom::Log(x) => x.nonzero_estimate().and_then(Estimate::log),
        _ => None,
    };
    let by_ball = || Estimate::of_ball(&power_ball(atom, &Rat::one(), FLOAT_PRECISION));
    by_floats.filter(Estimate::is_accurate).or_else(by_ball)
}

/// A term as a product of floats.
fn float_product(powers: &Powers, c: &Rat) -> Option<Estimate> {
    powers.iter().try_fold(Estimate::rational(c), |product, (atom, exponent)| {
        Some(product.times(atom_estimate(atom)?.pow(exponent)))
    })
}

/// A term from the logarithms of its factors as intervals, which no exponent makes overflow.
fn logarithmic_product(powers: &Powers, c: &Rat, prec: u64) -> Option<Estimate> {
    let (mut sign, mut log) = (f64::from(c.num().signum()), Ball::rational(c, prec).log());
    for (atom, exponent) in powers {
        let atom_log = match atom {
            Atom::Exp(x) => x.ball(prec),
            _ => {
                let value = power_ball(atom, &Rat::one(), prec);
                if value.sign()?.is_lt() && exponent.num().is_odd() {
                    sign = -sign;
                }
                value.log()
            }
        };
        log += atom_log * Ball::rational(exponent, prec);
    }
    Estimate::of_logarithm(sign, &log)
}

impl Constant {
    /// An interval that holds the value, from arithmetic with `prec` bits.
    pub(crate) fn ball(&self, prec: u64) -> Ball {
        let mut sum = Ball::rational(&Rat::zero(), prec);
        for (powers, c) in self.terms() {
            let factors = powers.iter().map(|(atom, exponent)| power_ball(atom, exponent, prec));
            sum += factors.fold(Ball::rational(c, prec), |product, factor| product * factor);
        }
        sum
    }

    /// One of its terms. A large exponent magnifies the error of floats, and then intervals serve.
    fn term_estimate(&self, (powers, c): (&Powers, &Rat)) -> Option<Estimate> {
        let by_floats = float_product(powers, c);
        let by_balls = || self.precisions().find_map(|prec| logarithmic_product(powers, c, prec));
        by_floats.filter(Estimate::is_accurate).or_else(by_balls).or(by_floats)
    }

    /// The value, if it is told from 0 and its digits can be had.
    pub(crate) fn nonzero_estimate(&self) -> Option<Estimate> {
        let terms: Option<Vec<_>> = self.terms().map(|term| self.term_estimate(term)).collect();
        let sum = terms.and_then(|terms| Estimate::sum(&terms));
        match sum {
            Some(sum) if sum.is_accurate() => return Some(sum),
            None if self.vanishes_by_identities() => return None,
            _ => {}
        }
        let by_balls = self.precisions().find_map(|prec| Estimate::of_ball(&self.ball(prec)));
        by_balls.or(sum.filter(Estimate::is_nearly_accurate))
    }

    /// The sign and the decimal logarithm of the size, for drawing. The logarithm is right to 9
    /// places, or to about 14 digits if it is large.
    ///
    /// An exact 0 gives `(0, -inf)`. A constant that cannot be told from 0, or whose digits are
    /// out of reach, gives `None`.
    pub fn estimate(&self) -> Option<(f64, f64)> {
        match self.nonzero_estimate() {
            Some(Estimate { sign, log10, .. }) => Some((sign, log10)),
            None => self.vanishes_by_identities().then_some((0.0, f64::NEG_INFINITY)),
        }
    }
}
