//! Signs and zero tests. Only an interval shows a difference, and only an identity an equality.

use super::Constant;
use crate::numeric::precision_for;
use genfun_expr::{Error, Result};
use genfun_series::Truth;
use std::cmp::Ordering;

/// The precision at which a sign is sought first.
pub(super) const FIRST_PRECISION: u64 = 128;
/// The last precision for constants with a costly atom, such as `zeta(3)`.
const COSTLY_PRECISION: u64 = 2048;
/// The last precision for other constants, if their rational numbers are short.
const USUAL_PRECISION: u64 = 8192;
/// The last precision for long rational numbers, with roots of integers only and with other atoms.
const LONG_PRECISIONS: [u64; 2] = [1 << 19, 1 << 15];

impl Constant {
    pub(super) fn is_costly(&self) -> bool {
        self.factors().any(|(atom, _)| atom.is_costly())
    }

    /// The bits of the longest rational number in it.
    pub(super) fn height(&self) -> u64 {
        let coefficients = self.terms().map(|(_, c)| c.bits());
        let inner = self.factors().map(|(atom, exponent)| {
            atom.arguments().iter().map(Constant::height).fold(exponent.bits(), u64::max)
        });
        coefficients.chain(inner).max().unwrap_or(0)
    }

    /// The rising precisions that are worth trying. Long numbers can cancel further.
    pub(super) fn precisions(&self) -> impl Iterator<Item = u64> + use<> {
        let last = if self.is_costly() {
            COSTLY_PRECISION
        } else {
            let most = LONG_PRECISIONS[usize::from(!self.is_sum_of_roots())];
            (2 * self.height() + FIRST_PRECISION).clamp(USUAL_PRECISION, most)
        };
        std::iter::successors(Some(FIRST_PRECISION), move |&prec| (prec < last).then_some(4 * prec))
    }

    /// The sign, or `None` if the constant is neither told from 0 nor shown to be 0.
    pub fn sign(&self) -> Option<Ordering> {
        if self.has_no_terms() {
            return Some(Ordering::Equal);
        }
        if let Some((_, c)) = self.as_product() {
            return Some(c.num().signum().cmp(&0));
        }
        let first = self.ball(FIRST_PRECISION).sign();
        first
            .or_else(|| self.vanishes_by_identities().then_some(Ordering::Equal))
            .or_else(|| self.precisions().skip(1).find_map(|prec| self.ball(prec).sign()))
    }

    /// Whether the value is 0.
    ///
    /// ```
    /// use genfun_analytic::Constant;
    /// use genfun_series::{Rat, Truth};
    ///
    /// let (cos, sin) = Constant::from(1).cos_sin();
    /// let hidden = &cos * &cos + &sin * &sin - Constant::from(1);
    /// assert_eq!(hidden.zero_test(), Truth::Yes);
    /// assert_eq!((hidden + Constant::from(Rat::from(10).pow(-400))).zero_test(), Truth::No);
    /// ```
    pub fn zero_test(&self) -> Truth {
        self.sign().map_or(Truth::Unknown, |sign| sign.is_eq().into())
    }

    /// Whether it lies this many digits below `reference`, or below 1 if that may be 0.
    pub(crate) fn is_negligible(&self, reference: &Constant, digits: usize) -> bool {
        let size = reference.estimate().filter(|size| size.0 != 0.0).map_or(0.0, |size| size.1);
        let limit = (size - digits as f64 - 1.0) * std::f64::consts::LOG2_10;
        let mut precisions = self.precisions().chain([precision_for(digits)]);
        precisions.any(|prec| self.ball(prec).magnitude() < limit)
    }

    /// The sign, or the error that `what` cannot be told from 0.
    pub(crate) fn certain_sign(&self, what: &str) -> Result<Ordering> {
        self.sign().ok_or_else(|| Error::undecided(format!("{what} cannot be told from 0")))
    }
}
