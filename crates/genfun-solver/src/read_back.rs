//! Puts a formula back in, as it is printed.
//!
//! Where a formula starts to hold depends on how it is written: `n/n` has no value at 0.

use crate::failure::optional;
use crate::workspace::with_expression;
use genfun_analytic::Constant;
use genfun_expr::{Expr, Result};
use genfun_series::Meter;

/// How many values from its start on a formula is tested at.
pub(crate) const TESTED: i64 = 2;

/// The least n, from 0 on, from which a formula has the values that `expected` gives. It was
/// derived for `n >= from`, and there is no result if it fails there.
pub(crate) fn least_valid(
    formula: &Expr,
    from: i64,
    meter: &Meter,
    expected: impl Fn(i64) -> Result<Constant>,
) -> Result<Option<i64>> {
    with_expression(&formula.to_string(), meter, |reader, term| {
        let mut valid_from = from + TESTED;
        while valid_from > 0 {
            let n = valid_from - 1;
            let difference =
                reader.values().constant_at(term, n).and_then(|own| Ok(own - expected(n)?));
            if !optional(difference)?.is_some_and(|difference| difference.zero_test().is_yes()) {
                break;
            }
            valid_from = n;
        }
        Ok((valid_from <= from).then_some(valid_from))
    })
}
