//! Guesses an equation or a recurrence from terms. A guess fits all terms, and proves nothing.

use crate::Recurrence;
use crate::ode::{initial_value, integral};
use crate::relation::first_relation;
use genfun_algebra::{PowerSeries, Residue, Ring};
use genfun_expr::{Expr, Statement};
use genfun_series::modular::Field;
use genfun_series::{Poly, Rat};
use itertools::Itertools;

/// The fewest terms that must confirm a guess without having gone into it.
pub const LEAST_SPARE: usize = 3;
/// The most terms that go into the linear algebra. All terms are used to test the result.
const MAX_ROWS: usize = 300;

/// The most terms that go into a quotient whose degrees are chosen one by one.
const MAX_QUOTIENT_ROWS: usize = 40;

/// What was guessed, and how many terms confirm it.
pub struct Guess<T> {
    /// The guess.
    pub found: T,
    /// The number of terms beyond those that determine it.
    pub spare: usize,
}

fn least_spare(rows: usize) -> usize {
    LEAST_SPARE.max(rows.min(MAX_ROWS) / 10)
}

/// Deals weights out in turn to `count` polynomials.
fn deal(weights: &[Rat], count: usize) -> Vec<Poly> {
    (0..count)
        .map(|i| Poly::from_rats(&weights.iter().skip(i).step_by(count).cloned().collect_vec()))
        .collect()
}

/// The powers of a series from 0 to `degree` modulo a prime, unless that divides a denominator.
fn modular_powers(field: &Field, terms: &[Rat], degree: usize) -> Option<Vec<Vec<u64>>> {
    let load = |term| Some(Residue::new(field, field.load_rat(term)?));
    let f = PowerSeries::new(terms.iter().map(load).collect::<Option<_>>()?);
    let powers = std::iter::successors(Some(f.number(&Rat::one())), |power| Some(power.times(&f)));
    let words = |power: PowerSeries<Residue>| power.coeffs().iter().map(Residue::word).collect();
    Some(powers.take(degree + 1).map(words).collect())
}

/// The known terms of `sum(polys[i] f^i)`, where `f` has these terms.
fn value_at(polys: &[Poly], terms: &[Rat]) -> Poly {
    let (f, len) = (Poly::from_rats(terms), terms.len());
    polys.iter().rev().fold(Poly::zero(), |sum, p| sum.mul_truncated(&f, len) + p.truncate(len))
}

/// How many of the `last` terms are not among zeros that recur, as those of an even function do.
/// Such zeros fit any equation with the same symmetry.
fn outside_gaps(terms: &[Rat], last: usize) -> usize {
    let support = terms.iter().positions(|term| !term.is_zero()).collect_vec();
    let is_period = |period: &usize| support.iter().map(|n| n % period).all_equal();
    let [first, second, ..] = support[..] else { return last };
    let period = (1..=second - first).rfind(is_period).unwrap_or(1);
    (terms.len() - last..terms.len()).filter(|n| n % period == first % period).count()
}

/// Polynomials with `sum(p[i] f^i) = 0` for `i <= degree`, where `f` has these terms.
pub fn algebraic(terms: &[Rat], degree: usize) -> Option<Guess<Vec<Poly>>> {
    let rows = terms.len().min(MAX_ROWS);
    let count = (rows + 1).checked_sub(least_spare(rows))?;
    let columns = |field: Field| {
        let powers = modular_powers(&field, &terms[..rows], degree);
        // Column `shift (degree + 1) + i` is `z^shift f^i`.
        (0..count).map(move |at| {
            let (shift, power) = (at / (degree + 1), &powers.as_ref()?[at % (degree + 1)]);
            Some(std::iter::repeat_n(0, shift).chain(power.iter().copied()).take(rows).collect())
        })
    };
    let holds = |weights: &[Rat]| value_at(&deal(weights, degree + 1), terms).is_zero();
    let relation = first_relation(columns, holds)?;
    let found = integral(deal(&relation.weights, degree + 1));
    // Where the derivative in f vanishes to a high order, the last terms are not tested at all.
    let untested = slope_valuation(&found, terms)?;
    let tested = terms.len().checked_sub(relation.rows_needed + untested)?;
    let spare = outside_gaps(terms, tested);
    (!found[degree].is_zero() && tested >= least_spare(rows) && spare >= LEAST_SPARE)
        .then_some(Guess { found, spare })
}

/// The polynomials `[p, q]` with `p + q f = 0`, where `p` has `length` coefficients and `q` has the
/// least degree. The first term of `f` is not 0.
fn pade(terms: &[Rat], length: usize) -> Option<Guess<Vec<Poly>>> {
    let rows = terms.len().min(MAX_QUOTIENT_ROWS);
    let count = (rows + 1).checked_sub(length + LEAST_SPARE)?;
    // From the power `length` on, the coefficients of `q f` vanish.
    let columns = |field: Field| {
        (0..count).map(move |lag| {
            let term = |n: usize| n.checked_sub(lag).map_or(Some(0), |k| field.load_rat(&terms[k]));
            (length..rows).map(term).collect()
        })
    };
    let product = |q: &Poly| Poly::from_rats(terms).mul_truncated(q, terms.len());
    let holds = |weights: &[Rat]| product(&Poly::from_rats(weights)).length() <= length;
    let relation = first_relation(columns, holds)?;
    let q = Poly::from_rats(&relation.weights);
    // A row of zeros confirms nothing.
    let confirms = |n: &usize| q.terms().any(|(lag, _)| lag <= *n && !terms[n - lag].is_zero());
    let used = length + relation.rows_needed;
    let spare = (used..terms.len()).filter(confirms).count();
    // Among many shapes, one may fit a few last terms by chance.
    let is_confirmed = spare >= LEAST_SPARE.max(used / 2) && q.valuation() == 0;
    is_confirmed.then(|| Guess { found: vec![-&product(&q), q], spare })
}

/// The polynomials `[p, q]` with `p + q f = 0` that leave the most terms to spare.
///
/// [`algebraic`] pays for two polynomials of one degree, which a short list cannot afford.
pub fn rational(terms: &[Rat]) -> Option<Guess<Vec<Poly>>> {
    let zeros = terms.iter().position(|term| !term.is_zero()).unwrap_or(0);
    let shifted = |mut guess: Guess<Vec<Poly>>| {
        guess.found[0] = guess.found[0].shift_up(zeros);
        guess
    };
    let uneven = (1..MAX_QUOTIENT_ROWS).find_map(|length| pade(&terms[zeros..], length));
    uneven.map(shifted).into_iter().chain(algebraic(terms, 1)).max_by_key(|guess| guess.spare)
}

/// The order to which the derivative of `sum(polys[i] f^i)` in `f` vanishes.
fn slope_valuation(polys: &[Poly], terms: &[Rat]) -> Option<usize> {
    let derivative = (1..polys.len()).map(|i| polys[i].scale(&i.into())).collect_vec();
    let slope = value_at(&derivative, &terms[..terms.len().min(MAX_ROWS)]);
    (!slope.is_zero()).then(|| slope.valuation())
}

/// The equation of [`algebraic`] for the unknown `name`, with the values that single out the terms.
pub fn algebraic_program(polys: &[Poly], terms: &[Rat], name: &str) -> Vec<Statement> {
    let top = &polys[polys.len() - 1];
    let sign = Rat::from(if top.coeff(top.valuation()).is_negative() { -1 } else { 1 });
    let parts = polys.iter().enumerate().rev().filter(|entry| !entry.1.is_zero());
    let left = Expr::sum(parts.map(|(i, p)| {
        Expr::product([Expr::factored(&p.scale(&sign).into(), "z"), Expr::name(name).pow(i)])
    }));
    let values = (0..=slope_valuation(polys, terms).unwrap_or(0))
        .map(|k| initial_value(name, k, Expr::number(terms[k].clone())));
    std::iter::once(Statement::equation(left, Expr::number(0))).chain(values).collect()
}

/// A recurrence that links each term to those at the given lags, of which the first is 0. It is
/// fitted from the index `from` on, which is at least the last lag.
pub fn recurrence(terms: &[Rat], lags: &[usize], from: usize) -> Option<Guess<Recurrence>> {
    let rows = terms.len().checked_sub(from)?.min(MAX_ROWS);
    let count = (rows + 1).checked_sub(least_spare(rows) + 1)?;
    let columns = |field: Field| {
        let values = terms[..from + rows].iter().map(|term| field.load_rat(term)).collect_vec();
        (0..count).map(move |at| {
            (from..from + rows)
                .map(|n| {
                    Some(field.mul(
                        values[n - lags[at % lags.len()]]?,
                        field.pow(field.load(n as u64), (at / lags.len()) as u64),
                    ))
                })
                .collect()
        })
    };
    let holds = |weights: &[Rat]| {
        let polys = deal(weights, lags.len());
        (from..terms.len()).all(|n| {
            polys
                .iter()
                .zip(lags)
                .map(|(p, lag)| p.eval(&n.into()) * &terms[n - lag])
                .sum::<Rat>()
                .is_zero()
        })
    };
    let relation = first_relation(columns, holds)?;
    let mut coeffs = vec![Poly::zero(); lags[lags.len() - 1] + 1];
    deal(&relation.weights, lags.len()).into_iter().zip(lags).for_each(|(p, &lag)| coeffs[lag] = p);
    // A row of zeros confirms nothing.
    let spare = (from + relation.rows_needed..terms.len())
        .filter(|n| lags.iter().any(|&lag| !coeffs[lag].is_zero() && !terms[n - lag].is_zero()))
        .count();
    if coeffs[0].is_zero() || coeffs[coeffs.len() - 1].is_zero() || spare <= least_spare(rows) {
        return None;
    }
    let found = Recurrence::new(coeffs, from as i64);
    (found.start() <= terms.len() as i64).then_some(Guess { found, spare })
}

#[cfg(test)]
mod tests {
    use super::*;
    use genfun_series::modular::primes::transform_primes;

    fn catalan(count: i64) -> Vec<Rat> {
        (0..count).map(|n| Rat::from(2 * n).binomial(n as u64) / Rat::from(n + 1)).collect()
    }

    #[test]
    fn the_catalan_numbers_give_their_equation_and_their_recurrence() {
        let equation = [&[1][..], &[-1], &[0, 1]].map(Poly::from_small);
        assert_eq!(algebraic(&catalan(20), 2).unwrap().found, equation);
        assert!(algebraic(&catalan(20), 1).is_none());
        let found = recurrence(&catalan(20), &[0, 1], 1).unwrap().found;
        assert_eq!(found.coeffs(), [Poly::from_small(&[1, 1]), Poly::from_small(&[2, -4])]);
    }

    #[test]
    fn a_guess_must_fit_what_the_primes_and_the_rows_do_not_see() {
        let invisible =
            transform_primes().take(3).fold(Rat::one(), |product, p| product * Rat::from(p));
        for (count, at) in [(20, 15), (MAX_ROWS + 10, MAX_ROWS + 5)] {
            let mut terms = catalan(count as i64);
            terms[at] += invisible.clone();
            assert!(algebraic(&terms, 2).is_none() && recurrence(&terms, &[0, 1], 1).is_none());
        }
    }

    #[test]
    fn zeros_that_recur_confirm_nothing() {
        assert!(rational(&[1, 0, 0, 0, 5, 0, 0, 0, 7, 0, 0, 0].map(Rat::from)).is_none());
        // Of the five powers of 2, two give the first term and the ratio.
        assert_eq!(rational(&[1, 0, 2, 0, 4, 0, 8, 0, 16, 0].map(Rat::from)).unwrap().spare, 3);
    }

    #[test]
    fn a_prime_in_a_denominator_is_passed_over() {
        let ratio = Rat::new(3, transform_primes().next().unwrap());
        let terms = (0..12).map(|n| ratio.pow(n)).collect_vec();
        let found = recurrence(&terms, &[0, 1], 1).unwrap().found;
        assert_eq!(-found.coeffs()[1].coeff(0) / found.coeffs()[0].coeff(0), ratio);
    }
}
