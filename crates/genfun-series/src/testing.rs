//! Seeded inputs for the tests.

use crate::{Poly, Rat};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

pub fn seeded(count: u64) -> impl Iterator<Item = ChaCha8Rng> {
    (0..count).map(ChaCha8Rng::seed_from_u64)
}

/// A small fraction other than 0.
pub fn fraction(random: &mut ChaCha8Rng) -> Rat {
    Rat::new(random.random_range(1..20), random.random_range(1..6))
        * Rat::sign_power(random.random())
}

/// A polynomial of this degree, with no coefficient 0.
pub fn dense(random: &mut ChaCha8Rng, degree: usize) -> Poly {
    Poly::from_rats(&(0..=degree).map(|_| fraction(random)).collect::<Vec<_>>())
}

pub fn linear(root: &Rat) -> Poly {
    Poly::from_rats(&[-root, Rat::one()])
}
