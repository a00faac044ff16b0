//! The verb `simulate`.

use crate::args::{Format, SimulateArgs};
use crate::context::Context;
use crate::document::{Block, show};
use crate::failure::Failure;
use crate::input::Source;
use crate::output::Output;
use crate::prose::Prose;
use crate::table::{Cell, Table};
use genfun::{Sampling, Simulation, Task};
use itertools::Itertools;
use serde_json::{Value, json};
use std::io::Write;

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

/// The mean and its companions, each after its name.
fn summary(found: &Simulation, expected: &genfun::Value, seed: u64) -> [Prose; 4] {
    let line = |name: &str, rest: Prose| {
        let latex = format!("\\makebox[4.5em][l]{{{name}}}");
        Prose { text: format!("{name:10}"), latex }.and(rest)
    };
    let (mut how, mut mean) = ("over all permutations".into(), Prose::from(found.mean()));
    if let Some([low, high]) = found.confidence_interval() {
        how = format!("random with seed ${seed}$");
        mean = mean.and(", with the 95% confidence interval ").and(low).and(" to ").and(high);
    }
    [
        line("runs", Prose::marked(&format!("${}$, {how}", found.runs()))),
        line("mean", mean),
        line("solver", expected.into()),
        line("variance", found.variance().into()),
    ]
}

fn to_json(found: &Simulation, expected: &genfun::Value, seed: u64) -> Value {
    let (mean, variance) = (found.mean().to_string(), found.variance().to_string());
    if let Some([low, high]) = found.confidence_interval() {
        return json!({
            "runs": found.runs(),
            "seed": seed,
            "mean": mean,
            "confidence_interval": [low.to_string(), high.to_string()],
            "expected": expected.to_string(),
            "variance": variance,
        });
    }
    let entry = |(comparisons, runs): (u64, u64)| {
        let share = found.probability(comparisons).to_string();
        json!({"comparisons": comparisons, "runs": runs, "probability": share})
    };
    json!({
        "runs": found.runs(),
        "mean": mean,
        "expected": expected.to_string(),
        "variance": variance,
        "distribution": found.distribution().map(entry).collect_vec(),
    })
}

/// Writes the exact distribution, after the summary in text or LaTeX.
fn write_distribution(found: &Simulation, out: &mut Output) -> std::io::Result<()> {
    let header = ["comparisons", "runs", "probability"];
    match out.format {
        Format::Latex => writeln!(out, "\\medskip")?,
        _ => writeln!(out, "{}", header.join(", "))?,
    }
    let mut table = Table::new(out, "distribution", header);
    for (comparisons, runs) in found.distribution() {
        let [count, times] = [comparisons, runs].map(|number| Cell::Integer(number as i64));
        table.row([count, times, Cell::Value(&found.probability(comparisons))])?;
    }
    table.end()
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
    let blocks = summary(&found, expected, args.seed).map(Block::Prose);
    show(out, &blocks, to_json(&found, expected, args.seed))?;
    if out.format != Format::Json && found.confidence_interval().is_none() {
        write_distribution(&found, out)?;
    }
    Ok(())
}
