//! The error that every stage reports.

use genfun_series::SeriesError;
use std::fmt;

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

/// What kind of fault an error reports.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErrorKind {
    /// The text is not in the language.
    Syntax,
    /// The input has no value, or more than one.
    Undefined,
    /// The value exists, and is not rational.
    Irrational,
    /// The input makes sense, and genfun has no method for it.
    Unsupported,
    /// The input is past a limit.
    Limit,
    /// More working precision is needed. The evaluator retries, so users do not see this.
    Precision,
}

/// A cause, its place in the input, and what to try.
#[derive(Clone, Debug)]
pub struct Error {
    /// The kind of fault.
    pub kind: ErrorKind,
    /// The cause.
    pub message: String,
    /// The place.
    pub span: Option<Span>,
    /// What to try.
    pub help: Option<String>,
}

impl Error {
    /// An error without a place.
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Error {
        Error { kind, message: message.into(), span: None, help: None }
    }

    /// Text that is not in the language.
    pub fn syntax(message: impl Into<String>, span: Span) -> Error {
        Error::new(ErrorKind::Syntax, message).at(span)
    }

    /// Input without a value.
    pub fn undefined(message: impl Into<String>) -> Error {
        Error::new(ErrorKind::Undefined, message)
    }

    /// Input for which there is no method.
    pub fn unsupported(message: impl Into<String>) -> Error {
        Error::new(ErrorKind::Unsupported, message)
    }

    /// Input past a limit.
    pub fn limit(message: impl Into<String>) -> Error {
        Error::new(ErrorKind::Limit, message)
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
}

impl From<SeriesError> for Error {
    fn from(error: SeriesError) -> Error {
        match error {
            SeriesError::Precision => Error::new(ErrorKind::Precision, "too few terms are known"),
            SeriesError::DivisionByZero => Error::undefined("division by zero").help("check the divisor: it is exactly 0"),
            SeriesError::NoSeries(reason) => Error::undefined(format!("no power series at 0: {reason}"))
                .help("genfun expands at 0 in integer powers; log(1+z), sqrt(1+z) and exp(z) have such series"),
            SeriesError::Irrational(value) => {
                Error::new(ErrorKind::Irrational, format!("a coefficient would be irrational: it involves {value}"))
                    .help("coefficients are exact fractions; leave the constant out, as in sqrt(1+z/2) for sqrt(2+z) or exp(z) for exp(1+z)")
            }
            SeriesError::TooLarge => Error::limit("the result is too large for the memory limit")
                .help("use a smaller exponent or order, or raise the limit with --max-memory"),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}
