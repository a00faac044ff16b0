//! D-finite functions as a kind of exact function.

use super::equation::{Shape, shape_of};
use super::generating::scaled_function;
use super::reduction::solve_in_class;
use super::{Algebra, Functions, MAX_START, Memos, Place, laurent, too_late};
use crate::sequences::{Axis, Factor, Terms};
use genfun_expr::graph::{Id, Op};
use genfun_expr::{Error, Result};
use genfun_holonomic::{Element, Ode, Recurrence, Tower, guess};
use genfun_polylog::Form;
use genfun_series::{Budget, Elementary, Poly, Rat, RatFun, Series};

fn polynomials(polys: &[Poly]) -> Vec<Element> {
    polys.iter().map(|p| RatFun::from(p.clone()).into()).collect()
}

/// A series at a rational function, with the terms that a tower keeps.
fn series_at(functions: Functions, series: &Series, inner: &RatFun) -> Result<Series> {
    let budget = functions.meter().budget(Tower::TERMS as usize);
    Ok(series.compose(&Series::from_ratfun(inner, budget)?, budget)?)
}

/// A rational or quadratic solution. It is guessed from the series, and then proved: it solves the
/// equation, and it has the right terms wherever the equation leaves a choice.
fn solution_in_radicals(
    tower: &mut Tower,
    coeffs: &[Element],
    right: &Element,
    series: &Series,
) -> Option<Element> {
    let rational: Vec<RatFun> = coeffs.iter().map(Element::as_rational).collect::<Option<_>>()?;
    let ode = Ode::new(&rational, &right.as_rational()?);
    let terms = series.coeffs(0..series.precision().min(2 * Tower::TERMS));
    let guessed = [1, 2].into_iter().find_map(|degree| guess::algebraic(&terms, degree))?;
    let candidate = tower.root(&polynomials(&guessed.found), series).ok()?;
    let (mut residual, mut derivative) = (right.clone(), candidate.clone());
    for c in coeffs {
        residual = tower.sub(&residual, &tower.mul(c, &derivative).ok()?).ok()?;
        derivative = tower.derivative(&derivative).ok()?;
    }
    let agreed = tower.series(&candidate).ok()?.sub(series, Budget::default()).valuation();
    let has_the_free_terms = ode.free_powers().iter().all(|&power| power < agreed);
    (residual.is_written_zero() && has_the_free_terms).then_some(candidate)
}

/// The solution of a linear differential equation that has this series.
fn linear_solution(
    functions: Functions,
    coeffs: &[Element],
    right: &Element,
    inner: &RatFun,
    series: &Series,
) -> Result<Element> {
    let mut tower = functions.tower_mut();
    if *inner == RatFun::x()
        && coeffs.len() > 1
        && let Some(explicit) = solution_in_radicals(&mut tower, coeffs, right, series)
    {
        return Ok(explicit);
    }
    tower.solution(coeffs, right, inner, series)
}

/// The generating function of a hypergeometric term from some n on, and that n.
fn hypergeometric(functions: Functions, term: &Terms) -> Result<(Element, i64)> {
    let reason = "its terms multiply harmonic sums by factorials, by irrational numbers or by \
                  fractions with other poles";
    let (ratio, start) = term.ratio().ok_or_else(|| Error::unsupported(reason))?;
    if start > MAX_START {
        return Err(too_late());
    }
    let values = (start..start + Tower::TERMS).map(|n| term.value(n));
    let series = Series::from_prefix(&values.collect::<Result<Vec<Rat>>>()?).shift(start)?;
    let ode = Recurrence::operator(&[ratio.den().clone(), -ratio.num()]);
    let right = laurent(&ode.apply(&series)?.truncate(start + 1)).into();
    let function =
        linear_solution(functions, &polynomials(&ode.coeffs), &right, &RatFun::x(), &series)?;
    Ok((function, start))
}

/// The equation `f(y) = inner` for the compositional inverse of a rational function.
fn inverse_shape(f: &RatFun, inner: &RatFun) -> Shape<Element> {
    let coefficient =
        |i: usize| RatFun::constant(f.num().coeff(i)) - inner.scale(&f.den().coeff(i));
    Shape::Algebraic((0..=f.degree()).map(|i| coefficient(i).into()).collect())
}

impl Algebra for Element {
    fn memos<'a>(functions: Functions<'a>) -> &'a Memos<Element> {
        &functions.cache.elements
    }

    fn rational(f: &RatFun) -> Result<Element> {
        Ok(f.clone().into())
    }

    fn as_rational(&self) -> Option<RatFun> {
        Element::as_rational(self)
    }

    fn prefix(&self, functions: Functions, precision: i64) -> Result<Series> {
        Ok(functions.tower().series(self)?.truncate(precision))
    }

    fn add(&self, functions: Functions, other: &Element) -> Result<Element> {
        functions.tower().add(self, other)
    }

    fn mul(&self, functions: Functions, other: &Element) -> Result<Element> {
        functions.tower().mul(self, other)
    }

    fn div(&self, functions: Functions, other: &Element) -> Result<Element> {
        let inverse = functions.tower().inverse(other)?;
        self.mul(functions, &inverse)
    }

    fn power(&self, functions: Functions, exponent: &Rat) -> Result<Element> {
        functions.tower_mut().power(self, exponent)
    }

    fn differentiate(&self, functions: Functions) -> Result<Element> {
        functions.tower().derivative(self)
    }

    fn integrate(&self, functions: Functions) -> Result<Element> {
        functions.tower_mut().integral(self)
    }

    fn apply(&self, functions: Functions, function: Elementary) -> Result<Element> {
        functions.tower_mut().apply(function, self)
    }

    fn polylog(&self, functions: Functions, word: &[i32]) -> Result<Element> {
        if self.is_written_zero() && !word.is_empty() {
            return Ok(self.clone());
        }
        functions.tower_mut().polylogarithm(word, self)
    }

    fn at(&self, functions: Functions, inner: &RatFun) -> Result<Element> {
        let (ode, place) = (functions.tower().ode(self)?, Place::at(inner.clone()));
        let put_in = |p: &Poly| place.put_in(&p.clone().into()).map(Element::from);
        let series = series_at(functions, &functions.tower().series(self)?, inner)?;
        let coeffs: Vec<Element> = ode.coeffs.iter().map(put_in).collect::<Result<_>>()?;
        linear_solution(functions, &coeffs, &put_in(&ode.right)?, inner, &series)
    }

    fn embed(functions: Functions, form: &Form, inner: &RatFun) -> Result<Element> {
        let (place, mut sum) = (Place::at(inner.clone()), Element::default());
        for (word, c) in form.terms() {
            let function = Element::from(inner.clone()).polylog(functions, word)?;
            sum = function
                .mul_rational(functions, &place.put_in(&c.to_ratfun())?)?
                .add(functions, &sum)?;
        }
        Ok(sum)
    }

    fn of_terms(functions: Functions, terms: &Terms) -> Result<(Element, i64)> {
        let (mut sum, mut from) = (Element::default(), terms.from);
        for term in terms.summands() {
            let in_class = term.parts().find_map(|(factor, sequence)| {
                let inner = RatFun::x().scale(factor.as_exponential()?);
                Some((sequence.generating_function(terms.from).ok()?, inner))
            });
            let (part, start) = match in_class {
                Some((form, inner)) => (Element::embed(functions, &form, &inner)?, from),
                None => hypergeometric(functions, &term)?,
            };
            (sum, from) = (sum.add(functions, &part)?, from.max(start));
        }
        Ok((sum, from))
    }

    fn of_factors(functions: Functions, factors: &[Factor], axis: Axis) -> Result<(Element, i64)> {
        let scaled = scaled_function(functions, factors, axis)?;
        let refusal =
            || Error::unsupported("its terms divide the coefficients of a series by a polynomial");
        let unit = scaled.divisor.as_constant().ok_or_else(refusal)?;
        Ok((scaled.element.scale(&unit.recip()), scaled.from))
    }

    fn otherwise(functions: Functions, id: Id, place: &Place, reason: Error) -> Result<Element> {
        let shape = match functions.graph()[id].op {
            Op::Unknown(unknown) => match solve_in_class(functions, unknown) {
                Err(error) if error.is_out_of_reach() => shape_of(functions, unknown, place)?,
                form => return Element::embed(functions, &form?, &place.inner),
            },
            Op::Revert(f) => {
                let f: Element = functions.exact(f, &place.with_inner(RatFun::x()))?;
                inverse_shape(&f.as_rational().ok_or(reason)?, &place.inner)
            }
            _ => return Err(reason),
        };
        let own = functions.values.expand_at(id, &place.bindings, Tower::TERMS)?;
        let series = series_at(functions, &own.truncate(Tower::TERMS), &place.inner)?;
        match shape {
            Shape::Algebraic(coeffs) => functions.tower_mut().root(&coeffs, &series),
            Shape::Linear(coeffs, right) => {
                linear_solution(functions, &coeffs, &right, &place.inner, &series)
            }
        }
    }
}
