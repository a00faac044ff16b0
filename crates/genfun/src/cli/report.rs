//! The verbs `quickselect` and `quicksort`.

use crate::args::ReportArgs;
use crate::context::Context;
use crate::document::{Block, show};
use crate::failure::Failure;
use crate::input::Source;
use crate::output::Output;
use crate::prose::Prose;
use crate::provisos::Provisos;
use crate::verbs::{Part, expression_part, formula_part, terms_json, terms_prose};
use genfun::{Error, Task, Term};
use serde_json::json;

/// The coefficients on one line.
const TERMS_A_LINE: usize = 4;

fn coefficients_part<'a>(terms: &'a [Term], provisos: &mut Provisos) -> Part<'a> {
    let lines = terms.chunks(TERMS_A_LINE).map(|line| terms_prose(line, provisos));
    (lines.map(Block::Prose).collect(), terms_json(terms))
}

fn missing_part<'a>(error: Error) -> Part<'a> {
    let reason = Prose::message(&format!("out of reach: {error}"));
    (vec![Block::Prose(reason)], json!({"error": error.to_string()}))
}

pub fn report(
    args: &ReportArgs,
    task: Task,
    context: &Context,
    out: &mut Output,
) -> Result<(), Failure> {
    let what = match task {
        Task::Rank(rank) => format!("selecting rank {rank}"),
        Task::AllRanks => "selecting each rank, summed".into(),
        Task::RandomRank => "selecting a random rank".into(),
        _ => "sorting".into(),
    };
    let source = Source::of_cost(&args.cost)?;
    let report = context.analysis(&source).report(task, args.order, args.expand.to.as_deref());
    let report = context.conclude(&source, report)?;

    let provisos = &mut out.provisos;
    provisos.add_parameters(report.parameters());
    let term = format!("${}(n)$", provisos.sequence_name());
    let about =
        format!("The equation for $C(z)$, the expected cost of {what} ({})", report.origin());
    let equation = (vec![Block::Program(report.equation())], report.equation().to_string().into());
    let coefficients = coefficients_part(report.coefficients(), provisos);
    let formula = report.formula().map(|formula| formula_part(formula, Block::Prose, provisos));
    let [cost, closed_form, asymptotics] =
        [report.cost(), report.closed_form(), report.asymptotics()]
            .map(|found| found.map(|expression| expression_part(expression, provisos)));
    let parts = [
        ("cost", "The partitioning cost $P(z)$", cost),
        ("equation", &about, Ok(equation)),
        ("coefficients", &format!("The expected cost {term} for $n$ elements"), Ok(coefficients)),
        ("closed_form", "The closed form of $C(z)$", closed_form),
        ("formula", &format!("The exact formula for {term}"), formula),
        ("asymptotics", &format!("The asymptotics of {term}"), asymptotics),
    ];
    let (mut blocks, mut json) = (Vec::new(), json!({}));
    for (key, heading, part) in parts {
        let (own, value) = part.unwrap_or_else(missing_part);
        blocks.push(Block::Heading(Prose::marked(heading).bold()));
        blocks.extend(own);
        json[key] = value;
    }
    show(out, &blocks, json)
}
