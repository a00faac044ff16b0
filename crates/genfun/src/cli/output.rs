//! Standard output, tables in each format, and progress on a terminal.

use crate::args::Format;
use genfun_expr::print::escape_latex;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use itertools::Itertools;
use std::io::{self, BufWriter, IsTerminal, Stdout, Write};
use std::time::Duration;

/// How long work goes on before progress is shown.
const PATIENCE: Duration = Duration::from_millis(500);

pub struct Output {
    pub format: Format,
    /// The exit status, unless there is an error.
    pub status: u8,
    pub is_terminal: bool,
    writer: BufWriter<Stdout>,
    progress: Option<ProgressBar>,
}

/// An entry of a table.
pub enum Cell {
    Integer(i64),
    /// A fraction or a decimal.
    Number(String),
    Text(String),
}

/// A fraction or a decimal for math mode.
pub fn latex_number(number: &str) -> String {
    let size = number.trim_start_matches('-');
    let sign = &number[..number.len() - size.len()];
    match (size.split_once('/'), size.split_once('e')) {
        (Some((num, den)), _) => format!("{sign}\\frac{{{num}}}{{{den}}}"),
        (_, Some((digits, exponent))) => format!("{sign}{digits} \\cdot 10^{{{exponent}}}"),
        _ => number.into(),
    }
}

impl Cell {
    fn write(&self, format: Format, out: &mut impl Write) -> io::Result<()> {
        match (self, format) {
            (Cell::Integer(value), _) => write!(out, "{value}"),
            (Cell::Number(number), Format::Json) => write!(out, "\"{number}\""),
            (Cell::Number(number), Format::Latex) => write!(out, "${}$", latex_number(number)),
            (Cell::Number(number), _) => out.write_all(number.as_bytes()),
            (Cell::Text(text), Format::Json) => {
                write!(out, "{}", serde_json::Value::from(text.as_str()))
            }
            (Cell::Text(text), Format::Latex) => write!(out, "{{{}}}", escape_latex(text)),
            (Cell::Text(text), Format::Csv) => {
                // A spreadsheet would run text that starts like a formula.
                let guard =
                    if text.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
                if guard.is_empty() && !text.contains([',', '"', '\n', '\r']) {
                    write!(out, "{text}")
                } else {
                    write!(out, "\"{guard}{}\"", text.replace('"', "\"\""))
                }
            }
            (Cell::Text(text), Format::Text) => write!(out, "{}", crate::failure::printable(text)),
        }
    }
}

impl Output {
    pub fn new(format: Format) -> Output {
        let progress = io::stderr().is_terminal().then(|| {
            let bar = ProgressBar::hidden().with_style(
                ProgressStyle::with_template("{spinner} working {elapsed}")
                    .expect("the template is valid"),
            );
            let shown = bar.clone();
            std::thread::spawn(move || {
                std::thread::sleep(PATIENCE);
                if !shown.is_finished() {
                    shown.set_draw_target(ProgressDrawTarget::stderr());
                    shown.enable_steady_tick(PATIENCE / 4);
                }
            });
            bar
        });
        Output {
            format,
            status: 0,
            is_terminal: io::stdout().is_terminal(),
            writer: BufWriter::with_capacity(1 << 16, io::stdout()),
            progress,
        }
    }

    pub fn end_progress(&mut self) {
        self.progress.take().inspect(|bar| bar.finish_and_clear());
    }

    /// Turns the spinner into a bar for this many items.
    pub fn expect(&self, count: u64) -> impl Fn() + use<> {
        let bar = self.progress.clone().inspect(|bar| {
            bar.set_style(
                ProgressStyle::with_template("{bar:30} {pos}/{len} {elapsed}")
                    .expect("the template is valid"),
            );
            bar.set_length(count);
        });
        move || bar.iter().for_each(|bar| bar.inc(1))
    }

    pub fn json(&mut self, value: &serde_json::Value) -> io::Result<()> {
        writeln!(self, "{value:#}")
    }

    /// Writes rows as they come. In JSON they are the objects of a list called `name`.
    pub fn table<const N: usize>(
        &mut self,
        name: &str,
        header: [&str; N],
        rows: impl Iterator<Item = [Cell; N]>,
    ) -> io::Result<()> {
        let format = self.format;
        let (opening, between, row_end, closing) = match format {
            Format::Text => (String::new(), " ", "\n", ""),
            Format::Csv => (header.join(",") + "\n", ",", "\n", ""),
            Format::Json => (format!("{{\"{name}\": ["), ", ", "}", "\n]}\n"),
            Format::Latex => (
                format!(
                    "\\begin{{tabular}}{{{}}}\n{} \\\\\n\\hline\n",
                    "l".repeat(N),
                    header.iter().map(|name| escape_latex(name)).join(" & ")
                ),
                " & ",
                " \\\\\n",
                "\\end{tabular}\n",
            ),
        };
        self.write_all(opening.as_bytes())?;
        for (count, row) in rows.enumerate() {
            for (at, cell) in row.iter().enumerate() {
                self.write_all(
                    match at {
                        0 if format == Format::Json => {
                            if count == 0 {
                                "\n  {"
                            } else {
                                ",\n  {"
                            }
                        }
                        0 => "",
                        _ => between,
                    }
                    .as_bytes(),
                )?;
                if format == Format::Json {
                    write!(self, "\"{}\": ", header[at])?;
                }
                cell.write(format, self)?;
            }
            self.write_all(row_end.as_bytes())?;
        }
        self.write_all(closing.as_bytes())
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.is_terminal {
            // Results and progress would mix on one screen.
            self.end_progress();
            return io::stdout().write(bytes);
        }
        self.writer.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}
