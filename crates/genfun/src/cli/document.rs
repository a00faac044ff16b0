//! Results that are prose and mathematics, as text, LaTeX or JSON.

use crate::args::Format;
use crate::failure::Failure;
use crate::output::Output;
use crate::prose::Prose;
use genfun::{Equations, Expression};
use serde_json::Value;
use std::io::Write;

pub enum Block<'a> {
    /// A comment in text, so that the output stays valid input.
    Comment(Prose),
    Heading(Prose),
    Prose(Prose),
    Math(&'a Expression),
    Program(&'a Equations),
}

impl Block<'_> {
    fn text(&self, indent: &str) -> String {
        let lines = match self {
            Block::Comment(prose) => format!("# {}", prose.text),
            Block::Heading(prose) => return prose.text.clone(),
            Block::Prose(prose) => prose.text.clone(),
            Block::Math(expression) => expression.wrapped(),
            Block::Program(equations) => equations.wrapped(),
        };
        format!("{indent}{}", lines.replace('\n', &format!("\n{indent}")))
    }

    fn is_display(&self) -> bool {
        matches!(self, Block::Math(_) | Block::Program(_))
    }

    fn latex(&self, next: Option<&Block>) -> String {
        // Words stay on the page of their display, and no empty line comes between the two.
        let tie = match next {
            Some(next) if next.is_display() => "\\nopagebreak\\noindent",
            Some(Block::Prose(_)) if matches!(self, Block::Heading(_)) => "\\nopagebreak",
            _ => "",
        };
        match self {
            Block::Heading(prose) => format!("\\par\\medskip{}{tie}", prose.paragraph()),
            Block::Comment(prose) | Block::Prose(prose) => prose.paragraph() + tie,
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
    for (at, block) in blocks.iter().enumerate() {
        let is_latex = out.format == Format::Latex;
        let text = if is_latex { block.latex(blocks.get(at + 1)) } else { block.text(indent) };
        writeln!(out, "{text}")?;
        indent = if matches!(block, Block::Heading(_)) { "    " } else { indent };
    }
    if out.format == Format::Latex && !indent.is_empty() {
        writeln!(out, "\\par\\medskip")?;
    }
    Ok(out.end_result()?)
}
