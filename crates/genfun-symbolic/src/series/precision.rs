//! Finds the working precision that gives a series as far as it is asked for.

use super::{Puiseux, Term, Window};
use crate::Symbolic;
use genfun_expr::{Error, Result};
use genfun_series::{Meter, Rat};

/// The width of a first, cheap evaluation, which shows errors and how much precision is lost.
const PROBE_WIDTH: usize = 6;
/// A series whose known terms all cancel is given up at this width.
const SEARCH_WIDTH: usize = 96;
/// How often the precision may stay where it is while the width grows.
const MAX_STALLS: u32 = 6;

/// Widens an evaluation until it gives this power. If `may_stop`, an error term may end it sooner.
pub fn with_enough_terms(
    meter: &Meter,
    power: &Rat,
    may_stop: bool,
    mut evaluate: impl FnMut(usize) -> Result<Puiseux>,
) -> Result<Puiseux> {
    let wanted = power.floor().to_i64().unwrap_or(i64::MAX);
    meter.check_order(wanted)?;
    let mut width = (wanted.max(0) as usize + 1).min(PROBE_WIDTH);
    let (mut reached, mut stalls) = (None, 0);
    loop {
        let series = match evaluate(width) {
            Err(error) if error.needs_precision() && width < SEARCH_WIDTH => {
                width *= 2;
                continue;
            }
            Err(error) if error.needs_precision() => {
                let message = format!(
                    "the leading term of a series is needed, and it vanishes in all {width} terms \
                     that were tried"
                );
                let refusal = Error::undefined(message).help("check whether it is identically 0");
                return Err(Error { span: error.span, ..refusal });
            }
            result => result?,
        };
        let Some(precision) = series.precision().filter(|_| !series.knows(power)).cloned() else {
            return Ok(series);
        };
        let missing = (power - &precision).floor().to_i64().unwrap_or(i64::MAX);
        meter.check_order(missing)?;
        stalls += u32::from(reached.replace(precision.clone()) == Some(precision.clone()));
        if stalls > if may_stop { 1 } else { MAX_STALLS } {
            let message = format!("the powers from {precision} on cannot be found");
            let help =
                if may_stop { "ask for fewer, or leave O(...) out" } else { "ask for fewer" };
            return Err(Error::undefined(message).help(help));
        }
        width += (missing as usize + 1).max(if stalls > 0 { width } else { 0 });
    }
}

impl Symbolic {
    /// The series of an expression in z, at least through this power.
    pub fn series_through(&self, power: &Rat, meter: &Meter) -> Result<Puiseux> {
        with_enough_terms(meter, power, false, |width| self.series(Window::new(width, meter)))
    }

    /// The first term of an expression in z that is not 0.
    pub fn leading_term(&self, meter: &Meter) -> Result<Term> {
        let first = |width| {
            let (power, c) = self.series(Window::new(width, meter))?.leading()?;
            Ok(Puiseux::monomial(c, power))
        };
        with_enough_terms(meter, &Rat::zero(), false, first)?.leading()
    }
}
