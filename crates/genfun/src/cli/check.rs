//! The verb `check`.

use crate::args::{CheckArgs, Format};
use crate::context::Context;
use crate::document::{Block, show};
use crate::failure::{Failure, Fault};
use crate::input::Source;
use crate::output::Output;
use crate::prose::Prose;
use crate::table::{Cell, Table};
use crate::verdict::{claim_blocks, claim_expressions};
use genfun::{Claim, Expression, Mismatch, Program, Verdict};
use itertools::Itertools;
use serde_json::{Value, json};
use std::collections::HashSet;
use std::ops::ControlFlow;
use std::path::Path;

/// What stands in the place of a verdict where there is none.
const NOT_JUDGED: &str = "not judged";

/// A claim that cannot be judged, or an input whose claims cannot be read.
struct Unjudged {
    label: String,
    message: String,
    /// How many claims with a verdict come before it.
    place: usize,
}

fn claim_json(claim: &Claim) -> Value {
    let text = |expression: Option<&Expression>| expression.map(Expression::to_string);
    let mismatch = claim.mismatch();
    let mut json = json!({
        "label": claim.label(),
        "verdict": claim.verdict().to_string(),
        "reason": claim.reason(),
        "valid_from": claim.valid_from(),
        "compared_to": claim.compared_to(),
        "first_mismatch": claim.first_mismatch(),
        "first_wrong_term": text(mismatch.and_then(Mismatch::term)),
        "left": text(mismatch.and_then(Mismatch::left)),
        "right": text(mismatch.and_then(Mismatch::right)),
        "difference": text(claim.difference()),
        "difference_from": claim.difference_from(),
        "corrected": text(claim.corrected()),
        "corrected_from": claim.corrected_from(),
    });
    if !claim.assumptions().is_empty() {
        json["assuming"] = claim.assumptions().iter().map(ToString::to_string).collect();
    }
    if !claim.warnings().is_empty() {
        json["warnings"] = claim.warnings().into();
    }
    if let Some(fields) = json.as_object_mut() {
        fields.retain(|_, value| !value.is_null());
    }
    json
}

/// How many claims have each outcome.
fn summary(claims: &[Claim], unjudged: usize) -> String {
    let count = |verdict| claims.iter().filter(|claim| claim.verdict() == verdict).count();
    let verdicts = [Verdict::Proved, Verdict::Agrees, Verdict::Refuted];
    let judged = verdicts.into_iter().map(|verdict| (count(verdict), verdict.to_string()));
    let counts = judged.chain([(unjudged, NOT_JUDGED.into())]).filter(|(count, _)| *count > 0);
    let listed = counts.map(|(count, name)| format!("{count} {name}")).join(", ");
    format!("{} claims: {listed}", claims.len() + unjudged)
}

fn write_csv(claims: &[Claim], unjudged: &[Unjudged], out: &mut Output) -> std::io::Result<()> {
    let number = |value: Option<i64>| value.map_or(Cell::Text(""), Cell::Integer);
    let judged = claims.iter().enumerate().map(|(place, claim)| {
        let numbers = (claim.valid_from(), claim.first_mismatch());
        (place, claim.label(), claim.verdict().to_string(), numbers)
    });
    let others =
        unjudged.iter().map(|own| (own.place, &*own.label, NOT_JUDGED.into(), (None, None)));
    let mut table = Table::new(out, "claims", ["label", "verdict", "valid_from", "first_mismatch"]);
    for (_, label, verdict, (from, mismatch)) in others.merge_by(judged, |a, b| a.0 <= b.0) {
        table.row([Cell::Text(label), Cell::Text(&verdict), number(from), number(mismatch)])?;
    }
    table.end()
}

/// Writes the verdicts. A script that asks for JSON or CSV gets it even if there are none.
fn write(claims: &[Claim], unjudged: &[Unjudged], out: &mut Output) -> Result<(), Failure> {
    for claim in claims {
        out.provisos.add_parameters(claim.parameters());
        out.provisos.assume(claim.assumptions());
        claim_expressions(claim).for_each(|shown| out.provisos.explain(shown.legend()));
    }
    match out.format {
        Format::Csv => return Ok(write_csv(claims, unjudged, out)?),
        Format::Text | Format::Latex if claims.is_empty() => return Ok(()),
        _ => {}
    }
    let mut json = json!({"claims": claims.iter().map(claim_json).collect_vec()});
    if !unjudged.is_empty() {
        let entry = |claim: &Unjudged| json!({"label": claim.label, "message": claim.message});
        json["errors"] = unjudged.iter().map(entry).collect();
    }
    let mut blocks = claims.iter().flat_map(claim_blocks).collect_vec();
    if claims.len() + unjudged.len() > 1 {
        blocks.push(Block::Heading(Prose::words(summary(claims, unjudged.len())).bold()));
    }
    show(out, &blocks, json)
}

fn sources(args: &CheckArgs) -> Result<Vec<Source>, Failure> {
    let named = args.inputs.iter().map(|input| {
        let looks_like_claim = input.contains('=') || input.ends_with(')');
        if looks_like_claim && !Path::new(input).exists() {
            Source::argument(input)
        } else {
            Source::file(Path::new(input))
        }
    });
    named.chain(args.file.iter().map(|path| Source::file(path))).collect()
}

/// The program of a source, and the number of its claims, which is not 0.
fn read(source: &Source, context: &Context) -> Result<(Program, usize), Failure> {
    let program = context.quiet_program(source)?;
    let count = program.claim_labels().map(|labels| labels.len());
    if !matches!(count, Ok(1..)) {
        source.warn(program.warnings());
    }
    let count = count.map_err(|error| source.blame(error))?;
    if count == 0 {
        let help = "an equation such as F = ... defines its left side; \
                    to have it checked, write claim \"name\": F = ...";
        return Err(source.blame(Fault::new("there is no claim to check", help)));
    }
    Ok((program, count))
}

/// The warnings of a program that are not shown beside the verdict of one of these claims.
fn other_warnings<'p>(program: &'p Program, claims: &[Claim], format: Format) -> Vec<&'p String> {
    let shown = claims.iter().filter(|_| format != Format::Csv).flat_map(Claim::warnings);
    let shown: HashSet<&String> = shown.collect();
    program.warnings().iter().filter(|warning| !shown.contains(warning)).collect()
}

/// The verdicts, and the claims that get none, whose errors are shown.
fn judge(
    args: &CheckArgs,
    context: &Context,
    out: &mut Output,
) -> Result<(Vec<Claim>, Vec<Unjudged>), Failure> {
    let sources = sources(args)?;
    let context = &context.shared_among(&sources.iter().collect_vec());
    let programs: Vec<_> = sources.iter().map(|source| read(source, context)).try_collect()?;
    let mut tick = out.expect(programs.iter().map(|(_, count)| *count as u64).sum());
    let (mut claims, mut errors) = (Vec::new(), Vec::new());
    for (source, (program, _)) in sources.iter().zip(&programs) {
        let first = claims.len();
        let result = program.check_each(args.order, |label, outcome| {
            match outcome {
                Ok(claim) => claims.push(claim),
                Err(error) => errors.push((label.to_string(), claims.len(), source, error)),
            }
            tick();
            ControlFlow::Continue(())
        });
        source.warn(other_warnings(program, &claims[first..], out.format));
        context.conclude(source, result)?;
    }
    out.end_progress();
    let unjudged = errors.into_iter().map(|(label, place, source, error)| {
        let message = error.to_string();
        source.blame(error).show();
        Unjudged { label, message, place }
    });
    Ok((claims, unjudged.collect()))
}

pub fn check(args: &CheckArgs, context: &Context, out: &mut Output) -> Result<(), Failure> {
    let (claims, unjudged) = judge(args, context, out).or_else(|failure| {
        let Failure::Error(fault, source) = &failure else { return Err(failure) };
        out.end_progress();
        failure.show();
        let label = source.as_ref().map_or("input", |source| &source.name).into();
        Ok((Vec::new(), vec![Unjudged { label, message: fault.message.clone(), place: 0 }]))
    })?;
    let any_refuted = claims.iter().any(|claim| claim.verdict() == Verdict::Refuted);
    out.status = if unjudged.is_empty() { any_refuted.into() } else { 2 };
    write(&claims, &unjudged, out)
}
