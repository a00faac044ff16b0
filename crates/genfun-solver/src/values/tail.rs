//! Where an infinite sum or product may be cut off.
//!
//! A term is evaluated once for all values of the index from some point on, in the domain of
//! shapes. That bounds the lowest power of every later term, so no term is merely sampled.

use super::Pass;
use super::dilation::Dilations;
use super::pass::with_index;
use super::range::{LARGE, Range};
use super::shape::{Shape, least_product};
use crate::evaluator::{Domain, Memo, Operator, evaluate, evaluate_all};
use genfun_expr::graph::{Big, Discrete, Graph, Id, Index, Node};
use genfun_expr::{Arithmetic, Cause, Error, Result};
use genfun_series::{Elementary, Poly, Rat, SeriesError};
use std::cell::Cell;

/// The powers of the terms may grow as slowly as the index over this.
const SLOWEST_GROWTH: i64 = 64;
/// The largest lowest power of a sum that the working precision is counted from.
const MAX_START: f64 = 1e9;

/// The terms that can be left out.
pub(super) struct CutOff {
    /// The first of them.
    pub end: i64,
    /// Leaving them out changes no lower power.
    pub order: i64,
}

/// How the shape of a term is found.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Method {
    /// Operation by operation, which loses sight of terms that cancel.
    Plain,
    /// A part that is one series with `z^k` put in is expanded as that series.
    Dilated,
}

/// The shape of the terms from `first` on, if one is found and none of them is seen to divide by 0.
fn shape_from(pass: &mut Pass, big: &Big, first: i64, method: Method) -> Result<Option<Shape>> {
    let (moving, meets_pole) = (vec![(big.index, Range::index(first))], &Cell::new(false));
    match evaluate(&mut Shapes::new(pass, moving, meets_pole, method), big.body) {
        Err(error) if error.cause == Cause::Undecided => Ok(None),
        shape => Ok(Some(shape?).filter(|_| !meets_pole.get())),
    }
}

/// The first index from which the terms do not reach the working precision.
pub(super) fn cut_off(pass: &mut Pass, big: &Big, from: i64) -> Result<Option<CutOff>> {
    match cut_off_by(pass, big, from, Method::Plain)? {
        None if big.to.is_none() => cut_off_by(pass, big, from, Method::Dilated),
        found => Ok(found),
    }
}

fn cut_off_by(pass: &mut Pass, big: &Big, from: i64, method: Method) -> Result<Option<CutOff>> {
    let terms = pass.budget.terms as i64;
    let mut order_from = |first: i64| -> Result<f64> {
        let shape = shape_from(pass, big, first, method)?;
        let effect = shape.and_then(|shape| shape.minus(Operator::of(big).neutral()));
        Ok(effect.map_or(f64::NEG_INFINITY, |effect| effect.order()))
    };
    let start = if big.product { 0.0 } else { order_from(from)?.clamp(0.0, MAX_START) };
    let wanted = start + terms as f64;
    let (mut too_few, mut enough) = (0, 1);
    while order_from(from + enough)? < wanted {
        (too_few, enough) = (enough, 2 * enough);
        if too_few > SLOWEST_GROWTH * (terms + 64) + from.min(0).abs() {
            return Ok(None);
        }
    }
    while enough - too_few > 1 {
        let middle = too_few.midpoint(enough);
        if order_from(from + middle)? < wanted { too_few = middle } else { enough = middle }
    }
    let end = from + enough;
    Ok(Some(CutOff { end, order: order_from(end)?.min(LARGE) as i64 }))
}

impl Pass<'_> {
    /// The first index whose term can be left out, and the lowest power that this changes.
    pub fn cut_off(&mut self, big: &Big, from: i64) -> Result<Option<(i64, i64)>> {
        Ok(cut_off(self, big, from)?.map(|cut| (cut.end, cut.order)))
    }

    /// The error for an infinite sum or product that has no cut-off.
    pub fn divergence(&self, big: &Big) -> Error {
        let message = if big.product {
            "this infinite product does not converge formally: its factors do not visibly tend to 1"
        } else {
            "this infinite sum does not converge formally: its terms do not visibly tend to 0"
        };
        let z = self.values.context.program.variable;
        Error::undefined(message).help(format!(
            "each power of {z} may come from finitely many terms only, as in \
             Sum_{{k>=1}} {z}^k/(1-{z}^k)"
        ))
    }
}

/// Whether no term has a negative power.
pub(super) fn has_no_pole(pass: &mut Pass, big: &Big, from: i64) -> Result<bool> {
    Ok(shape_from(pass, big, from, Method::Plain)?.is_some_and(|shape| shape.order() >= 0.0))
}

struct Shapes<'p, 'a> {
    pass: &'p mut Pass<'a>,
    /// The ranges of the indices that move.
    moving: Vec<(Index, Range)>,
    /// Whether a divisor is 0 somewhere in those ranges.
    meets_pole: &'p Cell<bool>,
    method: Method,
    dilations: Dilations<'a>,
    memo: Memo<Shape>,
}

impl<'p, 'a> Shapes<'p, 'a> {
    fn new(
        pass: &'p mut Pass<'a>,
        moving: Vec<(Index, Range)>,
        meets_pole: &'p Cell<bool>,
        method: Method,
    ) -> Self {
        let dilations = Dilations::new(pass.graph(), moving.iter().map(|own| own.0).collect());
        Shapes { pass, moving, meets_pole, method, dilations, memo: Memo::default() }
    }

    fn moving_range(&self, index: Index) -> Option<&Range> {
        self.moving.iter().rev().find(|entry| entry.0 == index).map(|entry| &entry.1)
    }

    /// The shape of a node that is one series with a moving power of z put in.
    fn dilated(&mut self, id: Id) -> Result<Option<Shape>> {
        let Some(indices) = self.dilations.factors(id) else { return Ok(None) };
        let ranges =
            indices.iter().map(|&index| self.moving_range(index).filter(|own| own.low >= 1.0));
        let Some(ranges) = ranges.collect::<Option<Vec<_>>>() else { return Ok(None) };
        let power = ranges.into_iter().fold(Range::constant(1), |product, own| product.mul(own));
        let series = match self.pass.undilated(id, indices) {
            Err(error) if matches!(error.cause, Cause::Irrational | Cause::NoSeries) => {
                return Ok(None);
            }
            series => series?,
        };
        if series.looks_zero() && series.valuation() < 1 {
            return Err(SeriesError::Precision.into());
        }
        let inner = Shape { power, lead: Range::constant(1), gap: f64::INFINITY };
        Ok(Shape::of(&series).and_then(|outer| outer.compose(&inner)))
    }

    fn found(&self, shape: Option<Shape>) -> Result<Shape> {
        shape.ok_or_else(|| self.lacks("this term"))
    }

    fn range(&mut self, id: Id) -> Result<Range> {
        Ok(evaluate(self, id)?.lead)
    }

    /// The shape of a node in which no index moves.
    fn fixed(&mut self, id: Id) -> Result<Shape> {
        // An index of its own makes the pass keep the series for the next shape.
        let series = with_index(self.pass, Index::UNUSED, 0, |pass| pass.series(id));
        if self.graph()[id].is_series {
            return self.found(Shape::of(&series?));
        }
        let value = match series {
            Err(error) if error.cause == Cause::Irrational => None,
            series => series?.as_constant(),
        };
        Ok(Shape::number(value.map_or_else(Range::any, Range::constant)))
    }
}

/// With `0 <= k <= x` a binomial is at least 1, and with `1 <= k <= x - 1` at least x.
fn binomial(x: &Range, k: &Range) -> Range {
    match k.low.min(x.sub(k).low) {
        1.0.. => Range::at_least(x.low),
        0.0.. => Range::at_least(1.0),
        _ => Range::any(),
    }
}

impl<'a> Domain<'a> for Shapes<'_, 'a> {
    type Value = Shape;

    fn graph(&self) -> &'a Graph {
        self.pass.graph()
    }

    fn memo(&self) -> &Memo<Shape> {
        &self.memo
    }

    fn lacks(&self, operation: &str) -> Error {
        Error::undecided(format!("the lowest power of {operation} is not known"))
    }

    fn whole(&mut self, id: Id) -> Option<Result<Shape>> {
        let indices = &self.graph()[id].indices;
        let moves = self.moving.iter().any(|(index, _)| indices.contains(index));
        if moves && self.method == Method::Dilated && !self.graph()[id].is_symbolic {
            return self.dilated(id).transpose();
        }
        // What the rationals do not reach is bounded operation by operation.
        match (!moves && !self.graph()[id].is_symbolic).then(|| self.fixed(id)) {
            Some(Err(error)) if matches!(error.cause, Cause::Irrational | Cause::NoSeries) => None,
            shape => shape,
        }
    }

    fn variable(&mut self) -> Result<Shape> {
        self.found(Shape::of(&Poly::x().into()))
    }

    /// A parameter is generic, so it is not 0.
    fn parameter(&mut self, _: usize) -> Result<Shape> {
        Ok(Shape::number(Range::any().with_nonzero(true)))
    }

    /// Coefficient by coefficient, none of these lowers the first power.
    fn partial(&mut self, of: Id, _: usize) -> Result<Shape> {
        let of = evaluate(self, of)?;
        self.found(Shape::bounded(of.order()))
    }

    fn substitute(&mut self, of: Id, parameter: usize, value: Id) -> Result<Shape> {
        if self.graph()[value].is_series {
            return Err(self.lacks("this substitution"));
        }
        self.partial(of, parameter)
    }

    /// Of a number it is always known that it is one.
    fn otherwise(&mut self, id: Id, reason: Error) -> Result<Shape> {
        if self.graph()[id].is_series { Err(reason) } else { Ok(Shape::number(Range::any())) }
    }

    fn account(&mut self, _: &Node, _: &Shape) -> Result<()> {
        Ok(self.pass.meter().take_steps(1)?)
    }

    fn number(&mut self, value: &Rat) -> Result<Shape> {
        Ok(Shape::number(Range::constant(value.clone())))
    }

    fn add(&mut self, a: &Shape, b: &Shape) -> Result<Shape> {
        self.found(a.add(b))
    }

    fn mul(&mut self, a: &Shape, b: &Shape) -> Result<Shape> {
        Ok(a.mul(b))
    }

    fn sum(&mut self, terms: &[Id]) -> Result<Shape> {
        let mut shapes = evaluate_all(self, terms)?;
        if terms.iter().all(|&term| !self.graph()[term].is_series) {
            let total = shapes.iter().fold(Range::constant(0), |sum, term| sum.add(&term.lead));
            return Ok(Shape::number(total));
        }
        // Constants go last, where they can cancel against all the rest.
        shapes.sort_by_key(Shape::is_number);
        shapes[1..].iter().try_fold(shapes[0].clone(), |sum, term| self.add(&sum, term))
    }

    fn power(&mut self, base: Id, exponent: Id) -> Result<Shape> {
        let (x, y) = (evaluate(self, base)?, evaluate(self, exponent)?);
        if y.lead.high < 0.0 && x.is_number() && x.lead.has_a_root() {
            self.meets_pole.set(true);
        }
        let shape = match [base, exponent].map(|id| self.graph()[id].is_series) {
            [false, false] => Some(Shape::number(x.lead.pow(&y.lead))),
            [true, false] => x.pow(&y.lead),
            [_, true] => {
                x.apply(Elementary::Log).and_then(|log| log.mul(&y).apply(Elementary::Exp))
            }
        };
        self.found(shape)
    }

    fn index(&mut self, index: Index) -> Result<Shape> {
        self.found(self.moving_range(index).cloned().map(Shape::number))
    }

    fn elementary(&mut self, function: Elementary, x: Shape) -> Result<Shape> {
        self.found(x.apply(function).filter(|_| !x.is_number()))
    }

    fn polylog(&mut self, word: &[i8], x: Shape) -> Result<Shape> {
        let is_small = !word.is_empty() && !x.is_number();
        self.found(x.inside(Rat::zero(), 1, Range::any()).filter(|_| is_small))
    }

    fn derivative(&mut self, f: Shape) -> Result<Shape> {
        self.found(Shape::bounded(f.order() - 1.0).filter(|_| !f.is_number()))
    }

    fn integral(&mut self, f: Id) -> Result<Shape> {
        let f = evaluate(self, f)?;
        self.found(Shape::bounded(f.order() + 1.0))
    }

    fn compose(&mut self, outer: Id, inner: Id) -> Result<Shape> {
        if !self.graph()[inner].is_series {
            return Err(self.lacks("a value"));
        }
        let (outer, inner) = (evaluate(self, outer)?, evaluate(self, inner)?);
        self.found(outer.compose(&inner))
    }

    fn discrete(&mut self, function: Discrete, arguments: &[Id]) -> Result<Shape> {
        let x = self.range(arguments[0])?;
        Ok(Shape::number(match function {
            Discrete::Factorial | Discrete::DoubleFactorial => Range::at_least(x.low.max(1.0)),
            Discrete::Floor => x.floor(),
            Discrete::Ceil => x.ceil(),
            Discrete::Odd | Discrete::Even => Range::between(0.0, 1.0),
            Discrete::Binomial => binomial(&x, &self.range(arguments[1])?),
            Discrete::Arithmetic(Arithmetic::Moebius) => Range::between(-1.0, 1.0),
            Discrete::Arithmetic(Arithmetic::Divisor) => Range::between(1.0, x.high),
            Discrete::Arithmetic(_) => Range::between(x.low.min(1.0), x.high),
            Discrete::Gamma | Discrete::Zeta => Range::any(),
        }))
    }

    fn big(&mut self, big: &Big) -> Result<Shape> {
        let from = self.range(big.from)?;
        let to = big.to.map_or(Ok(Range::any()), |to| self.range(to))?;
        let mut moving = self.moving.clone();
        moving.push((big.index, Range::between(from.low, to.high)));
        let term =
            evaluate(&mut Shapes::new(self.pass, moving, self.meets_pole, self.method), big.body)?;
        let is_series = self.graph()[big.body].is_series;
        let shape = match big.product {
            true if term.power.is(0) && term.lead.is(1) => Some(term),
            true if term.power.is(0) => {
                Some(Shape { lead: Range::any().with_nonzero(term.lead.nonzero), ..term })
            }
            _ if !is_series => None,
            true if term.order() >= 0.0 => {
                let count = to.sub(&from).floor().low.max(-1.0) + 1.0;
                Shape::bounded(least_product(term.order(), count))
            }
            true => None,
            false => Shape::bounded(term.order()),
        };
        self.found(shape)
    }
}
