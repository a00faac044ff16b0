//! Splits an exponent or an angle into summands that do not depend on how it was put together.

use crate::{Kernel, Monomial, Symbolic};
use genfun_series::{Poly, Rat};
use itertools::Itertools;

/// The highest degree of a polynomial that is taken into partial fractions.
const MAX_DEGREE: i64 = 64;

/// The polynomial in a kernel that an expression is, if its coefficients are rational.
fn as_poly(f: &Symbolic, kernel: &Kernel) -> Option<Poly> {
    let term = |(exponent, c): (Rat, Symbolic)| {
        let degree = exponent.to_i64().filter(|degree| (0..=MAX_DEGREE).contains(degree))?;
        Some(Poly::constant(c.as_rational()?).shift_up(degree as usize))
    };
    let mut terms = f.powers_of(kernel).ok()?.into_iter().map(term);
    terms.fold_options(Poly::zero(), |sum, term| sum + term)
}

/// The partial fractions of a Laurent polynomial in a kernel over powers of coprime polynomials.
fn fractions(top: &Symbolic, below: &[(Poly, u64)], kernel: &Kernel) -> Option<Vec<Symbolic>> {
    let power = |exponent: Rat| Symbolic::monomial(vec![(kernel.clone(), exponent)]);
    let value = |p: &Poly| p.terms().map(|(k, c)| power(k.into()).scale(&c)).sum::<Symbolic>();
    let pole = top.num().ranges().map(|range| -range.1).fold(Rat::zero(), Rat::max);
    let top = as_poly(&(top * power(pole.clone())), kernel)?;
    let below = [below, &[(Poly::x(), pole.to_i64()? as u64)]].concat();
    let product = below.iter().fold(Poly::one(), |all, (factor, count)| all * factor.pow(*count));
    let mut parts = vec![value(&top.div_rem(&product).0)];
    for (factor, count) in below.iter().filter(|own| own.1 > 0) {
        let modulus = factor.pow(*count);
        let inverse = product.div_exact(&modulus).inverse_mod(&modulus)?;
        let (mut rest, flipped) = ((&top * &inverse).div_rem(&modulus).1, value(factor).flipped());
        for k in (1..=*count).rev() {
            let (quotient, digit) = rest.div_rem(factor);
            parts.push(value(&digit) * flipped.natural_power(k));
            rest = quotient;
        }
    }
    Some(parts)
}

impl Symbolic {
    /// The partial fractions in a kernel, if the divisors that have it have no other.
    fn fractions_in(&self, kernel: &Kernel) -> Option<Vec<Symbolic>> {
        let (own, others): (Vec<_>, Vec<_>) =
            self.denominators().partition(|(sum, _)| sum.num().kernels().contains(kernel));
        let divisor = |(sum, count): &(Symbolic, u64)| {
            Some((as_poly(sum, kernel)?, *count)).filter(|_| *count as i64 <= MAX_DEGREE)
        };
        let below: Vec<_> = own.iter().map(divisor).collect::<Option<_>>()?;
        let outside: Symbolic =
            others.iter().map(|(sum, count)| sum.flipped().natural_power(*count)).product();
        let group = |(monomial, top): (Monomial, Symbolic)| {
            let factor = Symbolic::monomial(monomial) * &outside;
            Some(fractions(&top, &below, kernel)?.into_iter().map(move |part| part * &factor))
        };
        let groups = self.numerator().collect(|other| other != kernel).into_iter().map(group);
        Some(groups.collect::<Option<Vec<_>>>()?.into_iter().flatten().collect())
    }

    /// The terms of its partial fractions, each as a rational number and the rest.
    pub(crate) fn summands(&self) -> Vec<(Rat, Symbolic)> {
        let below = self.divisors().keys().flat_map(|sum| sum.kernels()).sorted().dedup();
        let below = below.filter(|kernel| !kernel.symbols().is_empty());
        let parts = below.fold(vec![self.clone()], |parts, kernel| {
            let split = |part: Symbolic| part.fractions_in(kernel).unwrap_or_else(|| vec![part]);
            parts.into_iter().flat_map(split).collect()
        });
        parts.iter().flat_map(Symbolic::terms).collect()
    }

    /// The summand that is a rational number. A power with the rest as its exponent hides no
    /// rational power.
    pub(crate) fn rational_summand(&self) -> Rat {
        self.summands().into_iter().filter(|own| own.1.is_number(1)).map(|own| own.0).sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exponentials_and_powers_multiply_whatever_their_denominators() {
        let (x, b, one) = (Symbolic::parameter("x"), Symbolic::parameter("b"), Symbolic::from(1));
        let over = |above: Symbolic, below: Symbolic| above.over(&below).unwrap();
        let exponents = [
            over(x.clone(), &one + &x),
            over(&x * &x + &one, &x - &one),
            over(&b * &x + &one, (&x * &x + &one) * &x * (&x + &one) * (&x + &one)),
            over(&b * &x, (&b + &one) * (&x + &one)),
        ];
        for [f, g] in exponents.iter().array_combinations() {
            assert_eq!((f + g).exp().unwrap(), f.exp().unwrap() * g.exp().unwrap());
            let power = |exponent: &Symbolic| Symbolic::from(2).power(exponent).unwrap();
            assert_eq!(power(&(f + g)), power(f) * power(g));
        }
    }
}
