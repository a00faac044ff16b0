//! Special functions with a parameter or a point that is not real.
//!
//! They have their principal values. Their kernels are opaque: they have derivatives, but no sign
//! and no real part, and no other function takes them in.

use super::{not_real, plus};
use crate::{Kind, Symbolic};
use genfun_analytic::closed_form;
use genfun_expr::Special::{self, *};
use genfun_expr::{Error, Result};
use itertools::Itertools;
use std::cmp::Ordering;

/// Whether each parameter of a row has its conjugate there, so that the row acts as a real one.
fn has_conjugates(row: &[Symbolic]) -> bool {
    let conjugate =
        |x: &Symbolic| x.real_and_imaginary().ok().map(|(re, im)| re - im * Symbolic::imaginary());
    row.iter().map(conjugate).sorted().eq(row.iter().cloned().map(Some).sorted())
}

/// Whether the kernel of a function counts as real. One without letters does not, since whatever
/// is real and has no letter is a `Constant`.
pub(crate) fn is_real(function: Special, arguments: &[Symbolic]) -> bool {
    match (function, arguments) {
        _ if arguments.iter().all(Symbolic::is_real) => true,
        _ if arguments.iter().all(Symbolic::is_constant) => false,
        (Hypergeometric(upper), [orders @ .., x]) => {
            x.is_real() && has_conjugates(&orders[..upper]) && has_conjugates(&orders[upper..])
        }
        _ => false,
    }
}

fn is_off_the_axis(x: &Symbolic) -> bool {
    x.real_and_imaginary().is_ok_and(|(_, im)| im.zero_test().is_no())
}

/// Whether a function is certainly finite here, and away from its branch cut.
fn has_value(function: Special, orders: &[Symbolic], x: &Symbolic) -> Result<bool> {
    let is_positive = |x: Symbolic| -> Result<bool> {
        let sign = x.real_and_imaginary()?.0.sign();
        Ok(!x.is_constant() || sign == Some(Ordering::Greater) || is_off_the_axis(&x))
    };
    let is_no_pole = |b: &Symbolic| -> Result<bool> {
        if !b.is_constant() || is_off_the_axis(b) {
            return Ok(true);
        }
        let value = b.real_and_imaginary()?.0.to_constant()?.settled()?.as_rational();
        Ok(value.is_none_or(|b| b.is_positive() || !b.is_integer()))
    };
    match function {
        Gamma => Ok(is_off_the_axis(x)),
        KummerU | BesselJ | BesselY | BesselI | BesselK => is_positive(x.clone()),
        Hypergeometric(upper)
            if !orders[upper..].iter().map(is_no_pole).all(|own| matches!(own, Ok(true))) =>
        {
            Ok(false)
        }
        Hypergeometric(upper) => match (2 * upper).cmp(&(orders.len() + 1)) {
            Ordering::Less => Ok(true),
            Ordering::Equal => is_positive(plus(&-x, 1)),
            Ordering::Greater => Ok(!x.is_constant()),
        },
        _ => Err(not_real(function)),
    }
}

/// A function of arguments that are not all real.
pub(super) fn special(function: Special, arguments: &[Symbolic]) -> Result<Symbolic> {
    arguments.iter().try_for_each(|x| x.real_and_imaginary().map(drop))?;
    if matches!(function, Hypergeometric(_) | KummerU)
        && let Some(value) = closed_form(function, arguments)?
    {
        return Ok(value);
    }
    let (x, orders) = arguments.split_last().expect("a function has a point");
    if !has_value(function, orders, x)? {
        let name = function.name();
        return Err(Error::unsupported(format!("this complex value of {name} is out of reach")));
    }
    Ok(Symbolic::kernel(Kind::Special(function, arguments.to_vec())))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Symbol;
    use genfun_series::{Rat, Truth};

    fn number(re: i32, im: i32) -> Symbolic {
        Symbolic::from(re) + Symbolic::imaginary().scale(&im.into())
    }

    fn kummer(a: Symbolic, b: Symbolic, x: Symbolic) -> Symbolic {
        Symbolic::special(Hypergeometric(1), &[a, b, x]).unwrap()
    }

    #[test]
    fn no_rule_for_real_numbers_takes_an_opaque_value() {
        for x in [Symbolic::symbol(&Symbol::Variable), 1.into()] {
            let f = kummer(number(1, 1), 2.into(), x);
            assert!(!f.is_real() && f.sign().is_none() && f.real_and_imaginary().is_err());
            assert!(f.exp().is_err() && f.log().is_err() && f.cos_sin().is_err());
            assert!((&f * &f).pow(&Rat::new(1, 2)).is_err());
            assert_eq!(f.zero_test(), Truth::No);
        }
    }

    #[test]
    fn related_values_are_not_told_apart() {
        // Kummer's transformation.
        let left = kummer(number(1, 1), 3.into(), number(0, 2));
        let right = number(0, 2).exp().unwrap() * kummer(number(2, -1), 3.into(), number(0, -2));
        assert_eq!((&left - &right).zero_test(), Truth::Unknown);
        assert_eq!((left + right).zero_test(), Truth::No);
    }

    #[test]
    fn conjugate_parameters_give_a_real_function_that_has_values_below_1() {
        let gauss = |x: Symbolic| {
            Symbolic::special(Hypergeometric(2), &[number(1, 1), number(1, -1), 3.into(), x])
        };
        assert!(gauss(Symbolic::symbol(&Symbol::Variable)).unwrap().is_real());
        assert_eq!(gauss((-2).into()).unwrap().zero_test(), Truth::No);
        assert!(gauss(2.into()).is_err());
    }
}
