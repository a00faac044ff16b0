//! Verdicts, and their grounds.

use crate::{Assumption, Expression};
use std::fmt;

/// What is found about a claim. It displays as `proved`, `agrees` or `refuted`.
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

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Verdict::Proved => "proved",
            Verdict::Agrees => "agrees",
            Verdict::Refuted => "refuted",
        })
    }
}

/// A claim that has been checked.
#[derive(Clone, Debug)]
pub struct Claim {
    pub(crate) label: String,
    pub(crate) verdict: Verdict,
    pub(crate) reason: String,
    pub(crate) variable: Option<String>,
    pub(crate) parameters: Vec<String>,
    pub(crate) assumptions: Vec<Assumption>,
    pub(crate) warnings: Vec<String>,
    pub(crate) valid_from: Option<i64>,
    pub(crate) compared_to: Option<i64>,
    pub(crate) mismatch: Option<Mismatch>,
    pub(crate) difference: Option<Expression>,
    pub(crate) difference_from: Option<i64>,
    pub(crate) corrected: Option<Expression>,
    pub(crate) corrected_from: Option<i64>,
}

impl Claim {
    /// Its label, or its text if it has none.
    ///
    /// ```
    /// let claims = genfun::Program::parse("claim \"(2.1)\": z = z")?.check()?;
    /// assert_eq!(claims[0].label(), "(2.1)");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn label(&self) -> &str {
        &self.label
    }

    /// The verdict.
    ///
    /// ```
    /// let claims = genfun::Program::parse("1/(1-z) = 1 + z")?.check()?;
    /// assert_eq!(claims[0].verdict(), genfun::Verdict::Refuted);
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }

    /// How the verdict was reached. The wording may change between releases.
    ///
    /// ```
    /// let claims = genfun::Program::parse("1 + 1 = 2")?.check()?;
    /// assert!(claims[0].reason().contains("equal"));
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn reason(&self) -> &str {
        &self.reason
    }

    /// The variable, if the claim is about series. Its positions are then powers, and otherwise
    /// values of n.
    ///
    /// ```
    /// let claims = genfun::Program::parse("sin(-x) = -sin(x); 2n = n + n")?.check()?;
    /// assert_eq!((claims[0].variable(), claims[1].variable()), (Some("x"), None));
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn variable(&self) -> Option<&str> {
        self.variable.as_deref()
    }

    /// The parameters of the input, as it is read for its claims.
    ///
    /// ```
    /// let claims = genfun::Program::parse("claim: (a+b)^2 = a^2 + 2 a b + b^2")?.check()?;
    /// assert_eq!(claims[0].parameters(), ["a", "b"]);
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn parameters(&self) -> &[String] {
        &self.parameters
    }

    /// The conditions on the parameters that the verdict and the corrections rest on.
    ///
    /// ```
    /// let claims = genfun::Program::parse("claim: (a^2 - 1)/(a - 1) = a + 1")?.check()?;
    /// assert_eq!(claims[0].assumptions()[0].to_string(), "a-1 != 0");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn assumptions(&self) -> &[Assumption] {
        &self.assumptions
    }

    /// Those [warnings](crate::Program::warnings) that stand in the claim or in a definition that it
    /// uses. The verdict is on the claim as it is read.
    ///
    /// ```
    /// let claims = genfun::Program::parse("1 + 1 = 2 (4.1); 2 + 2 = 4")?.check()?;
    /// assert!(claims[0].warnings()[0].contains("equation number"));
    /// assert!(claims[1].warnings().is_empty());
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The least n from which an exact claim in n holds, or agrees.
    ///
    /// ```
    /// let claims = genfun::Program::parse("claim: H(n) = H(n-1) + 1/n")?.check()?;
    /// assert_eq!(claims[0].valid_from(), Some(1));
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn valid_from(&self) -> Option<i64> {
        self.valid_from
    }

    /// The last power or n that was compared, if the verdict rests on a comparison.
    ///
    /// ```
    /// let claims = genfun::Program::parse("sin(2z) = 2 sin(z) cos(z)")?.check()?;
    /// assert_eq!(claims[0].compared_to(), None);
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn compared_to(&self) -> Option<i64> {
        self.compared_to
    }

    /// The first power or n at which the sides differ.
    ///
    /// ```
    /// let claims = genfun::Program::parse("1/(1-z) = 1 + z")?.check()?;
    /// assert_eq!(claims[0].first_mismatch(), Some(2));
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn first_mismatch(&self) -> Option<i64> {
        self.mismatch.as_ref()?.at
    }

    /// The two sides where they first differ.
    ///
    /// ```
    /// let claims = genfun::Program::parse("1 + 1 = 2; 1 + 1 = 3")?.check()?;
    /// assert!(claims[0].mismatch().is_none() && claims[1].mismatch().is_some());
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn mismatch(&self) -> Option<&Mismatch> {
        self.mismatch.as_ref()
    }

    /// Left minus right, if that is not 0 and has a closed form.
    ///
    /// ```
    /// let claims = genfun::Program::parse("sum(k, k, 1, n) = n^2/2")?.check()?;
    /// assert_eq!(claims[0].difference().unwrap().to_string(), "1/2*n");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn difference(&self) -> Option<&Expression> {
        self.difference.as_ref()
    }

    /// In an exact claim in n, the least n from which [`Claim::difference`] holds.
    ///
    /// ```
    /// let claims = genfun::Program::parse("sum(k, k, 1, n) = n^2/2")?.check()?;
    /// assert_eq!(claims[0].difference_from().unwrap_or(0), 0);
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn difference_from(&self) -> Option<i64> {
        self.difference_from
    }

    /// A right side that makes a refuted claim true, if one has a closed form.
    ///
    /// ```
    /// let claims = genfun::Program::parse("log((1+z)/(1-z)) = artanh(z)")?.check()?;
    /// assert_eq!(claims[0].corrected().unwrap().to_string(), "2*artanh(z)");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn corrected(&self) -> Option<&Expression> {
        self.corrected.as_ref()
    }

    /// In an exact claim in n, the least n from which [`Claim::corrected`] holds.
    ///
    /// ```
    /// let claims = genfun::Program::parse("sum(k, k, 1, n) = n^2/2")?.check()?;
    /// assert_eq!(claims[0].corrected_from().unwrap_or(0), 0);
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn corrected_from(&self) -> Option<i64> {
        self.corrected_from
    }
}

/// The two sides of a claim where they differ: at [`Claim::first_mismatch`], in a
/// [term](Mismatch::term) of an expansion, or else as two numbers.
#[derive(Clone, Debug)]
pub struct Mismatch {
    pub(crate) at: Option<i64>,
    pub(crate) term: Option<Expression>,
    pub(crate) left: Option<Expression>,
    pub(crate) right: Option<Expression>,
    pub(crate) is_rounding: bool,
}

impl Mismatch {
    /// In an asymptotic claim, the largest term whose coefficients differ.
    ///
    /// ```
    /// let claims = genfun::Program::parse("H(n) = 2 log(n) + O(1)")?.check()?;
    /// let mismatch = claims[0].mismatch().unwrap();
    /// assert_eq!(mismatch.term().unwrap().to_string(), "log(n)");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn term(&self) -> Option<&Expression> {
        self.term.as_ref()
    }

    /// The value or the coefficient on the left, unless that side is undefined there.
    ///
    /// ```
    /// let claims = genfun::Program::parse("1/(1-z) = 1 + z")?.check()?;
    /// let mismatch = claims[0].mismatch().unwrap();
    /// assert_eq!(mismatch.left().unwrap().to_string(), "1");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn left(&self) -> Option<&Expression> {
        self.left.as_ref()
    }

    /// The value or the coefficient on the right, unless that side is undefined there.
    ///
    /// ```
    /// let claims = genfun::Program::parse("1/(1-z) = 1 + z")?.check()?;
    /// let mismatch = claims[0].mismatch().unwrap();
    /// assert_eq!(mismatch.right().unwrap().to_string(), "0");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn right(&self) -> Option<&Expression> {
        self.right.as_ref()
    }

    /// Whether the number on the right is a correct rounding of the true one. A decimal in a claim
    /// is read as exact, so the claim is false all the same.
    ///
    /// ```
    /// let claims = genfun::Program::parse("H(n) = log(n) + 0.5772 + O(1/n)")?.check()?;
    /// assert!(claims[0].mismatch().unwrap().is_rounding());
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn is_rounding(&self) -> bool {
        self.is_rounding
    }
}
