//! The verb `simulate`.

use crate::args::{Format, SimulateArgs};
use crate::context::Context;
use crate::document::{Block, show};
use crate::failure::Failure;
use crate::input::Source;
use crate::output::Output;
use crate::table::{Cell, Table};
use genfun::{Sampling, Simulation, Task};
use itertools::Itertools;
use serde_json::{Value, json};

/// Up to this many keys, all permutations are run by default.
const FEW_KEYS: u64 = 8;
/// The random permutations that are run by default.
const SAMPLES: u64 = 1000;

fn sampling(args: &SimulateArgs) -> Sampling {
    if args.exhaustive || (args.samples.is_none() && args.size <= FEW_KEYS) {
        return Sampling::Exhaustive;
    }
    Sampling::Random { samples: args.samples.unwrap_or(SAMPLES), seed: args.seed }
}

/// The lines and the JSON of a simulation.
fn describe(found: &Simulation, expected: String, seed: u64) -> (Vec<String>, Value) {
    let (runs, mean, variance) = (found.runs(), found.mean(), found.variance());
    let (solver, spread) = (format!("solver    {expected}"), format!("variance  {variance}"));
    if let Some([low, high]) = found.confidence_interval() {
        let lines = vec![
            format!("runs      {runs}, random with seed {seed}"),
            format!("mean      {mean}, with the 95% confidence interval {low} to {high}"),
            solver,
            spread,
        ];
        let json = json!({
            "runs": runs,
            "seed": seed,
            "mean": mean.to_string(),
            "confidence_interval": [low.to_string(), high.to_string()],
            "expected": expected,
            "variance": variance.to_string(),
        });
        return (lines, json);
    }
    let mut lines = vec![
        format!("runs      {runs}, over all permutations"),
        format!("mean      {mean}"),
        solver,
        spread,
        "comparisons, runs, probability".into(),
    ];
    let mut distribution = Vec::new();
    for (comparisons, runs) in found.distribution() {
        let share = found.probability(comparisons).to_string();
        lines.push(format!("{comparisons} {runs} {share}"));
        distribution.push(json!({"comparisons": comparisons, "runs": runs, "probability": share}));
    }
    let json = json!({
        "runs": runs,
        "mean": mean.to_string(),
        "expected": expected,
        "variance": variance.to_string(),
        "distribution": distribution,
    });
    (lines, json)
}

pub fn simulate(args: &SimulateArgs, context: &Context, out: &mut Output) -> Result<(), Failure> {
    let (source, task) = (Source::of_cost(&args.cost)?, args.rank.clone().unwrap_or(Task::Sort));
    let found = context.analysis(&source).simulate(task, args.size, sampling(args));
    let found = context.conclude(&source, found)?;
    if out.format == Format::Csv {
        let mut table = Table::new(out, "distribution", ["comparisons", "runs"]);
        for (comparisons, runs) in found.distribution() {
            table.row([Cell::Number(&comparisons), Cell::Number(&runs)])?;
        }
        return Ok(table.end()?);
    }
    let expected = found.expected().map_err(|error| source.blame(error))?;
    let (lines, json) = describe(&found, expected.to_string(), args.seed);
    show(out, &lines.into_iter().map(Block::Prose).collect_vec(), json)
}
