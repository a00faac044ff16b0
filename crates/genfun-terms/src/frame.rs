//! Tells the rows of data from the titles above them and the remarks below.

use crate::cell::{Cell, Row, count_numbers, filled, has_digit, shown_row};
use genfun_expr::{Cause, Error, Result};
use itertools::Itertools;

/// The most rows with a number above the names of the columns, such as a date or an offset.
const MAX_DETAILS: usize = 3;
/// The words that a title puts before a number.
const CAPTIONS: [&str; 6] = ["table", "column", "sheet", "series", "sequence", "page"];

pub struct Frame<'g, 't> {
    pub head: &'g [Row<'t>],
    /// It has at least one row.
    pub body: &'g [Row<'t>],
    pub foot: &'g [Row<'t>],
}

fn first_number(row: &Row) -> Option<usize> {
    row.iter().position(|cell| cell.is_number)
}

fn is_caption(row: &Row) -> bool {
    let word = filled(row).next().and_then(|cell| cell.text.split_whitespace().next());
    word.is_some_and(|word| CAPTIONS.iter().any(|own| own.eq_ignore_ascii_case(word)))
}

/// Whether a row is `,0,1`, which is how pandas heads columns without names.
fn is_numbering(row: &Row) -> bool {
    let counts = row.iter().skip(1).zip(0..).all(|(cell, n)| cell.text == n.to_string());
    row.len() > 1 && row[0].is_blank() && counts
}

/// Whether a row has names where the next has numbers.
fn is_names(row: &Row, next: &Row) -> bool {
    let is_all_words = count_numbers(row) == 0 && filled(row).count() > 1;
    let heads_indices =
        row.iter().zip(next).any(|(name, cell)| name.names_indices() && cell.is_number);
    let is_alike = row.len() == next.len() && row.len() > 1;
    is_alike && (heads_indices || (is_all_words && count_numbers(next) > 1))
}

/// The first row after the names of the columns, if these are plain to see.
fn after_names(rows: &[Row]) -> usize {
    let is_all_numbers = |row: &Row| count_numbers(row) > 1 && !row.iter().any(Cell::is_text);
    let mut details = 0;
    let top = rows.iter().take_while(|row| {
        details += usize::from(count_numbers(row) > 0);
        details <= MAX_DETAILS && !is_all_numbers(row)
    });
    let named = top.zip(rows.iter().skip(1)).position(|(row, next)| is_names(row, next));
    let is_numbered =
        matches!(rows, [first, second, ..] if is_numbering(first) && second[0].is_number);
    named.map_or(usize::from(is_numbered), |at| at + 1)
}

/// Whether a row with a number is data, as the typical one is, and no title.
fn is_data(row: &Row, typical: &Row) -> bool {
    let Some(first) = filled(row).next() else { return false };
    let is_title = is_caption(row) || (first.text.contains(' ') && !has_digit(first.text));
    first.is_number
        || 2 * count_numbers(row) > filled(row).count()
        || first_number(row) == first_number(typical)
        || (row.len() == typical.len() && !is_title)
}

/// Whether a row may be a term that is spoilt, as `#N/A` or `about 5` is.
fn may_be_term(row: &Row) -> bool {
    let words = filled(row).flat_map(|cell| cell.text.split_whitespace()).take(3).collect_vec();
    let is_figure = |word: &&str| has_digit(word) && !word.starts_with(char::is_alphabetic);
    filled(row).any(Cell::is_placeholder)
        || (words.len() <= 2 && words.iter().any(is_figure) && !is_caption(row))
}

fn no_terms(rows: &[Row]) -> Error {
    let help = "give integers or fractions, as in 1, 1, 2, 5, 14, or a table of them with -f FILE";
    match rows.iter().rev().find_map(|row| filled(row).next()) {
        Some(cell) => cell.error("there are no terms: no cell is a number", help),
        None => Error::new(Cause::IllPosed, "there are no terms: the input is empty").help(help),
    }
}

impl<'g, 't> Frame<'g, 't> {
    pub fn of(rows: &'g [Row<'t>]) -> Result<Frame<'g, 't>> {
        let top = after_names(rows);
        let numeric = (top..rows.len()).filter(|&at| count_numbers(&rows[at]) > 0).collect_vec();
        let Some(typical) = numeric.get(numeric.len() / 2).map(|&at| &rows[at]) else {
            return Err(no_terms(rows));
        };
        let data = numeric.iter().filter(|&&at| is_data(&rows[at], typical)).minmax().into_option();
        let (&first, &last) = data.expect("the typical row is data");
        let frame =
            Frame { head: &rows[..first], body: &rows[first..=last], foot: &rows[last + 1..] };
        frame.check_totals()?;
        Ok(frame)
    }

    fn check_totals(&self) -> Result<()> {
        let is_total = |row: &&Row| {
            filled(row).next().is_some_and(Cell::names_total) && row.iter().any(|own| own.is_number)
        };
        let last = self.body[1..].last();
        match last.into_iter().chain(self.foot).find(is_total).and_then(|row| filled(row).next()) {
            Some(cell) => Err(cell.error(
                "this row sums up the table, and is no term",
                "delete it, or put # before it",
            )),
            None => Ok(()),
        }
    }

    /// Without indices, a term that is taken for a title would shift all the others.
    pub fn check_edges(&self) -> Result<()> {
        let is_filled = |row: &&Row| filled(row).next().is_some();
        let edges = [self.head.iter().rfind(is_filled), self.foot.iter().find(is_filled)];
        let Some(row) = edges.into_iter().flatten().find(|row| may_be_term(row)) else {
            return Ok(());
        };
        let message = format!("{} stands where a term may, and is no number", shown_row(row));
        Err(row[0].error(message, "put the term there, or # before the line if it is a remark"))
    }
}
