//! Writes a summand as a sum of products `f(k) g(n - k) h(n)`.

use super::{Axis, Factor, Sequences, no_form, too_large};
use crate::patterns;
use genfun_expr::Result;
use genfun_expr::graph::{Big, Id, Index, Op};

/// The most products that a summand is multiplied out to.
const MAX_PRODUCTS: usize = 256;
/// The highest power of a sum that is multiplied out.
const MAX_POWER: i64 = 7;

/// A limit of a sum.
#[derive(Clone, Copy)]
pub(crate) struct Limit {
    /// Whether the outer variable is added to the offset.
    pub moves: bool,
    pub offset: i64,
}

impl Limit {
    /// The value at n.
    pub fn at(self, n: i64) -> i64 {
        if self.moves { n + self.offset } else { self.offset }
    }

    /// n minus the limit.
    fn mirrored(self) -> Limit {
        Limit { moves: !self.moves, offset: -self.offset }
    }
}

/// The factors of a summand that depend on one variable, and the range of that variable.
#[derive(Clone)]
pub(crate) struct Side {
    pub factors: Vec<Factor>,
    pub axis: Axis,
    pub from: Limit,
    pub to: Limit,
}

/// One product in a summand.
pub(crate) struct Separated {
    /// The factors that do not depend on k.
    pub outer: Vec<Factor>,
    /// The factors in k, and those in n - k.
    pub sides: [Side; 2],
}

type Products = Vec<Vec<Factor>>;

fn bounded(products: Products) -> Result<Products> {
    if products.len() > MAX_PRODUCTS {
        Err(too_large("the number of products in a summand", MAX_PRODUCTS))
    } else {
        Ok(products)
    }
}

/// Multiplies summands out.
#[derive(Clone, Copy)]
struct Separator<'a> {
    sequences: Sequences<'a>,
    /// The variable n - k.
    mirrored: Axis,
    /// A sequence whose terms must be factors of their own.
    unknown: Option<usize>,
}

impl Separator<'_> {
    /// How many of n and k a node has.
    fn index_count(self, id: Id) -> usize {
        let is_own =
            |index: &&Index| **index == self.mirrored.plus || Some(**index) == self.mirrored.minus;
        self.sequences.graph()[id].indices.iter().filter(is_own).count()
    }

    /// Whether a node depends on n and k only through their difference.
    fn follows(self, id: Id) -> Result<bool> {
        self.sequences.values.context.meter.spend(100)?;
        let count = self.index_count(id);
        if count < 2 || self.sequences.affine(id).is_some() {
            return Ok(count == 0 || self.sequences.along(id, self.mirrored).is_some());
        }
        let operands = self.sequences.graph()[id].op.operands();
        operands.into_iter().try_fold(true, |all, operand| Ok(all && self.follows(operand)?))
    }

    /// A power of a node as a sum of products whose factors depend on k, on n - k or on n.
    fn multiply_out(self, id: Id, exponent: i64) -> Result<Products> {
        let (graph, node) = (self.sequences.graph(), &self.sequences.graph()[id]);
        let hides_term = !matches!(node.op, Op::Coeff(..))
            && self.unknown.is_some_and(|unknown| node.unknowns.contains(&unknown));
        if !hides_term && (self.index_count(id) < 2 || self.follows(id)?) {
            return Ok(vec![vec![(id, exponent)]]);
        }
        let power = patterns::integer_power(graph, id);
        let power = power.and_then(|(base, own)| Some((base, own.checked_mul(exponent)?)));
        let factors: Vec<Factor> = match (&node.op, power) {
            (Op::Sum(terms), _) if exponent == 1 => {
                let products = terms.iter().map(|&term| self.multiply_out(term, 1));
                return bounded(products.collect::<Result<Vec<Products>>>()?.concat());
            }
            (Op::Sum(_), _) if (2..=MAX_POWER).contains(&exponent) => {
                vec![(id, 1); exponent as usize]
            }
            (Op::Product(factors), _) => factors.iter().map(|&factor| (factor, exponent)).collect(),
            // The reciprocal of a reciprocal has a value where the node has none.
            (_, Some(power)) if exponent > 0 || power.1 < 0 => vec![power],
            _ => return Err(no_form("a summand that mixes both indices like this").at(node.span)),
        };
        factors.into_iter().try_fold(vec![Vec::new()], |products: Products, (factor, exponent)| {
            let pairs = itertools::iproduct!(products, self.multiply_out(factor, exponent)?);
            bounded(pairs.map(|(a, b)| [a, b].concat()).collect())
        })
    }
}

/// The products of a sum whose limits are constant or move with the variable. A term of the
/// sequence `unknown` is always a factor of its own.
pub(crate) fn separate(
    sequences: Sequences,
    big: &Big,
    axis: Axis,
    unknown: Option<usize>,
) -> Result<Vec<Separated>> {
    let limit = |id: Id| match sequences.steps_along(id, axis)? {
        (slope @ (0 | 1), offset) => Some(Limit { moves: slope == 1, offset }),
        _ => None,
    };
    let (Some(from), Some(to)) = (limit(big.from), big.to.and_then(limit)) else {
        return Err(no_form("a sum with these limits"));
    };
    let graph = sequences.graph();
    let has_own_index_only = graph[big.body].indices.iter().all(|&index| index == big.index);
    if big.product || (axis.minus.is_some() && !has_own_index_only) {
        return Err(no_form("this nested sum"));
    }
    let mirrored = Axis { minus: Some(big.index), ..axis };
    let sort = |factors: Vec<Factor>| {
        let has = |index: Index| move |factor: &Factor| graph[factor.0].indices.contains(&index);
        let (inner, outer): (Vec<_>, Vec<_>) = factors.into_iter().partition(has(big.index));
        let (both, own) = inner.into_iter().partition(has(axis.plus));
        let own = Side { factors: own, axis: Axis::of(big.index), from, to };
        let both = Side { factors: both, axis: mirrored, from: to.mirrored(), to: from.mirrored() };
        Separated { outer, sides: [own, both] }
    };
    let products = Separator { sequences, mirrored, unknown }.multiply_out(big.body, 1)?;
    Ok(products.into_iter().map(sort).collect())
}
