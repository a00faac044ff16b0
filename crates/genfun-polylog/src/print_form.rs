//! Writes a closed form as the paper's Appendix C does.

use crate::Form;
use crate::products::{Terms, in_lyndon_words};
use crate::words::{Word, Words, shuffle};
use genfun_expr::{Expr, Result};
use genfun_series::{Fractions, Poly, Rat};
use itertools::Itertools;
use std::cmp::Reverse;

/// A polynomial of higher degree is not rewritten in powers of 1 - z.
const REWRITTEN_DEGREE: usize = 300;

/// Stands for artanh(z) among the Lyndon words; no real word has this letter.
const ARTANH: i32 = 2;

/// The pairs among log(1-z), log(1+z) and artanh(z) that a result is written in, best first:
/// the word that each leaves out, and that word in the other two.
const BASES: [(i32, [(i32, i32); 2]); 3] =
    [(-1, [(ARTANH, 2), (1, -1)]), (ARTANH, [(1, 0), (-1, 0)]), (1, [(ARTANH, 2), (-1, -1)])];

/// Letters in the order that makes L2 and Li(k, z) Lyndon words.
fn rank(letter: i32) -> i32 {
    letter.rem_euclid(3)
}

impl Form {
    /// The form as an expression: terms c (1-z)^k times a function, the most singular first.
    pub fn to_expr(&self, variable: &str) -> Result<Expr> {
        if let Some(f) = self.as_rational().filter(|_| {
            self.terms().any(|(_, c)| !c.rest().is_zero() || c.poles().any(|pole| pole.0.abs() > 1))
        }) {
            return Ok(Expr::factored(&f, variable));
        }
        let itself = |word: &[i32]| Ok(Words::from([(word.to_vec(), Rat::one())]));
        let products = in_lyndon_words(self.0.clone(), rank, itself, shuffle)?;
        let singular =
            self.terms().any(|(_, coefficient)| coefficient.poles().any(|pole| pole.0 == 1));
        let written =
            BASES.iter().map(|basis| write(&change_basis(&products, basis), singular, variable));
        Ok(Expr::sum(written.min_by_key(Vec::len).unwrap_or_default()))
    }
}

fn change_basis(
    products: &Terms<Vec<Word>>,
    (removed, replacement): &(i32, [(i32, i32); 2]),
) -> Terms<Vec<Word>> {
    let mut result = Terms::default();
    for (factors, coefficient) in products {
        let (gone, kept): (Vec<Word>, Vec<Word>) =
            factors.iter().cloned().partition(|factor| factor[..] == [*removed]);
        let [(first, a), (second, b)] = *replacement;
        for k in 0..=gone.len() {
            let letters = std::iter::repeat_n(vec![first], k)
                .chain(std::iter::repeat_n(vec![second], gone.len() - k));
            let count = Rat::from(gone.len()).binomial(k as u64)
                * Rat::from(a).pow(k as i64)
                * Rat::from(b).pow((gone.len() - k) as i64);
            let order = |word: &Word| {
                (
                    word.len(),
                    word.iter()
                        .map(|&letter| if letter == ARTANH { 3 } else { rank(letter) })
                        .collect_vec(),
                )
            };
            result.add_term(
                kept.iter().cloned().chain(letters).sorted_by_key(order).collect(),
                coefficient.scale(&count),
            );
        }
    }
    result
}

/// The function that a Lyndon word stands for.
fn function(word: &[i32], variable: &str) -> Expr {
    let z = |sign: i32| Expr::name(variable).times(sign);
    let log = |sign: i32| Expr::call("log", [Expr::sum([Expr::number(1), z(sign)])]).times(sign);
    match word {
        [ARTANH] => Expr::call("artanh", [z(1)]),
        [letter] => log(-letter),
        [1, -1] => Expr::call("L2", [z(1)]).times(-1),
        [zeros @ .., last] if zeros.iter().all(|&letter| letter == 0) => {
            Expr::call("Li", [Expr::number(word.len()), z(*last)]).times(*last)
        }
        _ => Expr::call("HPL", [Expr::list(word.iter().map(|&letter| letter.into())), z(1)]),
    }
}

/// A power of a product's factor, with the factor's sign moved in front.
fn signed_power(factor: Expr, exponent: usize) -> Expr {
    match factor.children()[..] {
        [sign, rest] if matches!(factor.syntax, genfun_expr::Syntax::Product(_)) => {
            Expr::product([sign.clone().pow(exponent), rest.clone().pow(exponent)])
        }
        _ => factor.pow(exponent),
    }
}

fn write(products: &Terms<Vec<Word>>, singular: bool, variable: &str) -> Vec<Expr> {
    let mut terms = Vec::new();
    for (factors, coefficient) in products {
        let powers = factors
            .iter()
            .dedup_with_count()
            .map(|(count, word)| signed_power(function(word, variable), count));
        let function = Expr::product(powers);
        let weight = factors.iter().map(Vec::len).sum::<usize>();
        let logarithms = factors.iter().filter(|word| word[..] == [1]).count();
        for (order, part) in parts(coefficient, singular, variable) {
            terms.push((
                (order, Reverse(weight), Reverse(logarithms)),
                Expr::product([part, function.clone()]),
            ));
        }
    }
    terms.sort_by_key(|term| term.0);
    terms.into_iter().map(|term| term.1).collect()
}

/// The terms of a coefficient, each with its place in the printed order.
fn parts(coefficient: &Fractions, singular: bool, variable: &str) -> Vec<((i64, i64), Expr)> {
    let linear = |at: i64| {
        Expr::polynomial(&Poly::from_small(&[at.abs(), if at > 0 { -1 } else { 1 }]), variable)
    };
    let mut parts = Vec::new();
    for (at, part) in coefficient.poles() {
        for (order, c) in part.terms() {
            let sign = Rat::sign_power(if at > 0 { order as i64 } else { 0 });
            parts.push((
                (-(order as i64), (at - 1).abs()),
                linear(at).pow(-(order as i64)).times(c * sign),
            ));
        }
    }
    if !coefficient.rest().is_zero() {
        parts.push(((-1, i64::MAX), Expr::factored(coefficient.rest(), variable)));
    }
    let poly = coefficient.poly();
    let around_one =
        (poly.degree() <= REWRITTEN_DEGREE).then(|| poly.translate(1).dilate(&(-1).into()));
    // Beside a pole at 1, powers of 1 - z are kept unless powers of z are far shorter.
    let (poly, at) = match &around_one {
        Some(other)
            if other.term_count() < poly.term_count()
                || (singular && other.term_count() <= 2 * poly.term_count() + 1) =>
        {
            (other, 1)
        }
        _ => (poly, 0),
    };
    parts.extend(poly.terms().map(|(k, c)| ((k as i64, 1 - at), linear(at).pow(k).times(c))));
    parts
}
