//! The coefficients of a high power of a linear polynomial, by the binomial theorem.
//!
//! Multiplied out in n they would fill pages.

use super::{Parts, parts};
use crate::functions::Functions;
use genfun_expr::graph::{Graph, Id, Op};
use genfun_expr::{Expr, Result};
use genfun_polylog::Form;
use genfun_series::{Poly, Rat, RatFun};

/// Exponents up to this size are left to the normal forms.
const LOW_EXPONENT: i64 = 20;
/// So are polynomials up to this degree, whose coefficients are listed.
const LISTED_DEGREE: i64 = 2000;
/// The most factors of a term, and the highest degree of the polynomial that multiplies the power.
const MAX_TERMS: usize = 20;
/// The highest power of z that multiplies it.
const MAX_SHIFT: i64 = 10_000;

/// `z^shift multiple(z) (1 + rate z)^exponent`.
struct Power {
    shift: i64,
    multiple: Poly,
    rate: Rat,
    exponent: Rat,
}

/// A node as a product of powers, if they are few. Whole exponents are carried inside.
fn powers(graph: &Graph, id: Id) -> Option<Vec<(Id, Rat)>> {
    let (mut pending, mut found) = (vec![(id, Rat::one())], Vec::new());
    while let Some((id, outer)) = pending.pop() {
        match graph[id].op {
            Op::Product(ref factors) if outer.is_integer() => {
                pending.extend(factors.iter().map(|&factor| (factor, outer.clone())));
            }
            Op::Power(base, inner)
                if outer.is_integer()
                    && let Some(inner) = graph.number(inner) =>
            {
                pending.push((base, inner * outer));
            }
            _ => found.push((id, outer)),
        }
        if pending.len() + found.len() > MAX_TERMS {
            return None;
        }
    }
    Some(found)
}

fn is_high(exponent: &Rat) -> bool {
    let is_polynomial = exponent.is_integer() && exponent.is_positive();
    exponent.abs() > Rat::from(if is_polynomial { LISTED_DEGREE } else { LOW_EXPONENT })
}

fn is_short(p: &Poly) -> bool {
    p.degree() <= MAX_TERMS
}

fn polynomial(functions: Functions, id: Id) -> Option<Poly> {
    let f: RatFun = functions.function::<Form>(id).ok()?.as_rational()?;
    Some(f.num().scale(&f.den().as_constant()?.recip()))
}

impl Power {
    fn of(functions: Functions, id: Id) -> Option<Power> {
        let graph = functions.graph();
        let mut factors = powers(graph, id)?;
        let is_power = |(base, exponent): &(Id, Rat)| {
            is_high(exponent) && matches!(graph[*base].op, Op::Sum(_)) && graph[*base].is_series
        };
        let (base, exponent) = factors.remove(factors.iter().position(is_power)?);
        let base = polynomial(functions, base).filter(|p| p.degree() == 1 && p.valuation() == 0)?;
        let budget = functions.meter().budget(0);
        let mut multiple = Poly::constant(budget.power(&base.coeff(0), &exponent).ok()?);
        let mut shift = 0;
        for (factor, count) in factors {
            let times = count.to_i64().filter(|count| count.abs() <= MAX_SHIFT)?;
            match graph.number(factor) {
                Some(number) => multiple = multiple.scale(&budget.power(number, &count).ok()?),
                None if graph[factor].op == Op::Variable => shift += times,
                None if (0..=LOW_EXPONENT).contains(&times) => {
                    let factor = polynomial(functions, factor).filter(is_short)?;
                    multiple = Some(multiple * factor.pow(times as u64)).filter(is_short)?;
                }
                None => return None,
            }
        }
        Some(Power { shift, multiple, rate: base.coeff(1) / base.coeff(0), exponent })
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
        let terms =
            self.multiple.terms().map(|(k, c)| self.coefficient(self.shift + k as i64).times(c));
        Parts::other(Expr::sum(terms), (self.shift + self.multiple.degree() as i64).max(0))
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
