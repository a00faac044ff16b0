//! The domain of bounds on the order of a recurrence with constant coefficients.
//!
//! The coefficients may be irrational. No characteristic root is 0, so a sequence that has as many
//! zeros in a row as the order is 0, and any other has infinitely many terms that are not.

use super::factorials::first_nonnegative;
use super::{Axis, Sequences};
use crate::evaluator::{Bindings, Domain, Memo, evaluate};
use genfun_expr::graph::{Big, Discrete, Graph, Id, Index, Node, Op};
use genfun_expr::{Error, Result};
use genfun_series::{Elementary, Rat, RatFun};

/// The highest power of a sequence.
const MAX_EXPONENT: i64 = 1000;

/// A sequence obeys a recurrence of at most this order from this n on.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Order {
    pub order: u64,
    pub from: i64,
}

impl Order {
    fn everywhere(order: u64) -> Order {
        Order { order, from: 0 }
    }
}

/// A series as a rational function.
type AsRational<'r> = &'r dyn Fn(Id) -> Option<RatFun>;

struct Orders<'r, 'a> {
    sequences: Sequences<'a>,
    axis: Axis,
    as_rational: AsRational<'r>,
    memo: Memo<Order>,
}

/// The order of an expression along an axis.
pub(crate) fn constant_order(
    sequences: Sequences,
    id: Id,
    axis: Axis,
    as_rational: AsRational,
) -> Result<Order> {
    evaluate(&mut Orders { sequences, axis, as_rational, memo: Memo::default() }, id)
}

impl Orders<'_, '_> {
    fn moves(&self, id: Id) -> bool {
        self.graph()[id].indices.contains(&self.axis.plus)
    }

    fn steps(&self, id: Id) -> Result<(i64, i64)> {
        self.sequences.steps_along(id, self.axis).ok_or_else(|| self.lacks("this argument"))
    }

    /// Whether a node is linear along the axis, with any constant as its slope.
    fn is_line(&self, id: Id) -> bool {
        match &self.graph()[id].op {
            _ if !self.moves(id) => self.graph()[id].indices.is_empty(),
            Op::Index(_) => true,
            Op::Sum(terms) => terms.iter().all(|&term| self.is_line(term)),
            Op::Product(factors) => {
                factors.iter().filter(|&&factor| self.moves(factor)).count() == 1
                    && factors.iter().all(|&factor| self.is_line(factor))
            }
            _ => false,
        }
    }

    /// A fixed base to a linear exponent.
    fn exponential(&self, base: Id, exponent: Id) -> Result<Order> {
        let base = self.sequences.values.constant(base);
        let is_positive = base.as_ref().is_ok_and(|base| base.sign().is_some_and(|s| s.is_gt()));
        if is_positive && self.is_line(exponent) {
            return Ok(Order::everywhere(1));
        }
        let (slope, offset) = self.steps(exponent)?;
        if slope == 0 || base.is_ok_and(|base| base.zero_test().is_no()) {
            return Ok(Order::everywhere(1));
        }
        // The base may be 0. Once the exponent has its final sign, the power is then 0 for ever,
        // or it never has a value.
        let from = first_nonnegative(&slope.abs().into(), &(slope.signum() * offset - 1).into());
        Ok(Order { order: 1, from: from.max(0) })
    }
}

impl<'a> Domain<'a> for Orders<'_, 'a> {
    type Value = Order;

    fn graph(&self) -> &'a Graph {
        self.sequences.graph()
    }

    fn memo(&self) -> &Memo<Order> {
        &self.memo
    }

    fn lacks(&self, operation: &str) -> Error {
        Error::unsupported(format!(
            "{operation} obeys no known recurrence with constant coefficients"
        ))
    }

    fn whole(&mut self, id: Id) -> Option<Result<Order>> {
        if !self.moves(id) {
            return Some(Ok(Order::everywhere(1)));
        } else if let Op::Elementary(Elementary::Cos | Elementary::Sin, angle) = self.graph()[id].op
            && self.is_line(angle)
        {
            return Some(Ok(Order::everywhere(2)));
        }
        self.sequences.along(id, self.axis).map(|_| Ok(Order::everywhere(2)))
    }

    fn account(&mut self, _: &Node, _: &Order) -> Result<()> {
        Ok(self.sequences.values.context.meter.spend(1000)?)
    }

    fn number(&mut self, _: &Rat) -> Result<Order> {
        Ok(Order::everywhere(1))
    }

    fn add(&mut self, a: &Order, b: &Order) -> Result<Order> {
        Ok(Order { order: a.order.saturating_add(b.order), from: a.from.max(b.from) })
    }

    fn mul(&mut self, a: &Order, b: &Order) -> Result<Order> {
        Ok(Order { order: a.order.saturating_mul(b.order), from: a.from.max(b.from) })
    }

    fn power(&mut self, base: Id, exponent: Id) -> Result<Order> {
        if !self.moves(base) {
            return self.exponential(base, exponent);
        }
        let count = self.graph().number(exponent).and_then(Rat::to_i64);
        let count = count.filter(|count| (0..MAX_EXPONENT).contains(count));
        let count = count.ok_or_else(|| self.lacks("this power"))? as u64;
        let base = evaluate(self, base)?;
        // The number of monomials of that degree in the solutions of the base's recurrence.
        let monomials = Rat::from(base.order.saturating_add(count)).binomial(count);
        Ok(Order { order: monomials.floor().to_u64().unwrap_or(u64::MAX), ..base })
    }

    fn discrete(&mut self, function: Discrete, arguments: &[Id]) -> Result<Order> {
        match function {
            Discrete::Odd | Discrete::Even => {
                self.steps(arguments[0]).map(|_| Order::everywhere(2))
            }
            _ => Err(self.lacks("this function")),
        }
    }

    fn coefficient(&mut self, series: Id, power: Id) -> Result<Order> {
        let (slope, offset) = self.steps(power)?;
        let is_plain = slope > 0 && self.graph()[series].indices.is_empty();
        let f = is_plain.then(|| (self.as_rational)(series)).flatten();
        let f = f.ok_or_else(|| self.lacks("this coefficient"))?;
        let past_numerator = (f.num().length() as i64 - offset) / slope + 1;
        // An order of 0 would have no value looked at, though another factor may have none.
        Ok(Order { order: f.den().degree().max(1) as u64, from: past_numerator.max(0) })
    }

    fn root_sum(&mut self, index: Index, term: Id, polynomial: Id) -> Result<Order> {
        if self.graph()[polynomial].indices != [index] {
            return Err(self.lacks("this sum over roots"));
        }
        let modulus =
            self.sequences.values.pass(1, Bindings::default()).polynomial(index, polynomial)?;
        let term = evaluate(self, term)?;
        Ok(Order { order: term.order.saturating_mul(modulus.degree().max(1) as u64), ..term })
    }

    fn big(&mut self, big: &Big) -> Result<Order> {
        let offset = big.to.and_then(|to| self.sequences.shift_along(to, self.axis));
        let is_partial_sum = !big.product && !self.moves(big.body);
        let (true, (0, first), Some(offset)) = (is_partial_sum, self.steps(big.from)?, offset)
        else {
            return Err(self.lacks("this sum"));
        };
        let term = constant_order(self.sequences, big.body, Axis::of(big.index), self.as_rational)?;
        let from = term.from.max(first).saturating_sub(offset).max(0);
        Ok(Order { order: term.order.saturating_add(1), from })
    }
}
