//! Runs of the real algorithms, and their statistics.

use crate::{Error, Numbers, Task, Value};
use genfun_expr::Result;
use genfun_series::{Meter, Rat, SeriesError};
use genfun_simulate::{Distribution, Draws, Job, Strategy};
use itertools::Itertools;
use std::sync::Mutex;

/// The most keys in a list.
const MAX_KEYS: u64 = 100_000_000;
/// The keys that are handled for one step of the meter.
const KEYS_A_STEP: f64 = 400.0;
/// Starting a pass over a list takes as long as handling this many keys.
const KEYS_A_START: f64 = 30.0;
/// About how often quickselect handles each key.
const SELECTION_PASSES: f64 = 3.0;
/// The factorial of this is past every limit on steps.
const HOPELESS_KEYS: u64 = 30;
/// The digits of a sample's statistics.
const DIGITS: usize = 8;
/// Half the confidence interval is rounded up to a multiple of one over this.
const MARGIN_DENOMINATOR: i64 = 1_000_000;

/// Which permutations a simulation runs on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sampling {
    /// All of them, and for a random rank all ranks too.
    Exhaustive,
    /// Random ones. The result depends on the seed, and not on the threads.
    Random {
        /// How many, at least 2.
        samples: u64,
        /// The seed.
        seed: u64,
    },
}

impl Sampling {
    /// The statistics of all permutations are exact, and those of a sample are rounded.
    pub(crate) fn numbers(self) -> Numbers {
        if self == Sampling::Exhaustive { Numbers::Exact } else { Numbers::Rounded(DIGITS) }
    }
}

fn strategy(name: &str) -> Result<Strategy> {
    use genfun_expr::Strategy as Named;
    let Some(named) = Named::named(name.trim()) else {
        let message = format!("`{name}` is no strategy, and only a strategy can be run");
        let names = Named::ALL.iter().map(|(name, _)| name).join(", ");
        return Err(genfun_expr::Error::unsupported(message).help(format!("choose one of {names}")));
    };
    Ok(match named {
        Named::Count => Strategy::Count,
        Named::Clairvoyant => Strategy::Clairvoyant,
        Named::SmallerFirst => Strategy::SmallerFirst,
        Named::LargerFirst => Strategy::LargerFirst,
        Named::Yaroslavskiy => Strategy::Yaroslavskiy,
        Named::Classical => Strategy::Classical,
    })
}

/// The task on at most [`MAX_KEYS`] keys.
fn job(task: &Task, keys: u64) -> Result<Job> {
    Ok(match *task {
        Task::Rank(rank) if (1..=keys).contains(&rank) => Job::Select(rank as u32),
        Task::Rank(rank) => {
            let error = genfun_expr::Error::undefined(format!("{keys} keys have no rank {rank}"));
            return Err(error.help("choose a rank from 1 to n"));
        }
        Task::RandomRank => Job::SelectRandom,
        Task::AllRanks => Job::SelectAll,
        Task::Sort => Job::Sort,
    })
}

/// About how many steps of the meter a simulation is worth.
fn steps(job: Job, keys: u64, sampling: Sampling) -> f64 {
    let lists = match sampling {
        Sampling::Exhaustive => (1..=keys.min(HOPELESS_KEYS)).map(|k| k as f64).product(),
        Sampling::Random { samples, .. } => samples as f64,
    };
    let keys = keys as f64;
    let passes = match (job, sampling) {
        (Job::SelectAll, _) | (Job::SelectRandom, Sampling::Exhaustive) => SELECTION_PASSES * keys,
        (Job::Sort, _) => 2.0 * keys.ln() + 1.0,
        _ => SELECTION_PASSES,
    };
    lists * passes * (keys + KEYS_A_START) / KEYS_A_STEP
}

/// Runs the strategy of this name, and counts its comparisons.
pub(crate) fn run(
    name: &str,
    task: &Task,
    keys: u64,
    sampling: Sampling,
    meter: &Meter,
) -> Result<Distribution> {
    let strategy = strategy(name)?;
    if !(1..=MAX_KEYS).contains(&keys) || matches!(sampling, Sampling::Random { samples: ..2, .. })
    {
        let message = format!("a simulation takes 1 to {MAX_KEYS} keys and at least 2 samples");
        return Err(genfun_expr::Error::limit(message).help("change -n or --samples"));
    }
    let job = job(task, keys)?;
    if steps(job, keys, sampling) > meter.limits().steps as f64 {
        let help = "use fewer keys, or fewer --samples in the place of --exhaustive, \
                    or raise the limit with --max-steps";
        let message = format!("this simulation takes more than {} steps", meter.limits().steps);
        return Err(genfun_expr::Error::limit(message).help(help));
    }
    let memory = meter.limits().memory;
    let at_once = memory / job.bytes(keys as u32);
    if at_once == 0 {
        return Err(genfun_expr::Error::past_memory(&format!("a list of {keys} keys"), memory));
    }
    // A meter takes one writer at a time.
    let meter = Mutex::new(meter);
    let may_go_on = |handled: u64| {
        meter.lock().is_ok_and(|meter| {
            meter.record(handled);
            meter.check().is_ok()
        })
    };
    let distribution = match sampling {
        Sampling::Exhaustive => genfun_simulate::exhaustive(strategy, job, keys as u32, &may_go_on),
        Sampling::Random { samples, seed } => {
            let draws = Draws { samples, seed, at_once };
            genfun_simulate::sample(strategy, job, keys as u32, draws, &may_go_on)
        }
    };
    Ok(distribution.ok_or(SeriesError::Cancelled)?)
}

/// The 97.5% quantile of Student's distribution: tabulated, then by Fisher's expansion.
fn student_quantile(freedom: u64) -> f64 {
    let x = 1.0 / freedom as f64;
    match freedom {
        1 => 12.706,
        2 => 4.303,
        3 => 3.182,
        4 => 2.776,
        _ => 1.959_964 + x * (2.372_272 + x * (2.822_499 + x * 2.555_850)),
    }
}

/// Half the width of the 95% confidence interval for the mean of a sample.
fn margin(variance: &Rat, runs: u64) -> Rat {
    let standard_error = (variance.to_f64() / runs as f64).sqrt();
    let margin = student_quantile(runs - 1) * standard_error;
    Rat::new((margin * MARGIN_DENOMINATOR as f64).ceil() as i64, MARGIN_DENOMINATOR)
}

/// The key comparisons of many runs. Over all permutations the statistics are exact, and over a
/// sample they are rounded to eight digits.
#[derive(Clone, Debug)]
pub struct Simulation {
    distribution: Distribution,
    runs: u64,
    mean: Value,
    variance: Value,
    confidence_interval: Option<[Value; 2]>,
    expected: std::result::Result<Value, Error>,
}

/// The statistics of a distribution, beside the mean that the solver expects.
pub(crate) fn summarise(
    distribution: Distribution,
    sampling: Sampling,
    expected: Result<Value>,
) -> Simulation {
    let runs: u64 = distribution.values().sum();
    let moment = |power: i64| {
        let weighted =
            |(&cost, &count): (&u64, &u64)| Rat::from(cost).pow(power) * Rat::from(count);
        distribution.iter().map(weighted).sum::<Rat>() / Rat::from(runs)
    };
    let mean = moment(1);
    let variance = moment(2) - mean.pow(2);
    let (mean, variance, confidence_interval) = if sampling == Sampling::Exhaustive {
        (Value::exact(mean), Value::exact(variance), None)
    } else {
        let rounded = |value: Rat| Value::rounded(value.to_decimal(DIGITS));
        let unbiased = variance * Rat::new(runs, runs - 1);
        let margin = margin(&unbiased, runs);
        let interval = [&mean - &margin, &mean + margin].map(rounded);
        (rounded(mean), rounded(unbiased), Some(interval))
    };
    let expected = expected.map_err(Error);
    Simulation { distribution, runs, mean, variance, confidence_interval, expected }
}

impl Simulation {
    /// The number of runs.
    ///
    /// ```
    /// # use genfun::{Analysis, Sampling, Task};
    /// let all = Analysis::new("classical").simulate(Task::Sort, 3, Sampling::Exhaustive)?;
    /// assert_eq!(all.runs(), 6);
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn runs(&self) -> u64 {
        self.runs
    }

    /// Each number of comparisons that occurred, in rising order, with the number of its runs.
    ///
    /// ```
    /// # use genfun::{Analysis, Sampling, Task};
    /// let all = Analysis::new("classical").simulate(Task::Sort, 3, Sampling::Exhaustive)?;
    /// assert!(all.distribution().eq([(2, 2), (3, 4)]));
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn distribution(&self) -> impl Iterator<Item = (u64, u64)> {
        self.distribution.iter().map(|(&comparisons, &runs)| (comparisons, runs))
    }

    /// The exact share of the runs that took this many comparisons.
    ///
    /// ```
    /// # use genfun::{Analysis, Sampling, Task};
    /// let all = Analysis::new("classical").simulate(Task::Sort, 3, Sampling::Exhaustive)?;
    /// assert_eq!(all.probability(3).to_string(), "2/3");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn probability(&self, comparisons: u64) -> Value {
        let count = self.distribution.get(&comparisons).copied().unwrap_or(0);
        Value::exact(Rat::new(count, self.runs))
    }

    /// The mean.
    ///
    /// ```
    /// # use genfun::{Analysis, Sampling, Task};
    /// let all = Analysis::new("classical").simulate(Task::Sort, 3, Sampling::Exhaustive)?;
    /// assert_eq!(all.mean().to_string(), "8/3");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn mean(&self) -> &Value {
        &self.mean
    }

    /// The variance; for a sample, its unbiased estimate.
    ///
    /// ```
    /// # use genfun::{Analysis, Sampling, Task};
    /// let all = Analysis::new("classical").simulate(Task::Sort, 3, Sampling::Exhaustive)?;
    /// assert_eq!(all.variance().to_string(), "2/9");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn variance(&self) -> &Value {
        &self.variance
    }

    /// For a sample, the ends of the 95% confidence interval for the mean.
    ///
    /// ```
    /// # use genfun::{Analysis, Sampling, Task};
    /// let sampling = Sampling::Random { samples: 100, seed: 0 };
    /// let sample = Analysis::new("count").simulate(Task::Sort, 2, sampling)?;
    /// let [low, high] = sample.confidence_interval().unwrap();
    /// assert_eq!(format!("{low} to {high}"), "1.0000000 to 1.0000000");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn confidence_interval(&self) -> Option<&[Value; 2]> {
        self.confidence_interval.as_ref()
    }

    /// The mean that the generating function gives, unless that is past a limit.
    ///
    /// ```
    /// # use genfun::{Analysis, Sampling, Task};
    /// let all = Analysis::new("classical").simulate(Task::Sort, 3, Sampling::Exhaustive)?;
    /// assert_eq!(all.expected()?.to_rational(), all.mean().to_rational());
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn expected(&self) -> std::result::Result<&Value, Error> {
        self.expected.as_ref().map_err(Error::clone)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_quantiles_are_those_of_the_printed_tables() {
        for (freedom, printed) in [(4, 2.776), (5, 2.571), (10, 2.228), (30, 2.042), (120, 1.980)] {
            assert!((student_quantile(freedom) - printed).abs() < 0.005, "{freedom}");
        }
    }

    #[test]
    fn a_sample_has_the_textbook_statistics() {
        // For 2, 4, 4, 6 the squares about the mean add up to 8, and 3.182 sqrt(2/3) = 2.598.
        let distribution = Distribution::from([(2, 1), (4, 2), (6, 1)]);
        let sampling = Sampling::Random { samples: 4, seed: 0 };
        let sample = summarise(distribution, sampling, Ok(Value::exact(4.into())));
        let [low, high] = sample.confidence_interval().unwrap();
        let statistics = [sample.mean(), sample.variance(), low, high].map(Value::to_string);
        assert_eq!(statistics, ["4.0000000", "2.6666667", "1.4019070", "6.5980930"]);
    }
}
