//! Whether two expansions are equal up to a stated error term.

use super::{Expansion, MAX_DEPTH, Reach, SEARCH_DEPTH, Scale, Term};
use crate::Constant;
use genfun_expr::{Error, Result};
use genfun_series::Rat;

/// The orders of the first comparison.
const FIRST_DEPTH: usize = 4;
/// The most decimal places of a constant that is taken for a rounded one.
const MAX_PLACES: i64 = 100;

/// One side of a claim: what is known of its terms, and the `O(...)` that it states.
#[derive(Clone, Debug, Default)]
pub struct Side {
    terms: Expansion,
    bound: Option<Scale>,
}

impl From<Expansion> for Side {
    fn from(terms: Expansion) -> Side {
        Side { terms, bound: None }
    }
}

impl Side {
    /// `O(size)`, for a size with a plain [rate](Expansion::rate).
    pub fn big_o(size: &Expansion) -> Result<Side> {
        Ok(Side { terms: Expansion::default(), bound: Some(size.rate()?) })
    }

    /// The sum.
    pub fn add(&self, other: &Side) -> Result<Side> {
        let bound = Scale::larger(self.bound.clone(), other.bound.clone())?;
        Ok(Side { terms: self.terms.add(&other.terms)?, bound })
    }

    /// The stated bound times a factor. A mere upper bound on the factor would weaken the claim.
    fn bound_times(&self, factor: &Expansion) -> Result<Option<Scale>> {
        let Some(bound) = &self.bound else { return Ok(None) };
        let factor = factor.pruned();
        Ok(if factor.has_no_terms() { None } else { Some(bound.times(&factor.rate()?)) })
    }

    /// The product.
    pub fn mul(&self, other: &Side) -> Result<Side> {
        let mixed =
            Scale::larger(self.bound_times(&other.terms)?, other.bound_times(&self.terms)?)?;
        let both = self.bound.as_ref().zip(other.bound.as_ref()).map(|(a, b)| a.times(b));
        Ok(Side { terms: self.terms.mul(&other.terms)?, bound: Scale::larger(mixed, both)? })
    }
}

/// What a comparison finds.
#[derive(Debug)]
pub enum Comparison {
    /// Every term above the stated error is shown to be equal on both sides.
    Equal,
    /// Some coefficients are not shown to be equal, and agree to [`Comparison::DIGITS`].
    Close,
    /// A term above the stated error certainly differs.
    Different(Box<Difference>),
}

impl Comparison {
    /// The digits to which close coefficients agree at least.
    pub const DIGITS: usize = 50;
}

/// How two sides differ.
#[derive(Debug)]
pub struct Difference {
    /// The first term that certainly differs, with the coefficient 1.
    pub term: Expansion,
    /// Its coefficient on the left.
    pub left: Constant,
    /// Its coefficient on the right.
    pub right: Constant,
    /// The left side up to the stated error.
    pub corrected: Expansion,
    /// The left side less the right one, up to the stated error.
    pub difference: Expansion,
}

impl Difference {
    /// Whether the right coefficient is a decimal of at least two places, to which an irrational
    /// left one rounds.
    pub fn is_rounding(&self) -> bool {
        let (None, Some(stated)) = (self.left.as_rational(), self.right.as_rational()) else {
            return false;
        };
        let in_units = |value: &Rat, places: i64| value * Rat::from(10).pow(places);
        let places = (0..=MAX_PLACES).find(|&places| in_units(&stated, places).is_integer());
        let Some(places @ 2..) = places else { return false };
        let gap = (&self.left - &self.right).scale(&in_units(&2.into(), places));
        (&gap * &gap - Constant::from(1)).sign().is_some_and(|sign| sign.is_lt())
    }
}

/// The error term of the claim. What the left side leaves open, the right one must allow.
fn stated_bound(left: &Side, right: &Side) -> Result<Option<Scale>> {
    match (&left.bound, &right.bound) {
        (Some(_), None) => Err(Error::unsupported("there is an error term on the left only")
            .help("put O(...) on the right")),
        (Some(own), Some(allowed)) if own.cmp_growth(allowed)?.is_gt() => {
            Err(Error::unsupported("the error term on the left is larger than that on the right"))
        }
        (_, bound) => Ok(bound.clone()),
    }
}

fn incomparable() -> Error {
    Error::undecided("the two expansions cannot be compared up to the error term")
}

/// The comparison at one depth, or `None` if the known terms agree and do not reach the bound.
fn compare_terms(
    [left, right, whole]: [&Expansion; 3],
    bound: Option<&Scale>,
    is_short: bool,
) -> Result<Option<Comparison>> {
    let cut = |side: &Expansion| bound.map_or_else(|| Ok(side.clone()), |bound| side.cut(bound));
    let difference = cut(whole)?.pruned();
    // The terms are independent, so one that is not 0 decides, whatever those before it are.
    let certain = difference.terms.iter().find(|term| term.coefficient.zero_test().is_no());
    if let Some(Term { scale, wave, .. }) = certain {
        return Ok(Some(Comparison::Different(Box::new(Difference {
            term: Expansion::term(scale.clone(), wave.clone(), 1.into()),
            left: left.coefficient(scale, wave)?,
            right: right.coefficient(scale, wave)?,
            corrected: cut(left)?.pruned(),
            difference,
        }))));
    }
    if is_short {
        return Ok(None);
    }
    for Term { scale, wave, coefficient } in &difference.terms {
        if !coefficient.is_negligible(&left.coefficient(scale, wave)?, Comparison::DIGITS) {
            return Err(incomparable());
        }
    }
    Ok(Some(if difference.terms.is_empty() { Comparison::Equal } else { Comparison::Close }))
}

/// Calls `expand` for the two sides of a claim, ever deeper, until they can be compared.
pub fn compare(mut expand: impl FnMut(&Reach) -> Result<[Side; 2]>) -> Result<Comparison> {
    let (mut depth, mut floor) = (FIRST_DEPTH, None);
    loop {
        let [left, right] = match expand(&Reach { depth, floor: floor.as_ref(), digits: None }) {
            Err(error) if error.needs_precision() && depth < SEARCH_DEPTH => {
                depth *= 2;
                continue;
            }
            sides => sides?,
        };
        let bound = stated_bound(&left, &right)?;
        if floor.is_none() && bound.is_some() {
            floor = bound;
            continue;
        }
        let whole = left.terms.sub(&right.terms)?;
        let (is_short, missing) = match (whole.error(), &bound) {
            (Some(error), Some(bound)) if error.cmp_growth(bound)?.is_gt() => {
                (true, error.orders_to(bound)?)
            }
            (error, bound) => (error.is_some() && bound.is_none(), 0),
        };
        if missing > 0 && depth + missing <= MAX_DEPTH {
            depth += missing;
            continue;
        }
        match compare_terms([&left.terms, &right.terms, &whole], bound.as_ref(), is_short)? {
            Some(comparison) => return Ok(comparison),
            None if depth < SEARCH_DEPTH => depth *= 2,
            None => return Err(incomparable()),
        }
    }
}
