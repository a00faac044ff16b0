//! The differential equation and the recurrence of a series whose coefficients are not rational.

use super::Derived;
use crate::forms::Forms;
use crate::workspace::Workspace;
use genfun_calculus::{Ode, Recurrence};
use genfun_expr::graph::Id;
use genfun_expr::{Error, Expr, Result, Statement};
use genfun_holonomic::{derivative, initial_value};
use genfun_symbolic::Symbolic;

const SERIES_NAMES: [&str; 6] = ["F", "G", "Y", "W", "V", "U"];
const SEQUENCE_NAMES: [&str; 8] = ["a", "c", "f", "g", "s", "u", "v", "w"];

/// The first name that no parameter has, in either case.
fn free_name(workspace: &Workspace, names: &[&'static str]) -> Result<&'static str> {
    let parameters = &workspace.context.program.parameters;
    let is_free = |name: &&str| parameters.iter().all(|own| !own.eq_ignore_ascii_case(name));
    names.iter().copied().find(is_free).ok_or_else(|| Error::unsupported("no letter is left"))
}

fn equation(forms: Forms, ode: &Ode, name: &str) -> Result<Statement> {
    let variable = forms.general().context().program.variable;
    let term = |(k, p)| Ok(Expr::product([forms.written(p)?, derivative(name, variable, k)]));
    let terms = ode.coeffs.iter().enumerate().rev().map(term).collect::<Result<Vec<_>>>()?;
    Ok(Statement::equation(Expr::sum(terms), forms.written(&ode.right)?))
}

/// A recurrence without a right side, from the least n at which it holds, and its first terms.
fn program(
    forms: Forms,
    recurrence: &Recurrence,
    name: &str,
    terms: &dyn Fn(i64) -> Result<Symbolic>,
) -> Result<Vec<Statement>> {
    let start = recurrence.least_start(terms)?;
    let term = |(c, lag): (&Symbolic, i64)| {
        let c = if lag == 0 { c.clone() } else { -c };
        Ok(Expr::product([forms.written(&c)?, Expr::call(name, [Expr::shifted("n", -lag)])]))
    };
    let mut sides = recurrence.coeffs().iter().zip(0..).map(term).collect::<Result<Vec<_>>>()?;
    let rule = Statement::Relation {
        claim: None,
        left: sides.remove(0),
        right: Expr::sum(sides),
        from: Some(start),
    };
    let value = |n: i64| {
        Ok(Statement::equation(Expr::call(name, [Expr::number(n)]), forms.written(&terms(n)?)?))
    };
    [Ok(rule)].into_iter().chain((0..start).map(value)).collect()
}

pub(super) fn derive(workspace: &Workspace, id: Id) -> Result<Derived> {
    let (forms, general, meter) =
        (Forms::new(workspace), workspace.general(), workspace.context.meter);
    let pole = general.expand(id, &0.into())?.truncate(&0.into()).to_sum()?;
    let (ode, name) = (forms.equation(id)?, free_name(workspace, &SERIES_NAMES)?);
    if !forms.is_laurent(id, &ode)? {
        workspace.context.note(
            "this is no power series, so it has no recurrence, and its equation no initial values",
        );
        return Ok(Derived {
            equation: vec![equation(forms, &ode, name)?],
            recurrence: Vec::new(),
        });
    }
    // A sequence starts at n = 0, so the negative powers are split off and added at the end.
    let ode = Ode { right: &ode.right - ode.apply(&pole)?, ..ode }.cleared();
    let (terms, term_name) =
        (|n: i64| general.coefficient(id, &n.into()), free_name(workspace, &SEQUENCE_NAMES)?);
    let mut equation = vec![equation(forms, &ode, name)?];
    for power in ode.free_powers(meter)? {
        equation.push(initial_value(name, power as usize, forms.written(&terms(power)?)?));
    }
    let mut recurrence = program(forms, &ode.recurrence()?, term_name, &terms)?;
    if !pole.is_zero() {
        for (statements, name) in [(&mut equation, name), (&mut recurrence, term_name)] {
            statements
                .push(Statement::Expression(Expr::sum([Expr::name(name), forms.written(&pole)?])));
        }
    }
    Ok(Derived { equation, recurrence })
}
