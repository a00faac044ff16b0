//! Linear differential equations in the polylogarithm class, by reduction of order.
//!
//! With a rational solution h of the homogeneous equation, `y = h int(v)` gives an equation of lower
//! order for v. For an equation of Cauchy–Euler type h is a power of `1 - z` and the new equation is
//! of that type again, so repeated and resonant roots need no case of their own.

use super::{Algebra, Place, Shape};
use crate::Engine;
use genfun_expr::{Error, Expr, Result};
use genfun_polylog::Form;
use genfun_series::{Budget, Poly, Rat, RatFun, Series};

/// The largest exponent in a rational solution.
const MAX_EXPONENT: i64 = 2000;
/// The highest order of an equation.
const MAX_ORDER: usize = 40;

/// The rational function with this logarithmic derivative, if there is one.
fn rational_exponential(slope: &RatFun) -> Option<RatFun> {
    let mut h = RatFun::one();
    for (factor, _) in slope.den().factors().ok()? {
        let below = slope.den().div_exact(&factor) * factor.derivative();
        let residue =
            (below.inverse_mod(&factor)? * slope.num()).div_rem(&factor).1.as_constant()?;
        h = h * RatFun::from(factor)
            .pow(residue.to_i64().filter(|residue| residue.abs() <= MAX_EXPONENT)?);
    }
    (h.derivative() == &h * slope).then_some(h)
}

/// The polynomial whose roots s give the solutions `(z - centre)^s` of a monic equation, if it is of
/// Cauchy–Euler type there.
fn indicial_polynomial(coeffs: &[RatFun], centre: &Rat) -> Option<Poly> {
    let linear = RatFun::from(Poly::from_rats(&[-centre, Rat::one()]));
    coeffs.iter().enumerate().rev().try_fold(Poly::zero(), |sum, (k, c)| {
        Some(
            sum * Poly::from_small(&[-(k as i64), 1])
                + Poly::constant((c * linear.pow((coeffs.len() - 1 - k) as i64)).as_constant()?),
        )
    })
}

/// A rational solution of a monic homogeneous equation.
fn rational_solution(coeffs: &[RatFun]) -> Option<RatFun> {
    match coeffs {
        [first, ..] if first.is_zero() => Some(RatFun::one()),
        [first, _] => rational_exponential(&-first),
        _ => coeffs[0].den().rational_roots().into_iter().find_map(|centre| {
            let root = indicial_polynomial(coeffs, &centre)?
                .integer_roots()
                .into_iter()
                .rfind(|root| root.abs() <= MAX_EXPONENT)?;
            Some(RatFun::from(Poly::from_rats(&[-centre, Rat::one()])).pow(root))
        }),
    }
}

/// The solution of a monic equation that has this series. `None` if no rational solution is found.
fn solve(coeffs: &[RatFun], right: &Form, series: &Series) -> Result<Option<Form>> {
    if coeffs.len() == 1 {
        return Ok(Some(right.clone()));
    }
    let Some(h) = rational_solution(coeffs) else { return Ok(None) };
    let derivatives: Vec<RatFun> = std::iter::successors(Some(h.clone()), |f| Some(f.derivative()))
        .take(coeffs.len())
        .collect();
    let reduced = |j: usize| {
        (j..coeffs.len()).fold(RatFun::zero(), |sum, k| {
            sum + (&coeffs[k] * &derivatives[k - j]).scale(&Rat::from(k).binomial(j as u64))
        }) / &h
    };
    let budget = Budget::default().with_terms(series.precision().max(1) as usize + 1);
    let quotient = series.mul(&Series::from_ratfun(&h.recip(), budget)?, budget)?;
    let slope = solve(
        &(1..coeffs.len()).map(reduced).collect::<Vec<_>>(),
        &right.times(&Form::rational(&h.recip())?)?,
        &quotient.derivative()?,
    )?;
    slope
        .map(|slope| {
            (&slope.integral()? + &Form::constant(quotient.constant_term()?))
                .times(&Form::rational(&h)?)
        })
        .transpose()
}

fn no_rational_solution(coeffs: &[RatFun], variable: &str) -> Error {
    Error::unsupported(match indicial_polynomial(coeffs, &Rat::one()) {
        Some(indicial) => format!(
            "the equation is of Cauchy-Euler type, but its indicial polynomial {} has roots that are {}",
            Expr::polynomial(&indicial, "r"),
            if indicial.integer_roots().is_empty() {
                "not integers".into()
            } else {
                format!("not all integers between -{MAX_EXPONENT} and {MAX_EXPONENT}")
            }
        ),
        None => format!(
            "the equation is not of Cauchy-Euler type in 1-{variable}, and no rational function is found that solves its homogeneous part"
        ),
    })
}

impl Engine<'_> {
    /// The solution of a linear equation or recurrence as a member of the class.
    pub(crate) fn solve_in_class(&mut self, unknown: usize) -> Result<Form> {
        let span = self.program.unknowns[unknown].equation.span;
        let Shape::Linear(coeffs, right) = self.shape_of::<Form>(unknown, &Place::plain())? else {
            return Err(Error::unsupported(
                "the equation is not linear, and has no solution in square roots",
            )
            .at(span));
        };
        let leading = coeffs.last().filter(|_| coeffs.len() <= MAX_ORDER + 1).ok_or_else(|| {
            Error::unsupported(format!("the order of the equation is above {MAX_ORDER}"))
        })?;
        let not_rational = || {
            Error::unsupported("the coefficients of the equation are not rational functions")
                .at(span)
        };
        let monic = coeffs
            .iter()
            .map(|c| c.over(leading).ok().and_then(|c| c.as_rational()).ok_or_else(not_rational))
            .collect::<Result<Vec<RatFun>>>()?;
        let right = right.div(self, leading)?;
        let mut terms = 16 + coeffs.len();
        let (solution, series) = loop {
            let series = self.solution(unknown, terms)?;
            match solve(&monic, &right, &series) {
                Err(error) if error.needs_precision() && terms < 4 * MAX_EXPONENT as usize => {
                    terms *= 2
                }
                result => {
                    break (
                        result?.ok_or_else(|| {
                            no_rational_solution(&monic, self.program.variable).at(span)
                        })?,
                        series,
                    );
                }
            }
        };
        // The solution is checked by substitution.
        let (mut residual, mut derivative) = (right, solution.clone());
        for c in &monic {
            residual = &residual - &derivative.times(&Form::rational(c)?)?;
            derivative = Form::derivative(&derivative);
        }
        let is_right = residual.is_zero() && solution.series(series.precision())? == series;
        is_right.then_some(solution).ok_or_else(|| {
            Error::unsupported("the solution that was found fails its check").at(span)
        })
    }
}
