//! Special functions of a series.

use crate::{Puiseux, Window};
use genfun_expr::{Error, Result, Special};

impl Puiseux {
    /// A special function, with as many arguments as it takes.
    pub fn special(function: Special, _: &[Puiseux], _: Window) -> Result<Puiseux> {
        Err(Error::unsupported(format!("{} has no series here", function.name())))
    }
}
