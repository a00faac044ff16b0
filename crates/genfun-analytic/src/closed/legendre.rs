//! Ferrers' functions of a whole degree, and at 0.

use super::hypergeometric::finite_sum;
use super::{
    Exact, afford_terms, gamma, half, infinite, is_negative, negated_natural, number, plus, power,
    reciprocal_gamma, whole,
};
use crate::Constant;
use genfun_expr::Special::{self, LegendreP, LegendreQ};
use genfun_expr::{Error, Result};
use genfun_series::{Elementary, Rat};

/// The function of a natural degree and a natural order, by the recurrence in the degree from
/// `P(m, m)` or `Q(0, 0)` (14.10.3, 14.7.15).
fn by_recurrence<T: Exact>(kind: Special, n: i64, m: i64, x: &T) -> Result<T> {
    afford_terms(n.max(m))?;
    let (mut own, mut before) = match kind {
        LegendreP if n < m => return Ok(number(0)),
        LegendreP => ((0..m).map(|k| number::<T>(-2 * k - 1)).product(), number(0)),
        _ => (x.mapped(Elementary::Artanh)?, number::<T>(1)),
    };
    // `before` is the function of one degree less, times the sum of degree and order.
    for k in m..n {
        let next =
            (own.clone() * x * &number(2 * k + 1) - &before) * &number(Rat::new(1, k - m + 1));
        (own, before) = (next, own * &number(k + m + 1));
    }
    if m == 0 { Ok(own) } else { Ok(own * &power(&(number::<T>(1) - &(x.clone() * x)), m, 2)?) }
}

/// P of a natural degree and an order that is no positive integer (14.3.1).
fn by_finite_sum<T: Exact>(n: i64, order: &T, x: &T) -> Result<T> {
    let (rest, lower) = (number::<T>(1) - x, number::<T>(1) - order);
    let upper = [number(n.saturating_add(1)), number(-n)];
    let sum = finite_sum(&upper, std::slice::from_ref(&lower), &half(rest.clone()), n)?;
    let scale = plus(x, 1).raised(&half(order.clone()))? * &rest.raised(&half(-order.clone()))?;
    Ok(scale * &reciprocal_gamma(&lower)? * &sum)
}

/// 14.5.1 and 14.5.3.
fn at_zero<T: Exact>(kind: Special, degree: &T, order: &T) -> Result<T> {
    let (sum, gap) = (half(degree.clone() + order), half(degree.clone() - order));
    let scale = number::<T>(2).raised(order)? * &T::real(Constant::pi().sqrt()?)?;
    let rest = match kind {
        LegendreP => reciprocal_gamma(&plus(&-sum, Rat::new(1, 2)))?,
        _ => {
            let sine = (T::real(Constant::pi())? * &sum).mapped(Elementary::Sin)?;
            -half(sine) * &gamma(&plus(&sum, Rat::new(1, 2)))?
        }
    };
    Ok(scale * &reciprocal_gamma(&plus(&gap, 1))? * &rest)
}

pub(super) fn closed_form<T: Exact>(
    kind: Special,
    degree: &T,
    order: &T,
    x: &T,
) -> Result<Option<T>> {
    let natural = whole(degree).map(|n| if n < 0 && kind == LegendreP { -1 - n } else { n });
    let is_outside = is_negative(&(number::<T>(1) - &(x.clone() * x)));
    let is_end = matches!(whole(x), Some(1 | -1));
    let outside =
        || Err(Error::unsupported(format!("{} needs a point between -1 and 1", kind.name())));
    match (kind, natural, whole(order)) {
        (LegendreQ, ..) if negated_natural(&plus(&(degree.clone() + order), 1)).is_some() => {
            Err(infinite(kind))
        }
        (LegendreP, Some(n), Some(0)) => by_recurrence(kind, n, 0, x).map(Some),
        _ if is_outside => outside(),
        (LegendreP, Some(n), Some(m @ 0..)) => by_recurrence(kind, n, m, x).map(Some),
        (LegendreP, _, Some(0)) if whole(x) == Some(1) => Ok(Some(number(1))),
        _ if is_end => outside(),
        (LegendreP, Some(n), _) => by_finite_sum(n, order, x).map(Some),
        (_, Some(n), Some(0)) => by_recurrence(kind, n, 0, x).map(Some),
        _ if whole(x) == Some(0) => at_zero(kind, degree, order).map(Some),
        _ => Ok(None),
    }
}
