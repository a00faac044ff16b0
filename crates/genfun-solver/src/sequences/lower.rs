//! The domain of normal forms of sequences.

use super::factorials::{Line, first_nonnegative};
use super::sums::lower_sum;
use super::{Axis, Factor, Sequences, Terms, no_form, too_large};
use crate::evaluator::{Domain, Key, Memo, evaluate};
use genfun_analytic::Constant;
use genfun_expr::graph::{Big, Discrete, Graph, Id, Node};
use genfun_expr::{Cause, Error, Result};
use genfun_polylog::Sequence;
use genfun_series::{Budget, Int, Poly, Rat};
use std::rc::Rc;

/// The largest constant lower index of a binomial that is multiplied out, and the largest slope.
const MAX_DEGREE: i64 = 300;
/// The most factors that are multiplied one by one to start a product.
const MAX_HEAD: i64 = 10_000;
/// The memory for the constants of an exponential.
const CONSTANT_BYTES: u64 = 1 << 24;

struct Lowering<'a> {
    sequences: Sequences<'a>,
    axis: Axis,
    memo: Rc<Memo<Terms>>,
}

impl Sequences<'_> {
    /// The normal form of a node that depends on the variable only.
    pub fn lower(self, id: Id, axis: Axis) -> Result<Terms> {
        let memo = self.cache.lowered.borrow_mut().entry(axis).or_default().clone();
        evaluate(&mut Lowering { sequences: self, axis, memo }, id)
    }

    pub fn lower_product(self, factors: &[Factor], axis: Axis) -> Result<Terms> {
        factors.iter().try_fold(Terms::constant(1), |product, &(id, exponent)| {
            product.times(&self.lower(id, axis)?.pow(exponent)?)
        })
    }
}

/// The sequence with one value at even n and another at odd n.
fn by_parity(even: Rat, odd: Rat) -> Terms {
    let swing = Terms::exponential(&(-1).into()).scale(&even - &odd);
    Terms::constant(even + odd).plus(&swing).scale(Rat::new(1, 2))
}

impl Lowering<'_> {
    fn line(&self, id: Id) -> Result<(Rat, Rat)> {
        self.sequences.along(id, self.axis).ok_or_else(|| no_form("this argument"))
    }

    fn steps(&self, id: Id) -> Result<(i64, i64)> {
        self.sequences.steps_along(id, self.axis).ok_or_else(|| no_form("this argument"))
    }

    /// `floor` or `ceil` of a multiple of n/2 plus a constant.
    fn rounding(&mut self, round: fn(&Rat) -> Int, argument: Id) -> Result<Terms> {
        let line = self.line(argument).ok().filter(|line| (&line.0 * Rat::from(2)).is_integer());
        let (slope, offset) = line.ok_or_else(|| no_form("this rounding"))?;
        let excess = |x: Rat| Rat::from(round(&x)) - x;
        Ok(evaluate(self, argument)?
            .plus(&by_parity(excess(offset.clone()), excess(slope + offset))))
    }

    /// `(2 x)!! = 2^x x!`, with a constant factor if x is no integer.
    fn double_factorial(&self, argument: Id) -> Result<Terms> {
        let is_small = |steps: &(i64, i64)| steps.0.abs().max(steps.1.abs()) < MAX_DEGREE;
        let steps = self.steps(argument).ok().filter(|steps| steps.0 % 2 == 0 && is_small(steps));
        let (slope, offset) = steps.ok_or_else(|| no_form("this double factorial"))?;
        let two = Rat::from(2);
        let power =
            Terms::exponential(&two.pow(slope / 2)).scale(two.pow((offset + 1).div_euclid(2)));
        Line::new(slope / 2, Rat::new(offset, 2)).factorial()?.times(&power)
    }

    fn binomial(&mut self, top: Id, bottom: Id) -> Result<Terms> {
        let refusal = || no_form("this binomial");
        match self.steps(bottom).map_err(|_| refusal())? {
            (0, count) if count <= MAX_DEGREE => {
                let top = evaluate(self, top)?;
                let mut product = Terms::constant(i32::from(count >= 0)).starting_at(top.from);
                for j in 0..count {
                    let factor = top.clone().plus(&Terms::constant(-j));
                    product = product.times(&factor)?.scale(Rat::new(1, j + 1));
                }
                Ok(product)
            }
            (rate @ 1.., start) => {
                let (slope, offset) = self.line(top)?;
                let slope =
                    slope.to_i64().filter(|slope| slope.abs() <= MAX_DEGREE).ok_or_else(refusal)?;
                Line::new(slope, offset).binomial(&Line::new(rate, start))
            }
            _ => Err(refusal()),
        }
    }

    /// A product of a rational function, from a constant to the variable plus a constant.
    fn big_product(&self, big: &Big) -> Result<Terms> {
        let (sequences, own_axis) = (self.sequences, Axis::of(big.index));
        let offset = big.to.and_then(|to| sequences.shift_along(to, self.axis));
        let (Ok((0, first)), Some(offset)) = (self.steps(big.from), offset) else {
            return Err(no_form("this product"));
        };
        let factor = sequences.lower(big.body, own_axis)?;
        let ratio =
            factor.as_rational().filter(|f| !f.is_zero()).ok_or_else(|| no_form("this product"))?;
        let terms = Terms::with_ratio(&ratio.translate(1))?.starting_at(first.max(factor.from));
        let last = terms.from;
        if last.saturating_sub(first) >= MAX_HEAD {
            return Err(too_large("the number of factors before a formula starts", MAX_HEAD));
        }
        let mut value = Constant::from(terms.value(last)?.recip());
        for k in first..=last {
            value = value * sequences.product_value(&[(big.body, 1)], own_axis, k)?;
        }
        terms.times(&Terms::real(&value))?.shift(offset)
    }
}

impl<'a> Domain<'a> for Lowering<'a> {
    type Value = Terms;

    fn graph(&self) -> &'a Graph {
        self.sequences.graph()
    }

    fn memo(&self) -> &Memo<Terms> {
        &self.memo
    }

    fn lacks(&self, operation: &str) -> Error {
        no_form(operation)
    }

    fn key(&self, _: &Node) -> Option<Key> {
        Some(Key::new())
    }

    fn whole(&mut self, id: Id) -> Option<Result<Terms>> {
        let node = &self.graph()[id];
        if let Some((slope, offset)) = self.sequences.along(id, self.axis) {
            return Some(Terms::rational(&Poly::from_rats(&[offset, slope]).into()));
        } else if node.is_series || node.has_error_term {
            return Some(Err(no_form("a series or an error term")));
        }
        node.indices.is_empty().then(|| match self.sequences.values.constant(id) {
            Err(error) if error.cause == Cause::Irrational => Err(no_form("this number")),
            value => Ok(Terms::real(&value?)),
        })
    }

    fn account(&mut self, _: &Node, value: &Terms) -> Result<()> {
        let size: u64 = value.parts().map(|part| part.1.size() as u64 + 20).sum();
        Ok(self.sequences.values.context.meter.spend(200 * size)?)
    }

    fn number(&mut self, value: &Rat) -> Result<Terms> {
        Ok(Terms::constant(value.clone()))
    }

    fn add(&mut self, a: &Terms, b: &Terms) -> Result<Terms> {
        Ok(a.clone().plus(b))
    }

    fn mul(&mut self, a: &Terms, b: &Terms) -> Result<Terms> {
        a.times(b)
    }

    fn power(&mut self, base: Id, exponent: Id) -> Result<Terms> {
        let (slope, offset) = self.line(exponent).map_err(|_| no_form("this exponent"))?;
        let base = evaluate(self, base)?;
        if slope.is_zero() {
            return base.pow(offset.to_i64().ok_or_else(|| no_form("a root"))?);
        }
        let number = base.as_rational().and_then(|base| base.as_constant());
        let number = number.ok_or_else(|| no_form("this power"))?;
        if number.is_zero() && slope.is_positive() {
            let first_positive = first_nonnegative(&slope, &offset).saturating_add(1);
            return Ok(Terms::default().starting_at(first_positive.max(base.from)));
        }
        let budget = Budget::new(1, CONSTANT_BYTES);
        let raise =
            |exponent: &Rat| budget.power(&number, exponent).map_err(|_| no_form("this power"));
        Ok(Terms::exponential(&raise(&slope)?).scale(raise(&offset)?).starting_at(base.from))
    }

    fn coefficient(&mut self, series: Id, power: Id) -> Result<Terms> {
        let offset = self.sequences.shift_along(power, self.axis);
        let offset = offset.filter(|_| self.graph()[series].indices.is_empty());
        let offset = offset.ok_or_else(|| no_form("this coefficient"))?;
        self.sequences.extraction.coefficient_terms(series)?.shift(offset)
    }

    fn harmonic(&mut self, word: &[i32], argument: Id) -> Result<Terms> {
        let offset = self.sequences.shift_along(argument, self.axis);
        let offset = offset.ok_or_else(|| no_form("this harmonic sum"))?;
        Ok(Sequence::harmonic(word)?.shift(offset)?.into())
    }

    fn discrete(&mut self, function: Discrete, arguments: &[Id]) -> Result<Terms> {
        let x = arguments[0];
        match function {
            Discrete::Odd | Discrete::Even => {
                let (slope, offset) = self.steps(x)?;
                let at =
                    |value: i64| i32::from((value % 2 != 0) == (function == Discrete::Odd)).into();
                Ok(by_parity(at(offset), at(slope + offset)))
            }
            Discrete::Floor => self.rounding(Rat::floor, x),
            Discrete::Ceil => self.rounding(Rat::ceil, x),
            Discrete::Factorial | Discrete::Gamma => {
                let (slope, offset) = self.steps(x)?;
                Line::new(slope, offset - i64::from(function == Discrete::Gamma)).factorial()
            }
            Discrete::DoubleFactorial => self.double_factorial(x),
            Discrete::Binomial => self.binomial(x, arguments[1]),
            Discrete::Arithmetic(_) => Err(no_form("a function of the divisors of a number")),
            Discrete::Zeta => Err(no_form("zeta")),
        }
    }

    fn big(&mut self, big: &Big) -> Result<Terms> {
        if big.product { self.big_product(big) } else { lower_sum(self.sequences, big, self.axis) }
    }
}
