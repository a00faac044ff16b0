//! Clairaut's equation `F(y - x y', y') = 0`, whose solutions are lines and their envelope.

use super::initial::ambiguity;
use super::isolate::branches;
use super::shape::{if_possible, letter, vanishes};
use super::start::Scalar;
use crate::check::solves;
use crate::problem::derivative_letter;
use crate::solution::{Form, Solution};
use genfun_expr::Result;
use genfun_series::{Meter, Truth};
use genfun_symbolic::Symbolic;
use itertools::Itertools;

/// The lines that solve an equation of this kind: all of them, or the one through an initial value.
pub(super) fn solve(scalar: &Scalar, meter: &Meter) -> Result<Option<Solution>> {
    let (problem, equation) = (scalar.problem, scalar.equation().numerator());
    let (x, [y, p]) = (&problem.variable, [0, 1].map(|order| derivative_letter(0, order)));
    let drift = equation.derivative(x)? + letter(&p) * equation.derivative(&y)?;
    if scalar.order > 1 || !equation.has(&y) || !vanishes(&drift) {
        return Ok(None);
    }
    let (form, constants, notes) = match scalar.given(0) {
        Some(value) => match line_through(scalar, &value, meter)? {
            Some(line) => (Form::Explicit(vec![line]), Vec::new(), Vec::new()),
            None => return Ok(None),
        },
        None if problem.conditions.is_empty() => {
            let constants = problem.constant_names().take(1).collect_vec();
            let lines = equation.substitute(&p, &Symbolic::parameter(&constants[0]))?;
            let Some((a, b)) = lines.as_linear(&y) else { return Ok(None) };
            let functions = vec![-b.over(&a)?];
            if !solves(problem, &functions, meter)?.is_yes() {
                return Ok(None);
            }
            let notes = vec![envelope_note(scalar, &equation, meter)?];
            (Form::Explicit(functions), constants, notes)
        }
        None => return Ok(None),
    };
    Ok(Some(Solution { form, constants, methods: vec!["Clairaut's equation"], notes }))
}

/// The only line through an initial value that meets all conditions, away from the envelope.
fn line_through(scalar: &Scalar, value: &Symbolic, meter: &Meter) -> Result<Option<Symbolic>> {
    let (x, [y, p]) = (&scalar.problem.variable, [0, 1].map(|order| derivative_letter(0, order)));
    let point = [(x.clone(), scalar.point()), (y, value.clone())];
    let at_start = scalar.equation().substitute_all(&point)?;
    let slopes = match scalar.given(1) {
        Some(slope) => vec![slope],
        None if at_start.roots(&p)?.has_others => return Ok(None),
        None => branches(&at_start, &p, meter)?,
    };
    let mut lines = Vec::new();
    for slope in slopes {
        if !at_start.derivative(&p)?.substitute(&p, &slope)?.zero_test().is_no() {
            return Ok(None);
        }
        let line = [value + slope * (letter(x) - scalar.point())];
        if if_possible(solves(scalar.problem, &line, meter))? == Some(Truth::Yes) {
            lines.extend(line);
        }
    }
    if lines.len() > 1 { Err(ambiguity(&scalar.name(0), &lines)) } else { Ok(lines.pop()) }
}

fn envelope_note(scalar: &Scalar, equation: &Symbolic, meter: &Meter) -> Result<String> {
    let [y, p] = [0, 1].map(|order| derivative_letter(0, order));
    let mut envelopes = Vec::new();
    for slope in branches(&equation.derivative(&p)?, &p, meter)? {
        let Some(curve) = if_possible(equation.substitute(&p, &slope))? else { continue };
        for own in branches(&curve, &y, meter)? {
            let own = [own];
            if if_possible(solves(scalar.problem, &own, meter))? == Some(Truth::Yes) {
                envelopes.push(format!("{} = {}", scalar.name(0), own[0]));
            }
        }
    }
    Ok(match envelopes.is_empty() {
        true => "an envelope of these lines is a solution too".into(),
        false => format!("the envelope {} is a solution too", envelopes.iter().join(" or ")),
    })
}
