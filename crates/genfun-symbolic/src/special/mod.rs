//! The special functions: their values, derivatives and series. Formulas are numbered as in the
//! DLMF.

mod complex;
mod derivative;
mod gamma;
mod hypergeometric;
mod relations;
mod series;
mod singular;
#[cfg(test)]
mod tests;

pub(crate) use complex::is_real;
pub(crate) use derivative::derivative;

use crate::{Kind, Symbol, Symbolic};
use genfun_analytic::{Constant, Exact, closed_form, polygamma_steps};
use genfun_expr::Special::{self, *};
use genfun_expr::{Error, Result};
use genfun_series::{Elementary, Rat};
use std::cmp::Ordering;

impl Exact for Symbolic {
    fn real(value: Constant) -> Result<Symbolic> {
        Symbolic::constant(&value)
    }

    fn function(function: Special, arguments: &[Symbolic]) -> Result<Symbolic> {
        Symbolic::special(function, arguments)
    }

    fn mapped(&self, function: Elementary) -> Result<Symbolic> {
        self.elementary(function)
    }

    fn raised(&self, exponent: &Symbolic) -> Result<Symbolic> {
        self.power(exponent)
    }

    fn rational(&self) -> Option<Rat> {
        self.as_rational()
    }

    /// A sign that holds only near a home does not count.
    fn known_sign(&self) -> Option<Ordering> {
        self.sign().filter(|_| !self.symbols().iter().any(Symbol::has_home))
    }
}

fn half() -> Symbolic {
    Rat::new(1, 2).into()
}

fn plus(x: &Symbolic, shift: i64) -> Symbolic {
    x + Symbolic::from(shift)
}

fn shifted(row: &[Symbolic], by: &Symbolic) -> Vec<Symbolic> {
    row.iter().map(|x| x + by).collect()
}

fn as_integer(x: &Symbolic) -> Option<i64> {
    x.as_rational()?.to_i64()
}

/// A function with these orders at a point.
fn at(function: Special, orders: &[Symbolic], x: &Symbolic) -> Result<Symbolic> {
    Symbolic::special(function, &[orders, std::slice::from_ref(x)].concat())
}

fn not_real(function: Special) -> Error {
    Error::unsupported(format!("this value of {} is not real", function.name()))
}

impl Symbolic {
    /// A special function, with as many arguments as it takes.
    ///
    /// ```
    /// use genfun_expr::Special;
    /// use genfun_symbolic::{Symbol, Symbolic};
    ///
    /// let bessel = Symbolic::special(Special::BesselJ, &[0.into(), Symbolic::symbol(&Symbol::Variable)])?;
    /// assert_eq!(bessel.derivative(&Symbol::Variable)?.to_string(), "-BesselJ(1, z)");
    /// # Ok::<(), genfun_expr::Error>(())
    /// ```
    pub fn special(function: Special, arguments: &[Symbolic]) -> Result<Symbolic> {
        let constants = arguments.iter().map(Symbolic::as_constant);
        if let Some(values) = constants.collect::<Option<Result<Vec<_>>>>() {
            return Symbolic::constant(&Constant::special(function, &values?)?);
        }
        let (x, orders) = arguments.split_last().expect("a function has a point");
        if !arguments.iter().all(Symbolic::is_real) {
            return complex::special(function, arguments);
        } else if let Some(value) = closed_form(function, arguments)? {
            return Ok(value);
        }
        let kernel =
            |x: Symbolic| Symbolic::kernel(Kind::Special(function, [orders, &[x]].concat()));
        let is_negated = x.num().unit().is_negative();
        match function {
            Gamma => x.gamma(),
            Polygamma(order) => {
                let (shift, rest) = x.whole_shift()?;
                Ok(polygamma_steps(order, &rest, shift)? + kernel(rest))
            }
            Abs if x.symbols().iter().any(|own| matches!(own, crate::Symbol::Local(..)))
                && let Some(sign) = x.sign() =>
            {
                Ok(if sign.is_lt() { -x } else { x.clone() })
            }
            Abs => {
                let unit = x.num().unit();
                Ok(kernel(x.scale(&unit.recip())).scale(&unit.abs()))
            }
            Erf | Erfi | Si if is_negated => Ok(-kernel(-x)),
            BesselJ | BesselI if is_negated && let Some(order) = as_integer(&orders[0]) => {
                Ok(kernel(-x).scale(&Rat::sign_power(order)))
            }
            _ => Ok(kernel(x.clone())),
        }
    }
}
