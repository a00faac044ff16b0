//! The state of a stream modulo each prime of its denominator.
//!
//! Only whether a weighted sum is 0 matters, so the residues may be off by a common unit. A step
//! therefore multiplies by its divisor and needs no inverse. When a prime divides the divisor, the
//! residues modulo it are taken afresh from the long numbers.

use super::{Change, Digits, WORD_BITS, Weights};
use crate::Int;
use crate::modular::Field;
use crate::modular::primes::{is_prime, trial_division};
use std::collections::HashSet;

/// Primes below this divide so many steps that they are always suspected and never tracked.
const SMALL_PRIME: u64 = 48;
/// New factors of the denominator are searched for primes up to this.
const TRIAL_BOUND: u64 = 1 << 16;

/// An odd prime with what Granlund and Montgomery's divisibility test needs.
struct Prime {
    value: u64,
    inverse: u64,
    limit: u64,
}

impl Prime {
    fn divides(&self, n: u64) -> bool {
        n.wrapping_mul(self.inverse) <= self.limit
    }
}

/// Primes whose product fits a word, and the state modulo that product.
struct Group {
    primes: Vec<Prime>,
    field: Field,
    /// Empty while it has to be taken afresh.
    state: Vec<u64>,
}

#[derive(Default)]
pub(super) struct Residues {
    known: HashSet<u64>,
    small: Vec<u64>,
    groups: Vec<Group>,
    /// Whether the denominator has a factor that could not be split into primes.
    opaque: bool,
}

/// A short number, ready to be reduced modulo many words.
struct Scalar {
    negative: bool,
    limbs: Vec<u64>,
}

impl Scalar {
    fn new(value: &Int) -> Scalar {
        Scalar { negative: value.is_negative(), limbs: value.limbs() }
    }

    fn element(&self, field: &Field) -> u64 {
        let size = match self.limbs[..] {
            [limb] => field.load(limb),
            _ => self
                .limbs
                .iter()
                .rev()
                .fold(0, |high, &limb| field.add(field.load(high), field.load(limb))),
        };
        if self.negative { field.neg(size) } else { size }
    }
}

fn scalars(weights: &Weights) -> Vec<(usize, Scalar)> {
    weights.iter().map(|(slot, weight)| (*slot, Scalar::new(weight))).collect()
}

impl Group {
    fn weighted_sum(&self, weights: &[(usize, Scalar)]) -> u64 {
        let field = &self.field;
        weights.iter().fold(0, |sum, (slot, weight)| {
            field.add(sum, field.mul(self.state[*slot], weight.element(field)))
        })
    }

    fn invalidate(&mut self, element: u64) {
        if self.primes.iter().any(|prime| prime.divides(element)) {
            self.state.clear();
        }
    }
}

impl Residues {
    /// Notes a new factor of the denominator.
    pub(crate) fn track(&mut self, factor: &Int) {
        if self.opaque {
            return;
        }
        let (factors, rest) = trial_division(factor, TRIAL_BOUND);
        let large = rest.to_u64().filter(|&rest| rest >> WORD_BITS == 0 && is_prime(rest));
        if large.is_none() && !rest.is_one() {
            *self = Residues { opaque: true, ..Residues::default() };
            return;
        }
        for value in factors
            .into_iter()
            .map(|factor| factor.0)
            .chain(large)
            .filter(|&p| self.known.insert(p))
        {
            if value < SMALL_PRIME {
                self.small.push(value);
                continue;
            }
            let fits = |group: &mut Group| {
                group
                    .field
                    .modulus()
                    .checked_mul(value)
                    .is_some_and(|product| product >> WORD_BITS == 0)
            };
            let (mut primes, modulus) = self
                .groups
                .pop_if(fits)
                .map_or((Vec::new(), 1), |group| (group.primes, group.field.modulus()));
            primes.push(Prime {
                value,
                inverse: Field::new(value).word_inverse(),
                limit: u64::MAX / value,
            });
            self.groups.push(Group {
                primes,
                field: Field::new(modulus * value),
                state: Vec::new(),
            });
        }
    }

    /// Follows a change of the state.
    pub fn apply(&mut self, change: &Change) {
        let (Change::Add { weights, divisor, .. } | Change::Slide { weights, divisor }) = change;
        let (weights, divisor) = (scalars(weights), Scalar::new(divisor));
        for group in self.groups.iter_mut().filter(|group| !group.state.is_empty()) {
            let field = group.field;
            let (value, scale) = (group.weighted_sum(&weights), divisor.element(&field));
            group.state.iter_mut().for_each(|residue| *residue = field.mul(*residue, scale));
            if let Change::Add { slot, .. } = change {
                group.state[*slot] = field.add(group.state[*slot], value);
            } else {
                group.state.remove(0);
                group.state.push(value);
            }
            group.invalidate(scale);
        }
    }

    /// Follows a division of the whole state.
    pub(crate) fn invalidate(&mut self, divisor: &Int) {
        let divisor = Scalar::new(divisor);
        self.groups.iter_mut().for_each(|group| group.invalidate(divisor.element(&group.field)));
    }

    /// Takes the residues afresh where they are lost.
    pub(crate) fn refresh<D: Digits>(&mut self, nums: &[D]) {
        for group in self.groups.iter_mut().filter(|group| group.state.is_empty()) {
            let modulus = Int::from(group.field.modulus());
            group
                .state
                .extend(nums.iter().map(|num| num.remainder(&modulus).to_u64().unwrap_or(0)));
        }
    }

    /// Primes among which are all that divide both the denominator and a weighted sum, if known.
    pub(crate) fn suspects(&self, weights: &Weights) -> Option<Vec<u64>> {
        let weights = scalars(weights);
        let mut suspects = self.small.clone();
        for group in &self.groups {
            let sum = group.weighted_sum(&weights);
            suspects.extend(
                group.primes.iter().filter(|prime| prime.divides(sum)).map(|prime| prime.value),
            );
        }
        (!self.opaque).then_some(suspects)
    }
}
