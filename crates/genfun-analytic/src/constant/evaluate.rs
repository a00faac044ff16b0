//! The value of a constant, as an interval or as a float.

use super::{Atom, Constant, Powers};
use crate::numeric::Ball;
use genfun_series::Rat;
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::f64::consts::{LN_2, LN_10, LOG10_2, LOG10_E};

/// The most values that are remembered.
const REMEMBERED: usize = 2048;
/// The bits of an atom that a float is taken from.
const FLOAT_PRECISION: u64 = 128;
/// The correct bits that an estimate needs.
const ESTIMATE_BITS: f64 = 40.0;
/// A sum of floats is trusted down to this part of its largest term.
const LEAST_REMAINDER: f64 = 1e-3;

/// A sign, and the decimal logarithm of a size.
type Estimate = (f64, f64);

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

fn ball_estimate(ball: &Ball) -> Option<Estimate> {
    let sign = f64::from(ball.sign()? as i8);
    (ball.accuracy() >= ESTIMATE_BITS).then(|| (sign, ball.log2() * LOG10_2))
}

fn atom_estimate(atom: &Atom) -> Option<Estimate> {
    let of_float = |value: f64| (value.signum(), value.abs().log10());
    match atom {
        Atom::Prime(p) => Some((1.0, p.log2() * LOG10_2)),
        Atom::LogPrime(p) => Some(of_float(p.log2() * LN_2)),
        Atom::Positive(x) => x.estimate(),
        Atom::Exp(x) => x.estimate().map(|(sign, size)| (1.0, sign * 10f64.powf(size) * LOG10_E)),
        Atom::Log(x) if let Some((_, size)) = x.estimate().filter(|x| x.1.abs() > 0.1) => {
            Some(of_float(size * LN_10))
        }
        _ => ball_estimate(&power_ball(atom, &Rat::one(), FLOAT_PRECISION)),
    }
}

fn term_estimate((powers, c): (&Powers, &Rat)) -> Option<Estimate> {
    let (mut sign, mut size) = (f64::from(c.num().signum()), c.log2() * LOG10_2);
    for (atom, exponent) in powers {
        let factor = atom_estimate(atom)?;
        sign *= if exponent.num().is_odd() { factor.0 } else { 1.0 };
        size += factor.1 * exponent.to_f64();
    }
    size.is_finite().then_some((sign, size))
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

    /// The sum of the terms as floats, unless they nearly cancel.
    fn float_estimate(&self) -> Option<Estimate> {
        let terms: Vec<Estimate> = self.terms().map(term_estimate).collect::<Option<_>>()?;
        let top = terms.iter().map(|term| term.1).reduce(f64::max)?;
        let sum: f64 = terms.iter().map(|(sign, size)| sign * 10f64.powf(size - top)).sum();
        // The larger the logarithms are, the fewer of their digits stand after the point.
        let is_trusted = terms.len() == 1 || sum.abs() > LEAST_REMAINDER.max(top.abs() * 1e-7);
        is_trusted.then(|| (sum.signum(), top + sum.abs().log10()))
    }

    /// The sign and the decimal logarithm of the size, to about 10 digits, for drawing.
    ///
    /// An exact 0 gives `(0, -inf)`, and a constant that cannot be told from 0 gives `None`.
    pub fn estimate(&self) -> Option<(f64, f64)> {
        if let Some(estimate) = self.float_estimate() {
            return Some(estimate);
        }
        if self.sign()?.is_eq() {
            return Some((0.0, f64::NEG_INFINITY));
        }
        self.precisions().find_map(|prec| ball_estimate(&self.ball(prec)))
    }
}
