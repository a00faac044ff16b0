//! Splits lines into cells, at the separator that the text is written with.

use crate::cell::{Cell, Row, count_numbers, filled, has_digit, is_oeis_name, offset_in};
use crate::numeral::{Numeral, SPACES, is_digits, is_grouped};
use crate::printed::OPENING;
use genfun_expr::Result;
use itertools::Itertools;

/// The separators of tables. A comma comes last, since it may be part of a number.
const SEPARATORS: [char; 5] = ['\t', ';', '|', '&', ','];
/// Fewer cells or lines than this show no pattern.
const PATTERN: usize = 5;

/// Rows of cells, and the one separator between them if there is one.
pub struct Grid<'t> {
    pub rows: Vec<Row<'t>>,
    pub separator: Option<char>,
}

fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.split(['\n', '\r']).filter(|line| !line.trim().is_empty())
}

/// The slices of a record's text that hold its fields.
fn locate<'t>(whole: &'t str, raw: &'t str, fields: &csv::StringRecord, between: char) -> Row<'t> {
    let mut rest = raw.trim_matches(['\n', '\r']);
    let cell = |field: &str| {
        // A field with quotes inside is no number, so a piece of it will do.
        let written = &rest[..rest.ceil_char_boundary(2 * field.len() + 2)];
        let piece = field.split('"').find(|piece| !piece.trim().is_empty()).unwrap_or("");
        let piece = if Numeral::parse_any(piece.trim()).is_some() { written } else { piece };
        let found =
            [field, piece].into_iter().find_map(|own| Some((written.find(own)?, own.len())));
        let (start, length) = found.unwrap_or((0, written.len()));
        let (own, after) = rest[start..].split_at(length);
        rest = after.split_once(between).map_or(&after[after.len()..], |(_, next)| next);
        Cell::new(whole, own)
    };
    fields.iter().map(cell).collect()
}

/// The records of a part of the text, as CSV with this separator.
fn records<'t>(whole: &'t str, part: &'t str, separator: char) -> Vec<Row<'t>> {
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(separator as u8)
        .from_reader(part.as_bytes());
    let (mut rows, mut fields, mut start) = (Vec::new(), csv::StringRecord::new(), 0);
    while reader.read_record(&mut fields).expect("flexible records of a string have no faults") {
        let end = reader.position().byte() as usize;
        if !part[start..end].trim().is_empty() {
            rows.push(locate(whole, &part[start..end], &fields, separator));
        }
        start = end;
    }
    rows
}

/// A quote that is never closed would swallow the rows after it.
fn check_quotes(text: &str, rows: &[Row]) -> Result<()> {
    let Some(last) = rows.last().and_then(|row| row.last()) else { return Ok(()) };
    if last.text.contains(['\n', '\r']) && !text[last.span().end..].contains('"') {
        return Err(last.error("this quote is never closed", "close it, or remove it"));
    }
    Ok(())
}

/// Whether these marks stand between thousands wherever they stand between digits, as the commas
/// do in `429, 1,430, 4,862` and do not in `42,132,429,1430`.
fn marks_thousands(text: &str, marks: &[char]) -> bool {
    let parts = |c: char| !marks.contains(&c) && (c.is_whitespace() || ",;".contains(c));
    let numeric = lines(text).filter(|line| !line.contains(char::is_alphabetic)).collect_vec();
    let words = numeric.iter().flat_map(|line| line.split(parts)).filter(|word| has_digit(word));
    let words = words.map(|word| word.trim_matches(|c: char| !c.is_ascii_digit()));
    // In `429, 1,430` the list would fall at its end if the mark were a separator.
    let ends_in_fall = words.clone().rev().next_tuple().is_some_and(|(last, before)| {
        last.split_once(marks).is_some_and(|(first, _)| first.len() < before.len())
    });
    let (grouped, bare): (Vec<_>, Vec<_>) = words.partition(|word| word.contains(marks));
    let is_whole_grouped =
        |word: &&str| word.split('.').next().is_some_and(|w| is_grouped(w, marks));
    let is_short = |word: &&str| word.len() <= 4 || !is_digits(word);
    let has_zero_group = grouped.iter().any(|word| word.split(marks).any(|g| g.starts_with('0')));
    let is_column = numeric.len() == grouped.len() + bare.len();
    let is_list =
        matches!(numeric[..], [line] if line.contains(", ") && line.matches(OPENING).count() < 2);
    let is_habit = match bare.len() {
        3.. => grouped.len() >= if is_column || ends_in_fall { 1 } else { 2 },
        _ => is_list && grouped.len() >= PATTERN,
    };
    grouped.iter().all(is_whole_grouped)
        && bare.iter().all(is_short)
        && (has_zero_group || is_habit)
}

/// Splits at commas, semicolons and spaces alike.
pub struct Loose<'t> {
    whole: &'t str,
    /// The marks that stand between thousands, and so do not separate.
    kept: &'static [char],
}

impl<'t> Loose<'t> {
    /// The splitter for a part of the whole text.
    pub fn new(whole: &'t str, part: &str) -> Loose<'t> {
        let marks: [&[char]; 2] = [&[','], &SPACES];
        let kept = marks.into_iter().find(|marks| marks_thousands(part, marks));
        Loose { whole, kept: kept.unwrap_or(&[]) }
    }

    /// The cells of a line. Nothing between two commas is a blank cell.
    pub fn row(&self, line: &'t str) -> Row<'t> {
        let mut row = Vec::new();
        for field in line.split(|c| ",;".contains(c) && !self.kept.contains(&c)) {
            if field.trim().is_empty() {
                row.push(Cell::new(self.whole, field));
            }
            let words = field.split(|c: char| c.is_whitespace() && !self.kept.contains(&c));
            let words = words.map(|word| word.trim_end_matches(','));
            let words = words.filter(|word| !word.trim().is_empty());
            row.extend(words.map(|word| Cell::new(self.whole, word)));
        }
        row.shrink_to_fit();
        row
    }
}

/// Whether a cell has several numbers, or a label and a number, which a loose split parts.
fn is_crowded(cell: &Cell, keeps_spaces: bool) -> bool {
    let is_number = |word: &str| Numeral::parse_any(word).is_some();
    if cell.is_number {
        return !keeps_spaces && cell.text.contains(SPACES);
    }
    let words = cell.text.split(|c: char| c.is_whitespace() || ",;".contains(c));
    let mut words = words.filter(|word| !word.is_empty());
    words.next_back().is_some_and(is_number) && words.all(is_number) && !cell.is_mixed_number()
}

/// Whether a row begins like `a(n) = 1, 1, 2`.
fn has_label_in_first_cell(row: &Row) -> bool {
    let label = row[0].text.rsplit_once(' ').filter(|(_, last)| Numeral::parse_any(last).is_some());
    let is_label = |label: &str| label.ends_with([':', '=']) || is_oeis_name(label);
    count_numbers(row) > 1 && label.is_some_and(|(label, _)| is_label(label.trim_end()))
}

/// Whether most rows with digits come apart into cells, and no cell is left crowded.
fn suits(text: &str, rows: &[Row], separator: char) -> bool {
    let rows = rows.iter().filter(|row| row.iter().any(|cell| has_digit(cell.text))).collect_vec();
    let is_quoted = |cell: &Cell| text[..cell.start].ends_with('"');
    let is_parted = |row: &&&Row| {
        let has_quoted_comma = separator == ',' && row.iter().any(is_quoted);
        count_numbers(row) > 0 && (filled(row).count() > 1 || has_quoted_comma)
    };
    let is_brief = rows.len() == 1 && rows[0].len() < PATTERN;
    let keeps_spaces = (separator != ',' && rows.len() > 1) || marks_thousands(text, &SPACES);
    let mut cells = rows.iter().copied().flatten();
    2 * rows.iter().filter(is_parted).count() > rows.len()
        && !is_brief
        && !cells.any(|cell| !is_quoted(cell) && is_crowded(cell, keeps_spaces))
        && !rows.iter().any(|row| has_label_in_first_cell(row))
}

/// The separator that a first line `sep=;` names, and the text after that line.
fn declared(text: &str) -> Option<(char, &str)> {
    let line = lines(text).next()?;
    let named = line.trim_start().trim_matches('"').strip_prefix("sep=")?.chars().next();
    Some((named.filter(char::is_ascii)?, &text[offset_in(text, line) + line.len()..]))
}

/// The lines of a text. One line of words such as `0,1 1,1 2,2` is a table that has lost its
/// line ends, as it does in a shell's arguments.
fn loose_lines<'t>(text: &'t str, loose: &Loose) -> Vec<&'t str> {
    let is_pair = |word: &&str| word.split(',').count() == 2 && !word.split(',').any(str::is_empty);
    let words = text.split_whitespace().collect_vec();
    let is_table = loose.kept.is_empty() && words.len() >= PATTERN && words.iter().all(is_pair);
    if is_table { words } else { lines(text).collect() }
}

pub fn split(text: &str) -> Result<Grid<'_>> {
    let has_commas_in_numbers = !text.contains('"') && marks_thousands(text, &[',']);
    let tried = SEPARATORS.into_iter().filter(|&separator| {
        text.contains(separator) && !(separator == ',' && has_commas_in_numbers)
    });
    let found = match declared(text) {
        Some((separator, rest)) => Some((separator, records(text, rest, separator))),
        None => tried
            .map(|separator| (separator, records(text, text, separator)))
            .find(|(separator, rows)| suits(text, rows, *separator)),
    };
    if let Some((separator, rows)) = found {
        check_quotes(text, &rows)?;
        return Ok(Grid { rows, separator: Some(separator) });
    }
    let loose = Loose::new(text, text);
    let rows = loose_lines(text, &loose).into_iter().map(|line| loose.row(line));
    Ok(Grid { rows: rows.collect(), separator: None })
}
