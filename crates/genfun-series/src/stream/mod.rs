//! Runs a linear recurrence and gives each value in lowest terms, in time linear in its length.
//!
//! The state is a vector of integers over one denominator. Each step multiplies and divides them
//! by small numbers only. A gcd of two long numbers would cost more than all of that, so there is
//! none: the denominator's primes are known, and residues tell which divide a numerator.

mod decimal;
mod residues;

pub use decimal::Decimal;

use crate::{Int, Rat};
use residues::Residues;

/// Products of small divisors are kept below this many bits, so that one pass divides by them.
const WORD_BITS: u64 = 62;

/// A long integer that is combined with short ones only.
pub trait Digits: Clone + Default + std::fmt::Display {
    /// Converts.
    fn from_int(value: &Int) -> Self;
    /// Converts back.
    fn to_int(&self) -> Int;
    /// The value, if it is 0 or 1.
    fn as_bit(&self) -> Option<bool>;
    /// Adds `other * factor`.
    fn add_multiple(&mut self, other: &Self, factor: &Int);
    /// The quotient by a positive number, rounded down, and the remainder.
    fn divide(&self, divisor: &Int) -> (Self, Int);

    /// The remainder alone.
    fn remainder(&self, divisor: &Int) -> Int {
        self.divide(divisor).1
    }

    /// The product.
    fn times(&self, factor: &Int) -> Self {
        let mut product = Self::default();
        product.add_multiple(self, factor);
        product
    }
}

impl Digits for Int {
    fn from_int(value: &Int) -> Int {
        value.clone()
    }

    fn to_int(&self) -> Int {
        self.clone()
    }

    fn as_bit(&self) -> Option<bool> {
        (self.is_zero() || self.is_one()).then(|| self.is_one())
    }

    fn add_multiple(&mut self, other: &Int, factor: &Int) {
        self.add_mul(other, factor);
    }

    fn divide(&self, divisor: &Int) -> (Int, Int) {
        self.div_mod(divisor)
    }
}

/// Integer weights for some slots of the state.
pub type Weights = Vec<(usize, Int)>;

/// One change of the state. Divisors are positive.
pub enum Change {
    /// Adds a weighted sum over a divisor to a slot that is not among the weighted ones.
    Add {
        /// The slot that changes.
        slot: usize,
        /// The weights.
        weights: Weights,
        /// The divisor.
        divisor: Int,
    },
    /// Drops the first slot, and appends a weighted sum over a divisor.
    Slide {
        /// The weights, for the slots as they were.
        weights: Weights,
        /// The divisor.
        divisor: Int,
    },
}

/// A value: a weighted sum of the state over a product of positive numbers.
pub struct Output {
    /// The weights.
    pub weights: Weights,
    /// The factors of the divisor.
    pub divisors: Vec<Int>,
}

/// A linear recurrence on a vector.
pub trait System {
    /// The value at n, from the state at n.
    fn output(&self, n: i64) -> Output;
    /// The changes that take the state from n to n + 1, in order.
    fn advance(&self, n: i64) -> Vec<Change>;
}

/// A fraction in lowest terms.
pub struct Fraction<D> {
    num: D,
    /// Absent if it is 1.
    den: Option<D>,
}

impl<D: Digits> std::fmt::Display for Fraction<D> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}", self.num)?;
        self.den.iter().try_for_each(|den| write!(f, "/{den}"))
    }
}

impl From<Fraction<Int>> for Rat {
    fn from(fraction: Fraction<Int>) -> Rat {
        Rat::reduced(fraction.num, fraction.den.unwrap_or_else(Int::one))
    }
}

/// The values of a system, without end.
pub struct Stream<D> {
    system: Box<dyn System>,
    n: i64,
    started: bool,
    nums: Vec<D>,
    den: D,
    residues: Residues,
}

fn weighted_sum<D: Digits>(nums: &[D], weights: &Weights) -> D {
    let mut sum = D::default();
    weights
        .iter()
        .filter(|entry| !entry.1.is_zero())
        .for_each(|(slot, weight)| sum.add_multiple(&nums[*slot], weight));
    sum
}

/// Multiplies neighbours together while the product fits a word.
fn pack(factors: impl IntoIterator<Item = Int>) -> Vec<Int> {
    let mut packed: Vec<Int> = Vec::new();
    for factor in factors.into_iter().filter(|factor| !factor.is_one()) {
        match packed.last_mut().filter(|last| last.bits() + factor.bits() <= WORD_BITS) {
            Some(last) => *last *= &factor,
            None => packed.push(factor),
        }
    }
    packed
}

/// Cancels what `num` and `divisor` share, and gives what is left of the divisor.
fn cancel<D: Digits>(num: &mut D, divisor: &Int) -> Int {
    if divisor.is_one() {
        return Int::one();
    }
    let (quotient, rest) = num.divide(divisor);
    let common = divisor.gcd(&rest);
    let left = divisor.div_exact(&common);
    if left.is_one() {
        *num = quotient;
    } else if !common.is_one() {
        *num = D::from_int(&rest.div_exact(&common));
        num.add_multiple(&quotient, &left);
    }
    left
}

impl<D: Digits> Stream<D> {
    /// Starts from the state at n.
    pub fn new(system: impl System + 'static, n: i64, state: &[Rat]) -> Stream<D> {
        let den = state.iter().fold(Int::one(), |den, value| den.lcm(value.den()));
        let nums: Vec<D> = state
            .iter()
            .map(|value| D::from_int(&(value.num() * den.div_exact(value.den()))))
            .collect();
        let mut residues = Residues::default();
        residues.track(&den);
        residues.refresh(&nums);
        Stream {
            system: Box::new(system),
            n,
            started: false,
            nums,
            den: D::from_int(&den),
            residues,
        }
    }

    fn apply(&mut self, change: &Change) {
        let (Change::Add { weights, divisor, .. } | Change::Slide { weights, divisor }) = change;
        let mut value = weighted_sum(&self.nums, weights);
        let missing = cancel(&mut value, divisor);
        self.residues.apply(change);
        if matches!(change, Change::Slide { .. }) {
            self.nums.remove(0);
        }
        if !missing.is_one() {
            self.nums.iter_mut().chain([&mut self.den]).for_each(|num| *num = num.times(&missing));
            self.residues.track(&missing);
        }
        match change {
            Change::Add { slot, .. } => self.nums[*slot].add_multiple(&value, &Int::one()),
            Change::Slide { .. } => {
                self.nums.push(value);
                self.drop_content(
                    weights
                        .iter()
                        .find(|entry| entry.0 == 0)
                        .map(|entry| entry.1.abs())
                        .unwrap_or_default(),
                );
            }
        }
    }

    /// Removes the part of the denominator that only the dropped slot needed.
    /// That part divides the weight of the slot.
    fn drop_content(&mut self, weight: Int) {
        if weight.is_zero() {
            return;
        }
        let mut all = std::iter::once(&self.den).chain(&self.nums);
        let content = all.try_fold(weight, |common, num| {
            Some(common)
                .filter(|common| !common.is_one())
                .map(|common| common.gcd(&num.remainder(&common)))
        });
        if let Some(content) = content.filter(|content| !content.is_one()) {
            self.nums
                .iter_mut()
                .chain([&mut self.den])
                .for_each(|num| *num = num.divide(&content).0);
            self.residues.invalidate(&content);
        }
    }

    fn output(&mut self) -> Fraction<D> {
        let Output { weights, divisors } = self.system.output(self.n);
        self.residues.refresh(&self.nums);
        let (mut num, mut den) = (weighted_sum(&self.nums, &weights), self.den.clone());
        if num.as_bit() == Some(false) {
            return Fraction { num, den: None };
        }
        let extra = Int::product(pack(divisors).iter().map(|divisor| cancel(&mut num, divisor)));
        match self.residues.suspects(&weights) {
            Some(primes) => pack(primes.into_iter().map(Int::from))
                .into_iter()
                .for_each(|suspects| cancel_powers(&mut num, &mut den, suspects)),
            None => {
                let reduced = Rat::new(num.to_int(), den.to_int());
                (num, den) = (D::from_int(reduced.num()), D::from_int(reduced.den()));
            }
        }
        let den = if extra.is_one() { den } else { den.times(&extra) };
        Fraction { num, den: den.as_bit().is_none().then_some(den) }
    }
}

/// Cancels every power of the primes of `suspects`.
fn cancel_powers<D: Digits>(num: &mut D, den: &mut D, mut suspects: Int) {
    loop {
        let probe = suspects.pow((WORD_BITS / suspects.bits()).max(1));
        let common = probe.gcd(&num.remainder(&probe));
        let common = if common.is_one() { common } else { common.gcd(&den.remainder(&common)) };
        if common.is_one() {
            return;
        }
        (*num, *den) = (num.divide(&common).0, den.divide(&common).0);
        // A prime can go on only if its whole power in the probe has cancelled.
        suspects = suspects.div_exact(&suspects.gcd(&probe.div_exact(&common)));
        if suspects.is_one() {
            return;
        }
    }
}

impl<D: Digits> Iterator for Stream<D> {
    type Item = Fraction<D>;

    fn next(&mut self) -> Option<Fraction<D>> {
        if std::mem::replace(&mut self.started, true) {
            self.system.advance(self.n).iter().for_each(|change| self.apply(change));
            self.n += 1;
        }
        Some(self.output())
    }
}
