//! Results that are prose and mathematics, as text, LaTeX or JSON.

use crate::args::Format;
use crate::failure::{Failure, printable};
use crate::output::Output;
use genfun_expr::print::{Style, escape_latex};
use genfun_expr::{Expr, Statement};
use itertools::Itertools;
use serde_json::Value;
use std::io::Write;

pub enum Block {
    /// A comment, so that the output stays valid input.
    Comment(String),
    Heading(String),
    Prose(String),
    Math(Expr),
    Program(Vec<Statement>),
}

/// Lines of mathematics in a display that compiles on its own.
fn display(lines: &[String]) -> String {
    match lines {
        [line] if !line.contains('\n') => format!("\\[ {line} \\]"),
        _ => format!("\\begin{{align*}}\n& {}\n\\end{{align*}}", lines.join(" \\\\\n& ")),
    }
}

impl Block {
    fn text(&self, indent: &str) -> String {
        let lines = match self {
            Block::Comment(text) => vec![format!("# {}", printable(text))],
            Block::Heading(text) => return printable(text),
            Block::Prose(text) => vec![printable(text)],
            Block::Math(expr) => vec![Style::Text.lines(expr).join(&format!("\n{indent}  "))],
            Block::Program(statements) => statements
                .iter()
                .map(|statement| {
                    Style::Text.statement_lines(statement).join(&format!("\n{indent}  "))
                })
                .collect(),
        };
        lines.iter().map(|line| format!("{indent}{line}")).join("\n")
    }

    fn latex(&self) -> String {
        match self {
            Block::Comment(text) => format!("% {}", printable(text)),
            Block::Heading(text) => {
                format!("\\par\\medskip\\noindent\\textbf{{{}}}\\par", escape_latex(text))
            }
            Block::Prose(text) => format!("\\noindent {}\\par", escape_latex(text)),
            Block::Math(expr) => display(&Style::Latex.lines(expr)),
            Block::Program(statements) => display(
                &statements
                    .iter()
                    .map(|statement| {
                        Style::Latex.statement_lines(statement).join(" \\\\\n& ") + ";"
                    })
                    .collect_vec(),
            ),
        }
    }
}

/// Writes the blocks, or `json` if that is the format. Text under a heading is indented.
pub fn show(out: &mut Output, blocks: &[Block], json: Value) -> Result<(), Failure> {
    if out.format == Format::Json {
        return Ok(out.json(&json)?);
    }
    let mut indent = "";
    for block in blocks {
        let text = if out.format == Format::Latex { block.latex() } else { block.text(indent) };
        writeln!(out, "{text}")?;
        indent = if matches!(block, Block::Heading(_)) { "    " } else { indent };
    }
    Ok(())
}
