//! Exact equations and integrating factors.
//!
//! An integrating factor is the derivative of a first integral in the last jet.

use super::equation::{Equation, FirstIntegral};
use super::shape::{argument, factors, free_of, if_possible, letter, power_of, terms_in, vanishes};
use super::substitution::mixed_parts;
use super::symmetry::{Term, symmetries};
use crate::search::attempt;
use genfun_calculus::{antiderivative, match_coefficients};
use genfun_expr::Result;
use genfun_series::{Elementary, Meter};
use genfun_symbolic::{Kernel, Symbol, Symbolic};
use itertools::{Itertools, iproduct};

/// The highest degree of a polynomial symmetry that is sought for its integrating factor.
const SYMMETRY_DEGREE: i32 = 2;
/// An equation with more terms is not searched for such a symmetry.
const SYMMETRY_TERMS: usize = 40;
/// The exponents of x, y and y' by which a factor for the second order may differ from the
/// denominator of the equation.
const SECOND_ORDER_EXPONENTS: [&[i32]; 3] = [&[0, 1, -1, -2], &[0, -1, 1, -2], &[0, 1]];

/// A function with these derivatives. Only an integral of a function of one letter may stand.
fn potential(
    equation: &Equation,
    gradient: &[(&Symbol, Symbolic)],
    meter: &Meter,
) -> Result<Option<Symbolic>> {
    let [(t, slope), others @ ..] = gradient else { return Ok(Some(0.into())) };
    let mixed = others.iter().fold((Symbolic::default(), slope.clone()), |(mixed, rest), other| {
        let own = terms_in(&rest, other.0);
        (mixed + &own, rest - own)
    });
    let part = antiderivative(&mixed.0, t, meter)? + equation.integral(&mixed.1, t, meter)?;
    let mut rest = Vec::new();
    for (other, slope) in others {
        let Some(left) = free_of(&(slope - part.derivative(other)?), t)? else { return Ok(None) };
        rest.push((*other, left));
    }
    Ok(potential(equation, &rest, meter)?.map(|rest| part + rest))
}

/// `D(m) + m df/dp` for the last jet p. For the first order it is 0 at an integrating factor m.
fn divergence(equation: &Equation, m: &Symbolic) -> Result<Symbolic> {
    Ok(equation.flow(m)? + m * equation.f.derivative(&equation.jets[equation.order() - 1])?)
}

/// The first integral that belongs to an integrating factor, for the first or the second order.
fn with_factor(
    equation: &Equation,
    m: &Symbolic,
    name: &'static str,
    meter: &Meter,
) -> Result<Option<FirstIntegral>> {
    let (x, in_x) = (&equation.x, -m * &equation.f);
    let mut gradient = match &equation.jets[..] {
        [y, p] => {
            let in_y = -divergence(equation, m)?;
            vec![(p, m.clone()), (x, in_x - &in_y * letter(p)), (y, in_y)]
        }
        _ => vec![(equation.y(), m.clone()), (x, in_x)],
    };
    // An integral that is out of reach in one letter may be easy in the other.
    for _ in 0..2 {
        if let Some(function) = if_possible(potential(equation, &gradient, meter))?.flatten() {
            return Ok(Some(FirstIntegral::new(function, name)));
        }
        gradient.reverse();
    }
    Ok(None)
}

/// The least factor that clears the equation of denominators.
fn denominator(equation: &Equation) -> Symbolic {
    Symbolic::cleared(&[1.into(), equation.f.clone()]).swap_remove(0)
}

/// An equation that is exact as it was given, or without its denominators.
pub(super) fn as_written(equation: &Equation, meter: &Meter) -> Result<Option<FirstIntegral>> {
    for m in [equation.weight.clone(), denominator(equation)].iter().dedup() {
        if vanishes(&divergence(equation, m)?) {
            return with_factor(equation, m, "exact equation", meter);
        }
    }
    Ok(None)
}

/// An integrating factor that is a product of powers and exponentials, as in Darboux's method. The
/// bases are x, y and those factors met in the equation whose zeros are solutions.
pub(super) fn by_product(equation: &Equation, meter: &Meter) -> Result<Option<FirstIntegral>> {
    let (x, y, n) = (letter(&equation.x), letter(equation.y()), denominator(equation));
    let (m, speed) = (&n * &equation.f, |g: &Symbolic| Ok(&n * equation.flow(g)?));
    let sources = [&x * &y, &x * &m - &y * &n, &x * &m + &y * &n, &m + &n, &m - &n, m.clone()];
    let sources = sources.into_iter().chain([n.clone(), equation.weight.clone()]);
    let sources = sources.filter(|own| !own.is_zero()).collect_vec();
    let kernels = sources.iter().flat_map(Symbolic::kernels).sorted().dedup().collect_vec();
    let arguments = kernels.iter().flat_map(|kernel| kernel.kind().arguments());
    let bases = sources.iter().chain(arguments).flat_map(factors).map(|factor| factor.0);
    let bases = bases.chain([&x + &y, &x - &y, &x * &x + &y * &y]);
    let bases = bases.chain(kernels.iter().map(|kernel| power_of(kernel, 1)));
    let (mut logs, mut images) = (Vec::new(), Vec::new());
    for base in bases.filter(super::shape::varies).sorted().dedup() {
        meter.spend(base.product_work(&m))?;
        let image: Result<Symbolic> = speed(&base);
        let cofactor = image?.over(&base)?;
        let size = if base.sign().is_some_and(|sign| sign.is_lt()) { -&base } else { base };
        if cofactor.denominators().all(|sum| sum.0 != size && sum.0 != -&size) {
            logs.push(size.log()?);
            images.push(cofactor);
        }
    }
    let exponents = kernels.iter().filter_map(|kernel| argument(kernel, Elementary::Exp)).cloned();
    for exponent in [&x * &x, &y * &y, &x * &y, x, y].into_iter().chain(exponents) {
        images.push(speed(&exponent)?);
        logs.push(exponent);
    }
    let target = -divergence(equation, &n)?;
    match match_coefficients(&logs, &images, &target, &Kernel::varies, meter)?.particular {
        Some(log) => with_factor(equation, &(log.exp()? * &n), "integrating factor", meter),
        None => Ok(None),
    }
}

/// An integrating factor that is a function of x, of y, or of one combination of the two.
pub(super) fn by_function(equation: &Equation, meter: &Meter) -> Result<Option<FirstIntegral>> {
    let (x, y, n) = (&equation.x, equation.y(), denominator(equation));
    let target = -divergence(equation, &n)?.over(&n)?;
    let factor_in = |w: &Symbolic| {
        meter.spend(target.product_work(&equation.f))?;
        let rate = target.over(&equation.flow(w)?)?;
        let jacobian =
            rate.derivative(x)? * w.derivative(y)? - rate.derivative(y)? * w.derivative(x)?;
        if !vanishes(&jacobian) {
            return Ok(None);
        }
        let (old, other) = if w.has(y) { (y, x) } else { (x, y) };
        let t = equation.letter_for(w, old, 0)?;
        let rate = rate.substitute(old, &equation.inverse(w, old, &t, meter)?)?;
        let Some(rate) = free_of(&rate, other)? else { return Ok(None) };
        let factor = antiderivative(&rate, &t, meter)?.exp()?.substitute(&t, w)?;
        with_factor(equation, &(factor * &n), "integrating factor", meter)
    };
    let choices = [letter(x), letter(y)].into_iter().chain(mixed_parts(equation)?);
    choices.into_iter().find_map(|w| attempt(meter, || factor_in(&w)).transpose()).transpose()
}

/// Lie's integrating factor, the reciprocal of the characteristic of a polynomial symmetry.
pub(super) fn by_symmetry(equation: &Equation, meter: &Meter) -> Result<Option<FirstIntegral>> {
    if equation.f.term_count() > SYMMETRY_TERMS {
        return Ok(None);
    }
    let exponents = (0..=SYMMETRY_DEGREE).flat_map(|sum| (0..=sum).map(move |i| (i, sum - i)));
    let terms: Vec<Term> =
        iproduct!(exponents, [false, true]).map(|((i, j), moves_x)| (moves_x, i, j)).collect();
    for symmetry in symmetries(equation, &terms, meter)? {
        if let Some(m) = if_possible(symmetry.characteristic(equation)?.recip())? {
            return with_factor(equation, &m, "integrating factor of a symmetry", meter);
        }
    }
    Ok(None)
}

/// The integrating factors of an equation of the second order among multiples of its denominator
/// (Bluman and Anco, "Symmetry and Integration Methods for Differential Equations").
pub(super) fn second_order_factors(equation: &Equation, meter: &Meter) -> Result<Vec<Symbolic>> {
    let [y, p] = &equation.jets[..] else { return Ok(Vec::new()) };
    let (n, marker) = (denominator(equation), Symbol::above("~", 0.into()));
    let candidate = |exponents: Vec<&i32>| {
        let powers = equation.letters().zip(exponents).map(|(t, &k)| letter(t).pow(&k.into()));
        Ok(powers.product::<Result<Symbolic>>()? * &n)
    };
    // Both conditions for a gradient go into one expression, as its coefficients in a new letter.
    let defect = |m: &Symbolic| {
        meter.spend(m.product_work(&equation.f))?;
        let in_y = -divergence(equation, m)?;
        let adjoint = equation.flow(&in_y)? + m * equation.f.derivative(y)?;
        Ok(adjoint + (in_y.derivative(p)? - m.derivative(y)?) * letter(&marker))
    };
    let exponents = SECOND_ORDER_EXPONENTS.into_iter().multi_cartesian_product();
    let candidates = exponents.map(candidate).collect::<Result<Vec<_>>>()?;
    let defects = candidates.iter().map(defect).collect::<Result<Vec<_>>>()?;
    Ok(match_coefficients(&candidates, &defects, &0.into(), &Kernel::varies, meter)?.homogeneous)
}

/// The first integral of one of these.
pub(super) fn of_second_order(
    equation: &Equation,
    factor: &Symbolic,
    meter: &Meter,
) -> Result<Option<FirstIntegral>> {
    with_factor(equation, factor, "integrating factor", meter)
}
