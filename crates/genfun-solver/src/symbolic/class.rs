//! Evaluation in the polylogarithm class.

use super::{Algebra, Memo, Place, Symbolic};
use crate::Engine;
use crate::index::{Axis, Factors, Terms};
use genfun_expr::graph::{Id, Op};
use genfun_expr::{Error, Result};
use genfun_holonomic::{Element, Kind, Tower};
use genfun_polylog::{Form, Sequence};
use genfun_series::{Elementary, Rat, RatFun, Series};

fn outside(what: &str) -> Error {
    Error::unsupported(format!(
        "{what} is outside the class of rational functions times polylogarithms"
    ))
}

/// Pays for a result by its size.
fn paid(engine: &mut Engine, form: Form) -> Result<Form> {
    let size: usize = form.terms().map(|term| term.1.size() + 20).sum();
    engine.meter.spend(size as u64 * (form.height() / 16 + 100))?;
    Ok(form)
}

/// A D-finite function, if it is written in members of the class.
fn from_element(tower: &Tower, element: &Element) -> Option<Form> {
    element.terms().try_fold(Form::default(), |sum, (monomial, c)| {
        let term =
            monomial.iter().try_fold(Form::rational(c).ok()?, |product, (&place, exponent)| {
                let integrand = match tower.kind(place) {
                    Kind::Log(p) => Form::rational(&RatFun::new(p.derivative(), p.clone())).ok()?,
                    Kind::Integral(integrand) => from_element(tower, integrand)?,
                    _ => return None,
                };
                let factor = integrand.integral().ok()?;
                (0..exponent.to_i64()?).try_fold(product, |product, _| product.times(&factor).ok())
            })?;
        Some(&sum + &term)
    })
}

impl Engine<'_> {
    /// The coefficients of a member of the class, if the work that is left pays for them.
    pub(crate) fn sums_of(&mut self, form: &Form) -> Result<Sequence> {
        self.meter.spend(form.coefficient_work())?;
        form.coefficients()
    }
}

impl Algebra for Form {
    fn memo<'a>(symbolic: &'a mut Symbolic) -> &'a mut Memo<Form> {
        &mut symbolic.forms
    }

    fn rational(f: &RatFun) -> Result<Form> {
        Form::rational(f)
    }

    fn as_rational(&self) -> Option<RatFun> {
        Form::as_rational(self)
    }

    fn prefix(&self, _: &Engine, precision: i64) -> Result<Series> {
        self.series(precision)
    }

    fn add(&self, engine: &mut Engine, other: &Form) -> Result<Form> {
        paid(engine, self + other)
    }

    fn mul(&self, engine: &mut Engine, other: &Form) -> Result<Form> {
        paid(engine, self.times(other)?)
    }

    fn div(&self, engine: &mut Engine, other: &Form) -> Result<Form> {
        engine
            .meter
            .spend((other.degree() as u64).saturating_pow(2).saturating_mul(other.height() + 64))?;
        paid(engine, self.over(other)?)
    }

    fn power(&self, engine: &mut Engine, exponent: &Rat) -> Result<Form> {
        let count = exponent.to_i64().ok_or_else(|| outside("a root"))?;
        let one = Form::constant(Rat::one());
        let base = if count < 0 { one.div(engine, self)? } else { self.clone() };
        let engine = std::cell::RefCell::new(engine);
        genfun_series::power(&base, count.unsigned_abs(), one, |a, b| {
            a.mul(&mut engine.borrow_mut(), b)
        })
    }

    fn derivative(&self, engine: &mut Engine) -> Result<Form> {
        paid(engine, Form::derivative(self))
    }

    fn integral(&self, engine: &mut Engine) -> Result<Form> {
        paid(engine, Form::integral(self)?)
    }

    fn apply(&self, engine: &mut Engine, function: Elementary) -> Result<Form> {
        let one = Form::constant(Rat::one());
        let divisor = match function {
            Elementary::Log => self.clone(),
            Elementary::Artanh => &one - &self.mul(engine, self)?,
            _ => return Err(outside(function.name())),
        };
        Form::derivative(self).div(engine, &divisor)?.integral()
    }

    fn polylogarithm(&self, _: &mut Engine, word: &[i32]) -> Result<Form> {
        Form::polylogarithm(
            word,
            &Form::as_rational(self)
                .ok_or_else(|| outside("a polylogarithm of a function that is not rational"))?,
        )
    }

    fn at(&self, _: &mut Engine, inner: &RatFun) -> Result<Form> {
        self.compose(inner)
    }

    fn embed(_: &mut Engine, form: &Form, inner: &RatFun) -> Result<Form> {
        if *inner == RatFun::x() { Ok(form.clone()) } else { form.compose(inner) }
    }

    fn of_terms(engine: &mut Engine, terms: &Terms) -> Result<(Form, i64)> {
        let mut sum = Form::default();
        for (factor, sequence) in terms.parts() {
            let base = factor
                .as_exponential()
                .ok_or_else(|| outside("a series with factorials in its terms"))?;
            sum = &sum
                + &Form::embed(
                    engine,
                    &sequence.generating_function(terms.from)?,
                    &RatFun::x().scale(base),
                )?;
        }
        Ok((sum, terms.from))
    }

    fn of_factors(engine: &mut Engine, factors: &Factors, axis: Axis) -> Result<(Form, i64)> {
        let terms = engine.lower_product(factors, axis)?;
        Form::of_terms(engine, &terms)
    }

    /// What is not in the class piece by piece may be so as a whole, such as `log(sqrt(1 - z))`.
    fn otherwise(engine: &mut Engine, id: Id, place: &Place, mut error: Error) -> Result<Form> {
        if let Op::Unknown(unknown) = engine.graph[id].op {
            match engine.solve_in_class(unknown) {
                Err(reason) if reason.is_out_of_reach() => error = reason,
                solution => return Form::embed(engine, &solution?, &place.inner),
            }
        }
        let element = if matches!(
            engine.graph[id].op,
            Op::Analysis(..) | Op::Generating(_) | Op::Compose(..)
        ) {
            None
        } else {
            engine.exact::<Element>(id, place).ok()
        };
        element.and_then(|element| from_element(&engine.symbolic.tower, &element)).ok_or(error)
    }
}
