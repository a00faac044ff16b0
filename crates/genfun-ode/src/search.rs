//! Tries one method after another.

use genfun_expr::{Cause, Result};
use genfun_series::Meter;

/// The exact algebra that one method may use.
const ALLOWANCE: u64 = Meter::FULL_ALLOWANCE / 10;

/// What a method finds on an allowance of its own. Any fault but a cancellation only means that
/// this method does not reach the problem.
pub(crate) fn attempt<T>(
    meter: &Meter,
    method: impl FnOnce() -> Result<Option<T>>,
) -> Result<Option<T>> {
    match meter.with_allowance(ALLOWANCE, method) {
        Err(error) if error.cause != Cause::Cancelled => Ok(None),
        found => found,
    }
}
