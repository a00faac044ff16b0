//! Infinite sums of `f(k) w^k`, for a sequence f and a rational function w that vanishes at 0.

use super::generating::generating_function;
use super::{Algebra, Functions, Place};
use crate::patterns;
use crate::sequences::{Axis, Factor};
use genfun_expr::graph::{Graph, Id, Index, Op};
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

/// The factors of a term with their exponents. Only series that depend on the index are taken
/// apart.
fn factors_of(graph: &Graph, term: Id, index: Index) -> Option<Vec<Factor>> {
    let (mut pending, mut factors) = (vec![(term, 1i64)], Vec::new());
    while let Some((id, exponent)) = pending.pop() {
        let node = &graph[id];
        match (&node.op, patterns::integer_power(graph, id)) {
            _ if factors.len() + pending.len() > MAX_FACTORS => return None,
            _ if !(node.is_series && node.indices.contains(&index)) => factors.push((id, exponent)),
            (Op::Product(ids), _) => pending.extend(ids.iter().map(|&id| (id, exponent))),
            (_, Some((base, own))) => pending.push((base, own.checked_mul(exponent)?)),
            _ => factors.push((id, exponent)),
        }
    }
    Some(factors)
}

/// A term as `fixed sequence(k) ratio^k`.
struct Split<A> {
    fixed: A,
    sequence: Vec<Factor>,
    ratio: RatFun,
}

fn split<A: Algebra>(
    functions: Functions,
    term: Id,
    index: Index,
    place: &Place,
) -> Result<Split<A>> {
    let graph = functions.graph();
    let (mut fixed, mut sequence, mut ratio) =
        (A::from_number(1)?, Vec::new(), Element::from_number(1)?);
    for (id, exponent) in factors_of(graph, term, index).ok_or_else(no_power_sum)? {
        let node = &graph[id];
        let (base, (slope, offset)) = match node.op {
            _ if !node.indices.contains(&index) => (id, (0, 1)),
            _ if !node.is_series && node.indices == [index] => {
                sequence.push((id, exponent));
                continue;
            }
            Op::Power(base, own) if !graph[base].indices.contains(&index) => (
                base,
                functions.sequences.steps_along(own, Axis::of(index)).ok_or_else(no_power_sum)?,
            ),
            _ => return Err(no_power_sum()),
        };
        let total = |count: i64| Rat::from(count) * Rat::from(exponent);
        functions.values.expand_known_at(base, &place.bindings, 1)?;
        let start = functions.exact::<A>(base, place)?.power(functions, &total(offset))?;
        fixed = start.mul(functions, &fixed)?;
        if slope != 0 {
            let step = functions.exact::<Element>(base, place)?.power(functions, &total(slope))?;
            ratio = step.mul(functions, &ratio)?;
        }
    }
    let ratio = ratio.as_rational().filter(|ratio| !ratio.is_zero() && ratio.valuation() > 0);
    Ok(Split { fixed, sequence, ratio: ratio.ok_or_else(no_power_sum)? })
}

/// The sum of a term over all values of the index from `from` on.
pub(super) fn power_sum<A: Algebra>(
    functions: Functions,
    term: Id,
    index: Index,
    from: i64,
    place: &Place,
) -> Result<A> {
    functions.meter().spend(10_000)?;
    if let Op::Sum(terms) = &functions.graph()[term].op {
        return terms.iter().try_fold(A::from_number(0)?, |sum, &term| {
            power_sum::<A>(functions, term, index, from, place)?.add(functions, &sum)
        });
    }
    let Split { fixed, sequence, ratio } = split::<A>(functions, term, index, place)?;
    let sum = match generating_function::<Form>(functions, &sequence, Axis::of(index), from) {
        Err(error) if error.is_out_of_reach() => {
            let sum: A = generating_function(functions, &sequence, Axis::of(index), from)?;
            if ratio == RatFun::x() { sum } else { sum.at(functions, &ratio)? }
        }
        form => A::embed(functions, &form?, &ratio)?,
    };
    sum.mul(functions, &fixed)
}
