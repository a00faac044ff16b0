//! The exponential, the logarithm, and the circular and hyperbolic functions.

use super::power::positive_factors;
use super::{Atom, Constant, single_atom};
use crate::value::Value;
use genfun_expr::{Error, Result};
use genfun_series::{Elementary, Rat};
use itertools::Itertools;
use std::cmp::Ordering;

/// The highest multiple of an arc tangent whose cosine and sine are multiplied out.
const MAX_MULTIPLE: u64 = 32;
/// The same where the square of the tangent is rational, so that its powers stay short.
const MAX_SURD_MULTIPLE: u64 = 100_000;

/// The multiples of an angle, as fractions, that an inverse function may give back.
const KNOWN_MULTIPLES: [(i64, i64); 6] = [(1, 1), (-1, 1), (1, 2), (-1, 2), (2, 1), (-2, 1)];

/// `sqrt(p)/over`.
fn root_over(p: i32, over: i32) -> Constant {
    Constant::atom_power(Atom::Prime(p.into()), Rat::new(1, 2)).scale(&Rat::new(1, over))
}

/// `cos(pi x)`.
fn cos_pi(x: &Rat) -> Constant {
    let whole = (x + Rat::new(1, 2)).floor();
    let x = (x - Rat::from(whole.clone())).abs();
    let value = match (x.num().to_i64(), x.den().to_i64()) {
        (_, Some(1)) => 1.into(),
        (_, Some(2)) => 0.into(),
        (_, Some(3)) => Rat::new(1, 2).into(),
        (_, Some(4)) => root_over(2, 2),
        (Some(fifths), Some(5)) => root_over(5, 4) + Constant::from(Rat::new(3 - 2 * fifths, 4)),
        (_, Some(6)) => root_over(3, 2),
        (Some(twelfths), Some(12)) => {
            root_over(2, 4) * (root_over(3, 1) + Constant::from(if twelfths == 1 { 1 } else { -1 }))
        }
        _ => Constant::atom(Atom::Cos(Constant::pi().scale(&x))),
    };
    if whole.is_odd() { -value } else { value }
}

impl Constant {
    /// An elementary function, where its value is real.
    pub fn elementary(&self, function: Elementary) -> Result<Constant> {
        use Elementary::*;
        let (one, half) = (Constant::from(1), Rat::new(1, 2));
        match function {
            Exp => self.exp(),
            Log => self.log(),
            Cos => Ok(self.cos_sin().0),
            Sin => Ok(self.cos_sin().1),
            Tan => {
                let (cos, sin) = self.cos_sin();
                Ok(sin * cos.recip()?)
            }
            Cosh => Ok((self.exp()? + (-self).exp()?).scale(&half)),
            Sinh => Ok((self.exp()? - (-self).exp()?).scale(&half)),
            Tanh => Ok(self.elementary(Sinh)? * self.elementary(Cosh)?.recip()?),
            Arctan => Ok(self.arctan()),
            Arcsin => self.arcsin(),
            Arsinh if self.sign() == Some(Ordering::Less) => Ok(-(-self).elementary(Arsinh)?),
            Arsinh => (self + (self * self + one).sqrt()?).log(),
            Artanh => Ok(((&one + self).log()? - (&one - self).log()?).scale(&half)),
            Lambert => self.lambert(false),
        }
    }

    /// A function of this constant, as a new atom.
    fn apply(&self, function: fn(Constant) -> Atom) -> Constant {
        Constant::atom(function(self.clone()))
    }

    /// The logarithm.
    pub fn log(&self) -> Result<Constant> {
        match self.certain_sign("the argument of a logarithm")? {
            Ordering::Equal => return Err(Error::no_value("the logarithm of 0 is not defined")),
            Ordering::Less => {
                return Err(Error::unsupported("the logarithm of a negative number is not real"));
            }
            Ordering::Greater => {}
        }
        Ok(self.positive_log())
    }

    /// The logarithm of a constant that is known to be positive.
    fn positive_log(&self) -> Constant {
        let Some((powers, c)) = self.as_product() else { return self.apply(Atom::Log) };
        let log = |atom: Atom| match atom {
            Atom::Prime(p) => Constant::atom(Atom::LogPrime(p)),
            Atom::Exp(x) => x,
            Atom::Positive(x) => x.positive_log(),
            atom => Constant::atom(atom).apply(Atom::Log),
        };
        let factors = positive_factors(powers, c).into_iter();
        factors.map(|(atom, exponent)| log(atom).scale(&exponent)).sum()
    }

    /// The exponential.
    pub fn exp(&self) -> Result<Constant> {
        let mut product = Constant::from(1);
        for (powers, c) in self.terms() {
            let base = match single_atom(powers) {
                Some(Atom::LogPrime(p)) => p.clone().into(),
                Some(Atom::Log(x)) => x.clone(),
                _ => Constant::term(powers.clone(), Rat::one()).apply(Atom::Exp),
            };
            product = product * base.pow(c)?;
        }
        Ok(product)
    }

    /// The arc tangent.
    pub fn arctan(&self) -> Constant {
        if self.zero_test().is_yes() {
            return 0.into();
        }
        for (tangent, parts) in [(1.into(), 4), (root_over(3, 1), 3), (root_over(3, 3), 6)] {
            for sign in [1, -1] {
                if *self == tangent.scale(&sign.into()) {
                    return Constant::pi().scale(&Rat::new(sign, parts));
                }
            }
        }
        let angle = self.apply(Atom::Arctan);
        self.known_angle(&angle, |cos, sin| self * cos - sin).unwrap_or(angle)
    }

    /// An angle in (-pi/2, pi/2), written in one whose sine or cosine occurs in this constant. The
    /// gap, a function of the cosine and the sine, is 0 at no other angle in that range.
    fn known_angle(
        &self,
        angle: &Constant,
        gap: impl Fn(&Constant, &Constant) -> Constant,
    ) -> Option<Constant> {
        let inner = self.nested_atoms().into_iter().filter_map(|atom| match atom {
            Atom::Cos(x) | Atom::Sin(x) if x.half_turns().is_none() => Some(x),
            _ => None,
        });
        let quarter = Constant::pi().scale(&Rat::new(1, 2));
        inner.cartesian_product(KNOWN_MULTIPLES).find_map(|(x, (num, den))| {
            let part = x.scale(&Rat::new(num, den));
            let (sign, size) =
                (angle - &part).ball(64).sign().and((angle - &part).estimate()).unwrap_or_default();
            let quarters = sign * 10f64.powf(size) / std::f64::consts::FRAC_PI_2;
            if (quarters - quarters.round()).abs() > 1e-6 || quarters.abs() > 1e6 {
                return None;
            }
            let known = part + quarter.scale(&(quarters.round() as i64).into());
            let (cos, sin) = known.cos_sin();
            let is_same =
                cos.sign() == Some(Ordering::Greater) && gap(&cos, &sin).zero_test().is_yes();
            is_same.then_some(known)
        })
    }

    fn arcsin(&self) -> Result<Constant> {
        let square = Constant::from(1) - self * self;
        match square.certain_sign("the distance of an arc sine's argument from 1")? {
            Ordering::Greater => {
                let tangent = self * square.pow(&Rat::new(-1, 2))?;
                let known = self.known_angle(&tangent.apply(Atom::Arctan), |_, sin| self - sin);
                Ok(known.unwrap_or_else(|| tangent.arctan()))
            }
            Ordering::Equal => Ok(self * Constant::pi().scale(&Rat::new(1, 2))),
            Ordering::Less => Err(Error::unsupported("this arc sine is not real")),
        }
    }

    /// `self/pi`, if that is written as a rational number.
    pub(crate) fn half_turns(&self) -> Option<Rat> {
        (self * Constant::atom_power(Atom::Pi, (-1).into())).as_rational()
    }

    /// The function and the angle, if it is a sine or a cosine of no rational multiple of pi.
    pub fn as_wave(&self) -> Option<(Elementary, &Constant)> {
        let (powers, _) = self.terms().exactly_one().ok().filter(|term| term.1.is_one())?;
        match single_atom(powers)? {
            Atom::Cos(angle) if angle.half_turns().is_none() => Some((Elementary::Cos, angle)),
            Atom::Sin(angle) => Some((Elementary::Sin, angle)),
            _ => None,
        }
    }

    /// The cosine and the sine.
    pub fn cos_sin(&self) -> (Constant, Constant) {
        match self.half_turns() {
            Some(turns) => (cos_pi(&turns), cos_pi(&(Rat::new(1, 2) - turns))),
            None if self.zero_test().is_yes() => (1.into(), 0.into()),
            None if self.terms().all(|term| term.1.is_negative()) => {
                let (cos, sin) = (-self).cos_sin();
                (cos, -sin)
            }
            None => self
                .by_arc_tangent()
                .unwrap_or_else(|| (self.apply(Atom::Cos), self.apply(Atom::Sin))),
        }
    }

    /// The cosine and the sine of an angle with a term `k arctan(x)`, from `(1 + i x)^k`.
    fn by_arc_tangent(&self) -> Option<(Constant, Constant)> {
        let (x, count) = self.terms().find_map(|(powers, c)| match single_atom(powers)? {
            Atom::Arctan(x) => Some((x, c.to_i64()?)),
            _ => None,
        })?;
        let norm = Constant::from(1) + x * x;
        let most = if norm.as_rational().is_some() { MAX_SURD_MULTIPLE } else { MAX_MULTIPLE };
        if count.unsigned_abs() > most {
            return None;
        }
        let (re, im) = (self - x.apply(Atom::Arctan).scale(&count.into())).cos_sin();
        let step = Value { re: 1.into(), im: x.scale(&count.signum().into()) };
        let point = step.pow(count.unsigned_abs()).mul(&Value { re, im });
        let size = norm.pow(&Rat::new(-count.abs(), 2)).ok()?;
        Some((point.re * &size, point.im * size))
    }
}
