//! Inverse functions, on the branch that holds the home of a letter.

use super::gather::Multiples;
use super::isolate::{Step, real_roots};
use super::shape::{argument, free_of, if_possible, power_of, value_at_home};
use genfun_expr::{Result, Special};
use genfun_series::Elementary::{self, *};
use genfun_series::Rat;
use genfun_symbolic::{Kernel, Kind, Symbol, Symbolic};
use itertools::Itertools;

/// A longer sum is not tried for Lambert's W.
const LAMBERT_TERMS: usize = 12;

/// Undoes the outermost operation, if the left side is one function or a power of one.
pub(super) fn inverted(left: &Symbolic, right: &Symbolic, y: &Symbol) -> Result<Option<Step>> {
    let Some((monomial, _)) = left.as_term().filter(|term| term.1.is_one()) else {
        return Ok(None);
    };
    match &monomial[..] {
        [(kernel, exponent)] => of_power(kernel, exponent, right),
        [(a, p), (_, q)] if let Some(angle) = argument(a, Cos).or(argument(a, Sin)) => {
            let tangent = angle.elementary(Tan)?;
            match [p, q].into_iter().find(|own| tangent.pow(own).is_ok_and(|own| own == *left)) {
                Some(_) if !angle.has(y) => Ok(None),
                Some(power) if power.is_one() => circular(Tan, angle, right).map(Some),
                Some(power) => roots_step(&tangent, power, right).map(Some),
                None => Ok(None),
            }
        }
        _ => Ok(None),
    }
}

fn roots_step(base: &Symbolic, exponent: &Rat, value: &Symbolic) -> Result<Step> {
    let roots = real_roots(base, exponent, value)?.into_iter();
    let cases = roots.map(|root| (base.clone(), root)).collect();
    Ok(Step { cases, is_complete: true })
}

fn of_power(kernel: &Kernel, exponent: &Rat, value: &Symbolic) -> Result<Option<Step>> {
    let undone = |x: &Symbolic, inverse| Ok(Step::complete(x.clone(), value.elementary(inverse)?));
    let step = match kernel.kind() {
        Kind::Elementary(Exp, x) => Ok(Step::complete(x.scale(exponent), value.log()?)),
        Kind::Power(base, x) => Ok(Step::complete(base.log()? * x.scale(exponent), value.log()?)),
        Kind::Radicand(base) => roots_step(base, exponent, value),
        _ if !exponent.is_one() => roots_step(&power_of(kernel, 1), exponent, value),
        Kind::Elementary(Log, x) => undone(x, Exp),
        Kind::Elementary(Arsinh, x) => undone(x, Sinh),
        Kind::Elementary(Arctan, x) => undone(x, Tan),
        Kind::Elementary(Arcsin, x) => undone(x, Sin),
        Kind::Special(Special::Arcosh, x) => undone(&x[0], Cosh),
        Kind::Elementary(function @ (Cos | Sin), x) => circular(*function, x, value),
        Kind::Elementary(Lambert, x) => Ok(Step::complete(x.clone(), value * value.exp()?)),
        _ => return Ok(None),
    };
    step.map(Some)
}

/// The inverse of the cosine, the sine or the tangent that is near the angle at the homes.
fn circular(function: Elementary, angle: &Symbolic, value: &Symbolic) -> Result<Step> {
    let pi = Symbolic::pi()?;
    let half_turns = value_at_home(angle).and_then(|start| start.over(&pi)?.to_constant());
    let size = half_turns.ok().and_then(|own| own.estimate());
    let half_turns = size.map_or(0.0, |(sign, log)| sign * 10f64.powf(log));
    let count = if function == Cos { half_turns.floor() } else { half_turns.round() } as i64;
    let sign = Rat::sign_power(count);
    let offset = match function {
        Tan => value.elementary(Arctan)?,
        Sin => value.elementary(Arcsin)?.scale(&sign),
        _ => pi.scale(&Rat::new(1, 2)) - value.elementary(Arcsin)?.scale(&sign),
    };
    Ok(Step::branch(angle.clone(), pi.scale(&count.into()) + offset))
}

/// Solves an equation in a function of the letter and its exponential or its logarithm by
/// Lambert's W (Corless, Gonnet, Hare, Jeffrey and Knuth, "On the Lambert W function").
pub(super) fn lambert_step(e: &Symbolic, y: &Symbol) -> Result<Option<Step>> {
    if e.term_count() > LAMBERT_TERMS {
        return Ok(None);
    }
    for kernel in e.kernels().iter().filter(|kernel| kernel.has(y)) {
        let Some(sum) = if_possible(with_logarithm(e, kernel))?.flatten() else { continue };
        let logs = Multiples::of(&sum, Log).terms.into_iter().filter(|log| log.0.has(y));
        let logs = logs.map(|(log, c)| power_of(&log, 1) * c).collect_vec();
        let whole = (logs.len() > 1).then(|| logs.iter().cloned().sum());
        for log in whole.iter().chain(&logs) {
            if let Some(step) = if_possible(by_lambert(&sum, log, y))?.flatten() {
                return Ok(Some(step));
            }
        }
    }
    Ok(None)
}

/// An equation `a k + b = 0` in a logarithm or an exponential k, as a sum in which a logarithm
/// stands alone.
fn with_logarithm(e: &Symbolic, kernel: &Kernel) -> Result<Option<Symbolic>> {
    let parts = e.collect(|other| other == kernel).into_iter().sorted().collect_vec();
    let [(low, b), (high, a)] = &parts[..] else { return Ok(None) };
    let power = Symbolic::monomial(high.clone()).over(&Symbolic::monomial(low.clone()))?;
    Ok(match kernel.kind() {
        Kind::Elementary(Log, _) => Some(power + b.over(a)?),
        Kind::Elementary(Exp, _) | Kind::Power(..) => Some((-b.over(a)?).log()? - power.log()?),
        _ => None,
    })
}

/// Solves `e = 0` if `e = p + w/k + c` with w a multiple of `exp(k p)`, and only p and w have the
/// letter. Then `w exp(w) = w exp(w - k e)`, whose right side is free of it.
fn by_lambert(e: &Symbolic, p: &Symbolic, y: &Symbol) -> Result<Option<Step>> {
    let speed = p.derivative(y)?;
    let w = (e - p).derivative(y)?.over(&speed)?;
    let Some(k) = free_of(&w.derivative(y)?.over(&(&w * speed))?, y)? else { return Ok(None) };
    let Some(factor) = free_of(&(&w * (-p * &k).exp()?), y)? else { return Ok(None) };
    let Some(rest) = free_of(&(&w - k * (e - p)), y)? else { return Ok(None) };
    let point = factor * rest.exp()?;
    let side = value_at_home(&w).ok().and_then(|start| (start + Symbolic::from(1)).sign());
    let value = match side.is_some_and(|side| side.is_lt()) {
        true => Symbolic::special(Special::LowerLambert, &[point])?,
        false => point.elementary(Lambert)?,
    };
    Ok(Some(Step::branch(w, value)))
}
