//! Resolved expressions, as a graph in which equal subexpressions are one node.
//!
//! No sum, product or sum over roots lies inside another that has the same index.

mod powers;
mod substitute;

use crate::{Arithmetic, Error, Result, Room, Span, Special};
use genfun_series::{Budget, Elementary, Rat};
use itertools::Itertools;
use std::collections::{HashMap, HashSet};

/// The memory of a node in growing tables, without its operands and its digits.
const NODE_BYTES: usize = 640;
/// The longest path in a graph, which bounds the recursion of whatever walks it.
const MAX_DEPTH: u32 = 10_000;
/// Arithmetic on numbers is done at once while the result has about this many bytes at most.
const FOLDED_BYTES: u64 = 1 << 14;

/// A node of a [`Graph`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Id(u32);

/// The index of a sum or product, or the free index n.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Index(u32);

impl Index {
    /// The free index n.
    pub const N: Index = Index(0);
    /// An index that no node has.
    pub const UNUSED: Index = Index(u32::MAX);
    /// The parameter of a definition. Each use replaces it, so no part of a program has it.
    pub(crate) const PARAMETER: Index = Index(u32::MAX - 1);
    /// The letter of any `RootOf`, while two are compared. No part of a program has it.
    pub(crate) const ROOT: Index = Index(u32::MAX - 2);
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
    Arithmetic(Arithmetic),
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
    /// An error term. Two that are written alike are two nodes, since their values may differ.
    BigO(Id),
    /// The solution of equations, by its place among the program's unknowns.
    Unknown(usize),
    /// The generating function of an expression in n.
    Generating(Id),
    /// The expected cost of a task, from the partitioning cost and the number of pivots.
    Analysis(Task, Id, u8),
    /// A parameter, by its place among the program's parameters.
    Parameter(usize),
    /// The imaginary unit.
    Imaginary,
    /// A special function.
    Special(Special, Vec<Id>),
    /// An expression, a parameter, and the value that is put in for it.
    Substitute(Id, usize, Id),
    /// The derivative in a parameter.
    Partial(Id, usize),
    /// An expression, a parameter, and the power of that whose coefficient is taken.
    ParameterCoeff(Id, usize, Id),
    /// An expression in the index, and the number that the root which is meant is nearest to.
    NearestRoot(Index, Id, Rat),
}

impl Op {
    /// The same operation on other operands.
    pub fn try_map(&self, mut f: impl FnMut(Id) -> Result<Id>) -> Result<Op> {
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
            Op::Special(function, _) => Op::Special(*function, new),
            Op::Substitute(_, parameter, _) => Op::Substitute(new[0], *parameter, new[1]),
            Op::Partial(_, parameter) => Op::Partial(new[0], *parameter),
            Op::ParameterCoeff(_, parameter, _) => Op::ParameterCoeff(new[0], *parameter, new[1]),
            Op::NearestRoot(index, _, near) => Op::NearestRoot(*index, new[0], near.clone()),
            leaf => leaf.clone(),
        })
    }

    /// The index that a sum, a product or a sum over roots binds.
    fn binder(&self) -> Option<Index> {
        match *self {
            Op::Big(Big { index, .. }) | Op::RootSum(index, ..) => Some(index),
            Op::NearestRoot(index, ..) => Some(index),
            _ => None,
        }
    }

    /// The parameter that an operation works in.
    fn parameter(&self) -> Option<usize> {
        match *self {
            Op::Substitute(_, own, _) | Op::Partial(_, own) | Op::ParameterCoeff(_, own, _) => {
                Some(own)
            }
            _ => None,
        }
    }

    /// The index that is bound in the operand at this place.
    fn bound_in(&self, place: usize) -> Option<Index> {
        match self {
            Op::Big(_) if place > 0 => None,
            Op::Generating(_) => Some(Index::N),
            _ => self.binder(),
        }
    }

    /// The operands.
    pub fn operands(&self) -> Vec<Id> {
        match self {
            Op::Number(_)
            | Op::Variable
            | Op::Index(_)
            | Op::EulerGamma
            | Op::Pi
            | Op::Parameter(_)
            | Op::Imaginary
            | Op::Unknown(_) => Vec::new(),
            Op::Sum(ids) | Op::Product(ids) | Op::Discrete(_, ids) | Op::Special(_, ids) => {
                ids.clone()
            }
            Op::Power(a, b)
            | Op::Compose(a, b)
            | Op::Coeff(a, b)
            | Op::RootSum(_, a, b)
            | Op::Substitute(a, _, b)
            | Op::ParameterCoeff(a, _, b)
            | Op::Analysis(Task::Rank(b), a, _) => vec![*a, *b],
            Op::Elementary(_, a)
            | Op::Polylog(_, a)
            | Op::Derivative(a)
            | Op::Integral(a)
            | Op::Revert(a)
            | Op::Harmonic(_, a)
            | Op::BigO(a)
            | Op::Generating(a)
            | Op::Partial(a, _)
            | Op::NearestRoot(_, a, _)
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
    /// Whether it has an error term. One in the series of a coefficient does not count, nor one in
    /// the equation of an unknown: there a coefficient is either exact or not known at all.
    pub has_error_term: bool,
    /// Whether it is a multiple of `odd(...)` or `even(...)`: a product with such a factor, a
    /// positive power of one, or a sum of them.
    pub has_bracket: bool,
    /// Whether it names a parameter or the imaginary unit, or takes a special function of a series.
    /// No route over the rationals reaches such a node. What its unknowns name does not count.
    pub is_symbolic: bool,
    /// The indices that it uses and does not bind, in order.
    pub indices: Vec<Index>,
    /// The unknowns that it names, in order.
    pub unknowns: Vec<usize>,
    /// How many operands of other nodes it is.
    pub uses: u32,
    /// Whether its form shows it to be an integer.
    is_whole: bool,
    depth: u32,
}

impl Node {
    /// Its bytes, with those of the copy of its operation by which it is found.
    fn footprint(&self) -> usize {
        let digits = if let Op::Number(value) = &self.op { value.bits() as usize / 8 } else { 0 };
        let operation = digits + size_of_val(&self.op.operands()[..]);
        NODE_BYTES
            + 2 * operation
            + size_of_val(&self.unknowns[..])
            + size_of_val(&self.indices[..])
    }
}

/// The nodes of a program. Operands come before the nodes that use them.
#[derive(Clone, Debug, Default)]
pub struct Graph {
    nodes: Vec<Node>,
    known: HashMap<Op, Id>,
    /// How many indices are bound.
    binders: u32,
    /// The indices that run over roots. The others run over integers.
    roots: HashSet<Index>,
    room: Room,
}

impl std::ops::Index<Id> for Graph {
    type Output = Node;
    fn index(&self, id: Id) -> &Node {
        &self.nodes[id.0 as usize]
    }
}

impl Graph {
    /// An empty graph that may grow into this room.
    pub(crate) fn within(room: Room) -> Graph {
        Graph { room, ..Graph::default() }
    }

    /// The value of a node that is a number.
    pub fn number(&self, id: Id) -> Option<&Rat> {
        if let Op::Number(value) = &self[id].op { Some(value) } else { None }
    }

    /// A new index for a sum or a product.
    pub(crate) fn counting_index(&mut self) -> Index {
        self.binders += 1;
        Index(self.binders)
    }

    /// A new index for a sum over roots.
    pub(crate) fn root_index(&mut self) -> Index {
        let index = self.counting_index();
        self.roots.insert(index);
        index
    }

    /// Whether a node has an index that it does not bind.
    pub(crate) fn is_free_in(&self, index: Index, id: Id) -> bool {
        self[id].indices.contains(&index)
    }

    /// The node of an operation. Arithmetic on small numbers is done at once.
    pub fn add(&mut self, op: Op, span: Span) -> Result<Id> {
        // So the limit `k < n` is n - 1, though `k < x` is ceil(x) - 1.
        if let Op::Discrete(Discrete::Ceil, argument) = &op
            && self[argument[0]].is_whole
        {
            return Ok(argument[0]);
        }
        let op = match op {
            Op::Special(Special::Gamma, point) if !self[point[0]].is_series => {
                Op::Discrete(Discrete::Gamma, point)
            }
            Op::Special(Special::Zeta, point) if !self[point[0]].is_series => {
                Op::Discrete(Discrete::Zeta, point)
            }
            op => op,
        };
        let op = self.fold(&op).map_or(op, Op::Number);
        if let Some(&id) = self.known.get(&op) {
            let node = &mut self.nodes[id.0 as usize];
            node.span = if node.span == Span::default() { span } else { node.span };
            return Ok(id);
        }
        let node = self.describe(op.clone(), span);
        self.room.take(node.footprint())?;
        if node.depth > MAX_DEPTH {
            let message = format!(
                "with its definitions filled in, the input has more than {MAX_DEPTH} levels"
            );
            let help = "state it as an equation or a recurrence";
            return Err(Error::limit(message).at(span).help(help));
        }
        for operand in op.operands() {
            self.nodes[operand.0 as usize].uses += 1;
        }
        let id = Id(self.nodes.len() as u32);
        self.nodes.push(node);
        if !matches!(op, Op::BigO(_)) {
            self.known.insert(op, id);
        }
        Ok(id)
    }

    /// What an operation depends on, from what its operands do.
    fn describe(&self, op: Op, span: Span) -> Node {
        let operands: Vec<&Node> = op.operands().into_iter().map(|id| &self[id]).collect();
        let is_series = match op {
            Op::Coeff(..) => false,
            Op::Compose(_, inner) => self[inner].is_series,
            Op::Variable
            | Op::Unknown(_)
            | Op::Integral(_)
            | Op::Generating(_)
            | Op::Analysis(..) => true,
            _ => operands.iter().any(|node| node.is_series),
        };
        let has_error_term = match op {
            Op::BigO(_) => true,
            Op::Coeff(_, power) => self[power].has_error_term,
            _ => operands.iter().any(|node| node.has_error_term),
        };
        let has_bracket = match op {
            Op::Discrete(Discrete::Odd | Discrete::Even, _) => true,
            Op::Product(_) => operands.iter().any(|node| node.has_bracket),
            Op::Sum(_) => operands.iter().all(|node| node.has_bracket),
            Op::Power(base, exponent) => {
                self[base].has_bracket && self.number(exponent).is_some_and(Rat::is_positive)
            }
            _ => false,
        };
        let is_symbolic = match op {
            Op::Parameter(_) | Op::Imaginary => true,
            Op::Substitute(..) | Op::Partial(..) | Op::ParameterCoeff(..) => true,
            Op::Special(..) if is_series => true,
            _ => operands.iter().any(|node| node.is_symbolic),
        };
        let is_whole = match &op {
            Op::Number(value) => value.is_integer(),
            Op::Index(index) => *index != Index::PARAMETER && !self.roots.contains(index),
            Op::Sum(_) | Op::Product(_) => operands.iter().all(|node| node.is_whole),
            Op::Power(_, exponent) => {
                let is_positive = self.number(*exponent).is_some_and(Rat::is_positive);
                is_positive && operands.iter().all(|node| node.is_whole)
            }
            _ => false,
        };
        let unknowns = match op {
            Op::Unknown(unknown) => vec![unknown],
            _ => {
                operands.iter().flat_map(|node| &node.unknowns).copied().sorted().dedup().collect()
            }
        };
        let indices = free_indices(&op, &operands);
        let depth = operands.iter().map(|node| node.depth + 1).max().unwrap_or(0);
        Node {
            op,
            span,
            is_series,
            has_error_term,
            has_bracket,
            is_symbolic,
            indices,
            unknowns,
            uses: 0,
            is_whole,
            depth,
        }
    }

    /// The value of an operation whose operands are all small numbers, if it is rational.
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
            Op::Discrete(Discrete::Ceil, ids) => Some(numbers(ids)?[0].ceil().into()),
            _ => None,
        }
    }
}

/// The indices of the operands that the operation does not bind, in order.
fn free_indices(op: &Op, operands: &[&Node]) -> Vec<Index> {
    if let Op::Index(index) = *op {
        return vec![index];
    }
    let free = operands.iter().enumerate().flat_map(|(place, node)| {
        node.indices.iter().copied().filter(move |&index| Some(index) != op.bound_in(place))
    });
    free.sorted().dedup().collect()
}
