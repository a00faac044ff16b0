//! The domain of series over expressions.

use super::walk::open_letters;
use super::{Walk, is_beyond_rationals};
use crate::evaluator::{Domain, Key, Memo, evaluate, evaluate_all};
use crate::failure::optional;
use crate::scheme::{Scheme, Windowed};
use crate::values::{ErrorTerms, Pass, each_term, undefined_at};
use genfun_expr::graph::{Big, Graph, Id, Index, Node, Op, Task};
use genfun_expr::{Cause, Error, Result, Special};
use genfun_series::{Elementary, Rat, Series};
use genfun_symbolic::{Kernel, Puiseux, Symbol, Symbolic};
use std::collections::HashSet;

pub(super) struct Expansion<'w, 'a>(pub &'w mut Walk<'a>);

impl<'a> AsMut<Pass<'a>> for Expansion<'_, 'a> {
    fn as_mut(&mut self) -> &mut Pass<'a> {
        &mut self.0.pass
    }
}

/// The terms before the first that is still being solved for. How that one depends on a parameter
/// does not show yet.
fn settled(series: Puiseux) -> Puiseux {
    match series.terms().iter().find(|term| !open_letters(&term.1).is_empty()) {
        Some((power, _)) => series.truncate(power),
        None => series,
    }
}

/// Whether a value may be put in for a parameter in the operands, and the operation done after.
fn commutes_with_substitution(node: &Node, value: &Puiseux) -> bool {
    use Op::*;
    let is_pointwise = matches!(node.op, Sum(_) | Product(_) | Power(..) | Variable)
        || matches!(&node.op, Big(big) if big.to.is_some())
        || matches!(node.op, Elementary(..) | Polylog(..) | Special(..));
    let is_in_z = matches!(node.op, Derivative(_) | Integral(_) | Revert(_) | Analysis(..));
    node.is_series && (is_pointwise || (is_in_z && value.as_constant().is_some()))
}

/// Whether each part of a node is an operation on expressions, so that nothing must be solved.
fn is_explicit(graph: &Graph, id: Id) -> bool {
    use Op::*;
    let (mut pending, mut seen) = (vec![id], HashSet::new());
    while let Some(id) = pending.pop() {
        let Node { op, is_series, .. } = &graph[id];
        let is_implicit = matches!(op, Unknown(_) | Integral(_) | Revert(_) | Generating(_))
            || matches!(op, Analysis(..) | BigO(_) | Big(_));
        if *is_series && is_implicit {
            return false;
        }
        pending.extend(op.operands().into_iter().filter(|&operand| seen.insert(operand)));
    }
    true
}

impl Expansion<'_, '_> {
    /// The series of a node whose operation comes before a value is put in for a parameter. Its
    /// expression is used if it has one, since the lowest power may depend on the value.
    fn substitute_after(&self, id: Id, parameter: usize, value: &Puiseux) -> Result<Puiseux> {
        let mut unmoved = self.0.at_point(None);
        if self.graph()[id].is_series
            && is_explicit(self.graph(), id)
            && let Some(closed) = optional(unmoved.exact(id))?
        {
            return closed.series_at(&self.0.general.symbol(parameter), value, self.0.window);
        }
        self.substitute_in_terms(unmoved.series(id)?, parameter, value)
    }

    /// The series with a value put in for a parameter in each coefficient.
    fn substitute_in_terms(
        &self,
        of: Puiseux,
        parameter: usize,
        value: &Puiseux,
    ) -> Result<Puiseux> {
        let (general, of) = (self.0.general, settled(of));
        let letter = general.symbol(parameter);
        let moves_power = |kernel: &Kernel| kernel.has(&letter) && kernel.has(&Symbol::Variable);
        if of.terms().iter().any(|term| term.1.kernels().iter().any(moves_power)) {
            return Err(Error::unsupported("the powers of this series depend on the parameter")
                .help("put the value in before the other operations"));
        } else if let Some(value) = value.as_constant() {
            return of.map(|c| general.limit(c, &letter, &value));
        }
        let is_polynomial = |term: &(Rat, Symbolic)| term.1.as_polynomial(&letter).is_some();
        let keeps_order = value.centred()?.is_some() && of.terms().iter().all(is_polynomial);
        if of.precision().is_some() && !keeps_order {
            let message = "a series can be put in for a parameter only in polynomials in it";
            return Err(Error::unsupported(message));
        }
        let mut sum = Puiseux::new([], of.precision().cloned());
        for (power, c) in of.terms() {
            sum = sum.add(&c.series_at(&letter, value, self.0.window)?.shift(power));
        }
        Ok(sum)
    }

    /// The first index from which the terms of a sum or product do not reach the window, and the
    /// lowest power that they change.
    fn cut_off(&mut self, big: &Big, from: i64) -> Result<Option<(i64, i64)>> {
        let general = self.0.general;
        let mut pass = general.values.pass(self.0.window.width, self.0.pass.bindings.clone());
        // Of an unknown, only the lowest power counts.
        for &unknown in &self.graph()[big.body].unknowns {
            let own = &general.context().program.unknowns[unknown];
            if !own.is_sequence && !self.0.may_be_rational(own.node) {
                let order = evaluate(self, own.node)?.order().and_then(|k| k.floor().to_i64());
                pass.trial.insert(unknown, order.map_or_else(Series::zero, Series::unknown));
            }
        }
        let cut_off = pass.cut_off(big, from)?;
        self.0.pass.adopt_dilations(pass);
        Ok(cut_off)
    }
}

impl<'a> Domain<'a> for Expansion<'_, 'a> {
    type Value = Puiseux;

    fn graph(&self) -> &'a Graph {
        self.0.graph()
    }

    fn memo(&self) -> &Memo<Puiseux> {
        &self.0.series_memo
    }

    fn lacks(&self, operation: &str) -> Error {
        Error::unsupported(format!("{operation} takes numbers, and is given a series"))
    }

    fn key(&self, node: &Node) -> Option<Key> {
        self.0.pass.bindings.key_if_reused(node)
    }

    fn whole(&mut self, id: Id) -> Option<Result<Puiseux>> {
        let node = &self.graph()[id];
        if self.0.pass.has_zero_bracket(id) {
            return Some(Ok(Puiseux::default()));
        } else if node.is_series && !node.has_error_term && self.0.may_be_rational(id) {
            match self.0.pass.series(id) {
                Err(error) if is_beyond_rationals(&error) => {}
                result => return Some(result.map(|series| Puiseux::from(&series))),
            }
        }
        if let Some((parameter, value)) = &self.0.point
            && !commutes_with_substitution(node, value)
        {
            return Some(self.substitute_after(id, *parameter, value));
        }
        (!node.is_series && !node.has_error_term).then(|| match self.0.exact(id) {
            // A number that rests on coefficients yet to be found is O(1).
            Err(error) if error.needs_precision() && self.0.is_on_trial(id) => {
                Ok(Puiseux::unknown(Rat::zero()))
            }
            value => value.map(Puiseux::constant),
        })
    }

    fn account(&mut self, _: &Node, value: &Puiseux) -> Result<()> {
        let meter = self.0.general.meter();
        meter.record(value.bits());
        Ok(meter.take_steps(value.terms().len() as u64 + (value.bits() >> 14))?)
    }

    fn number(&mut self, value: &Rat) -> Result<Puiseux> {
        Ok(Puiseux::number(value.clone()))
    }

    fn add(&mut self, a: &Puiseux, b: &Puiseux) -> Result<Puiseux> {
        Ok(a.add(b))
    }

    fn mul(&mut self, a: &Puiseux, b: &Puiseux) -> Result<Puiseux> {
        a.mul(b, self.0.window)
    }

    fn power(&mut self, base: Id, exponent: Id) -> Result<Puiseux> {
        let mut exponent = evaluate(self, exponent)?;
        let whole = exponent.as_constant().and_then(|e| e.as_rational()).filter(Rat::is_integer);
        // The reciprocal of (1-z)^a takes far more work than (1-z)^(-a).
        let base = match (&self.graph()[base].op, whole) {
            (&Op::Power(inner, own), Some(_)) if self.graph()[own].is_symbolic => {
                exponent = exponent.mul(&evaluate(self, own)?, self.0.window)?;
                evaluate(self, inner)?
            }
            _ => evaluate(self, base)?,
        };
        let power = base.raised(&exponent, self.0.window)?;
        let rational = exponent.as_constant().and_then(|e| e.as_rational());
        let is_natural = rational.is_some_and(|e| e.is_integer() && !e.is_negative());
        if !is_natural && let Ok((_, first)) = base.leading() {
            self.0.general.assume_nonzero(&first)?;
        }
        Ok(power)
    }

    fn variable(&mut self) -> Result<Puiseux> {
        Ok(Puiseux::variable())
    }

    fn elementary(&mut self, function: Elementary, x: Puiseux) -> Result<Puiseux> {
        x.apply(function, self.0.window)
    }

    fn polylog(&mut self, word: &[i8], x: Puiseux) -> Result<Puiseux> {
        x.polylog(word, self.0.window)
    }

    fn special(&mut self, function: Special, arguments: &[Id]) -> Result<Puiseux> {
        Puiseux::special(function, &evaluate_all(self, arguments)?, self.0.window)
    }

    fn derivative(&mut self, f: Puiseux) -> Result<Puiseux> {
        f.derivative()
    }

    fn integral(&mut self, f: Id) -> Result<Puiseux> {
        let (f, pole) = (evaluate(self, f)?, Rat::from(-1));
        if !f.knows(&pole) {
            return Err(Error::precision("too few terms are known"));
        } else if !f.coeff(&pole).zero_test().is_yes() {
            return Err(Error::new(Cause::NoSeries, "this integral diverges at 0")
                .help("start it elsewhere, as in int(f, t, 1, z)"));
        }
        f.integral()
    }

    fn compose(&mut self, outer: Id, inner: Id) -> Result<Puiseux> {
        let (series, point) = (evaluate(self, outer)?, evaluate(self, inner)?);
        match series.compose(&point, self.0.window) {
            // Away from 0, only the closed form says what the function is.
            Err(error) if error.cause == Cause::NoSeries && !self.0.is_on_trial(outer) => {
                let help = "a bracket after a series applies it; for a product, write F*(1 - z)";
                let closed = self.0.exact(outer).map_err(|_| error.help(help))?;
                closed.series_at(&Symbol::Variable, &point, self.0.window)
            }
            result => result,
        }
    }

    fn revert(&mut self, f: Id) -> Result<Puiseux> {
        evaluate(self, f)?.revert(self.0.window)
    }

    fn substitute(&mut self, of: Id, parameter: usize, value: Id) -> Result<Puiseux> {
        let value = settled(evaluate(self, value)?);
        match self.0.at_point(Some((parameter, value.clone()))).series(of) {
            // The singularity of a part may be removable in the whole, as in (F - F(1))/(u - 1).
            Err(error) if error.is_undefined() || error.needs_precision() => {
                let of = evaluate(self, of)?;
                self.substitute_in_terms(of, parameter, &value)
            }
            result => result,
        }
    }

    fn partial(&mut self, of: Id, parameter: usize) -> Result<Puiseux> {
        let letter = self.0.general.symbol(parameter);
        settled(evaluate(self, of)?).map(|c| c.derivative(&letter))
    }

    fn parameter_coeff(&mut self, of: Id, parameter: usize, power: Id) -> Result<Puiseux> {
        let (general, power) = (self.0.general, self.0.pass.number(power)?);
        let letter = general.symbol(parameter);
        settled(evaluate(self, of)?).map(|c| general.coefficient_in(c, &letter, &power))
    }

    fn big(&mut self, big: &Big) -> Result<Puiseux> {
        let (from, to) = self.0.pass.limits(big)?;
        let is_short = to.is_some_and(|to| to - from <= 2 * self.0.window.width as i64 + 16);
        // The bound is for generic parameters, so it says nothing once one has a value.
        let cut_off =
            if is_short || self.0.point.is_some() { None } else { self.cut_off(big, from)? };
        let (end, left_out) = match (cut_off, to) {
            (Some((end, order)), _) if to.is_none_or(|to| end <= to) => {
                (end, Puiseux::unknown(order.into()))
            }
            (_, Some(to)) => (to + 1, Puiseux::default()),
            (_, None) if self.0.is_on_trial(big.body) => {
                return Err(Error::precision("the sum is not seen to converge"));
            }
            (_, None) => return Err(self.0.pass.divergence(big)),
        };
        let first = each_term(self, big, from..end)?;
        if big.product {
            return first.mul(&left_out.add(&Puiseux::number(1)), self.0.window);
        }
        Ok(first.add(&left_out))
    }

    fn error_term(&mut self, size: Id) -> Result<Puiseux> {
        if self.0.pass.error_terms == ErrorTerms::Zero {
            return Ok(Puiseux::default());
        }
        Ok(Puiseux::unknown(evaluate(self, size)?.leading()?.0))
    }

    fn unknown(&mut self, unknown: usize) -> Result<Puiseux> {
        match self.0.trial.get(&unknown) {
            Some(trial) => Ok(trial.clone()),
            None => self.0.general.solution(unknown, self.0.window.width),
        }
    }

    fn generating(&mut self, term: Id) -> Result<Puiseux> {
        let (count, mut terms) = (self.0.window.width as i64, Vec::new());
        for n in 0..count {
            self.0.pass.bindings.push(Index::N, n);
            let value = self.0.exact(term).map_err(|error| undefined_at(error, n));
            self.0.pass.bindings.pop();
            let value = value?;
            self.0.pass.budget.afford(count as f64 * value.bits() as f64)?;
            terms.push((n.into(), value));
        }
        Ok(Puiseux::new(terms, Some(count.into())))
    }

    fn analysis(&mut self, task: Task, cost: Id, pivots: u8) -> Result<Puiseux> {
        let (task, p, window) = (self.0.pass.task(task)?, evaluate(self, cost)?, self.0.window);
        let is_natural = |term: &(Rat, Symbolic)| term.0.is_integer() && !term.0.is_negative();
        if p.has_logarithm() || !p.terms().iter().all(is_natural) {
            let error = Error::undefined("the partitioning cost is not a power series");
            return Err(error.at(self.graph()[cost].span));
        }
        if let Some(value) = p.as_constant().filter(|_| !self.graph()[cost].is_series) {
            self.0.general.context().note_constant_cost(&value);
        }
        if let Task::Rank(rank) = task
            && rank >= window.width as i64
        {
            return Ok(Puiseux::unknown(rank.into()));
        }
        Ok(Scheme::new(pivots).expected_cost(task, &Windowed(p, window))?.0)
    }
}
