//! Ties the layers together for one program.
//!
//! Mathematics goes round in circles: a series needs the solution of an equation, which is found
//! with series. The modules do not. A layer that needs an answer from above names it in a trait,
//! and this is the one place that connects those traits to the layers that have the answers.

use crate::context::Context;
use crate::functions::{self, Functions};
use crate::general::{self, ClosedForms, General};
use crate::sequences::{self, Extraction, Sequences, Side, Terms};
use crate::unknowns::{self, Unknowns};
use crate::values::{self, Oracle, Values};
use crate::{formulas, routes};
use genfun_analytic::Constant;
use genfun_expr::graph::{Id, Op};
use genfun_expr::{Error, Program, Result};
use genfun_series::{Meter, Rat, Series, Truth};
use std::cell::RefCell;

/// How often the search for the closed form of a node may lead back to that node.
const MAX_RETURNS: usize = 3;

/// A program, and what has been found about it. The verbs take one.
pub struct Workspace<'a> {
    pub(crate) context: Context<'a>,
    values: values::Cache,
    unknowns: unknowns::Cache,
    sequences: sequences::Cache,
    functions: functions::Cache,
    general: general::Cache,
    /// The nodes whose closed forms are being looked for, outermost first.
    sought: RefCell<Vec<Id>>,
}

impl<'a> Workspace<'a> {
    /// A workspace in which nothing is found yet.
    pub fn new(program: &'a Program, meter: &'a Meter) -> Workspace<'a> {
        let context = Context::new(program, meter);
        if program.has_unused {
            context.note(
                "an earlier expression is not used: a verb works on the last expression or \
                 definition",
            );
        }
        Workspace {
            context,
            values: values::Cache::default(),
            unknowns: unknowns::Cache::default(),
            sequences: sequences::Cache::default(),
            functions: functions::Cache::new(meter),
            general: general::Cache::default(),
            sought: RefCell::default(),
        }
    }

    /// The series that a verb works on.
    pub fn target(&self) -> Result<Id> {
        let program = self.context.program;
        if let Some(stray) = program.claims.iter().find(|claim| !claim.declared) {
            let help =
                "name the unknown, as in F = 1 + z*F^2; to test an identity, use `genfun check`";
            let error = Error::undefined("this equation has nothing to solve for");
            return Err(error.at(stray.equation.span).help(help));
        }
        let help = if program.claims.is_empty() {
            "type one, such as 1/(1-z-z^2)"
        } else {
            "claims are for `genfun check`"
        };
        program.target.ok_or_else(|| Error::undefined("the input has no expression").help(help))
    }

    /// What the user should know about how the input was taken.
    pub fn notes(&self) -> Vec<String> {
        self.context.notes()
    }

    /// The conditions on the parameters that the results so far rest on, besides their divisors.
    pub fn assumptions(&self) -> Vec<String> {
        self.context.assumptions()
    }

    /// Looks for the closed form of a node, unless that search goes round in a circle.
    pub(crate) fn unless_circular<T>(&self, id: Id, seek: impl FnOnce() -> Result<T>) -> Result<T> {
        if self.sought.borrow().iter().filter(|&&own| own == id).count() > MAX_RETURNS {
            return Err(Error::unsupported("this part has no closed form"));
        }
        self.sought.borrow_mut().push(id);
        let found = seek();
        self.sought.borrow_mut().pop();
        found
    }

    pub(crate) fn general(&self) -> General<'_> {
        self.general_with(self)
    }

    /// The general routes, with another source of closed forms.
    pub(crate) fn general_with<'w>(&'w self, forms: &'w dyn ClosedForms) -> General<'w> {
        General::new(self.values(), &self.general, forms)
    }

    pub(crate) fn values(&self) -> Values<'_> {
        Values::new(&self.context, &self.values, self)
    }

    pub(crate) fn unknowns(&self) -> Unknowns<'_> {
        Unknowns::new(self.values(), &self.unknowns)
    }

    pub(crate) fn functions(&self) -> Functions<'_> {
        Functions::new(Sequences::new(self.values(), &self.sequences, self), &self.functions)
    }
}

impl Oracle for Workspace<'_> {
    fn solution(&self, unknown: usize, terms: usize) -> Result<Series> {
        self.unknowns().solution(unknown, terms)
    }

    fn term(&self, unknown: usize, index: i64) -> Result<Option<Rat>> {
        self.unknowns().term(unknown, index)
    }

    fn is_busy(&self, unknown: usize) -> bool {
        self.unknowns().is_busy(unknown)
    }

    fn far_coefficient(&self, id: Id, power: i64) -> Result<Rat> {
        routes::coefficient(self.functions(), id, power)
    }

    fn continued_value(&self, series: Id, point: &Constant) -> Result<Constant> {
        functions::continued_value(self.functions(), series, point)
    }

    fn is_zero(&self, id: Id) -> Truth {
        if self.context.graph[id].unknowns.iter().any(|&unknown| self.is_busy(unknown)) {
            return Truth::Unknown;
        }
        functions::first_power(self.functions(), id)
            .map_or(Truth::Unknown, |power| power.is_none().into())
    }
}

impl Extraction for Workspace<'_> {
    fn coefficient_terms(&self, series: Id) -> Result<Terms> {
        formulas::parts(self.functions(), series)?.into_terms()
    }

    fn convolution_terms(&self, sides: &[Side; 2]) -> Result<Terms> {
        formulas::convolution_terms(self.functions(), sides)
    }
}

/// Reads an expression in n, and gives its node to `read` in a workspace of its own.
pub(crate) fn with_expression<T>(
    text: &str,
    meter: &Meter,
    read: impl FnOnce(&Workspace, Id) -> Result<T>,
) -> Result<T> {
    with_target(&Program::parse(text)?, meter, read)
}

/// The same for an expression that has been read.
pub(crate) fn with_target<T>(
    program: &Program,
    meter: &Meter,
    read: impl FnOnce(&Workspace, Id) -> Result<T>,
) -> Result<T> {
    let meter = meter.fresh();
    let workspace = Workspace::new(program, &meter);
    let target = workspace.target()?;
    match program.graph[target].op {
        Op::Generating(term) => read(&workspace, term),
        _ => read(&workspace, target),
    }
}
