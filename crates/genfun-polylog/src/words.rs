//! Words, and the shuffle and quasi-shuffle products.

use genfun_algebra::Combination;
use genfun_expr::Result;
use genfun_series::Rat;

/// The letters of an iterated integral (0, 1, -1), or the signed exponents of a nested sum.
pub type Word = Vec<i32>;

/// A linear combination of words.
pub type Words = Combination<Word, Rat>;

/// The most words in one product.
const MAX_WORDS: usize = 20_000;

/// The letter for two summation indices that coincide: exponents add and signs multiply.
pub fn merge(a: i32, b: i32) -> i32 {
    (a.abs() + b.abs()) * a.signum() * b.signum()
}

/// The product of two iterated integrals: all interleavings of their letters.
pub fn shuffle(a: &[i32], b: &[i32]) -> Result<Words> {
    interleave(a, b, false)
}

/// The product of two strictly nested sums, in which a letter of each may also coincide.
pub fn quasi_shuffle(a: &[i32], b: &[i32]) -> Result<Words> {
    interleave(a, b, true)
}

fn interleave(a: &[i32], b: &[i32], merging: bool) -> Result<Words> {
    let single = |word: &[i32]| Words::single(word.to_vec(), Rat::one());
    // row[j] is the product of the current suffix of a with b[j..].
    let mut row: Vec<Words> = (0..=b.len()).map(|j| single(&b[j..])).collect();
    for i in (0..a.len()).rev() {
        let mut next = vec![single(&a[i..]); b.len() + 1];
        for j in (0..b.len()).rev() {
            let merged = merging.then(|| (merge(a[i], b[j]), &row[j + 1]));
            let mut product = Words::default();
            for (letter, tails) in [(a[i], &row[j]), (b[j], &next[j + 1])].into_iter().chain(merged)
            {
                for (tail, count) in tails {
                    product.add_term([&[letter], &tail[..]].concat(), count.clone());
                }
            }
            if product.len() > MAX_WORDS {
                return Err(crate::too_large(
                    "the number of polylogarithms or harmonic sums",
                    MAX_WORDS,
                ));
            }
            next[j] = product;
        }
        row = next;
    }
    Ok(row.swap_remove(0))
}

/// The Lyndon factors of a word, largest first, with letters ordered by `rank` (Duval's method).
pub fn lyndon_factors<K: Ord>(word: &[i32], rank: impl Fn(i32) -> K) -> Vec<Word> {
    let (mut factors, mut start) = (Vec::new(), 0);
    while start < word.len() {
        let (mut probe, mut end) = (start, start + 1);
        while end < word.len() && rank(word[probe]) <= rank(word[end]) {
            probe = if word[probe] == word[end] { probe + 1 } else { start };
            end += 1;
        }
        while start <= probe {
            factors.push(word[start..start + end - probe].to_vec());
            start += end - probe;
        }
    }
    factors
}

/// The sign and the nested sum in `HPL(word, z) = sign * sum((s z)^n/n^m Z(rest, n - 1))`.
///
/// The sum's first letter is `s m`. The word must not end in 0.
pub fn integral_to_sum(word: &[i32]) -> (Rat, Word) {
    let (mut sum, mut sign, mut previous) = (Word::new(), 1, 1);
    for block in word.split_inclusive(|&letter| letter != 0) {
        let letter = block[block.len() - 1];
        sum.push(block.len() as i32 * letter * previous);
        (sign, previous) = (sign * letter, letter);
    }
    (sign.into(), sum)
}

/// The strictly nested sums that make up the harmonic sum S, whose indices may coincide.
pub(crate) fn weak_to_strict(indices: &[i32]) -> Result<Words> {
    let Some((&first, rest)) = indices.split_first() else {
        return Ok(Words::single(Word::new(), Rat::one()));
    };
    if indices.len() > MAX_WORDS.ilog2() as usize {
        return Err(crate::too_large("the number of polylogarithms or harmonic sums", MAX_WORDS));
    }
    let mut words = Words::default();
    for (tail, count) in weak_to_strict(rest)? {
        if let Some((&second, rest)) = tail.split_first() {
            words.add_term([&[merge(first, second)], rest].concat(), count.clone());
        }
        words.add_term([&[first], &tail[..]].concat(), count);
    }
    Ok(words)
}
