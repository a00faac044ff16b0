//! The zero test for exact functions.

use super::Functions;
use genfun_expr::graph::Id;
use genfun_expr::{Error, Result};
use genfun_holonomic::Element;
use genfun_polylog::Form;
use genfun_series::{Budget, RatFun};

/// The highest power up to which a series is expanded to finish a proof or to start a recurrence.
pub(crate) const MAX_START: i64 = 20_000;
/// The precision at which the search for a first term starts.
const FIRST_PRECISION: i64 = 32;

pub(crate) fn too_late() -> Error {
    Error::limit(format!("the recurrence starts only after {MAX_START} terms"))
        .help("`genfun series` needs no recurrence")
}

fn of_rational(f: &RatFun) -> Option<i64> {
    (!f.is_zero()).then(|| f.valuation())
}

/// Words are linearly independent, so a form with a word in it has a first term.
fn of_form(form: &Form, budget: Budget) -> Result<Option<i64>> {
    if let Some(f) = form.as_rational() {
        return Ok(of_rational(&f));
    }
    let mut precision = FIRST_PRECISION;
    while precision < 2 * MAX_START {
        let series = form.series_within(precision, budget)?;
        if !series.looks_zero() {
            return Ok(Some(series.valuation()));
        }
        precision *= 2;
    }
    Err(too_late())
}

/// A solution of a linear differential equation is 0 if it vanishes up to the deciding power.
fn of_element(functions: Functions, id: Id, element: &Element) -> Result<Option<i64>> {
    if let Some(f) = element.as_rational() {
        return Ok(of_rational(&f));
    }
    let last = functions.tower().ode(element)?.deciding_power();
    if last > MAX_START {
        return Err(too_late());
    }
    let series = functions.values.expand(id, last.max(0) + 1)?;
    Ok((!series.looks_zero()).then(|| series.valuation()))
}

/// The lowest power that occurs in a D-finite series, or `None` if the series is certainly 0. What
/// cannot be told is an error.
pub(crate) fn first_power(functions: Functions, id: Id) -> Result<Option<i64>> {
    match functions.function::<Form>(id) {
        Ok(form) => of_form(&form, functions.meter().budget(0)),
        Err(_) => of_element(functions, id, &functions.function(id)?),
    }
}
