//! Splits a product into a part with known singularities and a factor that is merely analytic.

use crate::Engine;
use crate::symbolic::Algebra;
use genfun_analytic::{Analytic, Expansion, Reach, expand_coefficients, has_known_singularities};
use genfun_expr::graph::{Id, Op};
use genfun_expr::{Error, Result};
use genfun_holonomic::Element;
use genfun_series::Elementary;

/// The most operations in an analytic factor.
const MAX_OPERATIONS: usize = 200;

impl Engine<'_> {
    fn analytic(&mut self, id: Id, room: &mut usize) -> Option<Analytic> {
        *room = room.checked_sub(1)?;
        if let Some(f) = self.checked::<Element>(id).ok().and_then(|element| element.as_rational())
        {
            return (f.degree() <= MAX_OPERATIONS).then_some(Analytic::Rational(f));
        }
        let op = &self.graph[id].op;
        let mut operands = op
            .operands()
            .into_iter()
            .map(|operand| self.analytic(operand, room))
            .collect::<Option<Vec<Analytic>>>()?;
        Some(match op {
            Op::Sum(_) => Analytic::Sum(operands),
            Op::Product(_) => Analytic::Product(operands),
            Op::Power(_, exponent) if let Some(exponent) = self.graph.number(*exponent) => {
                Analytic::Power(operands.swap_remove(0).into(), exponent.clone())
            }
            Op::Power(..) => Analytic::Apply(
                Elementary::Exp,
                Analytic::Product(vec![
                    operands.pop()?,
                    Analytic::Apply(Elementary::Log, operands.pop()?.into()),
                ])
                .into(),
            ),
            Op::Elementary(function, _) => Analytic::Apply(*function, operands.pop()?.into()),
            Op::Polylog(word, _)
                if let Some((1, zeros)) = word.split_last()
                    && zeros.iter().all(|&letter| letter == 0) =>
            {
                Analytic::Polylog(word.len() as u32, operands.pop()?.into())
            }
            _ => return None,
        })
    }

    /// The expansion of the coefficients of such a product, or of a sum of them.
    pub(crate) fn growth_with_analytic_factor(
        &mut self,
        id: Id,
        reach: &Reach,
    ) -> Result<Expansion> {
        if let Op::Sum(terms) = &self.graph[id].op {
            return terms.iter().try_fold(Expansion::default(), |sum, &term| {
                sum.add(&self.coefficient_growth(term, 0, reach)?)
            });
        }
        let (mut singular, mut others, mut pending, mut room) =
            (Element::constant(1), Vec::new(), vec![(id, 1i64)], MAX_OPERATIONS);
        while let Some((id, count)) = pending.pop() {
            self.meter.spend(10_000)?;
            let known = self
                .checked::<Element>(id)
                .and_then(|f| f.power(self, &count.into()))
                .ok()
                .filter(|f| has_known_singularities(&self.symbolic.tower, f));
            match (known, &self.graph[id].op) {
                (Some(f), _) => singular = singular.mul(self, &f)?,
                (_, Op::Product(factors)) => {
                    pending.extend(factors.iter().map(|&factor| (factor, count)))
                }
                (_, Op::Power(base, exponent))
                    if let Some(total) = self
                        .graph
                        .number(*exponent)
                        .and_then(|exponent| exponent.to_i64()?.checked_mul(count)) =>
                {
                    pending.push((*base, total))
                }
                _ => others.push(Analytic::Power(
                    self.analytic(id, &mut room)
                        .ok_or_else(|| Error::unsupported("its singularities cannot be located"))?
                        .into(),
                    count.into(),
                )),
            }
        }
        expand_coefficients(
            &self.symbolic.tower,
            &singular,
            Some(&Analytic::Product(others)),
            reach,
        )
    }
}
