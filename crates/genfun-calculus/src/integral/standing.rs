//! Leaves what has no closed form as an integral that converges.

use super::parts::one_step;
use super::rational::as_far_as_zeros_are_known;
use super::search::{Search, Split, power};
use super::{attempt, not_found, require};
use crate::letters::{Z, int, z};
use genfun_expr::Result;
use genfun_series::{Elementary, Rat};
use genfun_symbolic::{Home, Kernel, Kind, Symbol, Symbolic};
use itertools::Itertools;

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
    for step in [without_nesting, without_known_poles] {
        if !split.rest.is_zero()
            && let Some(more) = attempt(step(search, &split.rest))?
        {
            let gap = search.slope(&more.closed)? + &more.rest - &split.rest;
            if gap.zero_test().is_yes() {
                split = Split { closed: split.closed + more.closed, rest: more.rest };
            }
        }
    }
    // The parts must not have poles that cancel.
    if !split.closed.is_zero() && !is_bounded(search, &split.rest)? && is_bounded(search, f)? {
        split = unsplit();
    }
    Ok(search.without_constant(&split.closed)? + standing(search, &split.rest)?)
}

/// Integrates by parts, so that no integral stands inside another.
fn without_nesting(search: &Search, f: &Symbolic) -> Result<Split> {
    let is_integral = |kernel: &Kernel| matches!(kernel.kind(), Kind::Integral(_));
    let integrals = search.functions(f).into_iter().filter(is_integral);
    let kernel = integrals.exactly_one().map_err(|_| not_found())?;
    let afresh = || Search::new(&search.x, search.meter);
    let (closed, rest) = one_step(&afresh(), f, &kernel)?;
    require(!search.functions(&rest).contains(&kernel))?;
    let inner = afresh().split(&rest)?;
    Ok(Split { closed: closed + inner.closed, rest: inner.rest })
}

/// Takes out of a rational function what can be integrated, if that leaves a simpler or a bounded
/// one.
fn without_known_poles(search: &Search, f: &Symbolic) -> Result<Split> {
    let split = as_far_as_zeros_are_known(search, f)?;
    require(split.rest.length() < f.length() || !is_bounded(search, f)?).map(|()| split)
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
    let (factor, g) = if g.to_string().starts_with('-') { (-factor, -g) } else { (factor, g) };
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
    let powers = f.collect(|kernel| search.varies(kernel)).into_iter().flat_map(|own| own.0);
    let singular = powers.filter(|power| power.1.is_negative() || !power.1.is_integer());
    let factors = f.denominators().map(|own| own.0).chain(singular.map(|own| power(&own.0, 1)));
    let inside = search.functions(f).into_iter().flat_map(|own| of_function(search, &own));
    factors.chain(inside).filter(|factor| factor.has(&search.x)).collect()
}

/// The same for a function: the poles of its derivative, and what its arguments bring.
fn of_function(search: &Search, kernel: &Kernel) -> Vec<Symbolic> {
    let slope = search.slope(&power(kernel, 1)).unwrap_or_default();
    let branch = match kernel.kind() {
        Kind::Power(base, _) | Kind::Elementary(Elementary::Log, base) => Some(base),
        Kind::Special(_, arguments) => arguments.last(),
        _ => None,
    };
    let inside = kernel.kind().arguments().into_iter().flat_map(|x| critical_factors(search, x));
    slope.denominators().map(|own| own.0).chain(branch.cloned()).chain(inside).collect()
}

/// Whether no zero of a function is seen up to a distance from the home. For a polynomial,
/// Descartes's rule of signs shows that there is none.
fn keeps_sign(search: &Search, g: &Symbolic, home: &Home, distance: &Symbolic) -> bool {
    let at = |part: &Symbolic| g.substitute(&search.x, &at_distance(home, &(distance * part)));
    let signs: Result<Vec<Symbolic>> = if g.as_polynomial(&search.x).is_some() {
        let t = Symbol::Parameter("t'".into());
        (int(1) + Symbolic::symbol(&t)).recip().and_then(|part| {
            let coefficients = at(&part)?.numerator().collect(|kernel| kernel.is(&t));
            Ok(coefficients.into_iter().map(|own| own.1).chain([at(&int(1))?]).collect())
        })
    } else {
        let parts = (1..=SAMPLES).map(|k| Rat::new(k, SAMPLES)).chain([Rat::new(1, 1000)]);
        parts.map(|part| at(&part.into())).collect()
    };
    signs.is_ok_and(|values| values.iter().filter_map(|own| own.at_home().ok()?.sign()).all_equal())
}
