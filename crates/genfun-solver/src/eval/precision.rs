//! Finds the working precision that gives a series to the order that is asked for.

use super::Pass;
use crate::Engine;
use genfun_expr::graph::{Id, Index};
use genfun_expr::{Error, Result};
use genfun_series::{Rat, Series, SeriesError};

/// The terms of a first, cheap evaluation, which shows errors and how much precision is lost.
const PROBE_TERMS: i64 = 24;
/// From this many terms on, the size of the result is estimated before it is computed.
const ESTIMATED_TERMS: i64 = 4096;
/// A series whose known terms all cancel is given up at this many terms, or when one evaluation has
/// produced this many bits.
const SEARCH: (i64, u64) = (1 << 16, 1 << 25);

impl Engine<'_> {
    /// The series of a node with at least the powers below `precision`.
    pub(crate) fn expand(&mut self, id: Id, precision: i64) -> Result<Series> {
        self.expand_at(id, &[], precision)
    }

    /// As [`Engine::expand`], with values for the indices.
    pub(crate) fn expand_at(
        &mut self,
        id: Id,
        indices: &[(Index, Rat)],
        precision: i64,
    ) -> Result<Series> {
        let series = self.expand_known(id, indices, precision)?;
        if series.precision() < precision {
            let error = Error::undefined(format!(
                "the term O(...) leaves the powers from {} on unknown",
                series.precision()
            ))
            .at(self.graph[id].span);
            return Err(error.help(format!(
                "ask for the order {} at most, or leave O(...) out",
                series.precision() - 1
            )));
        }
        Ok(series)
    }

    /// As [`Engine::expand_at`], but an error term in the input may leave the precision lower.
    pub(crate) fn expand_known(
        &mut self,
        id: Id,
        indices: &[(Index, Rat)],
        precision: i64,
    ) -> Result<Series> {
        let node = &self.graph[id];
        if let Some(known) = self.expanded.get(&id).filter(|known| known.precision() >= precision) {
            return Ok(known.clone());
        }
        let (mut terms, mut reached, mut rounds) = (precision.clamp(1, PROBE_TERMS), i64::MIN, 0);
        loop {
            let before = self.meter.work();
            terms = match self.series(id, &mut Pass::new(self.budget(terms as usize), indices)) {
                Ok(series)
                    if series.precision() >= precision
                        || (node.has_error_term && series.precision() == reached && rounds > 2) =>
                {
                    self.expanded.extend(node.indices.is_empty().then(|| (id, series.clone())));
                    return Ok(series);
                }
                Ok(series) => {
                    (reached, rounds) = (series.precision(), rounds + 1);
                    let enough = terms.saturating_add(precision.saturating_sub(reached));
                    // Terms that have not shown up yet may still cancel or vanish, so go there in steps.
                    let cautious = if series.looks_zero() || node.has_error_term {
                        enough.min(terms.saturating_mul(16))
                    } else {
                        enough
                    };
                    self.estimate(id, indices, cautious).map_err(|error| error.at(node.span))?;
                    cautious.max(if rounds > 3 { terms + terms / 4 } else { 0 })
                }
                Err(error) if error.needs_precision() => {
                    self.explain_vanishing(
                        error,
                        terms,
                        terms > 2 * PROBE_TERMS
                            && (terms >= SEARCH.0 || self.meter.work() - before > SEARCH.1),
                    )?;
                    (2 * terms).max(PROBE_TERMS)
                }
                Err(error) => return Err(error),
            };
        }
    }

    /// Fails if a divisor is found to be 0, or if the search for its first term is to end.
    fn explain_vanishing(&mut self, error: Error, terms: i64, give_up: bool) -> Result<()> {
        let divisor = self
            .vanishing
            .take()
            .filter(|&id| self.graph[id].indices.is_empty() && terms > 2 * PROBE_TERMS);
        if divisor
            .is_some_and(|id| (terms <= 4 * PROBE_TERMS || give_up) && self.is_provably_zero(id))
        {
            return Err(Error {
                span: error.span,
                ..Error::undefined("division by zero: this divisor is identically 0")
                    .help("check the divisor: all its terms cancel")
            });
        }
        let what = if divisor.is_some() {
            "division by zero, as far as can be seen: the divisor"
        } else {
            "the leading term of a series is needed, and it"
        };
        let refusal =
            Error::undefined(format!("{what} vanishes in all {terms} terms that were tried"))
                .help("check whether this expression is identically 0");
        if give_up { Err(Error { span: error.span, ..refusal }) } else { Ok(()) }
    }

    /// Refuses a number of terms whose size, extrapolated from two short runs, is past the limit.
    fn estimate(&mut self, id: Id, indices: &[(Index, Rat)], terms: i64) -> Result<()> {
        self.check_order(terms - PROBE_TERMS)?;
        if terms < ESTIMATED_TERMS {
            return Ok(());
        }
        let mut bits = |terms: usize| {
            self.series(id, &mut Pass::new(self.budget(terms), indices))
                .map_or(0, |series| series.poly().bits()) as f64
        };
        let (short, long) = (bits(128).max(1.0), bits(256));
        let expected = 256.0 * terms as f64
            + long * (terms as f64 / 256.0).powf((long / short).log2().clamp(1.0, 2.0));
        self.budget(0).afford(expected / 2.0).map_err(|_| SeriesError::TooLarge.into())
    }
}
