//! Closed forms, and the solutions of differential equations.

use super::Solver;
use crate::{Equations, Expression, Solution};
use genfun_expr::{Expr, Result, Statement};
use genfun_solver::{self as verbs, Answer};
use itertools::Itertools;

impl Solver<'_> {
    pub fn closed_form(&mut self) -> Result<Expression> {
        let target = self.target()?;
        let expr = match verbs::closed_form(&self.workspace, target) {
            // A solution need not reach 0, where the closed form of a series holds.
            Err(error) if !error.is_interruption() => {
                match verbs::solve(&self.workspace, target)?.answer {
                    Answer::Expression(expr) => expr,
                    Answer::Relation(..) => return Err(error),
                }
            }
            found => found?,
        };
        Ok(self.expression(&expr))
    }

    /// A relation, with the conditions on its divisors that do not have the unknown.
    fn relation(&self, left: Expr, right: Expr) -> Equations {
        let mut assumptions = self.assumptions([&left, &right]);
        assumptions.retain(|own| {
            let mut words = own.0.split(|c: char| !c.is_alphanumeric() && c != '_');
            words.all(|word| self.program.unknowns.iter().all(|own| own.name != word))
        });
        Equations::single(Statement::equation(left, right)).assuming(assumptions)
    }

    pub fn solution(&mut self) -> Result<Solution> {
        let found = verbs::solve(&self.workspace, self.target()?)?;
        let (expression, relation) = match found.answer {
            Answer::Expression(expr) => (Some(self.expression(&expr)), None),
            Answer::Relation(left, right) => (None, Some(self.relation(left, right))),
        };
        let system = found.system.iter();
        let definitions =
            system.clone().map(|(name, expr)| Statement::equation(Expr::name(name), expr.clone()));
        Ok(Solution {
            expression,
            relation,
            equations: found.is_system_asked.then(|| self.equations(&definitions.collect_vec())),
            solutions: system.map(|(name, expr)| (name.clone(), self.expression(expr))).collect(),
            constants: found.constants,
            method: found.method,
        })
    }
}
