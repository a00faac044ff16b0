//! Writes a sequence as a person would: in H(n), Halt(n) and H(n, r) where those suffice.

use crate::Sequence;
use crate::products::in_lyndon_words;
use crate::words::{Word, quasi_shuffle, weak_to_strict};
use genfun_expr::{Expr, Result};
use genfun_series::{Fractions, Rat};
use itertools::Itertools;
use std::cmp::Reverse;

impl Sequence {
    /// The form as an expression in n, the fastest growing terms first.
    pub fn to_expr(&self) -> Result<Expr> {
        let products = |alternating: bool| {
            let terms = self.terms().filter(|term| term.0.alternating == alternating);
            let words = terms.map(|(summand, c)| (summand.word.clone(), c.clone())).collect();
            in_lyndon_words(
                words,
                |letter| (-letter.abs(), letter > 0),
                weak_to_strict,
                quasi_shuffle,
            )
        };
        let (plain, signed) = (products(false)?, products(true)?);
        let mut terms = Vec::new();
        for factors in plain.keys().chain(signed.keys()).unique() {
            let function = Expr::product(
                factors
                    .iter()
                    .rev()
                    .dedup_with_count()
                    .map(|(count, word)| harmonic_sum(word).pow(count)),
            );
            let weight = factors.iter().flatten().map(|letter| letter.abs()).sum::<i32>();
            let logarithms = factors.iter().filter(|word| word[..] == [1]).count();
            let [plain, signed] =
                [&plain, &signed].map(|part| part.get(factors).cloned().unwrap_or_default());
            for (growth, part) in parts(&plain, &signed, !factors.is_empty()) {
                terms.push((
                    Reverse((growth, weight, logarithms)),
                    Expr::product([part, function.clone()]),
                ));
            }
        }
        terms.sort_by_key(|term| term.0);
        Ok(Expr::sum(terms.into_iter().map(|term| term.1)))
    }
}

fn harmonic_sum(word: &Word) -> Expr {
    let n = Expr::name("n");
    match word[..] {
        [1] => Expr::call("H", [n]),
        [-1] => Expr::call("Halt", [n]),
        [order] if order > 0 => Expr::call("H", [n, Expr::number(order)]),
        _ => Expr::call("S", [Expr::list(word.iter().map(|&letter| letter.into())), n]),
    }
}

/// The terms of `plain + (-1)^n signed`, each with its degree in n.
fn parts(plain: &Fractions, signed: &Fractions, collect: bool) -> Vec<(i64, Expr)> {
    let n = || Expr::name("n");
    let sign = || Expr::number(-1).raised(n());
    let mut parts = Vec::new();
    for (part, factor) in [(plain, Expr::number(1)), (signed, sign())] {
        let poly = part.poly();
        let splits = poly.degree() > 1
            && poly.degree() < 20
            && poly.squarefree_part().rational_roots().len() == poly.squarefree_part().degree();
        if !poly.is_zero() && (collect || splits) {
            parts.push((
                poly.degree() as i64,
                Expr::product([factor.clone(), Expr::factored(&poly.clone().into(), "n")]),
            ));
        } else {
            parts.extend(
                poly.terms()
                    .rev()
                    .map(|(k, c)| (k as i64, Expr::product([factor.clone(), n().pow(k).times(c)]))),
            );
        }
        if !part.rest().is_zero() {
            parts.push((-1, Expr::product([factor, Expr::factored(part.rest(), "n")])));
        }
    }
    let pole = |f: &Fractions, at: i64| {
        f.poles().find(|pole| pole.0 == at).map(|pole| pole.1.clone()).unwrap_or_default()
    };
    for at in plain.poles().chain(signed.poles()).map(|pole| pole.0).sorted().dedup() {
        let (a, b) = (pole(plain, at), pole(signed, at));
        for order in 1..a.length().max(b.length()) {
            let (a, b) = (a.coeff(order), b.coeff(order));
            let term = |factor: Expr, c: Rat| {
                (
                    -(order as i64),
                    Expr::product([factor, Expr::shifted("n", -at).pow(-(order as i64)).times(c)]),
                )
            };
            if !a.is_zero() && a.abs() == b.abs() {
                parts.push(term(
                    Expr::call(if a == b { "even" } else { "odd" }, [n()]),
                    a * Rat::from(2),
                ));
            } else {
                parts.extend([term(Expr::number(1), a), term(sign(), b)]);
            }
        }
    }
    parts
}
