//! What every layer is given: the program, the meter, and a place for notes to the user.

use genfun_expr::Program;
use genfun_expr::graph::Graph;
use genfun_series::Meter;
use std::cell::{Cell, RefCell};

/// The most notes that are kept.
const MAX_NOTES: usize = 4;

/// The input of one computation.
pub(crate) struct Context<'a> {
    pub program: &'a Program,
    pub graph: &'a Graph,
    pub meter: &'a Meter,
    /// The sequence and the index of the last term that was found to lack an initial value.
    pub missing_term: Cell<Option<(usize, i64)>>,
    notes: RefCell<Vec<String>>,
    assumptions: RefCell<Vec<String>>,
}

impl<'a> Context<'a> {
    pub fn new(program: &'a Program, meter: &'a Meter) -> Self {
        Context {
            program,
            graph: &program.graph,
            meter,
            missing_term: Cell::default(),
            notes: RefCell::default(),
            assumptions: RefCell::default(),
        }
    }

    /// Tells the user how the input was taken.
    pub fn note(&self, note: impl Into<String>) {
        let (note, mut notes) = (note.into(), self.notes.borrow_mut());
        if notes.len() < MAX_NOTES && !notes.contains(&note) {
            notes.push(note);
        }
    }

    /// Warns that a cost which has neither z nor n is no cost at each step.
    pub fn note_constant_cost(&self, value: &dyn std::fmt::Display) {
        self.note(format!(
            "the cost {value} is taken as P(z), which costs nothing from n = 1 on; \
             for {value} at each step, write ({value})/(1-z)"
        ));
    }

    /// Records a condition on the parameters, such as `a > 0`, that the result rests on.
    pub fn assume(&self, condition: String) {
        let mut assumptions = self.assumptions.borrow_mut();
        if !assumptions.contains(&condition) {
            assumptions.push(condition);
        }
    }

    pub fn assumptions(&self) -> Vec<String> {
        self.assumptions.borrow().clone()
    }

    pub fn notes(&self) -> Vec<String> {
        self.notes.borrow().clone()
    }
}
