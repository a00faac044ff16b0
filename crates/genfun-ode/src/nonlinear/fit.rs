//! Conditions that need not single out a solution: boundary values, and values at a singular
//! point. They are put into the general solution.

use super::curve::Curve;
use super::initial::ambiguity;
use super::isolate::branches;
use super::level::descend;
use super::shape::{if_possible, vanishes};
use super::start::Scalar;
use crate::check::{between_points, derivatives, solves, value_at};
use crate::problem::Condition;
use crate::solution::{Form, Solution};
use genfun_expr::Result;
use genfun_series::{Meter, Truth};
use genfun_symbolic::{Symbol, Symbolic};
use itertools::Itertools;

/// The members of a family that may meet a condition.
fn narrowed(
    family: &Symbolic,
    condition: &Condition,
    (x, constants): (&Symbol, &[Symbol]),
    meter: &Meter,
) -> Result<Vec<Symbolic>> {
    let all = derivatives(family, x, condition.order)?;
    let gap = value_at(&all[condition.order], x, &condition.point, meter)? - &condition.value;
    if vanishes(&gap) {
        return Ok(vec![family.clone()]);
    }
    for constant in constants.iter().rev().filter(|own| gap.has(own)) {
        let values = branches(&gap, constant, meter)?;
        if !values.is_empty() {
            return Ok(values
                .iter()
                .filter_map(|own| family.substitute(constant, own).ok())
                .collect());
        }
    }
    Ok(Vec::new())
}

/// The different solutions of a problem that are found in some families.
fn members(
    scalar: &Scalar,
    mut families: Vec<Symbolic>,
    constants: &[Symbol],
    meter: &Meter,
) -> Result<Vec<Symbolic>> {
    let (problem, mut found) = (scalar.problem, Vec::<Symbolic>::new());
    for condition in &problem.conditions {
        let narrow =
            |own| if_possible(narrowed(own, condition, (&problem.variable, constants), meter));
        let narrower: Vec<_> = families.iter().map(narrow).try_collect()?;
        families = narrower.into_iter().flatten().flatten().collect();
    }
    for own in families {
        let is_covered = |family: &Symbolic| {
            let at_zero = |constant| family.substitute(constant, &0.into());
            constants
                .iter()
                .flat_map(at_zero)
                .chain([family.clone()])
                .any(|f| vanishes(&(f - &own)))
        };
        let verdict = if_possible(solves(problem, std::slice::from_ref(&own), meter))?;
        if verdict == Some(Truth::Yes) && !found.iter().any(is_covered) {
            found.push(own);
        }
    }
    Ok(found)
}

/// The one solution that is found, with a note that there may be others.
pub(super) fn solve(scalar: &Scalar, meter: &Meter) -> Result<Option<Solution>> {
    let mut constants = scalar.problem.constant_names().take(scalar.order).collect_vec();
    let letters = constants.iter().map(|name| Symbol::Parameter(name[..].into())).collect_vec();
    let (mut families, mut methods) = (Vec::new(), vec!["equilibrium"]);
    for equation in scalar.free(meter)? {
        let finish = |curve: Curve| {
            let all = curve.branches(meter)?;
            Ok((!all.is_empty()).then_some((all, curve.methods)))
        };
        if let Some(found) = descend(&equation, &constants, meter, &finish)? {
            families.extend(found.0);
            methods = found.1;
        }
    }
    if families.is_empty() {
        return Ok(None);
    }
    families.push(Symbolic::symbol(&letters[0]));
    let found = members(scalar, families, &letters, meter)?;
    if found.len() > 1 {
        return Err(ambiguity(&scalar.name(0), &found));
    }
    let Some(function) = found.first() else { return Ok(None) };
    constants.retain(|name| function.has(&Symbol::Parameter(name[..].into())));
    let mut notes = vec!["other solutions may meet these conditions too".into()];
    notes.extend(between_points(scalar.problem, found.iter())?);
    Ok(Some(Solution { form: Form::Explicit(found), constants, methods, notes }))
}
