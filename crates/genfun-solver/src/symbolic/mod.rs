//! Evaluates nodes exactly: in the polylogarithm class, or as D-finite functions.
//!
//! Both take for granted that every subexpression is a Laurent series with rational coefficients,
//! so the entry points expand a few terms first.

mod class;
mod holonomic;
mod ode;
mod polynomial;
mod power_sum;

pub use holonomic::Derived;
pub(crate) use polynomial::Shape;

use crate::Engine;
use crate::eval::{Bindings, Pass, balanced};
use crate::index::{Axis, Factors, Terms};
use genfun_expr::graph::{Id, Op};
use genfun_expr::{Error, Expr, Result};
use genfun_holonomic::{Element, Tower};
use genfun_polylog::Form;
use genfun_series::{Elementary, Poly, Rat, RatFun, Series};
use itertools::{Either, Itertools};
use std::collections::HashMap;

/// The most terms of a finite sum that is written out.
const MAX_TERMS: i64 = 5000;
/// The highest power in a polynomial that is written out.
const MAX_DEGREE: i64 = 1_000_000;

type Memo<A> = HashMap<(Id, Vec<Rat>), Result<A>>;

/// What the exact evaluations keep.
pub(crate) struct Symbolic {
    pub tower: Tower,
    forms: Memo<Form>,
    elements: Memo<Element>,
}

impl Symbolic {
    pub fn new(meter: &genfun_series::Meter) -> Self {
        Symbolic { tower: Tower::new(meter), forms: Memo::new(), elements: Memo::new() }
    }
}

/// What stands for the variable and for the indices.
#[derive(Clone)]
pub(crate) struct Place {
    /// It vanishes at 0.
    pub inner: RatFun,
    pub indices: Bindings,
}

impl Place {
    pub fn at(inner: RatFun) -> Place {
        Place { inner, indices: Bindings::new() }
    }

    pub fn plain() -> Place {
        Place::at(RatFun::x())
    }

    fn put_in(&self, f: &RatFun) -> RatFun {
        f.compose(&self.inner).unwrap_or_default()
    }
}

/// A kind of exact function.
pub(crate) trait Algebra: Clone + PartialEq {
    fn memo<'a>(symbolic: &'a mut Symbolic) -> &'a mut Memo<Self>;
    fn rational(f: &RatFun) -> Result<Self>;
    fn as_rational(&self) -> Option<RatFun>;
    /// The series, with the powers below `precision` if that many are known.
    fn prefix(&self, engine: &Engine, precision: i64) -> Result<Series>;
    fn add(&self, engine: &mut Engine, other: &Self) -> Result<Self>;
    fn mul(&self, engine: &mut Engine, other: &Self) -> Result<Self>;
    fn div(&self, engine: &mut Engine, other: &Self) -> Result<Self>;
    fn power(&self, engine: &mut Engine, exponent: &Rat) -> Result<Self>;
    fn derivative(&self, engine: &mut Engine) -> Result<Self>;
    fn integral(&self, engine: &mut Engine) -> Result<Self>;
    fn apply(&self, engine: &mut Engine, function: Elementary) -> Result<Self>;
    fn polylogarithm(&self, engine: &mut Engine, word: &[i32]) -> Result<Self>;
    /// The function at `inner`, which vanishes at 0.
    fn at(&self, engine: &mut Engine, inner: &RatFun) -> Result<Self>;
    /// A member of the class, at `inner`.
    fn embed(engine: &mut Engine, form: &Form, inner: &RatFun) -> Result<Self>;
    /// A function whose coefficients are the terms from some n on, and that n.
    fn of_terms(engine: &mut Engine, terms: &Terms) -> Result<(Self, i64)>;
    /// The same for a product of expressions in an index.
    fn of_factors(engine: &mut Engine, factors: &Factors, axis: Axis) -> Result<(Self, i64)>;
    /// A node that is no arithmetic on its operands, or whose arithmetic has failed with `error`.
    fn otherwise(engine: &mut Engine, id: Id, place: &Place, error: Error) -> Result<Self>;

    fn constant(value: impl Into<Rat>) -> Result<Self> {
        Self::rational(&RatFun::constant(value.into()))
    }

    fn times(&self, engine: &mut Engine, factor: &RatFun) -> Result<Self> {
        self.mul(engine, &Self::rational(factor)?)
    }

    /// The derivative in the variable that `place.inner` stands for.
    fn slope(&self, engine: &mut Engine, place: &Place) -> Result<Self> {
        self.derivative(engine)?.times(engine, &place.inner.derivative().recip())
    }
}

/// An exact Laurent polynomial as a rational function.
pub(crate) fn laurent(series: &Series) -> RatFun {
    if series.looks_zero() {
        RatFun::zero()
    } else {
        RatFun::from(series.poly().clone()) * RatFun::x().pow(series.valuation())
    }
}

impl Engine<'_> {
    /// A node as an exact function, once its series is known to exist.
    pub(crate) fn checked<A: Algebra>(&mut self, id: Id) -> Result<A> {
        self.expand_known(id, &[], 1)?;
        self.exact(id, &Place::plain())
    }

    pub(crate) fn exact<A: Algebra>(&mut self, id: Id, place: &Place) -> Result<A> {
        let node = &self.graph[id];
        let values = node
            .indices
            .iter()
            .filter_map(|index| place.indices.iter().rev().find(|entry| entry.0 == *index))
            .map(|entry| entry.1.clone());
        let key = (
            id,
            values
                .chain([place.inner.num().length().into()])
                .chain(place.inner.num().coeffs())
                .chain(place.inner.den().coeffs())
                .collect(),
        );
        if let Some(known) = A::memo(&mut self.symbolic).get(&key) {
            return known.clone();
        }
        let result = match self.arithmetic::<A>(id, place) {
            Err(error) if error.is_out_of_reach() => A::otherwise(self, id, place, error),
            result => result,
        };
        let result = result.map_err(|error| error.at(node.span));
        if !result.as_ref().is_err_and(|error| error.is_interruption()) {
            A::memo(&mut self.symbolic).insert(key, result.clone());
        }
        result
    }

    /// The coefficient and the power of a term such as `3/4 z^5`.
    pub(crate) fn monomial(&self, id: Id) -> Option<(Rat, usize)> {
        let simple = |id: Id| match &self.graph[id].op {
            Op::Number(value) => Some((value.clone(), 0)),
            Op::Variable => Some((Rat::one(), 1)),
            Op::Power(base, exponent) if self.graph[*base].op == Op::Variable => Some((
                Rat::one(),
                self.graph
                    .number(*exponent)?
                    .to_i64()
                    .filter(|power| (0..=MAX_DEGREE).contains(power))? as usize,
            )),
            _ => None,
        };
        match &self.graph[id].op {
            Op::Product(factors) if factors.len() <= 4 => {
                factors.iter().try_fold((Rat::one(), 0), |(c, power), &factor| {
                    let (own, more) =
                        if factors.len() == 2 && self.graph.number(factors[0]).is_some() {
                            self.monomial(factor)
                        } else {
                            simple(factor)
                        }?;
                    Some((c * own, power + more))
                })
            }
            _ => simple(id),
        }
    }

    fn combine<A: Algebra>(&mut self, product: bool, items: Vec<A>) -> Result<A> {
        balanced(
            items.into_iter().map(Ok),
            |a, b| if product { a.mul(self, b) } else { a.add(self, b) },
        )?
        .map_or_else(|| A::constant(i32::from(product)), Ok)
    }

    fn arithmetic<A: Algebra>(&mut self, id: Id, place: &Place) -> Result<A> {
        let node = &self.graph[id];
        let pass = &mut Pass::new(self.budget(1), &place.indices);
        match &node.op {
            _ if !node.is_series => A::constant(self.scalar(id, pass)?),
            Op::Variable => A::rational(&place.inner),
            Op::Sum(terms) => {
                // A long polynomial is gathered at once, since each of its powers would be as long.
                let (monomials, others): (Vec<_>, Vec<Id>) = terms.iter().partition_map(|&term| {
                    self.monomial(term)
                        .filter(|_| place.inner == RatFun::x())
                        .map_or(Either::Right(term), Either::Left)
                });
                let mut coeffs =
                    vec![
                        Rat::zero();
                        monomials.iter().map(|monomial| monomial.1 + 1).max().unwrap_or(0)
                    ];
                monomials.into_iter().for_each(|(c, power)| coeffs[power] += c);
                self.meter.spend(100 * coeffs.len() as u64)?;
                let terms = std::iter::once(A::rational(&Poly::from_rats(&coeffs).into()))
                    .chain(others.into_iter().map(|term| self.exact(term, place)))
                    .collect::<Result<_>>()?;
                self.combine(false, terms)
            }
            Op::Product(_) if self.has_zero_bracket(id, pass) => A::constant(0),
            Op::Product(factors) => {
                let (mut above, mut below) = (Vec::<A>::new(), Vec::<A>::new());
                for &factor in factors {
                    match (self.exact(factor, place), self.as_divisor(factor)) {
                        (Err(error), Some((base, count))) if error.is_out_of_reach() => {
                            below.push(self.exact::<A>(base, place)?.power(self, &count.into())?)
                        }
                        (value, _) => above.push(value?),
                    }
                }
                let product = self.combine(true, above)?;
                below.iter().try_fold(product, |quotient, divisor| quotient.div(self, divisor))
            }
            Op::Power(base, exponent) => {
                let (base, exponent): (A, A) =
                    (self.exact(*base, place)?, self.exact(*exponent, place)?);
                match exponent.as_rational().and_then(|exponent| exponent.as_constant()) {
                    Some(exponent) => base.power(self, &exponent),
                    None => base
                        .apply(self, Elementary::Log)?
                        .mul(self, &exponent)?
                        .apply(self, Elementary::Exp),
                }
            }
            Op::Elementary(function, argument) => {
                self.exact::<A>(*argument, place)?.apply(self, *function)
            }
            Op::Polylog(word, argument) => self.exact::<A>(*argument, place)?.polylogarithm(
                self,
                &word.iter().map(|&letter| letter.into()).collect::<Vec<i32>>(),
            ),
            Op::Derivative(inner) => self.exact::<A>(*inner, place)?.slope(self, place),
            // Putting a series into a pole would change the constant term.
            Op::Integral(inner)
                if place.inner == RatFun::x()
                    || self.expand_at(*inner, &place.indices, 0)?.valuation() >= 0 =>
            {
                self.exact::<A>(*inner, place)?
                    .times(self, &place.inner.derivative())?
                    .integral(self)
            }
            Op::Compose(outer, inner) => {
                let inner = self
                    .exact::<A>(*inner, place)?
                    .as_rational()
                    .filter(|inner| !inner.is_zero() && inner.valuation() > 0);
                let inner = inner.ok_or_else(|| {
                    Error::unsupported("it applies a series to a function that is not rational")
                })?;
                self.composed(*outer, &Place { inner, indices: place.indices.clone() })
            }
            Op::Big(big) => {
                let (from, to) = self.limits_of(big, pass)?;
                if to.is_none() && !big.product {
                    return self.power_sum(big.body, big.index, from, place);
                }
                let to = to.filter(|to| to - from < MAX_TERMS).ok_or_else(|| {
                    Error::unsupported("it has an infinite product, or a very long sum or product")
                })?;
                let mut terms = Vec::new();
                for k in from..=to {
                    let place = Place {
                        indices: [&place.indices[..], &[(big.index, k.into())]].concat(),
                        ..place.clone()
                    };
                    self.expand_known(big.body, &place.indices, 0)?;
                    terms.push(self.exact(big.body, &place)?);
                }
                self.combine(big.product, terms)
            }
            Op::Analysis(task, cost, pivots) => {
                let (task, p) = (
                    self.task(*task, pass)?,
                    self.exact::<Form>(*cost, &Place { inner: RatFun::x(), ..place.clone() })?,
                );
                if let genfun_expr::graph::Task::Rank(rank) = task {
                    self.meter.spend(
                        (rank as u64)
                            .saturating_pow(3)
                            .saturating_mul(4 * p.terms().count() as u64),
                    )?;
                }
                A::embed(self, &crate::analysis::expected_cost(task, &p, *pivots)?, &place.inner)
            }
            Op::Generating(term) if place.inner == RatFun::x() && node.indices.is_empty() => {
                self.generating_function(&[(*term, 1)], Axis::N, 0)
            }
            Op::Generating(_) if node.indices.is_empty() => {
                let form = self.exact(id, &Place::plain())?;
                A::embed(self, &form, &place.inner)
            }
            Op::BigO(_) => Err(Error::unsupported("it has an error term")),
            _ => Err(Error::unsupported("it is defined only by an equation")),
        }
    }

    /// A node at an inner function. A root of a series that vanishes at 0 may change its sign if the
    /// inner function is put in first, so then it is put in last.
    pub(crate) fn composed<A: Algebra>(&mut self, outer: Id, place: &Place) -> Result<A> {
        if place.inner.num().coeff(place.inner.num().valuation()) / place.inner.den().coeff(0)
            != Rat::one()
            && self.has_vanishing_radicand(outer, place, &mut Default::default())
        {
            let form = self.exact(outer, &Place { inner: RatFun::x(), ..place.clone() })?;
            return A::embed(self, &form, &place.inner);
        }
        self.exact(outer, place)
    }

    fn has_vanishing_radicand(
        &mut self,
        id: Id,
        place: &Place,
        seen: &mut std::collections::HashSet<Id>,
    ) -> bool {
        let op = &self.graph[id].op;
        let is_root = |exponent: Id| !self.graph.number(exponent).is_some_and(Rat::is_integer);
        if let Op::Power(base, exponent) = *op
            && is_root(exponent)
            && !self.expand_at(base, &place.indices, 1).is_ok_and(|series| series.valuation() == 0)
        {
            return true;
        }
        let operands = if let Op::Unknown(unknown) = op {
            vec![self.program.unknowns[*unknown].equation.difference]
        } else {
            op.operands()
        };
        operands.into_iter().any(|operand| {
            self.graph[operand].is_series
                && seen.insert(operand)
                && self.has_vanishing_radicand(operand, place, seen)
        })
    }

    /// The closed form of a series: in the class, or else in roots, exponentials and logarithms.
    pub fn closed_form(&mut self, id: Id) -> Result<Expr> {
        let variable = self.program.variable;
        self.expand_known(id, &[], 1)?;
        let error = match self.checked::<Form>(id) {
            Ok(form) => return form.to_expr(variable),
            Err(error) => error,
        };
        let element = self.checked::<Element>(id).ok().filter(|_| error.is_out_of_reach());
        element
            .and_then(|element| self.symbolic.tower.to_expr(&element, variable))
            .ok_or_else(|| explain("no closed form", error))
    }
}

/// Turns the reason why something is out of reach into a message.
pub(crate) fn explain(what: &str, error: Error) -> Error {
    if !error.is_out_of_reach() {
        return error;
    }
    Error {
        message: format!("{what}: {}", error.message),
        help: error.help.clone().or_else(|| Some("`genfun series` gives its coefficients".into())),
        ..error
    }
}
