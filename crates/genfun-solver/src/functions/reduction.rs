//! Linear differential equations in the polylogarithm class, by reduction of order.
//!
//! With a rational solution h of the homogeneous equation, `y = h int(v)` gives an equation of
//! lower order for v. For an equation of Cauchy–Euler type h is a power of `1 - z` and the new
//! equation is of that type again, so repeated and resonant roots need no case of their own.

use super::equation::{Shape, shape_of};
use super::{Algebra, Functions, Place};
use genfun_algebra::Additive;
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
        let exponent = residue.to_i64().filter(|residue| residue.abs() <= MAX_EXPONENT)?;
        h = h * RatFun::from(factor).pow(exponent);
    }
    (h.derivative() == &h * slope).then_some(h)
}

fn distance_from(centre: &Rat) -> RatFun {
    Poly::from_rats(&[-centre, Rat::one()]).into()
}

/// The polynomial whose roots s give the solutions `(z - centre)^s` of a monic equation, if it is
/// of Cauchy–Euler type there.
fn indicial_polynomial(coeffs: &[RatFun], centre: &Rat) -> Option<Poly> {
    let order = coeffs.len() - 1;
    coeffs.iter().enumerate().rev().try_fold(Poly::zero(), |sum, (k, c)| {
        let constant = (c * distance_from(centre).pow((order - k) as i64)).as_constant()?;
        Some(sum * Poly::from_small(&[-(k as i64), 1]) + Poly::constant(constant))
    })
}

/// A rational solution of a monic homogeneous equation.
fn rational_solution(coeffs: &[RatFun]) -> Option<RatFun> {
    match coeffs {
        [first, ..] if first.is_zero() => Some(RatFun::one()),
        [first, _] => rational_exponential(&-first),
        _ => coeffs[0].den().rational_roots().into_iter().find_map(|centre| {
            let roots = indicial_polynomial(coeffs, &centre)?.integer_roots();
            let root = roots.into_iter().rfind(|root| root.abs() <= MAX_EXPONENT)?;
            Some(distance_from(&centre).pow(root))
        }),
    }
}

/// The monic equation for v, if `h int(v)` solves a monic one and h its homogeneous part.
fn reduced(coeffs: &[RatFun], h: &RatFun) -> Vec<RatFun> {
    let derivatives = std::iter::successors(Some(h.clone()), |f| Some(f.derivative()));
    let derivatives: Vec<RatFun> = derivatives.take(coeffs.len()).collect();
    // Leibniz's rule gives the factor of the j-th derivative of int(v).
    let factor = |j: usize| {
        let term =
            |k: usize| (&coeffs[k] * &derivatives[k - j]).scale(&Rat::from(k).binomial(j as u64));
        (j..coeffs.len()).fold(RatFun::zero(), |sum, k| sum + term(k)) / h
    };
    (1..coeffs.len()).map(factor).collect()
}

/// The solution of a monic equation that has this series. `None` if no rational solution is found.
fn solve(coeffs: &[RatFun], right: &Form, series: &Series) -> Result<Option<Form>> {
    if coeffs.len() == 1 {
        return Ok(Some(right.clone()));
    }
    let Some(h) = rational_solution(coeffs) else { return Ok(None) };
    let budget = Budget::default().with_terms(series.precision().max(1) as usize + 1);
    let quotient = series.mul(&Series::from_ratfun(&h.recip(), budget)?, budget)?;
    let right = right.times(&Form::rational(&h.recip())?)?;
    let Some(v) = solve(&reduced(coeffs, &h), &right, &quotient.derivative()?)? else {
        return Ok(None);
    };
    let integral = &v.integral()? + &Form::constant(quotient.constant_term()?);
    integral.times(&Form::rational(&h)?).map(Some)
}

/// Whether a form solves a monic equation.
fn is_solution(coeffs: &[RatFun], right: &Form, candidate: &Form) -> Result<bool> {
    let (mut residual, mut derivative) = (right.clone(), candidate.clone());
    for c in coeffs {
        residual = &residual - &derivative.times(&Form::rational(c)?)?;
        derivative = derivative.derivative();
    }
    Ok(residual.is_written_zero())
}

fn no_rational_solution(coeffs: &[RatFun], variable: &str) -> Error {
    let Some(indicial) = indicial_polynomial(coeffs, &Rat::one()) else {
        return Error::unsupported(format!(
            "the equation is not of Cauchy-Euler type in 1-{variable}, and no rational function is \
             found that solves its homogeneous part"
        ));
    };
    let fault = if indicial.integer_roots().is_empty() {
        "not integers".into()
    } else {
        format!("not all integers between -{MAX_EXPONENT} and {MAX_EXPONENT}")
    };
    let indicial = Expr::polynomial(&indicial, "r");
    Error::unsupported(format!(
        "the equation is of Cauchy-Euler type, but its indicial polynomial {indicial} has roots \
         that are {fault}"
    ))
}

/// The coefficients and the right side of an unknown's equation, made monic.
fn monic_equation(functions: Functions, unknown: usize) -> Result<(Vec<RatFun>, Form)> {
    let Shape::Linear(coeffs, right) = shape_of::<Form>(functions, unknown, &Place::plain())?
    else {
        return Err(Error::unsupported(
            "the equation is not linear, and has no solution in square roots",
        ));
    };
    let Some(leading) = coeffs.last().filter(|_| coeffs.len() <= MAX_ORDER + 1) else {
        return Err(Error::unsupported(format!("the order of the equation is above {MAX_ORDER}")));
    };
    let monic = coeffs.iter().map(|c| c.over(leading).ok()?.as_rational()).collect::<Option<_>>();
    let refusal =
        || Error::unsupported("the coefficients of the equation are not rational functions");
    Ok((monic.ok_or_else(refusal)?, right.div(functions, leading)?))
}

/// The solution of a linear equation or recurrence as a member of the class.
pub(crate) fn solve_in_class(functions: Functions, unknown: usize) -> Result<Form> {
    let program = functions.values.context.program;
    let own = &program.unknowns[unknown];
    let span = own.equation.span;
    let (monic, right) = monic_equation(functions, unknown).map_err(|error| error.at(span))?;
    let mut terms = 16 + monic.len() as i64;
    let (solution, series) = loop {
        let series = functions.values.expand(own.node, terms)?.truncate(terms);
        match solve(&monic, &right, &series) {
            Err(error) if error.needs_precision() && terms < 4 * MAX_EXPONENT => terms *= 2,
            solution => break (solution?, series),
        }
    };
    let solution =
        solution.ok_or_else(|| no_rational_solution(&monic, program.variable).at(span))?;
    if !is_solution(&monic, &right, &solution)? || solution.series(terms)? != series {
        return Err(Error::unsupported("the solution that was found fails its check").at(span));
    }
    Ok(solution)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_resonant_euler_equation_gives_back_its_solution() {
        // The homogeneous solutions are (1-z)^2 and 1/(1-z).
        let one_minus_z = RatFun::from(Poly::from_small(&[1, -1]));
        let coeffs = [one_minus_z.pow(-2).scale(&(-2).into()), RatFun::zero(), RatFun::one()];
        let form = |f: &RatFun| Form::rational(f).unwrap();
        let logarithm = form(&one_minus_z.recip()).integral().unwrap();
        let known =
            &logarithm.times(&form(&one_minus_z.recip())).unwrap() + &form(&one_minus_z.pow(2));
        let right = &known.derivative().derivative() + &known.times(&form(&coeffs[0])).unwrap();
        let found = solve(&coeffs, &right, &known.series(8).unwrap()).unwrap();
        assert_eq!(found.as_ref(), Some(&known));
        assert!(is_solution(&coeffs, &right, &known).unwrap());
        assert!(!is_solution(&coeffs, &right, &logarithm).unwrap());
    }
}
