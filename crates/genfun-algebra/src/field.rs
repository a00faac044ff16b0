//! What a coefficient must be able to do.

use crate::Result;
use genfun_series::{Fractions, Poly, Rat, RatFun, SeriesError, Truth};

/// Values that can be added and negated.
pub trait Additive: Clone {
    /// The sum.
    fn plus(&self, other: &Self) -> Self;

    /// The negative.
    fn negated(&self) -> Self;

    /// Whether this is 0 as it is written. `false` does not show that it differs from 0.
    fn is_written_zero(&self) -> bool;

    /// The difference.
    fn minus(&self, other: &Self) -> Self {
        self.plus(&other.negated())
    }
}

/// A commutative ring. Each element knows its ring: the modulus, say, or the precision.
pub trait Ring: Additive {
    /// A rational number in the ring of this element. Modulo a prime, it has a residue.
    fn number(&self, value: &Rat) -> Self;

    /// The product.
    fn times(&self, other: &Self) -> Self;

    /// The product with a rational number.
    fn scaled(&self, factor: &Rat) -> Self {
        self.times(&self.number(factor))
    }

    /// This plus the product of each pair, which some rings have a shorter way to.
    fn plus_products<'a>(&self, pairs: impl Iterator<Item = (&'a Self, &'a Self)>) -> Self
    where
        Self: 'a,
    {
        let products = pairs.filter(|(a, b)| !(a.is_written_zero() || b.is_written_zero()));
        products.fold(self.clone(), |sum, (a, b)| sum.plus(&a.times(b)))
    }
}

/// A field, whose zero test may be unable to tell.
pub trait Field: Ring {
    /// Whether this is 0.
    fn vanishes(&self) -> Truth;

    /// The reciprocal. It is `DivisionByZero` only for a certain 0, and else `Undecided`.
    fn inverse(&self) -> Result<Self>;

    /// Whether this is 0, for a step that cannot go on without knowing.
    fn decide_zero(&self) -> Result<bool> {
        match self.vanishes() {
            Truth::Unknown => Err(SeriesError::Undecided),
            answer => Ok(answer.is_yes()),
        }
    }

    /// Fails unless this is certainly not 0.
    fn check_divisor(&self) -> Result<()> {
        if self.decide_zero()? { Err(SeriesError::DivisionByZero) } else { Ok(()) }
    }
}

/// Implements [`Additive`] by `&a + &b`, `-&a`, and the method that tells a written 0.
#[macro_export]
macro_rules! additive_by_operators {
    ($type:ty, $is_written_zero:ident) => {
        impl $crate::Additive for $type {
            fn plus(&self, other: &Self) -> Self {
                self + other
            }

            fn negated(&self) -> Self {
                -self
            }

            fn is_written_zero(&self) -> bool {
                self.$is_written_zero()
            }
        }
    };
}

/// A type in normal form, with operators and a method that multiplies by a rational number.
macro_rules! exact_ring {
    ($type:ty, $number:expr, $scale:expr) => {
        additive_by_operators!($type, is_zero);

        impl Ring for $type {
            fn number(&self, value: &Rat) -> Self {
                $number(value.clone())
            }

            fn times(&self, other: &Self) -> Self {
                self * other
            }

            fn scaled(&self, factor: &Rat) -> Self {
                $scale(self, factor)
            }
        }
    };
}

macro_rules! exact_field {
    ($type:ty) => {
        impl Field for $type {
            fn vanishes(&self) -> Truth {
                self.is_zero().into()
            }

            fn inverse(&self) -> Result<Self> {
                self.check_divisor()?;
                Ok(self.recip())
            }
        }
    };
}

exact_ring!(Rat, std::convert::identity, std::ops::Mul::mul);
exact_ring!(Poly, Poly::constant, Poly::scale);
exact_ring!(RatFun, RatFun::constant, RatFun::scale);
exact_ring!(Fractions, Fractions::constant, Fractions::scale);
exact_field!(Rat);
exact_field!(RatFun);
