//! Harmonic sums and coefficients, which are mostly asked for in turn and so are kept in tables.

use super::Values;
use genfun_expr::graph::Id;
use genfun_expr::{Error, Result};
use genfun_polylog::Sequence;
use genfun_series::{Meter, Rat, Series};

/// Tables go up to this index. A single value beyond it has a faster route.
const TABULATED: i64 = 4000;

/// The value of harmonic sums at n, if it fits the memory.
pub(crate) fn sequence_value(sequence: &Sequence, n: i64, meter: &Meter) -> Result<Rat> {
    let letters = sequence.terms().map(|term| term.0.word.len()).sum::<usize>().max(1);
    let bits = 3.0 * n as f64 * sequence.weight() as f64 * (letters as f64).sqrt();
    meter.budget(0).afford_number(bits).map_err(|error| {
        Error::from(error).help("use --digits for a decimal, or raise the limit with --max-memory")
    })?;
    sequence.value_within(n, meter.budget(0))
}

/// The harmonic sum S. For `n <= 0` it is an empty sum.
pub(super) fn harmonic_sum(values: Values, word: &[i32], n: i64) -> Result<Rat> {
    let Some((&first, inner)) = word.split_first() else { return Ok(Rat::one()) };
    let weight: i32 = word.iter().map(|letter| letter.abs()).sum();
    if n <= 0 {
        return Ok(Rat::zero());
    } else if n > TABULATED / i64::from(weight) {
        return sequence_value(&Sequence::harmonic(word)?, n, values.context.meter);
    }
    // Entry k - 1 of a table is the sum up to k.
    let tables = &values.cache.harmonic;
    let known = tables.borrow().get(word).map_or(0, Vec::len) as i64;
    for k in known + 1..=n {
        let sign = Rat::sign_power(if first < 0 { k } else { 0 });
        let term = harmonic_sum(values, inner, k)? * sign / Rat::from(k).pow(first.abs().into());
        let mut tables = tables.borrow_mut();
        let table = tables.entry(word.to_vec()).or_default();
        table.push(table.last().cloned().unwrap_or_default() + term);
    }
    Ok(tables.borrow()[word][n as usize - 1].clone())
}

/// A coefficient of a series without indices.
pub(super) fn coefficient(values: Values, id: Id, power: i64) -> Result<Rat> {
    let kept = &values.cache.series;
    if let Some(series) = kept.borrow().get(&id).filter(|series| power < series.precision()) {
        return Ok(series.coeff(power));
    }
    let known = kept.borrow().get(&id).map_or(0, Series::precision);
    if power > TABULATED.max(2 * known) {
        return values.oracle.far_coefficient(id, power);
    }
    let node = &values.context.graph[id];
    let is_busy = node.unknowns.iter().any(|&unknown| values.oracle.is_busy(unknown));
    if !node.has_error_term && !is_busy && power + 1 < 2 * known {
        // A fault among the coefficients that are taken in advance is none of this one.
        match values.expand(id, 2 * known) {
            Err(error) if error.is_interruption() => return Err(error),
            Err(_) => {}
            Ok(series) => return Ok(series.coeff(power)),
        }
    }
    Ok(values.expand(id, power + 1)?.coeff(power))
}
