//! Finds the working precision that gives a series as far as it is asked for.

use super::{General, Walk};
use crate::evaluator::Bindings;
use crate::failure::optional;
use crate::values::undefined_at;
use genfun_expr::graph::{Id, Index, Op};
use genfun_expr::{Error, Result};
use genfun_series::{Meter, Rat};
use genfun_symbolic::{Puiseux, Symbolic};

/// The width of a first, cheap evaluation, which shows errors and how much precision is lost.
const PROBE_WIDTH: usize = 6;
/// A series whose known terms all cancel is given up at this width.
const SEARCH_WIDTH: usize = 96;
/// How often the precision may stay where it is while the width grows.
const MAX_STALLS: u32 = 6;

/// Widens an evaluation until it gives this power. If `may_stop`, an error term may end it sooner.
pub(super) fn with_enough_terms(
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

impl General<'_> {
    /// The series of a node, at least through this power.
    pub fn expand(self, id: Id, power: &Rat) -> Result<Puiseux> {
        self.expand_at(id, &Bindings::default(), power)
    }

    /// As [`General::expand`], with values for the indices.
    pub(super) fn expand_at(self, id: Id, bindings: &Bindings, power: &Rat) -> Result<Puiseux> {
        let (node, kept) = (&self.graph()[id], &self.cache.series);
        if let Some(known) = kept.borrow().get(&id).filter(|known| known.knows(power)) {
            return Ok(known.clone());
        }
        let evaluate = |width| Walk::new(self, width, bindings.clone()).series(id);
        let series = with_enough_terms(self.meter(), power, node.has_error_term, evaluate);
        let series = series.map_err(|error| error.at(node.span))?;
        if node.indices.is_empty() {
            kept.borrow_mut().insert(id, series.clone());
        }
        Ok(series)
    }

    /// The series of an expression in z, at least through this power.
    pub fn series_of(self, value: &Symbolic, power: &Rat) -> Result<Puiseux> {
        with_enough_terms(self.meter(), power, false, |width| value.series(self.window(width)))
    }

    /// One coefficient.
    pub fn coefficient(self, id: Id, power: &Rat) -> Result<Symbolic> {
        self.coefficient_at(id, &Bindings::default(), power)
    }

    /// As [`General::coefficient`], with values for the indices.
    pub(super) fn coefficient_at(
        self,
        id: Id,
        bindings: &Bindings,
        power: &Rat,
    ) -> Result<Symbolic> {
        if let Op::Generating(term) = self.graph()[id].op {
            let Some(n @ 0..) = power.to_i64() else { return Ok(0.into()) };
            let value = Walk::new(self, 1, bindings.clone().with(Index::N, n)).exact(term);
            return value.map_err(|error| undefined_at(error, n));
        }
        // Coefficients are often read in turn, so a series that is too short grows by a part.
        let reached =
            self.cache.series.borrow().get(&id).and_then(|kept| kept.precision().cloned());
        if reached.is_some_and(|reached| reached <= *power) && !self.graph()[id].has_error_term {
            optional(self.expand_at(id, bindings, &(power * Rat::new(5, 4))))?;
        }
        Ok(self.expand_at(id, bindings, power)?.coeff(power))
    }

    /// The first term of an expression in z that is not 0.
    pub fn leading_term(self, value: &Symbolic) -> Result<(Rat, Symbolic)> {
        let first = |width| {
            let (power, c) = value.series(self.window(width))?.leading()?;
            Ok(Puiseux::monomial(c, power))
        };
        with_enough_terms(self.meter(), &Rat::zero(), false, first)?.leading()
    }
}
