//! Asymptotic expansions in n, with an error term.

mod comparison;
mod cutting;
mod evaluate;
mod functions;
mod print;
mod scale;

pub use comparison::{Comparison, Difference, Side, compare};
pub use cutting::{Truncation, truncate};
pub use scale::{Scale, Wave};

use crate::Constant;
use genfun_expr::{Error, Result};
use genfun_series::Rat;
use std::cmp::Ordering;
use std::ops::Range;

/// The most pairs of terms in one product.
const MAX_PAIRS: usize = 300_000;
/// The most orders of 1/n in an expansion.
const MAX_DEPTH: usize = 128;
/// The depth up to which it is doubled in search of a term that does not cancel.
const SEARCH_DEPTH: usize = MAX_DEPTH / 4;

/// How far an expansion goes.
pub struct Reach<'a> {
    /// The number of orders of 1/n, where there is no end to them.
    pub depth: usize,
    /// Singularities whose terms are exponentially below this are left to the error term.
    pub floor: Option<&'a Scale>,
    /// The digits that will be asked of constants. Any others can be had later, at a cost.
    pub digits: Option<usize>,
}

fn out_of_reach(what: &str) -> Error {
    Error::unsupported(format!("{what} has no expansion in powers of n, log(n) and exponentials"))
}

#[derive(Clone, Debug)]
struct Term {
    scale: Scale,
    wave: Wave,
    coefficient: Constant,
}

/// A sum of terms, the fastest growing first, of which each grows faster than the error.
///
/// Any two terms are certainly different functions of n, and terms of one rate write it alike. An
/// operation that cannot keep this fails as undecided. A coefficient may be 0 without being
/// written so.
#[derive(Clone, Debug, Default)]
pub struct Expansion {
    terms: Vec<Term>,
    error: Option<Scale>,
}

impl From<Constant> for Expansion {
    fn from(value: Constant) -> Expansion {
        Expansion::term(Scale::one(), Wave::One, value)
    }
}

impl Expansion {
    /// One term.
    pub fn term(scale: Scale, wave: Wave, coefficient: Constant) -> Expansion {
        let term = (!coefficient.has_no_terms()).then_some(Term { scale, wave, coefficient });
        Expansion { terms: term.into_iter().collect(), error: None }
    }

    /// The index itself.
    pub fn n() -> Expansion {
        Expansion::term(Scale::power(1, 0), Wave::One, 1.into())
    }

    /// `O(scale)`.
    pub fn bounded_by(scale: Scale) -> Expansion {
        Expansion { terms: Vec::new(), error: Some(scale) }
    }

    /// The places of the terms that grow like `scale`, which are none if it lies between two.
    fn places(&self, scale: &Scale) -> Result<Range<usize>> {
        let (mut low, mut high) = (0, self.terms.len());
        while low < high {
            let middle = low.midpoint(high);
            let found = &self.terms[middle].scale;
            match found.cmp_growth(scale)? {
                Ordering::Greater => low = middle + 1,
                Ordering::Less => high = middle,
                Ordering::Equal => {
                    let is_alike = |term: &&Term| term.scale == *found;
                    let before = self.terms[..middle].iter().rev().take_while(is_alike).count();
                    let after = self.terms[middle..].iter().take_while(is_alike).count();
                    return Ok(middle - before..middle + after);
                }
            }
        }
        Ok(low..low)
    }

    /// The place, among some of one scale, of the term with this wave.
    fn find(&self, places: Range<usize>, wave: &Wave) -> Result<Option<usize>> {
        if let Some(at) = places.clone().find(|&at| self.terms[at].wave == *wave) {
            return Ok(Some(at));
        }
        for at in places {
            if self.terms[at].wave.coincides(wave)? {
                return Ok(Some(at));
            }
        }
        Ok(None)
    }

    pub(crate) fn add_term(&mut self, mut scale: Scale, wave: Wave, c: Constant) -> Result<()> {
        if c.has_no_terms() {
            return Ok(());
        }
        if let Some(error) = &self.error
            && scale.cmp_growth(error)?.is_le()
        {
            return Ok(());
        }
        let places = self.places(&scale)?;
        if let Some(at) = self.find(places.clone(), &wave)? {
            self.terms[at].coefficient += c;
            if self.terms[at].coefficient.has_no_terms() {
                self.terms.remove(at);
            }
            return Ok(());
        }
        let at = places.start + self.terms[places].partition_point(|term| term.wave < wave);
        for neighbour in self.terms.iter().skip(at.saturating_sub(1)).take(2) {
            if neighbour.scale.cmp_rate(&scale)?.is_eq() {
                scale.base = neighbour.scale.base.clone();
            }
        }
        self.terms.insert(at, Term { scale, wave, coefficient: c });
        Ok(())
    }

    /// The terms, the fastest growing first.
    pub fn terms(&self) -> Vec<(&Scale, &Wave, &Constant)> {
        self.terms.iter().map(|term| (&term.scale, &term.wave, &term.coefficient)).collect()
    }

    /// The coefficient of a term.
    fn coefficient(&self, scale: &Scale, wave: &Wave) -> Result<Constant> {
        let at = self.find(self.places(scale)?, wave)?;
        Ok(at.map_or_else(|| 0.into(), |at| self.terms[at].coefficient.clone()))
    }

    /// The error's rate of growth, unless the expansion is exact.
    pub fn error(&self) -> Option<&Scale> {
        self.error.as_ref()
    }

    /// A bound on the growth of the whole, unless it is written as 0.
    fn size(&self) -> Option<&Scale> {
        self.terms.first().map(|term| &term.scale).or(self.error())
    }

    /// Whether it is written as 0, with no error term either.
    pub fn has_no_terms(&self) -> bool {
        self.size().is_none()
    }

    /// The value, if this is written as a constant.
    pub fn as_constant(&self) -> Option<Constant> {
        match (&self.terms[..], &self.error) {
            ([], None) => Some(0.into()),
            ([Term { scale, wave: Wave::One, coefficient }], None) if *scale == Scale::one() => {
                Some(coefficient.clone())
            }
            _ => None,
        }
    }

    /// The expansion without the terms whose coefficients are shown to be 0.
    fn pruned(&self) -> Expansion {
        let kept = self.terms.iter().filter(|term| !term.coefficient.zero_test().is_yes());
        Expansion { terms: kept.cloned().collect(), error: self.error.clone() }
    }

    /// The first term that is not 0 and the others after it, unless no term is left.
    fn leading(&self) -> Result<Option<(&Term, Expansion)>> {
        for (at, term) in self.terms.iter().enumerate() {
            if term.coefficient.certain_sign("a leading coefficient")?.is_ne() {
                let terms = self.terms[at + 1..].to_vec();
                return Ok(Some((term, Expansion { terms, error: self.error.clone() })));
            }
        }
        Ok(None)
    }

    /// The rate at which it grows, from above and from below. There is none if its leading terms
    /// can cancel at some n.
    pub fn rate(&self) -> Result<Scale> {
        if let Some((lead, rest)) = self.leading()? {
            let mut rivals = rest.terms.iter().take_while(|term| term.scale == lead.scale);
            if lead.wave.is_unit() && rivals.all(|term| term.coefficient.zero_test().is_yes()) {
                return Ok(lead.scale.clone());
            }
        }
        Err(Error::unsupported("it has no plain rate of growth"))
    }

    /// The expansion with `O(scale)` added.
    pub fn cut(&self, scale: &Scale) -> Result<Expansion> {
        let terms = self.terms[..self.places(scale)?.start].to_vec();
        Ok(Expansion { terms, error: Scale::larger(self.error.clone(), Some(scale.clone()))? })
    }

    /// The sum.
    pub fn add(&self, other: &Expansion) -> Result<Expansion> {
        let mut sum = match other.error() {
            Some(error) => self.cut(error)?,
            None => self.clone(),
        };
        for Term { scale, wave, coefficient } in other.terms.iter().cloned() {
            sum.add_term(scale, wave, coefficient)?;
        }
        Ok(sum)
    }

    /// The difference.
    pub fn sub(&self, other: &Expansion) -> Result<Expansion> {
        self.add(&other.scale(-1))
    }

    /// The product with a number.
    pub fn scale(&self, factor: impl Into<Rat>) -> Expansion {
        let factor = factor.into();
        let mut product = if factor.is_zero() { Expansion::default() } else { self.clone() };
        for term in &mut product.terms {
            term.coefficient = term.coefficient.scale(&factor);
        }
        product
    }

    /// The product.
    pub fn mul(&self, other: &Expansion) -> Result<Expansion> {
        if self.terms.len() * other.terms.len() > MAX_PAIRS {
            let error = Error::fixed_limit(
                "the number of pairs of terms in a product of expansions",
                MAX_PAIRS,
            );
            return Err(error.help("ask for fewer with --to"));
        }
        let spread = |a: &Expansion, b: &Expansion| Some(a.error()?.times(b.size()?));
        let error = Scale::larger(spread(self, other), spread(other, self))?;
        let mut product = Expansion { terms: Vec::new(), error };
        for (a, b) in itertools::iproduct!(&self.terms, &other.terms) {
            let coefficient = &a.coefficient * &b.coefficient;
            product.add_term(a.scale.times(&b.scale), a.wave.times(&b.wave)?, coefficient)?;
        }
        Ok(product)
    }
}

#[cfg(test)]
mod tests;
