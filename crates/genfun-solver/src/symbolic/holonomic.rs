//! Evaluation as a D-finite function, and what follows from a differential equation.

use super::{Algebra, Memo, Place, Shape, Symbolic, explain, laurent};
use crate::Engine;
use crate::index::{Axis, Factors, Terms};
use genfun_expr::graph::{Id, Op};
use genfun_expr::{Error, Expr, Result, Statement};
use genfun_holonomic::{Element, Ode, Recurrence, Tower, guess};
use genfun_polylog::Form;
use genfun_series::{Elementary, Poly, Rat, RatFun, Series};

/// The highest power up to which a series is expanded to finish a proof or to start a recurrence.
const MAX_START: i64 = 20_000;

/// A differential equation and a recurrence, each as a program with its initial values.
pub struct Derived {
    /// The equation for the series F.
    pub equation: Vec<Statement>,
    /// The recurrence for the coefficients a(n).
    pub recurrence: Vec<Statement>,
}

impl Algebra for Element {
    fn memo<'a>(symbolic: &'a mut Symbolic) -> &'a mut Memo<Element> {
        &mut symbolic.elements
    }

    fn rational(f: &RatFun) -> Result<Element> {
        Ok(f.clone().into())
    }

    fn as_rational(&self) -> Option<RatFun> {
        Element::as_rational(self)
    }

    fn prefix(&self, engine: &Engine, precision: i64) -> Result<Series> {
        Ok(engine.symbolic.tower.series(self)?.truncate(precision))
    }

    fn add(&self, engine: &mut Engine, other: &Element) -> Result<Element> {
        engine.symbolic.tower.add(self, other)
    }

    fn mul(&self, engine: &mut Engine, other: &Element) -> Result<Element> {
        engine.symbolic.tower.mul(self, other)
    }

    fn div(&self, engine: &mut Engine, other: &Element) -> Result<Element> {
        self.mul(engine, &engine.symbolic.tower.inverse(other)?)
    }

    fn power(&self, engine: &mut Engine, exponent: &Rat) -> Result<Element> {
        engine.symbolic.tower.power(self, exponent)
    }

    fn derivative(&self, engine: &mut Engine) -> Result<Element> {
        engine.symbolic.tower.derivative(self)
    }

    fn integral(&self, engine: &mut Engine) -> Result<Element> {
        engine.symbolic.tower.integral(self)
    }

    fn apply(&self, engine: &mut Engine, function: Elementary) -> Result<Element> {
        engine.symbolic.tower.apply(function, self)
    }

    fn polylogarithm(&self, engine: &mut Engine, word: &[i32]) -> Result<Element> {
        if self.is_written_zero() && !word.is_empty() {
            Ok(self.clone())
        } else {
            engine.symbolic.tower.polylogarithm(word, self)
        }
    }

    fn at(&self, engine: &mut Engine, inner: &RatFun) -> Result<Element> {
        let (ode, place) = (engine.symbolic.tower.ode(self)?, Place::at(inner.clone()));
        let put_in = |p: &Poly| Element::from(place.put_in(&p.clone().into()));
        let budget = engine.budget(Tower::TERMS as usize);
        let series = engine.symbolic.tower.series(self)?;
        let series = series.compose(&Series::from_ratfun(inner, budget)?, budget)?;
        let coeffs: Vec<Element> = ode.coeffs.iter().map(put_in).collect();
        engine.linear_solution(&coeffs, &put_in(&ode.right), inner, &series)
    }

    fn embed(engine: &mut Engine, form: &Form, inner: &RatFun) -> Result<Element> {
        form.terms().try_fold(Element::default(), |sum, (word, c)| {
            let function = Element::from(inner.clone()).polylogarithm(engine, word)?;
            function
                .times(engine, &c.to_ratfun().compose(inner).unwrap_or_default())?
                .add(engine, &sum)
        })
    }

    fn of_terms(engine: &mut Engine, terms: &Terms) -> Result<(Element, i64)> {
        let (mut sum, mut from) = (Element::default(), terms.from);
        for term in terms.summands() {
            let (factor, sequence) = term.parts().next().expect("a summand has one part");
            let part = match factor
                .as_exponential()
                .map(|base| (base, sequence.generating_function(terms.from)))
            {
                Some((base, Ok(form))) => Element::embed(engine, &form, &RatFun::x().scale(base))?,
                _ => {
                    let (ratio, start) = term.ratio().ok_or_else(|| Error::unsupported("its terms multiply harmonic sums by factorials or by fractions with other poles"))?;
                    from = from
                        .max(Some(start).filter(|start| *start <= MAX_START).ok_or_else(too_late)?);
                    let values = (start..start + Tower::TERMS)
                        .map(|n| term.value(n))
                        .collect::<Result<Vec<Rat>>>()?;
                    let series = Series::from_prefix(&values).shift(start)?;
                    let ode = Recurrence::operator(&[ratio.den().clone(), -ratio.num()]);
                    let coeffs: Vec<Element> =
                        ode.coeffs.iter().map(|p| RatFun::from(p.clone()).into()).collect();
                    engine.linear_solution(
                        &coeffs,
                        &laurent(&ode.apply(&series)?.truncate(start + 1)).into(),
                        &RatFun::x(),
                        &series,
                    )?
                }
            };
            sum = sum.add(engine, &part)?;
        }
        Ok((sum, from))
    }

    fn of_factors(engine: &mut Engine, factors: &Factors, axis: Axis) -> Result<(Element, i64)> {
        let scaled = engine.scaled_function(factors, axis)?;
        let unit = scaled.divisor.as_constant().ok_or_else(|| {
            Error::unsupported("its terms divide the coefficients of a series by a polynomial")
        })?;
        Ok((scaled.element.scale(&unit.recip()), scaled.from))
    }

    fn otherwise(engine: &mut Engine, id: Id, place: &Place, error: Error) -> Result<Element> {
        let coeffs = match engine.graph[id].op {
            Op::Unknown(unknown) => match engine.solve_in_class(unknown) {
                Err(error) if error.is_out_of_reach() => engine.shape_of(unknown, place)?,
                form => return Element::embed(engine, &form?, &place.inner),
            },
            Op::Revert(inner)
                if let Some(f) = engine
                    .exact::<Element>(inner, &Place { inner: RatFun::x(), ..place.clone() })?
                    .as_rational() =>
            {
                Shape::Algebraic(
                    (0..=f.degree())
                        .map(|i| {
                            (RatFun::constant(f.num().coeff(i))
                                - place.inner.scale(&f.den().coeff(i)))
                            .into()
                        })
                        .collect(),
                )
            }
            _ => return Err(error),
        };
        let budget = engine.budget(Tower::TERMS as usize);
        let series = engine
            .expand_at(id, &place.indices, Tower::TERMS)?
            .truncate(Tower::TERMS)
            .compose(&Series::from_ratfun(&place.inner, budget)?, budget)?;
        match coeffs {
            Shape::Algebraic(coeffs) => engine.symbolic.tower.root(&coeffs, &series),
            Shape::Linear(coeffs, right) => {
                engine.linear_solution(&coeffs, &right, &place.inner, &series)
            }
        }
    }
}

fn too_late() -> Error {
    Error::limit(format!("the recurrence starts only after {MAX_START} terms"))
        .help("`genfun series` needs no recurrence")
}

impl Engine<'_> {
    /// The solution of a linear differential equation that has this series.
    fn linear_solution(
        &mut self,
        coeffs: &[Element],
        right: &Element,
        inner: &RatFun,
        series: &Series,
    ) -> Result<Element> {
        let explicit = if *inner == RatFun::x() && coeffs.len() > 1 {
            self.solution_in_radicals(coeffs, right, series)
        } else {
            None
        };
        explicit.map_or_else(|| self.symbolic.tower.solution(coeffs, right, inner, series), Ok)
    }

    /// A rational or quadratic solution. It is guessed from the series, and then proved: it solves the
    /// equation, and it has the right terms wherever the equation leaves a choice.
    fn solution_in_radicals(
        &mut self,
        coeffs: &[Element],
        right: &Element,
        series: &Series,
    ) -> Option<Element> {
        let ode = Ode::new(
            &coeffs.iter().map(Element::as_rational).collect::<Option<Vec<_>>>()?,
            &right.as_rational()?,
        );
        let terms = series.coeffs(0..series.precision().min(2 * Tower::TERMS));
        let polys = [1, 2].into_iter().find_map(|degree| guess::algebraic(&terms, degree))?.found;
        let tower = &mut self.symbolic.tower;
        let candidate = tower
            .root(
                &polys.into_iter().map(|p| RatFun::from(p).into()).collect::<Vec<Element>>(),
                series,
            )
            .ok()?;
        let (mut residual, mut derivative) = (right.clone(), candidate.clone());
        for c in coeffs {
            residual = tower.sub(&residual, &tower.mul(c, &derivative).ok()?).ok()?;
            derivative = tower.derivative(&derivative).ok()?;
        }
        let agreed = tower
            .series(&candidate)
            .ok()?
            .sub(series, genfun_series::Budget::default())
            .valuation();
        (residual.is_written_zero() && ode.free_powers().iter().all(|&power| power < agreed))
            .then_some(candidate)
    }

    /// The differential equation of a series.
    pub(crate) fn ode(&mut self, id: Id) -> Result<Ode> {
        let element = self.checked(id)?;
        self.symbolic.tower.ode(&element)
    }

    /// The lowest power that occurs in a D-finite series, or `None` if the series is 0.
    pub(crate) fn first_power(&mut self, id: Id) -> Result<Option<i64>> {
        let element = match self.checked::<Form>(id) {
            Ok(form) if form.as_rational().is_none() => {
                // A form with a word is not 0.
                let mut tries = std::iter::successors(Some(32), |precision| Some(2 * precision))
                    .take_while(|&precision| precision < 2 * MAX_START);
                return tries
                    .find_map(|precision| {
                        form.series(precision)
                            .map(|series| (!series.looks_zero()).then(|| series.valuation()))
                            .transpose()
                    })
                    .ok_or_else(too_late)?
                    .map(Some);
            }
            Ok(form) => form.as_rational().unwrap_or_default().into(),
            Err(_) => self.checked::<Element>(id)?,
        };
        if let Some(f) = element.as_rational() {
            return Ok((!f.is_zero()).then(|| f.valuation()));
        }
        let last = Some(self.symbolic.tower.ode(&element)?.deciding_power())
            .filter(|last| *last <= MAX_START)
            .ok_or_else(too_late)?;
        let series = self.expand(id, last.max(0) + 1)?;
        Ok((!series.looks_zero()).then(|| series.valuation()))
    }

    pub(crate) fn is_provably_zero(&mut self, id: Id) -> bool {
        !self.graph[id].unknowns.iter().any(|&unknown| self.is_busy(unknown))
            && matches!(self.first_power(id), Ok(None))
    }

    /// The differential equation and the recurrence of a series, from its closure properties.
    pub fn derive_recurrence(&mut self, id: Id) -> Result<Derived> {
        // A sequence starts at n = 0, so the negative powers are split off and added at the end.
        let (pole, variable) = (self.expand_known(id, &[], 1)?.truncate(0), self.program.variable);
        let ode = self.checked::<Element>(id).and_then(|f| {
            self.symbolic.tower.ode(&self.symbolic.tower.sub(&f, &laurent(&pole).into())?)
        });
        let ode = ode.map_err(|error| explain("no recurrence is found", error))?;
        let with_pole = |mut program: Vec<Statement>, name: &str| {
            program.extend((!pole.looks_zero()).then(|| {
                Statement::Expression(Expr::sum([
                    Expr::name(name),
                    Expr::factored(&laurent(&pole), variable),
                ]))
            }));
            program
        };
        let recurrence = ode.recurrence();
        let end = Some(ode.deciding_power().saturating_add(1).max(recurrence.start()))
            .filter(|end| *end <= MAX_START)
            .ok_or_else(too_late)?;
        let series = self.expand(id, end)?;
        Ok(Derived {
            equation: with_pole(ode.to_program("F", variable, &series), "F"),
            recurrence: with_pole(recurrence.to_program("a", &series.coeffs(0..end)), "a"),
        })
    }
}
