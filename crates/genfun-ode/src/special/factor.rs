//! Products of powers and an exponential, kept apart so that their exponents can be added.

use super::numbers::{half, int, looks_negative};
use genfun_algebra::{Additive, Combination};
use genfun_expr::Result;
use genfun_series::{Elementary, Rat};
use genfun_symbolic::{Symbol, Symbolic};
use std::ops::Mul;

/// A function whose exponents may be complex.
#[derive(Clone, Debug, Default)]
pub(super) struct Factor {
    /// Bases that are positive near the home, with their exponents.
    powers: Combination<Symbolic, Symbolic>,
    /// The argument of the exponential.
    exponent: Symbolic,
}

/// The multiple of a real function that is positive near the home, if one is found.
fn positive_multiple(f: Symbolic) -> Symbolic {
    match f.sign() {
        Some(sign) => f.scale(&(sign as i32).into()),
        None => f.at_home().and_then(|start| f.over(&start)).unwrap_or(f),
    }
}

impl Factor {
    pub fn exp(exponent: Symbolic) -> Factor {
        Factor { exponent, ..Factor::default() }
    }

    /// A power of the absolute value of a real function.
    fn power_of_size(f: &Symbolic, exponent: &Symbolic, x: &Symbol) -> Result<Factor> {
        let factored = f.factored();
        let kernels = factored.monomial.into_iter();
        let kernels =
            kernels.map(|(own, count)| (Symbolic::monomial(vec![(own, Rat::one())]), count));
        let pieces =
            kernels.chain(factored.sums.into_iter().map(|(sum, count)| (sum, count.into())));
        let (mut unit, mut product) = (f.clone(), Factor::default());
        for (piece, count) in pieces.filter(|piece| piece.0.has(x)) {
            let base = positive_multiple(piece);
            unit = unit * base.pow(&-&count)?;
            product.powers.add_term(base, exponent.scale(&count));
        }
        let is_negative = unit.sign().is_some() && looks_negative(&unit);
        product.powers.add_term(if is_negative { -unit } else { unit }, exponent.clone());
        Ok(product)
    }

    /// The principal power of a function whose real part is positive. Of any other function it is
    /// a constant multiple of that.
    pub fn power(f: &Symbolic, exponent: &Symbolic, x: &Symbol) -> Result<Factor> {
        let (re, im) = f.real_and_imaginary()?;
        if re.is_zero() || im.is_zero() {
            return Factor::power_of_size(&(re + im), exponent, x);
        }
        let size = Factor::power_of_size(&(&re * &re + &im * &im), &half(exponent.clone()), x)?;
        let angle = im.over(&re)?.elementary(Elementary::Arctan)?;
        Ok(&size * &Factor::exp(angle * exponent * Symbolic::imaginary()))
    }

    /// Its power with a whole exponent.
    pub fn pow(&self, count: i64) -> Factor {
        Factor { powers: self.powers.scaled(&count.into()), exponent: &self.exponent * int(count) }
    }

    /// A constant multiple that has no constant power and, if it can be, is real at the home.
    pub fn normalised(mut self, x: &Symbol) -> Factor {
        self.powers.retain(|base, _| base.has(x));
        self.turned(&-self.angle_at_home())
    }

    /// Its product with `exp(I angle)`.
    pub fn turned(&self, angle: &Symbolic) -> Factor {
        self * &Factor::exp(angle * Symbolic::imaginary())
    }

    /// Its angle at the home, or 0 if it has none there.
    pub fn angle_at_home(&self) -> Symbolic {
        self.angle().and_then(|angle| angle.at_home()).unwrap_or_default()
    }

    /// The imaginary part of its logarithm.
    fn angle(&self) -> Result<Symbolic> {
        let mut angle = self.exponent.real_and_imaginary()?.1;
        for (base, exponent) in self.powers.iter().filter(|power| !power.1.is_real()) {
            angle += exponent.real_and_imaginary()?.1 * base.log()?;
        }
        Ok(angle)
    }

    pub fn value(&self) -> Result<Symbolic> {
        let mut size = self.exponent.real_and_imaginary()?.0.exp()?;
        for (base, exponent) in self.powers.iter().filter(|power| !power.0.is_number(1)) {
            size = size * base.power(&exponent.real_and_imaginary()?.0)?;
        }
        Ok(size * (self.angle()? * Symbolic::imaginary()).exp()?)
    }
}

impl Mul for &Factor {
    type Output = Factor;
    fn mul(self, other: &Factor) -> Factor {
        Factor {
            powers: self.powers.plus(&other.powers),
            exponent: self.exponent.plus(&other.exponent),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::near;

    #[test]
    fn a_power_has_the_logarithmic_derivative_of_its_base() {
        for (base, exponent) in
            [("x^2/(3 - x)", "1/3 + I"), ("(1 + I*x)/2", "a - I"), ("x - a", "b")]
        {
            let ((x, f), exponent) = (near("1", base), near("1", exponent).1);
            let power = Factor::power(&f, &exponent, &x).unwrap().value().unwrap();
            let gap =
                power.derivative(&x).unwrap() * &f - exponent * power * f.derivative(&x).unwrap();
            assert!(gap.zero_test().is_yes(), "{base}");
        }
    }

    #[test]
    fn conjugate_powers_have_a_real_product() {
        let (x, f) = near("0", "(1 + I*x)/2");
        let power = |f: &Symbolic| Factor::power(f, &int(3), &x).unwrap();
        let product = &power(&f) * &power(&(int(1) - &f));
        assert_eq!(product.value().unwrap(), near("0", "(1 + x^2)^3/64").1);
    }
}
