//! The domain of linear polynomials in the indices.

use super::{Axis, Sequences};
use crate::evaluator::{Domain, Key, Memo, evaluate};
use genfun_algebra::Combination;
use genfun_expr::graph::{Graph, Id, Index, Node};
use genfun_expr::{Error, Result};
use genfun_series::Rat;

/// Slopes and offsets are small if they are below this.
const SMALL: u64 = 1 << 30;

/// A constant under `None`, and the factor of each index.
pub(super) type Affine = Combination<Option<Index>, Rat>;

fn as_constant(affine: &Affine) -> Option<Rat> {
    affine.keys().all(Option::is_none).then(|| affine.get(&None).cloned().unwrap_or_default())
}

struct Lines<'a>(Sequences<'a>);

impl<'a> Domain<'a> for Lines<'a> {
    type Value = Affine;

    fn graph(&self) -> &'a Graph {
        self.0.graph()
    }

    fn memo(&self) -> &Memo<Affine> {
        &self.0.cache.affine
    }

    fn lacks(&self, _: &str) -> Error {
        Error::unsupported("it is not linear in the indices")
    }

    fn key(&self, _: &Node) -> Option<Key> {
        Some(Key::new())
    }

    fn whole(&mut self, id: Id) -> Option<Result<Affine>> {
        let node = &self.graph()[id];
        if node.is_series {
            return Some(Err(self.lacks("a series")));
        }
        node.indices.is_empty().then(|| Ok(Affine::single(None, self.0.values.number(id)?)))
    }

    fn number(&mut self, value: &Rat) -> Result<Affine> {
        Ok(Affine::single(None, value.clone()))
    }

    fn add(&mut self, a: &Affine, b: &Affine) -> Result<Affine> {
        Ok(a.plus(b))
    }

    fn mul(&mut self, a: &Affine, b: &Affine) -> Result<Affine> {
        match (as_constant(a), as_constant(b)) {
            (Some(factor), _) => Ok(b.map(|c| c * &factor)),
            (_, Some(factor)) => Ok(a.map(|c| c * &factor)),
            _ => Err(self.lacks("a product")),
        }
    }

    fn power(&mut self, _: Id, _: Id) -> Result<Affine> {
        Err(self.lacks("a power"))
    }

    fn index(&mut self, index: Index) -> Result<Affine> {
        Ok(Affine::single(Some(index), Rat::one()))
    }
}

impl Sequences<'_> {
    /// A node as a linear polynomial in its indices.
    pub(super) fn affine(self, id: Id) -> Option<Affine> {
        evaluate(&mut Lines(self), id).ok()
    }

    /// The slope and the offset of a node that is linear in the variable.
    pub fn along(self, id: Id, axis: Axis) -> Option<(Rat, Rat)> {
        let mut affine = self.affine(id)?;
        let mut take = |key: Option<Index>| affine.remove(&key).unwrap_or_default();
        let (offset, slope) = (take(None), take(Some(axis.plus)));
        let is_opposite = axis.minus.is_none_or(|minus| take(Some(minus)) == -&slope);
        (is_opposite && affine.is_empty()).then_some((slope, offset))
    }

    /// The slope and the offset, if both are small integers.
    pub fn steps_along(self, id: Id, axis: Axis) -> Option<(i64, i64)> {
        let (slope, offset) = self.along(id, axis)?;
        let small = |value: Rat| value.to_i64().filter(|value| value.unsigned_abs() < SMALL);
        small(slope).zip(small(offset))
    }

    /// The c for which a node is the variable plus c.
    pub fn shift_along(self, id: Id, axis: Axis) -> Option<i64> {
        self.steps_along(id, axis).filter(|steps| steps.0 == 1).map(|steps| steps.1)
    }
}
