//! Finds the members of a family that obey the conditions.

use super::family::{Family, Functions};
use super::operator::varying_part;
use super::wronskian::determinant;
use crate::check::{derivatives, start_at};
use crate::problem::{Condition, Problem};
use genfun_calculus::{jet, match_coefficients, z};
use genfun_expr::{Error, Result};
use genfun_series::Meter;
use genfun_symbolic::{Kernel, Kind, Symbol, Symbolic};
use itertools::Itertools;

/// How far the logarithm of a ratio that should be 1 may be from 0, as an estimate has it.
const TOLERANCE: f64 = 1e-6;

/// The weights of the directions, which may have free constants.
#[derive(Default)]
pub(super) struct Fit {
    pub weights: Vec<Symbolic>,
    pub constants: Vec<String>,
    pub notes: Vec<String>,
    /// Whether they rest on a Wronskian from the literature, which no zero test confirms.
    pub is_by_wronskian: bool,
}

fn derivative_in(condition: &Condition, functions: &Functions, x: &Symbol) -> Result<Symbolic> {
    Ok(derivatives(&functions[condition.unknown], x, condition.order)?.swap_remove(condition.order))
}

/// Cramer's rule, where all conditions are the first derivatives at one regular point.
fn by_wronskian(problem: &Problem, family: &Family, meter: &Meter) -> Result<Option<Fit>> {
    let (x, size) = (&problem.variable, family.directions.len());
    let conditions = problem.conditions.iter().sorted_by_key(|own| own.order).collect_vec();
    let is_initial = conditions.iter().map(|own| own.order).eq(0..size)
        && conditions.iter().map(|own| &own.point).all_equal();
    let (Some(wronskian), Some(first), true) = (&family.wronskian, conditions.first(), is_initial)
    else {
        return Ok(None);
    };
    let column = |functions: &Functions| -> Result<Vec<Symbolic>> {
        let value =
            |own: &&Condition| derivative_in(own, functions, x)?.substitute(x, &first.point);
        conditions.iter().map(value).collect()
    };
    let columns: Vec<_> = family.directions.iter().map(column).try_collect()?;
    let wanted = conditions
        .iter()
        .zip(column(&family.particular)?)
        .map(|(own, start)| &own.value - start)
        .collect_vec();
    let unit = wronskian.substitute(x, &first.point)?.recip()?;
    if is_far_from_one(&(determinant(&columns, meter)? * &unit)) {
        return Ok(None);
    }
    let weight = |place: usize| {
        let mut columns = columns.clone();
        columns[place] = wanted.clone();
        Ok(determinant(&columns, meter)? * &unit)
    };
    let weights = (0..size).map(weight).collect::<Result<_>>()?;
    Ok(Some(Fit { weights, is_by_wronskian: true, ..Fit::default() }))
}

fn is_far_from_one(ratio: &Symbolic) -> bool {
    if !ratio.is_real() {
        return (ratio - Symbolic::from(1)).enclosure().is_some_and(|gap| gap.is_nonzero());
    }
    let estimate = ratio.to_constant().ok().and_then(|value| value.estimate());
    estimate.is_some_and(|(sign, log)| sign <= 0.0 || log.abs() > TOLERANCE)
}

/// Whether a function has a power of what vanishes at a point, with a parameter in the exponent.
fn has_open_exponent(f: &Symbolic, x: &Symbol, point: &Symbolic) -> bool {
    f.kernels().iter().any(|kernel| match kernel.kind() {
        Kind::Power(base, exponent) if !exponent.is_constant() => {
            base.substitute(x, point).is_ok_and(|value| value.is_zero())
        }
        _ => false,
    })
}

/// What the conditions see of some functions: for each its own letter, times the value and the
/// terms that grow without bound.
fn image(problem: &Problem, functions: &Functions, meter: &Meter) -> Result<Symbolic> {
    let x = &problem.variable;
    let seen = |(condition, place): (&Condition, u32)| {
        let f = derivative_in(condition, functions, x)?;
        Ok(jet(place) * start_at(&f, x, &condition.point, meter)?)
    };
    problem.conditions.iter().zip(0..).map(seen).sum()
}

/// Gauss's elimination, for conditions of any kind.
fn by_elimination(problem: &Problem, family: &Family, meter: &Meter) -> Result<Fit> {
    let (x, mut fit) = (&problem.variable, Fit::default());
    let mut images = Vec::new();
    for (place, direction) in family.directions.iter().enumerate() {
        let is_open = |own: &&Condition| has_open_exponent(&direction[own.unknown], x, &own.point);
        images.push(match problem.conditions.iter().find(is_open) {
            // A term that nothing else has gives this direction the weight 0.
            Some(condition) => {
                fit.notes.push(format!(
                    "the solution is taken to be smooth at {}; others exist for some values of the parameters",
                    condition.point
                ));
                jet(problem.conditions.len() as u32) * z().pow(&place.into())?
            }
            None => image(problem, direction, meter)?,
        });
    }
    let given: Symbolic =
        problem.conditions.iter().zip(0..).map(|(own, place)| jet(place) * &own.value).sum();
    let wanted = given - image(problem, &family.particular, meter)?;
    let letters = (0..images.len() as u32).map(jet).collect_vec();
    let varies = |kernel: &Kernel| {
        kernel.symbols().iter().any(|own| matches!(own, Symbol::Unknown(_) | Symbol::Variable))
    };
    let found = match_coefficients(&letters, &images, &wanted, &varies, meter)?;
    let Some(mut sum) = found.particular else {
        let open =
            Error::unsupported("whether a solution obeys the conditions depends on an exponent");
        return Err(if fit.notes.is_empty() { no_solution(problem) } else { open });
    };
    fit.notes.extend(
        has_eigenvalues(problem, &images).then(|| {
            "for special values of the parameters there are more solutions, or none".into()
        }),
    );
    for (free, name) in found.homogeneous.into_iter().zip(problem.constant_names()) {
        let scale = tidy_scale(family, &free, x).unwrap_or_else(|_| 1.into());
        sum += &free * scale * Symbolic::parameter(&name);
        fit.constants.push(name);
    }
    let weight = |place: u32| sum.derivative(&Symbol::Unknown(place))?.trig_simplified();
    fit.weights = (0..images.len() as u32).map(weight).try_collect()?;
    Ok(fit)
}

/// The factor that takes the needless constants out of a combination of letters for the directions.
fn tidy_scale(family: &Family, combination: &Symbolic, x: &Symbol) -> Result<Symbolic> {
    let weight = |place| combination.derivative(&Symbol::Unknown(place));
    let weights: Vec<_> = (0..family.directions.len() as u32).map(weight).try_collect()?;
    let gaps = family.member(&weights).into_iter().zip(&family.particular).map(|(a, b)| a - b);
    let unit = |f: Symbolic| f.over(&varying_part(&f, x)?);
    let units: Vec<_> = gaps.filter(|f| !f.is_zero()).map(unit).try_collect()?;
    let Some(first) = units.first() else { return Ok(1.into()) };
    let ratios: Vec<_> = units.iter().map(|own| own.over(first)).try_collect()?;
    Symbolic::cleared(&ratios)[0].over(first)
}

/// Whether values at several points see a wave whose length has a parameter.
fn has_eigenvalues(problem: &Problem, images: &[Symbolic]) -> bool {
    let mut waves = images.iter().flat_map(Symbolic::kernels).filter_map(|own| own.as_wave());
    !problem.conditions.iter().map(|own| &own.point).all_equal()
        && waves.any(|wave| !wave.1.is_constant())
}

fn no_solution(problem: &Problem) -> Error {
    let given = problem.conditions.iter().flat_map(|own| [&own.point, &own.value]);
    let symbols = problem.equations.iter().chain(given).flat_map(Symbolic::symbols).collect_vec();
    let is_generic = symbols.iter().any(|symbol| matches!(symbol, Symbol::Parameter(_)));
    let proviso = if is_generic { ", for generic values of the parameters" } else { "" };
    Error::undefined(format!("no solution of the equation obeys all the conditions{proviso}"))
        .help("leave out a condition to see the solutions that obey the others")
}

/// The weights under which a member obeys the conditions.
pub(super) fn fit(problem: &Problem, family: &Family, meter: &Meter) -> Result<Fit> {
    match crate::search::attempt(meter, || by_wronskian(problem, family, meter))? {
        Some(found) => Ok(found),
        None => by_elimination(problem, family, meter),
    }
}

#[cfg(test)]
mod tests {
    use crate::linear::testing::assert_solution;
    use crate::testing::problem;
    use genfun_expr::Cause;
    use genfun_series::Meter;

    #[test]
    fn conditions_stand_anywhere_and_may_leave_constants() {
        assert_solution("y' = y; y(1/2) = 1", "exp(x - 1/2)");
        assert_solution("y'' + y = 0; y(0) = 1; y(pi/2) = 2", "cos(x) + 2*sin(x)");
        assert_solution("y'' + y = 0; y(0) = 0; y(pi) = 0", "C1*sin(x)");
        assert_solution("y'' = 2; y'(1) = 0", "C1 - 2*x + x^2");
    }

    #[test]
    fn a_value_at_a_singular_point_rules_out_what_is_unbounded() {
        assert_solution("x*y'' + 2*y' + x*y = 0; y(0) = 1", "sin(x)/x");
        assert_solution("x*y'' + y' = 4*x; y(0) = 3", "3 + x^2");
    }

    #[test]
    fn conditions_without_a_solution_are_refused() {
        for text in
            ["y'' + y = 0; y(0) = 0; y(pi) = 1", "x*y' = y; y(0) = 1", "y' = 1; y(0) = 0; y(1) = 2"]
        {
            let error = crate::solve(&problem(text), &Meter::default()).unwrap_err();
            assert_eq!(error.cause, Cause::IllPosed, "{text}");
        }
    }
}
