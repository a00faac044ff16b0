//! The first term of a series, for all values of an index from some point on.

use super::range::{LARGE, Range};
use genfun_series::{Elementary, Rat, Series};

/// `z^power (lead + O(z^gap))` with `gap >= 1`. The lead may be 0.
#[derive(Clone)]
pub(super) struct Shape {
    pub power: Range,
    pub lead: Range,
    pub gap: f64,
}

/// A lower bound on the product of two integers that are at least these. The second is not
/// negative.
pub(super) fn least_product(a: f64, b: f64) -> f64 {
    Range::at_least(a).mul(&Range::at_least(b)).least()
}

impl Shape {
    pub fn number(lead: Range) -> Shape {
        Shape { power: Range::constant(0), lead, gap: f64::INFINITY }
    }

    /// `O(z^power)`, unless that says nothing.
    pub fn bounded(power: f64) -> Option<Shape> {
        let exact = Range::constant(power.min(LARGE) as i64);
        (power > -LARGE).then(|| Shape { power: exact, lead: Range::any(), gap: 1.0 })
    }

    pub fn of(series: &Series) -> Option<Shape> {
        let Ok(lead) = series.leading() else { return Shape::bounded(series.valuation() as f64) };
        let second = series.poly().nums().iter().skip(1).position(|c| !c.is_zero());
        let gap = match second {
            Some(zeros) => zeros as i64 + 1,
            None => series.precision().saturating_sub(series.valuation()),
        };
        let gap = if series.is_exact() && second.is_none() { f64::INFINITY } else { gap as f64 };
        Some(Shape { power: Range::constant(series.valuation()), lead: Range::constant(lead), gap })
    }

    /// Whether no other power than 0 occurs.
    pub fn is_number(&self) -> bool {
        self.gap == f64::INFINITY && self.power.is(0)
    }

    /// A lower bound on the powers that occur.
    pub fn order(&self) -> f64 {
        self.power.least() + if self.lead.is(0) { self.gap.min(LARGE) } else { 0.0 }
    }

    /// The sum of two shapes with the same power.
    fn add_alike(&self, other: &Shape) -> Shape {
        let (lead, gap) = (self.lead.add(&other.lead), self.gap.min(other.gap));
        if !lead.is(0) {
            return Shape { power: self.power.clone(), lead, gap };
        }
        let power = self.power.add(&Range::constant(gap.min(LARGE) as i64));
        Shape { power, lead: Range::any(), gap: 1.0 }
    }

    pub fn add(&self, other: &Shape) -> Option<Shape> {
        for (low, high) in [(self, other), (other, self)] {
            let distance = high.power.sub(&low.power);
            if distance.is(0) {
                return Some(low.add_alike(high));
            } else if distance.least() >= 1.0 {
                return Some(Shape { gap: low.gap.min(distance.least()), ..low.clone() });
            }
        }
        Shape::bounded(self.order().min(other.order()))
    }

    pub fn minus(&self, value: Rat) -> Option<Shape> {
        if value.is_zero() {
            return Some(self.clone());
        }
        self.add(&Shape::number(Range::constant(-value)))
    }

    pub fn mul(&self, other: &Shape) -> Shape {
        let (power, lead) = (self.power.add(&other.power), self.lead.mul(&other.lead));
        Shape { power, lead, gap: self.gap.min(other.gap) }
    }

    /// A power whose exponent is a number.
    pub fn pow(&self, exponent: &Range) -> Option<Shape> {
        if self.lead.nonzero {
            let (power, lead) = (self.power.mul(exponent), self.lead.pow(exponent));
            return Some(Shape { power, lead, gap: self.gap });
        }
        let order = Range::at_least(self.order()).mul(exponent).least();
        Shape::bounded(order).filter(|_| exponent.low >= 0.0)
    }

    /// `value + self^order (lead + O(self))`, for a shape that tends to 0.
    pub fn inside(&self, value: Rat, order: i64, lead: Range) -> Option<Shape> {
        if self.order() < 1.0 {
            return None;
        }
        let exponent = Range::constant(order);
        let small = Shape {
            power: self.power.mul(&exponent),
            lead: self.lead.pow(&exponent).mul(&lead),
            gap: self.gap.min(self.order()),
        };
        small.minus(-value)
    }

    pub fn apply(&self, function: Elementary) -> Option<Shape> {
        let value = function.central_value();
        match function {
            Elementary::Cos | Elementary::Cosh => {
                self.inside(value, 2, Range::any().with_nonzero(true))
            }
            _ => self.minus(function.centre())?.inside(value, 1, Range::constant(1)),
        }
    }

    pub fn compose(&self, inner: &Shape) -> Option<Shape> {
        if self.power.least() < 0.0 || inner.order() < 1.0 {
            return None;
        }
        match self.power.as_constant().and_then(|power| power.to_i64()) {
            Some(0) => Some(Shape { gap: least_product(self.gap, inner.order()), ..self.clone() }),
            Some(order) => inner.inside(Rat::zero(), order, self.lead.clone()),
            None => Shape::bounded(least_product(self.order(), inner.order())),
        }
    }
}
