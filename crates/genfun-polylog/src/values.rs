//! Exact values of harmonic sums: one at a large n by binary splitting, or all in turn.

use crate::Sequence;
use crate::words::Word;
use genfun_expr::{Error, Result};
use genfun_series::modular::primes::{sieve, trial_division};
use genfun_series::stream::{Change, Output, System};
use genfun_series::{Budget, Int, Poly, Rat, parallel};
use itertools::{EitherOrBoth, Itertools};
use std::collections::{BTreeMap, BTreeSet};

/// A range of at most this many indices is summed term by term.
const LEAF_LENGTH: u64 = 32;

fn weight(word: &[i32]) -> u64 {
    word.iter().map(|letter| u64::from(letter.unsigned_abs())).sum()
}

/// The nested sums over a range of indices, each times `lcm^weight`, which makes it an integer.
struct Block {
    /// The least common multiple of the range, as primes and exponents.
    lcm: Vec<(u64, u32)>,
    sums: BTreeMap<Word, Int>,
}

fn multiply_out(factors: impl Iterator<Item = (u64, u32)>) -> Int {
    Int::product(factors.filter(|factor| factor.1 > 0).map(|(p, e)| Int::from(p.pow(e))))
}

fn leaf(words: &BTreeSet<Word>, range: std::ops::Range<u64>, primes: &[u64]) -> Block {
    let mut rest = range.clone().collect_vec();
    let mut lcm = Vec::new();
    for &p in primes.iter().take_while(|&&p| p * p < range.end) {
        let multiples =
            rest.iter_mut().skip(((p - range.start % p) % p) as usize).step_by(p as usize);
        let remove = |k: &mut u64| {
            std::iter::from_fn(|| k.is_multiple_of(p).then(|| *k /= p)).count() as u32
        };
        lcm.extend(multiples.map(remove).max().map(|exponent| (p, exponent)));
    }
    lcm.extend(rest.into_iter().filter(|&k| k > 1).sorted().dedup().map(|p| (p, 1)));
    let scale = multiply_out(lcm.iter().copied());
    let words = words.iter().sorted_by_key(|word| std::cmp::Reverse(word.len())).collect_vec();
    let tails = words
        .iter()
        .map(|word| words.iter().position(|other| other[..] == word[1..]))
        .collect_vec();
    let mut sums = vec![Int::zero(); words.len()];
    for k in range {
        let share = scale.div_exact(&k.into());
        for (at, word) in words.iter().enumerate() {
            let term = share.pow(weight(&word[..1]));
            let term = if word[0] < 0 && k % 2 == 1 { -term } else { term };
            let term = tails[at].into_iter().fold(term, |term, tail| term * &sums[tail]);
            sums[at] += &term;
        }
    }
    Block { lcm, sums: words.into_iter().cloned().zip(sums).collect() }
}

/// Chen's rule: a nested sum over two ranges splits into an outer and an inner part in every way.
fn block(
    words: &BTreeSet<Word>,
    range: std::ops::Range<u64>,
    primes: &[u64],
    budget: Budget,
) -> Result<Block> {
    budget.check()?;
    let length = range.end - range.start;
    if length <= LEAF_LENGTH {
        return Ok(leaf(words, range, primes));
    }
    let middle = range.start + length / 2;
    let (low, high) = parallel::join(
        32 * length,
        || block(words, range.start..middle, primes, budget),
        || block(words, middle..range.end, primes, budget),
    );
    let (low, high) = (low?, high?);
    budget.check()?;
    let exponents =
        low.lcm.iter().merge_join_by(&high.lcm, |a, b| a.0.cmp(&b.0)).map(|pair| match pair {
            EitherOrBoth::Both(a, b) => (a.0, [a.1, b.1]),
            EitherOrBoth::Left(a) => (a.0, [a.1, 0]),
            EitherOrBoth::Right(b) => (b.0, [0, b.1]),
        });
    let exponents = exponents.collect_vec();
    let rescale = |half: &Block, side: usize| -> BTreeMap<Word, Int> {
        let missing = multiply_out(exponents.iter().map(|(p, e)| (*p, e[0].max(e[1]) - e[side])));
        let powers: BTreeMap<u64, Int> =
            words.iter().map(|word| weight(word)).unique().map(|w| (w, missing.pow(w))).collect();
        half.sums.iter().map(|(word, sum)| (word.clone(), sum * &powers[&weight(word)])).collect()
    };
    let (low, high) = parallel::join(length, || rescale(&low, 0), || rescale(&high, 1));
    let combine = |word: &Word| {
        budget.check()?;
        let mut sum = &low[word] + &high[word];
        (1..word.len()).for_each(|cut| sum.add_mul(&high[&word[..cut]], &low[&word[cut..]]));
        Ok((word.clone(), sum))
    };
    Ok(Block {
        lcm: exponents.iter().map(|(p, e)| (*p, e[0].max(e[1]))).collect(),
        sums: words.iter().map(combine).collect::<Result<_>>()?,
    })
}

/// The sum of `coefficient * Z(word, n)`. Takes about `M(weight n) log(n)` bit operations a word.
fn nested_sums(terms: &[(Word, Rat)], n: i64, budget: Budget) -> Result<Rat> {
    let factors = |word: &Word| {
        (0..=word.len())
            .array_combinations()
            .map(|[start, end]| word[start..end].to_vec())
            .collect_vec()
    };
    let words: BTreeSet<Word> = terms.iter().flat_map(|term| factors(&term.0)).collect();
    if words.is_empty() {
        return Ok(terms.iter().map(|term| term.1.clone()).sum());
    }
    let n =
        u64::try_from(n).map_err(|_| Error::undefined("a harmonic sum has a negative argument"))?;
    let Block { lcm, sums } = block(&words, 1..n + 1, &sieve(n.isqrt() as usize + 1), budget)?;
    let scale = multiply_out(lcm.into_iter());
    let den = terms.iter().fold(Int::one(), |den, term| den.lcm(term.1.den()));
    let top = words.iter().map(|word| weight(word)).max().unwrap_or(0);
    let mut num = Int::zero();
    for level in 0..=top {
        budget.check()?;
        num *= &scale;
        for (word, coefficient) in terms.iter().filter(|term| weight(&term.0) == level) {
            num.add_mul(
                &(coefficient.num() * den.div_exact(coefficient.den())),
                sums.get(word).unwrap_or(&Int::one()),
            );
        }
    }
    Ok(Rat::new(num, den * scale.pow(top)))
}

impl Sequence {
    /// Each word with its coefficient at n, or an error at a pole. A pole of the form lies before
    /// [`Sequence::valid_from`], so it does not show that the sequence has no value there.
    pub fn weights(&self, n: &Int) -> Result<Vec<(Word, Rat)>> {
        let weigh = |(summand, coefficient): (&crate::Summand, &genfun_series::Fractions)| {
            let value = coefficient
                .eval(&n.clone().into())
                .ok_or_else(|| Error::undefined("division by zero"))?;
            Ok((
                summand.word.clone(),
                if summand.alternating && n.is_odd() { -value } else { value },
            ))
        };
        self.terms().map(weigh).collect()
    }

    /// The highest weight of a harmonic sum. A value at n has about `3 n` bits for each unit of it.
    pub fn weight(&self) -> u64 {
        self.terms().map(|term| weight(&term.0.word)).max().unwrap_or(0)
    }

    /// The value of the form at an `n >= 0` that needs no limit.
    pub fn value(&self, n: i64) -> Result<Rat> {
        self.value_within(n, Budget::default())
    }

    /// The value of the form at `n >= 0`, unless the budget is cancelled.
    pub fn value_within(&self, n: i64, budget: Budget) -> Result<Rat> {
        nested_sums(&self.weights(&n.into())?, n, budget)
    }

    /// The system that puts out the values from [`Sequence::valid_from`] on, and its first state.
    pub fn system(&self) -> Option<(impl System + use<>, Vec<Rat>)> {
        let suffixes = self.terms().flat_map(|(summand, _)| {
            (0..summand.word.len()).map(|start| summand.word[start..].to_vec())
        });
        let words = suffixes
            .chain([Word::new()])
            .unique()
            .sorted_by_key(|word| std::cmp::Reverse(word.len()))
            .collect_vec();
        let slot = |word: &[i32]| words.iter().position(|other| other == word).unwrap_or(0);
        let mut poles = BTreeMap::new();
        for (_, coefficient) in self.terms() {
            coefficient.rest().is_zero().then_some(())?;
            for (at, part) in coefficient.poles() {
                poles.insert(at, part.degree().max(poles.get(&at).copied().unwrap_or(0)));
            }
        }
        let poles =
            poles.into_iter().flat_map(|(at, order)| std::iter::repeat_n(at, order)).collect_vec();
        let common =
            poles.iter().fold(Poly::one(), |product, at| product * Poly::from_small(&[-at, 1]));
        let numerators = self
            .terms()
            .map(|(_, coefficient)| coefficient.to_ratfun())
            .map(|f| f.num() * common.div_exact(f.den()))
            .collect_vec();
        let scale = numerators.iter().fold(Int::one(), |den, p| den.lcm(p.den()));
        let rows = self.terms().zip(numerators).map(|((summand, _), p)| {
            (slot(&summand.word), summand.alternating, p.scale(&scale.clone().into()))
        });
        let (small, cofactor) = trial_division(&scale, 1000);
        let system = Sums {
            steps: words
                .iter()
                .filter_map(|word| Some((*word.first()?, slot(&word[1..]))))
                .collect(),
            rows: rows.collect(),
            constant: small
                .into_iter()
                .flat_map(|(p, e)| std::iter::repeat_n(Int::from(p), e as usize))
                .chain([cofactor])
                .collect(),
            poles,
        };
        let first = |word| nested_sums(&[(word, Rat::one())], self.from, Budget::default()).ok();
        Some((system, words.into_iter().map(first).collect::<Option<_>>()?))
    }
}

/// The nested sums of a sequence as a state that moves from n to n + 1.
struct Sums {
    /// For each word, longest first: its first letter and the slot of the others.
    steps: Vec<(i32, usize)>,
    /// The slot, the sign rule and the numerator of each term.
    rows: Vec<(usize, bool, Poly)>,
    /// The terms' common denominator is the product of these numbers and of each `n - pole`.
    constant: Vec<Int>,
    poles: Vec<i64>,
}

impl System for Sums {
    fn output(&self, n: i64) -> Output {
        let mut weights = BTreeMap::<usize, Int>::new();
        for (slot, alternating, numerator) in &self.rows {
            let sign = Int::from(if *alternating && n % 2 == 1 { -1 } else { 1 });
            weights.entry(*slot).or_default().add_mul(&numerator.eval_numerator(&n.into()), &sign);
        }
        let divisors =
            self.constant.iter().cloned().chain(self.poles.iter().map(|at| Int::from(n - at)));
        Output { weights: weights.into_iter().collect(), divisors: divisors.collect() }
    }

    fn advance(&self, n: i64) -> Vec<Change> {
        let change = |(slot, &(letter, inner)): (usize, &(i32, usize))| {
            let sign = if letter < 0 && n % 2 == 0 { -1 } else { 1 };
            Change::Add {
                slot,
                weights: vec![(inner, sign.into())],
                divisor: Int::from(n + 1).pow(letter.unsigned_abs().into()),
            }
        };
        self.steps.iter().enumerate().map(change).collect()
    }
}
