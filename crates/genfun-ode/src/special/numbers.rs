//! Small tools for parameters.

use genfun_expr::{Result, Special};
use genfun_series::Rat;
use genfun_symbolic::{Kernel, Kind, Symbolic};
use itertools::Itertools;
use std::cmp::Ordering;

pub(super) fn int(value: i64) -> Symbolic {
    value.into()
}

pub(super) fn half(x: Symbolic) -> Symbolic {
    x.scale(&Rat::new(1, 2))
}

pub(super) fn is_integer(x: &Symbolic) -> bool {
    x.as_rational().is_some_and(|x| x.is_integer())
}

/// Whether Gamma has a pole here.
pub(super) fn is_pole(x: &Symbolic) -> bool {
    x.as_rational().is_some_and(|x| x.is_integer() && !x.is_positive())
}

/// Whether it is negative near the home or, if its sign depends on a parameter, written so.
pub(super) fn looks_negative(x: &Symbolic) -> bool {
    let as_written = || x.terms().first().is_some_and(|term| term.0.is_negative());
    x.sign().map_or_else(as_written, Ordering::is_lt)
}

/// The one of x and -x that does not look negative.
pub(super) fn upright(x: Symbolic) -> Symbolic {
    if looks_negative(&x) { -x } else { x }
}

/// The square root of `a + b` that needs no new root, where b is a multiple of a root.
fn denested(x: &Symbolic) -> Option<Symbolic> {
    let is_root = |kernel: &Kernel| matches!(kernel.kind(), Kind::Radicand(_));
    let plain_root = |x: Symbolic| {
        let is_old = |root: &Symbolic| root.kernels().iter().all(|own| !is_root(own));
        x.either_square_root().ok().filter(is_old).filter(Symbolic::is_real)
    };
    let (plain, _) = x.collect(is_root).into_iter().sorted().collect_tuple()?;
    let a = plain.0.is_empty().then_some(plain.1)?;
    let b = x - &a;
    let norm = plain_root(&a * &a - &b * &b)?;
    let along = [&a + &norm, a - norm].into_iter().find_map(|twice| plain_root(half(twice)))?;
    Some(half(b).over(&along).ok()? + along)
}

/// A square root of a number that may be complex. A real root is upright.
pub(super) fn square_root(x: &Symbolic) -> Result<Symbolic> {
    let (re, im) = x.real_and_imaginary()?;
    if im.is_zero() {
        return Ok(upright(denested(&re).map_or_else(|| re.either_square_root(), Ok)?));
    }
    let modulus = upright((&re * &re + &im * &im).either_square_root()?);
    let along = half(modulus + re).either_square_root()?;
    Ok(half(im).over(&along)? * Symbolic::imaginary() + along)
}

pub(super) fn hypergeom(upper: &[Symbolic], lower: &[Symbolic], t: &Symbolic) -> Result<Symbolic> {
    let arguments = [upper, lower, std::slice::from_ref(t)].concat();
    Symbolic::special(Special::Hypergeometric(upper.len()), &arguments)
}

#[cfg(test)]
mod tests {
    use super::*;
    use genfun_calculus::testing::{assert_equal, read};

    #[test]
    fn a_root_squares_to_its_number() {
        for text in ["9/4", "-3", "3 - 4I", "1 + I", "(1 - a)^2", "-a^2"] {
            let root = square_root(&read(text)).unwrap();
            assert_equal(&(&root * &root), text);
        }
        assert_equal(&square_root(&read("-5 + 12I")).unwrap(), "2 + 3I");
        let root = square_root(&read("(b + sqrt(a))^2")).unwrap();
        assert!(root == read("b + sqrt(a)") || root == read("-b - sqrt(a)"));
    }
}
