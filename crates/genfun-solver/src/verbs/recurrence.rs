//! The verb that gives a differential equation and a recurrence.

use super::equations;
use crate::failure::explain;
use crate::forms::or_else;
use crate::functions::{MAX_START, laurent, too_late};
use crate::workspace::Workspace;
use genfun_expr::graph::Id;
use genfun_expr::{Expr, Result, Statement};
use genfun_holonomic::Element;

const REFUSAL: &str = "no recurrence is found";

/// A differential equation and a recurrence, each as a program with its initial values.
pub struct Derived {
    /// The equation for the series F.
    pub equation: Vec<Statement>,
    /// The recurrence for the coefficients a(n).
    pub recurrence: Vec<Statement>,
}

/// The differential equation and the recurrence of a series, from its closure properties.
pub fn recurrence(workspace: &Workspace, id: Id) -> Result<Derived> {
    let general = || equations::derive(workspace, id).map_err(|error| explain(REFUSAL, error));
    match workspace.general().is_symbolic(id) {
        true => general(),
        false => or_else(over_rationals(workspace, id), general),
    }
}

fn over_rationals(workspace: &Workspace, id: Id) -> Result<Derived> {
    let (functions, variable) = (workspace.functions(), workspace.context.program.variable);
    // A sequence starts at n = 0, so the negative powers are split off and added at the end.
    let pole = laurent(&functions.values.expand_known(id, 1)?.truncate(0));
    let ode = functions.function::<Element>(id).and_then(|f| {
        let tower = functions.tower();
        tower.ode(&tower.sub(&f, &pole.clone().into())?)
    });
    let ode = ode.map_err(|error| explain(REFUSAL, error))?;
    let with_pole = |mut program: Vec<Statement>, name: &str| {
        if !pole.is_zero() {
            let whole = Expr::sum([Expr::name(name), Expr::factored(&pole, variable)]);
            program.push(Statement::Expression(whole));
        }
        program
    };
    let recurrence = ode.recurrence();
    let end = ode.deciding_power().saturating_add(1).max(recurrence.start());
    if end > MAX_START {
        return Err(too_late());
    }
    let series = functions.values.expand(id, end)?;
    Ok(Derived {
        equation: with_pole(ode.to_program("F", variable, &series), "F"),
        recurrence: with_pole(recurrence.to_program("a", &series.coeffs(0..end)), "a"),
    })
}
