//! Values of the solutions of polynomial systems of differential equations.

use super::{Atom, Constant};
use crate::numeric::Ball;
use crate::numeric::taylor::{Stop, System};
use genfun_expr::{Error, Result};
use std::sync::Arc;

/// The bits with which it is tried whether a value is within reach.
const TRIAL_BITS: u64 = 48;
/// The most bits that errors may gain on the way.
const MAX_LOST_BITS: u64 = 600;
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

/// The first unknown of a flow at the end of its way.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct End {
    flow: Flow,
    /// About how many bits the errors gain on the way.
    lost: u64,
}

impl End {
    pub(super) fn ball(&self, prec: u64) -> Ball {
        let bits = prec.saturating_sub(SPARE_BITS).max(prec * 3 / 8) + self.lost;
        self.flow.end(bits).map_or_else(|_| Ball::whole_line(prec), |end| end.with_precision(prec))
    }
}

impl Flow {
    fn end(&self, bits: u64) -> std::result::Result<Ball, Stop> {
        let (working, span) = (bits + GUARD_BITS, self.span.ball(bits + GUARD_BITS));
        let slopes = self.slopes.iter().map(|terms| {
            terms.iter().map(|(c, factors)| (c.ball(working) * &span, &factors[..])).collect()
        });
        let start = self.start.iter().map(|value| value.ball(working)).collect();
        Ok(System::new(slopes.collect()).advance(start, bits)?.swap_remove(0))
    }

    /// The first unknown at the end of the way.
    pub fn value(self) -> Result<Constant> {
        if self.span.zero_test().is_yes() {
            return Ok(self.start[0].clone());
        }
        let mut bits = TRIAL_BITS;
        while bits <= MAX_LOST_BITS {
            match self.end(bits) {
                Ok(end) => {
                    let kept = end.magnitude().max(0.0) - end.log2_radius();
                    let lost = (bits as f64 - kept).max(0.0) as u64;
                    return Ok(Constant::atom(Atom::Flow(Arc::new(End { flow: self, lost }))));
                }
                // Errors grow about exponentially, so bits are lost at a steady rate.
                Err(Stop::Inaccurate(share)) => {
                    bits = ((bits as f64 / share) as u64).saturating_add(GUARD_BITS);
                }
                Err(Stop::OutOfReach) => break,
            }
        }
        Err(Error::unsupported(
            "Taylor steps do not reach this point: the solution is singular on the way, or the way \
             is too long",
        ))
    }
}
