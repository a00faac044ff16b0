//! Expressions in an index, and their normal form.

mod generating;
mod lower;
mod print;
mod recurrence;
mod sums;
mod terms;

pub(crate) use print::substitute;
pub(crate) use terms::Terms;

use crate::Engine;
use crate::eval::{Bindings, Pass};
use genfun_expr::Result;
use genfun_expr::graph::{Id, Index, Op};
use genfun_series::Rat;
use std::collections::BTreeMap;

/// The variable of a sequence: an index, or the difference of two.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Axis {
    plus: Index,
    minus: Option<Index>,
}

impl Axis {
    pub const N: Axis = Axis { plus: Index::N, minus: None };

    pub fn of(index: Index) -> Axis {
        Axis { plus: index, minus: None }
    }

    /// Values of the indices at which the variable is `value`.
    fn bindings(self, value: i64) -> Bindings {
        [(self.plus, value.into())]
            .into_iter()
            .chain(self.minus.map(|minus| (minus, Rat::zero())))
            .collect()
    }
}

/// A node and its integer exponent.
type Factor = (Id, i64);

/// A product of nodes with integer exponents.
pub(crate) type Factors = [Factor];

/// A constant under `None`, and the factor of each index.
pub(crate) type Affine = BTreeMap<Option<Index>, Rat>;

impl Engine<'_> {
    /// A node as a linear polynomial in its indices.
    fn affine(&mut self, id: Id) -> Option<Affine> {
        if let Some(known) = self.affine.get(&id) {
            return known.clone();
        }
        let node = &self.graph[id];
        let found = match &node.op {
            _ if node.is_series => None,
            _ if node.indices.is_empty() => {
                self.value(id, &[]).ok().map(|value| Affine::from([(None, value)]))
            }
            Op::Index(index) => Some(Affine::from([(Some(*index), Rat::one())])),
            Op::Sum(terms) => terms.iter().try_fold(Affine::new(), |mut sum, &term| {
                self.affine(term)?
                    .into_iter()
                    .for_each(|(key, c)| *sum.entry(key).or_default() += c);
                Some(sum)
            }),
            Op::Product(factors)
                if factors
                    .iter()
                    .filter(|&&factor| !self.graph[factor].indices.is_empty())
                    .count()
                    == 1 =>
            {
                factors.iter().try_fold(Affine::from([(None, Rat::one())]), |product, &factor| {
                    let own = self.affine(factor)?;
                    Some(
                        itertools::iproduct!(&product, &own)
                            .map(|((a, r), (b, s))| (a.or(*b), r * s))
                            .collect(),
                    )
                })
            }
            _ => None,
        };
        self.affine.insert(id, found.clone());
        found
    }

    /// The slope and the offset of a node that is linear in the variable.
    pub(crate) fn along(&mut self, id: Id, axis: Axis) -> Option<(Rat, Rat)> {
        let mut affine = self.affine(id)?;
        let [offset, slope] =
            [None, Some(axis.plus)].map(|key| affine.remove(&key).unwrap_or_default());
        let opposite = axis
            .minus
            .is_none_or(|minus| affine.remove(&Some(minus)).unwrap_or_default() == -&slope);
        (opposite && affine.values().all(Rat::is_zero)).then_some((slope, offset))
    }

    /// The slope and the offset, if both are small integers.
    pub(crate) fn steps_along(&mut self, id: Id, axis: Axis) -> Option<(i64, i64)> {
        let (slope, offset) = self.along(id, axis)?;
        slope
            .to_i64()
            .zip(offset.to_i64())
            .filter(|(slope, offset)| slope.unsigned_abs().max(offset.unsigned_abs()) < 1 << 30)
    }

    /// The value of a product where the variable is `value`.
    fn product_value(&mut self, factors: &Factors, axis: Axis, value: i64) -> Result<Rat> {
        self.take_steps(1)?;
        let pass = &mut Pass::new(self.budget(1), &axis.bindings(value));
        if factors.iter().any(|&(id, exponent)| exponent > 0 && self.has_zero_bracket(id, pass)) {
            return Ok(Rat::zero());
        }
        factors.iter().try_fold(Rat::one(), |product, &(id, exponent)| {
            Ok(product * pass.budget.clone().power(&self.scalar(id, pass)?, &exponent.into())?)
        })
    }
}
