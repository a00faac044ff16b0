//! The domain of exact functions, of either kind.

use super::power_sum::power_sum;
use super::{Algebra, Functions, generating};
use crate::evaluator::{Bindings, Domain, Key, Memo, Operator, combine, evaluate};
use crate::patterns;
use crate::scheme::Scheme;
use crate::sequences::Axis;
use crate::values::Pass;
use genfun_expr::graph::{Big, Graph, Id, Node, Op, Task};
use genfun_expr::{Error, Result};
use genfun_polylog::Form;
use genfun_series::{Elementary, Poly, Rat, RatFun, SeriesError};
use std::collections::HashSet;
use std::rc::Rc;

/// The most terms of a finite sum that is written out.
const MAX_TERMS: i64 = 5000;

/// What stands for the variable and for the indices.
#[derive(Clone)]
pub(crate) struct Place {
    /// It vanishes at 0, and is not 0.
    pub inner: RatFun,
    pub bindings: Bindings,
}

impl Place {
    pub fn at(inner: RatFun) -> Place {
        Place { inner, bindings: Bindings::default() }
    }

    pub fn plain() -> Place {
        Place::at(RatFun::x())
    }

    /// Whether the variable stands for itself.
    pub(super) fn is_plain(&self) -> bool {
        self.inner == RatFun::x()
    }

    /// The same indices, with something else for the variable.
    pub(super) fn with_inner(&self, inner: RatFun) -> Place {
        Place { inner, bindings: self.bindings.clone() }
    }

    pub(super) fn put_in(&self, f: &RatFun) -> Result<RatFun> {
        Ok(f.compose(&self.inner).ok_or(SeriesError::DivisionByZero)?)
    }
}

struct Exact<'p, 'a, A> {
    functions: Functions<'a>,
    place: &'p Place,
    memo: Rc<Memo<A>>,
}

impl Functions<'_> {
    /// A node at a place.
    pub(super) fn exact<A: Algebra>(self, id: Id, place: &Place) -> Result<A> {
        let memo = A::memos(self).borrow_mut().entry(place.inner.clone()).or_default().clone();
        evaluate(&mut Exact { functions: self, place, memo }, id)
    }

    /// A node at an inner function. A root of a series that vanishes at 0 may change its sign if
    /// the inner function is put in first, so then it is put in last.
    pub fn composed<A: Algebra>(self, outer: Id, place: &Place) -> Result<A> {
        let (num, den) = (place.inner.num(), place.inner.den());
        let starts_with_one = num.coeff(num.valuation()) == den.coeff(0);
        if !starts_with_one && self.has_vanishing_radicand(outer, place, &mut HashSet::new()) {
            let form = self.exact(outer, &place.with_inner(RatFun::x()))?;
            return A::embed(self, &form, &place.inner);
        }
        self.exact(outer, place)
    }

    /// Whether there may be a root of a series without a constant term below a node.
    fn has_vanishing_radicand(self, id: Id, place: &Place, seen: &mut HashSet<Id>) -> bool {
        let graph = self.graph();
        let operands = match graph[id].op {
            Op::Power(base, exponent) if !graph.number(exponent).is_some_and(Rat::is_integer) => {
                let radicand = self.values.expand_at(base, &place.bindings, 1);
                if !radicand.is_ok_and(|series| series.valuation() == 0) {
                    return true;
                }
                vec![base, exponent]
            }
            Op::Unknown(unknown) => {
                vec![self.values.context.program.unknowns[unknown].equation.difference]
            }
            ref op => op.operands(),
        };
        let mut series = operands.into_iter().filter(|&operand| graph[operand].is_series);
        series.any(|operand| {
            seen.insert(operand) && self.has_vanishing_radicand(operand, place, seen)
        })
    }
}

impl<'a, A> Exact<'_, 'a, A> {
    fn pass(&self) -> Pass<'a> {
        self.functions.values.pass(1, self.place.bindings.clone())
    }
}

impl<'a, A: Algebra> Domain<'a> for Exact<'_, 'a, A> {
    type Value = A;

    fn graph(&self) -> &'a Graph {
        self.functions.graph()
    }

    fn memo(&self) -> &Memo<A> {
        &self.memo
    }

    fn lacks(&self, operation: &str) -> Error {
        Error::unsupported(format!("it has {operation}"))
    }

    fn key(&self, node: &Node) -> Option<Key> {
        self.place.bindings.key(node)
    }

    fn whole(&mut self, id: Id) -> Option<Result<A>> {
        let node = &self.graph()[id];
        if !node.is_series {
            return Some(self.pass().number(id).and_then(A::from_number));
        } else if matches!(node.op, Op::Generating(_)) && !node.indices.is_empty() {
            return Some(Err(self.lacks("a generating function with a further index")));
        }
        self.pass().has_zero_bracket(id).then(|| A::from_number(0))
    }

    fn otherwise(&mut self, id: Id, reason: Error) -> Result<A> {
        A::otherwise(self.functions, id, self.place, reason)
    }

    fn number(&mut self, value: &Rat) -> Result<A> {
        A::from_number(value.clone())
    }

    fn add(&mut self, a: &A, b: &A) -> Result<A> {
        a.add(self.functions, b)
    }

    fn mul(&mut self, a: &A, b: &A) -> Result<A> {
        a.mul(self.functions, b)
    }

    /// A long polynomial is gathered at once, since each of its powers would be as long.
    fn sum(&mut self, terms: &[Id]) -> Result<A> {
        let (mut coeffs, mut others) = (Vec::<Rat>::new(), Vec::new());
        let is_plain = self.place.is_plain();
        for &term in terms {
            match patterns::monomial(self.graph(), term).filter(|_| is_plain) {
                Some((c, power)) => {
                    coeffs.resize(coeffs.len().max(power + 1), Rat::zero());
                    coeffs[power] += c;
                }
                None => others.push(Some(term)),
            }
        }
        self.functions.meter().spend(100 * coeffs.len() as u64)?;
        combine(self, Operator::Add, [None].into_iter().chain(others), |domain, term| match term {
            Some(term) => evaluate(domain, term),
            None => A::rational(&Poly::from_rats(&coeffs).into()),
        })
    }

    /// A divisor without a reciprocal of this kind may still divide the rest.
    fn product(&mut self, factors: &[Id]) -> Result<A> {
        let (functions, mut above, mut below) = (self.functions, Vec::new(), Vec::new());
        for &factor in factors {
            match (evaluate(self, factor), patterns::divisor(self.graph(), factor)) {
                (Err(error), Some((base, count))) if error.is_out_of_reach() => {
                    below.push(evaluate(self, base)?.power(functions, &count.into())?);
                }
                (value, _) => above.push(value?),
            }
        }
        let product = combine(self, Operator::Mul, above, |_, factor| Ok(factor))?;
        below.iter().try_fold(product, |quotient, divisor| quotient.div(functions, divisor))
    }

    fn power(&mut self, base: Id, exponent: Id) -> Result<A> {
        let (functions, base, exponent) =
            (self.functions, evaluate(self, base)?, evaluate(self, exponent)?);
        if let Some(exponent) = exponent.as_rational().and_then(|exponent| exponent.as_constant()) {
            return base.power(functions, &exponent);
        }
        let logarithm = base.apply(functions, Elementary::Log)?;
        logarithm.mul(functions, &exponent)?.apply(functions, Elementary::Exp)
    }

    fn variable(&mut self) -> Result<A> {
        A::rational(&self.place.inner)
    }

    fn elementary(&mut self, function: Elementary, x: A) -> Result<A> {
        x.apply(self.functions, function)
    }

    fn polylog(&mut self, word: &[i8], x: A) -> Result<A> {
        x.polylog(self.functions, &word.iter().map(|&letter| letter.into()).collect::<Vec<i32>>())
    }

    fn derivative(&mut self, f: A) -> Result<A> {
        f.slope(self.functions, self.place)
    }

    fn integral(&mut self, f: Id) -> Result<A> {
        let (functions, place) = (self.functions, self.place);
        // Putting a series into a pole would change the constant term.
        if !place.is_plain() && functions.values.expand_at(f, &place.bindings, 0)?.valuation() < 0 {
            return Err(self.lacks("the integral of a pole, applied to a function"));
        }
        evaluate(self, f)?.mul_rational(functions, &place.inner.derivative())?.integrate(functions)
    }

    fn compose(&mut self, outer: Id, inner: Id) -> Result<A> {
        let inner = evaluate(self, inner)?.as_rational();
        let inner = inner.filter(|inner| !inner.is_zero() && inner.valuation() > 0);
        let refusal =
            || Error::unsupported("it applies a series to a function that is not rational");
        self.functions.composed(outer, &self.place.with_inner(inner.ok_or_else(refusal)?))
    }

    fn revert(&mut self, _: Id) -> Result<A> {
        Err(Error::unsupported("it is defined only by an equation"))
    }

    fn unknown(&mut self, _: usize) -> Result<A> {
        Err(Error::unsupported("it is defined only by an equation"))
    }

    fn big(&mut self, big: &Big) -> Result<A> {
        let (functions, place) = (self.functions, self.place);
        let (from, to) = match self.pass().limits(big)? {
            (from, None) if !big.product => {
                return power_sum(functions, big.body, big.index, from, place);
            }
            (from, Some(to)) if to - from < MAX_TERMS => (from, to),
            _ => return Err(self.lacks("an infinite product, or a very long sum or product")),
        };
        combine(self, Operator::of(big), from..=to, |_, k| {
            let place =
                Place { bindings: place.bindings.clone().with(big.index, k), ..place.clone() };
            functions.values.expand_known_at(big.body, &place.bindings, 0)?;
            functions.exact(big.body, &place)
        })
    }

    fn generating(&mut self, term: Id) -> Result<A> {
        if self.place.is_plain() {
            return generating::generating_function(self.functions, &[(term, 1)], Axis::N, 0);
        }
        let form = generating::generating_function(self.functions, &[(term, 1)], Axis::N, 0)?;
        A::embed(self.functions, &form, &self.place.inner)
    }

    fn analysis(&mut self, task: Task, cost: Id, pivots: u8) -> Result<A> {
        let (functions, task) = (self.functions, self.pass().task(task)?);
        let p: Form = functions.exact(cost, &self.place.with_inner(RatFun::x()))?;
        if let Task::Rank(rank) = task {
            let work = (rank as u64).saturating_pow(3).saturating_mul(4 * p.terms().count() as u64);
            functions.meter().spend(work)?;
        }
        A::embed(functions, &Scheme::new(pivots).expected_cost(task, &p)?, &self.place.inner)
    }
}
