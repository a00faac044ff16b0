//! Expressions in an index, and their normal form.

mod affine;
mod factorials;
mod hyper;
mod lower;
mod order;
mod print;
mod recurrence;
mod separate;
mod sums;
mod terms;

pub(crate) use hyper::past_roots;
pub(crate) use order::{Order, constant_order};
pub(crate) use print::substitute;
pub(crate) use recurrence::linear_recurrence;
pub(crate) use separate::{Side, separate};
pub(crate) use sums::MAX_HEAD;
pub(crate) use terms::Terms;

use crate::evaluator::{Bindings, Memo};
use crate::values::Values;
use genfun_analytic::Constant;
use genfun_expr::graph::{Graph, Id, Index};
use genfun_expr::{Error, Result};
use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

/// The variable of a sequence: an index, or the difference of two.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Axis {
    plus: Index,
    minus: Option<Index>,
}

impl Axis {
    pub const N: Axis = Axis { plus: Index::N, minus: None };

    pub fn of(index: Index) -> Axis {
        Axis { plus: index, minus: None }
    }

    /// Values of the indices at which the variable is `value`.
    fn bindings(self, value: i64) -> Bindings {
        let bindings = Bindings::default().with(self.plus, value);
        self.minus.into_iter().fold(bindings, |bindings, minus| bindings.with(minus, 0))
    }
}

/// A node and its integer exponent.
pub(crate) type Factor = (Id, i64);

/// Each node with the exponent 1.
pub(crate) fn plain_factors(ids: &[Id]) -> Vec<Factor> {
    ids.iter().map(|&id| (id, 1)).collect()
}

pub(crate) fn no_form(what: &str) -> Error {
    Error::unsupported(format!("{what} has no normal form in harmonic sums and factorials"))
}

/// A quantity in a formula is past its limit.
pub(crate) fn too_large(what: &str, most: impl std::fmt::Display) -> Error {
    Error::fixed_limit(what, most).help("`genfun series` and `genfun coeff` need no formula")
}

/// The sequences that come from generating functions, which the layers above know.
pub(crate) trait Extraction {
    /// The coefficients of a series.
    fn coefficient_terms(&self, series: Id) -> Result<Terms>;
    /// The sum of `f(k) g(n - k)`.
    fn convolution_terms(&self, sides: &[Side; 2]) -> Result<Terms>;
}

/// What this layer keeps from one question to the next.
#[derive(Default)]
pub(crate) struct Cache {
    affine: Memo<affine::Affine>,
    lowered: RefCell<HashMap<Axis, Rc<Memo<Terms>>>>,
}

/// Finds normal forms of sequences.
#[derive(Clone, Copy)]
pub(crate) struct Sequences<'a> {
    pub values: Values<'a>,
    cache: &'a Cache,
    extraction: &'a dyn Extraction,
}

impl<'a> Sequences<'a> {
    pub fn new(values: Values<'a>, cache: &'a Cache, extraction: &'a dyn Extraction) -> Self {
        Sequences { values, cache, extraction }
    }

    fn graph(self) -> &'a Graph {
        self.values.context.graph
    }

    /// The value of a product where the variable is `value`.
    pub fn product_value(self, factors: &[Factor], axis: Axis, value: i64) -> Result<Constant> {
        self.values.context.meter.take_steps(1)?;
        let mut pass = self.values.pass(1, axis.bindings(value));
        if factors.iter().any(|&(id, exponent)| exponent > 0 && pass.has_zero_bracket(id)) {
            return Ok(Constant::default());
        }
        let mut product = Constant::from(1);
        for &(id, exponent) in factors {
            let factor = pass.constant(id)?;
            product =
                product * if exponent == 1 { factor } else { factor.power(&exponent.into())? };
        }
        Ok(product)
    }
}
