//! Linear combinations with rational functions as coefficients.

use crate::words::{Word, Words, add_word, lyndon_factors};
use genfun_expr::Result;
use genfun_series::{Fractions, Rat};
use std::collections::BTreeMap;

/// The most coefficient operations that one product may take.
const MAX_PRODUCT_WORK: usize = 20_000_000;

/// A sum of rational functions times basis elements. No coefficient is 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Combination<K>(pub BTreeMap<K, Fractions>);

impl<K> Default for Combination<K> {
    fn default() -> Self {
        Combination(BTreeMap::new())
    }
}

impl<K: Ord + Clone> Combination<K> {
    pub fn single(key: K, coefficient: Fractions) -> Self {
        let mut result = Self::default();
        result.add_term(key, coefficient);
        result
    }

    pub fn add_term(&mut self, key: K, coefficient: Fractions) {
        let total = match self.0.remove(&key) {
            Some(old) => old + coefficient,
            None => coefficient,
        };
        if !total.is_zero() {
            self.0.insert(key, total);
        }
    }

    pub fn plus(&self, other: &Self) -> Self {
        let mut sum = self.clone();
        other
            .0
            .iter()
            .for_each(|(key, coefficient)| sum.add_term(key.clone(), coefficient.clone()));
        sum
    }

    pub fn map(&self, f: impl Fn(&Fractions) -> Fractions) -> Self {
        let terms = self.0.iter().map(|(key, coefficient)| (key.clone(), f(coefficient)));
        Combination(terms.filter(|term| !term.1.is_zero()).collect())
    }

    /// The number of stored rational numbers.
    pub fn size(&self) -> usize {
        self.0.values().map(Fractions::size).sum()
    }

    /// The product, given that of two basis elements.
    pub fn times(
        &self,
        other: &Self,
        basis: impl Fn(&K, &K) -> Result<Vec<(K, Rat)>>,
    ) -> Result<Self> {
        let (mut product, mut work) = (Self::default(), 0usize);
        for ((a, r), (b, s)) in itertools::iproduct!(&self.0, &other.0) {
            let terms = basis(a, b)?;
            work = work
                .saturating_add(r.product_work(s))
                .saturating_add(terms.len() * (r.size() + s.size()) * 20);
            if work > MAX_PRODUCT_WORK {
                return Err(crate::too_large());
            }
            let coefficient = r * s;
            terms
                .into_iter()
                .for_each(|(key, count)| product.add_term(key, coefficient.scale(&count)));
        }
        Ok(product)
    }
}

impl Combination<Word> {
    /// Rewrites words as products of the functions that Lyndon words stand for (Radford's theorem).
    ///
    /// `expand` gives such a function in words, of which the Lyndon word itself is the largest.
    pub(crate) fn in_lyndon_words<R: Ord>(
        mut self,
        rank: impl Fn(i32) -> R + Copy,
        expand: impl Fn(&[i32]) -> Result<Words>,
        product: impl Fn(&[i32], &[i32]) -> Result<Words>,
    ) -> Result<Combination<Vec<Word>>> {
        let (mut result, mut work) = (Combination::default(), 0);
        let key = |word: &&Word| {
            (word.len(), word.iter().map(|&letter| rank(letter)).collect::<Vec<R>>())
        };
        while let Some(largest) = self.0.keys().max_by_key(key).cloned() {
            let factors = lyndon_factors(&largest, rank);
            let mut words = Words::from([(Word::new(), Rat::one())]);
            for factor in &factors {
                let mut next = Words::new();
                for ((a, x), (b, y)) in itertools::iproduct!(&words, &expand(factor)?) {
                    for (word, count) in product(a, b)? {
                        work += 20;
                        add_word(&mut next, word, count * x * y);
                    }
                    if work + self.0.len() > MAX_PRODUCT_WORK {
                        return Err(crate::too_large());
                    }
                }
                words = next;
            }
            work += self.0.len();
            let coefficient = self.0[&largest].scale(&words[&largest].recip());
            words
                .into_iter()
                .for_each(|(word, count)| self.add_term(word, coefficient.scale(&-count)));
            result.add_term(factors, coefficient);
        }
        Ok(result)
    }
}
