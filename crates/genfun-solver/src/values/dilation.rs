//! Recognises a term such as `(1 - sqrt(1 - 4z^k))/z^k` as one series with `z^k` put in, and
//! evaluates it as that. Taken as it is written, it would lose k terms of precision.

use super::Pass;
use crate::evaluator::Key;
use genfun_expr::Result;
use genfun_expr::graph::{Graph, Id, Index, Op};
use genfun_series::{Rat, Series};
use itertools::Itertools;
use std::collections::HashMap;

/// How a node depends on the variable and on some indices.
#[derive(Clone, Debug, PartialEq, Eq)]
enum Dependence {
    Neither,
    /// Only through the variable to the power of the product of these, which are in order.
    Power(Vec<Index>),
    Other,
}

impl Dependence {
    /// That of a function of two values.
    fn join(self, other: Dependence) -> Dependence {
        match (self, other) {
            (Dependence::Neither, own) | (own, Dependence::Neither) => own,
            (own, other) if own == other => own,
            _ => Dependence::Other,
        }
    }
}

/// Looks at the nodes of one graph, for some indices that are positive.
pub(super) struct Dilations<'a> {
    graph: &'a Graph,
    moving: Vec<Index>,
    known: HashMap<Id, Dependence>,
}

impl<'a> Dilations<'a> {
    pub fn new(graph: &'a Graph, moving: Vec<Index>) -> Self {
        Dilations { graph, moving, known: HashMap::new() }
    }

    /// The indices with the product m for which a node is `F(z^m)`, where F is the node with 1 for
    /// each of them.
    pub fn factors(&mut self, id: Id) -> Option<Vec<Index>> {
        match self.dependence(id) {
            Dependence::Power(indices) if !indices.is_empty() => Some(indices),
            _ => None,
        }
    }

    fn moves(&self, id: Id) -> bool {
        self.graph[id].indices.iter().any(|index| self.moving.contains(index))
    }

    fn dependence(&mut self, id: Id) -> Dependence {
        let node = &self.graph[id];
        let found = match node.op {
            _ if let Some(known) = self.known.get(&id) => return known.clone(),
            _ if !node.is_series && self.moves(id) => Dependence::Other,
            _ if !node.is_series => Dependence::Neither,
            _ if !self.moves(id) => Dependence::Power(Vec::new()),
            _ if let Some(indices) = self.of_monomial(id) => {
                Dependence::Power(indices.into_iter().sorted().collect())
            }
            Op::Compose(outer, inner) if !self.moves(outer) => self.dependence(inner),
            Op::Sum(_)
            | Op::Product(_)
            | Op::Power(..)
            | Op::Elementary(..)
            | Op::Polylog(..)
            | Op::Big(_) => {
                let operands = node.op.operands().into_iter().map(|own| self.dependence(own));
                operands.fold(Dependence::Neither, Dependence::join)
            }
            _ => Dependence::Other,
        };
        self.known.insert(id, found.clone());
        found
    }

    /// The moving indices in the exponents of `(z^j)^(2k)` or its like.
    fn of_monomial(&self, id: Id) -> Option<Vec<Index>> {
        match self.graph[id].op {
            Op::Variable => Some(Vec::new()),
            Op::Power(base, exponent) if !self.graph[exponent].is_series => {
                Some([self.of_monomial(base)?, self.of_exponent(exponent)?].concat())
            }
            _ => None,
        }
    }

    /// The moving indices of a product whose other factors do not move.
    fn of_exponent(&self, id: Id) -> Option<Vec<Index>> {
        match &self.graph[id].op {
            _ if !self.moves(id) => Some(Vec::new()),
            Op::Index(index) => Some(vec![*index]),
            Op::Product(factors) => {
                let parts: Option<Vec<_>> =
                    factors.iter().map(|&own| self.of_exponent(own)).collect();
                parts.map(|parts| parts.concat())
            }
            _ => None,
        }
    }
}

/// A node that is `F(z^m)`.
pub(super) struct Dilated {
    /// The indices whose product is m.
    factors: Vec<Index>,
    /// The last values of the node's other indices, and F for them.
    outer: Option<(Option<Key>, Series)>,
}

impl Pass<'_> {
    /// The F of a node that is `F(z^m)`. From now on the node is evaluated through it.
    pub(super) fn undilated(&mut self, id: Id, factors: Vec<Index>) -> Result<Series> {
        factors.iter().for_each(|&index| self.bindings.push(index, 1));
        let key = self.bindings.key(&self.graph()[id]);
        let outer = match self.dilated.remove(&id).and_then(|known| known.outer) {
            Some((known, outer)) if known == key => Ok(outer),
            _ => self.series(id),
        };
        factors.iter().for_each(|_| self.bindings.pop());
        let outer = outer?;
        self.dilated.insert(id, Dilated { factors, outer: Some((key, outer.clone())) });
        Ok(outer)
    }

    /// Takes over the nodes that another pass has found to be `F(z^m)`, without their series.
    pub fn adopt_dilations(&mut self, other: Pass) {
        for (id, Dilated { factors, .. }) in other.dilated {
            self.dilated.entry(id).or_insert(Dilated { factors, outer: None });
        }
    }

    /// Whether a node is evaluated through its F, so that it must not be taken apart.
    pub(super) fn is_dilated(&self, id: Id) -> bool {
        self.dilated.contains_key(&id)
    }

    /// The series of a node that is known to be `F(z^m)`, if each factor of m is positive here.
    pub(super) fn by_dilation(&mut self, id: Id) -> Option<Result<Series>> {
        let factors = self.dilated.get(&id)?.factors.clone();
        let times = |product: i64, &index: &Index| {
            product.checked_mul(self.bindings.get(index)?.to_i64().filter(|&value| value > 0)?)
        };
        let inner = Series::monomial(Rat::one(), factors.iter().try_fold(1, times)?);
        Some(self.undilated(id, factors).and_then(|outer| Ok(outer.compose(&inner, self.budget)?)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use genfun_expr::Program;

    /// How many factors the power has through which a term depends on z and k.
    fn factor_count(term: &str) -> Option<usize> {
        let program = Program::parse(&format!("sum({term}, k, 1, inf)")).unwrap();
        let Op::Big(big) = program.graph[program.target.unwrap()].op else { panic!("no sum") };
        Dilations::new(&program.graph, vec![big.index]).factors(big.body).map(|own| own.len())
    }

    #[test]
    fn only_a_function_of_one_power_is_recognised() {
        assert_eq!(factor_count("(1 - sqrt(1 - 4z^(3k)))/(z^k)^2"), Some(1));
        assert_eq!(factor_count("exp((z^k)^k) - 1 - z^(k k)"), Some(2));
        assert_eq!(factor_count("sum((z^k)^j/j, j, 1, inf)"), Some(1));
        for term in
            ["z^k/(1-z)", "z^k/k", "z^(k+1)", "z^k + z^(k k)", "(2z)^k", "sum(z^k, j, 1, k)"]
        {
            assert_eq!(factor_count(term), None, "{term}");
        }
    }
}
