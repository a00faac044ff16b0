//! The factor with which a far coefficient enters a functional equation.
//!
//! In `A(z) = z + A(2z)/8` it is `1 - 2^(n-3)`, and where it is 0 the equation has no solution or
//! many. It is a short sum of powers times rational functions of n, so a few samples identify it.

use super::system::{Problem, State};
use crate::failure::optional;
use genfun_algebra::{Combination, solve};
use genfun_expr::{Error, Result};
use genfun_holonomic::{Recurrence, guess};
use genfun_series::{Budget, Poly, Rat, Series};
use itertools::Itertools;

/// The number of powers at which the factor is sampled.
const SAMPLES: i64 = 16;
/// The highest order of a recurrence for those samples.
const MAX_ORDER: usize = 4;
/// The number of powers for which a sum of exponentials is followed.
const FOLLOWED: usize = 1000;

/// The factors with which the next powers of the only member enter its equation, if each enters at
/// the power after the one before. Otherwise there are more equations than coefficients.
fn factors(problem: Problem, state: &State) -> Result<Option<Vec<Rat>>> {
    let [prefix] = &state.prefixes[..] else { return Ok(None) };
    let (len, known, whole) = (state.len(), prefix.known_part(), Budget::default());
    let terms = len + SAMPLES + problem.system.order as i64 + 4;
    let residual =
        |trial: Series| Ok::<_, Error>(problem.residuals(state, &[trial], terms)?.swap_remove(0));
    let unmoved = residual(known.clone())?;
    let mut changes = Vec::new();
    for power in len..len + SAMPLES {
        let moved = residual(known.add(&Series::monomial(Rat::one(), power), whole))?;
        changes.push(moved.sub(&unmoved, whole).shift(-power)?);
    }
    let delay = changes.iter().map(Series::valuation).min().unwrap_or(0);
    let factor = |change: &Series| (delay < change.precision()).then(|| change.coeff(delay));
    let factors: Option<Vec<Rat>> = changes.iter().map(factor).collect();
    Ok(factors.filter(|factors| factors.iter().filter(|factor| factor.is_zero()).count() <= 2))
}

/// The first zero of a hypergeometric term whose samples have none.
fn zeros_of_term(recurrence: &Recurrence) -> Vec<i64> {
    let roots = recurrence.coeffs()[1].integer_roots();
    roots.into_iter().filter(|&root| root >= SAMPLES).take(1).collect()
}

/// The amplitudes by base, if the samples are a sum of rational exponentials.
fn exponentials(recurrence: &Recurrence, samples: &[Rat]) -> Option<Vec<(Rat, Rat)>> {
    let coeffs: Vec<Rat> =
        recurrence.coeffs().iter().rev().map(Poly::as_constant).collect::<Option<_>>()?;
    let bases = Some(Poly::from_rats(&coeffs).rational_roots())
        .filter(|bases| bases.len() == recurrence.order())?;
    let row = |(value, n): (&Rat, i64)| {
        bases.iter().map(|base| base.pow(n)).chain([value.clone()]).collect()
    };
    let rows = samples.iter().zip(0..).skip(samples.len() - bases.len()).map(row).collect();
    let amplitudes = solve(rows, bases.len()).ok()??;
    Some(bases.into_iter().zip(amplitudes).collect())
}

/// Whether one term outweighs the others at n, and so at n + 2, n + 4 and so on.
fn is_dominated(terms: &[(Rat, Rat)], n: i64) -> bool {
    let values = terms.iter().map(|(base, amplitude)| (base.abs(), amplitude * base.pow(n)));
    let by_size: Combination<Rat, Rat> = values.collect();
    let mut sizes = by_size.values().rev().map(Rat::abs);
    sizes.next().is_some_and(|largest| largest > sizes.sum())
}

/// The first zero of a sum of exponentials, unless it cannot be told whether there is one.
fn zeros_of_sum(terms: &[(Rat, Rat)]) -> Option<Vec<i64>> {
    for n in SAMPLES..FOLLOWED as i64 {
        if is_dominated(terms, n) && is_dominated(terms, n + 1) {
            return Some(Vec::new());
        } else if terms
            .iter()
            .map(|(base, amplitude)| amplitude * base.pow(n))
            .sum::<Rat>()
            .is_zero()
        {
            return Some(vec![n]);
        }
    }
    None
}

/// The first place at which a sequence with these first samples is 0, if it has one.
fn first_zeros(samples: &[Rat]) -> Option<Vec<i64>> {
    if let Some(at) = samples.iter().position(Rat::is_zero) {
        return Some(vec![at as i64]);
    }
    let fit = |order: usize| guess::recurrence(samples, &(0..=order).collect_vec(), order);
    let recurrence = (1..=MAX_ORDER).find_map(fit)?.found;
    match recurrence.order() {
        1 => Some(zeros_of_term(&recurrence)),
        _ => zeros_of_sum(&exponentials(&recurrence, samples)?),
    }
}

/// The next power at which the factor is 0, or no power if there is none, unless that cannot be told.
pub(super) fn zeros_of_factor(problem: Problem, state: &State) -> Result<Option<Vec<i64>>> {
    let samples = optional(factors(problem, state))?.flatten();
    let offsets = samples.and_then(|samples| first_zeros(&samples));
    Ok(offsets.map(|offsets| offsets.iter().map(|at| at.saturating_add(state.len())).collect()))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn zeros(factor: impl Fn(i64) -> Rat) -> Option<Vec<i64>> {
        first_zeros(&(0..SAMPLES).map(factor).collect_vec())
    }

    #[test]
    fn a_far_zero_is_found_or_left_open_and_never_ruled_out() {
        let two = |n: i64| Rat::from(2).pow(n);
        assert_eq!(zeros(|n| Rat::from(n - 70_000) * two(n)), None);
        assert_eq!(zeros(|n| Rat::from(70_000).binomial(n as u64)), Some(vec![70_001]));
        assert_eq!(zeros(|n| two(n) - two(40)), Some(vec![40]));
        assert_eq!(zeros(|n| Rat::sign_power(n) * two(n) + two(41)), Some(vec![41]));
        assert_eq!(zeros(|n| two(n) - two(FOLLOWED as i64 + 1)), None);
    }

    #[test]
    fn a_factor_without_zeros_is_shown_to_have_none() {
        assert_eq!(zeros(|_| 2.into()), Some(vec![]));
        assert_eq!(zeros(|n| Rat::from(3).pow(n) - Rat::from(1000)), Some(vec![]));
        assert_eq!(zeros(|n| Rat::sign_power(n) + Rat::from(2)), Some(vec![]));
    }
}
