//! Sums over k of products `f(k) g(n - k) h(n)`.

use super::lower::no_form;
use super::terms::too_large;
use super::{Axis, Factors, Terms};
use crate::Engine;
use crate::symbolic::{Algebra, laurent};
use genfun_expr::graph::{Big, Id, Index, Op};
use genfun_expr::{Error, Result};
use genfun_polylog::Form;
use genfun_series::{Budget, Rat, Series};

/// The most products that a summand is multiplied out to.
const MAX_PRODUCTS: usize = 256;
/// The most terms that are added one by one to start a sum.
const MAX_HEAD: i64 = 20_000;

/// A limit of a sum: its slope in the outer variable, which is 0 or 1, and its offset.
pub(super) type Limit = (i64, i64);

/// The factors of a summand that depend on one variable, and the range of that variable.
#[derive(Clone)]
pub(super) struct Side {
    pub factors: Vec<(Id, i64)>,
    pub axis: Axis,
    pub from: Limit,
    pub to: Limit,
}

/// One product in a summand.
pub(super) struct Separated {
    /// The factors that do not depend on k.
    pub outer: Vec<(Id, i64)>,
    /// The factors in k, and those in n - k.
    pub sides: [Side; 2],
}

impl Engine<'_> {
    /// Whether a node depends on the two indices of `axis` only through their difference.
    fn follows(&mut self, id: Id, axis: Axis) -> Result<bool> {
        self.meter.spend(100)?;
        let node = &self.graph[id];
        let count = node
            .indices
            .iter()
            .filter(|&&index| index == axis.plus || Some(index) == axis.minus)
            .count();
        if count < 2 || self.affine(id).is_some() {
            return Ok(count == 0 || self.along(id, axis).is_some());
        }
        node.op
            .operands()
            .into_iter()
            .try_fold(true, |all, operand| Ok(all && self.follows(operand, axis)?))
    }

    /// A power of a node as a sum of products whose factors depend on k, on n - k or on n. A term of
    /// the sequence `unknown` is always a factor of its own.
    fn multiply_out(
        &mut self,
        id: Id,
        exponent: i64,
        axis: Axis,
        unknown: Option<usize>,
    ) -> Result<Vec<Vec<(Id, i64)>>> {
        let node = &self.graph[id];
        let is_pure = !(node.indices.contains(&axis.plus)
            && axis.minus.is_some_and(|k| node.indices.contains(&k)))
            || self.follows(id, axis)?;
        let factors: Vec<(Id, i64)> = match &node.op {
            op if is_pure
                && (matches!(op, Op::Coeff(..))
                    || !unknown.is_some_and(|unknown| node.unknowns.contains(&unknown))) =>
            {
                return Ok(vec![vec![(id, exponent)]]);
            }
            Op::Sum(terms) if exponent == 1 => {
                let products = terms
                    .iter()
                    .map(|&term| self.multiply_out(term, 1, axis, unknown))
                    .collect::<Result<Vec<_>>>()?
                    .concat();
                return Some(products)
                    .filter(|products| products.len() <= MAX_PRODUCTS)
                    .ok_or_else(too_large);
            }
            Op::Sum(_) if (2..8).contains(&exponent) => vec![(id, 1); exponent as usize],
            Op::Product(factors) => factors.iter().map(|&factor| (factor, exponent)).collect(),
            Op::Power(base, own)
                if let Some(own) = self
                    .graph
                    .number(*own)
                    .and_then(Rat::to_i64)
                    .and_then(|own| own.checked_mul(exponent)) =>
            {
                vec![(*base, own)]
            }
            _ => return Err(no_form("a summand that mixes both indices like this").at(node.span)),
        };
        factors.into_iter().try_fold(
            vec![Vec::new()],
            |products: Vec<Vec<(Id, i64)>>, (factor, exponent)| {
                let pairs = itertools::iproduct!(
                    products,
                    self.multiply_out(factor, exponent, axis, unknown)?
                );
                Some(pairs.map(|(a, b)| [a, b].concat()).collect::<Vec<_>>())
                    .filter(|products| products.len() <= MAX_PRODUCTS)
                    .ok_or_else(too_large)
            },
        )
    }

    /// The products of a sum whose limits are constant or move with the variable.
    pub(super) fn separate(
        &mut self,
        big: &Big,
        axis: Axis,
        unknown: Option<usize>,
    ) -> Result<Vec<Separated>> {
        let limits =
            (self.steps_along(big.from, axis), big.to.and_then(|to| self.steps_along(to, axis)));
        let (Some(from @ (0 | 1, _)), Some(to @ (0 | 1, _))) = limits else {
            return Err(no_form("a sum with these limits"));
        };
        let is_simple = axis.minus.is_none()
            || self.graph[big.body].indices.iter().all(|&index| index == big.index);
        let mirrored = Axis { minus: Some(big.index), ..axis };
        let products = if is_simple && !big.product {
            self.multiply_out(big.body, 1, mirrored, unknown)?
        } else {
            return Err(no_form("this nested sum"));
        };
        let sort = |factors: Vec<(Id, i64)>| {
            let has = |id: Id, index: Index| self.graph[id].indices.contains(&index);
            let (inner, outer): (Vec<_>, Vec<_>) =
                factors.into_iter().partition(|factor| has(factor.0, big.index));
            let (both, own) = inner.into_iter().partition(|factor| has(factor.0, axis.plus));
            let mirror = |limit: Limit| (1 - limit.0, -limit.1);
            Separated {
                outer,
                sides: [
                    Side { factors: own, axis: Axis::of(big.index), from, to },
                    Side { factors: both, axis: mirrored, from: mirror(to), to: mirror(from) },
                ],
            }
        };
        Ok(products.into_iter().map(sort).collect())
    }

    /// The generating function of a product's values from `start` on.
    pub(crate) fn generating_function<A: Algebra>(
        &mut self,
        factors: &Factors,
        axis: Axis,
        start: i64,
    ) -> Result<A> {
        let (function, from) = A::of_factors(self, factors, axis)?;
        let end = Some(from.max(start))
            .filter(|end| end.abs().max(end - start) <= MAX_HEAD)
            .ok_or_else(too_large)?;
        let values = (start..end)
            .map(|k| self.product_value(factors, axis, k))
            .collect::<Result<Vec<Rat>>>()?;
        let head = Series::from_prefix(&values)
            .shift(start)?
            .sub(&function.prefix(self, end)?, Budget::default());
        if head.precision() < end {
            return Err(too_large());
        }
        function.add(self, &A::rational(&laurent(&head))?)
    }

    /// The generating function of a sum of `f(k) g(n - k)` from a constant to n plus a constant.
    pub(super) fn convolution<A: Algebra>(&mut self, sides: &[Side; 2]) -> Result<A> {
        let [first, second] = sides.each_ref().map(|side| {
            if side.from.0 == 0 {
                self.generating_function::<A>(&side.factors, side.axis, side.from.1)
            } else {
                Err(no_form("a convolution with these limits"))
            }
        });
        first?.mul(self, &second?)
    }

    /// The sum of the factors of one side, if they are harmonic sums.
    fn partial_sum(&mut self, side: &Side) -> Result<Option<Terms>> {
        let Side { factors, axis, from, to } = side;
        if from.0 > to.0 || (from.0 == to.0 && from.1 > to.1) {
            return Ok(Some(Terms::default().starting_at(if from.0 > to.0 {
                to.1 - from.1 + 1
            } else {
                0
            })));
        }
        let Some(term) = self.lower_product(factors, *axis)?.as_sequence() else { return Ok(None) };
        let primitive = Terms::from(term.partial_sums(|_| Ok(Rat::zero()))?);
        let at = |(slope, offset): Limit| {
            if slope == 1 { primitive.shift(offset) } else { Ok(Terms::default()) }
        };
        let sum = at(*to)?
            .plus(&at((from.0, from.1 - 1))?.scale(-1))
            .starting_at(if from.0 < to.0 { from.1 - 1 - to.1 } else { 0 });
        let range = from.0 * sum.from + from.1..=to.0 * sum.from + to.1;
        if sum.from.max(range.end() - range.start()) > MAX_HEAD {
            return Err(too_large());
        }
        let value: Rat =
            range.map(|k| self.product_value(factors, *axis, k)).sum::<Result<Rat>>()?;
        Ok(Some(Terms::constant(value - sum.value(sum.from)?).plus(&sum)))
    }

    /// The normal form of the sum of one product.
    pub(super) fn lower_separated(&mut self, product: &Separated, axis: Axis) -> Result<Terms> {
        let [own, mirrored] = &product.sides;
        let only = if mirrored.factors.is_empty() {
            Some(own)
        } else {
            own.factors.is_empty().then_some(mirrored)
        };
        let sum = match only.map(|side| self.partial_sum(side)).transpose()?.flatten() {
            Some(sum) => sum,
            None => {
                let form: Form = self.convolution(&product.sides)?;
                self.form_parts(&form, &Rat::one())?.into_terms()?
            }
        };
        sum.times(&self.lower_product(&product.outer, axis)?)
    }

    pub(super) fn lower_sum(&mut self, big: &Big, axis: Axis) -> Result<Terms> {
        let sum =
            self.separate(big, axis, None)?.iter().try_fold(Terms::default(), |sum, product| {
                Ok(sum.plus(&self.lower_separated(product, axis)?))
            });
        // A factor may be undefined just where a bracket in another factor is 0.
        sum.map_err(|error: Error| {
            if error.is_undefined() { no_form("a sum with an undefined factor") } else { error }
        })
    }
}
