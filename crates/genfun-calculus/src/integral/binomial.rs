//! Binomial differentials `x^(s - 1) (1 - c x^k)^b`, as hypergeometric series (DLMF 8.17.7).

use super::search::Search;
use super::{first_success, not_found, require};
use crate::letters::int;
use crate::polynomials::{degree, partial_fractions};
use genfun_expr::{Result, Special};
use genfun_series::Rat;
use genfun_symbolic::{Monomial, Symbolic};
use itertools::Itertools;

/// The most terms of a numerator that each get a series.
const MAX_TERMS: usize = 3;

/// The integral of a binomial differential, or of a short sum of them, where the series converges
/// at the home.
pub fn hypergeometric(search: &Search, f: &Symbolic) -> Result<Symbolic> {
    require(!search.is_rational(f))?;
    let terms = f.collect(|kernel| search.varies(kernel));
    let termwise = || {
        require((2..=MAX_TERMS).contains(&terms.len()))?;
        let term = |(own, c): &(Monomial, Symbolic)| c * Symbolic::monomial(own.clone());
        terms.iter().map(|own| of_product(search, &term(own))).sum()
    };
    first_success([of_product(search, f)].into_iter().chain(std::iter::once_with(termwise)))
}

fn of_product(search: &Search, f: &Symbolic) -> Result<Symbolic> {
    require(f.collect(|kernel| search.is_function(kernel)).len() == 1)?;
    let powers = as_powers(search, f)?;
    let lines = powers.iter().map(|power| power.0.clone());
    let lines = lines.filter(|factor| degree(factor, &search.x).is_ok_and(|degree| degree == 1));
    let gaps = [search.letter()].into_iter().chain(lines).dedup();
    first_success(gaps.map(|gap| around(search, f, &powers, &gap)))
}

/// The monic polynomials that a function is a product of powers of, with their exponents.
fn as_powers(search: &Search, f: &Symbolic) -> Result<Vec<(Symbolic, Symbolic)>> {
    let growth = search.slope(f)?.over(f)?;
    require(search.is_rational(&growth))?;
    let (whole, poles) = partial_fractions(&growth, &search.x)?;
    require(whole.is_zero())?;
    let power = |pole: crate::polynomials::Pole| {
        let top = pole.numerators.iter().exactly_one().map_err(|_| not_found())?;
        Ok((pole.factor.clone(), search.constant(top.over(&search.slope(&pole.factor)?)?)?))
    };
    poles.into_iter().map(power).collect()
}

/// The series in powers of a gap `x - p`.
fn around(
    search: &Search,
    f: &Symbolic,
    powers: &[(Symbolic, Symbolic)],
    gap: &Symbolic,
) -> Result<Symbolic> {
    let (own, others): (Vec<_>, Vec<_>) = powers.iter().partition(|power| power.0 == *gap);
    let s = own.first().map(|power| power.1.clone()).unwrap_or_default() + int(1);
    let b = others.iter().map(|power| &power.1).all_equal_value().map_err(|_| not_found())?;
    let base: Symbolic = others.iter().map(|power| power.0.clone()).product();
    let base = base.over(&base.substitute(&search.x, &(search.letter() - gap))?)?;
    let (w, k) = (int(1) - &base, degree(&base, &search.x)?);
    search.constant(w.over(&gap.pow(&k.into())?)?)?;
    require((int(1) - &w * &w).at_home()?.sign().is_some_and(|sign| sign.is_gt()))?;
    let a = s.scale(&Rat::new(1, k));
    let series = Symbolic::special(Special::Hypergeometric(2), &[-b, a.clone(), a + int(1), w])?;
    (f * gap * base.power(&-b)? * series).over(&s)
}
