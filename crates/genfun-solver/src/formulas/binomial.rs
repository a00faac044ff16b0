//! The coefficients of a high power of a linear polynomial, by the binomial theorem.
//!
//! Multiplied out in n they would fill pages.

use super::{Parts, parts};
use crate::functions::Functions;
use crate::patterns;
use genfun_expr::graph::{Graph, Id, Op};
use genfun_expr::{Expr, Result};
use genfun_polylog::Form;
use genfun_series::{Poly, Rat, RatFun};

/// Exponents up to this size are left to the normal forms.
const LOW_EXPONENT: i64 = 20;
/// So are polynomials up to this degree, whose coefficients are listed.
const LISTED_DEGREE: i64 = 2000;
/// The most terms of the polynomial that multiplies the power.
const MAX_TERMS: usize = 20;

/// `multiple(z) (1 + rate z)^exponent`.
struct Power {
    multiple: Poly,
    rate: Rat,
    exponent: Rat,
}

/// The innermost base of a node, and its exponent: `1/f^3` has f and -3.
fn base_and_exponent(graph: &Graph, id: Id) -> (Id, Rat) {
    let (id, outer) = patterns::divisor(graph, id).map_or((id, 1), |own| (own.0, -own.1));
    match graph[id].op {
        Op::Power(base, exponent) if let Some(exponent) = graph.number(exponent) => {
            (base, exponent * Rat::from(outer))
        }
        _ => (id, outer.into()),
    }
}

/// The factors of a node, through products inside products.
fn factors(graph: &Graph, id: Id) -> Vec<Id> {
    let Op::Product(own) = &graph[id].op else { return vec![id] };
    let inner = |&factor: &Id| match &graph[factor].op {
        Op::Product(inner) => inner.clone(),
        _ => vec![factor],
    };
    own.iter().flat_map(inner).collect()
}

fn is_high(exponent: &Rat) -> bool {
    let is_polynomial = exponent.is_integer() && exponent.is_positive();
    exponent.abs() > Rat::from(if is_polynomial { LISTED_DEGREE } else { LOW_EXPONENT })
}

fn polynomial(functions: Functions, id: Id) -> Option<Poly> {
    let f: RatFun = functions.function::<Form>(id).ok()?.as_rational()?;
    Some(f.num().scale(&f.den().as_constant()?.recip()))
}

impl Power {
    fn of(functions: Functions, id: Id) -> Option<Power> {
        let graph = functions.graph();
        let mut factors = factors(graph, id);
        let is_power = |&factor: &Id| {
            let (base, exponent) = base_and_exponent(graph, factor);
            is_high(&exponent) && matches!(graph[base].op, Op::Sum(_)) && graph[base].is_series
        };
        let place = factors.iter().position(is_power).filter(|_| factors.len() <= MAX_TERMS)?;
        let (base, exponent) = base_and_exponent(graph, factors.remove(place));
        let base = polynomial(functions, base).filter(|p| p.degree() == 1 && p.valuation() == 0)?;
        let budget = functions.meter().budget(0);
        let mut multiple = Poly::constant(budget.power(&base.coeff(0), &exponent).ok()?);
        for factor in factors {
            multiple = multiple * polynomial(functions, factor)?;
        }
        let rate = base.coeff(1) / base.coeff(0);
        (multiple.term_count() <= MAX_TERMS).then_some(Power { multiple, rate, exponent })
    }

    /// The coefficient of `z^n` in `z^shift` times the power, from `n = shift` on.
    fn coefficient(&self, shift: i64) -> Expr {
        let index = || Expr::shifted("n", -shift);
        let (arguments, rate) = if self.exponent.is_negative() {
            let lower = -&self.exponent - Rat::one();
            let upper = Expr::sum([Expr::name("n"), Expr::number(&lower - Rat::from(shift))]);
            ([upper, if lower.is_integer() { Expr::number(lower) } else { index() }], -&self.rate)
        } else {
            ([Expr::number(self.exponent.clone()), index()], self.rate.clone())
        };
        Expr::product([Expr::call("binomial", arguments), Expr::number(rate).raised(index())])
    }

    fn coefficients(&self) -> Parts {
        let terms = self.multiple.terms().map(|(k, c)| self.coefficient(k as i64).times(c));
        Parts::other(Expr::sum(terms), self.multiple.degree() as i64)
    }
}

/// The coefficients of a series of which some terms are such powers.
pub(crate) fn with_high_powers(functions: Functions, id: Id) -> Option<Result<Parts>> {
    let terms = if let Op::Sum(terms) = &functions.graph()[id].op { &terms[..] } else { &[id] };
    let powers: Vec<_> = terms.iter().map(|&term| Power::of(functions, term)).collect();
    let add = |sum: Parts, (&term, power): (&Id, &Option<Power>)| {
        Ok(sum.plus(match power {
            Some(power) => power.coefficients(),
            None => parts(functions, term)?,
        }))
    };
    let has_power = powers.iter().any(Option::is_some);
    has_power.then(|| terms.iter().zip(&powers).try_fold(Parts::default(), add))
}
