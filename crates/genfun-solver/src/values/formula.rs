//! The domain of expressions in the variable of a `RootOf`.

use super::{Pass, each_term};
use crate::evaluator::{Domain, Key, Memo, evaluate};
use genfun_analytic::{Constant, Formula};
use genfun_expr::graph::{Big, Discrete, Graph, Id, Index, Node};
use genfun_expr::{Error, Result, Special};
use genfun_series::{Elementary, Rat};

/// The steps that the search for a root counts as.
const SEARCH_STEPS: u64 = 50_000;

struct Formulas<'p, 'a> {
    pass: &'p mut Pass<'a>,
    variable: Index,
    memo: Memo<Formula>,
}

impl Pass<'_> {
    /// The root of an expression in an index that is nearest to a number.
    pub fn nearest_root(&mut self, index: Index, of: Id, near: &Rat) -> Result<Constant> {
        let formula =
            evaluate(&mut Formulas { pass: self, variable: index, memo: Memo::default() }, of)?;
        let key = (formula, near.clone());
        if let Some(root) = self.values.cache.roots.borrow().get(&key) {
            return Ok(root.clone());
        }
        self.meter().take_steps(SEARCH_STEPS)?;
        let root = Constant::nearest_root(&key.0, near)?;
        self.values.cache.roots.borrow_mut().insert(key, root.clone());
        Ok(root)
    }
}

impl<'a> AsMut<Pass<'a>> for Formulas<'_, 'a> {
    fn as_mut(&mut self) -> &mut Pass<'a> {
        self.pass
    }
}

impl<'a> Domain<'a> for Formulas<'_, 'a> {
    type Value = Formula;

    fn graph(&self) -> &'a Graph {
        self.pass.graph()
    }

    fn memo(&self) -> &Memo<Formula> {
        &self.memo
    }

    fn lacks(&self, operation: &str) -> Error {
        Error::unsupported(format!("RootOf cannot take {operation} of its variable"))
    }

    fn key(&self, node: &Node) -> Option<Key> {
        // The variable has no binding, and so it has no part in a key.
        (node.indices == [self.variable]).then(Key::new)
    }

    fn whole(&mut self, id: Id) -> Option<Result<Formula>> {
        let is_constant = !self.graph()[id].indices.contains(&self.variable);
        is_constant.then(|| self.pass.constant(id).map(Formula::constant))
    }

    fn number(&mut self, value: &Rat) -> Result<Formula> {
        Ok(Formula::constant(value.clone().into()))
    }

    fn index(&mut self, _: Index) -> Result<Formula> {
        Ok(Formula::variable())
    }

    fn add(&mut self, a: &Formula, b: &Formula) -> Result<Formula> {
        a.plus(b)
    }

    fn mul(&mut self, a: &Formula, b: &Formula) -> Result<Formula> {
        a.times(b)
    }

    fn power(&mut self, base: Id, exponent: Id) -> Result<Formula> {
        evaluate(self, base)?.power(&evaluate(self, exponent)?)
    }

    fn elementary(&mut self, function: Elementary, x: Formula) -> Result<Formula> {
        x.elementary(function)
    }

    fn polylog(&mut self, word: &[i8], x: Formula) -> Result<Formula> {
        x.polylog(word)
    }

    fn discrete(&mut self, function: Discrete, arguments: &[Id]) -> Result<Formula> {
        let x = evaluate(self, arguments[0])?;
        match function {
            Discrete::Gamma => x.special(Special::Gamma, Vec::new()),
            Discrete::Factorial => {
                x.plus(&self.number(&Rat::one())?)?.special(Special::Gamma, Vec::new())
            }
            Discrete::Zeta => x.special(Special::Zeta, Vec::new()),
            _ => Err(self.lacks("this function")),
        }
    }

    fn special(&mut self, function: Special, arguments: &[Id]) -> Result<Formula> {
        let (&x, orders) = arguments.split_last().expect("a function has a point");
        if orders.iter().any(|&order| self.graph()[order].indices.contains(&self.variable)) {
            return Err(Error::unsupported("the variable of RootOf cannot stand in an order"));
        }
        let orders =
            orders.iter().map(|&order| self.pass.constant(order)).collect::<Result<_>>()?;
        evaluate(self, x)?.special(function, orders)
    }

    fn big(&mut self, big: &Big) -> Result<Formula> {
        let range = self.pass.finite_range(big)?;
        each_term(self, big, range)
    }
}
