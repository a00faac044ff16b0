//! Splits a product into a part with known singularities and a factor that is only known to be
//! analytic.

use crate::evaluator::{Domain, Key, Memo, evaluate, evaluate_all};
use crate::functions::{Algebra, Functions};
use crate::patterns;
use genfun_analytic::{Analytic, Expansion, Reach, expand_coefficients, has_known_singularities};
use genfun_expr::graph::{Graph, Id, Node, Op};
use genfun_expr::{Error, Result};
use genfun_holonomic::Element;
use genfun_series::{Elementary, Rat, RatFun};

/// The most operations in an analytic factor, and the highest degree of a rational function in it.
const MAX_SIZE: usize = 200;

/// The domain of functions that can be evaluated in intervals.
struct Factors<'a> {
    functions: Functions<'a>,
    operations: usize,
    memo: Memo<Analytic>,
}

impl<'a> Domain<'a> for Factors<'a> {
    type Value = Analytic;

    fn graph(&self) -> &'a Graph {
        self.functions.graph()
    }

    fn memo(&self) -> &Memo<Analytic> {
        &self.memo
    }

    fn lacks(&self, _: &str) -> Error {
        Error::unsupported("its singularities cannot be located")
    }

    /// The value is a tree, so a shared node counts each time.
    fn key(&self, _: &Node) -> Option<Key> {
        None
    }

    fn whole(&mut self, id: Id) -> Option<Result<Analytic>> {
        self.operations += 1;
        let rational = self.functions.function::<Element>(id).ok().and_then(|f| f.as_rational());
        if self.operations.max(rational.as_ref().map_or(0, RatFun::degree)) > MAX_SIZE {
            return Some(Err(self.lacks("so large a function")));
        }
        rational.map(|f| Ok(Analytic::Rational(f)))
    }

    fn number(&mut self, value: &Rat) -> Result<Analytic> {
        Ok(Analytic::Rational(RatFun::constant(value.clone())))
    }

    fn add(&mut self, a: &Analytic, b: &Analytic) -> Result<Analytic> {
        Ok(Analytic::Sum(vec![a.clone(), b.clone()]))
    }

    fn mul(&mut self, a: &Analytic, b: &Analytic) -> Result<Analytic> {
        Ok(Analytic::Product(vec![a.clone(), b.clone()]))
    }

    fn power(&mut self, base: Id, exponent: Id) -> Result<Analytic> {
        if let Some(exponent) = self.graph().number(exponent) {
            return Ok(Analytic::Power(evaluate(self, base)?.into(), exponent.clone()));
        }
        let mut factors = evaluate_all(self, &[exponent, base])?;
        factors[1] = Analytic::Apply(Elementary::Log, factors[1].clone().into());
        Ok(Analytic::Apply(Elementary::Exp, Analytic::Product(factors).into()))
    }

    fn elementary(&mut self, function: Elementary, x: Analytic) -> Result<Analytic> {
        Ok(Analytic::Apply(function, x.into()))
    }

    fn polylog(&mut self, word: &[i8], x: Analytic) -> Result<Analytic> {
        match word.split_last() {
            Some((1, zeros)) if zeros.iter().all(|&letter| letter == 0) => {
                Ok(Analytic::Polylog(word.len() as u32, x.into()))
            }
            _ => Err(self.lacks("this polylogarithm")),
        }
    }
}

/// The expansion of the coefficients of such a product.
pub(super) fn with_analytic_factor(
    functions: Functions,
    id: Id,
    reach: &Reach,
) -> Result<Expansion> {
    let graph = functions.graph();
    let mut domain = Factors { functions, operations: 0, memo: Memo::default() };
    let (mut singular, mut others, mut pending) =
        (Element::from_number(1)?, Vec::new(), vec![(id, 1i64)]);
    while let Some((id, count)) = pending.pop() {
        functions.meter().spend(10_000)?;
        let exact =
            functions.function::<Element>(id).and_then(|f| f.power(functions, &count.into()));
        let power = patterns::integer_power(graph, id);
        if let Some(f) = exact.ok().filter(|f| has_known_singularities(&functions.tower(), f)) {
            singular = singular.mul(functions, &f)?;
        } else if let Op::Product(factors) = &graph[id].op {
            pending.extend(factors.iter().map(|&factor| (factor, count)));
        } else if let Some(power) =
            power.and_then(|(base, own)| Some((base, own.checked_mul(count)?)))
        {
            pending.push(power);
        } else {
            others.push(Analytic::Power(evaluate(&mut domain, id)?.into(), count.into()));
        }
    }
    expand_coefficients(&functions.tower(), &singular, Some(&Analytic::Product(others)), reach)
}
