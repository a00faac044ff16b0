//! A column of indices: whether it is one, and the order that it gives the terms.

use crate::MAX_OFFSET;
use crate::cell::{Cell, shown};
use crate::columns::LEAST_ROWS;
use crate::notes::Notes;
use genfun_expr::Result;
use itertools::Itertools;

/// Whether cells count in steps of 1, in any order. A few faults do not hide that.
pub fn mostly_count(cells: &[Cell]) -> bool {
    let sorted = cells.iter().filter_map(Cell::index).sorted_unstable();
    let steps = sorted.map(i64::from).tuple_windows().filter(|(low, high)| high - low == 1).count();
    steps >= 2 && 3 * steps > 2 * (cells.len() - 1)
}

/// The step in which all cells rise, if there are enough of them to show it.
pub fn even_step<'c>(cells: impl IntoIterator<Item = &'c Cell<'c>>) -> Option<i64> {
    let values: Vec<_> =
        cells.into_iter().map(|cell| cell.small_integer().map(i64::from)).collect::<Option<_>>()?;
    let steps = values.iter().tuple_windows().map(|(low, high)| high - low);
    steps.dedup().exactly_one().ok().filter(|&step| step > 0 && values.len() >= LEAST_ROWS)
}

fn index(cell: &Cell) -> Result<i64> {
    cell.index().map(i64::from).ok_or_else(|| {
        let message = match cell.text {
            "" => "this row has no index".into(),
            text => format!("{} is not an index", shown(text)),
        };
        cell.error(message, "give each term a whole number as its index, or put # before the line")
    })
}

/// The first index, and the terms in the order of their indices.
pub fn in_order<'t>(
    rows: impl Iterator<Item = (Cell<'t>, Cell<'t>)>,
    notes: &mut Notes,
) -> Result<(usize, Vec<Cell<'t>>)> {
    let mut rows: Vec<_> =
        rows.map(|(cell, term)| index(&cell).map(|n| (n, cell, term))).try_collect()?;
    if !rows.is_sorted_by_key(|row| row.0) {
        notes.add("the terms are put in the order of their indices");
        rows.sort_by_key(|row| row.0);
    }
    for ((before, earlier, _), (n, cell, _)) in rows.iter().tuple_windows() {
        if n == before {
            let message = format!("the index {n} is on line {} too", notes.line(earlier));
            return Err(cell.error(message, "give each index once"));
        } else if *n != before + 1 {
            let message = format!("the indices jump from {before} to {n}");
            return Err(cell.error(message, "give every term, with indices in steps of 1"));
        }
    }
    match rows.first() {
        Some((first, cell, _)) if !(0..=MAX_OFFSET as i64).contains(first) => Err(cell.error(
            format!("the indices must start between 0 and {MAX_OFFSET}"),
            "count the terms from 0, or leave out the indices",
        )),
        first => {
            let offset = first.map_or(0, |row| row.0 as usize);
            Ok((offset, rows.into_iter().map(|row| row.2).collect()))
        }
    }
}
