//! The letters z and n, and those that stand for unknown values.

use crate::waves::moved;
use genfun_expr::Result;
use genfun_symbolic::{Kernel, Symbol, Symbolic};

pub(crate) const Z: Symbol = Symbol::Variable;
pub(crate) const N: Symbol = Symbol::Index;

/// The variable.
pub fn z() -> Symbolic {
    Symbolic::symbol(&Z)
}

/// The index.
pub fn n() -> Symbolic {
    Symbolic::symbol(&N)
}

/// The letter for the derivative of this order of an unknown.
pub fn jet(order: u32) -> Symbolic {
    Symbolic::symbol(&Symbol::Unknown(order))
}

/// The letters in an expression that stand for values which are being solved for.
pub fn open_letters(value: &Symbolic) -> Vec<Symbol> {
    let mut symbols = value.symbols();
    symbols.retain(|symbol| matches!(symbol, Symbol::Unknown(_)));
    symbols
}

/// The derivative in z, in which each [`jet`] moves on to the next.
pub fn total_derivative(f: &Symbolic) -> Result<Symbolic> {
    total_derivative_in(f, &Z)
}

/// The same in any variable.
pub fn total_derivative_in(f: &Symbolic, variable: &Symbol) -> Result<Symbolic> {
    let mut slope = f.derivative(variable)?;
    for letter in open_letters(f) {
        let Symbol::Unknown(order) = letter else { continue };
        slope += f.derivative(&letter)? * jet(order + 1);
    }
    Ok(slope)
}

/// An expression in n, at `n + places`.
pub fn shifted(value: &Symbolic, places: i64) -> Result<Symbolic> {
    if places == 0 { Ok(value.clone()) } else { moved(value, &n(), places) }
}

/// An expression in n, at a number.
pub(crate) fn at(value: &Symbolic, index: i64) -> Result<Symbolic> {
    moved(value, &int(0), index)
}

pub(crate) fn int(value: i64) -> Symbolic {
    value.into()
}

/// Whether a kernel varies with a letter and is not that letter.
pub(crate) fn is_function(kernel: &Kernel, symbol: &Symbol) -> bool {
    let is_open = kernel.symbols().iter().any(|own| matches!(own, Symbol::Unknown(_)));
    (is_open || kernel.has(symbol)) && !kernel.is(symbol)
}
