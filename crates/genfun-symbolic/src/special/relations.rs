//! Relations that write special functions in fewer kernels.

use super::{at, half, plus};
use crate::{Kernel, Kind, Symbol, Symbolic};
use genfun_analytic::with_shift_removed;
use genfun_expr::Result;
use genfun_expr::Special::{self, *};
use genfun_series::Rat;

/// The largest whole shift that is taken out of an order.
const MAX_SHIFT: u64 = 100;

/// Whether an order is no integer, for generic values of its parameters.
pub(super) fn is_fractional(order: &Symbolic) -> bool {
    let sine = || Symbolic::pi().and_then(|pi| (pi * order).cos_sin());
    match order.as_rational() {
        Some(order) => !order.is_integer(),
        None => !order.has(&Symbol::Index) && sine().is_ok_and(|own| own.1.zero_test().is_no()),
    }
}

/// Y or K of an order that is no integer, in J or I (10.2.3, 10.27.4).
fn in_first_kind(kind: Special, order: &Symbolic, x: &Symbolic) -> Result<Symbolic> {
    let first = if kind == BesselY { BesselJ } else { BesselI };
    let (own, mirrored) = (at(first, std::slice::from_ref(order), x)?, at(first, &[-order], x)?);
    let (cos, sin) = (Symbolic::pi()? * order).cos_sin()?;
    let above = if kind == BesselY {
        own * cos - mirrored
    } else {
        (mirrored - own) * Symbolic::pi()? * half()
    };
    above.over(&sin)
}

/// A function in others, unless it is one of those that the others are written in.
fn rewritten(function: Special, arguments: &[Symbolic]) -> Option<Symbolic> {
    let shift = arguments[0].whole_part().to_i64();
    match (function, arguments) {
        (Arcosh, [x]) => (x + plus(&(x * x), -1).power(&half()).ok()?).log().ok(),
        (BesselY | BesselK, [order, x]) if is_fractional(order) => {
            in_first_kind(function, order, x).ok()?.in_fewer_functions().ok()
        }
        _ => with_shift_removed(
            function,
            arguments,
            shift.filter(|k| k.unsigned_abs() <= MAX_SHIFT)?,
        ),
    }
}

fn power_of_kernel(kernel: &Kernel, exponent: &Rat) -> Result<Symbolic> {
    let power = |exponent: Rat| Symbolic::monomial(vec![(kernel.clone(), exponent)]);
    match kernel.kind() {
        Kind::Special(Abs, arguments) => {
            let even = Rat::from((exponent / Rat::from(2)).floor()) * Rat::from(2);
            let rest = if *exponent == even { 1.into() } else { power(exponent - &even) };
            Ok(arguments[0].formal_power(&even)? * rest)
        }
        Kind::Special(function, arguments)
            if exponent.is_integer()
                && let Some(value) = rewritten(*function, arguments) =>
        {
            value.formal_power(exponent)
        }
        _ => Ok(power(exponent.clone())),
    }
}

impl Symbolic {
    /// The same expression, in which the recurrences in the orders of the special functions, and
    /// the relations between their kinds, hold as identities between kernels.
    pub fn in_fewer_functions(&self) -> Result<Symbolic> {
        self.rebuild(&|kernel| matches!(kernel.kind(), Kind::Special(..)), &mut power_of_kernel)
    }
}
