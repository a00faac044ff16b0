//! The one module that calls the solver. It turns the solver's results into the public types.

mod solution;
mod values;

use crate::{Assumption, Claim, Class, Control, Equations, Expression, Formula, Guess, Holonomic};
use crate::{Mismatch, Numbers, Term, Value, Verdict};
use genfun_expr::graph::Id;
use genfun_expr::{Equation, Error, Expr, Program, Result, Statement};
use genfun_series::{Meter, Rat};
use genfun_solver::{self as verbs, Finding, Workspace};
use itertools::Itertools;
use std::ops::RangeInclusive;

pub(crate) use genfun_solver::{Magnitude, on_large_stack};

/// Items that are computed as they are read.
type Lazy<T> = Box<dyn Iterator<Item = T>>;
/// A rough value for each n of a range, where there is one.
pub(crate) type Magnitudes = Vec<Option<Magnitude>>;

/// So many claims share what is found for them. Then it is dropped, so that memory stays bounded.
const CLAIMS_A_WORKSPACE: usize = 1000;

/// The solver at work on one program. Its verbs work on the program's target.
pub(crate) struct Solver<'a> {
    workspace: Workspace<'a>,
    program: &'a Program,
    parameters: Vec<&'a str>,
    pub meter: &'a Meter,
    control: Option<&'a Control>,
    notes_passed_on: usize,
    claims_checked: usize,
}

impl Solver<'_> {
    /// Runs a verb, and passes its notes on whether it fails or not.
    pub fn with<T>(
        program: &Program,
        meter: &Meter,
        control: Option<&Control>,
        verb: impl FnOnce(&mut Solver) -> Result<T>,
    ) -> Result<T> {
        let (program, choices) = verbs::with_branches(program, meter)?;
        let program = &*program;
        let (workspace, parameters) = (Workspace::new(program, meter), program.free_parameters());
        if let Some(control) = control {
            choices.into_iter().for_each(|choice| control.note(choice));
            program.notes.iter().for_each(|note| control.note(note.clone()));
            match parameters[..] {
                [] => {}
                [only] => control.note(format!("{only} is a parameter")),
                _ => control.note(format!("the parameters are {}", parameters.join(", "))),
            }
        }
        let mut solver = Solver {
            workspace,
            program,
            parameters,
            meter,
            control,
            notes_passed_on: 0,
            claims_checked: 0,
        };
        let result = verb(&mut solver);
        solver.pass_notes_on();
        result
    }

    /// Leaves the new notes with the control.
    pub fn pass_notes_on(&mut self) {
        let Some(control) = self.control else { return };
        for note in self.workspace.notes().iter().skip(self.notes_passed_on) {
            control.note(note.clone());
            self.notes_passed_on += 1;
        }
    }

    pub fn parameters(&self) -> Vec<String> {
        self.parameters.iter().map(ToString::to_string).collect()
    }

    fn target(&self) -> Result<Id> {
        self.program.no_target.clone().map_or_else(|| self.workspace.target(), Err)
    }

    /// The target of a verb that works on numbers only.
    fn numeric_target(&self) -> Result<Id> {
        let target = self.target()?;
        if self.parameters.is_empty() {
            return Ok(target);
        }
        let message = format!("this verb needs numbers, and {} has no value", self.parameters[0]);
        let example = self.parameters.iter().map(|name| format!("{name}=1")).join(",");
        Err(Error::unsupported(message)
            .help(format!("give each parameter one, as in --at {example}")))
    }

    /// What the solver has assumed so far, and that these expressions divide by no 0.
    fn assumptions<'e>(&self, exprs: impl IntoIterator<Item = &'e Expr>) -> Vec<Assumption> {
        let implied = exprs.into_iter().flat_map(|expr| self.program.conditions(expr));
        self.workspace.assumptions().into_iter().chain(implied).unique().map(Assumption).collect()
    }

    fn expression(&self, expr: &Expr) -> Expression {
        Expression::new(expr).assuming(self.assumptions([expr]))
    }

    fn equations(&self, statements: &[Statement]) -> Equations {
        let sides = statements.iter().flat_map(Statement::sides);
        Equations::new(statements).assuming(self.assumptions(sides))
    }

    pub fn formula(&mut self) -> Result<Formula> {
        let formula = verbs::formula(&self.workspace, self.target()?)?;
        let mut earlier_terms = Vec::new();
        for (power, value) in formula.before {
            earlier_terms.push(Term::new(power, self.written(&value, Numbers::Exact)?));
        }
        let expression = self.expression(&formula.expression);
        Ok(Formula {
            expression,
            valid_from: formula.valid_from,
            earlier_terms,
            constants: formula.constants,
        })
    }

    pub fn asymptotics(&mut self, to: Option<&str>, digits: Option<usize>) -> Result<Expression> {
        Ok(self.expression(&verbs::asymptotics(&self.workspace, self.target()?, to, digits)?))
    }

    pub fn holonomic(&mut self) -> Result<Holonomic> {
        let derived = verbs::recurrence(&self.workspace, self.target()?)?;
        Ok(Holonomic {
            differential_equation: self.equations(&derived.equation),
            recurrence: self.equations(&derived.recurrence),
        })
    }

    pub fn check(&mut self, label: &str, claim: &Equation, order: Option<i64>) -> Result<Claim> {
        self.claims_checked += 1;
        if self.claims_checked.is_multiple_of(CLAIMS_A_WORKSPACE) {
            self.pass_notes_on();
            (self.workspace, self.notes_passed_on) = (Workspace::new(self.program, self.meter), 0);
        }
        let finding = verbs::check(&self.workspace, claim, order)?;
        Ok(checked_claim(label, self, finding))
    }

    /// The closed form of an analysis's partitioning cost.
    pub fn cost(&mut self) -> Result<Expression> {
        let verbs::Analysis { cost, .. } = verbs::analysis(&self.workspace, self.target()?)?;
        Ok(self.expression(&verbs::closed_form(&self.workspace, cost)?))
    }

    /// The equation of an analysis, and where it is from.
    pub fn equation(&mut self) -> Result<(Equations, String)> {
        let verbs::Analysis { equation, source, .. } =
            verbs::analysis(&self.workspace, self.target()?)?;
        Ok((Equations::typed(equation)?, source.into()))
    }

    /// The rows of an analysis's table, from n = 1 on.
    pub fn table(&mut self, size: usize, digits: Option<usize>) -> Result<Lazy<Vec<Value>>> {
        let table = verbs::table(&self.workspace, self.numeric_target()?, size, digits)?;
        let value = if digits.is_some() { Value::rounded } else { Value::printed };
        Ok(Box::new(table.texts().map(move |row| row.into_iter().map(value).collect())))
    }

    /// The last row of that table, close enough for the digits.
    pub fn last_row(&mut self, size: usize, digits: usize) -> Result<Vec<Rat>> {
        verbs::table(&self.workspace, self.numeric_target()?, size, Some(digits))?
            .last_row(self.meter)
    }

    pub fn magnitudes(&mut self, range: RangeInclusive<i64>) -> Result<Magnitudes> {
        verbs::magnitudes(&self.workspace, self.numeric_target()?, range)
    }

    pub fn divisor_magnitudes(&mut self, range: RangeInclusive<i64>) -> Result<Magnitudes> {
        verbs::divisor_magnitudes(&self.workspace, self.numeric_target()?, range)
    }

    pub fn expansion_magnitudes(
        &mut self,
        to: Option<&str>,
        range: RangeInclusive<i64>,
    ) -> Result<Magnitudes> {
        verbs::expansion_magnitudes(&self.workspace, self.numeric_target()?, to, range)
    }
}

fn checked_claim(label: &str, solver: &Solver, finding: Finding) -> Claim {
    let expression = |expr: &Option<_>| expr.as_ref().map(|expr| solver.expression(expr));
    let verdict = match finding.verdict() {
        verbs::Verdict::Proved => Verdict::Proved,
        verbs::Verdict::Agrees => Verdict::Agrees,
        verbs::Verdict::Refuted => Verdict::Refuted,
    };
    let mismatch = finding.mismatch.as_ref().map(|mismatch| Mismatch {
        at: mismatch.at,
        term: expression(&mismatch.term),
        left: expression(&mismatch.left),
        right: expression(&mismatch.right),
        is_rounding: finding.is_rounding,
    });
    Claim {
        label: label.into(),
        verdict,
        variable: finding.is_series.then(|| solver.program.variable.into()),
        parameters: solver.parameters(),
        warnings: Vec::new(),
        assumptions: solver.assumptions(finding.difference.iter().chain(&finding.corrected)),
        valid_from: finding.valid_from,
        compared_to: finding.compared_to,
        mismatch,
        difference: expression(&finding.difference),
        difference_from: finding.difference_from,
        corrected: expression(&finding.corrected),
        corrected_from: finding.corrected_from,
        reason: finding.reason,
    }
}

pub(crate) fn guess(offset: usize, terms: &[Rat], egf: bool, meter: &Meter) -> Result<Guess> {
    let found = verbs::guess(offset, terms, egf, meter)?;
    let class = match found.class {
        verbs::Class::Rational => Class::Rational,
        verbs::Class::Algebraic => Class::Algebraic,
        verbs::Class::DFinite => Class::DFinite,
    };
    Ok(Guess {
        equations: Equations::new(&found.program),
        class,
        is_exponential: found.exponential,
        spare_terms: found.spare,
        closed_form: found.closed_form.as_ref().map(Expression::new),
    })
}
