//! Puts a node in the place of an index, a parameter or the variable, and captures none of its
//! names.

use super::{Big, FOLDED_BYTES, Graph, Id, Index, Node, Op};
use crate::{Error, Result, Span, Special};
use genfun_series::{Budget, Rat};
use std::collections::{HashMap, HashSet};

/// The levels of a radicand that are looked at for its value at 0.
const RADICAND_LEVELS: u32 = 8;
/// A sum is looked into only while more levels than this are left.
const LEVELS_BELOW_A_SUM: u32 = 3;
/// A product is looked into only if it has fewer factors than this.
const RADICAND_FACTORS: usize = 8;

impl Graph {
    /// `id` with `value` in the place of an index. It is refused where z or n is bound and `value`
    /// has that letter, and where `value` is a series and a number is needed.
    pub(crate) fn substitute(&mut self, id: Id, index: Index, value: Id) -> Result<Id> {
        if self[value].op == Op::Index(index) {
            return Ok(id);
        }
        Substitution::new(self, value).for_index(id, index)
    }

    /// `outer` applied to `inner`. The composition moves inwards as far as that keeps its value.
    pub(crate) fn apply(&mut self, outer: Id, inner: Id, span: Span) -> Result<Id> {
        if self[inner].op == Op::Variable {
            return Ok(outer);
        }
        // At 0 a removable singularity must stay removable. A parameter may turn out to be 0.
        let is_zero = self.number(inner).is_some_and(Rat::is_zero);
        let must_wait = is_zero || self.is_free_in(Index::PARAMETER, inner);
        if must_wait && self[outer].is_series && self[outer].op != Op::Variable {
            return self.add(Op::Compose(outer, inner), span);
        }
        Substitution::new(self, inner).for_variable(outer, span)
    }

    /// `id` with `value` in the place of a parameter. The substitution moves inwards as far as
    /// that keeps its meaning, so that the result may be free of parameters.
    pub(crate) fn put(&mut self, id: Id, parameter: usize, value: Id, span: Span) -> Result<Id> {
        if self[value].is_series {
            return self.add(Op::Substitute(id, parameter, value), span);
        }
        Substitution::new(self, value).for_parameter(id, parameter)
    }

    /// Whether a node has a parameter, other than substituted away or in the equation of an unknown.
    pub(crate) fn has_parameter(&self, parameter: usize, id: Id) -> bool {
        self.reaches(parameter, vec![id], |_| Vec::new())
    }

    /// Whether a node has a parameter, or an unknown that may have it.
    pub(crate) fn may_have(&self, parameter: usize, id: Id) -> bool {
        !self[id].unknowns.is_empty() || self.has_parameter(parameter, id)
    }

    /// Whether a parameter is free in one of the nodes, given what each unknown depends on.
    pub(crate) fn reaches(
        &self,
        parameter: usize,
        mut pending: Vec<Id>,
        sources: impl Fn(usize) -> Vec<Id>,
    ) -> bool {
        let mut seen = HashSet::new();
        while let Some(id) = pending.pop() {
            let node = &self[id];
            match node.op {
                _ if (!node.is_symbolic && node.unknowns.is_empty()) || !seen.insert(id) => {}
                Op::Parameter(own) if own == parameter => return true,
                Op::Substitute(_, own, other) | Op::ParameterCoeff(_, own, other)
                    if own == parameter =>
                {
                    pending.push(other);
                }
                Op::Unknown(unknown) => pending.extend(sources(unknown)),
                _ => pending.extend(node.op.operands()),
            }
        }
        false
    }

    /// Whether a power may be a root of a series that vanishes at 0. Its sign is then fixed by the
    /// first term, which a substitution changes: `sqrt(z^2)` at `-z` is not `sqrt((-z)^2)`.
    fn may_change_sign(&self, base: Id, exponent: Id) -> bool {
        let is_integer = self.number(exponent).is_some_and(Rat::is_integer);
        let is_monomial = self[base].op == Op::Variable && !self[exponent].indices.is_empty();
        let may_vanish = || self.at_zero(base, RADICAND_LEVELS).is_none_or(|value| value.is_zero());
        !is_integer && !is_monomial && may_vanish()
    }

    /// The value at 0 of a polynomial expression with at most `levels` levels.
    fn at_zero(&self, id: Id, levels: u32) -> Option<Rat> {
        let levels = levels.checked_sub(1)?;
        let value = |&id: &Id| self.at_zero(id, levels);
        match &self[id].op {
            Op::Number(value) => Some(value.clone()),
            Op::Variable => Some(Rat::zero()),
            Op::Sum(ids) if levels > LEVELS_BELOW_A_SUM => ids.iter().map(value).sum(),
            Op::Product(ids) if ids.len() < RADICAND_FACTORS => {
                ids.iter().try_fold(Rat::one(), |product, id| Some(product * value(id)?))
            }
            Op::Power(base, exponent) => {
                Budget::new(1, FOLDED_BYTES).power(&value(base)?, self.number(*exponent)?).ok()
            }
            _ => None,
        }
    }

    /// Every index that occurs in a node, free or bound.
    fn all_indices(&self, id: Id) -> HashSet<Index> {
        let mut indices: HashSet<Index> = self[id].indices.iter().copied().collect();
        let (mut pending, mut seen) = (vec![id], HashSet::new());
        while let Some(id) = pending.pop() {
            let op = &self[id].op;
            indices.extend(op.binder());
            pending.extend(op.operands().into_iter().filter(|&operand| seen.insert(operand)));
        }
        indices
    }

    /// The same sum, product, sum over roots or root, with a new index.
    fn renamed(&mut self, op: Op, span: Span) -> Result<Op> {
        Ok(match op {
            Op::Big(big) => {
                let index = self.counting_index();
                let letter = self.add(Op::Index(index), span)?;
                Op::Big(Big { index, body: self.substitute(big.body, big.index, letter)?, ..big })
            }
            Op::RootSum(old, term, polynomial) => {
                let index = self.root_index();
                let letter = self.add(Op::Index(index), span)?;
                let term = self.substitute(term, old, letter)?;
                Op::RootSum(index, term, self.substitute(polynomial, old, letter)?)
            }
            Op::NearestRoot(old, equation, near) => {
                let index = self.root_index();
                let letter = self.add(Op::Index(index), span)?;
                Op::NearestRoot(index, self.substitute(equation, old, letter)?, near)
            }
            op => op,
        })
    }
}

/// One value on its way into one expression.
struct Substitution<'g> {
    graph: &'g mut Graph,
    value: Id,
    /// The indices that occur in the value, once a binder has asked.
    taken: Option<HashSet<Index>>,
    done: HashMap<Id, Id>,
}

impl<'g> Substitution<'g> {
    fn new(graph: &'g mut Graph, value: Id) -> Self {
        Substitution { graph, value, taken: None, done: HashMap::new() }
    }

    /// The operation of a node, which then binds no index that the value has.
    fn opened(&mut self, id: Id) -> Result<Op> {
        let Node { op, span, .. } = &self.graph[id];
        let (op, span) = (op.clone(), *span);
        let Some(index) = op.binder() else { return Ok(op) };
        let taken = self.taken.get_or_insert_with(|| self.graph.all_indices(self.value));
        if taken.contains(&index) { self.graph.renamed(op, span) } else { Ok(op) }
    }

    fn for_index(&mut self, id: Id, index: Index) -> Result<Id> {
        if !self.graph.is_free_in(index, id) {
            return Ok(id);
        }
        if let Some(&result) = self.done.get(&id) {
            return Ok(result);
        }
        self.check_entry(id, index)?;
        let span = self.graph[id].span;
        let result = match self.opened(id)?.try_map(|operand| self.for_index(operand, index))? {
            Op::Index(_) => self.value,
            Op::Compose(outer, inner) => self.graph.apply(outer, inner, span)?,
            op => self.graph.add(op, span)?,
        };
        self.done.insert(id, result);
        Ok(result)
    }

    /// Refuses to take the value into an operand that would change its meaning.
    fn check_entry(&self, id: Id, index: Index) -> Result<()> {
        let graph = &*self.graph;
        if matches!(graph[id].op, Op::Generating(_)) && graph.is_free_in(Index::N, self.value) {
            return Err(Error::unsupported("this argument has n, and it goes into a cost in n")
                .help("give the cost as a series, such as z/(1-z)^2 for n"));
        }
        if let Some(parameter) = graph[id].op.parameter()
            && graph.is_free_in(index, graph[id].op.operands()[0])
            && graph.has_parameter(parameter, self.value)
        {
            let message = "this argument has a parameter that the definition works in";
            return Err(Error::unsupported(message).help("use another letter in the definition"));
        }
        let closed_to_series = match &graph[id].op {
            Op::Sum(_)
            | Op::Product(_)
            | Op::Power(..)
            | Op::Elementary(..)
            | Op::Polylog(..)
            | Op::BigO(_) => Vec::new(),
            Op::Compose(outer, _) => vec![*outer],
            Op::Special(_, operands) => operands[..operands.len() - 1].to_vec(),
            Op::Substitute(..) | Op::Partial(..) => Vec::new(),
            Op::ParameterCoeff(_, _, power) => vec![*power],
            Op::Big(big) => big.to.into_iter().chain([big.from]).collect(),
            op => op.operands(),
        };
        let is_needed_there = closed_to_series.into_iter().any(|id| graph.is_free_in(index, id));
        if graph[self.value].is_series && is_needed_there {
            let message = "this argument is a series, and the definition needs a number there";
            return Err(Error::unsupported(message).help("give a number or an expression in n"));
        }
        Ok(())
    }

    fn for_parameter(&mut self, id: Id, parameter: usize) -> Result<Id> {
        let Node { op, span, is_symbolic, unknowns, .. } = &self.graph[id];
        if !is_symbolic && unknowns.is_empty() {
            return Ok(id);
        }
        if let Some(&result) = self.done.get(&id) {
            return Ok(result);
        }
        let must_wait = match op {
            Op::Parameter(own) => return Ok(if *own == parameter { self.value } else { id }),
            Op::Unknown(_) => true,
            Op::Generating(_) => self.graph.is_free_in(Index::N, self.value),
            op => op.parameter().is_some(),
        };
        let span = *span;
        let op = match must_wait {
            true if !self.graph.may_have(parameter, id) => return Ok(id),
            true => Op::Substitute(id, parameter, self.value),
            false => self.opened(id)?.try_map(|operand| self.for_parameter(operand, parameter))?,
        };
        let result = self.graph.add(op, span)?;
        self.done.insert(id, result);
        Ok(result)
    }

    fn for_variable(&mut self, id: Id, span: Span) -> Result<Id> {
        if !self.graph[id].is_series {
            return Ok(id);
        }
        if let Some(&result) = self.done.get(&id) {
            return Ok(result);
        }
        let is_series = self.graph[self.value].is_series;
        let op = match self.graph[id].op {
            Op::Variable => return Ok(self.value),
            Op::Power(base, exponent)
                if is_series && self.graph.may_change_sign(base, exponent) =>
            {
                Op::Compose(id, self.value)
            }
            // Like a root, the absolute value takes its sign from the first term.
            Op::Special(Special::Abs, _) if is_series => Op::Compose(id, self.value),
            // An infinite sum is a series, and has no formal value once its terms are numbers.
            Op::Big(big) if big.to.is_none() && !is_series => Op::Compose(id, self.value),
            Op::Compose(outer, middle) => Op::Compose(outer, self.for_variable(middle, span)?),
            Op::Sum(_)
            | Op::Product(_)
            | Op::Power(..)
            | Op::Elementary(..)
            | Op::Polylog(..)
            | Op::Special(..)
            | Op::Big(_) => self.opened(id)?.try_map(|operand| self.for_variable(operand, span))?,
            _ => Op::Compose(id, self.value),
        };
        let result = self.graph.add(op, span)?;
        self.done.insert(id, result);
        Ok(result)
    }
}
