//! Where an infinite sum or product may be cut off.
//!
//! A term is evaluated once for all values of the index from some point on, with ranges in the
//! place of numbers. That bounds the lowest power of every later term, so no term is merely sampled.

use super::Pass;
use super::range::Range;
use crate::Engine;
use genfun_expr::graph::{Big, Discrete, Id, Index, Op};
use genfun_expr::{Cause, Result};
use genfun_series::{Elementary, Rat, Series};

/// The powers of the terms may grow as slowly as the index over this.
const SLOWEST_GROWTH: i64 = 64;

/// `z^power (lead + O(z^gap))` with `gap >= 1`. The lead may be 0.
#[derive(Clone)]
struct Shape {
    power: Range,
    lead: Range,
    gap: f64,
}

impl Shape {
    fn number(lead: Range) -> Shape {
        Shape { power: Range::constant(0), lead, gap: f64::INFINITY }
    }

    /// `O(z^power)`.
    fn bounded(power: f64) -> Option<Shape> {
        (power > -1e12).then(|| Shape {
            power: Range::constant(power.min(1e12) as i64),
            lead: Range::any(),
            gap: 1.0,
        })
    }

    fn of(series: &Series) -> Option<Shape> {
        let Ok(lead) = series.leading() else { return Shape::bounded(series.valuation() as f64) };
        let next = series
            .poly()
            .nums()
            .iter()
            .skip(1)
            .position(|c| !c.is_zero())
            .map(|at| at as f64 + 1.0);
        Some(Shape {
            power: Range::constant(series.valuation()),
            lead: Range::constant(lead),
            gap: next.unwrap_or(series.precision() as f64 - series.valuation() as f64),
        })
    }

    /// A lower bound on the powers that occur.
    fn order(&self) -> f64 {
        self.power.least() + if self.lead.is(0) { self.gap } else { 0.0 }
    }

    fn add(&self, other: &Shape) -> Option<Shape> {
        for (low, high) in [(self, other), (other, self)] {
            let distance = high.power.sub(&low.power);
            if distance.is(0) {
                let sum = Shape {
                    power: low.power.clone(),
                    lead: low.lead.add(&high.lead),
                    gap: low.gap.min(high.gap),
                };
                return Some(if sum.lead.is(0) {
                    Shape {
                        power: sum.power.add(&Range::constant(sum.gap.min(1e12) as i64)),
                        lead: Range::any(),
                        gap: 1.0,
                    }
                } else {
                    sum
                });
            } else if distance.least() >= 1.0 {
                return Some(Shape { gap: low.gap.min(distance.least()), ..low.clone() });
            }
        }
        Shape::bounded(self.order().min(other.order()))
    }

    fn minus(&self, value: Rat) -> Option<Shape> {
        if value.is_zero() {
            Some(self.clone())
        } else {
            self.add(&Shape::number(Range::constant(-value)))
        }
    }

    fn mul(&self, other: &Shape) -> Shape {
        Shape {
            power: self.power.add(&other.power),
            lead: self.lead.mul(&other.lead),
            gap: self.gap.min(other.gap),
        }
    }

    /// `value + self^order (lead + O(self))`, for a shape that tends to 0.
    fn inside(&self, value: Rat, order: i64, lead: Range) -> Option<Shape> {
        let small = Some(self).filter(|small| small.order() >= 1.0)?;
        let exponent = Range::constant(order);
        Shape {
            power: small.power.mul(&exponent),
            lead: small.lead.pow(&exponent).mul(&lead),
            gap: small.gap.min(small.order()),
        }
        .minus(-value)
    }
}

/// The ranges of the indices that move.
type Ranges = Vec<(Index, Range)>;

impl Engine<'_> {
    /// An index from which the terms can be left out, and the order of what that changes.
    pub(super) fn cut_off(
        &mut self,
        big: &Big,
        from: i64,
        pass: &mut Pass,
    ) -> Result<Option<(i64, i64)>> {
        let terms = pass.budget.terms as i64;
        let mut order_from = |first: i64| {
            let shape = self.shape(big.body, &mut vec![(big.index, Range::index(first))], pass)?;
            Ok::<_, genfun_expr::Error>(
                shape
                    .and_then(|shape| shape.minus(i32::from(big.product).into()))
                    .map_or(f64::NEG_INFINITY, |shape| shape.order()),
            )
        };
        let wanted =
            terms as f64 + if big.product { 0.0 } else { order_from(from)?.clamp(0.0, 1e9) };
        let (mut short, mut long) = (0, 1);
        while order_from(from + long)? < wanted {
            (short, long) = (long, 2 * long);
            if short > SLOWEST_GROWTH * (terms + 64) + from.min(0).abs() {
                return Ok(None);
            }
        }
        while long - short > 1 {
            let middle = short.midpoint(long);
            *(if order_from(from + middle)? < wanted { &mut short } else { &mut long }) = middle;
        }
        Ok(Some((from + long, order_from(from + long)?.min(1e12) as i64)))
    }

    /// Whether no term has a negative power.
    pub(super) fn has_no_pole(&mut self, big: &Big, from: i64, pass: &mut Pass) -> Result<bool> {
        let shape = self.shape(big.body, &mut vec![(big.index, Range::index(from))], pass)?;
        Ok(shape.is_some_and(|shape| shape.order() >= 0.0))
    }

    fn shape(&mut self, id: Id, ranges: &mut Ranges, pass: &mut Pass) -> Result<Option<Shape>> {
        self.take_steps(1)?;
        let node = &self.graph[id];
        if !node.indices.iter().any(|index| ranges.iter().any(|entry| entry.0 == *index)) {
            return match pass.with_index(Index::UNUSED, Rat::zero(), |pass| self.series(id, pass)) {
                Ok(series) if node.is_series => Ok(Shape::of(&series)),
                Ok(series) => {
                    Ok(series.as_constant().map(|value| Shape::number(Range::constant(value))))
                }
                Err(error) if error.cause == Cause::Irrational && !node.is_series => {
                    Ok(Some(Shape::number(Range::any())))
                }
                Err(error) => Err(error),
            };
        }
        if let Op::Big(big) = &node.op {
            return self.big_shape(big, ranges, pass).map(|shape| {
                if node.is_series {
                    shape
                } else {
                    shape.filter(|shape| shape.power.is(0)).or(Some(Shape::number(Range::any())))
                }
            });
        } else if !node.is_series
            && !matches!(
                node.op,
                Op::Index(_) | Op::Sum(_) | Op::Product(_) | Op::Power(..) | Op::Discrete(..)
            )
        {
            return Ok(Some(Shape::number(Range::any())));
        }
        let shapes = node
            .op
            .operands()
            .into_iter()
            .map(|operand| self.shape(operand, ranges, pass))
            .collect::<Result<Option<Vec<Shape>>>>()?;
        Ok(shapes.and_then(|shapes| match &node.op {
            Op::Index(index) => ranges
                .iter()
                .rev()
                .find(|entry| entry.0 == *index)
                .map(|entry| Shape::number(entry.1.clone())),
            op if !node.is_series => Some(Shape::number(number_range(
                op,
                &shapes.into_iter().map(|shape| shape.lead).collect::<Vec<_>>(),
            ))),
            Op::Power(_, exponent) if self.graph[*exponent].is_series => shapes[0]
                .minus(Rat::one())?
                .mul(&shapes[1])
                .inside(Rat::one(), 1, Range::constant(1)),
            op => series_shape(op, &shapes),
        }))
    }

    fn big_shape(
        &mut self,
        big: &Big,
        ranges: &mut Ranges,
        pass: &mut Pass,
    ) -> Result<Option<Shape>> {
        let mut range = |id: Id| {
            Ok::<_, genfun_expr::Error>(
                self.shape(id, ranges, pass)?.map_or_else(Range::any, |shape| shape.lead),
            )
        };
        let (from, to) =
            (range(big.from)?, big.to.map(range).transpose()?.unwrap_or_else(Range::any));
        ranges.push((big.index, Range::between(from.low, to.high)));
        let body = self.shape(big.body, ranges, pass);
        ranges.pop();
        // An upper limit that is not an integer is rounded down, which takes less than 1 from the count.
        let count = (to.sub(&from).low + 1e-3).floor().max(-1.0) + 1.0;
        Ok(body?.and_then(|body| match big.product {
            true if body.power.is(0) && body.lead.is(1) => Some(body),
            true if body.power.is(0) => {
                Some(Shape { lead: Range::any().with_nonzero(body.lead.nonzero), ..body })
            }
            true if body.order() >= 0.0 => Shape::bounded(body.order().min(1e6) * count),
            true => None,
            false => Shape::bounded(body.order()),
        }))
    }
}

fn number_range(op: &Op, operands: &[Range]) -> Range {
    let x = &operands[0];
    match op {
        Op::Sum(_) => operands[1..].iter().fold(x.clone(), |sum, term| sum.add(term)),
        Op::Product(_) => {
            operands[1..].iter().fold(x.clone(), |product, factor| product.mul(factor))
        }
        Op::Power(..) => x.pow(&operands[1]),
        Op::Discrete(Discrete::Factorial | Discrete::DoubleFactorial, _) => {
            Range::at_least(x.low.max(1.0))
        }
        Op::Discrete(Discrete::Floor, _) => Range::between(x.low - 1.0, x.high),
        Op::Discrete(Discrete::Ceil, _) => Range::between(x.low, x.high + 1.0),
        Op::Discrete(Discrete::Odd | Discrete::Even, _) => Range::between(0.0, 1.0),
        // With 1 <= k <= x - 1, a binomial coefficient is at least x.
        Op::Discrete(Discrete::Binomial, _)
            if operands[1].low >= 0.0 && x.sub(&operands[1]).low >= 0.0 =>
        {
            Range::at_least(if operands[1].low >= 1.0 && x.sub(&operands[1]).low >= 1.0 {
                x.low
            } else {
                1.0
            })
        }
        _ => Range::any(),
    }
}

fn series_shape(op: &Op, operands: &[Shape]) -> Option<Shape> {
    let x = &operands[0];
    match op {
        Op::Sum(_) => {
            // Constants go last, where they can cancel against all the rest.
            let mut terms: Vec<&Shape> = operands.iter().collect();
            terms.sort_by_key(|term| term.gap == f64::INFINITY);
            terms[1..].iter().try_fold(terms[0].clone(), |sum, term| sum.add(term))
        }
        Op::Product(_) => {
            Some(operands[1..].iter().fold(x.clone(), |product, factor| product.mul(factor)))
        }
        Op::Power(..) => {
            let exponent = &operands[1].lead;
            match () {
                _ if x.lead.nonzero => Some(Shape {
                    power: x.power.mul(exponent),
                    lead: x.lead.pow(exponent),
                    gap: x.gap,
                }),
                _ if exponent.low >= 0.0 => {
                    Shape::bounded(Range::at_least(x.order()).mul(exponent).least())
                }
                _ => None,
            }
        }
        Op::Elementary(function @ (Elementary::Cos | Elementary::Cosh), _) => {
            x.inside(function.central_value(), 2, Range::any().with_nonzero(true))
        }
        Op::Elementary(function, _) => {
            x.minus(function.centre())?.inside(function.central_value(), 1, Range::constant(1))
        }
        Op::Polylog(word, _) if !word.is_empty() => x.inside(Rat::zero(), 1, Range::any()),
        Op::Derivative(_) => Shape::bounded(x.order() - 1.0),
        Op::Integral(_) => Shape::bounded(x.order() + 1.0),
        Op::Compose(..) if x.power.least() >= 0.0 && operands[1].order() >= 1.0 => {
            match x.power.as_constant().and_then(|power| power.to_i64()) {
                Some(0) => Some(Shape { gap: x.gap * operands[1].order(), ..x.clone() }),
                Some(order) => operands[1].inside(Rat::zero(), order, x.lead.clone()),
                None => Shape::bounded(x.order() * operands[1].order().min(1e6)),
            }
        }
        _ => None,
    }
}
