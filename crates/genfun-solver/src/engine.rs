//! The state that the verbs share while they work on one program.

use crate::equation::{Sequence, Solution};
use crate::index::{Affine, Axis, Terms};
use crate::symbolic::Symbolic;
use genfun_expr::graph::{Graph, Id};
use genfun_expr::{Error, Program, Result};
use genfun_series::{Budget, Meter, Rat, Series};
use std::collections::HashMap;

/// The most notes that are kept.
const MAX_NOTES: usize = 4;

/// Works on one program, and keeps what it has found.
pub struct Engine<'p> {
    pub(crate) program: &'p Program,
    pub(crate) graph: &'p Graph,
    pub(crate) meter: &'p Meter,
    /// The last divisor whose known terms all cancelled.
    pub(crate) vanishing: Option<Id>,
    /// The value of n while an expression is expanded to a constant.
    pub(crate) fixed_index: Option<i64>,
    pub(crate) expanded: HashMap<Id, Series>,
    pub(crate) harmonic: HashMap<Vec<i32>, Vec<Rat>>,
    pub(crate) solutions: HashMap<usize, Option<Solution>>,
    pub(crate) sequences: HashMap<usize, Sequence>,
    pub(crate) symbolic: Symbolic,
    pub(crate) affine: HashMap<Id, Option<Affine>>,
    pub(crate) lowered: HashMap<(Id, Axis), Result<Terms>>,
    notes: Vec<String>,
}

impl<'p> Engine<'p> {
    /// An engine that has found nothing yet.
    pub fn new(program: &'p Program, meter: &'p Meter) -> Engine<'p> {
        Engine {
            program,
            graph: &program.graph,
            meter,
            vanishing: None,
            fixed_index: None,
            expanded: HashMap::new(),
            harmonic: HashMap::new(),
            solutions: HashMap::new(),
            sequences: HashMap::new(),
            symbolic: Symbolic::new(meter),
            affine: HashMap::new(),
            lowered: HashMap::new(),
            notes: program.has_unused.then(|| "an earlier expression is not used: a verb works on the last expression or definition".into()).into_iter().collect(),
        }
    }

    /// The series that a verb works on.
    pub fn target(&self) -> Result<Id> {
        if let Some(stray) = self.program.claims.iter().find(|claim| !claim.declared) {
            let error =
                Error::undefined("this equation has nothing to solve for").at(stray.equation.span);
            return Err(error.help(
                "name the unknown, as in F = 1 + z*F^2; to test an identity, use `genfun check`",
            ));
        }
        let help = if self.program.claims.is_empty() {
            "type one, such as 1/(1-z-z^2)"
        } else {
            "claims are for `genfun check`"
        };
        self.program
            .target
            .ok_or_else(|| Error::undefined("the input has no expression").help(help))
    }

    /// The letter of the variable.
    pub fn variable(&self) -> &'static str {
        self.program.variable
    }

    /// What the user should know about how the input was taken.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    pub(crate) fn note(&mut self, note: String) {
        if self.notes.len() < MAX_NOTES && !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }

    pub(crate) fn budget(&self, terms: usize) -> Budget<'p> {
        self.meter.budget(terms)
    }

    pub(crate) fn expect_steps(&self, count: f64) -> Result<()> {
        Ok(self.meter.expect_steps(count)?)
    }

    pub(crate) fn take_steps(&self, count: u64) -> Result<()> {
        Ok(self.meter.take_steps(count)?)
    }

    pub(crate) fn check_order(&self, order: i64) -> Result<()> {
        Ok(self.meter.check_order(order)?)
    }
}
