//! The linear equation of an expression, as the first relation among its derivatives or shifts.
//!
//! Different monomials in the functions are taken as independent. Where they are not, the equation
//! still holds, and only its order is higher than it need be.

use crate::letters::is_function;
use crate::span::{Span, Vector};
use genfun_expr::{Error, Result};
use genfun_series::{Meter, Rat};
use genfun_symbolic::{Monomial, Symbol, Symbolic};

/// The highest order of an equation.
const MAX_ORDER: usize = 12;

fn has_root(sum: &Symbolic, symbol: &Symbol) -> bool {
    let powers = sum.numerator().collect(|kernel| kernel.is(symbol)).into_iter();
    powers.flat_map(|part| part.0).any(|power| !power.1.is_integer())
}

/// The rational function of a letter before each monomial in other functions of it.
pub(crate) fn over_rational_functions(
    value: &Symbolic,
    symbol: &Symbol,
) -> Result<Vector<Monomial>> {
    let is_rational = |sum: &Symbolic| {
        !sum.kernels().iter().any(|kernel| is_function(kernel, symbol)) && !has_root(sum, symbol)
    };
    if !value.denominators().all(|(sum, _)| is_rational(&sum)) {
        return Err(Error::unsupported("it divides by a function that is not rational"));
    } else if !has_root(value, symbol) {
        return Ok(value.collect(|kernel| is_function(kernel, symbol)).into_iter().collect());
    }
    let part = |(mut monomial, c): (Monomial, Symbolic)| {
        let mut whole = Monomial::new();
        for (kernel, exponent) in monomial.iter_mut().filter(|power| power.0.is(symbol)) {
            whole.push((kernel.clone(), Rat::from(exponent.floor())));
            *exponent = &*exponent - &whole[0].1;
        }
        monomial.retain(|power| !power.1.is_zero());
        (monomial, c * Symbolic::monomial(whole))
    };
    let parts = value.collect(|kernel| kernel.is(symbol) || is_function(kernel, symbol));
    Ok(parts.into_iter().map(part).collect())
}

/// Rational weights, the last of them 1, under which a value and its images under `step` add up to
/// a right side. That side has only the monomials that are `aside`, which `step` must keep so.
pub(crate) fn first_relation(
    value: &Symbolic,
    symbol: &Symbol,
    step: &dyn Fn(&Symbolic) -> Result<Symbolic>,
    is_aside: &dyn Fn(&Monomial) -> bool,
    meter: &Meter,
) -> Result<(Vec<Symbolic>, Symbolic)> {
    let (mut span, mut asides, mut value) = (Span::new(meter), Vec::new(), value.clone());
    for _ in 0..=MAX_ORDER {
        let mut vector = over_rational_functions(&value, symbol)?;
        let aside = vector.iter().filter(|entry| is_aside(entry.0));
        asides.push(aside.map(|(monomial, c)| c * Symbolic::monomial(monomial.clone())).sum());
        vector.retain(|monomial, _| !is_aside(monomial));
        if let Some(weights) = span.push(vector)? {
            let right = Symbolic::sum_of_products(weights.iter().zip(&asides));
            return Ok((weights, right));
        }
        meter.spend(value.product_work(&value))?;
        value = step(&value)?;
    }
    Err(Error::unsupported(format!("it obeys no linear equation of an order up to {MAX_ORDER}")))
}
