//! The conditions on the parameters that a result rests on.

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

impl fmt::Display for Assumption {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}
