//! Verdicts.

use crate::Expression;
use genfun_solver::Finding;

/// What is found about a claim.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Verdict {
    /// A decision procedure shows that it holds for all n, from [`Claim::valid_from`] on.
    Proved,
    /// No difference is found up to [`Claim::compared_to`], and there is no proof.
    Agrees,
    /// It is false.
    Refuted,
}

/// A claim that has been checked.
#[derive(Clone, Debug)]
pub struct Claim {
    label: String,
    verdict: Verdict,
    valid_from: Option<i64>,
    compared_to: Option<i64>,
    first_mismatch: Option<i64>,
    difference: Option<Expression>,
}

impl Claim {
    pub(crate) fn new(label: &str, finding: Finding) -> Claim {
        let verdict = match finding.verdict {
            genfun_solver::Verdict::Proved => Verdict::Proved,
            genfun_solver::Verdict::Agrees => Verdict::Agrees,
            genfun_solver::Verdict::Refuted => Verdict::Refuted,
        };
        let (first_mismatch, difference) = (
            finding.mismatch.and_then(|mismatch| mismatch.at),
            finding.difference.as_ref().map(Expression::new),
        );
        Claim {
            label: label.into(),
            verdict,
            valid_from: finding.valid_from,
            compared_to: finding.compared_to,
            first_mismatch,
            difference,
        }
    }

    /// Its label, or its text if it has none.
    pub fn label(&self) -> &str {
        &self.label
    }

    /// The verdict.
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }

    /// The least n from which an exact claim in n holds, or agrees.
    pub fn valid_from(&self) -> Option<i64> {
        self.valid_from
    }

    /// The last power or n that was compared, if the verdict rests on a comparison.
    pub fn compared_to(&self) -> Option<i64> {
        self.compared_to
    }

    /// The first power or n at which the sides differ.
    pub fn first_mismatch(&self) -> Option<i64> {
        self.first_mismatch
    }

    /// Left minus right, if that is not 0 and has a closed form.
    pub fn difference(&self) -> Option<&Expression> {
        self.difference.as_ref()
    }
}
