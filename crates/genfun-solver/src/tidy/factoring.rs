//! Shortens a sum by taking out common factors.

use super::parity::is_bracket;
use super::term::{Factor, Term, length, rational, sum};
use genfun_expr::Expr;
use genfun_series::Rat;
use itertools::Itertools;
use std::hash::Hash;

/// Some terms of a sum become one only if that saves this many characters.
const MIN_SAVING: i64 = 2;
/// Likewise for terms that share a factor and are not otherwise alike.
const MIN_SAVING_UNLIKE: i64 = 8;
/// The characters of a pair of brackets, which a factor of a whole sum is worth.
const BRACKETS: i64 = 2;
/// The most factors that are taken out of parts of one sum.
const MAX_ROUNDS: usize = 8;
/// The most bits of a coefficient in a rational function that is factored.
const MAX_HEIGHT: u64 = 1024;

fn saving(old: &[Term], new: &Term) -> i64 {
    length(&sum(old)) as i64 - length(&new.to_expr()) as i64
}

/// The greatest factor of all terms, with the sign of the first. Its factors are among the chosen.
fn common_factor(terms: &[Term], is_chosen: impl Fn(&Factor) -> bool) -> Term {
    let mut common = terms[0].keeping(is_chosen);
    for factor in &mut common.factors {
        let sign = factor.exponent.signum();
        let powers = terms.iter().map(|term| (term.exponent(&factor.key) * sign).max(0));
        let (least, most) = powers.minmax().into_option().unwrap_or_default();
        // A divisor of all terms goes out whole, so that no fraction is left over it.
        let is_divisor = sign < 0 && least > 0 && factor.is_rational();
        factor.exponent = sign * if is_divisor { most } else { least };
    }
    common.factors.retain(|factor| factor.exponent != 0);
    let content = terms.iter().fold(Rat::zero(), |content, term| content.gcd(&term.coefficient));
    common.coefficient = if terms[0].coefficient.is_negative() { -content } else { content };
    common
}

fn quotients(terms: &[Term], common: &Term) -> Vec<Term> {
    let quotient = |term: &Term| {
        let mut term = term.clone();
        term.coefficient = &term.coefficient / &common.coefficient;
        for factor in &common.factors {
            term.include(Factor { exponent: -factor.exponent, ..factor.clone() });
        }
        term
    };
    terms.iter().map(quotient).flat_map(Term::opened).collect()
}

/// A factor times the sum of the quotients, which `finish` may rewrite. The factor's number stays
/// inside if clearing the denominators makes the numbers longer.
fn with_outside(common: Term, terms: &[Term], finish: fn(Vec<Term>) -> Vec<Term>) -> Term {
    let product = |common: &Term, inside: Vec<Term>| common.clone().times(&sum(&inside), 1);
    let sign = Rat::from(common.coefficient.num().signum());
    let choices = [common.clone(), Term { coefficient: sign, ..common }];
    let [cleared, plain] =
        choices.each_ref().map(|own| length(&product(own, quotients(terms, own)).to_expr()) as i64);
    let common = &choices[usize::from(plain + BRACKETS < cleared)];
    product(common, finish(quotients(terms, common)))
}

/// The terms as one, if they have more than a sign in common.
fn extracted(terms: &[Term], finish: fn(Vec<Term>) -> Vec<Term>) -> Option<Term> {
    let common = common_factor(terms, |_| true);
    if !common.factors.is_empty() {
        return Some(with_outside(common, terms, finish));
    }
    // A fraction is a common factor to the eye only if many of the terms show it.
    let size = common.coefficient.abs();
    let showing = terms.iter().filter(|term| term.coefficient.abs() == size).count();
    let is_shown = match size.is_integer() {
        true => !size.is_one() || terms.iter().all(|term| term.coefficient.is_negative()),
        false => 2 * showing >= terms.len(),
    };
    is_shown.then(|| common.clone().times(&sum(&quotients(terms, &common)), 1))
}

fn as_they_are(terms: Vec<Term>) -> Vec<Term> {
    terms
}

fn further(terms: Vec<Term>) -> Vec<Term> {
    shortened(terms, true)
}

/// Terms that differ by rational functions of n, as one whose rational function is factored.
fn combined(terms: &[Term]) -> Option<Term> {
    let parts = terms.iter().map(|term| term.keeping(Factor::is_rational)).collect_vec();
    let f = rational(&sum(&parts)).filter(|f| !f.is_zero() && f.height() <= MAX_HEIGHT)?;
    let mut term = Term::new(&Expr::factored(&f, "n"));
    term.factors.sort_by_key(|own| (own.key.len(), own.key.clone()));
    let functions = terms[0].factors.iter().filter(|own| !own.is_rational());
    functions.for_each(|own| term.include(own.clone()));
    Some(term)
}

fn function(term: &Term) -> Vec<(String, i64)> {
    term.shape(|own| !own.is_rational())
}

fn poles(term: &Term) -> impl Iterator<Item = &String> {
    term.factors.iter().filter(|own| own.is_rational() && own.exponent < 0).map(|own| &own.key)
}

/// Like terms as one: over one denominator, or with several poles as their partial fractions.
fn joined(terms: &[Term]) -> Option<Term> {
    let may_stay_apart =
        !function(&terms[0]).is_empty() && !terms.iter().flat_map(poles).all_equal();
    let apart = may_stay_apart.then(|| extracted(terms, as_they_are)).flatten();
    combined(terms).into_iter().chain(apart).min_by_key(|term| length(&term.to_expr()))
}

/// Replaces the terms of each key by one, in the place of the first, where that is shorter.
fn regrouped<K: Eq + Hash>(
    terms: Vec<Term>,
    key: impl Fn(&Term) -> Option<K>,
    join: impl Fn(&[Term]) -> Option<Term>,
) -> Vec<Term> {
    let groups = (0..terms.len()).filter_map(|at| Some((key(&terms[at])?, at))).into_group_map();
    let mut slots = terms.into_iter().map(Some).collect_vec();
    for places in groups.into_values().filter(|places| places.len() > 1) {
        let group = places.iter().filter_map(|&at| slots[at].clone()).collect_vec();
        if let Some(one) = join(&group).filter(|one| saving(&group, one) >= MIN_SAVING) {
            places.iter().for_each(|&at| slots[at] = None);
            slots[places[0]] = Some(one);
        }
    }
    slots.into_iter().flatten().collect()
}

/// Joins the multiples of each function, and then the harmonic sums of each weight.
fn like_terms_joined(terms: Vec<Term>) -> Vec<Term> {
    let has_pole = |term: &Term| poles(term).next().is_some();
    let by_weight = |term: &Term| {
        let weight: i64 = term.factors.iter().map(Factor::weight).sum();
        (weight > 0).then(|| (weight, term.shape(|own| own.weight() == 0)))
    };
    let terms = regrouped(terms, |term| Some(function(term)), joined);
    let terms = regrouped(terms, |term| Some((function(term), has_pole(term))), joined);
    regrouped(terms, by_weight, |group| extracted(group, as_they_are))
}

/// Whether a factor may be taken out of a term and unlike others. A multiple of harmonic sums keeps
/// its rational function.
fn shares(term: &Term, key: &str, sign: i64) -> bool {
    let is_free =
        |own: &Factor| !own.is_rational() || term.factors.iter().all(|any| any.weight() == 0);
    term.factors.iter().any(|own| own.key == key && own.exponent.signum() == sign && is_free(own))
}

/// The factor whose extraction from the terms that have it saves the most, and the sign of its
/// exponent. Harmonic sums are not among them, since a polynomial in those is read term by term.
fn best_factor(terms: &[Term]) -> Option<(String, i64)> {
    let factors = terms.iter().flat_map(|term| &term.factors).filter(|own| own.weight() == 0);
    let candidates = factors.duplicates_by(|own| (&own.key, own.exponent.signum()));
    let rated = candidates.filter_map(|Factor { base, key, exponent }| {
        let group = terms.iter().filter(|term| shares(term, key, exponent.signum()));
        let group = Some(group.cloned().collect_vec()).filter(|group| group.len() > 1)?;
        let saving = saving(&group, &extracted(&group, as_they_are)?);
        let least = if is_bracket(base) { MIN_SAVING } else { MIN_SAVING_UNLIKE };
        (saving >= least).then_some((saving, key, exponent.signum()))
    });
    let (_, key, sign) = rated.max()?;
    Some((key.into(), sign))
}

/// The whole sum as one term, if that is about as short. An inner sum has its brackets already.
fn as_one(terms: &[Term], is_inner: bool) -> Option<Term> {
    let is_number = common_factor(terms, |_| true).factors.is_empty();
    let least = if is_number && !is_inner { 1 } else { -BRACKETS };
    extracted(terms, as_they_are).filter(|one| saving(terms, one) >= least)?;
    extracted(terms, further)
}

/// A sum of like terms as a product of several factors in n, if that is about as short.
fn in_factors(terms: &[Term]) -> Option<Term> {
    let one =
        (terms.len() > 1 && terms.iter().map(function).all_equal()).then(|| combined(terms))??;
    let factors = one.factors.iter().filter(|own| own.is_rational()).count() as i64;
    (factors > 1 && saving(terms, &one) >= -BRACKETS * factors.min(2)).then_some(one)
}

/// The same sum in fewer characters.
pub(super) fn shortened(terms: Vec<Term>, is_inner: bool) -> Vec<Term> {
    let mut terms = in_factors(&terms).map_or_else(|| like_terms_joined(terms), |one| vec![one]);
    for _ in 0..MAX_ROUNDS {
        if terms.len() < 2 {
            break;
        }
        if let Some(one) = as_one(&terms, is_inner) {
            return vec![one];
        }
        let Some((key, sign)) = best_factor(&terms) else { break };
        let has_factor = |term: &Term| shares(term, &key, sign).then_some(());
        terms = regrouped(terms, has_factor, |group| extracted(group, further));
    }
    terms
}

/// The terms of an expansion as one, with what they share outside, other than powers of n.
pub(super) fn with_scale_outside(terms: &[Term]) -> Option<Term> {
    let common = (terms.len() > 1).then(|| common_factor(terms, |own| !own.is_rational()))?;
    let common = Term { coefficient: common.coefficient.num().signum().into(), ..common };
    Some(common.clone().times(&sum(&quotients(terms, &common)), 1))
}
