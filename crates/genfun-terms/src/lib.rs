//! Reads the terms of a sequence from a list or a table, as people and programs write them.
//!
//! The text is cleaned, split into rows of cells, and arranged as a list or a table. Only then are
//! the cells of the terms read as numbers. A choice on the way leaves a note, and where none is
//! safe there is an error.
//!
//! This crate is internal to `genfun`, and its interface may change in any release.

mod cell;
mod clean;
mod columns;
mod frame;
mod indices;
mod layout;
mod notes;
mod numeral;
mod printed;
mod rounding;
mod separated;
mod table;
mod values;

use genfun_expr::{Error, Result, Room};
use genfun_series::Rat;
use notes::{Notes, line_of};
use separated::Grid;

/// The highest index of a first term.
pub const MAX_OFFSET: usize = 100;

/// The memory of a cell with its numeral and its value, and that of a row.
const CELL_BYTES: usize = 160;
/// How often a text is held: as it is, cleaned, as digits and as numbers.
const TEXT_COPIES: usize = 4;

/// The terms in a text.
#[derive(Clone, Debug)]
pub struct Sequence {
    /// The index of the first term.
    pub offset: usize,
    /// The terms, in order.
    pub terms: Vec<Rat>,
    /// How the text was taken.
    pub notes: Vec<String>,
}

fn grid(text: &str) -> Result<Grid<'_>> {
    let printed =
        printed::assignments(text).map(Ok).or_else(|| printed::bracketed(text).transpose());
    match printed {
        Some(rows) => Ok(Grid { rows: rows?, separator: None }),
        None => separated::split(text),
    }
}

fn sequence(text: &str, column: Option<&str>) -> Result<Sequence> {
    let (cleaned, mut notes) = (clean::clean(text), Notes::new(text));
    let grid = grid(&cleaned)?;
    let (offset, cells) = layout::arrange(&grid, column, &mut notes)?;
    let terms = values::values(&cells, grid.separator, &mut notes)?;
    Ok(Sequence { offset, terms, notes: notes.list })
}

/// About the most memory that reading takes. Any mark may end a cell.
fn footprint(text: &str) -> usize {
    let cells = text.bytes().filter(|byte| !byte.is_ascii_alphanumeric() && *byte != b' ').count();
    let words = text.split_ascii_whitespace().count();
    (cells.max(words) + text.lines().count()) * CELL_BYTES + TEXT_COPIES * text.len()
}

/// Reads the terms. `column` is the name of theirs in a table, or its number from 1 on.
pub fn read(text: &str, column: Option<&str>, mut room: Room) -> Result<Sequence> {
    room.take(footprint(text))?;
    sequence(text, column).map_err(|error| match error.span {
        Some(span) if text.trim().contains(['\n', '\r']) => {
            Error { message: format!("line {}: {error}", line_of(text, span.start)), ..error }
        }
        _ => error,
    })
}
