//! The error that every stage reports.

use crate::graph::Id;
use genfun_series::{Resource, SeriesError};
use std::fmt;

const RAISE_MEMORY: &str =
    "raise the limit with --max-memory, and any cap on the process, such as `ulimit -v`";

/// A result with genfun's error.
pub type Result<T> = std::result::Result<T, Error>;

/// A range of bytes in the input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    /// The first byte.
    pub start: usize,
    /// The byte after the last.
    pub end: usize,
}

impl Span {
    /// The least span that covers both.
    pub fn to(self, other: Span) -> Span {
        Span { start: self.start.min(other.start), end: self.end.max(other.end) }
    }
}

/// Why there is no result. Code branches on this, never on a message.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// The text is not in the language.
    Syntax,
    /// An expression certainly has no value, as `1/0`. No other cause may refute a claim.
    NoValue,
    /// A function has no Laurent series at 0.
    NoSeries,
    /// A term of a sequence is not fixed by its recurrence and its initial values.
    MissingValue,
    /// The input does not say which value is meant, contradicts itself, or is not shown to have
    /// one.
    IllPosed,
    /// The value exists, and is not rational.
    Irrational,
    /// The input makes sense, and genfun has no method for it.
    Unsupported,
    /// A term of a sequence is needed while it is being computed.
    Circular,
    /// A zero test or a comparison cannot tell, at the highest precision that is tried.
    Undecided,
    /// More working precision is needed, which the caller tries. With a node, all known terms of
    /// that divisor cancel.
    Precision(Option<Id>),
    /// The input is past a limit.
    Limit,
    /// The computation was cancelled.
    Cancelled,
}

/// A cause, its place in the input, and what to try.
#[derive(Clone, Debug)]
pub struct Error {
    /// The kind of fault.
    pub cause: Cause,
    /// The fault in words.
    pub message: String,
    /// The place.
    pub span: Option<Span>,
    /// What to try.
    pub help: Option<String>,
    /// The index of the innermost term of a sum that has the fault, if the message names it.
    pub index: Option<i64>,
    /// The value of n at which the fault shows, if the message names it.
    pub n: Option<i64>,
}

impl Error {
    /// An error without a place.
    pub fn new(cause: Cause, message: impl Into<String>) -> Error {
        Error { cause, message: message.into(), span: None, help: None, index: None, n: None }
    }

    /// Text that is not in the language.
    pub fn syntax(message: impl Into<String>, span: Span) -> Error {
        Error::new(Cause::Syntax, message).at(span)
    }

    /// An expression that certainly has no value.
    pub fn no_value(message: impl Into<String>) -> Error {
        Error::new(Cause::NoValue, message)
    }

    /// Input that does not fix one value.
    pub fn undefined(message: impl Into<String>) -> Error {
        Error::new(Cause::IllPosed, message)
    }

    /// Input for which there is no method.
    pub fn unsupported(message: impl Into<String>) -> Error {
        Error::new(Cause::Unsupported, message)
    }

    /// A test that cannot tell.
    pub fn undecided(message: impl Into<String>) -> Error {
        Error::new(Cause::Undecided, message)
    }

    /// A call for more working precision.
    pub fn precision(message: impl Into<String>) -> Error {
        Error::new(Cause::Precision(None), message)
    }

    /// Input past a limit.
    pub fn limit(message: impl Into<String>) -> Error {
        Error::new(Cause::Limit, message)
    }

    /// A quantity past a limit that no flag raises. The manual lists each, in these words.
    pub fn fixed_limit(what: &str, most: impl fmt::Display) -> Error {
        Error::limit(format!("{what} is past the fixed limit of {most}"))
    }

    /// Work that would take more memory than the limit, which is in bytes.
    pub fn past_memory(work: &str, limit: u64) -> Error {
        let limit = match limit >> 20 {
            0 => format!("{limit} bytes"),
            mebibytes => format!("{mebibytes} MiB"),
        };
        Error::limit(format!("{work} takes more than the memory limit of {limit}"))
            .help(RAISE_MEMORY)
    }

    /// Sets the place, unless a more exact one is set.
    pub fn at(mut self, span: Span) -> Error {
        self.span = self.span.or((span != Span::default()).then_some(span));
        self
    }

    /// Sets what to try.
    pub fn help(mut self, help: impl Into<String>) -> Error {
        self.help = Some(help.into());
        self
    }

    /// Whether the fault is the input's: it fixes no value, or more than one.
    pub fn is_undefined(&self) -> bool {
        use Cause::*;
        matches!(self.cause, NoValue | NoSeries | MissingValue | IllPosed)
    }

    /// Whether this method does not reach the input, so that another may.
    pub fn is_out_of_reach(&self) -> bool {
        matches!(self.cause, Cause::Unsupported | Cause::Circular | Cause::Undecided)
    }

    /// Whether more working precision may help.
    pub fn needs_precision(&self) -> bool {
        matches!(self.cause, Cause::Precision(_))
    }

    /// Whether the work was cut short, so that the error says nothing about the input.
    pub fn is_interruption(&self) -> bool {
        matches!(self.cause, Cause::Limit | Cause::Cancelled)
    }
}

impl From<Resource> for Error {
    fn from(resource: Resource) -> Error {
        match resource {
            Resource::Steps(limit) => Error::limit(format!("this takes more than {limit} steps"))
                .help("use a shorter sum or a lower order, or raise the limit with --max-steps"),
            Resource::Order { needed, limit } => Error::limit(format!(
                "this needs {needed} terms of a series, and the limit is {limit}"
            ))
            .help("ask for a lower order, or raise the limit with --max-order"),
            Resource::Allowance => Error::limit("the exact form takes more work than the limit allows")
                .help("raise the limit, as with --max-work 10; `genfun series` and `genfun coeff` need no exact form"),
        }
    }
}

impl From<SeriesError> for Error {
    fn from(error: SeriesError) -> Error {
        match error {
            SeriesError::Precision => Error::precision("too few terms are known"),
            SeriesError::DivisionByZero => {
                Error::no_value("division by zero").help("check the divisor: it is exactly 0")
            }
            SeriesError::Undecided => Error::undecided("a divisor cannot be told from 0"),
            SeriesError::NoSeries(reason) => {
                let help = "genfun expands at 0 in integer powers; log(1+z), sqrt(1+z) and exp(z) \
                            have such series";
                Error::new(Cause::NoSeries, format!("no power series at 0: {reason}")).help(help)
            }
            SeriesError::Irrational(value) => {
                let message = format!("a coefficient would be irrational: it involves {value}");
                let help = "coefficients are exact fractions; leave the constant out, as in \
                            sqrt(1+z/2) for sqrt(2+z) or exp(z) for exp(1+z)";
                Error::new(Cause::Irrational, message).help(help)
            }
            SeriesError::TooLarge => Error::limit("the result is too large for the memory limit")
                .help("use a smaller exponent or order, or raise the limit with --max-memory"),
            SeriesError::Fixed(what, most) => Error::fixed_limit(what, most),
            SeriesError::Exhausted(resource) => resource.into(),
            SeriesError::Cancelled => Error::new(Cause::Cancelled, "the computation was cancelled"),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}
