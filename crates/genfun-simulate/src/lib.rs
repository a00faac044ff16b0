//! Runs quickselect and quicksort on permutations and counts key comparisons. It shares no code with
//! the solver, so each checks the other.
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

/// How many runs took each number of comparisons.
pub type Distribution = BTreeMap<u64, u64>;

fn select(strategy: Strategy, keys: &mut [u32], position: usize, counter: &mut Counter) {
    if keys.len() > 1
        && let Some(part) =
            strategy.partition(keys, counter).into_iter().find(|part| part.contains(&position))
    {
        select(strategy, &mut keys[part.clone()], position - part.start, counter);
    }
}

fn sort(strategy: Strategy, keys: &mut [u32], counter: &mut Counter) {
    if keys.len() > 1 {
        strategy
            .partition(keys, counter)
            .into_iter()
            .for_each(|part| sort(strategy, &mut keys[part], counter));
    }
}

/// The comparisons for a permutation of 1 to n.
fn run(strategy: Strategy, job: Job, permutation: &[u32]) -> u64 {
    let (mut keys, mut counter) = (permutation.to_vec(), Counter::default());
    match job {
        Job::Select(rank) => {
            select(strategy, &mut keys, rank as usize - 1, &mut counter);
            assert_eq!(keys[rank as usize - 1], rank, "quickselect finds the rank");
        }
        Job::Sort => {
            sort(strategy, &mut keys, &mut counter);
            assert!(keys.is_sorted(), "quicksort sorts");
        }
        Job::SelectAll | Job::SelectRandom => {
            return (1..=keys.len() as u32)
                .map(|rank| run(strategy, Job::Select(rank), permutation))
                .sum();
        }
    }
    counter.0
}

fn tally(costs: impl Iterator<Item = u64>) -> Distribution {
    costs.fold(Distribution::new(), |mut counts, cost| {
        *counts.entry(cost).or_default() += 1;
        counts
    })
}

fn merge(mut a: Distribution, b: Distribution) -> Distribution {
    b.into_iter().for_each(|(cost, count)| *a.entry(cost).or_default() += count);
    a
}

/// The distribution over all permutations of `n >= 1` keys, and over all ranks for a random one.
pub fn exhaustive(strategy: Strategy, job: Job, n: u32) -> Distribution {
    let jobs =
        if job == Job::SelectRandom { (1..=n).map(Job::Select).collect() } else { vec![job] };
    let starting_with = |(job, first): (Job, u32)| {
        let rests = (1..=n).filter(|&key| key != first).permutations(n as usize - 1);
        tally(rests.map(|rest| run(strategy, job, &[&[first], &rest[..]].concat())))
    };
    jobs.into_iter()
        .cartesian_product(1..=n)
        .collect_vec()
        .into_par_iter()
        .map(starting_with)
        .reduce(Distribution::new, merge)
}

/// The distribution over random permutations. It depends on the seed, and not on the threads.
pub fn sample(strategy: Strategy, job: Job, n: u32, samples: u64, seed: u64) -> Distribution {
    let one = |number: u64| {
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(seed);
        rng.set_stream(number);
        let mut keys = (1..=n).collect_vec();
        keys.shuffle(&mut rng);
        tally(std::iter::once(run(
            strategy,
            if job == Job::SelectRandom { Job::Select(rng.random_range(1..=n)) } else { job },
            &keys,
        )))
    };
    (0..samples).into_par_iter().map(one).reduce(Distribution::new, merge)
}
