//! The verbs that give one result for one input.

use crate::args::{
    AsymptoticsArgs, CoeffArgs, Format, GuessArgs, Input, SeriesArgs, TableArgs, integer,
};
use crate::document::{Block, show};
use crate::failure::Failure;
use crate::input::Source;
use crate::output::{Cell, Output, latex_number};
use genfun_expr::graph::Task;
use genfun_expr::print::Style;
use genfun_solver::{Control, Formula, Limits, Meter};
use itertools::Itertools;
use serde_json::{Value, json};
use std::io::Write;

/// The most values before a formula's start that text shows.
const SHOWN_EXCEPTIONS: usize = 60;
/// About how many characters fit a typeset line.
const LATEX_WIDTH: usize = 58;

pub fn series(args: &SeriesArgs, limits: Limits, out: &mut Output) -> Result<(), Failure> {
    let (coefficients, variable) = Source::of(&args.input)?.run(None, limits, |engine, id| {
        Ok((engine.coefficients(id, args.order as i64, args.numbers.egf)?, engine.variable()))
    })?;
    let (powers, tick) = (coefficients.powers(), out.expect(args.order + 1));
    let rows = powers.zip(coefficients.texts(args.numbers.digits)).inspect(|_| tick());
    if out.format == Format::Latex {
        return Ok(latex_series(rows, variable, args, out)?);
    }
    Ok(out.table(
        "coefficients",
        ["n", "value"],
        rows.map(|(n, value)| [Cell::Integer(n), Cell::Number(value)]),
    )?)
}

/// Writes a series as a sum with an error term, which reads back.
fn latex_series(
    terms: impl Iterator<Item = (i64, String)>,
    variable: &str,
    args: &SeriesArgs,
    out: &mut Output,
) -> std::io::Result<()> {
    write!(out, "\\begin{{align*}}\n&")?;
    let mut used = None;
    for (n, value) in terms.filter(|term| term.1 != "0") {
        let width = value.split('/').map(str::len).max().unwrap_or(0) + 6;
        if used.is_some_and(|used| used + width > LATEX_WIDTH) {
            write!(out, " \\\\\n&")?;
        }
        let sign = if value.starts_with('-') {
            " -"
        } else if used.is_some() {
            " +"
        } else {
            ""
        };
        used = Some(used.filter(|used| used + width <= LATEX_WIDTH).unwrap_or(0) + width);
        let size = Some(value.trim_start_matches('-'))
            .filter(|size| *size != "1" || n == 0)
            .map_or_else(String::new, |size| format!(" {}", latex_number(size)));
        match n {
            0 => write!(out, "{sign}{size}"),
            1 => write!(out, "{sign}{size} {variable}"),
            _ if args.numbers.egf => {
                write!(out, "{sign}{size} \\frac{{{variable}^{{{n}}}}}{{{n}!}}")
            }
            _ => write!(out, "{sign}{size} {variable}^{{{n}}}"),
        }?;
    }
    writeln!(
        out,
        "{} O({variable}^{{{}}})\n\\end{{align*}}",
        if used.is_some() { " +" } else { "" },
        args.order + 1
    )
}

pub fn coeff(args: &CoeffArgs, limits: Limits, out: &mut Output) -> Result<(), Failure> {
    let help = "write, for example, genfun coeff '1/(1-z-z^2)' 100";
    let (input, power) = match (&args.words[..], &args.file) {
        ([input, power], None) => (Some(input.clone()), power),
        ([power], Some(_)) => (None, power),
        _ => return Err(Failure::plain("coeff takes one input and one power", help)),
    };
    let n = integer(power).map_err(|reason| {
        Failure::plain(format!("the power `{power}` is not understood: {reason}"), help)
    })?;
    let value = Source::of(&Input { input, file: args.file.clone() })?.run(
        None,
        limits,
        |engine, id| match (args.numbers.digits, args.numbers.egf) {
            (Some(digits), false) => engine.decimal_coefficient(id, n, digits),
            (digits, egf) => engine.weighted_coefficient(id, n, egf).map(|value| {
                digits.map_or_else(|| value.to_string(), |digits| value.to_decimal(digits))
            }),
        },
    )?;
    Ok(match out.format {
        Format::Text => writeln!(out, "{value}"),
        Format::Json => out.json(&json!({"n": n, "value": value})),
        Format::Latex => writeln!(out, "\\[ {} \\]", latex_number(&value)),
        Format::Csv => {
            out.table("", ["n", "value"], std::iter::once([Cell::Integer(n), Cell::Number(value)]))
        }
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
    let values =
        before.iter().map(|(n, value)| json!({"n": n, "value": value.to_string()})).collect_vec();
    let json =
        json!({"expression": expression.to_string(), "valid_from": valid_from, "before": values});
    let mut blocks = vec![Block::Math(expression), note(format!("for n >= {valid_from}"))];
    if !before.is_empty() {
        let more = if before.len() > SHOWN_EXCEPTIONS {
            ", ... (`genfun series` lists the rest)"
        } else {
            ""
        };
        blocks.push(note(format!(
            "before that: {}{more}",
            before
                .iter()
                .take(SHOWN_EXCEPTIONS)
                .map(|(n, value)| format!("a({n}) = {value}"))
                .join(", ")
        )));
    }
    (blocks, json)
}

pub fn formula(input: &Input, limits: Limits, out: &mut Output) -> Result<(), Failure> {
    let (blocks, json) = formula_parts(
        Source::of(input)?.run(None, limits, |engine, id| engine.formula(id))?,
        Block::Comment,
    );
    show(out, &blocks, json)
}

pub fn asymptotics(
    args: &AsymptoticsArgs,
    limits: Limits,
    out: &mut Output,
) -> Result<(), Failure> {
    let expr = Source::of(&args.input)?.run(None, limits, |engine, id| {
        engine.asymptotics(id, args.expand.to.as_deref(), args.digits.map(usize::from))
    })?;
    let (text, json) = (expr.to_string(), json!({"expression": expr.to_string()}));
    let remark = (args.digits.is_none() && text.contains('.')).then(|| Block::Comment("The decimals stand for constants that have no exact form here. They are correctly rounded.".into()));
    show(out, &std::iter::once(Block::Math(expr)).chain(remark).collect_vec(), json)
}

pub fn recurrence(input: &Input, limits: Limits, out: &mut Output) -> Result<(), Failure> {
    let derived =
        Source::of(input)?.run(None, limits, |engine, id| engine.derive_recurrence(id))?;
    let json = json!({"program": Style::Text.program(&derived.recurrence), "differential_equation": Style::Text.program(&derived.equation)});
    let blocks = [
        Block::Comment("The generating function".into()),
        Block::Program(derived.equation),
        Block::Comment("Its coefficients".into()),
        Block::Program(derived.recurrence),
    ];
    show(out, &blocks, json)
}

pub fn guess(args: &GuessArgs, limits: Limits, out: &mut Output) -> Result<(), Failure> {
    let source = Source::of(&args.input)?;
    let found = genfun_solver::read_terms(&source.text)
        .and_then(|(offset, terms)| {
            genfun_solver::guess(offset, &terms, args.egf, &Meter::new(limits, Control::default()))
        })
        .map_err(|error| source.blame(error))?;
    let kind = if found.exponential { "exponential" } else { "ordinary" };
    let mut json = json!({"program": Style::Text.program(&found.program), "status": "guess", "class": found.class, "kind": kind, "spare_terms": found.spare});
    let mut blocks = vec![
        Block::Comment(format!(
            "A guess, not a proof: the {kind} generating function is {}. {} spare terms confirm it.",
            found.class, found.spare
        )),
        Block::Program(found.program),
    ];
    if found.exponential {
        blocks.insert(
            1,
            Block::Comment(
                "This program gives the terms themselves, with n! multiplied in.".into(),
            ),
        );
    }
    if let Some(expr) = found.closed_form {
        json["closed_form"] = expr.to_string().into();
        blocks.push(Block::Comment(format!("In closed form it is {expr}")));
    }
    show(out, &blocks, json)
}

pub fn table(args: &TableArgs, limits: Limits, out: &mut Output) -> Result<(), Failure> {
    let table =
        Source::argument(&args.cost.cost)?.run(Some(Task::AllRanks), limits, |engine, id| {
            engine.table(id, args.size as usize, args.digits.map(usize::from))
        })?;
    let tick = out.expect(args.size);
    let rows = (1..).zip(table.texts()).inspect(|_| tick()).flat_map(|(n, row)| {
        (1..)
            .zip(row)
            .map(move |(j, value)| [Cell::Integer(n), Cell::Integer(j), Cell::Number(value)])
    });
    Ok(out.table("rows", ["n", "j", "value"], rows)?)
}
