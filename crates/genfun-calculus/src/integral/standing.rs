//! Leaves what has no closed form as an integral that converges.

use super::parts::one_step;
use super::search::{Search, Split};
use super::{attempt, not_found};
use crate::letters::{Z, int, z};
use genfun_expr::Result;
use genfun_series::{Elementary, Rat};
use genfun_symbolic::{Home, Kernel, Kind, Symbolic};
use itertools::Itertools;
use std::cmp::Ordering;

/// The inverses of the distances from a singular home at which an integral may start.
const NEARNESSES: [i64; 7] = [1, 2, 4, 10, 100, 1000, 1_000_000];
/// At so many points a function that is no polynomial is seen to keep its sign.
const SAMPLES: i64 = 8;
/// The points at which the integral in a letter without a home may start.
const STARTS: [i64; 6] = [0, 1, 2, -1, 3, 10];

/// The closed part of an integral, plus one that stands.
pub fn integrate(search: &Search, f: &Symbolic) -> Result<Symbolic> {
    let unsplit = || Split { closed: int(0), rest: f.clone() };
    let mut split = attempt(search.split(f))?.unwrap_or_else(unsplit);
    if split.rest.is_zero() {
        return search.without_constant(&split.closed);
    } else if let Some((closed, rest)) = attempt(without_nesting(search, &split.rest))? {
        let inner = Search::new(&search.x, search.meter).split(&rest)?;
        split = Split { closed: split.closed + closed + inner.closed, rest: inner.rest };
    }
    // The parts must not have poles that cancel.
    if !split.closed.is_zero() && !is_bounded(search, &split.rest)? && is_bounded(search, f)? {
        split = unsplit();
    }
    Ok(search.without_constant(&split.closed)? + standing(search, &split.rest)?)
}

/// Integrates by parts, so that no integral stands inside another.
fn without_nesting(search: &Search, f: &Symbolic) -> Result<(Symbolic, Symbolic)> {
    let is_integral = |kernel: &Kernel| matches!(kernel.kind(), Kind::Integral(_));
    let integrals = search.functions(f).into_iter().filter(is_integral);
    let kernel = integrals.exactly_one().map_err(|_| not_found())?;
    let (closed, rest) = one_step(&Search::new(&search.x, search.meter), f, &kernel)?;
    super::require(!search.functions(&rest).contains(&kernel))?;
    Ok((closed, rest))
}

/// The integral from a regular point, with the constant factors before it.
fn standing(search: &Search, f: &Symbolic) -> Result<Symbolic> {
    let groups = f.collect(|kernel| search.varies(kernel));
    let Some((_, lead)) = groups.last() else { return Ok(int(0)) };
    let above = lead.numerator().scale(&lead.factored().unit.abs().recip());
    let below = f.denominators().filter(|own| !own.0.has(&search.x));
    let below = below.map(|(sum, count)| sum.pow(&count.into())).product::<Result<Symbolic>>()?;
    let content = f.terms().into_iter().fold(Rat::zero(), |content, term| content.gcd(&term.0));
    let factor = if groups.len() == 1 { above } else { int(1) }.scale(&content).over(&below)?;
    let g = f.over(&factor)?;
    let (factor, g) =
        if search.sign(&g) == Some(Ordering::Less) { (-factor, -g) } else { (factor, g) };
    Ok(factor * g.standing_integral(&search.x, start(search, &g)?)?)
}

/// Whether a function is seen to have a limit at the home.
fn is_bounded(search: &Search, f: &Symbolic) -> Result<bool> {
    if attempt(f.at_home())?.is_some() {
        return Ok(true);
    }
    let Some(home) = search.x.home() else { return Ok(false) };
    if f.symbols().iter().any(|own| *own != search.x && own.has_home()) {
        return Ok(false);
    }
    let near = f.substitute(&search.x, &at_distance(&home, &z()));
    let series = near.and_then(|near| near.series_through(&0.into(), search.meter));
    let limit = attempt(series.and_then(|series| series.check_ordered().and(series.centred())))?;
    Ok(limit.flatten().is_some_and(|(value, _)| !value.has(&Z)))
}

fn at_distance(home: &Home, distance: &Symbolic) -> Symbolic {
    if home.side.is_lt() { &home.point - distance } else { &home.point + distance }
}

/// The home, or else a point with no singularity between it and the home.
fn start(search: &Search, f: &Symbolic) -> Result<Symbolic> {
    let has_value =
        |point: &Symbolic| f.substitute(&search.x, point).and_then(|f| f.at_home()).is_ok();
    let Some(home) = search.x.home() else {
        return STARTS.into_iter().map(int).find(has_value).ok_or_else(not_found);
    };
    if is_bounded(search, f)? {
        return Ok(home.point);
    }
    let critical = critical_factors(search, f).into_iter().sorted().dedup().collect_vec();
    let is_clear =
        |distance: &Symbolic| critical.iter().all(|g| keeps_sign(search, g, &home, distance));
    let distances = NEARNESSES.into_iter().map(|nearness| Rat::new(1, nearness).into());
    distances.filter(is_clear).map(|d| at_distance(&home, &d)).find(has_value).ok_or_else(not_found)
}

/// Functions at whose zeros an expression may be singular.
fn critical_factors(search: &Search, f: &Symbolic) -> Vec<Symbolic> {
    let mut factors = f.denominators().map(|own| own.0).collect_vec();
    for (kernel, exponent) in
        f.collect(|kernel| search.varies(kernel)).into_iter().flat_map(|own| own.0)
    {
        if exponent.is_negative() || !exponent.is_integer() {
            factors.push(super::search::power(&kernel, 1));
        }
    }
    for kernel in search.functions(f) {
        let inside = match kernel.kind() {
            Kind::Elementary(Elementary::Exp | Elementary::Sin | Elementary::Cos, x) => x.clone(),
            // Its singularities are those of its derivative.
            _ => {
                let rate = search.slope(&super::search::power(&kernel, 1)).unwrap_or_default();
                let arguments = kernel.kind().arguments().into_iter().filter(|x| x.has(&search.x));
                factors.extend(arguments.flat_map(|x| critical_factors(search, x)));
                factors.extend(rate.denominators().map(|own| own.0));
                match kernel.kind() {
                    Kind::Power(base, _) | Kind::Elementary(Elementary::Log, base) => {
                        factors.push(base.clone())
                    }
                    Kind::Special(_, arguments) => factors.extend(arguments.last().cloned()),
                    _ => {}
                }
                continue;
            }
        };
        factors.extend(critical_factors(search, &inside));
    }
    factors.retain(|factor| factor.has(&search.x));
    factors
}

/// Whether no zero of a function is seen up to a distance from the home. For a polynomial,
/// Descartes's rule of signs shows that there is none.
fn keeps_sign(search: &Search, g: &Symbolic, home: &Home, distance: &Symbolic) -> bool {
    let at = |part: &Symbolic| g.substitute(&search.x, &at_distance(home, &(distance * part)));
    let signs: Result<Vec<Symbolic>> = if g.as_polynomial(&search.x).is_some() {
        let t = crate::letters::jet(u32::MAX);
        let moved = (int(1) + t).recip().and_then(|part| at(&part));
        let is_t = |kernel: &Kernel| kernel.is(&genfun_symbolic::Symbol::Unknown(u32::MAX));
        moved.and_then(|moved| {
            let coefficients = moved.numerator().collect(is_t).into_iter().map(|own| own.1);
            Ok(coefficients.chain([at(&int(1))?]).collect())
        })
    } else {
        let parts = (1..=SAMPLES).map(|k| Rat::new(k, SAMPLES)).chain([Rat::new(1, 1000)]);
        parts.map(|part| at(&part.into())).collect()
    };
    signs.is_ok_and(|values| values.iter().filter_map(|own| own.at_home().ok()?.sign()).all_equal())
}
