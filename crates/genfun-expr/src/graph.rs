//! Resolved expressions, as a graph in which equal subexpressions are one node.

use crate::{Error, Result, Span};
use genfun_series::{Budget, Elementary, Rat};
use itertools::Itertools;
use std::collections::HashMap;

/// The most nodes in a graph.
const MAX_NODES: usize = 2_000_000;
/// The longest path in a graph, which bounds the recursion of whatever walks it.
const MAX_DEPTH: u32 = 10_000;
/// Arithmetic on numbers is done at once while the result has about this many bytes at most.
const FOLDED_BYTES: u64 = 1 << 14;

/// A node of a [`Graph`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Id(u32);

/// The index of a sum or product, or the free index n.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Index(pub(crate) u32);

impl Index {
    /// The free index n.
    pub const N: Index = Index(0);
    /// An index that no node has.
    pub const UNUSED: Index = Index(u32::MAX);
}

/// A function of numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Discrete {
    Factorial,
    DoubleFactorial,
    Binomial,
    Floor,
    Ceil,
    Odd,
    Even,
    Gamma,
    Zeta,
}

/// What a partitioning algorithm is run for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Task<R = Id> {
    /// Selecting one rank.
    Rank(R),
    /// Selecting each rank in turn.
    AllRanks,
    /// Selecting a rank that is chosen uniformly.
    RandomRank,
    /// Sorting.
    Sort,
}

/// A sum or a product over an index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Big {
    /// Whether the terms are multiplied.
    pub product: bool,
    /// The index.
    pub index: Index,
    /// The first value of the index.
    pub from: Id,
    /// The last value, unless there is none.
    pub to: Option<Id>,
    /// The term.
    pub body: Id,
}

/// An operation and its operands.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    /// A number.
    Number(Rat),
    /// The variable z.
    Variable,
    /// An index.
    Index(Index),
    /// Euler's constant.
    EulerGamma,
    /// The number pi.
    Pi,
    /// A sum.
    Sum(Vec<Id>),
    /// A product.
    Product(Vec<Id>),
    /// A base and an exponent.
    Power(Id, Id),
    /// An elementary function.
    Elementary(Elementary, Id),
    /// A harmonic polylogarithm.
    Polylog(Vec<i8>, Id),
    /// The derivative in z.
    Derivative(Id),
    /// The integral in z from 0.
    Integral(Id),
    /// An outer and an inner series.
    Compose(Id, Id),
    /// The compositional inverse.
    Revert(Id),
    /// A series and the power whose coefficient is taken.
    Coeff(Id, Id),
    /// The harmonic sum S with these indices.
    Harmonic(Vec<i32>, Id),
    /// A function of numbers.
    Discrete(Discrete, Vec<Id>),
    /// A sum or product over an index.
    Big(Big),
    /// A term, and the polynomial in the index over whose roots it is summed.
    RootSum(Index, Id, Id),
    /// An error term.
    BigO(Id),
    /// The solution of equations, by its place among the program's unknowns.
    Unknown(usize),
    /// The generating function of an expression in n.
    Generating(Id),
    /// The expected cost of a task, from the partitioning cost and the number of pivots.
    Analysis(Task, Id, u8),
}

impl Op {
    /// The same operation on other operands.
    fn try_map(&self, mut f: impl FnMut(Id) -> Result<Id>) -> Result<Op> {
        let mut all = |ids: &[Id]| ids.iter().map(|&id| f(id)).collect::<Result<Vec<Id>>>();
        let new = all(&self.operands())?;
        Ok(match self {
            Op::Sum(_) => Op::Sum(new),
            Op::Product(_) => Op::Product(new),
            Op::Power(..) => Op::Power(new[0], new[1]),
            Op::Elementary(function, _) => Op::Elementary(*function, new[0]),
            Op::Polylog(word, _) => Op::Polylog(word.clone(), new[0]),
            Op::Derivative(_) => Op::Derivative(new[0]),
            Op::Integral(_) => Op::Integral(new[0]),
            Op::Compose(..) => Op::Compose(new[0], new[1]),
            Op::Revert(_) => Op::Revert(new[0]),
            Op::Coeff(..) => Op::Coeff(new[0], new[1]),
            Op::Harmonic(indices, _) => Op::Harmonic(indices.clone(), new[0]),
            Op::Discrete(function, _) => Op::Discrete(*function, new),
            Op::Big(big) => {
                Op::Big(Big { body: new[0], from: new[1], to: new.get(2).copied(), ..*big })
            }
            Op::RootSum(index, ..) => Op::RootSum(*index, new[0], new[1]),
            Op::BigO(_) => Op::BigO(new[0]),
            Op::Generating(_) => Op::Generating(new[0]),
            Op::Analysis(task, _, pivots) => {
                Op::Analysis(new.get(1).map_or(*task, |&rank| Task::Rank(rank)), new[0], *pivots)
            }
            leaf => leaf.clone(),
        })
    }

    /// The operands.
    pub fn operands(&self) -> Vec<Id> {
        match self {
            Op::Number(_)
            | Op::Variable
            | Op::Index(_)
            | Op::EulerGamma
            | Op::Pi
            | Op::Unknown(_) => Vec::new(),
            Op::Sum(ids) | Op::Product(ids) | Op::Discrete(_, ids) => ids.clone(),
            Op::Power(a, b)
            | Op::Compose(a, b)
            | Op::Coeff(a, b)
            | Op::RootSum(_, a, b)
            | Op::Analysis(Task::Rank(b), a, _) => vec![*a, *b],
            Op::Elementary(_, a)
            | Op::Polylog(_, a)
            | Op::Derivative(a)
            | Op::Integral(a)
            | Op::Revert(a)
            | Op::Harmonic(_, a)
            | Op::BigO(a)
            | Op::Generating(a)
            | Op::Analysis(_, a, _) => vec![*a],
            Op::Big(big) => [big.body, big.from].into_iter().chain(big.to).collect(),
        }
    }
}

/// An operation with what it depends on.
#[derive(Clone, Debug)]
pub struct Node {
    /// The operation.
    pub op: Op,
    /// Its first place in the input.
    pub span: Span,
    /// Whether its value depends on z.
    pub is_series: bool,
    /// Whether it has an error term.
    pub has_error_term: bool,
    /// Whether it is `odd(...)` or `even(...)`, or a product with such a factor.
    pub has_bracket: bool,
    /// The indices that it uses and does not bind, in order.
    pub indices: Vec<Index>,
    /// The unknowns that it names, in order.
    pub unknowns: Vec<usize>,
    /// How many operands of other nodes it is.
    pub uses: u32,
    depth: u32,
}

/// The nodes of a program. Operands come before the nodes that use them.
#[derive(Clone, Debug, Default)]
pub struct Graph {
    nodes: Vec<Node>,
    known: HashMap<Op, Id>,
}

impl std::ops::Index<Id> for Graph {
    type Output = Node;
    fn index(&self, id: Id) -> &Node {
        &self.nodes[id.0 as usize]
    }
}

impl Graph {
    /// The value of a node that is a number.
    pub fn number(&self, id: Id) -> Option<&Rat> {
        if let Op::Number(value) = &self[id].op { Some(value) } else { None }
    }

    /// The node of an operation. Arithmetic on small numbers is done at once.
    pub(crate) fn add(&mut self, op: Op, span: Span) -> Result<Id> {
        let op = self.fold(&op).map_or(op, Op::Number);
        if let Some(&id) = self.known.get(&op) {
            let node = &mut self.nodes[id.0 as usize];
            node.span = if node.span == Span::default() { span } else { node.span };
            return Ok(id);
        }
        let ids = op.operands();
        ids.iter().for_each(|id| self.nodes[id.0 as usize].uses += 1);
        let operands = || ids.iter().map(|&id| &self[id]);
        let bound = match op {
            Op::Big(Big { index, .. }) | Op::RootSum(index, ..) => Some(index),
            Op::Generating(_) => Some(Index::N),
            _ => None,
        };
        let is_free =
            |at: usize, index: Index| Some(index) != bound || (at > 0 && matches!(op, Op::Big(_)));
        let free = operands().enumerate().flat_map(|(at, node)| {
            node.indices.iter().copied().filter(move |&index| is_free(at, index))
        });
        let node = Node {
            is_series: match op {
                Op::Coeff(..) => false,
                Op::Compose(_, inner) => self[inner].is_series,
                Op::Variable
                | Op::Unknown(_)
                | Op::Integral(_)
                | Op::Generating(_)
                | Op::Analysis(..) => true,
                _ => operands().any(|node| node.is_series),
            },
            has_error_term: matches!(op, Op::BigO(_))
                || (!matches!(op, Op::Coeff(..)) && operands().any(|node| node.has_error_term)),
            has_bracket: matches!(op, Op::Discrete(Discrete::Odd | Discrete::Even, _))
                || (matches!(op, Op::Product(_)) && operands().any(|node| node.has_bracket)),
            indices: if let Op::Index(index) = op {
                vec![index]
            } else {
                free.sorted().dedup().collect()
            },
            unknowns: if let Op::Unknown(unknown) = op {
                vec![unknown]
            } else {
                operands().flat_map(|node| node.unknowns.iter().copied()).sorted().dedup().collect()
            },
            depth: operands().map(|node| node.depth + 1).max().unwrap_or(0),
            op: op.clone(),
            uses: 0,
            span,
        };
        if node.depth > MAX_DEPTH || self.nodes.len() >= MAX_NODES {
            let message = format!(
                "with its definitions filled in, the input has more than {MAX_NODES} operations \
                 or {MAX_DEPTH} levels"
            );
            return Err(Error::limit(message)
                .at(span)
                .help("state it as an equation or a recurrence"));
        }
        let id = Id(self.nodes.len() as u32);
        self.nodes.push(node);
        self.known.insert(op, id);
        Ok(id)
    }

    fn fold(&self, op: &Op) -> Option<Rat> {
        let numbers = |ids: &[Id]| {
            let values: Vec<&Rat> = ids.iter().map(|&id| self.number(id)).collect::<Option<_>>()?;
            (values.iter().map(|value| value.bits()).sum::<u64>() < 8 * FOLDED_BYTES)
                .then_some(values)
        };
        match op {
            Op::Sum(ids) => Some(numbers(ids)?.into_iter().cloned().sum()),
            Op::Product(ids) => {
                Some(numbers(ids)?.into_iter().fold(Rat::one(), |product, value| product * value))
            }
            Op::Power(base, exponent) => Budget::new(1, 64 * FOLDED_BYTES)
                .power(self.number(*base)?, self.number(*exponent)?)
                .ok(),
            _ => None,
        }
    }

    /// `id` with `value` in the place of an index.
    pub(crate) fn substitute_index(
        &mut self,
        id: Id,
        index: Index,
        value: Id,
        done: &mut HashMap<Id, Id>,
    ) -> Result<Id> {
        if !self[id].indices.contains(&index) {
            return Ok(id);
        }
        if let Some(&result) = done.get(&id) {
            return Ok(result);
        }
        let Node { op, span, .. } = self[id].clone();
        let result = match op {
            Op::Index(_) => value,
            op => {
                let op =
                    op.try_map(|operand| self.substitute_index(operand, index, value, done))?;
                self.add(op, span)?
            }
        };
        done.insert(id, result);
        Ok(result)
    }

    /// `id` applied to `inner`. The composition moves inwards as far as that keeps its value.
    pub(crate) fn apply(
        &mut self,
        id: Id,
        inner: Id,
        span: Span,
        done: &mut HashMap<Id, Id>,
    ) -> Result<Id> {
        if !self[id].is_series || self[inner].op == Op::Variable {
            return Ok(id);
        }
        if let Some(&result) = done.get(&id) {
            return Ok(result);
        }
        let op = self[id].op.clone();
        let op = match op {
            Op::Variable => return Ok(inner),
            // At 0 a removable singularity must stay removable.
            _ if self.number(inner).is_some_and(Rat::is_zero) => Op::Compose(id, inner),
            // A root of a series that vanishes at 0 could change its sign.
            Op::Power(base, exponent)
                if !self.number(exponent).is_some_and(Rat::is_integer)
                    && (self[base].op != Op::Variable || self[exponent].indices.is_empty())
                    && self.at_zero(base, 8).is_none_or(|value| value.is_zero()) =>
            {
                Op::Compose(id, inner)
            }
            Op::Compose(outer, middle) => {
                Op::Compose(outer, self.apply(middle, inner, span, done)?)
            }
            Op::Sum(_)
            | Op::Product(_)
            | Op::Power(..)
            | Op::Elementary(..)
            | Op::Polylog(..)
            | Op::Big(_) => op.try_map(|operand| self.apply(operand, inner, span, done))?,
            _ => Op::Compose(id, inner),
        };
        let result = self.add(op, span)?;
        done.insert(id, result);
        Ok(result)
    }

    /// The value at 0 of a polynomial expression with at most `depth` levels.
    fn at_zero(&self, id: Id, depth: u32) -> Option<Rat> {
        let depth = depth.checked_sub(1)?;
        match &self[id].op {
            Op::Number(value) => Some(value.clone()),
            Op::Variable => Some(Rat::zero()),
            Op::Sum(ids) if depth > 3 => ids.iter().map(|&id| self.at_zero(id, depth)).sum(),
            Op::Product(ids) if ids.len() < 8 => ids
                .iter()
                .try_fold(Rat::one(), |product, &id| Some(product * self.at_zero(id, depth)?)),
            Op::Power(base, exponent) => Budget::new(1, FOLDED_BYTES)
                .power(&self.at_zero(*base, depth)?, self.number(*exponent)?)
                .ok(),
            _ => None,
        }
    }
}
