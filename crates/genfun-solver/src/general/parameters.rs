//! A parameter as a second variable: its coefficients, and values at removable singularities.

use super::General;
use genfun_expr::{Cause, Error, Result};
use genfun_series::Rat;
use genfun_symbolic::with_enough_terms;
use genfun_symbolic::{Puiseux, Symbol, Symbolic};

/// Holds the place of z while a series is taken in another letter.
const FROZEN: Symbol = Symbol::Unknown(u32::MAX);

impl General<'_> {
    /// The series in h of an expression at `letter = centre + h`, through this power.
    fn expand_in(
        self,
        value: &Symbolic,
        letter: &Symbol,
        centre: &Symbolic,
        power: &Rat,
    ) -> Result<Puiseux> {
        let freeze = |x: &Symbolic| x.substitute(&Symbol::Variable, &Symbolic::symbol(&FROZEN));
        let value = if *letter == Symbol::Variable { value.clone() } else { freeze(value)? };
        let point = Puiseux::constant(freeze(centre)?).add(&Puiseux::variable());
        let series = with_enough_terms(self.meter(), power, false, |width| {
            value.series_at(letter, &point, self.window(width))
        })?;
        if series.truncate(power).has_logarithm() || series.coeff(power).has(&Symbol::Variable) {
            return Err(Error::unsupported("this has no power series in the parameter"));
        }
        Ok(series)
    }

    fn thawed(value: &Symbolic) -> Result<Symbolic> {
        value.substitute(&FROZEN, &Symbolic::symbol(&Symbol::Variable))
    }

    /// The coefficient of a power of a letter.
    pub(super) fn coefficient_in(
        self,
        value: &Symbolic,
        letter: &Symbol,
        power: &Rat,
    ) -> Result<Symbolic> {
        match value.as_powers(letter) {
            Some(powers) => Ok(powers.get(power).cloned().unwrap_or_default()),
            None => General::thawed(&self.expand_in(value, letter, &0.into(), power)?.coeff(power)),
        }
    }

    /// The value at `letter = point`, or the limit there if the expression as it is written has none.
    pub(super) fn limit(
        self,
        value: &Symbolic,
        letter: &Symbol,
        point: &Symbolic,
    ) -> Result<Symbolic> {
        let pole = match value.substitute(letter, point) {
            Err(error) if error.cause == Cause::NoValue => error,
            result => return result,
        };
        match self.expand_in(value, letter, point, &Rat::zero()).and_then(|near| near.centred()) {
            Ok(Some((limit, _))) => General::thawed(&limit),
            Ok(None) => Err(pole),
            Err(error) if error.is_interruption() => Err(error),
            Err(_) => Err(Error { cause: Cause::IllPosed, ..pole }),
        }
    }
}
