//! Series in rational powers of z, for z just above 0.
//!
//! A coefficient is any expression. It may hold `log(z)`, and powers such as `z^a` whose exponent
//! is not rational, so one type serves for Laurent, Puiseux and logarithmic series.

mod calculus;
mod compose;
mod families;
mod functions;
mod precision;
mod product;
#[cfg(test)]
mod tests;
mod window;

pub use calculus::solve_euler;
pub use precision::with_enough_terms;
pub use window::{Replay, Window};

use crate::{Symbol, Symbolic};
use families::Families;
use genfun_algebra::Field;
use genfun_expr::{Cause, Error, Result};
use genfun_series::{Rat, Series, SeriesError};
use itertools::Itertools;
use std::sync::Arc;

/// A power of z and its coefficient.
pub type Term = (Rat, Symbolic);

/// All terms whose power is below a precision. Operations lower the precision as far as they must,
/// so every term that is kept is right.
///
/// ```
/// use genfun_series::{Meter, Rat};
/// use genfun_symbolic::{Puiseux, Window};
///
/// let meter = Meter::default();
/// let base = Puiseux::constant(2.into()).add(&Puiseux::variable());
/// let root = base.power(&Rat::new(1, 2).into(), Window::new(3, &meter))?;
/// assert_eq!(root.coeff(&2.into()).to_string(), "-1/32*sqrt(2)");
/// # Ok::<(), genfun_expr::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Puiseux {
    /// In rising powers. No coefficient is written as 0.
    terms: Arc<[Term]>,
    /// The least power that is not known, unless there are no other terms.
    precision: Option<Rat>,
    /// The factors such as `z^a`, or 1, that the terms which are not known may have.
    tail: Families,
}

/// The lower of two precisions.
pub(crate) fn lower(a: Option<Rat>, b: Option<Rat>) -> Option<Rat> {
    a.into_iter().chain(b).min()
}

/// The error for a function that has no such series.
pub(crate) fn no_series(reason: &str) -> Error {
    Error::new(Cause::NoSeries, format!("no series at 0: {reason}"))
        .help("genfun expands at 0, in rational powers of the variable and its logarithm")
}

impl From<&Series> for Puiseux {
    fn from(series: &Series) -> Puiseux {
        let power = |k: usize| Rat::from(series.valuation() + k as i64);
        let terms = series.poly().terms().map(|(k, c)| (power(k), c.into()));
        Puiseux::new(terms, (!series.is_exact()).then(|| series.precision().into()))
    }
}

impl Puiseux {
    /// The sum of terms in any order, of which those below the precision are kept.
    pub fn new(terms: impl IntoIterator<Item = Term>, precision: Option<Rat>) -> Puiseux {
        let terms = terms.into_iter().collect_vec();
        let tail = if precision.is_some() { Families::of(&terms) } else { Families::default() };
        let kept = terms.into_iter().filter(|term| precision.as_ref().is_none_or(|p| term.0 < *p));
        let sorted = kept.sorted_by(|a, b| a.0.cmp(&b.0)).collect_vec();
        let sum = |like: &[Term]| (like[0].0.clone(), like.iter().map(|term| term.1.clone()).sum());
        let merged = sorted.chunk_by(|a, b| a.0 == b.0).map(sum);
        Puiseux { terms: merged.filter(|term: &Term| !term.1.is_zero()).collect(), precision, tail }
    }

    /// One term.
    pub fn monomial(coefficient: Symbolic, power: Rat) -> Puiseux {
        Puiseux::new([(power, coefficient)], None)
    }

    /// A constant.
    pub fn constant(value: Symbolic) -> Puiseux {
        Puiseux::monomial(value, Rat::zero())
    }

    /// A rational number.
    pub fn number(value: impl Into<Rat>) -> Puiseux {
        Puiseux::constant(value.into().into())
    }

    /// The variable.
    pub fn variable() -> Puiseux {
        Puiseux::monomial(1.into(), Rat::one())
    }

    /// `O(z^precision)`.
    pub fn unknown(precision: Rat) -> Puiseux {
        Puiseux::new([], Some(precision))
    }

    /// The known terms, in rising powers. A coefficient may be a 0 that is not written as one.
    pub fn terms(&self) -> &[Term] {
        &self.terms
    }

    /// The least power that is not known, unless all are.
    pub fn precision(&self) -> Option<&Rat> {
        self.precision.as_ref()
    }

    /// Whether all powers below this one are known.
    pub fn reaches(&self, precision: &Rat) -> bool {
        self.precision().is_none_or(|own| own >= precision)
    }

    /// Whether the coefficient of this power is known.
    pub fn knows(&self, power: &Rat) -> bool {
        self.precision().is_none_or(|own| own > power)
    }

    /// No term has a lower power than this. It is `None` for an exact 0.
    pub fn order(&self) -> Option<&Rat> {
        self.terms.first().map(|term| &term.0).or(self.precision())
    }

    /// The coefficient of a power that is known.
    pub fn coeff(&self, power: &Rat) -> Symbolic {
        let found = self.terms.binary_search_by(|term| term.0.cmp(power));
        found.map(|at| self.terms[at].1.clone()).unwrap_or_default()
    }

    /// The value, if the series is exactly a constant.
    pub fn as_constant(&self) -> Option<Symbolic> {
        let is_constant = |term: &Term| term.0.is_zero() && !term.1.has(&Symbol::Variable);
        (self.precision.is_none() && self.terms.iter().all(is_constant))
            .then(|| self.coeff(&Rat::zero()))
    }

    /// About how many bits it takes.
    pub fn bits(&self) -> u64 {
        self.terms.iter().map(|term| term.1.bits()).sum()
    }

    /// The terms below a power.
    pub fn truncate(&self, precision: &Rat) -> Puiseux {
        self.cut(Some(precision.clone()))
    }

    pub(crate) fn cut(&self, precision: Option<Rat>) -> Puiseux {
        Puiseux::new(self.terms.iter().cloned(), lower(self.precision.clone(), precision))
            .ending_like(self)
    }

    /// The known terms as an exact sum.
    pub fn known_part(&self) -> Puiseux {
        Puiseux { terms: self.terms.clone(), ..Puiseux::default() }
    }

    /// The known terms as an expression.
    pub fn to_sum(&self) -> Result<Symbolic> {
        self.terms.iter().map(|(power, c)| Ok(c * z().pow(power)?)).sum()
    }

    /// The same powers with other coefficients.
    pub fn map(&self, mut f: impl FnMut(&Symbolic) -> Result<Symbolic>) -> Result<Puiseux> {
        let terms = self.terms.iter().map(|(power, c)| Ok((power.clone(), f(c)?)));
        Ok(Puiseux::new(terms.collect::<Result<Vec<_>>>()?, self.precision.clone())
            .ending_like(self))
    }

    /// The sum.
    pub fn add(&self, other: &Puiseux) -> Puiseux {
        let terms = self.terms.iter().chain(other.terms.iter()).cloned();
        Puiseux::new(terms, lower(self.precision.clone(), other.precision.clone()))
            .ending_like(self)
            .ending_like(other)
    }

    /// The difference.
    pub fn sub(&self, other: &Puiseux) -> Puiseux {
        self.add(&other.scale(&(-1).into()))
    }

    /// The product with a coefficient.
    pub fn scale(&self, factor: &Symbolic) -> Puiseux {
        let terms = self.terms.iter().map(|(power, c)| match factor.as_rational() {
            Some(factor) => (power.clone(), c.scale(&factor)),
            None => (power.clone(), c * factor),
        });
        let product = Puiseux::new(terms, self.precision.clone().filter(|_| !factor.is_zero()));
        product.with_tail(self.tail.times(&Families::of(&[(Rat::zero(), factor.clone())])))
    }

    /// The product with a power of z.
    pub fn shift(&self, places: &Rat) -> Puiseux {
        let terms = self.terms.iter().map(|(power, c)| (power + places, c.clone())).collect();
        Puiseux {
            terms,
            precision: self.precision().map(|precision| precision + places),
            tail: self.tail.clone(),
        }
    }

    /// The same series, which starts with a coefficient that is certainly not 0 if it has one.
    pub fn trimmed(&self) -> Result<Puiseux> {
        let mut terms = &self.terms[..];
        while let Some((first, rest)) = terms.split_first()
            && first.1.decide_zero().map_err(|_| undecided_start())?
        {
            terms = rest;
        }
        Ok(Puiseux { terms: terms.into(), ..self.clone() })
    }

    /// The first term, which is certainly not 0.
    pub fn leading(&self) -> Result<Term> {
        match (self.trimmed()?.terms.first(), &self.precision) {
            (Some(term), _) => Ok(term.clone()),
            (None, Some(_)) => Err(SeriesError::Precision.into()),
            (None, None) => Err(SeriesError::DivisionByZero.into()),
        }
    }

    /// The term with the power 0 and the higher ones, or `None` if there is a negative power.
    pub fn centred(&self) -> Result<Option<(Symbolic, Puiseux)>> {
        let zero = Rat::zero();
        if !self.truncate(&zero).trimmed()?.terms.is_empty() {
            return Ok(None);
        } else if !self.knows(&zero) {
            return Err(SeriesError::Precision.into());
        }
        let higher = self.terms.iter().filter(|term| term.0.is_positive()).cloned();
        Ok(Some((
            self.coeff(&zero),
            Puiseux::new(higher, self.precision.clone()).ending_like(self),
        )))
    }

    /// Whether a coefficient has z or its logarithm in it.
    pub fn has_logarithm(&self) -> bool {
        self.terms.iter().any(|term| term.1.has(&Symbol::Variable))
    }
}

/// The variable, as it stands in a coefficient.
pub(crate) fn z() -> Symbolic {
    Symbolic::symbol(&Symbol::Variable)
}

fn undecided_start() -> Error {
    Error::undecided("the first coefficient of a series cannot be told from 0")
}
