//! Hensel's test for an equation that is rational in z and its unknown.

use super::system::{Problem, State};
use crate::evaluator::{Domain, Memo, evaluate, natural_power};
use crate::failure::optional;
use crate::values::{Values, integer};
use genfun_algebra::{Additive, Field, Polynomial, RationalFunction, Ring};
use genfun_expr::graph::{Graph, Id};
use genfun_expr::{Error, Result};
use genfun_series::{Rat, RatFun};

/// The highest degree in the unknown.
const MAX_DEGREE: usize = 8;
/// The highest degree of a coefficient in the variable, and the most bits in one.
const MAX_COEFFICIENT_SIZE: u64 = 400;

type InUnknown = Polynomial<RatFun>;
type Quotient = RationalFunction<RatFun>;

/// The polynomial with these coefficients.
fn polynomial(coeffs: Vec<RatFun>) -> Result<Quotient> {
    Ok(RationalFunction::new(Polynomial::new(coeffs), Polynomial::constant(RatFun::one()))?)
}

/// The degree in the unknown, and the largest degree or number of bits of a coefficient.
fn size(f: &Quotient) -> (usize, u64) {
    let coeffs = f.num().coeffs().iter().chain(f.den().coeffs());
    let largest = coeffs.map(|c| c.height().max(c.degree() as u64)).max();
    (f.num().degree().max(f.den().degree()), largest.unwrap_or(0))
}

/// The domain of rational functions of z and one unknown.
struct Quotients<'a> {
    values: Values<'a>,
    unknown: usize,
    memo: Memo<Quotient>,
}

impl<'a> Domain<'a> for Quotients<'a> {
    type Value = Quotient;

    fn graph(&self) -> &'a Graph {
        self.values.context.graph
    }

    fn memo(&self) -> &Memo<Quotient> {
        &self.memo
    }

    fn lacks(&self, operation: &str) -> Error {
        Error::unsupported(format!("{operation} is no small rational function of the unknown"))
    }

    fn number(&mut self, value: &Rat) -> Result<Quotient> {
        polynomial(vec![RatFun::constant(value.clone())])
    }

    fn add(&mut self, a: &Quotient, b: &Quotient) -> Result<Quotient> {
        self.small(a.plus(b))
    }

    fn mul(&mut self, a: &Quotient, b: &Quotient) -> Result<Quotient> {
        self.small(a.times(b))
    }

    fn power(&mut self, base: Id, exponent: Id) -> Result<Quotient> {
        let exponent = integer(&self.values.number(exponent)?, "the exponent")?;
        let base = evaluate(self, base)?;
        let base = if exponent < 0 { base.inverse()? } else { base };
        natural_power(self, &base, exponent.unsigned_abs())
    }

    fn variable(&mut self) -> Result<Quotient> {
        polynomial(vec![RatFun::x()])
    }

    fn unknown(&mut self, unknown: usize) -> Result<Quotient> {
        if unknown != self.unknown {
            return Err(self.lacks("another unknown"));
        }
        polynomial(vec![RatFun::zero(), RatFun::one()])
    }
}

impl Quotients<'_> {
    fn small(&self, f: Quotient) -> Result<Quotient> {
        match size(&f) {
            (..=MAX_DEGREE, ..=MAX_COEFFICIENT_SIZE) => Ok(f),
            _ => Err(self.lacks("this expression")),
        }
    }
}

/// Whether `p` has exactly one root that is `start + O(z^len)`. That is so if, with that root
/// written `start + z^len h`, the term in h alone has the lowest power of z (Hensel's lemma).
fn has_one_root_near(p: &InUnknown, start: &RatFun, len: i64) -> bool {
    let derivatives = std::iter::successors(Some(p.clone()), |p| Some(p.derivative()));
    let order_of_term = |(derivative, i): (InUnknown, i64)| {
        let value = derivative.coeffs().iter().rev().fold(RatFun::zero(), |sum, c| sum * start + c);
        if value.is_zero() { i64::MAX } else { value.valuation() + i * len }
    };
    let orders: Vec<i64> =
        derivatives.zip(0..=p.degree().max(1) as i64).map(order_of_term).collect();
    orders[1] < i64::MAX
        && orders[1] <= orders[0]
        && orders[2..].iter().all(|&order| orders[1] < order)
}

/// Whether the known terms go on to exactly one root of an algebraic equation, however multiple.
pub(super) fn isolates_a_root(problem: Problem, state: &State) -> Result<bool> {
    let ([unknown], [prefix]) = (&problem.system.members[..], &state.prefixes[..]) else {
        return Ok(false);
    };
    let mut domain = Quotients { values: problem.values, unknown: *unknown, memo: Memo::default() };
    let equation = optional(evaluate(&mut domain, problem.system.equations[0]))?;
    let Some(equation) = equation.filter(|f| f.num().degree() > 0) else { return Ok(false) };
    let start = prefix.to_poly(state.len() as usize).into();
    Ok(has_one_root_near(&equation.num().squarefree_part()?, &start, state.len()))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn z(power: i64) -> RatFun {
        RatFun::x().pow(power)
    }

    #[test]
    fn a_root_is_isolated_only_past_the_power_where_another_branches_off() {
        // The roots are 1 and 1 + z^5.
        let one = RatFun::one();
        let with_root = |root: RatFun| Polynomial::new(vec![-root, RatFun::one()]);
        let p = &with_root(one.clone()) * &with_root(&one + z(5));
        assert!(!has_one_root_near(&p, &one, 5));
        assert!(has_one_root_near(&p, &one, 6));
        assert!(!has_one_root_near(&p, &(&one + z(2)), 6));
    }

    #[test]
    fn a_fractional_power_is_no_root() {
        let p = Polynomial::new(vec![-z(21), RatFun::zero(), RatFun::one()]);
        assert!((1..30).all(|len| !has_one_root_near(&p, &RatFun::zero(), len)));
    }
}
