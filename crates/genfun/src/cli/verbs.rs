//! The verbs that give one result for one input.

use crate::args::{AsymptoticsArgs, CoeffArgs, Format, GuessArgs, Input, SeriesArgs, TableArgs, integer};
use crate::document::{Block, show};
use crate::failure::Failure;
use crate::input::Source;
use crate::output::{Cell, Output, latex_number};
use genfun_expr::graph::Task;
use genfun_expr::print::Style;
use genfun_solver::{Formula, Limits};
use itertools::Itertools;
use serde_json::{Value, json};
use std::io::Write;

/// The most values before a formula's start that text shows.
const SHOWN_EXCEPTIONS: usize = 60;

pub fn series(args: &SeriesArgs, limits: Limits, out: &mut Output) -> Result<(), Failure> {
    let coefficients = Source::of(&args.input)?.run(None, limits, |engine, id| engine.coefficients(id, args.order as i64, args.numbers.egf))?;
    let (powers, tick) = (coefficients.powers(), out.expect(args.order + 1));
    let rows = powers.zip(coefficients.texts(args.numbers.digits)).inspect(|_| tick()).map(|(n, value)| [Cell::Integer(n), Cell::Number(value)]);
    Ok(out.table("coefficients", ["n", "value"], rows)?)
}

pub fn coeff(args: &CoeffArgs, limits: Limits, out: &mut Output) -> Result<(), Failure> {
    let help = "write, for example, genfun coeff '1/(1-z-z^2)' 100";
    let (input, power) = match (&args.words[..], &args.file) {
        ([input, power], None) => (Some(input.clone()), power),
        ([power], Some(_)) => (None, power),
        _ => return Err(Failure::plain("coeff takes one input and one power", help)),
    };
    let n = integer(power).map_err(|reason| Failure::plain(format!("the power `{power}` is not understood: {reason}"), help))?;
    let value = Source::of(&Input { input, file: args.file.clone() })?.run(None, limits, |engine, id| match (args.numbers.digits, args.numbers.egf) {
        (Some(digits), false) => engine.decimal_coefficient(id, n, digits),
        (digits, egf) => engine.weighted_coefficient(id, n, egf).map(|value| digits.map_or_else(|| value.to_string(), |digits| value.to_decimal(digits))),
    })?;
    Ok(match out.format {
        Format::Text => writeln!(out, "{value}"),
        Format::Json => out.json(&json!({"n": n, "value": value})),
        Format::Latex => writeln!(out, "\\[ {} \\]", latex_number(&value)),
        Format::Csv => out.table("", ["n", "value"], std::iter::once([Cell::Integer(n), Cell::Number(value)])),
    }?)
}

pub fn solve(input: &Input, limits: Limits, out: &mut Output) -> Result<(), Failure> {
    let expr = Source::of(input)?.run(None, limits, |engine, id| engine.closed_form(id))?;
    let json = json!({"expression": expr.to_string()});
    show(out, &[Block::Math(expr)], json)
}

/// A formula, with its range and the earlier values in blocks that `note` makes.
pub fn formula_parts(formula: Formula, note: fn(String) -> Block) -> (Vec<Block>, Value) {
    let Formula { expression, valid_from, before } = formula;
    let values = before.iter().map(|(n, value)| json!({"n": n, "value": value.to_string()})).collect_vec();
    let json = json!({"expression": expression.to_string(), "valid_from": valid_from, "before": values});
    let mut blocks = vec![Block::Math(expression), note(format!("for n >= {valid_from}"))];
    if !before.is_empty() {
        let more = if before.len() > SHOWN_EXCEPTIONS { ", ... (`genfun series` lists the rest)" } else { "" };
        blocks.push(note(format!("before that: {}{more}", before.iter().take(SHOWN_EXCEPTIONS).map(|(n, value)| format!("a({n}) = {value}")).join(", "))));
    }
    (blocks, json)
}

pub fn formula(input: &Input, limits: Limits, out: &mut Output) -> Result<(), Failure> {
    let (blocks, json) = formula_parts(Source::of(input)?.run(None, limits, |engine, id| engine.formula(id))?, Block::Comment);
    show(out, &blocks, json)
}

pub fn asymptotics(args: &AsymptoticsArgs, limits: Limits, out: &mut Output) -> Result<(), Failure> {
    let expr = Source::of(&args.input)?.run(None, limits, |engine, id| engine.asymptotics(id, args.expand.to.as_deref(), args.digits.map(usize::from)))?;
    let json = json!({"expression": expr.to_string()});
    show(out, &[Block::Math(expr)], json)
}

pub fn recurrence(input: &Input, limits: Limits, out: &mut Output) -> Result<(), Failure> {
    let derived = Source::of(input)?.run(None, limits, |engine, id| engine.derive_recurrence(id))?;
    let json = json!({"program": Style::Text.program(&derived.recurrence), "differential_equation": Style::Text.program(&derived.equation)});
    let blocks = [Block::Comment("The generating function".into()), Block::Program(derived.equation), Block::Comment("Its coefficients".into()), Block::Program(derived.recurrence)];
    show(out, &blocks, json)
}

pub fn guess(args: &GuessArgs, limits: Limits, out: &mut Output) -> Result<(), Failure> {
    let source = Source::of(&args.input)?;
    let found = genfun_solver::read_terms(&source.text).and_then(|(offset, terms)| genfun_solver::guess(offset, &terms, args.egf, limits)).map_err(|error| source.blame(error))?;
    let kind = if found.exponential { "exponential" } else { "ordinary" };
    let mut json = json!({"program": Style::Text.program(&found.program), "status": "guess", "class": found.class, "kind": kind, "spare_terms": found.spare});
    let mut blocks = vec![Block::Comment(format!("A guess, not a proof: the {kind} generating function is {}. {} spare terms confirm it.", found.class, found.spare)), Block::Program(found.program)];
    if let Some(expr) = found.closed_form {
        json["closed_form"] = expr.to_string().into();
        blocks.push(Block::Comment(format!("In closed form it is {expr}")));
    }
    show(out, &blocks, json)
}

pub fn table(args: &TableArgs, limits: Limits, out: &mut Output) -> Result<(), Failure> {
    let table = Source::argument(&args.cost.cost)?.run(Some(Task::AllRanks), limits, |engine, id| engine.table(id, args.size as usize, args.digits.map(usize::from)))?;
    let tick = out.expect(args.size);
    let rows = (1..).zip(table.texts()).inspect(|_| tick()).flat_map(|(n, row)| (1..).zip(row).map(move |(j, value)| [Cell::Integer(n), Cell::Integer(j), Cell::Number(value)]));
    Ok(out.table("rows", ["n", "j", "value"], rows)?)
}
