//! The one walk that evaluates the graph.
//!
//! A [`Domain`] says what the operations mean for one kind of value: truncated series, normal
//! forms, expansions and so on. [`evaluate`] does the rest: it visits the operands, keeps results,
//! and gives each error its place in the input. An operation that a domain leaves out is refused
//! as unsupported.

mod memo;

pub(crate) use memo::{Bindings, Key, Memo};

use genfun_analytic::Constant;
use genfun_expr::graph::{Big, Discrete, Graph, Id, Index, Node, Op, Task};
use genfun_expr::{Error, Result, Special};
use genfun_series::{Elementary, Rat};

/// A kind of value that nodes can be evaluated to.
///
/// An operation is given the values of its operands, or their nodes where it has to choose how to
/// evaluate them.
#[allow(unused_variables)]
pub(crate) trait Domain<'a>: Sized {
    type Value: Clone;

    fn graph(&self) -> &'a Graph;

    fn memo(&self) -> &Memo<Self::Value>;

    /// Why an operation, such as "a derivative", has no value in this domain.
    fn lacks(&self, operation: &str) -> Error;

    /// The key under which a node's result is kept, if it is worth keeping.
    fn key(&self, node: &Node) -> Option<Key> {
        (node.uses > 1).then(Key::new)
    }

    /// The result of a node that is taken as a whole, and not operation by operation.
    fn whole(&mut self, id: Id) -> Option<Result<Self::Value>> {
        None
    }

    /// Another way to a node whose operation is out of reach.
    fn otherwise(&mut self, id: Id, reason: Error) -> Result<Self::Value> {
        Err(reason)
    }

    /// Pays for a new value.
    fn account(&mut self, node: &Node, value: &Self::Value) -> Result<()> {
        Ok(())
    }

    fn number(&mut self, value: &Rat) -> Result<Self::Value>;

    fn add(&mut self, a: &Self::Value, b: &Self::Value) -> Result<Self::Value>;

    fn mul(&mut self, a: &Self::Value, b: &Self::Value) -> Result<Self::Value>;

    fn power(&mut self, base: Id, exponent: Id) -> Result<Self::Value>;

    fn sum(&mut self, terms: &[Id]) -> Result<Self::Value> {
        combine(self, Operator::Add, terms, |domain, &term| evaluate(domain, term))
    }

    fn product(&mut self, factors: &[Id]) -> Result<Self::Value> {
        combine(self, Operator::Mul, factors, |domain, &factor| evaluate(domain, factor))
    }

    fn variable(&mut self) -> Result<Self::Value> {
        Err(self.lacks("a series"))
    }

    fn index(&mut self, index: Index) -> Result<Self::Value> {
        Err(self.lacks("this index"))
    }

    fn constant(&mut self, value: Constant) -> Result<Self::Value> {
        Err(self.lacks("an irrational number"))
    }

    fn elementary(&mut self, function: Elementary, x: Self::Value) -> Result<Self::Value> {
        Err(self.lacks(function.name()))
    }

    fn polylog(&mut self, word: &[i8], x: Self::Value) -> Result<Self::Value> {
        Err(self.lacks("a polylogarithm"))
    }

    fn derivative(&mut self, f: Self::Value) -> Result<Self::Value> {
        Err(self.lacks("a derivative"))
    }

    fn integral(&mut self, f: Id) -> Result<Self::Value> {
        Err(self.lacks("an integral"))
    }

    fn compose(&mut self, outer: Id, inner: Id) -> Result<Self::Value> {
        Err(self.lacks("a composition"))
    }

    fn revert(&mut self, f: Id) -> Result<Self::Value> {
        Err(self.lacks("a compositional inverse"))
    }

    fn coefficient(&mut self, series: Id, power: Id) -> Result<Self::Value> {
        Err(self.lacks("this coefficient"))
    }

    fn harmonic(&mut self, word: &[i32], argument: Id) -> Result<Self::Value> {
        Err(self.lacks("this harmonic sum"))
    }

    fn discrete(&mut self, function: Discrete, arguments: &[Id]) -> Result<Self::Value> {
        Err(self.lacks("this function"))
    }

    fn big(&mut self, big: &Big) -> Result<Self::Value> {
        Err(self.lacks(if big.product { "this product" } else { "this sum" }))
    }

    fn root_sum(&mut self, index: Index, term: Id, polynomial: Id) -> Result<Self::Value> {
        Err(self.lacks("a sum over roots"))
    }

    fn error_term(&mut self, size: Id) -> Result<Self::Value> {
        Err(self.lacks("an error term"))
    }

    fn unknown(&mut self, unknown: usize) -> Result<Self::Value> {
        Err(self.lacks("the solution of an equation"))
    }

    fn generating(&mut self, term: Id) -> Result<Self::Value> {
        Err(self.lacks("a generating function"))
    }

    fn analysis(&mut self, task: Task, cost: Id, pivots: u8) -> Result<Self::Value> {
        Err(self.lacks("the cost of an algorithm"))
    }

    fn parameter(&mut self, parameter: usize) -> Result<Self::Value> {
        Err(self.lacks("a parameter"))
    }

    fn imaginary(&mut self) -> Result<Self::Value> {
        Err(self.lacks("the imaginary unit"))
    }

    fn special(&mut self, function: Special, arguments: &[Id]) -> Result<Self::Value> {
        Err(self.lacks(function.name()))
    }

    fn substitute(&mut self, of: Id, parameter: usize, value: Id) -> Result<Self::Value> {
        Err(self.lacks("a substitution"))
    }

    fn partial(&mut self, of: Id, parameter: usize) -> Result<Self::Value> {
        Err(self.lacks("a derivative in a parameter"))
    }

    fn parameter_coeff(&mut self, of: Id, parameter: usize, power: Id) -> Result<Self::Value> {
        Err(self.lacks("a coefficient in a parameter"))
    }

    fn nearest_root(&mut self, index: Index, of: Id, near: &Rat) -> Result<Self::Value> {
        Err(self.lacks("a root of an equation"))
    }
}

/// The value of a node in a domain.
pub(crate) fn evaluate<'a, D: Domain<'a>>(domain: &mut D, id: Id) -> Result<D::Value> {
    let node = &domain.graph()[id];
    let key = domain.key(node);
    if let Some(known) = key.as_ref().and_then(|key| domain.memo().recall(id, key)) {
        return known;
    }
    let result = compute(domain, id, node).map_err(|error| error.at(node.span));
    if let Some(key) = key {
        domain.memo().keep(id, key, &result);
    }
    result
}

fn compute<'a, D: Domain<'a>>(domain: &mut D, id: Id, node: &Node) -> Result<D::Value> {
    let result = domain.whole(id).unwrap_or_else(|| operate(domain, &node.op));
    let value = match result {
        Err(reason) if reason.is_out_of_reach() => domain.otherwise(id, reason)?,
        result => result?,
    };
    domain.account(node, &value)?;
    Ok(value)
}

fn operate<'a, D: Domain<'a>>(domain: &mut D, op: &Op) -> Result<D::Value> {
    match op {
        Op::Number(value) => domain.number(value),
        Op::Variable => domain.variable(),
        Op::Index(index) => domain.index(*index),
        Op::EulerGamma => domain.constant(Constant::euler()),
        Op::Pi => domain.constant(Constant::pi()),
        Op::Sum(terms) => domain.sum(terms),
        Op::Product(factors) => domain.product(factors),
        Op::Power(base, exponent) => domain.power(*base, *exponent),
        Op::Elementary(function, x) => {
            let x = evaluate(domain, *x)?;
            domain.elementary(*function, x)
        }
        Op::Polylog(word, x) => {
            let x = evaluate(domain, *x)?;
            domain.polylog(word, x)
        }
        Op::Derivative(f) => {
            let f = evaluate(domain, *f)?;
            domain.derivative(f)
        }
        Op::Integral(f) => domain.integral(*f),
        Op::Compose(outer, inner) => domain.compose(*outer, *inner),
        Op::Revert(f) => domain.revert(*f),
        Op::Coeff(series, power) => domain.coefficient(*series, *power),
        Op::Harmonic(word, argument) => domain.harmonic(word, *argument),
        Op::Discrete(function, arguments) => domain.discrete(*function, arguments),
        Op::Big(big) => domain.big(big),
        Op::RootSum(index, term, polynomial) => domain.root_sum(*index, *term, *polynomial),
        Op::BigO(size) => domain.error_term(*size),
        Op::Unknown(unknown) => domain.unknown(*unknown),
        Op::Generating(term) => domain.generating(*term),
        Op::Analysis(task, cost, pivots) => domain.analysis(*task, *cost, *pivots),
        Op::Parameter(parameter) => domain.parameter(*parameter),
        Op::Imaginary => domain.imaginary(),
        Op::Special(function, arguments) => domain.special(*function, arguments),
        Op::Substitute(of, parameter, value) => domain.substitute(*of, *parameter, *value),
        Op::Partial(of, parameter) => domain.partial(*of, *parameter),
        Op::ParameterCoeff(of, parameter, power) => domain.parameter_coeff(*of, *parameter, *power),
        Op::NearestRoot(index, of, near) => domain.nearest_root(*index, *of, near),
    }
}

/// The values of several nodes.
pub(crate) fn evaluate_all<'a, D: Domain<'a>>(domain: &mut D, ids: &[Id]) -> Result<Vec<D::Value>> {
    ids.iter().map(|&id| evaluate(domain, id)).collect()
}

/// How values are combined.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Operator {
    Add,
    Mul,
}

impl Operator {
    pub fn of(big: &Big) -> Operator {
        if big.product { Operator::Mul } else { Operator::Add }
    }

    /// The value of an empty sum or product.
    pub fn neutral(self) -> Rat {
        i32::from(self == Operator::Mul).into()
    }

    fn apply<'a, D: Domain<'a>>(
        self,
        domain: &mut D,
        a: &D::Value,
        b: &D::Value,
    ) -> Result<D::Value> {
        match self {
            Operator::Add => domain.add(a, b),
            Operator::Mul => domain.mul(a, b),
        }
    }
}

/// Combines the values of items in a balanced tree, so that a long sum takes time close to linear.
pub(crate) fn combine<'a, D: Domain<'a>, T>(
    domain: &mut D,
    operator: Operator,
    items: impl IntoIterator<Item = T>,
    mut value_of: impl FnMut(&mut D, T) -> Result<D::Value>,
) -> Result<D::Value> {
    // Each entry stands for twice as many items as the next one, or more.
    let mut subtrees: Vec<D::Value> = Vec::new();
    for (count, item) in (1u64..).zip(items) {
        let mut later = value_of(domain, item)?;
        let complete = subtrees.len() - count.trailing_zeros() as usize;
        for earlier in subtrees.drain(complete..).rev() {
            later = operator.apply(domain, &earlier, &later)?;
        }
        subtrees.push(later);
    }
    let Some(last) = subtrees.pop() else { return domain.number(&operator.neutral()) };
    subtrees.iter().rev().try_fold(last, |later, earlier| operator.apply(domain, earlier, &later))
}

/// A natural power by repeated squaring.
pub(crate) fn natural_power<'a, D: Domain<'a>>(
    domain: &mut D,
    base: &D::Value,
    exponent: u64,
) -> Result<D::Value> {
    let one = domain.number(&Rat::one())?;
    let domain = std::cell::RefCell::new(domain);
    genfun_series::power(base, exponent, one, |a, b| domain.borrow_mut().mul(a, b))
}

#[cfg(test)]
mod tests {
    use super::*;
    use genfun_expr::{Cause, Program};

    /// Writes out what is evaluated, and counts how often the variable is reached.
    struct Text<'a> {
        graph: &'a Graph,
        memo: Memo<String>,
        visits: usize,
    }

    impl<'a> Domain<'a> for Text<'a> {
        type Value = String;
        fn graph(&self) -> &'a Graph {
            self.graph
        }
        fn memo(&self) -> &Memo<String> {
            &self.memo
        }
        fn lacks(&self, operation: &str) -> Error {
            Error::unsupported(format!("no {operation}"))
        }
        fn number(&mut self, value: &Rat) -> Result<String> {
            Ok(value.to_string())
        }
        fn add(&mut self, a: &String, b: &String) -> Result<String> {
            Ok(format!("({a}+{b})"))
        }
        fn mul(&mut self, a: &String, b: &String) -> Result<String> {
            Ok(format!("{a}{b}"))
        }
        fn power(&mut self, base: Id, exponent: Id) -> Result<String> {
            let base = evaluate(self, base)?;
            let count = self.graph.number(exponent).and_then(Rat::to_i64).unwrap();
            natural_power(self, &base, count as u64)
        }
        fn variable(&mut self) -> Result<String> {
            self.visits += 1;
            Ok("z".into())
        }
    }

    fn written(text: &str) -> (Result<String>, usize) {
        let program = Program::parse(text).unwrap();
        let mut domain = Text { graph: &program.graph, memo: Memo::default(), visits: 0 };
        (evaluate(&mut domain, program.target.unwrap()), domain.visits)
    }

    #[test]
    fn terms_keep_their_order_in_a_balanced_tree_and_shared_nodes_are_computed_once() {
        let (value, visits) = written("z + z^2 + z^3 + z^4 + z^5");
        assert_eq!(value.unwrap(), "(((z+zz)+(zzz+zzzz))+zzzzz)");
        assert_eq!(visits, 1);
    }

    #[test]
    fn a_missing_operation_is_refused_at_its_place() {
        let error = written("z + exp(z)").0.unwrap_err();
        assert_eq!((error.cause, error.message.as_str()), (Cause::Unsupported, "no exp"));
        assert_eq!(error.span.map(|span| span.start..span.end), Some(4..10));
    }
}
