//! The integers modulo a word-sized prime.

use crate::{Additive, Field, Result, Ring};
use genfun_series::{Rat, Truth, modular};

/// An element of a prime field. The operands of an operation have the same prime.
#[derive(Clone, Copy, Debug)]
pub struct Residue<'a> {
    word: u64,
    field: &'a modular::Field,
}

impl<'a> Residue<'a> {
    /// The element that the field stores as this word.
    #[inline]
    pub fn new(field: &'a modular::Field, word: u64) -> Self {
        Residue { word, field }
    }

    /// The word that the field stores it as.
    pub fn word(&self) -> u64 {
        self.word
    }
}

impl Additive for Residue<'_> {
    #[inline]
    fn plus(&self, other: &Self) -> Self {
        Residue::new(self.field, self.field.add(self.word, other.word))
    }

    #[inline]
    fn negated(&self) -> Self {
        Residue::new(self.field, self.field.neg(self.word))
    }

    #[inline]
    fn is_written_zero(&self) -> bool {
        self.word == 0
    }
}

impl Ring for Residue<'_> {
    fn number(&self, value: &Rat) -> Self {
        let word = if value.is_integer() {
            self.field.load_int(value.num())
        } else {
            self.field.load_rat(value).expect("the prime divides no denominator")
        };
        Residue::new(self.field, word)
    }

    #[inline]
    fn times(&self, other: &Self) -> Self {
        Residue::new(self.field, self.field.mul(self.word, other.word))
    }
}

impl Field for Residue<'_> {
    fn vanishes(&self) -> Truth {
        self.is_written_zero().into()
    }

    fn inverse(&self) -> Result<Self> {
        self.check_divisor()?;
        Ok(Residue::new(self.field, self.field.inv(self.word)))
    }
}
