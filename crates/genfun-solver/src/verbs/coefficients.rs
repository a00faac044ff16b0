//! The verbs that give coefficients.

use crate::routes::{self, Coefficients};
use crate::workspace::Workspace;
use genfun_analytic::{MAX_DIGITS, decimal_value};
use genfun_expr::graph::Id;
use genfun_expr::{Error, Result};
use genfun_series::{Int, Rat};

/// From this index on, a decimal is taken from the asymptotic expansion.
const ASYMPTOTIC_INDEX: i64 = 20_000;

/// The coefficients up to the power `order`, from 0 or from the lowest negative power.
pub fn coefficients(
    workspace: &Workspace,
    id: Id,
    order: i64,
    times_factorial: bool,
) -> Result<Coefficients> {
    routes::coefficients(workspace.functions(), id, order, times_factorial)
}

/// One coefficient, times n! or not.
pub fn coefficient(workspace: &Workspace, id: Id, n: i64, times_factorial: bool) -> Result<Rat> {
    if !times_factorial {
        return routes::coefficient(workspace.functions(), id, n);
    }
    let Ok(count) = u64::try_from(n) else {
        let error = Error::undefined("a negative power has no exponential coefficient");
        return Err(error.help("leave out --egf"));
    };
    workspace.context.meter.budget(0).afford_number(n as f64 * (n as f64 + 1.0).log2())?;
    Ok(routes::coefficient(workspace.functions(), id, n)? * Rat::from(Int::factorial(count)))
}

/// One coefficient, correctly rounded. In the polylogarithm class the exact value is not formed.
pub fn decimal_coefficient(workspace: &Workspace, id: Id, n: i64, digits: usize) -> Result<String> {
    let exactly = || coefficient(workspace, id, n, false).map(|value| value.to_decimal(digits));
    let is_far = n >= ASYMPTOTIC_INDEX && digits <= MAX_DIGITS;
    let Some(sums) = is_far.then(|| routes::harmonic_sums(workspace.functions(), id, n)).flatten()
    else {
        return exactly();
    };
    decimal_value(&sums, n, digits).or_else(|reason| {
        exactly().map_err(|error| if error.is_interruption() { reason } else { error })
    })
}
