//! Polynomials times exponentials, sines and cosines: in x, and in `log(x)`.

use super::search::Search;
use super::{attempt, not_found, require};
use crate::letters::int;
use genfun_expr::Result;
use genfun_series::{Elementary, Meter, Rat};
use genfun_symbolic::{Kernel, Monomial, Symbolic};
use itertools::Itertools;

/// A sum of terms `P(t) exp(a t) cos(b t + c)`, times the derivative of t, for `t = x` or
/// `t = log(x)`.
pub fn quasi_polynomial(search: &Search, f: &Symbolic) -> Result<Symbolic> {
    require(f.denominators().all(|(sum, _)| !sum.has(&search.x)))?;
    let (x, f) = (search.letter(), f.product_to_sum(|kernel| search.varies(kernel))?);
    let term = |(monomial, c): (Monomial, Symbolic)| {
        let term = c * Symbolic::monomial(monomial);
        match attempt(in_clock(search, &term, &x, &int(1)))? {
            Some(found) => Ok(found),
            None => in_clock(search, &(&term * &x), &search.log_size(&x)?, &x),
        }
    };
    f.collect(|kernel| search.is_function(kernel)).into_iter().map(term).sum()
}

/// The integral in t, where `pace` is the derivative of x in t.
fn in_clock(search: &Search, f: &Symbolic, t: &Symbolic, pace: &Symbolic) -> Result<Symbolic> {
    let clock = t.kernels().into_iter().exactly_one().map_err(|_| not_found())?;
    let rate = |f: &Symbolic| Ok::<_, genfun_expr::Error>(search.slope(f)? * pace);
    let term = |(monomial, polynomial): (Monomial, Symbolic)| {
        let powers = natural_powers(&polynomial, &clock)?;
        let (others, function, angle) = without_wave(monomial)?;
        let size = Symbolic::monomial(others.clone());
        let growth = search.constant(search.growth(&others)? * pace)?;
        let frequency = search.constant(rate(&angle)?)?;
        let norm = &growth * &growth + &frequency * &frequency;
        let (re, im) = if norm.is_zero() {
            let raised = |(k, c): &(Rat, Symbolic)| {
                let next = k + Rat::one();
                Ok(t.pow(&next)? * c.scale(&next.recip()))
            };
            (powers.iter().map(raised).sum::<Result<_>>()?, int(0))
        } else {
            let unit = norm.recip()?;
            by_repeated_parts(polynomial, (growth * &unit, -frequency * unit), &rate, search.meter)?
        };
        let (cos, sin) = angle.cos_sin()?;
        Ok(size
            * if function == Elementary::Cos { re * cos - im * sin } else { re * sin + im * cos })
    };
    f.collect(|kernel| search.varies(kernel) && *kernel != clock).into_iter().map(term).sum()
}

/// The other factors of a monomial with at most one sine or cosine, that function, and its angle.
pub fn without_wave(monomial: Monomial) -> Result<(Monomial, Elementary, Symbolic)> {
    let (waves, others): (Monomial, Monomial) =
        monomial.into_iter().partition(|power| power.0.as_wave().is_some());
    let (function, angle) = match &waves[..] {
        [] => (Elementary::Cos, int(0)),
        [(wave, exponent)] if exponent.is_one() => wave.as_wave().expect("it is a wave"),
        _ => return Err(not_found()),
    };
    Ok((others, function, angle))
}

/// The exponents and coefficients of a polynomial in a kernel that is in no denominator.
pub fn natural_powers(f: &Symbolic, kernel: &Kernel) -> Result<Vec<(Rat, Symbolic)>> {
    require(f.denominators().all(|(sum, _)| !sum.kernels().contains(kernel)))?;
    let term = |(mut monomial, c): (Monomial, Symbolic)| {
        let exponent = monomial.pop().map(|power| power.1).unwrap_or_default();
        require(exponent.is_integer() && !exponent.is_negative()).map(|()| (exponent, c))
    };
    f.collect(|other| other == kernel).into_iter().map(term).collect()
}

/// The real and imaginary part of `P/m - P'/m^2 + ...`, from those of `1/m`.
fn by_repeated_parts(
    mut polynomial: Symbolic,
    (a, b): (Symbolic, Symbolic),
    rate: &dyn Fn(&Symbolic) -> Result<Symbolic>,
    meter: &Meter,
) -> Result<(Symbolic, Symbolic)> {
    let (mut re, mut im, mut weight) = (int(0), int(0), (a.clone(), b.clone()));
    while !polynomial.is_zero() {
        meter.spend(re.bits() + im.bits() + polynomial.product_work(&weight.0))?;
        re += &polynomial * &weight.0;
        im += &polynomial * &weight.1;
        weight = (&weight.0 * &a - &weight.1 * &b, &weight.0 * &b + &weight.1 * &a);
        polynomial = -rate(&polynomial)?;
    }
    Ok((re, im))
}
