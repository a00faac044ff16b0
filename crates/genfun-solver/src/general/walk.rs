//! The state of one evaluation over expressions.

use super::General;
use super::exact::Exact;
use super::range::Range;
use super::series::Expansion;
use crate::evaluator::{Bindings, Memo, evaluate};
use crate::values::Pass;
use genfun_expr::Result;
use genfun_expr::graph::{Graph, Id, Index};
use genfun_symbolic::{Puiseux, Symbol, Symbolic, Window};
use std::collections::BTreeMap;

pub(crate) struct Walk<'a> {
    pub general: General<'a>,
    /// The rational evaluation of the parts that it reaches, which also holds the indices.
    pub pass: Pass<'a>,
    pub window: Window<'a>,
    /// The letter of the variable in expressions: z, or one that stays near another point.
    pub variable: Symbol,
    /// What stands in for the unknown series that are being solved for.
    pub trial: BTreeMap<usize, Puiseux>,
    /// Expressions that stand in for unknowns. With [`super::jet`] there, an equation becomes a
    /// polynomial in the unknown and its derivatives.
    pub closed_trial: BTreeMap<usize, Symbolic>,
    /// The sequence and the index of a term that a letter stands in for.
    pub open_term: Option<(usize, i64)>,
    /// A parameter and the series that is put in for it.
    pub(super) point: Option<(usize, Puiseux)>,
    /// The index that is written as the letter n, if it has no value.
    pub open_index: Index,
    /// Where the operations on that letter so far have values.
    pub range: Range,
    pub(super) exact_memo: Memo<Symbolic>,
    pub(super) series_memo: Memo<Puiseux>,
}

impl<'a> Walk<'a> {
    pub fn new(general: General<'a>, width: usize, bindings: Bindings) -> Self {
        Walk {
            general,
            pass: general.values.pass(width, bindings),
            window: general.window(width),
            variable: Symbol::Variable,
            trial: BTreeMap::new(),
            closed_trial: BTreeMap::new(),
            open_term: None,
            point: None,
            open_index: Index::N,
            range: Range::default(),
            exact_memo: Memo::default(),
            series_memo: Memo::default(),
        }
    }

    /// The same evaluation with another parameter replaced, or none.
    pub(super) fn at_point(&self, point: Option<(usize, Puiseux)>) -> Walk<'a> {
        let fresh = Walk::new(self.general, self.window.width, self.pass.bindings.clone());
        Walk { window: self.window, trial: self.trial.clone(), point, ..fresh }
    }

    pub fn graph(&self) -> &'a Graph {
        self.general.graph()
    }

    /// The expression of a node.
    pub fn exact(&mut self, id: Id) -> Result<Symbolic> {
        evaluate(&mut Exact(self), id)
    }

    /// The series of a node, to the precision that the window gives.
    pub fn series(&mut self, id: Id) -> Result<Puiseux> {
        evaluate(&mut Expansion(self), id)
    }

    /// Whether a node names an unknown for which something stands in.
    pub(super) fn is_on_trial(&self, id: Id) -> bool {
        let has_stand_in = |unknown: &usize| {
            self.trial.contains_key(unknown) || self.closed_trial.contains_key(unknown)
        };
        self.graph()[id].unknowns.iter().any(has_stand_in)
    }

    /// Whether all indices of a node have values.
    pub(super) fn is_bound(&self, id: Id) -> bool {
        self.graph()[id].indices.iter().all(|&index| self.pass.bindings.get(index).is_some())
    }

    /// Whether a rational route may reach a node.
    pub(super) fn may_be_rational(&self, id: Id) -> bool {
        let has_open_term =
            self.open_term.is_some_and(|open| self.graph()[id].unknowns.contains(&open.0));
        self.is_bound(id)
            && !self.is_on_trial(id)
            && !has_open_term
            && !self.general.is_symbolic(id)
    }
}

pub(super) use genfun_calculus::open_letters;
