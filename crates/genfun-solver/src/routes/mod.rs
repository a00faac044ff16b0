//! Picks the cheapest route to coefficients, from the structure of the expression.
//!
//! Harmonic sums and short recurrences give each coefficient in time linear in its length, and in
//! constant memory besides. Everything else is expanded as a dense series.

mod listing;

pub use listing::Coefficients;

use crate::functions::Functions;
use crate::patterns;
use crate::sequences::Axis;
use crate::values::{sequence_value, undefined_at};
use genfun_expr::graph::{Graph, Id, Op};
use genfun_expr::{Error, Result};
use genfun_holonomic::{Element, Recurrence, rational_coefficient};
use genfun_polylog::Sequence;
use genfun_series::{Meter, Rat};
use listing::Tail;

/// Below this order, a dense series costs less than looking for structure.
const STRUCTURED_ORDER: i64 = 200;
/// The precision of a first expansion, which shows errors, poles and polynomials.
const FIRST_PRECISION: i64 = 25;
/// The highest order of a recurrence that is run.
const MAX_STREAMED_ORDER: usize = 64;
/// The highest order of a recurrence that is split in binary.
const MAX_SPLIT_ORDER: usize = 12;

/// Whether structure can pay at this order. It cannot if the input spells out a good part of the
/// terms.
fn is_worth_searching(graph: &Graph, id: Id, order: i64) -> bool {
    let is_long_polynomial = |id: Id| match &graph[id].op {
        Op::Sum(terms) if terms.len() as i64 > order / 4 => {
            terms.iter().all(|&term| patterns::monomial(graph, term).is_some())
        }
        _ => false,
    };
    order >= STRUCTURED_ORDER
        && !graph[id].has_error_term
        && !patterns::below(graph, id, |_| true).any(is_long_polynomial)
}

/// Runs a search for structure with an allowance that is small beside the dense work for `order`.
fn search_for<T>(meter: &Meter, order: i64, search: impl FnOnce() -> Result<T>) -> Option<T> {
    let dense_work = (order as u64).saturating_pow(2).saturating_mul(30);
    let allowance = dense_work.clamp(Meter::FULL_ALLOWANCE / 200, Meter::FULL_ALLOWANCE);
    meter.with_allowance(allowance, search).ok()
}

/// The coefficients as harmonic sums that hold at the power n.
pub(crate) fn harmonic_sums(functions: Functions, id: Id, n: i64) -> Option<Sequence> {
    let search = || match functions.graph()[id].op {
        Op::Generating(term) => Ok(functions.sequences.lower(term, Axis::N)?.as_sequence()),
        _ => functions.sums_of(&functions.function(id)?).map(Some),
    };
    search_for(functions.meter(), n, search)?.filter(|sequence| sequence.valid_from() <= n)
}

/// What gives the coefficients from some power up to `order`, one after the other.
fn tail(functions: Functions, id: Id, order: i64, times_factorial: bool) -> Option<Tail> {
    if !times_factorial
        && let Some(sums) =
            harmonic_sums(functions, id, order).filter(|sums| sums.system().is_some())
    {
        return Some(Tail::Sums(sums));
    }
    let recurrence = search_for(functions.meter(), order, || functions.ode(id))?.recurrence();
    if !(1..=MAX_STREAMED_ORDER).contains(&recurrence.order()) {
        return None;
    }
    let recurrence = if times_factorial { recurrence.times_factorial() } else { recurrence };
    (recurrence.start() <= order).then_some(Tail::Recurrence(recurrence))
}

/// The coefficients up to the power `order`, from 0 or from the lowest negative power.
pub(crate) fn coefficients(
    functions: Functions,
    id: Id,
    order: i64,
    times_factorial: bool,
) -> Result<Coefficients> {
    let (graph, meter, values) = (functions.graph(), functions.meter(), functions.values);
    meter.check_order(order)?;
    let first = values.expand(id, (order + 1).min(FIRST_PRECISION))?;
    let lowest = first.valuation().min(0);
    meter.check_order(order.saturating_sub(lowest))?;
    if times_factorial && lowest < 0 {
        let error = Error::undefined("a series with a pole has no exponential coefficients");
        return Err(error.at(graph[id].span).help("leave out --egf"));
    }
    let is_structured = !first.is_exact() && is_worth_searching(graph, id, order);
    let tail = is_structured.then(|| tail(functions, id, order, times_factorial)).flatten();
    let head = values.expand(id, tail.as_ref().map_or(order + 1, Tail::start))?;
    Ok(Coefficients::new(lowest..order + 1, head, tail, times_factorial))
}

/// One coefficient from a recurrence that holds there.
fn by_recurrence(functions: Functions, id: Id, recurrence: &Recurrence, n: i64) -> Result<Rat> {
    if recurrence.order() > MAX_SPLIT_ORDER {
        let mut last = Rat::zero();
        for value in coefficients(functions, id, n, false)?.values() {
            functions.meter().check()?;
            last = value;
        }
        return Ok(last);
    }
    let start = recurrence.start();
    let window =
        functions.values.expand(id, start)?.coeffs(start - recurrence.order() as i64..start);
    Ok(recurrence.term(start, &window, n, functions.meter().budget(0))?)
}

/// One coefficient.
pub(crate) fn coefficient(functions: Functions, id: Id, n: i64) -> Result<Rat> {
    let (graph, meter, values) = (functions.graph(), functions.meter(), functions.values);
    let is_far = is_worth_searching(graph, id, n);
    if is_far && let Some(sums) = harmonic_sums(functions, id, n) {
        return sequence_value(&sums, n, meter);
    }
    match graph[id].op {
        Op::Generating(_) if n < 0 => return Ok(Rat::zero()),
        Op::Generating(term) => {
            return values.number_at(term, n).map_err(|error| undefined_at(error, n));
        }
        _ => {}
    }
    let first = values.expand(id, n.saturating_add(1).min(FIRST_PRECISION))?;
    if n < first.precision() {
        return Ok(first.coeff(n));
    }
    if is_far && let Some(element) = search_for(meter, n, || functions.function::<Element>(id)) {
        if let Some(f) = element.as_rational() {
            return Ok(rational_coefficient(&f, n, meter.budget(0))?);
        }
        let recurrence =
            search_for(meter, n, || functions.tower().ode(&element)).map(|ode| ode.recurrence());
        if let Some(recurrence) = recurrence.filter(|recurrence| recurrence.start() <= n) {
            return by_recurrence(functions, id, &recurrence, n);
        }
    }
    Ok(values.expand(id, n.saturating_add(1))?.coeff(n))
}
