//! The one account of what a computation has used, and the switch that stops it.

use crate::{Budget, Control, SeriesError};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

type Outcome = Result<(), SeriesError>;

/// What a computation may take.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// The expected memory, in bytes.
    pub memory: u64,
    /// The highest power of a series that is listed.
    pub order: u64,
    /// The number of terms of sums, products and recurrences that are evaluated one by one.
    pub steps: u64,
    /// The factor of each allowance for exact algebra.
    pub work: u64,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits { memory: 4 << 30, order: 10_000_000, steps: 50_000_000, work: 1 }
    }
}

/// What has run out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Resource {
    /// [`Limits::steps`], which has this value.
    Steps(u64),
    /// [`Limits::order`].
    Order {
        /// The power that is needed.
        needed: i64,
        /// The highest that is allowed.
        limit: u64,
    },
    /// The allowance for exact algebra.
    Allowance,
}

/// Adds to a count that one thread writes, which needs no locked instruction.
pub(crate) fn raise(count: &AtomicU64, amount: u64) -> u64 {
    let total = count.load(Relaxed).saturating_add(amount);
    count.store(total, Relaxed);
    total
}

/// Counts steps and work against the limits. Every check fails once the computation is cancelled.
///
/// Work is measured in bits produced or in operations on words, which take about the same time.
/// Work that was asked for is [recorded](Meter::record). A search for an exact form could go on
/// without end, so it is [paid](Meter::spend) from an allowance. Clones keep one account.
#[derive(Clone, Debug)]
pub struct Meter {
    limits: Limits,
    control: Control,
    account: Arc<Account>,
}

#[derive(Debug)]
struct Account {
    steps: AtomicU64,
    work: AtomicU64,
    allowance: AtomicU64,
}

impl Default for Meter {
    fn default() -> Meter {
        Meter::new(Limits::default(), Control::default())
    }
}

impl Meter {
    /// The allowance of one verb or one claim: some seconds.
    pub const FULL_ALLOWANCE: u64 = 1_500_000_000;

    /// A meter on which nothing is used yet.
    pub fn new(limits: Limits, control: Control) -> Meter {
        let allowance = Meter::FULL_ALLOWANCE.saturating_mul(limits.work).into();
        let account = Account { steps: 0.into(), work: 0.into(), allowance };
        Meter { limits, control, account: account.into() }
    }

    /// A meter for a separate computation, with the same limits and the same switch.
    pub fn fresh(&self) -> Meter {
        Meter::new(self.limits, self.control.clone())
    }

    /// The limits.
    pub fn limits(&self) -> Limits {
        self.limits
    }

    /// The memory limit and the switch, for series operations that keep this many terms.
    pub fn budget(&self, terms: usize) -> Budget<'_> {
        Budget::new(terms, self.limits.memory).watched_by(&self.control)
    }

    /// Fails if the computation is cancelled.
    pub fn check(&self) -> Outcome {
        if self.control.is_cancelled() { Err(SeriesError::Cancelled) } else { Ok(()) }
    }

    /// Checks that this many more steps are within the limit.
    pub fn expect_steps(&self, count: f64) -> Outcome {
        self.check()?;
        if self.account.steps.load(Relaxed) as f64 + count > self.limits.steps as f64 {
            return Err(SeriesError::Exhausted(Resource::Steps(self.limits.steps)));
        }
        Ok(())
    }

    /// Counts steps.
    pub fn take_steps(&self, count: u64) -> Outcome {
        raise(&self.account.steps, count);
        self.expect_steps(0.0)
    }

    /// Checks that a series may be listed up to this power.
    pub fn check_order(&self, needed: i64) -> Outcome {
        let limit = self.limits.order;
        if needed > 0 && needed as u64 > limit {
            return Err(SeriesError::Exhausted(Resource::Order { needed, limit }));
        }
        self.check()
    }

    /// Notes work that was asked for.
    pub fn record(&self, work: u64) {
        raise(&self.account.work, work);
        self.control.advance(work);
    }

    /// All work so far.
    pub fn work(&self) -> u64 {
        self.account.work.load(Relaxed)
    }

    /// Pays for exact algebra from the allowance.
    pub fn spend(&self, work: u64) -> Outcome {
        self.check()?;
        let left = self.account.allowance.load(Relaxed).checked_sub(work);
        self.account
            .allowance
            .store(left.ok_or(SeriesError::Exhausted(Resource::Allowance))?, Relaxed);
        self.record(work);
        Ok(())
    }

    /// Runs a search on an allowance of its own, and then goes back to the present one.
    pub fn with_allowance<T>(&self, allowance: u64, search: impl FnOnce() -> T) -> T {
        let allowance = allowance.saturating_mul(self.limits.work);
        let outer = self.account.allowance.swap(allowance, Relaxed);
        let found = search();
        self.account.allowance.store(outer, Relaxed);
        found
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_limit_holds_on_both_sides_of_its_value() {
        let meter =
            Meter::new(Limits { memory: 800, order: 7, steps: 10, work: 1 }, Control::default());
        assert_eq!(meter.take_steps(10), Ok(()));
        assert_eq!(meter.take_steps(1), Err(SeriesError::Exhausted(Resource::Steps(10))));
        assert_eq!((meter.check_order(7).is_ok(), meter.check_order(8).is_ok()), (true, false));
        assert_eq!(meter.budget(1).afford(800.0), Ok(()));
        assert_eq!(meter.budget(1).afford(801.0), Err(SeriesError::TooLarge));
    }

    #[test]
    fn a_search_leaves_the_outer_allowance_as_it_was() {
        let meter = Meter::default();
        let paid = meter.with_allowance(5, || [3, 3, 2].map(|work| meter.spend(work).is_ok()));
        assert_eq!((paid, meter.work()), ([true, false, true], 5));
        assert_eq!(meter.spend(Meter::FULL_ALLOWANCE), Ok(()));
    }

    #[test]
    fn the_limit_on_work_multiplies_each_allowance() {
        let meter = Meter::new(Limits { work: 3, ..Limits::default() }, Control::default());
        assert_eq!(
            meter.with_allowance(5, || [15, 1].map(|own| meter.spend(own).is_ok())),
            [true, false]
        );
        assert_eq!(meter.spend(3 * Meter::FULL_ALLOWANCE), Ok(()));
    }

    #[test]
    fn cancelling_fails_every_check() {
        let control = Control::default();
        let meter = Meter::new(Limits::default(), control.clone()).fresh();
        meter.record(3);
        control.cancel();
        let checks = [
            meter.take_steps(0),
            meter.spend(0),
            meter.check_order(0),
            meter.budget(1).afford(0.0),
        ];
        assert!(checks.iter().all(|check| *check == Err(SeriesError::Cancelled)));
        assert_eq!(control.progress(), 3);
    }
}
