//! Arguments for the Bessel and confluent equations.
//!
//! The poles of an argument are the irregular places, and the integral of `sqrt(r)` shows its polar
//! parts. Each zero is a regular singular place, or a multiple zero. See R. Debeerst, M. van Hoeij
//! and W. Koepf, "Solving differential equations in terms of Bessel functions".

use super::covers::{Covers, MAX_DEGREE};
use super::numbers::int;
use super::places::{Place, Pole};
use super::pullback::Invariant;
use genfun_algebra::{PowerSeries, Ring};
use genfun_expr::Result;
use genfun_series::Rat;
use genfun_symbolic::{Symbol, Symbolic};
use itertools::Itertools;

/// The most irregular places. The sign at each is searched.
const MAX_PLACES: usize = 4;
/// The highest order of a pole of r.
const MAX_ORDER: i64 = 60;

/// The integral of `sqrt(r)` near an irregular place, as `sqrt(lead) s^(-terms/2) series` without
/// a logarithm or a constant.
struct Phase {
    parameter: Symbolic,
    lead: Symbolic,
    series: PowerSeries<Symbolic>,
}

impl Phase {
    fn at(pole: &Pole, invariant: &Invariant) -> Result<Phase> {
        let terms = pole.order - 2;
        let local = pole.place.expand(&invariant.r, &invariant.x, terms as usize)?.series;
        let root = local.relative_power(&Rat::new(1, 2))?;
        let integrated = |(c, k): (&Symbolic, i64)| match 2 * k - terms {
            0 => int(0),
            twice => c.scale(&Rat::new(2, twice)),
        };
        Ok(Phase {
            parameter: pole.place.parameter(&invariant.x)?,
            lead: local.constant_term().clone(),
            series: PowerSeries::new(root.coeffs().iter().zip(0..).map(integrated).collect()),
        })
    }

    /// The sum of `coeffs[k] s^(k - coeffs.len())`.
    fn polar(&self, coeffs: &[Symbolic]) -> Result<Symbolic> {
        let inverse = self.parameter.recip()?;
        Ok(coeffs.iter().fold(int(0), |sum, c| (sum + c) * &inverse))
    }

    fn polar_part_of_square(&self) -> Result<Symbolic> {
        Ok(self.polar(self.series.times(&self.series).coeffs())? * &self.lead)
    }

    /// The polar part and the constant term of the power 2/3 over `unit^(1/3)`, if no root of s is
    /// in it.
    fn airy_part(&self, unit: &Symbolic) -> Result<Option<(Symbolic, Symbolic)>> {
        let terms = self.series.coeffs().len();
        if !terms.is_multiple_of(3) {
            return Ok(None);
        }
        let scale = self.lead_of_square().over(unit)?.pow(&Rat::new(1, 3))?;
        let power = self.series.relative_power(&Rat::new(2, 3))?.scale(&scale);
        let (polar, rest) = power.coeffs().split_at(terms / 3);
        Ok(Some((self.polar(polar)?, rest[0].clone())))
    }

    fn lead_of_square(&self) -> Symbolic {
        &self.lead * self.series.constant_term() * self.series.constant_term()
    }

    /// The polar part over `sqrt(unit)`, if no root of s is in it.
    fn polar_part(&self, unit: &Symbolic) -> Result<Option<Symbolic>> {
        let (coeffs, scale) = (self.series.coeffs(), self.lead.over(unit)?.either_square_root()?);
        let part = self.polar(&coeffs[..coeffs.len() / 2])?;
        Ok((coeffs.len() % 2 == 0 && scale.is_real()).then(|| part * scale))
    }
}

/// The sums of the polar parts, with each choice of their signs.
fn signed_sums(phases: &[Phase]) -> Result<Vec<Symbolic>> {
    let parts = phases.iter().map(|phase| phase.polar_part(&phases[0].lead));
    let parts = parts.collect::<Result<Option<Vec<_>>>>()?.unwrap_or_default();
    let Some((first, others)) = parts.split_first() else { return Ok(Vec::new()) };
    Ok(others.iter().fold(vec![first.clone()], |sums, part| {
        sums.iter().flat_map(|sum| [sum + part, sum - part]).collect()
    }))
}

/// The cube of the argument of Airy's equation, whose zeros are ordinary points.
fn cube(phases: &[Phase], first: &Place, x: &Symbol) -> Result<Option<Symbolic>> {
    let parts = phases.iter().map(|phase| phase.airy_part(&phases[0].lead_of_square()));
    let Some(parts) = parts.collect::<Result<Option<Vec<_>>>>()? else { return Ok(None) };
    let others: Symbolic = parts[1..].iter().map(|part| part.0.clone()).sum();
    let whole = |offset: Symbolic| &parts[0].0 + &parts[0].1 + &others - offset;
    first.value(&others, x).map(|offset| whole(offset).pow(&3.into())).transpose()
}

/// The functions with a polar part that are 0 at a regular singular place or a critical one.
fn with_constants(part: &Symbolic, poles: &[Pole], x: &Symbol) -> Result<Vec<Symbolic>> {
    let places = poles.iter().map(|pole| pole.place.clone()).chain(Place::critical(part, x)?);
    let values = places.filter_map(|place| place.value(part, x)).sorted().dedup();
    Ok(values.map(|value| part - value).collect())
}

/// The arguments with the polar parts of the phases, or of their squares.
fn by_polar_parts(irregular: &[&Pole], invariant: &Invariant) -> Result<Vec<Symbolic>> {
    if irregular.iter().any(|pole| pole.place.degree() > 1) {
        return Ok(Vec::new());
    }
    let phases: Vec<_> = irregular.iter().map(|pole| Phase::at(pole, invariant)).try_collect()?;
    let mut parts = signed_sums(&phases)?;
    parts.push(phases.iter().map(Phase::polar_part_of_square).sum::<Result<_>>()?);
    let whole = parts.iter().map(|part| with_constants(part, &invariant.poles, &invariant.x));
    let cube = cube(&phases, &irregular[0].place, &invariant.x).transpose();
    cube.into_iter().chain(whole.flatten_ok()).collect()
}

/// The arguments whose zeros are all singular. They have `(order - 2)/step` poles at a place.
fn by_zeros(irregular: &[&Pole], step: i64, covers: &Covers) -> Result<Vec<Symbolic>> {
    let count = |pole: &Pole| (pole.order - 2) / step;
    let degree = irregular.iter().map(|pole| count(pole) * pole.place.degree()).sum();
    if degree > MAX_DEGREE || irregular.iter().any(|pole| (pole.order - 2) % step != 0) {
        return Ok(Vec::new());
    }
    let powers = irregular.iter().map(|pole| pole.place.polynomial().pow(&(-count(pole)).into()));
    let below = powers.product::<Result<Symbolic>>()?;
    Ok(covers.numerators(degree)?.into_iter().map(|above| above * &below).collect())
}

/// Rational functions of which a multiple may be the argument of `1F1` or of `0F1`.
pub(super) fn arguments(invariant: &Invariant) -> Result<Vec<Symbolic>> {
    let irregular = invariant.poles.iter().filter(|pole| pole.is_irregular()).collect_vec();
    if irregular.len() > MAX_PLACES || irregular.iter().any(|pole| pole.order > MAX_ORDER) {
        return Ok(Vec::new());
    }
    let mut found = by_polar_parts(&irregular, invariant)?;
    if let Some(covers) = Covers::of(invariant)? {
        found.extend(by_zeros(&irregular, 2, &covers)?);
        found.extend(by_zeros(&irregular, 1, &covers)?);
    }
    Ok(found)
}
