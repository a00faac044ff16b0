//! The n-th coefficient of a series as a formula in n.

mod binomial;
mod hypergeometric;
mod rational;

pub(crate) use binomial::with_high_powers;

use crate::failure::first_found;
use crate::functions::{Functions, Place, convolution};
use crate::sequences::{Axis, Side, Terms};
use genfun_expr::graph::{Id, Op};
use genfun_expr::{Error, Expr, Result};
use genfun_holonomic::{Element, Kind, Tower};
use genfun_polylog::Form;
use genfun_series::{Rat, RatFun};
use itertools::Itertools;

/// How many derivatives or differences are taken to find the coefficients of a D-finite function.
const SEARCH_DEPTH: u32 = 2;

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

    /// An n from which the formula holds.
    pub fn start(&self) -> i64 {
        self.terms.from
    }

    pub fn into_terms(self) -> Result<Terms> {
        if !self.others.is_empty() {
            let reason = "its coefficients have no normal form in harmonic sums and factorials";
            return Err(Error::unsupported(reason));
        }
        Ok(self.terms)
    }

    pub fn into_expr(self) -> Result<Expr> {
        Ok(Expr::sum(self.others.into_iter().chain([self.terms.to_expr()?])))
    }

    fn plus(self, other: Parts) -> Parts {
        Parts { terms: self.terms.plus(&other.terms), others: [self.others, other.others].concat() }
    }

    fn times(self, f: &RatFun) -> Result<Parts> {
        let mut others = Vec::new();
        if !self.others.is_empty() {
            others.push(Expr::product([Expr::factored(f, "n"), Expr::sum(self.others)]));
        }
        Ok(Parts { terms: self.terms.times(&Terms::rational(f)?)?, others })
    }
}

/// The coefficients of `form(rate z)`.
fn of_form(functions: Functions, form: &Form, rate: &Rat) -> Result<Parts> {
    let (class, rational) = form.split_other_poles();
    let terms = Terms::from(functions.sums_of(&class)?).times(&Terms::exponential(rate))?;
    let poles = rational::coefficients(&rational.dilate(rate), functions.meter().budget(0))?;
    Ok(poles.plus(terms.into()))
}

/// The normal form of a sum of `f(k) g(n - k)`.
pub(crate) fn convolution_terms(functions: Functions, sides: &[Side; 2]) -> Result<Terms> {
    of_form(functions, &convolution(functions, sides)?, &Rat::one())?.into_terms()
}

/// The r of each `log(1 ± r z)` in a function, or else in the integrands in it.
fn logarithm_rates(tower: &Tower, element: Element) -> Vec<Rat> {
    let (mut pending, mut rates) = (vec![element], Vec::new());
    while let Some(element) = pending.pop() {
        for kind in tower.kinds(&element) {
            match kind {
                Kind::Log(p) if p.degree() == 1 => rates.push(p.coeff(1).abs()),
                Kind::Integral(integrand) if rates.is_empty() => pending.push(integrand.clone()),
                _ => {}
            }
        }
    }
    rates
}

/// A function that is in the class once its variable is scaled, such as `log(1 - 2z)^2`.
fn dilated(functions: Functions, id: Id) -> Result<Parts> {
    let element = functions.function(id)?;
    let rate = logarithm_rates(&functions.tower(), element).into_iter().all_equal_value();
    let rate = rate.map_err(|_| Error::unsupported("it has logarithms on several circles"))?;
    let form = functions.composed(id, &Place::at(RatFun::x().scale(&rate.recip())))?;
    of_form(functions, &form, &rate)
}

/// A sum, or a multiple of one series, term by term.
fn termwise(functions: Functions, id: Id) -> Result<Parts> {
    let graph = functions.graph();
    match &graph[id].op {
        Op::Sum(terms) => terms
            .iter()
            .try_fold(Parts::default(), |sum, &term| Ok(sum.plus(parts(functions, term)?))),
        Op::Product(factors) => {
            let (series, numbers): (Vec<Id>, Vec<Id>) =
                factors.iter().partition(|&&id| graph[id].is_series);
            let [series] = series[..] else {
                return Err(Error::unsupported("it is a product of series"));
            };
            let mut multiple = Rat::one();
            for number in numbers {
                multiple = multiple * functions.values.number(number)?;
            }
            parts(functions, series)?.times(&RatFun::constant(multiple))
        }
        _ => Err(Error::unsupported("it is not a sum")),
    }
}

/// The coefficients that a normal form gives directly.
fn direct(functions: Functions, id: Id) -> Result<Parts> {
    let Op::Generating(term) = functions.graph()[id].op else {
        return of_form(functions, &functions.function(id)?, &Rat::one());
    };
    let terms = functions.sequences.lower(term, Axis::N)?;
    if terms.is_rational() {
        Ok(terms.into())
    } else {
        Err(Error::unsupported("its terms are not rational"))
    }
}

/// The coefficients of a series, by the first method that reaches them.
pub(crate) fn parts(functions: Functions, id: Id) -> Result<Parts> {
    functions.meter().spend(10_000)?;
    let of_element =
        || hypergeometric::of_element(functions, &functions.function(id)?, SEARCH_DEPTH);
    let found = first_found(direct(functions, id), || dilated(functions, id));
    let found = first_found(found, || hypergeometric::first_order(functions, id));
    let found = first_found(found, of_element);
    first_found(found, || termwise(functions, id))
}
