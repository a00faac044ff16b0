//! One solution of an equation with a right side.

use super::exponential::rational_solution;
use super::operator::{Basis, Operator};
use super::wronskian::{columns, determinant};
use crate::search::attempt;
use genfun_calculus::{integrate, match_coefficients};
use genfun_expr::Result;
use genfun_series::{Meter, Rat};
use genfun_symbolic::{Symbol, Symbolic};
use itertools::Itertools;

/// The most functions that a right side and its derivatives are made of.
const MAX_SHAPES: usize = 120;

/// A solution, and how it was found.
#[derive(Default)]
pub(super) struct Particular {
    pub function: Symbolic,
    pub methods: Vec<&'static str>,
}

/// The terms of an expression, one for each product of functions of x.
fn shapes(f: &Symbolic, x: &Symbol) -> Vec<Symbolic> {
    let terms = f.collect(|kernel| kernel.has(x)).into_iter();
    terms.map(|(monomial, c)| c * Symbolic::monomial(monomial)).collect()
}

/// The products of functions in f and in its derivatives in t, if those are few.
fn closure(f: &Symbolic, x: &Symbol, slope: &Symbolic) -> Result<Option<Vec<Symbolic>>> {
    let (mut found, mut pending) = (Vec::new(), vec![f.clone()]);
    while let Some(next) = pending.pop() {
        if found.len() > MAX_SHAPES || next.denominators().any(|sum| sum.0.has(x)) {
            return Ok(None);
        }
        for (monomial, _) in next.collect(|kernel| kernel.has(x)) {
            let shape = Symbolic::monomial(monomial);
            if !found.contains(&shape) {
                pending.push(shape.derivative(x)?.over(slope)?);
                found.push(shape);
            }
        }
    }
    Ok(Some(found))
}

/// Tries the functions of the right side times powers of t, where the coefficients in t are
/// constant.
fn by_undetermined_coefficients(
    operator: &Operator,
    right: &Symbolic,
    meter: &Meter,
) -> Result<Option<Symbolic>> {
    let x = &operator.x;
    let Some(slope) = operator.plain_slope()? else { return Ok(None) };
    let right = &right.product_to_sum(|kernel| kernel.has(x))?;
    let scale = slope.pow(&operator.order().into())?;
    let Some(mut candidates) = closure(&right.over(&scale)?, x, &slope)? else { return Ok(None) };
    let t = integrate(&slope, x, meter)?;
    let mut images: Vec<Symbolic> = candidates.iter().map(|y| operator.apply(y)).try_collect()?;
    for _ in 0..=operator.order() {
        let found = match_coefficients(&candidates, &images, right, &|own| own.has(x), meter)?;
        if found.particular.is_some() {
            return Ok(found.particular);
        }
        // A root of the characteristic polynomial is in the right side.
        let raised = candidates.iter().flat_map(|y| shapes(&(y * &t), x));
        for y in raised.filter(|y| !candidates.contains(y)).collect_vec() {
            images.push(operator.apply(&y)?);
            candidates.push(y);
        }
    }
    Ok(None)
}

/// A solution for the terms `r h` of a right side, with r and `h'/h` rational, that have one of the
/// same kind, and the other terms.
fn by_rational_solutions(
    operator: &Operator,
    right: &Symbolic,
    meter: &Meter,
) -> Result<(Symbolic, Symbolic)> {
    let (x, mut sum, mut rest) = (&operator.x, Symbolic::default(), right.clone());
    if operator.order() == 1 || !operator.is_rational() {
        return Ok((sum, rest));
    }
    for (monomial, r) in right.collect(|kernel| kernel.has(x) && !kernel.is(x)) {
        let h = Symbolic::monomial(monomial);
        let solve =
            || rational_solution(&operator.divided(&h.derivative(x)?.over(&h)?)?, &r, meter);
        if let Some(y) = attempt(meter, solve)? {
            (sum, rest) = (sum + y * &h, rest - r * h);
        }
    }
    Ok((sum, rest))
}

/// Lagrange's variation of the constants.
fn by_variation(
    operator: &Operator,
    basis: &Basis,
    right: &Symbolic,
    meter: &Meter,
) -> Result<Symbolic> {
    let (x, order) = (&operator.x, operator.order());
    let columns = columns(&basis.functions, x)?;
    let weight = right.over(&basis.short_wronskian(operator, meter)?)?;
    let mut sum = Symbolic::default();
    for (place, y) in basis.functions.iter().enumerate() {
        let minor = determinant(&[&columns[..place], &columns[place + 1..]].concat(), meter)?;
        let minor = minor.trig_simplified()?.scale(&Rat::sign_power((order - 1 + place) as i64));
        sum += y * integrate(&(minor * &weight), x, meter)?;
    }
    without_homogeneous_terms(operator, &sum.trig_simplified()?)
}

fn without_homogeneous_terms(operator: &Operator, y: &Symbolic) -> Result<Symbolic> {
    let mut rest = y.clone();
    for term in shapes(y, &operator.x).into_iter().filter(|term| !term.has_integral()) {
        if operator.apply(&term)?.is_zero() {
            rest -= term;
        }
    }
    Ok(rest)
}

/// A solution of `operator(y) = right`.
pub(super) fn particular(
    operator: &Operator,
    basis: &Basis,
    right: &Symbolic,
    meter: &Meter,
) -> Result<Particular> {
    if operator.order() == 0 || right.is_zero() {
        return Ok(Particular { function: right.clone(), methods: Vec::new() });
    }
    let found = |function, method| Ok(Particular { function, methods: vec![method] });
    if let Some(y) = attempt(meter, || by_undetermined_coefficients(operator, right, meter))? {
        return found(y, "undetermined coefficients");
    }
    let (mut sum, rest) = by_rational_solutions(operator, right, meter)?;
    if rest.is_zero() {
        return found(sum, "rational solutions");
    }
    sum += by_variation(operator, basis, &rest, meter)?;
    found(sum, "variation of parameters")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::linear::basis;
    use crate::linear::testing::operator;
    use crate::testing::near;

    #[test]
    fn right_sides_get_their_textbook_solutions() {
        let meter = Meter::default();
        for (left, right, expected, method) in [
            ("y'' + y = 0", "cos(x)", "x*sin(x)/2", "undetermined coefficients"),
            ("y'' - 2*y' + y = 0", "x*exp(x)", "x^3*exp(x)/6", "undetermined coefficients"),
            ("x^2*y'' - x*y' + y = 0", "1/x", "x*log(x)^2/2", "undetermined coefficients"),
            ("y'' - 2*y' + y = 0", "exp(x)/x", "x*exp(x)*log(x)", "variation of parameters"),
        ] {
            let operator = operator(left);
            let basis = basis(&operator, &meter).unwrap();
            let found = particular(&operator, &basis, &near("0", right).1, &meter).unwrap();
            assert_eq!((found.function, found.methods), (near("0", expected).1, vec![method]));
        }
    }
}
