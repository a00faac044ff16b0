//! New unknowns `u(x, y)` that simplify an equation of the first order.

use super::equation::{Equation, FirstIntegral};
use super::first_order::{Method, SIMPLE, first_integral};
use super::shape::{factors, free_of, is_unit, letter};
use super::symmetry::{LINEAR_TERMS, symmetries};
use crate::search::attempt;
use genfun_expr::Result;
use genfun_series::{Meter, Rat};
use genfun_symbolic::Symbolic;
use itertools::Itertools;

/// The most expressions from the equation that are tried as the new unknown.
const MAX_ARGUMENTS: usize = 8;

/// A first integral through the equation for a new unknown.
fn through(
    equation: &Equation,
    (u, name): (&Symbolic, &'static str),
    methods: &[Method],
    meter: &Meter,
) -> Result<Option<FirstIntegral>> {
    if equation.is_anchored && !is_unit(&u.derivative(equation.y())?) {
        return Ok(None);
    }
    let Some(change) = equation.changed([&letter(&equation.x), u], 1, meter)? else {
        return Ok(None);
    };
    first_integral(&change.equation, methods, meter)?.map(|own| change.undo(own, name)).transpose()
}

/// An invariant of a symmetry separates the variables. It is `y/x` for a homogeneous equation,
/// `y/x^k` for a weighted one, `ax + by` for `f(ax + by + c)`, and a quotient of distances from
/// the common zero for a function of a quotient of linear forms.
pub(super) fn by_symmetry(equation: &Equation, meter: &Meter) -> Result<Option<FirstIntegral>> {
    let (x, y) = (letter(&equation.x), letter(equation.y()));
    for symmetry in symmetries(equation, &LINEAR_TERMS, meter)? {
        let name = match &symmetry.xi * &y == &symmetry.eta * &x {
            true => "homogeneous equation",
            false => "invariant of a symmetry",
        };
        let method =
            || through(equation, (&symmetry.invariant(equation, meter)?, name), &[], meter);
        if let Some(found) = attempt(meter, method)? {
            return Ok(Some(found));
        }
    }
    Ok(None)
}

/// Chini's equation `y' = a y^n + b y + c` is separable in `y (a/c)^(1/n)` if its invariant is
/// constant (Kamke, 1.55). A shift of y brings Riccati's and Abel's equations to that form.
pub(super) fn by_constant_invariant(
    equation: &Equation,
    meter: &Meter,
) -> Result<Option<FirstIntegral>> {
    let y = equation.y();
    let Some(mut powers) = equation.f.as_powers(y) else { return Ok(None) };
    powers.retain(|exponent, _| !exponent.is_zero() && !exponent.is_one());
    let Some((n, a)) = powers.pop_last() else { return Ok(None) };
    let next = equation.f.as_powers(y).and_then(|all| all.get(&(&n - Rat::one())).cloned());
    let shift = next.unwrap_or_default().over(&a.scale(&n))?;
    let shifts = [powers.is_empty().then(Symbolic::default), Some(shift)];
    for shift in shifts.into_iter().flatten().dedup() {
        let moved = letter(y) + &shift;
        let c = equation.flow(&moved)?.substitute(y, &-&shift);
        let c = match c {
            Ok(c) => c,
            Err(_) => equation
                .f
                .as_powers(y)
                .and_then(|own| own.get(&0.into()).cloned())
                .unwrap_or_default(),
        };
        let method = || {
            let u = if c.is_zero() {
                moved.clone()
            } else {
                &moved * size_of_root(equation, &a.over(&c)?, &n)?
            };
            through(equation, (&u, "constant invariant"), &[], meter)
        };
        if let Some(found) = attempt(meter, method)? {
            return Ok(Some(found));
        }
    }
    Ok(None)
}

/// A constant multiple of a root of a function of x, which is real.
fn size_of_root(equation: &Equation, f: &Symbolic, degree: &Rat) -> Result<Symbolic> {
    let f = free_of(f, equation.y())?.unwrap_or_default();
    let own = factors(&f).into_iter().filter(|factor| factor.0.has(&equation.x));
    let root = |(factor, count): (Symbolic, i64)| {
        let size = if factor.sign().is_some_and(|sign| sign.is_lt()) { -factor } else { factor };
        size.pow(&(Rat::from(count) / degree))
    };
    own.map(root).product()
}

/// The arguments of functions and the factors in which both letters occur, and some usual ones.
pub(super) fn mixed_parts(equation: &Equation) -> Result<Vec<Symbolic>> {
    let (x, y, kernels) = (letter(&equation.x), letter(equation.y()), equation.f.kernels());
    let arguments = kernels.iter().flat_map(|kernel| kernel.kind().arguments()).cloned();
    let sums = factors(&equation.f).into_iter().map(|factor| factor.0);
    let usual = [&x * &y, y.over(&x)?, &x + &y, &x * &x + &y * &y, &x - &y];
    let mut parts: Vec<Symbolic> = Vec::new();
    for part in arguments.chain(sums).chain(usual).map(|own| own.split_rational().1) {
        if part.has(&equation.x) && part.has(equation.y()) && !parts.contains(&part) {
            parts.push(part);
        }
    }
    parts.truncate(MAX_ARGUMENTS);
    Ok(parts)
}

/// Takes a part of the equation as the unknown.
pub(super) fn by_argument(equation: &Equation, meter: &Meter) -> Result<Option<FirstIntegral>> {
    let y = equation.y();
    let squares = [letter(y).pow(&2.into())?];
    let kernels = equation.f.kernels().into_iter().filter(|own| own.has(y) && !own.is(y));
    let functions = kernels.map(|own| Symbolic::monomial(vec![(own, Rat::one())]));
    for u in mixed_parts(equation)?.into_iter().chain(squares).chain(functions.take(MAX_ARGUMENTS))
    {
        let method = || through(equation, (&u, "substitution"), &SIMPLE, meter);
        if let Some(found) = attempt(meter, method)? {
            return Ok(Some(found));
        }
    }
    Ok(None)
}
