//! A verdict and its grounds.

use genfun_expr::Expr;
use genfun_series::Truth;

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

/// The two sides where they differ. A side that certainly has no value there is `None`.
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
    /// Whether the sides are equal. The verdict follows from this alone.
    equal: Truth,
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
    /// The finding from the answer of a test for equality.
    pub(super) fn new(equal: Truth, reason: impl Into<String>) -> Finding {
        Finding {
            equal,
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

    /// No difference is found, and this stands in the way of a proof.
    pub(super) fn unproved(obstacle: &str) -> Finding {
        Finding::new(Truth::Unknown, format!("no proof: {obstacle}"))
    }

    /// The sides certainly differ at this place.
    pub(super) fn refuted(mismatch: Mismatch, reason: impl Into<String>) -> Finding {
        Finding { mismatch: Some(mismatch), ..Finding::new(Truth::No, reason) }
    }

    /// Takes a proof back, since it rests on something that is not shown.
    pub(super) fn doubt(&mut self, obstacle: &str) {
        if self.equal.is_yes() {
            let Finding { equal, reason, .. } = Finding::unproved(obstacle);
            (self.equal, self.reason) = (equal, reason);
        }
    }

    /// The verdict.
    pub fn verdict(&self) -> Verdict {
        match self.equal {
            Truth::Yes => Verdict::Proved,
            Truth::Unknown => Verdict::Agrees,
            Truth::No => Verdict::Refuted,
        }
    }
}
