//! The normal form of a sum over an index.

use super::separate::{Limit, Separated, Side, separate};
use super::{Axis, Sequences, Terms, no_form, too_large};
use genfun_expr::Result;
use genfun_expr::graph::Big;

/// The most terms that are added one by one to start a sum.
pub(crate) const MAX_HEAD: i64 = 20_000;

/// The sum of the factors of one side, if they are harmonic sums.
fn partial_sum(sequences: Sequences, side: &Side) -> Result<Option<Terms>> {
    let Side { factors, axis, from, to } = side;
    match (from.moves, to.moves) {
        (true, false) => {
            return Ok(Some(Terms::default().starting_at(to.offset - from.offset + 1)));
        }
        (false, true) => {}
        _ if from.offset > to.offset => return Ok(Some(Terms::default())),
        _ => {}
    }
    let Some(primitive) = sequences.lower_product(factors, *axis)?.primitive()? else {
        return Ok(None);
    };
    // What a fixed limit gives is part of the constant, which one value fixes.
    let at = |limit: Limit| {
        if limit.moves { primitive.shift(limit.offset) } else { Ok(Terms::default()) }
    };
    let before = Limit { offset: from.offset - 1, ..*from };
    let first_in_order = if from.moves == to.moves { 0 } else { before.offset - to.offset };
    let sum = at(*to)?.plus(&at(before)?.scale(-1)).starting_at(first_in_order);
    if sum.from > MAX_HEAD || to.at(sum.from) - from.at(sum.from) > MAX_HEAD {
        return Err(too_large("the number of terms before a formula starts", MAX_HEAD));
    }
    let mut constant = -sum.real_value(sum.from)?;
    for k in from.at(sum.from)..=to.at(sum.from) {
        constant += sequences.product_value(factors, *axis, k)?;
    }
    Ok(Some(Terms::real(&constant).plus(&sum)))
}

/// The normal form of the sum of one product.
pub(super) fn lower_separated(
    sequences: Sequences,
    product: &Separated,
    axis: Axis,
) -> Result<Terms> {
    let simple = match &product.sides {
        [side, other] | [other, side] if other.factors.is_empty() => partial_sum(sequences, side)?,
        _ => None,
    };
    let sum = match simple {
        Some(sum) => sum,
        None => sequences.extraction.convolution_terms(&product.sides)?,
    };
    sum.times(&sequences.lower_product(&product.outer, axis)?)
}

pub(super) fn lower_sum(sequences: Sequences, big: &Big, axis: Axis) -> Result<Terms> {
    let mut sum = Terms::default();
    for product in separate(sequences, big, axis, None)? {
        sum = match lower_separated(sequences, &product, axis) {
            // A factor may be undefined just where a bracket in another factor is 0.
            Err(error) if error.is_undefined() => {
                return Err(no_form("a sum with an undefined factor"));
            }
            term => sum.plus(&term?),
        };
    }
    Ok(sum)
}
