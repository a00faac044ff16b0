//! The special functions: their values, derivatives and series.

mod series;

use crate::{Kind, Symbol, Symbolic};
use genfun_expr::{Error, Result, Special};

impl Symbolic {
    /// A special function, with as many arguments as it takes.
    pub fn special(function: Special, arguments: &[Symbolic]) -> Result<Symbolic> {
        match function {
            Special::Gamma => arguments[0].gamma(),
            _ if arguments.iter().all(Symbolic::is_constant) => {
                Err(Error::unsupported(format!("{} has no exact value here", function.name())))
            }
            _ => Ok(Symbolic::kernel(Kind::Special(function, arguments.to_vec()))),
        }
    }
}

/// The derivative of a special function in a letter.
pub(crate) fn derivative(
    function: Special,
    arguments: &[Symbolic],
    symbol: &Symbol,
) -> Result<Symbolic> {
    let polygamma = |order: u32| Symbolic::special(Special::Polygamma(order), arguments);
    let slope = match function {
        Special::Gamma => arguments[0].gamma()? * polygamma(0)?,
        Special::Polygamma(order) => polygamma(order + 1)?,
        _ => return Err(Error::unsupported(format!("{} has no derivative", function.name()))),
    };
    Ok(slope * arguments[0].derivative(symbol)?)
}
