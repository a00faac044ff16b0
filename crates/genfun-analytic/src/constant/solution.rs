//! Values of power series that solve linear differential equations.

use super::special::ball_of;
use super::{Atom, Constant};
use crate::numeric::roots::isolate;
use crate::numeric::stepper::Equation;
use crate::numeric::{Ball, Complex};
use genfun_expr::{Error, Result};
use genfun_holonomic::Ode;
use genfun_series::{Poly, Rat};
use std::sync::Arc;

/// The bits with which it is tried whether a value is within reach.
const TRIAL_PRECISION: u64 = 128;

/// A linear differential equation, with Taylor coefficients at 0 that fix a solution.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Solution {
    coeffs: Vec<Vec<Rat>>,
    right: Vec<Rat>,
    first: Vec<Rat>,
}

impl Solution {
    pub(super) fn ball(&self, x: &Constant, prec: u64) -> Ball {
        ball_of(std::slice::from_ref(x), prec, |x| {
            let balls = |row: &Vec<Rat>| row.iter().map(|c| x[0].like(c.clone())).collect();
            let coeffs = self.coeffs.iter().map(balls).collect();
            Equation { coeffs, right: balls(&self.right) }.value(balls(&self.first), &x[0])
        })
    }
}

impl Constant {
    /// Whether a polynomial certainly has no root between 0 and this point, or at it. One at 0 does
    /// not count.
    pub fn is_reached_without_root(&self, p: &Poly) -> bool {
        if p.is_zero() {
            return false;
        }
        let p = p.slice(p.valuation()..usize::MAX).squarefree_part();
        let is_off = |root: &Complex| {
            let ratio = self.ball(root.re.precision()) / &root.re;
            root.im.is_nonzero() || (ratio.like(1) - ratio).is_positive()
        };
        p.degree() == 0 || isolate(&p).is_some_and(|roots| roots.iter().all(is_off))
    }

    /// The value at x of the power series that solves an equation, continued along the real axis.
    /// `first` has its coefficients up to the last one that the equation leaves free.
    pub fn solution_value(ode: &Ode, first: Vec<Rat>, x: &Constant) -> Result<Constant> {
        if x.certain_sign("the point")?.is_eq() {
            return Ok(first.first().cloned().unwrap_or_default().into());
        }
        let (order, leading) = (ode.coeffs.len() - 1, &ode.coeffs[ode.coeffs.len() - 1]);
        let is_regular = |(k, p): (usize, &Poly)| {
            p.is_zero() || p.valuation() + order >= leading.valuation() + k
        };
        if !ode.coeffs.iter().enumerate().all(is_regular) {
            return Err(Error::unsupported(
                "the series may diverge, as 0 is an irregular singular point of its equation",
            ));
        } else if !x.is_reached_without_root(leading) {
            return Err(Error::unsupported(
                "the differential equation of the series has a singular point between 0 and this \
                 point, or at it",
            ));
        }
        let coeffs = ode.coeffs.iter().map(Poly::coeffs).collect();
        let solution = Solution { coeffs, right: ode.right.coeffs(), first };
        let value = Constant::atom(Atom::Solution(Arc::new(solution), x.clone()));
        if !value.ball(TRIAL_PRECISION).is_bounded() {
            return Err(Error::fixed_limit(
                "the number of steps from 0 to this point",
                crate::numeric::stepper::MAX_STEPS,
            ));
        }
        Ok(value)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::constant::testing::{digits, number};

    fn value(coeffs: &[&[i64]], first: i32, x: &str) -> Result<Constant> {
        let coeffs = coeffs.iter().map(|p| Poly::from_small(p)).collect();
        Constant::solution_value(
            &Ode { coeffs, right: Poly::zero() },
            vec![first.into()],
            &number(x),
        )
    }

    #[test]
    fn a_solution_is_continued_up_to_a_singular_point() {
        // This is the equation of sqrt(1 - x).
        let root = |x: &str| value(&[&[1], &[2, -2]], 1, x);
        assert_eq!(digits(&root("-9").unwrap()), "3.1622776601683793320");
        assert!(root("1").is_err() && root("2").is_err());
    }

    #[test]
    fn a_series_at_an_irregular_singular_point_is_refused() {
        assert!(value(&[&[1], &[-1, 3], &[0, 0, 1]], 1, "1/100").is_err());
    }
}
