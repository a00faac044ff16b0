//! Integration by parts, and the polylogarithms in which it ends.

use super::exponential::natural_powers;
use super::search::{Search, power};
use super::{first_success, not_found, require};
use crate::letters::int;
use crate::polynomials::{degree, partial_fractions};
use genfun_expr::{Result, Special};
use genfun_series::{Elementary, Rat};
use genfun_symbolic::{Kernel, Kind, Symbolic};
use itertools::Itertools;

/// Whether a function is simpler after differentiation.
pub fn is_primitive(kernel: &Kernel) -> bool {
    use {Elementary::*, Special::*};
    matches!(
        kernel.kind(),
        Kind::Elementary(Log | Arctan | Arcsin | Arsinh, _)
            | Kind::Special(Arcosh | Erf | Erfi | Ei | Si | Ci | UpperGamma, _)
            | Kind::Polylog(..)
            | Kind::Integral(_)
    )
}

/// A polynomial in a logarithm, an arc or a like function, or in x with coefficients that have x
/// only inside functions.
pub fn by_parts(search: &Search, f: &Symbolic) -> Result<Symbolic> {
    let functions = search.functions(f);
    let mut kernels = functions.iter().filter(|own| is_primitive(own)).cloned().collect_vec();
    kernels.sort_by_key(|kernel| std::cmp::Reverse(kernel.depth()));
    let is_periodic = |kernel: &Kernel| match kernel.kind() {
        Kind::Elementary(Elementary::Exp | Elementary::Sin | Elementary::Cos, g) => {
            g.as_linear(&search.x).is_some()
        }
        _ => false,
    };
    let has_periods = search.powers_in(f)?.iter().any(|power| is_periodic(&power.0));
    if has_periods {
        kernels.extend(search.letter().kernels());
    }
    first_success(kernels.iter().map(|kernel| {
        let (closed, rest) = one_step(search, f, kernel)?;
        // Two steps would undo each other if this one brought in a factor x.
        let is_bare = |g: &Symbolic| g.kernels().iter().any(|own| own.is(&search.x));
        let is_inside = kernel.kind().arguments().into_iter().any(is_bare);
        require(!has_periods || is_bare(f) || is_inside || !is_bare(&closed))?;
        Ok(closed + search.find(&rest)?)
    }))
}

/// Removes the highest power of a kernel: a part of the integral, and the integrand that is left.
pub fn one_step(search: &Search, f: &Symbolic, kernel: &Kernel) -> Result<(Symbolic, Symbolic)> {
    let (k, lead) = natural_powers(f, kernel)?.swap_remove(0);
    require(k.is_positive())?;
    let (t, found) = (power(kernel, 1), search.without_constant(&search.find(&lead)?)?);
    let (mut closed, mut plain) = (int(0), int(0));
    for (exponent, c) in natural_powers(&found, kernel)? {
        if exponent.is_zero() {
            plain = c;
        } else {
            let weight = &exponent / (&exponent + &k);
            closed += search.constant(c)?.scale(&weight) * power(kernel, exponent + &k);
        }
    }
    let lower = plain.scale(&k) * power(kernel, &k - Rat::one()) * search.slope(&t)?;
    let top = power(kernel, k);
    Ok((closed + plain * &top, f - lead * top - lower))
}

/// A rational function with simple poles times the logarithm of a linear function, and the
/// derivative of a polylogarithm.
pub fn polylogarithmic(search: &Search, f: &Symbolic) -> Result<Symbolic> {
    let kernel = search.functions(f).into_iter().exactly_one().map_err(|_| not_found())?;
    let r = f * power(&kernel, -1);
    require(search.is_rational(&r))?;
    match kernel.kind() {
        Kind::Elementary(Elementary::Log, line) if line.as_linear(&search.x).is_some() => {
            let (mut closed, mut rest) = (int(0), r.clone());
            for pole in partial_fractions(&r, &search.x)?.1 {
                if degree(&pole.factor, &search.x)? == 1 {
                    closed += &pole.numerators[0] * dilogarithm(search, line, &pole.factor)?;
                    rest -= pole.numerators[0].over(&pole.factor)?;
                }
            }
            require(rest != r)?;
            Ok(closed + search.find(&(rest * power(&kernel, 1)))?)
        }
        Kind::Polylog(word, w) => first_success([0, 1, -1].into_iter().map(|letter: i8| {
            let divisor = if letter == 0 { w.clone() } else { int(1) - w * int(letter.into()) };
            let weight = search.constant((&r * divisor).over(&search.slope(w)?)?)?;
            Ok(weight * w.polylog(&[&[letter], &word[..]].concat())?)
        })),
        _ => Err(not_found()),
    }
}

/// The integral of `log(line)/gap`, for a gap `x - p`. The argument of the dilogarithm is below 1.
fn dilogarithm(search: &Search, line: &Symbolic, gap: &Symbolic) -> Result<Symbolic> {
    let (log, height) = (line.log()?, line.substitute(&search.x, &(search.letter() - gap))?);
    if height.is_zero() {
        return Ok((&log * &log).scale(&Rat::new(1, 2)));
    }
    let ratio = line.over(&height)?;
    let rest = int(1) - &ratio;
    match height.sign().is_some_and(|sign| sign.is_lt()) {
        true => Ok(log * rest.log()? + ratio.polylog(&[0, 1])?),
        false => Ok(height.log()? * search.log_size(gap)? - rest.polylog(&[0, 1])?),
    }
}
