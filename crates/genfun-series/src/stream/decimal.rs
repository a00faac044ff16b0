//! Integers in base 10^18, which print without a conversion.

use super::Digits;
use crate::Int;
use std::fmt;

const BASE: i64 = 1_000_000_000_000_000_000;
const BASE_DIGITS: usize = 18;

/// Limbs from 0 to `BASE - 1`, lowest first, and an implied top limb of -1 for a negative number.
#[derive(Clone, Default)]
pub struct Decimal {
    limbs: Vec<i64>,
    negative: bool,
}

impl Decimal {
    fn trim(&mut self) {
        let padding = if self.negative { BASE - 1 } else { 0 };
        while self.limbs.last() == Some(&padding) {
            self.limbs.pop();
        }
    }

    /// Adds `other * factor * BASE^offset`, for `|factor| < BASE`.
    fn add_small_multiple(&mut self, other: &Decimal, factor: i64, offset: usize) {
        let length = self.limbs.len().max(other.limbs.len() + offset) + 2;
        self.limbs.resize(length, if self.negative { BASE - 1 } else { 0 });
        // Shoup's product: a scaled factor gives the quotient by BASE, short by at most 1.
        let (size, sign) = (factor.unsigned_abs(), factor.signum());
        let scaled = ((u128::from(size) << 64) / BASE as u128) as u64;
        let (mut high, mut carry) = (0i64, 0i64);
        let (overlap, rest) = self.limbs[offset..].split_at_mut(other.limbs.len());
        for (limb, &digit) in overlap.iter_mut().zip(&other.limbs) {
            let quotient = ((u128::from(digit as u64) * u128::from(scaled)) >> 64) as i64;
            let low = digit.wrapping_mul(size as i64).wrapping_sub(quotient.wrapping_mul(BASE));
            // The carry is taken before the last one is added, which keeps the loop's chain short.
            let sum = *limb + sign * low + high;
            let spill = ((sum + 4 * BASE) as u64 / BASE as u64) as i64 - 4;
            let value = sum - spill * BASE + carry;
            (*limb, carry, high) = (value, spill, sign * quotient);
            if !(0..BASE).contains(&value) {
                (*limb, carry) = (value.rem_euclid(BASE), spill + value.div_euclid(BASE));
            }
        }
        carry += high - if other.negative { factor } else { 0 };
        for limb in rest {
            (*limb, carry) = ((*limb + carry).rem_euclid(BASE), (*limb + carry).div_euclid(BASE));
        }
        self.negative = carry - i64::from(self.negative) < 0;
        self.trim();
    }

    /// Long division by a word, with the quotient's limbs passed to `emit` from the top.
    fn divide_by_word(&self, divisor: u64, mut emit: impl FnMut(usize, i64)) -> u64 {
        // rest * BASE = rest * (whole * divisor + part); Shoup's method splits rest * part.
        let (whole, part) = (BASE as u64 / divisor, BASE as u64 % divisor);
        let scaled = ((u128::from(part) << 64) / u128::from(divisor)) as u64;
        let reciprocal = u64::MAX / divisor;
        let split = |value: u64, factor: u64, scaled: u64| {
            let quotient = ((u128::from(value) * u128::from(scaled)) >> 64) as u64;
            let rest = value.wrapping_mul(factor).wrapping_sub(quotient.wrapping_mul(divisor));
            (quotient + u64::from(rest >= divisor), rest.min(rest.wrapping_sub(divisor)))
        };
        let mut rest = if self.negative { divisor - 1 } else { 0 };
        for (at, &limb) in self.limbs.iter().enumerate().rev() {
            let (own, carried) = (split(limb as u64, 1, reciprocal), split(rest, part, scaled));
            let sum = own.1 + carried.1;
            emit(at, (rest * whole + own.0 + carried.0 + u64::from(sum >= divisor)) as i64);
            rest = sum.min(sum.wrapping_sub(divisor));
        }
        rest
    }
}

fn as_word(divisor: &Int) -> Option<u64> {
    divisor.to_u64().filter(|&word| word < 1 << 63)
}

impl Digits for Decimal {
    fn from_int(value: &Int) -> Decimal {
        let text = value.abs().to_string();
        let limb =
            |chunk: &[u8]| chunk.iter().fold(0, |limb, digit| limb * 10 + i64::from(digit - b'0'));
        let mut size = Decimal {
            limbs: text.as_bytes().rchunks(BASE_DIGITS).map(limb).collect(),
            negative: false,
        };
        size.trim();
        if value.is_negative() { size.times(&(-1).into()) } else { size }
    }

    fn to_int(&self) -> Int {
        Int::parse(&self.to_string()).unwrap_or_default()
    }

    fn as_bit(&self) -> Option<bool> {
        (!self.negative && matches!(self.limbs[..], [] | [1])).then_some(!self.limbs.is_empty())
    }

    fn add_multiple(&mut self, other: &Decimal, factor: &Int) {
        if let Some(small) = factor.to_i64().filter(|small| small.unsigned_abs() < BASE as u64) {
            return self.add_small_multiple(other, small, 0);
        }
        for (offset, limb) in Decimal::from_int(&factor.abs()).limbs.into_iter().enumerate() {
            self.add_small_multiple(other, limb * i64::from(factor.signum()), offset);
        }
    }

    fn divide(&self, divisor: &Int) -> (Decimal, Int) {
        let mut quotient = self.clone();
        let rest = if let Some(word) = as_word(divisor) {
            self.divide_by_word(word, |at, limb| quotient.limbs[at] = limb).into()
        } else {
            let start = if self.negative { divisor - Int::one() } else { Int::zero() };
            quotient.limbs.iter_mut().rev().fold(start, |rest, limb| {
                let (digit, rest) = (rest * Int::from(BASE) + Int::from(*limb)).div_mod(divisor);
                *limb = digit.to_i64().unwrap_or(0);
                rest
            })
        };
        quotient.trim();
        (quotient, rest)
    }

    fn remainder(&self, divisor: &Int) -> Int {
        as_word(divisor).map_or_else(
            || self.divide(divisor).1,
            |word| self.divide_by_word(word, |_, _| {}).into(),
        )
    }
}

/// The three ASCII digits of each number below 1000.
const TRIPLES: [[u8; 3]; 1000] = {
    let mut table = [[0; 3]; 1000];
    let mut n = 0;
    while n < 1000 {
        table[n] = [b'0' + (n / 100) as u8, b'0' + (n / 10 % 10) as u8, b'0' + (n % 10) as u8];
        n += 1;
    }
    table
};

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.negative {
            return write!(f, "-{}", self.times(&(-1).into()));
        }
        let (top, rest) = self.limbs.split_last().unwrap_or((&0, &[]));
        let mut text = vec![0; rest.len() * BASE_DIGITS];
        for (digits, &limb) in text.chunks_exact_mut(BASE_DIGITS).zip(rest.iter().rev()) {
            let halves =
                [(limb as u64 / 1_000_000_000) as u32, (limb as u64 % 1_000_000_000) as u32];
            for (digits, half) in digits.chunks_exact_mut(9).zip(halves) {
                for (digits, triple) in digits.chunks_exact_mut(3).zip([
                    half / 1_000_000,
                    half / 1000 % 1000,
                    half % 1000,
                ]) {
                    digits.copy_from_slice(&TRIPLES[triple as usize]);
                }
            }
        }
        write!(f, "{top}{}", std::str::from_utf8(&text).map_err(|_| fmt::Error)?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{RngExt, SeedableRng};

    #[test]
    fn decimal_arithmetic_agrees_with_binary() {
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(2);
        let mut random = |limbs: u64| {
            // Powers of the base and their neighbours make the carries run.
            let near_power = Int::from(BASE).pow(rng.random_range(0..=limbs))
                + Int::from(rng.random_range(-2..3));
            let any = Int::from(rng.random::<u64>() >> rng.random_range(0..64))
                .pow(rng.random_range(1..=limbs));
            (if rng.random() { near_power } else { any })
                * Int::from(if rng.random() { 1 } else { -1 })
        };
        for _ in 0..20_000 {
            let (a, b, factor) = (random(5), random(5), random(2));
            let mut sum = Decimal::from_int(&a);
            sum.add_multiple(&Decimal::from_int(&b), &factor);
            let expected = a + b * &factor;
            assert_eq!(sum.to_string(), expected.to_string());
            let divisor = factor.abs() + Int::one();
            let (quotient, rest) = sum.divide(&divisor);
            assert_eq!((quotient.to_int(), rest), expected.div_mod(&divisor));
        }
    }
}
