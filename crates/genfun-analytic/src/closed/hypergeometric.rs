//! Hypergeometric series that end, or have a known sum.

use super::{
    Exact, afford_terms, gamma, infinite, is_negative, negated_natural, not_real, number, plus,
    power, reciprocal_gamma, whole,
};
use genfun_expr::Special::{Hypergeometric, KummerU};
use genfun_expr::{Error, Result};
use genfun_series::Elementary;
use itertools::Itertools;
use std::cmp::Ordering;

/// The terms of the series up to the power `last`.
pub(super) fn finite_sum<T: Exact>(upper: &[T], lower: &[T], x: &T, last: i64) -> Result<T> {
    afford_terms(last)?;
    let mut terms = vec![number::<T>(1)];
    for k in 0..last {
        let above: T = upper.iter().map(|a| plus(a, k)).product();
        let below = lower.iter().map(|b| plus(b, k)).chain([number(k + 1)]);
        let below: T = below.map(|b| power(&b, -1, 1)).product::<Result<T>>()?;
        terms.push(above * &below * x * &terms[k as usize]);
    }
    Ok(terms.into_iter().sum())
}

/// The parameters in order, without those that are in both rows.
fn cancelled<T: Exact>(upper: &[T], lower: &[T]) -> (Vec<T>, Vec<T>) {
    let mut lower = lower.iter().cloned().sorted().collect_vec();
    let mut upper = upper.iter().cloned().sorted().collect_vec();
    upper.retain(|a| lower.iter().position(|b| a == b).map(|at| lower.remove(at)).is_none());
    (upper, lower)
}

/// A series of radius 1 at 1, which for 2F1 is Gauss's sum (15.4.20).
fn at_one<T: Exact>(upper: &[T], lower: &[T]) -> Result<Option<T>> {
    let excess = lower.iter().cloned().sum::<T>() - &upper.iter().cloned().sum();
    match (excess.known_sign(), upper, lower) {
        (Some(Ordering::Greater), [a, b], [c]) => {
            let below = reciprocal_gamma(&(c.clone() - a))? * &reciprocal_gamma(&(c.clone() - b))?;
            Ok(Some(gamma(c)? * &gamma(&excess)? * &below))
        }
        (Some(Ordering::Greater) | None, ..) => Ok(None),
        _ => Err(infinite(Hypergeometric(upper.len()))),
    }
}

pub(super) fn closed_form<T: Exact>(upper: &[T], lower: &[T], x: &T) -> Result<Option<T>> {
    let [last, pole] = [upper, lower].map(|row| row.iter().filter_map(negated_natural).min());
    match (last, pole) {
        (Some(last), _) if pole.is_none_or(|pole| last <= pole) => {
            return finite_sum(upper, lower, x, last).map(Some);
        }
        (_, Some(_)) => {
            return Err(Error::no_value("a lower parameter of hypergeom makes a term infinite"));
        }
        _ if whole(x) == Some(0) => return Ok(Some(number(1))),
        _ => {}
    }
    let (above, below) = cancelled(upper, lower);
    let (rest, has_radius_one) = (number::<T>(1) - x, above.len() == below.len() + 1);
    match (&above[..], &below[..]) {
        ([], []) => x.mapped(Elementary::Exp).map(Some),
        ([a], []) if whole(a).is_some() || !is_negative(&rest) => {
            rest.raised(&-a.clone()).map(Some)
        }
        _ if has_radius_one && is_negative(&rest) => {
            Err(Error::unsupported("this hypergeom has a branch cut above 1"))
        }
        _ if has_radius_one && whole(x) == Some(1) => at_one(&above, &below),
        _ if above == upper && below == lower => Ok(None),
        _ => {
            let arguments = [&above, &below, std::slice::from_ref(x)].concat();
            T::function(Hypergeometric(above.len()), &arguments).map(Some)
        }
    }
}

/// U as a finite sum (13.2.7, 13.2.8), and at 0 (13.2.16 to 13.2.22).
pub(super) fn kummer<T: Exact>(a: &T, b: &T, x: &T) -> Result<Option<T>> {
    let rest = number::<T>(1) - b;
    let c = rest.clone() + a;
    if whole(x) == Some(0) {
        return match (negated_natural(a), rest.known_sign(), negated_natural(&c)) {
            (Some(m), ..) => {
                afford_terms(m)?;
                Ok(Some((0..m).map(|k| -plus(b, k)).product()))
            }
            (_, Some(Ordering::Greater), _) => Ok(Some(gamma(&rest)? * &reciprocal_gamma(&c)?)),
            (_, Some(_), _) => Err(infinite(KummerU)),
            _ => Ok(None),
        };
    }
    match [a, &c].into_iter().filter_map(negated_natural).min() {
        last if is_negative(x) && (last.is_none() || whole(a).is_none()) => Err(not_real(KummerU)),
        Some(last) => {
            let sum = finite_sum(&[a.clone(), c], &[], &-power(x, -1, 1)?, last)?;
            Ok(Some(x.raised(&-a.clone())? * &sum))
        }
        None => Ok(None),
    }
}
