//! Evaluates nodes to series and to numbers.

mod algebraic;
mod big;
mod precision;
mod range;
mod scalar;
mod tail;

use crate::Engine;
use crate::analysis::{Truncated, check_cost, expected_cost};
use genfun_expr::graph::{Discrete, Id, Index, Node, Op, Task};
use genfun_expr::{Cause, Error, Result};
use genfun_series::{Budget, Elementary, Poly, Rat, Series, SeriesError};
use std::collections::{BTreeMap, HashMap};

/// Values of indices. A later entry hides an earlier one.
pub(crate) type Bindings = Vec<(Index, Rat)>;

/// A divisor with at most this many terms is divided by once for each unit of its exponent.
const SHORT_DIVISOR: usize = 4;
/// The largest exponent for which that is done.
const REPEATED_DIVISIONS: i64 = 8;

/// One evaluation at a fixed working precision.
#[derive(Default)]
pub(crate) struct Pass<'a> {
    pub budget: Budget<'a>,
    pub indices: Bindings,
    /// What stands in for the unknown series that are being solved for.
    pub trial: BTreeMap<usize, Series>,
    /// Whether the trial series are made up, so that an irrational root of them is no fault.
    pub made_up: bool,
    /// Whether a sum diverged at the made-up values, and was taken as any power series.
    diverged: bool,
    /// Whether a term of a sequence must exist, as in a recurrence. Elsewhere a missing one is 0.
    pub in_recurrence: bool,
    /// What stands in for the next term of a sequence.
    pub next_term: Option<(usize, Rat)>,
    /// The binary logarithm of how often the enclosing sums will come here.
    repeats: f64,
    /// The last value of each shared node, with the values of its indices.
    memo: HashMap<Id, (Vec<Rat>, Series)>,
}

impl<'a> Pass<'a> {
    /// The values of a node's indices, if the node may be needed again and so is worth keeping.
    fn key(&self, node: &Node) -> Result<Option<Vec<Rat>>> {
        let is_shared = node.uses > 1 || node.indices.len() < self.indices.len();
        is_shared.then(|| node.indices.iter().map(|&index| self.index(index)).collect()).transpose()
    }

    fn recall(&self, id: Id, key: &Option<Vec<Rat>>) -> Option<&Series> {
        self.memo.get(&id).filter(|entry| Some(&entry.0) == key.as_ref()).map(|entry| &entry.1)
    }

    pub fn new(budget: Budget<'a>, indices: &[(Index, Rat)]) -> Self {
        Pass { budget, indices: indices.to_vec(), ..Pass::default() }
    }

    fn index(&self, index: Index) -> Result<Rat> {
        let found = self.indices.iter().rev().find(|entry| entry.0 == index);
        found.map(|entry| entry.1.clone()).ok_or_else(|| {
            Error::undefined("n has no value here").help("use n in a claim, a recurrence or a sum")
        })
    }

    /// Runs `read` with an index bound.
    pub fn with_index<T>(
        &mut self,
        index: Index,
        value: Rat,
        read: impl FnOnce(&mut Pass) -> T,
    ) -> T {
        self.indices.push((index, value));
        let result = read(self);
        self.indices.pop();
        result
    }
}

/// Combines items in a balanced tree, so that long sums take time close to linear.
pub(crate) fn balanced<T>(
    items: impl Iterator<Item = Result<T>>,
    mut combine: impl FnMut(&T, &T) -> Result<T>,
) -> Result<Option<T>> {
    let mut stack: Vec<T> = Vec::new();
    for (count, item) in (1u64..).zip(items) {
        let merged = stack.split_off(stack.len() - count.trailing_zeros() as usize);
        stack.push(merged.iter().rev().try_fold(item?, |later, earlier| combine(earlier, &later))?);
    }
    stack
        .pop()
        .map(|last| stack.iter().rev().try_fold(last, |later, earlier| combine(earlier, &later)))
        .transpose()
}

impl Engine<'_> {
    /// The series of a node, to the precision that the pass gives.
    pub(crate) fn series(&mut self, id: Id, pass: &mut Pass) -> Result<Series> {
        let node = &self.graph[id];
        let key = pass.key(node)?;
        if let Some(value) = pass.recall(id, &key) {
            return Ok(value.clone());
        }
        let value = if node.is_series {
            self.operate(id, pass)
        } else {
            self.scalar(id, pass).map(Series::constant)
        }
        .map_err(|error| error.at(node.span))?;
        let bits = value.poly().bits() + 64 * value.poly().length() as u64;
        self.meter.record(bits);
        self.take_steps(bits >> 14)?;
        if let Some(key) = key {
            pass.memo.insert(id, (key, value.clone()));
        }
        Ok(value)
    }

    fn operate(&mut self, id: Id, pass: &mut Pass) -> Result<Series> {
        let budget = pass.budget;
        Ok(match &self.graph[id].op {
            Op::Variable => Poly::x().into(),
            Op::Sum(terms) => {
                balanced(terms.iter().map(|&term| self.series(term, pass)), |a, b| {
                    Ok(a.add(b, budget))
                })?
                .unwrap_or_else(Series::zero)
            }
            Op::Product(_) if self.has_zero_bracket(id, pass) => Series::zero(),
            Op::Product(factors) => self.multiply(Series::one(), factors, pass)?,
            Op::Power(base, exponent) => self.power(*base, *exponent, pass)?,
            Op::Elementary(function, argument) => match self.series(*argument, pass)? {
                vague if pass.diverged && vague == Series::unknown(0) => vague,
                argument => argument.apply(*function, budget)?,
            },
            Op::Polylog(word, argument) => {
                self.series(*argument, pass)?.polylogarithm(word, budget)?
            }
            Op::Derivative(inner) => self.series(*inner, pass)?.derivative()?,
            Op::Integral(inner) => self.series(*inner, pass)?.integral()?,
            Op::Compose(outer, inner) => {
                self.series(*outer, pass)?.compose(&self.series(*inner, pass)?, budget).map_err(
                    advise("a bracket after a series applies it; for a product, write F*(1 - z)"),
                )?
            }
            Op::Revert(inner) => self.series(*inner, pass)?.revert(budget).map_err(advise(
                "subtract its constant term, as in revert(exp(z) - 1); the term in z must not be 0",
            ))?,
            Op::Big(big) => self.big_series(big, pass)?,
            Op::BigO(size) => Series::unknown(
                Some(self.series(*size, pass)?)
                    .filter(|size| !size.looks_zero())
                    .ok_or_else(|| Error::undefined("O(0) has no meaning"))?
                    .valuation(),
            ),
            Op::Unknown(unknown) => match pass.trial.get(unknown) {
                Some(trial) => trial.clone(),
                None => self.solution(*unknown, budget.terms)?,
            },
            Op::Generating(term) => self.generating_series(*term, pass)?,
            Op::Analysis(task, cost, pivots) => {
                let (task, p) = (self.task(*task, pass)?, self.series(*cost, pass)?);
                check_cost(&p).map_err(|error| error.at(self.graph[*cost].span))?;
                if let Some(value) =
                    p.as_constant().filter(|value| !value.is_zero() && !self.graph[*cost].is_series)
                {
                    self.note(format!("the cost {value} is taken as P(z), which costs nothing from n = 1 on; for {value} at each step, write ({value})/(1-z)"));
                }
                match task {
                    // Fewer than j elements have no rank j.
                    Task::Rank(rank) if rank >= budget.terms as i64 => Series::unknown(rank),
                    _ => {
                        self.take_steps(if let Task::Rank(rank) = task {
                            (rank as u64).saturating_mul(budget.terms as u64)
                        } else {
                            0
                        })?;
                        expected_cost(task, &Truncated(p, budget), *pivots)?.0
                    }
                }
            }
            _ => unreachable!("the other operations give numbers"),
        })
    }

    /// A task with its rank evaluated.
    pub(crate) fn task(&mut self, task: Task, pass: &mut Pass) -> Result<Task<i64>> {
        Ok(match task {
            Task::Rank(rank) => {
                let value = self.scalar(rank, pass)?;
                let error = || {
                    Error::undefined(format!("there is no rank {value}")).help("ranks count from 1, the smallest element; `all` and `random` are ranks too")
                };
                Task::Rank(
                    Some(&value)
                        .filter(|value| value.is_integer() && value.is_positive())
                        .ok_or_else(error)?
                        .to_i64()
                        .unwrap_or(i64::MAX),
                )
            }
            Task::AllRanks => Task::AllRanks,
            Task::RandomRank => Task::RandomRank,
            Task::Sort => Task::Sort,
        })
    }

    /// Whether a product has a factor `odd(...)` or `even(...)` that is 0.
    pub(crate) fn has_zero_bracket(&mut self, id: Id, pass: &mut Pass) -> bool {
        match &self.graph[id].op {
            Op::Discrete(Discrete::Odd | Discrete::Even, _) => {
                self.scalar(id, pass).is_ok_and(|value| value.is_zero())
            }
            Op::Product(factors) => {
                self.graph[id].has_bracket
                    && factors.iter().any(|&factor| self.has_zero_bracket(factor, pass))
            }
            _ => false,
        }
    }

    /// The base of a power with a negative integer as its exponent, and how often it divides.
    pub(crate) fn as_divisor(&self, id: Id) -> Option<(Id, i64)> {
        let Op::Power(base, exponent) = self.graph[id].op else { return None };
        Some((
            base,
            self.graph.number(exponent)?.to_i64()?.checked_neg().filter(|count| *count > 0)?,
        ))
    }

    /// `product` times the factors. Dividing by a short polynomial costs less than expanding its reciprocal.
    fn multiply(&mut self, product: Series, factors: &[Id], pass: &mut Pass) -> Result<Series> {
        let budget = pass.budget;
        let (mut divisors, mut others) = (Vec::new(), Vec::new());
        for &factor in factors {
            match self
                .as_divisor(factor)
                .filter(|divisor| divisor.1 <= REPEATED_DIVISIONS && self.graph[factor].is_series)
            {
                Some(divisor) => divisors.push(divisor),
                None => others.push(factor),
            }
        }
        let above = balanced(others.iter().map(|&factor| self.series(factor, pass)), |a, b| {
            Ok(a.mul(b, budget)?)
        })?;
        let mut product = match above {
            Some(above) if above != Series::one() => above.mul(&product, budget)?,
            _ => product,
        };
        for (base, count) in divisors {
            let divisor = self.divisor(base, pass)?;
            product = match divisor.poly().term_count() {
                ..=SHORT_DIVISOR => {
                    (0..count).try_fold(product, |product, _| product.div(&divisor, budget))?
                }
                _ => product.div(&divisor.pow(&count.into(), budget)?, budget)?,
            };
        }
        Ok(product)
    }

    /// A series whose leading term is needed.
    fn divisor(&mut self, id: Id, pass: &mut Pass) -> Result<Series> {
        let value = self.series(id, pass)?;
        self.vanishing = value.looks_zero().then_some(id).or(self.vanishing);
        value.leading().map_err(|error| Error::from(error).at(self.graph[id].span))?;
        Ok(value)
    }

    fn power(&mut self, base: Id, exponent: Id, pass: &mut Pass) -> Result<Series> {
        let (budget, exponent) = (pass.budget, self.series(exponent, pass)?);
        let Some(exponent) = exponent.as_constant() else {
            let logarithm = self.series(base, pass)?.apply(Elementary::Log, budget)?;
            return Ok(logarithm.mul(&exponent, budget)?.apply(Elementary::Exp, budget)?);
        };
        let base = if exponent.is_negative() {
            self.divisor(base, pass)?
        } else {
            self.series(base, pass)?
        };
        match base.pow(&exponent, budget).map_err(Error::from) {
            Err(error)
                if pass.made_up
                    && (error.cause == Cause::Irrational
                        || (base.valuation() >= 0 && exponent.is_positive())) =>
            {
                Ok(Series::unknown(
                    (exponent * Rat::from(base.valuation())).floor().to_i64().unwrap_or(0),
                ))
            }
            result => result,
        }
    }

    /// The series whose coefficients are the values of an expression in n.
    fn generating_series(&mut self, term: Id, pass: &mut Pass) -> Result<Series> {
        let count = pass.budget.terms;
        let values = self.repeat(count as f64, pass, |engine, pass| {
            let value = |n: usize| {
                let value = pass
                    .with_index(Index::N, n.into(), |pass| engine.scalar(term, pass))
                    .map_err(|error| undefined_at(error, n as i64))?;
                pass.budget.afford(count as f64 * value.bits() as f64)?;
                Ok(value)
            };
            (0..count).map(value).collect::<Result<Vec<Rat>>>()
        })?;
        Ok(Series::from_prefix(&values))
    }
}

/// Says what to try where a series does not exist.
fn advise(help: &'static str) -> impl Fn(SeriesError) -> Error {
    move |error| match error {
        SeriesError::NoSeries(_) => Error::from(error).help(help),
        _ => error.into(),
    }
}

/// Adds the index to an error in a term.
pub(crate) fn undefined_at(mut error: Error, n: i64) -> Error {
    if error.is_undefined() && !error.message.contains(" at n = ") {
        error.message += &format!(" at n = {n}");
        error = error
            .help(format!("let the sequence start later, as in a(n) = ... for n >= {}", n + 1));
    }
    error
}
