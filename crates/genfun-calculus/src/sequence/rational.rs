//! The polynomial and the rational solutions of a recurrence.
//!
//! See S. A. Abramov, "Rational solutions of linear difference and q-difference equations with
//! polynomial coefficients".

use crate::letters::{N, n, shifted};
use crate::polynomials::{
    coefficients, degree, falling, integer_zeros, monic_factors, shift_between,
};
use crate::span::{Solutions, match_coefficients};
use genfun_expr::{Error, Result};
use genfun_series::{Meter, Rat};
use genfun_symbolic::Symbolic;
use itertools::Itertools;

/// The highest degree of a numerator or a denominator that is looked for.
const MAX_DEGREE: i64 = 60;

fn too_high() -> Error {
    Error::unsupported(format!("a solution may have a degree above {MAX_DEGREE}"))
}

/// `sum(coeffs[i] y(n - i))`.
pub(super) fn applied(coeffs: &[Symbolic], y: &Symbolic) -> Result<Symbolic> {
    coeffs.iter().zip(0..).map(|(c, lag)| Ok(c * shifted(y, -lag)?)).sum()
}

/// No solution has a higher degree. In backward differences D the left side is `sum(q_j D^j)`, and
/// it raises a degree d by `max(deg q_j - j)` unless the leading terms cancel at d.
fn degree_bound(coeffs: &[Symbolic], right: &Symbolic) -> Result<i64> {
    let mut leads = Vec::new();
    for j in 0..coeffs.len() {
        let weight = |i: usize| Rat::from(i).binomial(j as u64) * Rat::sign_power(j as i64);
        let q: Symbolic = coeffs.iter().enumerate().map(|(i, p)| p.scale(&weight(i))).sum();
        if let Some(lead) = coefficients(&q, &N)?.pop() {
            leads.push((degree(&q, &N)? - j as i64, lead * falling(&n(), j)?));
        }
    }
    let gain = leads.iter().map(|lead| lead.0).max().unwrap_or(0);
    let indicial: Symbolic = leads.into_iter().filter(|l| l.0 == gain).map(|l| l.1).sum();
    let forced = if right.is_zero() { -1 } else { degree(right, &N)? - gain };
    Ok(integer_zeros(&indicial)?.into_iter().fold(forced, i64::max))
}

/// The polynomials y with `sum(coeffs[i] y(n - i)) = right`, where those are rational functions.
pub(super) fn polynomial_solutions(
    coeffs: &[Symbolic],
    right: &Symbolic,
    meter: &Meter,
) -> Result<Solutions> {
    let mut coeffs = Symbolic::cleared(&coeffs.iter().chain([right]).cloned().collect_vec());
    let right = coeffs.pop().expect("it was added");
    let bound = degree_bound(&coeffs, &right)?;
    if bound > MAX_DEGREE {
        return Err(too_high());
    }
    let powers: Vec<Symbolic> = (0..=bound).map(|k| n().pow(&k.into())).try_collect()?;
    let images: Vec<Symbolic> = powers.iter().map(|y| applied(&coeffs, y)).try_collect()?;
    match_coefficients(&powers, &images, &right, &|kernel| kernel.has(&N), meter)
}

/// A multiple of the denominator of each rational solution. Of its factors that are shifts of each
/// other, the last divides the first coefficient and the first divides the shifted last one.
fn universal_denominator(first: &Symbolic, last: &Symbolic, order: i64) -> Result<Symbolic> {
    let (mut highs, mut lows) = (monic_factors(first, &N)?.1, monic_factors(last, &N)?.1);
    let mut gaps = Vec::new();
    for ((i, high), (j, low)) in highs.iter().enumerate().cartesian_product(lows.iter().enumerate())
    {
        let gap = shift_between(&low.0, &high.0)?.map(|h| h - order);
        gaps.extend(gap.filter(|gap| *gap >= 0).map(|gap| (gap, i, j)));
    }
    let mut product = Symbolic::from(1);
    for (gap, i, j) in gaps.into_iter().sorted().rev() {
        let count = highs[i].1.min(lows[j].1);
        (highs[i].1, lows[j].1) = (highs[i].1 - count, lows[j].1 - count);
        if gap > MAX_DEGREE {
            return Err(too_high());
        }
        for back in 0..=gap {
            product = product * shifted(&highs[i].0, -back)?.pow(&count.into())?;
        }
    }
    Ok(product)
}

/// A rational function y with `sum(coeffs[i] y(n - i)) = right`, if there is one.
pub(super) fn rational_solution(
    coeffs: &[Symbolic],
    right: &Symbolic,
    meter: &Meter,
) -> Result<Option<Symbolic>> {
    let mut coeffs = Symbolic::cleared(&coeffs.iter().chain([right]).cloned().collect_vec());
    let (right, order) = (coeffs.pop().expect("it was added"), coeffs.len() - 1);
    let below = universal_denominator(&coeffs[0], &coeffs[order], order as i64)?;
    let over = |(p, lag): (&Symbolic, i64)| p.over(&shifted(&below, -lag)?);
    let coeffs: Vec<Symbolic> = coeffs.iter().zip(0..).map(over).try_collect()?;
    polynomial_solutions(&coeffs, &right, meter)?.particular.map(|y| y.over(&below)).transpose()
}
