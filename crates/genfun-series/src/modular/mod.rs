//! Arithmetic modulo word-sized primes.

pub(crate) mod crt;
mod field;
pub(crate) mod ntt;
pub(crate) mod polys;
pub mod primes;

pub use field::Field;

#[cfg(test)]
mod tests;
