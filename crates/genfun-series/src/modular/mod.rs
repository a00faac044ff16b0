//! Arithmetic modulo word-sized primes.

pub(crate) mod crt;
mod field;
pub(crate) mod ntt;
pub mod primes;

pub use field::Field;
