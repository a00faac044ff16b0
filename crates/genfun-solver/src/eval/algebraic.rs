//! Rational numbers that are written with square roots or with the roots of a polynomial.

use super::Pass;
use super::scalar::integer;
use crate::Engine;
use genfun_expr::graph::{Id, Index, Op};
use genfun_expr::{Error, Result};
use genfun_series::{Int, Poly, Rat, SeriesError, power};
use std::collections::BTreeMap;

/// The most different square roots in one number.
const MAX_RADICANDS: usize = 64;
/// The highest degree of a polynomial in `rootsum`.
const MAX_DEGREE: usize = 5000;

/// A sum of rational multiples of square roots of integers, no two of which differ by a square.
#[derive(Clone, Default)]
struct Surd(BTreeMap<Int, Rat>);

impl Surd {
    fn add_term(&mut self, radicand: Int, c: Rat) {
        let similar =
            self.0.keys().cloned().chain([Int::one()]).find_map(|known| {
                Some((Rat::new(radicand.clone(), known.clone()).root(2)?, known))
            });
        let (factor, radicand) = similar.unwrap_or((Rat::one(), radicand));
        let total = self.0.remove(&radicand).unwrap_or_default() + c * factor;
        self.0.extend((!total.is_zero()).then_some((radicand, total)));
    }

    fn rational(value: Rat) -> Surd {
        Surd((!value.is_zero()).then_some((Int::one(), value)).into_iter().collect())
    }

    fn as_rational(&self) -> Option<Rat> {
        self.0.keys().all(Int::is_one).then(|| self.0.values().cloned().sum())
    }

    fn times(&self, other: &Surd) -> Option<Surd> {
        let mut product = Surd::default();
        for ((a, r), (b, s)) in itertools::iproduct!(&self.0, &other.0) {
            let common = a.gcd(b);
            let sign = if a.is_negative() && b.is_negative() { -1 } else { 1 };
            product.add_term(
                a.div_exact(&common) * b.div_exact(&common),
                r * s * Rat::from(common * Int::from(sign)),
            );
        }
        (product.0.len() <= MAX_RADICANDS).then_some(product)
    }

    /// The reciprocal of one or two terms.
    fn recip(&self) -> Option<Surd> {
        let mut conjugate = self.clone();
        conjugate.0.values_mut().skip(1).for_each(|c| *c = -&*c);
        let norm = self.times(&conjugate)?.as_rational().filter(|norm| !norm.is_zero())?;
        conjugate.times(&Surd::rational(norm.recip()))
    }
}

impl Engine<'_> {
    /// The value of a node, if its square roots cancel.
    pub(super) fn surd_value(&mut self, id: Id, pass: &mut Pass) -> Option<Rat> {
        self.surd(id, pass)?.as_rational()
    }

    fn surd(&mut self, id: Id, pass: &mut Pass) -> Option<Surd> {
        self.take_steps(1).ok()?;
        match &self.graph[id].op {
            Op::Sum(terms) => terms.iter().try_fold(Surd::default(), |mut sum, &term| {
                self.surd(term, pass)?
                    .0
                    .into_iter()
                    .for_each(|(radicand, c)| sum.add_term(radicand, c));
                (sum.0.len() <= MAX_RADICANDS).then_some(sum)
            }),
            Op::Product(_) if self.has_zero_bracket(id, pass) => Some(Surd::default()),
            Op::Product(factors) => {
                factors.iter().try_fold(Surd::rational(Rat::one()), |product, &factor| {
                    product.times(&self.surd(factor, pass)?)
                })
            }
            Op::Power(base, exponent) => {
                let (mut base, mut exponent) =
                    (self.surd(*base, pass)?, self.rational(*exponent, pass).ok()?);
                if let Some(value) =
                    base.as_rational().and_then(|base| pass.budget.power(&base, &exponent).ok())
                {
                    return Some(Surd::rational(value));
                } else if !exponent.is_integer() {
                    let square = base.as_rational()?;
                    (base, exponent) = (Surd::default(), exponent * Rat::from(2));
                    base.add_term(square.num() * square.den(), Rat::new(1, square.den().clone()));
                }
                let count = exponent.to_i64()?;
                pass.budget
                    .afford_number(
                        count.unsigned_abs() as f64
                            * base
                                .0
                                .iter()
                                .map(|(radicand, c)| radicand.bits() + c.bits())
                                .sum::<u64>() as f64,
                    )
                    .ok()?;
                let base = if count < 0 { base.recip()? } else { base };
                power(&base, count.unsigned_abs(), Surd::rational(Rat::one()), |a, b| {
                    a.times(b).ok_or(())
                })
                .ok()
            }
            _ => self.rational(id, pass).ok().map(Surd::rational),
        }
    }

    /// The sum of a rational function of `index` over the roots of a polynomial.
    pub(super) fn root_sum(
        &mut self,
        index: Index,
        term: Id,
        polynomial: Id,
        pass: &mut Pass,
    ) -> Result<Rat> {
        let modulus = self.polynomial_in(index, polynomial, None, pass)?;
        if modulus.degree() == 0 {
            return Err(Error::undefined("the last argument of rootsum has no roots")
                .help("write, for example, rootsum(r^n, r, r^3 - r - 1)"));
        }
        Ok(self.polynomial_in(index, term, Some(&modulus), pass)?.trace(&modulus))
    }

    pub(crate) fn polynomial_in(
        &mut self,
        index: Index,
        id: Id,
        modulus: Option<&Poly>,
        pass: &mut Pass,
    ) -> Result<Poly> {
        self.take_steps(1)?;
        let budget = pass.budget;
        let times = |a: &Poly, b: &Poly| {
            let product = budget.product(a, b, usize::MAX)?;
            Some(modulus.map_or_else(|| product.clone(), |modulus| product.div_rem(modulus).1))
                .filter(|product| product.degree() <= MAX_DEGREE)
                .ok_or(SeriesError::TooLarge)
        };
        let node = &self.graph[id];
        let not_rational = || {
            Error::unsupported("rootsum takes a rational function of the root, and a polynomial")
                .at(node.span)
                .help("write, for example, rootsum(r^n, r, r^3 - r - 1)")
        };
        match &node.op {
            _ if !node.indices.contains(&index) => Ok(Poly::constant(self.scalar(id, pass)?)),
            Op::Index(_) => Ok(times(&Poly::x(), &Poly::one())?),
            Op::Sum(terms) => terms.iter().try_fold(Poly::zero(), |sum, &term| {
                Ok(sum + self.polynomial_in(index, term, modulus, pass)?)
            }),
            Op::Product(factors) => factors.iter().try_fold(Poly::one(), |product, &factor| {
                Ok(times(&product, &self.polynomial_in(index, factor, modulus, pass)?)?)
            }),
            Op::Power(base, exponent) if !self.graph[*exponent].indices.contains(&index) => {
                let (base, exponent) = (
                    self.polynomial_in(index, *base, modulus, pass)?,
                    integer(&self.scalar(*exponent, pass)?, "the exponent of a root")?,
                );
                let base = if exponent < 0 {
                    base.inverse_mod(modulus.ok_or_else(not_rational)?)
                        .ok_or(SeriesError::DivisionByZero)?
                } else {
                    base
                };
                Ok(power(&base, exponent.unsigned_abs(), Poly::one(), times)?)
            }
            _ => Err(not_rational()),
        }
    }
}
