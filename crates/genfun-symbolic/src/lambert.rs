//! The equation `W exp(W) = x` of Lambert's function, as a rule for the zero test.

use crate::{Kernel, Kind, Symbolic};
use genfun_expr::{Result, Special};
use genfun_series::{Elementary, Rat};

fn power(kernel: &Kernel, exponent: Rat) -> Symbolic {
    Symbolic::monomial(vec![(kernel.clone(), exponent)])
}

/// The x of a kernel `W(x)`, on either branch.
fn point(kernel: &Kernel) -> Option<&Symbolic> {
    match kernel.kind() {
        Kind::Elementary(Elementary::Lambert, x) => Some(x),
        Kind::Special(Special::LowerLambert, arguments) => arguments.first(),
        _ => None,
    }
}

pub(crate) fn has_lambert(kernel: &Kernel) -> bool {
    let inner = || kernel.kind().arguments().into_iter().flat_map(Symbolic::kernels);
    point(kernel).is_some() || inner().any(|own| has_lambert(&own))
}

/// A product with `x exp(-W)` for each `W(x)`, from which a logarithm or a root takes W out. A sum
/// stays as it is.
fn in_exponentials(product: &Symbolic) -> Result<Symbolic> {
    if product.as_term().is_none() {
        return Ok(product.clone());
    }
    product.rebuild(&|w| point(w).is_some(), &mut |w, exponent| {
        (point(w).expect("it was chosen") * (-power(w, Rat::one())).exp()?).pow(exponent)
    })
}

/// A power of a kernel, in which `x/W` stands for each whole power of `exp(W(x))`.
fn rewritten(kernel: &Kernel, exponent: &Rat) -> Result<Symbolic> {
    let inner = |x: &Symbolic| x.by_lambert_equation();
    match kernel.kind() {
        Kind::Elementary(Elementary::Exp, w)
            if let [own] = &w.kernels()[..]
                && let Some(x) = point(own).filter(|_| power(own, Rat::one()) == *w) =>
        {
            let whole = Rat::from(exponent.floor());
            Ok(inner(&x.over(w)?)?.pow(&whole)? * power(kernel, exponent - whole))
        }
        Kind::Elementary(Elementary::Log, x) => in_exponentials(&inner(x)?)?.log()?.pow(exponent),
        Kind::Power(base, x) => {
            (in_exponentials(&inner(base)?)?.log()? * inner(x)?.scale(exponent)).exp()
        }
        Kind::Radicand(base) => in_exponentials(&inner(base)?)?.pow(exponent),
        _ if point(kernel).is_none() => kernel.with_arguments(exponent, &inner),
        _ if !exponent.is_integer() => in_exponentials(&power(kernel, exponent.clone())),
        _ => Ok(power(kernel, exponent.clone())),
    }
}

impl Symbolic {
    /// The same expression with the exponentials and logarithms of Lambert's function worked out,
    /// inside other functions too. One round may bring new ones to light.
    pub(crate) fn by_lambert_equation(&self) -> Result<Symbolic> {
        self.rebuild(&has_lambert, &mut rewritten)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Symbol;

    #[test]
    fn the_equation_is_seen_in_exponentials_and_logarithms() {
        let z = Symbolic::symbol(&Symbol::Variable);
        let w = |x: &Symbolic| x.elementary(Elementary::Lambert).unwrap();
        let tree = -w(&-&z);
        assert!((&tree - &z * tree.exp().unwrap()).zero_test().is_yes());
        assert!(!(&tree + &z * tree.exp().unwrap()).zero_test().is_yes());
        let y = z.over(&w(&z)).unwrap();
        assert!((&y * y.log().unwrap() - &z).zero_test().is_yes());
        let y = &z * w(&(&z * &z).scale(&(-2).into())).scale(&Rat::new(-1, 2)).exp().unwrap();
        assert!((&y - &z * (&y * &y).exp().unwrap()).zero_test().is_yes());
    }
}
