//! The domain of rational numbers.

use super::discrete::{self, irrational};
use super::{Pass, each_term, integer, roots, tables};
use crate::evaluator::{Domain, Key, Memo, evaluate};
use genfun_analytic::Constant;
use genfun_expr::graph::{Big, Discrete, Graph, Id, Index, Node, Op};
use genfun_expr::{Cause, Error, Result, Special};
use genfun_series::{Elementary, Rat, Series, SeriesError};
use std::collections::HashSet;

/// The most terms of a polynomial that is evaluated at a number.
const MAX_POLYNOMIAL_TERMS: usize = 1 << 16;
/// The work of any operation on numbers, however short.
const OPERATION_WORK: u64 = 1024;
/// A factorial or a binomial is a product of many numbers, and costs this much more for each bit.
const PRODUCT_EFFORT: u64 = 32;

pub(super) struct Numbers<'p, 'a>(pub &'p mut Pass<'a>);

impl<'a> AsMut<Pass<'a>> for Numbers<'_, 'a> {
    fn as_mut(&mut self) -> &mut Pass<'a> {
        self.0
    }
}

impl Numbers<'_, '_> {
    /// A series inside a number, with at least the powers below `precision`.
    fn series(&mut self, id: Id, precision: i64) -> Result<Series> {
        if !self.0.is_on_trial(id) {
            return self.0.values.expand_at(id, &self.0.bindings, precision);
        }
        let series = self.0.series(id)?;
        if series.precision() < precision {
            return Err(SeriesError::Precision.into());
        }
        Ok(series)
    }

    /// A term of a sequence that a recurrence defines.
    fn term(&self, unknown: usize, index: i64) -> Result<Rat> {
        let values = self.0.values;
        match values.oracle.term(unknown, index)? {
            Some(value) => Ok(value),
            None if !self.0.in_recurrence => Ok(Rat::zero()),
            None => {
                let name = &values.context.program.unknowns[unknown].name;
                Err(Error::undefined(format!("it needs {name}({index}), which has no value")))
            }
        }
    }
}

/// A pole need not leave a function of it without a value: `1/(-1)!` is often read as 0, and
/// `arctan(1/0)` is how `arccot(0)` is written.
pub(crate) fn beyond_pole(error: Error) -> Error {
    match error.cause {
        Cause::NoValue => Error { cause: Cause::IllPosed, ..error },
        _ => error,
    }
}

/// Whether a series has a power of a series in it whose exponent is a fraction.
fn has_root(graph: &Graph, id: Id) -> bool {
    let (mut pending, mut seen) = (vec![id], HashSet::new());
    while let Some(id) = pending.pop() {
        match graph[id].op {
            _ if !graph[id].is_series || !seen.insert(id) => {}
            Op::Power(_, exponent) if graph.number(exponent).is_some_and(|k| !k.is_integer()) => {
                return true;
            }
            _ => pending.extend(graph[id].op.operands()),
        }
    }
    false
}

fn is_leaf(node: &Node) -> bool {
    matches!(node.op, Op::Number(_) | Op::Index(_))
}

impl<'a> Domain<'a> for Numbers<'_, 'a> {
    type Value = Rat;

    fn graph(&self) -> &'a Graph {
        self.0.graph()
    }

    fn memo(&self) -> &Memo<Rat> {
        &self.0.number_memo
    }

    fn lacks(&self, _: &str) -> Error {
        Error::unsupported("a series stands where a number is needed")
            .help("take a coefficient, as in coeff(F, n)")
    }

    fn key(&self, node: &Node) -> Option<Key> {
        if is_leaf(node) { None } else { self.0.bindings.key_if_reused(node) }
    }

    fn whole(&mut self, id: Id) -> Option<Result<Rat>> {
        match self.graph()[id].op {
            Op::Product(_) => self.0.has_zero_bracket(id).then(|| Ok(Rat::zero())),
            Op::Elementary(Elementary::Arctan, x) => {
                let x = evaluate(self, x).map_err(beyond_pole);
                Some(x.and_then(|x| self.elementary(Elementary::Arctan, x)))
            }
            _ => None,
        }
    }

    fn account(&mut self, node: &Node, value: &Rat) -> Result<()> {
        if is_leaf(node) {
            return Ok(());
        }
        let (meter, bits) = (self.0.meter(), value.bits());
        self.0.budget.afford_number(bits as f64)?;
        let effort = if matches!(node.op, Op::Discrete(..)) { PRODUCT_EFFORT } else { 1 };
        meter.record(effort * bits + OPERATION_WORK);
        Ok(meter.take_steps(bits >> 14)?)
    }

    fn number(&mut self, value: &Rat) -> Result<Rat> {
        Ok(value.clone())
    }

    fn add(&mut self, a: &Rat, b: &Rat) -> Result<Rat> {
        self.0.budget.afford_number((a.bits() + b.bits()) as f64)?;
        Ok(a + b)
    }

    fn mul(&mut self, a: &Rat, b: &Rat) -> Result<Rat> {
        self.0.budget.afford_number((a.bits() + b.bits()) as f64)?;
        Ok(a * b)
    }

    fn power(&mut self, base: Id, exponent: Id) -> Result<Rat> {
        let exponent = evaluate(self, exponent)?;
        let value = match self.0.made_up {
            Some(_) if !exponent.is_integer() => self.0.true_number(base),
            _ => evaluate(self, base),
        };
        let value = if exponent.is_negative() { value.map_err(beyond_pole)? } else { value? };
        Ok(self.0.budget.power(&value, &exponent)?)
    }

    fn index(&mut self, index: Index) -> Result<Rat> {
        self.0.bindings.get(index).cloned().ok_or_else(|| {
            Error::undefined("n has no value here").help("use n in a claim, a recurrence or a sum")
        })
    }

    fn parameter(&mut self, parameter: usize) -> Result<Rat> {
        let name = &self.0.values.context.program.parameters[parameter];
        Err(Error::unsupported(format!("a number is needed here, and `{name}` is a parameter"))
            .help(format!("give it a value, as in --at {name}=3")))
    }

    fn constant(&mut self, value: Constant) -> Result<Rat> {
        Err(irrational(value.to_expr(None)?.to_string()))
    }

    fn elementary(&mut self, function: Elementary, x: Rat) -> Result<Rat> {
        if function == Elementary::Log && x.is_zero() {
            return Err(Error::no_value("log(0) has no value").help("start the sum or range later"));
        }
        Ok(Series::constant(x).apply(function, self.0.budget)?.constant_term()?)
    }

    fn polylog(&mut self, word: &[i8], x: Rat) -> Result<Rat> {
        Ok(Series::constant(x).polylogarithm(word, self.0.budget)?.constant_term()?)
    }

    fn derivative(&mut self, _: Rat) -> Result<Rat> {
        Ok(Rat::zero())
    }

    fn revert(&mut self, _: Id) -> Result<Rat> {
        Err(Error::undefined("a constant has no compositional inverse")
            .help("revert a series that starts with z, such as z - z^2"))
    }

    fn compose(&mut self, outer: Id, point: Id) -> Result<Rat> {
        let out_of_reach = || {
            let message = "the value of a series or an integral at a number other than 0 is out \
                           of reach";
            Error::unsupported(message).help("write the closed form with the number in it")
        };
        let point = self.0.number(point)?;
        // A root of what vanishes at 0 has the series that holds on the positive side.
        let may_change_sign = point.is_negative() && has_root(self.graph(), outer);
        if may_change_sign || (!point.is_zero() && self.0.is_on_trial(outer)) {
            return Err(out_of_reach());
        }
        let budget = self.0.budget.with_terms(MAX_POLYNOMIAL_TERMS);
        let series = self.series(outer, 1)?;
        if matches!(self.graph()[outer].op, Op::Integral(_)) && series.valuation() < 0 {
            return Err(Error::undefined("this integral diverges at 0"));
        }
        match series.compose(&Series::constant(point), budget) {
            Err(SeriesError::NoSeries(_)) => Err(out_of_reach()),
            value => Ok(value?.constant_term()?),
        }
    }

    fn coefficient(&mut self, series: Id, power: Id) -> Result<Rat> {
        let power = integer(&self.0.true_number(power)?, "the index of a coefficient")?;
        let (node, values) = (&self.graph()[series], self.0.values);
        match node.op {
            Op::Unknown(unknown) if values.context.program.unknowns[unknown].is_sequence => {
                self.term(unknown, power)
            }
            _ if !node.indices.is_empty() || self.0.is_on_trial(series) => {
                Ok(self.series(series, power + 1)?.coeff(power))
            }
            _ => tables::coefficient(values, series, power),
        }
    }

    fn harmonic(&mut self, word: &[i32], argument: Id) -> Result<Rat> {
        let n = integer(&self.0.true_number(argument)?, "the argument of a harmonic sum")?;
        tables::harmonic_sum(self.0.values, word, n)
    }

    fn discrete(&mut self, function: Discrete, arguments: &[Id]) -> Result<Rat> {
        let mut numbers = Vec::with_capacity(arguments.len());
        for (place, &argument) in arguments.iter().enumerate() {
            // A binomial is a polynomial in its upper index.
            let is_polynomial = function == Discrete::Binomial && place == 0;
            let read = if is_polynomial { Pass::number } else { Pass::true_number };
            numbers.push(read(self.0, argument)?);
        }
        discrete::apply(function, &numbers, self.0.budget)
    }

    fn special(&mut self, function: Special, arguments: &[Id]) -> Result<Rat> {
        let read = |&argument: &Id| self.0.true_number(argument).map(Constant::from);
        let arguments: Vec<Constant> = arguments.iter().map(read).collect::<Result<_>>()?;
        let value = Constant::special(function, &arguments)?;
        value.as_rational().ok_or_else(|| irrational(format!("this value of {}", function.name())))
    }

    fn nearest_root(&mut self, index: Index, of: Id, near: &Rat) -> Result<Rat> {
        self.0.nearest_root(index, of, near)?.as_rational().ok_or_else(|| irrational("this root"))
    }

    fn big(&mut self, big: &Big) -> Result<Rat> {
        let range = self.0.finite_range(big)?;
        each_term(self, big, range)
    }

    fn root_sum(&mut self, index: Index, term: Id, polynomial: Id) -> Result<Rat> {
        roots::root_sum(self.0, index, term, polynomial)
    }

    fn error_term(&mut self, _: Id) -> Result<Rat> {
        Err(Error::undefined("O(...) has no value")
            .help("use it in a claim about large n, or as O(z^k) in a series"))
    }
}
