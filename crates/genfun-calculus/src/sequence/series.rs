//! Writes the generating function of a hypergeometric term with the functions pFq.

use super::{Eventual, Interlaced};
use crate::closure::over_rational_functions;
use crate::letters::{N, Z, at, int, n, shifted, z};
use crate::polynomials::{monic_factors, past_poles, past_zeros};
use genfun_expr::{Error, Result, Special};
use genfun_series::{Meter, Rat};
use genfun_symbolic::{Puiseux, Symbolic};
use itertools::Itertools;

/// The most classes of indices that a term is split into, so that its quotient is rational in each.
const MAX_CLASSES: i64 = 4;
/// The most terms that are put before a series, so that a factorial of its own takes the place of
/// the one in pFq.
const MAX_ADDED: i64 = 3;
/// So many terms past the start of the formula are compared with the series.
const COMPARED: i64 = 4;

fn not_hypergeometric() -> Error {
    Error::unsupported("its coefficients are not hypergeometric")
}

/// The constant c and the rows of the quotient `c (n + a)... / (n + b)...`.
fn rows(quotient: &Symbolic) -> Result<(Symbolic, Vec<Symbolic>, Vec<Symbolic>)> {
    let ((rate, factors), mut rows) = (monic_factors(quotient, &N)?, [Vec::new(), Vec::new()]);
    for (factor, count) in factors {
        let (_, offset) = factor.as_linear(&N).ok_or_else(not_hypergeometric)?;
        rows[usize::from(count < 0)].extend(vec![offset; count.unsigned_abs() as usize]);
    }
    let [upper, lower] =
        rows.map(|row| row.into_iter().sorted_by_key(Symbolic::as_rational).collect());
    Ok((rate, upper, lower))
}

/// The sum of `term(n) x^n` from some n on, up to its first terms.
fn summed(term: &Eventual, x: &Symbolic) -> Result<Symbolic> {
    let quotient = shifted(&term.value, 1)?.over(&term.value)?;
    let mut start = past_poles(&term.value, past_zeros(&term.value, term.from)?)?;
    start = past_poles(&quotient, past_zeros(&quotient, start)?)?;
    let mut first = at(&term.value, start)?;
    let whole =
        rows(&shifted(&quotient, start)?)?.2.into_iter().filter_map(|b| b.as_rational()?.to_i64());
    for _ in 1..whole.min().filter(|b| *b <= MAX_ADDED + 1).unwrap_or(1) {
        let Ok(earlier) = at(&quotient, start - 1).and_then(|own| first.over(&own)) else { break };
        (first, start) = (earlier, start - 1);
    }
    let (rate, upper, lower) = rows(&(shifted(&quotient, start)? * (n() + int(1))))?;
    let function = Special::Hypergeometric(upper.len());
    let series = Symbolic::special(function, &[upper, lower, vec![rate * x]].concat())?;
    Ok(first * x.pow(&start.into())? * series)
}

/// The same for a term whose quotient is rational only over several steps.
fn summed_by_classes(term: &Eventual, x: &Symbolic) -> Result<Symbolic> {
    let is_rational = |&step: &i64| {
        let quotient = shifted(&term.value, step).and_then(|later| later.over(&term.value));
        quotient.is_ok_and(|quotient| monic_factors(&quotient, &N).is_ok())
    };
    let step = (1..=MAX_CLASSES).find(is_rational).ok_or_else(not_hypergeometric)?;
    let class = |remainder: i64| {
        let value = term.value.substitute(&N, &(n() * int(step) + int(remainder)))?;
        let from = (term.from - remainder + step - 1).div_euclid(step);
        Ok(x.pow(&remainder.into())? * summed(&Eventual { value, from }, &x.pow(&step.into())?)?)
    };
    (0..step).map(class).sum()
}

/// The function whose coefficients are a sum of hypergeometric terms from some n on, and whose series
/// through any power is given.
pub fn in_hypergeometric_functions(
    parts: &[Interlaced],
    series: &dyn Fn(&Rat) -> Result<Puiseux>,
    meter: &Meter,
) -> Result<Symbolic> {
    let (mut sum, mut from) = (Symbolic::default(), 0);
    for Interlaced(classes) in parts {
        let x = z().pow(&classes.len().into())?;
        for (remainder, class) in classes.iter().enumerate() {
            for (monomial, c) in over_rational_functions(&class.value, &N)? {
                let term = Eventual { value: c * Symbolic::monomial(monomial), from: class.from };
                sum += z().pow(&remainder.into())? * summed_by_classes(&term, &x)?;
                let start = past_poles(&term.value, past_zeros(&term.value, term.from)?)?;
                from = from.max((start + 1) * classes.len() as i64);
            }
        }
    }
    let last = Rat::from(from + COMPARED);
    let gap = series(&last)?.sub(&sum.series_through(&last, meter)?);
    let terms = gap.terms().iter().take_while(|term| term.0 <= last);
    let (early, late): (Vec<_>, Vec<_>) = terms.cloned().partition(|term| term.0 < from.into());
    if !late.iter().all(|term| term.1.zero_test().is_yes()) || early.iter().any(|own| own.1.has(&Z))
    {
        return Err(not_hypergeometric());
    }
    Ok(sum + Puiseux::new(early, None).to_sum()?)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::read;

    #[test]
    fn a_term_gives_the_rows_of_its_quotient() {
        for (term, expected) in [
            ("binomial(3n, n)/(2n+1)", "hypergeom([1/3, 2/3], [3/2], 27*z/4)"),
            ("a^n/(n!^3 (n+1))", "hypergeom([], [1, 2], a*z)"),
        ] {
            let value = read(term);
            let series = |power: &Rat| {
                let end = power.floor().to_i64().unwrap() + 1;
                let terms = (0..end).map(|k| (k.into(), at(&value, k).unwrap()));
                Ok(Puiseux::new(terms, Some(end.into())))
            };
            let parts = [Interlaced(vec![Eventual { value: value.clone(), from: 1 }])];
            let found = in_hypergeometric_functions(&parts, &series, &Meter::default());
            assert_eq!(found.unwrap(), read(expected));
        }
    }
}
