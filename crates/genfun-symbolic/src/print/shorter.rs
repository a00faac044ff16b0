//! Rewritings that only make an expression shorter to read.

use super::is_main;
use crate::expanded::Expanded;
use crate::{Kernel, Kind, Monomial, Symbolic};
use genfun_series::{Elementary, Rat};
use itertools::Itertools;

/// The expression in the tangent of an angle, if only the ratio of its sine and cosine counts. No
/// other part of the crate knows the kernel of a tangent.
fn in_tangent(x: &Symbolic, angle: &Symbolic) -> Option<Symbolic> {
    let [cos, sin, tan] = [Elementary::Cos, Elementary::Sin, Elementary::Tan]
        .map(|function| Kernel::new(Kind::Elementary(function, angle.clone())));
    let degree = |sum: &Expanded| {
        let of_term = |(monomial, _): (Monomial, Rat)| {
            let waves = monomial.into_iter().filter(|power| power.0 == cos || power.0 == sin);
            waves.map(|power| power.1).sum::<Rat>()
        };
        sum.terms().map(of_term).all_equal_value().ok()
    };
    let below = x.divisors().iter().map(|(sum, &count)| Some(degree(sum)? * Rat::from(count)));
    if degree(x.num())? != below.sum::<Option<Rat>>()? {
        return None;
    }
    let rewritten = |sum: &Expanded| {
        Symbolic::rebuild_sum(sum, &|own| *own == cos || *own == sin, &mut |own, exponent| {
            let power = (*own == sin).then(|| (tan.clone(), exponent.clone()));
            Ok(Symbolic::monomial(power.into_iter().collect()))
        })
    };
    let divisor = |(sum, &count)| Some(rewritten(sum).ok()?.flipped().natural_power(count));
    Some(
        rewritten(x.num()).ok()?
            * x.divisors().iter().map(divisor).product::<Option<Symbolic>>()?,
    )
}

pub(super) fn is_exp(kernel: &Kernel) -> bool {
    is_main(kernel) && matches!(kernel.kind(), Kind::Elementary(Elementary::Exp, _))
}

/// The x of a constant `exp(x)`, if that is written in radicals.
pub(super) fn constant_exponent(kernel: &Kernel) -> Option<Symbolic> {
    let Kind::Number(atom) = kernel.kind() else { return None };
    let x = Symbolic::constant(&atom.log().ok()?).ok()?;
    x.kernels()
        .iter()
        .all(|own| matches!(own.kind(), Kind::Radicand(base) if base.as_rational().is_some()))
        .then_some(x)
}

/// The same with `sqrt(1 - x^2)` for `sqrt(1 - x) sqrt(1 + x)`: equal roots of positive sums are
/// joined where their product is at most as long as either.
pub(super) fn with_roots_joined(monomial: &Monomial) -> Monomial {
    let base = |kernel: &Kernel| match kernel.kind() {
        Kind::Radicand(base) if is_main(kernel) => Some(base.clone()),
        _ => None,
    };
    let mut joined = Monomial::new();
    for (kernel, times) in monomial {
        let product = |(other, own): &(Kernel, Rat)| {
            let (a, b) = base(kernel).zip(base(other)).filter(|_| own == times)?;
            let is_positive = [&a, &b].iter().all(|x| x.sign().is_some_and(|sign| sign.is_gt()));
            Some(&a * &b)
                .filter(|ab| is_positive && ab.term_count() <= a.term_count().min(b.term_count()))
        };
        match joined.iter().enumerate().find_map(|(place, own)| Some((place, product(own)?))) {
            Some((place, both)) => joined[place].0 = Kernel::new(Kind::Radicand(both)),
            None => joined.push((kernel.clone(), times.clone())),
        }
    }
    joined
}

pub(super) fn with_tangents(x: &Symbolic) -> Symbolic {
    x.angles().iter().fold(x.clone(), |x, angle| in_tangent(&x, angle).unwrap_or(x))
}

/// The terms of a quotient in the functions that are only above the line, if they are shorter.
pub(super) fn apart(x: &Symbolic) -> Option<Vec<Symbolic>> {
    let below = x.denominators().flat_map(|(sum, _)| sum.kernels()).collect_vec();
    let groups = x.collect(|kernel| is_main(kernel) && !below.contains(kernel));
    let parts = groups.into_iter().map(|(own, c)| c * Symbolic::monomial(own)).collect_vec();
    (parts.len() > 1 && parts.iter().map(Symbolic::length).sum::<usize>() < x.length())
        .then_some(parts)
}
