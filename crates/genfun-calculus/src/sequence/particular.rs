//! Solutions of a recurrence that look like its right side, by undetermined coefficients.

use super::rational::{applied, rational_solution};
use crate::letters::{N, n, shifted};
use crate::polynomials::monic_factors;
use crate::span::match_coefficients;
use crate::waves::{Wave, without_squared_sines};
use genfun_expr::Result;
use genfun_series::Meter;
use genfun_symbolic::{Monomial, Symbolic};

/// The highest degree of a polynomial before a cosine or a sine.
const MAX_WAVE_DEGREE: usize = 12;

/// The rational y for which `y factor` solves `sum(coeffs[i] x(n - i)) = c factor`, if the factor
/// is hypergeometric.
pub(super) fn rational_multiple(
    coeffs: &[Symbolic],
    c: &Symbolic,
    factor: &Symbolic,
    meter: &Meter,
) -> Result<Option<Symbolic>> {
    let own = |(p, lag): (&Symbolic, i64)| Ok(p * shifted(factor, -lag)?.over(factor)?);
    let coeffs: Vec<Symbolic> = coeffs.iter().zip(0..).map(own).collect::<Result<_>>()?;
    if coeffs.iter().any(|p| !p.is_zero() && monic_factors(p, &N).is_err()) {
        return Ok(None);
    }
    match rational_solution(&coeffs, c, meter) {
        Err(error) if error.is_out_of_reach() => Ok(None),
        found => found,
    }
}

/// A solution for the right side `c monomial`, where c is a polynomial and the monomial has one
/// wave. It has a polynomial before the cosine and one before the sine.
pub(super) fn wave_solution(
    coeffs: &[Symbolic],
    c: &Symbolic,
    monomial: &Monomial,
    meter: &Meter,
) -> Result<Option<Symbolic>> {
    let (waves, others): (Monomial, Monomial) =
        monomial.iter().cloned().partition(|power| Wave::of(&power.0).is_some());
    let wave = waves.first().and_then(|power| Wave::of(&power.0));
    let degree = c.as_polynomial(&N).map(|p| p.degree()).filter(|d| *d <= MAX_WAVE_DEGREE);
    let Some((Wave { angle, .. }, degree)) = wave.zip(degree) else { return Ok(None) };
    let (right, (cos, sin)) = (c * Symbolic::monomial(monomial.clone()), (&angle * n()).cos_sin()?);
    let (mut candidates, mut images) = (Vec::new(), Vec::new());
    // Each time that the wave is a characteristic root, the degree rises by 1.
    for k in 0..=degree + (coeffs.len() - 1) / 2 {
        for wave in [&cos, &sin] {
            let candidate = wave * n().pow(&k.into())? * Symbolic::monomial(others.clone());
            images.push(applied(coeffs, &candidate)?);
            candidates.push(candidate);
        }
        if k >= degree
            && let Some(y) =
                match_coefficients(&candidates, &images, &right, &|own| own.has(&N), meter)?
                    .particular
        {
            return without_squared_sines(&y, &[angle]).map(Some);
        }
    }
    Ok(None)
}

/// A solution for the right side `c monomial` that has the same functions in it.
pub(super) fn similar_solution(
    coeffs: &[Symbolic],
    c: &Symbolic,
    monomial: &Monomial,
    meter: &Meter,
) -> Result<Option<Symbolic>> {
    if monomial.iter().any(|power| Wave::of(&power.0).is_some()) {
        return wave_solution(coeffs, c, monomial, meter);
    }
    let factor = Symbolic::monomial(monomial.clone());
    Ok(rational_multiple(coeffs, c, &factor, meter)?.map(|y| y * factor))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{assert_equal, read};

    #[test]
    fn resonance_raises_the_degree() {
        for (coeffs, right, expected) in [
            (&["1", "-4", "4"][..], "2^n", "n^2*2^n/2"),
            (&["1", "0", "1"], "cos(pi n/2)", "n cos(pi n/2)/2"),
            (&["1", "-1"], "cos(a n)", "sin(a n + a/2)/(2 sin(a/2))"),
        ] {
            let coeffs: Vec<_> = coeffs.iter().map(|text| read(text)).collect();
            let (monomial, c) = read(right).collect(|kernel| kernel.has(&N)).remove(0);
            let found = similar_solution(&coeffs, &c, &monomial, &Meter::default());
            assert_equal(&found.unwrap().expect(right), expected);
        }
    }
}
