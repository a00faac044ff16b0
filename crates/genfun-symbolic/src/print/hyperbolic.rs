//! Recognises a hyperbolic tangent, for printing. No other part of the crate knows its kernel.

use crate::{Kernel, Kind, Symbol, Symbolic};
use genfun_series::{Elementary, Rat};
use itertools::Itertools;

/// The exponent of an exponential in a letter that stays near a point.
fn local_exponent(kernel: &Kernel) -> Option<&Symbolic> {
    let is_local = kernel.symbols().iter().any(|own| matches!(own, Symbol::Local(..)));
    match kernel.kind() {
        Kind::Elementary(Elementary::Exp, x) if is_local => Some(x),
        _ => None,
    }
}

/// The expression as `f tanh(u)`, if it is `f (exp(2u) - 1)/(exp(2u) + 1)` with no such exponential
/// in f.
pub(crate) fn as_tanh(x: &Symbolic) -> Option<Symbolic> {
    let has_exponential = |f: &Symbolic| f.kernels().iter().any(|k| local_exponent(k).is_some());
    let (below, _) = x.denominators().filter(|sum| has_exponential(&sum.0)).exactly_one().ok()?;
    let power = &below - Symbolic::from(1);
    let (monomial, _) = power.as_term().filter(|term| term.1.is_one())?;
    let half =
        |(own, times): &(Kernel, Rat)| Some(local_exponent(own)?.scale(&(times / Rat::from(2))));
    let angle = monomial.iter().map(half).sum::<Option<Symbolic>>()?;
    let factor = x * below * (power - Symbolic::from(1)).flipped();
    let tanh = Symbolic::kernel(Kind::Elementary(Elementary::Tanh, angle));
    (!has_exponential(&factor)).then(|| factor * tanh)
}
