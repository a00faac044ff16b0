//! Verdicts on claims.

mod asymptotic;
mod sequence;
mod series;

use crate::Engine;
use genfun_expr::{Cause, Equation, Error, Expr, Result};

/// What is found about a claim.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// A decision procedure shows that it holds.
    Proved,
    /// No difference is found, and there is no proof.
    Agrees,
    /// It is false.
    Refuted,
}

/// The two sides where they differ. A side that is undefined there is `None`.
#[derive(Clone, Debug)]
pub struct Mismatch {
    /// The power, or the value of n, if the claim has one.
    pub at: Option<i64>,
    /// The term of an expansion whose coefficients differ.
    pub term: Option<Expr>,
    /// The value on the left.
    pub left: Option<Expr>,
    /// The value on the right.
    pub right: Option<Expr>,
}

/// A verdict and its grounds.
#[derive(Clone, Debug)]
pub struct Finding {
    /// The verdict.
    pub verdict: Verdict,
    /// How it was reached.
    pub reason: String,
    /// Whether the claim is about series, so that positions are powers.
    pub is_series: bool,
    /// The least n from which a claim in n holds, or agrees.
    pub valid_from: Option<i64>,
    /// How far the sides were compared, if the verdict rests on that.
    pub compared_to: Option<i64>,
    /// The first place where the sides differ.
    pub mismatch: Option<Mismatch>,
    /// Left minus right.
    pub difference: Option<Expr>,
    /// A right side that makes the claim true.
    pub corrected: Option<Expr>,
    /// In a claim in n, the least n from which the difference has that form.
    pub difference_from: Option<i64>,
    /// In a claim in n, the least n from which the corrected side holds.
    pub corrected_from: Option<i64>,
    /// Whether the first wrong number is a correct rounding of the true one.
    pub is_rounding: bool,
}

impl Finding {
    fn new(verdict: Verdict, reason: impl Into<String>) -> Finding {
        Finding {
            verdict,
            reason: reason.into(),
            is_series: false,
            valid_from: None,
            compared_to: None,
            mismatch: None,
            difference: None,
            corrected: None,
            difference_from: None,
            corrected_from: None,
            is_rounding: false,
        }
    }
}

/// How far claims without a proof are compared by default, and the bits that may be computed for it.
const DEFAULT_COMPARISON: (i64, u64) = (1000, 1 << 28);

impl Engine<'_> {
    /// The verdict on a claim. Without a proof, its sides are compared up to `order`.
    pub fn check(&mut self, claim: &Equation, order: Option<i64>) -> Result<Finding> {
        self.meter.with_allowance(crate::Meter::FULL_ALLOWANCE, || self.judge(claim, order))
    }

    fn judge(&mut self, claim: &Equation, order: Option<i64>) -> Result<Finding> {
        self.check_order(order.unwrap_or(0))?;
        let node = &self.graph[claim.difference];
        let finding = match (node.is_series, node.indices.is_empty()) {
            (true, true) if claim.from.is_none() => self
                .check_series(claim, order)
                .map(|finding| Finding { is_series: true, ..finding }),
            (true, _) => Err(Error::unsupported(format!(
                "this claim has both {} and n",
                self.program.variable
            ))
            .help("compare coefficients, as in coeff(F, n) = ... for n >= 0")),
            _ if node.has_error_term => self.check_asymptotic(claim),
            (false, false) => self.check_sequence(claim, order),
            (false, true) => match self.check_numbers(claim) {
                Err(error) if error.cause == Cause::Irrational => {
                    self.check_asymptotic(claim).map_err(|_| error)
                }
                finding => finding,
            },
        };
        finding.map_err(|error| error.at(claim.span))
    }

    fn check_numbers(&mut self, claim: &Equation) -> Result<Finding> {
        let (left, right) = (self.value(claim.left, &[])?, self.value(claim.right, &[])?);
        if left == right {
            return Ok(Finding::new(Verdict::Proved, "equal numbers"));
        }
        let difference = Some(Expr::number(&left - &right));
        let mismatch = Some(Mismatch {
            at: None,
            term: None,
            left: Some(Expr::number(left)),
            right: Some(Expr::number(right)),
        });
        Ok(Finding { mismatch, difference, ..Finding::new(Verdict::Refuted, "different numbers") })
    }
}
