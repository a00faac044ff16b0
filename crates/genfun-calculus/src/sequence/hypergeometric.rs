//! Terms whose quotient `h(n)/h(n - 1)` is rational, and such solutions of a recurrence.
//!
//! See M. Petkovšek, "Hypergeometric solutions of linear recurrences with polynomial coefficients".

use super::rational::polynomial_solutions;
use super::{Eventual, checked_start};
use crate::letters::{N, at, int, jet, n, shifted};
use crate::polynomials::{coefficients, degree, monic_factors, past_zeros, shift_between};
use genfun_expr::{Error, Result};
use genfun_series::Meter;
use genfun_symbolic::{Big, Symbol, Symbolic};
use itertools::Itertools;

/// The most pairs of divisors that are tried.
const MAX_PAIRS: usize = 1024;

/// A term whose quotient is a monic polynomial without a zero from `from` on. `seen` has the
/// factors that have a product of their own, which serves for their shifts too.
fn product_of(factor: &Symbolic, from: i64, seen: &mut Vec<Symbolic>) -> Result<Symbolic> {
    let is_linear = degree(factor, &N)? == 1;
    let product = |term: &Symbolic, past: i64| match is_linear {
        true => Ok((term + int(1)).gamma()? * (term + int(1)).rising(past)?),
        false => {
            Symbolic::big(Big { product: true, term: term.clone(), from, to: n() + int(past) })
        }
    };
    for earlier in seen.iter() {
        if let Some(h) = shift_between(earlier, factor)? {
            return product(earlier, h);
        }
    }
    seen.push(factor.clone());
    product(factor, 0)
}

/// A term with this quotient, and an n from which it is neither 0 nor infinite.
pub(super) fn term_with_quotient(quotient: &Symbolic, from: i64) -> Result<Eventual> {
    let from = checked_start(past_zeros(quotient, from + 1)?)?;
    let ((unit, factors), mut seen) = (monic_factors(quotient, &N)?, Vec::new());
    let mut value = unit.power(&n())?;
    for (factor, count) in factors {
        value = value * product_of(&factor, from, &mut seen)?.pow(&count.into())?;
    }
    // Taking shifts out of the factorials may have brought in zeros that cancel their poles.
    Ok(Eventual { from: past_zeros(&value, from - 1)?.max(1), value })
}

/// The product of a term over the indices from `from` to n, where it is never 0.
pub fn partial_product(term: &Symbolic, from: i64) -> Result<Eventual> {
    if monic_factors(term, &N).is_err() {
        let big = Big { product: true, term: term.clone(), from, to: n() };
        return Ok(Eventual { value: Symbolic::big(big)?, from });
    }
    let Eventual { value, from: start } = term_with_quotient(term, from)?;
    let first: Symbolic = (from..=start).map(|k| at(term, k)).product::<Result<_>>()?;
    Ok(Eventual { value: (first * &value).over(&at(&value, start)?)?, from: start })
}

/// The monic divisors of a polynomial, those with few factors first.
fn divisors(p: &Symbolic) -> Result<Vec<Symbolic>> {
    let mut all = vec![int(1)];
    for (factor, count) in monic_factors(p, &N)?.1 {
        let powers: Vec<Symbolic> = (0..=count).map(|k| factor.pow(&k.into())).try_collect()?;
        all = powers.iter().cartesian_product(&all).map(|(a, b)| a * b).collect();
        if all.len() > MAX_PAIRS {
            return Err(Error::unsupported("its recurrence has too many factors"));
        }
    }
    all.sort_by_key(Symbolic::term_count);
    Ok(all)
}

/// The real numbers c for which the leading terms of `sum(coeffs[i] c^-i)` cancel.
fn rates(coeffs: &[Symbolic]) -> Result<Vec<Symbolic>> {
    let dense: Vec<_> = coeffs.iter().map(|p| coefficients(p, &N)).try_collect()?;
    let top = dense.iter().map(Vec::len).max().unwrap_or(1) - 1;
    let horner = |sum: Symbolic, p: &Vec<_>| sum * jet(0) + p.get(top).cloned().unwrap_or_default();
    let roots = dense.iter().fold(Symbolic::default(), horner).roots(&Symbol::Unknown(0))?;
    let roots = roots.found.into_iter().map(|root| root.0);
    Ok(roots
        .filter(|root| root.is_real() && !root.is_zero())
        .sorted_by_key(Symbolic::bits)
        .collect())
}

/// The quotient of a solution `c^n C(n) product(t)`, with a constant c and a polynomial C.
fn with_factor(coeffs: &[Symbolic], t: &Symbolic, meter: &Meter) -> Result<Option<Symbolic>> {
    let (mut divided, mut product) = (Vec::new(), int(1));
    for (p, lag) in coeffs.iter().zip(0..) {
        divided.push(p.over(&product)?);
        product = product * shifted(t, -lag)?;
    }
    let divided = Symbolic::cleared(&divided);
    meter.spend(divided.iter().map(|p| p.product_work(p)).sum())?;
    for rate in rates(&divided)? {
        let scaled = |(p, lag): (&Symbolic, i64)| Ok(p * rate.pow(&(-lag).into())?);
        let scaled: Vec<Symbolic> = divided.iter().zip(0..).map(scaled).collect::<Result<_>>()?;
        if let Some(c) = polynomial_solutions(&scaled, &0.into(), meter)?.homogeneous.first() {
            return Ok(Some((rate * t * c).over(&shifted(c, -1)?)?));
        }
    }
    Ok(None)
}

/// The quotient of one hypergeometric solution of `sum(coeffs[i] x(n - i)) = 0`, if one is found.
pub(super) fn solution_quotient(coeffs: &[Symbolic], meter: &Meter) -> Result<Option<Symbolic>> {
    let order = coeffs.len() - 1;
    if order == 1 {
        return Ok(Some(-coeffs[1].over(&coeffs[0])?));
    }
    let above = divisors(&shifted(&coeffs[order], order as i64 - 1)?)?;
    let pairs = above.into_iter().cartesian_product(divisors(&coeffs[0])?);
    for (a, b) in pairs.take(MAX_PAIRS) {
        if let Some(quotient) = with_factor(coeffs, &a.over(&b)?, meter)? {
            return Ok(Some(quotient));
        }
    }
    Ok(None)
}
