//! The domain of real constants, for numbers that are not rational.

use super::numbers::beyond_pole;
use super::{Pass, each_term};
use crate::evaluator::{Domain, Key, Memo, evaluate, evaluate_all};
use genfun_analytic::Constant;
use genfun_expr::graph::{Big, Discrete, Graph, Id, Index, Node};
use genfun_expr::{Cause, Error, Result, Special};
use genfun_series::{Elementary, Rat};

/// The work that finding the sign of an irrational value is expected to take.
const VALUE_WORK: u64 = 1 << 22;
/// The steps that an irrational term of a sum counts as.
const TERM_STEPS: u64 = 500;
/// The most pairs of terms in a product.
const MAX_PAIRS: usize = 100_000;

pub(super) struct Constants<'p, 'a> {
    pass: &'p mut Pass<'a>,
    memo: Memo<Constant>,
}

impl<'p, 'a> Constants<'p, 'a> {
    /// The value of a node that is not rational, as `irrational` says.
    pub fn value(pass: &'p mut Pass<'a>, id: Id, irrational: Error) -> Result<Constant> {
        pass.meter().record(VALUE_WORK);
        let value = evaluate(&mut Constants { pass, memo: Memo::default() }, id);
        value.map_err(|error| if error.cause == Cause::Unsupported { irrational } else { error })
    }
}

impl<'a> AsMut<Pass<'a>> for Constants<'_, 'a> {
    fn as_mut(&mut self) -> &mut Pass<'a> {
        self.pass
    }
}

impl<'a> Domain<'a> for Constants<'_, 'a> {
    type Value = Constant;

    fn graph(&self) -> &'a Graph {
        self.pass.graph()
    }

    fn memo(&self) -> &Memo<Constant> {
        &self.memo
    }

    fn lacks(&self, operation: &str) -> Error {
        Error::unsupported(format!("{operation} has no exact value"))
    }

    fn key(&self, node: &Node) -> Option<Key> {
        self.pass.bindings.key_if_reused(node)
    }

    fn whole(&mut self, id: Id) -> Option<Result<Constant>> {
        match self.pass.number(id) {
            Err(error) if error.cause == Cause::Irrational => None,
            result => Some(result.map(Constant::from)),
        }
    }

    fn number(&mut self, value: &Rat) -> Result<Constant> {
        Ok(value.clone().into())
    }

    fn add(&mut self, a: &Constant, b: &Constant) -> Result<Constant> {
        Ok(a + b)
    }

    fn mul(&mut self, a: &Constant, b: &Constant) -> Result<Constant> {
        if a.monomials().count() * b.monomials().count() > MAX_PAIRS {
            return Err(Error::fixed_limit(
                "the number of pairs of terms in a product of constants",
                MAX_PAIRS,
            ));
        }
        Ok(a * b)
    }

    fn power(&mut self, base: Id, exponent: Id) -> Result<Constant> {
        let exponent = evaluate(self, exponent)?;
        let is_positive = || exponent.sign().is_some_and(|sign| sign.is_gt());
        let base = evaluate(self, base);
        base.map_err(|error| if is_positive() { error } else { beyond_pole(error) })?
            .power(&exponent)
    }

    fn constant(&mut self, value: Constant) -> Result<Constant> {
        Ok(value)
    }

    fn elementary(&mut self, function: Elementary, x: Constant) -> Result<Constant> {
        x.elementary(function)
    }

    fn polylog(&mut self, word: &[i8], x: Constant) -> Result<Constant> {
        Constant::polylog(word, &x)
    }

    fn discrete(&mut self, function: Discrete, arguments: &[Id]) -> Result<Constant> {
        Constant::discrete(function, &evaluate_all(self, arguments)?)
    }

    fn special(&mut self, function: Special, arguments: &[Id]) -> Result<Constant> {
        Constant::special(function, &evaluate_all(self, arguments)?)
    }

    fn nearest_root(&mut self, index: Index, of: Id, near: &Rat) -> Result<Constant> {
        self.pass.nearest_root(index, of, near)
    }

    fn big(&mut self, big: &Big) -> Result<Constant> {
        let range = self.pass.finite_range(big)?;
        let count = (range.end - range.start).max(0) as u64;
        self.pass.meter().take_steps(count.saturating_mul(TERM_STEPS))?;
        each_term(self, big, range)
    }
}
