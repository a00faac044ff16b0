//! Values of the solutions of polynomial systems of differential equations.

use super::{Atom, Constant};
use crate::numeric::Ball;
use crate::numeric::taylor::System;
use genfun_expr::{Error, Result};
use std::sync::Arc;

/// The bits with which it is tried whether a value is within reach.
const TRIAL_PRECISION: u64 = 128;
/// A working precision has room for cancellation. So many of its bits are not aimed at, as each
/// costs terms.
const SPARE_BITS: u64 = 224;
/// The bits that the arithmetic keeps beyond those.
const GUARD_BITS: u64 = 32;

/// An initial value problem `y' = P(y)`, and how far it is followed.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Flow {
    /// The initial values. There is at least one.
    pub start: Vec<Constant>,
    /// The terms of each derivative: a coefficient, and the places of the factors.
    pub slopes: Vec<Vec<(Constant, Vec<usize>)>>,
    /// The time that passes, which may be negative.
    pub span: Constant,
}

impl Flow {
    pub(super) fn ball(&self, prec: u64) -> Ball {
        let bits = prec.saturating_sub(SPARE_BITS).max(prec * 3 / 8);
        let (working, span) = (bits + GUARD_BITS, self.span.ball(bits + GUARD_BITS));
        let slopes = self.slopes.iter().map(|terms| {
            terms.iter().map(|(c, factors)| (c.ball(working) * &span, &factors[..])).collect()
        });
        let start = self.start.iter().map(|value| value.ball(working)).collect();
        let end = System::new(slopes.collect()).advance(start, bits);
        end.map_or_else(|| Ball::whole_line(prec), |end| end[0].with_precision(prec))
    }

    /// The first unknown at the end of the way.
    pub fn value(self) -> Result<Constant> {
        if self.span.zero_test().is_yes() {
            return Ok(self.start[0].clone());
        }
        let value = Constant::atom(Atom::Flow(Arc::new(self)));
        if [1, 3].iter().any(|times| value.ball(times * TRIAL_PRECISION).is_bounded()) {
            return Ok(value);
        }
        Err(Error::unsupported(
            "Taylor steps do not reach this point: the solution is singular on the way, or the way \
             is too long",
        ))
    }
}
