//! Products of sums whose coefficients are rational functions, and their factorisation.

use crate::words::{Word, Words, lyndon_factors};
use genfun_algebra::Combination;
use genfun_expr::Result;
use genfun_series::{Fractions, Rat};

/// The most coefficient operations that one product may take.
const MAX_PRODUCT_WORK: usize = 20_000_000;
/// The operations that it takes to add one rational number to a sum.
const TERM_WORK: usize = 20;

/// A sum of rational functions times basis elements.
pub(crate) type Terms<K> = Combination<K, Fractions>;

/// The operations of one product so far.
#[derive(Default)]
struct Work(usize);

impl Work {
    fn add(&mut self, operations: usize) -> Result<()> {
        self.0 = self.0.saturating_add(operations);
        if self.0 > MAX_PRODUCT_WORK {
            Err(crate::too_large("the work of one product of normal forms", MAX_PRODUCT_WORK))
        } else {
            Ok(())
        }
    }
}

/// The product, given that of two basis elements.
pub(crate) fn product<K: Ord>(
    left: &Terms<K>,
    right: &Terms<K>,
    basis_product: impl Fn(&K, &K) -> Result<Combination<K, Rat>>,
) -> Result<Terms<K>> {
    let (mut product, mut work) = (Terms::default(), Work::default());
    for ((a, r), (b, s)) in itertools::iproduct!(left, right) {
        let terms = basis_product(a, b)?;
        work.add(r.product_work(s))?;
        work.add(terms.len() * (r.size() + s.size()) * TERM_WORK)?;
        let coefficient = r * s;
        product.extend(terms.into_iter().map(|(key, count)| (key, coefficient.scale(&count))));
    }
    Ok(product)
}

/// Rewrites words as products of the functions that Lyndon words stand for (Radford's theorem).
///
/// `expand` gives such a function in words, of which the Lyndon word itself is the largest.
pub(crate) fn in_lyndon_words<R: Ord>(
    mut terms: Terms<Word>,
    rank: impl Fn(i32) -> R + Copy,
    expand: impl Fn(&[i32]) -> Result<Words>,
    word_product: impl Fn(&[i32], &[i32]) -> Result<Words>,
) -> Result<Terms<Vec<Word>>> {
    let (mut result, mut work) = (Terms::default(), Work::default());
    let order = |word: &Word| (word.len(), word.iter().copied().map(rank).collect::<Vec<R>>());
    while let Some((largest, coefficient)) = terms.iter().max_by_key(|term| order(term.0)) {
        let factors = lyndon_factors(largest, rank);
        let mut words = Words::single(Word::new(), Rat::one());
        for factor in &factors {
            let earlier = std::mem::take(&mut words);
            for ((a, x), (b, y)) in itertools::iproduct!(&earlier, &expand(factor)?) {
                let product = word_product(a, b)?;
                work.add(product.len() * TERM_WORK)?;
                words.extend(product.scaled(&(x * y)));
            }
        }
        work.add(terms.len())?;
        let multiplicity = words.get(largest).expect("a word is in the product of its factors");
        let coefficient = coefficient.scale(&multiplicity.recip());
        terms.extend(words.map(|count| coefficient.scale(&-count)));
        result.add_term(factors, coefficient);
    }
    Ok(result)
}
