//! Finds the working precision that gives a series to the order that is asked for.

use super::{ErrorTerms, Values};
use crate::evaluator::Bindings;
use crate::failure::optional;
use genfun_expr::graph::Id;
use genfun_expr::{Cause, Error, Result};
use genfun_series::{Budget, Series};

/// The terms of a first, cheap evaluation, which shows errors and how much precision is lost.
const PROBE_TERMS: i64 = 24;
/// From this many terms on, the size of the result is estimated before it is computed.
const ESTIMATED_TERMS: i64 = 4096;
/// A series whose known terms all cancel is given up at this many terms.
const SEARCH_TERMS: i64 = 1 << 16;
/// It is also given up once one evaluation takes this much work.
const SEARCH_WORK: u64 = 1 << 25;
/// An error term that is not seen to end the precision is taken to, after this many spare terms.
const STALLED_TERMS: i64 = 1024;

/// A series that is asked for.
#[derive(Clone, Copy)]
struct Request<'r, 'a> {
    values: Values<'a>,
    id: Id,
    bindings: &'r Bindings,
    error_terms: ErrorTerms,
    precision: i64,
}

impl Request<'_, '_> {
    fn evaluate(self, terms: i64) -> Result<Series> {
        let mut pass = self.values.pass(terms as usize, self.bindings.clone());
        pass.error_terms = self.error_terms;
        pass.series(self.id)
    }

    /// Raises the working precision until the series has the precision, or an error term ends it.
    fn run(self) -> Result<Series> {
        let (meter, node) = (self.values.context.meter, &self.values.context.graph[self.id]);
        let mut terms = self.precision.clamp(1, PROBE_TERMS);
        let (mut reached, mut rounds) = (None, 0);
        loop {
            let before = meter.work();
            let series = match self.evaluate(terms) {
                Err(error) if error.needs_precision() => {
                    self.explain_vanishing(error, terms, meter.work() - before)?;
                    terms = (2 * terms).max(PROBE_TERMS);
                    continue;
                }
                result => result?,
            };
            let has_stalled = reached.replace(series.precision()) == Some(series.precision());
            if series.precision() >= self.precision || (has_stalled && self.is_blocked(terms)?) {
                return Ok(series);
            }
            rounds += 1;
            let mut next = terms.saturating_add(self.precision.saturating_sub(series.precision()));
            // Terms that have not shown up yet may still cancel or vanish, so go there in steps.
            if series.looks_zero() || node.has_error_term {
                next = next.min(terms.saturating_mul(16));
            }
            self.estimate(next).map_err(|error| error.at(node.span))?;
            terms = if rounds > 3 { next.max(terms + terms / 4) } else { next };
        }
    }

    /// Whether an error term in the input, and not the working precision, keeps the series short.
    fn is_blocked(self, terms: i64) -> Result<bool> {
        let has_error_term = self.values.context.graph[self.id].has_error_term;
        if !has_error_term || self.error_terms != ErrorTerms::Unknown {
            return Ok(false);
        }
        let with = |error_terms| optional(Request { error_terms, ..self }.evaluate(terms));
        if let (Some(plain), Some(moved)) = (with(ErrorTerms::Zero)?, with(ErrorTerms::Witness)?) {
            let effect = moved.sub(&plain, Budget::default().with_terms(terms as usize));
            if !effect.looks_zero() {
                return Ok(effect.valuation() < self.precision || terms > self.precision);
            }
        }
        Ok(terms > self.precision.saturating_mul(2).saturating_add(STALLED_TERMS))
    }

    /// Fails if a divisor is found to be 0, or if the search for a leading term is to end.
    fn explain_vanishing(self, error: Error, terms: i64, work: u64) -> Result<()> {
        if terms <= 2 * PROBE_TERMS {
            return Ok(());
        }
        let give_up = terms >= SEARCH_TERMS || work > SEARCH_WORK;
        let divisor = match error.cause {
            Cause::Precision(Some(id)) if self.values.context.graph[id].indices.is_empty() => {
                Some(id)
            }
            _ => None,
        };
        let is_time_to_test = terms <= 4 * PROBE_TERMS || give_up;
        if divisor.is_some_and(|id| is_time_to_test && self.values.oracle.is_zero(id).is_yes()) {
            let refusal = Error::no_value("division by zero: this divisor is identically 0");
            let refusal = refusal.help("check the divisor: all its terms cancel");
            return Err(Error { span: error.span, ..refusal });
        } else if !give_up {
            return Ok(());
        }
        let what = match divisor {
            Some(_) => "division by zero, as far as can be seen: the divisor",
            None => "the leading term of a series is needed, and it",
        };
        let refusal =
            Error::undefined(format!("{what} vanishes in all {terms} terms that were tried"));
        Err(Error {
            span: error.span,
            ..refusal.help("check whether this expression is identically 0")
        })
    }

    /// Refuses a number of terms whose size, extrapolated from two short runs, is past the limit.
    fn estimate(self, terms: i64) -> Result<()> {
        let meter = self.values.context.meter;
        meter.check_order(terms - PROBE_TERMS)?;
        if terms < ESTIMATED_TERMS {
            return Ok(());
        }
        let bits =
            |terms: i64| self.evaluate(terms).map_or(0, |series| series.poly().bits()) as f64;
        let (short, long) = (bits(128).max(1.0), bits(256));
        let growth = (long / short).log2().clamp(1.0, 2.0);
        let expected = 256.0 * terms as f64 + long * (terms as f64 / 256.0).powf(growth);
        Ok(meter.budget(0).afford(expected / 2.0)?)
    }
}

impl Values<'_> {
    /// The series of a node with at least the powers below `precision`.
    pub fn expand(self, id: Id, precision: i64) -> Result<Series> {
        self.expand_at(id, &Bindings::default(), precision)
    }

    /// As [`Values::expand`], with values for the indices.
    pub fn expand_at(self, id: Id, bindings: &Bindings, precision: i64) -> Result<Series> {
        let series = self.expand_known_at(id, bindings, precision)?;
        let reached = series.precision();
        if reached >= precision {
            return Ok(series);
        }
        let message = format!("the term O(...) leaves the powers from {reached} on unknown");
        let help = format!("ask for the order {} at most, or leave O(...) out", reached - 1);
        Err(Error::undefined(message).at(self.context.graph[id].span).help(help))
    }

    /// As [`Values::expand`], but an error term in the input may leave the precision lower. The
    /// precision that is reached is only a lower bound on the order of that term.
    pub fn expand_known(self, id: Id, precision: i64) -> Result<Series> {
        self.expand_known_at(id, &Bindings::default(), precision)
    }

    /// As [`Values::expand_known`], with values for the indices.
    pub fn expand_known_at(self, id: Id, bindings: &Bindings, precision: i64) -> Result<Series> {
        let kept = &self.cache.series;
        if let Some(known) = kept.borrow().get(&id).filter(|known| known.precision() >= precision) {
            return Ok(known.clone());
        }
        let error_terms = ErrorTerms::Unknown;
        let series = Request { values: self, id, bindings, error_terms, precision }.run()?;
        if self.context.graph[id].indices.is_empty() {
            kept.borrow_mut().insert(id, series.clone());
        }
        Ok(series)
    }

    /// As [`Values::expand`], with something else in the place of the error terms.
    pub fn expand_with(self, id: Id, error_terms: ErrorTerms, precision: i64) -> Result<Series> {
        Request { values: self, id, bindings: &Bindings::default(), error_terms, precision }.run()
    }
}
