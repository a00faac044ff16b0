//! Indefinite sums.
//!
//! A hypergeometric term is summed as in R. W. Gosper, "Decision procedure for indefinite
//! hypergeometric summation", a rational one by its poles, and a multiple of a sum by parts. What
//! is left stays a sum.

use super::particular::{rational_multiple, wave_solution};
use super::{Eventual, checked_start};
use crate::closure::over_rational_functions;
use crate::letters::{N, at, int, n, shifted};
use crate::polynomials::{Pole, degree, factorial, partial_fractions, past_poles};
use crate::waves::linear_in_waves;
use genfun_expr::{Error, Result, Special};
use genfun_series::{Elementary, Meter, Rat};
use genfun_symbolic::{Big, Kernel, Kind, Monomial, Symbolic};

/// The most steps of summation by parts.
const MAX_STEPS: usize = 60;
/// The most sums without a closed form that stand inside each other.
const MAX_NESTING: usize = 2;

/// How deeply a kernel is a sum. Its difference is less so.
fn depth(kernel: &Kernel) -> usize {
    match kernel.kind() {
        Kind::Harmonic(word, _) => word.len(),
        Kind::Special(Special::Polygamma(_), _) => 1,
        Kind::Big(big) if !big.product => 8 * kernel.depth(),
        _ => 0,
    }
}

fn total_depth(monomial: &Monomial) -> Rat {
    monomial.iter().map(|(kernel, exponent)| exponent * Rat::from(depth(kernel))).sum()
}

/// The rational y for which `y factor` is a sum of `c factor`, if the factor is hypergeometric.
fn gosper(c: &Symbolic, factor: &Symbolic, meter: &Meter) -> Result<Option<Symbolic>> {
    rational_multiple(&[int(1), int(-1)], c, factor, meter)
}

/// A sum of `1/x^power`, for an x that is n plus a constant.
fn sum_of_pole(x: &Symbolic, power: usize) -> Result<Symbolic> {
    if x.is_whole() {
        return x.harmonic(&[power as i32]);
    }
    let weight = Rat::sign_power(power as i64 - 1) / factorial(power - 1);
    Ok(Symbolic::special(Special::Polygamma(power as u32 - 1), &[x + int(1)])?.scale(&weight))
}

/// A sum of as much of a rational function as has one. Unless `may_deepen`, that is its polynomial.
fn of_rational(f: &Symbolic, may_deepen: bool, meter: &Meter) -> Result<Option<Symbolic>> {
    let (polynomial, poles) = partial_fractions(f, &N)?;
    let mut sum = gosper(&polynomial, &int(1), meter)?.unwrap_or_default();
    for Pole { factor, numerators } in poles.iter().filter(|_| may_deepen) {
        if degree(factor, &N)? == 1 {
            for (c, power) in numerators.iter().zip(1..) {
                sum += c * sum_of_pole(factor, power)?;
            }
        }
    }
    Ok((!sum.is_zero()).then_some(sum))
}

/// The y for which `(-1)^n y` is a sum of the whole poles of `(-1)^n f`.
fn of_alternating(f: &Symbolic) -> Result<Option<Symbolic>> {
    let mut sum = Symbolic::default();
    for Pole { factor, numerators } in partial_fractions(f, &N)?.1 {
        if factor.is_whole() && degree(&factor, &N)? == 1 {
            for (c, power) in numerators.iter().zip(1..) {
                sum += c * factor.harmonic(&[-power])? * int(-1).power(&factor)?;
            }
        }
    }
    Ok((!sum.is_zero()).then_some(sum))
}

/// An expression whose difference has the term `c monomial`, or a part of it, and else only terms
/// that are less deep.
fn leading_part(monomial: &Monomial, c: &Symbolic, meter: &Meter) -> Result<Option<Symbolic>> {
    let (sums, plain): (Monomial, Monomial) =
        monomial.iter().cloned().partition(|power| depth(&power.0) > 0);
    if let Some(sum) = wave_solution(&[int(1), int(-1)], c, &plain, meter)? {
        return Ok(Some(sum * Symbolic::monomial(sums)));
    }
    let found = match gosper(c, &Symbolic::monomial(plain.clone()), meter)? {
        None if plain.is_empty() => of_rational(c, sums.is_empty(), meter)?,
        None if sums.is_empty() && Symbolic::monomial(plain) == int(-1).power(&n())? => {
            of_alternating(c)?
        }
        found => found,
    };
    let found = if found.is_some() { found } else { of_harmonic_power(monomial, c)? };
    Ok(found.map(|y| y * Symbolic::monomial(monomial.clone())))
}

/// The multiple of `H(n)` that takes the residues of c out of `c H(n)^k`, since the difference of
/// `H(n)^(k + 1)` starts with `(k + 1) H(n)^k/n`.
fn of_harmonic_power(monomial: &Monomial, c: &Symbolic) -> Result<Option<Symbolic>> {
    let harmonic = n().harmonic(&[1])?;
    let [(kernel, power)] = &monomial[..] else { return Ok(None) };
    if !harmonic.kernels().contains(kernel) || !power.is_positive() {
        return Ok(None);
    }
    let poles = partial_fractions(c, &N)?.1.into_iter();
    let whole = poles.filter(|pole| pole.factor.is_whole() && pole.factor.as_linear(&N).is_some());
    let residue: Symbolic = whole.map(|pole| pole.numerators[0].clone()).sum();
    Ok((!residue.is_zero()).then(|| (residue * harmonic).scale(&(power + Rat::one()).recip())))
}

/// `c log(Gamma(x + 1))` for the term `c log(x)`, where x is n plus a number that is not negative.
fn of_logarithm(term: &Symbolic) -> Result<Option<Symbolic>> {
    let parts = term.collect(|kernel| kernel.has(&N));
    let [(monomial, c)] = &parts[..] else { return Ok(None) };
    let [(kernel, power)] = &monomial[..] else { return Ok(None) };
    let Kind::Elementary(Elementary::Log, x) = kernel.kind() else { return Ok(None) };
    let is_shift = (x - n()).as_rational().is_some_and(|offset| !offset.is_negative());
    if !is_shift || !power.is_one() || c.has(&N) {
        return Ok(None);
    }
    Ok(Some(c * (x + int(1)).gamma()?.log()?))
}

/// An expression whose backward difference is the term from the n on that is given with it, and the
/// part of the term that it leaves out.
fn antidifference(term: &Symbolic, from: i64, meter: &Meter) -> Result<(Eventual, Symbolic)> {
    let (mut rest, mut sum, mut left) = (linear_in_waves(term)?, int(0), int(0));
    let mut from = from;
    for _ in 0..MAX_STEPS {
        let parts = over_rational_functions(&rest, &N).into_iter().flatten();
        let Some((monomial, c)) = parts.max_by_key(|part| total_depth(&part.0)) else {
            return Ok((Eventual { value: sum, from }, left + rest));
        };
        from = past_poles(&c, from)?;
        if let Some(part) = leading_part(&monomial, &c, meter)? {
            let earlier = shifted(&part, -1)?;
            from = past_poles(&earlier, past_poles(&part, from)?)?;
            (rest, sum) = (rest - &part + earlier, sum + part);
        } else {
            let whole = c * Symbolic::monomial(monomial);
            match of_logarithm(&whole)? {
                Some(part) => sum += part,
                None => left += whole.clone(),
            }
            rest -= whole;
        }
    }
    Ok((Eventual { value: 0.into(), from }, term.clone()))
}

/// How deeply sums without a closed form stand inside each other.
fn nesting(value: &Symbolic) -> usize {
    let own = |kernel: Kernel| match kernel.kind() {
        Kind::Big(big) if !big.product => 1 + nesting(&big.term),
        _ => 0,
    };
    value.kernels().into_iter().map(own).max().unwrap_or(0)
}

/// The product of the factors that are free of n.
pub(super) fn constant_factor(term: &Symbolic) -> Result<Symbolic> {
    let factored = term.factored();
    let powers = factored.monomial.into_iter().filter(|power| !power.0.has(&N)).collect();
    let sums = factored.sums.into_iter().filter(|sum| !sum.0.has(&N));
    let sums = sums.map(|(sum, count)| sum.pow(&count.into())).product::<Result<Symbolic>>()?;
    Ok((sums * Symbolic::monomial(powers)).scale(&factored.unit))
}

/// A sum that has no closed form, with the constant factors before it.
fn standing(term: &Symbolic, from: i64) -> Result<Symbolic> {
    if term.is_zero() {
        return Ok(0.into());
    } else if nesting(term) >= MAX_NESTING {
        return Err(Error::unsupported(format!("its sums nest more than {MAX_NESTING} deep")));
    }
    let constant = constant_factor(term)?;
    let term = term.over(&constant)?;
    Ok(constant * Symbolic::big(Big { product: false, term, from, to: n() })?)
}

/// A sequence whose backward difference is a term, which has a value from `from` on.
pub(super) fn indefinite_sum(term: &Symbolic, from: i64, meter: &Meter) -> Result<Eventual> {
    // A harmonic sum or a factorial that is shifted back needs a positive n.
    let (closed, left) = antidifference(term, from.max(2), meter)?;
    let start = checked_start(closed.from)?;
    let has_value = |k: &i64| at(&left, *k).is_ok();
    let first = (from.min(0)..start).rev().take_while(has_value).last().unwrap_or(start);
    Ok(Eventual { value: closed.value + standing(&left, first)?, from: start - 1 })
}

/// The sum of a term over the indices from `from` to n. The term has a value at each of them.
pub fn partial_sum(term: &Symbolic, from: i64, meter: &Meter) -> Result<Eventual> {
    let sum = indefinite_sum(term, from, meter)?;
    let early: Symbolic = (from..=sum.from).map(|k| at(term, k)).sum::<Result<_>>()?;
    Ok(Eventual { value: early - at(&sum.value, sum.from)? + sum.value, ..sum })
}
