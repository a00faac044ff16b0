//! Sequences that are, from some n on, rational functions of n times harmonic sums.
//!
//! The basis is `(-1)^n` or 1 times the strictly nested sums
//! `Z([a1, ..., ak], n)`: the products of `sign(ai)^ni / ni^|ai|` over `n >= n1 > ... > nk >= 1`.
//! These are linearly independent over the rational functions, so the form is unique.

use crate::products::{Terms, product};
use crate::words::{Word, quasi_shuffle, weak_to_strict};

use genfun_expr::{Error, Result};
use genfun_series::{Fractions, Poly, Rat, RatFun};
use std::ops::{Add, Neg, Sub};

/// The farthest that the argument of a harmonic sum is moved. Each step adds a pole.
pub(crate) const MAX_SHIFT: i64 = 1000;
pub(crate) const SHIFT: &str = "the shift of n in a formula";

/// A basis element: a nested sum at n, times `(-1)^n` or not.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Summand {
    /// The signed exponents of the sum, outermost first.
    pub word: Word,
    /// Whether it has the factor `(-1)^n`.
    pub alternating: bool,
}

/// A normal form, and a point from which it gives the values of what it was made from.
#[derive(Clone, Debug, Default)]
pub struct Sequence {
    pub(crate) terms: Terms<Summand>,
    pub(crate) from: i64,
}

impl Sequence {
    pub(crate) fn term(word: &[i32], alternating: bool, coefficient: Fractions) -> Sequence {
        let from = coefficient.poles().next_back().map_or(0, |pole| (pole.0 + 1).max(0));
        Sequence {
            terms: Terms::single(Summand { word: word.to_vec(), alternating }, coefficient),
            from,
        }
    }

    /// A constant.
    pub fn constant(value: Rat) -> Sequence {
        Sequence::term(&[], false, Fractions::constant(value))
    }

    /// The sequence n.
    pub fn index() -> Sequence {
        Sequence::term(&[], false, Poly::x().into())
    }

    /// The sequence `(-1)^n`.
    pub fn sign() -> Sequence {
        Sequence::term(&[], true, Fractions::one())
    }

    /// A rational function of n.
    pub fn rational(f: &RatFun) -> Result<Sequence> {
        Ok(Sequence::term(&[], false, Fractions::split(f)?))
    }

    /// The harmonic sum S, whose indices may coincide.
    pub fn harmonic(indices: &[i32]) -> Result<Sequence> {
        let terms = weak_to_strict(indices)?
            .into_iter()
            .map(|(word, count)| Sequence::term(&word, false, Fractions::constant(count)));
        Ok(terms.fold(Sequence::default(), |sum, term| &sum + &term))
    }

    /// The basis elements and their coefficients.
    pub fn terms(&self) -> impl Iterator<Item = (&Summand, &Fractions)> {
        self.terms.iter()
    }

    /// Each basis element times its coefficient.
    pub fn summands(&self) -> impl Iterator<Item = Sequence> {
        self.terms()
            .map(|(summand, c)| Sequence::term(&summand.word, summand.alternating, c.clone()))
    }

    /// A point from which the form is right. It need not be the least.
    pub fn valid_from(&self) -> i64 {
        self.from
    }

    /// The same form, claimed only from `from` on.
    pub fn starting_at(mut self, from: i64) -> Sequence {
        self.from = self.from.max(from);
        self
    }

    /// Whether the values from [`Sequence::valid_from`] on are 0, which the normal form decides.
    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    /// The rational function of n, if this is one.
    pub fn as_rational(&self) -> Option<RatFun> {
        self.terms()
            .all(|term| *term.0 == Summand::default())
            .then(|| self.terms().next().map(|term| term.1.to_ratfun()).unwrap_or_default())
    }

    /// The number of stored rational numbers.
    pub fn size(&self) -> usize {
        self.terms.values().map(Fractions::size).sum()
    }

    /// The product with a number.
    pub fn scale(&self, factor: &Rat) -> Sequence {
        Sequence { terms: self.terms.scaled(factor), from: self.from }
    }

    /// The product.
    pub fn times(&self, other: &Sequence) -> Result<Sequence> {
        let terms = product(&self.terms, &other.terms, |a, b| {
            let alternating = a.alternating != b.alternating;
            Ok(quasi_shuffle(&a.word, &b.word)?
                .into_iter()
                .map(|(word, count)| (Summand { word, alternating }, count))
                .collect())
        })?;
        Ok(Sequence { terms, from: self.from.max(other.from) })
    }

    /// The reciprocal of a sequence that is rational on the even and on the odd numbers.
    pub fn reciprocal(&self) -> Result<Sequence> {
        if self.terms().any(|term| !term.0.word.is_empty()) {
            return Err(Error::unsupported("it divides by a harmonic sum"));
        }
        let part = |alternating| {
            self.terms.get(&Summand { word: Word::new(), alternating }).cloned().unwrap_or_default()
        };
        let invert = |f: Fractions| {
            if f.is_zero() {
                Err(Error::unsupported("a divisor is 0 for infinitely many n"))
            } else {
                Ok(Fractions::split(&f.to_ratfun().recip())?.scale(&Rat::new(1, 2)))
            }
        };
        let (even, odd) = (invert(part(false) + part(true))?, invert(part(false) - part(true))?);
        let on = |f: Fractions, sign: i32| {
            &Sequence::term(&[], true, f.scale(&sign.into())) + &Sequence::term(&[], false, f)
        };
        Ok((&on(even, 1) + &on(odd, -1)).starting_at(self.from))
    }

    /// The sequence at `n + offset`.
    pub fn shift(&self, offset: i64) -> Result<Sequence> {
        let nested = self.terms().any(|term| !term.0.word.is_empty());
        let most = if nested { MAX_SHIFT } else { 1 << 40 };
        if offset.abs() > most {
            return Err(crate::too_large(SHIFT, most));
        }
        let (steps, stride) = if nested { (offset.abs(), offset.signum()) } else { (1, offset) };
        let terms = (0..steps).fold(self.terms.clone(), |terms, _| step(&terms, stride));
        Ok(Sequence { terms, from: (self.from - offset).max(0) })
    }
}

/// Moves the argument by 1 or -1, or by any amount if no word has a letter.
///
/// With `t(n) = sign(a)^n/n^|a|`, the rule is `Z(a w, n) = Z(a w, n-1) + t(n) Z(w, n-1)`.
pub(crate) fn step(terms: &Terms<Summand>, by: i64) -> Terms<Summand> {
    let mut result = Terms::default();
    for (Summand { word, alternating }, coefficient) in terms {
        let mut alternating = *alternating;
        let mut coefficient =
            coefficient.translate(by).scale(&Rat::sign_power(if alternating { by } else { 0 }));
        result.add_term(Summand { word: word.clone(), alternating }, coefficient.clone());
        for (at, &letter) in word.iter().enumerate().take(if by > 0 { 1 } else { word.len() }) {
            let sign = if by < 0 || letter < 0 { -1 } else { 1 };
            coefficient = (coefficient * Fractions::power(-by.max(0), -i64::from(letter.abs())))
                .scale(&sign.into());
            alternating ^= letter < 0;
            result.add_term(
                Summand { word: word[at + 1..].to_vec(), alternating },
                coefficient.clone(),
            );
        }
    }
    result
}

impl Add for &Sequence {
    type Output = Sequence;
    fn add(self, other: &Sequence) -> Sequence {
        Sequence { terms: self.terms.plus(&other.terms), from: self.from.max(other.from) }
    }
}

impl Neg for &Sequence {
    type Output = Sequence;
    fn neg(self) -> Sequence {
        self.scale(&(-1).into())
    }
}

impl Sub for &Sequence {
    type Output = Sequence;
    fn sub(self, other: &Sequence) -> Sequence {
        self.add(&-other)
    }
}

// A sum that drops a form written as 0 must keep the point from which it is valid.
genfun_algebra::additive_by_operators!(Sequence, is_zero);
