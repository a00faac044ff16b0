//! The verbs `quickselect` and `quicksort`.

use crate::args::ReportArgs;
use crate::document::{Block, show};
use crate::failure::Failure;
use crate::input::Source;
use crate::output::Output;
use crate::verbs::formula_parts;
use genfun_expr::graph::Task;
use genfun_expr::{Expr, Result};
use genfun_solver::Limits;
use itertools::Itertools;
use serde_json::{Value, json};

/// The coefficients that are listed by default, from the rank on.
const LISTED: i64 = 7;
/// The most coefficients in a report.
const MAX_LISTED: i64 = 2000;

type Part = (Vec<Block>, Value);

fn expression(expr: Expr) -> Part {
    let json = json!({"expression": expr.to_string()});
    (vec![Block::Math(expr)], json)
}

pub fn report(
    args: &ReportArgs,
    task: Task<i64>,
    limits: Limits,
    out: &mut Output,
) -> std::result::Result<(), Failure> {
    let first = if let Task::Rank(rank) = task { rank } else { 1 };
    let last = args.order.map_or(first + LISTED, |order| order as i64);
    if last - first > MAX_LISTED {
        return Err(Failure::plain(
            format!("a report lists at most {MAX_LISTED} coefficients"),
            "use `genfun series` for more",
        ));
    }
    let what = match task {
        Task::Rank(rank) => format!("selecting rank {rank}"),
        Task::AllRanks => "selecting each rank, summed".into(),
        Task::RandomRank => "selecting a random rank".into(),
        Task::Sort => "sorting".into(),
    };
    let parts = Source::argument(&args.cost.cost)?.run(Some(task), limits, |engine, id| {
        let values = engine
            .coefficients(id, last, false)?
            .texts(None)
            .zip(0..)
            .skip(first as usize)
            .collect_vec();
        let (cost, equation, origin) = engine.describe_analysis(id)?;
        let listed = values
            .chunks(4)
            .map(|line| {
                Block::Prose(line.iter().map(|(value, n)| format!("a({n}) = {value}")).join(", "))
            })
            .collect();
        let program = genfun_expr::statements(&equation)?;
        let parts: [(&str, String, Result<Part>); 6] = [
            ("cost", "The partitioning cost P(z)".into(), engine.closed_form(cost).map(expression)),
            (
                "equation",
                format!("The equation for C(z), the expected cost of {what} ({origin})"),
                Ok((vec![Block::Program(program)], equation.into())),
            ),
            (
                "coefficients",
                "The expected cost a(n) for n elements".into(),
                Ok((
                    listed,
                    values.iter().map(|(value, n)| json!({"n": n, "value": value})).collect(),
                )),
            ),
            (
                "closed_form",
                "The closed form of C(z)".into(),
                engine.closed_form(id).map(expression),
            ),
            (
                "formula",
                "The exact formula for a(n)".into(),
                engine.formula(id).map(|formula| formula_parts(formula, Block::Prose)),
            ),
            (
                "asymptotics",
                "The asymptotics of a(n)".into(),
                engine.asymptotics(id, args.expand.to.as_deref(), None).map(expression),
            ),
        ];
        Ok(parts)
    })?;
    let (mut blocks, mut json) = (Vec::new(), json!({}));
    for (key, heading, part) in parts {
        let (own, value) = part.unwrap_or_else(|error| {
            (vec![Block::Prose(format!("out of reach: {error}"))], json!({"error": error.message}))
        });
        blocks.extend(std::iter::once(Block::Heading(heading)).chain(own));
        json[key] = value;
    }
    show(out, &blocks, json)
}
