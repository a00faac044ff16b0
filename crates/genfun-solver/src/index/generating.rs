//! The generating function of an expression that is linear in the coefficients of D-finite series.

use super::lower::no_form;
use super::terms::past_roots;
use super::{Axis, Factor, Factors, Terms};
use crate::Engine;
use crate::symbolic::Algebra;
use genfun_expr::Result;
use genfun_expr::graph::{Id, Op};
use genfun_holonomic::Element;
use genfun_series::{Poly, Rat, RatFun};

/// The sequence whose terms, from `from` on, are the coefficients of `element` over `divisor(n)`.
pub(crate) struct Scaled {
    pub element: Element,
    pub divisor: Poly,
    pub from: i64,
}

impl Engine<'_> {
    /// Multiplies the coefficients by a polynomial in n, which acts as `z d/dz`.
    fn weigh(&mut self, element: &Element, weight: &Poly) -> Result<Element> {
        weight.coeffs().iter().rev().try_fold(Element::default(), |sum, c| {
            sum.derivative(self)?.times(self, &RatFun::x())?.add(self, &element.scale(c))
        })
    }

    fn scaled_sum(&mut self, a: Scaled, b: Scaled) -> Result<Scaled> {
        let divisor = a.divisor.lcm(&b.divisor);
        let (first, second) = (
            self.weigh(&a.element, &divisor.div_exact(&a.divisor))?,
            self.weigh(&b.element, &divisor.div_exact(&b.divisor))?,
        );
        Ok(Scaled { element: first.add(self, &second)?, divisor, from: a.from.max(b.from) })
    }

    fn scaled_times(&mut self, scaled: Scaled, factor: &Terms) -> Result<Scaled> {
        let f =
            factor.as_rational().ok_or_else(|| no_form("a product of two sequences like these"))?;
        Ok(Scaled {
            element: self.weigh(&scaled.element, f.num())?,
            divisor: scaled.divisor * f.den(),
            from: scaled.from.max(factor.from).max(past_roots(&f.den().clone().into())),
        })
    }

    pub(crate) fn scaled_function(&mut self, factors: &Factors, axis: Axis) -> Result<Scaled> {
        let whole = |element: Element, from: i64| Scaled { element, divisor: Poly::one(), from };
        if let Ok((element, from)) =
            self.lower_product(factors, axis).and_then(|terms| Element::of_terms(self, &terms))
        {
            return Ok(whole(element, from));
        }
        let (rational, others): (Vec<Factor>, Vec<Factor>) = factors.iter().partition(|factor| {
            self.lower_product(&[**factor], axis).is_ok_and(|terms| terms.as_rational().is_some())
        });
        let [(id, 1)] = others[..] else {
            return self
                .lower_product(factors, axis)
                .and(Err(no_form("a product of two sequences like these")));
        };
        let zero = whole(Element::default(), 0);
        let scaled = match &self.graph[id].op {
            Op::Sum(terms) => terms.iter().try_fold(zero, |sum, &term| {
                let term = self.scaled_function(&[(term, 1)], axis)?;
                self.scaled_sum(sum, term)
            })?,
            Op::Product(factors) => self.scaled_function(
                &factors.iter().map(|&factor| (factor, 1)).collect::<Vec<_>>(),
                axis,
            )?,
            Op::Coeff(series, index)
                if self.graph[*series].indices.is_empty()
                    && let Some((1, offset @ -10_000..10_000)) = self.steps_along(*index, axis) =>
            {
                whole(self.checked::<Element>(*series)?.times(self, &RatFun::x().pow(-offset))?, 0)
            }
            Op::Big(big) => {
                self.separate(big, axis, None)?.iter().try_fold(zero, |sum, product| {
                    let (element, outer) = (
                        self.convolution(&product.sides)?,
                        self.lower_product(&product.outer, axis)?,
                    );
                    let term = self.scaled_times(whole(element, 0), &outer)?;
                    self.scaled_sum(sum, term)
                })?
            }
            _ => return self.lower(id, axis).and(Err(no_form("this expression"))),
        };
        let factor = self.lower_product(&rational, axis)?;
        self.scaled_times(scaled, &factor)
    }

    /// A bound on the order of a recurrence with constant coefficients that an expression satisfies,
    /// and an n from which it does. Irrational constants are allowed.
    pub(crate) fn constant_order(&mut self, id: Id, axis: Axis) -> Option<(u64, i64)> {
        self.meter.spend(1000).ok()?;
        let node = &self.graph[id];
        let is_fixed = |id: Id| !self.graph[id].indices.contains(&axis.plus);
        match &node.op {
            _ if is_fixed(id) => Some((1, 0)),
            _ if self.along(id, axis).is_some() => Some((2, 0)),
            Op::Sum(ids) | Op::Product(ids) => {
                let bounds = ids
                    .iter()
                    .map(|&id| self.constant_order(id, axis))
                    .collect::<Option<Vec<_>>>()?;
                bounds.into_iter().reduce(|a, b| {
                    (
                        if matches!(node.op, Op::Sum(_)) {
                            a.0.saturating_add(b.0)
                        } else {
                            a.0.saturating_mul(b.0)
                        },
                        a.1.max(b.1),
                    )
                })
            }
            Op::Power(base, exponent) if !self.graph[*base].indices.contains(&axis.plus) => self
                .steps_along(*exponent, axis)
                .filter(|_| !self.value(*base, &[]).is_ok_and(|base| base.is_zero()))
                .map(|_| (1, 0)),
            Op::Power(base, exponent) => {
                let (exponent, (order, from)) = (
                    self.graph
                        .number(*exponent)?
                        .to_i64()
                        .filter(|exponent| (0..1000).contains(exponent))?
                        as u64,
                    self.constant_order(*base, axis)?,
                );
                Some((
                    Rat::from(order.checked_add(exponent)?).binomial(exponent).floor().to_u64()?,
                    from,
                ))
            }
            Op::Discrete(
                genfun_expr::graph::Discrete::Odd | genfun_expr::graph::Discrete::Even,
                arguments,
            ) => self.steps_along(arguments[0], axis).map(|_| (2, 0)),
            Op::Coeff(series, index) if self.graph[*series].indices.is_empty() => {
                let ((slope, offset), f) = (
                    self.steps_along(*index, axis).filter(|steps| steps.0 > 0)?,
                    self.checked::<Element>(*series).ok()?.as_rational()?,
                );
                Some((
                    f.den().degree() as u64,
                    ((f.num().length() as i64 - offset) / slope + 1).max(0),
                ))
            }
            Op::RootSum(index, term, polynomial) if self.graph[*polynomial].indices == [*index] => {
                let modulus = self
                    .polynomial_in(
                        *index,
                        *polynomial,
                        None,
                        &mut crate::eval::Pass::new(self.budget(1), &[]),
                    )
                    .ok()
                    .filter(|modulus| modulus.valuation() == 0)?;
                self.constant_order(*term, axis)
                    .map(|(order, from)| (order.saturating_mul(modulus.degree() as u64), from))
            }
            Op::Big(big) if !big.product && !self.graph[big.body].indices.contains(&axis.plus) => {
                let ((0, first), (1, offset)) =
                    (self.steps_along(big.from, axis)?, self.steps_along(big.to?, axis)?)
                else {
                    return None;
                };
                self.constant_order(big.body, Axis::of(big.index)).map(|(order, from)| {
                    (order.saturating_add(1), (from.max(first) - offset).max(0))
                })
            }
            _ => None,
        }
    }
}
