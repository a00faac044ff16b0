//! Equations of the fourth order in which Bessel's operator is applied twice, as for the vibrations
//! of a plate or of a tapered beam.
//!
//! If `P(theta) = B(theta - k/2) B(theta)`, then `P(theta) y = c s^k y` is solved by the solutions
//! of `B(theta) y = r s^(k/2) y` for both square roots r of c.

use super::factor::Factor;
use super::generalised::Generalised;
use super::numbers::{half, int, looks_negative, square_root, upright};
use crate::linear::Basis;
use genfun_expr::{Result, Special, Special::*};
use genfun_symbolic::{Symbol, Symbolic};
use itertools::Itertools;

/// The roots of B, if the equation has that form.
fn lower_roots(equation: &Generalised) -> Option<[&Symbolic; 2]> {
    let step = half(equation.k.clone().into());
    let is_half = |[a, b]: &[&Symbolic; 2]| {
        let all = [(*a).clone(), (*b).clone(), *a + &step, *b + &step];
        all.iter().sorted().eq(&equation.exponents)
    };
    equation
        .exponents
        .iter()
        .array_combinations()
        .find(is_half)
        .filter(|_| equation.others.is_empty())
}

/// The solutions at a positive s, with their Wronskian in s.
pub(super) fn basis(equation: &Generalised, s: &Symbolic, x: &Symbol) -> Result<Option<Basis>> {
    let Some([a, b]) = lower_roots(equation) else { return Ok(None) };
    let (step, mean) = (half(equation.k.clone().into()), half(a + b));
    let is_turned = looks_negative(&equation.c);
    let root = upright(square_root(&upright(equation.c.clone()))?);
    let t = upright(int(2) * square_root(&root)?.over(&step)?) * s.power(&half(step.clone()))?;
    if !mean.is_real() {
        return Ok(None);
    }
    let order = upright((a - b).over(&step)?);
    let pair = |kinds: [Special; 2], t: Symbolic| {
        kinds.map(|kind| Symbolic::special(kind, &[order.clone(), t.clone()]))
    };
    // The last is the product of the Wronskians of the pairs in `log(t)`, and of `r^2/|c|`.
    let (first, second, constant) = if is_turned {
        let turn = |sign: i64| (int(1) + int(sign) * Symbolic::imaginary()) * &t;
        let unit = square_root(&half(int(1)))?;
        let [up, down] = [1, -1].map(|sign| pair([BesselI, BesselK], turn(sign) * &unit));
        (up, down, int(-1))
    } else {
        (
            pair([BesselJ, BesselY], t.clone()),
            pair([BesselI, BesselK], t),
            int(-2).over(&Symbolic::pi()?)?,
        )
    };
    let power = |exponent: Symbolic| Factor::power(s, &exponent, x)?.value();
    let functions = first.into_iter().chain(second).map(|own| Ok(own? * power(mean.clone())?));
    // The two monic operators differ by `2 r s^(k/2 - 2)`, whose square joins their Wronskians.
    let size = constant * (&root * &step).pow(&2.into())?;
    Ok(Some(Basis {
        wronskian: Some(size * power(int(4) * &mean + int(2) * step - int(6))?),
        ..Basis::new(functions.collect::<Result<_>>()?, "Bessel's operator applied twice")
    }))
}
