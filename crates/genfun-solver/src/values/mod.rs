//! Values that are computed term by term: truncated series, rational numbers and real constants.

mod constants;
mod dilation;
mod discrete;
mod formula;
mod numbers;
mod pass;
mod precision;
mod range;
mod roots;
mod series;
mod shape;
mod surds;
mod tables;
mod tail;

pub(crate) use discrete::integer;
pub(crate) use numbers::beyond_pole;
pub(crate) use pass::{ErrorTerms, MadeUp, Pass, each_term, undefined_at};
pub(crate) use tables::sequence_value;

use crate::context::Context;
use crate::evaluator::Bindings;
use genfun_analytic::{Constant, Formula};
use genfun_expr::Result;
use genfun_expr::graph::Id;
use genfun_series::{Rat, Series, Truth};
use std::cell::RefCell;
use std::collections::{BTreeMap, HashMap};

/// What the layers above know about a node. They use this layer in turn, on smaller problems.
pub(crate) trait Oracle {
    /// The first coefficients of an unknown.
    fn solution(&self, unknown: usize, terms: usize) -> Result<Series>;
    /// A term of a sequence, unless the sequence starts later.
    fn term(&self, unknown: usize, index: i64) -> Result<Option<Rat>>;
    /// Whether an unknown is in the middle of being solved for.
    fn is_busy(&self, unknown: usize) -> bool;
    /// One coefficient, by a route that may not need those before it.
    fn far_coefficient(&self, id: Id, power: i64) -> Result<Rat>;
    /// The value of a series at a point other than 0, from its differential equation.
    fn continued_value(&self, series: Id, point: &Constant) -> Result<Constant>;
    /// Whether a series is identically 0.
    fn is_zero(&self, id: Id) -> Truth;
}

/// What this layer keeps from one question to the next.
#[derive(Default)]
pub(crate) struct Cache {
    series: RefCell<HashMap<Id, Series>>,
    harmonic: RefCell<HashMap<Vec<i32>, Vec<Rat>>>,
    roots: RefCell<BTreeMap<(Formula, Rat), Constant>>,
}

/// Computes series and numbers.
#[derive(Clone, Copy)]
pub(crate) struct Values<'a> {
    pub context: &'a Context<'a>,
    cache: &'a Cache,
    oracle: &'a dyn Oracle,
}

impl<'a> Values<'a> {
    pub fn new(context: &'a Context<'a>, cache: &'a Cache, oracle: &'a dyn Oracle) -> Self {
        Values { context, cache, oracle }
    }

    /// An evaluation that keeps this many terms of each series.
    pub fn pass(self, terms: usize, bindings: Bindings) -> Pass<'a> {
        Pass::new(self, terms, bindings)
    }

    /// A coefficient of a series without indices.
    pub fn coefficient(self, id: Id, power: i64) -> Result<Rat> {
        tables::coefficient(self, id, power)
    }

    /// The value of a node without indices.
    pub fn number(self, id: Id) -> Result<Rat> {
        self.pass(1, Bindings::default()).number(id)
    }

    /// The value of a node at n.
    pub fn number_at(self, id: Id, n: i64) -> Result<Rat> {
        self.pass(1, Bindings::at(n)).term(id)
    }

    /// The value of a node without indices, which may be irrational.
    pub fn constant(self, id: Id) -> Result<Constant> {
        self.pass(1, Bindings::default()).constant(id)
    }

    /// The value of a node at n, which may be irrational.
    pub fn constant_at(self, id: Id, n: i64) -> Result<Constant> {
        self.pass(1, Bindings::at(n)).constant(id)
    }

    /// The value of a series at a point other than 0, from its differential equation.
    pub fn continued_value(self, series: Id, point: &Constant) -> Result<Constant> {
        self.oracle.continued_value(series, point)
    }
}
