//! How many terms an operation keeps, what it pays for them, and what it need not compute again.

use super::{Puiseux, Term, lower};
use crate::Symbolic;
use genfun_expr::Result;
use genfun_series::{Meter, Rat};
use itertools::{EitherOrBoth, Itertools};
use std::cell::RefCell;
use std::collections::VecDeque;

/// A step of the meter stands for this many bits that go into products of coefficients.
const BITS_PER_STEP: u64 = 1 << 14;

/// The working precision and the meter of series operations.
#[derive(Clone, Copy)]
pub struct Window<'a> {
    /// Terms are kept up to this far above the lowest power.
    pub width: usize,
    /// What the work is counted on.
    pub meter: &'a Meter,
    /// The operations of an earlier evaluation of the same expression.
    pub replay: Option<&'a Replay>,
}

impl<'a> Window<'a> {
    /// A window with nothing to replay.
    pub fn new(width: usize, meter: &'a Meter) -> Window<'a> {
        Window { width, meter, replay: None }
    }

    /// The end of the window that starts at a power.
    pub fn end(self, start: &Rat) -> Rat {
        start + Rat::from(self.width)
    }

    /// One coefficient of a series that has `count` of them, as a sum of products.
    pub fn dot(self, pairs: &[(&Symbolic, &Symbolic)], count: usize) -> Result<Symbolic> {
        let work = pairs.iter().map(|(a, b)| a.product_work(b)).fold(0, u64::saturating_add);
        self.meter.take_steps(work / BITS_PER_STEP + pairs.len() as u64)?;
        self.meter.record(work);
        let sum = Symbolic::sum_of_products(pairs.iter().copied());
        sum.check_exponents()?;
        self.meter.budget(0).afford(sum.bits() as f64 * count as f64 / 8.0)?;
        Ok(sum)
    }

    /// Runs an operation, and hands it what it gave the last time, if it has run before.
    pub(super) fn replayed(
        self,
        operation: Operation,
        operands: &[&Puiseux],
        run: impl FnOnce(Option<&Record>) -> Result<Puiseux>,
    ) -> Result<Puiseux> {
        let Some(replay) = self.replay else { return run(None) };
        let earlier = replay.earlier.borrow_mut().pop_front();
        let result = run(earlier.as_ref().filter(|record| record.operation == operation))?;
        let operands = operands.iter().copied().cloned().collect();
        replay.later.borrow_mut().push_back(Record { operation, operands, result: result.clone() });
        Ok(result)
    }
}

/// A quadratic operation on series.
#[derive(PartialEq, Eq)]
pub(super) enum Operation {
    Product,
    Exp,
    Power(Symbolic),
}

pub(super) struct Record {
    operation: Operation,
    pub operands: Vec<Puiseux>,
    pub result: Puiseux,
}

impl Record {
    /// The least power at which an operand may differ from the one that was recorded.
    pub fn agreement(&self, place: usize, operand: &Puiseux) -> Option<Rat> {
        let earlier = &self.operands[place];
        let differs = |pair: EitherOrBoth<&Term>| match pair {
            EitherOrBoth::Both(a, b) => (a != b).then(|| (&a.0).min(&b.0).clone()),
            EitherOrBoth::Left(term) | EitherOrBoth::Right(term) => Some(term.0.clone()),
        };
        let first = earlier.terms().iter().zip_longest(operand.terms()).find_map(differs);
        lower(first, lower(earlier.precision.clone(), operand.precision.clone()))
    }
}

/// The quadratic operations of one evaluation, in order.
///
/// An equation is solved by evaluating it again and again with one more term. An operation whose
/// operands start as they did the last time takes its first terms over, so that all rounds together
/// cost about as much as the last one alone.
#[derive(Default)]
pub struct Replay {
    earlier: RefCell<VecDeque<Record>>,
    later: RefCell<VecDeque<Record>>,
}

impl Replay {
    /// Starts the next evaluation.
    pub fn rewind(&self) {
        self.earlier.replace(self.later.take());
    }
}
