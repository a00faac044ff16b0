//! The solutions of a recurrence whose quotient `h(n)/h(n - 1)` is rational.
//!
//! See M. Petkovšek, "Hypergeometric solutions of linear recurrences with polynomial coefficients".

use super::rational::polynomial_solutions;
use crate::letters::{N, int, jet, n, shifted};
use crate::polynomials::{coefficients, degree, monic_factors};
use genfun_expr::{Error, Result};
use genfun_series::Meter;
use genfun_symbolic::{Symbol, Symbolic};
use itertools::Itertools;

/// The most pairs of divisors that are tried.
const MAX_PAIRS: usize = 1024;

/// The monic factors of a polynomial, in which a quadratic one with real constant roots is split.
fn real_factors(p: &Symbolic) -> Result<Vec<(Symbolic, i64)>> {
    let mut factors = Vec::new();
    for (factor, count) in monic_factors(p, &N)?.1 {
        let may_split = degree(&factor, &N)? == 2 && factor.symbols() == [N];
        let roots = if may_split { factor.roots(&N)?.found } else { Vec::new() };
        if roots.len() == 2 && roots[0].0.is_real() {
            factors.extend(roots.into_iter().map(|root| (n() - root.0, count)));
        } else {
            factors.push((factor, count));
        }
    }
    Ok(factors)
}

/// The monic divisors of a polynomial, the rational ones and those with few factors first.
fn divisors(p: &Symbolic) -> Result<Vec<Symbolic>> {
    let mut all = vec![int(1)];
    for (factor, count) in real_factors(p)? {
        let powers: Vec<Symbolic> = (0..=count).map(|k| factor.pow(&k.into())).try_collect()?;
        all = powers.iter().cartesian_product(&all).map(|(a, b)| a * b).collect();
        if all.len() > MAX_PAIRS {
            return Err(Error::unsupported("its recurrence has too many factors"));
        }
    }
    all.sort_by_cached_key(|own| {
        (own.kernels().iter().any(|k| k.symbols().is_empty()), own.term_count())
    });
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
