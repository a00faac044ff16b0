//! The domain of truncated series.

use super::pass::{in_loop, in_term, with_index};
use super::{ErrorTerms, Pass, each_term, tail, undefined_at};
use crate::evaluator::{Domain, Key, Memo, Operator, combine, evaluate};
use crate::patterns;
use crate::scheme::{Scheme, Truncated};
use genfun_expr::graph::{Big, Graph, Id, Index, Node, Op, Task};
use genfun_expr::{Cause, Error, Result};
use genfun_series::{Elementary, Poly, Rat, Series, SeriesError};
use itertools::Itertools;
use std::ops::Range;

/// A divisor with at most this many terms is divided by once for each unit of its exponent.
const SHORT_DIVISOR: usize = 4;
/// The largest exponent for which that is done.
const REPEATED_DIVISIONS: i64 = 8;

pub(super) struct Truncation<'p, 'a>(pub &'p mut Pass<'a>);

impl<'a> AsMut<Pass<'a>> for Truncation<'_, 'a> {
    fn as_mut(&mut self) -> &mut Pass<'a> {
        self.0
    }
}

/// Says what to try where a series does not exist.
fn advise(help: &'static str) -> impl Fn(SeriesError) -> Error {
    move |error| match error {
        SeriesError::NoSeries(_) => Error::from(error).help(help),
        _ => error.into(),
    }
}

/// Checks that a partitioning cost is a power series.
fn check_cost(p: &Series) -> Result<()> {
    if p.valuation() < 0 && !p.looks_zero() {
        let help =
            "its coefficient of z^n is the cost for n elements, so it has no negative powers";
        return Err(Error::undefined("the partitioning cost has a pole at 0").help(help));
    }
    Ok(p.constant_term().map(drop)?)
}

impl Truncation<'_, '_> {
    /// A series whose leading term is needed.
    fn with_leading_term(&mut self, id: Id) -> Result<Series> {
        let value = evaluate(self, id)?;
        let error = match value.leading() {
            Ok(_) => return Ok(value),
            Err(error @ SeriesError::Precision) => {
                Error { cause: Cause::Precision(Some(id)), ..error.into() }
            }
            Err(error) => error.into(),
        };
        Err(error.at(self.graph()[id].span))
    }

    /// `product` times the factors. Dividing by a short polynomial costs less than expanding its
    /// reciprocal.
    fn multiply(&mut self, mut product: Series, factors: &[Id]) -> Result<Series> {
        let (graph, budget) = (self.graph(), self.0.budget);
        let as_divisor = |factor: Id| {
            let may_divide = graph[factor].is_series && !self.0.is_dilated(factor);
            let divisor = patterns::divisor(graph, factor).filter(|_| may_divide);
            divisor.filter(|&(_, count)| count <= REPEATED_DIVISIONS).ok_or(factor)
        };
        let (divisors, others): (Vec<_>, Vec<Id>) =
            factors.iter().copied().map(as_divisor).partition_result();
        let above = combine(self, Operator::Mul, others, evaluate)?;
        if above != Series::one() {
            product = above.mul(&product, budget)?;
        }
        for (base, count) in divisors {
            let divisor = self.with_leading_term(base)?;
            product = if divisor.poly().term_count() <= SHORT_DIVISOR {
                (0..count).try_fold(product, |product, _| product.div(&divisor, budget))?
            } else {
                product.div(&divisor.pow(&count.into(), budget)?, budget)?
            };
        }
        Ok(product)
    }

    /// `tail` times the terms of a product whose index is in a range.
    fn multiply_each(&mut self, big: &Big, range: Range<i64>, tail: Series) -> Result<Series> {
        let body = &self.graph()[big.body];
        let is_whole = !body.is_series || body.has_bracket || self.0.is_dilated(big.body);
        let factors = match &body.op {
            Op::Product(factors) if !is_whole => factors,
            _ => std::slice::from_ref(&big.body),
        };
        let times_term = |domain: &mut Self, product: Series, k: i64| {
            domain.0.meter().take_steps(product.poly().length() as u64 >> 8)?;
            let product =
                with_index(domain, big.index, k, |domain| domain.multiply(product, factors));
            product.map_err(|error| in_term(error, k))
        };
        // The late factors come first, since they keep the coefficients small.
        in_loop(self, &range, |domain| {
            range.clone().rev().try_fold(tail, |product, k| times_term(domain, product, k))
        })
    }

    /// What is known of an infinite sum or product that has no cut-off.
    fn without_cut_off(&mut self, big: &Big, from: i64) -> Result<Series> {
        // Whether it converges may depend on a constant term that is not known yet.
        if self.0.trial.values().any(|trial| trial.precision() <= 0) {
            return Err(SeriesError::Precision.into());
        }
        // At the true values it may converge, and then to a power series.
        if self.0.made_up.is_some() && tail::has_no_pole(self.0, big, from)? {
            self.0.diverged = true;
            return Ok(Series::unknown(0));
        }
        Err(self.0.divergence(big))
    }

    /// A power whose exponent is a number.
    fn rational_power(&mut self, base: Id, exponent: &Rat) -> Result<Series> {
        let base = if exponent.is_negative() {
            self.with_leading_term(base)?
        } else {
            evaluate(self, base)?
        };
        let error = match base.pow(exponent, self.0.budget) {
            Ok(power) => return Ok(power),
            Err(error) => Error::from(error),
        };
        // A root may exist at the true values though it does not at the made-up ones.
        let may_exist =
            error.cause == Cause::Irrational || (base.valuation() >= 0 && exponent.is_positive());
        let order = (exponent * Rat::from(base.valuation())).floor().to_i64();
        match order {
            Some(order) if self.0.made_up.is_some() && may_exist => Ok(Series::unknown(order)),
            _ => Err(error),
        }
    }
}

impl<'a> Domain<'a> for Truncation<'_, 'a> {
    type Value = Series;

    fn graph(&self) -> &'a Graph {
        self.0.graph()
    }

    fn memo(&self) -> &Memo<Series> {
        &self.0.series_memo
    }

    fn lacks(&self, operation: &str) -> Error {
        Error::unsupported(format!("{operation} takes numbers, and is given a series"))
    }

    fn key(&self, node: &Node) -> Option<Key> {
        self.0.bindings.key_if_reused(node)
    }

    fn whole(&mut self, id: Id) -> Option<Result<Series>> {
        let node = &self.graph()[id];
        if node.is_series || node.has_error_term {
            let zero = self.0.has_zero_bracket(id).then(|| Ok(Series::zero()));
            return zero.or_else(|| self.0.by_dilation(id));
        }
        Some(match self.0.number(id) {
            // A number that rests on coefficients yet to be found is O(1).
            Err(error) if error.needs_precision() && self.0.is_on_trial(id) => {
                Ok(Series::unknown(0))
            }
            number => number.map(Series::constant),
        })
    }

    fn account(&mut self, _: &Node, value: &Series) -> Result<()> {
        let bits = value.poly().bits() + 64 * value.poly().length() as u64;
        self.0.meter().record(bits);
        Ok(self.0.meter().take_steps(bits >> 14)?)
    }

    fn number(&mut self, value: &Rat) -> Result<Series> {
        Ok(Series::constant(value.clone()))
    }

    fn add(&mut self, a: &Series, b: &Series) -> Result<Series> {
        Ok(a.add(b, self.0.budget))
    }

    fn mul(&mut self, a: &Series, b: &Series) -> Result<Series> {
        Ok(a.mul(b, self.0.budget)?)
    }

    fn product(&mut self, factors: &[Id]) -> Result<Series> {
        self.multiply(Series::one(), factors)
    }

    fn power(&mut self, base: Id, exponent: Id) -> Result<Series> {
        let (budget, value) = (self.0.budget, evaluate(self, exponent)?);
        if let Some(value) = value.as_constant() {
            let power = self.rational_power(base, &value)?;
            let flipped = self.0.made_up.as_ref().map_or(&[][..], |made_up| &made_up.flipped);
            return Ok(if flipped.contains(&(base, exponent)) { power.negated() } else { power });
        }
        let logarithm = match evaluate(self, base)?.apply(Elementary::Log, budget) {
            // A number that is not known yet may turn out to be an integer.
            Err(_) if !self.graph()[exponent].is_series => Err(SeriesError::Precision),
            logarithm => logarithm,
        };
        Ok(logarithm?.mul(&value, budget)?.apply(Elementary::Exp, budget)?)
    }

    fn variable(&mut self) -> Result<Series> {
        Ok(Poly::x().into())
    }

    fn elementary(&mut self, function: Elementary, x: Series) -> Result<Series> {
        if self.0.diverged && x == Series::unknown(0) {
            return Ok(x);
        }
        Ok(x.apply(function, self.0.budget)?)
    }

    fn polylog(&mut self, word: &[i8], x: Series) -> Result<Series> {
        Ok(x.polylogarithm(word, self.0.budget)?)
    }

    fn derivative(&mut self, f: Series) -> Result<Series> {
        Ok(f.derivative()?)
    }

    fn integral(&mut self, f: Id) -> Result<Series> {
        Ok(evaluate(self, f)?.integral()?)
    }

    fn compose(&mut self, outer: Id, inner: Id) -> Result<Series> {
        let (outer, inner) = (evaluate(self, outer)?, evaluate(self, inner)?);
        let help = "a bracket after a series applies it; for a product, write F*(1 - z)";
        outer.compose(&inner, self.0.budget).map_err(advise(help))
    }

    fn revert(&mut self, f: Id) -> Result<Series> {
        let help =
            "subtract its constant term, as in revert(exp(z) - 1); the term in z must not be 0";
        evaluate(self, f)?.revert(self.0.budget).map_err(advise(help))
    }

    fn big(&mut self, big: &Big) -> Result<Series> {
        let (budget, (from, to)) = (self.0.budget, self.0.limits(big)?);
        let is_short = to.is_some_and(|to| to - from <= 2 * budget.terms as i64 + 16);
        let cut_off = if is_short { None } else { tail::cut_off(self.0, big, from)? };
        let (end, left_out) = match (cut_off, to) {
            (Some(cut), _) if to.is_none_or(|to| cut.end <= to) => {
                (cut.end, Series::unknown(cut.order))
            }
            (_, Some(to)) => (to + 1, Series::zero()),
            (_, None) => return self.without_cut_off(big, from),
        };
        if big.product {
            return self.multiply_each(big, from..end, Series::one().add(&left_out, budget));
        }
        Ok(each_term(self, big, from..end)?.add(&left_out, budget))
    }

    fn error_term(&mut self, size: Id) -> Result<Series> {
        let (rate, is_fixed) = (evaluate(self, size)?, self.graph()[size].indices.is_empty());
        let is_zero = || is_fixed && self.0.values.oracle.is_zero(size).is_yes();
        if rate.is_zero() || (rate.looks_zero() && is_zero()) {
            return Err(Error::undefined("O(0) has no meaning"));
        }
        let power = rate.leading().map(|_| rate.valuation())?;
        Ok(match self.0.error_terms {
            ErrorTerms::Unknown => Series::unknown(power),
            ErrorTerms::Zero => Series::zero(),
            // Error terms that are written in different places should not cancel.
            ErrorTerms::Witness => Series::monomial(self.0.next_witness(), power),
        })
    }

    fn unknown(&mut self, unknown: usize) -> Result<Series> {
        match self.0.trial.get(&unknown) {
            Some(trial) => Ok(trial.clone()),
            None => self.0.values.oracle.solution(unknown, self.0.budget.terms),
        }
    }

    fn generating(&mut self, term: Id) -> Result<Series> {
        let count = self.0.budget.terms as i64;
        let value = |pass: &mut Pass, n: i64| {
            let value = with_index(pass, Index::N, n, |pass| pass.term(term));
            let value = value.map_err(|error| undefined_at(error, n))?;
            pass.budget.afford(count as f64 * value.bits() as f64)?;
            Ok(value)
        };
        let values: Vec<Rat> =
            in_loop(self.0, &(0..count), |pass| (0..count).map(|n| value(pass, n)).collect())?;
        Ok(Series::from_prefix(&values))
    }

    fn analysis(&mut self, task: Task, cost: Id, pivots: u8) -> Result<Series> {
        let (task, p) = (self.0.task(task)?, evaluate(self, cost)?);
        let (node, budget) = (&self.graph()[cost], self.0.budget);
        check_cost(&p).map_err(|error| error.at(node.span))?;
        if let Some(value) = p.as_constant().filter(|value| !value.is_zero() && !node.is_series) {
            self.0.values.context.note_constant_cost(&value);
        }
        if let Task::Rank(rank) = task {
            // Fewer than j elements have no rank j.
            if rank >= budget.terms as i64 {
                return Ok(Series::unknown(rank));
            }
            self.0.meter().take_steps((rank as u64).saturating_mul(budget.terms as u64))?;
        }
        Ok(Scheme::new(pivots).expected_cost(task, &Truncated(p, budget))?.0)
    }
}
