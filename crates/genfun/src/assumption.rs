//! The conditions on the parameters that a result rests on.

use crate::value::typeset;
use std::fmt;

/// A condition on the parameters. It displays as `a-1 != 0` or `a > 0`.
///
/// ```
/// let third = genfun::Program::parse("1/(a - z)")?.value(3, genfun::Numbers::Exact)?;
/// assert_eq!(third.assumptions()[0].to_string(), "a != 0");
/// # Ok::<(), genfun::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Assumption(pub(crate) String);

impl Assumption {
    /// LaTeX for math mode, with the amsmath package.
    ///
    /// ```
    /// let third = genfun::Program::parse("1/(alpha - z)")?.value(3, genfun::Numbers::Exact)?;
    /// assert_eq!(third.assumptions()[0].latex(), r"\alpha \ne 0");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn latex(&self) -> String {
        let typeset = |(side, rest): (&str, &str)| {
            Some(format!("{} {}", typeset(side)?, rest.replace("!=", "\\ne")))
        };
        let as_text = || format!("\\text{{{}}}", crate::escape_latex(&self.0));
        self.0.split_once(' ').and_then(typeset).unwrap_or_else(as_text)
    }
}

impl fmt::Display for Assumption {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}
