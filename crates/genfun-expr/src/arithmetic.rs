//! Functions that depend on the prime factors of a whole number.

use crate::{Error, Result};
use genfun_series::{Factors, Rat};

/// The arguments are below this power of 2.
const MAX_BITS: u32 = 62;

/// A function of a natural number. At 0 its value is 0, and 0 has no divisors.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Arithmetic {
    /// Euler's totient.
    Totient,
    /// The Möbius function.
    Moebius,
    /// The number of divisors.
    DivisorCount,
    /// One divisor for each second argument from 1 to the number of divisors.
    Divisor,
}

impl Arithmetic {
    fn natural(self, value: &Rat) -> Result<u64> {
        let what = match self {
            Arithmetic::Totient => "the argument of the totient",
            Arithmetic::Moebius => "the argument of the Möbius function",
            Arithmetic::DivisorCount | Arithmetic::Divisor => "a number whose divisors are taken",
        };
        if !value.is_integer() || value.is_negative() {
            let message = format!("{what} must be a whole number from 0 on, and it is {value}");
            return Err(Error::undefined(message));
        }
        let small = value.to_i64().map(i64::unsigned_abs).filter(|value| value >> MAX_BITS == 0);
        small.ok_or_else(|| Error::limit(format!("{what} must be below 2^{MAX_BITS}")))
    }

    /// The value, with as many arguments as the function takes.
    pub fn apply(self, arguments: &[Rat]) -> Result<Rat> {
        let factors = match self.natural(&arguments[0])? {
            0 => return Ok(Rat::zero()),
            n => Factors::of(n),
        };
        Ok(match self {
            Arithmetic::Totient => factors.totient().into(),
            Arithmetic::Moebius => factors.moebius().into(),
            Arithmetic::DivisorCount => factors.divisor_count().into(),
            Arithmetic::Divisor => {
                factors.divisor(self.natural(&arguments[1])?.saturating_sub(1)).into()
            }
        })
    }
}
