//! Integrals that stay as they are.

use crate::{Kernel, Kind, Symbol, Symbolic};
use genfun_expr::{Error, Result};
use std::sync::Arc;

/// An integral without a closed form.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Integral {
    /// The integrand.
    pub integrand: Symbolic,
    /// Its [`Symbol::Bound`].
    pub letter: Symbol,
    /// The lower limit.
    pub from: Symbolic,
    /// The upper limit.
    pub to: Symbolic,
}

impl Integral {
    fn value(self) -> Symbolic {
        if self.integrand.is_zero() || self.from == self.to {
            return Symbolic::default();
        }
        Symbolic::kernel(Kind::Integral(Box::new(self)))
    }

    /// The integral where letters other than its own have values.
    pub(crate) fn at(&self, point: &[(Symbol, Symbolic)]) -> Result<Symbolic> {
        let outside: Vec<_> = point.iter().filter(|own| own.0 != self.letter).cloned().collect();
        let (from, to) = (self.from.substitute_all(point)?, self.to.substitute_all(point)?);
        if from == to {
            return Ok(Symbolic::default());
        }
        let integrand = self.integrand.substitute_all(&outside)?;
        Ok(Integral { integrand, letter: self.letter.clone(), from, to }.value())
    }

    /// The derivative, by Leibniz's rule.
    pub(crate) fn derivative(&self, symbol: &Symbol) -> Result<Symbolic> {
        let at_limit = |limit: &Symbolic| match limit.has(symbol) {
            true => Ok(self.integrand.substitute(&self.letter, limit)? * limit.derivative(symbol)?),
            false => Ok::<_, Error>(Symbolic::default()),
        };
        let inside = match *symbol == self.letter {
            true => Symbolic::default(),
            false => self.integrand.derivative(symbol)?,
        };
        Ok(at_limit(&self.to)? - at_limit(&self.from)?
            + Integral { integrand: inside, ..self.clone() }.value())
    }
}

impl Symbolic {
    /// The integral in a letter from a point on, left standing. The caller answers for its
    /// existence.
    pub fn standing_integral(&self, symbol: &Symbol, from: Symbolic) -> Result<Symbolic> {
        let level = |own: Symbol| if let Symbol::Bound(level, _) = own { level + 1 } else { 0 };
        let level = self.symbols().into_iter().map(level).max().unwrap_or(0);
        let anywhere = || crate::Home { point: from.clone(), side: std::cmp::Ordering::Equal };
        let letter = Symbol::Bound(level, Arc::new(symbol.home().unwrap_or_else(anywhere)));
        let integrand = self.substitute(symbol, &Symbolic::symbol(&letter))?;
        Ok(Integral { integrand, letter, from, to: Symbolic::symbol(symbol) }.value())
    }

    /// Whether an integral stands in it.
    pub fn has_integral(&self) -> bool {
        let is_bound = |symbol: &Symbol| matches!(symbol, Symbol::Bound(..));
        self.kernels().iter().flat_map(Kernel::symbols).any(is_bound)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use genfun_series::Truth;

    #[test]
    fn a_standing_integral_has_its_derivative_and_its_start() {
        let letter = Symbol::above("t", 1.into());
        let t = Symbolic::symbol(&letter);
        let integrand = t.power(&t).unwrap();
        let integral = integrand.standing_integral(&letter, 1.into()).unwrap();
        assert_eq!(integral.to_string(), "int(s^s, s, 1, t)");
        assert_eq!(integral.derivative(&letter).unwrap(), integrand);
        assert!(integral.at_home().unwrap().is_zero());
        assert_eq!((&integral - &t).zero_test(), Truth::No);

        let twice = integral.standing_integral(&letter, 1.into()).unwrap();
        assert_eq!(twice.to_string(), "int(int(s^s, s, 1, u), u, 1, t)");
        assert_eq!(twice.derivative(&letter).unwrap(), integral);
    }
}
