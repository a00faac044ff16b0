//! The methods that find a first integral of an equation of the second or a higher order.

use super::equation::{Equation, FirstIntegral};
use super::first_order::{self, ALL};
use super::shape::{free_of, is_unit, letter};
use super::symmetry::{LINEAR_TERMS, Symmetry, Term, symmetries};
use super::{exact, level};
use crate::linear::{Operator, basis};
use crate::search::attempt;
use genfun_calculus::antiderivative;
use genfun_expr::Result;
use genfun_series::Meter;
use genfun_symbolic::Symbolic;
use itertools::Itertools;

/// The symmetries that show in an equation.
const PLAIN: [(Term, &str); 3] = [
    ((false, 0, 0), "reduction of an equation without the unknown"),
    ((true, 0, 0), "reduction of an autonomous equation"),
    ((false, 0, 1), "reduction of an equation homogeneous in the unknown"),
];

/// What `finish` makes of the first first integral that it can use.
pub(super) fn search<T>(
    equation: &Equation,
    meter: &Meter,
    finish: &dyn Fn(FirstIntegral) -> Result<Option<T>>,
) -> Result<Option<T>> {
    let run = |method: &dyn Fn() -> Result<Option<FirstIntegral>>| match attempt(meter, method) {
        Ok(Some(found)) => attempt(meter, || finish(found)).transpose(),
        other => other.err().map(Err),
    };
    let plain: Vec<_> = PLAIN.iter().map(|own| Symmetry::of_term(equation, own.0)).try_collect()?;
    let by_plain = |place: usize| {
        run(&|| match plain[place].holds(equation, meter)? {
            true => by_symmetry(equation, &plain[place], PLAIN[place].1, meter),
            false => Ok(None),
        })
    };
    let early = by_plain(0).or_else(|| run(&|| linearised(equation, meter)));
    if let Some(result) = early.or_else(|| by_plain(1)).or_else(|| by_plain(2)) {
        return result.map(Some);
    }
    let factors = attempt(meter, || exact::second_order_factors(equation, meter).map(Some))?;
    let by_factor = |m: &Symbolic| run(&|| exact::of_second_order(equation, m, meter));
    if let Some(result) = factors.iter().flatten().find_map(by_factor) {
        return result.map(Some);
    }
    let others = attempt(meter, || symmetries(equation, &LINEAR_TERMS, meter).map(Some))?;
    let by_other = |own| run(&|| by_symmetry(equation, own, "reduction by a symmetry", meter));
    others.iter().flatten().filter(|own| !plain.contains(own)).find_map(by_other).transpose()
}

/// The invariants of a symmetry obey an equation whose order is lower by one.
fn by_symmetry(
    equation: &Equation,
    symmetry: &Symmetry,
    name: &'static str,
    meter: &Meter,
) -> Result<Option<FirstIntegral>> {
    let r = symmetry.invariant(equation, meter)?;
    let s = match symmetry.xi.is_zero() {
        true => equation.flow(&antiderivative(&symmetry.eta.recip()?, equation.y(), meter)?)?,
        false => equation.flow(&r)? * &symmetry.xi,
    };
    let Some(change) = equation.changed([&r, &s], equation.order() - 1, meter)? else {
        return Ok(None);
    };
    let reduced = &change.equation;
    let found = match reduced.order() {
        1 => first_order::first_integral(reduced, &ALL, meter)?,
        _ => search(reduced, meter, &|found| Ok(level::with_value(reduced, found)))?,
    };
    found.map(|found| change.undo(found, name)).transpose()
}

/// `y'' + a(x) y' + g(y) y'^2 = c(x, y)` is linear in the u with `u' = exp(int(g))` if `c u'` is.
/// With `c = 0` it is Liouville's equation.
fn linearised(equation: &Equation, meter: &Meter) -> Result<Option<FirstIntegral>> {
    let (x, [y, p]) = (&equation.x, &equation.jets[..]) else { return Ok(None) };
    let powers = equation.f.as_polynomial(p).filter(|own| own.degree() <= 2);
    let Some(powers) = powers else { return Ok(None) };
    let [c, a, g] = [0, 1, 2].map(|k| -powers.coeffs().get(k).cloned().unwrap_or_default());
    let (Some(a), Some(g)) = (free_of(&a, y)?, free_of(&g, x)?) else { return Ok(None) };
    let Some(b) = free_of(&(c.derivative(y)? + &c * &g), y)? else { return Ok(None) };
    let stretch = equation.integral(&g, y, meter)?.exp()?;
    let weight = equation.integral(&a, x, meter)?.exp()?;
    let (u, known, mut methods) = match b.is_zero() {
        true => (0.into(), 1.into(), Vec::new()),
        false => {
            let found = basis(&Operator::new(x, &[b.clone(), a, 1.into()])?, meter)?;
            let known = found.functions.iter().find_or_first(|own| is_unit(own)).cloned();
            (antiderivative(&stretch, y, meter)?, known.unwrap_or_default(), found.methods)
        }
    };
    let Some(rest) = free_of(&(&c * &stretch - b * &u), y)? else { return Ok(None) };
    let wronskian = &known * stretch * letter(p) - known.derivative(x)? * u;
    let function = wronskian * &weight + equation.integral(&(weight * known * rest), x, meter)?;
    let name =
        if c.is_zero() { "Liouville's equation" } else { "substitution to a linear equation" };
    methods.insert(0, name);
    Ok(Some(FirstIntegral { function, is_fitted: false, methods }))
}
