//! Linear relations over the rational functions: reciprocals and differential equations.

use super::{Element, Kind, Monomial, Tower};
use crate::Ode;
use genfun_expr::{Error, Result};
use genfun_series::{Rat, RatFun, SeriesError};

impl Tower {
    /// The first relation `sum(c[k] f_k) = r` with rational `c` and `r`, among `f_0 = first` and
    /// `f_(k+1) = next(f_k)`. The last `c` is 1.
    fn relation(
        &self,
        first: &Element,
        next: impl Fn(&Element) -> Result<Element>,
    ) -> Result<(Vec<RatFun>, RatFun)> {
        // Each row is reduced by the earlier ones and has the coefficient 1 at its pivot.
        let mut rows: Vec<(Monomial, Element, Vec<Element>)> = Vec::new();
        let mut current = first.clone();
        loop {
            let (mut row, mut weights) = (current.clone(), vec![Element::default(); rows.len()]);
            weights.push(Element::constant(1));
            for (pivot, other, other_weights) in &rows {
                let factor = Element::from(-row.0.get(pivot).cloned().unwrap_or_default());
                for (target, source) in
                    weights.iter_mut().zip(other_weights).chain([(&mut row, other)])
                {
                    self.add_to(target, &self.mul(source, &factor)?)?;
                }
            }
            let Some((pivot, c)) =
                row.0.iter().filter(|term| !term.0.is_empty()).min_by_key(|term| term.1.degree())
            else {
                let rational = |f: &Element| f.as_rational().expect("no generator is left");
                return Ok((weights.iter().map(rational).collect(), rational(&row)));
            };
            let unit = Element::from(c.recip());
            rows.push((
                pivot.clone(),
                self.mul(&row, &unit)?,
                weights.iter().map(|weight| self.mul(weight, &unit)).collect::<Result<_>>()?,
            ));
            current = next(&current)?;
        }
    }

    /// A differential equation for `f`, whose right side is a polynomial.
    pub fn ode(&self, f: &Element) -> Result<Ode> {
        let (coeffs, right) = self.relation(f, |f| self.derivative(f))?;
        Ok(Ode::new(&coeffs, &right))
    }

    /// The reciprocal of an algebraic function, or of one times an exponential.
    pub fn inverse(&self, f: &Element) -> Result<Element> {
        if let Some(f) = f.as_rational() {
            return if f.is_zero() {
                Err(SeriesError::DivisionByZero.into())
            } else {
                Ok(f.recip().into())
            };
        }
        // The radicals and exponentials of one term have reciprocals of their own.
        let first = f.0.keys().next().into_iter().flatten();
        let invertible = first.filter(|(place, _)| {
            matches!(self.kind(**place), Kind::Exp(_))
                || (f.0.len() == 1 && matches!(self.kind(**place), Kind::Radical(_)))
        });
        let unit = self.reduce(
            invertible.map(|(place, exponent)| (*place, -exponent)).collect(),
            RatFun::one(),
        )?;
        let f = self.mul(f, &unit)?;
        if !self.is_algebraic(&f) {
            return Err(Error::unsupported("it divides by a function that is not algebraic"));
        }
        let (coeffs, right) = self.relation(&f, |power| self.mul(power, &f))?;
        if right.is_zero() {
            return Err(Error::unsupported("a divisor vanishes on another branch of its roots"));
        }
        let cofactor = coeffs.iter().rev().try_fold(Element::default(), |sum, c| {
            self.add(&self.mul(&sum, &f)?, &(c / &right).into())
        })?;
        self.mul(&cofactor, &unit)
    }

    /// Splits `f` as `c z^v u` with `u(0) = 1`, and gives `c`, `v` and `u`.
    pub(super) fn normalise(&self, f: &Element) -> Result<(Rat, i64, Element)> {
        let series = self.series(f)?;
        let c = series
            .leading()
            .map_err(|_| Error::undecided("too many leading terms cancel under a root"))?;
        let unit = self.mul(f, &RatFun::x().pow(-series.valuation()).scale(&c.recip()).into())?;
        Ok((c, series.valuation(), unit))
    }
}
