//! The verbs that give numbers: `series`, `coeff`, `value` and `table`.

use crate::args::{CoeffArgs, Format, Input, SeriesArgs, TableArgs, ValueArgs};
use crate::context::Context;
use crate::failure::Failure;
use crate::input::Source;
use crate::latex_series::LatexSeries;
use crate::output::Output;
use crate::table::{Cell, Table, csv_value};
use crate::words::fraction;
use genfun::{BigRational, Numbers, Term, Value, latex_display};
use serde_json::json;
use std::io::{self, Write};

fn numbers(digits: Option<usize>, format: Format) -> Numbers {
    let exact = if format == Format::Latex { Numbers::Exact } else { Numbers::Text };
    digits.map_or(exact, Numbers::Rounded)
}

pub fn series(args: &SeriesArgs, context: &Context, out: &mut Output) -> Result<(), Failure> {
    let (source, egf) = (Source::of(&args.input)?, args.numbers.egf);
    let program = context.program(&source)?.with_egf(egf);
    out.provisos.add_program(&program);
    let (order, numbers) = (args.order as i64, numbers(args.numbers.digits, out.format));
    let mut tick = out.expect(args.order + 1);
    let mut write_each = |write: &mut (dyn FnMut(&Term) -> io::Result<()> + Send)| {
        let ticked = |term| {
            tick();
            write(&term)
        };
        context.stream(&source, |sink| program.stream(order, numbers, sink), ticked)
    };
    if out.format == Format::Latex {
        let mut sum = LatexSeries::new(out, program.variable(), egf);
        write_each(&mut |term| sum.term(term))?;
        return Ok(
            sum.end(program.error_term(order).map_err(|error| source.blame(error))?.latex())?
        );
    }
    let mut table = Table::new(out, "coefficients", ["n", "value"]);
    write_each(&mut |term| table.row([Cell::power(term.power()), Cell::Value(term.value())]))?;
    Ok(table.end()?)
}

pub fn coeff(args: &CoeffArgs, context: &Context, out: &mut Output) -> Result<(), Failure> {
    let help = "write, for example, genfun coeff '1/(1-z-z^2)' 100";
    let (input, power) = match (&args.words[..], &args.file) {
        ([input, power], None) => (Some(input.clone()), power),
        ([power], Some(_)) => (None, power),
        _ => return Err(Failure::plain("coeff takes one input and one power", help)),
    };
    let n = fraction(power).map_err(|reason| {
        Failure::plain(format!("the power `{power}` is not understood: {reason}"), help)
    })?;
    let source = Source::of(&Input { input, file: args.file.clone() })?;
    let numbers = numbers(args.numbers.digits, out.format);
    let value = context.run(&source, out, |program| {
        program.with_egf(args.numbers.egf).value_of_power(&n, numbers)
    })?;
    Ok(write_value(out, Some(&n), &value)?)
}

pub fn value(args: &ValueArgs, context: &Context, out: &mut Output) -> Result<(), Failure> {
    let source = Source::of(&args.input)?;
    let numbers = numbers(args.digits, out.format);
    let value = context.run(&source, out, |program| program.constant(numbers))?;
    Ok(write_value(out, None, &value)?)
}

/// Writes a constant, or the coefficient of a power.
fn write_value(out: &mut Output, power: Option<&BigRational>, value: &Value) -> io::Result<()> {
    out.provisos.add_value(value);
    match (out.format, power) {
        (Format::Text, _) => writeln!(out, "{value}")?,
        (Format::Latex, _) => writeln!(out, "{}", latex_display(&value.latex()))?,
        (Format::Csv, Some(n)) => writeln!(out, "n,value\n{n},{}", csv_value(value))?,
        (Format::Csv, None) => writeln!(out, "value\n{}", csv_value(value))?,
        (Format::Json, Some(n)) => {
            let n = n.to_string();
            let n = n.parse::<i64>().map_or(json!(n), |whole| json!(whole));
            out.json(json!({"n": n, "value": value.to_string()}))?;
        }
        (Format::Json, None) => out.json(json!({"value": value.to_string()}))?,
    }
    out.end_numbers()
}

pub fn table(args: &TableArgs, context: &Context, out: &mut Output) -> Result<(), Failure> {
    let source = Source::of_cost(&args.cost)?;
    let (analysis, numbers) =
        (context.analysis(&source), numbers(args.digits.map(usize::from), out.format));
    let mut tick = out.expect(args.size);
    let mut table = Table::new(out, "rows", ["n", "j", "value"]);
    let write = |(n, row): (u64, Vec<Value>)| {
        tick();
        (1..).zip(&row).try_for_each(|(rank, cost)| {
            table.row([Cell::Integer(n as i64), Cell::Integer(rank), Cell::Value(cost)])
        })
    };
    context.stream(
        &source,
        |sink| analysis.table(args.size, numbers, |n, row| sink((n, row))),
        write,
    )?;
    Ok(table.end()?)
}
