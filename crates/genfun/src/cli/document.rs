//! Results that are prose and mathematics, as text, LaTeX or JSON.

use crate::args::Format;
use crate::failure::{Failure, printable};
use crate::output::Output;
use genfun::{Equations, Expression, escape_latex};
use serde_json::Value;
use std::io::Write;

pub enum Block<'a> {
    /// A comment, so that the output stays valid input.
    Comment(String),
    Heading(String),
    Prose(String),
    Math(&'a Expression),
    Program(&'a Equations),
}

impl Block<'_> {
    fn text(&self, indent: &str) -> String {
        let lines = match self {
            Block::Comment(text) => format!("# {}", printable(text)),
            Block::Heading(text) => return printable(text),
            Block::Prose(text) => printable(text),
            Block::Math(expression) => expression.wrapped(),
            Block::Program(equations) => equations.wrapped(),
        };
        format!("{indent}{}", lines.replace('\n', &format!("\n{indent}")))
    }

    fn latex(&self) -> String {
        match self {
            Block::Comment(text) => format!("% {}", printable(text)),
            Block::Heading(text) => {
                format!("\\par\\medskip\\noindent\\textbf{{{}}}\\par", escape_latex(text))
            }
            Block::Prose(text) => format!("\\noindent {}\\par", escape_latex(text)),
            Block::Math(expression) => expression.latex_display().into(),
            Block::Program(equations) => equations.latex_display().into(),
        }
    }
}

/// Writes the blocks, or `json` if that is the format. Text under a heading is indented.
pub fn show(out: &mut Output, blocks: &[Block], json: Value) -> Result<(), Failure> {
    if out.format == Format::Json {
        return Ok(out.json(json)?);
    }
    let mut indent = "";
    for block in blocks {
        let text = if out.format == Format::Latex { block.latex() } else { block.text(indent) };
        writeln!(out, "{text}")?;
        indent = if matches!(block, Block::Heading(_)) { "    " } else { indent };
    }
    Ok(out.assumptions()?)
}
