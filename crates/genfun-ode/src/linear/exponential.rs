//! The solutions y for which `y'/y` is rational, by E. Beke's method: one behaviour is chosen at
//! each singular point, and what is left must be a polynomial.
//!
//! See M. van Hoeij, "Factorization of differential operators with rational functions coefficients".

use super::local::{Behaviour, behaviours};
use super::operator::{Operator, exp_integral};
use super::place::Place;
use genfun_calculus::polynomials::{coefficients, denominator};
use genfun_calculus::{Solutions, integrate, match_coefficients};
use genfun_expr::Result;
use genfun_series::{Meter, Rat};
use genfun_symbolic::Symbolic;
use itertools::Itertools;

/// The highest degree of a polynomial that is looked for.
pub(super) const MAX_DEGREE: i64 = 200;
/// The most choices of behaviours.
const MAX_CHOICES: usize = 20_000;

/// Which solutions are looked for.
#[derive(Clone, Copy)]
pub(super) enum Wanted {
    Any,
    /// Those of which this power is rational.
    Radical(i64),
}

/// What the search gives.
pub(super) struct Found {
    /// Independent real solutions.
    pub functions: Vec<Symbolic>,
    /// Whether they span all wanted solutions that need no new algebraic number.
    pub is_complete: bool,
}

/// What one place adds to `y'/y`, and to the degree of the polynomial.
#[derive(Clone)]
pub(super) struct Choice {
    rate: Symbolic,
    degree: Symbolic,
}

/// The integer that an expression is, in whatever way its constants are written.
pub(super) fn as_integer(value: &Symbolic) -> Option<i64> {
    if let Some(number) = value.as_rational() {
        return number.to_i64();
    }
    let rounded = |(sign, log): (f64, f64)| (sign * 10f64.powf(log)).round() as i64;
    let near = value.to_constant().ok()?.estimate().map(rounded)?;
    (value - Symbolic::from(near)).zero_test().is_yes().then_some(near)
}

impl Behaviour {
    fn choice(&self, place: &Place) -> Result<Choice> {
        let Some(factor) = &place.factor else {
            return Ok(Choice { rate: self.polar.clone(), degree: self.exponent.clone() });
        };
        let above = place.value(&(&self.exponent * factor.derivative(&place.x)?))?;
        let top = coefficients(factor, &place.x)?.len() - 2;
        let residues = coefficients(&above, &place.x)?.get(top).cloned().unwrap_or_default();
        Ok(Choice { rate: &self.polar + above.over(factor)?, degree: -residues })
    }

    /// Whether another allows every solution that this does.
    fn is_covered_by(&self, other: &Behaviour, place: &Place) -> bool {
        let gap = || as_integer(&(&self.exponent - &other.exponent));
        self.polar == other.polar && gap().is_some_and(|gap| gap * place.regular_slope() > 0)
    }
}

/// The choices at a place, and whether they are all.
pub(super) fn choices(
    operator: &Operator,
    place: &Place,
    wanted: Wanted,
    meter: &Meter,
) -> Result<(Vec<Choice>, bool)> {
    let bound = if let Wanted::Any = wanted { i64::MAX } else { place.regular_slope() };
    let mut all = behaviours(operator, place, bound, meter)?;
    if let Wanted::Radical(power) = wanted {
        all.found.retain(|own| as_integer(&own.exponent.scale(&power.into())).is_some());
        all.is_complete = true;
    }
    let is_needed =
        |own: &&Behaviour| !all.found.iter().any(|other| own.is_covered_by(other, place));
    Ok((
        all.found.iter().filter(is_needed).map(|own| own.choice(place)).try_collect()?,
        all.is_complete,
    ))
}

/// The solutions of `operator(y) = right` that are a polynomial up to a degree, times a factor.
pub(super) fn with_factor(
    operator: &Operator,
    factor: &Symbolic,
    degree: i64,
    right: &Symbolic,
    meter: &Meter,
) -> Result<Solutions> {
    let x = Symbolic::symbol(&operator.x);
    let candidate = |k: i64| Ok(x.pow(&k.into())? * factor);
    let candidates: Vec<Symbolic> = (0..=degree).map(candidate).collect::<Result<_>>()?;
    let images: Vec<Symbolic> = candidates.iter().map(|y| operator.apply(y)).try_collect()?;
    match_coefficients(&candidates, &images, right, &|kernel| kernel.has(&operator.x), meter)
}

/// The real solutions that are made of `exp(int(rate))` times a polynomial.
fn with_rate(
    operator: &Operator,
    rate: &Symbolic,
    degree: i64,
    meter: &Meter,
) -> Result<Vec<Symbolic>> {
    let (x, (re, im)) = (&operator.x, rate.real_and_imaginary()?);
    // Of two conjugate rates, one gives the real and imaginary parts of both.
    if im.terms().first().is_some_and(|term| term.0.is_negative()) {
        return Ok(Vec::new());
    }
    let polynomials =
        with_factor(&operator.divided(rate)?, &1.into(), degree, &0.into(), meter)?.homogeneous;
    if polynomials.is_empty() {
        return Ok(polynomials);
    }
    let size = exp_integral(&re, x, meter)?;
    let (cos, sin) = integrate(&im, x, meter)?.cos_sin()?;
    let mut functions = Vec::new();
    for polynomial in polynomials {
        let whole = Symbolic::cleared(&[polynomial.clone(), 1.into()]).remove(0);
        let (a, b) = whole.real_and_imaginary()?;
        functions.push(&size * (&a * &cos - &b * &sin));
        functions.extend((!im.is_zero()).then(|| &size * (a * &sin + b * &cos)));
    }
    Ok(functions)
}

/// The wanted solutions of an operator with rational coefficients.
pub(super) fn solutions(operator: &Operator, wanted: Wanted, meter: &Meter) -> Result<Found> {
    let (mut found, mut lists) = (Found { functions: Vec::new(), is_complete: true }, Vec::new());
    for place in operator.places()?.iter().rev() {
        let (list, is_complete) = choices(operator, place, wanted, meter)?;
        if list.is_empty() {
            return Ok(Found { is_complete, ..found });
        }
        found.is_complete &= is_complete;
        lists.push(list);
    }
    for (chosen, count) in lists.iter().multi_cartesian_product().zip(0..) {
        if found.functions.len() == operator.order() || count == MAX_CHOICES {
            found.is_complete &= count < MAX_CHOICES;
            break;
        }
        meter.check()?;
        match as_integer(&chosen.iter().map(|own| own.degree.clone()).sum()) {
            Some(degree @ 0..=MAX_DEGREE) => {
                let rate = chosen.iter().map(|own| own.rate.clone()).sum();
                found.functions.extend(with_rate(operator, &rate, degree, meter)?);
            }
            degree => found.is_complete &= degree.is_none_or(|degree| degree < 0),
        }
    }
    Ok(found)
}

/// A rational solution of `operator(y) = right`, for rational coefficients and a rational side.
///
/// At each place its order is an exponent, or else that of the right side less what the operator
/// takes off.
pub(super) fn rational_solution(
    operator: &Operator,
    right: &Symbolic,
    meter: &Meter,
) -> Result<Option<Symbolic>> {
    let x = &operator.x;
    let mut coeffs =
        Symbolic::cleared(&[&operator.coeffs[..], std::slice::from_ref(right)].concat());
    let side = coeffs.pop().expect("it was added");
    let (mut factor, mut highest) = (Symbolic::from(1), 0);
    for place in Place::all_of(&coeffs[operator.order()], operator)? {
        let (polygon, sign) = (super::local::Polygon::new(&coeffs, &place)?, place.regular_slope());
        let exponents = place.roots(&polygon.indicial()?)?.found;
        let forced = place.lead(&side)?.0 - polygon.height(sign);
        let order =
            exponents.iter().filter_map(as_integer).map(|own| own * sign).fold(forced, i64::min);
        match &place.factor {
            _ if order < -MAX_DEGREE => return Ok(None),
            Some(own) => factor = factor * own.pow(&Rat::from(order.min(0)))?,
            None => highest = coefficients(&denominator(&factor, x)?, x)?.len() as i64 - 1 - order,
        }
    }
    Ok(with_factor(operator, &factor, highest, right, meter)?.particular)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::linear::testing::{assert_basis, operator};
    use crate::testing::near;

    fn found(text: &str, wanted: Wanted) -> Found {
        solutions(&operator(text), wanted, &Meter::default()).unwrap()
    }

    #[test]
    fn every_kind_of_factor_is_found() {
        for (text, expected) in [
            ("y'' - 2*x*y' + 6*y = 0", &["2*x^3 - 3*x"][..]),
            ("x*y'' - (x + 2)*y' + 2*y = 0", &["exp(x)", "x^2 + 2*x + 2"]),
            ("(1 - x^2)*y'' - x*y' + 4*y = 0", &["2*x^2 - 1", "x*sqrt(1 - x^2)"]),
            ("(1 + x^2)^2*y'' + 2*x*(1 + x^2)*y' - y = 0", &["exp(arctan(x))", "exp(-arctan(x))"]),
            ("x^2*y'' + (x^2 - 2)*y = 0", &["cos(x)/x + sin(x)", "sin(x)/x - cos(x)"]),
        ] {
            assert_basis(&found(text, Wanted::Any).functions, expected);
        }
        assert_basis(
            &found("x*y'' - (x + 2)*y' + 2*y = 0", Wanted::Radical(1)).functions,
            &["x^2 + 2*x + 2"],
        );
    }

    #[test]
    fn a_search_that_is_cut_short_says_so() {
        let hermite = |degree: &str| found(&format!("y'' - x*y' + {degree}*y = 0"), Wanted::Any);
        assert!(hermite("1/2").is_complete && hermite("1/2").functions.is_empty());
        assert!(!hermite(&(MAX_DEGREE + 1).to_string()).is_complete);
    }

    #[test]
    fn a_rational_solution_may_have_poles() {
        let (airy, y) = (operator("y'' = x*y"), near("0", "x^2 + 1/(x - 1)^2").1);
        let solve = |right| rational_solution(&airy, &right, &Meter::default()).unwrap();
        assert_eq!(solve(airy.apply(&y).unwrap()), Some(y));
        assert_eq!(solve(1.into()), None);
    }
}
