//! General solutions.

use super::curve::Curve;
use super::equation::Equation;
use super::isolate::{branches, consequences};
use super::level::descend;
use super::shape::{factors, if_possible, letter, readable, vanishes};
use super::start::Scalar;
use crate::check::solves;
use crate::problem::{Problem, derivative_letter};
use crate::search::attempt;
use crate::solution::{Form, Solution};
use genfun_expr::Result;
use genfun_series::{Meter, Rat, Truth};
use genfun_symbolic::{Kernel, Kind, Symbol, Symbolic};
use itertools::Itertools;

/// A constant may absorb these numbers, their reciprocals and their negatives.
const ABSORBED: [i64; 6] = [1, 2, 3, 4, 6, 9];

/// The general solution. Where x is at home, a root such as `sqrt(x^2 - y^2)` may have no sign,
/// so that a second try is made further on.
pub(super) fn solve(scalar: &Scalar, meter: &Meter) -> Result<Option<Solution>> {
    let is_root = |own: &Kernel| matches!(own.kind(), Kind::Radicand(_));
    let (found, x) = (near_home(scalar, meter)?, &scalar.problem.variable);
    if found.is_some() || !scalar.equation().kernels().iter().any(|own| is_root(own) && own.has(x))
    {
        return Ok(found);
    }
    attempt(meter, || {
        let variable = Symbol::above(&letter(x).to_string(), scalar.point() + Symbolic::from(1));
        let equations = vec![scalar.equation().substitute(x, &letter(&variable))?];
        let moved = Problem { variable, equations, ..scalar.problem.clone() };
        let Some(found) = near_home(&Scalar::of(&moved)?, meter)? else { return Ok(None) };
        let form = substituted(&found.form, &moved.variable, &letter(x))?;
        Ok(Some(Solution { form, ..found }))
    })
}

fn substituted(form: &Form, symbol: &Symbol, value: &Symbolic) -> Result<Form> {
    let at = |f: &Symbolic| f.substitute(symbol, value);
    Ok(match form {
        Form::Explicit(functions) => Form::Explicit(functions.iter().map(at).try_collect()?),
        Form::Relation(left, right) => Form::Relation(at(left)?, at(right)?),
    })
}

/// The general solution of the first branch of an equation that has one.
fn near_home(scalar: &Scalar, meter: &Meter) -> Result<Option<Solution>> {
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
    let chain = consequences((curve.function.clone(), curve.level.clone()), y, meter)?;
    if let Some((_, right)) = chain.last().filter(|sides| sides.0 == letter(y)) {
        let functions = vec![readable(right)];
        if if_possible(solves(scalar.problem, &functions, meter))? == Some(Truth::Yes) {
            return Ok(Some(Form::Explicit(functions)));
        }
    }
    let Some(relation) = curve.relation()? else { return Ok(None) };
    // An equation that is solved for a function of y reads best.
    let is_solved = |sides: &&(Symbolic, Symbolic)| {
        let Ok(rest) = curve.level.symbols().into_iter().exactly_one() else { return false };
        !sides.0.has(&curve.equation.x) && !sides.0.has(&rest) && sides.1.has(&rest)
    };
    let (left, right) = match chain.get(1).filter(is_solved) {
        Some(sides) if sides.0 != letter(y) => sides.clone(),
        _ => relation,
    };
    Ok(Some(Form::Relation(left, right)))
}

/// The shortest way to write a solution with a multiple of a constant in its place.
fn absorbing(form: Form, name: &str) -> Form {
    let constant = Symbol::Parameter(name.into());
    let sizes = ABSORBED.into_iter().flat_map(|k| [Rat::from(k), Rat::new(1, k)]).dedup();
    let scaled = |c: Rat| substituted(&form, &constant, &letter(&constant).scale(&c)).ok();
    let length = |own: &Form| match own {
        Form::Explicit(functions) => functions[0].to_string().len(),
        Form::Relation(left, right) => left.to_string().len() + right.to_string().len(),
    };
    sizes.flat_map(|c| [c.clone(), -c]).filter_map(scaled).min_by_key(length).unwrap_or(form)
}

/// What a general solution leaves out.
fn notes_on(
    scalar: &Scalar,
    equation: &Equation,
    curve: &Curve,
    meter: &Meter,
) -> Result<Vec<String>> {
    let (name, mut notes) = (scalar.name(0), Vec::new());
    for slope in &curve.other_slopes {
        notes.push(format!("the solutions of {name}' = {slope} solve the equation too"));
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
    let (back, local) = (back.collect_vec(), scalar.in_jets(scalar.equation(), &equation.jets));
    let gap = local.and_then(|own| Ok(own.substitute_all(&back)? - scalar.equation()));
    gap.map_or(true, |gap| gap.zero_test().is_no())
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
