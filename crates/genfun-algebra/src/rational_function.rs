//! Rational functions over any field. Over the rationals, `RatFun` is their fast twin.

use crate::{Additive, Field, Polynomial, Result, Ring};
use genfun_series::{Rat, SeriesError, Truth};

/// A quotient of polynomials, whose denominator is monic. It is in lowest terms unless a step of
/// the gcd could not be decided. As it is a field, it nests: one level for each parameter.
///
/// ```
/// use genfun_algebra::{Additive, Field, Polynomial, RationalFunction, Ring};
/// use genfun_series::RatFun;
///
/// // (y^2 - z^2)/(y - z) = y + z
/// let [y, z] = [vec![RatFun::zero(), RatFun::one()], vec![RatFun::x()]].map(|coeffs| {
///     RationalFunction::new(Polynomial::new(coeffs), Polynomial::constant(RatFun::one())).unwrap()
/// });
/// let quotient = y.times(&y).minus(&z.times(&z)).times(&y.minus(&z).inverse().unwrap());
/// assert_eq!(quotient, y.plus(&z));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RationalFunction<F> {
    num: Polynomial<F>,
    den: Polynomial<F>,
}

impl<F: Field> RationalFunction<F> {
    /// The quotient by a polynomial whose degree is certain.
    pub fn new(num: Polynomial<F>, den: Polynomial<F>) -> Result<Self> {
        let den = den.trimmed()?;
        let unit = den.coeffs().last().ok_or(SeriesError::DivisionByZero)?.inverse()?;
        Ok(RationalFunction::cancelled(num.scale(&unit), den.scale(&unit)))
    }

    /// A factor that is left in both parts changes no value, so this cannot fail.
    fn cancelled(num: Polynomial<F>, den: Polynomial<F>) -> Self {
        let lowest_terms = || -> Result<_> {
            let common = num.gcd(&den)?;
            Ok((num.div_rem(&common)?.0, den.div_rem(&common)?.0))
        };
        let (num, den) = lowest_terms().unwrap_or((num, den));
        RationalFunction { num, den }
    }

    /// The numerator.
    pub fn num(&self) -> &Polynomial<F> {
        &self.num
    }

    /// The denominator.
    pub fn den(&self) -> &Polynomial<F> {
        &self.den
    }
}

impl<F: Field> Additive for RationalFunction<F> {
    fn plus(&self, other: &Self) -> Self {
        let num = &(&self.num * &other.den) + &(&other.num * &self.den);
        RationalFunction::cancelled(num, &self.den * &other.den)
    }

    fn negated(&self) -> Self {
        RationalFunction { num: -&self.num, den: self.den.clone() }
    }

    fn is_written_zero(&self) -> bool {
        self.num.is_written_zero()
    }
}

impl<F: Field> Ring for RationalFunction<F> {
    fn number(&self, value: &Rat) -> Self {
        let constant = |value| Polynomial::constant(self.den.coeffs()[0].number(value));
        RationalFunction { num: constant(value), den: constant(&Rat::one()) }
    }

    fn times(&self, other: &Self) -> Self {
        RationalFunction::cancelled(&self.num * &other.num, &self.den * &other.den)
    }
}

impl<F: Field> Field for RationalFunction<F> {
    fn vanishes(&self) -> Truth {
        Truth::all(self.num.coeffs().iter().map(F::vanishes))
    }

    fn inverse(&self) -> Result<Self> {
        RationalFunction::new(self.den.clone(), self.num.clone())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Blurred, generic, poly, seeded};
    use genfun_series::RatFun;

    fn twin(f: &RatFun) -> RationalFunction<Rat> {
        RationalFunction::new(generic(f.num()), generic(f.den())).unwrap()
    }

    #[test]
    fn arithmetic_agrees_with_the_rational_kernel() {
        for mut random in seeded(40) {
            let [a, b, c, shared] = [3; 4].map(|degree| poly(&mut random, degree));
            let (f, g) = (RatFun::new(a, &b * &shared), RatFun::new(b, c * shared));
            assert_eq!(twin(&f).minus(&twin(&g)), twin(&(&f - &g)));
            assert_eq!(twin(&f).times(&twin(&g).inverse().unwrap()), twin(&(&f / &g)));
            assert_eq!(twin(&f).scaled(&Rat::zero()), twin(&RatFun::zero()));
        }
    }

    #[test]
    fn an_uncertain_numerator_is_kept_and_is_no_divisor() {
        let den = Polynomial::new(vec![Blurred(Some(Rat::one())); 2]);
        let f = RationalFunction::new(Polynomial::constant(Blurred(None)), den.clone()).unwrap();
        assert_eq!((f.den(), f.vanishes()), (&den, Truth::Unknown));
        assert_eq!(f.inverse(), Err(SeriesError::Undecided));
    }
}
