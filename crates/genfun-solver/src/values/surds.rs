//! The domain of sums of square roots, real or not. It finds the rational value of an expression
//! such as Binet's formula.

use super::numbers::beyond_pole;
use super::{Pass, each_term};
use crate::evaluator::{Domain, Key, Memo, evaluate, natural_power};
use crate::failure::optional;
use genfun_algebra::Combination;
use genfun_expr::graph::{Big, Graph, Id, Node, Op};
use genfun_expr::{Cause, Error, Result};
use genfun_series::{Int, Rat};

/// The most different square roots in one number.
const MAX_RADICANDS: usize = 64;

/// A sum of rational multiples of square roots of integers, no two of which differ by a square.
#[derive(Clone, Default)]
pub(super) struct Surd(Combination<Int, Rat>);

impl Surd {
    fn rational(value: Rat) -> Surd {
        Surd(Combination::single(Int::one(), value))
    }

    /// The principal square root.
    fn root(square: &Rat) -> Surd {
        let mut root = Surd::default();
        root.add_term(square.num() * square.den(), Rat::new(1, square.den().clone()));
        root
    }

    fn add_term(&mut self, radicand: Int, c: Rat) {
        let similar =
            |known: Int| Some((Rat::new(radicand.clone(), known.clone()).root(2)?, known));
        let found = self.0.keys().cloned().chain([Int::one()]).find_map(similar);
        let (factor, radicand) = found.unwrap_or((Rat::one(), radicand));
        self.0.add_term(radicand, c * factor);
    }

    fn as_rational(&self) -> Option<Rat> {
        self.0.keys().all(Int::is_one).then(|| self.0.iter().map(|term| term.1.clone()).sum())
    }

    fn bits(&self) -> u64 {
        self.0.iter().map(|(radicand, c)| radicand.bits() + c.bits()).sum()
    }

    fn plus(&self, other: &Surd) -> Surd {
        let mut sum = self.clone();
        other.0.iter().for_each(|(radicand, c)| sum.add_term(radicand.clone(), c.clone()));
        sum
    }

    fn times(&self, other: &Surd) -> Surd {
        let mut product = Surd::default();
        for (a, r) in self.0.iter() {
            for (b, s) in other.0.iter() {
                let common = a.gcd(b);
                let sign = if a.is_negative() && b.is_negative() { -1 } else { 1 };
                let radicand = a.div_exact(&common) * b.div_exact(&common);
                product.add_term(radicand, r * s * Rat::from(common * Int::from(sign)));
            }
        }
        product
    }

    /// The reciprocal of one or two terms.
    fn recip(&self) -> Option<Surd> {
        let signed = self.0.iter().enumerate().map(|(place, (radicand, c))| {
            (radicand.clone(), if place == 0 { c.clone() } else { -c })
        });
        let conjugate = Surd(signed.collect());
        let norm = self.times(&conjugate).as_rational().filter(|norm| !norm.is_zero())?;
        Some(conjugate.times(&Surd::rational(norm.recip())))
    }
}

pub(super) struct Surds<'p, 'a> {
    pass: &'p mut Pass<'a>,
    memo: Memo<Surd>,
    /// Why a power was not formed, if it is too long.
    too_long: Option<Error>,
}

impl<'p, 'a> Surds<'p, 'a> {
    /// The value of a node, if its square roots cancel. One that is undefined is an error.
    pub fn value(pass: &'p mut Pass<'a>, id: Id) -> Result<Option<Rat>> {
        let mut surds = Surds { pass, memo: Memo::default(), too_long: None };
        match evaluate(&mut surds, id) {
            Err(error) if error.is_undefined() => Err(error),
            // The real constants are tried next, and whoever needs a fraction is told of the limit.
            Err(error)
                if error.is_out_of_reach()
                    && let Some(limit) = surds.too_long =>
            {
                Err(Error { cause: Cause::Irrational, span: error.span, ..limit })
            }
            value => Ok(optional(value)?.and_then(|value| value.as_rational())),
        }
    }

    fn bounded(&self, value: Surd) -> Result<Surd> {
        if value.0.len() > MAX_RADICANDS { Err(self.lacks("this number")) } else { Ok(value) }
    }
}

impl<'a> Domain<'a> for Surds<'_, 'a> {
    type Value = Surd;

    fn graph(&self) -> &'a Graph {
        self.pass.graph()
    }

    fn memo(&self) -> &Memo<Surd> {
        &self.memo
    }

    fn lacks(&self, operation: &str) -> Error {
        Error::unsupported(format!("{operation} is no short sum of square roots"))
    }

    fn key(&self, node: &Node) -> Option<Key> {
        self.pass.bindings.key_if_reused(node)
    }

    fn whole(&mut self, id: Id) -> Option<Result<Surd>> {
        match self.graph()[id].op {
            Op::Product(_) if self.pass.has_zero_bracket(id) => Some(Ok(Surd::default())),
            Op::Sum(_) | Op::Product(_) | Op::Power(..) | Op::Big(_) => None,
            _ => Some(self.pass.rational(id).map(Surd::rational)),
        }
    }

    fn number(&mut self, value: &Rat) -> Result<Surd> {
        Ok(Surd::rational(value.clone()))
    }

    fn add(&mut self, a: &Surd, b: &Surd) -> Result<Surd> {
        self.bounded(a.plus(b))
    }

    fn mul(&mut self, a: &Surd, b: &Surd) -> Result<Surd> {
        self.pass.meter().take_steps(1)?;
        self.bounded(a.times(b))
    }

    fn power(&mut self, base: Id, exponent: Id) -> Result<Surd> {
        let mut exponent = self.pass.number(exponent)?;
        let base = evaluate(self, base);
        let mut base = if exponent.is_positive() { base? } else { base.map_err(beyond_pole)? };
        if let Some(rational) = base.as_rational() {
            match self.pass.budget.power(&rational, &exponent) {
                Ok(value) => return Ok(Surd::rational(value)),
                Err(error) if rational.is_zero() => return Err(error.into()),
                Err(_) => (base, exponent) = (Surd::root(&rational), exponent * Rat::from(2)),
            }
        }
        let count = exponent.to_i64().ok_or_else(|| self.lacks("this root"))?;
        // A power that is too long here may still have a value as a real constant.
        let bits = count.unsigned_abs() as f64 * base.bits() as f64;
        if let Err(limit) = self.pass.budget.afford_number(bits) {
            self.too_long = Some(limit.into());
            return Err(self.lacks("this power"));
        }
        if count < 0 {
            base = base.recip().ok_or_else(|| self.lacks("this quotient"))?;
        }
        natural_power(self, &base, count.unsigned_abs())
    }

    fn big(&mut self, big: &Big) -> Result<Surd> {
        let range = self.pass.finite_range(big)?;
        each_term(self, big, range)
    }
}

impl<'a> AsMut<Pass<'a>> for Surds<'_, 'a> {
    fn as_mut(&mut self) -> &mut Pass<'a> {
        self.pass
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn root(square: i32) -> Surd {
        Surd::root(&square.into())
    }

    #[test]
    fn roots_that_differ_by_a_square_are_one() {
        let sum = root(8).plus(&root(18)).times(&root(2));
        assert_eq!(sum.as_rational(), Some(10.into()));
        assert_eq!(root(-2).times(&root(-8)).as_rational(), Some((-4).into()));
        assert_eq!(root(2).plus(&root(3)).as_rational(), None);
    }

    #[test]
    fn a_reciprocal_multiplies_to_one() {
        let value = root(-3).plus(&root(5));
        assert_eq!(value.recip().unwrap().times(&value).as_rational(), Some(Rat::one()));
    }
}
