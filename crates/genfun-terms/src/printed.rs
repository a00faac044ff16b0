//! Splits what programs print: lists in brackets, lists of lists, JSON and `a(3) = 5`.

use crate::cell::{Cell, Row, count_numbers, filled, has_digit, offset_in};
use crate::columns::LEAST_ROWS;
use crate::numeral::Numeral;
use crate::separated::Loose;
use genfun_expr::Result;
use itertools::Itertools;

pub const OPENING: [char; 3] = ['(', '[', '{'];
const CLOSING: [char; 3] = [')', ']', '}'];
/// The most lines before a list.
const MAX_TITLES: usize = 100;
/// The calls that hold a list.
const CONTAINERS: [&str; 5] = ["array", "Matrix", "Vector", "List", "c"];

/// The index and the value of an item such as `a(3) = 5`, `3: 5` or `3 -> 5`.
fn assignment<'t>(text: &'t str, item: &'t str) -> Option<Row<'t>> {
    [":=", "->", "=>", "=", ":", ") "].iter().find_map(|sign| {
        let (left, right) = item.split_once(sign)?;
        let numbers = left.split(|c: char| !c.is_ascii_digit() && c != '-');
        let index = numbers.filter(|word| !word.is_empty()).exactly_one().ok()?;
        let value = right.trim_end_matches(|c: char| c.is_whitespace() || "}]|>".contains(c));
        Some(vec![Cell::new(text, index), Cell::new(text, value)])
    })
}

/// The rows of a text in which most terms are assigned to their indices.
pub fn assignments(text: &str) -> Option<Vec<Row<'_>>> {
    let items = || text.split([',', ';', '\n', '\r']).filter(|item| has_digit(item));
    let is_assigned =
        |item: &&str| assignment(text, item).is_some_and(|row| count_numbers(&row) == 2);
    let row = |item| assignment(text, item).unwrap_or_else(|| vec![Cell::new(text, item)]);
    (2 * items().filter(is_assigned).count() > items().count()).then(|| items().map(row).collect())
}

/// Where a list in brackets begins on a line, perhaps after a name as in `Out[3]= {`.
fn list_start(text: &str, line: &str) -> Option<usize> {
    let after_name = line.find(['=', ':']).map(|at| line[at..].trim_start_matches(['=', ':']));
    let opens_list = |rest: &str| {
        let rest = rest.trim_start();
        let rest = CONTAINERS.iter().find_map(|name| rest.strip_prefix(name)).unwrap_or(rest);
        let start = rest.starts_with(OPENING).then(|| offset_in(text, rest))?;
        let inside =
            text[start..].trim_start_matches(|c: char| c.is_whitespace() || OPENING.contains(&c));
        let first = inside.split(CLOSING).next().unwrap_or(inside);
        // An accountant's `(2)` and a unit such as `(count)` are cells.
        let is_cell =
            rest.starts_with('(') && Numeral::parse_any(first).is_some() && !first.contains(',');
        let is_numeric =
            first.contains("\":") || first.split([',', ' ', '\n', '\r']).any(is_number);
        (is_numeric && !is_cell).then_some(start)
    };
    opens_list(line).or_else(|| opens_list(after_name?))
}

/// The contents of the brackets that hold no others. Only they may hold numbers.
fn innermost<'t>(text: &'t str, list: &'t str) -> Result<Vec<&'t str>> {
    let (mut groups, mut is_open) = (Vec::new(), false);
    for piece in list.split_inclusive(|c| OPENING.contains(&c) || CLOSING.contains(&c)) {
        let opens = piece.ends_with(OPENING);
        let content = piece.trim_end_matches(OPENING).trim_end_matches(CLOSING);
        if is_open && !opens {
            groups.push(content);
        } else if let Some(stray) =
            content.split([',', ' ', '\n', '\r']).find(|word| is_number(word))
        {
            let help = "give one list of integers and fractions, or one list of pairs";
            return Err(Cell::new(text, stray)
                .error("the brackets make neither a list nor a table here", help));
        }
        is_open = opens;
    }
    Ok(groups)
}

fn is_number(word: &str) -> bool {
    Numeral::parse_any(word.trim_matches(['"', '\''])).is_some()
}

/// The keys and the values of an object of JSON, or of a Python `dict`.
fn object<'t>(text: &'t str, group: &'t str) -> Option<(Row<'t>, Row<'t>)> {
    let field = |field: &'t str| {
        let (key, value) = field.split_once(':')?;
        Some((Cell::new(text, key), Cell::new(text, value)))
    };
    group.split(',').map(field).collect()
}

/// Whether brackets are only part of a title, as in `Range: [0, 9]`.
fn is_above_table(list: &str) -> bool {
    let Some((title, rest)) = list.split_once(['\n', '\r']) else { return false };
    let is_closed = title.matches(OPENING).count() == title.matches(CLOSING).count();
    let is_row = |line: &&str| line.starts_with(|c: char| c.is_ascii_digit());
    is_closed && rest.split(['\n', '\r']).filter(is_row).count() >= LEAST_ROWS
}

/// The rows of a text that is a list in brackets: one for each inner list, after any title.
pub fn bracketed(text: &str) -> Result<Option<Vec<Row<'_>>>> {
    let is_title = |line: &&str| !line.trim_start().starts_with(|c: char| c.is_ascii_digit());
    let lines = text.split(['\n', '\r']).filter(|line| !line.trim().is_empty());
    let mut titles = lines.take(MAX_TITLES).take_while(is_title);
    let Some(start) = titles.find_map(|line| list_start(text, line)) else { return Ok(None) };
    let (before, list) = text.split_at(start);
    if is_above_table(list) {
        return Ok(None);
    }
    let loose = Loose::new(text, list);
    let titles = before.split(['\n', '\r']).rev().skip(1).collect_vec();
    let mut rows = titles.into_iter().rev().map(|line| loose.row(line)).collect_vec();
    let mut names: Option<Row> = None;
    for group in innermost(text, list)? {
        let Some((keys, values)) = object(text, group) else {
            // In a matrix, semicolons end the rows.
            rows.extend(group.split(';').map(|row| loose.row(row)));
            continue;
        };
        let names = names.get_or_insert_with(|| {
            rows.push(keys.clone());
            keys.clone()
        });
        if !names.iter().map(|name| name.text).eq(keys.iter().map(|key| key.text)) {
            let help = "give every object the same keys, in the same order";
            return Err(keys[0].error("this object has other keys than the first", help));
        }
        rows.push(values);
    }
    rows.retain(|row| filled(row).next().is_some());
    Ok(Some(rows))
}
