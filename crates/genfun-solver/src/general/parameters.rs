//! A parameter as a second variable: its coefficients, and values at removable singularities.

use super::General;
use genfun_expr::{Cause, Error, Result};
use genfun_series::Rat;
use genfun_symbolic::with_enough_terms;
use genfun_symbolic::{Kernel, Kind, Puiseux, Symbol, Symbolic};

/// Holds the place of z while a series is taken in another letter.
const FROZEN: Symbol = Symbol::Unknown(u32::MAX);

/// Whether each part that has both z and a letter is a power series in the two.
fn is_regular_at_origin(value: &Symbolic, letter: &Symbol) -> bool {
    let origin = [(Symbol::Variable, 0.into()), (letter.clone(), 0.into())];
    let is_mixed = |x: &Symbolic| x.has(letter) && x.has(&Symbol::Variable);
    let is_unit = |x: &Symbolic| x.substitute_all(&origin).is_ok_and(|at| at.zero_test().is_no());
    let is_regular = |kernel: &Kernel| {
        let own = Symbolic::monomial(vec![(kernel.clone(), Rat::one())]);
        let is_inside_regular = |x: &&Symbolic| is_regular_at_origin(x, letter);
        let is_polynomial = value.terms().iter().all(|term| has_natural_power(&term.1, kernel));
        match kernel.kind() {
            // A power such as z^u has a series in u whose terms have log(z).
            Kind::Power(base, _) if !base.has(letter) => true,
            Kind::Radicand(base) | Kind::Power(base, _) if is_mixed(base) && !is_unit(base) => {
                false
            }
            _ if !is_mixed(&own) => true,
            kind => {
                kind.arguments().iter().all(is_inside_regular)
                    && own.substitute_all(&origin).is_ok()
                    && (is_polynomial || is_unit(&own))
            }
        }
    };
    value.denominators().all(|(sum, _)| !is_mixed(&sum) || is_unit(&sum))
        && value.kernels().iter().all(is_regular)
}

/// Whether the numerator of a term has a kernel to a natural power, which may be 0.
fn has_natural_power(term: &Symbolic, kernel: &Kernel) -> bool {
    let powers = term.numerator().as_term().unwrap_or_default().0;
    powers.iter().all(|(own, power)| own != kernel || (power.is_integer() && power.is_positive()))
}

impl General<'_> {
    /// The series in h of an expression at `letter = centre + side h`, through this power.
    fn expand_in(
        self,
        value: &Symbolic,
        letter: &Symbol,
        (centre, side): (&Symbolic, i64),
        power: &Rat,
    ) -> Result<Puiseux> {
        let freeze = |x: &Symbolic| x.substitute(&Symbol::Variable, &Symbolic::symbol(&FROZEN));
        let value = if *letter == Symbol::Variable { value.clone() } else { freeze(value)? };
        let point =
            Puiseux::constant(freeze(centre)?).add(&Puiseux::variable().scale(&side.into()));
        let series = with_enough_terms(self.meter(), power, false, |width| {
            value.series_at(letter, &point, self.window(width))
        })?;
        series.check_ordered()?;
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
            None if !is_regular_at_origin(value, letter) => Err(Error::unsupported(
                "this coefficient depends on which of two letters is expanded in first",
            )
            .help("`genfun series` expands in the variable first")),
            None => {
                General::thawed(&self.expand_in(value, letter, (&0.into(), 1), power)?.coeff(power))
            }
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
        let from = |side| self.expand_in(value, letter, (point, side), &Rat::zero())?.centred();
        // A parameter comes from both sides, unless the expression is real on one only.
        let is_two_sided = |limit: &Symbolic| match from(-1) {
            Ok(other) => other.is_some_and(|other| (other.0 - limit).zero_test().is_yes()),
            Err(error) => !error.is_interruption(),
        };
        match from(1) {
            Ok(Some((limit, _))) if *letter == Symbol::Variable || is_two_sided(&limit) => {
                General::thawed(&limit)
            }
            Ok(Some(_)) => {
                Err(Error::undefined("the limits from the two sides are not shown to be equal"))
            }
            Ok(None) => Err(pole),
            Err(error) if error.is_interruption() => Err(error),
            Err(_) => Err(Error { cause: Cause::IllPosed, ..pole }),
        }
    }
}
