//! Coefficients, one at a time.

use crate::limits::check_digits;
use genfun_series::Rat;
use num_rational::BigRational;
use std::fmt;

/// How a verb gives its numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Numbers {
    /// Exactly, to compute with: [`Value::to_rational`] is a copy.
    Exact,
    /// Exactly, to be printed. The values are the same, but a stream works in decimal where it can,
    /// so that displaying a long number is a copy and [`Value::to_rational`] is slow.
    Text,
    /// Correctly rounded to this many significant digits.
    Rounded(usize),
}

impl Numbers {
    /// The digits to round to, if there are at most `most`.
    pub(crate) fn digits(self, most: usize) -> genfun_expr::Result<Option<usize>> {
        match self {
            Numbers::Exact | Numbers::Text => Ok(None),
            Numbers::Rounded(digits) => check_digits(digits, most).map(Some),
        }
    }
}

/// A number, exact or rounded. It displays without spaces, as `-8/3`, `2.667` or `1.2e30`.
///
/// Every exact value is a fraction today. A later release may give others, where this one refuses.
#[derive(Clone, Debug)]
pub struct Value(Kind);

#[derive(Clone, Debug)]
enum Kind {
    Exact(Rat),
    /// A fraction in lowest terms.
    Printed(String),
    Rounded(String),
}

impl Value {
    pub(crate) fn exact(value: Rat) -> Value {
        Value(Kind::Exact(value))
    }

    pub(crate) fn printed(fraction: String) -> Value {
        Value(Kind::Printed(fraction))
    }

    pub(crate) fn rounded(decimal: String) -> Value {
        Value(Kind::Rounded(decimal))
    }

    /// The value, if it is exact and a fraction.
    ///
    /// ```
    /// # use genfun::{BigRational, Numbers, Program};
    /// let exp = Program::parse("exp(z)")?;
    /// let sixth = BigRational::new(1.into(), 6.into());
    /// assert_eq!(exp.value(3, Numbers::Exact)?.to_rational(), Some(sixth));
    /// assert_eq!(exp.value(3, Numbers::Rounded(4))?.to_rational(), None);
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn to_rational(&self) -> Option<BigRational> {
        match &self.0 {
            Kind::Exact(value) => Some(value.into()),
            Kind::Printed(fraction) => Rat::parse(fraction).as_ref().map(BigRational::from),
            Kind::Rounded(_) => None,
        }
    }

    /// The value, if it is exact and an integer that fits.
    ///
    /// ```
    /// # use genfun::{Numbers, Program};
    /// let powers = Program::parse("1/(1-2z)")?;
    /// assert_eq!(powers.value(10, Numbers::Exact)?.to_i64(), Some(1024));
    /// assert_eq!(powers.value(63, Numbers::Exact)?.to_i64(), None);
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn to_i64(&self) -> Option<i64> {
        match &self.0 {
            Kind::Exact(value) => value.to_i64(),
            Kind::Printed(fraction) => fraction.parse().ok(),
            Kind::Rounded(_) => None,
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Kind::Exact(value) => value.fmt(f),
            Kind::Printed(text) | Kind::Rounded(text) => f.write_str(text),
        }
    }
}

/// A power and its coefficient.
#[derive(Clone, Debug)]
pub struct Term {
    power: Value,
    value: Value,
}

impl Term {
    pub(crate) fn new(power: i64, value: Value) -> Term {
        Term { power: Value::exact(power.into()), value }
    }

    /// The power, which is exact. It is an integer today; a later release may give fractions.
    ///
    /// ```
    /// let formula = genfun::Program::parse("1/(1-z) + 5")?.formula()?;
    /// assert_eq!(formula.earlier_terms()[0].power().to_i64(), Some(0));
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn power(&self) -> &Value {
        &self.power
    }

    /// The coefficient.
    ///
    /// ```
    /// let formula = genfun::Program::parse("1/(1-z) + 5")?.formula()?;
    /// assert_eq!(formula.earlier_terms()[0].value().to_string(), "6");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn value(&self) -> &Value {
        &self.value
    }
}
