//! Infinite sums of `f(k) w^k`, for a sequence f and a rational function w that vanishes at 0.

use super::{Algebra, Place};
use crate::Engine;
use crate::index::Axis;
use genfun_expr::graph::{Id, Index, Op};
use genfun_expr::{Error, Result};
use genfun_holonomic::Element;
use genfun_polylog::Form;
use genfun_series::{Rat, RatFun};

/// The most factors of a term.
const MAX_FACTORS: usize = 200;

fn no_power_sum() -> Error {
    Error::unsupported(
        "it has an infinite sum whose terms are no sequence times powers of a rational function",
    )
}

impl Engine<'_> {
    /// The factors of a term with their exponents. Only series that depend on the index are taken apart.
    fn factors_of(&self, term: Id, index: Index) -> Option<Vec<(Id, i64)>> {
        let (mut pending, mut factors) = (vec![(term, 1i64)], Vec::new());
        while let Some((id, exponent)) = pending.pop() {
            let node = &self.graph[id];
            match &node.op {
                _ if factors.len() + pending.len() > MAX_FACTORS => return None,
                _ if !(node.is_series && node.indices.contains(&index)) => {
                    factors.push((id, exponent))
                }
                Op::Product(ids) => pending.extend(ids.iter().map(|&id| (id, exponent))),
                Op::Power(base, own)
                    if let Some(own) = self.graph.number(*own).and_then(Rat::to_i64) =>
                {
                    pending.push((*base, own.checked_mul(exponent)?))
                }
                _ => factors.push((id, exponent)),
            }
        }
        Some(factors)
    }

    /// The sum of a term over all values of the index from `from` on.
    pub(super) fn power_sum<A: Algebra>(
        &mut self,
        term: Id,
        index: Index,
        from: i64,
        place: &Place,
    ) -> Result<A> {
        self.meter.spend(10_000)?;
        if let Op::Sum(terms) = &self.graph[term].op {
            return terms.iter().try_fold(A::constant(0)?, |sum, &term| {
                self.power_sum::<A>(term, index, from, place)?.add(self, &sum)
            });
        }
        let (mut sequence, mut ratio, mut fixed) =
            (Vec::new(), Element::from(RatFun::one()), A::constant(1)?);
        for (id, exponent) in self.factors_of(term, index).ok_or_else(no_power_sum)? {
            let (node, exponent_of) =
                (&self.graph[id], |count: i64| Rat::from(count) * Rat::from(exponent));
            let (base, (slope, offset)) = match node.op {
                _ if !node.indices.contains(&index) => (id, (0, 1)),
                _ if !node.is_series && node.indices == [index] => {
                    sequence.push((id, exponent));
                    continue;
                }
                Op::Power(base, own) if !self.graph[base].indices.contains(&index) => {
                    (base, self.steps_along(own, Axis::of(index)).ok_or_else(no_power_sum)?)
                }
                _ => return Err(no_power_sum()),
            };
            self.expand_known(base, &place.indices, 1)?;
            fixed = self
                .exact::<A>(base, place)?
                .power(self, &exponent_of(offset))?
                .mul(self, &fixed)?;
            if slope != 0 {
                let step = self.exact::<Element>(base, place)?.power(self, &exponent_of(slope))?;
                ratio = step.mul(self, &ratio)?;
            }
        }
        let ratio = ratio
            .as_rational()
            .filter(|ratio| !ratio.is_zero() && ratio.valuation() > 0)
            .ok_or_else(no_power_sum)?;
        let sum = match self.generating_function::<Form>(&sequence, Axis::of(index), from) {
            Err(error) if error.is_out_of_reach() => {
                let sum = self.generating_function::<A>(&sequence, Axis::of(index), from)?;
                if ratio == RatFun::x() { sum } else { sum.at(self, &ratio)? }
            }
            form => A::embed(self, &form?, &ratio)?,
        };
        sum.mul(self, &fixed)
    }
}
