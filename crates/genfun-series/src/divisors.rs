//! Functions of the prime factors of a number that fits a word.

use crate::modular::primes::is_prime;
use itertools::Itertools;
use num_integer::Integer;

/// Primes below this are found by trial division, and the others by Pollard's rho method.
const TRIAL_BOUND: u64 = 1000;

/// A proper factor of a composite number without small factors, by Pollard's rho method.
fn proper_factor(n: u64) -> u64 {
    let attempt = |shift: u128| {
        let step = |x: u64| ((u128::from(x) * u128::from(x) + shift) % u128::from(n)) as u64;
        let (mut slow, mut fast) = (2, 2);
        loop {
            (slow, fast) = (step(slow), step(step(fast)));
            match slow.abs_diff(fast).gcd(&n) {
                1 => {}
                factor => return (factor < n).then_some(factor),
            }
        }
    };
    (1..).find_map(attempt).expect("some shift parts two factors")
}

/// A positive number below `2^63`, as its primes in rising order with their exponents.
pub struct Factors(Vec<(u64, u32)>);

impl Factors {
    /// The factors of `n`, in about `n^(1/4)` steps at worst.
    pub fn of(mut n: u64) -> Factors {
        let (mut primes, mut p) = (Vec::new(), 2);
        while p < TRIAL_BOUND && p * p <= n {
            if n.is_multiple_of(p) {
                primes.push(p);
                n /= p;
            } else {
                p += 1 + p % 2;
            }
        }
        let mut pending = Vec::from_iter((n > 1).then_some(n));
        while let Some(rest) = pending.pop() {
            if rest < TRIAL_BOUND * TRIAL_BOUND || is_prime(rest) {
                primes.push(rest);
            } else {
                let factor = proper_factor(rest);
                pending.extend([factor, rest / factor]);
            }
        }
        let counted = primes.into_iter().sorted().dedup_with_count();
        Factors(counted.map(|(count, p)| (p, count as u32)).collect())
    }

    /// Euler's totient: how many numbers up to this one are coprime to it.
    pub fn totient(&self) -> u64 {
        self.0.iter().map(|&(p, exponent)| p.pow(exponent - 1) * (p - 1)).product()
    }

    /// The Möbius function.
    pub fn moebius(&self) -> i32 {
        self.0.iter().map(|&(_, exponent)| if exponent == 1 { -1 } else { 0 }).product()
    }

    /// The number of divisors.
    pub fn divisor_count(&self) -> u64 {
        self.0.iter().map(|&(_, exponent)| u64::from(exponent) + 1).product()
    }

    /// The divisor whose exponents are the digits of `place` in a mixed radix. The places below
    /// [`Factors::divisor_count`] give each divisor once.
    pub fn divisor(&self, mut place: u64) -> u64 {
        let next_power = |&(p, exponent): &(u64, u32)| {
            let digit;
            (place, digit) = place.div_rem(&(u64::from(exponent) + 1));
            p.pow(digit as u32)
        };
        self.0.iter().map(next_power).product()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn divisors(n: u64) -> Vec<u64> {
        let factors = Factors::of(n);
        (0..factors.divisor_count()).map(|place| factors.divisor(place)).sorted().collect()
    }

    #[test]
    fn small_numbers_meet_the_definitions() {
        for n in 1..400u64 {
            assert_eq!(divisors(n), (1..=n).filter(|&d| n.is_multiple_of(d)).collect_vec());
            let coprime = (1..=n).filter(|k| k.gcd(&n) == 1).count();
            assert_eq!(Factors::of(n).totient(), coprime as u64);
            let total: i32 = divisors(n).into_iter().map(|d| Factors::of(d).moebius()).sum();
            assert_eq!(total, i32::from(n == 1));
        }
    }

    #[test]
    fn products_of_primes_on_both_sides_of_the_trial_bound_are_split() {
        let primes = [2, 991, 997, 1009, 1013, 65_537, 1_000_003];
        for chosen in primes.into_iter().combinations_with_replacement(3) {
            let found = Factors::of(chosen.iter().product()).0;
            let listed = found.iter().flat_map(|&(p, count)| vec![p; count as usize]);
            assert_eq!(listed.collect_vec(), chosen);
        }
        let mersenne = (1 << 31) - 1;
        assert_eq!(Factors::of(mersenne * mersenne).0, [(mersenne, 2)]);
    }
}
