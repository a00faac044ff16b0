//! The n-th coefficient as a formula in n.

mod hypergeometric;
mod rational;

use crate::Engine;
use crate::index::{Axis, Terms};
use crate::symbolic::Place;
use genfun_expr::graph::{Id, Op};
use genfun_expr::{Error, Expr, Program, Result};
use genfun_holonomic::{Element, Kind};
use genfun_polylog::Form;
use genfun_series::{Rat, RatFun};
use itertools::Itertools;

/// The most values before the start of a formula.
const MAX_EXCEPTIONS: i64 = 200_000;

/// A formula for the coefficients.
pub struct Formula {
    /// An expression in n.
    pub expression: Expr,
    /// The least n, from 0 on, from which it holds.
    pub valid_from: i64,
    /// The powers below that, with their coefficients. One that is undefined is left out.
    pub before: Vec<(i64, Rat)>,
}

/// A normal form, plus terms that have none. All hold from `terms.from` on.
#[derive(Default)]
pub(crate) struct Parts {
    terms: Terms,
    others: Vec<Expr>,
}

impl From<Terms> for Parts {
    fn from(terms: Terms) -> Parts {
        Parts { terms, others: Vec::new() }
    }
}

impl Parts {
    fn other(expr: Expr, from: i64) -> Parts {
        Parts { terms: Terms::default().starting_at(from), others: vec![expr] }
    }

    pub fn into_terms(self) -> Result<Terms> {
        self.others.is_empty().then_some(self.terms).ok_or_else(|| {
            Error::unsupported(
                "its coefficients have no normal form in harmonic sums and factorials",
            )
        })
    }

    fn plus(self, other: Parts) -> Parts {
        Parts { terms: self.terms.plus(&other.terms), others: [self.others, other.others].concat() }
    }

    fn times(self, f: &RatFun) -> Result<Parts> {
        let others = (!self.others.is_empty())
            .then(|| Expr::product([Expr::factored(f, "n"), Expr::sum(self.others)]));
        Ok(Parts {
            terms: self.terms.times(&Terms::rational(f)?)?,
            others: others.into_iter().collect(),
        })
    }
}

/// The first result that is not out of reach, or else the first reason.
fn first_found<T>(first: Result<T>, next: impl FnOnce() -> Result<T>) -> Result<T> {
    match first {
        Err(error) if error.is_out_of_reach() => {
            next().map_err(|other| if other.is_interruption() { other } else { error })
        }
        first => first,
    }
}

impl Engine<'_> {
    /// The coefficients of `form(rate z)`.
    pub(crate) fn form_parts(&mut self, form: &Form, rate: &Rat) -> Result<Parts> {
        let (class, rational) = form.split_other_poles();
        let terms = Terms::from(self.sums_of(&class)?).times(&Terms::exponential(rate))?;
        Ok(rational::coefficients(&rational.dilate(rate))?.plus(terms.into()))
    }

    pub(crate) fn coefficient_terms(&mut self, id: Id) -> Result<Terms> {
        self.parts(id)?.into_terms()
    }

    fn parts(&mut self, id: Id) -> Result<Parts> {
        self.meter.spend(10_000)?;
        let direct = match self.graph[id].op {
            Op::Generating(term) => self.lower(term, Axis::N).map(Parts::from),
            _ => self.checked::<Form>(id).and_then(|form| self.form_parts(&form, &Rat::one())),
        };
        let found = first_found(direct, || self.dilated_parts(id));
        let found = first_found(found, || self.first_order_parts(id));
        let found = first_found(found, || {
            self.checked(id).and_then(|element| self.element_parts(&element, 2))
        });
        first_found(found, || self.termwise_parts(id))
    }

    /// A function that is in the class once its variable is scaled, such as `log(1 - 2z)^2`.
    fn dilated_parts(&mut self, id: Id) -> Result<Parts> {
        let element: Element = self.checked(id)?;
        let mut pending = vec![element];
        let mut rates = Vec::new();
        while let Some(element) = pending.pop() {
            for kind in self.symbolic.tower.kinds(&element) {
                match kind {
                    Kind::Log(p) if p.degree() == 1 => rates.push(p.coeff(1).abs()),
                    Kind::Integral(integrand) if rates.is_empty() => {
                        pending.push(integrand.clone())
                    }
                    _ => {}
                }
            }
        }
        let rate = rates
            .into_iter()
            .all_equal_value()
            .map_err(|_| Error::unsupported("it has logarithms on several circles"))?;
        let form = self.composed(id, &Place::at(RatFun::x().scale(&rate.recip())))?;
        self.form_parts(&form, &rate)
    }

    fn termwise_parts(&mut self, id: Id) -> Result<Parts> {
        match &self.graph[id].op {
            Op::Sum(terms) => terms
                .iter()
                .try_fold(Parts::default(), |sum, &term| Ok(sum.plus(self.parts(term)?))),
            Op::Product(factors)
                if let Ok(&series) = factors
                    .iter()
                    .filter(|&&factor| self.graph[factor].is_series)
                    .exactly_one() =>
            {
                let scale = factors
                    .iter()
                    .filter(|&&factor| factor != series)
                    .try_fold(Rat::one(), |product, &factor| {
                        Ok::<_, Error>(product * self.value(factor, &[])?)
                    })?;
                self.parts(series)?.times(&RatFun::constant(scale))
            }
            _ => Err(Error::unsupported("it is not a sum")),
        }
    }

    /// The formula for the coefficients of a series.
    pub fn formula(&mut self, id: Id) -> Result<Formula> {
        let help = "formulas cover polylogarithms, rational functions, logarithms and first-order recurrences; `genfun series` lists the terms";
        let is_term = matches!(self.graph[id].op, Op::Generating(_));
        let lowest = if is_term { 0 } else { self.expand_known(id, &[], 1)?.valuation().min(0) };
        let parts = self.parts(id).map_err(|error| {
            if error.is_out_of_reach() {
                Error::unsupported("no formula is found for these coefficients")
                    .at(self.graph[id].span)
                    .help(help)
            } else {
                error
            }
        })?;
        let from = parts.terms.from;
        if from.saturating_sub(lowest) > MAX_EXCEPTIONS {
            return Err(Error::limit(format!(
                "the formula holds only after more than {MAX_EXCEPTIONS} other values"
            ))
            .help("take the polynomial part out of the input"));
        }
        let expression = Expr::sum(parts.others.into_iter().chain([parts.terms.to_expr()?]));
        let values: Vec<Option<Rat>> = match self.graph[id].op {
            Op::Generating(term) => (0..from + 2).map(|n| self.value_at(term, n).ok()).collect(),
            _ => {
                self.expand(id, from + 2)?.coeffs(lowest..from + 2).into_iter().map(Some).collect()
            }
        };
        // Where the formula starts to hold depends on how it is written, so the printed text is evaluated.
        let program = Program::parse(&format!("{expression} + 0*n"))?;
        let meter = self.meter.fresh();
        let mut reader = Engine::new(&program, &meter);
        let Op::Generating(term) = program.graph[reader.target()?].op else {
            unreachable!("the text has n in it")
        };
        let holds = |n: &i64| {
            reader
                .value_at(term, *n)
                .is_ok_and(|value| Some(value) == values[(n - lowest) as usize])
        };
        let valid_from =
            (0..from + 2).rev().take_while(holds).last().filter(|first| *first <= from);
        let valid_from = valid_from.ok_or_else(|| {
            Error::unsupported("no formula is found: the one that was derived fails its check")
                .help(help)
        })?;
        Ok(Formula {
            expression,
            valid_from,
            before: (lowest..valid_from)
                .zip(values)
                .filter_map(|(n, value)| Some((n, value?)))
                .collect(),
        })
    }
}
