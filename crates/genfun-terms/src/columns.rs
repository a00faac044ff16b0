//! The columns of a table, and which of them have the indices and the terms.

use crate::cell::{Cell, Row, cell_at, count_numbers, filled, shown};
use crate::indices::mostly_count;
use genfun_expr::{Error, Result};
use itertools::Itertools;

/// The most columns that are looked at.
pub const MAX_COLUMNS: usize = 200;
/// The most columns that a message lists.
const LISTED_COLUMNS: usize = 6;
/// With fewer rows, a column may count by chance, and is too short to guess from.
pub const LEAST_ROWS: usize = 5;

pub struct Column<'t> {
    /// Its place in a row.
    pub at: usize,
    /// What the header has in it, from the top down.
    pub names: Vec<Cell<'t>>,
    pub has_number: bool,
    /// Whether it looks like indices.
    pub counts: bool,
}

impl Column<'_> {
    pub fn is_named_indices(&self) -> bool {
        self.names.iter().any(Cell::names_indices)
    }

    fn is_named_values(&self) -> bool {
        self.names.last().is_some_and(Cell::names_values)
    }

    /// Whether it only numbers the rows, as a database or pandas does.
    fn numbers_rows(&self) -> bool {
        self.counts && self.names.last().is_none_or(Cell::names_rows)
    }

    pub fn is(&self, other: Option<&Column>) -> bool {
        other.is_some_and(|other| other.at == self.at)
    }
}

pub struct Columns<'t> {
    /// Those with something in them.
    pub all: Vec<Column<'t>>,
    /// What the user sees as a column: "row", if the table is laid out in rows.
    noun: &'static str,
}

impl<'t> Columns<'t> {
    pub fn new(header: &[Row<'t>], body: &[Row<'t>], noun: &'static str) -> Columns<'t> {
        let width = body.iter().map(Vec::len).max().unwrap_or(0);
        let column = |at| {
            let cells = body.iter().filter_map(|row| row.get(at).copied()).collect_vec();
            let names = header.iter().map(|row| cell_at(row, at)).filter(|name| !name.is_blank());
            let is_long = cells.len() >= LEAST_ROWS || (at == 0 && width == 2);
            let counts = is_long && 2 * cells.len() > body.len() && mostly_count(&cells);
            let has_number = count_numbers(&cells) > 0;
            let column = Column { at, names: names.collect(), has_number, counts };
            (filled(&cells).next().is_some() || column.is_named_values()).then_some(column)
        };
        Columns { all: (0..width.min(MAX_COLUMNS)).filter_map(column).collect(), noun }
    }

    pub fn count_numeric(&self) -> usize {
        self.all.iter().filter(|column| column.has_number).count()
    }

    /// The numbers and names of some columns, for a message.
    pub fn titles(&self, columns: &[&Column]) -> String {
        let title = |column: &&Column| {
            let name = column.names.iter().rfind(|name| name.text.contains(char::is_alphanumeric));
            let name = name.map(|name| format!(" ({})", shown(name.text))).unwrap_or_default();
            format!("{} {}{name}", self.noun, column.at + 1)
        };
        let more = if columns.len() > LISTED_COLUMNS { ", ..." } else { "" };
        columns.iter().take(LISTED_COLUMNS).map(title).join(", ") + more
    }

    /// The column that the user means: by its name, or else by its number.
    pub fn asked_for(&self, wanted: &str) -> Result<&Column<'t>> {
        let wanted = wanted.trim();
        let named = |is_same: fn(&str, &str) -> bool| {
            let is_named = |own: &&Column| own.names.iter().any(|name| is_same(name.text, wanted));
            self.all.iter().filter(is_named).exactly_one().ok()
        };
        let numbered = || self.all.iter().find(|own| wanted.parse() == Ok(own.at + 1));
        let found = named(str::eq).or_else(|| named(str::eq_ignore_ascii_case)).or_else(numbered);
        found.ok_or_else(|| {
            let choices = self.titles(&self.all.iter().collect_vec());
            Error::undefined(format!("{} does not name one {} with data", shown(wanted), self.noun))
                .help(format!("the table has {choices}"))
        })
    }

    /// The column that is named as indices are, or else the first that counts.
    pub fn indices(&self, terms: Option<&Column>) -> Option<&Column<'t>> {
        let suits = |own: &&Column| match self.all.len() {
            1 => own.is_named_indices() && own.counts,
            _ => own.is_named_indices() || (own.counts && !own.is_named_values()),
        };
        let is_n = |own: &Column| own.names.iter().any(|name| name.text == "n");
        let is_spare = |own: &Column| self.count_numeric() > 2 && own.numbers_rows();
        let rank =
            |own: &&Column| (!is_n(own), !own.is_named_indices(), !own.counts, is_spare(own));
        let free = self.all.iter().filter(|own| (own.has_number || own.counts) && !own.is(terms));
        free.filter(suits).min_by_key(rank)
    }

    /// The columns beside the indices that are most likely to have the terms.
    pub fn candidates(&self, indices: Option<&Column>) -> Vec<&Column<'t>> {
        let has_named_indices = indices.is_some_and(|own| !own.numbers_rows());
        let numbers_rows = |own: &Column| {
            has_named_indices && (own.numbers_rows() || (own.counts && own.is_named_indices()))
        };
        let rank = |own: &&Column| (!own.is_named_values(), !own.has_number, numbers_rows(own));
        self.all.iter().filter(|own| !own.is(indices)).min_set_by_key(rank)
    }
}
