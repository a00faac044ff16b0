//! Claims between series.

use super::{DEFAULT_COMPARISON, Finding, Mismatch, Verdict};
use crate::Engine;
use genfun_expr::{Equation, Expr, Result};
use genfun_polylog::Form;

/// The precision of the first comparison.
const FIRST_PRECISION: i64 = 32;

impl Engine<'_> {
    pub(super) fn check_series(&mut self, claim: &Equation, order: Option<i64>) -> Result<Finding> {
        let (id, has_error_term) = (claim.difference, self.graph[claim.difference].has_error_term);
        let mut series = self.expand_known(id, &[], FIRST_PRECISION)?;
        if !series.looks_zero() {
            return self.refute_series(claim, series.valuation());
        }
        let obstacle = match self.first_power(id) {
            Ok(Some(power)) => return self.refute_series(claim, power),
            Ok(None) if self.checked::<Form>(id).is_ok() => {
                return Ok(Finding::new(Verdict::Proved, "equal normal forms"));
            }
            Ok(None) => {
                return Ok(Finding::new(
                    Verdict::Proved,
                    "the difference solves a linear differential equation that forces it to be 0",
                ));
            }
            Err(error) if error.is_interruption() => "it is too large to decide".into(),
            Err(error) => error.message,
        };
        let (end, before) = (order.unwrap_or(DEFAULT_COMPARISON.0) + 1, self.meter.work());
        let mut precision = FIRST_PRECISION;
        while series.looks_zero()
            && series.precision() >= precision
            && precision < end
            && (order.is_some() || self.meter.work() - before < DEFAULT_COMPARISON.1)
        {
            precision = if 3 * precision < end { 2 * precision } else { end };
            series = self.expand_known(id, &[], precision)?;
        }
        match series.looks_zero() {
            false => self.refute_series(claim, series.valuation()),
            true if series.is_zero() => Ok(Finding::new(Verdict::Proved, "equal polynomials")),
            true if has_error_term && series.precision() < precision => {
                Ok(Finding::new(Verdict::Proved, "equal coefficients below the error term"))
            }
            true => Ok(Finding {
                compared_to: Some(precision.min(end) - 1),
                ..Finding::new(Verdict::Agrees, format!("no proof: {obstacle}"))
            }),
        }
    }

    fn refute_series(&mut self, claim: &Equation, power: i64) -> Result<Finding> {
        let [left, right] = [claim.left, claim.right]
            .map(|side| self.coefficient(side, power).map(Expr::number).map(Some));
        let mismatch = Some(Mismatch { at: Some(power), term: None, left: left?, right: right? });
        let (difference, corrected) =
            (self.closed_form(claim.difference).ok(), self.closed_form(claim.left).ok());
        Ok(Finding {
            mismatch,
            difference,
            corrected,
            ..Finding::new(Verdict::Refuted, "different coefficients")
        })
    }
}
