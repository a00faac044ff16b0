//! The verbs that give numbers: `series`, `coeff`, `value` and `table`.

use crate::args::{CoeffArgs, Format, Input, SeriesArgs, TableArgs, ValueArgs};
use crate::context::Context;
use crate::failure::Failure;
use crate::input::Source;
use crate::output::Output;
use crate::table::{Cell, Table, csv_value};
use crate::words::fraction;
use genfun::{BigRational, Numbers, Term, Value};
use serde_json::json;
use std::io::{self, Write};

/// About how many characters fit a typeset line.
const LATEX_WIDTH: usize = 58;
/// About how many of them the sign and the power of a term take.
const POWER_WIDTH: usize = 6;

fn numbers(digits: Option<usize>, format: Format) -> Numbers {
    let exact = if format == Format::Latex { Numbers::Exact } else { Numbers::Text };
    digits.map_or(exact, Numbers::Rounded)
}

/// Whether LaTeX has a sign outside all brackets, other than at its start.
fn is_sum(latex: &str) -> bool {
    let mut depth = 0;
    latex.char_indices().any(|(at, c)| {
        depth += i64::from("([{".contains(c)) - i64::from(")]}".contains(c));
        at > 0 && depth == 0 && "+-".contains(c)
    })
}

/// Writes a series as a sum with an error term, which reads back.
struct LatexSeries<'a> {
    out: &'a mut Output,
    variable: &'a str,
    egf: bool,
    /// The width of the last line, once there is a term.
    used: Option<usize>,
}

impl LatexSeries<'_> {
    const OPENING: &'static str = "\\begin{align*}\n&";

    fn term(&mut self, term: &Term) -> io::Result<()> {
        let value = term.value().to_string();
        if value == "0" {
            return Ok(());
        }
        self.out.provisos.assume(term.value().assumptions());
        let latex = term.value().latex();
        let latex = if is_sum(&latex) { format!("\\left({latex}\\right)") } else { latex };
        let width = value.split('/').map(str::len).max().unwrap_or(0) + POWER_WIDTH;
        let (line_start, used) = match self.used {
            None => (Self::OPENING, 0),
            Some(used) if used + width > LATEX_WIDTH => (" \\\\\n&", 0),
            Some(used) => ("", used),
        };
        let (sign, size) = match latex.strip_prefix('-') {
            Some(size) => (" -", size),
            None => (if self.used.is_some() { " +" } else { "" }, latex.as_str()),
        };
        self.used = Some(used + width);
        write!(self.out, "{line_start}{sign}")?;

        let (n, variable) = (term.power(), self.variable);
        if size != "1" || n.to_i64() == Some(0) {
            write!(self.out, " {size}")?;
        }
        match n.to_i64() {
            Some(0) => Ok(()),
            Some(1) => write!(self.out, " {variable}"),
            _ if self.egf => write!(self.out, " \\frac{{{variable}^{{{n}}}}}{{{n}!}}"),
            _ => write!(self.out, " {variable}^{{{n}}}"),
        }
    }

    fn end(self, next_power: BigRational) -> io::Result<()> {
        let before = if self.used.is_some() { " +" } else { Self::OPENING };
        writeln!(self.out, "{before} O({}^{{{next_power}}})\n\\end{{align*}}", self.variable)?;
        self.out.assumptions()
    }
}

pub fn series(args: &SeriesArgs, context: &Context, out: &mut Output) -> Result<(), Failure> {
    let (source, egf) = (Source::of(&args.input)?, args.numbers.egf);
    let program = context.program(&source)?.with_egf(egf);
    out.provisos.add_parameters(&program.parameters());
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
        let mut sum = LatexSeries { out, variable: program.variable(), egf, used: None };
        write_each(&mut |term| sum.term(term))?;
        // If nothing is known beyond the order, the error term takes in the last power.
        let next_power =
            program.next_power(order).unwrap_or_else(|_| BigRational::from_integer(order.into()));
        return Ok(sum.end(next_power)?);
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
    out.provisos.assume(value.assumptions());
    match (out.format, power) {
        (Format::Text, _) => writeln!(out, "{value}")?,
        (Format::Latex, _) => writeln!(out, "\\[ {} \\]", value.latex())?,
        (Format::Csv, Some(n)) => writeln!(out, "n,value\n{n},{}", csv_value(value))?,
        (Format::Csv, None) => writeln!(out, "value\n{}", csv_value(value))?,
        (Format::Json, Some(n)) => {
            let n = n.to_string();
            let n = n.parse::<i64>().map_or(json!(n), |whole| json!(whole));
            out.json(json!({"n": n, "value": value.to_string()}))?;
        }
        (Format::Json, None) => out.json(json!({"value": value.to_string()}))?,
    }
    out.assumptions()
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
