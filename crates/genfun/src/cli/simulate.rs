//! The verb `simulate`.

use crate::args::{Format, SimulateArgs};
use crate::document::{Block, show};
use crate::failure::Failure;
use crate::input::Source;
use crate::output::{Cell, Output};
use genfun_expr::graph::Task;
use genfun_series::Rat;
use genfun_simulate::{Job, Strategy};
use genfun_solver::Limits;
use itertools::Itertools;
use serde_json::json;

/// Up to this many keys, all permutations are run by default.
const SMALL: u64 = 8;
/// The keys that are handled for one step of `--max-steps`.
const KEYS_A_STEP: f64 = 400.0;
/// The most keys in a list.
const MAX_KEYS: u64 = 100_000_000;
/// The digits of a sample's statistics.
const DIGITS: usize = 8;

fn strategy(name: &str) -> Result<Strategy, Failure> {
    use genfun_expr::Strategy as Named;
    let help = format!("choose one of {}", Named::ALL.iter().map(|entry| entry.0).join(", "));
    Ok(
        match Named::named(name).ok_or_else(|| {
            Failure::plain(
                format!("`{name}` is no strategy, and only a strategy can be run"),
                &help,
            )
        })? {
            Named::Count => Strategy::Count,
            Named::Clairvoyant => Strategy::Clairvoyant,
            Named::SmallerFirst => Strategy::SmallerFirst,
            Named::LargerFirst => Strategy::LargerFirst,
            Named::Yaroslavskiy => Strategy::Yaroslavskiy,
            Named::Classical => Strategy::Classical,
        },
    )
}

/// The 97.5% quantile of Student's distribution: tabulated, then by Fisher's expansion.
fn quantile(freedom: u64) -> f64 {
    let x = 1.0 / freedom as f64;
    [12.706, 4.303, 3.182, 2.776]
        .get(freedom as usize - 1)
        .copied()
        .unwrap_or(1.959_964 + x * (2.372_272 + x * (2.822_499 + x * 2.555_850)))
}

pub fn simulate(args: &SimulateArgs, limits: Limits, out: &mut Output) -> Result<(), Failure> {
    let (strategy, task, n) = (strategy(&args.cost)?, args.rank.unwrap_or(Task::Sort), args.size);
    let (is_exhaustive, samples) =
        (args.exhaustive || (args.samples.is_none() && n <= SMALL), args.samples.unwrap_or(1000));
    let job = match task {
        _ if !(1..=MAX_KEYS).contains(&n) || samples < 2 => {
            return Err(Failure::plain(
                format!("a simulation takes 1 to {MAX_KEYS} keys and at least 2 samples"),
                "change -n or --samples",
            ));
        }
        Task::Rank(rank) if rank as u64 > n => {
            return Err(Failure::plain(
                format!("{n} keys have no rank {rank}"),
                "choose a rank from 1 to n",
            ));
        }
        Task::Rank(rank) => Job::Select(rank as u32),
        Task::RandomRank => Job::SelectRandom,
        Task::AllRanks => Job::SelectAll,
        Task::Sort => Job::Sort,
    };
    let lists =
        if is_exhaustive { (1..=n.min(30)).map(|k| k as f64).product() } else { samples as f64 };
    let passes = match job {
        Job::SelectAll => 3.0 * n as f64,
        Job::SelectRandom if is_exhaustive => 3.0 * n as f64,
        Job::Sort => 2.0 * (n as f64).ln() + 1.0,
        _ => 3.0,
    };
    if lists * passes * (n as f64 + 30.0) > KEYS_A_STEP * limits.steps as f64 {
        return Err(Failure::plain(
            "this simulation is past the limit on steps",
            "use fewer keys, or fewer --samples in the place of --exhaustive, or raise the limit with --max-steps",
        ));
    }
    let distribution = if is_exhaustive {
        genfun_simulate::exhaustive(strategy, job, n as u32, &|_| true)
    } else {
        genfun_simulate::sample(strategy, job, n as u32, samples, args.seed, &|_| true)
    }
    .unwrap_or_default();
    if out.format == Format::Csv {
        return Ok(out.table(
            "",
            ["comparisons", "runs"],
            distribution
                .iter()
                .map(|(&cost, &runs)| [Cell::Integer(cost as i64), Cell::Integer(runs as i64)]),
        )?);
    }
    let runs: u64 = distribution.values().sum();
    let moment = |power: i64| {
        distribution
            .iter()
            .map(|(&cost, &count)| Rat::from(cost).pow(power) * Rat::new(count, runs))
            .sum::<Rat>()
    };
    let (mean, variance) = (moment(1), moment(2) - moment(1).pow(2));
    let expected = Source::argument(&args.cost)?.run(Some(task), limits, |engine, id| {
        if is_exhaustive {
            engine.coefficient(id, n as i64).map(|value| value.to_string())
        } else {
            engine.decimal_coefficient(id, n as i64, DIGITS)
        }
    })?;
    let (lines, json) = if is_exhaustive {
        let shares = distribution
            .iter()
            .map(|(cost, &count)| (cost, count, Rat::new(count, runs).to_string()))
            .collect_vec();
        let head = [
            format!("runs      {runs}, over all permutations"),
            format!("mean      {mean}"),
            format!("solver    {expected}"),
            format!("variance  {variance}"),
            "comparisons, runs, probability".into(),
        ];
        let listed = shares.iter().map(|(cost, count, share)| json!({"comparisons": cost, "runs": count, "probability": share})).collect_vec();
        let json = json!({"runs": runs, "mean": mean.to_string(), "expected": expected, "variance": variance.to_string(), "distribution": listed});
        (
            head.into_iter()
                .chain(shares.iter().map(|(cost, count, share)| format!("{cost} {count} {share}")))
                .collect_vec(),
            json,
        )
    } else {
        let variance = variance * Rat::new(runs, runs - 1);
        let margin = Rat::new(
            (quantile(runs - 1) * (variance.to_f64() / runs as f64).sqrt() * 1e6).ceil() as i64,
            1_000_000,
        );
        let [low, high, mean, variance] =
            [&mean - &margin, &mean + margin, mean, variance].map(|value| value.to_decimal(DIGITS));
        let lines = vec![
            format!("runs      {runs}, random with seed {}", args.seed),
            format!("mean      {mean}, with the 95% confidence interval {low} to {high}"),
            format!("solver    {expected}"),
            format!("variance  {variance}"),
        ];
        (
            lines,
            json!({"runs": runs, "seed": args.seed, "mean": mean, "confidence_interval": [low, high], "expected": expected, "variance": variance}),
        )
    };
    show(out, &lines.into_iter().map(Block::Prose).collect_vec(), json)
}
