//! General solutions.

use super::equation::Equation;
use super::isolate::{branches, equivalents};
use super::level::{Curve, descend};
use super::shape::{factors, if_possible, letter, readable, vanishes};
use super::start::Scalar;
use crate::check::solves;
use crate::problem::derivative_letter;
use crate::solution::{Form, Solution};
use genfun_expr::Result;
use genfun_series::{Meter, Rat, Truth};
use genfun_symbolic::{Symbol, Symbolic};
use itertools::Itertools;

/// The factors, as fractions, that a constant may absorb.
const ABSORBED: [(i64, i64); 8] =
    [(1, 1), (-1, 1), (2, 1), (1, 2), (-1, 2), (3, 1), (1, 3), (1, 4)];

/// The general solution of the first branch of an equation that has one.
pub(super) fn solve(scalar: &Scalar, meter: &Meter) -> Result<Option<Solution>> {
    let constants = scalar.problem.constant_names().take(scalar.order).collect_vec();
    let all = scalar.free(meter)?;
    for (place, equation) in all.iter().enumerate() {
        let finish = |curve: Curve| Ok(form_of(scalar, &curve, meter)?.map(|form| (form, curve)));
        let Some((form, curve)) = descend(equation, &constants, meter, &finish)? else { continue };
        let others = all.iter().enumerate().filter(|own| own.0 != place);
        let name = scalar.name(scalar.order);
        let mut notes = others
            .map(|own| format!("the solutions of {name} = {} solve the equation too", own.1.f))
            .collect_vec();
        notes.extend(notes_on(scalar, equation, &curve, meter)?);
        let form = constants.iter().fold(form, |form, name| absorbing(form, name));
        return Ok(Some(Solution { form, constants, methods: curve.methods, notes }));
    }
    Ok(None)
}

/// One formula if that gives the whole curve, and otherwise its equation.
fn form_of(scalar: &Scalar, curve: &Curve, meter: &Meter) -> Result<Option<Form>> {
    let y = curve.equation.y();
    let chain = equivalents((curve.function.clone(), curve.level.clone()), y, meter)?;
    if let Some((_, right)) = chain.last().filter(|sides| sides.0 == letter(y)) {
        let functions = vec![readable(right)];
        if if_possible(solves(scalar.problem, &functions, meter))? == Some(Truth::Yes) {
            return Ok(Some(Form::Explicit(functions)));
        }
    }
    if !curve.is_solution()? {
        return Ok(None);
    }
    // An equation that is solved for a function of y reads best.
    let is_solved = |sides: &&(Symbolic, Symbolic)| {
        let Ok(rest) = curve.level.symbols().into_iter().exactly_one() else { return false };
        !sides.0.has(&curve.equation.x) && !sides.0.has(&rest) && sides.1.has(&rest)
    };
    let (left, right) = match chain.get(1).filter(is_solved) {
        Some(sides) if sides.0 != letter(y) => sides.clone(),
        _ => curve.sides()?,
    };
    Ok(Some(Form::Relation(left, right)))
}

/// The shortest way to write a solution with a multiple of a constant in its place.
fn absorbing(form: Form, name: &str) -> Form {
    let constant = Symbol::Parameter(name.into());
    let scaled = |(num, den): (i64, i64)| {
        let at =
            |f: &Symbolic| f.substitute(&constant, &letter(&constant).scale(&Rat::new(num, den)));
        Some(match &form {
            Form::Explicit(functions) => Form::Explicit(vec![at(&functions[0]).ok()?]),
            Form::Relation(left, right) => Form::Relation(at(left).ok()?, at(right).ok()?),
        })
    };
    let length = |own: &Form| match own {
        Form::Explicit(functions) => functions[0].to_string().len(),
        Form::Relation(left, right) => left.to_string().len() + right.to_string().len(),
    };
    ABSORBED.into_iter().filter_map(scaled).min_by_key(length).unwrap_or(form)
}

/// What a general solution leaves out.
fn notes_on(
    scalar: &Scalar,
    equation: &Equation,
    curve: &Curve,
    meter: &Meter,
) -> Result<Vec<String>> {
    let (name, mut notes) = (scalar.name(0), Vec::new());
    if curve.has_other_branches {
        let slope = &curve.equation.f;
        notes.push(format!(
            "these solutions have {name}' = {slope}, and other branches give others"
        ));
    }
    if let Some(home) = equation.y().home().filter(|_| assumes_signs(scalar, equation)) {
        notes.push(format!("signs are taken as they are for {name} just above {}", home.point));
    }
    if scalar.order > 1 {
        notes.push("singular solutions, such as constants, may lie outside this family".into());
        return Ok(notes);
    }
    let is_missed = |value: &Symbolic| {
        let level = curve.function.substitute(equation.y(), value);
        !level.and_then(|own| own.derivative(&equation.x)).is_ok_and(|own| vanishes(&own))
    };
    for value in equilibria(equation, meter)?.into_iter().filter(is_missed) {
        notes.push(format!(
            "{name} = {value} is a solution too, which no value of the constant gives"
        ));
    }
    Ok(notes)
}

/// Whether the homes of the jets have changed the equation, as they turn `sqrt(y^2)` into y.
fn assumes_signs(scalar: &Scalar, equation: &Equation) -> bool {
    let back = equation.jets.iter().enumerate();
    let back = back.map(|(order, jet)| (jet.clone(), letter(&derivative_letter(0, order))));
    let local = scalar.in_jets(scalar.equation(), &equation.jets);
    !local
        .and_then(|own| own.substitute_all(&back.collect_vec()))
        .is_ok_and(|own| vanishes(&(own - scalar.equation())))
}

/// The constant solutions that show in the factors of an equation of the first order.
fn equilibria(equation: &Equation, meter: &Meter) -> Result<Vec<Symbolic>> {
    let (y, mut all) = (equation.y(), Vec::new());
    if equation.f.is_zero() {
        return Ok(all);
    }
    for (factor, _) in factors(&equation.f.numerator()).iter().filter(|own| !own.0.has(&equation.x))
    {
        all.extend(branches(factor, y, meter)?);
    }
    all.retain(|value| equation.f.substitute(y, value).is_ok_and(|slope| vanishes(&slope)));
    Ok(all.into_iter().sorted().dedup().collect())
}
