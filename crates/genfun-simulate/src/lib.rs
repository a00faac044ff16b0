//! Runs quickselect and quicksort on permutations and counts key comparisons. It shares no code
//! with the solver, so each checks the other.
//!
//! This crate is internal to `genfun`, and its interface may change in any release.

mod partition;

pub use partition::Strategy;

use itertools::Itertools;
use partition::Counter;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rayon::prelude::*;
use std::collections::BTreeMap;

/// What is asked of a list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Job {
    /// The element of a rank, from 1 to the length.
    Select(u32),
    /// The element of a rank that is chosen uniformly.
    SelectRandom,
    /// The element of each rank, every time from the list as it was.
    SelectAll,
    /// The sorted list.
    Sort,
}

impl Job {
    /// The memory of one run on n keys.
    pub fn bytes(self, n: u32) -> u64 {
        let lists = if self == Job::SelectAll { 2 } else { 1 };
        lists * u64::from(n) * size_of::<u32>() as u64
    }
}

/// Random permutations.
#[derive(Clone, Copy, Debug)]
pub struct Draws {
    /// How many there are.
    pub samples: u64,
    /// The seed, which alone decides them.
    pub seed: u64,
    /// The most that are in memory at once, which is at least 1.
    pub at_once: u64,
}

/// How many runs took each number of comparisons.
pub type Distribution = BTreeMap<u64, u64>;

/// Is told now and then, from any thread, how many more keys were handled. It says whether to
/// go on.
pub type Watch<'a> = &'a (dyn Fn(u64) -> bool + Sync);

/// The keys that a thread handles between two calls of the watch.
const KEYS_A_WATCH: u64 = 1 << 16;

/// Does the runs of one thread. Each method gives `None` once the watch says to stop.
struct Runner<'a> {
    strategy: Strategy,
    watch: Watch<'a>,
    counter: Counter,
    /// The keys since the last call of the watch.
    handled: u64,
    distribution: Distribution,
}

impl Runner<'_> {
    fn new(strategy: Strategy, watch: Watch) -> Runner {
        let (counter, distribution) = (Counter::default(), Distribution::new());
        Runner { strategy, watch, counter, handled: 0, distribution }
    }

    fn handle(&mut self, keys: &[u32]) -> Option<()> {
        self.handled += keys.len() as u64;
        let may_go_on =
            self.handled < KEYS_A_WATCH || (self.watch)(std::mem::take(&mut self.handled));
        may_go_on.then_some(())
    }

    fn select(&mut self, keys: &mut [u32], position: usize) -> Option<()> {
        self.handle(keys)?;
        if keys.len() > 1 {
            let parts = self.strategy.partition(keys, &mut self.counter);
            if let Some(part) = parts.into_iter().find(|part| part.contains(&position)) {
                self.select(&mut keys[part.clone()], position - part.start)?;
            }
        }
        Some(())
    }

    fn sort(&mut self, keys: &mut [u32]) -> Option<()> {
        self.handle(keys)?;
        if keys.len() > 1 {
            for part in self.strategy.partition(keys, &mut self.counter) {
                self.sort(&mut keys[part])?;
            }
        }
        Some(())
    }

    /// Does a job in place, on a permutation of 1 to n. A random rank must have been chosen.
    fn run(&mut self, job: Job, keys: &mut [u32]) -> Option<()> {
        match job {
            Job::Select(rank) => {
                self.select(keys, rank as usize - 1)?;
                assert_eq!(keys[rank as usize - 1], rank, "quickselect finds the rank");
            }
            Job::Sort => {
                self.sort(keys)?;
                assert!(keys.is_sorted(), "quicksort sorts");
            }
            Job::SelectAll => {
                for rank in 1..=keys.len() as u32 {
                    self.run(Job::Select(rank), &mut keys.to_vec())?;
                }
            }
            Job::SelectRandom => unreachable!("the caller chooses the rank"),
        }
        Some(())
    }

    /// Does one run, and enters its comparisons in the distribution.
    fn tally(&mut self, job: Job, keys: &mut [u32]) -> Option<()> {
        self.counter = Counter::default();
        self.run(job, keys)?;
        *self.distribution.entry(self.counter.0).or_default() += 1;
        Some(())
    }
}

fn merge(mut all: Distribution, more: Distribution) -> Option<Distribution> {
    for (cost, count) in more {
        *all.entry(cost).or_default() += count;
    }
    Some(all)
}

/// The distribution over all permutations of `n >= 1` keys, and over all ranks for a random one,
/// unless the watch stops it.
pub fn exhaustive(strategy: Strategy, job: Job, n: u32, watch: Watch) -> Option<Distribution> {
    let jobs =
        if job == Job::SelectRandom { (1..=n).map(Job::Select).collect() } else { vec![job] };
    let starting_with = |(job, first): (Job, u32)| {
        let mut runner = Runner::new(strategy, watch);
        for rest in (1..=n).filter(|&key| key != first).permutations(n as usize - 1) {
            runner.tally(job, &mut [&[first], &rest[..]].concat())?;
        }
        Some(runner.distribution)
    };
    let shares = jobs.into_iter().cartesian_product(1..=n).collect_vec();
    shares.into_par_iter().map(starting_with).try_reduce(Distribution::new, merge)
}

/// The distribution over random permutations, unless the watch stops it. It depends on the seed,
/// and not on the threads.
pub fn sample(
    strategy: Strategy,
    job: Job,
    n: u32,
    Draws { samples, seed, at_once }: Draws,
    watch: Watch,
) -> Option<Distribution> {
    let draw = |number: u64| {
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(seed);
        rng.set_stream(number);
        let mut keys = (1..=n).collect_vec();
        keys.shuffle(&mut rng);
        let job = if job == Job::SelectRandom { Job::Select(rng.random_range(1..=n)) } else { job };
        (job, keys)
    };
    let lanes = at_once.min(rayon::current_num_threads() as u64);
    let run_lane = |lane: u64| {
        let mut runner = Runner::new(strategy, watch);
        for (job, mut keys) in (lane..samples).step_by(lanes as usize).map(draw) {
            runner.tally(job, &mut keys)?;
        }
        Some(runner.distribution)
    };
    (0..lanes).into_par_iter().map(run_lane).try_reduce(Distribution::new, merge)
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

    const GO_ON: Watch = &|_| true;

    fn mean(distribution: &Distribution) -> f64 {
        let total: u64 = distribution.iter().map(|(cost, runs)| cost * runs).sum();
        total as f64 / distribution.values().sum::<u64>() as f64
    }

    fn exact_mean(strategy: Strategy, job: Job, n: u32) -> f64 {
        mean(&exhaustive(strategy, job, n, GO_ON).unwrap())
    }

    fn harmonic(n: u32) -> f64 {
        (1..=n).map(|k| 1.0 / f64::from(k)).sum()
    }

    fn assert_close(found: f64, expected: f64) {
        assert!((found - expected).abs() < 1e-9, "{found} is not {expected}");
    }

    #[test]
    fn one_pivot_has_the_textbook_means() {
        let weighted = |k: u32, n: u32| f64::from(k) * harmonic(n);
        for n in 1..=7 {
            let sorting = 2.0 * weighted(n + 1, n) - 4.0 * f64::from(n);
            assert_close(exact_mean(Strategy::Classical, Job::Sort, n), sorting);
            for j in 1..=n {
                // Knuth's formula.
                let saved = weighted(j + 2, j) + weighted(n - j + 3, n - j + 1);
                let selecting = 2.0 * (f64::from(n + 3) + weighted(n + 1, n) - saved);
                assert_close(exact_mean(Strategy::Classical, Job::Select(j), n), selecting);
            }
        }
    }

    #[test]
    fn all_ranks_cost_the_sum_and_a_random_rank_the_average() {
        let mean = |job| exact_mean(Strategy::Yaroslavskiy, job, 6);
        let sum: f64 = (1..=6).map(|rank| mean(Job::Select(rank))).sum();
        assert_close(mean(Job::SelectAll), sum);
        assert_close(mean(Job::SelectRandom), sum / 6.0);
    }

    #[test]
    fn a_sample_is_near_the_mean_and_depends_on_its_seed_alone() {
        let draw = |threads, seed| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            let draws = Draws { samples: 4000, seed, at_once: 2 };
            pool.install(|| sample(Strategy::Count, Job::SelectRandom, 6, draws, GO_ON))
        };
        let drawn = draw(1, 1).unwrap();
        assert_eq!(drawn.values().sum::<u64>(), 4000);
        assert!((mean(&drawn) - exact_mean(Strategy::Count, Job::SelectRandom, 6)).abs() < 0.15);
        assert_eq!(draw(3, 1).unwrap(), drawn);
        assert_ne!(draw(1, 2).unwrap(), drawn);
    }

    #[test]
    fn the_watch_stops_endless_runs_and_a_single_long_one() {
        let handled = AtomicU64::new(0);
        let stop: Watch = &|keys| handled.fetch_add(keys, Relaxed) < 2 * KEYS_A_WATCH;
        assert_eq!(exhaustive(Strategy::Count, Job::Sort, 20, stop), None);
        let draws = |samples| Draws { samples, seed: 0, at_once: 8 };
        assert_eq!(sample(Strategy::Count, Job::Sort, 1, draws(1 << 50), stop), None);
        assert_eq!(sample(Strategy::Count, Job::SelectAll, 200_000, draws(1), stop), None);
    }
}
