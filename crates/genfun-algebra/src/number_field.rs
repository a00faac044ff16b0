//! Algebraic numbers, as polynomials in a root.

use crate::{Additive, Field, Result, Ring};
use genfun_series::{Poly, Rat, SeriesError, Truth};
use std::sync::Arc;

/// The rationals with a root of an irreducible polynomial. Which root is left open, so a result
/// holds for all of them.
///
/// ```
/// use genfun_algebra::{Field, NumberField};
/// use genfun_series::Poly;
///
/// // 1/(1 + r) = r - 1, where r^2 = 2.
/// let field = NumberField::new(Poly::from_small(&[-2, 0, 1]));
/// let inverse = field.element(&Poly::from_small(&[1, 1])).inverse().unwrap();
/// assert_eq!(*inverse.poly(), Poly::from_small(&[-1, 1]));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NumberField(Arc<Poly>);

/// An element of a [`NumberField`]. The operands of an operation are in the same field.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Algebraic {
    poly: Poly,
    field: NumberField,
}

impl NumberField {
    /// The field of a root of this irreducible polynomial.
    pub fn new(modulus: Poly) -> NumberField {
        NumberField(modulus.into())
    }

    /// The polynomial of the root.
    pub fn modulus(&self) -> &Poly {
        &self.0
    }

    /// The value of a polynomial at the root.
    pub fn element(&self, poly: &Poly) -> Algebraic {
        self.reduced(poly.div_rem(self.modulus()).1)
    }

    fn reduced(&self, poly: Poly) -> Algebraic {
        Algebraic { poly, field: self.clone() }
    }
}

impl Algebraic {
    /// The polynomial of least degree that has this value at the root.
    pub fn poly(&self) -> &Poly {
        &self.poly
    }
}

impl Additive for Algebraic {
    fn plus(&self, other: &Self) -> Self {
        self.field.reduced(&self.poly + &other.poly)
    }

    fn negated(&self) -> Self {
        self.field.reduced(-&self.poly)
    }

    fn is_written_zero(&self) -> bool {
        self.poly.is_zero()
    }
}

impl Ring for Algebraic {
    fn number(&self, value: &Rat) -> Self {
        self.field.reduced(Poly::constant(value.clone()))
    }

    fn times(&self, other: &Self) -> Self {
        self.field.element(&(&self.poly * &other.poly))
    }

    fn scaled(&self, factor: &Rat) -> Self {
        self.field.reduced(self.poly.scale(factor))
    }

    /// The whole sum is reduced once.
    fn plus_products<'a>(&self, pairs: impl Iterator<Item = (&'a Self, &'a Self)>) -> Self {
        let polys = pairs.map(|(a, b)| (&a.poly, &b.poly));
        self.field.element(&self.poly.plus_products(polys))
    }
}

impl Field for Algebraic {
    fn vanishes(&self) -> Truth {
        self.poly.is_zero().into()
    }

    fn inverse(&self) -> Result<Self> {
        self.check_divisor()?;
        let inverse = self.poly.inverse_mod(self.field.modulus());
        Ok(self.field.element(&inverse.ok_or(SeriesError::Undecided)?))
    }
}
