//! Rates of growth, and the factors that oscillate.

use crate::Constant;
use genfun_expr::{Error, Result};
use genfun_series::Rat;
use std::cmp::Ordering;

/// The largest exponent of `log(n)` in a power.
const MAX_LOGS: u64 = 1 << 16;
/// A gap between two rates is counted up to this many orders.
const MAX_GAP: u64 = 1 << 20;

/// The rate of growth `n^(factorials n) base^n n^power log(n)^logs`. `==` compares what is written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Scale {
    /// The multiple of n in the exponent of n, as factorials bring in.
    pub factorials: Rat,
    /// A positive number.
    pub base: Constant,
    /// The exponent of n.
    pub power: Rat,
    /// The exponent of `log(n)`.
    pub logs: i32,
}

impl Scale {
    /// The rate of a constant.
    pub fn one() -> Scale {
        Scale::power(0, 0)
    }

    /// `n^power log(n)^logs`.
    pub fn power(power: impl Into<Rat>, logs: i32) -> Scale {
        Scale { factorials: Rat::zero(), base: 1.into(), power: power.into(), logs }
    }

    /// `base^n`, for a positive base.
    pub fn exponential(base: Constant) -> Scale {
        Scale { base, ..Scale::one() }
    }

    /// The same exponential factor with another power of n and of `log(n)`.
    pub fn with_power(&self, power: Rat, logs: i32) -> Scale {
        Scale { power, logs, ..self.clone() }
    }

    /// The product.
    pub fn times(&self, other: &Scale) -> Scale {
        Scale {
            factorials: &self.factorials + &other.factorials,
            base: &self.base * &other.base,
            power: &self.power + &other.power,
            logs: self.logs + other.logs,
        }
    }

    pub(super) fn pow(&self, exponent: &Rat) -> Result<Scale> {
        let logs = (exponent * Rat::from(self.logs)).to_i64();
        let logs = logs.filter(|logs| logs.unsigned_abs() < MAX_LOGS);
        Ok(Scale {
            logs: logs.ok_or_else(|| super::out_of_reach("this power"))? as i32,
            factorials: &self.factorials * exponent,
            base: self.base.pow(exponent)?,
            power: &self.power * exponent,
        })
    }

    /// Compares the exponential factors. It fails where two bases are neither told apart nor shown
    /// to be equal.
    pub fn cmp_rate(&self, other: &Scale) -> Result<Ordering> {
        if self.factorials != other.factorials || self.base == other.base {
            return Ok(self.factorials.cmp(&other.factorials));
        }
        let undecided =
            || Error::undecided("it cannot be told which of two exponentials is larger");
        (&self.base - &other.base).sign().ok_or_else(undecided)
    }

    /// Compares the rates of growth, and fails where [`Scale::cmp_rate`] does.
    pub fn cmp_growth(&self, other: &Scale) -> Result<Ordering> {
        let powers = || (&self.power, self.logs).cmp(&(&other.power, other.logs));
        Ok(self.cmp_rate(other)?.then_with(powers))
    }

    /// The faster of two rates, either of which may be missing.
    pub fn larger(a: Option<Scale>, b: Option<Scale>) -> Result<Option<Scale>> {
        Ok(match (a, b) {
            (Some(a), Some(b)) => Some(if a.cmp_growth(&b)?.is_gt() { a } else { b }),
            (a, b) => a.or(b),
        })
    }

    /// How many orders of 1/n lead from here to below a goal; 0 if no number of them does.
    pub(super) fn orders_to(&self, goal: &Scale) -> Result<usize> {
        let gap = (&self.power - &goal.power).ceil();
        if self.cmp_rate(goal)?.is_ne() || gap.is_negative() {
            return Ok(0);
        }
        Ok(gap.to_u64().map_or(MAX_GAP, |gap| gap.min(MAX_GAP)) as usize + 1)
    }
}

/// A bounded factor that oscillates. Different ones are linearly independent.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Wave {
    /// None.
    One,
    /// `(-1)^n`.
    Sign,
    /// The cosine of n times an angle strictly between 0 and pi.
    Cos(Constant),
    /// The sine of n times an angle strictly between 0 and pi.
    Sin(Constant),
}

impl Wave {
    /// Whether the two are the same function. It fails where that cannot be told.
    pub(super) fn coincides(&self, other: &Wave) -> Result<bool> {
        match (self, other) {
            (Wave::Cos(a), Wave::Cos(b)) | (Wave::Sin(a), Wave::Sin(b)) => {
                Ok((a - b).certain_sign("the difference of two frequencies")?.is_eq())
            }
            _ => Ok(self == other),
        }
    }

    /// Whether its size is 1 for every n.
    pub(super) fn is_unit(&self) -> bool {
        matches!(self, Wave::One | Wave::Sign)
    }

    pub(super) fn times(&self, other: &Wave) -> Result<Wave> {
        match (self, other) {
            (Wave::One, wave) | (wave, Wave::One) => Ok(wave.clone()),
            (Wave::Sign, Wave::Sign) => Ok(Wave::One),
            _ => Err(Error::unsupported("it multiplies two oscillating factors")),
        }
    }
}
