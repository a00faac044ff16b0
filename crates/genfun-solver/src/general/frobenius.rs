//! Frobenius' solutions of a linear differential equation at a regular singular point.

use super::General;
use genfun_algebra::Polynomial;
use genfun_calculus::Ode;
use genfun_expr::{Cause, Error, Result};
use genfun_series::Rat;
use genfun_symbolic::with_enough_terms;
use genfun_symbolic::{Puiseux, Symbol, Symbolic, Window, solve_euler};
use itertools::Itertools;
use std::collections::BTreeMap;

/// The equation with its coefficients expanded.
struct Local<'a> {
    coeffs: Vec<Puiseux>,
    shift: &'a Rat,
    q: &'a Polynomial<Symbolic>,
    window: Window<'a>,
}

impl Local<'_> {
    fn apply(&self, y: &Puiseux) -> Result<Puiseux> {
        let (mut sum, mut derivative) = (Puiseux::default(), y.clone());
        for p in &self.coeffs {
            sum = sum.add(&p.mul(&derivative, self.window)?);
            derivative = derivative.derivative()?;
        }
        Ok(sum)
    }

    /// The solution with this start, in which each free coefficient after the start is 0. Every
    /// step removes the lowest term of the residual.
    fn completed(&self, start: Puiseux, right: &Puiseux) -> Result<Puiseux> {
        let mut residual = right.sub(&self.apply(&start)?).shift(&-self.shift).trimmed()?;
        let Some(first) = start.order().or(residual.order()) else { return Ok(start) };
        let (end, mut y) = (self.window.end(first), start.clone());
        while let Some((power, c)) = residual.terms().first().filter(|term| term.0 < end) {
            let term = Puiseux::monomial(solve_euler(self.q, power, c)?, power.clone());
            let next = residual.sub(&self.apply(&term)?.shift(&-self.shift)).trimmed()?;
            if next.order() == Some(power) {
                return Err(Error::undecided("a term of the solution is not shown to fit"));
            }
            (y, residual) = (y.add(&term), next);
        }
        Ok(residual.order().map_or(y.clone(), |order| y.truncate(order)))
    }
}

/// The first term `z^exponent log(z)^logs` of a solution.
struct Start {
    exponent: Symbolic,
    logs: usize,
}

impl Start {
    fn term(&self) -> Result<Puiseux> {
        let ((power, rest), z) =
            (self.exponent.split_rational(), Symbolic::symbol(&Symbol::Variable));
        Ok(Puiseux::monomial(z.power(&rest)? * z.log()?.pow(&self.logs.into())?, power))
    }
}

/// The weight of each solution. With no values given, they are the constants C1, C2, ...; else a
/// solution that is not asked for is left out, unless it and all that are asked for are power series.
fn weights(
    general: General,
    name: &str,
    starts: &[Start],
    given: &BTreeMap<Rat, Symbolic>,
) -> Result<Vec<Symbolic>> {
    if given.is_empty() {
        let taken = &general.context().program.parameters;
        let names = (1..).map(|k| format!("C{k}")).filter(|name| !taken.contains(name));
        let names = names.take(starts.len()).collect_vec();
        let list = names.join(", ");
        general
            .context()
            .note(format!("no initial value is given, so the solution has free constants: {list}"));
        return Ok(names.iter().map(|name| Symbolic::parameter(name)).collect());
    }
    let is_natural = |power: &Rat| power.is_integer() && !power.is_negative();
    let is_power_series = given.keys().all(is_natural);
    let weight = |start: &Start| match start.exponent.as_rational().filter(|_| start.logs == 0) {
        Some(power) if let Some(value) = given.get(&power) => Ok(value.clone()),
        Some(power) if is_natural(&power) && is_power_series => {
            let message = format!("an initial value is missing: coeff({name}, {power}) is free");
            Err(Error::new(Cause::MissingValue, message).help("add it"))
        }
        Some(power) => {
            general
                .context()
                .note(format!("coeff({name}, {power}) is not given, and is taken as 0"));
            Ok(0.into())
        }
        None => Ok(0.into()),
    };
    starts.iter().map(weight).collect()
}

/// The solution with the given coefficients, if the equation is linear and has a regular singular
/// point with real exponents at 0.
pub(super) fn solve(
    general: General,
    name: &str,
    equation: &Symbolic,
    given: &BTreeMap<Rat, Symbolic>,
    width: usize,
) -> Result<Option<Puiseux>> {
    let (Some(linear), letter) = (Ode::of(equation), Symbol::Unknown(0)) else {
        return Ok(None);
    };
    let ((shift, indicial), order) = (linear.indicial(general.meter())?, linear.coeffs.len() - 1);
    let mut starts = Vec::new();
    for (exponent, count) in
        indicial.roots(&letter)?.found.into_iter().filter(|root| root.0.is_real())
    {
        starts.extend((0..count).map(|logs| Start { exponent: exponent.clone(), logs }));
    }
    starts.sort_by_key(|start| (start.logs, std::cmp::Reverse(start.exponent.split_rational().0)));
    let is_plain =
        |start: &Start| start.logs == 0 && (0..order as i64).any(|k| start.exponent.is_number(k));
    let is_ordinary = starts.iter().all(is_plain) && given.is_empty();
    let Some(q) = indicial.as_polynomial(&letter).filter(|_| starts.len() == order && !is_ordinary)
    else {
        return Ok(None);
    };
    let weights = weights(general, name, &starts, given)?;
    let solution = |width: usize| {
        let window = general.window(width);
        let coeffs = linear.coeffs.iter().map(|p| p.series(window)).try_collect()?;
        let local = Local { coeffs, shift: &shift, q: &q, window };
        let mut y = local.completed(Puiseux::default(), &linear.right.series(window)?)?;
        for (start, weight) in starts.iter().zip(&weights).filter(|(_, weight)| !weight.is_zero()) {
            y = y.add(&local.completed(start.term()?, &Puiseux::default())?.scale(weight));
        }
        Ok(y)
    };
    let last = given.keys().cloned().chain([(width - 1).into()]).max().unwrap_or_default();
    let y = with_enough_terms(general.meter(), &last, false, solution)?;
    let log = Symbolic::symbol(&Symbol::Variable).log()?;
    for (power, value) in given {
        // A logarithm beside a given coefficient is no contradiction, but one in a value at 0 is.
        let is_log = |kernel: &_| log.kernels().contains(kernel) && !power.is_zero();
        let plain = y.coeff(power).collect(is_log).into_iter().find(|part| part.0.is_empty());
        let has_pole =
            power.is_zero() && given.keys().next() == Some(power) && y.centred()?.is_none();
        if has_pole || !(plain.unwrap_or_default().1 - value).zero_test().is_yes() {
            let message = format!("no solution has the given value of coeff({name}, {power})");
            let help = "give the coefficient with which each solution starts, and check the others";
            return Err(Error::undefined(message).help(help));
        }
    }
    Ok(Some(y))
}
