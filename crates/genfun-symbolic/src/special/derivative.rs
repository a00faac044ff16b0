//! Derivatives of the special functions.
//!
//! The functions whose orders differ by whole numbers are grouped, with as many in a group as their
//! differential equation has as its order. A derivative stays in its group, so that all derivatives
//! of a function span a space of that dimension.

use super::{as_integer, at, half, plus, shifted};
use crate::{Symbol, Symbolic};
use genfun_analytic::bessel_recurrence;
use genfun_expr::Special::{self, *};
use genfun_expr::{Error, Result};
use genfun_series::{Int, Rat};
use itertools::Itertools;

/// The place of an order in its group of this size.
fn place(order: &Symbolic, size: usize) -> i64 {
    let whole = Rat::from(order.whole_part());
    let groups = Rat::from((&whole / Rat::from(size)).floor());
    (whole - groups * Rat::from(size)).to_i64().expect("a remainder is small")
}

/// 10.6.2 and 10.29.2.
fn bessel(kind: Special, order: &Symbolic, x: &Symbolic) -> Result<Symbolic> {
    let at = |shift: i64| at(kind, &[plus(order, shift)], x);
    let (own, (s, t)) = (order.over(x)? * at(0)?, bessel_recurrence(kind));
    match place(order, 2) {
        0 => Ok(own - at(1)?.scale(&s.into())),
        _ => Ok(-own - at(-1)?.scale(&(s * t).into())),
    }
}

/// 14.10.4 and 14.10.5. The groups go by the sum of degree and order, so that none has a pole of Q.
fn legendre(kind: Special, degree: &Symbolic, order: &Symbolic, x: &Symbolic) -> Result<Symbolic> {
    let at = |shift: i64| at(kind, &[plus(degree, shift), order.clone()], x);
    let (next, sum) = (plus(degree, 1), degree + order);
    let above = match place(&sum, 2) {
        0 => (order - &next) * at(1)? + next * x * at(0)?,
        _ => sum * at(-1)? - degree * x * at(0)?,
    };
    above.over(&plus(&-(x * x), 1))
}

/// 13.3.22, and Kummer's equation.
fn kummer(orders: &[Symbolic], x: &Symbolic) -> Result<Symbolic> {
    let at = |shift: i64| at(KummerU, &shifted(orders, &shift.into()), x);
    match place(&orders[0], 2) {
        0 => Ok(-&orders[0] * at(1)?),
        _ => (plus(&(x - &orders[1]), 1) * at(0)? - at(-1)?).over(x),
    }
}

/// The coefficients of `x^i D^i` in the product of the operators `x D + c`.
fn euler_operator(shifts: &[Symbolic]) -> Vec<Symbolic> {
    shifts.iter().fold(vec![1.into()], |old: Vec<Symbolic>, c| {
        let kept = old.iter().zip(0..).map(|(weight, i)| weight * plus(c, i)).chain([0.into()]);
        let raised = std::iter::once(0.into()).chain(old.iter().cloned());
        kept.zip(raised).map(|(kept, raised): (Symbolic, Symbolic)| kept + raised).collect()
    })
}

/// 16.3.1, and at the end of a group the differential equation 16.8.3 of its first member.
fn hypergeometric(upper: usize, orders: &[Symbolic], x: &Symbolic) -> Result<Symbolic> {
    // With a above and a + 1 below, x^a times the function is the integral of a simpler one.
    let mut places = (0..upper).cartesian_product(upper..orders.len());
    if let Some((i, j)) = places.find(|&(i, j)| plus(&orders[i], 1) == orders[j]) {
        let fewer = [&orders[..i], &orders[i + 1..j], &orders[j + 1..]].concat();
        let gap = at(Hypergeometric(upper - 1), &fewer, x)? - at(Hypergeometric(upper), orders, x)?;
        return (gap * &orders[i]).over(x);
    }
    let size = upper.max(orders.len() - upper + 1);
    let at = |shift: i64| at(Hypergeometric(upper), &shifted(orders, &shift.into()), x);
    let ratio = |shift: i64| {
        let product = |row: &[Symbolic]| row.iter().map(|p| plus(p, shift)).product::<Symbolic>();
        product(&orders[..upper]).over(&product(&orders[upper..]))
    };
    // In no group does a whole parameter come down to 0.
    let least_whole = orders.iter().filter_map(as_integer).min().map(|least| least - 1);
    let floors = orders.iter().map(Symbolic::whole_part);
    let anchor: Int = least_whole.map(Int::from).or(floors.max()).unwrap_or_default();
    let own = place(&anchor.into(), size);
    if own + 1 < size as i64 {
        return Ok(ratio(0)? * at(1)?);
    }
    let right = euler_operator(&shifted(&orders[..upper], &(-own).into()));
    let left =
        euler_operator(&[shifted(&orders[upper..], &(-own - 1).into()), vec![0.into()]].concat());
    let coefficient = |i: usize| {
        let [left, right] = [&left, &right].map(|row| row.get(i).cloned().unwrap_or_default());
        (left - right * x) * x.natural_power(i as u64)
    };
    // The derivative i of the first member is `weight` times the member i.
    let (mut sum, mut weight) = (Symbolic::default(), Symbolic::from(1));
    for i in (0..=own).rev() {
        if i < own {
            weight = weight.over(&ratio(i - own)?)?;
        }
        sum -= coefficient(i as usize) * &weight * at(i - own)?;
    }
    sum.over(&coefficient(size))
}

/// The derivative of a function in its point.
fn slope(function: Special, orders: &[Symbolic], x: &Symbolic) -> Result<Symbolic> {
    let of = |function: Special| at(function, orders, x);
    match function {
        Abs => of(Abs)?.over(x),
        Arcosh => plus(&(x * x), -1).power(&-half()),
        LowerLambert => of(function).and_then(|w| w.over(&(x * plus(&w, 1)))),
        Gamma => Ok(of(Gamma)? * of(Polygamma(0))?),
        Polygamma(order) => of(Polygamma(order + 1)),
        UpperGamma => Ok(-x.power(&plus(&orders[0], -1))? * (-x).exp()?),
        Zeta => Err(Error::unsupported("the derivative of zeta has no name")),
        Erf => Ok((-(x * x)).exp()?.scale(&2.into()) * Symbolic::pi()?.power(&-half())?),
        Erfi => Ok((x * x).exp()?.scale(&2.into()) * Symbolic::pi()?.power(&-half())?),
        Ei => x.exp()?.over(x),
        Si => x.cos_sin()?.1.over(x),
        Ci => x.cos_sin()?.0.over(x),
        AiryAi => of(AiryAiPrime),
        AiryBi => of(AiryBiPrime),
        AiryAiPrime => Ok(x * of(AiryAi)?),
        AiryBiPrime => Ok(x * of(AiryBi)?),
        BesselJ | BesselY | BesselI | BesselK => bessel(function, &orders[0], x),
        Hypergeometric(upper) => hypergeometric(upper, orders, x),
        KummerU => kummer(orders, x),
        LegendreP | LegendreQ => legendre(function, &orders[0], &orders[1], x),
        EllipticK => (of(EllipticE)?.over(&plus(&-x, 1))? - of(EllipticK)?).over(&(x + x)),
        EllipticE => (of(EllipticE)? - of(EllipticK)?).over(&(x + x)),
    }
}

/// The derivative of a special function in a letter.
pub(crate) fn derivative(
    function: Special,
    arguments: &[Symbolic],
    symbol: &Symbol,
) -> Result<Symbolic> {
    let (x, orders) = arguments.split_last().expect("a function has a point");
    if orders.iter().any(|order| order.has(symbol)) {
        let name = function.name();
        return Err(Error::unsupported(format!(
            "the derivative of {name} in an order has no name"
        )));
    }
    Ok(slope(function, orders, x)? * x.derivative(symbol)?)
}
