//! The one module that calls the solver. It turns the solver's results into the public types.

use crate::{Claim, Class, Control, Equations, Expression, Formula, Guess, Holonomic};
use crate::{Mismatch, Numbers, Term, Value, Verdict};
use genfun_expr::{Equation, Program, Result};
use genfun_series::{Meter, Rat};
use genfun_solver::{self as verbs, Finding, Workspace};
use std::ops::{Range, RangeInclusive};

pub(crate) use genfun_solver::{MAX_OFFSET, Magnitude, on_large_stack, read_terms};

/// Items that are computed as they are read.
type Lazy<T> = Box<dyn Iterator<Item = T>>;
/// A rough value for each n of a range, where there is one.
pub(crate) type Magnitudes = Vec<Option<Magnitude>>;

/// The solver at work on one program. Its verbs work on the program's target.
pub(crate) struct Solver<'a> {
    workspace: Workspace<'a>,
    variable: &'static str,
    pub meter: &'a Meter,
    control: Option<&'a Control>,
    notes_passed_on: usize,
}

impl Solver<'_> {
    /// Runs a verb, and passes its notes on whether it fails or not.
    pub fn with<T>(
        program: &Program,
        meter: &Meter,
        control: Option<&Control>,
        verb: impl FnOnce(&mut Solver) -> Result<T>,
    ) -> Result<T> {
        let (workspace, variable) = (Workspace::new(program, meter), program.variable);
        let mut solver = Solver { workspace, variable, meter, control, notes_passed_on: 0 };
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

    /// The powers up to `order`, and their coefficients.
    pub fn rationals(&mut self, order: i64, egf: bool) -> Result<(Range<i64>, Lazy<Rat>)> {
        let coefficients =
            verbs::coefficients(&self.workspace, self.workspace.target()?, order, egf)?;
        Ok((coefficients.powers(), Box::new(coefficients.values())))
    }

    pub fn terms(&mut self, order: i64, egf: bool, numbers: Numbers) -> Result<Lazy<Term>> {
        let coefficients =
            verbs::coefficients(&self.workspace, self.workspace.target()?, order, egf)?;
        let powers = coefficients.powers();
        let values: Lazy<Value> = match numbers {
            Numbers::Exact => Box::new(coefficients.values().map(Value::exact)),
            Numbers::Text => Box::new(coefficients.texts(None).map(Value::printed)),
            Numbers::Rounded(digits) => {
                Box::new(coefficients.texts(Some(digits)).map(Value::rounded))
            }
        };
        Ok(Box::new(powers.zip(values).map(|(power, value)| Term::new(power, value))))
    }

    pub fn rational(&mut self, power: i64, egf: bool) -> Result<Rat> {
        verbs::coefficient(&self.workspace, self.workspace.target()?, power, egf)
    }

    pub fn value(&mut self, power: i64, egf: bool, numbers: Numbers) -> Result<Value> {
        let Numbers::Rounded(digits) = numbers else {
            return self.rational(power, egf).map(Value::exact);
        };
        let decimal = if egf {
            self.rational(power, egf)?.to_decimal(digits)
        } else {
            verbs::decimal_coefficient(&self.workspace, self.workspace.target()?, power, digits)?
        };
        Ok(Value::rounded(decimal))
    }

    pub fn closed_form(&mut self) -> Result<Expression> {
        Ok(Expression::new(&verbs::closed_form(&self.workspace, self.workspace.target()?)?))
    }

    pub fn formula(&mut self) -> Result<Formula> {
        let formula = verbs::formula(&self.workspace, self.workspace.target()?)?;
        let term = |(power, value)| Term::new(power, Value::exact(value));
        Ok(Formula {
            expression: Expression::new(&formula.expression),
            valid_from: formula.valid_from,
            earlier_terms: formula.before.into_iter().map(term).collect(),
        })
    }

    pub fn asymptotics(&mut self, to: Option<&str>, digits: Option<usize>) -> Result<Expression> {
        Ok(Expression::new(&verbs::asymptotics(
            &self.workspace,
            self.workspace.target()?,
            to,
            digits,
        )?))
    }

    pub fn holonomic(&mut self) -> Result<Holonomic> {
        let derived = verbs::recurrence(&self.workspace, self.workspace.target()?)?;
        Ok(Holonomic {
            differential_equation: Equations::new(&derived.equation),
            recurrence: Equations::new(&derived.recurrence),
        })
    }

    pub fn check(&mut self, label: &str, claim: &Equation, order: Option<i64>) -> Result<Claim> {
        let finding = verbs::check(&self.workspace, claim, order)?;
        Ok(checked_claim(label, self.variable, finding))
    }

    /// The closed form of an analysis's partitioning cost.
    pub fn cost(&mut self) -> Result<Expression> {
        let verbs::Analysis { cost, .. } =
            verbs::analysis(&self.workspace, self.workspace.target()?)?;
        Ok(Expression::new(&verbs::closed_form(&self.workspace, cost)?))
    }

    /// The equation of an analysis, and where it is from.
    pub fn equation(&mut self) -> Result<(Equations, String)> {
        let verbs::Analysis { equation, source, .. } =
            verbs::analysis(&self.workspace, self.workspace.target()?)?;
        Ok((Equations::typed(equation)?, source.into()))
    }

    /// The rows of an analysis's table, from n = 1 on.
    pub fn table(&mut self, size: usize, digits: Option<usize>) -> Result<Lazy<Vec<Value>>> {
        let table = verbs::table(&self.workspace, self.workspace.target()?, size, digits)?;
        let value = if digits.is_some() { Value::rounded } else { Value::printed };
        Ok(Box::new(table.texts().map(move |row| row.into_iter().map(value).collect())))
    }

    /// The last row of that table, close enough for the digits.
    pub fn last_row(&mut self, size: usize, digits: usize) -> Result<Vec<Rat>> {
        verbs::table(&self.workspace, self.workspace.target()?, size, Some(digits))?
            .last_row(self.meter)
    }

    pub fn magnitudes(&mut self, range: RangeInclusive<i64>) -> Result<Magnitudes> {
        verbs::magnitudes(&self.workspace, self.workspace.target()?, range)
    }

    pub fn divisor_magnitudes(&mut self, range: RangeInclusive<i64>) -> Result<Magnitudes> {
        verbs::divisor_magnitudes(&self.workspace, self.workspace.target()?, range)
    }

    pub fn expansion_magnitudes(
        &mut self,
        to: Option<&str>,
        range: RangeInclusive<i64>,
    ) -> Result<Magnitudes> {
        verbs::expansion_magnitudes(&self.workspace, self.workspace.target()?, to, range)
    }
}

fn checked_claim(label: &str, variable: &str, finding: Finding) -> Claim {
    let expression = |expr: &Option<_>| expr.as_ref().map(Expression::new);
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
        variable: finding.is_series.then(|| variable.into()),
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
