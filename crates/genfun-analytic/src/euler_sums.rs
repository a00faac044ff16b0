//! The constant terms of nested sums, reduced to a basis.
//!
//! A nested sum grows like a polynomial in `log(n) + gamma`, and its constant is that polynomial's
//! constant term. Up to weight 5 the constants are solved from the double shuffle and duplication
//! relations (Blümlein, Broadhurst and Vermaseren, "The multiple zeta value data mine").

use crate::Constant;
use crate::constant::Atom;
use crate::numeric::special::integral_letters;
use genfun_expr::Result;
use genfun_polylog::words::{Word, Words, integral_to_sum, lyndon_factors, quasi_shuffle, shuffle};
use genfun_series::Rat;
use itertools::Itertools;
use std::collections::BTreeMap;

/// The highest weight at which every constant is reduced to the basis.
const REDUCED_WEIGHT: i32 = 5;

/// The constants that are known so far.
#[derive(Default)]
pub(crate) struct EulerSums(BTreeMap<Word, Constant>);

fn words_of_weight(weight: i32) -> Vec<Word> {
    let starting = |first: i32| {
        words_of_weight(weight - first.abs())
            .into_iter()
            .map(move |rest| [vec![first], rest].concat())
    };
    if weight == 0 {
        vec![Word::new()]
    } else {
        (1..=weight).flat_map(|size| [size, -size]).flat_map(starting).collect()
    }
}

/// The product of two limits as the product of their integrals.
fn integral_product(a: &[i32], b: &[i32]) -> Result<Words> {
    let letters =
        |word: &[i32]| integral_letters(word).into_iter().map(|letter| letter as i32).collect_vec();
    Ok(shuffle(&letters(a), &letters(b))?
        .into_iter()
        .map(|(word, count)| (integral_to_sum(&word).1, count))
        .collect())
}

/// The constant of a sum with one index.
fn single(index: i32) -> Constant {
    match index {
        1 => Constant::default(),
        -1 => -Constant::atom(Atom::LogPrime(2.into())),
        2.. => Constant::zeta(index),
        _ => Constant::zeta(-index).scale(&(Rat::from(2).pow(1 + i64::from(index)) - Rat::one())),
    }
}

impl EulerSums {
    /// The constant of a strictly nested sum.
    pub fn constant(&mut self, word: &[i32]) -> Result<Constant> {
        let weight = word.iter().map(|letter| letter.abs()).sum();
        match word {
            [] => return Ok(1.into()),
            [index] => return Ok(single(*index)),
            _ if self.0.contains_key(word) => {}
            _ if weight <= REDUCED_WEIGHT => self.solve(weight)?,
            _ => {
                let value = self.by_factors(word)?;
                self.0.insert(word.to_vec(), value);
            }
        }
        Ok(self.0[word].clone())
    }

    /// Writes a word through the product of its Lyndon factors, which are left as they are.
    fn by_factors(&mut self, word: &[i32]) -> Result<Constant> {
        let factors = lyndon_factors(word, |letter| (-letter.abs(), letter > 0));
        if factors.len() == 1 {
            return Ok(Constant::atom(Atom::EulerSum(word.to_vec())));
        }
        let (mut words, mut value) = (Words::from([(Word::new(), Rat::one())]), Constant::from(1));
        for factor in &factors {
            value = value * self.constant(factor)?;
            for (earlier, count) in std::mem::take(&mut words) {
                quasi_shuffle(&earlier, factor)?
                    .into_iter()
                    .for_each(|(word, times)| words.add_term(word, times * &count));
            }
        }
        let own = words.remove(&word.to_vec()).unwrap_or_else(Rat::one);
        for (other, count) in words {
            value -= self.constant(&other)?.scale(&count);
        }
        Ok(value.scale(&own.recip()))
    }

    /// Linear combinations of the words of one weight, with their values.
    fn relations(&mut self, weight: i32) -> Result<Vec<(Words, Constant)>> {
        let only = |word: Word| Words::from([(word, Rat::one())]);
        let mut relations = vec![(only(vec![weight]), single(weight))];
        if weight >= 4 {
            relations.push((
                only([vec![-1, -1], vec![1; weight as usize - 2]].concat()),
                -Constant::half_polylog(weight),
            ));
        }
        for (a, b) in (1..=weight / 2).flat_map(|part| {
            words_of_weight(part).into_iter().cartesian_product(words_of_weight(weight - part))
        }) {
            let product = self.constant(&a)? * self.constant(&b)?;
            relations.push((quasi_shuffle(&a, &b)?, product.clone()));
            // With a single leading index 1, both products have the same constant term.
            if b[0] != 1 && (a[0] != 1 || a.len() == 1) {
                relations.push((integral_product(&a, &b)?, product));
            }
        }
        // The sum over all signs keeps the even indices only.
        for word in words_of_weight(weight)
            .into_iter()
            .filter(|word| word[0] > 1 && word.iter().all(|&letter| letter > 0))
        {
            let mut words: Words = word
                .iter()
                .map(|&letter| [letter, -letter])
                .multi_cartesian_product()
                .map(|signed| (signed, Rat::one()))
                .collect();
            words.add_term(word.clone(), -Rat::from(2).pow(word.len() as i64 - i64::from(weight)));
            relations.push((words, Constant::default()));
        }
        Ok(relations)
    }

    /// Solves the relations of one weight by elimination.
    fn solve(&mut self, weight: i32) -> Result<()> {
        let mut rows: BTreeMap<Word, (Words, Constant)> = BTreeMap::new();
        for (mut words, mut value) in self.relations(weight)? {
            while let Some((pivot, factor)) = words.pop_last() {
                let Some((other, other_value)) = rows.get(&pivot) else {
                    let unit = factor.recip();
                    rows.insert(
                        pivot,
                        (
                            words.into_iter().map(|(word, c)| (word, c * &unit)).collect(),
                            value.scale(&unit),
                        ),
                    );
                    break;
                };
                other.iter().for_each(|(word, c)| words.add_term(word.clone(), -(c * &factor)));
                value -= other_value.scale(&factor);
            }
        }
        for (pivot, (words, value)) in rows {
            let value = words.iter().fold(value, |value, (word, c)| value - self.0[word].scale(c));
            self.0.insert(pivot, value);
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::special::euler_sum;

    #[test]
    fn reduced_constants_equal_the_integrals() {
        let mut sums = EulerSums::default();
        let beyond = [vec![2, 2, 2], vec![-1, 2, 3], vec![-1, -1, 1, 3]];
        for word in (1..=REDUCED_WEIGHT).flat_map(words_of_weight).chain(beyond.clone()) {
            let constant = sums.constant(&word).unwrap();
            assert!(constant.is_exact() || beyond.contains(&word), "{word:?}");
            assert!(
                word[0] == 1 || (constant.ball(100) - euler_sum(&word, 100)).magnitude() < -60.0,
                "{word:?}"
            );
        }
    }
}
