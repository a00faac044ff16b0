//! Sparse sums.

use crate::{Additive, Ring};
use genfun_series::Rat;
use std::borrow::Borrow;
use std::collections::btree_map::{self, BTreeMap, Entry};

/// A sum of coefficients times keys, in which no coefficient is written as 0.
///
/// With exponents as coefficients, it is a product of powers of the keys. Equality and order
/// compare what is written, not the values.
///
/// ```
/// use genfun_algebra::Combination;
/// use genfun_series::Rat;
///
/// let sum: Combination<char, Rat> = [('a', 1.into()), ('b', 2.into()), ('a', (-1).into())].into();
/// assert_eq!(sum, Combination::single('b', 2.into()));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Combination<K, C>(BTreeMap<K, C>);

impl<K, C> Default for Combination<K, C> {
    fn default() -> Self {
        Combination(BTreeMap::new())
    }
}

impl<K, C> Combination<K, C> {
    /// The keys with their coefficients, least key first.
    pub fn iter(&self) -> btree_map::Iter<'_, K, C> {
        self.0.iter()
    }

    /// The keys, least first.
    pub fn keys(&self) -> btree_map::Keys<'_, K, C> {
        self.0.keys()
    }

    /// The coefficients, in the order of their keys.
    pub fn values(&self) -> btree_map::Values<'_, K, C> {
        self.0.values()
    }

    /// The number of terms.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there is no term. A sum with terms may still have the value 0.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl<K: Ord, C: Additive> Combination<K, C> {
    /// One term.
    pub fn single(key: K, coefficient: C) -> Self {
        [(key, coefficient)].into()
    }

    /// Adds a term.
    pub fn add_term(&mut self, key: K, coefficient: C) {
        if coefficient.is_written_zero() {
            return;
        }
        match self.0.entry(key) {
            Entry::Vacant(slot) => drop(slot.insert(coefficient)),
            Entry::Occupied(mut slot) => {
                let total = slot.get().plus(&coefficient);
                if total.is_written_zero() {
                    slot.remove();
                } else {
                    slot.insert(total);
                }
            }
        }
    }

    /// The coefficient of a key, if it has a term.
    pub fn get<Q: Ord + ?Sized>(&self, key: &Q) -> Option<&C>
    where
        K: Borrow<Q>,
    {
        self.0.get(key)
    }

    /// Takes the term of a key out, and gives its coefficient.
    pub fn remove(&mut self, key: &K) -> Option<C> {
        self.0.remove(key)
    }

    /// Takes the term with the greatest key out.
    pub fn pop_last(&mut self) -> Option<(K, C)> {
        self.0.pop_last()
    }

    /// Keeps only the terms that pass a test.
    pub fn retain(&mut self, mut keep: impl FnMut(&K, &C) -> bool) {
        self.0.retain(|key, coefficient| keep(key, coefficient));
    }
}

impl<K: Ord + Clone, C: Additive> Combination<K, C> {
    /// Applies a function to each coefficient.
    pub fn map<D: Additive>(&self, mut f: impl FnMut(&C) -> D) -> Combination<K, D> {
        let terms = self.iter().map(|(key, coefficient)| (key.clone(), f(coefficient)));
        Combination(terms.filter(|(_, coefficient)| !coefficient.is_written_zero()).collect())
    }

    /// The sum.
    pub fn plus(&self, other: &Self) -> Self {
        let mut sum = self.clone();
        sum.extend(other.iter().map(|(key, coefficient)| (key.clone(), coefficient.clone())));
        sum
    }
}

impl<K: Ord + Clone, C: Ring> Combination<K, C> {
    /// The product with a rational number.
    pub fn scaled(&self, factor: &Rat) -> Self {
        self.map(|coefficient| coefficient.scaled(factor))
    }
}

impl<K: Ord + Clone, C: Additive> Additive for Combination<K, C> {
    fn plus(&self, other: &Self) -> Self {
        Combination::plus(self, other)
    }

    fn negated(&self) -> Self {
        self.map(C::negated)
    }

    fn is_written_zero(&self) -> bool {
        self.is_empty()
    }
}

impl<K: Ord, C: Additive> Extend<(K, C)> for Combination<K, C> {
    fn extend<I: IntoIterator<Item = (K, C)>>(&mut self, terms: I) {
        terms.into_iter().for_each(|(key, coefficient)| self.add_term(key, coefficient));
    }
}

impl<K: Ord, C: Additive> FromIterator<(K, C)> for Combination<K, C> {
    fn from_iter<I: IntoIterator<Item = (K, C)>>(terms: I) -> Self {
        let mut sum = Combination::default();
        sum.extend(terms);
        sum
    }
}

impl<K: Ord, C: Additive, const N: usize> From<[(K, C); N]> for Combination<K, C> {
    fn from(terms: [(K, C); N]) -> Self {
        terms.into_iter().collect()
    }
}

impl<K, C> IntoIterator for Combination<K, C> {
    type Item = (K, C);
    type IntoIter = btree_map::IntoIter<K, C>;
    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl<'a, K, C> IntoIterator for &'a Combination<K, C> {
    type Item = (&'a K, &'a C);
    type IntoIter = btree_map::Iter<'a, K, C>;
    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{poly, seeded};
    use genfun_series::Poly;

    fn sparse(p: &Poly) -> Combination<usize, Rat> {
        p.coeffs().into_iter().enumerate().collect()
    }

    #[test]
    fn sums_agree_with_dense_polynomials_and_keep_no_zero() {
        for mut random in seeded(50) {
            let (a, b) = (poly(&mut random, 8), poly(&mut random, 8));
            let sum = sparse(&a).plus(&sparse(&b));
            assert!(sum.clone().into_iter().eq((&a + &b).terms()));
            assert_eq!(sum.minus(&sparse(&b)), sparse(&a));
            assert!(sum.scaled(&Rat::zero()).is_empty());
        }
    }
}
