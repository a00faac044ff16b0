//! Antiderivatives by undetermined coefficients.
//!
//! The candidates are rational functions times the functions in the integrand, their derivatives
//! and new logarithms, as in A. C. Norman and P. M. A. Moore, "Implementing the new Risch
//! integration algorithm". A failure does not show that there is no antiderivative.

use crate::closure::over_rational_functions;
use crate::letters::{Z, int, z};
use crate::polynomials::{degree, denominator, monic_factors};
use crate::span::match_coefficients;
use genfun_expr::{Error, Result};
use genfun_series::{Elementary, Meter};
use genfun_symbolic::{Kernel, Kind, Symbol, Symbolic};
use itertools::Itertools;

/// The most products of functions among the candidates.
const MAX_FUNCTIONS: usize = 24;
/// The most candidates.
const MAX_CANDIDATES: usize = 400;

fn not_found() -> Error {
    Error::unsupported("an integral is not solved")
}

/// The products of functions in an expression and in its derivatives.
fn functions_in(f: &Symbolic) -> Result<Vec<Symbolic>> {
    let (mut found, mut pending) = (Vec::new(), vec![f.clone()]);
    while let Some(next) = pending.pop() {
        for (monomial, _) in over_rational_functions(&next, &Z)? {
            let function = Symbolic::monomial(monomial);
            if !found.contains(&function) {
                pending.push(function.derivative(&Z)?);
                found.push(function);
            }
        }
        if found.len() > MAX_FUNCTIONS {
            return Err(not_found());
        }
    }
    Ok(found)
}

/// The functions that are real near 0 and have the simple poles of a factor in their derivatives.
fn logarithms_of(factor: &Symbolic) -> Result<Vec<Symbolic>> {
    let at_zero = factor.substitute(&Z, &int(0))?;
    let mut logs = vec![if at_zero.is_zero() { z() } else { factor.over(&at_zero)? }.log()?];
    if let (2, Some((root, _))) = (degree(factor, &Z)?, factor.roots(&Z)?.found.first()) {
        let (re, im) = root.real_and_imaginary()?;
        logs.push(match im.is_zero() {
            true => (int(1) - z().over(&re)?).log()?,
            false => (z() - re).over(&im)?.elementary(Elementary::Arctan)?,
        });
    }
    Ok(logs)
}

/// The polylogarithm whose derivative has this kernel over the distance from its zero.
fn deeper(kernel: &Kernel) -> Option<Result<Symbolic>> {
    match kernel.kind() {
        Kind::Elementary(Elementary::Log, x) if *x != z() => Some((int(1) - x).polylog(&[0, 1])),
        Kind::Polylog(word, x) => Some(x.polylog(&[&[0], &word[..]].concat())),
        _ => None,
    }
}

fn is_logarithmic(kernel: &Kernel) -> bool {
    use Elementary::{Arctan, Log};
    matches!(kernel.kind(), Kind::Elementary(Log | Arctan, _) | Kind::Polylog(..))
}

/// A function whose derivative in a letter is f. It is real near the home of that letter.
pub fn antiderivative(f: &Symbolic, x: &Symbol, meter: &Meter) -> Result<Symbolic> {
    let start = x.home().map(|home| home.point).unwrap_or_default();
    let moved = in_z(&f.substitute(x, &(z() + &start))?, meter)?;
    moved.substitute(&Z, &(Symbolic::symbol(x) - start))
}

/// The same, in which an integral from the home of the letter stands for what has no closed form.
pub fn integrate(f: &Symbolic, x: &Symbol, meter: &Meter) -> Result<Symbolic> {
    match antiderivative(f, x, meter) {
        Err(error) if error.is_out_of_reach() => {
            f.standing_integral(x, x.home().map(|home| home.point).unwrap_or_default())
        }
        found => found,
    }
}

fn in_z(f: &Symbolic, meter: &Meter) -> Result<Symbolic> {
    if f.is_zero() {
        return Ok(int(0));
    }
    let (functions, parts) = (functions_in(f)?, over_rational_functions(f, &Z)?);
    let mut below = int(1);
    for (_, c) in parts.iter() {
        below = denominator(&(c * &below), &Z)? * below;
    }
    let highest =
        parts.iter().map(|(_, c)| degree(&(c * &below), &Z)).try_collect::<_, Vec<_>, _>()?;
    let highest = highest.into_iter().fold(degree(&below, &Z)?, i64::max) + 2;
    let mut candidates = Vec::new();
    for (function, k) in functions.iter().cartesian_product(0..=highest) {
        candidates.push((function * z().pow(&k.into())?).over(&below)?);
    }
    let mut poles = below;
    for function in &functions {
        poles = denominator(&(function.derivative(&Z)? * &poles), &Z)? * poles;
    }
    let factors = monic_factors(&poles, &Z)?.1;
    let logs: Vec<_> =
        factors.iter().map(|own| logarithms_of(&own.0)).flatten_ok().try_collect()?;
    let plain = functions.iter().filter(|function| function.kernels().iter().all(is_logarithmic));
    candidates.extend(plain.cartesian_product(&logs).map(|(function, log)| function * log));
    let kernels = f.kernels().into_iter().filter(|kernel| kernel.has(&Z));
    candidates.extend(kernels.filter_map(|kernel| deeper(&kernel)?.ok()));
    if candidates.len() > MAX_CANDIDATES {
        return Err(not_found());
    }
    let images: Vec<_> = candidates.iter().map(|own| own.derivative(&Z)).try_collect()?;
    let found = match_coefficients(&candidates, &images, f, &|kernel| kernel.has(&Z), meter)?;
    found.particular.ok_or_else(not_found)
}

/// The integral from 0 of a function that has a power series.
pub fn integral(f: &Symbolic, meter: &Meter) -> Result<Symbolic> {
    let found = antiderivative(f, &Z, meter)?;
    Ok(&found - found.series_through(&0.into(), meter)?.coeff(&0.into()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{assert_equal, read};

    #[test]
    fn derivatives_of_antiderivatives_are_the_integrands() {
        for text in [
            "1/((1-z)(1-a z)^2)",
            "(z + b)/(z^2 + a^2)",
            "1/(1 - z - z^2)",
            "z^2 exp(a z) sin(b z)",
            "z (1-z)^a log(1-z)",
            "log(1-a z)/z + log(1-z)/(1-z)",
            "z^a + sqrt(z)",
            "arctan(a z)",
        ] {
            let found = antiderivative(&read(text), &Z, &Meter::default());
            assert_equal(&found.expect(text).derivative(&Z).unwrap(), text);
        }
        assert!(antiderivative(&read("exp(a z^2)"), &Z, &Meter::default()).is_err());
    }
}
