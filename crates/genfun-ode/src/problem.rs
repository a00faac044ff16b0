//! What is asked.

use genfun_symbolic::{Symbol, Symbolic};

/// The letters of one unknown are this far from those of the next.
const STRIDE: u32 = 1000;

/// The letter for a derivative of an unknown. For the first unknown it is `jet(order)`.
pub fn derivative_letter(unknown: usize, order: usize) -> Symbol {
    Symbol::Unknown(unknown as u32 * STRIDE + order as u32)
}

/// The unknown and the order that a letter stands for.
pub(crate) fn derivative_of(letter: &Symbol) -> Option<(usize, usize)> {
    let &Symbol::Unknown(place) = letter else { return None };
    Some(((place / STRIDE) as usize, (place % STRIDE) as usize))
}

/// The value of a derivative of an unknown at a point.
#[derive(Clone, Debug)]
pub struct Condition {
    /// The place of the unknown.
    pub unknown: usize,
    /// The order of the derivative.
    pub order: usize,
    /// The point.
    pub point: Symbolic,
    /// The value.
    pub value: Symbolic,
}

/// Differential equations with conditions.
#[derive(Clone, Debug)]
pub struct Problem {
    /// A [`Symbol::Local`], at home just above the least point of a condition if there is one.
    pub variable: Symbol,
    /// The names of the unknowns.
    pub unknowns: Vec<String>,
    /// Expressions in the variable and in [`derivative_letter`]s that are 0, one for each unknown.
    pub equations: Vec<Symbolic>,
    /// The initial and boundary values.
    pub conditions: Vec<Condition>,
}

impl Problem {
    /// Whether its equations are of the first degree in the unknowns and their derivatives.
    pub fn is_linear(&self) -> bool {
        self.equations.iter().all(crate::linear::is_linear)
    }

    /// The names `C1`, `C2`, ... that the problem does not use.
    pub(crate) fn constant_names(&self) -> impl Iterator<Item = String> {
        let given = self.conditions.iter().flat_map(|own| [&own.point, &own.value]);
        let used: Vec<Symbol> =
            self.equations.iter().chain(given).flat_map(Symbolic::symbols).collect();
        let is_free = move |name: &String| !used.contains(&Symbol::Parameter(name[..].into()));
        (1..).map(|place| format!("C{place}")).filter(is_free)
    }
}
