//! Lowers the order: by known solutions, as d'Alembert did, or by a first integral.

use super::operator::{Basis, Operator};
use genfun_calculus::integrate;
use genfun_expr::Result;
use genfun_series::Meter;
use genfun_symbolic::Symbolic;
use itertools::Itertools;

/// Completes independent solutions to a basis. With `y = first int(v)`, the equation of v has a
/// lower order, and the other known solutions give some of its own.
pub(super) fn completed(operator: &Operator, known: &[Symbolic], meter: &Meter) -> Result<Basis> {
    let Some((first, others)) = known.split_first() else { return super::basis(operator, meter) };
    let x = &operator.x;
    let coeffs = operator.divided(&first.derivative(x)?.over(first)?)?.coeffs;
    let lower = Operator::new(x, &coeffs[1..])?.simplified()?;
    let slopes: Vec<Symbolic> =
        others.iter().map(|y| y.over(first)?.derivative(x)).try_collect()?;
    let Basis { functions, wronskian, mut methods } = completed(&lower, &slopes, meter)?;
    let mut all = known.to_vec();
    for v in &functions[others.len()..] {
        all.push(first * integrate(v, x, meter)?);
    }
    let power = first.pow(&operator.order().into())?;
    methods.retain(|method| *method != super::methods::FIRST_ORDER);
    methods.insert(0, "reduction of order");
    Ok(Basis { functions: all, wronskian: wronskian.map(|own| own * power), methods })
}

/// Solves an equation that a factor makes exact: `factor operator(y)` is the derivative of
/// `factor lower(y)`, so `lower(y)` is a constant over that factor.
pub(super) fn integrated(operator: &Operator, factor: &Symbolic, meter: &Meter) -> Result<Basis> {
    let mut coeffs = vec![factor.clone()];
    for p in operator.coeffs[1..operator.order()].iter().rev() {
        coeffs.insert(0, factor * p - coeffs[0].derivative(&operator.x)?);
    }
    let lower = Operator::new(&operator.x, &coeffs)?.simplified()?;
    let mut basis = super::basis(&lower, meter)?;
    let last = super::particular::particular(&lower, &basis, &factor.recip()?, meter)?;
    basis.functions.push(last.function);
    basis.wronskian = basis.wronskian.map(|own| own.over(factor)).transpose()?;
    basis.methods.insert(0, "a first integral");
    Ok(basis)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::linear::testing::{assert_basis, operator};
    use crate::testing::near;

    #[test]
    fn one_solution_of_legendres_equation_gives_the_other() {
        let legendre = operator("(1 - x^2)*y'' - 2*x*y' + 2*y = 0");
        let found = completed(&legendre, &[near("0", "x").1], &Meter::default()).unwrap();
        assert_basis(&found.functions, &["x", "x*log((1 + x)/(1 - x))/2 - 1"]);
    }

    #[test]
    fn an_exact_equation_is_integrated_once() {
        let exact = operator("x*y'' + (2 + x)*y' + y = 0");
        let found = integrated(&exact, &near("0", "x").1, &Meter::default()).unwrap();
        assert_basis(&found.functions, &["exp(-x)/x", "1/x"]);
    }
}
