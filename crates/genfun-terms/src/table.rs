//! Takes the terms out of a table.

use crate::cell::{Cell, Row, cell_at, count_numbers, filled, shown};
use crate::columns::{Column, Columns};
use crate::frame::Frame;
use crate::indices::in_order;
use crate::notes::Notes;
use crate::numeral::is_digits;
use genfun_expr::{Error, Result};
use itertools::Itertools;

/// The most rows of a header: groups, names and units.
const HEADER_ROWS: usize = 3;

/// How a table is written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// With one separator, so that an empty cell shows.
    Separated,
    /// With any spaces between the cells.
    Spaced,
    /// In rows instead of columns.
    Across,
}

pub struct Table<'f, 't> {
    frame: &'f Frame<'f, 't>,
    kind: Kind,
    /// The rows above the data that name the columns.
    header: Vec<Row<'t>>,
    pub columns: Columns<'t>,
}

/// The last rows above the data that have a name for each column, or for all but one.
fn header<'t>(frame: &Frame<'_, 't>, kind: Kind) -> Vec<Row<'t>> {
    let end = |row: &Row| row.iter().rposition(|cell| !cell.is_blank());
    let data = &frame.body[0];
    let (cells, data_end) = (filled(data).count(), end(data));
    let has_names = |row: &&Row| {
        let names = filled(row).count();
        end(row) == data_end
            || (names > 1 && names + 1 >= cells)
            || row.iter().any(Cell::names_indices)
    };
    let aligned = |row: &Row<'t>| {
        // R and pandas print no name above the numbers of the rows.
        let lacks_first = kind == Kind::Spaced && row.len() > 1 && row.len() + 1 == data.len();
        lacks_first.then(|| row[0].blanked()).into_iter().chain(row.iter().copied()).collect()
    };
    frame.head.iter().filter(has_names).tail(HEADER_ROWS).map(aligned).collect()
}

fn wrong_width(row: &Row, cell: Cell, width: usize) -> Error {
    let cells = if row.len() == 1 { "cell" } else { "cells" };
    cell.error(
        format!("this row has {} {cells}, and the table has {width}", row.len()),
        "give each row the same cells, and write numbers without separators inside",
    )
}

impl<'f, 't> Table<'f, 't> {
    pub fn new(frame: &'f Frame<'f, 't>, kind: Kind) -> Table<'f, 't> {
        let header = header(frame, kind);
        let noun = if kind == Kind::Across { "row" } else { "column" };
        Table { frame, kind, columns: Columns::new(&header, frame.body, noun), header }
    }

    pub fn has_header(&self) -> bool {
        let is_full = |row: &Row| filled(row).count() > 1 && row.len() == self.frame.body[0].len();
        self.header.iter().any(is_full) || self.columns.all.iter().any(Column::is_named_indices)
    }

    /// The one column that can have the terms.
    fn terms(&self, indices: Option<&Column>) -> Result<&Column<'t>> {
        let first = &self.frame.body[0];
        match &self.columns.candidates(indices)[..] {
            [only] => Ok(only),
            [] => Err(first[0].error(
                "the table has indices, and no terms",
                "add the terms; if these numbers are the terms, say so with --column",
            )),
            several => {
                self.check_widths(several[0])?;
                let mut help = "choose one with --column NAME or --column NUMBER".to_string();
                if indices.is_none() && !self.has_header() {
                    help += "; if this is one list, write it on one line";
                }
                let message =
                    format!("the terms may be in any of {}", self.columns.titles(several));
                Err(cell_at(first, several[0].at).error(message, help))
            }
        }
    }

    /// A comma in a number without quotes gives its row a cell too many. Between spaces, an empty
    /// cell would let the next take its place.
    fn check_widths(&self, terms: &Column) -> Result<()> {
        let Frame { body, .. } = self.frame;
        let width = self.header.last().filter(|row| row.len() > 1).unwrap_or(&body[0]).len();
        let is_tail = |cell: Cell| cell.text.split('/').all(is_digits);
        let is_split = |row: &&Row| row.len() > width && is_tail(cell_at(row, terms.at + 1));
        if let Some(row) = body.iter().find(is_split) {
            return Err(wrong_width(row, row[terms.at + 1], width));
        }
        let last = self.columns.all.iter().rfind(|own| own.has_number).map_or(0, |own| own.at);
        let is_short = |row: &&Row| row.len() <= last && cell_at(row, terms.at).is_number;
        match body.iter().find(is_short).filter(|_| self.kind == Kind::Spaced) {
            Some(row) => Err(wrong_width(row, row[terms.at], last + 1)),
            None => Ok(()),
        }
    }

    /// Without indices and names, words in a few rows show that those are no terms.
    fn check_stray_words(&self) -> Result<()> {
        let rows = self.frame.body.iter().filter(|row| count_numbers(row) > 0);
        let words = rows.filter_map(|row| row.iter().find(|own| own.is_text())).collect_vec();
        let is_rare = !self.has_header() && 2 * words.len() < self.frame.body.len();
        match words.first().filter(|_| is_rare) {
            Some(word) => Err(word.error(
                format!("{} stands beside a term", shown(word.text)),
                "put # before a remark, or before the line if it is a title",
            )),
            None => Ok(()),
        }
    }

    /// Tells what is read from where.
    fn describe(&self, indices: Option<&Column>, terms: &Column, notes: &mut Notes) {
        let title = |column| self.columns.titles(&[column]);
        let others = self.columns.all.iter().filter(|own| !own.is(Some(terms)) && !own.is(indices));
        let unused = match &others.collect_vec()[..] {
            [] => String::new(),
            others => format!("; not used: {}", self.columns.titles(others)),
        };
        let place = match indices {
            Some(indices) => format!("their indices in {}", title(indices)),
            None if unused.is_empty() && terms.names.is_empty() && !terms.counts => return,
            None => "the first has the index 0".into(),
        };
        notes.add(format!("the terms are in {}, and {place}{unused}", title(terms)));
    }

    /// The terms in the order of their rows. An empty cell among them, or under their name, stays
    /// in the list as a missing term.
    fn unindexed(
        &self,
        rows: &[&Row<'t>],
        terms: &Column<'t>,
        notes: &mut Notes,
    ) -> Result<Vec<Cell<'t>>> {
        self.frame.check_edges()?;
        self.check_stray_words()?;
        // Several words are more likely a title, with an empty row below it.
        let name = terms.names.last().filter(|name| !name.text.contains(' '));
        let is_below_name = |row: &&Row| name.is_some_and(|name| name.start < row[0].start);
        let above = self.frame.head.iter().filter(is_below_name).filter(|row| is_entry(row));
        let cells =
            above.chain(rows.iter().copied()).map(|row| cell_at(row, terms.at)).collect_vec();
        notes.gap_between(name.into_iter().chain(&cells));
        Ok(cells)
    }

    /// The first index, and the cells of the terms.
    pub fn read(&self, wanted: Option<&str>, notes: &mut Notes) -> Result<(usize, Vec<Cell<'t>>)> {
        let asked = wanted.map(|wanted| self.columns.asked_for(wanted)).transpose()?;
        let indices = self.columns.indices(asked);
        let terms = asked.map_or_else(|| self.terms(indices), Ok)?;
        self.check_widths(terms)?;
        self.describe(indices, terms, notes);

        let Frame { head, body, foot } = *self.frame;
        let term = |row: &Row<'t>| cell_at(row, terms.at);
        let last = body.iter().rposition(|row| !term(row).is_blank() && !term(row).is_ellipsis());
        let (body, unfilled) = body.split_at(last.map_or(body.len(), |at| at + 1));
        // Indices show that no term is lost with a row of words.
        let is_data = |row: &&Row| indices.map_or(is_entry(row), |_| count_numbers(row) > 0);
        let (data, words): (Vec<_>, Vec<_>) = body.iter().partition(is_data);
        let names = self.header.last().map(|row| row[0].start);
        let titles = head.iter().filter(|row| Some(row[0].start) != names);
        notes.skipped(titles.chain(words).chain(unfilled).chain(foot));

        let Some(indices) = indices else { return Ok((0, self.unindexed(&data, terms, notes)?)) };
        in_order(data.into_iter().map(|row| (cell_at(row, indices.at), term(row))), notes)
    }
}

/// Whether a row is more than separators. In a table of one column, `""` is an empty cell.
fn is_entry(row: &Row) -> bool {
    row.len() == 1 || filled(row).next().is_some()
}
