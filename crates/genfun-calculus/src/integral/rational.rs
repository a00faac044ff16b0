//! Rational functions, as in M. Bronstein, "Symbolic Integration I", chapter 2.

use super::search::{Search, Split};
use super::zeros::{Zero, zeros, zeros_of_cubic};
use super::{attempt, not_found, require};
use crate::letters::int;
use crate::polynomials::{
    Pole, coefficients, degree, denominator, partial_fractions, reduced_modulo,
};
use genfun_algebra::Polynomial;
use genfun_expr::Result;
use genfun_series::{Elementary, Rat};
use genfun_symbolic::Symbolic;

/// The highest degree of a denominator.
const MAX_DEGREE: i64 = 200;

/// The integral of a rational function.
pub fn rational(search: &Search, f: &Symbolic) -> Result<Symbolic> {
    let Split { closed, rest } = as_far_as_zeros_are_known(search, f)?;
    require(rest.is_zero()).map(|()| closed)
}

/// The same, without the simple poles at zeros that cannot be written.
pub fn as_far_as_zeros_are_known(search: &Search, f: &Symbolic) -> Result<Split> {
    require(search.is_rational(f))?;
    require(degree(&denominator(f, &search.x)?, &search.x)? <= MAX_DEGREE)?;
    let (whole, poles) = partial_fractions(f, &search.x)?;
    let raised = coefficients(&whole, &search.x)?.into_iter().zip(1..);
    let raised = [int(0)].into_iter().chain(raised.map(|(c, k)| c.scale(&Rat::new(1, k))));
    let closed = search.letter().put_into(&Polynomial::new(raised.collect()));
    let mut split = Split { closed, rest: int(0) };
    for pole in &poles {
        search.meter.spend(f.product_work(&pole.factor))?;
        let (fraction, top) = hermite(search, pole)?;
        split.closed += fraction;
        match attempt(logarithmic_part(search, &top, &pole.factor))? {
            Some(logarithms) => split.closed += logarithms,
            None => split.rest += top.over(&pole.factor)?,
        }
    }
    Ok(split)
}

/// Hermite's reduction: a rational function, and the numerator of the simple pole that is left.
fn hermite(search: &Search, Pole { factor, numerators }: &Pole) -> Result<(Symbolic, Symbolic)> {
    let (slope, mut fraction, mut carried) = (search.slope(factor)?, int(0), int(0));
    for (k, top) in numerators.iter().enumerate().skip(1).rev() {
        let top = top + carried;
        let part = reduced_modulo(&top.over(&slope)?, factor, &search.x)?;
        let weight = Rat::new(-1, k);
        fraction += part.scale(&weight) * factor.pow(&-Rat::from(k))?;
        carried = (top - &part * &slope).over(factor)? - search.slope(&part)?.scale(&weight);
    }
    Ok((fraction, &numerators[0] + carried))
}

/// The integral of `top/factor`, for an irreducible factor.
fn logarithmic_part(search: &Search, top: &Symbolic, factor: &Symbolic) -> Result<Symbolic> {
    if top.is_zero() {
        return Ok(int(0));
    }
    // Its value at each zero of the factor is the residue there.
    let residue = reduced_modulo(&top.over(&search.slope(factor)?)?, factor, &search.x)?;
    let is_quadratic = degree(factor, &search.x)? == 2;
    if !residue.has(&search.x) {
        return Ok(residue * search.log_size(factor)?);
    } else if !is_quadratic && let Some(sum) = attempt(by_two_residues(search, &residue, factor))? {
        return Ok(sum);
    }
    // A divisor with irrational coefficients is written as its norm, whose other zeros are no poles.
    let (whole, residue) = (dense(search, factor)?, dense(search, &residue)?);
    let divisor = match top.kernels().iter().any(|kernel| kernel.symbols().is_empty()) {
        true => whole.div_rem(&whole.gcd(&dense(search, top)?)?)?.0,
        false => whole,
    };
    let divisor = search.letter().put_into(&divisor);
    let zeros = match attempt(zeros(&divisor, &search.x))? {
        Some(zeros) => zeros,
        // After a substitution they would be too long to read and to check.
        None if search.is_substituted => return Err(not_found()),
        None => zeros_of_cubic(&divisor, &search.x)?,
    };
    zeros.iter().map(|zero| at_zero(search, zero, &residue)).sum()
}

fn dense(search: &Search, p: &Symbolic) -> Result<Polynomial<Symbolic>> {
    coefficients(p, &search.x).map(Polynomial::new)
}

/// The logarithm for a real zero, or the logarithm and the arc tangent for a conjugate pair.
fn at_zero(search: &Search, zero: &Zero, residue: &Polynomial<Symbolic>) -> Result<Symbolic> {
    let step = |(re, im): (Symbolic, Symbolic), c: &Symbolic| {
        (&re * &zero.re - &im * &zero.im + c, re * &zero.im + im * &zero.re)
    };
    let (re, im) = residue.coeffs().iter().rev().fold((int(0), int(0)), step);
    let (re, im, gap) = (tidied(re), tidied(im), search.letter() - &zero.re);
    if zero.im.is_zero() {
        return Ok(re * search.log_size(&gap)?);
    }
    let square = &zero.norm + search.letter() * (&gap - &zero.re);
    let angle = (gap * tidied(zero.im.recip()?)).elementary(Elementary::Arctan)?;
    Ok(re * search.without_constant(&square.log()?)? - int(2) * im * angle)
}

/// A constant with the powers of its algebraic numbers reduced.
pub fn tidied(c: Symbolic) -> Symbolic {
    c.to_constant().and_then(|value| Symbolic::constant(&value)).unwrap_or(c)
}

/// The logarithmic part of Rothstein and Trager, where the residues obey a quadratic equation.
fn by_two_residues(search: &Search, residue: &Symbolic, factor: &Symbolic) -> Result<Symbolic> {
    let square = reduced_modulo(&(residue * residue), factor, &search.x)?;
    let mean = search.constant(search.slope(&square)?.over(&search.slope(residue)?)?)?;
    let mean = mean.scale(&Rat::new(1, 2));
    let spread = search.constant(square - int(2) * &mean * residue + &mean * &mean)?;
    let spread = spread.either_square_root()?;
    let part = |value: &Symbolic| {
        let common = dense(search, factor)?.gcd(&dense(search, &(residue - value))?)?;
        Ok::<_, genfun_expr::Error>(search.letter().put_into(&common))
    };
    let (_, height) = spread.real_and_imaginary()?;
    if height.is_zero() {
        let term = |value: Symbolic| Ok(search.log_size(&part(&value)?)? * value);
        return [&mean + &spread, mean - spread].into_iter().map(term).sum();
    }
    let (re, im) = part(&(&mean + spread))?.real_and_imaginary()?;
    Ok(mean * search.log_size(factor)? + int(2) * height * rioboo(search, &re, &im)?)
}

/// Rioboo's form of `arctan(a/b)`, up to a constant, in arc tangents of polynomials. These have no
/// jumps. The polynomials a and b are coprime, and a has the higher degree.
fn rioboo(search: &Search, a: &Symbolic, b: &Symbolic) -> Result<Symbolic> {
    if !b.has(&search.x) {
        return a.over(b)?.elementary(Elementary::Arctan);
    }
    let d = reduced_modulo(&b.recip()?, a, &search.x)?;
    let c = (b * &d - int(1)).over(a)?;
    let rest = rioboo(search, &d, &c)?;
    Ok((a * d + b * c).elementary(Elementary::Arctan)? + rest)
}
