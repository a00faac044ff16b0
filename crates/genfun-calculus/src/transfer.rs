//! The growth of the coefficients of a function with one dominant singularity.
//!
//! See P. Flajolet and A. Odlyzko, "Singularity analysis of generating functions".

use crate::equation::Ode;
use crate::growth::Growth;
use crate::letters::{Z, int, is_function, jet, n, z};
use genfun_expr::{Error, Result};
use genfun_series::{Elementary, Rat};
use genfun_symbolic::{Kernel, Kind, Puiseux, Symbol, Symbolic, Window};
use itertools::Itertools;

fn not_located() -> Error {
    Error::unsupported("the singularity that is nearest to 0 is not found")
        .help("that needs linear factors, and may need values for the parameters, as in --at a=1/2")
}

/// Adds the zeros and poles, other than 0, of a rational function whose factors are linear.
fn add_zeros(value: &Symbolic, points: &mut Vec<Symbolic>) -> Result<()> {
    if value.kernels().iter().any(|kernel| kernel.has(&Z) && !kernel.is(&Z)) {
        return Err(not_located());
    }
    for (sum, _) in value.factored().sums.into_iter().filter(|sum| sum.0.has(&Z)) {
        let (slope, offset) = sum.as_linear(&Z).ok_or_else(not_located)?;
        points.push(-offset.over(&slope)?);
    }
    Ok(())
}

/// Adds the points other than 0 at which a power of a kernel may be singular.
fn add_singularities(kernel: &Kernel, exponent: &Rat, points: &mut Vec<Symbolic>) -> Result<()> {
    let is_natural = exponent.is_integer() && !exponent.is_negative();
    let is_entire = |x: &Symbolic| x.as_polynomial(&Z).is_some();
    match kernel.kind() {
        Kind::Symbol(_) => Ok(()),
        Kind::Radicand(x) => add_zeros(x, points),
        Kind::Power(base, x) if !x.has(&Z) => add_zeros(base, points),
        Kind::Power(base, x) if !base.has(&Z) && is_entire(x) => Ok(()),
        Kind::Elementary(Elementary::Exp, x) if is_entire(x) => Ok(()),
        Kind::Elementary(Elementary::Sin | Elementary::Cos, x) if is_natural && is_entire(x) => {
            Ok(())
        }
        Kind::Elementary(Elementary::Log, x) if is_natural => add_zeros(x, points),
        Kind::Polylog(word, x) if is_natural && is_entire(x) => {
            // A line that starts between -1 and 1 reaches 0 on the branch that is analytic there.
            let is_inside =
                |start: Symbolic| (int(1) - &start * &start).sign().is_some_and(|s| s.is_gt());
            let is_principal = x.as_linear(&Z).is_some_and(|line| is_inside(line.1));
            let mut letters = word.iter().unique().filter(|&&letter| letter != 0 || !is_principal);
            letters.try_for_each(|&letter| add_zeros(&(x - int(letter.into())), points))
        }
        _ => Err(not_located()),
    }
}

/// The point that is nearer to 0 than every other at which a function may be singular.
fn dominant_point(f: &Symbolic) -> Result<Symbolic> {
    let mut points = Vec::new();
    f.denominators()
        .filter(|sum| sum.0.has(&Z))
        .try_for_each(|sum| add_zeros(&sum.0, &mut points))?;
    for (kernel, exponent) in f.collect(|kernel| kernel.has(&Z)).iter().flat_map(|part| &part.0) {
        add_singularities(kernel, exponent, &mut points)?;
    }
    let is_within = |near: &Symbolic, far: &Symbolic| {
        let gap = far.over(near).map(|quotient| &quotient * &quotient - int(1));
        near == far || gap.is_ok_and(|gap| gap.sign().is_some_and(|sign| sign.is_gt()))
    };
    let nearest = points.iter().find(|near| points.iter().all(|far| is_within(near, far)));
    nearest.cloned().ok_or_else(not_located)
}

/// The n-th coefficient of `t^s log(t)^logs` for `t = 1 - z`. That of `t^s` is
/// `Gamma(n - s)/(Gamma(-s) n!)`, and each logarithm is a derivative in s.
fn standard_scale(s: &Symbolic, logs: i64) -> Result<Symbolic> {
    // With `1/Gamma(-s) = (-s)(1 - s)...(lift - 1 - s)/Gamma(lift - s)`, no natural s is a pole.
    let lift = s.as_rational().and_then(|s| s.to_i64()).map_or(0, |s| (s + 1).max(0));
    let (letter, opposite) = (Symbol::Unknown(0), jet(0) - int(lift));
    let below = jet(0).gamma()? * (n() + int(1)).gamma()?;
    let plain = (opposite.rising(lift)? * (n() + &opposite).gamma()?).over(&below)?;
    let derivative = (0..logs).try_fold(plain, |value, _| value.derivative(&letter).map(|x| -x))?;
    derivative.substitute(&letter, &(int(lift) - s))
}

/// The power of z beyond the rational one, and the exponent of `log(z)`, in a monomial.
fn scale_of(monomial: &[(Kernel, Rat)]) -> Result<(Symbolic, i64)> {
    let (mut exponent, mut logs) = (Symbolic::default(), 0);
    for (kernel, times) in monomial {
        match (kernel.kind(), times.to_i64()) {
            (Kind::Power(base, x), _) if *base == z() => exponent += x.scale(times),
            (Kind::Elementary(Elementary::Log, x), Some(k @ 0..)) if *x == z() => logs = k,
            _ => return Err(Error::unsupported("its singularity is not a power or a logarithm")),
        }
    }
    Ok((exponent, logs))
}

/// The expansion of the coefficients of a Laurent series with this closed form.
pub fn transfer(f: &Symbolic, window: Window) -> Result<Growth> {
    let (point, meter) = (dominant_point(f)?, window.meter);
    Ode::for_function(f, meter)?.check_laurent(&|power| f.series_through(power, meter), meter)?;
    let near = Puiseux::number(1).sub(&Puiseux::variable()).scale(&point);
    let (mut sum, mut errors) = (Symbolic::default(), Vec::new());
    // Each product of functions has one exponent, up to rational numbers.
    for (functions, factor) in f.collect(|kernel| is_function(kernel, &Z)) {
        let local = (Symbolic::monomial(functions) * factor).series_at(&Z, &near, window)?;
        local.leading()?;
        for (power, whole) in local.terms() {
            for (monomial, c) in whole.collect(|kernel| kernel.has(&Z)) {
                let (exponent, logs) = scale_of(&monomial)?;
                sum += c * standard_scale(&(&exponent + Symbolic::from(power.clone())), logs)?;
                errors.extend(local.precision().map(|end| exponent + Symbolic::from(end.clone())));
            }
        }
    }
    let rate = point.power(&-n())?;
    let mut growth = Growth::of(&(sum * &rate), window)?;
    for exponent in errors.into_iter().sorted().dedup() {
        growth.blur(&Growth::of(&(n().power(&(-exponent - int(1)))? * &rate), window)?);
    }
    Ok(growth)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::growth::{Size, truncated};
    use crate::testing::{assert_equal, read};
    use genfun_series::Meter;

    fn expansion(text: &str, power: i64) -> Result<Symbolic> {
        let (f, to) = (read(text), Size { power: power.into(), logs: 0 });
        let found = truncated(&|window| transfer(&f, window), Some(&to), &Meter::default())?;
        Ok(found.terms.iter().map(|(c, factor)| c * factor).sum())
    }

    #[test]
    fn an_analytic_factor_counts_with_its_value_at_the_singularity() {
        assert_equal(&expansion("exp(a z)/(1-b z)", -2).unwrap(), "exp(a/b) b^n");
        // e^z = e (1 - t + ...), and (1-z)^-a has n^(a-1)/Gamma(a) (1 + a(a-1)/(2n) + ...).
        let expected = "exp(1) n^(a-1)/Gamma(a) (1 + (a-1)(a-2)/(2n))";
        assert_equal(&expansion("exp(z)/(1-z)^a", -3).unwrap(), expected);
        assert_equal(&expansion("-log(1-z) (2-z)^a", -2).unwrap(), "1/n");
    }

    #[test]
    fn singularities_that_cannot_be_compared_are_refused() {
        for text in ["sqrt(1-z)/(1-a z)", "exp(a z)/(1-z^2)", "exp(a/(1-z))", "exp(a z)"] {
            assert!(expansion(text, -1).is_err(), "{text}");
        }
    }
}
