//! From the cells of the terms to their values.

use crate::cell::{Cell, is_spreadsheet_error, shown};
use crate::columns::LEAST_ROWS;
use crate::notes::Notes;
use crate::numeral::{DecimalMark, Numeral};
use crate::rounding;
use genfun_expr::{Error, Result};
use genfun_series::Rat;
use itertools::Itertools;

fn no_number(cell: &Cell) -> Error {
    let text = shown(cell.text);
    let is_negative = cell.text.starts_with('(') || cell.text.ends_with(['-', ')']);
    let size = cell.text.trim_matches(['(', ')', '-']);
    if cell.is_blank() {
        cell.error("a term is missing", "give every term; write 0 for one that is 0")
    } else if is_spreadsheet_error(cell.text) {
        let help = "mend the cell's formula, or end the table before it";
        cell.error(format!("{text} is a spreadsheet's error, and no term"), help)
    } else if cell.is_ellipsis() {
        cell.error(format!("{text} leaves terms out"), "give every term, or end the list here")
    } else if is_negative && Numeral::parse_any(size).is_some() {
        cell.error(format!("the sign of {text} is not clear"), format!("write -{size} or {size}"))
    } else if cell.is_mixed_number() {
        let help = "write 3/2 for 1 1/2, or put a comma between two terms";
        cell.error(format!("{text} may be one term or two"), help)
    } else if cell.text == "+" || cell.text == "&" {
        let help = "list the coefficients; `genfun series EXPR | genfun guess -` does that";
        cell.error("this is a formula, and no list of terms", help)
    } else {
        let help = "give integers or fractions, as in 1, 1, 2, 5, 14, or lines `n value`";
        cell.error(format!("{text} is not an integer or a fraction"), help)
    }
}

/// The decimal mark of numbers that suit both, because three digits follow each mark.
fn likely_mark(cells: &[Cell], marked: &Cell, separator: Option<char>) -> Result<DecimalMark> {
    let has_point = marked.text.contains('.');
    let has_mark = |cell: &&Cell| cell.text.contains(['.', ',']);
    // No format of decimals writes both `429` and `1.430`.
    let is_thousands = !cells.iter().all(|cell| has_mark(&cell))
        && cells.iter().filter(has_mark).any(|cell| cell.text.ends_with('0'));
    match separator {
        _ if is_thousands && has_point => Ok(DecimalMark::Comma),
        _ if is_thousands => Ok(DecimalMark::Point),
        None | Some(',') => Ok(DecimalMark::Point),
        Some(_) => Err(marked.error(
            format!(
                "the mark in {} may stand before decimals or between thousands",
                shown(marked.text)
            ),
            "save the numbers without marks between thousands, or write fractions",
        )),
    }
}

/// The decimal mark that suits all the numbers.
fn decimal_mark(cells: &[Cell], separator: Option<char>) -> Result<DecimalMark> {
    let marked = || cells.iter().filter(|cell| cell.text.contains(['.', ',']));
    let misfit = |mark| marked().find(|cell| Numeral::parse(cell.text, mark).is_none());
    match (marked().next(), misfit(DecimalMark::Point), misfit(DecimalMark::Comma)) {
        (None, ..) | (_, None, Some(_)) => Ok(DecimalMark::Point),
        (_, Some(_), None) => Ok(DecimalMark::Comma),
        (Some(first), None, None) => likely_mark(cells, first, separator),
        (_, Some(comma), Some(point)) => Err(comma.error(
            format!("{} and {} have different decimal marks", shown(comma.text), shown(point.text)),
            "write all numbers in one way",
        )),
    }
}

/// Tells how the first number with a mark is read, unless that is plain.
fn describe_marks(cells: &[Cell], terms: &[Rat], mark: DecimalMark, notes: &mut Notes) {
    let is_unusual = |cell: &Cell| {
        cell.text.contains(|c: char| c == ',' || c.is_whitespace())
            || (mark == DecimalMark::Comma && cell.text.contains('.'))
    };
    if let Some((cell, term)) = cells.iter().zip(terms).find(|(cell, _)| is_unusual(cell)) {
        notes.add(format!("{} is read as {}", shown(cell.text), shown(&term.to_string())));
    }
}

/// Whether the last of many positive terms is the sum of the others, and the one before it is not.
fn ends_in_total(terms: &[Rat]) -> bool {
    let [others @ .., before, last] = terms else { return false };
    let is_count = |term: &Rat| term.is_integer() && term.is_positive();
    others.len() >= LEAST_ROWS && terms.iter().all(is_count) && {
        let sum: Rat = others.iter().cloned().sum();
        sum != *before && sum + before == *last
    }
}

pub fn values(cells: &[Cell], separator: Option<char>, notes: &mut Notes) -> Result<Vec<Rat>> {
    if let Some(cell) = cells.iter().find(|cell| !cell.is_number) {
        return Err(no_number(cell));
    }
    let mark = decimal_mark(cells, separator)?;
    let numeral = |cell: &Cell| Numeral::parse(cell.text, mark).ok_or_else(|| no_number(cell));
    let terms: Vec<Rat> =
        cells.iter().map(|cell| numeral(cell).map(|own| own.value())).try_collect()?;
    describe_marks(cells, &terms, mark, notes);
    rounding::check(cells, &terms, mark, notes)?;
    if ends_in_total(&terms) {
        notes.add("the last term is the sum of the others; if it is a total, leave it out");
    }
    Ok(terms)
}
