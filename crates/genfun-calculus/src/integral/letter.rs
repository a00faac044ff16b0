//! What all methods ask about expressions in the letter of integration.

use super::search::Search;
use super::{not_found, require};
use crate::closure::over_rational_functions;
use crate::letters::int;
use crate::polynomials::{coefficients, denominator};
use genfun_algebra::{Combination, Polynomial};
use genfun_expr::Result;
use genfun_series::Rat;
use genfun_symbolic::{Kernel, Monomial, Symbol, Symbolic};
use std::cmp::Ordering;

/// One over this is the distance from a singular home at which signs are taken.
const NEARNESS: i64 = 1024;

impl Search<'_> {
    pub fn letter(&self) -> Symbolic {
        Symbolic::symbol(&self.x)
    }

    pub fn slope(&self, f: &Symbolic) -> Result<Symbolic> {
        f.derivative(&self.x)
    }

    /// The logarithmic derivative of a monomial.
    pub fn growth(&self, monomial: &Monomial) -> Result<Symbolic> {
        let inverse = monomial.iter().map(|(kernel, exponent)| (kernel.clone(), -exponent));
        Ok(self.slope(&Symbolic::monomial(monomial.clone()))?
            * Symbolic::monomial(inverse.collect()))
    }

    /// A letter for the values of an expression. It has a home wherever one is known.
    pub fn letter_for(&self, name: &str, value: &Symbolic) -> Result<Symbol> {
        if self.x.has_home() {
            let nearby = |_| Symbol::for_values_of(name, &self.nearby(value)?);
            return Symbol::for_values_of(name, value).or_else(nearby);
        }
        // Roots are positive, and sines are below 1.
        let is_small = |(kernel, exponent): &(Kernel, Rat)| {
            !exponent.den().is_odd() || kernel.as_wave().is_some()
        };
        let terms = value.collect(|kernel| self.varies(kernel));
        Ok(match terms.iter().all(|term| term.0.iter().any(is_small)) {
            true => Symbol::above(name, int(0)),
            false => Symbol::Parameter(name.into()),
        })
    }

    pub fn varies(&self, kernel: &Kernel) -> bool {
        kernel.has(&self.x)
    }

    pub fn is_function(&self, kernel: &Kernel) -> bool {
        kernel.has(&self.x) && !kernel.is(&self.x)
    }

    /// The functions of the letter that an expression is a rational function of.
    pub fn functions(&self, f: &Symbolic) -> Vec<Kernel> {
        f.kernels().into_iter().filter(|kernel| self.is_function(kernel)).collect()
    }

    pub fn is_rational(&self, f: &Symbolic) -> bool {
        let is_whole = |terms: Combination<_, _>| terms.keys().all(Vec::is_empty);
        self.functions(f).is_empty() && over_rational_functions(f, &self.x).is_ok_and(is_whole)
    }

    /// The expression, unless the letter is in it.
    pub fn constant(&self, c: Symbolic) -> Result<Symbolic> {
        require(!c.has(&self.x)).map(|()| c)
    }

    /// The value at a small distance from the home.
    fn nearby(&self, f: &Symbolic) -> Result<Symbolic> {
        let home = self.x.home().ok_or_else(not_found)?;
        let step = Rat::new(if home.side.is_lt() { -1 } else { 1 }, NEARNESS);
        f.substitute(&self.x, &(home.point + Symbolic::from(step)))
    }

    /// The sign near the home, as far as is seen. Only the choice between
    /// forms with the same derivative rests on it.
    pub fn sign(&self, f: &Symbolic) -> Option<Ordering> {
        f.sign().or_else(|| self.nearby(f).ok()?.sign())
    }

    /// The logarithm of a constant multiple of a function that is positive near the home, or
    /// that is so for some values of the parameters.
    pub fn log_size(&self, f: &Symbolic) -> Result<Symbolic> {
        // A monic factor has parameters below the line.
        let f = &match f.as_polynomial(&self.x) {
            Some(p) => self.letter().put_into(&Polynomial::new(Symbolic::cleared(p.coeffs()))),
            None => f.clone(),
        };
        let positive = match self.sign(f) {
            Some(Ordering::Less) => -f,
            Some(_) => f.clone(),
            // `log(1 - z/a)` is real at 0 for every a, which is worth it while it is this short.
            None => match f.at_home() {
                Ok(start)
                    if self.is_rational(f)
                        && start.is_product_of_letters()
                        && !start.has(&self.x) =>
                {
                    f.over(&start)?
                }
                _ => f.clone(),
            },
        };
        self.without_constant(&positive.log()?)
    }

    /// A function without the constant term that it shows.
    pub fn without_constant(&self, f: &Symbolic) -> Result<Symbolic> {
        let plain = |is_chosen: &dyn Fn(&Kernel) -> bool| {
            f.collect(is_chosen).into_iter().find(|part| part.0.is_empty()).unwrap_or_default().1
        };
        if f.denominators().all(|(sum, _)| !sum.has(&self.x)) {
            return Ok(f - plain(&|kernel| self.varies(kernel)));
        }
        let part = plain(&|kernel| self.is_function(kernel));
        if !self.is_rational(&part) {
            return Ok(f.clone());
        }
        let dense = |p: &Symbolic| coefficients(p, &self.x).map(Polynomial::new);
        let below = denominator(&part, &self.x)?;
        let quotient = dense(&(part * &below))?.div_rem(&dense(&below)?)?.0;
        let without = f - quotient.coeffs().first().cloned().unwrap_or_default();
        Ok(if without.length() <= f.length() { without } else { f.clone() })
    }
}
