//! Real algebraic numbers.

use genfun_analytic::{Constant, Formula};
use genfun_expr::{Error, Result};
use genfun_series::{Poly, Rat};
use genfun_symbolic::Symbolic;
use itertools::Itertools;

/// How often an interval is halved to locate a zero.
const BISECTIONS: usize = 64;

/// The real zeros of a monic squarefree polynomial with rational coefficients, in rising order.
pub fn real_zeros(coeffs: &[Symbolic]) -> Result<Vec<Symbolic>> {
    let numbers: Option<Vec<Rat>> = coeffs.iter().map(Symbolic::as_rational).collect();
    let p = Poly::from_rats(
        &numbers.ok_or_else(|| Error::unsupported("the zeros of a polynomial are not found"))?,
    );
    let step =
        |sum: Formula, c: Rat| sum.times(&Formula::variable())?.plus(&Formula::constant(c.into()));
    let formula = p.coeffs().into_iter().rev().try_fold(Formula::constant(0.into()), step)?;
    let bound = p.coeffs().iter().map(Rat::abs).sum();
    let zero = |near: Rat| Symbolic::constant(&Constant::nearest_root(&formula, &near)?);
    sign_changes(&p, &bound).into_iter().map(zero).collect()
}

/// Points close to where a polynomial changes its sign, between its turning points.
fn sign_changes(p: &Poly, bound: &Rat) -> Vec<Rat> {
    let turns = if p.degree() > 1 { sign_changes(&p.derivative(), bound) } else { Vec::new() };
    let ends = [-bound].into_iter().chain(turns).chain([bound.clone()]);
    let differ = |a: &Rat, b: &Rat| p.eval(a).is_negative() != p.eval(b).is_negative();
    let halved = |(low, high): (Rat, Rat), _| {
        let middle = (&low + &high) / Rat::from(2);
        if differ(&low, &middle) { (low, middle) } else { (middle, high) }
    };
    let brackets = ends.tuple_windows().filter(|(low, high)| differ(low, high));
    brackets.map(|bracket| (0..BISECTIONS).fold(bracket, halved).0).collect()
}
