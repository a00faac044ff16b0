//! A whole analysis in one result.

use crate::solver::Solver;
use crate::{Equations, Error, Expression, Formula, Numbers, Term};
use std::ops::RangeInclusive;

/// All that is found about the expected cost of a task. A part that is out of reach holds the
/// reason, and hides no other part.
#[derive(Clone, Debug)]
pub struct Report {
    parameters: Vec<String>,
    cost: Result<Expression, Error>,
    equation: Equations,
    origin: String,
    coefficients: Vec<Term>,
    closed_form: Result<Expression, Error>,
    formula: Result<Formula, Error>,
    asymptotics: Result<Expression, Error>,
}

/// The report on an analysis, with the costs for these sizes.
pub(crate) fn compile(
    solver: &mut Solver,
    sizes: RangeInclusive<i64>,
    to: Option<&str>,
) -> genfun_expr::Result<Report> {
    let terms = solver.terms(*sizes.end(), false, Numbers::Text)?;
    let is_listed = |term: &Term| term.power().to_i64().is_some_and(|n| sizes.contains(&n));
    let coefficients = terms.filter(is_listed).collect();
    let (equation, origin) = solver.equation()?;
    Ok(Report {
        parameters: solver.parameters(),
        cost: solver.cost().map_err(Error),
        equation,
        origin,
        coefficients,
        closed_form: solver.closed_form().map_err(Error),
        formula: solver.formula().map_err(Error),
        asymptotics: solver.asymptotics(to, None).map_err(Error),
    })
}

impl Report {
    /// The parameters of the cost that have no value.
    ///
    /// ```
    /// # use genfun::{Analysis, Task};
    /// let report = Analysis::new("a n + b").report(Task::Sort, None, None)?;
    /// assert_eq!(report.parameters(), ["a", "b"]);
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn parameters(&self) -> &[String] {
        &self.parameters
    }

    /// The closed form of the partitioning cost P(z).
    ///
    /// ```
    /// # use genfun::{Analysis, Task};
    /// let report = Analysis::new("classical").report(Task::Sort, None, None)?;
    /// assert_eq!(report.cost()?.to_string(), "1/(1-z)^2 - 2/(1-z) + 1");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn cost(&self) -> Result<&Expression, Error> {
        self.cost.as_ref().map_err(Error::clone)
    }

    /// The equation that the task's cost C(z) solves, in terms of `P`.
    ///
    /// ```
    /// # use genfun::{Analysis, Task};
    /// let report = Analysis::new("classical").report(Task::Sort, None, None)?;
    /// assert_eq!(report.equation().to_string(), "C' - 2*C/(1-z) = P'; C(0) = 0");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn equation(&self) -> &Equations {
        &self.equation
    }

    /// Where the equation is from. The wording may change between releases.
    ///
    /// ```
    /// # use genfun::{Analysis, Task};
    /// let report = Analysis::new("classical").report(Task::Sort, None, None)?;
    /// assert_eq!(report.origin(), "one pivot");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn origin(&self) -> &str {
        &self.origin
    }

    /// The exact expected cost for the first sizes, from 1 or from the rank on.
    ///
    /// ```
    /// # use genfun::{Analysis, Task};
    /// let report = Analysis::new("classical").report(Task::Sort, None, None)?;
    /// assert_eq!(report.coefficients()[2].value().to_string(), "8/3");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn coefficients(&self) -> &[Term] {
        &self.coefficients
    }

    /// The closed form of C(z).
    ///
    /// ```
    /// # use genfun::{Analysis, Task};
    /// let report = Analysis::new("classical").report(Task::Sort, None, None)?;
    /// assert!(report.closed_form()?.to_string().starts_with("-2*log(1-z)/(1-z)^2"));
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn closed_form(&self) -> Result<&Expression, Error> {
        self.closed_form.as_ref().map_err(Error::clone)
    }

    /// The expected cost for n elements.
    ///
    /// ```
    /// # use genfun::{Analysis, Task};
    /// let report = Analysis::new("classical").report(Task::Sort, None, None)?;
    /// assert_eq!(report.formula()?.expression().to_string(), "2*(n+1)*H(n) - 4*n");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn formula(&self) -> Result<&Formula, Error> {
        self.formula.as_ref().map_err(Error::clone)
    }

    /// Its asymptotic expansion.
    ///
    /// ```
    /// # use genfun::{Analysis, Task};
    /// let report = Analysis::new("classical").report(Task::Sort, None, None)?;
    /// assert!(report.asymptotics()?.to_string().starts_with("2*n*log(n)"));
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn asymptotics(&self) -> Result<&Expression, Error> {
        self.asymptotics.as_ref().map_err(Error::clone)
    }
}
