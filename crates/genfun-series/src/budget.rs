//! What a computation may use, and why it can fail.

use crate::poly::SPARSE_TERMS;
use crate::{Control, Poly, Rat, Resource};

/// Why a series operation has no result.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SeriesError {
    /// Too few terms of an operand are known. More working precision may help.
    Precision,
    /// The divisor is exactly 0.
    DivisionByZero,
    /// A divisor or a leading coefficient cannot be told from 0.
    Undecided,
    /// The result is no Laurent series, for the reason given.
    NoSeries(String),
    /// This number, which is not rational, would be a coefficient.
    Irrational(String),
    /// The result would not fit the memory budget.
    TooLarge,
    /// A quantity is past a limit that cannot be raised, which has this value.
    Fixed(&'static str, u64),
    /// Another limit of the meter is reached.
    Exhausted(Resource),
    /// The computation was cancelled.
    Cancelled,
}

/// The working precision and the memory of a computation.
#[derive(Clone, Copy, Debug)]
pub struct Budget<'a> {
    /// How many terms of a series are kept, counted from its lowest power.
    pub terms: usize,
    /// The memory that the computation may be expected to take.
    pub bytes: u64,
    control: Option<&'a Control>,
}

impl Default for Budget<'_> {
    fn default() -> Self {
        Budget::new(usize::MAX, u64::MAX)
    }
}

impl<'a> Budget<'a> {
    /// A result is allowed this fraction of the memory; operands and scratch space need the rest.
    const SHARE: f64 = 1.0 / 8.0;
    /// One number is allowed this fraction of a result's memory.
    const NUMBER_SHARE: f64 = 1.0 / 8.0;

    /// A budget for a computation that cannot be cancelled.
    pub fn new(terms: usize, bytes: u64) -> Self {
        Budget { terms, bytes, control: None }
    }

    /// The same budget, whose checks fail once the computation is cancelled.
    pub(crate) fn watched_by(self, control: &'a Control) -> Self {
        Budget { control: Some(control), ..self }
    }

    /// Fails if the computation is cancelled.
    pub fn check(&self) -> Result<(), SeriesError> {
        if self.control.is_some_and(Control::is_cancelled) {
            return Err(SeriesError::Cancelled);
        }
        Ok(())
    }

    /// The same memory with another working precision.
    pub fn with_terms(self, terms: usize) -> Self {
        Budget { terms, ..self }
    }

    /// Checks that a result of this many bits fits.
    pub fn afford(&self, bits: f64) -> Result<(), SeriesError> {
        self.check()?;
        if bits / 8.0 <= self.bytes as f64 * Budget::SHARE {
            Ok(())
        } else {
            Err(SeriesError::TooLarge)
        }
    }

    /// Checks that a single number of this many bits fits.
    pub fn afford_number(&self, bits: f64) -> Result<(), SeriesError> {
        self.afford(bits / Budget::NUMBER_SHARE)
    }

    /// The first `len` coefficients of a product, if they fit.
    pub fn product(&self, a: &Poly, b: &Poly, len: usize) -> Result<Poly, SeriesError> {
        let height = (a.height() + b.height()) as f64;
        let sparse = a.term_count().min(b.term_count()) <= SPARSE_TERMS;
        let count = len.min(a.length() + b.length()).min(if sparse {
            a.term_count() * b.term_count()
        } else {
            len
        });
        self.afford_number(height + (a.den().bits() + b.den().bits()) as f64)?;
        self.afford(count as f64 * height)?;
        Ok(a.mul_truncated(b, len))
    }

    /// The real power of a number, if it is rational and fits.
    pub fn power(&self, base: &Rat, exponent: &Rat) -> Result<Rat, SeriesError> {
        if exponent.is_zero() || base.is_one() {
            return Ok(Rat::one());
        }
        if base.is_zero() {
            return if exponent.is_negative() {
                Err(SeriesError::DivisionByZero)
            } else {
                Ok(Rat::zero())
            };
        }
        let degree = exponent.den().to_u64().and_then(|degree| u32::try_from(degree).ok());
        let root = if exponent.is_integer() {
            Some(base.clone())
        } else {
            degree.and_then(|degree| base.root(degree))
        };
        let root = root.ok_or_else(|| {
            SeriesError::Irrational(
                match (*exponent == Rat::new(1, 2), base.is_integer() && base.is_positive()) {
                    (true, _) => format!("sqrt({base})"),
                    (false, true) => format!("{base}^({exponent})"),
                    (false, false) => format!("({base})^({exponent})"),
                },
            )
        })?;
        if root.abs().is_one() {
            return Ok(if exponent.num().is_odd() { root } else { Rat::one() });
        }
        let exponent = exponent.num().to_i64().ok_or(SeriesError::TooLarge)?;
        self.afford_number(
            (root.num().log2() + root.den().log2()) * exponent.unsigned_abs() as f64,
        )?;
        Ok(root.pow(exponent))
    }
}
