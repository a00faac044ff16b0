//! Prime numbers that fit a word.

use super::Field;
use crate::Int;

/// Transforms modulo [`transform_primes`] can have up to `2^TWO_ADICITY` points.
pub(crate) const TWO_ADICITY: u32 = 26;

/// Whether `n < 2^63` is prime. These Miller-Rabin bases leave no exception below `2^64`.
pub(crate) fn is_prime(n: u64) -> bool {
    const BASES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
    if let Some(&p) = BASES.iter().find(|&&p| n.is_multiple_of(p)) {
        return n == p;
    }
    if n < 41 * 41 {
        return n > 1;
    }
    let field = Field::new(n);
    let twos = (n - 1).trailing_zeros();
    BASES.iter().all(|&base| {
        let start = field.pow(field.load(base), (n - 1) >> twos);
        let squares = std::iter::successors(Some(start), |&x| Some(field.mul(x, x)));
        start == field.one() || squares.take(twos as usize).any(|x| x == field.neg(field.one()))
    })
}

/// The primes up to `bound`.
pub fn sieve(bound: usize) -> Vec<u64> {
    let mut composite = vec![false; bound + 1];
    let mut primes = Vec::new();
    for n in 2..=bound {
        if !composite[n] {
            primes.push(n as u64);
            (n.saturating_mul(n)..=bound).step_by(n).for_each(|m| composite[m] = true);
        }
    }
    primes
}

/// Primes between `2^61` and `2^62` that have roots of unity of order `2^26`, largest first.
pub fn transform_primes() -> impl Iterator<Item = u64> {
    let multiples = (1u64 << (61 - TWO_ADICITY))..(1 << (62 - TWO_ADICITY));
    multiples.rev().map(|k| (k << TWO_ADICITY) + 1).filter(|&p| is_prime(p))
}

/// Writes `n > 0` as a product of powers of primes below `bound`, and a cofactor.
pub fn trial_division(n: &Int, bound: u64) -> (Vec<(u64, u32)>, Int) {
    let (mut factors, mut rest) = (Vec::new(), n.clone());
    for p in std::iter::once(2).chain((3..bound).step_by(2)) {
        match rest.to_u64() {
            Some(small) if p.saturating_mul(p) > small => {
                if small > 1 {
                    factors.push((small, 1));
                }
                return (factors, Int::one());
            }
            Some(small) if !small.is_multiple_of(p) => continue,
            _ => {}
        }
        let mut exponent = 0;
        while let Some(quotient) = rest.checked_div(&p.into()) {
            (rest, exponent) = (quotient, exponent + 1);
        }
        if exponent > 0 {
            factors.push((p, exponent));
        }
    }
    (factors, rest)
}
