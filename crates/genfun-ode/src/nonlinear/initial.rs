//! Problems whose conditions stand at one point, where they single out a solution.

use super::curve::Curve;
use super::equation::Equation;
use super::isolate::branches;
use super::level::descend;
use super::shape::{if_possible, letter, readable, value_at_home, vanishes};
use super::start::Scalar;
use crate::check::{between_points, derivatives, solves, value_at};
use crate::problem::{Condition, Problem, derivative_letter};
use crate::solution::{Form, Solution};
use genfun_expr::{Error, Result};
use genfun_series::{Meter, Truth};
use genfun_symbolic::Symbolic;
use itertools::Itertools;

/// A regular equation through initial values, of which some may be free constants.
pub(super) struct Start {
    equation: Equation,
    constants: Vec<String>,
}

fn contradiction(scalar: &Scalar, condition: &Condition) -> Error {
    let Condition { order, point, value, .. } = condition;
    let name = scalar.name(*order);
    Error::undefined(format!(
        "the condition {name}({point}) = {value} contradicts the equation and the other conditions"
    ))
}

pub(super) fn ambiguity(what: &str, values: &[Symbolic]) -> Error {
    let values = values.iter().join(" or ");
    Error::undefined(format!("the problem has more than one solution: {what} may be {values}"))
}

/// The lower derivatives at the start. If the highest is given in the place of one of them, the
/// equation gives that one. The others that are missing are constants.
fn initial_values(scalar: &Scalar, meter: &Meter) -> Result<Option<(Vec<Symbolic>, Vec<String>)>> {
    let mut values = (0..=scalar.order).map(|order| scalar.given(order)).collect_vec();
    let missing = values.iter().positions(Option::is_none).collect_vec();
    if let [order] = missing[..]
        && order < scalar.order
    {
        let known = values.iter().enumerate();
        let known = known.filter_map(|(k, own)| Some((derivative_letter(0, k), own.clone()?)));
        let point = known.chain([(scalar.problem.variable.clone(), scalar.point())]).collect_vec();
        let Some(rest) = if_possible(scalar.equation().substitute_all(&point))? else {
            return Ok(None);
        };
        let unknown = derivative_letter(0, order);
        let mut roots = branches(&rest, &unknown, meter)?;
        roots.retain(|own| rest.substitute(&unknown, own).is_ok_and(|own| vanishes(&own)));
        match &roots[..] {
            [root] if rest.numerator().as_linear(&unknown).is_some() => {
                values[order] = Some(root.clone())
            }
            [] | [_] => return Ok(None),
            _ => return Err(ambiguity(&scalar.value_name(order), &roots)),
        }
    }
    values.pop();
    let count = values.iter().filter(|own| own.is_none()).count();
    let constants = scalar.problem.constant_names().take(count).collect_vec();
    let mut free = constants.iter().map(|name| Symbolic::parameter(name));
    let values = values.into_iter().filter_map(|own| own.or_else(|| free.next())).collect();
    let is_determined = count == 0 || scalar.problem.conditions.len() == scalar.order - count;
    Ok((count < scalar.order && is_determined).then_some((values, constants)))
}

/// Whether the solution of an equation has the derivative that a condition at the start gives.
fn meets(equation: &Equation, condition: &Condition, meter: &Meter) -> Result<Truth> {
    let mut derivative = letter(equation.y());
    for _ in 0..condition.order {
        meter.spend(derivative.product_work(&equation.f))?;
        derivative = equation.flow(&derivative)?;
    }
    let value = if_possible(value_at_home(&derivative))?;
    Ok(value.map_or(Truth::Unknown, |value| (value - &condition.value).zero_test()))
}

impl Start {
    /// The start of a problem, unless its conditions are of another kind or the point is singular.
    pub fn of(scalar: &Scalar, meter: &Meter) -> Result<Option<Start>> {
        let Some((values, constants)) = initial_values(scalar, meter)? else { return Ok(None) };
        let mut all = scalar.anchored(&values, meter)?;
        if all.is_empty() || !all.iter().all(Equation::is_regular) {
            return Ok(None);
        }
        for condition in scalar.initial_conditions() {
            let verdicts: Vec<_> =
                all.iter().map(|own| meets(own, condition, meter)).try_collect()?;
            if verdicts.contains(&Truth::Unknown) {
                return Ok(None);
            }
            all = all
                .into_iter()
                .zip(verdicts)
                .filter(|own| own.1.is_yes())
                .map(|own| own.0)
                .collect();
            if all.is_empty() {
                return Err(contradiction(scalar, condition));
            }
        }
        let slopes: Vec<_> = all.iter().map(|own| value_at_home(&own.f)).try_collect()?;
        match &all[..] {
            [equation] => Ok(Some(Start { equation: scalar.with_sides(equation)?, constants })),
            _ if slopes.iter().all_equal() => Ok(None),
            _ => Err(ambiguity(&scalar.value_name(scalar.order), &slopes)
                .help("give that value as one more condition")),
        }
    }

    pub fn solve(&self, scalar: &Scalar, meter: &Meter) -> Result<Option<Solution>> {
        let (equation, point) = (&self.equation, scalar.point());
        let condition = |(order, jet)| {
            Ok(Condition { unknown: 0, order, point: point.clone(), value: letter(jet).at_home()? })
        };
        let conditions = equation.jets.iter().enumerate().map(condition);
        let conditions = conditions.chain(scalar.initial_conditions().cloned().map(Ok));
        let mut conditions = conditions.collect::<Result<Vec<_>>>()?;
        conditions = conditions.into_iter().unique_by(|own| own.order).collect();
        let problem = Problem { conditions, ..scalar.problem.clone() };
        let finish =
            |curve: Curve| Ok(form_of(&curve, &problem, meter)?.map(|own| (own, curve.methods)));
        let found = match self.at_rest(&problem, meter)? {
            Some(form) => Some((form, vec!["equilibrium"])),
            None => descend(equation, &[], meter, &finish)?,
        };
        let Some((form, methods)) = found else { return Ok(None) };
        let notes = match &form {
            Form::Explicit(functions) => between_points(scalar.problem, functions.iter())?,
            Form::Relation(..) => None,
        };
        for condition in scalar.problem.conditions.iter().filter(|own| own.point != point) {
            check_further(scalar, &form, condition, meter)?;
        }
        Ok(Some(Solution {
            form,
            constants: self.constants.clone(),
            methods,
            notes: Vec::from_iter(notes),
        }))
    }

    /// The constant solution, if that is the one.
    fn at_rest(&self, problem: &Problem, meter: &Meter) -> Result<Option<Form>> {
        let constant = vec![letter(self.equation.y()).at_home()?];
        let verdict = if_possible(solves(problem, &constant, meter))?;
        Ok((verdict == Some(Truth::Yes)).then_some(Form::Explicit(constant)))
    }
}

/// The branch of a curve that solves a problem, or else the equation of the curve.
fn form_of(curve: &Curve, problem: &Problem, meter: &Meter) -> Result<Option<Form>> {
    for branch in curve.branches(meter)? {
        let functions = vec![readable(&branch)];
        if if_possible(solves(problem, &functions, meter))? == Some(Truth::Yes) {
            return Ok(Some(Form::Explicit(functions)));
        }
    }
    Ok(curve.relation()?.map(|(left, right)| Form::Relation(left, right)))
}

/// Fails unless the solution meets a condition away from the start.
fn check_further(scalar: &Scalar, form: &Form, condition: &Condition, meter: &Meter) -> Result<()> {
    let x = &scalar.problem.variable;
    let verdict = match form {
        Form::Explicit(functions) => {
            let all = derivatives(&functions[0], x, condition.order)?;
            let value = value_at(&all[condition.order], x, &condition.point, meter)?;
            (value - &condition.value).zero_test()
        }
        Form::Relation(..) => Truth::Unknown,
    };
    match verdict {
        Truth::Yes => Ok(()),
        Truth::No => Err(contradiction(scalar, condition)),
        Truth::Unknown => Err(Error::undecided(format!(
            "the initial values fix the solution, and it is not seen to meet the condition at {}",
            condition.point
        ))),
    }
}
