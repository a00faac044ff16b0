//! Values and series whose coefficients are not rational: they have constants, parameters,
//! fractional powers or logarithms.
//!
//! Each part of an input that the rational routes reach is left to them.

mod branches;
mod exact;
mod expand;
mod frobenius;
mod parameters;
mod point;
mod problem;
mod range;
mod reach;
mod recurrence;
mod series;
mod solved;
mod starts;
mod steps;
#[cfg(test)]
mod tests;
mod undetermined;
mod unknowns;
mod walk;
mod way;

pub(crate) use branches::Given;
use genfun_calculus::jet;
pub(crate) use solved::Solved;
pub(crate) use starts::{Branches, branches_of};
pub(crate) use unknowns::given_values;
pub(crate) use walk::Walk;

use crate::context::Context;
use crate::evaluator::Bindings;
use crate::values::Values;
use genfun_expr::graph::{Graph, Id};
use genfun_expr::{Cause, Error, Program, Result};
use genfun_series::Meter;
use genfun_symbolic::{Factored, Puiseux, Symbol, Symbolic, Window};
use std::cell::{OnceCell, RefCell};
use std::collections::HashMap;
use std::rc::Rc;

/// What a later layer knows about the nodes that no single operation gives.
pub(crate) trait ClosedForms {
    /// The expression in z or n of an unknown, an integral, an analysis, a generating function or
    /// a coefficient.
    fn closed_form(&self, id: Id) -> Result<Symbolic>;
}

/// What this layer keeps from one question to the next.
#[derive(Default)]
pub(crate) struct Cache {
    series: RefCell<HashMap<Id, Puiseux>>,
    solutions: RefCell<HashMap<usize, unknowns::Solution>>,
    sequences: RefCell<HashMap<usize, recurrence::Terms>>,
    problems: RefCell<HashMap<Vec<usize>, Result<Rc<Solved>>>>,
    symbolic_unknowns: RefCell<HashMap<usize, bool>>,
    free_parameters: OnceCell<Vec<String>>,
}

impl Cache {
    fn free_parameters(&self, program: &Program) -> &[String] {
        let names = || program.free_parameters().into_iter().map(String::from).collect();
        self.free_parameters.get_or_init(names)
    }
}

/// Computes expressions and series over them.
#[derive(Clone, Copy)]
pub(crate) struct General<'a> {
    pub values: Values<'a>,
    cache: &'a Cache,
    oracle: &'a dyn ClosedForms,
}

/// Whether an error of a rational route may only mean that the answer is not rational.
pub(crate) fn is_beyond_rationals(error: &Error) -> bool {
    matches!(
        error.cause,
        Cause::Irrational | Cause::NoSeries | Cause::IllPosed | Cause::MissingValue
    )
}

impl<'a> General<'a> {
    pub fn new(values: Values<'a>, cache: &'a Cache, oracle: &'a dyn ClosedForms) -> Self {
        General { values, cache, oracle }
    }

    pub fn context(self) -> &'a Context<'a> {
        self.values.context
    }

    pub fn graph(self) -> &'a Graph {
        self.values.context.graph
    }

    pub fn meter(self) -> &'a Meter {
        self.values.context.meter
    }

    pub fn window(self, width: usize) -> Window<'a> {
        Window::new(width, self.meter())
    }

    /// The symbol of a parameter.
    pub fn symbol(self, parameter: usize) -> Symbol {
        Symbol::Parameter(self.context().program.parameters[parameter].as_str().into())
    }

    /// Whether no rational route can reach a node.
    pub fn is_symbolic(self, id: Id) -> bool {
        let program = self.context().program;
        let is_symbolic = |&unknown: &usize| {
            let mut known = self.cache.symbolic_unknowns.borrow_mut();
            let node = program.unknowns[unknown].node;
            *known.entry(unknown).or_insert_with(|| program.is_symbolic(node))
        };
        self.graph()[id].is_symbolic || self.graph()[id].unknowns.iter().any(is_symbolic)
    }

    /// The result of the rational route if that reaches a node, and else that of the general one.
    pub fn either<T>(
        self,
        id: Id,
        rational: impl FnOnce() -> Result<T>,
        general: impl FnOnce() -> Result<T>,
    ) -> Result<T> {
        if self.is_symbolic(id) {
            return general();
        }
        match rational() {
            Err(first) if is_beyond_rationals(&first) => general().map_err(|second| {
                let was_at_fault = matches!(first.cause, Cause::IllPosed | Cause::MissingValue);
                if was_at_fault && !second.is_interruption() { first } else { second }
            }),
            result => result,
        }
    }

    /// The value of a node. It is an expression in z and n if the node depends on those.
    pub fn value(self, id: Id) -> Result<Symbolic> {
        Walk::new(self, 1, Bindings::default()).exact(id)
    }

    /// Records that a divisor is not 0, since it may cancel from the result.
    pub fn assume_nonzero(self, divisor: &Symbolic) -> Result<()> {
        let program = self.context().program;
        // A parameter that is expanded in or replaced has no value to rule out.
        let is_free = |symbol: &Symbol| match symbol {
            Symbol::Parameter(name) => {
                self.cache.free_parameters(program).iter().any(|own| **own == **name)
            }
            _ => false,
        };
        if !divisor.symbols().iter().any(is_free) {
            return Ok(());
        }
        let Factored { monomial, sums, .. } = divisor.numerator().factored();
        let above = monomial.into_iter().filter(|power| power.1.is_positive());
        let kernels = above.map(|power| Symbolic::monomial(vec![power]));
        for factor in kernels.chain(sums.into_iter().map(|sum| sum.0)) {
            if factor.symbols().iter().all(is_free) {
                let reciprocal = factor.to_expr(program.variable)?.pow(-1);
                program.conditions(&reciprocal).into_iter().for_each(|c| self.context().assume(c));
            }
        }
        Ok(())
    }

    /// The value of a node at n.
    pub fn value_at(self, id: Id, n: i64) -> Result<Symbolic> {
        Walk::new(self, 1, Bindings::at(n)).exact(id)
    }

    /// An expression as the user would write it, for a message.
    pub fn show(self, value: &Symbolic) -> String {
        let written = value.to_expr(self.context().program.variable);
        written.map_or_else(|_| "a constant".into(), |expr| expr.to_string())
    }
}
