//! Seeded inputs, and a field whose zero test can fail.

use crate::{Additive, Field, Polynomial, Result, Ring};
use genfun_series::{Poly, Rat, Truth};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

pub fn seeded(count: u64) -> impl Iterator<Item = ChaCha8Rng> {
    (0..count).map(ChaCha8Rng::seed_from_u64)
}

/// A polynomial other than 0, with small fractions as coefficients.
pub fn poly(random: &mut ChaCha8Rng, max_degree: usize) -> Poly {
    let degree = random.random_range(0..=max_degree);
    let fraction = |_| Rat::new(random.random_range(-3..=3), random.random_range(1..=3));
    let lower: Vec<Rat> = (0..degree).map(fraction).collect();
    Poly::from_rats(&lower) + Poly::constant(random.random_range(1..=3).into()).shift_up(degree)
}

pub fn generic(p: &Poly) -> Polynomial<Rat> {
    Polynomial::new(p.coeffs())
}

/// A rational number, or one of which nothing is known.
#[derive(Clone, Debug, PartialEq)]
pub struct Blurred(pub Option<Rat>);

impl Additive for Blurred {
    fn plus(&self, other: &Self) -> Self {
        Blurred(self.0.as_ref().zip(other.0.as_ref()).map(|(a, b)| a + b))
    }

    fn negated(&self) -> Self {
        Blurred(self.0.as_ref().map(Rat::negated))
    }

    fn is_written_zero(&self) -> bool {
        self.vanishes().is_yes()
    }
}

impl Ring for Blurred {
    fn number(&self, value: &Rat) -> Self {
        Blurred(Some(value.clone()))
    }

    fn times(&self, other: &Self) -> Self {
        Blurred(self.0.as_ref().zip(other.0.as_ref()).map(|(a, b)| a * b))
    }
}

impl Field for Blurred {
    fn vanishes(&self) -> Truth {
        self.0.as_ref().map_or(Truth::Unknown, Rat::vanishes)
    }

    fn inverse(&self) -> Result<Self> {
        self.check_divisor()?;
        Ok(Blurred(self.0.as_ref().map(Rat::recip)))
    }
}
