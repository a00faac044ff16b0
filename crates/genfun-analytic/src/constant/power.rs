//! Powers and roots.

use super::{Atom, Constant, MAX_BITS, Powers, afford};
use genfun_expr::{Error, Result};
use genfun_series::modular::primes::trial_division;
use genfun_series::{Int, Rat};
use itertools::Itertools;
use std::cmp::Ordering;

/// Primes up to this are split off under roots and logarithms.
const TRIAL_BOUND: u64 = 10_000;
/// The most bits of a number from which primes are split off.
const MAX_FACTORED_BITS: u64 = 4096;
/// The most pairs of terms in one step of a power that is multiplied out.
const MAX_PAIRS: usize = 250_000;
/// A power of a sum with a transcendental atom is left whole above this exponent.
const EXPANDED_POWER: u64 = 32;
/// An irrational power is left whole if its rational numbers would have more bits than this.
const EXPANDED_BITS: f64 = 1e6;

/// The factors of a positive integer, with their exponents.
fn factorise(value: &Int) -> Vec<(Int, i64)> {
    let (small, rest) = match value.bits() {
        0..=MAX_FACTORED_BITS => trial_division(value, TRIAL_BOUND),
        _ => (Vec::new(), value.clone()),
    };
    let mut factors: Vec<_> = small.into_iter().map(|(p, e)| (p.into(), e.into())).collect();
    if !rest.is_one() {
        let root = rest.root(2);
        factors.push(if root.pow(2) == rest { (root, 2) } else { (rest, 1) });
    }
    factors
}

/// A term with a positive coefficient as a product of powers of atoms.
pub(super) fn positive_factors(powers: &Powers, c: &Rat) -> Powers {
    let mut factors = powers.clone();
    for (part, sign) in [(c.num(), 1), (c.den(), -1)] {
        for (p, count) in factorise(part) {
            factors.add_term(Atom::Prime(p), (sign * count).into());
        }
    }
    factors
}

/// A power of one term. Unless the exponent is a natural number, its atoms are positive, and
/// unless it is an integer, its coefficient is.
fn term_power(powers: &Powers, c: &Rat, exponent: &Rat) -> Result<Constant> {
    let mut bits = c.num().log2() + c.den().log2();
    for (atom, own) in powers {
        if let Atom::Prime(p) = atom {
            bits += p.log2() * own.to_f64();
        }
    }
    if bits > 0.0 {
        bits *= exponent.abs().to_f64();
    }
    if powers.is_empty() && exponent.is_integer() {
        afford(bits)?;
    } else if bits > EXPANDED_BITS {
        return Constant::term(powers.clone(), c.clone()).whole_power(exponent);
    }
    let (powers, c) = match exponent.to_i64() {
        Some(whole) => (powers.clone(), c.pow(whole)),
        None => {
            let is_negative = c.is_negative() && exponent.num().is_odd();
            (positive_factors(powers, &c.abs()), Rat::sign_power(is_negative.into()))
        }
    };
    Ok(Constant::term(powers.scaled(exponent), c))
}

impl Constant {
    /// Whether its only atoms are roots of integers, so that its powers have few terms.
    pub(super) fn is_sum_of_roots(&self) -> bool {
        self.factors().all(|(atom, _)| matches!(atom, Atom::Prime(_)))
    }

    /// A power of a positive constant, as one atom.
    pub(crate) fn unexpanded_power(&self, exponent: &Rat) -> Constant {
        if *self == 1.into() {
            return self.clone();
        }
        Constant::atom_power(Atom::Positive(self.clone()), exponent.clone())
    }

    /// A power that is left whole. Unless the exponent is a natural number, the base is not 0, and
    /// the power is real.
    fn whole_power(&self, exponent: &Rat) -> Result<Constant> {
        Ok(match self.certain_sign("the base of a power")? {
            Ordering::Greater => self.unexpanded_power(exponent),
            Ordering::Equal => 0.into(),
            Ordering::Less if exponent.num().is_odd() => -(-self).unexpanded_power(exponent),
            Ordering::Less => (-self).unexpanded_power(exponent),
        })
    }

    /// A natural power as a sum of terms, unless that is too large.
    pub(super) fn multiplied_out(&self, count: u64) -> Option<Constant> {
        let multiply = |a: &Constant, b: &Constant| {
            let pairs = a.terms().len() * b.terms().len();
            let bits = pairs as f64 * (a.height() + b.height()) as f64;
            if pairs <= MAX_PAIRS && bits <= 4.0 * MAX_BITS { Ok(a * b) } else { Err(()) }
        };
        genfun_series::power(self, count, 1.into(), multiply).ok()
    }

    /// A real power with any constant as its exponent.
    pub fn power(&self, exponent: &Constant) -> Result<Constant> {
        if let Some(exponent) = exponent.as_rational() {
            return self.pow(&exponent);
        }
        match self.certain_sign("the base of a power")? {
            Ordering::Greater => (self.log()? * exponent).exp(),
            Ordering::Equal => self.pow(&(exponent.certain_sign("an exponent")? as i32).into()),
            Ordering::Less => match exponent.whole_value()? {
                Some(whole) => self.pow(&whole.into()),
                None => Err(Error::unsupported("this power of a negative number is not real")),
            },
        }
    }

    /// A real power with a rational exponent. An odd root of a negative number is negative.
    pub fn pow(&self, exponent: &Rat) -> Result<Constant> {
        if exponent.is_integer()
            && let Some(power) = self.power_in_number_field(exponent.num())
        {
            return power;
        }
        let is_natural = exponent.is_integer() && !exponent.is_negative();
        if is_natural && let Some(power) = self.natural_power(exponent)? {
            return Ok(power);
        }
        match self.certain_sign("the base of a power")? {
            Ordering::Greater => self.positive_power(exponent),
            Ordering::Equal if exponent.is_negative() => Err(Error::no_value("division by zero")),
            Ordering::Equal => Ok(i32::from(exponent.is_zero()).into()),
            Ordering::Less if exponent.den().is_odd() => {
                let size = (-self).positive_power(exponent)?;
                Ok(if exponent.num().is_odd() { -size } else { size })
            }
            Ordering::Less => Err(Error::unsupported("this root of a negative number is not real")),
        }
    }

    /// The reciprocal.
    pub fn recip(&self) -> Result<Constant> {
        self.pow(&(-1).into())
    }

    /// The square root.
    pub fn sqrt(&self) -> Result<Constant> {
        self.pow(&Rat::new(1, 2))
    }

    /// A natural power, if it is best multiplied out, which needs no sign.
    fn natural_power(&self, exponent: &Rat) -> Result<Option<Constant>> {
        if let Ok((powers, c)) = self.terms().exactly_one() {
            return term_power(powers, c, exponent).map(Some);
        }
        let count = exponent.num().to_u64();
        let is_short = |count: u64| count as f64 * self.height() as f64 <= EXPANDED_BITS;
        let count = count.filter(|&count| {
            count <= EXPANDED_POWER || (self.is_sum_of_roots() && is_short(count))
        });
        Ok(count.and_then(|count| self.multiplied_out(count)))
    }

    fn positive_power(&self, exponent: &Rat) -> Result<Constant> {
        if let Some((powers, c)) = self.as_product() {
            return term_power(powers, c, exponent);
        }
        self.surd_power(exponent).unwrap_or_else(|| Ok(self.unexpanded_power(exponent)))
    }

    /// A negative power of `a + b sqrt(d)`, or a square root of it that needs no nesting.
    fn surd_power(&self, exponent: &Rat) -> Option<Result<Constant>> {
        let (_, a) = self.terms().find(|term| term.0.is_empty() && self.terms().len() == 2)?;
        let conjugate = Constant::from(a * Rat::from(2)) - self;
        let norm = (self * &conjugate).as_rational().filter(|norm| !norm.is_zero())?;
        if exponent.is_negative() {
            return Some(conjugate.scale(&norm.recip()).pow(&-exponent));
        }
        let gap = norm.root(2).filter(|_| *exponent.den() == 2.into())?;
        let half_root = |part: Rat| Constant::from(part / Rat::from(2)).sqrt().ok();
        let (large, small) = (half_root(a + &gap)?, half_root(a - &gap)?);
        let root = if (self - &conjugate).sign()?.is_gt() { large + small } else { large - small };
        Some(root.pow(&exponent.num().clone().into()))
    }
}
