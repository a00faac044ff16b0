//! One evaluation at a fixed working precision, and the loops inside it.

use super::constants::Constants;
use super::dilation::Dilated;
use super::numbers::Numbers;
use super::series::Truncation;
use super::surds::Surds;
use super::{Values, integer};
use crate::evaluator::{Bindings, Domain, Memo, Operator, combine, evaluate};
use crate::interpolate::generic;
use crate::patterns;
use genfun_analytic::Constant;
use genfun_expr::graph::{Big, Discrete, Graph, Id, Index, Op, Task};
use genfun_expr::{Cause, Error, Result};
use genfun_series::{Budget, Elementary, Meter, Rat, Series};
use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

/// What stands for each `O(z^k)` in the input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum ErrorTerms {
    /// Any series from that power on, which ends the precision.
    #[default]
    Unknown,
    /// Nothing.
    Zero,
    /// A multiple of `z^k`. The power at which that shows is certainly affected by the error term.
    Witness,
}

/// What is true about trial series whose later coefficients are made up.
#[derive(Clone, Default)]
pub(crate) struct MadeUp {
    /// The parts that are not made up.
    pub known: BTreeMap<usize, Series>,
    /// The even roots, as base and exponent, that are taken with the other sign.
    pub flipped: Vec<(Id, Id)>,
}

/// The state of one evaluation.
pub(crate) struct Pass<'a> {
    pub values: Values<'a>,
    pub budget: Budget<'a>,
    pub bindings: Bindings,
    pub error_terms: ErrorTerms,
    /// What stands in for the unknown series that are being solved for.
    pub trial: BTreeMap<usize, Series>,
    /// Whether the trial series are made up, so that an irrational root of them is no fault.
    pub made_up: Option<MadeUp>,
    /// Whether a term of a sequence must exist, as in a recurrence. Elsewhere a missing one is 0.
    pub in_recurrence: bool,
    /// Whether a sum diverged at the made-up values, and was taken as any power series.
    pub(super) diverged: bool,
    /// The binary logarithm of how often the enclosing sums will come here.
    repeats: f64,
    /// How many error terms have been given a witness.
    witnesses: u64,
    pub(super) dilated: HashMap<Id, Dilated>,
    pub(super) series_memo: Memo<Series>,
    pub(super) number_memo: Memo<Rat>,
}

impl<'a> Pass<'a> {
    pub(super) fn new(values: Values<'a>, terms: usize, bindings: Bindings) -> Self {
        Pass {
            values,
            budget: values.context.meter.budget(terms),
            bindings,
            error_terms: ErrorTerms::default(),
            trial: BTreeMap::new(),
            made_up: None,
            in_recurrence: false,
            diverged: false,
            repeats: 0.0,
            witnesses: 0,
            dilated: HashMap::new(),
            series_memo: Memo::default(),
            number_memo: Memo::default(),
        }
    }

    pub fn graph(&self) -> &'a Graph {
        self.values.context.graph
    }

    pub fn meter(&self) -> &'a Meter {
        self.values.context.meter
    }

    /// The series of a node, to the precision that the pass gives.
    pub fn series(&mut self, id: Id) -> Result<Series> {
        evaluate(&mut Truncation(self), id)
    }

    /// The value of a node, if each step to it is rational.
    pub(super) fn rational(&mut self, id: Id) -> Result<Rat> {
        evaluate(&mut Numbers(self), id)
    }

    /// The value of a node that does not depend on z. Square roots may occur if they cancel.
    pub fn number(&mut self, id: Id) -> Result<Rat> {
        match self.rational(id) {
            Err(error) if error.cause == Cause::Irrational => Surds::value(self, id)?.ok_or(error),
            result => result,
        }
    }

    /// The value of a term of a sequence. Cosines and sines may occur too, if they cancel.
    pub(super) fn term(&mut self, id: Id) -> Result<Rat> {
        let graph = self.graph();
        let is_wave = |own: Id| {
            matches!(graph[own].op, Op::Elementary(Elementary::Cos | Elementary::Sin, _))
                && !graph[own].indices.is_empty()
        };
        match self.number(id) {
            Err(error)
                if error.cause == Cause::Irrational
                    && patterns::below(graph, id, |_| true).any(is_wave) =>
            {
                Constants::value(self, id, error.clone())?.as_rational().ok_or(error)
            }
            result => result,
        }
    }

    /// The value of a node that does not depend on z, which may be irrational.
    pub fn constant(&mut self, id: Id) -> Result<Constant> {
        match self.number(id) {
            Err(error) if error.cause == Cause::Irrational => Constants::value(self, id, error),
            result => result.map(Constant::from),
        }
    }

    /// Whether a node names an unknown for which a trial series stands in.
    pub(super) fn is_on_trial(&self, id: Id) -> bool {
        self.graph()[id].unknowns.iter().any(|unknown| self.trial.contains_key(unknown))
    }

    /// The operand of a function that is not rational, such as `floor`. Its value at a made-up
    /// number would say nothing about other numbers, so only what is known may go into it.
    pub(super) fn true_number(&mut self, id: Id) -> Result<Rat> {
        let Some(made_up) = self.made_up.as_ref().filter(|_| self.is_on_trial(id)) else {
            return self.number(id);
        };
        let mut pass = self.values.pass(self.budget.terms, self.bindings.clone());
        pass.trial = made_up.known.clone();
        pass.number(id)
    }

    /// Whether a node is a multiple of an `odd(...)` or `even(...)` that is 0. Then what multiplies
    /// it needs no value. Normal forms multiply sums and powers out, so the rule has to hold
    /// through those as well.
    pub fn has_zero_bracket(&mut self, id: Id) -> bool {
        let node = &self.graph()[id];
        match &node.op {
            _ if !node.has_bracket => false,
            Op::Discrete(Discrete::Odd | Discrete::Even, _) => {
                self.number(id).is_ok_and(|value| value.is_zero())
            }
            Op::Product(factors) => factors.iter().any(|&factor| self.has_zero_bracket(factor)),
            Op::Sum(terms) => terms.iter().all(|&term| self.has_zero_bracket(term)),
            Op::Power(base, _) => self.has_zero_bracket(*base),
            _ => false,
        }
    }

    /// The first and the last value of an index.
    pub fn limits(&mut self, big: &Big) -> Result<(i64, Option<i64>)> {
        let from = integer(&self.true_number(big.from)?, "the lower limit")?;
        let Some(to) = big.to else { return Ok((from, None)) };
        let to = integer(&self.true_number(to)?.floor().into(), "the upper limit")?;
        Ok((from, Some(to)))
    }

    /// The values of the index of a sum or product of numbers.
    pub fn finite_range(&mut self, big: &Big) -> Result<Range<i64>> {
        let (from, Some(to)) = self.limits(big)? else {
            let variable = self.values.context.program.variable;
            let help =
                format!("give it an upper limit, or terms with growing powers of {variable}");
            let message = "an infinite sum or product of numbers has no formal value";
            return Err(Error::unsupported(message).help(help));
        };
        Ok(from..to + 1)
    }

    /// A task with its rank evaluated.
    pub fn task(&mut self, task: Task) -> Result<Task<i64>> {
        let rank = match task {
            Task::Rank(rank) => self.number(rank)?,
            Task::AllRanks => return Ok(Task::AllRanks),
            Task::RandomRank => return Ok(Task::RandomRank),
            Task::Sort => return Ok(Task::Sort),
        };
        if !(rank.is_integer() && rank.is_positive()) {
            let help = "ranks count from 1, the smallest element; `all` and `random` are ranks too";
            return Err(Error::undefined(format!("there is no rank {rank}")).help(help));
        }
        Ok(Task::Rank(rank.to_i64().unwrap_or(i64::MAX)))
    }

    /// The multiple for another error term under [`ErrorTerms::Witness`].
    pub(super) fn next_witness(&mut self) -> Rat {
        self.witnesses += 1;
        generic(self.witnesses)
    }

    /// Pays for a loop of `count` steps, unless the loops around it take that past the limit.
    fn enter_loop(&mut self, count: f64) -> Result<()> {
        let meter = self.meter();
        // Inner loops often shrink as the outer ones go on, so they get some leeway.
        let leeway = if self.repeats > 0.0 { meter.limits().steps as f64 } else { 0.0 };
        meter.expect_steps(count * (self.repeats - 2.0).exp2().max(1.0) - leeway)?;
        meter.take_steps(count as u64)?;
        self.repeats += count.max(1.0).log2();
        Ok(())
    }
}

impl<'a> AsMut<Pass<'a>> for Pass<'a> {
    fn as_mut(&mut self) -> &mut Pass<'a> {
        self
    }
}

/// Runs a loop over a range.
pub(super) fn in_loop<'a, D: AsMut<Pass<'a>>, T>(
    domain: &mut D,
    range: &Range<i64>,
    run: impl FnOnce(&mut D) -> Result<T>,
) -> Result<T> {
    let outer = domain.as_mut().repeats;
    domain.as_mut().enter_loop((range.end as f64 - range.start as f64).max(0.0))?;
    let result = run(domain);
    domain.as_mut().repeats = outer;
    result
}

/// Runs `read` with an index bound.
pub(super) fn with_index<'a, D: AsMut<Pass<'a>>, T>(
    domain: &mut D,
    index: Index,
    value: i64,
    read: impl FnOnce(&mut D) -> T,
) -> T {
    domain.as_mut().bindings.push(index, value);
    let result = read(domain);
    domain.as_mut().bindings.pop();
    result
}

/// The sum or product of the terms whose index is in a range.
pub(crate) fn each_term<'a, D: Domain<'a> + AsMut<Pass<'a>>>(
    domain: &mut D,
    big: &Big,
    range: Range<i64>,
) -> Result<D::Value> {
    let term = |domain: &mut D, k: i64| {
        let value = with_index(domain, big.index, k, |domain| evaluate(domain, big.body));
        value.map_err(|error| in_term(error, k))
    };
    in_loop(domain, &range, |domain| combine(domain, Operator::of(big), range.clone(), term))
}

/// Adds the value of the index to an error in a term.
pub(super) fn in_term(mut error: Error, index: i64) -> Error {
    if error.is_undefined() && error.index.is_none() {
        error.message += &format!(" in the term with the index {index}");
        error.index = Some(index);
    }
    error
}

/// Adds the value of n to an error in a term of a sequence.
pub(crate) fn undefined_at(mut error: Error, n: i64) -> Error {
    if !error.is_undefined() || error.n.is_some() {
        return error;
    }
    error.message += &format!(" at n = {n}");
    error.n = Some(n);
    error.help(format!("let the sequence start later, as in a(n) = ... for n >= {}", n + 1))
}
