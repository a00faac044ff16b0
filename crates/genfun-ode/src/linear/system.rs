//! Brings linear equations into triangular form, by Euclid's algorithm on their operators.

use super::operator::Operator;
use crate::problem::{Problem, derivative_letter, derivative_of};
use genfun_calculus::{open_letters, total_derivative_in};
use genfun_expr::{Error, Result};
use genfun_series::Meter;
use genfun_symbolic::{Symbol, Symbolic};
use itertools::Itertools;

/// The most orders of elimination that are compared.
const MAX_TRIED: usize = 6;

/// `operator(unknown) = right`, where the right side has the unknowns of earlier steps.
pub(super) struct Step {
    pub unknown: usize,
    pub operator: Operator,
    pub right: Symbolic,
}

/// Whether an expression is of the first degree in the unknowns and their derivatives.
pub(crate) fn is_linear(equation: &Symbolic) -> bool {
    let is_plain =
        |letter| equation.as_linear(letter).is_some_and(|own| open_letters(&own.0).is_empty());
    open_letters(equation).iter().all(is_plain)
}

fn coefficient(row: &Symbolic, unknown: usize, order: usize) -> Result<Symbolic> {
    row.derivative(&derivative_letter(unknown, order))
}

fn order_in(row: &Symbolic, unknown: usize) -> Option<usize> {
    let orders = open_letters(row).into_iter().filter_map(|letter| derivative_of(&letter));
    orders.filter(|own| own.0 == unknown).map(|own| own.1).max()
}

/// The same without the letters whose coefficients are 0 by an identity.
fn trimmed(mut row: Symbolic) -> Result<Symbolic> {
    for letter in open_letters(&row) {
        if row.derivative(&letter)?.zero_test().is_yes() {
            row = row.substitute(&letter, &0.into())?;
        }
    }
    Ok(row)
}

/// A row without its highest derivative of an unknown, by a derivative of a row of no higher order.
fn lowered(row: &Symbolic, by: &Symbolic, unknown: usize, x: &Symbol) -> Result<Symbolic> {
    let [high, low] = [row, by].map(|own| order_in(own, unknown).expect("both have the unknown"));
    let by = by.over(&coefficient(by, unknown, low)?)?;
    let by = (low..high).try_fold(by, |by, _| total_derivative_in(&by, x))?;
    trimmed(row - by * coefficient(row, unknown, high)?)
}

/// Takes the one row that is left with an unknown out of the rows.
fn eliminate(rows: &mut Vec<Symbolic>, unknown: usize, x: &Symbol, meter: &Meter) -> Result<Step> {
    loop {
        let rank =
            |(place, row): (usize, &Symbolic)| Some((order_in(row, unknown)?, row.bits(), place));
        match rows.iter().enumerate().filter_map(rank).sorted().collect_vec()[..] {
            [] => return Err(Error::undefined("the equations are not independent")),
            [(order, _, place)] => return step(&rows.remove(place), unknown, order, x),
            [(_, _, low), (_, _, high), ..] => {
                meter.spend(rows[high].product_work(&rows[low]))?;
                rows[high] = lowered(&rows[high], &rows[low], unknown, x)?;
            }
        }
    }
}

fn step(row: &Symbolic, unknown: usize, order: usize, x: &Symbol) -> Result<Step> {
    let coeffs: Vec<Symbolic> = (0..=order).map(|k| coefficient(row, unknown, k)).try_collect()?;
    let without = (0..=order).map(|k| (derivative_letter(unknown, k), 0.into())).collect_vec();
    let right = -row.substitute_all(&without)?.over(&coeffs[order])?;
    Ok(Step { unknown, operator: Operator::new(x, &coeffs)?.simplified()?, right })
}

/// Scalar equations with the solutions of a problem, in the order in which they can be solved.
pub(super) fn triangular(problem: &Problem, meter: &Meter) -> Result<Vec<Step>> {
    let rows: Vec<Symbolic> = problem.equations.iter().cloned().map(trimmed).try_collect()?;
    let in_order = |unknowns: Vec<usize>| {
        let mut rows = rows.clone();
        let step = |unknown| eliminate(&mut rows, unknown, &problem.variable, meter);
        let mut steps: Vec<Step> = unknowns.into_iter().map(step).try_collect()?;
        steps.reverse();
        Ok::<_, Error>(steps)
    };
    let count = problem.unknowns.len();
    let all: Vec<_> =
        (0..count).rev().permutations(count).take(MAX_TRIED).map(in_order).try_collect()?;
    let highest = |steps: &Vec<Step>| steps.iter().map(|step| step.operator.order()).max();
    Ok(all.into_iter().min_by_key(highest).expect("there is an order"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::problem;

    fn orders(text: &str) -> Result<Vec<usize>> {
        let steps = triangular(&problem(text), &Meter::default())?;
        Ok(steps.iter().map(|step| step.operator.order()).collect())
    }

    #[test]
    fn the_orders_add_up_to_the_degree_of_the_determinant() {
        assert_eq!(orders("u' = v; v' = -u").unwrap(), [2, 0]);
        assert_eq!(orders("u' = u; v' = v").unwrap(), [1, 1]);
        assert_eq!(orders("u' = x*u + v; v' = v/x").unwrap(), [1, 1]);
        assert_eq!(orders("u' + v' + u = 0; u'' + v'' + v = 0").unwrap().iter().sum::<usize>(), 2);
        assert!(orders("u' + v' = 1; u'' + v'' = 0").is_err());
    }
}
