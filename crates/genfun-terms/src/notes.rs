//! What the user is told about how a text was taken.

use crate::cell::{Cell, Row, filled, shown_row};
use itertools::Itertools;

/// The most skipped rows that are named.
const NAMED_ROWS: usize = 4;

pub struct Notes<'t> {
    /// The text as the user gave it.
    text: &'t str,
    pub list: Vec<String>,
}

/// The line of a byte, from 1 on.
pub fn line_of(text: &str, at: usize) -> usize {
    let before = &text[..text.floor_char_boundary(at)];
    before.matches(['\n', '\r']).count() - before.matches("\r\n").count() + 1
}

impl<'t> Notes<'t> {
    pub fn new(text: &'t str) -> Notes<'t> {
        Notes { text, list: Vec::new() }
    }

    pub fn add(&mut self, note: impl Into<String>) {
        self.list.push(note.into());
    }

    pub fn line(&self, cell: &Cell) -> usize {
        line_of(self.text, cell.start)
    }

    pub fn skipped<'r>(&mut self, rows: impl IntoIterator<Item = &'r Row<'r>>) {
        let mut rows = rows.into_iter().filter(|row| filled(row).next().is_some());
        let name = |row: &Row| format!("line {} ({})", self.line(&row[0]), shown_row(row));
        let named = rows.by_ref().take(NAMED_ROWS).map(name).join(", ");
        match rows.count() {
            _ if named.is_empty() => {}
            0 => self.add(format!("skipped: {named}")),
            more => self.add(format!("skipped: {named}, and {more} more")),
        }
    }

    /// Names the first line between two terms that a spreadsheet may have written for a cell.
    pub fn gap_between<'c>(&mut self, cells: impl Iterator<Item = &'c Cell<'c>>) {
        let is_void = |line: &str| line.chars().all(|c| c.is_whitespace() || ",;#".contains(c));
        let gap = cells.tuple_windows().find(|(above, below)| {
            let between = self.text.get(above.span().end..below.start).unwrap_or("");
            let lines = between.replace("\r\n", "\n");
            lines.split(['\n', '\r']).dropping(1).dropping_back(1).any(is_void)
        });
        if let Some((above, _)) = gap {
            let line = self.line(above);
            self.add(format!("the empty line after line {line} is not taken for a missing term"));
        }
    }
}
