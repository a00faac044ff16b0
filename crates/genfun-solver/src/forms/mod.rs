//! Closed forms in z and in n whose coefficients need not be rational.
//!
//! Each question goes first to the rational routes, on parts without parameters, and then to the
//! calculus over expressions.

mod constants;
mod existence;
mod functions;
mod implicit;
mod reader;
mod reality;
mod recentre;
mod recurrence;
mod separate;
mod sequences;
mod superpose;

pub(crate) use constants::Extended;
pub(crate) use reader::least_valid;
pub(crate) use separate::Separation;
use separate::{OnParts, with_parts};

use crate::evaluator::Bindings;
use crate::general::{ClosedForms, General, Walk};
use crate::unknowns::group;
use crate::workspace::Workspace;
use genfun_calculus::{Eventual, jet};
use genfun_expr::graph::{Graph, Id, Index, Op};
use genfun_expr::{Cause, Error, Expr, Result};
use genfun_series::Meter;
use genfun_symbolic::Symbolic;
use std::cell::Cell;

/// What letters stand in for, in one evaluation.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Open {
    Nothing,
    /// The terms of this unknown sequence, and of those that are solved together with it.
    Sequence(usize),
    /// The bounded factor of an error term, which is `jet(0)`.
    ErrorTerm,
}

/// Finds closed forms in one program.
#[derive(Clone, Copy)]
pub(crate) struct Forms<'w> {
    workspace: &'w Workspace<'w>,
}

/// The closed forms in one evaluation of a node in n.
struct Evaluation<'w> {
    forms: Forms<'w>,
    open: Open,
    /// The least n from which all of them hold.
    from: Cell<i64>,
}

impl ClosedForms for Workspace<'_> {
    fn closed_form(&self, id: Id) -> Result<Symbolic> {
        Evaluation { forms: Forms::new(self), open: Open::Nothing, from: 0.into() }.closed_form(id)
    }
}

impl ClosedForms for Evaluation<'_> {
    fn closed_form(&self, id: Id) -> Result<Symbolic> {
        let (forms, node) = (self.forms, &self.forms.graph()[id]);
        let found = match (&node.op, self.open) {
            (_, Open::Sequence(unknown))
                if group(forms.workspace.context.program, unknown)
                    .iter()
                    .any(|own| node.unknowns.contains(own)) =>
            {
                return forms.open_term(id, unknown);
            }
            (&Op::BigO(size), Open::ErrorTerm) => {
                let size = forms.sequence(size)?;
                Eventual { value: size.value * jet(0), ..size }
            }
            (Op::BigO(_), _) => return Err(Error::unsupported("O(...) has no closed form")),
            (&Op::Coeff(series, power), _) => forms.coefficient(series, power)?,
            (Op::Big(big), _) if big.to.is_some() => forms.finite(big)?,
            _ if node.indices.is_empty() => {
                return forms.workspace.unless_circular(id, || forms.of_operation(id));
            }
            _ => return Err(Error::unsupported("this part has no closed form")),
        };
        self.from.set(self.from.get().max(found.from));
        Ok(found.value)
    }
}

/// The first result, unless that route does not reach the input and the next does.
pub(crate) fn or_else<T>(first: Result<T>, next: impl FnOnce() -> Result<T>) -> Result<T> {
    let reason = match first {
        Err(reason) if !reason.is_interruption() => reason,
        first => return first,
    };
    let is_final = !matches!(reason.cause, Cause::Irrational | Cause::NoSeries);
    next().map_err(|other| if is_final && other.cause != Cause::Cancelled { reason } else { other })
}

impl<'w> Forms<'w> {
    pub fn new(workspace: &'w Workspace<'w>) -> Self {
        Forms { workspace }
    }

    pub fn general(self) -> General<'w> {
        self.workspace.general()
    }

    pub fn graph(self) -> &'w Graph {
        self.workspace.context.graph
    }

    pub fn meter(self) -> &'w Meter {
        self.workspace.context.meter
    }

    /// Whether a series is given by its terms.
    pub fn is_sequence(self, id: Id) -> bool {
        match self.graph()[id].op {
            Op::Unknown(unknown) => self.workspace.context.program.unknowns[unknown].is_sequence,
            ref op => matches!(op, Op::Generating(_)),
        }
    }

    /// An answer by the first route that has one: the rational one, that on the parts without
    /// parameters, or the general one.
    pub fn by_first_route<T>(
        self,
        id: Id,
        rational: impl FnOnce() -> Result<T>,
        by_parts: OnParts<T>,
        general: impl FnOnce() -> Result<T>,
    ) -> Result<T> {
        let beyond = || {
            let found = with_parts(self.workspace, id, false, by_parts);
            found.or_else(|_| self.meter().with_allowance(Meter::FULL_ALLOWANCE, general))
        };
        if self.general().is_symbolic(id) { beyond() } else { or_else(rational(), beyond) }
    }

    /// The same for a verb. A closed form may be free of parameters or linear in them where the
    /// input is not, as a moment is, and then the rational routes take that.
    pub fn by_any_route<T>(
        self,
        id: Id,
        rational: impl FnOnce() -> Result<T>,
        by_parts: OnParts<T>,
        general: impl FnOnce() -> Result<T>,
    ) -> Result<T> {
        // The closed form of a sequence comes from its formula, not the other way round.
        let is_series = self.general().is_symbolic(id) && !self.is_sequence(id);
        self.by_first_route(id, rational, by_parts, || match is_series {
            true => self.by_closed_form(id, by_parts).or_else(|_| general()),
            false => general(),
        })
    }

    /// An answer of the rational routes for the closed form of a series.
    pub fn by_closed_form<T>(self, id: Id, by_parts: OnParts<T>) -> Result<T> {
        self.general().expand(id, &0.into())?;
        let form = self.written(&self.general().value(id)?)?;
        reader::with_result(self.workspace, &form, |own, id| with_parts(own, id, true, by_parts))
    }

    /// The expression of a node, in which its one free index is the letter n.
    fn evaluate(self, id: Id, open: Open) -> Result<Eventual> {
        let open_index = match self.graph()[id].indices[..] {
            [] => Index::N,
            [index] => index,
            _ => return Err(Error::unsupported("a term of a sum depends on an outer index")),
        };
        let evaluation = Evaluation { forms: self, open, from: 0.into() };
        let mut walk = Walk::new(self.workspace.general_with(&evaluation), 1, Bindings::default());
        walk.open_index = open_index;
        let value = walk.exact(id)?;
        if matches!(open, Open::Sequence(_)) && walk.range.rests_on_unknown {
            return Err(Error::unsupported("its recurrence has a function of an earlier term"));
        }
        Ok(Eventual { value, from: walk.range.from.max(evaluation.from.get()) })
    }

    /// The expression of a node in n.
    pub fn sequence(self, id: Id) -> Result<Eventual> {
        self.evaluate(id, Open::Nothing)
    }

    /// The same, with `jet(0) g` for each `O(g)`.
    pub fn with_error_term(self, id: Id) -> Result<Symbolic> {
        Ok(self.evaluate(id, Open::ErrorTerm)?.value)
    }

    /// An expression in print.
    pub fn written(self, value: &Symbolic) -> Result<Expr> {
        value.to_expr(self.workspace.context.program.variable)
    }
}
