//! Brings a linear recurrence to finite order with polynomial coefficients.
//!
//! A sum over the whole history is removed as in the textbooks: divide by its factor, and subtract
//! the equation at n - 1.

use super::sums::Side;
use super::terms::{past_roots, too_large};
use super::{Axis, Factor, Terms};
use crate::Engine;
use genfun_expr::graph::{Big, Id, Op};
use genfun_expr::{Error, Result};
use genfun_holonomic::clear_denominators;
use genfun_series::{Int, Poly, Rat, RatFun};
use std::collections::BTreeMap;

/// The highest order of a recurrence, and the latest n at which it may start.
const MAX_SPAN: i64 = 20_000;
/// The most sums that are removed.
const MAX_SUMS: usize = 24;

/// `factor(n) S(n)`, where `S(n) - S(n - 1) = weight(n) a(n + offset)`.
#[derive(Clone)]
struct History {
    factor: RatFun,
    weight: RatFun,
    offset: i64,
}

/// `sum(shifts[i](n) a(n + i))`, plus sums over the history, plus `rest`, for `n >= rest.from`.
#[derive(Clone, Default)]
struct Linear {
    shifts: BTreeMap<i64, RatFun>,
    sums: Vec<History>,
    rest: Terms,
}

fn not_linear() -> Error {
    Error::unsupported(
        "the recurrence is not linear with rational functions of n as its coefficients",
    )
}

impl Linear {
    fn plus(mut self, other: Linear) -> Linear {
        other
            .shifts
            .into_iter()
            .for_each(|(offset, c)| *self.shifts.entry(offset).or_default() += c);
        self.shifts.retain(|_, c| !c.is_zero());
        self.sums.extend(other.sums);
        Linear { rest: self.rest.plus(&other.rest), ..self }
    }

    fn times(&self, f: &RatFun) -> Result<Linear> {
        let sums = self
            .sums
            .iter()
            .map(|sum| History { factor: &sum.factor * f, ..sum.clone() })
            .collect();
        Ok(Linear {
            shifts: self.shifts.iter().map(|(offset, c)| (*offset, c * f)).collect(),
            sums,
            rest: self.rest.times(&Terms::rational(f)?)?.starting_at(past_roots(f)),
        })
    }

    /// The expression at n less that at n - 1.
    fn difference(&self) -> Result<Linear> {
        let shifts = self.shifts.iter().map(|(offset, c)| (offset - 1, -c.translate(-1))).collect();
        let mut result = Linear { sums: Vec::new(), ..self.clone() }.plus(Linear {
            shifts,
            sums: Vec::new(),
            rest: self.rest.shift(-1)?.scale(-1),
        });
        for sum in &self.sums {
            let earlier = sum.factor.translate(-1);
            let sums = Some(History { factor: &sum.factor - &earlier, ..sum.clone() })
                .filter(|sum| !sum.factor.is_zero())
                .into_iter()
                .collect();
            result = result.plus(Linear {
                shifts: BTreeMap::from([(sum.offset, earlier * &sum.weight)]),
                sums,
                rest: Terms::default(),
            });
        }
        Ok(result)
    }
}

impl Engine<'_> {
    /// The offset of a term of the sequence along an axis.
    fn term_offset(&mut self, unknown: usize, id: Id, axis: Axis) -> Option<i64> {
        let Op::Coeff(series, index) = self.graph[id].op else { return None };
        self.steps_along(index, axis)
            .filter(|steps| steps.0 == 1 && series == self.program.unknowns[unknown].node)
            .map(|steps| steps.1)
    }

    /// A product as a rational function, and an n from which that is its value.
    fn rational_factor(&mut self, factors: &[(Id, i64)], axis: Axis) -> Result<(RatFun, i64)> {
        let terms = self.lower_product(factors, axis)?;
        Ok((terms.as_rational().ok_or_else(not_linear)?, terms.from))
    }

    fn linear(&mut self, unknown: usize, id: Id) -> Result<Linear> {
        self.meter.spend(2000)?;
        let graph = self.graph;
        let has_term = |id: Id| graph[id].unknowns.contains(&unknown);
        match &graph[id].op {
            _ if !has_term(id) => {
                Ok(Linear { rest: self.lower(id, Axis::N)?, ..Linear::default() })
            }
            _ if let Some(offset) = self.term_offset(unknown, id, Axis::N) => Ok(Linear {
                shifts: BTreeMap::from([(offset, RatFun::one())]),
                ..Linear::default()
            }),
            // A fixed term, such as a(0), is a number.
            Op::Coeff(..) if graph[id].indices.is_empty() => {
                Ok(Linear { rest: Terms::constant(self.value(id, &[])?), ..Linear::default() })
            }
            Op::Sum(terms) => terms.iter().try_fold(Linear::default(), |sum, &term| {
                Ok(sum.plus(self.linear(unknown, term)?))
            }),
            Op::Product(factors) => {
                let (inner, others): (Vec<Factor>, Vec<Factor>) = factors
                    .iter()
                    .map(|&factor| (factor, 1))
                    .partition(|factor| has_term(factor.0));
                let ([(inner, _)], (f, from)) =
                    (&inner[..], self.rational_factor(&others, Axis::N)?)
                else {
                    return Err(not_linear());
                };
                let product = self.linear(unknown, *inner)?.times(&f)?;
                Ok(Linear { rest: product.rest.starting_at(from), ..product })
            }
            Op::Big(big) => self.linear_sum(unknown, big),
            _ => Err(not_linear().at(graph[id].span)),
        }
    }

    fn linear_sum(&mut self, unknown: usize, big: &Big) -> Result<Linear> {
        let graph = self.graph;
        let has_term = |factor: &(Id, i64)| graph[factor.0].unknowns.contains(&unknown);
        let mut sum = Linear::default();
        for product in self.separate(big, Axis::N, Some(unknown))? {
            let (side, other): (&Side, &Side) =
                match product.sides.each_ref().map(|side| side.factors.iter().any(has_term)) {
                    _ if product.outer.iter().any(has_term) => return Err(not_linear()),
                    [false, false] => {
                        sum.rest = sum.rest.plus(&self.lower_separated(&product, Axis::N)?);
                        continue;
                    }
                    [true, false] => (&product.sides[0], &product.sides[1]),
                    [false, true] => (&product.sides[1], &product.sides[0]),
                    [true, true] => return Err(not_linear()),
                };
            let (terms, weights): (Vec<Factor>, Vec<Factor>) =
                side.factors.iter().partition(|factor| has_term(factor));
            let ([(term, 1)], (0, first), (1, reach)) = (&terms[..], side.from, side.to) else {
                return Err(not_linear());
            };
            let offset =
                reach + self.term_offset(unknown, *term, side.axis).ok_or_else(not_linear)?;
            let ((weight, weight_from), (kernel, kernel_from), (outer, outer_from)) = (
                self.rational_factor(&weights, side.axis)?,
                self.rational_factor(&other.factors, other.axis)?,
                self.rational_factor(&product.outer, Axis::N)?,
            );
            // With v on this side, the polynomial on the other is the sum of g^(j)(n) (-v)^j/j!.
            let mut kernel =
                kernel.as_poly().filter(|_| kernel_from == 0).ok_or_else(not_linear)?.clone();
            for j in 0..kernel.length() {
                let power = RatFun::x()
                    .pow(j as i64)
                    .scale(&(Rat::sign_power(j as i64) / Rat::from(Int::factorial(j as u64))));
                sum.sums.push(History {
                    factor: &outer * RatFun::from(kernel.clone()),
                    weight: (power * &weight).translate(reach),
                    offset,
                });
                kernel = kernel.derivative();
            }
            sum.rest = sum.rest.starting_at(outer_from.max(first.max(weight_from) - reach));
        }
        Ok(sum)
    }

    /// Polynomials and a right side with `sum(p[i](n) a(n - i)) = right(n)` for `n >= right.from`.
    pub(crate) fn linear_recurrence(&mut self, unknown: usize) -> Result<(Vec<Poly>, Terms)> {
        let equation = self.program.unknowns[unknown].equation;
        let past_given = self.given(unknown)?.keys().next_back().map_or(0, |last| last + 1)
            - self.lead(unknown)?;
        let mut linear =
            self.linear(unknown, equation.difference).map_err(|error| error.at(equation.span))?;
        linear.rest = linear.rest.starting_at(past_given.max(equation.from.unwrap_or(0)));
        linear.sums.retain(|sum| !sum.factor.is_zero());
        while let Some(first) = linear.sums.iter().min_by_key(|sum| sum.factor.num().degree()) {
            linear = if linear.sums.len() <= MAX_SUMS {
                linear.times(&first.factor.recip())?.difference()?
            } else {
                return Err(too_large());
            };
        }
        linear.shifts.retain(|_, c| !c.is_zero());
        let (Some((&low, _)), Some((&top, leading))) =
            (linear.shifts.first_key_value(), linear.shifts.last_key_value())
        else {
            return Err(not_linear());
        };
        if (top - low).max(linear.rest.from.saturating_add(top)) > MAX_SPAN {
            return Err(too_large());
        }
        let mut polys = clear_denominators(
            &(low..=top)
                .map(|offset| linear.shifts.get(&offset).cloned().unwrap_or_default())
                .collect::<Vec<_>>(),
        );
        polys.reverse();
        let factor = RatFun::from(polys[0].clone()) / leading;
        let right = linear.times(&factor)?.rest.scale(-1).shift(-top)?.starting_at(top - low);
        Some((polys.iter().map(|p| p.translate(-top)).collect(), right))
            .filter(|found: &(Vec<Poly>, Terms)| found.1.from <= MAX_SPAN)
            .ok_or_else(too_large)
    }
}
