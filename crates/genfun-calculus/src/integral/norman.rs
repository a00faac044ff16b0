//! The parallel method of A. C. Norman and P. M. A. Moore, "Implementing the new Risch integration
//! algorithm": a numerator with unknown coefficients over a known denominator, plus logarithms.
//!
//! No bound on degrees is used. The monomials are those whose derivatives can give a term of the
//! integrand, and then those that can cancel the other terms which that brings.

use super::circular::{base_angle, lowered};
use super::search::{Search, power};
use super::{attempt, not_found, require};
use crate::letters::int;
use crate::span::match_coefficients;
use genfun_expr::Result;
use genfun_series::{Elementary, Rat};
use genfun_symbolic::{Kernel, Kind, Monomial, Symbolic};
use itertools::Itertools;
use std::collections::{BTreeMap, BTreeSet};

/// The most kernels in the integrand and its derivatives.
const MAX_KERNELS: usize = 8;
/// The most monomials in the numerator.
const MAX_MONOMIALS: usize = 250;
/// How often monomials are added.
const ROUNDS: usize = 3;

type Exponents = Vec<Rat>;

/// Kernels whose derivatives are rational functions of them.
struct Tower<'s, 'm> {
    search: &'s Search<'m>,
    kernels: Vec<Kernel>,
    /// Their logarithmic derivatives.
    rates: Vec<Symbolic>,
}

impl<'s, 'm> Tower<'s, 'm> {
    fn of(search: &'s Search<'m>, f: &Symbolic) -> Result<Self> {
        let kernels = [search.letter().kernels(), search.functions(f)].concat();
        let mut tower = Tower { search, kernels, rates: Vec::new() };
        while let Some(kernel) = tower.kernels.get(tower.rates.len()) {
            require(tower.kernels.len() <= MAX_KERNELS)?;
            let rate = search.slope(&power(kernel, 1))? * power(kernel, -1);
            let new =
                search.functions(&rate).into_iter().filter(|own| !tower.kernels.contains(own));
            tower.kernels.extend(new.collect_vec());
            tower.rates.push(rate);
        }
        Ok(tower)
    }

    /// The exponents of each term of a numerator.
    fn support(&self, f: &Symbolic) -> Vec<Exponents> {
        let exponents = |(monomial, _): (Monomial, Symbolic)| {
            let own = |kernel: &Kernel| {
                monomial.iter().find(|power| power.0 == *kernel).map(|p| p.1.clone())
            };
            self.kernels.iter().map(|kernel| own(kernel).unwrap_or_default()).collect()
        };
        f.numerator()
            .collect(|kernel| self.search.varies(kernel))
            .into_iter()
            .map(exponents)
            .collect()
    }

    fn monomial(&self, exponents: &Exponents) -> Symbolic {
        let powers = self.kernels.iter().cloned().zip(exponents.iter().cloned());
        Symbolic::monomial(powers.filter(|power| !power.1.is_zero()).sorted().collect())
    }

    /// The terms of a monomial times `sin^2 + cos^2`, and the monomial itself.
    fn alike(&self, exponents: Exponents) -> Vec<Exponents> {
        let waves = self.kernels.iter().positions(|kernel| kernel.as_wave().is_some());
        let turned = waves.map(|place| {
            let mut own = exponents.clone();
            own[place] = &own[place] + Rat::from(2);
            own
        });
        turned.collect_vec().into_iter().chain([exponents]).collect()
    }

    /// The least exponent of each kernel in an antiderivative. An exponential has none.
    fn floors(&self, f: &Symbolic) -> Vec<Option<Rat>> {
        let support = self.support(f);
        let floor = |(place, kernel): (usize, &Kernel)| match kernel.kind() {
            Kind::Elementary(Elementary::Exp, _) | Kind::Power(..) | Kind::Radicand(_) => None,
            _ => support.iter().map(|own| own[place].clone()).chain([Rat::zero()]).min(),
        };
        self.kernels.iter().enumerate().map(floor).collect()
    }

    /// Expressions times one factor, without denominators and without squares of sines.
    fn cleared(&self, all: &[Symbolic]) -> Result<Vec<Symbolic>> {
        let mut all = Symbolic::cleared(all);
        for kernel in &self.kernels {
            let Some((Elementary::Sin, angle)) = kernel.as_wave() else { continue };
            let square = int(1) - angle.cos_sin()?.0.pow(&2.into())?;
            let lower = |f: &Symbolic| {
                f.rebuild(&|own| own == kernel, &mut |own, exponent| {
                    lowered(own, exponent, &square)
                })
            };
            all = all.iter().map(lower).try_collect()?;
        }
        Ok(all)
    }

    /// The combination of candidates whose images add up to the last image.
    fn solve(&self, candidates: &[Symbolic], images: &[Symbolic]) -> Result<Symbolic> {
        let mut images = self.cleared(images)?;
        let supports = images.iter().map(|image| self.support(image)).collect_vec();
        let (target, kept) = (images.pop().expect("there is a target"), useful(&supports)?);
        let pick = |all: &[Symbolic]| kept.iter().map(|&place| all[place].clone()).collect_vec();
        let (varies, meter) = (|kernel: &_| self.search.varies(kernel), self.search.meter);
        let found = match_coefficients(&pick(candidates), &pick(&images), &target, &varies, meter)?;
        found.particular.ok_or_else(not_found)
    }
}

/// The candidates that are left when each with a monomial of its own is dropped, as its weight must
/// be 0. It fails if the target, which is the last, has such a monomial.
fn useful(supports: &[Vec<Exponents>]) -> Result<Vec<usize>> {
    let mut kept = (0..supports.len()).collect_vec();
    loop {
        let mut counts = BTreeMap::<&Exponents, usize>::new();
        kept.iter()
            .flat_map(|&place| &supports[place])
            .for_each(|own| *counts.entry(own).or_default() += 1);
        let before = kept.len();
        kept.retain(|&place| supports[place].iter().all(|own| counts[own] > 1));
        require(kept.last() == Some(&(supports.len() - 1)))?;
        if kept.len() == before {
            kept.pop();
            return Ok(kept);
        }
    }
}

/// `arctan(a/b)`, if a divisor is `a^2 + b^2` for two terms a and b.
fn arc_tangent(sum: &Symbolic) -> Result<Symbolic> {
    let [(c, first), (d, second)] = &sum.terms()[..] else { return Err(not_found()) };
    let ratio = first.over(second)?.scale(&(c / d));
    let (monomial, c) = ratio.as_term().ok_or_else(not_found)?;
    let halved = monomial.into_iter().map(|(kernel, k)| (kernel, k / Rat::from(2))).collect_vec();
    require(c.is_positive() && halved.iter().all(|power| power.1.is_integer()))?;
    let tangent = Symbolic::monomial(halved) * Symbolic::from(c).pow(&Rat::new(1, 2))?;
    let is_finite = tangent.at_home().is_ok();
    if is_finite { tangent } else { tangent.recip()? }.elementary(Elementary::Arctan)
}

/// The logarithms and arc tangents whose derivatives have the simple poles of an integrand.
fn logarithms(tower: &Tower, f: &Symbolic) -> Result<Vec<Symbolic>> {
    let search = tower.search;
    let sums = f.denominators().map(|own| own.0).filter(|sum| sum.has(&search.x)).collect_vec();
    let poles = tower.kernels.iter().zip(tower.floors(f));
    let poles = poles.filter(|own| own.1.as_ref().is_some_and(Rat::is_negative));
    let arcs = sums.iter().map(arc_tangent);
    let logs = sums.iter().cloned().chain(poles.map(|own| power(own.0, 1)));
    let logs = logs.map(|own| search.log_size(&own)).chain(arcs).map(attempt);
    logs.flatten_ok().collect()
}

/// The denominator of an antiderivative. Differentiation raises the power of a divisor by one,
/// unless that is a square in the half angle, as `1 + cos(x)` is.
fn denominator(tower: &Tower, f: &Symbolic) -> Result<Symbolic> {
    let divisors = f.denominators().filter(|own| own.0.has(&tower.search.x));
    let divisors = divisors.map(|(sum, count)| {
        sum.pow(&(count - u64::from(sum.half_angle_square().is_none())).into())
    });
    let roots = tower
        .kernels
        .iter()
        .map(|kernel| power(kernel, 1))
        .filter(|base| base.half_angle_square().is_some());
    divisors.chain(roots.map(Ok)).product()
}

/// An antiderivative in the functions of the integrand, their derivatives and new logarithms.
pub fn risch_norman(search: &Search, f: &Symbolic) -> Result<Symbolic> {
    let f =
        &attempt(base_angle(search, f).and_then(|angle| f.in_angle(&angle)))?.unwrap_or(f.clone());
    let tower = Tower::of(search, f)?;
    let below = denominator(&tower, f)?;
    let (fraction, fall) = (below.recip()?, search.slope(&below)?.over(&below)?);
    let (mut candidates, mut images) = (logarithms(&tower, f)?, Vec::new());
    for log in &candidates {
        images.push(search.slope(log)? * &below);
    }
    // With one factor these have no denominators, and their terms show how exponents move.
    let all = [&tower.rates[..], &[fall, f * &below], &images].concat();
    let mut rates = Symbolic::over_common_denominator(&all);
    images = rates.split_off(tower.rates.len() + 2);
    let target = rates.pop().expect("it was put in");
    let shifts: BTreeSet<_> = rates.iter().flat_map(|rate| tower.support(rate)).collect();
    let fall = rates.pop().expect("it was put in");

    let (floors, mut seen) = (tower.floors(f), BTreeSet::new());
    let is_allowed = |own: &Exponents| {
        own.iter().zip(&floors).all(|(k, floor)| floor.as_ref().is_none_or(|floor| k >= floor))
    };
    let mut wanted: BTreeSet<_> =
        images.iter().chain([&target]).flat_map(|own| tower.support(own)).collect();
    wanted = wanted.into_iter().flat_map(|own| tower.alike(own)).collect();
    for _ in 0..ROUNDS {
        let lowered = wanted.iter().cartesian_product(&shifts);
        let lowered =
            lowered.map(|(own, shift)| own.iter().zip(shift).map(|(a, b)| a - b).collect());
        let new = lowered.filter(is_allowed).filter(|own| seen.insert(own.clone())).collect_vec();
        require(seen.len() <= MAX_MONOMIALS)?;
        for exponents in &new {
            let rate: Symbolic = rates.iter().zip(exponents).map(|(rate, k)| rate.scale(k)).sum();
            let monomial = tower.monomial(exponents);
            let image = (rate - &fall) * &monomial;
            search.meter.spend(image.bits())?;
            wanted.extend(tower.support(&image));
            candidates.push(monomial * &fraction);
            images.push(image);
        }
        let all = [&images[..], std::slice::from_ref(&target)].concat();
        if let Some(found) = attempt(tower.solve(&candidates, &all))? {
            return found.trig_simplified();
        }
    }
    Err(not_found())
}
