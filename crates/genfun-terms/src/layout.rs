//! Decides whether rows are one list, a table in columns, or a table in rows.

use crate::cell::{Cell, Row, cell_at, count_numbers, filled, has_digit, is_oeis_name, shown_row};
use crate::columns::{LEAST_ROWS, MAX_COLUMNS};
use crate::frame::Frame;
use crate::indices::even_step;
use crate::notes::Notes;
use crate::separated::Grid;
use crate::table::{Kind, Table};
use genfun_expr::Result;
use itertools::Itertools;

/// Up to this width, lines of equal length are more like a table than like a wrapped list.
const NARROW: usize = 4;
/// In a table that is laid out in rows, none is shorter than the longest by more than this factor.
const RAGGED: usize = 8;
/// A row of indices may go on past the terms by this many cells.
const MAX_UNFILLED: usize = 2;

/// The words before the first number of a row, if they are a name and no spoilt term.
fn label<'r, 't>(row: &'r Row<'t>) -> Option<&'r [Cell<'t>]> {
    let words = &row[..row.iter().position(|cell| cell.is_number)?];
    let last = filled(words).next_back()?;
    let is_word = |cell: &Cell| {
        let is_figure = has_digit(cell.text) && !is_oeis_name(cell.text);
        cell.text.starts_with(char::is_alphabetic) && !is_figure && !cell.is_placeholder()
    };
    let is_name = last.text.ends_with([':', '=']) || filled(words).all(is_word);
    (is_name && !words[words.len() - 1].is_blank()).then_some(words)
}

/// A row without its label, and without blanks and dots at its end.
fn content<'r, 't>(row: &'r Row<'t>) -> &'r [Cell<'t>] {
    let end = row.iter().rposition(|cell| !cell.is_blank() && !cell.is_ellipsis());
    &row[label(row).map_or(0, <[Cell]>::len)..end.map_or(0, |at| at + 1)]
}

/// Whether a line ends in a separator, so that the next goes on with it.
fn is_open(row: &Row) -> bool {
    row.last().is_some_and(Cell::is_blank)
}

/// Whether a line takes up the numbers where the line above leaves them.
fn goes_on(above: &[Cell], below: &[Cell], step: i64) -> bool {
    let joint = above.last().into_iter().chain(below.iter().take(2));
    joint.map(|cell| cell.small_integer().map(i64::from)).tuple_windows().all(|(own, next)| {
        own.zip(next).is_some_and(|(own, next)| (0..=2 * step).contains(&(next - own)))
    })
}

/// Whether one of some lines without labels has the indices of the others. A wrapped list may
/// begin in even steps too.
fn has_line_of_indices(lines: &[&Row], contents: &[&[Cell]]) -> bool {
    let is_wrapped = is_open(lines[0]) && !is_open(lines[lines.len() - 1]);
    let (above, below) = (contents[0], contents[1]);
    let unfilled = if lines.len() == 2 { MAX_UNFILLED } else { 0 };
    let is_alike = (below.len()..=below.len() + unfilled).contains(&above.len());
    let steps = contents.iter().map(|cells| even_step(*cells)).collect_vec();
    let is_list = steps[0].is_some_and(|step| goes_on(above, below, step))
        || (lines.len() > 2 && steps.iter().all(Option::is_some));
    let counts_from_start = |(cells, step): (&&[Cell], &Option<i64>)| {
        cells.len() == above.len() && *step == Some(1) && cells[0].small_integer() <= Some(1)
    };
    let has_indices = steps[0].is_some() || contents.iter().zip(&steps).any(counts_from_start);
    is_alike && has_indices && !is_wrapped && !is_list
}

/// The columns of a table that is laid out in rows, with their labels first.
fn transposed<'t>(lines: &[&Row<'t>]) -> Option<Vec<Row<'t>>> {
    let [above, below @ ..] = lines else { return None };
    let has_labels = !below.is_empty() && below.iter().all(|line| label(line).is_some());
    let mut contents = lines.iter().map(|line| content(line)).collect_vec();
    // The corner above the labels may be empty.
    let has_corner = has_labels && above[0].is_blank() && label(above).is_none();
    contents[0] = &contents[0][usize::from(has_corner)..];
    let length = contents.iter().map(|cells| cells.len()).max()?;
    let is_wide = length >= LEAST_ROWS.max(lines.len()) && (2..=MAX_COLUMNS).contains(&lines.len());
    let is_filled = contents.iter().all(|cells| cells.len() * RAGGED >= length);
    let is_labelled = has_labels && (has_corner || label(above).is_some());
    let name = |line: &&Row<'t>| {
        let word = label(line).and_then(|words| filled(words).next().copied());
        word.unwrap_or(line[0].blanked())
    };
    let names = std::iter::once(lines.iter().map(name).collect());
    let across = (0..length).map(|at| contents.iter().map(|cells| cell_at(cells, at)).collect());
    let is_table = is_wide && is_filled && (is_labelled || has_line_of_indices(lines, &contents));
    is_table.then(|| names.chain(across).collect())
}

/// Whether the numbers, read line after line, get shorter at the same place in many lines. The
/// terms of one sequence seldom do.
fn has_columns_of_unlike_size(body: &[Row]) -> bool {
    let size = |cell: &Cell| cell.text.bytes().filter(u8::is_ascii_digit).count();
    let sizes = body.iter().flat_map(|row| row.iter().map(size).enumerate());
    let drops = sizes.tuple_windows().filter(|(own, next)| own.1 > next.1);
    drops.counts_by(|(own, _)| own.0).into_values().any(|count| 3 * count > body.len())
}

/// Whether lines of at most two numbers are no list that is broken evenly: the first numbers rise
/// in even steps and the second do not, or a decimal comma parts some of the terms.
fn is_uneven_pairs(body: &[Row]) -> bool {
    let step = |at| even_step(body.iter().filter_map(|row| filled(row).nth(at)));
    let widths = || body.iter().map(|row| count_numbers(row)).filter(|&width| width > 0);
    let widens = widths().tuple_windows().any(|(above, below)| above < below);
    widths().max() == Some(2)
        && body.len() >= LEAST_ROWS
        && (widens || (step(0).is_some() && step(0) != step(1)))
}

fn is_table(frame: &Frame, table: &Table, separator: Option<char>) -> bool {
    let [first, second, ..] = frame.body else { return false };
    let (width, above_last) = (count_numbers(first), &frame.body[..frame.body.len() - 1]);
    let is_ended = !frame.body.iter().all(is_open);
    // Only a comma at the end of the last line too is the habit of a list.
    let is_wrapped =
        above_last.iter().all(is_open) && (is_ended || separator.is_none_or(|own| own == ','));
    let is_padded = width <= NARROW && frame.body.iter().all(is_open);
    let is_triangle =
        first.len() < second.len() && second.len() < frame.body[frame.body.len() - 1].len();
    let is_block = frame.body.len() >= LEAST_ROWS && frame.body.iter().map(Vec::len).all_equal();
    let may_be_columns = width == 2 || (width <= NARROW && has_columns_of_unlike_size(frame.body));
    let counting = table.columns.all.iter().filter(|column| column.counts).count();
    let has_indices = counting > 0 && (counting < width || width <= 2);
    table.has_header()
        || table.columns.count_numeric() == 1
        || (has_indices && !is_triangle && (width == 2 || !is_wrapped || is_padded))
        || (is_block && !is_wrapped && may_be_columns)
        || (!(is_wrapped && is_ended) && is_uneven_pairs(frame.body))
}

/// The terms of a list, which may run over several lines.
fn list<'t>(frame: &Frame<'_, 't>, notes: &mut Notes) -> Result<Vec<Cell<'t>>> {
    frame.check_edges()?;
    notes.skipped(frame.head.iter().chain(frame.foot));
    // A single letter may be a term with a parameter.
    let label = label(&frame.body[0]).filter(|words| words.len() > 1 || words[0].text.len() > 1);
    if let Some(words) = label {
        notes.add(format!("{} is taken for the name of the list", shown_row(words)));
    }
    // Separators fill rows up to one length. Otherwise two at the end of a line leave a term out.
    let is_padded = frame.body.iter().map(Vec::len).all_equal();
    let lines = frame.body.iter().map(|row| {
        let end = row.iter().rposition(|cell| !cell.is_blank()).map_or(0, |at| at + 1);
        &row[..if is_padded || end == 0 { end } else { end.max(row.len() - 1) }]
    });
    let mut cells = lines.flatten().skip(label.map_or(0, <[Cell]>::len)).copied().collect_vec();
    while cells.pop_if(|last| last.is_blank()).is_some() {}
    cells.pop_if(|last| last.is_ellipsis());
    if !frame.body.iter().rev().skip(1).all(is_open) {
        notes.add(format!("the {} rows are read as one list, row by row", frame.body.len()));
    }
    let step = |first| even_step(cells.iter().skip(first).step_by(2));
    if step(0) == Some(1) && step(1) != Some(1) {
        notes.add("every other term counts up by 1; if these are indices, give each pair a line");
    }
    Ok(cells)
}

/// The first index, and the cells of the terms in order.
pub fn arrange<'t>(
    Grid { rows, separator }: &Grid<'t>,
    column: Option<&str>,
    notes: &mut Notes,
) -> Result<(usize, Vec<Cell<'t>>)> {
    let (lines, others): (Vec<_>, Vec<_>) = rows.iter().partition(|row| count_numbers(row) > 1);
    let is_all_there =
        others.iter().filter(|row| count_numbers(row) > 0).all(|row| label(row).is_some());
    if let Some(columns) = transposed(&lines).filter(|_| is_all_there) {
        notes.skipped(others);
        let frame = Frame { head: &columns[..1], body: &columns[1..], foot: &[] };
        return Table::new(&frame, Kind::Across).read(column, notes);
    }
    let frame = Frame::of(rows)?;
    let table = Table::new(&frame, separator.map_or(Kind::Spaced, |_| Kind::Separated));
    if column.is_some() || is_table(&frame, &table, *separator) {
        return table.read(column, notes);
    }
    Ok((0, list(&frame, notes)?))
}
