//! Tables in each format, written row by row.

use crate::args::Format;
use crate::failure::printable;
use crate::latex_table::LatexTable;
use crate::output::Output;
use genfun::{Value, escape_latex, latex_inline};
use std::fmt::Display;
use std::io::{self, Write};

/// An entry of a table.
pub enum Cell<'a> {
    Integer(i64),
    /// An integer or a decimal.
    Number(&'a dyn Display),
    Value(&'a Value),
    Text(&'a str),
}

/// An integer or a decimal for math mode.
fn latex_number(number: &str) -> String {
    match number.split_once('e') {
        Some((digits, exponent)) => format!("{digits} \\cdot 10^{{{exponent}}}"),
        None => number.into(),
    }
}

/// A value as a field of CSV. It has no quotes of its own.
pub fn csv_value(value: &Value) -> String {
    let text = value.to_string();
    if text.contains(',') { format!("\"{text}\"") } else { text }
}

fn csv_text(text: &str) -> String {
    // A spreadsheet would run text that starts like a formula.
    let guard = if text.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    if guard.is_empty() && !text.contains([',', '"', '\n', '\r']) {
        return text.into();
    }
    format!("\"{guard}{}\"", text.replace('"', "\"\""))
}

impl Cell<'_> {
    /// The power of a term.
    pub fn power(power: &Value) -> Cell<'_> {
        power.to_i64().map_or(Cell::Value(power), Cell::Integer)
    }

    /// The width of a column of such cells on a page, in em.
    fn width(&self) -> f32 {
        match self {
            Cell::Integer(_) => 3.5,
            Cell::Text(_) => 9.5,
            Cell::Number(_) => 10.5,
            Cell::Value(_) => 22.0,
        }
    }

    fn latex(&self) -> String {
        match self {
            Cell::Integer(value) => format!("${value}$"),
            Cell::Number(number) => format!("${}$", latex_number(&number.to_string())),
            Cell::Value(value) => latex_inline(&value.latex()),
            Cell::Text(text) => format!("{{{}}}", escape_latex(text)),
        }
    }

    fn write(&self, out: &mut Output) -> io::Result<()> {
        match (self, out.format) {
            (Cell::Integer(value), _) => write!(out, "{value}"),
            (Cell::Number(number), Format::Json) => write!(out, "\"{number}\""),
            (Cell::Number(number), _) => write!(out, "{number}"),
            (Cell::Value(value), Format::Csv) => out.write_all(csv_value(value).as_bytes()),
            (Cell::Value(value), _) => Cell::Number(value).write(out),
            (Cell::Text(text), Format::Json) => write!(out, "{}", serde_json::Value::from(*text)),
            (Cell::Text(text), Format::Csv) => write!(out, "{}", csv_text(text)),
            (Cell::Text(text), _) => write!(out, "{}", printable(text)),
        }
    }
}

/// A table of which nothing is written before its first row, or its end.
pub struct Table<'a, const N: usize> {
    out: &'a mut Output,
    /// In JSON, the rows are the objects of a list of this name.
    name: &'a str,
    header: [&'a str; N],
    has_rows: bool,
    latex: Option<LatexTable>,
}

impl<'a, const N: usize> Table<'a, N> {
    pub fn new(out: &'a mut Output, name: &'a str, header: [&'a str; N]) -> Self {
        Table { out, name, header, has_rows: false, latex: None }
    }

    fn open(&mut self, widths: [f32; N]) -> io::Result<()> {
        match self.out.format {
            Format::Text => Ok(()),
            Format::Csv => writeln!(self.out, "{}", self.header.join(",")),
            Format::Json => write!(self.out, "{{\"{}\": [", self.name),
            Format::Latex => {
                let (table, head) = LatexTable::new(&self.header, &widths);
                self.latex = Some(table);
                self.out.write_all(head.as_bytes())
            }
        }
    }

    pub fn row(&mut self, cells: [Cell; N]) -> io::Result<()> {
        let is_first = !std::mem::replace(&mut self.has_rows, true);
        if is_first {
            self.open(cells.each_ref().map(Cell::width))?;
        }
        for cell in &cells {
            if let Cell::Value(value) = cell {
                self.out.provisos.add_value(value);
            }
        }
        if let Some(table) = &mut self.latex {
            return self.out.write_all(table.row(&cells.each_ref().map(Cell::latex)).as_bytes());
        }
        let (start, between, end) = match self.out.format {
            Format::Text | Format::Latex => ("", " ", "\n"),
            Format::Csv => ("", ",", "\n"),
            Format::Json if is_first => ("\n  {", ", ", "}"),
            Format::Json => (",\n  {", ", ", "}"),
        };
        for (at, cell) in cells.iter().enumerate() {
            self.out.write_all(if at == 0 { start } else { between }.as_bytes())?;
            if self.out.format == Format::Json {
                write!(self.out, "\"{}\": ", self.header[at])?;
            }
            cell.write(self.out)?;
        }
        self.out.write_all(end.as_bytes())
    }

    pub fn end(mut self) -> io::Result<()> {
        if !self.has_rows {
            self.open([0.0; N])?;
        }
        match self.out.format {
            Format::Text | Format::Csv => {}
            Format::Json => {
                let field = |(key, value)| format!(", \"{key}\": {value}");
                let fields: String = self.out.provisos.fields().map(field).collect();
                writeln!(self.out, "\n]{fields}}}")?;
            }
            Format::Latex => writeln!(self.out, "{}", LatexTable::END)?,
        }
        self.out.end_numbers()
    }
}
