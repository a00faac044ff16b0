//! Why there is no result.

use std::fmt;
use std::ops::Range;

/// What kind of fault an [`Error`] reports.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text is not in the language.
    Syntax,
    /// The input has no value, or more than one, as with `1/0` or a missing initial value.
    Undefined,
    /// The input makes sense, and genfun has no method for it. That includes a coefficient
    /// that is asked for as a fraction and is none.
    Unsupported,
    /// The input is past a limit.
    Limit,
    /// [`Control::cancel`](crate::Control::cancel) was called. That says nothing about the input.
    Cancelled,
}

/// A cause, its place in the input, and what to try. The wording may change between releases.
#[derive(Clone, Debug)]
pub struct Error(pub(crate) genfun_expr::Error);

impl Error {
    /// The kind of fault.
    ///
    /// ```
    /// let error = genfun::Program::parse("1/0").and_then(|one| one.series(3)).unwrap_err();
    /// assert_eq!(error.kind(), genfun::ErrorKind::Undefined);
    /// ```
    pub fn kind(&self) -> ErrorKind {
        use genfun_expr::Cause::*;
        match self.0.cause {
            Syntax => ErrorKind::Syntax,
            NoValue | NoSeries | MissingValue | IllPosed => ErrorKind::Undefined,
            Irrational | Unsupported | Circular | Undecided | Precision(_) => {
                ErrorKind::Unsupported
            }
            Limit => ErrorKind::Limit,
            Cancelled => ErrorKind::Cancelled,
        }
    }

    /// The bytes of the input that are at fault.
    ///
    /// ```
    /// assert_eq!(genfun::Program::parse("1 + foo").unwrap_err().span(), Some(4..7));
    /// ```
    pub fn span(&self) -> Option<Range<usize>> {
        self.0.span.map(|span| span.start..span.end)
    }

    /// What to try.
    ///
    /// ```
    /// let error = genfun::Program::parse("sqr(1-z)").unwrap_err();
    /// assert!(error.help().unwrap().contains("sqrt"));
    /// ```
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl std::error::Error for Error {}
