//! Sparse Laurent polynomials in several variables, with integer coefficients.

mod factor;
mod gcd;
mod product;
#[cfg(test)]
mod tests;

use genfun_series::Int;
use itertools::Itertools;
use std::collections::BTreeMap;

/// The exponent of each variable in a term.
pub type Exponents = Vec<i64>;

/// A sum of terms, in falling lexicographic order. The operands of an operation have the same
/// variables.
///
/// ```
/// use genfun_algebra::Multivariate;
///
/// // x^2 - y^2 = (x - y)(x + y)
/// let p = Multivariate::new([(vec![2, 0], 1.into()), (vec![0, 2], (-1).into())]);
/// assert_eq!(p.factors().len(), 2);
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Multivariate(Vec<(Exponents, Int)>);

impl Multivariate {
    /// The sum of terms in any order.
    pub fn new(terms: impl IntoIterator<Item = (Exponents, Int)>) -> Self {
        let sorted = terms.into_iter().sorted_by(|a, b| b.0.cmp(&a.0));
        let merged =
            sorted.coalesce(|a, b| if a.0 == b.0 { Ok((a.0, a.1 + b.1)) } else { Err((a, b)) });
        Multivariate(merged.filter(|term| !term.1.is_zero()).collect())
    }

    /// A constant, in this many variables.
    pub fn constant(value: Int, arity: usize) -> Self {
        Multivariate::new([(vec![0; arity], value)])
    }

    /// The terms, the leading one first.
    pub fn terms(&self) -> &[(Exponents, Int)] {
        &self.0
    }

    /// Whether it is 0.
    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    fn arity(&self) -> usize {
        self.0.first().map_or(0, |term| term.0.len())
    }

    fn is_constant(&self) -> bool {
        self.0.iter().all(|term| term.0.iter().all(|&exponent| exponent == 0))
    }

    fn extreme(&self, pick: fn(i64, i64) -> i64) -> Exponents {
        let mut found = self.0.first().map(|term| term.0.clone()).unwrap_or_default();
        for (exponents, _) in &self.0 {
            found.iter_mut().zip(exponents).for_each(|(best, &own)| *best = pick(*best, own));
        }
        found
    }

    /// The least exponent of each variable.
    pub fn lowest(&self) -> Exponents {
        self.extreme(i64::min)
    }

    /// The greatest exponent of each variable.
    pub fn highest(&self) -> Exponents {
        self.extreme(i64::max)
    }

    /// The bits of the longest coefficient.
    pub fn height(&self) -> u64 {
        self.0.iter().map(|term| term.1.bits()).max().unwrap_or(0)
    }

    /// The same coefficients with other exponents.
    pub fn map_exponents(&self, f: impl Fn(&[i64]) -> Exponents) -> Self {
        Multivariate::new(self.0.iter().map(|(exponents, c)| (f(exponents), c.clone())))
    }

    /// The product with an integer.
    pub fn scaled(&self, factor: &Int) -> Self {
        Multivariate::new(self.0.iter().map(|(exponents, c)| (exponents.clone(), c * factor)))
    }

    /// The content, with the sign of the leading term, and what is left without it.
    pub fn into_primitive(mut self) -> (Int, Self) {
        let mut content = Int::zero();
        // The ends of a polynomial often have its shortest coefficients.
        for (_, c) in self.0.last().into_iter().chain(&self.0) {
            content = content.gcd(c);
            if content.is_one() {
                break;
            }
        }
        if self.0.first().is_some_and(|term| term.1.is_negative()) {
            content = -content;
        }
        if !content.is_one() {
            self.0.iter_mut().for_each(|term| term.1 = term.1.div_exact(&content));
        }
        (content, self)
    }

    /// The quotient by the highest monomial that divides every term.
    pub fn without_monomial(&self) -> Self {
        let lowest = self.lowest();
        self.map_exponents(|exponents| difference(exponents, &lowest))
    }

    /// The quotient, if it is a Laurent polynomial with integer coefficients. `None` also stands
    /// for a quotient that has far more terms than the dividend.
    pub fn checked_div(&self, divisor: &Self) -> Option<Self> {
        let ((top, unit), lower) = divisor.0.split_first()?;
        let Some(last) = self.0.last() else { return Some(self.clone()) };
        last.1.checked_div(&divisor.0.last()?.1)?;
        let least = difference(&self.lowest(), &divisor.lowest());
        let most = difference(&self.highest(), &divisor.highest());
        let mut rest: BTreeMap<Exponents, Int> = self.0.iter().cloned().collect();
        let mut quotient = Vec::new();
        while let Some((exponents, c)) = rest.pop_last() {
            if c.is_zero() {
                continue;
            }
            let shift = difference(&exponents, top);
            let fits = itertools::izip!(&least, &shift, &most).all(|(a, b, c)| a <= b && b <= c);
            if !fits || quotient.len() > QUOTIENT_GROWTH * (self.0.len() + QUOTIENT_GROWTH) {
                return None;
            }
            let factor = c.checked_div(unit)?;
            let negated = -&factor;
            for (exponents, c) in lower {
                rest.entry(sum(exponents, &shift)).or_default().add_mul(c, &negated);
            }
            quotient.push((shift, factor));
        }
        Some(Multivariate(quotient))
    }

    /// The derivative in one variable.
    fn derivative(&self, variable: usize) -> Self {
        Multivariate::new(self.0.iter().map(|(exponents, c)| {
            let mut lowered = exponents.clone();
            lowered[variable] -= 1;
            (lowered, c * Int::from(exponents[variable]))
        }))
    }
}

/// How many times as many terms as the dividend a quotient may have.
const QUOTIENT_GROWTH: usize = 32;

fn sum(a: &[i64], b: &[i64]) -> Exponents {
    a.iter().zip(b).map(|(a, b)| a + b).collect()
}

fn difference(a: &[i64], b: &[i64]) -> Exponents {
    a.iter().zip(b).map(|(a, b)| a - b).collect()
}
