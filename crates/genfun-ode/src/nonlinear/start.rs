//! Solves an equation for its highest derivative, and gives its letters their homes.

use super::equation::{Equation, FREE_HOMES};
use super::isolate::branches;
use super::shape::{if_possible, letter};
use crate::problem::{Condition, Problem, derivative_letter, derivative_of};
use genfun_expr::{Error, Result};
use genfun_series::Meter;
use genfun_symbolic::{Symbol, Symbolic};
use itertools::Itertools;
use std::cmp::Ordering;

/// One equation for one unknown.
pub(super) struct Scalar<'a> {
    pub problem: &'a Problem,
    pub order: usize,
}

impl<'a> Scalar<'a> {
    pub fn of(problem: &'a Problem) -> Result<Scalar<'a>> {
        let ([equation], [_]) = (&problem.equations[..], &problem.unknowns[..]) else {
            return Err(Error::unsupported("its system of differential equations is not linear"));
        };
        let orders = equation.symbols().into_iter().filter_map(|own| derivative_of(&own));
        match orders.map(|own| own.1).max() {
            Some(order @ 1..) => Ok(Scalar { problem, order }),
            _ => Err(Error::unsupported("its equation has no derivative of the unknown")),
        }
    }

    pub fn equation(&self) -> &Symbolic {
        &self.problem.equations[0]
    }

    /// How a derivative of the unknown is written.
    pub fn name(&self, order: usize) -> String {
        format!("{}{}", self.problem.unknowns[0], "'".repeat(order))
    }

    /// The point at which the variable is at home.
    pub fn point(&self) -> Symbolic {
        self.problem.variable.home().map(|home| home.point).unwrap_or_default()
    }

    /// How the value of a derivative at that point is written.
    pub fn value_name(&self, order: usize) -> String {
        format!("{}({})", self.name(order), self.point())
    }

    /// The conditions at that point.
    pub fn initial_conditions(&self) -> impl Iterator<Item = &Condition> {
        self.problem.conditions.iter().filter(|own| own.point == self.point())
    }

    /// The value that is given for a derivative there.
    pub fn given(&self, order: usize) -> Option<Symbolic> {
        self.initial_conditions().find(|own| own.order == order).map(|own| own.value.clone())
    }

    /// An expression in the letters of the problem, written in these.
    pub fn in_jets(&self, f: &Symbolic, jets: &[Symbol]) -> Result<Symbolic> {
        let pairs = jets.iter().enumerate().map(|(k, jet)| (derivative_letter(0, k), letter(jet)));
        f.substitute_all(&pairs.collect_vec())
    }

    /// Letters for the lower derivatives.
    fn jets(&self, homes: impl IntoIterator<Item = (Symbolic, Ordering)>) -> Vec<Symbol> {
        let jet = |(order, (point, side))| Symbol::local(&self.name(order), point, side);
        homes.into_iter().enumerate().map(jet).collect()
    }

    /// The equations for the real values of the highest derivative near some homes.
    fn solved(&self, jets: &[Symbol], is_anchored: bool, meter: &Meter) -> Result<Vec<Equation>> {
        let (whole, top) = (self.in_jets(self.equation(), jets)?, derivative_letter(0, self.order));
        let weight = Some(whole.derivative(&top)?).filter(|own| !own.has(&top));
        let weight = weight.unwrap_or_else(|| 1.into());
        let may_hold = |f: &Symbolic| {
            whole.substitute(&top, f).is_ok_and(|own| !own.zero_test().is_no()) && f.is_real()
        };
        let equation = |f| {
            let (x, jets) = (self.problem.variable.clone(), jets.to_vec());
            Equation { x, jets, f, weight: weight.clone(), is_anchored }
        };
        Ok(branches(&whole, &top, meter)?.into_iter().filter(may_hold).map(equation).collect())
    }

    /// The branches of the equation near initial values, whose letters may have either side.
    pub fn anchored(&self, values: &[Symbolic], meter: &Meter) -> Result<Vec<Equation>> {
        let jets = self.jets(values.iter().map(|own| (own.clone(), Ordering::Equal)));
        Ok(if_possible(self.solved(&jets, true, meter))?.unwrap_or_default())
    }

    /// The same equation in letters that stay on the side to which the solution moves.
    pub fn with_sides(&self, equation: &Equation) -> Result<Equation> {
        let home = |jet| Ok::<_, Error>((letter(jet).at_home()?, equation.side_of(&letter(jet))));
        let jets = self.jets(equation.jets.iter().map(home).collect::<Result<Vec<_>>>()?);
        let point = equation.jets.iter().cloned().zip(jets.iter().map(letter)).collect_vec();
        let [f, weight] = [&equation.f, &equation.weight].map(|own| own.substitute_all(&point));
        Ok(Equation { jets, f: f?, weight: weight?, ..equation.clone() })
    }

    /// The branches of the equation near the first homes at which it has a real one.
    pub fn free(&self, meter: &Meter) -> Result<Vec<Equation>> {
        for home in FREE_HOMES {
            let jets = self.jets(vec![(home.into(), Ordering::Greater); self.order]);
            let found = if_possible(self.solved(&jets, false, meter))?;
            if let Some(all) = found.filter(|all| !all.is_empty()) {
                return Ok(all);
            }
        }
        Ok(Vec::new())
    }
}
