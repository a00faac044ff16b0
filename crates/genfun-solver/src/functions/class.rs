//! The polylogarithm class as a kind of exact function.

use super::reduction::solve_in_class;
use super::{Algebra, Functions, Memos, Place};
use crate::sequences::{Axis, Factor, Terms};
use genfun_expr::graph::{Id, Op};
use genfun_expr::{Error, Result};
use genfun_holonomic::{Element, Kind, Tower};
use genfun_polylog::Form;
use genfun_series::{Elementary, Rat, RatFun, Series};

fn outside(what: &str) -> Error {
    Error::unsupported(format!(
        "{what} is outside the class of rational functions times polylogarithms"
    ))
}

/// Pays for a result by its size.
fn paid(functions: Functions, form: Form) -> Result<Form> {
    let size: usize = form.terms().map(|term| term.1.size() + 20).sum();
    functions.meter().spend(size as u64 * (form.height() / 16 + 100))?;
    Ok(form)
}

/// A D-finite function, if it is written in members of the class.
fn from_element(tower: &Tower, element: &Element) -> Option<Form> {
    let mut sum = Form::default();
    for (monomial, c) in element.terms() {
        let mut term = Form::rational(c).ok()?;
        for (&place, exponent) in monomial.iter() {
            let integrand = match tower.kind(place) {
                Kind::Log(p) => Form::rational(&RatFun::new(p.derivative(), p.clone())).ok()?,
                Kind::Integral(integrand) => from_element(tower, integrand)?,
                _ => return None,
            };
            let (factor, count) =
                (integrand.integral().ok()?, u64::try_from(exponent.to_i64()?).ok()?);
            term = (0..count).try_fold(term, |term, _| term.times(&factor).ok())?;
        }
        sum = &sum + &term;
    }
    Some(sum)
}

impl Algebra for Form {
    fn memos<'a>(functions: Functions<'a>) -> &'a Memos<Form> {
        &functions.cache.forms
    }

    fn rational(f: &RatFun) -> Result<Form> {
        Form::rational(f)
    }

    fn as_rational(&self) -> Option<RatFun> {
        Form::as_rational(self)
    }

    fn prefix(&self, functions: Functions, precision: i64) -> Result<Series> {
        self.series_within(precision, functions.meter().budget(0))
    }

    fn add(&self, functions: Functions, other: &Form) -> Result<Form> {
        paid(functions, self + other)
    }

    fn mul(&self, functions: Functions, other: &Form) -> Result<Form> {
        paid(functions, self.times(other)?)
    }

    fn div(&self, functions: Functions, other: &Form) -> Result<Form> {
        let work = (other.degree() as u64).saturating_pow(2).saturating_mul(other.height() + 64);
        functions.meter().spend(work)?;
        paid(functions, self.over(other)?)
    }

    fn power(&self, functions: Functions, exponent: &Rat) -> Result<Form> {
        let count = exponent.to_i64().ok_or_else(|| outside("a root"))?;
        let one = Form::constant(Rat::one());
        let base = if count < 0 { one.div(functions, self)? } else { self.clone() };
        genfun_series::power(&base, count.unsigned_abs(), one, |a, b| a.mul(functions, b))
    }

    fn differentiate(&self, functions: Functions) -> Result<Form> {
        paid(functions, self.derivative())
    }

    fn integrate(&self, functions: Functions) -> Result<Form> {
        paid(functions, self.integral()?)
    }

    fn apply(&self, functions: Functions, function: Elementary) -> Result<Form> {
        let divisor = match function {
            Elementary::Log => self.clone(),
            Elementary::Artanh => &Form::constant(Rat::one()) - &self.mul(functions, self)?,
            _ => return Err(outside(function.name())),
        };
        self.derivative().div(functions, &divisor)?.integral()
    }

    fn polylog(&self, _: Functions, word: &[i32]) -> Result<Form> {
        let refusal = || outside("a polylogarithm of a function that is not rational");
        Form::polylogarithm(word, &Form::as_rational(self).ok_or_else(refusal)?)
    }

    fn at(&self, _: Functions, inner: &RatFun) -> Result<Form> {
        self.compose(inner)
    }

    fn embed(_: Functions, form: &Form, inner: &RatFun) -> Result<Form> {
        if *inner == RatFun::x() { Ok(form.clone()) } else { form.compose(inner) }
    }

    fn of_terms(functions: Functions, terms: &Terms) -> Result<(Form, i64)> {
        let mut sum = Form::default();
        for (factor, sequence) in terms.parts() {
            let refusal = || outside("a series with factorials or irrational numbers in its terms");
            let inner = RatFun::x().scale(factor.as_exponential().ok_or_else(refusal)?);
            sum =
                &sum + &Form::embed(functions, &sequence.generating_function(terms.from)?, &inner)?;
        }
        Ok((sum, terms.from))
    }

    fn of_factors(functions: Functions, factors: &[Factor], axis: Axis) -> Result<(Form, i64)> {
        Form::of_terms(functions, &functions.sequences.lower_product(factors, axis)?)
    }

    /// What is not in the class piece by piece may be so as a whole, such as `log(sqrt(1 - z))`.
    fn otherwise(functions: Functions, id: Id, place: &Place, mut reason: Error) -> Result<Form> {
        match functions.graph()[id].op {
            Op::Unknown(unknown) => match solve_in_class(functions, unknown) {
                Err(error) if error.is_out_of_reach() => reason = error,
                solution => return Form::embed(functions, &solution?, &place.inner),
            },
            Op::Analysis(..) | Op::Generating(_) | Op::Compose(..) => return Err(reason),
            _ => {}
        }
        let element = functions.exact::<Element>(id, place).ok();
        element.and_then(|element| from_element(&functions.tower(), &element)).ok_or(reason)
    }
}
