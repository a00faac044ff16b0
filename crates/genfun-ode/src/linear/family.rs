//! The general solution of a linear problem.

use super::operator::Basis;
use super::particular::particular;
use super::system::{Step, triangular};
use super::{basis, wronskian};
use crate::check::residual;
use crate::problem::Problem;
use genfun_expr::{Error, Result};
use genfun_series::{Meter, Truth};
use genfun_symbolic::{Kernel, Kind, Symbol, Symbolic};
use itertools::Itertools;

/// A function for each unknown.
pub(super) type Functions = Vec<Symbolic>;

/// One solution plus any combination of others.
pub(super) struct Family {
    pub particular: Functions,
    pub directions: Vec<Functions>,
    /// For one equation, the Wronskian of the directions if their method gives it.
    pub wronskian: Option<Symbolic>,
    /// What is divided by in the scalar equations.
    pub coefficients: Vec<Symbolic>,
    pub methods: Vec<&'static str>,
}

/// What the unknowns add to an expression that is linear in them.
fn linear_part(f: &Symbolic, problem: &Problem, functions: &Functions) -> Result<Symbolic> {
    let zeros = vec![Symbolic::default(); functions.len()];
    residual(&(f - residual(f, &problem.variable, &zeros)?), &problem.variable, functions)
}

/// Fails unless a basis is shown to be one.
fn check_independent(basis: &Basis, step: &Step, meter: &Meter) -> Result<()> {
    let (operator, x) = (&step.operator, &step.operator.x);
    let is_shown = basis.functions.len() == operator.order()
        && match &basis.wronskian {
            _ if operator.order() == 0 => true,
            Some(known) => {
                let abel = known.derivative(x)? + known * &operator.coeffs[operator.order() - 1];
                abel.zero_test().is_yes() && !known.is_zero()
            }
            None => wronskian::is_independent(&basis.functions, x, meter)?,
        };
    if is_shown {
        Ok(())
    } else {
        Err(Error::unsupported("the solutions that were found are not shown to be independent"))
    }
}

impl Family {
    /// Solves the scalar equations one after another.
    pub fn of(problem: &Problem, meter: &Meter) -> Result<Family> {
        let count = problem.unknowns.len();
        let mut family = Family {
            particular: vec![0.into(); count],
            directions: Vec::new(),
            wronskian: None,
            coefficients: Vec::new(),
            methods: if count > 1 { vec!["elimination"] } else { Vec::new() },
        };
        for step in triangular(problem, meter)? {
            family.extend(problem, &step, meter)?;
        }
        Ok(family)
    }

    fn extend(&mut self, problem: &Problem, step: &Step, meter: &Meter) -> Result<()> {
        let basis = basis(&step.operator, meter)?;
        check_independent(&basis, step, meter)?;
        self.methods.extend(&basis.methods);
        let mut solve = |right: Symbolic| {
            let found = particular(&step.operator, &basis, &right.trig_simplified()?, meter)?;
            self.methods.extend(found.methods);
            Ok::<_, Error>(found.function)
        };
        self.particular[step.unknown] =
            solve(residual(&step.right, &problem.variable, &self.particular)?)?;
        for direction in &mut self.directions {
            direction[step.unknown] = solve(linear_part(&step.right, problem, direction)?)?;
        }
        for y in basis.functions {
            let mut direction = vec![Symbolic::default(); self.particular.len()];
            direction[step.unknown] = y;
            self.directions.push(direction);
        }
        self.wronskian = basis.wronskian.filter(|_| self.particular.len() == 1);
        self.coefficients.extend(step.operator.coeffs.iter().chain([&step.right]).cloned());
        Ok(())
    }

    /// What the particular solution leaves of an equation. Variation of parameters leaves the right
    /// side times the Wronskian of special functions, which is taken to be its known form.
    fn particular_gap(&self, equation: &Symbolic, x: &Symbol, meter: &Meter) -> Result<Symbolic> {
        let gap = residual(equation, x, &self.particular)?;
        let is_special = |own: &Kernel| own.has(x) && matches!(own.kind(), Kind::Special(..));
        let Some(known) = self.wronskian.as_ref().filter(|_| gap.kernels().iter().any(is_special))
        else {
            return Ok(gap);
        };
        let functions = self.directions.iter().map(|own| own[0].clone()).collect_vec();
        let whole = wronskian::determinant(&wronskian::columns(&functions, x)?, meter)?;
        let rest = &gap * known + residual(equation, x, &[0.into()])? * (whole - known);
        Ok(if rest.zero_test().is_yes() { 0.into() } else { gap })
    }

    /// Whether every member obeys the equations.
    pub fn obeys(&self, problem: &Problem, meter: &Meter) -> Result<Truth> {
        let mut gaps = Vec::new();
        for equation in &problem.equations {
            gaps.push(self.particular_gap(equation, &problem.variable, meter)?);
            for direction in &self.directions {
                gaps.push(linear_part(equation, problem, direction)?);
            }
        }
        Ok(Truth::all(gaps.iter().map(Symbolic::zero_test)))
    }

    /// The member with these weights of the directions.
    pub fn member(&self, weights: &[Symbolic]) -> Functions {
        let function = |(unknown, start): (usize, &Symbolic)| {
            let own = self.directions.iter().map(|direction| &direction[unknown]);
            start + Symbolic::sum_of_products(weights.iter().zip(own))
        };
        self.particular.iter().enumerate().map(function).collect_vec()
    }
}
