//! A series in LaTeX: a sum with an error term, which reads back.

use crate::output::Output;
use crate::prose::latex_power;
use genfun::{Term, latex_display};
use std::io::{self, Write};

/// After this many bytes of terms a display is written, and the sum goes on in the next.
const DISPLAY_BYTES: usize = 1 << 16;

/// Whether LaTeX has a sign outside all brackets, other than at its start.
fn is_sum(latex: &str) -> bool {
    let mut depth = 0;
    latex.char_indices().any(|(at, c)| {
        depth += i64::from("([{".contains(c)) - i64::from(")]}".contains(c));
        at > 0 && depth == 0 && "+-".contains(c)
    })
}

pub struct LatexSeries<'a> {
    out: &'a mut Output,
    variable: &'a str,
    egf: bool,
    /// The terms that are not yet written.
    pending: String,
    has_terms: bool,
}

impl<'a> LatexSeries<'a> {
    pub fn new(out: &'a mut Output, variable: &'a str, egf: bool) -> LatexSeries<'a> {
        LatexSeries { out, variable, egf, pending: String::new(), has_terms: false }
    }

    fn add(&mut self, term: &str) {
        let is_later = std::mem::replace(&mut self.has_terms, true);
        let (sign, size) = match term.strip_prefix('-') {
            _ if !is_later => ("", term),
            Some(size) => (" - ", size),
            None => (" + ", term),
        };
        self.pending.extend([sign, size]);
    }

    fn flush(&mut self) -> io::Result<()> {
        writeln!(self.out, "{}", latex_display(std::mem::take(&mut self.pending).trim_start()))
    }

    pub fn term(&mut self, term: &Term) -> io::Result<()> {
        let (n, value) = (term.power(), term.value().latex());
        if value == "0" {
            return Ok(());
        }
        self.out.provisos.add_value(term.value());
        if self.pending.len() > DISPLAY_BYTES {
            self.flush()?;
        }
        let power = match latex_power(self.variable, n) {
            power if self.egf && n.to_i64() != Some(1) => format!("\\frac{{{power}}}{{{n}!}}"),
            power => power,
        };
        self.add(&match value.as_str() {
            _ if n.to_i64() == Some(0) => value,
            "1" => power,
            "-1" => format!("-{power}"),
            _ if is_sum(&value) => format!("\\left({value}\\right) {power}"),
            _ => format!("{value} {power}"),
        });
        Ok(())
    }

    pub fn end(mut self, error_term: &str) -> io::Result<()> {
        self.add(error_term);
        self.flush()?;
        self.out.end_numbers()
    }
}
